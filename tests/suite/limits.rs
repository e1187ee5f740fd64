//! Past a limit an input is refused with advice, and what a file says stays plain text.

use image::{GrayImage, RgbImage};
use proptest::collection::vec;
use serde_json::json;

use crate::support::{Folder, SeededRunner, exit, oracle, tile};

fn noise(length: usize) -> Vec<u8> {
    SeededRunner::new().draw(vec(0..=u8::MAX, length))
}

#[test]
fn images_past_a_limit_are_refused_with_advice() {
    let folder = Folder::new();
    let photo = GrayImage::new(4000, 3000);
    photo.save(folder.path("photo.png")).unwrap();
    folder.refuses("photo.png", &["4000x3000", "--downscale"]);

    let color_noise = RgbImage::from_raw(200, 200, noise(200 * 200 * 3)).unwrap();
    color_noise.save(folder.path("colours.png")).unwrap();
    folder.refuses(
        "colours.png",
        &["more than 32768 different colours", "--quantize"],
    );

    let gray_noise = GrayImage::from_raw(100, 100, noise(100 * 100)).unwrap();
    gray_noise.save(folder.path("noise.png")).unwrap();
    folder.refuses(
        "noise.png",
        &["more than 32768 different patterns", "--quantize"],
    );
}

#[test]
fn texts_past_a_limit_are_refused() {
    let folder = Folder::new();
    let huge = std::fs::File::create(folder.path("huge.txt")).unwrap();
    huge.set_len(65 << 20).unwrap();
    folder.refuses("huge.txt", &["64 MiB"]);

    folder.write("ragged.txt", "x".repeat(5000) + &"\nx".repeat(5000));
    folder.refuses("ragged.txt", &["too large"]);
}

#[test]
fn too_many_tiles_are_refused() {
    let folder = Folder::new();
    let tiles: String = (0..5000)
        .map(|number| tile(&number.to_string(), "glyph = 'x'"))
        .collect();
    folder.write("tiles.toml", tiles);
    folder.refuses("tiles.toml", &["too many tiles", "4096"]);
}

#[test]
fn deep_nesting_is_refused() {
    const DEPTH: usize = 100_000;
    let folder = Folder::new();
    folder.write("deep.xml", "<set>".repeat(DEPTH));
    folder.refuses("deep.xml", &["nested"]);

    folder.write("deep.toml", format!("a = {}", "[".repeat(DEPTH)));
    folder.refuses("deep.toml", &["invalid TOML"]);

    folder.write("deep.json", "[".repeat(DEPTH));
    folder.refuses("pipes --template deep.json", &["invalid JSON"]);
}

#[test]
fn options_past_a_limit_are_refused_with_advice() {
    let folder = Folder::new();
    folder.refuses(
        "maze --size 1000000x1000000",
        &["too large", "smaller --size"],
    );
    folder.refuses(&format!("maze --size {0}x{0}", u64::MAX), &["too large"]);
    folder.refuses("maze -n 500", &["from 1 to 16"]);
    folder.refuses(
        "generate maze --scale 60000 -o out.png",
        &["too large", "--scale"],
    );
}

#[cfg(target_os = "linux")]
#[test]
fn what_memory_cannot_hold_is_refused_before_it_is_begun() {
    let folder = Folder::new();
    let row = "1,".repeat(3000) + "1\n";
    folder.write("big.csv", row.repeat(3000));

    for (line, phrase) in [
        ("islands --size 6000", "more than is available"),
        ("big.csv", "more than memory can hold"),
    ] {
        let outcome = folder.shell(&format!("ulimit -v 1000000; wavefold {line}"));
        outcome.assert_code(exit::BAD_INPUT);
        crate::support::assert_contains(&outcome.stderr, phrase);
    }
}

