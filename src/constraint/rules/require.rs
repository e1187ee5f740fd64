//! The `--require` rule, which sets a minimum, a maximum or an exact number of cells that hold a
//! symbol.

use crate::constraint::plan::PLANNING;
use crate::constraint::shared::{Count, Quota, Quotas, Tracker};
use crate::constraint::{Kind, Planner, Program, Rule, RuleDefinition, quote};
use crate::error::Result;
use crate::model::Model;
use crate::settings::{Declaration, Modes, Parsed};

/// The values of `--require`.
#[derive(Debug, Default)]
pub struct RequireRule {
    requirements: Vec<Requirement>,
}

impl Rule for RequireRule {
    fn define() -> RuleDefinition<Self> {
        let option = Declaration::new("require")
            .summary("Demand a count of a symbol: SYMBOL>=200, SYMBOL<=40% or SYMBOL=1")
            .details(
                "The count is a number of cells, or a share of the map. A number counts a tile \
                 of several cells once. Put the value in quotes, since a shell acts on < and >.",
            )
            .example("terrain --require 'water>=30%' --require mountain=12")
            .takes_many(
                "COUNT",
                Requirement::parse,
                |rule: &mut Self, requirement| rule.requirements.push(requirement),
            );

        RuleDefinition {
            kind: Kind::Count,
            modes: Modes::FINITE.and_3d().and_export(),
            options: vec![option],
        }
    }

    fn plan(&self, planner: &mut Planner<'_>) -> Result<()> {
        let cell_count = planner.cells.present_count();
        let mut quotas = Quotas::default();
        for requirement in &self.requirements {
            let members = planner.model.select(&requirement.symbol)?;
            let counts_tiles = requirement.counts_tiles(planner.model);
            let mut max = requirement.max(cell_count);
            if counts_tiles {
                max = max.min(cell_count / fewest_cells(planner.model, &members));
            }
            quotas.add(Quota {
                members,
                counts_tiles,
                flags: format!("--require '{}'", requirement.text),
                min: requirement.min(cell_count),
                max,
            });
        }
        for quota in quotas.share_out(cell_count) {
            let tracker = if quota.counts_tiles {
                planner.timer.check(PLANNING)?;
                let model = planner.model;
                let firsts =
                    |is_at_start: [bool; 3]| model.first_pieces(&quota.members, is_at_start);
                Tracker::by_place(&planner.cells, model, &firsts)
            } else {
                planner.track(&quota.members)?
            };
            let count = Count::new(tracker, quota.min, quota.max);
            planner.add(&quota.flags, count);
        }
        Ok(())
    }

    fn export(&self, program: &mut Program<'_>) -> Result<()> {
        let cell_count = program.cell_count;
        for (index, requirement) in self.requirements.iter().enumerate() {
            writeln!(program.out, "\n% --require")?;
            let mut members = program.model.select(&requirement.symbol)?;
            let mut cut_tiles = String::new();
            if requirement.counts_tiles(program.model) {
                cut_tiles = cut_tile_terms(program, &members);
                members = program.model.first_pieces(&members, [false; 3]);
            }
            for name in program.names(&members) {
                writeln!(program.out, "member({index},{name}).")?;
            }
            // Clingo's integers have only 32 bits, so clamp the bounds. All bounds above the number
            // of cells have the same effect.
            let min = requirement.min(cell_count).min(cell_count + 1);
            let max = requirement.max(cell_count).min(cell_count);
            let count = format!("#count {{ S : symbol(S,Name), member({index},Name){cut_tiles} }}");
            writeln!(program.out, ":- not {min} <= {count} <= {max}.")?;
        }
        Ok(())
    }
}

/// Returns the fewest cells that one counted occurrence of `members` can cover. It is 4 if the only
/// member is a 2x2 tile that cannot be cut, and 1 if any member is a single cell.
fn fewest_cells(model: &Model, members: &[bool]) -> usize {
    // Count as if in the map's top left corner, where the most pieces count. There, only the later
    // pieces of tiles that cannot be cut are left out.
    let counted = model.first_pieces(members, [true; 3]);
    let mut fewest = usize::MAX;
    let mut start = 0;
    for whole in model.wholes() {
        let pieces = start..start + whole.len();
        start = pieces.end;
        if members[pieces.clone()] != counted[pieces.clone()] {
            fewest = fewest.min(whole.len());
        } else if members[pieces].contains(&true) {
            fewest = 1;
        }
    }
    fewest
}

