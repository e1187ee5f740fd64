//! The members of a network form one region.

use super::faces::Faces;
use super::network::{Network, VISIT_COST};
use super::tracker::Answer;
use crate::solve::{Constraint, Context, Objection, Wave};

/// Once any cell is sure to be a member, all possible members are kept in one piece.
///
/// A change can only split or add pieces next to itself. So searches spread from around each change
/// and merge as they meet, until at most one is still growing: that one is the rest of the network,
/// and is never walked.
#[derive(Clone, Debug)]
pub struct OneRegion {
    network: Network,
    /// The cells that changed since the network was last known to be in one piece, or `None` if it
    /// never was.
    changed: Option<Vec<usize>>,
    /// A member as of that time.
    witness: usize,
    parts: Parts,
    /// They tell how many pieces there are, so the searches need not meet.
    faces: Option<Faces>,
}

impl OneRegion {
    pub fn new(network: Network) -> Self {
        Self {
            parts: Parts::new(network.cells().count()),
            network,
            changed: None,
            witness: 0,
            faces: None,
        }
    }

    /// For a network without cycles, in which searches meet only at the far end of a long line.
    pub fn of_lines(network: Network) -> Self {
        Self {
            faces: Faces::of(&network, false),
            ..Self::new(network)
        }
    }

    /// Where to search from: every piece of the network holds one of these cells.
    fn origins(&self) -> Vec<usize> {
        let cells = self.network.cells();
        let Some(changed) = &self.changed else {
            return (0..cells.count()).collect();
        };
        let mut origins = Vec::new();
        for &cell in changed {
            let sides = cells.sides.iter();
            origins.extend(sides.filter_map(|&side| cells.beside(cell, side)));
        }
        origins.extend(changed);

        // If no unchanged member borders on a change, the old piece may lie apart from all of them.
        let is_unchanged_member =
            |cell: &usize| self.network.may_hold(*cell) && changed.binary_search(cell).is_err();
        if !origins.iter().any(is_unchanged_member) {
            origins.push(self.witness);
        }
        origins
    }

    /// Searches breadth first from all the origins at once. Returns the number of cells reached.
    fn search(&mut self, piece_count: Option<usize>) -> usize {
        self.parts.clear();
        let mut queue = Vec::new();
        for origin in self.origins() {
            if self.network.may_hold(origin) && self.parts.part_of(origin).is_none() {
                let part = self.parts.begin(origin);
                self.parts.claim(part, origin, &self.network);
                queue.push(origin);
            }
        }

        let mut growing = queue.len();
        let mut head = 0;
        let mut unfinished_pieces = piece_count.unwrap_or(usize::MAX);
        while growing > 1 && unfinished_pieces > 1 {
            let cell = queue[head];
            head += 1;
            let part = self.parts.part_of(cell).expect("queued cells are claimed");
            for &side in self.network.cells().sides {
                let Some(neighbour) = self.network.across(cell, side) else {
                    continue;
                };
                match self.parts.part_of(neighbour) {
                    None => {
                        self.parts.claim(part, neighbour, &self.network);
                        queue.push(neighbour);
                    }
                    Some(other) if other != part => {
                        self.parts.merge(other, part);
                        growing -= 1;
                    }
                    Some(_) => {}
                }
            }
            self.parts.list[part].frontier -= 1;
            if self.parts.list[part].frontier == 0 {
                growing -= 1;
                unfinished_pieces -= 1;
            }
        }
        self.parts.merge_growing();
        queue.len()
    }

    /// The separate pieces that `search` found. The one that was still growing is credited with
    /// every member that was not reached.
    fn pieces(&self) -> Vec<Part> {
        let mut pieces = self.parts.roots();
        let reached: usize = pieces.iter().map(|piece| piece.size).sum();
        let sure_reached: usize = pieces.iter().map(|piece| piece.sure).sum();
        let sure = self.network.members.count(Answer::Yes);
        let possible = sure + self.network.members.count(Answer::Maybe);
        if let Some(rest) = pieces.iter_mut().find(|piece| piece.frontier > 0) {
            rest.size += possible - reached;
            rest.sure += sure - sure_reached;
        }
        pieces
    }
}

impl Constraint for OneRegion {
    fn update(&mut self, wave: &Wave, nodes: &[u32]) {
        self.network.update(wave, nodes, |cell| {
            if let Some(changed) = &mut self.changed {
                changed.push(cell);
            }
            if let Some(faces) = &mut self.faces {
                faces.note_change(cell);
            }
        });
    }

