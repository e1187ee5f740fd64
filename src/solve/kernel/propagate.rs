//! The trait that every propagation kernel implements.

use std::fmt::Debug;

use crate::grid::Neighbours;
use crate::solve::contradiction::EmptyDomain;
use crate::solve::trail::Trail;

/// The kernels handle a node's neighbours in *groups* of this many offsets, as `Neighbours::group`
/// returns them.
pub const GROUP_SIZE: usize = 4;

/// A propagation kernel. Kernels differ in how they compute the patterns that a node allows in its
/// neighbours.
pub trait Propagate: Debug + Send + Sync {
    /// Narrows the neighbours of each node that is queued in `trail`. It stops when the queue is
    /// empty, a node has no pattern left, or the trail says to pause.
    fn propagate(
        &self,
        domains: &mut [u64],
        trail: &mut Trail,
        neighbours: &Neighbours,
    ) -> Result<(), EmptyDomain>;
}

pub type Kernel = Box<dyn Propagate>;
