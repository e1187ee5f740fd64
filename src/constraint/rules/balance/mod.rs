//! The `--balance` preference, which makes patterns and symbols appear in proportion to their
//! weights.
//!
//! Weighted random draws alone do not achieve that, because propagation decides most nodes without
//! any draw. So each draw is biased by three *shortfalls*, which measure how much too rare
//! something is so far: the pattern itself, the symbols in the pattern, and the symbols that tend
//! to lie near the pattern (its *outlook*).

mod outlook;

use std::sync::Arc;

use self::outlook::Outlook;
use crate::constraint::shared::Tally;
use crate::constraint::{Kind, Planner, Rule, RuleDefinition};
use crate::error::Result;
use crate::grid::Windows;
use crate::model::Model;
use crate::settings::{Declaration, Modes, Viewpoint};
use crate::solve::{Constraint, Rounds, Wave};

/// The switch `--balance`, which has no value.
#[derive(Debug, Default)]
pub struct BalanceRule;

impl Rule for BalanceRule {
    fn define() -> RuleDefinition<Self> {
        let option = Declaration::new("balance")
            .summary("Keep each symbol about as common as it is in the sample")
            .details(
                "Without this, the symbol that fits most easily tends to take over the map. For \
                 a tileset, the tiles appear in proportion to their weights.",
            )
            .example("dungeon --balance")
            .switch(|_, _| {});

        RuleDefinition {
            kind: Kind::Preference,
            modes: Modes::FINITE.and_3d().and_endless().and_plane(),
            options: vec![option],
        }
    }

    fn plan(&self, planner: &mut Planner<'_>) -> Result<()> {
        let dearness = planner
            .model
            .rules
            .pattern_count()
            .div_ceil(CHEAP_PATTERN_COUNT);
        let round_count = planner.node_count() / (NODES_PER_ROUND * dearness);
        planner.add("--balance", Balance::new(planner));
        let area_count = Rounds::large_areas_in(planner.cells.layout.nodes.size);
        // The heights of a side-on level settle its proportions, and a level is dearer to make again.
        let large_count = match planner.model.viewpoint() {
            None => 1 + LARGE_ROUNDS_PER_AREA * area_count,
            Some(Viewpoint::TopDown) => area_count,
            Some(Viewpoint::SideOn) => 0,
        };
        planner.improve_for(Rounds {
            max: large_count + MIN_SMALL_ROUNDS + round_count as u64,
            max_without_gain: 200,
            large_count,
        });
        Ok(())
    }
}

// The gains of `--balance` set how strongly a draw favours what is too rare. A pattern's weight is
// doubled this many times for each factor of two by which the pattern, its symbols or its likely
// surroundings (the outlook) fall short. The outlook's gain is highest because it averages many
// symbols, whose shortfalls partly cancel.
const PATTERN_GAIN: f64 = 12.0;
const SYMBOL_GAIN: f64 = 6.0;
const OUTLOOK_GAIN: f64 = 20.0;
/// The share of those gains that a level gets. Any more would drown the preference of `--level`.
const LEVEL_STRENGTH: f64 = 0.3;

/// How many extra times each large area of the map is generated, to keep the best balanced result.
/// The map as a whole gets one round more. Small fixes cannot change proportions such as sky to ground, which are settled early and on a
/// large scale.
const LARGE_ROUNDS_PER_AREA: u64 = 2;
/// The map gets one small round of improvement for every this many nodes. Rounds cost more with
/// many patterns, so their number is divided by the pattern count over `CHEAP_PATTERN_COUNT`,
/// rounded up.
const NODES_PER_ROUND: usize = 32;
const CHEAP_PATTERN_COUNT: usize = 320;
const MIN_SMALL_ROUNDS: u64 = 20;

#[derive(Clone, Debug)]
struct Balance {
    model: Arc<Model>,
    /// Tells which nodes have their whole window inside the map. Only the patterns of those nodes
    /// are counted.
    windows: Arc<Windows>,
    /// The pattern that each node held at the last update, or `None` if the node was undecided.
    held: Vec<Option<u16>>,

    patterns: Tally,
    /// How often each symbol appears. A decided node counts once, for the first symbol of its
    /// pattern.
    symbols: Tally,
    outlook: Outlook,
    strength: f64,
}

impl Balance {
    fn new(planner: &Planner<'_>) -> Self {
        let model = planner.model;
        let mut pattern_weights = Vec::new();
        let mut symbol_weights = vec![0.0; model.symbols.len()];
        for pattern in 0..model.rules.pattern_count() {
            let weight = f64::from(model.rules.scaled_weight(pattern));
            pattern_weights.push(weight);
            for &symbol in model.pattern(pattern) {
                symbol_weights[usize::from(symbol)] += weight;
            }
        }
        Self {
            model: Arc::clone(model),
            windows: Arc::clone(&planner.cells.windows),
            held: vec![None; planner.node_count()],
            patterns: Tally::new(&pattern_weights),
            symbols: Tally::new(&symbol_weights),
            outlook: Outlook::new(&model.rules),
            strength: model.viewpoint().map_or(1.0, |_| LEVEL_STRENGTH),
        }
    }

    fn first_symbol(&self, pattern: usize) -> usize {
        usize::from(self.model.pattern(pattern)[0])
    }

    /// Returns how much too rare the symbols in `pattern` are on average, in doublings.
    fn symbol_shortfall(&self, pattern: usize) -> f64 {
        let symbols = self.model.pattern(pattern);
        let shortfalls = symbols.iter().map(|&it| self.symbols.shortfall(it.into()));
        shortfalls.sum::<f64>() / symbols.len() as f64
    }
}

impl Constraint for Balance {
    fn is_preference(&self) -> bool {
        true
    }

    fn update(&mut self, wave: &Wave, nodes: &[u32]) {
        for &node in nodes {
            let node = node as usize;
            let old = self.held[node].map(usize::from);
            let new = wave.pattern(node);
            if old == new || !self.windows.is_whole(node) {
                continue;
            }
            if let Some(old) = old {
                self.patterns.remove(old);
                self.symbols.remove(self.first_symbol(old));
            }
            if let Some(new) = new {
                self.patterns.add(new);
                self.symbols.add(self.first_symbol(new));
            }
            self.held[node] = new.map(|pattern| pattern as u16);
            self.outlook.note_change();
        }
    }

    fn prepare_draw(&mut self, _: usize) {
        if self.outlook.is_stale() {
            let patterns = 0..self.model.rules.pattern_count();
            let shortfalls = patterns
                .map(|it| self.symbol_shortfall(it) as f32)
                .collect();
            self.outlook.renew(shortfalls);
        }
    }

    fn bias(&self, _: usize, patterns: &[usize], biases: &mut [f64]) {
        for (bias, &pattern) in biases.iter_mut().zip(patterns) {
            let shortfall = PATTERN_GAIN * self.patterns.shortfall(pattern)
                + SYMBOL_GAIN * self.symbol_shortfall(pattern)
                + OUTLOOK_GAIN * self.outlook.of(pattern);
            *bias += self.strength * shortfall;
        }
    }

    fn cost(&self) -> f64 {
        (self.patterns.distance() + 2.0 * self.symbols.distance()) / 3.0
    }
}
