//! REXPaint images as samples.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::support::{Folder, assert_contains, oracle};

const RED: [u8; 3] = [255, 0, 0];
const BLUE: [u8; 3] = [0, 0, 255];
const BLACK: [u8; 3] = [0; 3];
const TRANSPARENT: [u8; 3] = [255, 0, 255];

/// A glyph's number, its ink and its background.
type Cell = (u32, [u8; 3], [u8; 3]);

fn packed(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// Each layer has its cells column by column.
fn image(width: u32, height: u32, layers: &[&[Cell]]) -> Vec<u8> {
    let mut bytes = [u32::MAX, layers.len() as u32]
        .map(u32::to_le_bytes)
        .concat();
    for cells in layers {
        bytes.extend([width, height].map(u32::to_le_bytes).concat());
        for (glyph, ink, background) in *cells {
            bytes.extend([&glyph.to_le_bytes()[..], ink, background].concat());
        }
    }
    packed(&bytes)
}

#[test]
fn the_top_layer_shows_wherever_it_is_not_transparent() {
    let folder = Folder::new();
    let wall = (0xcd, RED, BLACK);
    let clear = (u32::from(b'x'), RED, TRANSPARENT);
    let bottom = [wall, (0, RED, BLACK), wall, wall];
    let top = [clear, clear, (1, BLUE, BLACK), clear];
    let bytes = image(2, 2, &[&bottom, &top]);
    assert_eq!(
        folder.piped_text(bytes, "- -n 2 --frame --size 2"),
        "═☺\n ═\n"
    );
}

#[test]
fn colours_tell_glyphs_apart_and_reach_the_picture() {
    let folder = Folder::new();
    let cells = [
        (0xdb, RED, BLACK),
        (0xdb, BLUE, BLACK),
        (32, RED, BLUE),
        (0, BLACK, BLUE),
    ];
    folder.write("a.xp", image(4, 1, &[&cells]));
    let options = "a.xp -n 4x1 --frame --size 4x1";
    let map = folder.json(&format!("{options} --format json"));
    assert_eq!(oracle::legend_names(&map), ["█", "█ (1)", "space"]);

    folder.ok(&format!("{options} -o out.png"));
    let picture = folder.image("out.png");
    let middles = [0, 1, 2].map(|cell| picture.get_pixel(cell * 8 + 4, 8).0);
    assert_eq!(
        middles,
        [[255, 0, 0, 255], [0, 0, 255, 255], [0, 0, 255, 255]]
    );
}

#[test]
fn a_turned_line_keeps_its_colours() {
    let folder = Folder::new();
    folder.write(
        "a.xp",
        image(2, 1, &[&[(0xc4, RED, BLACK), (0xb3, BLUE, BLACK)]]),
    );
    assert_contains(&folder.text("check a.xp --symmetry 4"), "with 4 glyphs");
}

#[test]
fn damage_is_refused_before_it_takes_memory() {
    let folder = Folder::new();
    let refuses = |bytes: &[u8], phrase: &str| {
        folder
            .write("a.xp", bytes)
            .refuses("a.xp", &["a.xp", phrase])
    };
    let dot = [(46, RED, BLACK)];
    refuses(&image(3, 3, &[&dot]), "corrupt or incomplete");
    refuses(&image(1, 1, &[&dot])[..12], "corrupt or incomplete");
    refuses(&image(u32::MAX, u32::MAX, &[&dot]), "4294967295x4294967295");
    refuses(&packed(&[0xff; 8]), "4294967295 layers");
    refuses(&image(1, 1, &[&[(0xd800, RED, BLACK)]]), "cell (0, 0)");
}
