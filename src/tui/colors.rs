//! Fitting colours to what the terminal can show.

use ratatui::buffer::Buffer;
use ratatui::style::Color as Tone;

use crate::model::{Color, quantize};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    True,
    /// 256 colours.
    Indexed,
    /// 16 colours.
    Basic,
    None,
}

/// The sixteen basic colours, about as terminals draw them.
const BASIC: [Color; 16] = {
    let hex = [
        0x000000, 0xb03030, 0x30a030, 0xb08a28, 0x2848b8, 0xa838a8, 0x28a0b0, 0xc0c0c0, 0x606060,
        0xff6860, 0x70e860, 0xffe870, 0x6890ff, 0xff78e8, 0x80e8ff, 0xffffff,
    ];
    let (mut colors, mut at) = ([Color::BLACK; 16], 0);
    while at < 16 {
        colors[at] = Color::rgb(hex[at]);
        at += 1;
    }
    colors
};

impl Depth {
    pub fn detect() -> Self {
        let [no_color, color_term, term] =
            ["NO_COLOR", "COLORTERM", "TERM"].map(|name| std::env::var(name).unwrap_or_default());
        match () {
            () if !no_color.is_empty() || term == "dumb" => Self::None,
            () if matches!(color_term.as_str(), "truecolor" | "24bit")
                || term.ends_with("direct")
                || cfg!(windows) =>
            {
                Self::True
            }
            () if term.contains("256") => Self::Indexed,
            () => Self::Basic,
        }
    }

    /// Brings every colour of a drawn screen within this depth.
    pub fn reduce(self, buffer: &mut Buffer) {
        for cell in buffer.content.iter_mut().filter(|_| self != Self::True) {
            let (ink, paper) = (self.tone(cell.fg), self.tone(cell.bg));
            // A glyph must not vanish because its two colours have become one.
            let has_vanished = ink == paper
                && self == Self::Basic
                && cell.symbol() != "▀"
                && is_distinct(cell.fg, cell.bg);
            (cell.fg, cell.bg) = (
                if has_vanished {
                    Tone::Indexed(if paper == Tone::Indexed(8) { 7 } else { 8 })
                } else {
                    ink
                },
                paper,
            );
        }
    }

    fn tone(self, tone: Tone) -> Tone {
        match (self, tone) {
            (Self::None, _) => Tone::Reset,
            (Self::Basic, Tone::Rgb(r, g, b)) => {
                Tone::Indexed(quantize::nearest(&BASIC, Color([r, g, b, 255])) as u8)
            }
            (Self::Indexed, Tone::Rgb(r, g, b)) => Tone::Indexed(indexed([r, g, b])),
            _ => tone,
        }
    }
}

fn is_distinct(a: Tone, b: Tone) -> bool {
    matches!((a, b), (Tone::Rgb(r, g, b), Tone::Rgb(x, y, z)) if Color([r, g, b, 255]).distance(Color([x, y, z, 255])) > 900)
}

/// The nearer of the colour cube's entry and the grey ramp's.
fn indexed(rgb: [u8; 3]) -> u8 {
    let steps = rgb.map(|channel| {
        if channel < 48 {
            0
        } else {
            (channel.max(75) - 35) / 40
        }
    });
    let [r, g, b] = steps.map(|step| if step == 0 { 0 } else { 55 + 40 * step });
    let grey = ((rgb.iter().map(|&channel| u32::from(channel)).sum::<u32>() / 3).saturating_sub(3)
        / 10)
        .min(23) as u8;
    let (color, level) = (Color([rgb[0], rgb[1], rgb[2], 255]), 8 + 10 * grey);
    match color.distance(Color([r, g, b, 255])) <= color.distance(Color([level, level, level, 255]))
    {
        true => 16 + 36 * steps[0] + 6 * steps[1] + steps[2],
        false => 232 + grey,
    }
}

/// A transparent colour lets the terminal's own background through.
pub fn tone(color: Color) -> Tone {
    let [r, g, b, _] = color.over(Color::PAPER).0;
    if color.alpha() < 32 {
        Tone::Reset
    } else {
        Tone::Rgb(r, g, b)
    }
}
