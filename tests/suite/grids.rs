//! Finding the grid of a mock-up, and telling a wrong one.

use image::imageops::{Nearest, crop_imm, resize};
use image::{Rgba, RgbaImage};

use crate::support::mockup::{LEVEL, TileSize, cropped, draw};
use crate::support::{Folder, assert_contains, assert_lacks, picture};

fn found(picture: &RgbaImage) -> String {
    let folder = Folder::new();
    folder.save("in.png", picture);
    let report = folder.json("check in.png --tile-size auto --json");
    assert_eq!(report["problems"], serde_json::json!([]));
    let note = report["notes"][0].as_str().unwrap();
    note.strip_prefix("in.png: found ").unwrap().to_owned()
}

fn best(picture: &RgbaImage) -> String {
    found(picture).split(';').next().unwrap().to_owned()
}

#[test]
fn auto_finds_square_and_oblong_tiles() {
    for side in [5, 8, 13, 16, 24] {
        let picture = draw(LEVEL, TileSize(side, side));
        assert_eq!(best(&picture), format!("--tile-size {side}"));
    }
    assert_eq!(best(&draw(LEVEL, TileSize(8, 12))), "--tile-size 8x12");
    assert_eq!(best(&draw(LEVEL, TileSize(9, 14))), "--tile-size 9x14");
}

#[test]
fn auto_finds_the_offset_in_a_picture_that_is_cropped_on_every_side() {
    let whole = draw(LEVEL, TileSize(16, 16));
    assert_eq!(
        best(&cropped(&whole, 3, 3)),
        "--tile-size 16 --tile-offset 13,13"
    );
    let middle = crop_imm(&whole, 7, 1, 300, 200).to_image();
    assert_eq!(best(&middle), "--tile-size 16 --tile-offset 9,15");
}

#[test]
fn auto_names_the_other_likely_sizes_and_gives_the_map_of_its_choice() {
    let folder = Folder::new();
    folder.save("in.png", &draw(LEVEL, TileSize(16, 16)));
    let outcome = folder.ok("in.png --tile-size auto --seed 1");
    assert_contains(&outcome.stderr, "found --tile-size 16; also likely: 8");
    assert_eq!(
        outcome.stdout(),
        folder.text("in.png --tile-size 16 --seed 1")
    );
}

#[test]
fn auto_takes_one_size_for_all_samples_and_an_offset_for_each() {
    let folder = Folder::new();
    let level = draw(LEVEL, TileSize(8, 8));
    folder
        .save("a.png", &level)
        .save("b.png", &cropped(&level, 2, 5));
    folder.save("small.png", &draw(".t\n..\n", TileSize(8, 8)));
    let report = folder.text("check a.png b.png small.png --tile-size auto");
    assert_contains(&report, "with 7 tiles");
    assert_contains(&report, "b.png: found --tile-size 8 --tile-offset 6,3");

    folder.save("other.png", &draw(LEVEL, TileSize(13, 13)));
    let phrases = ["different tile sizes", "8x8", "other.png of 13x13"];
    folder.refuses("a.png other.png --tile-size auto", &phrases);

    folder.save("double.png", &resize(&level, 320, 208, Nearest));
    let report = folder.text("check a.png double.png --tile-size 8");
    assert_contains(&report, "double.png shares no drawn tile");
}

#[test]
fn auto_says_so_if_there_is_no_grid() {
    let folder = Folder::new();
    let gradient = RgbaImage::from_fn(90, 90, |x, y| Rgba([x as u8, y as u8, 0, 255]));
    folder.save("gradient.png", &gradient).draw("dot.png", "#");
    for name in ["gradient.png", "dot.png"] {
        folder.refuses(
            &format!("{name} --tile-size auto"),
            &[name, "finds no grid"],
        );
    }
}

#[test]
fn a_wrong_size_or_offset_is_told_with_the_right_one() {
    let folder = Folder::new();
    let level = draw(LEVEL, TileSize(16, 16));
    folder
        .save("in.png", &level)
        .save("shot.png", &cropped(&level, 3, 3));
    folder.refuses(
        "in.png --tile-size 12",
        &["no grid at --tile-size 12", "repeat at --tile-size 16"],
    );
    folder.refuses(
        "shot.png --tile-size 16",
        &["repeat at --tile-size 16 --tile-offset 13,13"],
    );

    let insisted = folder.text("check shot.png --tile-size 16 --tile-offset 0,0");
    assert_contains(&insisted, "does not seem to have a grid");
    assert_contains(&folder.text("check in.png --tile-size 8"), "no problems");
    assert_contains(
        &folder.text("check in.png --tile-size 32"),
        "the rest is left out",
    );
}

#[test]
fn a_mockup_without_the_flag_gets_a_warning_that_names_it() {
    let folder = Folder::new();
    folder.save("in.png", &draw(LEVEL, TileSize(8, 8)));
    let report = folder.json("check in.png --symmetry 1 --json");
    assert_contains(
        &report["problems"][0]["message"].to_string(),
        "without --tile-size 8",
    );
    assert_lacks(
        &folder.text("check in.png --symmetry 1 --downscale 1"),
        "--tile-size",
    );
}

#[test]
fn enlarged_pixels_and_a_plain_texture_are_no_mockups() {
    let folder = Folder::new();
    let small = picture(LEVEL);
    folder.save("large.png", &resize(&small, 160, 104, Nearest));
    let report = folder.text("check large.png");
    assert_contains(&report, "--downscale 8");
    assert_lacks(&report, "--tile-size");

    folder.save(
        "wall.png",
        &draw(&"abababababab\n".repeat(12), TileSize(8, 8)),
    );
    assert_lacks(&folder.text("check wall.png"), "--tile-size");
}
