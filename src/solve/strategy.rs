//! The ways in which an attempt can search.

/// The way in which an attempt searches. `Quick` is used only at the start. The other strategies
/// then take turns in the order listed, and one turn of each is called a *cycle*.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// Searches like `Repair`, but propagates no more than it has to. This solves most problems, and
    /// is several times as fast.
    Quick,
    /// Collapses nodes in the order that the user asked for, and repairs a contradiction by erasing
    /// the area round it. This solves nearly every problem.
    Repair,
    /// Collapses nodes row by row, and repairs a contradiction by erasing the area round it. Going
    /// row by row never encloses a gap that nothing can fill.
    Sweep,
    /// Backtracking, which is slow but misses nothing: given the time, it finds a solution or
    /// proves that there is none.
    Exhaustive,
}
