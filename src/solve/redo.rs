//! Changing an area of a finished wave on request, at a cost that depends on the area alone.

use std::sync::Arc;

use super::bits;
use super::improve::refill;
use super::kernel::Propagation;
use super::restrictions::Restriction;
use super::state::State;

/// An area that is harder than this is left as it was.
const MAX_CONTRADICTIONS: u64 = 40;

/// A node that holds another pattern than it did.
#[derive(Clone, Copy, Debug)]
pub struct Change {
    pub node: usize,
    pub old: usize,
    pub new: usize,
}

impl Change {
    pub fn reversed(self) -> Self {
        Self {
            old: self.new,
            new: self.old,
            ..self
        }
    }
}

/// What erased nodes of a wave get back, for another wave to use.
#[derive(Clone, Debug)]
pub struct Slack(pub(super) Option<Arc<Vec<u64>>>);

/// Solves `nodes` anew within `restrictions` and every constraint. If that fails, nothing changes.
pub fn redo(
    state: &mut State,
    nodes: &[usize],
    restrictions: &[Restriction],
) -> Option<Vec<Change>> {
    prepare(state);
    let old_patterns: Vec<Option<usize>> = nodes.iter().map(|&it| state.wave.pattern(it)).collect();
    state.wave.erase(nodes.iter().copied());
    for restriction in restrictions {
        state
            .wave
            .keep(restriction.node as usize, &restriction.patterns);
    }
    let is_refilled = refill(state, MAX_CONTRADICTIONS);
    if !is_refilled {
        state.undo(0);
    }
    state.update_agenda();
    state.commit();

    let change = |(&node, old): (&usize, Option<usize>)| {
        let new = state.wave.pattern(node)?;
        Some(Change {
            node,
            old: old?,
            new,
        })
        .filter(|it| it.old != it.new)
    };
    is_refilled.then(|| nodes.iter().zip(old_patterns).filter_map(change).collect())
}

/// Makes `changes`, which `redo` once made to this very wave, or which take those back.
pub fn replay(state: &mut State, changes: &[Change]) {
    prepare(state);
    let words = state.wave.rules.words;
    for change in changes {
        state
            .wave
            .overwrite(change.node, &bits::collect(words, [change.new]));
    }
    // This only tells the constraints, which have accepted the result before.
    _ = state.settle();
    state.update_agenda();
    state.commit();
}

fn prepare(state: &mut State) {
    state.commit();
    state.is_improving = true;
    state.rejects_poor = false;
    // A finished wave has nothing left to propagate, so it can change its way.
    state.wave.propagation = Propagation::Full;
}
