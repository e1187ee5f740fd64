//! The wave: the patterns that each node may still hold, with propagation and undo.

use std::sync::Arc;

use super::bits;
use super::contradiction::{EmptyDomain, Halt};
use super::diligence::Diligence;
use super::kernel::Propagation;
use super::opening::Opening;
use super::restrictions::Restrictions;
use super::rules::Rules;
use super::slices::{self, Progress};
use super::trail::{Trail, UNCHECKED};
use super::work;
use crate::grid::{Grid, Neighbours};
use crate::timer::Timer;

/// The most nodes that a grid can have without counting as large.
const MAX_SMALL_NODES: usize = 1 << 13;

/// A reset propagates and drops its history whenever this many nodes are queued, so that the undo
/// log never holds a second copy of the whole wave.
const MAX_WAITING_IN_RESET: usize = 1 << 14;

/// Propagation checks the timeout each time that it has processed this many 64-bit words of
/// domains.
const WORDS_BETWEEN_TIME_CHECKS: usize = 1 << 15;

/// The *domain* of each node, which is the set of patterns that the node may still hold. Changing a
/// domain only queues its node. Call `propagate` to pass the change on to the neighbours.
///
/// A hole has an empty domain and is never queued, so nothing changes it and it constrains nothing.
/// One extra hole after the last node stands for everything past an open edge.
#[derive(Clone, Debug)]
pub struct Wave {
    pub rules: Arc<Rules>,
    pub grid: Grid,
    neighbours: Arc<Neighbours>,
    restrictions: Arc<Restrictions>,
    opening: Opening,
    /// The domains that the nodes start with, and get back when they are erased. `None` means that
    /// every node starts with all the patterns.
    pub(super) first_domains: Option<Arc<Vec<u64>>>,
    domains: Vec<u64>,
    trail: Trail,
    /// The propagation mode. A reset sets it to full. Once it is lazy, it must stay lazy until the
    /// next reset.
    pub(super) propagation: Propagation,
    /// The work that the search has done so far, in the unit that `work.rs` defines (about a
    /// nanosecond). Constraints add their own work to it.
    pub work: u64,
    /// The timeout. When it runs out, the search stops, even in the middle of a step.
    pub timer: Timer,
    revisions_between_time_checks: usize,
}

impl Wave {
    /// Creates a wave whose domains are all empty. Call `reset` before using it.
    pub fn new(
        rules: Arc<Rules>,
        grid: Grid,
        mut restrictions: Restrictions,
        opening: Opening,
    ) -> Self {
        // Sorting makes the first clash in reading order the one that is reported.
        restrictions.sort_by_node();
        let mut neighbours = Neighbours::new(grid, &rules.offsets);
        neighbours.cut(restrictions.cuts());
        let domain_count = grid.size.count() + 1;
        let words_per_revision = rules.words * rules.offsets.len();
        Self {
            neighbours: Arc::new(neighbours),
            restrictions: Arc::new(restrictions),
            opening,
            first_domains: None,
            domains: vec![0; domain_count * rules.words],
            trail: Trail::new(domain_count, rules.words),
            propagation: Propagation::Full,
            work: 0,
            timer: Timer::default(),
            revisions_between_time_checks: (WORDS_BETWEEN_TIME_CHECKS / words_per_revision).max(1),
            rules,
            grid,
        }
    }

    pub fn node_count(&self) -> usize {
        self.grid.size.count()
    }

    /// Returns whether the grid has so many nodes that starting it again is a last resort.
    pub fn is_large(&self) -> bool {
        self.node_count() > MAX_SMALL_NODES
    }

    #[inline(always)]
    pub fn domain(&self, node: usize) -> &[u64] {
        let words = self.rules.words;
        &self.domains[node * words..][..words]
    }

    /// Returns the pattern at `node`, or `None` if the node is undecided or a hole.
    #[inline]
    pub fn pattern(&self, node: usize) -> Option<usize> {
        bits::single(self.domain(node))
    }

