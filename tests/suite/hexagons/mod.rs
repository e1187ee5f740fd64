//! Hexagonal tilesets and samples. `tiled/staggered.rs` has the maps from Tiled.

mod outputs;
mod rules;
mod samples;
mod tilesets;
#[cfg(unix)]
mod view;

use crate::support::board::{Board, Shape};
use crate::support::{Folder, tile};

const SHAPES: [Shape; 2] = [Shape::POINTY, Shape::FLAT];

/// A folder whose `t.toml` has these tiles.
fn folder_with(shape: Shape, tiles: &str) -> Folder {
    let folder = Folder::new();
    folder.write("t.toml", format!("grid = '{}'\n{tiles}", shape.name()));
    folder
}

/// A tile for each of `names`, which may not touch itself.
fn colours(names: &str) -> String {
    let colour = |name: char| {
        tile(
            &name.to_string(),
            &format!("glyph = '{name}';never-next-to = ['{name}']"),
        )
    };
    names.chars().map(colour).collect()
}

fn generate(folder: &Folder, shape: Shape, line: &str) -> Board<String> {
    shape.of_csv(&folder.text(&format!("generate {line} --format csv")))
}

#[track_caller]
fn assert_no_colour_touches_itself(board: &Board<String>) {
    let pairs = board.pairs();
    assert!(!pairs.is_empty());
    assert!(pairs.iter().all(|(a, _, b)| a != b), "{:?}", board.rows);
}

/// The name of a tile without the number of its orientation, and that number.
fn split_name(name: &str) -> (&str, usize) {
    let (tile, number) = name.split_once(' ').unwrap_or((name, "0"));
    (tile, number.parse().unwrap())
}
