//! Propagation, the solver's inner loop.
//!
//! To *revise* a node is to narrow each of its neighbours to the node's *support*: the patterns
//! that something still in the node allows there. Every kernel keeps these invariants, so all of
//! them leave the same wave and the same trail, and a seed gives the same map whichever one runs:
//!
//! - Nodes are revised in the order of the trail, and each one's neighbours in the order of the
//!   offsets.
//! - A neighbour that loses a pattern is logged with what it held before, unless it is waiting
//!   already.
//! - An empty domain is reported when its turn comes, before it can empty its neighbours.
//!
//! The kernels are `tables`, `shuffle` and `walk`. Each implements the trait in `propagate`, and
//! the first two share the loop in `fixed_width`. The `lazy` kernel keeps the same invariants but
//! skips some nodes, which changes the map, so the choice to use it never depends on the CPU.

mod fixed_width;
pub mod lazy;
mod propagate;
#[cfg(target_arch = "x86_64")]
pub mod shuffle;
pub mod tables;
pub mod walk;

/// A stub for other architectures, since only x86-64 has the instructions for the shuffle kernel.
#[cfg(not(target_arch = "x86_64"))]
pub mod shuffle {
    use super::{Cpu, Kernel, Relation};

    pub fn build(_words: usize, _relations: &[Relation], _cpu: Cpu) -> Option<Kernel> {
        None
    }
}

pub use propagate::{GROUP_SIZE, Kernel};

use super::cpu::Cpu;
use super::relation::Relation;
use crate::grid::Offset;

/// The narrowest domain, in 64-bit words, for which the shuffle kernel is used. Narrower domains
/// use the lookup-table kernel.
const MIN_SHUFFLE_WORDS: usize = 3;

/// How thoroughly a change to one node is passed on to the other nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Propagation {
    /// Removes every pattern that some neighbour does not allow.
    Full,
    /// Passes on a change only if the node has few patterns left or has just lost most of them.
    /// This is faster, but leaves some impossible patterns in the domains.
    Lazy,
}

/// Builds the fastest kernel for full propagation that can handle these rules on this CPU.
pub fn fastest(words: usize, offsets: &[Offset], relations: &[Relation]) -> Kernel {
    let cpu = Cpu::best();
    if words >= MIN_SHUFFLE_WORDS
        && let Some(kernel) = shuffle::build(words, relations, cpu)
    {
        return kernel;
    }
    if let Some(kernel) = tables::build(words, relations, cpu) {
        return kernel;
    }
    walk::build(words, offsets, relations, cpu)
}
