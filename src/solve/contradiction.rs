//! How it is reported that a wave cannot be completed.

/// Propagation found a node with no pattern left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EmptyDomain {
    pub node: usize,
}

/// Why a wave cannot be completed: a domain became empty, or a constraint objected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Contradiction {
    /// Where it showed.
    pub node: usize,
    /// The constraint that objected, or whose deduction led straight to it.
    pub constraint: Option<usize>,
}

/// Why the consequences of a change were not all drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    Contradiction(Contradiction),
    /// This says nothing of the wave, which must be undone or given up.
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

/// The contradictions that a search has met.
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
