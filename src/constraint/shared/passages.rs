//! Lays winding passages over open ground, such as land through a sea, before the rest is decided.
//!
//! Left alone, a rule about walking acts only at the last moment, when one straight line of cells is
//! all that remains. A passage follows the ground that the drifts (`--biomes` and `--weight-map`) favour
//! anyway, and crosses the rest where that is narrowest.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::joins::Joins;
use super::network::VISIT_COST;
use super::stretch::stretched;
use super::tracker::{Answer, Tracker};
use crate::grid::{Location, Raster, Size};
use crate::model::Model;
use crate::solve::{Choice, Context, Drifts, Random};

/// Ground is *open* if, by weight, more than this share of the patterns that hold it hold nothing else.
/// The corridors of a dungeon are not open, and find their own way.
const MIN_OPEN_SHARE: f64 = 0.4;
/// A cell is *likely* to be walkable if the drifts give it at least this chance.
const LIKELY: f32 = 0.5;
/// A step onto a cell that is sure not to be walkable costs this much more than one onto a likely cell.
const UNLIKELY_COST: f32 = 12.0;
/// Noise multiplies the cost of a step by up to two to this power, which makes a passage wind.
const WINDING: f32 = 7.0;
/// The distance between the features of the noise, in cells.
const NOISE_SPACING: usize = 3;
/// Where a passage crosses unlikely ground, its half-width varies between these.
const HALF_WIDTHS: [f32; 2] = [0.8, 3.2];
/// A likely area of fewer cells than this is not worth a passage.
const MIN_AREA: usize = 16;

const NOWHERE: u32 = u32::MAX;

#[derive(Clone, Default)]
pub struct Passages {
    /// The chance of each cell being walkable, or nothing if there are no drifts.
    chances: Vec<f32>,
    /// The cells that are still to be made walkable, with the next one last.
    queue: Vec<usize>,
}

impl Passages {
    /// Returns `None` unless the members of `joins` are open ground.
    pub fn over(joins: &Joins, model: &Model) -> Option<Self> {
        let is_member = |&symbol: &u16| joins.members()[usize::from(symbol)];
        let [mut any_weight, mut whole_weight] = [0.0; 2];
        for (pattern, weight) in model.rules.weights.iter().enumerate() {
            let symbols = model.pattern(pattern);
            if is_member(&symbols[symbols.len() / 2]) {
                any_weight += weight;
            }
            if symbols.iter().all(is_member) {
                whole_weight += weight;
            }
        }
        let is_open = !joins.has_arms() && whole_weight > MIN_OPEN_SHARE * any_weight;
        is_open.then(Self::default)
    }

    /// Works out how likely each cell is to be walkable under `drifts`.
    pub fn survey(&mut self, members: &Tracker, drifts: &Drifts<'_>) {
        if drifts.is_empty() {
            return;
        }
        let chance = |cell: usize| {
            let Location { node, slot } = members.cells.locate(cell);
            drifts.chance(node, members.property.patterns(slot)) as f32
        };
        self.chances = (0..members.cells.count()).map(chance).collect();
    }

    /// Returns whether the drifts speak against `cell` being walkable.
    pub fn is_unlikely(&self, cell: usize) -> bool {
        self.chances
            .get(cell)
            .is_some_and(|&chance| chance < LIKELY)
    }

    pub fn clear(&mut self) {
        self.queue.clear();
    }

    /// Plans one passage from any of `starts` to any cell that passes `is_goal`.
    pub fn plan_between(
        &mut self,
        members: &Tracker,
        starts: &[usize],
        is_goal: &dyn Fn(usize) -> bool,
        context: &mut Context<'_>,
    ) {
        let mut search = self.begin_search(members, context);
        for &start in starts {
            search.add_origin(start);
        }
        while let Some(cell) = search.next_cell() {
            if is_goal(cell) {
                self.lay(&search, cell);
                return;
            }
        }
    }

    /// Plans passages that join all the large areas which are likely to be walkable. Returns the cells
    /// of those areas, as a flag for each cell.
    pub fn plan_joining(&mut self, members: &Tracker, context: &mut Context<'_>) -> Vec<bool> {
        let cell_count = members.cells.count();
        let mut is_joined = vec![false; cell_count];
        let mut is_seen = vec![false; cell_count];
        let mut area_at = |cell: usize| self.likely_area(members, cell, &mut is_seen);
        let Some(first_area) = (0..cell_count)
            .map(&mut area_at)
            .find(|it| it.len() >= MIN_AREA)
        else {
            return is_joined;
        };

        let mut search = self.begin_search(members, context);
        self.queue.push(first_area[first_area.len() / 2]);
        let mut area = first_area;
        loop {
            for cell in area {
                is_joined[cell] = true;
                search.add_origin(cell);
            }
            area = loop {
                let Some(cell) = search.next_cell() else {
                    return is_joined;
                };
                let found = self.likely_area(members, cell, &mut is_seen);
                if found.len() >= MIN_AREA {
                    self.lay(&search, cell);
                    break found;
                }
            };
        }
    }

