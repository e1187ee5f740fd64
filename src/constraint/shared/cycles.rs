//! A constraint for networks of lines that cannot branch. Combined with `OneRegion`, it makes the
//! network a single loop or a single path.

use std::sync::Arc;

use super::faces::Faces;
use super::network::{Network, VISIT_COST};
use super::tracker::{Answer, Tracker};
use super::walls::Arm;
use crate::grid::Side;
use crate::solve::{Constraint, Context, Objection, Wave};

/// The visit number that the depth-first search uses for the outside of the map, and also for cells
/// that it has not reached yet.
const OUTSIDE: u32 = 0;

/// Removes the connections that a loop or a path could never use. Those are *arms* (sides of a cell
/// where the line leaves it) that lead nowhere, and *bridges*: links that a line could cross, but
/// with no other way to come back.
///
/// A path is treated as a loop whose two ends are joined through the outside of the map. A
/// connectivity check alone would notice a third end, or a line that enters a dead end, only when
/// the map was almost finished.
#[derive(Clone, Debug)]
pub struct Cycles {
    network: Network,
    /// Tracks which cells are dead ends, with a single arm. A path ends at such a cell, or by
    /// leaving the map. It is `None` for a loop, which has no ends.
    stubs: Option<Tracker>,
    /// The faces of the network as a planar graph, which reveal the bridges near each change. If
    /// this is `None`, finding bridges takes a search of the whole map.
    faces: Option<Faces>,
    /// Whether a possible end of the path may have changed since the ends were last checked.
    are_ends_stale: bool,
    /// Whether the network has changed since bridges were last searched for.
    is_stale: bool,
}

/// One way in which the path could end at a cell: by a dead-end tile, or by leaving the map across
/// one side.
struct End<'a> {
    cell: usize,
    /// The tracker that answers yes, no or maybe to whether the path ends at `cell` in this way.
    question: &'a Tracker,
}

impl End<'_> {
    fn answer(&self) -> Answer {
        self.question.at(self.cell)
    }
}

/// A cell on the stack of the depth-first search.
#[derive(Clone, Copy)]
struct Visit {
    cell: usize,
    /// The side of `cell` through which the search entered it, or `None` for the cell where the
    /// search began.
    entry: Option<Side>,
    sides_tried: usize,
    /// The lowest visit number that this cell, or any of its descendants in the search tree, links
    /// to. This is the low-link value of Tarjan's algorithm.
    low_link: u32,
}

impl Cycles {
    pub fn of_loop(network: Network) -> Self {
        Self {
            faces: Faces::of(&network, false),
            network,
            stubs: None,
            are_ends_stale: false,
            is_stale: true,
        }
    }

    pub fn of_path(network: Network, stubs: Tracker) -> Self {
        // `Faces` works only if both ends of the path lie on the map's outer edge. If the path can
        // end inside the map, joining its ends through the outside may not give a planar graph.
        let cells = network.cells();
        let ends_at_edges = !stubs.property.is_possible() && cells.present_count() == cells.count();
        Self {
            faces: ends_at_edges.then(|| Faces::of(&network, true)).flatten(),
            network,
            stubs: Some(stubs),
            are_ends_stale: true,
            is_stale: true,
        }
    }

    fn possible_members(&self) -> impl Iterator<Item = usize> {
        (0..self.network.cells().count()).filter(|&cell| self.network.may_hold(cell))
    }

    /// Returns whether a path may leave the map through `side` of `cell`, either over the map's
    /// edge or into a hole. A loop never may.
    fn is_exit(&self, cell: usize, side: Side) -> bool {
        let cells = self.network.cells();
        let is_off_map = |neighbour: Option<usize>| neighbour.is_none_or(|it| cells.is_hole(it));
        self.stubs.is_some() && is_off_map(cells.beside(cell, side))
    }

