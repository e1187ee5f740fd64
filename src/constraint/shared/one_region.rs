//! A constraint that makes all the cells of a network form one connected region.

use std::collections::VecDeque;

use super::faces::Faces;
use super::fills::{Fill, Fills};
use super::network::{Network, VISIT_COST};
use super::tracker::Answer;
use crate::solve::{Constraint, Context, Objection, Wave};

/// After more changes than `MIN_CHANGES` plus one for every `CELLS_PER_CHANGE` cells, it is quicker to
/// search the whole map than to start a flood fill at each change, and it takes less memory.
const MIN_CHANGES: usize = 32;
const CELLS_PER_CHANGE: usize = 16;

/// Keeps all the cells that may belong to a network (its possible *members*) in one connected
/// component, as soon as any cell is certain to be a member.
///
/// A change can only split off or add a component right next to itself. So flood fills start around
/// each changed cell, and merge when they meet, until at most one is still growing. That last fill
/// must be the rest of the network, so it is never run to the end.
///
/// Changes that lie apart, such as those in the two halves of a mirrored map, form separate
/// *groups* of fills. If each group has only one fill left, the network still hangs together round
/// each of them, so the fills of different groups need not meet.
#[derive(Clone, Debug)]
pub struct OneRegion {
    network: Network,
    /// The cells that have changed since the network was last known to be connected, or `None` if
    /// the whole map must be searched.
    changed: Option<Vec<usize>>,
    /// One cell that was in the network when the network was last known to be connected. A search
    /// can start here to find the old component.
    witness: usize,
    fills: Fills,
    /// The network's faces as a planar graph, if they are tracked. They give the number of
    /// connected components, so the flood fills can stop without having to meet.
    faces: Option<Faces>,
}

impl OneRegion {
    pub fn new(network: Network) -> Self {
        Self {
            fills: Fills::new(network.cells().count()),
            network,
            changed: None,
            witness: 0,
            faces: None,
        }
    }

    /// Creates the constraint for a network of thin lines without cycles. Flood fills in such a
    /// network would meet only at the far end of a long line, so this also tracks `Faces`, which
    /// lets them stop early.
    pub fn of_lines(network: Network) -> Self {
        Self {
            faces: Faces::of(&network, false),
            ..Self::new(network)
        }
    }

    /// Starts flood fills at and next to the `changed` cells, which must be sorted, and returns the
    /// cells that they start from. Every connected component contains at least one of those cells.
    fn begin_fills(&mut self, changed: &[usize]) -> Vec<usize> {
        let cells = self.network.cells();
        let mut origins = Vec::new();
        let mut begin = |fills: &mut Fills, group: usize, origin: usize| {
            if let Some(fill) = fills.fill_of(origin) {
                fills.groups.join(group, fills.list[fill].group);
            } else if self.network.may_hold(origin) {
                let fill = fills.begin(origin, group);
                fills.claim(fill, origin, &self.network);
                origins.push(origin);
            }
        };

        // At first each changed cell has a group of its own, with the same index.
        self.fills.groups.reset(changed.len());
        let mut anchored = Vec::new();
        for (group, &cell) in changed.iter().enumerate() {
            begin(&mut self.fills, group, cell);
            for other in cells.sides.iter().filter_map(|&it| cells.beside(cell, it)) {
                if let Ok(other_group) = changed.binary_search(&other) {
                    self.fills.groups.join(group, other_group);
                } else if self.network.may_hold(other) {
                    begin(&mut self.fills, group, other);
                    anchored.push(group);
                }
            }
        }

        // A group that touches no unchanged member may be a new component, which only a meeting
        // with the others can rule out.
        if !self.fills.groups.are_all_among(&anchored) {
            for group in 1..changed.len() {
                self.fills.groups.join(0, group);
            }
        }
        if anchored.is_empty() {
            begin(&mut self.fills, 0, self.witness);
        }
        origins
    }

