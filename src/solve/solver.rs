//! The search, one step at a time.
//!
//! # A step
//!
//! While any node is undecided, each call of `Solver::advance` is one *step*:
//!
//! 1. **Choose** an undecided node, and one of its patterns.
//! 2. **Decide**: collapse the node to that pattern, propagate, and enforce the constraints. On a
//!    contradiction, undo that and *ban* the pattern from the node instead.
//! 3. If the ban ends in a contradiction too, either that proves that there is no solution, or the
//!    step is undone and the area is **repaired**: its nodes get their patterns back, for later
//!    steps to decide again.
//! 4. **Commit**: forget how to undo the step.
//! 5. If the present *attempt* has had its chance, **restart** from a fresh wave with the next.
//!
//! Attempts take turns at the strategies that `attempt.rs` describes. Most work as above. The
//! *exhaustive* one backtracks: it never commits or repairs, and when a ban fails it takes back the
//! decision before that one and bans it, and so on. It is skipped on grids too large for
//! that to get anywhere, so those have only the proofs that come before any choice stands.
//!
//! Once every node is decided, each call is a round of improvement, if the problem asks for any.
//! The search gives up when its work passes its budget with nodes still undecided. `work.rs`
//! defines both.
//!
//! # When "no solution" is a proof
//!
//! `Outcome::Impossible` is always a proof. It needs a contradiction that follows from the problem
//! alone, which is one that comes with no decision left to take back, while `State::deduced` holds.
//!
//! - The start of each attempt **sets** `deduced`: the wave then holds only what follows from the
//!   rules, the restrictions and the constraints. So a contradiction right there is a proof.
//! - A ban **leaves it alone**. The pattern led to a contradiction, so the ban is a deduction from
//!   the wave that it was tried in.
//! - Committing a choice **clears** it. The choice was a guess that can never be taken back, and a
//!   later contradiction may be the fault of that guess.
//! - `Objection::Poor`, from `constraint.rs`, **clears** it. That rejects a wave whose solutions
//!   are only dull, such as one room in a map of wall, so the ban that follows is no deduction.
//!
//! Nothing else changes it, not even a repair. So an attempt that repairs can find a proof only
//! before its first choice stands. An exhaustive attempt commits no choice and permits no
//! `Objection::Poor`, so `deduced` holds throughout, and running out of decisions is a proof.

use std::sync::Arc;

use super::attempt::Attempt;
use super::choice::{Choice, Decision};
use super::constraint::Site;
use super::contradiction::{Contradiction, Halt, Tally};
use super::improve::Improver;
use super::order::Order;
use super::problem::Problem;
use super::redo::{self, Change, Slack};
use super::restrictions::Restriction;
use super::state::State;
use super::wave::Wave;
use super::work::Budget;
use crate::timer::Timer;

/// How a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Solved,
    /// It is proved that there is no solution: before the first step, or by refuting every choice.
    Impossible(Contradiction),
    /// The budget ran out, or the search was stopped. There may still be a solution.
    GaveUp,
}

/// One repair, as it is remembered for explaining a failure.
#[derive(Clone, Copy, Debug)]
struct Repair {
    contradiction: Contradiction,
    /// How many repairs its patch of the grid had needed in its attempt, counting this one.
    count_in_patch: usize,
}

/// A search for one solution. Call `advance` until there is an `outcome`.
#[derive(Clone)]
pub struct Solver {
    state: State,
    /// The problem's order. Some attempts use another.
    requested_order: Order,
    budget: Budget,
    attempt: Attempt,
    /// The choices that can still be taken back, oldest first. Only an exhaustive attempt keeps any
    /// from one step to the next.
    decisions: Vec<Decision>,
    improver: Improver,
    outcome: Option<Outcome>,

    // What has happened so far, for those who show or explain the search.
    step_count: u64,
    contradictions: Tally,
    /// The repair with the highest `count_in_patch`, and of those the latest.
    worst_repair: Option<Repair>,
    collapsed: Option<usize>,
    took_back: bool,
    restart_count: u32,
}

impl Solver {
    /// Begins the first attempt. There can be an outcome at once, if propagation alone solves or
    /// refutes the problem.
    pub fn new(problem: Problem, seed: u64) -> Self {
        let mut wave = Wave::new(
            problem.rules,
            problem.grid,
            problem.restrictions,
            problem.opening,
        );
        wave.timer = problem.timer;
        let site = problem.site.unwrap_or(Site {
            seed,
            origin: [0; 2],
        });
        let mut constraints = problem.constraints;
        for constraint in &mut constraints {
            constraint.place(site);
        }
        let state = State::new(wave, constraints, seed);
        let mut solver = Self {
            attempt: Attempt::first(state.suits_lazy_propagation()),
            state,
            requested_order: problem.order,
            budget: Budget::new(problem.budget),
            decisions: Vec::new(),
            improver: Improver::new(problem.rounds),
            outcome: None,
            step_count: 0,
            contradictions: Tally::default(),
            worst_repair: None,
            collapsed: None,
            took_back: false,
            restart_count: 0,
        };
        solver.begin_attempt();
        solver.note_work_since(0);
        solver.stop_if_over();
        solver
    }

