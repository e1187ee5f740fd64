//! Restrictions limit the patterns of single nodes before the search starts, as a pin or a border
//! does.

use std::sync::Arc;

use crate::grid::Link;

/// A limit on the patterns that one node may hold, which applies throughout the search.
#[derive(Clone, Debug)]
pub struct Restriction {
    pub node: u32,
    pub patterns: Arc<[u64]>,
    pub origin: Origin,
}

/// The source of a restriction. The solver does not use it, and only keeps it so that a failure can
/// be explained.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The user fixed this node or cell directly, for example with a template.
    Pin,
    /// The restriction comes from one of the model's rules for the edges of the map. The number is
    /// the index of that boundary rule.
    Boundary(u16),
    /// A constraint asked for the restriction. The number is its index among all the restrictions
    /// that the constraints ask for.
    Constraint(u16),
}

/// Everything that is fixed before the search: limits on nodes' patterns, holes, and neighbours
/// that need not agree.
#[derive(Clone, Debug, Default)]
pub struct Restrictions {
    list: Vec<Restriction>,
    /// The nodes that are left out of the problem, and get no pattern.
    holes: Vec<u32>,
    /// The links between neighbouring nodes across which the adjacency rules do not apply.
    cuts: Vec<Link>,
}

impl Restrictions {
    pub fn restrict(&mut self, node: usize, patterns: &Arc<[u64]>, origin: Origin) {
        self.list.push(Restriction {
            node: node as u32,
            patterns: Arc::clone(patterns),
            origin,
        });
    }

    pub fn add_hole(&mut self, node: usize) {
        self.holes.push(node as u32);
    }

    /// Turns off the adjacency rules along `link`. The caller must also cut the link back from the
    /// neighbour, and must cut all the links of one node in consecutive calls.
    pub fn cut(&mut self, link: Link) {
        self.cuts.push(link);
    }

    pub(super) fn cuts(&self) -> &[Link] {
        &self.cuts
    }

    pub fn iter(&self) -> impl Iterator<Item = &Restriction> {
        self.list.iter()
    }

    pub fn holes(&self) -> impl Iterator<Item = usize> {
        self.holes.iter().map(|&node| node as usize)
    }

    pub(super) fn sort_by_node(&mut self) {
        self.list.sort_by_key(|restriction| restriction.node);
    }

    pub(super) fn is_empty(&self) -> bool {
        self.list.is_empty() && self.holes.is_empty()
    }
}
