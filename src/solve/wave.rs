//! The wave: the patterns that each node may still hold, with propagation and undo.

use std::sync::Arc;

use super::bits;
use super::rules::Rules;
use super::trail::{Trail, UNCHECKED};
use crate::grid::{Grid, Neighbours};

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
    /// A node or a cell that was given outright, as by a template.
    Pin,
    /// The model's boundary with this index.
    Boundary(u16),
    /// The constraint's demand with this index.
    Constraint(u16),
}

/// What each node may hold before anything is decided.
#[derive(Clone, Debug, Default)]
pub struct Restrictions {
    list: Vec<Restriction>,
    /// Nodes that are no part of the problem.
    holes: Vec<u32>,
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

    pub fn iter(&self) -> impl Iterator<Item = &Restriction> {
        self.list.iter()
    }

    pub fn holes(&self) -> impl Iterator<Item = usize> {
        self.holes.iter().map(|&node| node as usize)
    }

    /// Needs `list` in the order of its nodes.
    fn of(&self, node: usize) -> impl Iterator<Item = &[u64]> {
        let first = self
            .list
            .partition_point(|restriction| (restriction.node as usize) < node);
        self.list[first..]
            .iter()
            .take_while(move |restriction| restriction.node as usize == node)
            .map(|restriction| &restriction.patterns[..])
    }
}

/// A node whose domain became empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EmptyDomain(pub usize);

/// A hole has an empty domain and is never queued, so nothing changes it and it constrains nothing. One more such
/// node after the last stands for everything past an open edge.
#[derive(Clone, Debug)]
pub struct Wave {
    pub rules: Arc<Rules>,
    pub grid: Grid,
    neighbours: Arc<Neighbours>,
    restrictions: Arc<Restrictions>,
    domains: Vec<u64>,
    trail: Trail,
    /// Nodes revised so far, plus what constraints charged: the solver's clock.
    pub work: u64,
}

impl Wave {
    /// A wave that holds nothing until it is `reset`.
    pub fn new(rules: Arc<Rules>, grid: Grid, mut restrictions: Restrictions) -> Self {
        restrictions
            .list
            .sort_by_key(|restriction| restriction.node);
        let nodes = grid.size.count() + 1;
        Self {
            neighbours: Arc::new(Neighbours::new(grid, &rules.offsets)),
            restrictions: Arc::new(restrictions),
            domains: vec![0; nodes * rules.words],
            trail: Trail::new(nodes, rules.words),
            work: 0,
            rules,
            grid,
        }
    }

    pub fn node_count(&self) -> usize {
        self.grid.size.count()
    }

    #[inline(always)]
    pub fn domain(&self, node: usize) -> &[u64] {
        &self.domains[node * self.rules.words..][..self.rules.words]
    }

    fn domain_mut(&mut self, node: usize) -> &mut [u64] {
        &mut self.domains[node * self.rules.words..][..self.rules.words]
    }

    /// All the domains, one after the other.
    pub fn domains(&self) -> &[u64] {
        &self.domains
    }

    pub fn neighbour(&self, node: usize, direction: usize) -> Option<usize> {
        self.neighbours.at(node, direction)
    }

    /// Starts afresh from the givens, with their consequences propagated and no history.
    pub fn reset(&mut self) -> Result<(), EmptyDomain> {
        self.undo(0);
        let (nodes, restrictions) = (self.node_count(), Arc::clone(&self.restrictions));
        self.domains
            .iter_mut()
            .zip(self.rules.all.iter().cycle())
            .for_each(|(word, &all)| *word = all);
        for restriction in restrictions.iter() {
            let node = restriction.node as usize;
            let set = &restriction.patterns[..];
            self.domain_mut(node)
                .iter_mut()
                .zip(set)
                .for_each(|(word, allowed)| *word &= allowed);
            if bits::is_empty(self.domain(node)) {
                return Err(EmptyDomain(node));
            }
        }
        restrictions
            .holes()
            .chain([nodes])
            .for_each(|hole| self.domain_mut(hole).fill(0));
        self.work += nodes as u64;
        if self.rules.consistent {
            self.recheck_all(
                restrictions
                    .iter()
                    .map(|restriction| restriction.node as usize),
            )
        } else {
            self.recheck_all(0..nodes)
        }
    }

