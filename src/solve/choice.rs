//! The types that describe the collapse of one node: a planned choice, and a choice that was made.

/// A collapse to make: a node, and the pattern to put there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Choice {
    pub node: usize,
    pub pattern: usize,
}

/// A choice that has been made and can still be taken back.
#[derive(Clone, Copy, Debug)]
pub struct Decision {
    /// The wave's checkpoint from just before the choice.
    pub checkpoint: usize,
    pub choice: Choice,
}