    /// Runs breadth-first flood fills from all the starting cells at once, until at most one
    /// connected component is left unfinished. Returns the number of cells reached.
    fn search(&mut self, component_count: Option<usize>) -> usize {
        self.fills.clear();
        let Some(changed) = self.changed.take() else {
            return self.search_whole_map();
        };
        let mut queue = VecDeque::from(self.begin_fills(&changed));
        self.changed = Some(changed);

        let mut reached_count = queue.len();
        let mut resting = Vec::new();
        let mut unfinished_components = component_count.unwrap_or(usize::MAX);
        while self.fills.groups.has_rivals()
            && unfinished_components > 1
            && let Some(cell) = queue.pop_front()
        {
            let fill = self.fills.fill_of(cell).expect("queued cells are claimed");
            let group = self.fills.list[fill].group;
            if self.fills.groups.growing_count(group) == 1 {
                resting.push(cell);
                continue;
            }
            for &side in self.network.cells().sides {
                let Some(neighbour) = self.network.across(cell, side) else {
                    continue;
                };
                match self.fills.fill_of(neighbour) {
                    None => {
                        self.fills.claim(fill, neighbour, &self.network);
                        queue.push_back(neighbour);
                        reached_count += 1;
                    }
                    Some(other) if other != fill => {
                        if self.fills.groups.join(group, self.fills.list[other].group) {
                            queue.extend(resting.drain(..));
                        }
                        self.fills.merge(other, fill);
                        self.fills.groups.stop_one(group);
                    }
                    Some(_) => {}
                }
            }
            self.fills.list[fill].frontier -= 1;
            if self.fills.list[fill].frontier == 0 {
                self.fills.groups.stop_one(group);
                unfinished_components -= 1;
            }
        }
        self.fills.merge_growing();
        reached_count
    }

    /// Floods each connected component in turn, and returns the number of cells reached.
    fn search_whole_map(&mut self) -> usize {
        let network = &self.network;
        self.fills.groups.reset(1);
        let mut reached_count = 0;
        let mut queue = VecDeque::new();
        for origin in 0..network.cells().count() {
            if !network.may_hold(origin) || self.fills.fill_of(origin).is_some() {
                continue;
            }
            let fill = self.fills.begin(origin, 0);
            self.fills.claim(fill, origin, network);
            queue.push_back(origin);
            while let Some(cell) = queue.pop_front() {
                reached_count += 1;
                for &side in network.cells().sides {
                    if let Some(neighbour) = network.across(cell, side)
                        && self.fills.fill_of(neighbour).is_none()
                    {
                        self.fills.claim(fill, neighbour, network);
                        queue.push_back(neighbour);
                    }
                }
            }
            self.fills.list[fill].frontier = 0;
        }
        reached_count
    }

    /// Returns the connected components that `search` found. The flood fill that was still growing
    /// when the search stopped is counted as holding every member that was not reached.
    fn components(&self) -> Vec<Fill> {
        let mut components = self.fills.roots();
        let reached: usize = components.iter().map(|component| component.size).sum();
        let sure_reached: usize = components.iter().map(|component| component.sure).sum();
        let sure = self.network.members.count(Answer::Yes);
        let possible = sure + self.network.members.count(Answer::Maybe);
        if let Some(rest) = components
            .iter_mut()
            .find(|component| component.frontier > 0)
        {
            rest.size += possible - reached;
            rest.sure += sure - sure_reached;
        }
        components
    }
}

impl Constraint for OneRegion {
    fn update(&mut self, wave: &Wave, nodes: &[u32]) {
        let max_changes = self.network.cells().count() / CELLS_PER_CHANGE + MIN_CHANGES;
        self.network.update(wave, nodes, |cell| {
            self.changed.take_if(|changed| changed.len() == max_changes);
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

        let component_count = self.faces.as_mut().map(|faces| {
            context.wave.work += faces.refresh(&self.network);
            faces.component_count(&self.network)
        });
        context.wave.work += self.search(component_count) as u64 * VISIT_COST;
        let components = self.components();
        let needed: Vec<&Fill> = components
            .iter()
            .filter(|component| component.sure > 0)
            .collect();
        // If several components contain certain members, the constraint is broken. Blame the
        // smallest of them, because it is the easiest to undo.
        let Some(kept) = needed.iter().min_by_key(|component| component.size) else {
            return Ok(());
        };
        let node = self.network.cells().locate(kept.origin).node;
        if needed.len() > 1 {
            return Err(Objection::Broken(node));
        }
        if components.len() == 1 {
            self.changed = Some(Vec::new());
            self.witness = kept.origin;
            return Ok(());
        }
        // Object if the component that must be kept is not the largest. Sealing off one small room
        // and filling the rest of the map with walls would be legal, but would give a dull map.
        if context.rejects_poor
            && components
                .iter()
                .any(|component| component.size > kept.size)
        {
            return Err(Objection::Poor(node));
        }
        for component in components
            .iter()
            .filter(|component| component.origin != kept.origin)
        {
            self.network.rule_out(component.origin, context.wave);
        }
        Ok(())
    }
}
