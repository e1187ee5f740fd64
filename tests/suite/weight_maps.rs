//! `--weight-map`.

use image::{Rgba, RgbaImage};

use crate::support::oracle::{Rows, glyphs};
use crate::support::{Folder, tile};

/// A folder with `t.toml`, of a lawn and a tree that are equally common.
fn meadow() -> Folder {
    let folder = Folder::new();
    let tiles = tile("lawn", "glyph = '.'") + &tile("tree", "glyph = 'T'\ntags = ['kind:plant']");
    folder.write("t.toml", tiles);
    folder
}

fn row_of(pixels: &[[u8; 4]]) -> RgbaImage {
    RgbaImage::from_fn(pixels.len() as u32, 1, |x, _| Rgba(pixels[x as usize]))
}

/// Returns the share of trees in each band of ten columns.
fn shares(map: &Rows<char>) -> Vec<f64> {
    let share = |band: usize| {
        let cells = map.iter().flat_map(|row| &row[10 * band..][..10]);
        cells.filter(|&&it| it == 'T').count() as f64 / (10 * map.len()) as f64
    };
    (0..map[0].len() / 10).map(share).collect()
}

#[test]
fn trees_thicken_smoothly_from_black_to_white() {
    let folder = meadow();
    folder.save("ramp.png", &row_of(&[[0, 0, 0, 255], [255; 4]]));
    let map = folder.text("t.toml --size 120x200 --seed 1 --weight-map tree:ramp.png");
    let shares = shares(&glyphs(&map));
    assert_eq!(shares[..3], [0.0; 3]);
    assert!(shares[3..9].is_sorted_by(|a, b| a < b), "{shares:?}");
    assert!((0.92..0.96).contains(&shares[11]), "{shares:?}");
}

#[test]
fn grey_and_transparent_change_nothing_and_a_file_finds_its_picture() {
    let folder = meadow();
    let options = "[options]\nweight-map = ['kind:plant:plain.png']\n";
    folder.write("sub/t.toml", folder.read("t.toml") + options);
    folder.save("sub/plain.png", &row_of(&[[128, 128, 128, 255], [0; 4]]));
    for share in shares(&glyphs(&folder.text("sub/t.toml --size 40x200 --seed 1"))) {
        assert!((0.46..0.54).contains(&share), "{share}");
    }
}

#[test]
fn a_wrong_weight_map_is_named() {
    let folder = meadow();
    folder.save("a.png", &row_of(&[[255; 4]]));
    for (value, phrase) in [
        ("tree", "expected SYMBOL:IMAGE"),
        ("bush:a.png", "unknown symbol `bush`"),
        ("tree:t.toml", "t.toml"),
        ("tree:C:/none.png", "C:/none.png"),
    ] {
        folder.refuses(&format!("generate t.toml --weight-map {value}"), &[phrase]);
    }
}
