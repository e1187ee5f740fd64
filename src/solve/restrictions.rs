//! What nodes are limited to before the search.

use std::sync::Arc;

use crate::grid::Link;

/// What a node must stay within, whatever is decided.
#[derive(Clone, Debug)]
pub struct Restriction {
    pub node: u32,
    pub patterns: Arc<[u64]>,
    pub origin: Origin,
}

/// Who asked for a restriction. The solver only keeps this, for whoever explains a failure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// A node or a cell that was set outright, as by a template.
    Pin,
    /// The model's boundary with this index.
    Boundary(u16),
    /// The restriction with this index among those that the constraints ask for.
    Constraint(u16),
}

/// What each node may hold before anything is decided.
#[derive(Clone, Debug, Default)]
pub struct Restrictions {
    list: Vec<Restriction>,
    /// Nodes that are no part of the problem.
    holes: Vec<u32>,
    /// Neighbours that need not agree.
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

    /// Cut the link back from the neighbour too, and all of a node's links in a row.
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
