//! Each mistake is reported at its place, with a hint.

use crate::support::{Dice, Folder, repository};

/// Expects `check` to report a problem of this severity, on this line, that holds each of `phrases`.
#[track_caller]
fn expect(folder: &Folder, input: &str, severity: &str, line: Option<u64>, phrases: &[&str]) {
    let outcome = folder.run(&format!("check {input} --json"));
    let report: serde_json::Value = serde_json::from_str(&outcome.stdout()).unwrap();
    let fits = |problem: &serde_json::Value| {
        let said = format!("{} {}", problem["message"], problem["hint"]);
        problem["severity"] == severity
            && problem["line"].as_u64() == line
            && phrases.iter().all(|phrase| said.contains(phrase))
    };
    assert!(
        report["problems"].as_array().unwrap().iter().any(fits),
        "{report:#}"
    );
    assert_eq!(outcome.code, if severity == "error" { 2 } else { 0 });
}

#[test]
fn mistakes_in_toml() {
    let folder = Folder::new();
    folder
        .draw("small.png", "aa aa")
        .draw("large.png", "aaa aaa aaa")
        .write("s.txt", "ab\n");
    let a = "[[tile]];name = 'water';glyph = '~'";
    let cases: &[(String, &str, u64, &[&str])] = &[
        (
            format!("{a};wieght = 2"),
            "error",
            4,
            &["unknown key `wieght`", "did you mean `weight`?"],
        ),
        (
            format!("{a};next-to = ['watre']"),
            "error",
            4,
            &["unknown tile `watre`", "did you mean `water`?"],
        ),
        (
            format!("{a};edges = {{ rigth = 'x' }}"),
            "error",
            4,
            &["did you mean `right`?"],
        ),
        (format!("{a};{a}"), "error", 5, &["duplicate name"]),
        (
            format!("{a};weight = -1"),
            "error",
            4,
            &["`-1`", "not negative"],
        ),
        (
            format!("{a};weight = nan"),
            "error",
            4,
            &["`nan`", "finite"],
        ),
        (
            format!("{a};weight = '1,000'"),
            "error",
            4,
            &["decimals or thousands"],
        ),
        (format!("{a};color = 'blue'"), "error", 4, &["#rrggbb"]),
        (
            format!("{a};image = 'gone.png'"),
            "error",
            4,
            &["cannot read gone.png"],
        ),
        (format!("{a};rotate = "), "error", 4, &["invalid TOML"]),
        (
            format!("{a};[subsets];wet = ['lava']"),
            "error",
            5,
            &["unknown tile `lava`"],
        ),
        (
            format!("{a};[options];sise = 3"),
            "error",
            5,
            &["did you mean `size`?"],
        ),
        (
            format!("{a};[options];border = 'lava'"),
            "error",
            5,
            &["unknown symbol `lava`"],
        ),
        (format!("{a};[outside];up = 'sky'"), "error", 5, &["`sky`"]),
        (
            format!("sample = 's.txt';{a}"),
            "error",
            2,
            &["either a `sample`"],
        ),
        (
            "[[tile]];name = 'x'".into(),
            "error",
            2,
            &["needs a `glyph`"],
        ),
        (
            "[[tile]];name = 'x';glyph = 'ab'".into(),
            "error",
            3,
            &["one visible character"],
        ),
        (
            "[[tile]];name = 'x';glyph = ['a', 'b']".into(),
            "error",
            3,
            &["1 orientation, but 2 glyphs"],
        ),
        (
            "[sheet];image = 'large.png';tile-size = 2".into(),
            "error",
            3,
            &["3x3", "whole tiles of 2x2"],
        ),
        (
            "[[tile]];name = 'a';image = 'small.png';[[tile]];name = 'b';image = 'large.png'"
                .into(),
            "error",
            5,
            &["unequal size", "3x3", "2x2"],
        ),
        (
            format!("{a};edges = {{ up = 'x', left = 'x' }}"),
            "warning",
            2,
            &[
                "nothing can touch the `up` side of `water`",
                "`x` on its `down` side",
            ],
        ),
        (
            format!("{a};rotate = true;edges = {{ up = 'pipe', down = 'pipe', left = 'pipee' }}"),
            "warning",
            5,
            &["`pipee` is used only once", "`pipe`?"],
        ),
        (
            format!(
                "{a};next-to = ['water', 'ice'];[[tile]];name = 'ice';glyph = '*';next-to = ['ice']"
            ),
            "warning",
            4,
            &["one-sided", "`ice` does not allow `water`"],
        ),
        (
            format!(
                "{a};edges = {{ right = 'x' }};[[tile]];name = 'b';glyph = 'b';edges = {{ left = 'x', right = 'y' }};[[tile]];name = 'c';glyph = 'c'"
            ),
            "warning",
            2,
            &["`water` can never appear away from the border"],
        ),
    ];
    for (text, severity, line, phrases) in cases {
        expect(
            folder.write("t.toml", text.replace(';', "\n")),
            "t.toml",
            severity,
            Some(*line),
            phrases,
        );
    }
}

