//! `--target`: prefer a map that resembles a picture.
//!
//! Each cell has a colour that the picture wants there, and its *error* is the distance from that
//! to its symbol's colour, in Lab units: black is 100 from white. It acts in three ways:
//!
//! - `suggest` puts the best patterns wherever they still fit, ahead of the usual order. A bias
//!   alone is short-sighted: to get from sea to grass a map must pass through beach, which looks
//!   like neither. It visits each node once, in the order of their contrast, so the plainest parts
//!   of the picture come first. The solver asks for suggestions only at full preference strength:
//!   in its first attempt, and in some rounds of improvement, which visit the erased nodes again.
//! - `bias` favours low errors in the draws that then join those parts up.
//! - `cost` is the mean error, by which `--improve` judges a change.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::constraint::plan::PLANNING;
use crate::constraint::shared::{Lab, MapCells, symbol_colors, wanted_colors};
use crate::constraint::{Kind, Planner, Rule, RuleDefinition};
use crate::error::Result;
use crate::settings::{Declaration, Modes};
use crate::solve::{Choice, Constraint, Context, Wave, bits};
use crate::sorting;

/// The value of `--target`.
#[derive(Debug, Default)]
pub struct TargetRule {
    picture: PathBuf,
}

impl Rule for TargetRule {
    fn define() -> RuleDefinition<Self> {
        let option = Declaration::new("target", "Make the map resemble this picture")
            .details(
                "The picture is stretched over the map, and each cell prefers the symbols whose \
                 colour is nearest. Transparent pixels leave their cells free.",
            )
            .example("islands --target cat.png -o cat-island.png")
            .takes_file("IMAGE", |rule: &mut Self, path| rule.picture = path.into());

        RuleDefinition {
            kind: Kind::Preference,
            modes: Modes::FINITE,
            options: vec![option],
        }
    }

    fn plan(&self, planner: &mut Planner<'_>) -> Result<()> {
        let model = planner.model;
        let picture = planner.picture(&self.picture);
        let size = planner.cells.layout.cells.size;
        let wanted = planner
            .timer
            .collect(PLANNING, wanted_colors(model, picture, size))?;
        let goal = Goal::new(planner, wanted)?;
        let target = Target {
            goal: Arc::new(goal),
            errors: vec![0; size.count()],
            total_error: 0,
            queue: BinaryHeap::new(),
            nodes: vec![NodeState::default(); planner.node_count()],
        };
        planner.add("--target", target);
        Ok(())
    }

    fn pictures(&self) -> Vec<&Path> {
        vec![&self.picture]
    }
}

/// Errors are totalled as whole numbers of these parts of a unit, so that the total never drifts.
const PRECISION: f32 = 256.0;
/// Doublings of a pattern's weight for each unit by which its mean error is lower.
const GAIN: f64 = 0.6;
/// A pattern is as good as the best if its mean error is no more than this higher.
const TOLERANCE: f32 = 1.0;
/// A collapse whose `Goal::harm` is more than three cells of black for white is compared with its
/// rivals. Where rooms must be rectangles, say, one more cell of floor can turn a whole row into
/// floor.
const MAX_HARM: u32 = 300;
/// Each rival costs a trial propagation, so only this many of the best are tried.
const MAX_RIVALS: usize = 24;
/// A node's contrast is measured over the cells this near to it.
const CONTRAST_RADIUS: usize = 3;

#[derive(Clone, Debug)]
struct Target {
    goal: Arc<Goal>,
    /// For each cell, its error times `PRECISION`. Zero until its node is decided.
    errors: Vec<u32>,
    total_error: u64,
    /// The nodes whose domains have grown since `suggest` last looked at them, plainest first. The
    /// first update counts as growth, and so does every undo and erasure, though `suggest` passes
    /// over the nodes that it has visited unless the map is being improved.
    queue: BinaryHeap<Reverse<QueuedNode>>,
    nodes: Vec<NodeState>,
}

/// Ordered by contrast, and then by node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct QueuedNode {
    contrast: u8,
    node: u32,
}

#[derive(Clone, Copy, Debug, Default)]
struct NodeState {
    /// The patterns in its domain, as of the last update.
    domain_size: u16,
    is_queued: bool,
    /// Whether `suggest` has ever taken it from the queue.
    was_visited: bool,
}

impl Constraint for Target {
    fn is_preference(&self) -> bool {
        true
    }

    fn update(&mut self, wave: &Wave, nodes: &[u32]) {
        self.update_errors(wave, nodes);
        for &node in nodes {
            self.queue_if_grown(wave, node);
        }
    }

