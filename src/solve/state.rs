//! The wave together with everything that must follow it: the constraints, the agenda and the list of changes.

use super::agenda::{Agenda, Batch, Order};
use super::bits;
use super::constraint::{Constraint, Context, Objection};
use super::random::Random;
use super::wave::{EmptyDomain, Wave};

/// Why a wave cannot be completed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Contradiction {
    /// Where it showed.
    pub node: usize,
    /// The constraint that objected, or whose deduction led straight to it.
    pub constraint: Option<usize>,
}

/// A collapse: a node, and the pattern to put there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Choice {
    pub node: usize,
    pub pattern: usize,
}

#[derive(Clone)]
pub struct State {
    pub wave: Wave,
    pub agenda: Agenda,
    pub random: Random,
    /// The nodes that the present step has touched.
    pub changed: Batch,
    /// Whether constraints may object to waves that are legal but poor.
    pub rejects_poor: bool,
    /// How far preferences are heeded, from 0 to 1. Only at 1 may they suggest collapses.
    pub preference_strength: f64,
    /// Whether the wave follows from the problem alone, so that a contradiction proves that there is no solution.
    pub deduced: bool,
    constraints: Vec<Box<dyn Constraint>>,
    /// The constraints know of every change up to this mark.
    told: usize,
    /// The agenda knows of every change up to this mark, except for those in `unranked`.
    ranked: usize,
    unranked: Batch,
}

impl State {
    pub fn new(wave: Wave, constraints: Vec<Box<dyn Constraint>>, seed: u64) -> Self {
        Self {
            agenda: Agenda::new(Order::default(), wave.node_count()),
            random: Random::new(seed),
            changed: Batch::new(wave.node_count()),
            unranked: Batch::new(wave.node_count()),
            rejects_poor: false,
            preference_strength: 1.0,
            deduced: true,
            told: 0,
            ranked: 0,
            wave,
            constraints,
        }
    }

    /// Starts afresh. A contradiction here is a proof.
    pub fn reset(&mut self, order: Order) -> Result<(), Contradiction> {
        (
            self.agenda.order,
            self.rejects_poor,
            self.deduced,
            self.told,
            self.ranked,
        ) = (order, false, true, 0, 0);
        self.wave
            .reset()
            .map_err(|EmptyDomain(node)| Contradiction {
                node,
                constraint: None,
            })?;
        let nodes = self.wave.node_count() as u32;
        for first in (0..nodes).step_by(4096) {
            let batch: Vec<u32> = (first..nodes.min(first + 4096)).collect();
            self.constraints
                .iter_mut()
                .for_each(|constraint| constraint.update(&self.wave, &batch));
            self.agenda
                .update(&self.wave, &batch, self.random.next_u64());
        }
        self.settle()?;
        self.rank();
        self.commit();
        Ok(())
    }

    /// Propagates, and lets the constraints draw their conclusions, until nothing more follows.
    pub fn settle(&mut self) -> Result<(), Contradiction> {
        let mut blamed = None;
        loop {
            self.wave
                .propagate()
                .map_err(|EmptyDomain(node)| Contradiction {
                    node,
                    constraint: blamed,
                })?;
            let fresh = self
                .wave
                .changed_since(std::mem::replace(&mut self.told, self.wave.checkpoint()));
            self.constraints
                .iter_mut()
                .for_each(|constraint| constraint.update(&self.wave, fresh));
            blamed = None;
            for (index, constraint) in self.constraints.iter_mut().enumerate() {
                let mut context = Context {
                    wave: &mut self.wave,
                    random: &mut self.random,
                    rejects_poor: self.rejects_poor,
                };
                if let Err(objection) = constraint.enforce(&mut context) {
                    let (Objection::Broken(node) | Objection::Poor(node)) = objection;
                    self.deduced &= matches!(objection, Objection::Broken(_));
                    return Err(Contradiction {
                        node,
                        constraint: Some(index),
                    });
                }
                if self.wave.checkpoint() > self.told {
                    blamed = Some(index);
                    break;
                }
            }
            if blamed.is_none() {
                return Ok(());
            }
        }
    }

    pub fn undo(&mut self, checkpoint: usize) {
        if self.ranked > checkpoint {
            self.unranked
                .extend(self.wave.changed_since(checkpoint).iter().copied());
            self.ranked = checkpoint;
        }
        let undone = if self.constraints.is_empty() {
            Vec::new()
        } else {
            self.wave.changed_since(checkpoint).to_vec()
        };
        self.wave.undo(checkpoint);
        self.told = checkpoint;
        self.constraints
            .iter_mut()
            .for_each(|constraint| constraint.update(&self.wave, &undone));
    }

