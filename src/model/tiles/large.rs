//! Tiles that cover several cells.
//!
//! Each becomes a tile for every cell. Their inner sides meet nothing but each other, so the solver
//! places all of them or none.

use std::collections::BTreeSet;

use super::{Edge, Tile};
use crate::grid::{Cubic, Orientation, Side, Size, Topology};
use crate::model::part::Part;

#[derive(Clone, Debug)]
pub struct LargeTile {
    /// In cells.
    size: Size,
    /// In index order. All have the name of the whole.
    parts: Vec<Tile>,
    /// Whether the edge of the map may cut it.
    pub may_cut: bool,
}

impl LargeTile {
    /// `parts` has one for each cell of `size`, in index order.
    pub fn new(size: Size, parts: Vec<Tile>) -> Self {
        Self {
            size,
            parts,
            may_cut: false,
        }
    }

    /// The parts of each of `orientations` that differs from the ones before it. They are named as
    /// in `Tile::distinct`, and then by their index: `house 1[4]`.
    pub fn distinct_parts(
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
        let mut parts = Vec::new();
        for (orientation, mut whole) in kept {
            let mut name = whole.parts[0].symbol.family.clone();
            if is_numbered {
                name += &format!(" {}", topology.orientation_number(orientation));
            }
            whole.name_parts(&name);
            for part in &mut whole.parts {
                part.symbol.orientation = orientation;
            }
            whole.join_parts();
            parts.extend(whole.parts);
        }
        parts
    }

    fn oriented(&self, topology: &dyn Topology, orientation: Orientation) -> Self {
        let size = orientation.size(self.size);
        let mut parts = self.parts.clone();
        for (position, part) in self.size.points().zip(&self.parts) {
            let moved = orientation.point(position, self.size);
            parts[size.index(moved)] = part.oriented(topology, orientation);
        }
        Self {
            size,
            parts,
            may_cut: self.may_cut,
        }
    }

    fn acts_and_looks_like(&self, other: &Self) -> bool {
        let mut pairs = self.parts.iter().zip(&other.parts);
        self.size == other.size && pairs.all(|(a, b)| a.acts_and_looks_like(b))
    }

    fn name_parts(&mut self, whole_name: &str) {
        for (index, tile) in self.parts.iter_mut().enumerate() {
            tile.symbol.name = format!("{whole_name}[{index}]");
            tile.symbol.part = Some(Part {
                whole_name: whole_name.to_owned(),
                whole_size: self.size,
                position: self.size.point(index),
                may_cut: self.may_cut,
            });
        }
    }

    /// Frees the inner sides of the tile's lists, and labels them for the rules that follow edges:
    /// a road that reaches the tile runs all through it, and a glyph's line where both glyphs have
    /// it.
    fn join_parts(&mut self) {
        let written = self.written_labels();
        let unjoined = self.parts.clone();
        for tile in &mut self.parts {
            for &side in Cubic.sides() {
                let Some(position) = tile.symbol.part.as_ref().and_then(|it| it.neighbour(side))
                else {
                    continue;
                };
                tile.next_to.remove(&side);
                tile.never_next_to.remove(&side);

                let neighbour = &unjoined[self.size.index(position)];
                let mut labels = written.clone();
                labels.extend(shared_label(tile, side, neighbour));
                tile.symbol
                    .set_edge(side, &Vec::from_iter(labels).join("/"));
            }
        }
    }

    /// The labels that were written for the outer sides, with lopsided ones taken apart.
    fn written_labels(&self) -> BTreeSet<String> {
        let mut labels = BTreeSet::new();
        for tile in &self.parts {
            let sides = Cubic.sides().iter().copied();
            for side in sides.filter(|&side| tile.edge(side) == Edge::Label) {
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
