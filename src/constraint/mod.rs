//! Rules for the whole map, and preferences.

mod balance;
mod block;
mod connected;
mod count;
mod cycles;
mod maximize;
mod target;
mod tracker;
mod use_all;

pub use balance::Balance;
pub use block::ForbidBlock;
pub use connected::{Connected, Network};
pub use count::Count;
pub use cycles::Cycles;
pub use maximize::Maximize;
pub use target::Target;
pub use tracker::{MapCells, Property, Tracker};
pub use use_all::UseAll;
