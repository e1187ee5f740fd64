//! Drawing the screen: a pure function of the studio, with one file for each panel.

mod bars;
mod browser;
mod help;
mod inspector;
mod map;
mod patterns;
mod problem;
mod progress;
mod sample;

pub use browser::entries as browser_entries;
pub use help::overflow as help_overflow;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Color as Tone, Style};
use ratatui::text::Line;
use ratatui::widgets::{Block, BorderType, Clear, Padding, Widget};

use super::colors::tone;
use super::stage::Stage;
use super::studio::{Overlay, Studio};
use crate::grid::Raster;
use crate::model::Color;
use crate::render::Glyph;

/// The chrome uses the terminal's own palette, which suits its background whether that is dark or light.
const ACCENT: Style = Style::new().fg(Tone::Cyan);
const QUIET: Style = Style::new().fg(Tone::DarkGray);
const ALARM: Style = Style::new().fg(Tone::Red).bold();

#[derive(Clone, Copy, Debug)]
pub struct Areas {
    pub header: Rect,
    pub map: Rect,
    /// Empty if the side panels are hidden or have no room.
    pub side: Rect,
    pub footer: Rect,
    /// The progress bar within the footer.
    pub bar: Rect,
}

impl Areas {
    pub fn new(area: Rect, shows_panels: bool) -> Self {
        let line = |least: u16| Constraint::Length((area.height >= least).into());
        let [header, body, footer] =
            Layout::vertical([line(6), Constraint::Fill(1), line(2)]).areas(area);
        let side = if shows_panels && area.width >= 100 && area.height >= 20 {
            34
        } else {
            0
        };
        let [map, side] =
            Layout::horizontal([Constraint::Fill(1), Constraint::Length(side)]).areas(body);
        let bar = Rect {
            x: footer.x + 11,
            width: (footer.width / 7).min(40),
            ..footer
        }
        .intersection(footer);
        Self {
            header,
            map,
            side,
            footer,
            bar,
        }
    }
}

pub fn draw(studio: &Studio, buffer: &mut Buffer) {
    // The terminal can change size between the last event and now. The next event brings the two together.
    if buffer.area != studio.area {
        return;
    }
    let areas = studio.areas();
    bars::header(studio, areas.header, buffer);
    bars::footer(studio, &areas, buffer);
    if let Some(stage) = &studio.stage {
        map::draw(studio, stage, areas.map, buffer);
        if areas.side.is_empty() {
            inspector::draw_floating(studio, stage, areas.map, buffer);
        } else {
            side(studio, stage, areas.side, buffer);
        }
    }
    problem::draw(studio, areas.map, buffer);
    match studio.overlay {
        Some(Overlay::Help(top)) => help::draw(top, studio.area, buffer),
        Some(Overlay::Browser(selected)) => browser::draw(studio, selected, buffer),
        None => {}
    }
    studio.depth.reduce(buffer);
}

fn side(studio: &Studio, stage: &Stage, area: Rect, buffer: &mut Buffer) {
    let sample_height = sample::height(studio, stage).min(
        area.height
            .saturating_sub(progress::HEIGHT + 6)
            .min(area.height * 2 / 5),
    );
    let heights = [
        Constraint::Length(if sample_height < 5 { 0 } else { sample_height }),
        Constraint::Fill(1),
        Constraint::Length(progress::HEIGHT),
    ];
    let [top, middle, bottom] = Layout::vertical(heights).areas(area);
    sample::draw(studio, stage, top, buffer);
    if studio.brush.cursor.is_some() {
        inspector::draw(studio, stage, middle, buffer)
    } else {
        patterns::draw(studio, stage, middle, buffer)
    }
    progress::draw(studio, stage, bottom, buffer);
}

/// Clears `area`, draws a frame around it, and returns the inside.
fn frame<'a>(title: impl Into<Line<'a>>, border: Style, area: Rect, buffer: &mut Buffer) -> Rect {
    let title = title
        .into()
        .patch_style(Style::new().fg(Tone::Reset).bold());
    let block = Block::bordered()
        .border_type(BorderType::Rounded)
        .border_style(border)
        .title(title)
        .padding(Padding::horizontal(1));
    let inside = block.inner(area);
    Clear.render(area, buffer);
    block.render(area, buffer);
    inside.intersection(area)
}

/// A rectangle of at most this size in the middle of `area`.
fn centred(area: Rect, width: usize, height: usize) -> Rect {
    let (width, height) = (
        width.min(area.width.into()) as u16,
        height.min(area.height.into()) as u16,
    );
    Rect {
        x: area.x + (area.width - width) / 2,
        y: area.y + (area.height - height) / 2,
        width,
        height,
    }
}

/// Draws `lines` from the top of `area`, as many as fit.
fn write_lines<'a>(lines: impl IntoIterator<Item = Line<'a>>, area: Rect, buffer: &mut Buffer) {
    lines
        .into_iter()
        .zip(area.rows())
        .for_each(|(line, row)| line.render(row, buffer));
}

/// Draws `dots` from the first corner of `area`, two to a character cell.
fn paint_dots(dots: &Raster<Color>, area: Rect, buffer: &mut Buffer) {
    for position in area.positions() {
        let (x, y) = (
            usize::from(position.x - area.x),
            2 * usize::from(position.y - area.y),
        );
        let dot = |y: usize| {
            if dots.size.contains([x, y, 0]) {
                tone(dots[[x, y, 0]])
            } else {
                Tone::Reset
            }
        };
        let (symbol, ink, paper) = match (dot(y), dot(y + 1)) {
            (Tone::Reset, Tone::Reset) => (' ', Tone::Reset, Tone::Reset),
            (Tone::Reset, bottom) => ('▄', bottom, Tone::Reset),
            (top, bottom) => ('▀', top, bottom),
        };
        buffer[position].set_char(symbol).set_fg(ink).set_bg(paper);
    }
}

/// Draws a glyph in the `x`th slot, each `columns` wide, of the `y`th row of `area`, if that is inside it.
fn paint_glyph(
    glyph: Glyph<'_>,
    (x, y): (usize, usize),
    columns: usize,
    area: Rect,
    buffer: &mut Buffer,
) {
    if (x + 1) * columns <= area.width.into() && y < area.height.into() {
        let (x, y, style) = (
            area.x + (x * columns) as u16,
            area.y + y as u16,
            Style::new().fg(tone(glyph.ink)).bg(tone(glyph.paper)),
        );
        buffer.set_style(Rect::new(x, y, columns as u16, 1), style);
        buffer.set_stringn(x, y, glyph.text, columns, style);
    }
}

/// A number in at most four characters: `0.05`, `12`, `340k`.
fn brief(number: f64) -> String {
    match number {
        _ if number >= 1e9 => format!("{number:.0e}"),
        _ if number >= 999_500.0 => format!("{:.0}M", number / 1e6),
        _ if number >= 9950.0 => format!("{:.0}k", number / 1e3),
        _ if number >= 10.0 => format!("{number:.0}"),
        _ => format!("{}", (number * 100.0).round() / 100.0),
    }
}
