//! The flips and rotations that a Tiled tileset allows, and how they move the terrain colours on a
//! tile's corners and edges.

use super::sets::WangTile;
use crate::grid::{Orientation, Square, Topology};
use crate::model::tiled::Projection;
use crate::sorting;
use crate::tiled::{Element, WangId};

pub struct Transformations {
    /// The orientations in which a tile may be placed. The unchanged orientation comes first.
    allowed: Vec<Orientation>,
    /// Whether a flipped or rotated tile is used only when no unchanged tile, and no earlier
    /// flipped or rotated tile, has the same terrain colours. This is Tiled's `preferuntransformed` setting.
    pub are_last_resort: bool,
}

pub struct Turned {
    /// The number of the orientation in which the tile's picture is drawn.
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
        sorting::sort_by_key(&mut allowed, |&orientation| {
            Square.orientation_number(orientation)
        });
        Self {
            allowed,
            are_last_resort: allows("preferuntransformed"),
        }
    }

    /// Returns `tile` in each allowed orientation, with its terrain colours moved to match. A tile
    /// that the file already lists as flipped is returned only in that orientation.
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

/// Converts a flip or rotation of a tile's `picture` to the matching change on the map's grid. The
/// two differ only on isometric maps. There, mirroring the picture mirrors the cell along a
/// diagonal of the grid, and a quarter turn gives `None` because the picture no longer fits.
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
