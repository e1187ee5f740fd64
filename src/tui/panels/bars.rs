//! The header, which says what is shown, and the footer, which says how it is going.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use super::{ACCENT, ALARM, Areas, QUIET};
use crate::error::{counted, printable};
use crate::render::View;
use crate::tui::keymap::{self, Action};
use crate::tui::stage::{Speed, Stage};
use crate::tui::studio::{SPEEDS, Studio};

pub fn header(studio: &Studio, area: Rect, buffer: &mut Buffer) {
    let input = &studio
        .stage
        .as_ref()
        .map_or(&studio.recipe, |stage| &stage.recipe)
        .input;
    let name = printable(
        &input
            .file_name()
            .unwrap_or(input.as_os_str())
            .to_string_lossy(),
    );
    let mut spans = vec![
        Span::styled(" wavefold ", ACCENT.reversed().bold()),
        " ".into(),
        name.bold(),
    ];
    spans.extend(
        studio
            .stage
            .iter()
            .flat_map(|stage| facts(studio, stage))
            .flat_map(|fact| [Span::styled(" · ", QUIET), fact.into()]),
    );
    Line::from(spans).render(area, buffer);
    if let Some((notice, _)) = &studio.notice {
        Line::from(Span::styled(
            format!(" {} ", printable(notice)),
            ACCENT.reversed(),
        ))
        .right_aligned()
        .render(area, buffer);
    }
}

fn facts(studio: &Studio, stage: &Stage) -> Vec<String> {
    let (source, pins) = (
        &stage.generator.source,
        stage
            .recipe
            .pins
            .placed
            .keys()
            .filter(|&&pin| stage.generator.size().contains(pin))
            .count(),
    );
    let (model, settings) = (&source.model, &source.settings);
    let is_cut = model.is_3d() && (studio.camera.layers.is_some() || studio.shows_glyphs());
    let facts = [
        Some(stage.generator.size().to_string()),
        Some(format!("seed {}", stage.seed)),
        model
            .sample
            .is_some()
            .then(|| format!("N={} · symmetry {}", settings.n(), model.symmetry)),
        (model.sample.is_some() && settings.follows_sample()).then(|| "sample transitions".into()),
        settings
            .wrap
            .contains(&true)
            .then(|| format!("wrap {}", settings.wrap_name())),
        (settings.order != Default::default()).then(|| format!("{} order", settings.order_name())),
        (studio.view == View::Entropy).then(|| "entropy".into()),
        is_cut.then(|| format!("layer {}", studio.layer())),
        (pins > 0).then(|| counted(pins, "pin")),
        studio.is_looping.then(|| "looping".into()),
    ];
    facts.into_iter().flatten().collect()
}

pub fn footer(studio: &Studio, areas: &Areas, buffer: &mut Buffer) {
    let stage = studio.stage.as_ref();
    let (state, style) = match stage {
        _ if studio.loading.is_some() => ("… loading", QUIET),
        _ if studio.error.is_some() => ("✕ error", ALARM),
        Some(stage) if stage.failure.is_some() => ("✕ failed", ALARM),
        Some(stage) if !stage.is_running() => ("✓ done", Style::new().green().bold()),
        _ if studio.is_paused => ("‖ paused", Style::new().magenta().bold()),
        _ => ("▶ running", ACCENT.bold()),
    };
    let mut spans = vec![Span::styled(format!(" {state:10}"), style)];
    match stage.and_then(Stage::run) {
        Some(run) if stage.is_some_and(|stage| stage.failure.is_some()) => {
            spans.push(format!("step {}", run.steps()).into())
        }
        Some(run) => {
            let (width, done) = (usize::from(areas.bar.width), run.progress());
            let filled = (done * width as f64) as usize;
            spans.extend([
                Span::styled("■".repeat(filled), ACCENT),
                Span::styled("·".repeat(width - filled), QUIET),
            ]);
            spans.push(format!(" {:3}%  step {}", (done * 100.0) as usize, run.steps()).into());
        }
        None => spans.extend(stage.map(|stage| format!("row {}", stage.steps()).into())),
    }
    let speed = match SPEEDS[studio.speed] {
        Speed::OneStepASecond => "1 step/s".to_owned(),
        Speed::Times(times) if times < 1.0 => format!("×1/{}", 1.0 / times),
        Speed::Times(times) => format!("×{times}"),
        Speed::FlatOut => "flat out".to_owned(),
    };
    spans.push(Span::styled(format!("  {speed}"), QUIET));
    let status = Line::from(spans);
    hints(
        studio,
        usize::from(areas.footer.width).saturating_sub(status.width() + 1),
    )
    .right_aligned()
    .render(areas.footer, buffer);
    status.render(areas.footer, buffer);
}

/// As many of the most useful keys as fit in `room`.
fn hints(studio: &Studio, mut room: usize) -> Line<'static> {
    let wanted: &[Action] = match studio.brush.cursor {
        Some(_) => &[
            Action::Help,
            Action::Pin,
            Action::Candidate(1),
            Action::Paint,
            Action::Erase,
        ],
        None => &[
            Action::Help,
            Action::Quit,
            Action::Pause,
            Action::NewSeed,
            Action::Browse,
            Action::Step(1),
            Action::Speed(1),
        ],
    };
    let fitting = wanted
        .iter()
        .filter_map(|&action| keymap::binding(action))
        .map_while(|binding| {
            let hint = [
                Span::styled(format!(" {}", binding.label), ACCENT),
                Span::styled(format!(" {} ", binding.help), QUIET),
            ];
            room = room.checked_sub(hint.iter().map(Span::width).sum())?;
            Some(hint)
        });
    Line::from(
        fitting
            .collect::<Vec<_>>()
            .into_iter()
            .rev()
            .flatten()
            .collect::<Vec<_>>(),
    )
}
