//! What every kernel provides.

use std::fmt::Debug;

use crate::grid::Neighbours;
use crate::solve::contradiction::EmptyDomain;
use crate::solve::trail::Trail;

/// Offsets are taken in *groups* of this many, as `Neighbours::group` gives them.
pub const GROUP_SIZE: usize = 4;

/// One way to find supports.
pub trait Propagate: Debug + Send + Sync {
    /// Revises the waiting nodes of `trail` until there are none, one is empty, or the trail
    /// says to pause.
    fn propagate(
        &self,
        domains: &mut [u64],
        trail: &mut Trail,
        neighbours: &Neighbours,
    ) -> Result<(), EmptyDomain>;
}

pub type Kernel = Box<dyn Propagate>;
