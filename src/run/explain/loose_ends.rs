//! Proves that a map has no solution by counting the lines, such as pipes, that enter an area. A
//! search alone would not find this proof.
//!
//! If every tile has an even number of edges with some label, then lines of that label never end.
//! Every line that enters an area must leave it again, so an odd number of lines at the area's
//! outline is impossible.

use crate::grid::Side;
use crate::model::Model;
use crate::solve::{Wave, bits};
use crate::sorting;

#[derive(Clone, Debug)]
pub struct LooseEnds {
    pub label: String,
    /// The number of lines that enter the area, which is odd.
    pub count: usize,
    /// Any one node inside the area, for telling the user where the area is.
    pub node: usize,
}

/// Looks for an area of `wave` whose loose ends cannot pair up. The wave must be settled.
pub fn find(model: &Model, wave: &Wave) -> Option<LooseEnds> {
    if !model.is_tileset() {
        return None;
    }
    let mut labels: Vec<&str> = model.edge_labels().collect();
    sorting::sort(&mut labels);
    labels.dedup();
    for label in labels {
        if let Some(lines) = Lines::if_unending(model, label)
            && let Some(area) = lines.odd_area(wave)
        {
            return Some(LooseEnds {
                label: label.to_owned(),
                count: area.end_count,
                node: area.first_node,
            });
        }
    }
    None
}

/// The edges of a tileset that have one label.
struct Lines {
    sides: &'static [Side],
    /// The set of tiles that have the label on each side, as one bit set per side.
    having: Vec<Vec<u64>>,
}

/// A connected set of nodes, between which it is not yet decided where the lines run.
struct Area {
    first_node: usize,
    /// The number of edges along the area's outline that are sure to have the label.
    end_count: usize,
    /// Whether a line is free to leave the area over the edge of the map or into a hole. Such an
    /// area proves nothing.
    is_open: bool,
}

impl Lines {
    /// Returns `None` unless lines of this label never end. That holds if every tile has the label
    /// on an even number of sides, and the label meets no other label.
    fn if_unending(model: &Model, label: &str) -> Option<Self> {
        let sides = model.sides();
        let has_label = |tile: usize, side: Side| model.symbols[tile].draft.has_edge(side, label);
        for tile in 0..model.symbols.len() {
            let labelled = sides.iter().filter(|&&side| has_label(tile, side));
            if !labelled.count().is_multiple_of(2) {
                return None;
            }
        }

        let rules = &model.rules;
        let mut having = Vec::new();
        for &side in sides {
            let with = rules.patterns_where(|tile| has_label(tile, side));
            let facing_without = rules.patterns_where(|tile| !has_label(tile, side.opposite()));
            if bits::overlap(&rules.support(&with, side.index()), &facing_without) {
                return None;
            }
            having.push(with);
        }
        Some(Self { sides, having })
    }

    /// Whether the edge on `side` of `node` has the label, if that is decided.
    fn has_line(&self, wave: &Wave, node: usize, side: Side) -> Option<bool> {
        let domain = wave.domain(node);
        let having = &self.having[side.index()];
        if !bits::overlap(domain, having) {
            Some(false)
        } else if bits::is_subset(domain, having) {
            Some(true)
        } else {
            None
        }
    }

    fn odd_area(&self, wave: &Wave) -> Option<Area> {
        let mut area_of = vec![None; wave.node_count()];
        for node in 0..wave.node_count() {
            if area_of[node].is_some() {
                continue;
            }
            let area = self.flood(wave, node, &mut area_of);
            if !area.is_open && !area.end_count.is_multiple_of(2) {
                return Some(area);
            }
        }
        None
    }

    /// Flood-fills the area around `first_node`, and marks each of its nodes in `area_of` with
    /// `first_node` as the area's id.
    fn flood(&self, wave: &Wave, first_node: usize, area_of: &mut [Option<u32>]) -> Area {
        let name = Some(first_node as u32);
        let mut is_open = false;
        let mut nodes = vec![first_node];
        area_of[first_node] = name;
        let mut head = 0;
        while let Some(&node) = nodes.get(head) {
            head += 1;
            for &side in self.sides {
                if self.has_line(wave, node, side).is_some() {
                    continue;
                }
                match present_neighbour(wave, node, side) {
                    None => is_open = true,
                    Some(neighbour) if area_of[neighbour].is_none() => {
                        area_of[neighbour] = name;
                        nodes.push(neighbour);
                    }
                    Some(_) => {}
                }
            }
        }

        let mut end_count = 0;
        for &node in &nodes {
            for &side in self.sides {
                let neighbour = present_neighbour(wave, node, side);
                let is_outline = neighbour.is_none_or(|neighbour| area_of[neighbour] != name);
                if is_outline && self.has_line(wave, node, side) == Some(true) {
                    end_count += 1;
                }
            }
        }
        Area {
            first_node,
            end_count,
            is_open,
        }
    }
}

fn present_neighbour(wave: &Wave, node: usize, side: Side) -> Option<usize> {
    let neighbour = wave.neighbour(node, side.index())?;
    (!wave.is_hole(neighbour)).then_some(neighbour)
}
