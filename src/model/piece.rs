//! Pieces of large tiles. A tile that covers several cells is stored as one symbol, or *piece*, for
//! each cell.

use super::{Model, Symbol, SymbolDraft};
use crate::grid::{Point, Side, Size};

/// Says which cell of a large tile a symbol stands for. The pieces of one orientation of the tile
/// are consecutive in the model's symbols, row by row.
#[derive(Clone, Debug)]
pub struct Piece {
    /// The name of the whole tile, with its orientation number, such as `house 1`.
    pub whole_name: String,
    /// The size of the whole tile in cells, after it has been rotated.
    pub whole_size: Size,
    pub position: Point,
    /// Whether the tile may be cut off by the edge of the map.
    pub may_cut: bool,
}

impl Piece {
    /// Returns the position of the next piece on `side` of this piece, or `None` if the tile ends
    /// there.
    pub fn neighbour(&self, side: Side) -> Option<Point> {
        let axis = side.axis();
        let mut position = self.position;
        position[axis] = position[axis].checked_add_signed(side.offset()[axis] as isize)?;
        self.whole_size.contains(position).then_some(position)
    }
}

impl SymbolDraft {
    /// Returns whether `side` faces another piece of the same large tile.
    pub(crate) fn is_inner(&self, side: Side) -> bool {
        self.piece()
            .is_some_and(|piece| piece.neighbour(side).is_some())
    }

    /// Returns the name of the large tile that this symbol is a piece of, or else the symbol's own
    /// name.
    pub(crate) fn whole_name(&self) -> &str {
        self.piece().map_or(&self.name, |piece| &piece.whole_name)
    }

    /// Returns the size in cells of the large tile that this symbol is a piece of, or else one
    /// cell.
    pub(crate) fn whole_size(&self) -> Size {
        self.piece().map_or(Size::ONE, |piece| piece.whole_size)
    }
}

impl Model {
    /// Groups the symbols by tile and orientation. A large tile gives a slice of all its pieces,
    /// and any other symbol gives a slice of one.
    pub fn wholes(&self) -> impl Iterator<Item = &[Symbol]> {
        self.symbols
            .chunk_by(|a, b| a.draft.whole_name() == b.draft.whole_name())
    }

    pub fn has_large_tiles(&self) -> bool {
        self.symbols
            .iter()
            .any(|symbol| symbol.draft.piece().is_some())
    }

    /// Narrows a selection of symbols so that each large tile counts once. `members` has a flag for
    /// each symbol. If all the pieces of a tile are selected, only its first (top left) piece stays
    /// selected.
    ///
    /// A tile that may be cut can start outside the map, so a later piece can be its first in the
    /// map. Such pieces stay selected too, along the axes for which `is_at_start` says that the
    /// cell being tested is in the map's first column, row or layer.
    pub fn first_pieces(&self, members: &[bool], is_at_start: [bool; 3]) -> Vec<bool> {
        let mut firsts = Vec::new();
        for whole in self.wholes() {
            let own_members = &members[firsts.len()..][..whole.len()];
            if own_members.contains(&false) {
                firsts.extend_from_slice(own_members);
                continue;
            }
            let is_first = |piece: &Piece| {
                (0..3).all(|axis| piece.position[axis] == 0 || (piece.may_cut && is_at_start[axis]))
            };
            firsts.extend(whole.iter().map(|it| it.draft.piece().is_none_or(is_first)));
        }
        firsts
    }
}
