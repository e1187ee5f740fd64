//! The symmetry letters of the original WFC program, such as `X`, `I` and `L`. A tile has the same
//! symmetry as its letter's shape, which says which of its rotations and reflections look the same.

use crate::grid::{Orientation, Raster, Square, Topology};
use crate::model::Color;

/// Describes how the distinct orientations of a tile turn into each other. Both tables are indexed
/// by orientation number. `turned` gives the number after a quarter turn to the left, and
/// `mirrored` gives the number after mirroring.
#[derive(Clone, Copy)]
pub struct Symmetry {
    turned: &'static [usize],
    mirrored: &'static [usize],
}

/// Each symmetry letter with its meaning, ordered from the most symmetric to the least.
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

    /// Returns the orientation number that a tile ends up with, if it starts in orientation
    /// `number` and is then turned and mirrored by `orientation`.
    pub fn orient(self, mut number: usize, orientation: Orientation) -> usize {
        for _ in 0..orientation.turns {
            number = self.turned[number];
        }
        if orientation.mirrored {
            number = self.mirrored[number];
        }
        number
    }

    /// Returns whether the image `art` really has this symmetry, so that it looks the same in all
    /// the orientations that the symmetry treats as equal.
    pub fn fits(self, art: &Raster<Color>) -> bool {
        Square.orientations().into_iter().all(|orientation| {
            let alike = Square.orientation(self.orient(0, orientation));
            art.oriented(orientation) == art.oriented(alike)
        })
    }
}

/// Returns the letter of the highest symmetry that the image `art` has.
pub fn fitting_letter(art: &Raster<Color>) -> Option<&'static str> {
    let (letter, _) = LETTERS.iter().find(|(_, symmetry)| symmetry.fits(art))?;
    Some(letter)
}
