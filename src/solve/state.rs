//! The search state: the wave, and everything that must be kept in step with it. That is the
//! constraints, the agenda (the queue of undecided nodes) and the list of changed nodes.
//!
//! A change to the wave goes through three stages. `settle` propagates it, `update_agenda` updates
//! the agenda, and `commit` makes it permanent. Until the commit, `undo` can take it back.

use std::mem;
use std::sync::Arc;

use super::agenda::Agenda;
use super::batch::Batch;
use super::bias;
use super::bits;
use super::choice::{Choice, Decision};
use super::constraint::{Constraint, Context, Objection};
use super::contradiction::{Contradiction, Halt, Tally};
use super::kernel::lazy;
use super::order::Order;
use super::random::Random;
use super::strategy::Strategy;
use super::wave::Wave;
use super::work;

/// A reset passes the nodes to the constraints and the agenda in batches of this size. Each batch
/// uses up a random number, so changing this size changes the map that a seed gives.
const RESET_BATCH_SIZE: usize = 4096;
/// A constraint's `update_cost` covers a domain of up to this many 64-bit words. Wider domains are
/// charged a multiple of that cost.
const WORDS_PER_UPDATE_COST: usize = 32;

#[derive(Clone)]
pub struct State {
    pub wave: Wave,
    pub agenda: Agenda,
    pub random: Random,
    /// The nodes that the present step has touched.
    pub changed: Batch,
    /// Whether constraints may reject waves that are legal but can only lead to dull maps.
    pub rejects_poor: bool,
    pub is_improving: bool,
    /// How strongly preferences bias the choices, from 0 to 1.
    pub preference_strength: f64,
    /// Whether preferences may suggest collapses, and so overrule the order.
    pub preferences_may_suggest: bool,
    /// Whether the wave, apart from decisions that can still be taken back, follows from the
    /// problem alone. If so, a contradiction with no decision left to take back proves that there
    /// is no solution.
    ///
    /// `reset` sets this flag. `enforce_constraints` clears it on `Objection::Poor`, and the solver
    /// clears it when it commits a choice. The comment at the top of `solver.rs` says why.
    pub deduced: bool,
    /// A known solution to copy, with a pattern for each node. The search chooses that pattern if
    /// it is still possible. Rounds of improvement ignore the guide.
    pub guide: Option<Arc<[u32]>>,
    constraints: Vec<Box<dyn Constraint>>,
    /// The work charged for telling all the constraints that one node has changed.
    update_cost: u64,
    /// The constraints know of every change up to this checkpoint.
    reported_up_to: usize,
    /// The checkpoint of the wave up to which the agenda knows of every change, except for changes
    /// to the nodes in `unranked`.
    ranked_up_to: usize,
    unranked: Batch,
}

impl State {
    /// Creates a state whose wave is empty. Call `reset` before using it.
    pub fn new(wave: Wave, constraints: Vec<Box<dyn Constraint>>, seed: u64) -> Self {
        let node_count = wave.node_count();
        let narrow_cost: u64 = constraints.iter().map(|it| it.update_cost()).sum();
        Self {
            update_cost: narrow_cost * wave.rules.words.div_ceil(WORDS_PER_UPDATE_COST) as u64,
            wave,
            agenda: Agenda::new(Order::default(), node_count),
            random: Random::new(seed),
            changed: Batch::new(node_count),
            rejects_poor: false,
            is_improving: false,
            preference_strength: 1.0,
            preferences_may_suggest: true,
            deduced: true,
            guide: None,
            constraints,
            reported_up_to: 0,
            ranked_up_to: 0,
            unranked: Batch::new(node_count),
        }
    }

    /// Resets the wave, the constraints and the agenda for a new attempt. A contradiction here
    /// proves that there is no solution, since nothing has been chosen and no wave is rejected as
    /// dull.
    pub fn reset(&mut self, strategy: Strategy, order: Order) -> Result<(), Halt> {
        self.agenda.order = order;
        self.rejects_poor = false;
        self.deduced = true;
        self.reported_up_to = 0;
        self.ranked_up_to = 0;

        self.wave.reset()?;
        for constraint in &mut self.constraints {
            constraint.begin_attempt(strategy);
        }
        self.report_and_rank_every_node()?;

        self.settle()?;
        self.update_agenda();
        self.commit();
        Ok(())
    }

    fn report_and_rank_every_node(&mut self) -> Result<(), Halt> {
        let node_count = self.wave.node_count();
        for start in (0..node_count).step_by(RESET_BATCH_SIZE) {
            let end = node_count.min(start + RESET_BATCH_SIZE);
            let nodes: Vec<u32> = (start as u32..end as u32).collect();
            for constraint in &mut self.constraints {
                constraint.update(&self.wave, &nodes);
                self.wave.check_time()?;
            }
            self.wave.work += nodes.len() as u64 * self.update_cost;
            let salt = self.random.next_u64();
            self.agenda.update(&self.wave, &nodes, salt);
            self.wave.check_time()?;
        }
        Ok(())
    }

