//! Large tiles, which cover several cells.
//!
//! A large tile is split into one ordinary tile, or *piece*, for each cell. An inner side of a
//! piece matches only the piece that belongs next to it, so the solver places all the pieces or
//! none.

use std::collections::BTreeSet;

use super::{Edge, Tile};
use crate::grid::{Cubic, Orientation, Side, Size, Topology};
use crate::model::SymbolKind;
use crate::model::piece::Piece;

#[derive(Clone, Debug)]
pub struct LargeTile {
    /// The size of the whole tile, in cells.
    size: Size,
    /// The one-cell tiles that make up the large tile, row by row. Each has the name of the whole
    /// tile.
    pieces: Vec<Tile>,
    /// Whether the tile may be cut off by the edge of the map.
    pub may_cut: bool,
}

impl LargeTile {
    /// Makes a large tile from `pieces`, which has one tile for each cell of `size`, row by row.
    pub fn new(size: Size, pieces: Vec<Tile>) -> Self {
        Self {
            size,
            pieces,
            may_cut: false,
        }
    }

    /// Returns the pieces of the tile in each of `orientations`, skipping any orientation that
    /// duplicates an earlier one. A piece's name has the orientation number, if there are several,
    /// and then the piece's index, as in `house 1[4]`.
    pub fn distinct_pieces(
        &self,
        topology: &dyn Topology,
        orientations: &[Orientation],
    ) -> Vec<Tile> {
        let mut kept: Vec<(Orientation, Self)> = Vec::new();
        for &orientation in orientations {
            let turned = self.oriented(topology, orientation);
            if !kept
                .iter()
                .any(|(_, other)| other.acts_and_looks_like(&turned))
            {
                kept.push((orientation, turned));
            }
        }

        let is_numbered = kept.len() > 1;
        let mut pieces = Vec::new();
        for (orientation, mut whole) in kept {
            let mut name = whole.pieces[0].symbol.family.clone();
            if is_numbered {
                name += &format!(" {}", topology.orientation_number(orientation));
            }
            whole.name_pieces(&name);
            for piece in &mut whole.pieces {
                piece.symbol.orientation = orientation;
            }
            whole.join_pieces();
            pieces.extend(whole.pieces);
        }
        pieces
    }

    fn oriented(&self, topology: &dyn Topology, orientation: Orientation) -> Self {
        let size = orientation.size(self.size);
        let mut pieces = self.pieces.clone();
        for (position, piece) in self.size.points().zip(&self.pieces) {
            let moved = orientation.point(position, self.size);
            pieces[size.index(moved)] = piece.oriented(topology, orientation);
        }
        Self {
            size,
            pieces,
            may_cut: self.may_cut,
        }
    }

    fn acts_and_looks_like(&self, other: &Self) -> bool {
        let mut pairs = self.pieces.iter().zip(&other.pieces);
        self.size == other.size && pairs.all(|(a, b)| a.acts_and_looks_like(b))
    }

    fn name_pieces(&mut self, whole_name: &str) {
        for (index, tile) in self.pieces.iter_mut().enumerate() {
            tile.symbol.name = format!("{whole_name}[{index}]");
            tile.symbol.kind = SymbolKind::Piece(Piece {
                whole_name: whole_name.to_owned(),
                whole_size: self.size,
                position: self.size.point(index),
                may_cut: self.may_cut,
            });
        }
    }

    /// Prepares the inner sides, where two pieces of the tile touch. It removes their `next-to` and
    /// `never-next-to` lists, and labels them for the constraints that follow edges.
    ///
    /// Every label on the outside of the tile is put on all its inner sides, so a road that reaches
    /// the tile runs all through it. The line of a box-drawing glyph crosses an inner side only if
    /// both pieces' glyphs have it.
    fn join_pieces(&mut self) {
        let written = self.written_labels();
        let unjoined = self.pieces.clone();
        for tile in &mut self.pieces {
            for &side in Cubic.sides() {
                let Some(position) = tile.symbol.piece().and_then(|it| it.neighbour(side)) else {
                    continue;
                };
                tile.next_to.remove(side);
                tile.never_next_to.remove(side);

                let neighbour = &unjoined[self.size.index(position)];
                let mut labels = written.clone();
                labels.extend(shared_label(tile, side, neighbour));
                let label = Vec::from_iter(labels).join("/");
                if label != tile.symbol.edge(side) {
                    tile.symbol.set_edge(side, &label);
                }
            }
        }
    }

    /// Returns the edge labels that the user wrote for the tile's outer sides. A lopsided label
    /// such as `sea/land` is split into its segments.
    fn written_labels(&self) -> BTreeSet<String> {
        let mut labels = BTreeSet::new();
        for tile in &self.pieces {
            let sides = Cubic.sides().iter().copied();
            let is_written = |&side: &Side| matches!(tile.edge(side), Edge::Label | Edge::Line);
            for side in sides.filter(is_written) {
                labels.extend(tile.symbol.edge(side).split('/').map(str::to_owned));
            }
        }
        labels.remove("");
        labels
    }
}

fn shared_label(tile: &Tile, side: Side, neighbour: &Tile) -> Option<String> {
    let label = tile.symbol.edge(side);
    let is_shared = !label.is_empty() && label == neighbour.symbol.edge(side.opposite());
    is_shared.then(|| label.to_owned())
}
