//! A *patch*: a box of a finished solution that is solved anew, so that it still fits the rest.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::grid::{Grid, Raster, Region, reversed};
use crate::model::Model;
use crate::solve::{Origin, Outcome, Problem, Restrictions, Solver, bits};
use crate::timer::Timer;

/// A patch that meets more contradictions than this is abandoned, since another patch is likely to
/// be easier.
const MAX_CONTRADICTIONS: u64 = 120;

pub struct Patch<'a> {
    pub model: &'a Model,
    /// The pattern of each node of the surrounding map, which does not wrap. The patterns inside
    /// `region` are ignored.
    pub around: &'a Raster<u32>,
    pub region: Region,
}

pub struct Patched {
    /// The new pattern of each node of the region, or `None` if the search failed.
    pub patterns: Option<Raster<u32>>,
    pub work: u64,
}

impl Patch<'_> {
    pub fn solve(&self, seed: u64, timer: Timer) -> Patched {
        let grid = Grid {
            size: self.region.size(),
            wrap: [false; 3],
            topology: self.model.topology,
        };
        let mut problem = Problem::new(Arc::clone(&self.model.rules), grid);
        problem.timer = timer;
        self.restrict_boundaries(grid, &mut problem.restrictions);
        self.restrict_rim(grid, &mut problem.restrictions);

        let mut solver = Solver::new(problem, seed);
        while solver.outcome().is_none()
            && solver.contradictions() <= MAX_CONTRADICTIONS
            && !timer.is_up()
        {
            solver.advance();
        }
        let wave = solver.wave();
        let pattern = |node: usize| wave.pattern(node).expect("it is solved") as u32;
        let patterns = (solver.outcome() == Some(Outcome::Solved)).then(|| Raster {
            size: grid.size,
            values: (0..wave.node_count()).map(pattern).collect(),
        });
        Patched {
            patterns,
            work: wave.work,
        }
    }

    /// Applies the model's boundaries, such as a frame, where the region touches the edge of the
    /// map.
    fn restrict_boundaries(&self, grid: Grid, restrictions: &mut Restrictions) {
        for (index, boundary) in (0..).zip(&self.model.boundaries) {
            let is_at_edge = boundary.sides.iter().all(|side| {
                let face = side.face(self.around.size);
                let axis = side.axis();
                self.region.start[axis] <= face.start[axis]
                    && face.end[axis] <= self.region.end[axis]
            });
            if is_at_edge {
                for node in grid.common_boundary(&boundary.sides) {
                    restrictions.restrict(node, &boundary.patterns, Origin::Boundary(index));
                }
            }
        }
    }

    /// Restricts each node to the patterns that suit its neighbours outside the region.
    fn restrict_rim(&self, grid: Grid, restrictions: &mut Restrictions) {
        let rules = &self.model.rules;
        let whole = Grid {
            size: self.around.size,
            ..grid
        };
        let mut sets = FxHashMap::default();
        for (direction, &offset) in rules.offsets.iter().enumerate() {
            for (node, point) in self.region.points().enumerate() {
                let from = whole.shift(point, reversed(offset));
                if let Some(from) = from.filter(|&from| !self.region.contains(from)) {
                    let pattern = self.around[from] as usize;
                    let allowed = rules.relations[direction].allowed(pattern).members();
                    let entry = sets.entry((direction, pattern));
                    let set = entry.or_insert_with(|| bits::collect(rules.words, allowed).into());
                    restrictions.restrict(node, set, Origin::Pin);
                }
            }
        }
    }
}