    /// Propagates and enforces the constraints, again and again, until the wave stops changing.
    pub fn settle(&mut self) -> Result<(), Halt> {
        // `narrowed_by` is the index of the constraint whose changes are being propagated, if any.
        let mut narrowed_by = None;
        loop {
            let mut propagated = self.wave.propagate();
            if let Err(Halt::Contradiction(contradiction)) = &mut propagated {
                contradiction.constraint = narrowed_by;
            }
            propagated?;
            self.report_changes()?;

            narrowed_by = self.enforce_constraints()?;
            if narrowed_by.is_none() {
                return Ok(());
            }
        }
    }

    /// Tells the constraints of the changes that they have not heard of.
    fn report_changes(&mut self) -> Result<(), Halt> {
        let nodes = self.wave.changed_since(self.reported_up_to);
        for constraint in &mut self.constraints {
            constraint.update(&self.wave, nodes);
            self.wave.check_time()?;
        }
        self.wave.work += nodes.len() as u64 * self.update_cost;
        self.reported_up_to = self.wave.checkpoint();
        Ok(())
    }

    /// Enforces the constraints in turn until one narrows the wave, and returns that constraint's
    /// index. The other constraints wait until its changes have been propagated and reported.
    fn enforce_constraints(&mut self) -> Result<Option<usize>, Halt> {
        for (index, constraint) in self.constraints.iter_mut().enumerate() {
            let mut context = Context {
                wave: &mut self.wave,
                random: &mut self.random,
                rejects_poor: self.rejects_poor,
                is_improving: self.is_improving,
            };
            let verdict = constraint.enforce(&mut context);
            self.wave.work += work::IDLE_CONSTRAINT;

            if let Err(objection) = verdict {
                let node = match objection {
                    Objection::Broken(node) => node,
                    Objection::Poor(node) => {
                        // A wave that is rejected as dull may still have solutions, so a later
                        // contradiction no longer proves that the problem has none.
                        self.deduced = false;
                        node
                    }
                };
                return Err(Halt::Contradiction(Contradiction {
                    node,
                    constraint: Some(index),
                }));
            }
            if self.wave.checkpoint() > self.reported_up_to {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    /// Returns `nodes` together with the nodes that a constraint ties to them, such as their mirror
    /// images. No node is added twice.
    pub fn with_tied_nodes(&self, nodes: impl Iterator<Item = usize>) -> Vec<usize> {
        let mut nodes: Vec<usize> = nodes.collect();
        let own_count = nodes.len();
        for constraint in &self.constraints {
            constraint.add_tied_nodes(&mut nodes);
        }
        if nodes.len() > own_count {
            nodes.sort_unstable();
            nodes.dedup();
        }
        nodes
    }

    /// Resets `nodes`, and the nodes that constraints tie to them, to their starting domains.
    pub fn erase(&mut self, nodes: impl Iterator<Item = usize>) {
        let nodes = self.with_tied_nodes(nodes);
        self.wave.erase(nodes.into_iter());
    }

    /// Takes the wave back to `checkpoint`. The constraints are told at once, and the agenda is
    /// told at the next `update_agenda`.
    pub fn undo(&mut self, checkpoint: usize) {
        let undone = self.wave.changed_since(checkpoint);
        if self.ranked_up_to > checkpoint {
            self.unranked.extend(undone.iter().copied());
            self.ranked_up_to = checkpoint;
        }
        // Undoing discards the list of changed nodes, so copy it if any constraint needs it.
        let to_report = if self.constraints.is_empty() {
            Vec::new()
        } else {
            undone.to_vec()
        };

        self.wave.undo(checkpoint);
        for constraint in &mut self.constraints {
            constraint.update(&self.wave, &to_report);
        }
        self.wave.work += to_report.len() as u64 * self.update_cost;
        self.reported_up_to = checkpoint;
    }

    /// Updates the agenda's priorities for the nodes that have changed, and adds those nodes to
    /// `changed`. Call `settle` first.
    pub fn update_agenda(&mut self) {
        let nodes = self.wave.changed_since(self.ranked_up_to);
        self.unranked.extend(nodes.iter().copied());
        self.ranked_up_to = self.wave.checkpoint();

        let salt = self.random.next_u64();
        self.agenda.update(&self.wave, self.unranked.items(), salt);

        // Move the nodes of `unranked` into `changed`. If `changed` is empty, a swap saves the
        // copy.
        if self.changed.items().is_empty() {
            mem::swap(&mut self.changed, &mut self.unranked);
        } else {
            self.changed.extend(self.unranked.items().iter().copied());
            self.unranked.clear();
        }
    }

    /// Makes all changes to the wave permanent. Call `update_agenda` first.
    pub fn commit(&mut self) {
        self.wave.commit();
        self.reported_up_to = 0;
        self.ranked_up_to = 0;
    }

    /// Picks the next node and pattern to collapse, or returns `None` if every node is decided. A
    /// constraint's suggestion is used if there is one. Otherwise the agenda gives the node, and
    /// its pattern is drawn at random.
    pub fn choose(&mut self) -> Option<Choice> {
        let node = self.agenda.next()?;
        if let Some(guide) = &self.guide
            && !self.is_improving
            && bits::contains(self.wave.domain(node), guide[node] as usize)
        {
            let pattern = guide[node] as usize;
            return Some(Choice { node, pattern });
        }
        if self.constraints.is_empty() {
            let domain = self.wave.domain(node);
            let pattern = self.wave.rules.draw(domain, &mut self.random);
            return Some(Choice { node, pattern });
        }

        let suggestion = self.first_suggestion();
        if suggestion.is_some() {
            return suggestion;
        }

        let node = self.first_suggested_node().unwrap_or(node);
        let biased_count = bits::count(self.wave.domain(node)) * self.constraints.len();
        self.wave.work += work::BIAS * biased_count as u64;
        let pattern = bias::draw(
            &self.wave,
            node,
            &mut self.constraints,
            self.preference_strength,
            &mut self.random,
        );
        Some(Choice { node, pattern })
    }

    fn first_suggestion(&mut self) -> Option<Choice> {
        let mut context = Context {
            wave: &mut self.wave,
            random: &mut self.random,
            rejects_poor: self.rejects_poor,
            is_improving: self.is_improving,
        };
        // The rules about the whole map come last among the rules, and have the most need of room.
        let mut rules = self
            .constraints
            .iter_mut()
            .filter(|it| !it.is_preference())
            .rev();
        let suggestion = rules.find_map(|rule| rule.suggest(&mut context));
        if suggestion.is_some() || !self.preferences_may_suggest {
            return suggestion;
        }
        let mut preferences = self.constraints.iter_mut().filter(|it| it.is_preference());
        preferences.find_map(|preference| preference.suggest(&mut context))
    }

    fn first_suggested_node(&mut self) -> Option<usize> {
        let mut context = Context {
            wave: &mut self.wave,
            random: &mut self.random,
            rejects_poor: self.rejects_poor,
            is_improving: self.is_improving,
        };
        let mut constraints = self.constraints.iter_mut();
        constraints.find_map(|constraint| constraint.suggest_node(&mut context))
    }

    /// Collapses a node as `choice` says, pushes the choice on `decisions`, and propagates.
    ///
    /// Each contradiction is recorded in `tally`. The latest of `decisions` is then undone, its
    /// pattern is banned from its node, and the wave is propagated again. So the call can succeed
    /// with `choice` banned instead of made. It fails with the last contradiction when no decision
    /// is left to undo, and the wave is then unusable until it is undone or reset.
    pub fn decide(
        &mut self,
        choice: Choice,
        decisions: &mut Vec<Decision>,
        tally: &mut Tally,
    ) -> Result<(), Halt> {
        let checkpoint = self.wave.checkpoint();
        decisions.push(Decision { checkpoint, choice });
        self.wave.collapse(choice.node, choice.pattern);

        loop {
            self.wave.work += work::DECISION;
            let settled = self.settle();
            let Err(Halt::Contradiction(contradiction)) = settled else {
                return settled;
            };
            tally.record(contradiction);

            let Some(refuted) = decisions.pop() else {
                return settled;
            };
            self.wave.check_time()?;
            self.undo(refuted.checkpoint);
            self.wave.ban(refuted.choice.node, refuted.choice.pattern);
        }
    }

    /// Returns whether some constraint has found that the attempt had better begin again.
    pub fn is_hopeless(&self) -> bool {
        self.constraints.iter().any(|it| it.is_hopeless())
    }

    /// Returns the nodes that some constraint would like a round of improvement to redo.
    pub fn suggested_area(&mut self) -> Option<Vec<usize>> {
        let mut constraints = self.constraints.iter_mut();
        constraints.find_map(|constraint| constraint.suggest_area(&mut self.random))
    }

    pub fn has_constraints(&self) -> bool {
        !self.constraints.is_empty()
    }

    pub fn suits_lazy_propagation(&self) -> bool {
        self.wave.rules.pattern_count() >= lazy::MIN_PATTERNS
            && self
                .constraints
                .iter()
                .all(|it| it.suits_lazy_propagation())
    }

    /// Returns how badly a finished wave meets the preferences, summed over them. Lower is better.
    pub fn cost(&self) -> f64 {
        self.constraints
            .iter()
            .map(|constraint| constraint.cost())
            .sum()
    }
}
