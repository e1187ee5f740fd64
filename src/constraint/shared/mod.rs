//! The shared building blocks from which constraints are made, such as counters, cell trackers and
//! connectivity checks.

mod cells;
mod count;
mod cycles;
mod faces;
mod fills;
mod forest;
mod joins;
mod lab;
mod land_bridges;
mod network;
mod one_region;
mod passages;
mod quota;
mod stretch;
mod tally;
mod tips;
mod tracker;
mod walk;
mod walls;

pub use cells::MapCells;
pub use count::Count;
pub use cycles::Cycles;
pub use forest::Forest;
pub use joins::Joins;
pub use lab::{Lab, symbol_colors, wanted_colors};
pub use land_bridges::LandBridges;
pub use network::{Network, VISIT_COST};
pub use one_region::OneRegion;
pub use passages::Passages;
pub use quota::{Quota, Quotas};
pub use stretch::stretched;
pub use tally::Tally;
pub use tips::{Tips, Turn};
pub use tracker::{Answer, Property, Tracker};
pub use walk::Walk;
