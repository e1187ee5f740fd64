//! What one place of a map or a template holds.

/// The content of one pixel, character, voxel or tile.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    /// An index into the legend: a map's symbols, or a template's choices.
    Decided(u16),
    Undecided,
    /// No part of the map.
    Hole,
}
