//! Fitting colours to what the terminal can show.

use std::env;

use ratatui::buffer::{Buffer, Cell as ScreenCell};
use ratatui::style::Color as TerminalColor;

use crate::model::{Color, quantize};

/// The sixteen basic colours, about as terminals draw them.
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
const LIGHT_GREY: TerminalColor = TerminalColor::Indexed(7);
const DARK_GREY: TerminalColor = TerminalColor::Indexed(8);

/// Where the 6x6x6 colour cube and the 24 greys begin among the 256 colours.
const FIRST_CUBE_INDEX: u8 = 16;
const FIRST_GREY_INDEX: u8 = 232;

/// Colours whose squared distance is at most this count as alike.
const MAX_ALIKE_DISTANCE: u32 = 900;
/// A colour that is less opaque than this counts as transparent.
const MIN_VISIBLE_ALPHA: u8 = 32;

/// How many colours the terminal can show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    /// 24-bit colour.
    True,
    /// 256 colours.
    Indexed,
    /// 16 colours.
    Basic,
    /// No colour at all.
    None,
}

impl Depth {
    /// The depth that the environment claims.
    pub fn detect() -> Self {
        let no_color = env::var("NO_COLOR").unwrap_or_default();
        let color_term = env::var("COLORTERM").unwrap_or_default();
        let term = env::var("TERM").unwrap_or_default();
        let has_true_color = matches!(color_term.as_str(), "truecolor" | "24bit")
            || term.ends_with("direct")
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

    /// Brings every colour of a drawn screen within this depth.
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

        // A glyph must not vanish because its two colours have become one.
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
                TerminalColor::Indexed(nearest_of_256([r, g, b]))
            }
            _ => color,
        }
    }
}

/// A transparent colour lets the terminal's own background through.
pub fn terminal_color(color: Color) -> TerminalColor {
    if color.alpha() < MIN_VISIBLE_ALPHA {
        return TerminalColor::Reset;
    }
    let Color([r, g, b, _]) = color.over(Color::PAPER);
    TerminalColor::Rgb(r, g, b)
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

/// The index of the nearer of the colour cube's entry and the grey ramp's.
fn nearest_of_256(rgb: [u8; 3]) -> u8 {
    let cube_steps = rgb.map(nearest_cube_step);
    let cube_color = opaque(cube_steps.map(cube_level));

    // The levels of the greys are 8, 18, ... 238.
    let sum: u32 = rgb.into_iter().map(u32::from).sum();
    let mean = (sum / 3) as u8;
    let grey_step = (mean.saturating_sub(3) / 10).min(23);
    let grey_color = opaque([8 + 10 * grey_step; 3]);

    let color = opaque(rgb);
    if color.distance(cube_color) <= color.distance(grey_color) {
        let [r, g, b] = cube_steps;
        FIRST_CUBE_INDEX + 36 * r + 6 * g + b
    } else {
        FIRST_GREY_INDEX + grey_step
    }
}

/// The levels of each channel of the cube are 0, 95, 135, 175, 215 and 255.
fn cube_level(step: u8) -> u8 {
    if step == 0 { 0 } else { 55 + 40 * step }
}

fn nearest_cube_step(level: u8) -> u8 {
    match level {
        0..48 => 0,
        48..115 => 1,
        _ => (level - 35) / 40,
    }
}
