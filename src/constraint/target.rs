//! Prefer, at each cell, a look close to the one wanted there. A look is a point in a space of three dimensions.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::tracker::MapCells;
use crate::solve::Choice;
use crate::solve::Wave;
use crate::solve::bits;
use crate::solve::{Constraint, Context};

/// Scaled so that black and white are 100 apart.
pub type Look = [f32; 3];

/// Distances are summed in these fractions of a unit, as integers, so that the total never drifts.
const PRECISION: f32 = 256.0;
/// Doublings of weight for each unit by which a pattern is closer on average.
const GAIN: f64 = 0.6;
/// A pattern is as good as the best if it is no more than this further away on average.
const TOLERANCE: f32 = 1.0;
/// A collapse that spoils other cells by more than this, summed, is compared with so many of its rivals. Where rooms
/// must be rectangles, say, one more node of floor can turn a whole row into floor.
const MAX_HARM: u32 = 300;
const MAX_RIVALS: usize = 24;

/// What does not change during a search.
#[derive(Debug)]
struct Goal {
    cells: Arc<MapCells>,
    /// For each cell; `None` where anything will do.
    wanted: Vec<Option<Look>>,
    /// The look of each symbol, and for each pattern the symbol in each of its slots.
    looks: Vec<Look>,
    contents: Vec<u16>,
    /// For each node, how much the wanted look varies around it.
    busyness: Vec<u8>,
}

/// Leaning alone is short-sighted: to get from sea to grass a map must pass through beach, which looks like neither.
/// So the best patterns are first put wherever they fit, from the plainest parts of the picture outward, and the
/// usual order then only has to join them up.
#[derive(Clone, Debug)]
pub struct Target {
    goal: Arc<Goal>,
    /// For each decided cell, how far it is from what is wanted.
    errors: Vec<u32>,
    total: u64,
    /// The nodes that have not been offered their best pattern since their domain last grew.
    untried: BinaryHeap<Reverse<(u8, u32)>>,
    seen: Vec<Seen>,
}

/// What is known of one node.
#[derive(Clone, Copy, Debug, Default)]
struct Seen {
    /// The size of its domain.
    size: u16,
    is_listed: bool,
    was_tried: bool,
}

impl Target {
    pub fn new(
        cells: &Arc<MapCells>,
        wanted: Vec<Option<Look>>,
        looks: Vec<Look>,
        contents: Vec<u16>,
    ) -> Self {
        let layout = cells.layout;
        let busyness = |node: usize| {
            let cell = layout.cells.size.index(layout.middle(node));
            let differences = layout
                .cells
                .around(cell, 3)
                .filter_map(|near| Some(distance(wanted[cell]?, wanted[near]?)));
            (differences.sum::<f32>() / 49.0 / 2.0) as u8
        };
        let (busyness, nodes) = (
            (0..layout.nodes.size.count()).map(busyness).collect(),
            layout.nodes.size.count(),
        );
        let (errors, goal) = (
            vec![0; wanted.len()],
            Goal {
                cells: Arc::clone(cells),
                wanted,
                looks,
                contents,
                busyness,
            },
        );
        Self {
            goal: Arc::new(goal),
            errors,
            total: 0,
            untried: BinaryHeap::new(),
            seen: vec![Seen::default(); nodes],
        }
    }
}

fn distance(a: Look, b: Look) -> f32 {
    (0..3)
        .map(|axis| (a[axis] - b[axis]) * (a[axis] - b[axis]))
        .sum::<f32>()
        .sqrt()
}

impl Goal {
    /// The look of a slot, if `domain` is down to one pattern.
    fn look(&self, domain: &[u64], slot: usize) -> Option<Look> {
        bits::single(domain).map(|pattern| {
            self.looks[self.contents[pattern * self.cells.layout.pattern.count() + slot] as usize]
        })
    }

    /// Tries a collapse, and adds up how much further than need be the cells that it decides are from what is wanted.
    fn harm(&self, wave: &mut Wave, Choice { node, pattern }: Choice) -> u32 {
        let (checkpoint, mut harm) = (wave.checkpoint(), 0.0);
        wave.collapse(node, pattern);
        let is_legal = wave.propagate().is_ok();
        let mut nodes = wave.changed_since(checkpoint).to_vec();
        nodes.retain(|&node| bits::count(wave.domain(node as usize)) == 1);
        nodes.sort_unstable();
        nodes.dedup();
        self.cells.visit(wave, &nodes, |cell, slot, domain| {
            if let Some((look, wanted)) = self.look(domain, slot).zip(self.wanted[cell]) {
                harm += distance(look, wanted)
                    - self
                        .looks
                        .iter()
                        .map(|&other| distance(other, wanted))
                        .fold(f32::MAX, f32::min);
            }
        });
        wave.undo(checkpoint);
        if is_legal { harm as u32 } else { u32::MAX }
    }