    fn update_cost(&self) -> u64 {
        self.network.update_cost()
    }

    fn enforce(&mut self, context: &mut Context<'_>) -> Result<(), Objection> {
        if self.network.members.count(Answer::Yes) == 0 {
            self.changed = None;
            return Ok(());
        }
        if let Some(changed) = &mut self.changed {
            if changed.is_empty() {
                return Ok(());
            }
            changed.sort_unstable();
            changed.dedup();
        }

        let piece_count = self.faces.as_mut().map(|faces| {
            context.wave.work += faces.refresh(&self.network);
            faces.piece_count(&self.network)
        });
        context.wave.work += self.search(piece_count) as u64 * VISIT_COST;
        let pieces = self.pieces();
        let needed: Vec<&Part> = pieces.iter().filter(|piece| piece.sure > 0).collect();
        // Of several pieces with sure members, the smallest is the easiest to take back.
        let Some(kept) = needed.iter().min_by_key(|piece| piece.size) else {
            return Ok(());
        };
        let node = self.network.cells().locate(kept.origin).node;
        if needed.len() > 1 {
            return Err(Objection::Broken(node));
        }
        if pieces.len() == 1 {
            self.changed = Some(Vec::new());
            self.witness = kept.origin;
            return Ok(());
        }
        // Sealing off one room and walling up all the rest would be legal, but dull.
        if context.rejects_poor && pieces.iter().any(|piece| piece.size > kept.size) {
            return Err(Objection::Poor(node));
        }
        for piece in pieces.iter().filter(|piece| piece.origin != kept.origin) {
            self.network.rule_out(piece.origin, context.wave);
        }
        Ok(())
    }
}

/// What one search has reached.
#[derive(Clone, Copy, Debug)]
struct Part {
    /// The part that this one has merged into, or itself.
    parent: usize,
    /// The cell at which the search began.
    origin: usize,
    size: usize,
    /// How many of its cells are sure to be members.
    sure: usize,
    /// How many of its cells are still to be searched from.
    frontier: usize,
}

/// The parts as a union-find forest.
#[derive(Clone, Debug)]
struct Parts {
    list: Vec<Part>,
    /// For each cell, `first_label` plus the part that claimed it. Smaller labels are left over
    /// from earlier searches, so clearing takes no pass over the map.
    labels: Vec<usize>,
    first_label: usize,
}

impl Parts {
    fn new(cell_count: usize) -> Self {
        Self {
            list: Vec::new(),
            labels: vec![0; cell_count],
            first_label: 1,
        }
    }

    fn clear(&mut self) {
        self.first_label += self.list.len();
        self.list.clear();
    }

    /// Adds an empty part, and returns its index.
    fn begin(&mut self, origin: usize) -> usize {
        let index = self.list.len();
        self.list.push(Part {
            parent: index,
            origin,
            size: 0,
            sure: 0,
            frontier: 0,
        });
        index
    }

    fn claim(&mut self, index: usize, cell: usize, network: &Network) {
        self.labels[cell] = self.first_label + index;
        let part = &mut self.list[index];
        part.size += 1;
        part.frontier += 1;
        if network.members.at(cell) == Answer::Yes {
            part.sure += 1;
        }
    }

    fn merge(&mut self, from: usize, into: usize) {
        let merged = self.list[from];
        self.list[from].parent = into;
        let part = &mut self.list[into];
        part.size += merged.size;
        part.sure += merged.sure;
        part.frontier += merged.frontier;
    }

    /// Makes one part of those that are still growing.
    fn merge_growing(&mut self) {
        let mut first = None;
        for index in 0..self.list.len() {
            let Part {
                parent, frontier, ..
            } = self.list[index];
            if parent == index && frontier > 0 {
                match first {
                    Some(first) => self.merge(index, first),
                    None => first = Some(index),
                }
            }
        }
    }

    /// The root of the part that claimed `cell`. Halves the path to it on the way.
    fn part_of(&mut self, cell: usize) -> Option<usize> {
        let mut index = self.labels[cell].checked_sub(self.first_label)?;
        while self.list[index].parent != index {
            let grandparent = self.list[self.list[index].parent].parent;
            self.list[index].parent = grandparent;
            index = grandparent;
        }
        Some(index)
    }

    fn roots(&self) -> Vec<Part> {
        let indices = 0..self.list.len();
        let roots = indices.filter(|&index| self.list[index].parent == index);
        roots.map(|index| self.list[index]).collect()
    }
}
