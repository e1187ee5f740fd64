//! Draws the side panel with the run's statistics and a chart of its entropy over time.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Sparkline, Widget};

use super::widgets::{ACCENT, MUTED, draw_frame, draw_lines, short_number};
use crate::run::Process;
use crate::tui::live_map::{LiveMap, Timeline};
use crate::tui::studio::Studio;

pub const HEIGHT: u16 = 9;

pub fn draw(studio: &Studio, map: &LiveMap, area: Rect, buffer: &mut Buffer) {
    let inside = draw_frame(" run ", MUTED, area, buffer);
    let lines = figures(studio, map, inside.width.into());
    let heights = [Constraint::Length(lines.len() as u16), Constraint::Fill(1)];
    let [figures_area, chart_area] = Layout::vertical(heights).areas(inside);

    draw_lines(lines, figures_area, buffer);
    if let Some(timeline) = map.timeline() {
        draw_entropy_chart(timeline, chart_area, buffer);
    }
}

fn figures(studio: &Studio, map: &LiveMap, width: usize) -> Vec<Line<'static>> {
    let seed = map.seed().to_string();
    if let Some([x, y]) = map.corner() {
        return vec![
            figure("seed", &seed, width),
            figure("x", &x.to_string(), width),
            figure("y", &y.to_string(), width),
        ];
    }
    let steps = map.step_count().to_string();
    let rate = if studio.is_playing() {
        short_number(studio.playback.step_rate().round())
    } else {
        "-".to_owned()
    };
    let Some(timeline) = map.timeline() else {
        return vec![
            figure("seed", &seed, width),
            figure("rows", &steps, width),
            figure("rows a second", &rate, width),
        ];
    };

    let contradictions = timeline.run().contradictions().to_string();
    let entropy = format!("{:.2} bits", timeline.entropy());
    vec![
        figure("seed", &seed, width),
        figure("steps", &steps, width),
        figure("steps a second", &rate, width),
        figure("contradictions", &contradictions, width),
        figure("entropy a cell", &entropy, width),
    ]
}

/// Returns a line that is `width` columns wide, with `name` on the left and `value` on the right.
fn figure(name: &'static str, value: &str, width: usize) -> Line<'static> {
    let value_width = width.saturating_sub(name.len());
    Line::from(vec![
        Span::styled(name, MUTED),
        Span::raw(format!("{value:>value_width$}")),
    ])
}

/// Draws a bar chart of the entropy from the start of the run to the current step, one bar in each
/// column.
fn draw_entropy_chart(timeline: &Timeline, area: Rect, buffer: &mut Buffer) {
    let readings = timeline.entropy_readings();
    let bar_count = readings.len().min(area.width.into());
    let bars = (0..bar_count).map(|bar| {
        let index = bar * (readings.len() - 1) / (bar_count - 1).max(1);
        millibits(readings[index])
    });
    Sparkline::default()
        .data(bars)
        .max(millibits(readings[0]).max(1))
        .style(ACCENT)
        .render(area, buffer);
}

/// Converts bits to thousandths of a bit, because a sparkline takes only integers.
fn millibits(bits: f32) -> u64 {
    (bits * 1000.0) as u64
}
