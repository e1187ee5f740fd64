//! The `--target` preference, which makes the map resemble a picture.
//!
//! The picture gives each cell a wanted colour. The cell's *error* is the distance from that colour
//! to its symbol's colour, in Lab units, where black is 100 from white. The preference acts in
//! three ways:
//!
//! - `suggest` places the best matching patterns wherever they still fit, before the solver picks
//!   nodes in its usual order. A bias alone is short-sighted: to get from sea to grass a map must
//!   pass through beach, which looks like neither. `suggest` visits each node once, starting with
//!   the areas of the picture that have the least contrast. The solver asks for suggestions only at
//!   full preference strength: in its first attempt, and in some rounds of improvement, which visit
//!   the erased nodes again.
//! - `bias` favours low errors in the random draws that then fill the gaps between those areas.
//! - `cost` is the mean error, by which `--improve` judges a change.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::constraint::plan::PLANNING;
use crate::constraint::shared::{Lab, MapCells, symbol_colors, wanted_colors};
use crate::constraint::{Kind, Planner, Rule, RuleDefinition};
use crate::error::Result;
use crate::model::Model;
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
        let option = Declaration::new("target")
            .summary("Make the map resemble this picture")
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

    fn bytes_per_cell(&self, _: &Model) -> usize {
        96
    }
}

/// Colour errors are multiplied by this and summed as integers, so that rounding errors cannot
/// build up in the running total.
const PRECISION: f32 = 256.0;
/// The number of times that a pattern's weight is halved for each Lab unit of its mean colour
/// error.
const GAIN: f64 = 0.6;
/// A pattern counts as a best match for the picture if its mean colour error is at most this much
/// above the lowest.
const TOLERANCE: f32 = 1.0;
/// The most colour error (see `Goal::harm`) that placing a pattern may force on the map before
/// other patterns are tried too. 300 equals three black cells where white is wanted. For example,
/// if rooms must be rectangles, one more floor cell can turn a whole row into floor.
const MAX_HARM: u32 = 300;
/// The most alternative patterns that are tried when the best match would force too much colour
/// error on other cells. Each alternative costs a trial propagation.
const MAX_RIVALS: usize = 24;
/// The radius, in cells, of the area in which the picture's contrast around a node is measured.
const CONTRAST_RADIUS: usize = 3;

#[derive(Clone, Debug)]
struct Target {
    goal: Arc<Goal>,
    /// The colour error of each cell, multiplied by `PRECISION`. It is 0 while the cell's node is
    /// undecided.
    errors: Vec<u32>,
    total_error: u64,
    /// The nodes for `suggest` to visit, lowest contrast first. A node is queued whenever its
    /// domain grows: at the first update, and after each undo or erasure. `suggest` skips a node
    /// that it has visited before, unless the map is being improved.
    queue: BinaryHeap<Reverse<QueuedNode>>,
    nodes: Vec<NodeState>,
}

/// A node that waits for a suggestion. Entries sort by the picture's contrast at the node, and then
/// by node index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct QueuedNode {
    contrast: u8,
    node: u32,
}

#[derive(Clone, Copy, Debug, Default)]
struct NodeState {
    /// The number of patterns that the node could still hold at the last update.
    domain_size: u16,
    is_queued: bool,
    /// Whether `suggest` has ever taken this node from the queue.
    was_visited: bool,
}

impl Constraint for Target {
    /// It judges a pattern by all that the pattern would force.
    fn suits_lazy_propagation(&self) -> bool {
        false
    }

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

            // A visited node is queued again when the solver takes it back after a contradiction.
            // Making the same suggestion there would only repeat the contradiction.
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

/// The data of `--target` that stays the same during a search: the picture's colours and the
/// model's colours.
#[derive(Debug)]
struct Goal {
    cells: Arc<MapCells>,
    /// The colour that the picture wants in each cell, or `None` where any colour will do.
    wanted: Vec<Option<Lab>>,
    symbol_colors: Vec<Lab>,
    /// The symbols of all patterns in one flat list, pattern by pattern and then slot by slot.
    pattern_symbols: Vec<u16>,
    /// How much the picture's colour varies around each node.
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

    /// Whether the picture wants a colour at `node`. Only the middle cell of the node's window is
    /// checked, since that is the cell which the node decides.
    fn wants_anything_of(&self, node: usize) -> bool {
        self.wanted[self.cells.middle_of(node)].is_some()
    }

    fn symbols_of(&self, pattern: usize) -> &[u16] {
        let slot_count = self.cells.layout.pattern.count();
        &self.pattern_symbols[pattern * slot_count..][..slot_count]
    }

    /// Returns the distance from the colour wanted in `cell` to the colour of its symbol, which is
    /// in `slot` of the pattern in `domain`. Returns `None` if the cell is undecided or any colour
    /// will do.
    fn error(&self, cell: usize, slot: usize, domain: &[u64]) -> Option<f32> {
        let pattern = bits::single(domain)?;
        let symbol = usize::from(self.symbols_of(pattern)[slot]);
        Some(self.symbol_colors[symbol].distance(self.wanted[cell]?))
    }

    /// Returns the distance from the colour wanted in `cell` to the closest colour of any symbol.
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

    /// Chooses the pattern for `node` that best matches the picture. Returns `None` if the node has
    /// already lost all of the model's best matches, and the solver then decides it in the usual
    /// order.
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

        // The drawn pattern would force too much error on the map. Try the closest matches that are
        // still possible, even those outside the tolerance, and take the least harmful.
        sorting::sort_by(&mut possible, |&a, &b| errors[a].total_cmp(&errors[b]));
        possible.truncate(MAX_RIVALS);
        let rivals = possible.into_iter().map(|pattern| Choice { node, pattern });
        rivals.min_by_key(|&rival| self.harm(context.wave, rival))
    }

    /// Returns the *harm* of `choice`: the total avoidable colour error of all the cells that the
    /// choice would decide. It applies the choice, propagates without constraints, and undoes it. A
    /// choice that leads to a contradiction has the greatest possible harm.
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

/// A table of the colour error that each symbol would have in each slot of one node. It lets a
/// pattern's error be summed from look-ups, without computing colour distances.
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

/// Returns the mean distance between the picture's colour at `node` and the colours around it. The
/// result is halved to fit a byte, which is precise enough for sorting nodes.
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
