//! A constraint that makes all the cells of a network form one connected region.

use std::collections::VecDeque;

use super::faces::Faces;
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

    /// Returns the cells from which to start flood fills. Every connected component of the network
    /// contains at least one of these cells.
    fn origins(&self, changed: &[usize]) -> Vec<usize> {
        let cells = self.network.cells();
        let mut origins = Vec::new();
        for &cell in changed {
            let sides = cells.sides.iter();
            origins.extend(sides.filter_map(|&side| cells.beside(cell, side)));
        }
        origins.extend(changed);

        // If no unchanged member is next to a changed cell, the previously connected region may not
        // touch any of the changes. Start a flood fill inside that region too.
        let is_unchanged_member =
            |cell: &usize| self.network.may_hold(*cell) && changed.binary_search(cell).is_err();
        if !origins.iter().any(is_unchanged_member) {
            origins.push(self.witness);
        }
        origins
    }

    /// Runs breadth-first flood fills from all the starting cells at once, until at most one
    /// connected component is left unfinished. Returns the number of cells reached.
    fn search(&mut self, component_count: Option<usize>) -> usize {
        self.fills.clear();
        let Some(changed) = &self.changed else {
            return self.search_whole_map();
        };
        let mut queue = Vec::new();
        for origin in self.origins(changed) {
            if self.network.may_hold(origin) && self.fills.fill_of(origin).is_none() {
                let fill = self.fills.begin(origin);
                self.fills.claim(fill, origin, &self.network);
                queue.push(origin);
            }
        }

        let mut growing = queue.len();
        let mut head = 0;
        let mut unfinished_components = component_count.unwrap_or(usize::MAX);
        while growing > 1 && unfinished_components > 1 {
            let cell = queue[head];
            head += 1;
            let fill = self.fills.fill_of(cell).expect("queued cells are claimed");
            for &side in self.network.cells().sides {
                let Some(neighbour) = self.network.across(cell, side) else {
                    continue;
                };
                match self.fills.fill_of(neighbour) {
                    None => {
                        self.fills.claim(fill, neighbour, &self.network);
                        queue.push(neighbour);
                    }
                    Some(other) if other != fill => {
                        self.fills.merge(other, fill);
                        growing -= 1;
                    }
                    Some(_) => {}
                }
            }
            self.fills.list[fill].frontier -= 1;
            if self.fills.list[fill].frontier == 0 {
                growing -= 1;
                unfinished_components -= 1;
            }
        }
        self.fills.merge_growing();
        queue.len()
    }

    /// Floods each connected component in turn, and returns the number of cells reached.
    fn search_whole_map(&mut self) -> usize {
        let network = &self.network;
        let mut reached_count = 0;
        let mut queue = VecDeque::new();
        for origin in 0..network.cells().count() {
            if !network.may_hold(origin) || self.fills.fill_of(origin).is_some() {
                continue;
            }
            let fill = self.fills.begin(origin);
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

/// One flood fill through the network, with counts of the cells that it has reached.
#[derive(Clone, Copy, Debug)]
struct Fill {
    /// The index of the flood fill into which this fill has merged. A fill that has not merged
    /// holds its own index.
    parent: usize,
    /// The cell at which this flood fill started.
    origin: usize,
    size: usize,
    /// The number of cells in this flood fill that are certain to be in the network.
    sure: usize,
    /// The number of cells in this flood fill whose neighbours have not been explored yet. The fill
    /// is finished when this reaches 0.
    frontier: usize,
}

/// All the flood fills of one search, stored as a union-find structure so that fills can merge when
/// they meet.
#[derive(Clone, Debug)]
struct Fills {
    list: Vec<Fill>,
    /// The label of each cell, which is `first_label` plus the index of the flood fill that claimed
    /// the cell. A smaller label is left over from an earlier search and means "unclaimed", so
    /// starting a new search needs no pass over the map.
    labels: Vec<usize>,
    first_label: usize,
}

impl Fills {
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

    /// Adds a flood fill that starts at `origin` and has no cells yet, and returns its index.
    fn begin(&mut self, origin: usize) -> usize {
        let index = self.list.len();
        self.list.push(Fill {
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
        let fill = &mut self.list[index];
        fill.size += 1;
        fill.frontier += 1;
        if network.members.at(cell) == Answer::Yes {
            fill.sure += 1;
        }
    }

    fn merge(&mut self, from: usize, into: usize) {
        let merged = self.list[from];
        self.list[from].parent = into;
        let fill = &mut self.list[into];
        fill.size += merged.size;
        fill.sure += merged.sure;
        fill.frontier += merged.frontier;
    }

    /// Merges all the flood fills that are still growing into a single fill.
    fn merge_growing(&mut self) {
        let mut first = None;
        for index in 0..self.list.len() {
            let Fill {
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

    /// Returns the index of the flood fill that now owns `cell`, following merges, or `None` if no
    /// fill has reached the cell. This is union-find's "find" with path halving.
    fn fill_of(&mut self, cell: usize) -> Option<usize> {
        let mut index = self.labels[cell].checked_sub(self.first_label)?;
        while self.list[index].parent != index {
            let grandparent = self.list[self.list[index].parent].parent;
            self.list[index].parent = grandparent;
            index = grandparent;
        }
        Some(index)
    }

    fn roots(&self) -> Vec<Fill> {
        let indices = 0..self.list.len();
        let roots = indices.filter(|&index| self.list[index].parent == index);
        roots.map(|index| self.list[index]).collect()
    }
}
