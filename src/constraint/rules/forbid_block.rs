//! The `--forbid-block` rule, which forbids any rectangle or box of a given size that is filled
//! entirely with one symbol.

use crate::constraint::shared::{Answer, Tracker};
use crate::constraint::{Kind, Planner, Rule, RuleDefinition};
use crate::error::{Error, Result};
use crate::grid::{Grid, Point, Size};
use crate::settings::{AskedSize, Declaration, Modes, Parsed, parse_size};
use crate::solve::{Constraint, Context, Objection, Wave};

/// The values of `--forbid-block`.
#[derive(Debug, Default)]
pub struct ForbidBlockRule {
    blocks: Vec<Block>,
}

impl Rule for ForbidBlockRule {
    fn define() -> RuleDefinition<Self> {
        let option = Declaration::new("forbid-block")
            .summary("Forbid solid blocks of a symbol: wall:4 for 4x4, wall:8x1 for runs of 8")
            .details(
                "No rectangle of that size is then filled with the symbol alone. Use it to break \
                 up empty areas and long straight walls.",
            )
            .example("terrain --forbid-block water:4")
            .takes_many("SYMBOL:K|WxH", Block::parse, |rule: &mut Self, block| {
                rule.blocks.push(block)
            });

        RuleDefinition {
            kind: Kind::Local,
            modes: Modes::FINITE
                .and_3d()
                .and_endless()
                .and_plane()
                .but_not_staggered(),
            options: vec![option],
        }
    }

    fn plan(&self, planner: &mut Planner<'_>) -> Result<()> {
        for block in &self.blocks {
            let topology = planner.model.topology;
            let size = if block.is_regular {
                topology.window(block.size.width)
            } else {
                block.size.or_depth(1)
            };
            if size.depth > 1 && !topology.is_3d() {
                return Err(Error::new(format!(
                    "{size} has a depth, but the input is flat"
                )));
            }
            check_size(size).map_err(Error::new)?;
            let constraint = ForbidBlock::new(planner.track_symbol(&block.symbol)?, size);
            planner.add(&format!("--forbid-block {}", block.text), constraint);
            planner.reach(size.width.max(size.height) - 1);
        }
        Ok(())
    }
}

const MAX_SIDE: usize = 256;
const MAX_CELLS: usize = 4096;

/// The value of one `--forbid-block`.
#[derive(Clone, Debug)]
struct Block {
    /// The value as the user wrote it, for messages.
    text: String,
    symbol: String,
    size: AskedSize,
    /// Whether the size was given as a single number, as in `wall:4`, which then applies to every
    /// side of the block.
    is_regular: bool,
}

impl Block {
    fn parse(text: &str) -> Parsed<Self> {
        const EXPECTED: &str = "expected SYMBOL:K or SYMBOL:WxH, such as space:3 or wall:8x1";
        let (symbol, lengths) = text.rsplit_once(':').ok_or(EXPECTED)?;
        if symbol.is_empty() {
            return Err(EXPECTED.into());
        }
        let block = Self {
            text: text.to_owned(),
            symbol: symbol.to_owned(),
            size: parse_size(lengths)?,
            is_regular: lengths.trim().parse::<usize>().is_ok(),
        };
        check_size(block.size.or_depth(1))?;
        Ok(block)
    }
}

fn check_size(size: Size) -> Parsed<()> {
    if size.count() > MAX_CELLS || size.axes().iter().any(|&side| side > MAX_SIDE) {
        return Err(format!(
            "a block of {size} is too large: the limits are {MAX_SIDE} a side and {MAX_CELLS} cells"
        ));
    }
    Ok(())
}

/// The constraint behind `--forbid-block`. For every position of the block, it counts the *gaps*:
/// the cells that are not certain to hold the symbol. A block is identified by its top left corner.
///
/// A cell lies in as many blocks as a block has cells, which is too many to visit at each change.
/// So gaps are summed along one axis at a time, and each sum passes on only whether it is none, one
/// or several.
#[derive(Clone, Debug)]
struct ForbidBlock {
    members: Tracker,
    block: Size,
    gaps: Gaps,
}

/// The number of gaps from which on the exact number does not matter.
const SEVERAL: u16 = 2;

