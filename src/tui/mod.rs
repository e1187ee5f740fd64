//! The live view, a terminal UI that generates a map on screen while the user steers it.
//!
//! # From an event to a frame
//!
//! 1. Everything that can wake the view is an [`Event`](event::Event), and all events arrive on one
//!    channel.
//! 2. `event_loop` hands each event to the [`Studio`], which holds the whole state of the view.
//!    `keymap` and `mouse` turn the terminal's events into [`Action`](action::Action)s. Other
//!    events (files changed, a load or an export ended, a signal) go straight to the component that
//!    they concern.
//! 3. The studio offers an action to the open overlay first. Otherwise it routes the action to the
//!    matching component in `state`, which updates itself.
//! 4. Once a frame, [`Studio::tick`] lets the [`LiveMap`](live_map::LiveMap) take the steps that
//!    are due and paint the cells that they changed, until a deadline within the frame.
//! 5. If anything may have changed, `panels` draws the screen as a pure function of the studio. The
//!    changed text is sent to the terminal, and then `graphics` sends the changed pixels. When
//!    there is nothing to do, the loop sleeps and writes nothing.
//!
//! # What is wanted and what is shown
//!
//! The model, options and seed of a live map never change, nor do the pins that its run starts
//! with. An action that changes any of them edits the loader's [`MapRequest`](state::MapRequest)
//! and starts a *load*, which builds a whole new live map. The old map stays on screen until the
//! new map arrives, and remains if the load fails. So there are two requests: the loader's request
//! is what the user wants, and the live map's request is what is on screen. Only a finished map is
//! edited in place. Such an edit is a *retouch*, and both requests record it.
//!
//! Every change to the loader's request can be undone, because the history keeps the previous
//! request.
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
//! A load always replaces the live map and the history of its run. It always keeps the speed,
//! looping, the choice of blend or entropy view, and whether highlights and side panels show. The
//! rest depends on the [`LoadReason`](state::LoadReason):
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
//! 1. If the input file changes an option that was set by key, the file's value wins, which takes a
//!    second load. A pin or a tuned weight whose symbol is gone is dropped, with a warning. A pin
//!    outside the map is ignored, but remembered.
//! 2. A cursor, symbol or layer that the new map does not have is dropped.
//! 3. The size is kept if there are pins.
//! 4. The seed comes from a key or `--seed`, or else from the input file, or else it is the random
//!    seed that was drawn when the view began.
//!
//! # Adding to the view
//!
//! - To add an action, add a variant in `action`, a binding in `keymap`, an arm in the `apply` of
//!   the component that handles it, and a row in `docs/view.md`.
//! - To add an overlay, add a variant of [`Overlay`](state::Overlay) with an arm in its `respond`,
//!   an action that opens it, and a panel.
//! - To add a panel, see `panels`.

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
use std::sync::{Arc, mpsc};

use crate::api::Generator;
use crate::error::Result;
use crate::input::{Files, load};
use crate::options::Options;
use crate::run::ModeRequest;
use studio::Studio;
use terminal::Screen;

/// The inputs and settings that the command line starts the live view with.
#[derive(Clone, Debug)]
pub struct Launch {
    /// The input files or built-in names. There is always at least one.
    pub inputs: Vec<PathBuf>,
    pub options: Options,
    pub depth: Depth,
    pub graphics: Graphics,
    /// Whether to poll the input's files for changes, instead of using the system's file
    /// notifications.
    pub poll: bool,
    pub endless: bool,
}

impl Launch {
    /// Returns the launch settings for opening other `inputs`. The terminal settings are kept, but
    /// the command line's options and `--endless` are not.
    fn of_other(&self, inputs: Vec<PathBuf>) -> Self {
        Self {
            inputs,
            options: Options::new(),
            endless: false,
            ..*self
        }
    }
}

/// The result of running the live view: its exit code and the last map that it showed.
pub struct Outcome {
    /// The code that the process should exit with.
    pub code: u8,
    pub last: Option<LastMap>,
}

/// Runs the live view until the user quits. `report` receives messages to print after the terminal
/// has been restored. `on_interrupt` is called with the exit code, on another thread, as soon as
/// Ctrl-C is pressed or the terminal closes.
pub fn run(mut launch: Launch, report: impl Fn(&str), on_interrupt: fn(u8)) -> Result<Outcome> {
    // The view normally shows an error and waits for the file to be fixed. That cannot help with a
    // mistyped name or with piped input, so those are checked before the view opens.
    if !launch.inputs.iter().all(|input| input.exists()) {
        let source = load(&launch.inputs, &launch.options, &mut Files::default())?;
        let request = ModeRequest {
            is_endless: launch.endless,
            fallback_size: None,
        };
        Generator::new(Arc::new(source), request)?;
    }

    let warning = launch.graphics.give_way_to_multiplexer();
    if let Some(warning) = &warning {
        report(&format!("warning: {}", warning.message));
    }
    let (sender, events) = mpsc::channel();
    let mut screen = Screen::open(launch.depth, &mut launch.graphics, &sender, on_interrupt)?;
    let mut studio = Studio::new(launch, screen.area()?, sender);
    studio.pending_warnings.extend(warning);
    let code = event_loop::run(&mut studio, &mut screen, &events);
    drop(screen);

    let last = studio.finish(code, &events, report)?;
    Ok(Outcome { code, last })
}
