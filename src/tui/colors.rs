//! Reduces colours to those that the terminal can show.

use std::env;

use ratatui::buffer::{Buffer, Cell as ScreenCell};
use ratatui::style::Color as TerminalColor;

use super::palette_256;
use crate::model::{Color, quantize};

/// Typical RGB values of a terminal's sixteen basic colours.
const BASIC_PALETTE: [Color; 16] = [
    Color::rgb(0x000000),
    Color::rgb(0xb03030),
    Color::rgb(0x30a030),
    Color::rgb(0xb08a28),
    Color::rgb(0x2848b8),
    Color::rgb(0xa838a8),
    Color::rgb(0x28a0b0),
    Color::rgb(0xc0c0c0),
    Color::rgb(0x606060),
    Color::rgb(0xff6860),
    Color::rgb(0x70e860),
    Color::rgb(0xffe870),
    Color::rgb(0x6890ff),
    Color::rgb(0xff78e8),
    Color::rgb(0x80e8ff),
    Color::rgb(0xffffff),
];
/// The terminals that always have true colour, as `TERM` names them. They must be known by name,
/// because ssh does not forward `COLORTERM`.
const TRUE_COLOR_TERMINALS: [&str; 7] = [
    "alacritty",
    "contour",
    "foot",
    "ghostty",
    "kitty",
    "rio",
    "wezterm",
];
const LIGHT_GREY: TerminalColor = TerminalColor::Indexed(7);
const DARK_GREY: TerminalColor = TerminalColor::Indexed(8);

/// Two colours count as alike if their squared RGB distance is at most this value.
const MAX_ALIKE_DISTANCE: u32 = 900;
/// A colour whose alpha is below this value counts as fully transparent.
const MIN_VISIBLE_ALPHA: u8 = 32;

/// How many colours the terminal can show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    /// The terminal shows 24-bit colour.
    True,
    /// The terminal shows 256 colours.
    Indexed,
    /// The terminal shows the 16 basic colours.
    Basic,
    /// The terminal shows no colour at all.
    None,
}

impl Depth {
    /// Guesses the colour depth from the environment variables `NO_COLOR`, `COLORTERM` and `TERM`.
    pub fn detect() -> Self {
        let no_color = env::var("NO_COLOR").unwrap_or_default();
        let color_term = env::var("COLORTERM").unwrap_or_default();
        let term = env::var("TERM").unwrap_or_default();
        let has_true_color = matches!(color_term.as_str(), "truecolor" | "24bit")
            || term.ends_with("direct")
            || TRUE_COLOR_TERMINALS
                .iter()
                .any(|name| term.split('-').any(|word| word == *name))
            || cfg!(windows);

        if !no_color.is_empty() {
            Self::None
        } else if has_true_color {
            Self::True
        } else if term.contains("256") {
            Self::Indexed
        } else {
            Self::Basic
        }
    }

    /// Replaces every colour in `buffer` with the nearest colour that this depth can show.
    pub fn reduce(self, buffer: &mut Buffer) {
        if self == Self::True {
            return;
        }
        for screen_cell in &mut buffer.content {
            self.reduce_screen_cell(screen_cell);
        }
    }

    fn reduce_screen_cell(self, screen_cell: &mut ScreenCell) {
        let mut foreground = self.nearest(screen_cell.fg);
        let background = self.nearest(screen_cell.bg);

        // A glyph would be invisible if its foreground and background were reduced to the same
        // colour, so it is then drawn in grey.
        let has_vanished = self == Self::Basic
            && foreground == background
            && screen_cell.symbol() != "▀"
            && are_distinct(screen_cell.fg, screen_cell.bg);
        if has_vanished {
            foreground = if background == DARK_GREY {
                LIGHT_GREY
            } else {
                DARK_GREY
            };
        }

        screen_cell.fg = foreground;
        screen_cell.bg = background;
    }

    fn nearest(self, color: TerminalColor) -> TerminalColor {
        match (self, color) {
            (Self::None, _) => TerminalColor::Reset,
            (Self::Basic, TerminalColor::Rgb(r, g, b)) => {
                let index = quantize::nearest(&BASIC_PALETTE, opaque([r, g, b]));
                TerminalColor::Indexed(index as u8)
            }
            (Self::Indexed, TerminalColor::Rgb(r, g, b)) => {
                TerminalColor::Indexed(palette_256::nearest([r, g, b]))
            }
            _ => color,
        }
    }
}

/// Converts `color` to a terminal colour. Transparent becomes the terminal's default colour, so
/// that the terminal's own background shows through.
pub fn terminal_color(color: Color) -> TerminalColor {
    match flatten(color) {
        Color::CLEAR => TerminalColor::Reset,
        Color([r, g, b, _]) => TerminalColor::Rgb(r, g, b),
    }
}

/// Makes `color` fully opaque or fully transparent, since a terminal cannot show anything between.
#[inline]
pub fn flatten(color: Color) -> Color {
    if color.alpha() < MIN_VISIBLE_ALPHA {
        Color::CLEAR
    } else {
        color.over(Color::PAPER)
    }
}

fn opaque([r, g, b]: [u8; 3]) -> Color {
    Color([r, g, b, 255])
}

fn are_distinct(first: TerminalColor, second: TerminalColor) -> bool {
    let (TerminalColor::Rgb(r1, g1, b1), TerminalColor::Rgb(r2, g2, b2)) = (first, second) else {
        return false;
    };
    opaque([r1, g1, b1]).distance(opaque([r2, g2, b2])) > MAX_ALIKE_DISTANCE
}