    /// Works in batches, so that the trail never holds a second copy of the wave.
    fn recheck_all(&mut self, nodes: impl Iterator<Item = usize>) -> Result<(), EmptyDomain> {
        for node in nodes {
            self.recheck(node);
            if self.trail.len >= 1 << 14 {
                self.propagate()?;
                self.commit();
            }
        }
        self.propagate().map(|()| self.commit())
    }

    fn queue(&mut self, node: usize) {
        self.trail.queue(
            node,
            &self.domains[node * self.rules.words..][..self.rules.words],
        );
    }

    /// Queues `node`, unless it is a hole, to be checked against its neighbours from scratch.
    fn recheck(&mut self, node: usize) {
        if !bits::is_empty(self.domain(node)) {
            self.queue(node);
            self.trail.flags[node] |= UNCHECKED;
        }
    }

    /// Narrows a domain with a mask given word by word.
    fn narrow(&mut self, node: usize, mask: impl Fn(usize) -> u64) {
        if self
            .domain(node)
            .iter()
            .enumerate()
            .any(|(at, word)| word & !mask(at) != 0)
        {
            self.queue(node);
            self.domain_mut(node)
                .iter_mut()
                .enumerate()
                .for_each(|(at, word)| *word &= mask(at));
        }
    }

    pub fn keep(&mut self, node: usize, set: &[u64]) {
        self.narrow(node, |at| set[at]);
    }

    pub fn discard(&mut self, node: usize, set: &[u64]) {
        self.narrow(node, |at| !set[at]);
    }

    pub fn collapse(&mut self, node: usize, pattern: usize) {
        self.narrow(node, |at| u64::from(at == pattern / 64) << (pattern % 64));
    }

    pub fn ban(&mut self, node: usize, pattern: usize) {
        self.narrow(node, |at| {
            !(u64::from(at == pattern / 64) << (pattern % 64))
        });
    }

    /// Gives the nodes around `centre` back everything that the givens allow, and returns how many there were.
    /// Propagating afterwards narrows them again from the rim, and cannot fail: what they held before still fits.
    pub fn erase(&mut self, centre: usize, radius: usize) -> usize {
        let (rules, restrictions) = (Arc::clone(&self.rules), Arc::clone(&self.restrictions));
        let mut erased = 0;
        for node in self.grid.around(centre, radius) {
            if bits::is_empty(self.domain(node)) {
                continue;
            }
            for direction in 0..rules.offsets.len() {
                self.neighbour(node, direction)
                    .into_iter()
                    .for_each(|near| self.recheck(near));
            }
            self.recheck(node);
            let domain = self.domain_mut(node);
            domain.copy_from_slice(&rules.all);
            restrictions.of(node).for_each(|set| {
                domain
                    .iter_mut()
                    .zip(set)
                    .for_each(|(word, allowed)| *word &= allowed)
            });
            erased += 1;
        }
        erased
    }

    /// Removes every pattern that some neighbour no longer allows, until none is left to remove.
    pub fn propagate(&mut self) -> Result<(), EmptyDomain> {
        let head = self.trail.head;
        let result =
            self.rules
                .kernel
                .propagate(&mut self.domains, &mut self.trail, &self.neighbours);
        self.work += (self.trail.head - head) as u64;
        result
    }

    /// A point in history to `undo` to. Take one only when nothing is waiting to propagate.
    pub fn checkpoint(&self) -> usize {
        self.trail.len
    }

    /// The nodes that changed after `checkpoint`, some of them more than once.
    pub fn changed_since(&self, checkpoint: usize) -> &[u32] {
        &self.trail.nodes[checkpoint..self.trail.len]
    }

    pub fn undo(&mut self, checkpoint: usize) {
        let words = self.rules.words;
        for entry in (checkpoint..self.trail.len).rev() {
            let node = self.trail.nodes[entry] as usize;
            self.domains[node * words..][..words].copy_from_slice(self.trail.before(entry));
            self.trail.flags[node] = 0;
        }
        (self.trail.head, self.trail.len) = (checkpoint, checkpoint);
    }

    /// Makes everything so far permanent.
    pub fn commit(&mut self) {
        (self.trail.head, self.trail.len) = (0, 0);
    }

    /// The memory that undo history takes, in bytes.
    pub fn history_bytes(&self) -> usize {
        self.trail.len * (self.rules.words * 8 + 4)
    }
}