    fn suggest(&mut self, context: &mut Context<'_>) -> Option<Choice> {
        while let Some(Reverse(queued)) = self.queue.pop() {
            let node = queued.node as usize;
            let state = &mut self.nodes[node];
            let was_visited = state.was_visited;
            state.is_queued = false;
            state.was_visited = true;

            // After a repair, the same suggestion would only lead to the same contradiction.
            let would_repeat = was_visited && !context.is_improving;
            let is_decided = state.domain_size < 2;
            if would_repeat || is_decided || !self.goal.wants_anything_of(node) {
                continue;
            }
            if let Some(choice) = self.goal.best_choice(node, context) {
                return Some(choice);
            }
            context.wave.check_time().ok()?;
        }
        None
    }

    fn bias(&self, node: usize, patterns: &[usize], biases: &mut [f64]) {
        let errors = self.goal.errors_at(node);
        for (bias, &pattern) in biases.iter_mut().zip(patterns) {
            *bias -= GAIN * f64::from(errors.mean_of(pattern));
        }
    }

    fn cost(&self) -> f64 {
        let scale = f64::from(Lab::BLACK_TO_WHITE * PRECISION);
        self.total_error as f64 / scale / self.errors.len() as f64
    }
}

impl Target {
    fn update_errors(&mut self, wave: &Wave, nodes: &[u32]) {
        let goal = &self.goal;
        goal.cells.visit(wave, nodes, |cell, slot, domain| {
            let error = goal.error(cell, slot, domain).unwrap_or(0.0);
            self.total_error -= u64::from(self.errors[cell]);
            self.errors[cell] = (error * PRECISION) as u32;
            self.total_error += u64::from(self.errors[cell]);
        });
    }

    fn queue_if_grown(&mut self, wave: &Wave, node: u32) {
        let domain_size = bits::count(wave.domain(node as usize)) as u16;
        let state = &mut self.nodes[node as usize];
        let has_grown = domain_size > state.domain_size;
        state.domain_size = domain_size;
        if has_grown && domain_size > 1 && !state.is_queued {
            state.is_queued = true;
            let contrast = self.goal.contrasts[node as usize];
            self.queue.push(Reverse(QueuedNode { contrast, node }));
        }
    }
}

/// The picture and the model's colours: all that stays the same during a search.
#[derive(Debug)]
struct Goal {
    cells: Arc<MapCells>,
    /// For each cell; `None` where anything will do.
    wanted: Vec<Option<Lab>>,
    symbol_colors: Vec<Lab>,
    /// For each pattern, the symbol in each of its slots.
    pattern_symbols: Vec<u16>,
    /// For each node, how much the wanted colour varies around it.
    contrasts: Vec<u8>,
}

impl Goal {
    fn new(planner: &Planner<'_>, wanted: Vec<Option<Lab>>) -> Result<Self> {
        let Planner {
            model,
            cells,
            timer,
            ..
        } = planner;
        let patterns = 0..model.rules.pattern_count();
        let pattern_symbols = patterns.flat_map(|pattern| model.pattern(pattern));
        let nodes = 0..cells.layout.nodes.size.count();
        let contrasts = nodes.map(|node| contrast(cells, &wanted, node));
        Ok(Self {
            cells: Arc::clone(cells),
            symbol_colors: symbol_colors(model),
            pattern_symbols: pattern_symbols.copied().collect(),
            contrasts: timer.collect(PLANNING, contrasts)?,
            wanted,
        })
    }

    /// Judged by the middle of its window, which is the cell that the node decides.
    fn wants_anything_of(&self, node: usize) -> bool {
        self.wanted[self.cells.middle_of(node)].is_some()
    }

    fn symbols_of(&self, pattern: usize) -> &[u16] {
        let slot_count = self.cells.layout.pattern.count();
        &self.pattern_symbols[pattern * slot_count..][..slot_count]
    }

    /// The error of a cell that reads `slot` of `domain`, if that is decided and any colour is
    /// wanted.
    fn error(&self, cell: usize, slot: usize, domain: &[u64]) -> Option<f32> {
        let pattern = bits::single(domain)?;
        let symbol = usize::from(self.symbols_of(pattern)[slot]);
        Some(self.symbol_colors[symbol].distance(self.wanted[cell]?))
    }

    /// The lowest error that any symbol would have in `cell`.
    fn unavoidable_error(&self, cell: usize) -> f32 {
        let Some(wanted) = self.wanted[cell] else {
            return 0.0;
        };
        let errors = self
            .symbol_colors
            .iter()
            .map(|color| color.distance(wanted));
        errors.fold(f32::MAX, f32::min)
    }