#[test]
fn an_error_points_into_the_file_as_a_compiler_would() {
    let folder = Folder::new();
    folder.write(
        "t.toml",
        "[[tile]]\nname = \"é\"\nglyph = \"~\"\nnext-to = [\"é\", \"éé\"]\n",
    );
    let expected = "error: unknown tile `éé`\n --> t.toml:4:17\n  |\n4 | next-to = [\"é\", \"éé\"]\n  |                 ^^^^\n  |\n  = hint: did you mean `é`?\n";
    assert_eq!(folder.run("generate t.toml").stderr, expected);
}

#[test]
fn mistakes_in_xml() {
    let folder = Folder::new();
    folder.draw("t/bend.png", ".#. .## ...");
    let cases: [(&str, &str, &str, u64, &[&str]); 8] = [
        (
            "symmetry='I'",
            "",
            "warning",
            2,
            &["does not have the symmetry `I`", "it has `L`"],
        ),
        ("symmetry='Q'", "", "error", 2, &["`Q`", "X, I"]),
        ("symetry='L'", "", "error", 2, &["did you mean `symmetry`?"]),
        ("weight='-2'", "", "error", 2, &["not negative"]),
        ("/><tile name='bend'", "", "error", 2, &["duplicate name"]),
        (
            "",
            "<neighbor left='bnd 1' right='bend'/>",
            "error",
            3,
            &["unknown tile `bnd`", "`bend`?"],
        ),
        (
            "",
            "<neighbor left='bend 8' right='bend'/>",
            "error",
            3,
            &["no orientation 8"],
        ),
        ("", "<neighbor left='bend'>", "error", 3, &["invalid XML"]),
    ];
    for (attributes, rules, severity, line, phrases) in cases {
        folder.write(
            "t.xml",
            format!("<set>\n<tiles><tile name='bend' {attributes}/></tiles>\n<neighbors>{rules}</neighbors>\n</set>"),
        );
        expect(&folder, "t.xml", severity, Some(line), phrases);
    }
}

#[test]
fn mistakes_in_samples_are_spotted_and_repeated_when_a_run_fails_or_crawls() {
    let (folder, mut dice) = (Folder::new(), Dice(1));
    let clean = image::open(repository("samples/rooms.png"))
        .unwrap()
        .into_rgb8();
    image::imageops::resize(&clean, 72, 72, image::imageops::Nearest)
        .save(folder.path("large.png"))
        .unwrap();
    image::RgbImage::from_fn(24, 24, |x, y| {
        clean
            .get_pixel(x, y)
            .0
            .map(|channel| channel ^ dice.roll(8) as u8)
            .into()
    })
    .save(folder.path("noisy.png"))
    .unwrap();
    folder.write(
        "flowers.png",
        std::fs::read(repository("samples/flowers.png")).unwrap(),
    );
    expect(
        &folder,
        "large.png",
        "warning",
        None,
        &["enlarged 3 times", "--downscale 3"],
    );
    expect(
        &folder,
        "noisy.png",
        "warning",
        None,
        &["nearly equal", "--quantize"],
    );
    expect(
        &folder,
        "flowers.png",
        "warning",
        None,
        &["does not seem to tile", "--ground"],
    );
    for mended in [
        "large.png --downscale 3",
        "noisy.png --quantize 4",
        "flowers.png --ground",
    ] {
        assert!(
            folder
                .text(&format!("check {mended}"))
                .contains("no problems found"),
            "{mended}"
        );
    }
    assert!(
        folder
            .ok("noisy.png --size 4")
            .stderr
            .contains("--quantize")
    );
    folder.fails(
        "flowers.png --symmetry 1 --size 9 --wrap y --use-all",
        1,
        &["does not seem to tile"],
    );
}

#[test]
fn no_solution_names_the_cell_and_the_rules_that_clash() {
    let folder = Folder::new();
    folder.write(
        "t.toml",
        "[[tile]]\nname = 'loner'\nglyph = 'x'\nnever-next-to = ['loner']",
    );
    folder.fails(
        "t.toml --size 2x1",
        1,
        &[
            "nothing fits at (1, 0)",
            "the `right` side of `loner` at (0, 0) allows nothing",
        ],
    );
    folder.fails(
        "pipes --size 3x3 --border straight --require bend>=2",
        1,
        &["--require 'bend>=2' cannot be met"],
    );
    folder.fails(
        "flowers --size 9 --border #bfe6f2",
        1,
        &[
            "--ground, along the `down` edge, allows",
            "--border #bfe6f2 allows",
        ],
    );
}

#[test]
fn giving_up_names_the_place_and_what_to_try() {
    let folder = Folder::new();
    folder.write(
        "dominoes.toml",
        "edges = 'glyphs'\n[[tile]]\nname = 'half'\nglyph = '╹'\nrotate = true",
    );
    folder.fails(
        "dominoes.toml --size 21 --wrap xy --timeout 1",
        3,
        &[
            "gave up after",
            "kept failing near (",
            "--timeout",
            "--wrap none",
        ],
    );
}

#[test]
fn an_image_named_like_an_orientation_of_another_is_a_duplicate() {
    let folder = Folder::new();
    folder
        .draw("tiles/road.png", "ab aa")
        .draw("tiles/road 1.png", "aa aa");
    folder.fails("tiles --symmetry 8", 2, &["duplicate name", "`road 1`"]);
}
