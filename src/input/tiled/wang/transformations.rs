//! The flips and turns that a tileset allows, and what they do to a tile's colours.

use super::sets::WangTile;
use crate::grid::{Orientation, Square, Topology};
use crate::model::tiled::Projection;
use crate::tiled::{Element, WangId};

pub struct Transformations {
    /// The identity first.
    allowed: Vec<Orientation>,
    /// Whether a tile is transformed only to get colours that none has as it is.
    pub are_last_resort: bool,
}

pub struct Turned {
    /// Of its picture.
    pub orientation_number: usize,
    pub colors: WangId,
}

impl Transformations {
    pub fn of(tileset: &Element) -> Self {
        let element = tileset.child("transformations");
        let allows = |name: &str| element.and_then(|it| it.flag(name)) == Some(true);
        let [horizontal, vertical, rotate] = ["hflip", "vflip", "rotate"].map(allows);

        let mut allowed = Square.orientations();
        allowed.retain(
            |orientation| match (orientation.mirrored, orientation.turns) {
                (false, 0) => true,
                (false, _) if rotate => true,
                (true, _) if rotate => horizontal || vertical,
                (false, 2) => horizontal && vertical,
                (true, 0) => horizontal,
                (true, 2) => vertical,
                _ => false,
            },
        );
        allowed.sort_by_key(|&orientation| Square.orientation_number(orientation));
        Self {
            allowed,
            are_last_resort: allows("preferuntransformed"),
        }
    }

    /// A tile that the file lists flipped stays as it is.
    pub fn apply(&self, tile: &WangTile, projection: Projection) -> Vec<Turned> {
        if tile.orientation_number != 0 {
            return vec![Turned {
                orientation_number: tile.orientation_number,
                colors: tile.colors,
            }];
        }
        let turned = self.allowed.iter().filter_map(|&picture| {
            Some(Turned {
                orientation_number: Square.orientation_number(picture),
                colors: oriented(tile.colors, on_grid(picture, projection)?),
            })
        });
        turned.collect()
    }
}

/// What orienting a tile's `picture` does to its cell. An isometric one is mirrored along a
/// diagonal of the grid, and does not fit after a quarter turn.
fn on_grid(picture: Orientation, projection: Projection) -> Option<Orientation> {
    match projection {
        Projection::Orthogonal | Projection::Staggered { .. } => Some(picture),
        Projection::Isometric if picture.turns % 2 == 1 => None,
        Projection::Isometric if picture.mirrored => Some(Orientation {
            turns: (picture.turns + 3) % 4,
            mirrored: true,
        }),
        Projection::Isometric => Some(picture),
    }
}

fn oriented(mut colors: WangId, orientation: Orientation) -> WangId {
    colors.rotate_left(2 * usize::from(orientation.turns));
    if orientation.mirrored {
        colors[1..].reverse();
    }
    colors
}
