//! A solution that another solver found, checked against wavefold's own rules.

use std::sync::Arc;

use super::generator::Generator;
use super::search::Search;
use super::stepper::Run;
use crate::error::{Error, Result};
use crate::input::answer::Atom;
use crate::solve::{Origin, Rounds, bits};
use crate::timer::Timer;

impl Generator {
    /// With every node decided nothing is drawn, so this seed is only stored in the output.
    pub(crate) fn adopted_seed(&self) -> u64 {
        self.source.settings.seed.unwrap_or(0)
    }

    /// A finished run with the given pattern at each node, if those obey every rule.
    ///
    /// The messages say "cell" for a node, as the exported program does.
    pub(crate) fn adopt(&self, answer: &[Atom]) -> Result<Run> {
        let rules = &self.model().rules;
        let nodes = self.layout.nodes.size;
        let mut problem = self.problem(&self.pins);
        problem.rounds = Rounds::NONE;

        let mut pattern_counts = vec![0; nodes.count()];
        for hole in problem.restrictions.holes() {
            pattern_counts[hole] = 1;
        }
        let singletons: Vec<Arc<[u64]>> = (0..rules.pattern_count())
            .map(|pattern| bits::collect(rules.words, [pattern]).into())
            .collect();
        for &Atom {
            node: point,
            pattern,
        } in answer
        {
            if pattern >= singletons.len() || !nodes.contains(point) {
                let at = nodes.describe(point);
                return Err(mismatch(&format!(
                    "there is no pattern {pattern} or no cell {at}"
                )));
            }
            let node = nodes.index(point);
            let restrictions = &mut problem.restrictions;
            restrictions.restrict(node, &singletons[pattern], Origin::Pin);
            pattern_counts[node] += 1;
        }
        if let Some(node) = pattern_counts.iter().position(|&count| count != 1) {
            let at = nodes.describe(nodes.point(node));
            let count = pattern_counts[node];
            return Err(mismatch(&format!("the cell {at} has {count} patterns")));
        }

        // With no timer, since a check that was cut short would find no fault.
        let run = Search::new(self, self.adopted_seed(), Timer::default(), || problem);
        if let Some(point) = run.failed_cell() {
            let at = self.size().describe(point);
            return Err(mismatch(&format!("it breaks a rule at {at}")));
        }
        Ok(Run::new(run))
    }
}

fn mismatch(fault: &str) -> Error {
    Error::new(format!("the answer does not fit this problem: {fault}"))
        .hint("give `generate` the same input and options as `export`")
}
