//! Solves one part of the plane anew, so that it still fits the rim of pinned nodes around it.
//!
//! If the search fails, the part keeps its old contents, and each of its two halves is tried
//! instead, and so on recursively. That way little of the repeating base remains, even where the
//! whole part is too hard to solve.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::lattice::{Area, Part, Pass};
use super::prepared::Plane;
use crate::grid::{Raster, Region};
use crate::run::process::Process;
use crate::run::search::Search;
use crate::solve::{Origin, Random, Rounds, Site, bits};
use crate::timer::Timer;

/// The work that the search of a part may waste on choices that fail, measured in domain revisions
/// per node to be decided.
const REVISIONS_PER_NODE: u64 = 50;

/// A region whose search failed is not split in half if both its width and its height are less than
/// this many nodes.
const MIN_HALVED_SIDE: usize = 16;

/// When a region is split in half, each half extends past the middle by the region's length divided
/// by this, so that the halves overlap.
const OVERLAP_DIVISOR: usize = 10;

#[derive(Clone)]
pub struct PartSearch {
    plane: Arc<Plane>,
    pass: Pass,
    world_seed: u64,
    /// The nodes of the part, and of the pinned rim round it.
    pub area: Area,
    /// The pattern of each node of `area`. Together they are always a valid solution.
    pub patterns: Raster<u16>,
    /// The search that is under way, or `None` once the part is done.
    pub current: Option<Search>,
    /// The regions of `patterns` that are still to be solved. The current search is of the last
    /// one.
    regions: Vec<Region>,
    is_halved: bool,
    random: Random,
    /// The steps that the finished searches of this part have taken together.
    pub steps: u64,
    pub contradictions: u64,
}

impl PartSearch {
    /// Begins to solve `part` anew. `patterns` holds what earlier passes have left in the part and
    /// its rim.
    pub fn new(plane: &Arc<Plane>, part: Part, world_seed: u64, patterns: Raster<u16>) -> Self {
        let area = plane.lattice.area_with_rim(part);
        let mut search = Self {
            plane: Arc::clone(plane),
            pass: part.pass,
            world_seed,
            area,
            regions: vec![area.region_of(plane.lattice.area(part), patterns.size.depth)],
            patterns,
            current: None,
            is_halved: false,
            random: Random::new(part.seed(world_seed)),
            steps: 0,
            contradictions: 0,
        };
        search.begin_next();
        search
    }

    pub fn finish(&mut self) {
        while let Some(search) = &mut self.current {
            search.proceed(&|_| true);
            self.move_on();
        }
    }

    /// Stores the result of the current search if it succeeded, and begins the search of the next
    /// region of the part.
    pub fn move_on(&mut self) {
        let (Some(search), Some(region)) = (self.current.take(), self.regions.pop()) else {
            return;
        };
        self.steps += search.steps();
        self.contradictions += search.contradictions();
        match solution(&search) {
            Some(patterns) => self.patterns = patterns,
            None => {
                self.is_halved = true;
                self.regions.extend(halves(region));
            }
        }
        self.begin_next();
    }

    fn begin_next(&mut self) {
        let Some(&region) = self.regions.last() else {
            return;
        };
        let instance = self.plane.part_instance(self.pass);
        let mut problem = instance.problem();
        problem.site = Some(Site {
            seed: self.world_seed,
            origin: self.area.start,
        });
        let words = problem.rules.words;
        let mut singletons: FxHashMap<u16, Arc<[u64]>> = FxHashMap::default();
        for (node, point) in self.patterns.size.points().enumerate() {
            if !region.contains(point) {
                let pattern = self.patterns.values[node];
                let set = singletons
                    .entry(pattern)
                    .or_insert_with(|| bits::collect(words, [pattern.into()]).into());
                problem.restrictions.restrict(node, set, Origin::Pin);
            }
        }
        let revisions = REVISIONS_PER_NODE * region.size().count() as u64;
        problem.budget = problem.rules.work_of_revisions(revisions);
        if self.is_halved {
            // A half gets no rounds of improvement. They are spread over the whole part, and would
            // mostly land on pinned nodes.
            problem.rounds = Rounds::NONE;
        } else if self.pass == Pass::Blocks {
            problem.rounds = problem.rounds.with_large_at_most(1);
        } else {
            // The blocks on both sides of a narrow part have already settled its proportions.
            problem.rounds = problem.rounds.with_large_at_most(0);
        }
        let seed = self.random.next_u64();
        // The search has no timeout, since the result must be the same on every machine.
        self.current = Some(Search::new(instance, seed, Timer::default(), || problem));
    }
}

/// Returns the pattern of each node, if `search` has found them.
pub fn solution(search: &Search) -> Option<Raster<u16>> {
    if !search.is_solved() {
        return None;
    }
    let wave = search.solver.wave();
    let pattern = |node: usize| wave.pattern(node).expect("it is solved") as u16;
    Some(Raster {
        size: wave.grid.size,
        values: (0..wave.node_count()).map(pattern).collect(),
    })
}

/// Splits `region` into two overlapping halves, with the right or bottom half first. Returns an
/// empty list if the region is too small to split.
fn halves(region: Region) -> Vec<Region> {
    let size = region.size();
    let axis = usize::from(size.height > size.width);
    let length = size.axes()[axis];
    if length < MIN_HALVED_SIDE {
        return Vec::new();
    }
    let half = length / 2 + length / OVERLAP_DIVISOR;
    let mut near = region;
    near.end[axis] = region.start[axis] + half;
    let mut far = region;
    far.start[axis] = region.end[axis] - half;
    vec![far, near]
}
