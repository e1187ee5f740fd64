//! Prefer, at each site, a look close to the one wanted there. A look is a point in a space of three dimensions.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::tracker::Sites;
use super::{Constraint, Context};
use crate::solve::bits;
use crate::solve::state::Choice;
use crate::solve::wave::Wave;

/// Scaled so that black and white are 100 apart.
pub type Look = [f32; 3];

/// Distances are summed in these fractions of a unit, as integers, so that the total never drifts.
const PRECISION: f32 = 256.0;
/// Doublings of weight for each unit by which a pattern is closer on average.
const GAIN: f64 = 0.6;
/// A pattern is as good as the best if it is no more than this further away on average.
const TOLERANCE: f32 = 1.0;
/// A collapse that spoils other sites by more than this, summed, is compared with so many of its rivals. Where rooms
/// must be rectangles, say, one more cell of floor can turn a whole row into floor.
const MAX_HARM: u32 = 300;
const MAX_RIVALS: usize = 24;

/// What does not change during a search.
#[derive(Debug)]
struct Goal {
    sites: Arc<Sites>,
    /// For each site; `None` where anything will do.
    wanted: Vec<Option<Look>>,
    /// The look of each symbol, and for each pattern the symbol in each of its slots.
    looks: Vec<Look>,
    contents: Vec<u16>,
    /// For each cell, how much the wanted look varies around it.
    busyness: Vec<u8>,
}

/// Leaning alone is short-sighted: to get from sea to grass a map must pass through beach, which looks like neither.
/// So the best patterns are first put wherever they fit, from the plainest parts of the picture outward, and the
/// usual order then only has to join them up.
#[derive(Clone, Debug)]
pub struct Target {
    goal: Arc<Goal>,
    /// For each decided site, how far it is from what is wanted.
    errors: Vec<u32>,
    total: u64,
    /// The cells that have not been offered their best pattern since their domain last grew.
    untried: BinaryHeap<Reverse<(u8, u32)>>,
    seen: Vec<Seen>,
}

/// What is known of one cell.
#[derive(Clone, Copy, Debug, Default)]
struct Seen {
    /// The size of its domain.
    size: u16,
    is_listed: bool,
    was_tried: bool,
}

impl Target {
    pub fn new(
        sites: &Arc<Sites>,
        wanted: Vec<Option<Look>>,
        looks: Vec<Look>,
        contents: Vec<u16>,
    ) -> Self {
        let layout = sites.layout;
        let busyness = |cell: usize| {
            let site = layout.sites.size.index(layout.middle(cell));
            let differences = layout
                .sites
                .around(site, 3)
                .filter_map(|near| Some(distance(wanted[site]?, wanted[near]?)));
            (differences.sum::<f32>() / 49.0 / 2.0) as u8
        };
        let (busyness, cells) = (
            (0..layout.cells.size.count()).map(busyness).collect(),
            layout.cells.size.count(),
        );
        let (errors, goal) = (
            vec![0; wanted.len()],
            Goal {
                sites: Arc::clone(sites),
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
            seen: vec![Seen::default(); cells],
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
            self.looks[self.contents[pattern * self.sites.layout.pattern.count() + slot] as usize]
        })
    }

    /// Tries a collapse, and adds up how much further than need be the sites that it decides are from what is wanted.
    fn harm(&self, wave: &mut Wave, (cell, pattern): Choice) -> u32 {
        let (mark, mut harm) = (wave.mark(), 0.0);
        wave.collapse(cell, pattern);
        let is_legal = wave.propagate().is_ok();
        let mut cells = wave.since(mark).to_vec();
        cells.retain(|&cell| bits::count(wave.domain(cell as usize)) == 1);
        cells.sort_unstable();
        cells.dedup();
        self.sites.visit(wave, &cells, |site, slot, domain| {
            if let Some((look, wanted)) = self.look(domain, slot).zip(self.wanted[site]) {
                harm += distance(look, wanted)
                    - self
                        .looks
                        .iter()
                        .map(|&other| distance(other, wanted))
                        .fold(f32::MAX, f32::min);
            }
        });
        wave.undo(mark);
        if is_legal { harm as u32 } else { u32::MAX }
    }

