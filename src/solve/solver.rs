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
//!    steps to decide again. On a large grid, repairs that stall grow into clearings (`stall.rs`).
//! 4. **Commit**: forget how to undo the step.
//! 5. If the present *attempt* has run too long, **restart** with a fresh wave and a new attempt.
//!    If a constraint finds the attempt hopeless, begin the same attempt again.
//!
//! Attempts take turns at the strategies that `strategy.rs` describes. Most work as above. The
//! *exhaustive* strategy backtracks instead: it never commits or repairs, and when a ban fails it
//! undoes the previous decision and bans that, and so on. Grids that are too large for backtracking
//! skip this strategy, so they can be proved impossible only before a choice is committed.
//!
//! Once every node is decided, each call is a round of improvement, if the problem asks for any.
//! The search gives up when its work passes its budget with nodes still undecided. `work.rs`
//! defines the work and the budget.
//!
//! # When "no solution" is a proof
//!
//! `Outcome::Impossible` is always a proof. It needs a contradiction that follows from the problem
//! alone. That is the case when no decision is left to undo and the flag `State::deduced` is set.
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
//! Nothing else changes `deduced`, not even a repair. So an attempt that repairs can find a proof
//! only before it commits its first choice. An exhaustive attempt commits no choice and permits no
//! `Objection::Poor`, so `deduced` holds throughout, and running out of decisions is a proof.

use std::sync::Arc;

use super::attempt::Attempt;
use super::choice::{Choice, Decision};
use super::constraint::Site;
use super::contradiction::{Contradiction, Halt, Tally};
use super::drifts::Drifts;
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
    /// The search has proved that there is no solution, either before its first step or by showing
    /// that every choice fails.
    Impossible(Contradiction),
    /// The budget ran out, or the search was stopped. There may still be a solution.
    GaveUp,
}

/// A record of one repair, kept so that a failed search can say where it had trouble.
#[derive(Clone, Copy, Debug)]
struct Repair {
    contradiction: Contradiction,
    /// The number of repairs that the contradiction's zone of the grid had needed in one attempt,
    /// up to and including the recorded repair.
    count_in_zone: usize,
}

/// A search for one solution. Call `advance` until there is an `outcome`.
#[derive(Clone)]
pub struct Solver {
    state: State,
    /// The order of collapsing that the problem asks for. Some attempts use another order.
    requested_order: Order,
    budget: Budget,
    attempt: Attempt,
    /// The choices that can still be undone, oldest first. Only a backtracking attempt keeps any
    /// from one step to the next.
    decisions: Vec<Decision>,
    improver: Improver,
    outcome: Option<Outcome>,

    // The solver's remaining fields record what has happened so far, for code that shows or
    // explains the search.
    step_count: u64,
    contradictions: Tally,
    /// The repair in the zone of the grid that has needed the most repairs. On a tie, the latest
    /// repair is kept.
    worst_repair: Option<Repair>,
    collapsed: Option<usize>,
    took_back: bool,
    restart_count: u32,
    spent_attempt_count: u32,
}

