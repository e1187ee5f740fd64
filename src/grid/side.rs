//! The sides of a cell. Each topology defines its own.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::fmt;
use std::hash::{Hash, Hasher};

use super::Offset;

/// One side of a cell. Sides compare by their index, so only those of one topology should meet.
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

/// A value for some of a cell's sides.
pub type BySide<T> = BTreeMap<Side, T>;

impl Side {
    /// Its position in `Topology::sides`.
    #[inline]
    pub fn index(self) -> usize {
        self.0.index
    }

    /// What files and messages call it.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// Its name in a program for clingo, where a hyphen would subtract.
    pub fn atom(self) -> String {
        self.name().replace('-', "_")
    }

    /// The way to the neighbour on this side.
    #[inline]
    pub fn offset(self) -> Offset {
        self.0.offset
    }

    /// The neighbour's side that touches this one.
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
