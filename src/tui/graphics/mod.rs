//! Real pixels: which protocol the terminal has, and sending it the pictures of each frame.
//!
//! Panels put [`Pictures`] into a frame beside its text. The [`Presenter`] compares them with what
//! the terminal shows, and has the file of the protocol encode the patches that differ.

mod iterm;
mod kitty;
mod patches;
mod pictures;
mod presenter;
#[cfg(unix)]
pub mod probe;
#[cfg(unix)]
mod replies;
mod sixel;

pub use kitty::DELETE_ALL as DELETE_KITTY_IMAGES;
pub use pictures::Pictures;
pub use presenter::Presenter;

use crossterm::terminal;

use crate::grid::Size;

/// The pixels of a screen cell in a terminal that does not tell.
const USUAL_CELL_SIZE: Size = Size::flat(10, 20);
/// A terminal that claims larger screen cells than these is not believed.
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
    /// In real pixels if the terminal has them and the art needs them, or else in half blocks.
    #[default]
    Auto,
    Pixels(Protocol),
    Sextants,
    Blocks,
}

/// What one picture is drawn with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Technique {
    Pixels,
    Sextants,
    Blocks,
}

/// Everything that the bytes of a picture depend on, besides its pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    pub protocol: Protocol,
    /// The pixels of one screen cell.
    pub cell_size: Size,
    /// How many colours one sixel image may have.
    pub sixel_colors: usize,
}

/// The mode, and what is known of the terminal.
#[derive(Clone, Copy, Debug)]
pub struct Graphics {
    mode: Mode,
    /// The protocol that was named or detected.
    protocol: Option<Protocol>,
    cell_size: Size,
    /// What the terminal's driver last said of `cell_size`. It may count the window's border, so
    /// the terminal's own answer holds until this changes.
    measured_cell_size: Option<Size>,
    sixel_colors: usize,
}

impl Default for Graphics {
    fn default() -> Self {
        Self::new(Mode::default())
    }
}

impl Graphics {
    /// Before anything is known of the terminal.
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

    /// Follows a change of the font's size.
    pub fn measure(&mut self) {
        let measured = measure_cell_size();
        if measured != self.measured_cell_size {
            self.measured_cell_size = measured;
            self.cell_size = measured.unwrap_or(self.cell_size);
        }
    }

    /// `None` if no picture is drawn in real pixels.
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

    /// What to draw a picture with, given whether it is finer than half blocks can show.
    pub fn technique(&self, is_fine: bool) -> Technique {
        match self.mode {
            Mode::Auto if is_fine && self.protocol.is_some() => Technique::Pixels,
            Mode::Auto | Mode::Blocks => Technique::Blocks,
            Mode::Pixels(_) => Technique::Pixels,
            Mode::Sextants => Technique::Sextants,
        }
    }

    /// The dots of one screen cell. Dots are square, so sextants have four rows of them for their
    /// three.
    pub fn dots_per_cell(&self, technique: Technique) -> Size {
        match technique {
            Technique::Pixels => self.cell_size,
            Technique::Sextants => Size::flat(2, 4),
            Technique::Blocks => Size::flat(1, 2),
        }
    }

    /// Switches to the technique after `current`, and returns its name.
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

/// The pixels of a screen cell, if the terminal's driver knows those of the window.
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
