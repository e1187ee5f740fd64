//! Other people's art.
//!
//! `WAVEFOLD_ART` names a folder of it; see docs/development.md.

use std::path::{Path, PathBuf};

use image::imageops::{Nearest, crop_imm, resize};

use crate::support::mockup::{TileSize, cropped, cut};
use crate::support::oracle::{self, Wrap};
use crate::support::{Folder, open_image, tile};

/// The files of one kind in a subfolder, of which there must be some.
pub fn art_files(subfolder: &str, extension: &str) -> Vec<PathBuf> {
    let root = std::env::var("WAVEFOLD_ART").expect("WAVEFOLD_ART names the folder of art");
    let folder = std::path::absolute(root).unwrap().join(subfolder);
    let entries = std::fs::read_dir(folder).unwrap();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|it| it == extension));
    assert!(!paths.is_empty());
    paths
}

/// A mock-up's name ends in its tile size.
fn tile_side(path: &Path) -> u32 {
    let stem = path.file_stem().unwrap().to_str().unwrap();
    stem.rsplit('-').next().unwrap().parse().unwrap()
}

#[test]
#[ignore = "needs the art"]
fn every_window_of_a_level_is_its_mockups() {
    let folder = Folder::new();
    for path in art_files("mockups", "png") {
        let side = tile_side(&path);
        let size = TileSize(side, side);
        let input = path.display();
        let outcome = folder.ok(&format!(
            "'{input}' --tile-size {side} --size 24 --seed 1 -o out.png"
        ));
        assert_eq!(outcome.stderr, "");

        let known = oracle::patterns(&cut(&open_image(&path), size), 2, Wrap::NONE, 1);
        let level = cut(&folder.image("out.png"), size);
        assert!(oracle::obeys(&level, &known, 2, Wrap::NONE), "{input}");
    }
}

#[test]
#[ignore = "needs the art"]
fn auto_finds_the_same_tiles_in_an_enlarged_screenshot() {
    let folder = Folder::new();
    let found = |picture| {
        folder.save("in.png", &picture);
        folder.ok("in.png --tile-size auto --size 2 --steps 0 -o out.png");
        folder.image("out.png").width()
    };
    for path in art_files("mockups", "png") {
        let part = crop_imm(&open_image(&path), 0, 0, 480, 480).to_image();
        let enlarged = resize(&part, 2 * part.width(), 2 * part.height(), Nearest);
        assert_eq!(found(enlarged), 2 * found(part), "{path:?}");
    }
}

#[test]
#[ignore = "needs the art"]
fn auto_finds_the_artists_size_or_its_half_or_double_also_after_cropping() {
    let folder = Folder::new();
    for path in art_files("mockups", "png") {
        let side = tile_side(&path);
        for crop in [0, 3] {
            folder.save("in.png", &cropped(&open_image(&path), crop, crop));
            folder.ok("in.png --tile-size auto --size 2 --steps 0 -o out.png");
            let found = folder.image("out.png").width() / 2;
            assert!(
                [side / 2, side, 2 * side].contains(&found),
                "{path:?}: {found}"
            );
        }
    }
}

#[test]
#[ignore = "needs the art"]
fn each_aseprite_file_has_the_pixels_of_its_export() {
    let folder = Folder::new();
    for path in art_files("aseprite", "aseprite") {
        let [ours, exported] = [path.clone(), path.with_extension("png")].map(|path| {
            folder.write(
                "t.toml",
                tile("only", &format!("image = '{}'", path.display())),
            );
            folder.ok("t.toml --size 1 -o out.png");
            folder.image("out.png")
        });
        assert!(ours == exported, "{path:?}");
    }
}

#[test]
#[ignore = "needs the art"]
fn each_rexpaint_file_gives_a_map_of_its_glyphs() {
    for path in art_files("rexpaint", "xp") {
        let map = Folder::new().text(&format!("'{}' --balance --seed 1", path.display()));
        assert!(map.contains(['═', '║']), "{map}");
    }
}

#[test]
#[ignore = "needs the art"]
fn a_framed_maze_is_mirrored_pixel_for_pixel() {
    let folder = Folder::new();
    let mut mockups = art_files("mockups", "png").into_iter();
    let pill = mockups.find(|path| path.ends_with("pill-8.png")).unwrap();
    let size = TileSize(8, 8);
    let known = oracle::patterns(&cut(&open_image(&pill), size), 2, Wrap::NONE, 1);
    for width in [40, 41] {
        let input = format!("'{}' --tile-size 8 --frame --mirror x", pill.display());
        folder.ok(&format!(
            "{input} --size {width}x36 --seed 1 --count 10 -o {{seed}}.png"
        ));
        for seed in 1..=10 {
            let picture = folder.image(&format!("{seed}.png"));
            assert_eq!(picture, image::imageops::flip_horizontal(&picture));
            assert!(oracle::obeys(&cut(&picture, size), &known, 2, Wrap::NONE));
        }
    }
}