    fn errors_at(&self, node: usize) -> NodeErrors<'_> {
        let mut by_slot_and_symbol = Vec::new();
        for cell in self.cells.layout.window(node) {
            let wanted = cell.and_then(|cell| self.wanted[cell]);
            let error = |color: &Lab| wanted.map_or(0.0, |wanted| color.distance(wanted));
            by_slot_and_symbol.extend(self.symbol_colors.iter().map(error));
        }
        NodeErrors {
            goal: self,
            by_slot_and_symbol,
        }
    }

    /// What to put in `node`, unless it has lost every pattern that would match the picture as well
    /// as the model can. Such a node is left to the usual order.
    fn best_choice(&self, node: usize, context: &mut Context<'_>) -> Option<Choice> {
        let rules = Arc::clone(&context.wave.rules);
        context.wave.work += self.pattern_symbols.len() as u64;
        let node_errors = self.errors_at(node);
        let errors: Vec<f32> = (0..rules.pattern_count())
            .map(|pattern| node_errors.mean_of(pattern))
            .collect();
        let lowest_error = (0..rules.pattern_count())
            .filter(|&pattern| rules.has_weight(pattern))
            .map(|pattern| errors[pattern])
            .fold(f32::MAX, f32::min);

        let mut possible: Vec<usize> = bits::members(context.wave.domain(node))
            .filter(|&pattern| rules.has_weight(pattern))
            .collect();
        let is_good = |&pattern: &usize| errors[pattern] <= lowest_error + TOLERANCE;
        let good = bits::collect(rules.words, possible.iter().copied().filter(is_good));
        if bits::is_empty(&good) {
            return None;
        }

        let pattern = rules.draw(&good, context.random);
        let choice = Choice { node, pattern };
        if self.harm(context.wave, choice) <= MAX_HARM {
            return Some(choice);
        }

        // The rivals are the best of all that is possible, good or not, and the least harmful wins.
        sorting::sort_by(&mut possible, |&a, &b| errors[a].total_cmp(&errors[b]));
        possible.truncate(MAX_RIVALS);
        let rivals = possible.into_iter().map(|pattern| Choice { node, pattern });
        rivals.min_by_key(|&rival| self.harm(context.wave, rival))
    }

    /// The *harm* of a collapse is the avoidable error of all the cells that it decides, added up.
    /// It is found by propagating the collapse, with no constraints, and undoing it. A
    /// contradiction is the greatest harm.
    fn harm(&self, wave: &mut Wave, choice: Choice) -> u32 {
        let checkpoint = wave.checkpoint();
        wave.collapse(choice.node, choice.pattern);
        let harm = match wave.propagate() {
            Ok(()) => self.avoidable_error_since(wave, checkpoint) as u32,
            Err(_) => u32::MAX,
        };
        wave.undo(checkpoint);
        harm
    }

    fn avoidable_error_since(&self, wave: &Wave, checkpoint: usize) -> f32 {
        let mut decided = wave.changed_since(checkpoint).to_vec();
        decided.retain(|&node| bits::count(wave.domain(node as usize)) == 1);
        decided.sort_unstable();
        decided.dedup();

        let mut total = 0.0;
        self.cells.visit(wave, &decided, |cell, slot, domain| {
            if let Some(error) = self.error(cell, slot, domain) {
                total += error - self.unavoidable_error(cell);
            }
        });
        total
    }
}

/// The error that each symbol would have in each slot of one node. With these at hand, a pattern's
/// error takes only lookups.
struct NodeErrors<'a> {
    goal: &'a Goal,
    by_slot_and_symbol: Vec<f32>,
}

impl NodeErrors<'_> {
    fn mean_of(&self, pattern: usize) -> f32 {
        let symbols = self.goal.symbols_of(pattern);
        let symbol_count = self.goal.symbol_colors.len();
        let slots = self.by_slot_and_symbol.chunks_exact(symbol_count);
        let mut total = 0.0;
        for (&symbol, by_symbol) in symbols.iter().zip(slots) {
            total += by_symbol[usize::from(symbol)];
        }
        total / symbols.len() as f32
    }
}

/// The mean distance from the colour wanted at `node` to those around it. It is halved to fit a
/// byte, which is fine enough for an order.
fn contrast(cells: &MapCells, wanted: &[Option<Lab>], node: usize) -> u8 {
    const AREA: f32 = (2 * CONTRAST_RADIUS + 1).pow(2) as f32;
    let middle = cells.middle_of(node);
    let Some(own) = wanted[middle] else {
        return 0;
    };
    let around = cells.layout.cells.around(middle, CONTRAST_RADIUS);
    let colors = around.filter_map(|cell| wanted[cell]);
    let total: f32 = colors.map(|color| own.distance(color)).sum();
    (total / AREA / 2.0) as u8
}
