//! The content of one cell of a map or a template: a symbol, nothing decided yet, or a hole.

/// What one cell of a map holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cell {
    /// The cell holds the symbol with this [id](crate::Symbol::id).
    Decided(u16),
    /// The cell is not decided yet, and may still become one of several symbols.
    Undecided,
    /// The cell is left out of the map, and never gets a symbol.
    Hole,
}
