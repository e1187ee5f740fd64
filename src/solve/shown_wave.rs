//! The *shown wave* is the wave that is drawn while a lazy search runs. It is a copy of the
//! search's wave, with all the propagation that the search skipped.
//!
//! The soft edge of the fog in an unfinished picture comes from nodes that lose a few patterns far
//! from any decision, and lazy propagation skips exactly those updates. So a run that is watched
//! keeps this second wave. The search never reads it, and so makes the same map whether or not it
//! is watched.
//!
//! Each domain of the shown wave is a subset of the search's own domain, and is never empty.

use super::batch::Batch;
use super::contradiction::Halt;
use super::kernel::Propagation;
use super::solver::Solver;
use super::wave::Wave;

/// When the search chooses a pattern that the shown wave had ruled out, the shown wave is reset and
/// propagated again within this radius of the chosen node.
const FORGETTING_RADIUS: usize = 4;

#[derive(Clone, Debug)]
pub struct ShownWave {
    wave: Wave,
    changed: Batch,
}

impl ShownWave {
    /// Creates the shown wave for `solver`. Returns `None` if the search propagates fully, because
    /// its own wave can then be shown.
    pub fn of(solver: &Solver) -> Option<Self> {
        let is_lazy = solver.wave().propagation == Propagation::Lazy;
        is_lazy.then(|| {
            let mut wave = solver.wave().clone();
            wave.catch_up();
            let changed = Batch::new(wave.node_count());
            Self { wave, changed }
        })
    }

    pub fn wave(&self) -> &Wave {
        &self.wave
    }

    /// Returns the nodes that the last call of `follow` may have changed.
    pub fn changed(&self) -> &[u32] {
        self.changed.items()
    }

    /// Updates the shown wave to match the solver's last step, which must not have been a restart.
    pub fn follow(&mut self, solver: &Solver) {
        let source = solver.wave();
        let changed = || solver.changed().iter().map(|&node| node as usize);
        self.wave.timer = source.timer;

        let has_only_narrowed = solver.collapsed().is_some() && !solver.took_back();
        let mut is_done = has_only_narrowed && self.narrow(source, changed()).is_ok();
        if !is_done && let Some(centre) = solver.collapsed() {
            self.wave.undo(0);
            let forgotten: Vec<usize> = changed()
                .chain(source.grid.around(centre, FORGETTING_RADIUS))
                .collect();
            self.wave.erase(forgotten.iter().copied());
            is_done = self.narrow(source, forgotten.into_iter()).is_ok();
        }
        if !is_done {
            // The domains are copied without propagation. Either the search is improving a finished
            // wave, or its wave holds a contradiction that it has not found yet.
            self.wave.undo(0);
            for node in changed() {
                self.wave.overwrite(node, source.domain(node));
            }
        }

        self.changed.clear();
        self.changed
            .extend(self.wave.changed_since(0).iter().copied());
        self.wave.commit();
    }

    fn narrow(&mut self, source: &Wave, nodes: impl Iterator<Item = usize>) -> Result<(), Halt> {
        for node in nodes {
            self.wave.keep(node, source.domain(node));
        }
        self.wave.propagate()
    }
}
