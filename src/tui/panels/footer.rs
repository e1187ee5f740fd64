//! Draws the footer, which shows the run's state and progress and some key hints.

use ratatui::buffer::Buffer;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use super::widgets::{ACCENT, ERROR, KEY, MUTED};
use crate::grid::Side;
use crate::run::Process;
use crate::tui::action::{Action, BrushAction, DisplayAction, PlaybackAction};
use crate::tui::keymap;
use crate::tui::layout::{Areas, STATE_WIDTH};
use crate::tui::live_map::{LiveMap, Speed};
use crate::tui::studio::Studio;

/// The actions whose keys the footer shows by default, the most useful first.
const HINTS: &[Action] = &[
    Action::ToggleHelp,
    Action::Quit,
    Action::Playback(PlaybackAction::TogglePause),
    Action::NewSeed,
    Action::ToggleBrowser,
    Action::OpenPrompt,
    Action::Playback(PlaybackAction::StepForward),
    Action::Playback(PlaybackAction::Faster),
];
const HINTS_ON_PLANE: &[Action] = &[
    Action::ToggleHelp,
    Action::Quit,
    Action::Display(DisplayAction::Pan(Side::LEFT)),
    Action::NewSeed,
    Action::OpenPrompt,
];

const HINTS_WITH_CURSOR: &[Action] = &[
    Action::ToggleHelp,
    Action::Brush(BrushAction::Pin),
    Action::TogglePicker,
    Action::Brush(BrushAction::TogglePainting),
    Action::Undo,
    Action::Brush(BrushAction::Erase),
];

pub fn draw(studio: &Studio, areas: &Areas, buffer: &mut Buffer) {
    let mut spans = vec![state(studio)];
    if let Some(map) = &studio.map {
        spans.extend(progress(map, areas.progress_bar.width.into()));
    }
    let speed = speed_label(studio.playback.speed());
    spans.push(Span::styled(format!("  {speed}"), MUTED));
    let summary = Line::from(spans);

    let spare_width = usize::from(areas.footer.width).saturating_sub(summary.width() + 1);
    hints(studio, spare_width).render(areas.footer, buffer);
    summary.render(areas.footer, buffer);
}

fn state(studio: &Studio) -> Span<'static> {
    let (label, style) = match &studio.map {
        _ if studio.loader.is_loading() => (" … loading", MUTED),
        _ if studio.loader.error().is_some() => (" ✕ error", ERROR),
        Some(map) if map.failure().is_some() => (" ✕ failed", ERROR),
        Some(map) if !map.is_running() => (" ✓ done", Style::new().green().bold()),
        _ if studio.playback.is_paused() => (" ‖ paused", Style::new().magenta().bold()),
        _ => (" ▶ running", ACCENT.bold()),
    };
    let width = usize::from(STATE_WIDTH);
    Span::styled(format!("{label:width$}"), style)
}

fn progress(map: &LiveMap, bar_width: usize) -> Vec<Span<'static>> {
    if let Some([x, y]) = map.corner() {
        return vec![Span::raw(format!("at {x},{y}"))];
    }
    let step = map.step_count();
    let Some(run) = map.run() else {
        return vec![Span::raw(format!("row {step}"))];
    };
    if map.failure().is_some() {
        return vec![Span::raw(format!("step {step}"))];
    }

    let progress = run.done();
    let filled_width = (progress * bar_width as f64) as usize;
    let percent = (progress * 100.0) as usize;
    vec![
        Span::styled("■".repeat(filled_width), ACCENT),
        Span::styled("·".repeat(bar_width - filled_width), MUTED),
        Span::raw(format!(" {percent:3}%  step {step}")),
    ]
}

fn speed_label(speed: Speed) -> String {
    match speed {
        Speed::OneStepASecond => "1 step/s".to_owned(),
        Speed::Times(times) if times < 1.0 => format!("×1/{}", 1.0 / times),
        Speed::Times(times) => format!("×{times}"),
        Speed::FlatOut => "flat out".to_owned(),
    }
}

/// Builds the footer's key hints, as many as fit in `max_width`, with the most useful on the right.
fn hints(studio: &Studio, max_width: usize) -> Line<'static> {
    let actions = match studio.brush.cursor() {
        _ if studio.map.as_ref().and_then(LiveMap::corner).is_some() => HINTS_ON_PLANE,
        Some(_) => HINTS_WITH_CURSOR,
        None => HINTS,
    };
    let mut line = Line::default().right_aligned();
    for binding in actions.iter().copied().filter_map(keymap::binding) {
        let label = Span::styled(format!(" {}", binding.label), KEY);
        let help = Span::styled(format!(" {} ", binding.help), MUTED);
        if line.width() + label.width() + help.width() > max_width {
            break;
        }
        line.spans.insert(0, help);
        line.spans.insert(0, label);
    }
    line
}