impl Solver {
    /// Creates a solver and begins its first attempt. It can have an outcome at once, if
    /// propagation alone solves the problem or proves it impossible.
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
        let drifts = Drifts::among(&constraints, &wave.rules);
        for constraint in &mut constraints {
            constraint.survey(&drifts);
        }
        let state = State::new(wave, constraints, seed);
        let mut solver = Self {
            attempt: Attempt::first(&state),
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
            spent_attempt_count: 0,
        };
        solver.begin_attempt();
        solver.note_work_since(0);
        solver.stop_if_over();
        solver
    }

    pub fn wave(&self) -> &Wave {
        &self.state.wave
    }

    /// Returns how the search ended, or `None` while it is still running.
    pub fn outcome(&self) -> Option<Outcome> {
        self.outcome
    }

    /// Returns the number of steps of all attempts, plus the rounds that improved the solution.
    pub fn steps(&self) -> u64 {
        self.step_count
    }

    /// Returns the number of contradictions that the search has met.
    pub fn contradictions(&self) -> u64 {
        self.contradictions.count
    }

    /// Returns a contradiction from the zone of the grid that has needed the most repairs. If there
    /// was no repair, it returns the latest contradiction.
    pub fn worst_contradiction(&self) -> Option<Contradiction> {
        match self.worst_repair {
            Some(repair) => Some(repair.contradiction),
            None => self.contradictions.last,
        }
    }

    /// Returns how badly the finished wave meets the preferences. Lower is better.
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

    /// Returns whether the last step failed or undid decided nodes, by repairing, backtracking or
    /// restarting. A step that only banned its own choice does not count.
    pub fn took_back(&self) -> bool {
        self.took_back
    }

    /// Returns how often the search has restarted. Just after a restart, the wave holds no choices
    /// and follows from the problem alone.
    pub fn restart_count(&self) -> u32 {
        self.restart_count
    }

    /// Returns how many attempts have used up their allowance.
    pub fn spent_attempt_count(&self) -> u32 {
        self.spent_attempt_count
    }

    /// Restarts the search with an attempt that copies a known solution. `guide` has a pattern for
    /// each node, and the attempt chooses that pattern wherever it is still possible.
    pub fn follow(&mut self, guide: Arc<[u32]>) {
        self.state.guide = Some(guide);
        self.attempt = Attempt::first(&self.state);
        self.begin_again();
    }

    /// Returns `nodes` together with the nodes that a constraint ties to them, such as their mirror
    /// images.
    pub fn with_tied_nodes(&self, nodes: Vec<usize>) -> Vec<usize> {
        self.state.with_tied_nodes(nodes.into_iter())
    }

    pub fn slack(&self) -> Slack {
        Slack(self.wave().first_domains.clone())
    }

    /// Erases `nodes` in a finished solution and solves them again within `restrictions`. Returns
    /// the changes, or `None` if that fails and the solution stays as it was.
    ///
    /// The erased nodes start from the domains in `slack`, which replace the problem's own
    /// restrictions and must allow the present solution.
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

    /// Applies changes that `redo` returned earlier, or their reverses, without searching. This
    /// also clears the solver's timeout.
    pub fn replay(&mut self, changes: &[Change]) {
        self.clear_step();
        self.set_timer(Timer::default());
        redo::replay(&mut self.state, changes);
    }

    /// Ends the search as impossible. The caller must have proved that there is no solution around
    /// `node`.
    pub fn refute(&mut self, node: usize) {
        self.end(Halt::Contradiction(Contradiction {
            node,
            constraint: None,
        }));
    }

    /// Sets the timeout. When it runs out, the current step or round of improvement is abandoned.
    pub fn set_timer(&mut self, timer: Timer) {
        self.state.wave.timer = timer;
    }

    /// Ends the search at once. The outcome is `Solved` if every node is decided, even if
    /// improvement is unfinished, and `GaveUp` otherwise. A search that has already ended keeps its
    /// outcome.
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
        self.attempt.prepare_step(&mut self.state);
        match self.state.choose() {
            Some(choice) => self.step(choice),
            None => self.improve(),
        }
        self.note_work_since(work_before);
        self.stop_if_over();
    }

    /// Carries out one step for `choice`: collapses the node, and then repairs, commits and
    /// restarts as needed.
    fn step(&mut self, choice: Choice) {
        self.step_count += 1;
        self.collapsed = Some(choice.node);

        let before_step = self.state.wave.checkpoint();
        match self.decide_or_ban(choice) {
            Ok(()) => {}
            // No decision is left to undo, so this contradiction would be a proof if `deduced` were
            // set. It is not set, so the area is repaired.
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
        self.restart_if_stuck();
    }

    /// Makes `choice`. If that leads to a contradiction, it bans the choice, or backtracks and bans
    /// an earlier decision. It fails if every ban leads to a contradiction too, and `decisions` is
    /// then empty.
    fn decide_or_ban(&mut self, choice: Choice) -> Result<(), Halt> {
        let earlier_decision_count = self.decisions.len();
        let decided = self
            .state
            .decide(choice, &mut self.decisions, &mut self.contradictions);

        let has_backtracked = self.decisions.len() < earlier_decision_count;
        self.took_back = decided.is_err() || has_backtracked;
        decided
    }

    /// Ends the search in the middle of propagation. Pass a contradiction only if it proves that
    /// there is no solution.
    fn end(&mut self, halt: Halt) {
        self.outcome = Some(match halt {
            Halt::Contradiction(contradiction) => Outcome::Impossible(contradiction),
            Halt::OutOfTime => Outcome::GaveUp,
        });
        self.note_every_node_changed();
    }

    fn repair(&mut self, contradiction: Contradiction, collapsed_node: usize) {
        let count_in_zone = self
            .attempt
            .repair(&mut self.state, contradiction, collapsed_node);

        let is_worst = self
            .worst_repair
            .is_none_or(|worst| count_in_zone >= worst.count_in_zone);
        if is_worst {
            self.worst_repair = Some(Repair {
                contradiction,
                count_in_zone,
            });
        }
    }

    /// Makes the step permanent.
    fn commit(&mut self) {
        // `decisions` can hold only this step's choice, and is empty if that choice was banned.
        let choice_stands = !self.decisions.is_empty();
        if choice_stands {
            // The wave rests on a guess from here on, so a contradiction in it proves nothing.
            self.state.deduced = false;
            self.decisions.clear();
        }
        self.state.commit();
    }

    /// Moves on to the next attempt if this one is spent, or begins it again if it is hopeless.
    fn restart_if_stuck(&mut self) {
        if self.is_wave_finished() || self.is_over_budget() {
            return;
        }
        if self.attempt.is_spent(self.wave()) {
            self.attempt = self.attempt.successor(&self.state);
            self.spent_attempt_count += 1;
            self.state.guide = None;
            self.begin_again();
        } else if self.state.is_hopeless()
            && let Some(retry) = self.attempt.retried(&self.state)
        {
            self.attempt = retry;
            self.begin_again();
        }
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
        let reset = self.state.reset(self.attempt.strategy, order);
        if let Err(halt) = reset {
            self.end(halt);
            return;
        }

        // Dull waves may be rejected only after the reset, so that a contradiction in the reset is
        // a proof. Backtracking never rejects them, or running out of decisions would prove
        // nothing.
        self.state.rejects_poor = !self.attempt.is_exhaustive();
        self.state.wave.propagation = self.attempt.propagation;
    }

    /// Runs one round of improvement on a finished wave. The round counts as a step only if it
    /// finds a better solution.
    fn improve(&mut self) {
        let is_better = self.improver.run_round(&mut self.state);
        if is_better {
            self.step_count += 1;
        }
    }

    /// Stops the search if it has reached its limit. That is the work budget while nodes are
    /// undecided, and the number of rounds while a solution is being improved.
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
