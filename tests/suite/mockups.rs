//! Pictures of tile maps, with `--tile-size`.

use std::collections::BTreeSet;

use image::RgbaImage;
use image::imageops::flip_horizontal;

use crate::support::mockup::{self, LEVEL, TileSize, cropped, cut, draw};
use crate::support::oracle::{self, Wrap};
use crate::support::{Folder, assert_contains, assert_lacks};

const EIGHT: TileSize = TileSize(8, 8);

fn level() -> Folder {
    let folder = Folder::new();
    folder.save("level.png", &draw(LEVEL, EIGHT));
    folder
}

#[track_caller]
fn assert_like_level(picture: &RgbaImage, size: TileSize) {
    let known = oracle::patterns(&cut(&draw(LEVEL, size), size), 2, Wrap::NONE, 1);
    assert!(oracle::obeys(&cut(picture, size), &known, 2, Wrap::NONE));
}

#[test]
fn the_size_counts_tiles_and_every_window_is_the_mockups() {
    for size @ TileSize(width, height) in [EIGHT, TileSize(6, 9)] {
        let folder = Folder::new();
        folder.save("in.png", &draw(LEVEL, size));
        let outcome = folder.ok(&format!(
            "in.png --tile-size {width}x{height} --size 30x20 -o out.png"
        ));
        assert_eq!(outcome.stderr, "");

        let picture = folder.image("out.png");
        assert_eq!(picture.dimensions(), (30 * width, 20 * height));
        assert_like_level(&picture, size);
    }
}

#[test]
fn the_defaults_are_its_own_and_can_be_overruled() {
    let folder = level();
    let map = |options: &str| folder.text(&format!("level.png --tile-size 8 --seed 1 {options}"));
    assert_eq!(
        map(""),
        map("-n 2 --symmetry 1 --no-wrap-input --balance --size 24")
    );
    assert_ne!(map(""), map("--no-balance"));
    assert_contains(
        &folder.text("check level.png --tile-size 8 -n 3"),
        "patterns of 3x3",
    );

    // Only a preference that was asked for is refused.
    folder.ok("export level.png --tile-size 8 --size 4");
    folder.refuses("export level.png --tile-size 8 --balance", &["--balance"]);
}

#[test]
fn an_offset_skips_a_cut_tile() {
    let folder = Folder::new();
    folder.save("shot.png", &cropped(&draw(LEVEL, EIGHT), 3, 6));
    folder.ok("shot.png --tile-size 8 --tile-offset 5,2 -o out.png");
    assert_like_level(&folder.image("out.png"), EIGHT);
}

#[test]
fn tiles_are_numbered_as_they_appear_and_steered_by_number() {
    let folder = level();
    let options = "level.png --tile-size 8 --size 12 --border 0 --require '1=3' --seed 1";
    let table = folder.text(&format!("{options} --format csv"));
    assert_eq!(
        table.split([',', '\n']).filter(|&name| name == "1").count(),
        3
    );

    folder.ok(&format!("{options} -o out.png"));
    let tiles = cut(&folder.image("out.png"), EIGHT);
    assert_eq!(
        oracle::count(&tiles, mockup::tile('a', EIGHT).into_raw()),
        3
    );
}

#[test]
fn the_contact_sheet_shows_each_tile_once() {
    let folder = level();
    let report = folder.text("check level.png --tile-size 8 -o tiles.png");
    assert_contains(&report, "a sample of 20x13 with 7 tiles");

    let sheet = folder.image("tiles.png");
    for glyph in ".abcd~t".chars() {
        let green = mockup::tile(glyph, EIGHT).get_pixel(0, 0)[1];
        let own_pixels = sheet
            .pixels()
            .filter(|it| it[1] == green && it[2] == 200 - it[0].min(200));
        assert_eq!(own_pixels.count(), 64 * 64, "{glyph}");
    }
}

#[test]
fn a_tiled_map_carries_the_cut_tiles() {
    let folder = level();
    let options = "level.png --tile-size 8 --size 9x7 --seed 2";
    folder.ok(&format!("{options} -o out.tmx"));
    folder.ok(&format!("{options} -o out.png"));

    let text = folder.read("out.tmx");
    let document = roxmltree::Document::parse(&text).unwrap();
    let data = document
        .descendants()
        .find(|node| node.has_tag_name("data"))
        .unwrap();
    let sheet = cut(&folder.image("out.tiles.png"), EIGHT).concat();
    let gids = data
        .text()
        .unwrap()
        .split(',')
        .map(|gid| gid.trim().parse::<usize>().unwrap());
    let tiles: Vec<Vec<u8>> = gids.map(|gid| sheet[gid - 1].clone()).collect();
    assert_eq!(tiles, cut(&folder.image("out.png"), EIGHT).concat());
}

