//! How diligently lazy propagation passes changes on, and how the search adapts that as it goes.
//!
//! Propagating less is quicker, until the contradictions that it lets through cost more to repair
//! than it has saved. Where that point lies differs from input to input, and from place to place in
//! one map. So the search keeps a *debt*: repairs add to it, and steps that succeed pay it off. The
//! higher the debt, the more diligent the propagation.

/// What a repair adds to the debt for each node that it erases. A step takes off one.
const DEBT_PER_ERASED: usize = 4;
/// From this debt on, propagation is no longer hasty.
const USUAL_DEBT: usize = 150;
/// From this debt on, propagation is careful.
const CAREFUL_DEBT: usize = 3000;
/// The debt is capped, so that propagation is cheap again soon after a stalled area is mended.
const MAX_DEBT: usize = 4000;

/// Which changes lazy propagation passes on. `kernel/lazy.rs` has the exact rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Diligence {
    /// Only nodes that are nearly decided are revised.
    Hasty,
    /// Nodes are revised if they have few patterns left, or have just lost most of them.
    Usual,
    /// Nodes are also revised each time that their domain has halved. That finds much of what holds
    /// over long distances, such as that there is no sky below the ground.
    Careful,
}

/// What the latest repairs have cost, less what the steps since then have paid off.
#[derive(Clone, Copy, Debug, Default)]
pub struct Debt(usize);

impl Debt {
    pub fn note_repair(&mut self, erased_count: usize) {
        self.0 = (self.0 + DEBT_PER_ERASED * erased_count).min(MAX_DEBT);
    }

    pub fn note_step(&mut self) {
        self.0 = self.0.saturating_sub(1);
    }

    pub fn diligence(self) -> Diligence {
        if self.0 < USUAL_DEBT {
            Diligence::Hasty
        } else if self.0 < CAREFUL_DEBT {
            Diligence::Usual
        } else {
            Diligence::Careful
        }
    }
}