#[derive(Clone, Debug)]
struct Gaps {
    /// The sums along each axis on which the block is longer than one cell.
    stages: Vec<Stage>,
    map: Grid,
    /// The corners of the blocks that `enforce` must check. The list includes every block that is
    /// full of the symbol, or that one undecided cell could make full.
    tight: Vec<Point>,
}

#[derive(Clone, Debug)]
struct Stage {
    axis: usize,
    length: usize,
    /// For each cell, the sum of what the previous stage passes on for the `length` cells that
    /// start there.
    sums: Vec<u16>,
}

impl Gaps {
    /// Creates the counts for a map in which every cell is a gap.
    fn new(map: Grid, block: Size) -> Self {
        let mut stages = Vec::new();
        let mut passed_on = 1;
        for (axis, length) in block.axes().into_iter().enumerate() {
            if length > 1 || axis == 0 {
                let sum = passed_on * length as u16;
                let sums = vec![sum; map.size.count()];
                stages.push(Stage { axis, length, sums });
                passed_on = sum.min(SEVERAL);
            }
        }
        Self {
            stages,
            map,
            tight: Vec::new(),
        }
    }

    /// Returns the number of gaps in the block at `corner`, or at least `SEVERAL` if there are that
    /// many. What lies past the map's edge counts as gaps.
    fn in_block(&self, corner: Point) -> u16 {
        let last = self.stages.last().expect("there is a stage for x");
        last.sums[self.map.size.index(corner)]
    }

    /// Adds `change` to the sums of stage `index` that include `point`, and passes the changes on.
    /// Every tight block that includes `point` is listed, even if nothing has changed.
    fn add(&mut self, index: usize, point: Point, change: i16) {
        let Some(&Stage { axis, length, .. }) = self.stages.get(index) else {
            self.tight.push(point);
            return;
        };
        let lengths = self.map.size.axes();
        let mut start = point;
        for _ in 0..length {
            let sum = &mut self.stages[index].sums[self.map.size.index(start)];
            let old = (*sum).min(SEVERAL);
            *sum = sum.saturating_add_signed(change);
            let new = (*sum).min(SEVERAL);
            if old.min(new) < SEVERAL {
                self.add(index + 1, start, new as i16 - old as i16);
            }
            match start[axis].checked_sub(1) {
                Some(previous) => start[axis] = previous,
                None if self.map.wrap[axis] => start[axis] = lengths[axis] - 1,
                None => break,
            }
        }
    }
}

impl ForbidBlock {
    fn new(members: Tracker, block: Size) -> Self {
        Self {
            gaps: Gaps::new(members.cells.layout.cells, block),
            members,
            block,
        }
    }

    /// Finds a cell in the block at `corner` for which it is still undecided whether it holds the
    /// symbol.
    fn open_cell(&self, corner: Point) -> Option<usize> {
        let map = self.members.cells.layout.cells;
        self.block
            .points()
            .filter_map(|within| map.shift(corner, within.map(|step| step as i32)))
            .map(|point| map.size.index(point))
            .find(|&cell| self.members.at(cell) == Answer::Maybe)
    }
}

impl Constraint for ForbidBlock {
    fn update(&mut self, wave: &Wave, nodes: &[u32]) {
        let size = self.gaps.map.size;
        self.members.update_and_report(wave, nodes, |change| {
            let was_gap = change.old != Answer::Yes;
            let is_gap = change.new != Answer::Yes;
            if was_gap != is_gap || change.old == Answer::No {
                let difference = i16::from(is_gap) - i16::from(was_gap);
                self.gaps.add(0, size.point(change.cell), difference);
            }
        });
    }

    fn update_cost(&self) -> u64 {
        Tracker::UPDATE_COST + 2 * self.block.axes().iter().sum::<usize>() as u64
    }

    fn enforce(&mut self, context: &mut Context<'_>) -> Result<(), Objection> {
        // A block that breaks the rule stays on the list, because it may still be full after the
        // solver backtracks.
        while let Some(&corner) = self.gaps.tight.last() {
            let gap_count = self.gaps.in_block(corner);
            if gap_count == 0 {
                let location = self.members.cells.layout.locate(corner);
                return Err(Objection::Broken(location.node));
            }
            if gap_count == 1
                && let Some(cell) = self.open_cell(corner)
            {
                self.members.force_no(context.wave, cell);
            }
            self.gaps.tight.pop();
        }
        Ok(())
    }
}
