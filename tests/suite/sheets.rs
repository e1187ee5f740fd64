//! Sprite sheets with a margin and spacing.

use image::imageops::replace;
use image::{Rgba, RgbaImage};

use crate::support::mockup::{TileSize, draw, tile};
use crate::support::{Folder, assert_contains, picture, repository};

const SIX: TileSize = TileSize(6, 6);
const SHEET: &str = "[sheet]\nimage = 'sheet.png'\ntile-size = 6\n";

/// Tiles `a` to `f` in two rows, with `end` pixels after the last.
fn spaced(margin: u32, spacing: u32, end: u32) -> RgbaImage {
    let length = |count: u32| margin + count * (6 + spacing) - spacing + end;
    let mut sheet = RgbaImage::from_pixel(length(3), length(2), Rgba([255, 0, 255, 255]));
    for (index, glyph) in (0..).zip('a'..='f') {
        let [x, y] = [index % 3, index / 3].map(|at: u32| margin + at * (6 + spacing));
        replace(&mut sheet, &tile(glyph, SIX), x.into(), y.into());
    }
    sheet
}

#[test]
fn sprites_are_cut_between_the_gaps() {
    for [margin, spacing, end] in [[1, 1, 1], [0, 2, 0], [0, 1, 1], [3, 0, 3], [2, 5, 0]] {
        let folder = Folder::new();
        folder.save("sheet.png", &spaced(margin, spacing, end));
        let keys = format!("margin = {margin}\nspacing = {spacing}\n");
        folder.write(
            "t.toml",
            format!("{SHEET}{keys}[[tile]]\nname = 'e'\nsprite = 4"),
        );
        let outcome = folder.ok("t.toml --size 1 -o out.png");
        assert_eq!(outcome.stderr, "");
        assert_eq!(folder.image("out.png"), tile('e', SIX));

        folder.write("t.toml", SHEET);
        let advice = format!("`margin = {margin}` and `spacing = {spacing}`");
        let outcome = folder.run("t.toml --size 1");
        assert_contains(&outcome.stderr, &advice);
    }
}

#[test]
fn a_sheet_that_divides_evenly_all_the_same_gets_a_warning() {
    let folder = Folder::new();
    folder.write(
        "sheet.png",
        std::fs::read(repository("tests/inputs/spaced-sheet.png")).unwrap(),
    );
    let plain = "[sheet]\nimage = 'sheet.png'\ntile-size = 5\n";
    let report = folder.write("t.toml", plain).text("check t.toml");
    assert_contains(&report, "seems to have gaps");
    assert_contains(&report, "`margin = 1` and `spacing = 1`");

    folder.write("t.toml", format!("{plain}margin = 1\nspacing = 1"));
    let report = folder.json("check t.toml --json");
    assert_eq!(report["patterns"], 16);
    assert_eq!(report["problems"], serde_json::json!([]));

    folder.write("t.toml", format!("{plain}spacing = 0"));
    assert!(!folder.text("check t.toml").contains("gaps"));
}

#[test]
fn extruded_tiles_are_noticed() {
    let folder = Folder::new();
    folder.save("sheet.png", &picture("aabbeeff aabbeeff ccddgghh ccddgghh"));
    folder.write("t.toml", "[sheet]\nimage = 'sheet.png'\ntile-size = 2");
    assert_contains(
        &folder.text("check t.toml"),
        "`margin = 1` and `spacing = 2`",
    );
}

#[test]
fn a_tight_sheet_gets_no_such_warning_and_wrong_gaps_do() {
    let folder = Folder::new();
    folder.save("sheet.png", &draw("abcdefg\nhijklmn\nopqrstu\n", SIX));
    assert!(
        !folder
            .write("t.toml", SHEET)
            .text("check t.toml")
            .contains("gaps")
    );

    folder.write("t.toml", format!("{SHEET}spacing = 2"));
    assert_contains(&folder.text("check t.toml"), "5x2 tiles leave pixels over");
    folder.write("t.toml", format!("{SHEET}margin = 99"));
    folder.refuses("t.toml", &["not 1 to 4096 whole tiles"]);
    folder.write("t.toml", format!("{SHEET}margin = -1"));
    folder.refuses("t.toml", &["t.toml:4:10", "from 0"]);
}

#[test]
fn listed_sprites_without_edges_get_a_warning() {
    let folder = Folder::new();
    folder.save("sheet.png", &spaced(0, 0, 0));
    let sprite = |index| format!("[[tile]]\nname = 't{index}'\nsprite = {index}\n");
    let tiles: String = (0..3).map(sprite).collect();
    folder.write("t.toml", format!("{SHEET}{tiles}"));
    assert_contains(&folder.ok("t.toml --size 2").stderr, "edges = \"pixels\"");

    folder.write("t.toml", format!("edges = 'labels'\n{SHEET}{tiles}"));
    assert_eq!(folder.ok("t.toml --size 2").stderr, "");
}