    /// Returns each way in which the path could still end at `cell`. A loop has no ends, so for a
    /// loop the result is empty.
    fn ends_at(&self, cell: usize) -> impl Iterator<Item = End<'_>> {
        let sides = self.network.cells().sides.iter();
        let exits = sides.filter(move |&&side| self.is_exit(cell, side));
        let leaving_arms = exits.map(|side| &self.network.arms[side.index()]);
        leaving_arms
            .chain(&self.stubs)
            .map(move |question| End { cell, question })
            .filter(|end| end.answer() != Answer::No)
    }

    fn ends(&self) -> Vec<End<'_>> {
        if self.stubs.is_none() {
            return Vec::new();
        }
        if self.faces.is_some() {
            return self.exits();
        }
        let members = self.possible_members();
        members.flat_map(|cell| self.ends_at(cell)).collect()
    }

    /// Returns every place where the path could leave over the map's edge, as one entry for each
    /// outward side of each border cell.
    fn exits(&self) -> Vec<End<'_>> {
        let cells = self.network.cells();
        let mut exits = Vec::new();
        let wrap = cells.layout.cells.wrap;
        for side in cells.sides.iter().filter(|side| !wrap[side.axis()]) {
            let question = &self.network.arms[side.index()];
            let size = cells.layout.cells.size;
            let along_edge = side.face(size).points().map(|point| size.index(point));
            exits.extend(along_edge.map(|cell| End { cell, question }));
        }
        exits
    }

    /// Enforces that a path has at most two ends. It objects if more than two ends are certain, and
    /// rules out all other ends once exactly two are certain.
    fn limit_ends(&self, ends: &[End<'_>], context: &mut Context<'_>) -> Result<(), Objection> {
        let sure: Vec<&End<'_>> = ends
            .iter()
            .filter(|end| end.answer() == Answer::Yes)
            .collect();
        if sure.len() > 2 {
            let culprit = sure[context.random.below(sure.len())];
            let location = self.network.cells().locate(culprit.cell);
            return Err(Objection::Broken(location.node));
        }
        if sure.len() == 2 {
            for end in ends.iter().filter(|end| end.answer() == Answer::Maybe) {
                end.question.force_no(context.wave, end.cell);
            }
        }
        Ok(())
    }

    fn enforce_by_faces(&mut self, context: &mut Context<'_>) -> Result<(), Objection> {
        if self.are_ends_stale {
            self.limit_ends(&self.ends(), context)?;
            self.are_ends_stale = false;
        }
        let faces = self.faces.as_mut().expect("the caller has checked");
        context.wave.work += faces.refresh(&self.network);
        for Arm { cell, side } in faces.useless_arms() {
            let arm = &self.network.arms[side.index()];
            if arm.at(cell) != Answer::No {
                arm.force_no(context.wave, cell);
            }
        }
        self.is_stale = false;
        Ok(())
    }

    fn visit(&self, cell: usize, entry: Option<Side>, number: u32) -> Visit {
        let may_end = self.stubs.is_some() && self.ends_at(cell).next().is_some();
        Visit {
            cell,
            entry,
            sides_tried: 0,
            low_link: if may_end { OUTSIDE } else { number },
        }
    }

    /// Finds the bridges in the connected component that contains `root`, with Tarjan's algorithm,
    /// and forbids the line to cross them. `numbers` receives the order in which each cell is
    /// visited, starting from 1.
    fn rule_out_bridges(&self, root: usize, numbers: &mut [u32], wave: &mut Wave) {
        let network = &self.network;
        let mut reached = 1;
        numbers[root] = reached;
        let mut stack = vec![self.visit(root, None, reached)];

        while let Some(top) = stack.last_mut() {
            let visit = *top;
            let Some(&side) = network.cells().sides.get(visit.sides_tried) else {
                stack.pop();
                if let (Some(parent), Some(entry)) = (stack.last_mut(), visit.entry) {
                    parent.low_link = parent.low_link.min(visit.low_link);
                    let is_bridge = visit.low_link == numbers[visit.cell];
                    if is_bridge {
                        network.arms[entry.index()].force_no(wave, visit.cell);
                    }
                }
                continue;
            };
            top.sides_tried += 1;

            let arm = &network.arms[side.index()];
            if visit.entry == Some(side) || arm.at(visit.cell) == Answer::No {
                continue;
            }
            match network.across(visit.cell, side) {
                None if self.is_exit(visit.cell, side) => {}
                None => arm.force_no(wave, visit.cell),
                Some(neighbour) if numbers[neighbour] == OUTSIDE => {
                    reached += 1;
                    numbers[neighbour] = reached;
                    stack.push(self.visit(neighbour, Some(side.opposite()), reached));
                }
                Some(neighbour) => top.low_link = visit.low_link.min(numbers[neighbour]),
            }
        }
        wave.work += u64::from(reached) * VISIT_COST;
    }
}

impl Constraint for Cycles {
    fn update(&mut self, wave: &Wave, nodes: &[u32]) {
        let cells = Arc::clone(&self.network.members.cells);
        self.network.update(wave, nodes, |cell| {
            self.is_stale = true;
            if let Some(faces) = &mut self.faces {
                faces.note_change(cell);
                self.are_ends_stale |= cells
                    .sides
                    .iter()
                    .any(|&side| cells.beside(cell, side).is_none());
            }
        });
        if let Some(stubs) = &mut self.stubs {
            stubs.update_and_report(wave, nodes, |_| self.is_stale = true);
        }
    }

    fn update_cost(&self) -> u64 {
        self.network.update_cost()
    }

    fn enforce(&mut self, context: &mut Context<'_>) -> Result<(), Objection> {
        if !self.is_stale {
            return Ok(());
        }
        if self.faces.is_some() {
            return self.enforce_by_faces(context);
        }
        context.wave.work += self.network.cells().count() as u64;
        let checkpoint = context.wave.checkpoint();
        let ends = self.ends();
        self.limit_ends(&ends, context)?;

        // Start the searches from the path's possible ends. The outside of the map then acts as the
        // parent of each search's first cell, which matches its visit number of 0.
        let roots = ends.iter().map(|end| end.cell);
        let mut numbers = vec![OUTSIDE; self.network.cells().count()];
        for root in roots.chain(self.possible_members()) {
            if numbers[root] == OUTSIDE {
                self.rule_out_bridges(root, &mut numbers, context.wave);
            }
        }
        self.is_stale = context.wave.checkpoint() > checkpoint;
        Ok(())
    }
}
