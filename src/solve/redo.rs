//! Solves an area of a finished wave again on request. The cost depends only on that area, and not
//! on the size of the map.

use std::sync::Arc;

use super::bits;
use super::improve::refill;
use super::kernel::Propagation;
use super::restrictions::Restriction;
use super::state::State;

/// `redo` gives up after more contradictions than this, and leaves the area as it was.
const MAX_CONTRADICTIONS: u64 = 40;

/// A record that one node's pattern changed from `old` to `new`.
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

/// The starting domains of a wave, which `Solver::redo` gives to the nodes that it erases. They may
/// come from another wave, such as that of the same problem without pins.
#[derive(Clone, Debug)]
pub struct Slack(pub(super) Option<Arc<Vec<u64>>>);

/// Erases `nodes` and solves them again, obeying `restrictions` and every constraint. Returns the
/// changes, or `None` if that fails and the wave stays as it was.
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

/// Applies `changes` without searching. They must be changes that `redo` once made to this same
/// wave, or the reverses of such changes.
pub fn replay(state: &mut State, changes: &[Change]) {
    prepare(state);
    let words = state.wave.rules.words;
    for change in changes {
        state
            .wave
            .overwrite(change.node, &bits::collect(words, [change.new]));
    }
    // Settling only brings the constraints up to date. They have accepted the replayed patterns
    // before.
    _ = state.settle();
    state.update_agenda();
    state.commit();
}

fn prepare(state: &mut State) {
    state.commit();
    state.is_improving = true;
    state.rejects_poor = false;
    // A finished wave has nothing left to propagate, so it is safe to switch from lazy to full
    // propagation.
    state.wave.propagation = Propagation::Full;
}
