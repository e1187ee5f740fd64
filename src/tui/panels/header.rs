//! Draws the header, which shows the input's name and the map's size, seed and settings.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use super::widgets::{ACCENT, MUTED, WARNING};
use crate::error::{counted, printable};
use crate::input::name_of_several;
use crate::render::View;
use crate::tui::live_map::LiveMap;
use crate::tui::studio::Studio;

pub fn draw(studio: &Studio, area: Rect, buffer: &mut Buffer) {
    let mut title = Line::from(vec![
        Span::styled(" wavefold ", ACCENT.reversed().bold()),
        Span::raw(" "),
        input_name(studio).bold(),
    ]);
    if let Some(map) = &studio.map {
        let mut facts = map_facts(map);
        facts.extend(view_facts(studio, map));
        for fact in facts {
            title.push_span(Span::styled(" · ", MUTED));
            title.push_span(fact);
        }
        let warning_count = map.source().spec.warnings.len();
        if warning_count > 0 {
            title.push_span(" ");
            title.push_span(Span::styled(
                format!(" {} (W) ", counted(warning_count, "warning")),
                WARNING,
            ));
        }
    }
    title.render(area, buffer);
}

/// Returns the name of the input on screen. Before the first map has loaded, it is the name of the
/// input that was requested.
fn input_name(studio: &Studio) -> String {
    let inputs = match &studio.map {
        Some(map) => &map.request().inputs,
        None => &studio.loader.request.inputs,
    };
    let first = inputs[0].file_name().unwrap_or(inputs[0].as_os_str());
    printable(&name_of_several(&first.to_string_lossy(), inputs.len()))
}

/// Returns the header's labels for the map's size, seed and generation settings.
fn map_facts(map: &LiveMap) -> Vec<String> {
    let model = map.model();
    let settings = &map.source().spec.settings;
    let mut facts = vec![map.size().to_string(), format!("seed {}", map.seed())];
    if let Some(samples) = model.samples() {
        let n = settings.asked_pattern_size();
        facts.push(format!("N={n} · symmetry {}", samples.symmetry));
        if settings.follows_sample() {
            facts.push("sample transitions".to_owned());
        }
    }
    if settings.wrap.contains(&true) {
        facts.push(format!("wrap {}", settings.wrap_name()));
    }
    if settings.search.order != Default::default() {
        facts.push(format!("{} order", settings.order_name()));
    }
    facts
}

/// Returns the header's labels for the state of the view: entropy mode, layer, pin count and
/// looping.
fn view_facts(studio: &Studio, map: &LiveMap) -> Vec<String> {
    let display = &studio.display;
    let mut facts = Vec::new();
    if display.view() == View::Entropy {
        facts.push("entropy".to_owned());
    }

    let shows_one_layer = display.cut_layer().is_some() || display.shows_glyphs(map);
    if map.model().is_3d() && shows_one_layer {
        let layer = display.layer(map, studio.brush.cursor());
        facts.push(format!("layer {layer}"));
    }

    let pin_count = map.request().pins.cells_within(map.size()).count();
    if pin_count > 0 {
        facts.push(counted(pin_count, "pin"));
    }
    if studio.playback.is_looping() {
        facts.push("looping".to_owned());
    }
    facts
}