    pub fn wave(&self) -> &Wave {
        &self.state.wave
    }

    /// How the search ended, once it has.
    pub fn outcome(&self) -> Option<Outcome> {
        self.outcome
    }

    /// How many steps all the attempts have taken, plus the rounds that improved the solution.
    pub fn steps(&self) -> u64 {
        self.step_count
    }

    /// How many contradictions the steps have met.
    pub fn contradictions(&self) -> u64 {
        self.contradictions.count
    }

    /// A contradiction from the part of the grid that has needed the most repairs, or else the last
    /// one.
    pub fn worst_contradiction(&self) -> Option<Contradiction> {
        match self.worst_repair {
            Some(repair) => Some(repair.contradiction),
            None => self.contradictions.last,
        }
    }

    /// How bad the preferences find a finished wave.
    pub fn cost(&self) -> f64 {
        self.state.cost()
    }

    pub fn undecided_count(&self) -> usize {
        self.state.agenda.undecided_count()
    }

    /// The nodes whose domains the last call of `advance` may have changed.
    pub fn changed(&self) -> &[u32] {
        self.state.changed.items()
    }

    /// The node that the last step chose to collapse.
    pub fn collapsed(&self) -> Option<usize> {
        self.collapsed
    }

    /// Whether the last step failed or took decided nodes back: by repairing, backtracking or
    /// restarting. Merely banning its own choice does not count.
    pub fn took_back(&self) -> bool {
        self.took_back
    }

    /// How often it has started again. Just after it has, the wave follows from the problem alone.
    pub fn restart_count(&self) -> u32 {
        self.restart_count
    }

    /// Starts again, with an attempt that takes the pattern that `guide` has for a node wherever it
    /// can.
    pub fn follow(&mut self, guide: Arc<[u32]>) {
        self.state.guide = Some(guide);
        self.attempt = Attempt::guided(self.state.suits_lazy_propagation(), self.wave());
        self.begin_again();
    }

    /// As `State::with_tied_nodes`.
    pub fn with_tied_nodes(&self, nodes: Vec<usize>) -> Vec<usize> {
        self.state.with_tied_nodes(nodes.into_iter())
    }

    pub fn slack(&self) -> Slack {
        Slack(self.wave().first_domains.clone())
    }

    /// As `redo::redo`, once the search has a solution. `slack` must allow that solution, and takes
    /// the place of the problem's own restrictions.
    pub fn redo(
        &mut self,
        nodes: &[usize],
        restrictions: &[Restriction],
        slack: &Slack,
    ) -> Option<Vec<Change>> {
        self.clear_step();
        self.state.wave.first_domains.clone_from(&slack.0);
        redo::redo(&mut self.state, nodes, restrictions)
    }

    /// As `redo::replay`.
    pub fn replay(&mut self, changes: &[Change]) {
        self.clear_step();
        self.set_timer(Timer::default());
        redo::replay(&mut self.state, changes);
    }

    /// Ends the search, since the caller has proved that there is no solution around `node`.
    pub fn refute(&mut self, node: usize) {
        self.end(Halt::Contradiction(Contradiction {
            node,
            constraint: None,
        }));
    }

    /// When `timer` is up, a step or a round in hand is abandoned.
    pub fn set_timer(&mut self, timer: Timer) {
        self.state.wave.timer = timer;
    }

    /// Ends the search at once: with the solution if there is one, however little it has been
    /// improved. A search that has ended keeps its outcome.
    pub fn stop(&mut self) {
        if self.outcome.is_some() {
            return;
        }
        self.outcome = if self.is_wave_finished() {
            Some(Outcome::Solved)
        } else {
            Some(Outcome::GaveUp)
        };
    }

    /// Forgets what the last step did, as if a step had passed in which nothing changed.
    pub fn clear_step(&mut self) {
        self.state.changed.clear();
        self.collapsed = None;
        self.took_back = false;
    }

    /// Does one step or, if the wave is finished, one round of improvement.
    pub fn advance(&mut self) {
        self.clear_step();
        if self.outcome.is_some() {
            return;
        }

        let work_before = self.wave().work;
        match self.state.choose() {
            Some(choice) => self.step(choice),
            None => self.improve(),
        }
        self.note_work_since(work_before);
        self.stop_if_over();
    }

