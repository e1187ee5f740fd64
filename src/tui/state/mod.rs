//! The components of the live view's state, one in each file.
//!
//! No component refers to the studio: each is passed the other components that it needs. An `apply`
//! method that edits the [`MapRequest`] returns a [`LoadReason`], and the studio then starts the
//! load. A component's `on_new_map` method decides which of its state survives that load.

mod brush;
mod control;
mod display;
mod easel;
mod exports;
mod history;
mod loader;
pub mod options;
pub mod overlay;
mod pins;
mod playback;
mod request;
mod status;
pub mod tuning;

pub use brush::Brush;
pub use control::LoopControl;
pub use display::DisplaySettings;
pub use easel::Easel;
pub use exports::Exports;
pub use history::{History, Snapshot};
pub use loader::{LoadReason, Loaded, Loader};
pub use overlay::{Overlay, OverlayResponse};
pub use pins::Pins;
pub use playback::Playback;
pub use request::{MapRequest, size_argument};
pub use status::StatusMessage;
