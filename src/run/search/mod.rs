//! Solves one instance, and remakes areas of its solution.

mod adopt;
mod growth;
mod patch;
mod remake;
mod replay;
#[cfg(test)]
mod tests;
mod whole_map;

pub use adopt::adopt;
pub use remake::{Remake, Retouch, remake_map};
pub use replay::Replay;
pub use whole_map::Search;