#[test]
fn an_error_in_a_very_long_line_is_short_and_says_where_it_is() {
    let long = "é".repeat(50_000);
    let folder = Folder::new();
    let toml = format!("\ntile = [{{ name = '{long}', glyph = 'x', {long:?} = 1 }}]");
    folder.write("t.toml", toml);
    folder.write("answer.txt", format!("at(({long}"));

    for (line, phrase) in [
        ("t.toml", "t.toml:2:50035"),
        ("generate pipes --answer answer.txt", "cannot read"),
    ] {
        let outcome = folder.run(line);
        outcome.assert_code(exit::BAD_INPUT);
        crate::support::assert_contains(&outcome.stderr, phrase);
        assert!(outcome.stderr.len() < 3000, "{}", outcome.stderr);
    }
}

fn controls_the_terminal(character: char) -> bool {
    const RIGHT_TO_LEFT_OVERRIDE: char = '\u{202e}';
    character != '\n' && (character.is_control() || character == RIGHT_TO_LEFT_OVERRIDE)
}

#[test]
fn control_characters_from_a_file_never_reach_the_terminal() {
    let folder = Folder::new();
    let files = [
        ("a.txt", "a\x1b[2Jb\n"),
        (
            "b.toml",
            "[[tile]]\nname = \"\\u001b]0;x\\u0007\"\nglyph = 'x'",
        ),
        ("c.toml", "\"\\u001b[2J\" = 1"),
        ("d.toml", "[[tile]]\nname = 'a'\nglyph = \"\\u009b\""),
        ("e.csv", "a,\x1b[2J\n"),
        ("f.toml", "# \x1b[2J \u{202e}\n"),
        ("g.xml", "<set><tiles><tile name='&#x9b;2J'/></tiles></set>"),
    ];
    let mut inputs = vec!["\x1b[2J.png"];
    for (name, content) in files {
        folder.write(name, content);
        inputs.push(name);
    }

    for input in inputs {
        let outcome = folder.run(&format!("check {input}"));
        let stderr = outcome.stderr;
        assert_eq!(outcome.code, exit::BAD_INPUT, "{stderr:?}");
        assert!(!stderr.contains(controls_the_terminal), "{stderr:?}");
    }
}

const AWKWARD_NAMES: [&str; 8] = [
    "=1+1",
    "@cmd",
    "-2+3",
    "+x",
    "'=quoted",
    "a,b;c",
    "say \"hi\"",
    "<&>\\",
];

/// A map with one cell for each tile of [`awkward_tileset`].
const AWKWARD_MAP: &str = "t.toml --size 4x2 --use-all --seed 1";

fn awkward_tileset() -> Folder {
    let mut toml = String::new();
    for (name, glyph) in AWKWARD_NAMES.iter().zip("\"\\,<=+-@".chars()) {
        // A JSON string is a TOML string too.
        toml += &format!("[[tile]]\nname = {}\n", json!(name));
        toml += &format!("glyph = {}\n", json!(glyph));
    }
    let folder = Folder::new();
    folder.write("t.toml", toml);
    folder
}

fn csv_fields(text: &str) -> Vec<String> {
    csv::ReaderBuilder::new()
        .has_headers(false)
        .from_reader(text.as_bytes())
        .deserialize::<Vec<String>>()
        .flat_map(Result::unwrap)
        .collect()
}

#[test]
fn awkward_names_survive_csv_and_json_and_are_no_formulas() {
    let folder = awkward_tileset();
    let csv = folder.text(&format!("{AWKWARD_MAP} --format csv"));
    let fields = csv_fields(&csv);
    assert_eq!(fields.len(), 8, "{csv}");
    for field in fields {
        assert!(!field.starts_with(['=', '+', '-', '@']), "{field}");
    }

    folder.write("map.csv", csv);
    let written = folder.json(&format!("{AWKWARD_MAP} --format json"));
    let read_back = folder.json("t.toml --template map.csv --format json");
    assert_eq!(read_back["cells"], written["cells"]);
}

#[test]
fn awkward_names_survive_tmx() {
    let folder = awkward_tileset();
    folder.ok(&format!("generate {AWKWARD_MAP} -o 'a&b.tmx'"));

    let read_back = folder.json("'a&b.tmx' -n 1 --size 1 --format json");
    let legend = oracle::legend_names(&read_back);
    for name in AWKWARD_NAMES.map(String::from) {
        assert!(legend.contains(&name), "no {name:?} in {legend:?}");
    }
}
