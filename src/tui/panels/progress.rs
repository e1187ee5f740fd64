//! The run's figures, and its falling entropy.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Sparkline, Widget};

use super::{ACCENT, QUIET, brief, frame, write_lines};
use crate::tui::stage::Stage;
use crate::tui::studio::Studio;

pub const HEIGHT: u16 = 9;

pub fn draw(studio: &Studio, stage: &Stage, area: Rect, buffer: &mut Buffer) {
    let inside = frame(" run ", QUIET, area, buffer);
    let rate = if studio.is_playing() {
        brief(studio.rate.round())
    } else {
        "-".into()
    };
    let mut rows = vec![("seed", stage.seed.to_string())];
    match stage.timeline() {
        Some(timeline) => rows.extend([
            ("steps", stage.steps().to_string()),
            ("steps a second", rate),
            ("contradictions", timeline.run.contradictions().to_string()),
            ("entropy a cell", format!("{:.2} bits", timeline.entropy())),
        ]),
        None => rows.extend([("rows", stage.steps().to_string()), ("rows a second", rate)]),
    }
    let [figures, chart] =
        Layout::vertical([Constraint::Length(rows.len() as u16), Constraint::Fill(1)])
            .areas(inside);
    let line = |(name, value): (&'static str, String)| {
        Line::from(vec![
            Span::styled(name, QUIET),
            format!(
                "{value:>width$}",
                width = usize::from(inside.width).saturating_sub(name.len())
            )
            .into(),
        ])
    };
    write_lines(rows.into_iter().map(line), figures, buffer);

    let Some(readings) = stage.timeline().map(|timeline| timeline.readings()) else {
        return;
    };
    let bars = readings.len().min(chart.width.into());
    let scaled = |reading: f32| (reading * 1000.0) as u64;
    let data =
        (0..bars).map(|bar| scaled(readings[bar * (readings.len() - 1) / (bars - 1).max(1)]));
    Sparkline::default()
        .data(data)
        .max(scaled(readings[0]).max(1))
        .style(ACCENT)
        .render(chart, buffer);
}
