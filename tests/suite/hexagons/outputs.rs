//! Text, JSON, pictures and recordings, and the same as templates.

use serde_json::json;

use super::{SHAPES, colours, folder_with};
use crate::support::board::Shape;
use crate::support::{Folder, tile};

#[test]
fn text_is_offset_as_the_cells_are() {
    let expected = ["a b c\n c a b\n", "a   a\n  c  \nb   b\n  a  \n"];
    let tables = ["a,b,c\nc,a,b\n", "a,c,a\nb,a,b\n"];
    for ((shape, table), text) in SHAPES.into_iter().zip(tables).zip(expected) {
        let folder = folder_with(shape, &colours("abcd"));
        folder.write("in.csv", table);
        assert_eq!(folder.text("t.toml --template in.csv"), text);
    }
}

#[test]
fn every_map_that_is_written_is_a_template_of_itself() {
    for shape in SHAPES {
        let folder = folder_with(shape, &colours("abcde"));
        for size in ["7x6", "6x5"] {
            let expected = folder.text(&format!("t.toml --size {size} --seed 1"));
            for name in ["m.txt", "m.csv", "m.json", "m.tmx"] {
                folder.ok(&format!("generate t.toml --size {size} --seed 1 -o {name}"));
                assert_eq!(
                    folder.text(&format!("t.toml --template {name} --seed 2")),
                    expected,
                    "{name}"
                );
            }
        }
    }
}

#[test]
fn json_says_how_its_cells_lie() {
    let map = folder_with(Shape::FLAT, &colours("abc")).json("generate t.toml --format json");
    assert_eq!(
        map["grid"],
        json!({"shape": "hex", "axis": "x", "shifted": "odd"})
    );
}

#[test]
fn a_template_from_another_grid_is_refused() {
    let flat = folder_with(Shape::FLAT, &colours("abc"));
    let pointy = folder_with(Shape::POINTY, &colours("abc"));
    pointy.write(
        "m.json",
        flat.text("generate t.toml --size 2 --format json"),
    );
    pointy.refuses(
        "t.toml --template m.json",
        &["m.json", "differs from the input"],
    );
}

#[test]
fn a_picture_of_colours_has_no_gaps() {
    for shape in SHAPES {
        let tiles = tile("red", "color = '#ff0000'") + &tile("blue", "color = '#0000ff'");
        let folder = folder_with(shape, &tiles);
        folder.ok("generate t.toml --size 8 -o map.png");
        let picture = folder.image("map.png");
        for y in 8..picture.height() - 8 {
            for x in 8..picture.width() - 8 {
                assert_eq!(picture.get_pixel(x, y)[3], 255, "at {x},{y}");
            }
        }
    }
}

#[test]
fn a_recording_ends_on_the_map() {
    let folder = Folder::new();
    let line = "realm --size 5x4 --seed 1 --scale 1";
    folder.ok(&format!("generate {line} -o map.png"));
    folder.ok(&format!("record {line} -o frames/"));
    let frames = folder.list("frames");
    assert!(frames.len() > 10);
    assert!(folder.image(&format!("frames/{}", frames.last().unwrap())) == folder.image("map.png"));
}