    /// Brings the agenda up to date with a settled wave, and adds what changed to `changed`.
    pub fn rank(&mut self) {
        self.unranked
            .extend(self.wave.changed_since(self.ranked).iter().copied());
        self.ranked = self.wave.checkpoint();
        self.agenda
            .update(&self.wave, self.unranked.items(), self.random.next_u64());
        if self.changed.items().is_empty() {
            std::mem::swap(&mut self.changed, &mut self.unranked);
        } else {
            self.changed.extend(self.unranked.items().iter().copied());
            self.unranked.clear();
        }
    }

    /// Makes a ranked wave permanent.
    pub fn commit(&mut self) {
        self.wave.commit();
        (self.told, self.ranked) = (0, 0);
    }

    /// The next collapse, unless every node is decided.
    pub fn choose(&mut self) -> Option<Choice> {
        let node = self.agenda.next()?;
        if self.constraints.is_empty() {
            return Some(Choice {
                node,
                pattern: self
                    .wave
                    .rules
                    .entropy
                    .draw(self.wave.domain(node), &mut self.random),
            });
        }
        let mut context = Context {
            wave: &mut self.wave,
            random: &mut self.random,
            rejects_poor: self.rejects_poor,
        };
        let mut heeded = self
            .constraints
            .iter_mut()
            .filter(|constraint| self.preference_strength == 1.0 || !constraint.is_preference());
        let suggested = heeded.find_map(|constraint| constraint.suggest(&mut context));
        suggested.or_else(|| {
            Some(Choice {
                node,
                pattern: self.draw_leaning(node),
            })
        })
    }

    /// Draws by weight, with each weight doubled once for each unit that the constraints lean toward its pattern.
    fn draw_leaning(&mut self, node: usize) -> usize {
        let (domain, entropy) = (self.wave.domain(node), &self.wave.rules.entropy);
        let patterns: Vec<usize> = bits::members(domain)
            .filter(|&pattern| entropy.shares[pattern] > 0)
            .collect();
        let Some(&last) = patterns.last() else {
            return entropy.draw(domain, &mut self.random);
        };
        let mut odds = vec![0.0; patterns.len()];
        let lean = |preferences: bool, odds: &mut [f64]| {
            let kind = self
                .constraints
                .iter()
                .filter(|constraint| constraint.is_preference() == preferences);
            kind.for_each(|constraint| constraint.bias(node, &patterns, odds));
        };
        lean(true, &mut odds);
        odds.iter_mut()
            .for_each(|leaning| *leaning *= self.preference_strength);
        lean(false, &mut odds);
        let most = odds.iter().copied().fold(f64::MIN, f64::max);
        for (odds, &pattern) in odds.iter_mut().zip(&patterns) {
            *odds = libm::exp2(*odds - most) * f64::from(entropy.shares[pattern]);
        }
        let mut left = self.random.fraction() * odds.iter().sum::<f64>();
        let drawn = odds.iter().position(|odds| {
            left -= odds;
            left < 0.0
        });
        drawn.map_or(last, |at| patterns[at])
    }

    /// How much the preferences dislike a finished wave.
    pub fn cost(&self) -> f64 {
        self.constraints
            .iter()
            .map(|constraint| constraint.cost())
            .sum()
    }

    /// Collapses a node. On a contradiction, goes back through `decisions` until banning one of them leaves a settled wave.
    /// Fails with the last contradiction when none is left. Counts contradictions in `contradictions`.
    pub fn decide(
        &mut self,
        choice: Choice,
        decisions: &mut Vec<(usize, Choice)>,
        contradictions: &mut Tally,
    ) -> Result<(), Contradiction> {
        decisions.push((self.wave.checkpoint(), choice));
        self.wave.collapse(choice.node, choice.pattern);
        while let Err(contradiction) = self.settle() {
            *contradictions = Tally {
                count: contradictions.count + 1,
                last: Some(contradiction),
            };
            let (checkpoint, Choice { node, pattern }) = decisions.pop().ok_or(contradiction)?;
            self.undo(checkpoint);
            self.wave.ban(node, pattern);
        }
        Ok(())
    }
}

/// The contradictions that a search has met.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub count: u64,
    pub last: Option<Contradiction>,
}
