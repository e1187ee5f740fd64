//! The live view: a map is made on screen while the user steers it.
//!
//! # From an event to a frame
//!
//! 1. Whatever can wake the view is an [`Event`](event::Event), and all arrive on one channel.
//! 2. `event_loop` hands each to the [`Studio`], which is the whole state of the view. `keymap` and
//!    `mouse` turn the terminal's events into [`Action`](action::Action)s. The others (files
//!    changed, a load or an export ended, a signal) go straight to the part that they concern.
//! 3. The studio offers an action to the open overlay first, and otherwise routes it to the part in
//!    `state` that it names. That part changes itself.
//! 4. Once a frame, [`Studio::tick`] lets the [`LiveMap`](live_map::LiveMap) take the steps that
//!    are due and paint the cells that they changed, until a deadline within the frame.
//! 5. If anything may have changed, `panels` draws the screen, which is a pure function of the
//!    studio. The text that differs is sent, and then the real pixels that do, by `graphics`. With
//!    nothing to do, the loop sleeps and writes nothing.
//!
//! # What is wanted and what is shown
//!
//! The model, options and seed of a live map never change, nor do the pins that its run starts
//! with. An action that calls for other ones edits the loader's [`MapRequest`](state::MapRequest)
//! and starts a *load*, which builds a whole new live map. The old one stays on screen until the
//! new one arrives, and for good if the load fails. So there are two requests: the loader's is what
//! the user wants, and the live map's is what it shows. Only a finished map is changed in place, by
//! a *retouch*, which both requests then list.
//!
//! Whatever changes the loader's request can be undone: the history keeps the one before.
//!
//! # Threads
//!
//! Only the main thread touches the studio, so it needs no lock.
//!
//! | Thread | Does | Sends |
//! |---|---|---|
//! | main | Handles events, steps the solver, paints and draws | |
//! | input, signals | Wait for the terminal and the system | `Terminal`, `Suspend`, `Exit` |
//! | watcher | Watches the files that the input was read from | `FilesChanged` |
//! | load, one at a time | Builds a live map, then tries it for dullness | `Loaded`, `FoundDull` |
//! | preview, in the browser | Makes a small map of the selected input | `Previewed` |
//! | export, one for each | Writes a file from its own copy of the run | `Exported` |
//! | endless map | Makes rows, one band ahead | Bands, on a channel of its own |
//! | plane, up to one for each core | Make chunks | Chunks, on a channel of their own |
//! | drop | Frees a live map that has been replaced | |
//!
//! # What survives a load
//!
//! The live map never does, nor the history of its run. The speed, looping, the choice of blend or
//! entropy, and whether highlights and side panels show always do. The rest depends on the
//! [`LoadReason`](state::LoadReason):
//!
//! | | `Pins` | `Seed` | `Edit` | `NewInput` |
//! |---|---|---|---|---|
//! | The input as it was read | kept | kept | read again | read again |
//! | Pins, options set by key | kept | kept | kept (1) | dropped |
//! | The seed | kept | new | kept (4) | as for `Edit` |
//! | Retouches of a finished map | dropped | dropped | dropped | dropped |
//! | Zoom, camera, glyphs or pixels, brush | kept (2) | kept (2) | kept (2) | reset |
//! | The place on the plane | kept | kept | kept, unless `at` changes | reset |
//! | The step, and being paused | kept | restarts | kept if paused | restarts |
//! | The screen size that the map fills | kept | renewed (3) | kept | renewed |
//!
//! 1. An option that was set by key gives way when the file changes that option, which takes a
//!    second load. A pin whose cell or symbol is gone is left out, but remembered.
//! 2. A cursor, symbol or layer that the new map does not have is dropped.
//! 3. Unless there are pins.
//! 4. It is that of a key or `--seed`, or else the file's, or else one drawn when the view began.
//!
//! # Adding to it
//!
//! - An action: a variant in `action`, a binding in `keymap`, an arm in the `apply` of its part,
//!   and a row in `docs/view.md`.
//! - An overlay: a variant of [`Overlay`](state::Overlay) with an arm in its `respond`, an action
//!   that opens it, and a panel.
//! - A panel: see `panels`.

mod action;
mod basic_codes;
mod colors;
mod event;
mod event_loop;
mod export;
mod graphics;
mod input;
mod keymap;
mod last_map;
mod layout;
mod live_map;
mod mouse;
mod obstacle;
mod palette_256;
mod panels;
mod state;
mod studio;
mod terminal;
#[cfg(test)]
mod tests;
mod viewport;

pub use colors::Depth;
pub use graphics::{Graphics, Mode as GraphicsMode, Protocol};
pub use last_map::LastMap;
pub use terminal::abandon as abandon_terminal;

use std::path::PathBuf;
use std::sync::mpsc;

use crate::error::Result;
use crate::input::{Files, load};
use crate::options::Options;
use crate::run::{Endless, Generator};
use studio::Studio;
use terminal::Screen;

/// What the command line asked for.
#[derive(Clone, Debug)]
pub struct Launch {
    /// At least one.
    pub inputs: Vec<PathBuf>,
    pub options: Options,
    pub depth: Depth,
    pub graphics: Graphics,
    /// Whether to poll the input's files rather than wait to be told of changes.
    pub poll: bool,
    pub endless: bool,
}

impl Launch {
    /// For other inputs, which get none of these options.
    fn of_other(&self, inputs: Vec<PathBuf>) -> Self {
        Self {
            inputs,
            options: Options::new(),
            endless: false,
            ..*self
        }
    }
}

/// How the view ended.
pub struct Outcome {
    /// The exit code.
    pub code: u8,
    pub last: Option<LastMap>,
}

/// Runs the view until the user leaves. `report` is given whatever the user should know once the
/// screen is gone. `on_interrupt` is given the exit code, on another thread, as soon as Ctrl-C is
/// pressed or the terminal is gone.
pub fn run(mut launch: Launch, report: impl Fn(&str), on_interrupt: fn(u8)) -> Result<Outcome> {
    // No edit of a file can fix a mistyped name or what was piped in, so those fail before the
    // screen is taken.
    if !launch.inputs.iter().all(|input| input.exists()) {
        let source = load(&launch.inputs, &launch.options, &mut Files::default())?;
        if launch.endless {
            Endless::window(source, None)?;
        } else {
            Generator::new(source, None)?;
        }
    }

    let (sender, events) = mpsc::channel();
    let mut screen = Screen::open(launch.depth, &mut launch.graphics, &sender, on_interrupt)?;
    let mut studio = Studio::new(launch, screen.area()?, sender);
    let code = event_loop::run(&mut studio, &mut screen, &events);
    drop(screen);

    let last = studio.finish(code, &events, report)?;
    Ok(Outcome { code, last })
}
