//! The types that report that a wave cannot be completed.

/// Propagation found a node with no pattern left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EmptyDomain {
    pub node: usize,
}

/// Why a wave cannot be completed: a domain became empty, or a constraint objected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Contradiction {
    /// The node at which the contradiction was found.
    pub node: usize,
    /// The index of the constraint that objected, or whose changes led straight to the
    /// contradiction.
    pub constraint: Option<usize>,
}

/// The reason why propagation stopped before it had finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    Contradiction(Contradiction),
    /// The timeout ran out. The wave may still have solutions, but it is only partly propagated, so
    /// it must be undone or abandoned.
    OutOfTime,
}

impl From<EmptyDomain> for Halt {
    fn from(empty: EmptyDomain) -> Self {
        Self::Contradiction(Contradiction {
            node: empty.node,
            constraint: None,
        })
    }
}

/// A count of the contradictions that a search has met, with the latest of them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub count: u64,
    pub last: Option<Contradiction>,
}

impl Tally {
    pub fn record(&mut self, contradiction: Contradiction) {
        self.count += 1;
        self.last = Some(contradiction);
    }
}
