//! Shows pictures in real pixels: detects the terminal's graphics protocol, and sends the pictures
//! of each frame.
//!
//! Panels add [`Pictures`] to a frame along with its text. The [`Presenter`] compares them with
//! what the terminal already shows, and sends only the rectangles that changed, the *deltas*.
//! `kitty`, `sixel` and `iterm` each encode them for one protocol.

mod deltas;
mod iterm;
mod kitty;
mod pictures;
mod png_file;
mod presenter;
#[cfg(unix)]
pub mod probe;
#[cfg(unix)]
mod replies;
mod sixel;

pub use kitty::DELETE_ALL as DELETE_KITTY_IMAGES;
pub use pictures::Pictures;
pub use presenter::Presenter;

use std::env;

use crossterm::terminal;

use crate::error::Diagnostic;
use crate::grid::Size;

/// The size of a screen cell in pixels that is assumed if the terminal does not report it.
const USUAL_CELL_SIZE: Size = Size::flat(10, 20);
/// The largest plausible size of a screen cell in pixels. A larger reported size is ignored.
const MAX_CELL_SIZE: Size = Size::flat(64, 128);
const MAX_SIXEL_COLORS: usize = 256;

/// A way to send pixels to a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Protocol {
    Kitty,
    Sixel,
    Iterm,
}

/// How the user wants pictures drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// Pictures are drawn in real pixels if the terminal supports them and the art is too detailed
    /// for half blocks. Otherwise they are drawn in half blocks.
    #[default]
    Auto,
    Pixels(Protocol),
    Sextants,
    Blocks,
}

/// The way in which one picture is drawn: real pixels, sextant characters or half-block characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Technique {
    Pixels,
    Sextants,
    Blocks,
}

/// The terminal's properties that decide how a picture is encoded for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    pub protocol: Protocol,
    /// The size of one screen cell in pixels.
    pub cell_size: Size,
    /// How many colours one sixel image may have.
    pub sixel_colors: usize,
}

/// The graphics mode that the user chose, and what is known about the terminal's graphics support.
#[derive(Clone, Copy, Debug)]
pub struct Graphics {
    mode: Mode,
    /// The graphics protocol that the user named or that was detected, if there is one.
    protocol: Option<Protocol>,
    cell_size: Size,
    /// The size of a screen cell in pixels, as last worked out from the terminal driver's window
    /// size. That size may include the window's border, so a `cell_size` that the terminal itself
    /// reported is kept until this measurement changes.
    measured_cell_size: Option<Size>,
    sixel_colors: usize,
}

impl Default for Graphics {
    fn default() -> Self {
        Self::new(Mode::default())
    }
}

impl Graphics {
    /// Creates the graphics settings for `mode`, with default values until the terminal has been
    /// queried.
    pub fn new(mode: Mode) -> Self {
        let protocol = match mode {
            Mode::Pixels(protocol) => Some(protocol),
            _ => None,
        };
        Self {
            mode,
            protocol,
            cell_size: USUAL_CELL_SIZE,
            measured_cell_size: None,
            sixel_colors: MAX_SIXEL_COLORS,
        }
    }

    /// Falls back to half blocks if the chosen protocol cannot reach the terminal, and returns a
    /// warning that says so. Sixels are kept, because some multiplexers draw those themselves.
    pub fn give_way_to_multiplexer(&mut self) -> Option<Diagnostic> {
        let is_lost = matches!(self.protocol, Some(Protocol::Kitty | Protocol::Iterm));
        if !is_lost || !is_in_multiplexer() {
            return None;
        }
        *self = Self::new(Mode::Blocks);
        let message = "using blocks, since tmux, screen and Zellij do not pass on these pictures";
        Some(
            Diagnostic::warning(message)
                .hint("run wavefold directly in the terminal for real pixels"),
        )
    }

    /// Measures the size of a screen cell again, in case the user has changed the font size.
    pub fn measure(&mut self) {
        let measured = measure_cell_size();
        if measured != self.measured_cell_size {
            self.measured_cell_size = measured;
            self.cell_size = measured.unwrap_or(self.cell_size);
        }
    }

    /// Returns how to encode pictures for the terminal, or `None` if real pixels are not in use.
    pub fn format(&self) -> Option<Format> {
        if matches!(self.mode, Mode::Sextants | Mode::Blocks) {
            return None;
        }
        Some(Format {
            protocol: self.protocol?,
            cell_size: self.cell_size,
            sixel_colors: self.sixel_colors,
        })
    }

    /// Chooses how to draw a picture. `is_fine` says whether the picture has more detail than half
    /// blocks can show.
    pub fn technique(&self, is_fine: bool) -> Technique {
        match self.mode {
            Mode::Auto if is_fine && self.protocol.is_some() => Technique::Pixels,
            Mode::Auto | Mode::Blocks => Technique::Blocks,
            Mode::Pixels(_) => Technique::Pixels,
            Mode::Sextants => Technique::Sextants,
        }
    }

    /// Returns how many dots (units of a drawn picture) one screen cell holds across and down. Dots
    /// must be square, so a sextant counts as 2x4 dots although its glyph has only three rows.
    pub fn dots_per_cell(&self, technique: Technique) -> Size {
        match technique {
            Technique::Pixels => self.cell_size,
            Technique::Sextants => Size::flat(2, 4),
            Technique::Blocks => Size::flat(1, 2),
        }
    }

    /// Switches to the drawing technique that follows `current`, and returns the new technique's
    /// name for the status message.
    pub fn switch_from(&mut self, current: Technique) -> &'static str {
        self.mode = match (current, self.protocol) {
            (Technique::Blocks, Some(protocol)) => Mode::Pixels(protocol),
            (Technique::Blocks | Technique::Pixels, _) => Mode::Sextants,
            (Technique::Sextants, _) => Mode::Blocks,
        };
        match self.mode {
            Mode::Pixels(Protocol::Kitty) => "real pixels (kitty)",
            Mode::Pixels(Protocol::Sixel) => "real pixels (sixel)",
            Mode::Pixels(Protocol::Iterm) => "real pixels (iTerm2)",
            Mode::Sextants => "sextants",
            Mode::Auto | Mode::Blocks => "half blocks",
        }
    }
}

/// Returns whether the view runs in tmux, screen or Zellij. These pass pictures through only when
/// specially configured, and even then lose track of them.
fn is_in_multiplexer() -> bool {
    let term = env::var("TERM").unwrap_or_default();
    let has_own_term = term.starts_with("tmux") || term.starts_with("screen");
    let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty());
    has_own_term || ["TMUX", "STY", "ZELLIJ"].into_iter().any(is_set)
}

/// Returns the size of a screen cell in pixels, if the terminal driver knows the window's size in
/// pixels.
fn measure_cell_size() -> Option<Size> {
    let window = terminal::window_size().ok()?;
    let width = window.width.checked_div(window.columns)?;
    let height = window.height.checked_div(window.rows)?;
    plausible_cell_size(width.into(), height.into())
}

fn plausible_cell_size(width: usize, height: usize) -> Option<Size> {
    let is_plausible =
        (1..=MAX_CELL_SIZE.width).contains(&width) && (1..=MAX_CELL_SIZE.height).contains(&height);
    is_plausible.then(|| Size::flat(width, height))
}
