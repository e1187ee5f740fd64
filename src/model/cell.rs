//! What one place of a map or a template holds.

/// What one cell of a map holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cell {
    /// The symbol with this [id](crate::Symbol::id).
    Decided(u16),
    /// It may still become one of several symbols.
    Undecided,
    /// It is no part of the map.
    Hole,
}