    /// A function from a pattern to its mean distance from what is wanted around `cell`.
    fn judge(&self, cell: usize) -> impl Fn(usize) -> f32 {
        let distances = |site: Option<usize>| {
            let wanted = site.and_then(|site| self.wanted[site]);
            self.looks
                .iter()
                .map(move |&look| wanted.map_or(0.0, |wanted| distance(look, wanted)))
        };
        let (table, slots): (Vec<f32>, _) = (
            self.sites.layout.window(cell).flat_map(distances).collect(),
            self.sites.layout.pattern.count(),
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

    fn update(&mut self, wave: &Wave, cells: &[u32]) {
        let goal = &*self.goal;
        goal.sites.visit(wave, cells, |site, slot, domain| {
            let look = goal.look(domain, slot);
            let error = look.zip(goal.wanted[site]).map_or(0, |(look, wanted)| {
                (distance(look, wanted) * PRECISION) as u32
            });
            self.total = self.total + u64::from(error)
                - u64::from(std::mem::replace(&mut self.errors[site], error));
        });
        for &cell in cells {
            let (size, seen) = (
                bits::count(wave.domain(cell as usize)) as u16,
                &mut self.seen[cell as usize],
            );
            if size > std::mem::replace(&mut seen.size, size).max(1)
                && !std::mem::replace(&mut seen.is_listed, true)
            {
                self.untried
                    .push(Reverse((goal.busyness[cell as usize], cell)));
            }
        }
    }

    fn suggest(&mut self, context: &mut Context<'_>) -> Option<Choice> {
        let (goal, rules) = (&self.goal, Arc::clone(&context.wave.rules));
        while let Some(Reverse((_, cell))) = self.untried.pop() {
            let (cell, domain) = (cell as usize, context.wave.domain(cell as usize));
            let seen = &mut self.seen[cell];
            seen.is_listed = false;
            // After a repair, the same offers would only lead to the same trouble.
            let is_repeat = std::mem::replace(&mut seen.was_tried, true) && context.picky;
            if is_repeat
                || seen.size < 2
                || goal.wanted[goal
                    .sites
                    .layout
                    .sites
                    .size
                    .index(goal.sites.layout.middle(cell))]
                .is_none()
            {
                continue;
            }
            let placeable = |pattern: usize| rules.entropy.shares[pattern] > 0;
            let errors: Vec<f32> = (0..rules.patterns()).map(goal.judge(cell)).collect();
            let best = (0..errors.len())
                .filter(|&pattern| placeable(pattern))
                .map(|pattern| errors[pattern])
                .fold(f32::MAX, f32::min);
            let good = rules.set(|pattern| {
                bits::contains(domain, pattern)
                    && placeable(pattern)
                    && errors[pattern] <= best + TOLERANCE
            });
            if bits::is_empty(&good) {
                continue;
            }
            let (first, mut rivals) = (
                rules.entropy.draw(&good, context.random),
                bits::members(domain)
                    .filter(|&pattern| placeable(pattern))
                    .collect::<Vec<_>>(),
            );
            if goal.harm(context.wave, (cell, first)) <= MAX_HARM {
                return Some((cell, first));
            }
            rivals.sort_by(|&a, &b| errors[a].total_cmp(&errors[b]));
            return rivals
                .into_iter()
                .take(MAX_RIVALS)
                .map(|pattern| (cell, pattern))
                .min_by_key(|&choice| goal.harm(context.wave, choice));
        }
        None
    }

    fn lean(&self, cell: usize, patterns: &[usize], leanings: &mut [f64]) {
        let error = self.goal.judge(cell);
        leanings
            .iter_mut()
            .zip(patterns)
            .for_each(|(lean, &pattern)| *lean -= GAIN * f64::from(error(pattern)));
    }

    fn cost(&self) -> f64 {
        self.total as f64 / f64::from(100.0 * PRECISION) / self.errors.len() as f64
    }
}