    /// All of a step that comes after choosing.
    fn step(&mut self, choice: Choice) {
        self.step_count += 1;
        self.collapsed = Some(choice.node);

        let before_step = self.state.wave.checkpoint();
        match self.decide_or_ban(choice) {
            Ok(()) => {}
            // No decision is left to take back, so only `deduced` is needed for a proof.
            Err(Halt::Contradiction(contradiction)) if !self.state.deduced => {
                self.state.undo(before_step);
                self.repair(contradiction, choice.node);
            }
            Err(halt) => {
                self.end(halt);
                return;
            }
        }

        self.state.update_agenda();
        if !self.attempt.is_exhaustive() {
            self.commit();
        }
        if self.should_restart() {
            self.restart();
        }
    }

    /// Makes `choice`, or else bans it or an earlier decision. It fails if all of those end in
    /// contradictions, and `decisions` is then empty.
    fn decide_or_ban(&mut self, choice: Choice) -> Result<(), Halt> {
        let earlier_decision_count = self.decisions.len();
        let decided = self
            .state
            .decide(choice, &mut self.decisions, &mut self.contradictions);

        let has_backtracked = self.decisions.len() < earlier_decision_count;
        self.took_back = decided.is_err() || has_backtracked;
        decided
    }

    /// Ends with a wave that is not settled. A contradiction must be a proof.
    fn end(&mut self, halt: Halt) {
        self.outcome = Some(match halt {
            Halt::Contradiction(contradiction) => Outcome::Impossible(contradiction),
            Halt::OutOfTime => Outcome::GaveUp,
        });
        self.note_every_node_changed();
    }

    fn repair(&mut self, contradiction: Contradiction, collapsed_node: usize) {
        let count_in_patch = self
            .attempt
            .repair(&mut self.state, contradiction, collapsed_node);

        let is_worst = self
            .worst_repair
            .is_none_or(|worst| count_in_patch >= worst.count_in_patch);
        if is_worst {
            self.worst_repair = Some(Repair {
                contradiction,
                count_in_patch,
            });
        }
    }

    /// Makes the step permanent.
    fn commit(&mut self) {
        // The only decision there can be is this step's, and it is gone if it was banned.
        let choice_stands = !self.decisions.is_empty();
        if choice_stands {
            // The wave rests on a guess from here on, so a contradiction in it proves nothing.
            self.state.deduced = false;
            self.decisions.clear();
        }
        self.state.commit();
    }

    fn should_restart(&self) -> bool {
        !self.is_wave_finished() && self.attempt.is_spent(self.wave()) && !self.is_over_budget()
    }

    fn restart(&mut self) {
        self.attempt = self.attempt.successor(self.wave());
        self.state.guide = None;
        self.begin_again();
    }

    fn begin_again(&mut self) {
        self.restart_count += 1;
        self.begin_attempt();
        self.note_every_node_changed();
        self.took_back = true;
    }

    /// Resets the wave for `self.attempt`, which also sets `deduced`.
    fn begin_attempt(&mut self) {
        self.decisions.clear();
        let order = self.attempt.order(self.requested_order);
        let reset = self.state.reset(order);
        if let Err(halt) = reset {
            self.end(halt);
            return;
        }

        // Only now, since a reset that rejected poor waves would prove nothing either.
        // Backtracking must accept poor waves, or running out of decisions would prove nothing.
        self.state.rejects_poor = !self.attempt.is_exhaustive();
        self.state.wave.propagation = self.attempt.propagation();
        self.state.preference_strength = self.attempt.preference_strength();
    }

    /// One round of improvement. It counts as a step only if it finds something better.
    fn improve(&mut self) {
        let is_better = self.improver.run_round(&mut self.state);
        if is_better {
            self.step_count += 1;
        }
    }

    /// The budget limits only the search for a solution. Improving it is limited by its rounds.
    fn stop_if_over(&mut self) {
        let is_over = if self.is_wave_finished() {
            self.improver.is_done()
        } else {
            self.is_over_budget()
        };
        if is_over {
            self.stop();
        }
    }

    fn is_wave_finished(&self) -> bool {
        self.undecided_count() == 0
    }

    fn note_work_since(&mut self, work_before: u64) {
        let work = self.wave().work - work_before;
        self.budget.note(work, self.undecided_count());
    }

    fn is_over_budget(&self) -> bool {
        self.budget.is_spent(self.wave().work)
    }

    fn note_every_node_changed(&mut self) {
        let node_count = self.wave().node_count() as u32;
        self.state.changed.extend(0..node_count);
    }
}
