//! Each mistake is reported where it is, with a hint.

use image::imageops::{Nearest, resize};
use image::{DynamicImage, RgbImage};
use serde_json::Value;

use crate::support::{Folder, SeededRunner, assert_contains, exit, open_image, repository, tile};

/// A diagnostic that `check --json` must report.
struct Expected<'a> {
    severity: &'static str,
    line: Option<u64>,
    /// Each is in the message or in the hint.
    phrases: &'a [&'a str],
}

impl Expected<'_> {
    fn matches(&self, diagnostic: &Value) -> bool {
        let text = format!("{} {}", diagnostic["message"], diagnostic["hint"]);
        diagnostic["severity"] == self.severity
            && diagnostic["line"].as_u64() == self.line
            && self.phrases.iter().all(|phrase| text.contains(phrase))
    }

    fn exit_code(&self) -> i32 {
        match self.severity {
            "error" => exit::BAD_INPUT,
            _ => exit::SUCCESS,
        }
    }
}

fn error_on_line<'a>(line: u64, phrases: &'a [&'a str]) -> Expected<'a> {
    Expected {
        severity: "error",
        line: Some(line),
        phrases,
    }
}

fn warning_on_line<'a>(line: u64, phrases: &'a [&'a str]) -> Expected<'a> {
    Expected {
        line: Some(line),
        ..warning(phrases)
    }
}

/// A warning about a file as a whole.
fn warning<'a>(phrases: &'a [&'a str]) -> Expected<'a> {
    Expected {
        severity: "warning",
        line: None,
        phrases,
    }
}

#[track_caller]
fn assert_reported(folder: &Folder, input: &str, expected: Expected<'_>) {
    let outcome = folder.run(&format!("check {input} --json"));
    let report = outcome.json();
    let diagnostics = report["problems"].as_array().unwrap();
    let is_reported = diagnostics.iter().any(|found| expected.matches(found));
    assert!(is_reported, "{report:#}");
    outcome.assert_code(expected.exit_code());
}

/// The first three lines of most TOML files below.
const WATER: &str = "[[tile]];name = 'water';glyph = '~'";

/// Checks a TOML file whose `lines` are separated by `;`.
#[track_caller]
fn check_toml(lines: &str, expected: Expected<'_>) {
    let folder = Folder::new();
    folder
        .write("t.toml", lines.replace(';', "\n"))
        .draw("small.png", "aa aa")
        .draw("large.png", "aaa aaa aaa")
        .write("s.txt", "ab\n");
    assert_reported(&folder, "t.toml", expected);
}

#[test]
fn misspelt_keys_in_toml() {
    check_toml(
        &format!("{WATER};wieght = 2"),
        error_on_line(4, &["unknown key `wieght`", "did you mean `weight`?"]),
    );
    check_toml(
        &format!("{WATER};edges = {{ rigth = 'x' }}"),
        error_on_line(4, &["did you mean `right`?"]),
    );
    check_toml(
        &format!("{WATER};[options];sise = 3"),
        error_on_line(5, &["did you mean `size`?"]),
    );
}

#[test]
fn unknown_names_in_toml() {
    check_toml(
        &format!("{WATER};next-to = ['watre']"),
        error_on_line(4, &["unknown tile `watre`", "did you mean `water`?"]),
    );
    check_toml(
        &format!("{WATER};[subsets];wet = ['lava']"),
        error_on_line(5, &["unknown tile `lava`"]),
    );
    check_toml(
        &format!("{WATER};[options];border = 'lava'"),
        error_on_line(5, &["unknown symbol `lava`"]),
    );
    check_toml(
        &format!("{WATER};[outside];up = 'sky'"),
        error_on_line(5, &["`sky`"]),
    );
}

#[test]
fn bad_values_in_toml() {
    check_toml(
        &format!("{WATER};weight = -1"),
        error_on_line(4, &["`-1`", "not negative"]),
    );
    check_toml(
        &format!("{WATER};weight = nan"),
        error_on_line(4, &["`nan`", "finite"]),
    );
    check_toml(
        &format!("{WATER};weight = '1,000'"),
        error_on_line(4, &["decimals or thousands"]),
    );
    check_toml(
        &format!("{WATER};color = 'blue'"),
        error_on_line(4, &["#rrggbb"]),
    );
    check_toml(
        "[[tile]];name = 'x';glyph = 'ab'",
        error_on_line(3, &["one visible character"]),
    );
    check_toml(
        "[[tile]];name = 'x';glyph = ['a', 'b']",
        error_on_line(3, &["1 orientation, but 2 glyphs"]),
    );
}

#[test]
fn bad_structure_in_toml() {
    check_toml(
        &format!("{WATER};rotate = "),
        error_on_line(4, &["invalid TOML"]),
    );
    check_toml(
        &format!("{WATER};{WATER}"),
        error_on_line(5, &["duplicate name"]),
    );
    check_toml(
        &format!("sample = 's.txt';{WATER}"),
        error_on_line(2, &["either a `sample`"]),
    );
    check_toml(
        "[[tile]];name = 'x'",
        error_on_line(2, &["needs a `glyph`"]),
    );
}

#[test]
fn bad_images_in_toml() {
    check_toml(
        &format!("{WATER};image = 'gone.png'"),
        error_on_line(4, &["cannot read gone.png"]),
    );
    check_toml(
        "[sheet];image = 'large.png';tile-size = 2",
        error_on_line(3, &["3x3", "whole tiles of 2x2"]),
    );
    check_toml(
        "[[tile]];name = 'a';image = 'small.png';[[tile]];name = 'b';image = 'large.png'",
        error_on_line(5, &["unequal size", "3x3", "2x2"]),
    );
}

#[test]
fn doubtful_rules_in_toml() {
    check_toml(
        &format!("{WATER};edges = {{ up = 'x', left = 'x' }}"),
        warning_on_line(
            2,
            &[
                "nothing can touch the `up` side of `water`",
                "`x` on its `down` side",
            ],
        ),
    );
    check_toml(
        &format!("{WATER};rotate = true;edges = {{ up = 'pipe', down = 'pipe', left = 'pipee' }}"),
        warning_on_line(5, &["`pipee` is used only once", "`pipe`?"]),
    );
    check_toml(
        &format!(
            "{WATER};next-to = ['water', 'ice'];\
             [[tile]];name = 'ice';glyph = '*';next-to = ['ice']"
        ),
        warning_on_line(4, &["one-sided", "`ice` does not allow `water`"]),
    );
    check_toml(
        &format!(
            "{WATER};edges = {{ right = 'x' }};\
             [[tile]];name = 'b';glyph = 'b';edges = {{ left = 'x', right = 'y' }};\
             [[tile]];name = 'c';glyph = 'c'"
        ),
        warning_on_line(2, &["`water` can never appear away from the border"]),
    );
}

#[test]
fn an_error_points_into_the_file_as_a_compiler_would() {
    let folder = Folder::new();
    folder.write(
        "t.toml",
        "[[tile]]\nname = \"é\"\nglyph = \"~\"\nnext-to = [\"é\", \"éé\"]\n",
    );
    let expected = r#"error: unknown tile `éé`
 --> t.toml:4:17
  |
4 | next-to = ["é", "éé"]
  |                 ^^^^
  |
  = hint: did you mean `é`?
"#;
    assert_eq!(folder.run("generate t.toml").stderr, expected);
}

/// Checks an XML tileset with its `tiles` on line 2 and its `neighbors` on line 3.
#[track_caller]
fn check_xml(tiles: &str, neighbors: &str, expected: Expected<'_>) {
    let folder = Folder::new();
    let xml = format!("<set>\n<tiles>{tiles}</tiles>\n<neighbors>{neighbors}</neighbors>\n</set>");
    folder.write("t.xml", xml);
    folder.draw("t/bend.png", ".#. .## ...");
    assert_reported(&folder, "t.xml", expected);
}

#[test]
fn mistakes_in_xml_tiles() {
    let check = |tiles: &str, expected: Expected<'_>| check_xml(tiles, "", expected);
    check(
        "<tile name='bend' symmetry='I'/>",
        warning_on_line(2, &["does not have the symmetry `I`", "it has `L`"]),
    );
    check(
        "<tile name='bend' symmetry='Q'/>",
        error_on_line(2, &["`Q`", "X, I"]),
    );
    check(
        "<tile name='bend' symetry='L'/>",
        error_on_line(2, &["did you mean `symmetry`?"]),
    );
    check(
        "<tile name='bend' weight='-2'/>",
        error_on_line(2, &["not negative"]),
    );
    check(
        "<tile name='bend'/><tile name='bend'/>",
        error_on_line(2, &["duplicate name"]),
    );
}

#[test]
fn mistakes_in_xml_neighbors() {
    let check = |neighbors: &str, expected: Expected<'_>| {
        check_xml("<tile name='bend'/>", neighbors, expected);
    };
    check(
        "<neighbor left='bnd 1' right='bend'/>",
        error_on_line(3, &["unknown tile `bnd`", "`bend`?"]),
    );
    check(
        "<neighbor left='bend 8' right='bend'/>",
        error_on_line(3, &["no orientation 8"]),
    );
    check("<neighbor left='bend'>", error_on_line(3, &["invalid XML"]));
}

/// A sample of 24x24 with nothing wrong.
fn rooms() -> RgbImage {
    DynamicImage::from(open_image(repository("samples/rooms.png"))).into_rgb8()
}

#[track_caller]
fn assert_no_problems(folder: &Folder, line: &str) {
    assert_contains(&folder.text(&format!("check {line}")), "no problems found");
}

#[test]
fn an_enlarged_sample_is_spotted() {
    let folder = Folder::new();
    let large = resize(&rooms(), 72, 72, Nearest);
    large.save(folder.path("large.png")).unwrap();

    let expected = warning(&["enlarged 3 times", "--downscale 3"]);
    assert_reported(&folder, "large.png", expected);
    assert_no_problems(&folder, "large.png --downscale 3");
}

#[test]
fn a_noisy_sample_is_spotted_and_a_run_repeats_the_warning() {
    let folder = Folder::new();
    let mut runner = SeededRunner::new();
    let mut noisy = rooms();
    for channel in noisy.iter_mut() {
        *channel ^= runner.draw(0..8u8);
    }
    noisy.save(folder.path("noisy.png")).unwrap();

    let expected = warning(&["nearly equal", "--quantize"]);
    assert_reported(&folder, "noisy.png", expected);
    assert_no_problems(&folder, "noisy.png --quantize 4");
    assert_contains(&folder.ok("noisy.png --size 4").stderr, "--quantize");
}

#[test]
fn a_sample_that_does_not_tile_is_spotted_and_a_failure_repeats_the_warning() {
    let folder = Folder::new();
    let original = repository("samples/flowers.png");
    std::fs::copy(original, folder.path("flowers.png")).unwrap();

    let expected = warning(&["does not seem to tile", "--ground"]);
    assert_reported(&folder, "flowers.png", expected);
    assert_no_problems(&folder, "flowers.png --ground");
    folder.fails(
        "flowers.png --symmetry 1 --size 9 --wrap y --use-all",
        exit::NO_SOLUTION,
        &["does not seem to tile"],
    );
}

#[test]
fn no_solution_names_the_cell_and_the_rules_that_clash() {
    let folder = Folder::new();
    let loner = tile("loner", "glyph = 'x';never-next-to = ['loner']");
    folder.write("t.toml", loner);
    folder.fails(
        "t.toml --size 2x1",
        exit::NO_SOLUTION,
        &[
            "nothing fits at (1, 0)",
            "the `right` side of `loner` at (0, 0) allows nothing",
        ],
    );
    folder.fails(
        "pipes --size 3x3 --border straight --require bend>=2",
        exit::NO_SOLUTION,
        &["--require 'bend>=2' cannot be met"],
    );
    folder.fails(
        "flowers --size 9 --border #bfe6f2",
        exit::NO_SOLUTION,
        &[
            "--ground, along the `down` edge, allows",
            "--border #bfe6f2 allows",
        ],
    );
}

#[test]
fn giving_up_names_the_place_and_what_to_try() {
    // Dominoes cannot cover an odd number of cells, but no local rule shows that.
    let folder = Folder::new();
    let half = tile("half", "glyph = '╹';rotate = true");
    folder.write("dominoes.toml", format!("edges = 'glyphs'\n{half}"));
    folder.fails(
        "dominoes.toml --size 21 --wrap xy --timeout 1",
        exit::GAVE_UP,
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
    folder.draw("tiles/road.png", "ab aa");
    folder.draw("tiles/road 1.png", "aa aa");
    folder.refuses("tiles --symmetry 8", &["duplicate name", "`road 1`"]);
}