    /// Returns the nodes whose domains differ in `other`, which must be a wave of the same problem.
    #[cfg(feature = "cli")]
    pub fn nodes_unlike(&self, other: &Self) -> impl Iterator<Item = usize> {
        /// Nodes are first compared in blocks of this many, which is quicker when few differ.
        const BLOCK: usize = 256;
        let words = self.rules.words;
        let block_pairs = self
            .domains
            .chunks(BLOCK * words)
            .zip(other.domains.chunks(BLOCK * words));
        let unlike_blocks = block_pairs.enumerate().filter(|(_, (a, b))| a != b);
        unlike_blocks
            .flat_map(|(index, _)| index * BLOCK..self.node_count().min((index + 1) * BLOCK))
            .filter(|&node| self.domain(node) != other.domain(node))
    }

    fn domain_mut(&mut self, node: usize) -> &mut [u64] {
        let words = self.rules.words;
        &mut self.domains[node * words..][..words]
    }

    /// Returns the domains of all the nodes, one after the other in a single slice.
    pub fn domains(&self) -> &[u64] {
        &self.domains
    }

    pub fn neighbour(&self, node: usize, direction: usize) -> Option<usize> {
        self.neighbours.at(node, direction)
    }

    /// Returns whether `node` is a hole. This tests for an empty domain, so it is right only while
    /// the wave has no contradiction.
    pub fn is_hole(&self, node: usize) -> bool {
        bits::is_empty(self.domain(node))
    }

    /// Returns whether `node` has lost any pattern that it started with.
    pub(super) fn is_narrowed(&self, node: usize) -> bool {
        self.domain(node) != first_domain(&self.first_domains, &self.rules, node)
    }

    pub(super) fn set_diligence(&mut self, diligence: Diligence) {
        self.trail.diligence = diligence;
    }

    /// Resets every node to its starting domain, and clears the undo history.
    pub fn reset(&mut self) -> Result<(), Halt> {
        self.undo(0);
        self.propagation = Propagation::Full;
        let work = self.work;
        if self.rules.has_dead_end || !self.restrictions.is_empty() {
            let domains = self.opening.clone().get_or_find(|| self.find_opening())?;
            self.domains.copy_from_slice(&domains);
            self.first_domains = Some(domains);
        } else {
            self.restrict_afresh()?;
        }
        // A reset is charged a fixed amount of work, because a seed must give the same map whether
        // its search computed the starting domains or found them in the cache.
        self.work = work + self.node_count() as u64 * self.rules.costs.revision / 2;
        Ok(())
    }

    fn find_opening(&mut self) -> Result<Vec<u64>, Halt> {
        self.restrict_afresh()?;
        if !self.rules.has_dead_end {
            let restrictions = Arc::clone(&self.restrictions);
            self.recheck_all(restrictions.iter().map(|it| it.node as usize))?;
            return Ok(self.domains.clone());
        }

        let hole_count = self.empty_count();
        let length = self.node_count() * self.rules.words;
        let domains = &mut self.domains[..length];
        let mut progress = slices::propagate(&self.rules, &self.neighbours, domains, self.timer)?;
        if self.empty_count() > hole_count {
            // A domain became empty, so start over with the kernels. They stop at the first empty
            // domain, which leaves a wave from which the failure can be explained.
            self.restrict_afresh()?;
            progress = Progress::Unfinished;
        }
        if progress == Progress::Unfinished {
            self.recheck_all(0..self.node_count())?;
        }
        Ok(self.domains.clone())
    }

    fn empty_count(&self) -> usize {
        let domains = self.domains.chunks(self.rules.words);
        domains.filter(|domain| bits::is_empty(domain)).count()
    }

    pub(super) fn restrict_afresh(&mut self) -> Result<(), EmptyDomain> {
        self.allow_everything();
        self.apply_restrictions()
    }

    fn allow_everything(&mut self) {
        let full_domains = self.rules.all.iter().cycle();
        for (word, &full_word) in self.domains.iter_mut().zip(full_domains) {
            *word = full_word;
        }
    }

