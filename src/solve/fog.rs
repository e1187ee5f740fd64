//! What a watcher sees of a lazy search: its wave, with everything propagated that the search left
//! out.
//!
//! The soft edge of a picture in the making comes from small losses far from any decision, which
//! are just what lazy propagation saves. So a run that is watched keeps this second wave. The
//! search never reads it, and so makes the same map either way.
//!
//! Each of its domains is a part of the search's own, and is never empty.

use super::batch::Batch;
use super::contradiction::Halt;
use super::kernel::Propagation;
use super::solver::Solver;
use super::wave::Wave;

/// Where the search has chosen what the fog had ruled out, the fog forgets this far round.
const FORGETTING_RADIUS: usize = 4;

#[derive(Clone, Debug)]
pub struct Fog {
    wave: Wave,
    changed: Batch,
}

impl Fog {
    /// `None` unless the search is lazy.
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

    /// The nodes that the last call of `follow` may have changed.
    pub fn changed(&self) -> &[u32] {
        self.changed.items()
    }

    /// Catches up with the solver's last step, which must not have been a restart.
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
            // The search is improving a finished wave, or has yet to meet a contradiction.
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
