//! A tile that covers several cells is one symbol for each of them.

use super::{Model, Symbol};
use crate::grid::{Point, Side, Size};

/// Which cell of such a tile a symbol is. The parts of one orientation follow each other in a
/// model's symbols, in index order.
#[derive(Clone, Debug)]
pub struct Part {
    /// The name of the tile in its orientation.
    pub whole_name: String,
    /// In cells, as it is oriented.
    pub whole_size: Size,
    pub position: Point,
    /// Whether the edge of the map may cut the tile.
    pub may_cut: bool,
}

impl Part {
    /// The position of the part on `side` of this one, if the tile goes on there.
    pub fn neighbour(&self, side: Side) -> Option<Point> {
        let axis = side.axis();
        let mut position = self.position;
        position[axis] = position[axis].checked_add_signed(side.offset()[axis] as isize)?;
        self.whole_size.contains(position).then_some(position)
    }
}

impl Symbol {
    /// Whether `side` faces another part of the same tile.
    pub(crate) fn is_inner(&self, side: Side) -> bool {
        self.part
            .as_ref()
            .is_some_and(|part| part.neighbour(side).is_some())
    }

    /// The name of the tile that it is, or is a part of.
    pub(crate) fn whole_name(&self) -> &str {
        self.part
            .as_ref()
            .map_or(&self.name, |part| &part.whole_name)
    }

    /// The cells of the tile that it is, or is a part of.
    pub(crate) fn whole_size(&self) -> Size {
        self.part.as_ref().map_or(Size::ONE, |part| part.whole_size)
    }
}

impl Model {
    /// The symbols of each tile in each orientation.
    pub fn wholes(&self) -> impl Iterator<Item = &[Symbol]> {
        self.symbols
            .chunk_by(|a, b| a.whole_name() == b.whole_name())
    }

    pub fn has_large_tiles(&self) -> bool {
        self.symbols.iter().any(|symbol| symbol.part.is_some())
    }

    /// `members` with one part left of each tile that is wholly among them: its first in the map.
    /// That is its very first, unless the tile is cut where the map starts. `is_at_start` says
    /// along which axes the cell in question lies there.
    pub fn first_parts(&self, members: &[bool], is_at_start: [bool; 3]) -> Vec<bool> {
        let mut firsts = Vec::new();
        for whole in self.wholes() {
            let own_members = &members[firsts.len()..][..whole.len()];
            if own_members.contains(&false) {
                firsts.extend_from_slice(own_members);
                continue;
            }
            let is_first = |part: &Part| {
                (0..3).all(|axis| part.position[axis] == 0 || (part.may_cut && is_at_start[axis]))
            };
            firsts.extend(whole.iter().map(|it| it.part.as_ref().is_none_or(is_first)));
        }
        firsts
    }
}
