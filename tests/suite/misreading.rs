//! Inputs that are easily taken for something else.

use crate::support::{Folder, assert_contains, assert_lacks, exit, tile};

fn tricky() -> Folder {
    Folder::with_inputs("tricky")
}

#[test]
fn a_stand_in_glyph_is_never_another_name() {
    let folder = tricky();
    for digit in 4..=9 {
        let line = format!("generate intgrid.csv -n 2 --require {digit}=3 --format csv");
        folder.refuses(&line, &["unknown symbol"]);
        let outcome = folder.pipe(
            format!("{digit}?"),
            "generate intgrid.csv -n 2 --template -",
        );
        outcome.assert_code(exit::BAD_INPUT);
    }

    let names: Vec<String> = ('a'..='z').chain('A'..='Z').map(String::from).collect();
    folder.write("letters.csv", names.join(","));
    let map = folder.json("letters.csv -n 1 --size 2x1 --format json");
    for entry in map["legend"].as_array().unwrap() {
        let glyph = entry["glyph"].as_str().unwrap().to_owned();
        assert!(entry["name"] == glyph || !names.contains(&glyph), "{entry}");
    }
}

#[test]
fn an_empty_cell_fits_where_a_terrain_borders_on_nothing() {
    let folder = tricky();
    for input in ["blob.tsx", "blob.toml"] {
        let empty_count = |rule: &str| {
            let map = folder.text(&format!("{input} --size 20 --seed 1 --format csv {rule}"));
            map.matches("empty").count()
        };
        assert!((40..300).contains(&empty_count("")), "{input}");
        assert!(empty_count("--require empty>=60%") >= 240, "{input}");
        assert_eq!(empty_count("--require empty=0"), 0, "{input}");
    }
    folder.ok("blob.tsx --size 3 --require empty=9 --keep-tilesets -o a.tmx");
    assert_contains(&folder.read("a.tmx"), "0,0,0,\n0,0,0,\n0,0,0");
}

#[test]
fn what_cannot_be_read_is_named_with_the_way_in() {
    let folder = tricky();
    folder.write("blocks/rod.vox", "VOX ");
    for (input, kind, way_in) in [
        ("blocks.xml", "MarkovJunior", "TOML tileset"),
        ("blocks", ".vox models", "TOML tileset"),
        ("bricks.ans", "ANSI art", ".xp"),
        ("tiny.ldtk", "LDtk", "Super Simple Export"),
        ("tiny.tscn", "Godot", "--tile-size"),
    ] {
        folder.refuses(&format!("generate {input}"), &[kind, way_in]);
    }
}

#[test]
fn a_character_that_only_looks_like_toml_is_named() {
    let folder = Folder::new();
    for (keys, place, name) in [
        ("glyph\u{a0}= '\u{a0}'", "3:6", "no-break space (U+00A0)"),
        (
            "glyph = 'a'\u{200b}",
            "3:12",
            "invisible character (U+200B)",
        ),
        ("glyph = “a”", "3:9", "curly quote"),
    ] {
        folder.write("t.toml", tile("a", keys));
        folder.refuses("t.toml", &[place, name]);
    }
}

#[test]
fn two_hex_digits_to_a_cell_get_a_warning() {
    let folder = tricky();
    assert_contains(&folder.ok("check pico-map.txt").stdout(), "two hex digits");
    let digits = folder.read("intgrid.csv").replace(',', "");
    folder.write("digits.txt", digits);
    assert_lacks(&folder.ok("check digits.txt").stdout(), "two hex digits");
}

#[test]
fn a_solid_box_and_separate_swatches_get_a_hint_that_works() {
    let folder = tricky();
    let options = "-n 2 --ground --size 6x6x4 --seed 1 -o a.png";
    assert_contains(
        &folder.ok(&format!("tower.csv {options}")).stderr,
        r##""0" = "#00000000""##,
    );
    let solid = folder.image("a.png");
    folder.write(
        "t.toml",
        "sample = 'tower.csv'\n[colors]\n\"0\" = \"#00000000\"",
    );
    assert_lacks(&folder.ok(&format!("t.toml {options}")).stderr, "air");
    assert_ne!(folder.image("a.png"), solid);

    let line = "swatches.tmx -n 1 --no-wrap-input --size 12 --format csv";
    assert_contains(&folder.ok(line).stderr, "--require empty=0");
    let filled = folder.ok(&format!("{line} --require empty=0"));
    assert_lacks(&(filled.stdout() + &filled.stderr), "empty");
}

#[test]
fn the_rules_of_an_xml_tileset_are_enough_for_csv() {
    let folder = Folder::new();
    let tiles = "<tiles><tile name='a'/><tile name='b'/></tiles>";
    let rules = "<neighbors><neighbor left='a' right='b'/></neighbors>";
    folder.write("set.xml", format!("<set>{tiles}{rules}</set>"));
    let outcome = folder.ok("set.xml --size 3x1 --require a=2 --format csv");
    assert_eq!(outcome.stdout(), "a 0,b 0,a 0\n");
    assert_contains(&outcome.stderr, "no art");
    folder.refuses("set.xml -o a.png", &["a.png", "cannot read"]);
}

#[test]
fn a_picture_that_is_too_large_is_not_searched_for_a_grid() {
    let folder = tricky();
    let tile = folder.image("before.png");
    let pixel = |x: u32, y: u32| *tile.get_pixel(x % tile.width(), y % tile.height());
    folder.save("large.png", &image::RgbaImage::from_fn(2400, 1800, pixel));
    let outcome = folder.run("generate large.png");
    outcome.assert_code(exit::BAD_INPUT);
    assert_contains(&outcome.stderr, "--tile-size auto");
    assert_lacks(&outcome.stderr, "looks like a tile map");
}

#[test]
fn the_grid_of_a_scrolled_screenshot_follows_the_level() {
    let report = tricky().json("check scrolled.png --tile-size auto --json");
    let note = report["notes"][0].as_str().unwrap();
    let found = ["size 16 --tile-offset 13,0", "size 8 --tile-offset 5,0"];
    assert!(found.iter().any(|flags| note.contains(flags)), "{note}");
}

#[test]
fn a_picture_that_was_enlarged_unevenly_gets_a_warning() {
    let folder = tricky();
    let warns = |name: &str, size: &str| {
        let outcome = folder.run(&format!(
            "generate {name} --tile-size {size} --size 2 -o a.png"
        ));
        outcome.stderr.contains("not whole, so copies")
    };
    assert!(warns("stretched.png", "auto"));

    let original = folder.image("before.png");
    for (width, height, is_uneven) in [
        (183, 96, true),
        (480, 310, true),
        (400, 240, false),
        (160, 96, false),
        (320, 192, false),
        (480, 288, false),
    ] {
        let nearest = image::imageops::FilterType::Nearest;
        folder.save(
            "m.png",
            &image::imageops::resize(&original, width, height, nearest),
        );
        let size = if is_uneven {
            "auto".to_owned()
        } else {
            (width / 20).to_string()
        };
        assert_eq!(warns("m.png", &size), is_uneven, "{width}x{height}");
    }
}
