//! The positions of a map's cells when the map is written as text. The text is a grid of *slots*,
//! each with room for one glyph.
//!
//! ```text
//! a b c        a   c
//!  d e f         b
//! g h i        d   f
//!                e
//! ```
//!
//! A square cell is one slot. Where rows are staggered, as on the left, a cell has a blank slot
//! after its glyph. Where columns are staggered, as on the right, a cell is two slots wide and two
//! high.

use super::{Point, Region, Size, Stagger};

#[derive(Clone, Copy, Debug)]
pub struct TextGrid(pub Option<Stagger>);

impl TextGrid {
    /// Returns the width and height that one cell takes in text, counted in glyphs.
    pub fn cell_size(self) -> Size {
        match self.0 {
            None => Size::ONE,
            Some(stagger) => Size::flat(2, 2 - stagger.axis),
        }
    }

    /// Returns the width and height that one layer of a map takes in text, counted in glyphs.
    pub fn size(self, map: Size) -> Size {
        let mut lengths = Size::flat(map.width, map.height)
            .times(self.cell_size())
            .axes();
        if let Some(stagger) = self.0 {
            lengths[1 - stagger.axis] += 1;
        }
        Size::from_fn(|axis| lengths[axis])
    }

    /// Returns the positions in the text that `cell` takes. The first of them holds its glyph.
    pub fn slots(self, [x, y, _]: Point) -> Region {
        let mut slots = Region::block([x, y, 0], self.cell_size());
        if let Some(stagger) = self.0.filter(|stagger| stagger.is_shifted([x, y, 0])) {
            slots.start[1 - stagger.axis] += 1;
            slots.end[1 - stagger.axis] += 1;
        }
        slots
    }

    /// Returns the cell that covers the text position `slot`, in the bottom layer of a map of
    /// `size`. Returns `None` if no cell covers it.
    pub fn cell_at(self, slot: Point, size: Size) -> Option<Point> {
        let lengths = self.cell_size().axes();
        let mut cell = [slot[0] / lengths[0], slot[1] / lengths[1], 0];
        if let Some(stagger) = self.0.filter(|stagger| stagger.is_shifted(cell)) {
            let across = 1 - stagger.axis;
            cell[across] = slot[across].checked_sub(1)? / lengths[across];
        }
        size.contains(cell).then_some(cell)
    }
}
