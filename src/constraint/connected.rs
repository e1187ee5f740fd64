//! The cells with a property form one region.

use rustc_hash::FxHashSet;

use super::tracker::{Tracker, Truth};
use crate::grid::Side;
use crate::solve::Wave;
use crate::solve::{Constraint, Context, Objection};

/// The cells that may have a property, and the links that may join them.
#[derive(Clone, Debug)]
pub struct Network {
    pub members: Tracker,
    /// For each side, whether a cell joins across it. Empty if members join on every side.
    pub arms: Vec<Tracker>,
}

impl Network {
    /// Calls `changed` with each cell that became possible or impossible, or one of whose arms did.
    pub fn update(&mut self, wave: &Wave, nodes: &[u32], mut changed: impl FnMut(usize)) {
        for tracker in std::iter::once(&mut self.members).chain(&mut self.arms) {
            tracker.update(wave, nodes, |cell, old, new| {
                if old == Truth::No || new == Truth::No {
                    changed(cell);
                }
            });
        }
    }

    #[inline]
    pub fn holds(&self, cell: usize) -> bool {
        self.members.at(cell) != Truth::No
    }

    /// The cell across `side` of a possible member, if the two may still be joined.
    #[inline]
    pub fn across(&self, cell: usize, side: Side) -> Option<usize> {
        let reaches = |cell: usize, side: Side| {
            self.arms
                .get(side.index())
                .is_none_or(|arm| arm.at(cell) != Truth::No)
        };
        let other = self.members.cells.beside(cell, side)?;
        (self.holds(other) && reaches(cell, side) && reaches(other, side.opposite()))
            .then_some(other)
    }

    /// Narrows the wave so that no cell in the piece around `origin` is a member.
    fn rule_out(&self, origin: usize, wave: &mut Wave) {
        let (mut seen, mut stack) = (FxHashSet::from_iter([origin]), vec![origin]);
        while let Some(cell) = stack.pop() {
            self.members.force(wave, cell, false);
            let near = self
                .members
                .cells
                .sides
                .iter()
                .filter_map(|&side| self.across(cell, side));
            stack.extend(near.filter(|&near| seen.insert(near)));
        }
    }
}

/// A part of the network, growing from where a search began.
#[derive(Clone, Copy, Debug)]
struct Part {
    /// The part that this one has merged into, or itself.
    parent: usize,
    origin: usize,
    size: usize,
    /// How many of its cells are sure to be members.
    sure: usize,
    /// How many of its cells are still to be searched from.
    frontier: usize,
}

/// Once any cell is sure to be a member, all possible members are kept in one piece.
///
/// A change can only split or add pieces next to itself. So searches spread from around each change and merge as
/// they meet, until at most one is still growing: that one is the rest of the network, and is never walked.
#[derive(Clone, Debug)]
pub struct Connected {
    network: Network,
    /// The cells that changed since the network was last known to be in one piece, or `None` if it never was.
    changed: Option<Vec<usize>>,
    /// A member as of that time.
    witness: usize,
    /// For each cell, the part that reached it, if that is at least `first_part`.
    labels: Vec<usize>,
    first_part: usize,
    parts: Vec<Part>,
}

impl Connected {
    pub fn new(network: Network) -> Self {
        let labels = vec![0; network.members.cells.count()];
        Self {
            network,
            changed: None,
            witness: 0,
            labels,
            first_part: 1,
            parts: Vec::new(),
        }
    }

    fn part_of(&mut self, cell: usize) -> Option<usize> {
        let mut part = self.labels[cell].checked_sub(self.first_part)?;
        while self.parts[part].parent != part {
            self.parts[part].parent = self.parts[self.parts[part].parent].parent;
            part = self.parts[part].parent;
        }
        Some(part)
    }

    fn claim(&mut self, cell: usize, index: usize) {
        self.labels[cell] = self.first_part + index;
        let part = &mut self.parts[index];
        part.size += 1;
        part.frontier += 1;
        part.sure += usize::from(self.network.members.at(cell) == Truth::Yes);
    }

