//! The sides of a cell. Each topology defines its own.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use super::Offset;

/// One side of a cell. Sides are compared by their index alone, so do not compare sides of
/// different topologies, such as a square's and a hexagon's.
#[derive(Clone, Copy)]
pub struct Side(pub(super) &'static SideDefinition);

pub(super) struct SideDefinition {
    pub index: usize,
    pub name: &'static str,
    pub offset: Offset,
    pub opposite: &'static SideDefinition,
}

pub(super) const fn define(
    index: usize,
    name: &'static str,
    offset: Offset,
    opposite: &'static SideDefinition,
) -> SideDefinition {
    SideDefinition {
        index,
        name,
        offset,
        opposite,
    }
}

impl Side {
    /// Returns the position of this side in `Topology::sides`.
    #[inline]
    pub fn index(self) -> usize {
        self.0.index
    }

    /// Returns the name that files and messages use for this side, such as `up-left`.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// Returns this side's name for a clingo program, such as `up_left`. Clingo would read a hyphen
    /// as a minus sign.
    pub fn atom(self) -> String {
        self.name().replace('-', "_")
    }

    /// Returns the offset from a cell to its neighbour on this side.
    #[inline]
    pub fn offset(self) -> Offset {
        self.0.offset
    }

    /// Returns the opposite side, such as left for right. A neighbour touches the cell with that
    /// side.
    #[inline]
    pub fn opposite(self) -> Self {
        Self(self.0.opposite)
    }
}

impl PartialEq for Side {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.index() == other.index()
    }
}

impl Eq for Side {}

impl PartialOrd for Side {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Side {
    fn cmp(&self, other: &Self) -> Ordering {
        self.index().cmp(&other.index())
    }
}

impl Hash for Side {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index().hash(state);
    }
}

impl fmt::Debug for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
