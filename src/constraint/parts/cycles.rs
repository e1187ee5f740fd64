//! Networks that cannot branch. With one region, they are a single loop or a single path.

use std::sync::Arc;

use super::faces::{Arm, Faces};
use super::network::{Network, VISIT_COST};
use super::tracker::{Answer, Tracker};
use crate::grid::Side;
use crate::solve::{Constraint, Context, Objection, Wave};

/// The number that the search gives the outside of the map, and cells that it has not reached.
const OUTSIDE: u32 = 0;

/// Rules out arms that lead nowhere, and *bridges*: links that a line could cross but never come
/// back from.
///
/// A path counts as a loop whose two ends are joined through the outside. Connectivity alone would
/// notice a third end, or a line in a blind alley, only when the map was all but finished.
#[derive(Clone, Debug)]
pub struct Cycles {
    network: Network,
    /// For a path, the members that have a single arm. It ends at one, or by leaving the map.
    stubs: Option<Tracker>,
    /// They find the bridges near each change. Without them it takes a search of the whole map.
    faces: Option<Faces>,
    /// Whether an end may have changed since the last look.
    are_ends_stale: bool,
    /// Whether anything has changed since the last search.
    is_stale: bool,
}

/// One way in which a path could end.
struct End<'a> {
    cell: usize,
    /// The question whether it does.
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
    /// The side by which the search came in.
    entry: Option<Side>,
    sides_tried: usize,
    /// The lowest number that it or its descendants link to.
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
        // A line that can end inside the map is not closed by the outside within the plane.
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

    /// Whether the line may leave the map, over its edge or into a hole, by `side` of `cell`.
    fn is_exit(&self, cell: usize, side: Side) -> bool {
        let cells = self.network.cells();
        let is_off_map = |neighbour: Option<usize>| neighbour.is_none_or(|it| cells.is_hole(it));
        self.stubs.is_some() && is_off_map(cells.beside(cell, side))
    }

    /// Each way in which the line could still end at `cell`. A loop has none.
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

    /// The ends across the map's edges.
    fn exits(&self) -> Vec<End<'_>> {
        let cells = self.network.cells();
        let mut exits = Vec::new();
        for side in cells.sides {
            let question = &self.network.arms[side.index()];
            let size = cells.layout.cells.size;
            let along_edge = side.face(size).points().map(|point| size.index(point));
            exits.extend(along_edge.map(|cell| End { cell, question }));
        }
        exits
    }

    /// A path has two ends at most.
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

    /// Tarjan's bridge search over the piece around `root`. `numbers` gets the order, from 1, in
    /// which each cell is reached.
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

        // Searching from an end puts the outside before everything else, where its number says
        // that it is.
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
