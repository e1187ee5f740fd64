//! The live view. Events become actions, actions change the `Studio`, and the screen is a function of that.

mod actions;
mod brush;
mod colors;
mod keymap;
mod loader;
mod mouse;
mod panels;
mod pins;
mod save;
mod scroll;
mod stage;
mod studio;
mod terminal;
#[cfg(test)]
mod tests;
mod timeline;
mod viewport;

pub use colors::Depth;

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use crate::error::Result;
use crate::input::{self, Files};
use crate::options::Options;
use crate::run::{Generator, Run};
use studio::Studio;
use terminal::Screen;

/// A little over sixty frames a second.
const FRAME: Duration = Duration::from_millis(16);

/// What the command line asked for.
#[derive(Clone, Debug)]
pub struct Launch {
    pub input: PathBuf,
    pub options: Options,
    pub depth: Depth,
    pub poll: bool,
    pub endless: bool,
}

/// How the view ended.
pub struct Farewell {
    pub code: u8,
    pub last: Option<LastMap>,
}

/// The map that was on screen, and the arguments with which `generate` makes it.
pub struct LastMap {
    pub input: PathBuf,
    pub arguments: Vec<String>,
    pub run: Option<Run>,
}

/// Anything that wakes the view.
enum Event {
    Terminal(crossterm::event::Event),
    /// The input's files have changed.
    Saved,
    Loaded(Box<loader::Loaded>),
    /// Saving a file has ended, in this way.
    Written(String),
    #[cfg(unix)]
    Suspend,
    Exit(u8),
}

/// `tell` is given whatever the user should know once the screen is gone.
pub fn run(launch: Launch, tell: impl Fn(&str)) -> Result<Farewell> {
    // No save can mend a mistyped name or what was piped in, so those fail before the screen is taken.
    if !launch.input.exists() {
        Generator::new(
            input::load(&launch.input, &launch.options, &mut Files::default())?,
            None,
        )?;
    }
    let (sender, events) = mpsc::channel();
    let mut screen = Screen::open(&sender)?;
    let mut studio = Studio::new(launch, screen.area()?, sender);
    let code = drive(&mut studio, &mut screen, &events);
    drop(screen);
    studio
        .finish(code, &events, tell)
        .map(|last| Farewell { code, last })
}

/// Returns the exit code. A terminal that can no longer be written to counts as hung up.
fn drive(studio: &mut Studio, screen: &mut Screen, events: &Receiver<Event>) -> u8 {
    let mut next_frame = Instant::now();
    loop {
        let wake = if studio.is_busy() || studio.is_dirty {
            Some(next_frame)
        } else {
            studio.next_alarm()
        };
        let first = events.recv_timeout(wake.map_or(Duration::MAX, |wake| {
            wake.saturating_duration_since(Instant::now())
        }));
        for event in first.into_iter().chain(events.try_iter().take(256)) {
            studio.handle(event);
        }
        if let Some(code) = studio.exit {
            return code;
        }
        if std::mem::take(&mut studio.wants_suspend) {
            // The terminal may have been resized meanwhile, with nobody there to be told.
            let Ok(area) = screen.suspend().and_then(|()| screen.area()) else {
                return terminal::HUNG_UP;
            };
            (studio.area, studio.is_dirty) = (area, true);
        }
        let now = Instant::now();
        if now >= next_frame {
            // Keeping to the schedule, where possible, stops late wake-ups from adding up.
            next_frame = (next_frame + FRAME).max(now + FRAME / 2);
            studio.tick(now, now + FRAME * 5 / 8);
            if std::mem::take(&mut studio.is_dirty)
                && screen.draw(|buffer| panels::draw(studio, buffer)).is_err()
            {
                return terminal::HUNG_UP;
            }
        }
    }
}
