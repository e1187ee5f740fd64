//! Grows a sample into a map of another size, as a fallback for `--frame`.
//!
//! A frame can leave so few solutions that no search finds one. But the sample itself is a solution
//! at its own size. So the sample is cut across and pulled apart, and the gap is solved together
//! with a margin on each side. If that fails, it is cut elsewhere. Once it has the map's size, it
//! is solved anew block by block, so that the map keeps as little of the sample's layout as
//! possible.

use std::mem;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::patch::Patch;
use crate::grid::{Grid, Raster, Region, Size};
use crate::model::Model;
use crate::solve::Random;
use crate::timer::Timer;

/// One cut makes the solution at most this many nodes longer or shorter.
const MAX_GAP: usize = 16;
/// The most nodes on each side of a cut through the sample that are solved again together with the
/// gap.
const MAX_MARGIN: usize = 12;
/// The side of the blocks that are solved anew once the solution has its full size. They overlap by
/// half.
const BLOCK_SIDE: usize = 40;

#[derive(Clone, Debug)]
pub struct Growth {
    model: Arc<Model>,
    /// The node grid of the map that the sample must grow into.
    goal: Grid,
    /// The pattern of each node of the solution so far. It starts at the sample's size, and is
    /// resized cut by cut.
    solution: Raster<u32>,
    blocks: Vec<Region>,
    random: Random,
    work_left: u64,
}

pub enum Stage {
    Growing,
    /// The solution has the size of the map, and this holds the pattern of each node.
    Grown(Arc<[u32]>),
    Stuck,
}

impl Growth {
    /// Returns `None` unless `model` has a framed sample to grow.
    pub fn new(model: &Arc<Model>, goal: Grid, seed: u64) -> Option<Self> {
        if !model.is_framed() || goal.wrap.contains(&true) {
            return None;
        }
        let mut random = Random::new(seed);
        let samples = &model.samples()?.grids;
        let mut order = random.tour(samples.len());
        Some(Self {
            solution: order.find_map(|index| patterns_of(model, &samples[index].value))?,
            model: Arc::clone(model),
            goal,
            blocks: blocks(goal.size),
            random,
            work_left: model.rules.budget(goal.size.count()),
        })
    }

    /// Takes one step of growing the sample. It tries to resize the solution at one cut or, at full
    /// size, to solve one block anew.
    pub fn advance(&mut self, timer: Timer) -> Stage {
        let is_grown = self.solution.size == self.goal.size;
        if !is_grown && self.work_left == 0 {
            return Stage::Stuck;
        }
        if !is_grown {
            self.cut(timer);
        } else if let Some(block) = self.blocks.pop().filter(|_| self.work_left > 0) {
            self.redo(block, timer);
        } else {
            return Stage::Grown(self.solution.values.as_slice().into());
        }
        Stage::Growing
    }

    fn cut(&mut self, timer: Timer) {
        let lengths = self.solution.size.axes();
        let goals = self.goal.size.axes();
        let axes: Vec<usize> = (0..3)
            .filter(|&axis| lengths[axis] != goals[axis])
            .collect();
        let axis = axes[self.random.below(axes.len())];

        let gap = (1 + self.random.below(MAX_GAP)).min(lengths[axis].abs_diff(goals[axis]));
        let is_longer = lengths[axis] < goals[axis];
        let new_length = if is_longer {
            lengths[axis] + gap
        } else {
            lengths[axis] - gap
        };
        let position = self.random.below(lengths[axis].min(new_length) + 1);
        let resized = pulled(&self.solution, axis, position, new_length);

        let mut strip = Region::whole(resized.size);
        let margin = 1 + self.random.below(MAX_MARGIN);
        let gap_end = if is_longer { position + gap } else { position };
        strip.start[axis] = position.saturating_sub(margin);
        strip.end[axis] = (gap_end + margin).min(new_length);
        let before = mem::replace(&mut self.solution, resized);
        let is_solved = self.redo(strip, timer);
        if !is_solved {
            self.solution = before;
        }
    }

    /// Solves `region` anew as a patch, and tells whether that worked.
    fn redo(&mut self, region: Region, timer: Timer) -> bool {
        let patch = Patch {
            model: &self.model,
            around: &self.solution,
            region,
        };
        let result = patch.solve(self.random.next_u64(), timer);
        self.work_left = self.work_left.saturating_sub(result.work);
        if let Some(patterns) = &result.patterns {
            self.solution.paste(region.start, patterns);
        }
        result.patterns.is_some()
    }
}

/// Returns the pattern of each window of `sample`, or `None` if the sample is smaller than a window
/// or has a window that is no pattern.
fn patterns_of(model: &Model, sample: &Raster<u16>) -> Option<Raster<u32>> {
    let patterns = 0..model.rules.pattern_count();
    let numbers: FxHashMap<&[u16], u32> =
        patterns.map(|it| (model.pattern(it), it as u32)).collect();
    let window = model.pattern_size.axes();
    let size = Size::from_fn(|axis| (sample.size.axes()[axis] + 1).saturating_sub(window[axis]));

    let mut values = Vec::new();
    for start in size.points() {
        let end = std::array::from_fn(|axis| start[axis] + window[axis]);
        values.push(*numbers.get(&sample.crop(Region { start, end }).values[..])?);
    }
    (size.count() > 0).then_some(Raster { size, values })
}

/// Returns `solution` cut at `position` and pulled apart or pushed together, so that it has
/// `new_length` along `axis`. The nodes in a gap that opens hold arbitrary patterns.
fn pulled(solution: &Raster<u32>, axis: usize, position: usize, new_length: usize) -> Raster<u32> {
    let lengths = solution.size.axes();
    let size = Size::from_fn(|other| {
        if other == axis {
            new_length
        } else {
            lengths[other]
        }
    });
    Raster::from_fn(size, |mut point| {
        if point[axis] >= position {
            point[axis] = lengths[axis].saturating_sub(new_length - point[axis]);
        }
        solution[point]
    })
}

fn blocks(size: Size) -> Vec<Region> {
    const STEP: usize = BLOCK_SIDE / 2;
    let lengths = size.axes();
    let counts = Size::from_fn(|axis| lengths[axis].saturating_sub(STEP).div_ceil(STEP).max(1));
    let block = |start: [usize; 3]| Region {
        start,
        end: std::array::from_fn(|axis| (start[axis] + BLOCK_SIDE).min(lengths[axis])),
    };
    counts
        .points()
        .map(|point| block(point.map(|it| it * STEP)))
        .collect()
}
