//! The letters by which the original program says which orientations of a tile are alike.

use crate::grid::{Orientation, Raster, Square, Topology};
use crate::model::Color;

/// For each distinct orientation of a tile, by number, the one that it becomes when turned left,
/// and when mirrored.
#[derive(Clone, Copy)]
pub struct Symmetry {
    turned: &'static [usize],
    mirrored: &'static [usize],
}

/// From the most symmetric to the least.
pub const LETTERS: [(&str, Symmetry); 6] = [
    ("X", Symmetry::X),
    ("I", Symmetry::I),
    ("\\", Symmetry::DIAGONAL),
    ("T", Symmetry::T),
    ("L", Symmetry::L),
    ("F", Symmetry::F),
];

impl Symmetry {
    pub const X: Self = Self {
        turned: &[0],
        mirrored: &[0],
    };
    const I: Self = Self {
        turned: &[1, 0],
        mirrored: &[0, 1],
    };
    const DIAGONAL: Self = Self {
        turned: &[1, 0],
        mirrored: &[1, 0],
    };
    const T: Self = Self {
        turned: &[1, 2, 3, 0],
        mirrored: &[0, 3, 2, 1],
    };
    const L: Self = Self {
        turned: &[1, 2, 3, 0],
        mirrored: &[1, 0, 3, 2],
    };
    const F: Self = Self {
        turned: &[1, 2, 3, 0, 7, 4, 5, 6],
        mirrored: &[4, 5, 6, 7, 0, 1, 2, 3],
    };

    pub fn orientation_count(self) -> usize {
        self.turned.len()
    }

    /// The number that a tile with this `number` has after `orientation` is applied to it.
    pub fn orient(self, mut number: usize, orientation: Orientation) -> usize {
        for _ in 0..orientation.turns {
            number = self.turned[number];
        }
        if orientation.mirrored {
            number = self.mirrored[number];
        }
        number
    }

    /// Whether `art` looks the same in all the orientations that this holds to be alike.
    pub fn fits(self, art: &Raster<Color>) -> bool {
        Square.orientations().into_iter().all(|orientation| {
            let alike = Square.orientation(self.orient(0, orientation));
            art.oriented(orientation) == art.oriented(alike)
        })
    }
}

/// The most symmetric letter that fits `art`.
pub fn fitting_letter(art: &Raster<Color>) -> Option<&'static str> {
    let (letter, _) = LETTERS.iter().find(|(_, symmetry)| symmetry.fits(art))?;
    Some(letter)
}
