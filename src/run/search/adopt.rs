//! Takes over a solution that another solver found, and checks it against wavefold's own rules.

use std::sync::Arc;

use super::whole_map::Search;
use crate::error::{Error, Result};
use crate::grid::Point;
use crate::run::instance::Instance;
use crate::solve::{Origin, Rounds, bits};
use crate::timer::Timer;

/// Returns a finished search that holds `answer`, which gives the position and the pattern of each
/// node. Fails unless the answer obeys every rule. `seed` is only stored in the output.
///
/// The messages say "cell" for a node, as the exported program does.
pub fn adopt(
    instance: &Arc<Instance>,
    answer: impl Iterator<Item = (Point, usize)>,
    seed: u64,
) -> Result<Search> {
    let rules = &instance.model().rules;
    let nodes = instance.layout.nodes.size;
    let mut problem = instance.problem();
    problem.rounds = Rounds::NONE;

    let mut pattern_counts = vec![0; nodes.count()];
    for hole in problem.restrictions.holes() {
        pattern_counts[hole] = 1;
    }
    let singletons: Vec<Arc<[u64]>> = (0..rules.pattern_count())
        .map(|pattern| bits::collect(rules.words, [pattern]).into())
        .collect();
    for (point, pattern) in answer {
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

    // The check has no timeout, since a check that was cut short would find no fault.
    let search = Search::new(instance, seed, Timer::default(), || problem);
    if let Some(point) = search.failed_cell() {
        let at = instance.size().describe(point);
        return Err(mismatch(&format!("it breaks a rule at {at}")));
    }
    Ok(search)
}

fn mismatch(fault: &str) -> Error {
    Error::new(format!("the answer does not fit this problem: {fault}"))
        .hint("give `generate` the same input and options as `export`")
}