    /// Where to search from: every piece of the network holds one of these cells.
    fn origins(&self) -> Vec<usize> {
        let cells = &self.network.members.cells;
        let Some(changed) = &self.changed else {
            return (0..cells.count()).collect();
        };
        let around = |&cell: &usize| {
            cells
                .sides
                .iter()
                .filter_map(move |&side| cells.beside(cell, side))
        };
        let mut origins: Vec<usize> = changed
            .iter()
            .flat_map(around)
            .chain(changed.iter().copied())
            .collect();
        // If no unchanged member borders on a change, the old piece may lie apart from all of them.
        if !origins
            .iter()
            .any(|cell| self.network.holds(*cell) && changed.binary_search(cell).is_err())
        {
            origins.push(self.witness);
        }
        origins
    }

    /// Returns the separate pieces, and the number of cells walked.
    fn pieces(&mut self) -> (Vec<Part>, usize) {
        self.first_part += self.parts.len();
        self.parts.clear();
        let mut queue = Vec::new();
        for origin in self.origins() {
            if self.network.holds(origin) && self.part_of(origin).is_none() {
                self.parts.push(Part {
                    parent: self.parts.len(),
                    origin,
                    size: 0,
                    sure: 0,
                    frontier: 0,
                });
                self.claim(origin, self.parts.len() - 1);
                queue.push(origin);
            }
        }
        let (mut growing, mut head) = (self.parts.len(), 0);
        while growing > 1 {
            let cell = queue[head];
            head += 1;
            let Some(index) = self.part_of(cell) else {
                continue;
            };
            for &side in self.network.members.cells.sides {
                let Some(near) = self.network.across(cell, side) else {
                    continue;
                };
                match self.part_of(near) {
                    None => {
                        self.claim(near, index);
                        queue.push(near);
                    }
                    Some(other) if other != index => {
                        let Part {
                            size,
                            sure,
                            frontier,
                            ..
                        } = self.parts[other];
                        self.parts[other].parent = index;
                        let part = &mut self.parts[index];
                        (part.size, part.sure, part.frontier) =
                            (part.size + size, part.sure + sure, part.frontier + frontier);
                        growing -= 1;
                    }
                    Some(_) => {}
                }
            }
            self.parts[index].frontier -= 1;
            growing -= usize::from(self.parts[index].frontier == 0);
        }

        let mut pieces: Vec<Part> = self
            .parts
            .iter()
            .enumerate()
            .filter(|(at, part)| part.parent == *at)
            .map(|(_, part)| *part)
            .collect();
        let (size, sure) = pieces.iter().fold((0, 0), |sum, piece| {
            (sum.0 + piece.size, sum.1 + piece.sure)
        });
        let (yes, open) = (
            self.network.members.count(Truth::Yes),
            self.network.members.count(Truth::Open),
        );
        if let Some(rest) = pieces.iter_mut().find(|piece| piece.frontier > 0) {
            rest.size += yes + open - size;
            rest.sure += yes - sure;
        }
        (pieces, queue.len())
    }
}

impl Constraint for Connected {
    fn update(&mut self, wave: &Wave, nodes: &[u32]) {
        self.network.update(wave, nodes, |cell| {
            self.changed
                .iter_mut()
                .for_each(|changed| changed.push(cell))
        });
    }

    fn enforce(&mut self, context: &mut Context<'_>) -> Result<(), Objection> {
        if self.network.members.count(Truth::Yes) == 0 {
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
        let (pieces, walked) = self.pieces();
        context.wave.work += walked as u64;
        let node_of = |piece: &Part| self.network.members.cells.locate(piece.origin).node;
        let needed = || pieces.iter().filter(|piece| piece.sure > 0);
        let Some(kept) = needed().min_by_key(|piece| piece.size) else {
            return Ok(());
        };
        if needed().count() > 1 {
            return Err(Objection::Broken(node_of(kept)));
        }
        if pieces.len() == 1 {
            (self.changed, self.witness) = (Some(Vec::new()), kept.origin);
            return Ok(());
        }
        if context.rejects_poor && pieces.iter().any(|piece| piece.size > kept.size) {
            return Err(Objection::Poor(node_of(kept)));
        }
        for piece in pieces.iter().filter(|piece| piece.parent != kept.parent) {
            self.network.rule_out(piece.origin, context.wave);
        }
        Ok(())
    }
}
