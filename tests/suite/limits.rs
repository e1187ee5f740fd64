//! Past a limit an input is refused with advice, and what a file says stays plain text.

use crate::support::{Dice, Folder};

#[test]
fn inputs_past_a_limit_are_refused_with_advice() {
    let (folder, mut dice) = (Folder::new(), Dice(1));
    image::GrayImage::new(4000, 3000)
        .save(folder.path("photo.png"))
        .unwrap();
    image::RgbImage::from_fn(200, 200, |_, _| [0; 3].map(|_| dice.roll(256) as u8).into())
        .save(folder.path("colours.png"))
        .unwrap();
    image::GrayImage::from_fn(100, 100, |_, _| [dice.roll(256) as u8].into())
        .save(folder.path("noise.png"))
        .unwrap();
    std::fs::File::create(folder.path("huge.txt"))
        .unwrap()
        .set_len(65 << 20)
        .unwrap();
    folder.write(
        "tiles.toml",
        (0..5000)
            .map(|at| format!("[[tile]]\nname = '{at}'\nglyph = 'x'\n"))
            .collect::<String>(),
    );
    folder
        .write("deep.xml", "<set>".repeat(100_000))
        .write("deep.toml", format!("a = {}", "[".repeat(100_000)))
        .write("deep.json", "[".repeat(100_000));
    folder.write("ragged.txt", "x".repeat(5000) + &"\nx".repeat(5000));
    for (line, phrases) in [
        ("photo.png", &["4000x3000", "--downscale"][..]),
        (
            "colours.png",
            &["more than 32768 different colours", "--quantize"],
        ),
        (
            "noise.png",
            &["more than 32768 different patterns", "--quantize"],
        ),
        ("huge.txt", &["64 MiB"]),
        ("ragged.txt", &["too large"]),
        ("tiles.toml", &["too many tiles", "4096"]),
        ("deep.xml", &["nested"]),
        ("deep.toml", &["invalid TOML"]),
        ("pipes --template deep.json", &["invalid JSON"]),
        (
            "maze --size 1000000x1000000",
            &["too large", "smaller --size"],
        ),
        (
            "maze --size 18446744073709551615x18446744073709551615",
            &["too large"],
        ),
        ("maze -n 500", &["from 1 to 16"]),
        (
            "generate maze --scale 60000 -o out.png",
            &["too large", "--scale"],
        ),
    ] {
        folder.fails(line, 2, phrases);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn what_memory_cannot_hold_is_refused_before_it_is_begun() {
    let folder = Folder::new();
    folder.write("big.csv", ("1,".repeat(3000) + "1\n").repeat(3000));
    for (line, phrase) in [
        ("islands --size 6000", "more than is available"),
        ("big.csv", "more than memory can hold"),
    ] {
        let outcome = folder.shell(&format!("ulimit -v 1000000; wavefold {line}"));
        assert!(
            outcome.code == 2 && outcome.stderr.contains(phrase),
            "{}",
            outcome.stderr
        );
    }
}

#[test]
fn control_characters_from_a_file_never_reach_the_terminal() {
    let folder = Folder::new();
    folder
        .write("a.txt", "a\x1b[2Jb\n")
        .write(
            "b.toml",
            "[[tile]]\nname = \"\\u001b]0;x\\u0007\"\nglyph = 'x'",
        )
        .write("c.toml", "\"\\u001b[2J\" = 1");
    folder
        .write("d.toml", "[[tile]]\nname = 'a'\nglyph = \"\\u009b\"")
        .write("e.csv", "a,\x1b[2J\n")
        .write("f.toml", "# \x1b[2J \u{202e}\n");
    folder.write("g.xml", "<set><tiles><tile name='&#x9b;2J'/></tiles></set>");
    for input in [
        "a.txt",
        "b.toml",
        "c.toml",
        "d.toml",
        "e.csv",
        "f.toml",
        "g.xml",
        "\x1b[2J.png",
    ] {
        let outcome = folder.run(&format!("check {input}"));
        assert!(
            outcome.code == 2
                && !outcome
                    .stderr
                    .contains(|c: char| c != '\n' && (c.is_control() || c == '\u{202e}')),
            "{:?}",
            outcome.stderr
        );
    }
}

#[test]
fn awkward_names_survive_csv_json_and_tmx_and_are_no_formulas() {
    let folder = Folder::new();
    let names = [
        "=1+1",
        "@cmd",
        "-2+3",
        "+x",
        "'=quoted",
        "a,b;c",
        "say \"hi\"",
        "<&>\\",
    ];
    let tile = |(name, glyph): (&&str, char)| {
        format!(
            "[[tile]]\nname = {}\nglyph = {}\n",
            serde_json::json!(name),
            serde_json::json!(glyph.to_string())
        )
    };
    folder.write(
        "t.toml",
        names
            .iter()
            .zip("\"\\,<=+-@".chars())
            .map(tile)
            .collect::<String>(),
    );
    let line = "t.toml --size 4x2 --use-all --seed 1";
    let (csv, json) = (
        folder.text(&format!("{line} --format csv")),
        folder.json(&format!("{line} --format json")),
    );
    let fields: Vec<String> = csv::ReaderBuilder::new()
        .has_headers(false)
        .from_reader(csv.as_bytes())
        .deserialize::<Vec<String>>()
        .flat_map(Result::unwrap)
        .collect();
    assert!(
        fields.len() == 8
            && !fields
                .iter()
                .any(|field| field.starts_with(['=', '+', '-', '@'])),
        "{csv}"
    );
    assert_eq!(
        folder
            .write("map.csv", csv)
            .json("t.toml --template map.csv --format json")["cells"],
        json["cells"]
    );
    folder.ok(&format!("generate {line} -o 'a&b.tmx'"));
    let legend = folder.json("'a&b.tmx' -n 1 --size 1 --format json")["legend"].clone();
    assert!(
        names.iter().all(|name| legend
            .as_array()
            .unwrap()
            .iter()
            .any(|entry| entry["name"] == *name)),
        "{legend}"
    );
}