    /// Narrows the restricted nodes and empties the holes, without recording undo history.
    fn apply_restrictions(&mut self) -> Result<(), EmptyDomain> {
        let restrictions = Arc::clone(&self.restrictions);
        for restriction in restrictions.iter() {
            let node = restriction.node as usize;
            let domain = self.domain_mut(node);
            bits::intersect(domain, &restriction.patterns);
            if bits::is_empty(domain) {
                return Err(EmptyDomain { node });
            }
        }

        for hole in restrictions.holes() {
            self.domain_mut(hole).fill(0);
        }
        let outside = self.node_count();
        self.domain_mut(outside).fill(0);
        Ok(())
    }

    /// Queues each of `nodes` for a full check against its neighbours, and propagates. It keeps no
    /// undo history.
    pub(super) fn recheck_all(&mut self, nodes: impl Iterator<Item = usize>) -> Result<(), Halt> {
        for node in nodes {
            self.recheck(node);
            if self.trail.len >= MAX_WAITING_IN_RESET {
                self.propagate()?;
                self.commit();
                self.check_time()?;
            }
        }
        self.propagate()?;
        self.commit();
        Ok(())
    }

    /// Queues `node`, unless it is a hole, to be checked against its neighbours from scratch.
    fn recheck(&mut self, node: usize) {
        if !self.is_hole(node) {
            self.queue(node);
            self.trail.flags[node] |= UNCHECKED;
        }
    }

    /// Switches to full propagation, and does all the propagation that lazy mode skipped. The
    /// propagation queue must be empty.
    pub(super) fn catch_up(&mut self) {
        self.commit();
        self.propagation = Propagation::Full;
        for node in 0..self.node_count() {
            if bits::count(self.domain(node)) > 1 && self.is_narrowed(node) {
                self.recheck(node);
            }
        }
        if self.propagate().is_err() {
            self.undo(0);
        }
        self.commit();
    }

    /// Queues `node` for propagation and saves its domain for undo. Call this before changing the
    /// domain.
    fn queue(&mut self, node: usize) {
        let words = self.rules.words;
        let domain = &self.domains[node * words..][..words];
        self.trail.queue(node, domain);
    }

    /// Removes from `node` the patterns that are not in a bit set. `kept(i)` gives word `i` of that
    /// set.
    fn narrow(&mut self, node: usize, kept: impl Fn(usize) -> u64) {
        let mut words = self.domain(node).iter().enumerate();
        let loses_a_pattern = words.any(|(index, word)| word & !kept(index) != 0);
        if !loses_a_pattern {
            return;
        }

        self.queue(node);
        for (index, word) in self.domain_mut(node).iter_mut().enumerate() {
            *word &= kept(index);
        }
    }

    /// Removes from `node` the patterns that are not in `set`.
    pub fn keep(&mut self, node: usize, set: &[u64]) {
        self.narrow(node, |index| set[index]);
    }

    /// Removes from `node` the patterns that are in `set`.
    pub fn discard(&mut self, node: usize, set: &[u64]) {
        self.narrow(node, |index| !set[index]);
    }

    /// Removes from `node` every pattern but `pattern`.
    pub fn collapse(&mut self, node: usize, pattern: usize) {
        self.narrow(node, |index| singleton_word(pattern, index));
    }

    /// Removes `pattern` from `node`.
    pub fn ban(&mut self, node: usize, pattern: usize) {
        self.narrow(node, |index| !singleton_word(pattern, index));
    }

    /// Resets `nodes` to their starting domains, skipping holes.
    /// Propagating afterwards narrows them again to fit their surroundings. The propagation queue
    /// must be empty.
    pub fn erase(&mut self, nodes: impl Iterator<Item = usize>) {
        let words = self.rules.words;
        let nodes: Vec<usize> = nodes.filter(|&node| !self.is_hole(node)).collect();
        // The starting domains already agree with each other, so only neighbours that have been
        // narrowed since the start have anything to propagate.
        for &node in &nodes {
            let domain = &mut self.domains[node * words..][..words];
            self.trail.log(node, domain);
            domain.copy_from_slice(first_domain(&self.first_domains, &self.rules, node));
        }
        for &node in &nodes {
            for direction in 0..self.rules.offsets.len() {
                if let Some(neighbour) = self.neighbour(node, direction)
                    && self.is_narrowed(neighbour)
                {
                    self.recheck(neighbour);
                }
            }
        }
        self.work += nodes.len() as u64 * (work::ERASURE + words as u64);
    }

