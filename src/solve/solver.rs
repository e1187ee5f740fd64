//! The search, one step at a time.

use std::sync::Arc;

use super::agenda::Order;
use super::constraint::Constraint;
use super::improve::{Improver, Rounds};
use super::recover::{Attempt, Strategy};
use super::rules::Rules;
use super::state::{Choice, Contradiction, State, Tally};
use super::wave::{Restrictions, Wave};
use crate::grid::Grid;

/// Everything that defines a search but its seed.
#[derive(Clone)]
pub struct Problem {
    pub rules: Arc<Rules>,
    pub grid: Grid,
    pub restrictions: Restrictions,
    pub constraints: Vec<Box<dyn Constraint>>,
    pub order: Order,
    /// The work after which to give up, in nodes revised.
    pub budget: u64,
    pub rounds: Rounds,
}

impl Problem {
    /// The budget is a few seconds' work, and more for each node.
    pub fn new(rules: Arc<Rules>, grid: Grid) -> Self {
        // Wide domains and many offsets make a revision slower, so fewer of them fill the same time.
        let cost = (rules.words + 1) * rules.offsets.len().div_ceil(4);
        let budget = (200_000_000 / cost) as u64
            + (2000 + 200 * rules.words.min(40) as u64) * grid.size.count() as u64;
        let (restrictions, constraints) = Default::default();
        Self {
            rules,
            grid,
            restrictions,
            constraints,
            order: Order::default(),
            budget,
            rounds: Rounds::NONE,
        }
    }
}

/// How a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Solved,
    /// Proved: by propagation alone before the first step, or by refuting every choice.
    Impossible(Contradiction),
    GaveUp,
}

#[derive(Clone)]
pub struct Solver {
    state: State,
    order: Order,
    budget: u64,
    attempt: Attempt,
    /// The choices that can still be taken back, each with the mark from before it.
    decisions: Vec<(usize, Choice)>,
    improver: Improver,
    outcome: Option<Outcome>,
    contradictions: Tally,
    /// The most repairs that one patch has needed, and the contradiction behind the last of them.
    worst: Option<(usize, Contradiction)>,
    steps: u64,
    collapsed: Option<usize>,
    repaired: bool,
}

impl Solver {
    pub fn new(problem: Problem, seed: u64) -> Self {
        let wave = Wave::new(problem.rules, problem.grid, problem.restrictions);
        let mut solver = Self {
            state: State::new(wave, problem.constraints, seed),
            order: problem.order,
            budget: problem.budget,
            attempt: Attempt::first(),
            decisions: Vec::new(),
            improver: Improver::new(problem.rounds),
            outcome: None,
            contradictions: Tally::default(),
            worst: None,
            steps: 0,
            collapsed: None,
            repaired: false,
        };
        solver.begin_attempt();
        solver.conclude();
        solver
    }

    pub fn wave(&self) -> &Wave {
        &self.state.wave
    }

    /// How the search ended, once it has.
    pub fn outcome(&self) -> Option<Outcome> {
        self.outcome
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    pub fn contradictions(&self) -> u64 {
        self.contradictions.count
    }

    /// A contradiction from the part of the grid that has needed the most repairs, or else the last one.
    pub fn worst_contradiction(&self) -> Option<Contradiction> {
        self.worst.map(|worst| worst.1).or(self.contradictions.last)
    }

    pub fn undecided_count(&self) -> usize {
        self.state.agenda.undecided_count()
    }

    /// The nodes whose domains the last call of `advance` may have changed.
    pub fn changed(&self) -> &[u32] {
        self.state.changed.items()
    }

    /// The node that the last step collapsed.
    pub fn collapsed(&self) -> Option<usize> {
        self.collapsed
    }

    /// Whether the last step took decided nodes back.
    pub fn repaired(&self) -> bool {
        self.repaired
    }

    /// Ends the search now: with the solution if there is one, however little it has been improved.
    pub fn stop(&mut self) {
        self.outcome = self.outcome.or(Some(if self.undecided_count() == 0 {
            Outcome::Solved
        } else {
            Outcome::GaveUp
        }));
    }

    /// Lets a turn pass in which nothing changes.
    pub fn clear_step(&mut self) {
        self.state.changed.clear();
        (self.collapsed, self.repaired) = (None, false);
    }

    /// Does one step, or one round of improvement. A round that finds nothing better does not count as a step.
    pub fn advance(&mut self) {
        self.clear_step();
        if self.outcome.is_some() {
            return;
        }
        match self.state.choose() {
            Some(choice) => self.collapse(choice),
            None => self.steps += u64::from(self.improver.round(&mut self.state)),
        }
        self.conclude();
    }

    fn collapse(&mut self, choice: Choice) {
        self.steps += 1;
        self.collapsed = Some(choice.node);
        let (checkpoint, depth) = (self.state.wave.checkpoint(), self.decisions.len());
        let result = self
            .state
            .decide(choice, &mut self.decisions, &mut self.contradictions);
        self.repaired = result.is_err() || self.decisions.len() < depth;
        if let Err(contradiction) = result {
            if self.state.deduced {
                self.state
                    .changed
                    .extend(0..self.state.wave.node_count() as u32);
                self.outcome = Some(Outcome::Impossible(contradiction));
                return;
            }
            self.state.undo(checkpoint);
            let trouble = self
                .attempt
                .repair(&mut self.state, contradiction, choice.node);
            self.worst = self
                .worst
                .filter(|worst| worst.0 > trouble)
                .or(Some((trouble, contradiction)));
        }
        self.state.rank();
        if self.attempt.strategy != Strategy::Exhaustive {
            self.state.deduced &= self.decisions.pop().is_none();
            self.state.commit();
        }
        if self.undecided_count() > 0
            && self.attempt.is_spent(&self.state)
            && self.state.wave.work <= self.budget
        {
            self.attempt = self.attempt.successor(&self.state);
            self.begin_attempt();
            self.state
                .changed
                .extend(0..self.state.wave.node_count() as u32);
            self.repaired = true;
        }
    }

    fn begin_attempt(&mut self) {
        self.decisions.clear();
        self.outcome = self
            .state
            .reset(self.attempt.order(self.order))
            .err()
            .map(Outcome::Impossible);
        (self.state.rejects_poor, self.state.preference_strength) = (
            self.attempt.strategy != Strategy::Exhaustive,
            self.attempt.preference_strength(),
        );
    }

    fn conclude(&mut self) {
        let over = if self.undecided_count() == 0 {
            self.improver.is_done()
        } else {
            self.state.wave.work > self.budget
        };
        if over {
            self.stop();
        }
    }
}