#[test]
fn symmetry_turns_the_tiles_with_the_map() {
    let folder = level();
    folder.ok("level.png --tile-size 8 --symmetry 2 --size 30 --seed 1 -o out.png");
    let sample = draw(LEVEL, EIGHT);
    let mut known = oracle::patterns(&cut(&sample, EIGHT), 2, Wrap::NONE, 1);
    known.extend(oracle::patterns(
        &cut(&flip_horizontal(&sample), EIGHT),
        2,
        Wrap::NONE,
        1,
    ));
    assert!(oracle::obeys(
        &cut(&folder.image("out.png"), EIGHT),
        &known,
        2,
        Wrap::NONE
    ));

    let report = folder.json("check level.png --tile-size 8 --symmetry 2 --json");
    assert_eq!(report["patterns"], known.len());

    folder.save("tall.png", &draw(LEVEL, TileSize(6, 9)));
    folder.refuses("tall.png --tile-size 6x9 --symmetry 8", &["not square"]);
}

#[test]
fn several_mockups_share_their_tiles() {
    let folder = level();
    folder.save("more.png", &draw("....\n.xt.\n....\n", EIGHT));
    let map = folder.json("level.png more.png --tile-size 8 --format json");
    let names = BTreeSet::from_iter(oracle::legend_names(&map));
    assert_eq!(names, (0..8).map(|number| number.to_string()).collect());
}

#[test]
fn a_partial_picture_is_a_template() {
    let folder = level();
    folder.save("part.png", &draw("????\n?a??\n????\n", EIGHT));
    folder.ok("level.png --tile-size 8 --template part.png -o out.png");
    assert_eq!(folder.image("out.png"), draw("....\n.ab.\n.cd.\n", EIGHT));

    folder.save("part.png", &draw("??\n?z\n", EIGHT));
    let phrases = ["part.png, cell (1, 1)", "no such tile"];
    folder.refuses("level.png --tile-size 8 --template part.png", &phrases);
}

#[test]
fn a_recording_ends_on_the_map() {
    let folder = level();
    let options = "level.png --tile-size 8 --size 8x6 --seed 1 --scale 1";
    folder.ok(&format!("record {options} -o frames/"));
    folder.ok(&format!("generate {options} -o out.png"));
    let last = folder.list("frames").pop().unwrap();
    assert_eq!(
        folder.image(&format!("frames/{last}")),
        folder.image("out.png")
    );
}

#[test]
fn a_picture_that_is_no_mockup_gets_the_cause_and_the_remedy() {
    let folder = level();
    folder.refuses(
        "level.png --tile-size 200",
        &[
            "level.png",
            "no grid at --tile-size 200",
            "pixels of one tile",
        ],
    );
    folder.refuses("level.png --tile-size 8 --tile-offset 999,0", &["no grid"]);
    folder.refuses("level.png --tile-offset 1,1", &["without --tile-size"]);
    folder.refuses("level.png --tile-size 8x8x8", &["such as 16"]);
    folder.refuses("dungeon --tile-size 8", &["not an image"]);

    folder.save("sheet.png", &draw("abc\ndef\n", EIGHT));
    folder.refuses(
        "sheet.png --tile-size 8",
        &["all 6 tiles are different", "pixel for pixel"],
    );
    assert_lacks(
        &folder.text("check sheet.png level.png --tile-size 8"),
        "are different",
    );
}

#[cfg(unix)]
#[test]
fn the_view_follows_a_save() {
    let folder = level();
    let mut terminal = folder.terminal("wavefold level.png --tile-size 8");
    terminal.resize(120, 36);
    terminal.sees("sample 20x13");
    folder.save("level.png", &draw("....\n.t..\n....\n", EIGHT));
    terminal.sees("sample 4x3");
    let screen = terminal
        .press("q")
        .sees("wavefold generate level.png --tile-size 8");
    assert_lacks(&screen, "--balance");
}

#[test]
fn a_jpeg_a_sprite_sheet_and_loose_tiles_are_each_told_what_they_are() {
    let folder = Folder::new();
    let level = image::DynamicImage::from(draw(LEVEL, TileSize(8, 8))).into_rgb8();
    level.save(folder.path("level.jpg")).unwrap();
    let outcome = folder.run("level.jpg --tile-size 8 --size 2");
    assert_contains(&outcome.stderr, "level.jpg is a JPEG");

    folder.save("sheet.png", &draw("abc\ndef\n", TileSize(8, 8)));
    folder.refuses("sheet.png --tile-size 8", &["[sheet]"]);
    folder.refuses("sheet.png --tile-size auto", &["[sheet]"]);

    for name in ["a", "b", "c", "d"] {
        folder.draw(&format!("{name}.png"), "aab aba aaa");
    }
    let outcome = folder.ok("a.png b.png c.png d.png --size 3");
    assert_contains(&outcome.stderr, "give their folder");
    let outcome = folder.ok("a.png b.png c.png d.png --size 3 -n 2");
    assert_eq!(outcome.stderr, "");
}
