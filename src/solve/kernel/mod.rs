//! Propagation, the solver's inner loop.
//!
//! To *revise* a node is to narrow each of its neighbours to the node's *support*: the patterns that something
//! still in the node allows there. Every kernel keeps these invariants, so all of them leave the same wave and the
//! same trail, and a seed gives the same map whichever one runs:
//!
//! - Nodes are revised in the order of the trail, and each one's neighbours in the order of the offsets.
//! - A neighbour that loses a pattern is logged with what it held before, unless it is waiting already.
//! - An empty domain is reported when its turn comes, before it can empty its neighbours.

#[cfg(target_arch = "x86_64")]
mod shuffle;
mod tables;
mod walk;

use std::fmt::Debug;

use super::cpu::Cpu;
use super::rules::Relation;
use super::trail::Trail;
use super::wave::EmptyDomain;
use crate::grid::{Neighbours, Offset};

/// One way to find supports.
pub trait Propagate: Debug + Send + Sync {
    /// Revises the waiting nodes of `trail` until there are none, or one is empty.
    fn propagate(
        &self,
        domains: &mut [u64],
        trail: &mut Trail,
        neighbours: &Neighbours,
    ) -> Result<(), EmptyDomain>;
}

pub type Kernel = Box<dyn Propagate>;

/// The kernel that suits these rules on this CPU.
pub fn fastest(words: usize, offsets: &[Offset], relations: &[Relation]) -> Kernel {
    let cpu = Cpu::best();
    let shuffled = || {
        if words > 2 {
            shuffled(words, relations, cpu)
        } else {
            None
        }
    };
    shuffled()
        .or_else(|| tables::build(words, relations, cpu))
        .unwrap_or_else(|| walk::build(words, offsets, relations, cpu))
}

#[cfg(target_arch = "x86_64")]
use shuffle::build as shuffled;

#[cfg(not(target_arch = "x86_64"))]
fn shuffled(_: usize, _: &[Relation], _: Cpu) -> Option<Kernel> {
    None
}

/// Every kernel that can run these rules on this CPU.
#[cfg(test)]
pub fn every(words: usize, offsets: &[Offset], relations: &[Relation]) -> Vec<Kernel> {
    let on = |cpu| {
        let walk = walk::build(words, offsets, relations, cpu);
        [
            Some(walk),
            tables::build(words, relations, cpu),
            shuffled(words, relations, cpu),
        ]
    };
    Cpu::available()
        .into_iter()
        .flat_map(on)
        .flatten()
        .collect()
}

/// The loop that the fixed-width kernels share. `support` gives a domain's supports for one group of four offsets.
///
/// Whether a neighbour changes is close to a coin toss, so nothing here branches on it: the domain and the trail
/// entry are always written, and the trail grows by zero or one.
#[inline(always)]
fn revise_all<const W: usize>(
    domains: &mut [u64],
    trail: &mut Trail,
    neighbours: &Neighbours,
    groups: usize,
    support: impl Fn(&[u64; W], usize) -> [[u64; W]; 4],
) -> Result<(), EmptyDomain> {
    let domains = domains.as_chunks_mut::<W>().0;
    while trail.head < trail.len {
        trail.reserve(4 * groups);
        let (mut head, mut len) = (trail.head, trail.len);
        let (before, flags) = (
            trail.before.as_chunks_mut::<W>().0,
            &mut trail.flags[..domains.len()],
        );
        let nodes = &mut trail.nodes[..before.len()];
        while head < len && len + 4 * groups <= nodes.len() {
            let node = nodes[head] as usize;
            let domain = domains[node];
            if super::bits::is_empty(&domain) {
                (trail.head, trail.len) = (head, len);
                return Err(EmptyDomain(node));
            }
            head += 1;
            flags[node] = 0;
            for group in 0..groups {
                let (supports, nears) = (support(&domain, group), neighbours.group(node, group));
                for lane in 0..4 {
                    let near = nears[lane] as usize;
                    let old = domains[near];
                    let lost = (0..W).fold(0, |lost, at| lost | old[at] & !supports[lane][at]);
                    domains[near] = std::array::from_fn(|at| old[at] & supports[lane][at]);
                    (nodes[len], before[len]) = (near as u32, old);
                    let (flag, changed) = (flags[near], u8::from(lost != 0));
                    flags[near] = flag | changed;
                    len += usize::from(changed & !flag);
                }
            }
        }
        (trail.head, trail.len) = (head, len);
    }
    Ok(())
}
