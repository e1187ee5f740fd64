//! The `--apart` rule, which keeps a minimum distance between cells of one symbol, or between cells
//! of two different symbols.

use crate::constraint::shared::{Answer, Tracker};
use crate::constraint::{Kind, Planner, Rule, RuleDefinition};
use crate::error::Result;
use crate::model::Model;
use crate::settings::{Declaration, Modes, Parsed, parse_within};
use crate::solve::{Constraint, Context, Objection, Wave};

/// The values of `--apart`.
#[derive(Debug, Default)]
pub struct ApartRule {
    distances: Vec<Distance>,
}

impl Rule for ApartRule {
    fn define() -> RuleDefinition<Self> {
        let option = Declaration::new("apart")
            .summary("Keep cells of a symbol at least D cells apart")
            .details(
                "With A,B:D, every A stays that far from every B. The distance is the larger of \
                 the steps across and down, and D is at most 256.",
            )
            .example("terrain --apart mountain:6")
            .takes_many("SYMBOL:D", Distance::parse, |rule: &mut Self, distance| {
                rule.distances.push(distance)
            });

        RuleDefinition {
            kind: Kind::Local,
            modes: Modes::FINITE.and_3d().and_endless().and_plane(),
            options: vec![option],
        }
    }

    fn plan(&self, planner: &mut Planner<'_>) -> Result<()> {
        let model = planner.model;
        for distance in &self.distances {
            let flag = format!("--apart {}", distance.text);
            let radius = distance.min - 1;
            // Only the first piece of a tile that covers several cells counts. Otherwise the tile's
            // own pieces would be too close to each other.
            let [first, second] = distance
                .ends(model)?
                .map(|it| model.first_pieces(&it, [false; 3]));
            let one_way = Apart::new(planner.track(&first)?, planner.track(&second)?, radius);
            if first != second {
                let other_way =
                    Apart::new(one_way.repelled.clone(), one_way.repelling.clone(), radius);
                planner.add(&flag, other_way);
            }
            planner.add(&flag, one_way);
            planner.reach(radius * model.topology.reach(&model.topology.offsets_within(1)));
        }
        Ok(())
    }

    fn bytes_per_cell(&self, _: &Model) -> usize {
        96 * self.distances.len()
    }
}

const MAX_DISTANCE: usize = 256;

/// The cost, in the solver's units of work, of updating one cell's entry in `near_counts`.
const COUNT_COST: u64 = 8;

/// The value of one `--apart`.
#[derive(Clone, Debug)]
struct Distance {
    /// The value as the user wrote it, for messages.
    text: String,
    /// One symbol, or two with a comma between them.
    symbols: String,
    min: usize,
}

impl Distance {
    fn parse(text: &str) -> Parsed<Self> {
        match text.rsplit_once(':') {
            Some((symbols, min)) if !symbols.is_empty() => Ok(Self {
                text: text.to_owned(),
                symbols: symbols.to_owned(),
                min: parse_within(min, 1..=MAX_DISTANCE)?,
            }),
            _ => Err("expected SYMBOL:D or SYMBOL,SYMBOL:D, such as chest:8".into()),
        }
    }

    /// Returns the two sets of symbols to keep apart, each as one flag per symbol. A symbol's name
    /// may contain a comma, so the whole text is tried as one name before it is split at a comma.
    fn ends(&self, model: &Model) -> Result<[Vec<bool>; 2]> {
        let mut result = model.select(&self.symbols).map(|both| [both.clone(), both]);
        for (comma, _) in self.symbols.match_indices(',') {
            let first = &self.symbols[..comma];
            let second = &self.symbols[comma + 1..];
            if result.is_err() && !first.is_empty() && !second.is_empty() {
                result = model
                    .select(first)
                    .and_then(|first| Ok([first, model.select(second)?]));
            }
        }
        result
    }
}

/// The constraint behind `--apart`. Once a cell is certain to hold a `repelling` symbol, it bans
/// the `repelled` symbols from all other cells within `radius`.
#[derive(Clone, Debug)]
struct Apart {
    repelling: Tracker,
    repelled: Tracker,
    radius: usize,
    /// Whether each cell is currently counted in `near_counts` as holding a repelling symbol.
    is_counted: Vec<bool>,
    /// The number of other cells within `radius` of each cell that are certain to hold a repelling
    /// symbol.
    near_counts: Vec<u32>,
    /// The cells that may have gained or lost a repelling symbol since the last `enforce`.
    changed: Vec<usize>,
    /// The cells that `enforce` must check. The list includes every cell that is too close to a
    /// repelling symbol and could still hold a repelled symbol.
    suspects: Vec<usize>,
}

impl Apart {
    fn new(repelling: Tracker, repelled: Tracker, radius: usize) -> Self {
        let cell_count = repelling.cells.count();
        Self {
            repelling,
            repelled,
            radius,
            is_counted: vec![false; cell_count],
            near_counts: vec![0; cell_count],
            changed: Vec::new(),
            suspects: Vec::new(),
        }
    }

    /// Updates `near_counts` around `cell` if that cell has gained or lost a repelling symbol.
    /// Returns the amount of work done.
    fn recount(&mut self, cell: usize) -> u64 {
        let repels = self.repelling.at(cell) == Answer::Yes;
        if repels == self.is_counted[cell] {
            return 0;
        }
        self.is_counted[cell] = repels;
        let map = self.repelling.cells.layout.cells;
        let mut work = 0;
        for other in map.within(cell, self.radius) {
            work += COUNT_COST;
            if !repels {
                self.near_counts[other] -= 1;
                continue;
            }
            self.near_counts[other] += 1;
            if self.near_counts[other] == 1 {
                self.suspects.push(other);
            }
        }
        work
    }
}

impl Constraint for Apart {
    fn update(&mut self, wave: &Wave, nodes: &[u32]) {
        self.repelling
            .update_and_report(wave, nodes, |change| self.changed.push(change.cell));
        self.repelled
            .update_and_report(wave, nodes, |change| self.suspects.push(change.cell));
    }

    fn update_cost(&self) -> u64 {
        2 * Tracker::UPDATE_COST
    }

    fn enforce(&mut self, context: &mut Context<'_>) -> Result<(), Objection> {
        while let Some(cell) = self.changed.pop() {
            context.wave.work += self.recount(cell);
        }
        // A cell that breaks the rule stays on the list, because it may still break the rule after
        // the solver backtracks.
        while let Some(&cell) = self.suspects.last() {
            match self.repelled.at(cell) {
                _ if self.near_counts[cell] == 0 => {}
                Answer::Yes => {
                    return Err(Objection::Broken(self.repelled.cells.locate(cell).node));
                }
                Answer::Maybe => self.repelled.force_no(context.wave, cell),
                Answer::No => {}
            }
            self.suspects.pop();
        }
        Ok(())
    }
}
