//! The unbounded plane: a map with no ends, of which any rectangle can be made in any order.
//!
//! A gap between finished neighbours can be unsolvable, so nothing here ever leaves one. The plane
//! starts out valid, tiled with copies of one map that wraps: the *base*. Four *passes* then solve
//! *parts* of it anew, each within a pinned rim. What a part held is a solution, and stays if the
//! search fails. A part depends only on the seed, its place, and the parts of earlier passes that
//! its rim touches, so every request sees the same plane.
//!
//! Everything here counts in nodes. A cell has the coordinates of its node.

mod assembly;
mod base;
mod cache;
mod lattice;
mod part_search;
mod prepared;
mod schedule;
#[cfg(test)]
mod tests;
mod world;

pub use assembly::Assembly;
pub use lattice::{Area, Coordinate};
pub use prepared::Plane;
pub use world::World;
