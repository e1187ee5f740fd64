//! Fits a `Spec` to the extent of one map, and makes the solver's problem for it.

mod extent;
mod pins;
mod prepared;
mod problem;
mod sizing;

pub use extent::{Continuing, Extent};
pub use pins::Pin;
pub use prepared::Instance;
pub use sizing::{asked_size, check_rectangle, check_streamed_rectangle};