    /// Sets the domain of `node` without propagating the change. The propagation queue must be
    /// empty.
    pub(super) fn overwrite(&mut self, node: usize, domain: &[u64]) {
        let words = self.rules.words;
        let own = &mut self.domains[node * words..][..words];
        self.trail.log(node, own);
        own.copy_from_slice(domain);
    }

    /// Removes every pattern that some neighbour does not allow, until none is left to remove.
    pub fn propagate(&mut self) -> Result<(), Halt> {
        // With nothing queued, no kernel is asked for, so one that is never needed is never built.
        while self.trail.head < self.trail.len {
            self.propagate_a_while()?;
            if self.trail.head < self.trail.len {
                self.check_time()?;
            }
        }
        Ok(())
    }

    fn propagate_a_while(&mut self) -> Result<(), EmptyDomain> {
        let head_before = self.trail.head;
        self.trail.pause_at = head_before + self.revisions_between_time_checks;
        self.trail.walked_count = 0;
        let kernel = self.rules.kernel(self.propagation);
        let result = kernel.propagate(&mut self.domains, &mut self.trail, &self.neighbours);

        let revised_count = self.trail.head - head_before;
        let costs = self.rules.costs;
        let [revision_cost, pattern_cost] = match self.propagation {
            Propagation::Full => [costs.revision, costs.walked_pattern],
            Propagation::Lazy => [costs.lazy_revision, costs.lazy_pattern],
        };
        self.work += revised_count as u64 * revision_cost;
        self.work += self.trail.walked_count as u64 * pattern_cost;
        result
    }

    #[inline]
    pub fn check_time(&self) -> Result<(), Halt> {
        if self.timer.is_up() {
            return Err(Halt::OutOfTime);
        }
        Ok(())
    }

    /// Returns a position in the history that `undo` can go back to. Call this only when the
    /// propagation queue is empty.
    pub fn checkpoint(&self) -> usize {
        self.trail.len
    }

    /// Returns the nodes that changed after `checkpoint`. A node may be listed more than once.
    pub fn changed_since(&self, checkpoint: usize) -> &[u32] {
        &self.trail.nodes[checkpoint..self.trail.len]
    }

    /// Gives every node the domain that it had at `checkpoint`.
    pub fn undo(&mut self, checkpoint: usize) {
        let words = self.rules.words;
        for entry in (checkpoint..self.trail.len).rev() {
            let node = self.trail.nodes[entry] as usize;
            let domain = &mut self.domains[node * words..][..words];
            domain.copy_from_slice(self.trail.before(entry));
            self.trail.flags[node] = 0;
        }
        self.trail.truncate(checkpoint);
    }

    /// Makes all changes so far permanent. Earlier checkpoints become invalid, and the present
    /// state becomes checkpoint 0.
    pub fn commit(&mut self) {
        self.trail.truncate(0);
    }

    /// The memory that undo history takes, in bytes.
    pub fn history_bytes(&self) -> usize {
        self.trail.byte_count()
    }
}

fn first_domain<'a>(
    domains: &'a Option<Arc<Vec<u64>>>,
    rules: &'a Rules,
    node: usize,
) -> &'a [u64] {
    match domains {
        Some(domains) => &domains[node * rules.words..][..rules.words],
        None => &rules.all,
    }
}

/// Returns word number `index` of the bit set that holds only `pattern`.
fn singleton_word(pattern: usize, index: usize) -> u64 {
    if index == pattern / 64 {
        1 << (pattern % 64)
    } else {
        0
    }
}