/// Returns extra terms for clingo's `#count` of the tiles in `members`. The terms count large tiles
/// that the map's first row, column or layer cuts off, whose first piece lies outside the map.
fn cut_tile_terms(program: &Program<'_>, members: &[bool]) -> String {
    let model = program.model;
    let anywhere = model.first_pieces(members, [false; 3]);
    let at_start = model.first_pieces(members, program.wrap.map(|wraps| !wraps));

    let mut terms = String::new();
    for (index, symbol) in model.symbols.iter().enumerate() {
        if let Some(piece) = symbol.draft.piece()
            && at_start[index]
            && !anywhere[index]
        {
            let coordinate = |axis: usize| {
                if piece.position[axis] > 0 {
                    "0"
                } else {
                    ["X", "Y", "Z"][axis]
                }
            };
            let coordinates: Vec<&str> = (0..model.topology.dimensions()).map(coordinate).collect();
            let site = coordinates.join(",");
            terms += &format!("; ({site}) : symbol(({site}),{})", quote(symbol.name()));
        }
    }
    terms
}

const MILLION: u64 = 1_000_000;
const EXPECTED: &str =
    "expected SYMBOL>=N, SYMBOL<=N or SYMBOL=N, where N is a number or a share such as 40%";

/// The value of one `--require`.
#[derive(Clone, Debug)]
struct Requirement {
    /// The value as the user wrote it, for messages.
    text: String,
    symbol: String,
    comparison: Comparison,
    amount: Amount,
}

#[derive(Clone, Copy, Debug)]
enum Comparison {
    AtLeast,
    AtMost,
    Exactly,
}

#[derive(Clone, Copy, Debug)]
enum Amount {
    Cells(usize),
    /// A share of the map's cells in millionths. It is an integer so that it rounds the same way on
    /// every machine.
    Millionths(u64),
}

impl Requirement {
    fn parse(text: &str) -> Parsed<Self> {
        let (left, amount) = text.rsplit_once('=').ok_or(EXPECTED)?;
        if left.is_empty() {
            return Err(EXPECTED.into());
        }
        let (symbol, comparison) = split_comparison(left);
        let symbol = match symbol.trim() {
            "" => " ",
            trimmed => trimmed,
        };
        Ok(Self {
            text: text.to_owned(),
            symbol: symbol.to_owned(),
            comparison,
            amount: Amount::parse(amount.trim())?,
        })
    }

    /// Whether this requirement counts a tile of several cells only once. That holds for a plain
    /// number such as `house=3`. A percentage always counts cells.
    fn counts_tiles(&self, model: &Model) -> bool {
        matches!(self.amount, Amount::Cells(_)) && model.has_large_tiles()
    }

    /// Returns the lowest count of the symbol that this requirement allows in a map of `cell_count`
    /// cells.
    fn min(&self, cell_count: usize) -> usize {
        match self.comparison {
            Comparison::AtLeast => self.amount.rounded_up(cell_count),
            Comparison::AtMost => 0,
            Comparison::Exactly => self.amount.rounded(cell_count),
        }
    }

    /// Returns the highest count of the symbol that this requirement allows in a map of
    /// `cell_count` cells.
    fn max(&self, cell_count: usize) -> usize {
        match self.comparison {
            Comparison::AtLeast => cell_count,
            Comparison::AtMost => self.amount.rounded_down(cell_count),
            Comparison::Exactly => self.amount.rounded(cell_count),
        }
    }
}

/// Splits the text before the last `=` into the symbol and the comparison. For `water>=30`, `left`
/// is `water>`, which gives `water` and `AtLeast`.
fn split_comparison(left: &str) -> (&str, Comparison) {
    let signs = [
        ('>', Comparison::AtLeast),
        ('<', Comparison::AtMost),
        ('=', Comparison::Exactly),
    ];
    for (sign, comparison) in signs {
        // A sign with nothing before it is the symbol's name: `>=3` asks for exactly three `>`
        // cells.
        if let Some(symbol) = left.strip_suffix(sign)
            && !symbol.is_empty()
        {
            return (symbol, comparison);
        }
    }
    (left, Comparison::Exactly)
}

impl Amount {
    fn parse(text: &str) -> Parsed<Self> {
        let Some(percent) = text.strip_suffix('%') else {
            let cells = text.parse().map_err(|_| EXPECTED)?;
            return Ok(Self::Cells(cells));
        };
        match percent.trim().parse::<f64>() {
            Ok(percent) if (0.0..=100.0).contains(&percent) => {
                Ok(Self::Millionths((percent * 1e4).round() as u64))
            }
            _ => Err("a share must be between 0% and 100%".into()),
        }
    }

    fn rounded_down(self, cell_count: usize) -> usize {
        self.cells_after_adding(0, cell_count)
    }

    fn rounded(self, cell_count: usize) -> usize {
        self.cells_after_adding(MILLION / 2, cell_count)
    }

    fn rounded_up(self, cell_count: usize) -> usize {
        self.cells_after_adding(MILLION - 1, cell_count)
    }

    /// Converts the amount to a number of cells. A share is rounded down after `millionths` of a
    /// cell are added, so the caller can choose to round down, to the nearest or up.
    fn cells_after_adding(self, millionths: u64, cell_count: usize) -> usize {
        match self {
            Self::Cells(count) => count,
            Self::Millionths(share) => {
                ((share * cell_count as u64 + millionths) / MILLION) as usize
            }
        }
    }
}