    /// A function from a pattern to its mean distance from what is wanted around `node`.
    fn judge(&self, node: usize) -> impl Fn(usize) -> f32 {
        let distances = |cell: Option<usize>| {
            let wanted = cell.and_then(|cell| self.wanted[cell]);
            self.looks
                .iter()
                .map(move |&look| wanted.map_or(0.0, |wanted| distance(look, wanted)))
        };
        let (table, slots): (Vec<f32>, _) = (
            self.cells.layout.window(node).flat_map(distances).collect(),
            self.cells.layout.pattern.count(),
        );
        move |pattern| {
            let symbols = self.contents[pattern * slots..]
                .iter()
                .zip(table.chunks_exact(self.looks.len()));
            symbols
                .map(|(&symbol, distances)| distances[symbol as usize])
                .sum::<f32>()
                / slots as f32
        }
    }
}

impl Constraint for Target {
    fn is_preference(&self) -> bool {
        true
    }

    fn update(&mut self, wave: &Wave, nodes: &[u32]) {
        let goal = &*self.goal;
        goal.cells.visit(wave, nodes, |cell, slot, domain| {
            let look = goal.look(domain, slot);
            let error = look.zip(goal.wanted[cell]).map_or(0, |(look, wanted)| {
                (distance(look, wanted) * PRECISION) as u32
            });
            self.total = self.total + u64::from(error)
                - u64::from(std::mem::replace(&mut self.errors[cell], error));
        });
        for &node in nodes {
            let (size, seen) = (
                bits::count(wave.domain(node as usize)) as u16,
                &mut self.seen[node as usize],
            );
            if size > std::mem::replace(&mut seen.size, size).max(1)
                && !std::mem::replace(&mut seen.is_listed, true)
            {
                self.untried
                    .push(Reverse((goal.busyness[node as usize], node)));
            }
        }
    }

    fn suggest(&mut self, context: &mut Context<'_>) -> Option<Choice> {
        let (goal, rules) = (&self.goal, Arc::clone(&context.wave.rules));
        while let Some(Reverse((_, node))) = self.untried.pop() {
            let (node, domain) = (node as usize, context.wave.domain(node as usize));
            let seen = &mut self.seen[node];
            seen.is_listed = false;
            // After a repair, the same offers would only lead to the same trouble.
            let is_repeat = std::mem::replace(&mut seen.was_tried, true) && context.rejects_poor;
            if is_repeat
                || seen.size < 2
                || goal.wanted[goal
                    .cells
                    .layout
                    .cells
                    .size
                    .index(goal.cells.layout.middle(node))]
                .is_none()
            {
                continue;
            }
            let placeable = |pattern: usize| rules.has_weight(pattern);
            let errors: Vec<f32> = (0..rules.pattern_count()).map(goal.judge(node)).collect();
            let best = (0..errors.len())
                .filter(|&pattern| placeable(pattern))
                .map(|pattern| errors[pattern])
                .fold(f32::MAX, f32::min);
            let good = rules.patterns_where(|pattern| {
                bits::contains(domain, pattern)
                    && placeable(pattern)
                    && errors[pattern] <= best + TOLERANCE
            });
            if bits::is_empty(&good) {
                continue;
            }
            let (first, mut rivals) = (
                rules.draw(&good, context.random),
                bits::members(domain)
                    .filter(|&pattern| placeable(pattern))
                    .collect::<Vec<_>>(),
            );
            if goal.harm(
                context.wave,
                Choice {
                    node,
                    pattern: first,
                },
            ) <= MAX_HARM
            {
                return Some(Choice {
                    node,
                    pattern: first,
                });
            }
            rivals.sort_by(|&a, &b| errors[a].total_cmp(&errors[b]));
            return rivals
                .into_iter()
                .take(MAX_RIVALS)
                .map(|pattern| Choice { node, pattern })
                .min_by_key(|&choice| goal.harm(context.wave, choice));
        }
        None
    }

    fn bias(&self, node: usize, patterns: &[usize], biases: &mut [f64]) {
        let error = self.goal.judge(node);
        biases
            .iter_mut()
            .zip(patterns)
            .for_each(|(lean, &pattern)| *lean -= GAIN * f64::from(error(pattern)));
    }

    fn cost(&self) -> f64 {
        self.total as f64 / f64::from(100.0 * PRECISION) / self.errors.len() as f64
    }
}