    /// Returns the connected likely cells round `origin` that have not been seen, and marks them seen.
    fn likely_area(&self, members: &Tracker, origin: usize, is_seen: &mut [bool]) -> Vec<usize> {
        let mut area = Vec::new();
        let mut stack = vec![origin];
        while let Some(cell) = stack.pop() {
            if is_seen[cell] || self.is_unlikely(cell) || members.at(cell) == Answer::No {
                continue;
            }
            is_seen[cell] = true;
            area.push(cell);
            stack.extend(members.cells.neighbours_of(cell));
        }
        area
    }

    fn begin_search<'a>(&self, members: &'a Tracker, context: &mut Context<'_>) -> Search<'a> {
        let size = members.cells.layout.cells.size;
        context.wave.work += 8 * VISIT_COST * size.count() as u64;
        let mut costs = noise(size, context.random).values;
        for (cell, cost) in costs.iter_mut().enumerate() {
            let chance = self.chances.get(cell).unwrap_or(&1.0);
            *cost = libm::exp2f(WINDING * *cost) * (1.0 + UNLIKELY_COST * (1.0 - chance));
        }
        Search {
            members,
            costs,
            widths: noise(size, context.random).values,
            distances: vec![u64::MAX; size.count()],
            parents: vec![NOWHERE; size.count()],
            queue: BinaryHeap::new(),
        }
    }

    /// Queues the cells of the way by which `search` has reached `end`, and widens it on unlikely ground.
    fn lay(&mut self, search: &Search<'_>, end: usize) {
        let grid = search.members.cells.layout.cells;
        let [narrowest, widest] = HALF_WIDTHS;
        let mut cell = end;
        loop {
            let half_width = narrowest + (widest - narrowest) * search.widths[cell];
            let middle = grid.size.point(cell);
            for other in grid.around(cell, half_width as usize) {
                let point = grid.size.point(other);
                let squares = (0..3).map(|axis| point[axis].abs_diff(middle[axis]).pow(2));
                let is_near = squares.sum::<usize>() as f32 <= half_width * half_width;
                if is_near && self.is_unlikely(other) {
                    self.queue.push(other);
                }
            }
            self.queue.push(cell);
            match search.parents[cell] {
                NOWHERE => return,
                parent => cell = parent as usize,
            }
        }
    }

    /// Chooses to make the next cell of the passages walkable. Each cell is tried only once.
    pub fn next_choice(&mut self, members: &Tracker, context: &mut Context<'_>) -> Option<Choice> {
        while let Some(cell) = self.queue.pop() {
            if members.at(cell) == Answer::Maybe {
                return Some(members.choose_yes(cell, context));
            }
        }
        None
    }
}

/// Returns smooth noise from 0 to 1.
fn noise(size: Size, random: &mut Random) -> Raster<f32> {
    let coarse_size = Size::from_fn(|axis| size.axes()[axis].div_ceil(NOISE_SPACING));
    stretched(
        &Raster::from_fn(coarse_size, |_| random.fraction() as f32),
        size,
    )
}

/// Dijkstra's search over the cells that may be walkable, to which origins can be added as it goes.
struct Search<'a> {
    members: &'a Tracker,
    /// The cost of stepping onto each cell.
    costs: Vec<f32>,
    /// How wide a passage would be at each cell, from 0 to 1.
    widths: Vec<f32>,
    distances: Vec<u64>,
    parents: Vec<u32>,
    queue: BinaryHeap<Reverse<(u64, usize)>>,
}

impl Search<'_> {
    fn add_origin(&mut self, cell: usize) {
        self.distances[cell] = 0;
        self.parents[cell] = NOWHERE;
        self.queue.push(Reverse((0, cell)));
    }

    /// Returns the nearest cell that has not been visited at its present distance.
    fn next_cell(&mut self) -> Option<usize> {
        loop {
            let Reverse((distance, cell)) = self.queue.pop()?;
            if distance > self.distances[cell] {
                continue;
            }
            for other in self.members.cells.neighbours_of(cell) {
                let further = distance + self.costs[other] as u64;
                if further < self.distances[other] && self.members.at(other) != Answer::No {
                    self.distances[other] = further;
                    self.parents[other] = cell as u32;
                    self.queue.push(Reverse((further, other)));
                }
            }
            return Some(cell);
        }
    }
}
