//! The `--forbid-block` rule, which forbids any rectangle or box of a given size that is filled
//! entirely with one symbol.

use crate::constraint::shared::{Answer, Tracker};
use crate::constraint::{Kind, Planner, Rule, RuleDefinition};
use crate::error::{Error, Result};
use crate::grid::{Grid, Point, Size, reversed};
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

/// The constraint behind `--forbid-block`. For every position of the block, it counts the cells
/// that are certain to hold the symbol. A block is identified by its top left corner.
#[derive(Clone, Debug)]
struct ForbidBlock {
    members: Tracker,
    block: Size,
    /// The grid of all the positions that a block's top left corner can have.
    corners: Grid,
    /// The number of cells in each block that are certain to hold the symbol.
    filled: Vec<u32>,
    /// The corners of the blocks that `enforce` must check. The list includes every block that is
    /// full of the symbol, or that one undecided cell could make full.
    tight: Vec<Point>,
}

impl ForbidBlock {
    fn new(members: Tracker, block: Size) -> Self {
        let corners = members.cells.layout.cells.windows(block);
        Self {
            members,
            block,
            corners,
            filled: vec![0; corners.size.count()],
            tight: Vec::new(),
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
        let map = self.members.cells.layout.cells;
        self.members.update_and_report(wave, nodes, |change| {
            let point = map.size.point(change.cell);
            for within in self.block.points() {
                let to_corner = reversed(within.map(|step| step as i32));
                let Some(corner) = map.shift(point, to_corner) else {
                    continue;
                };
                if !self.corners.size.contains(corner) {
                    continue;
                }
                let filled = &mut self.filled[self.corners.size.index(corner)];
                if change.new == Answer::Yes {
                    *filled += 1;
                } else if change.old == Answer::Yes {
                    *filled -= 1;
                }
                if *filled as usize + 1 >= self.block.count() {
                    self.tight.push(corner);
                }
            }
        });
    }

    fn update_cost(&self) -> u64 {
        Tracker::UPDATE_COST + 5 * self.block.count() as u64
    }

    fn enforce(&mut self, context: &mut Context<'_>) -> Result<(), Objection> {
        // A block that breaks the rule stays on the list, because it may still be full after the
        // solver backtracks.
        while let Some(&corner) = self.tight.last() {
            let filled = self.filled[self.corners.size.index(corner)] as usize;
            if filled == self.block.count() {
                let location = self.members.cells.layout.locate(corner);
                return Err(Objection::Broken(location.node));
            }
            if filled + 1 == self.block.count()
                && let Some(cell) = self.open_cell(corner)
            {
                self.members.force_no(context.wave, cell);
            }
            self.tight.pop();
        }
        Ok(())
    }
}
