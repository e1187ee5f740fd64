//! The unbounded plane: a map with no ends, of which any rectangle can be made in any order.
//!
//! A gap between finished areas can be unsolvable, so the plane never has one. It starts out valid,
//! tiled with copies of one map that wraps: the *base*. Four *passes* then solve *parts* of it
//! anew, each inside a *rim* of pinned nodes. If the search of a part fails, the part keeps its old
//! contents, which are still valid. A part depends only on the seed, its position, and the parts of
//! earlier passes that its rim touches, so every request sees the same plane.
//!
//! All positions and sizes in this module are in nodes. A cell has the coordinates of its node.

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
