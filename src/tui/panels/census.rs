//! Draws the list of all patterns or tiles. Each entry compares how often the pattern occurs in the
//! map with its share of the total weight.

use ratatui::layout::{Rect, Size as ScreenSize};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::surface::Surface;
use super::swatch;
use super::widgets::{ACCENT, MUTED, draw_frame, draw_lines, grid_frame, inside_frame};
use crate::model::Model;
use crate::tui::live_map::LiveMap;
use crate::tui::state::overlay::Slots;
use crate::tui::state::overlay::census::{self, Census};
use crate::tui::studio::Studio;

const ENTRY: ScreenSize = ScreenSize::new(36, 4);
const PICTURE: ScreenSize = ScreenSize::new(6, 3);
const MAX_COLUMNS: usize = 3;
/// The length, in screen cells, of the longer of the two bars in each entry.
const BAR_WIDTH: f64 = 10.0;

fn area(count: usize, screen: Rect) -> Rect {
    grid_frame(count, ENTRY, MAX_COLUMNS, 0, screen)
}

pub fn slots(count: usize, screen: Rect) -> Slots {
    Slots {
        area: inside_frame(area(count, screen)),
        entry: ENTRY,
    }
}

pub fn draw(studio: &Studio, map: &LiveMap, census: &Census, screen: Rect, buffer: &mut Surface) {
    let model = map.generator().model();
    let selection = census.selection;
    let noun = if model.is_tileset() {
        "tile"
    } else {
        "pattern"
    };
    let symbol = model.symbols[usize::from(census.selected_symbol(model))].name();
    let title = format!(
        " {noun} {} of {} · - + weight of {symbol} ",
        selection.index + 1,
        selection.count
    );
    draw_frame(&title, ACCENT, area(selection.count, screen), buffer);

    let counts = census::counts(map);
    let total_count = counts.iter().sum::<usize>().max(1) as f64;
    let total_weight: f64 = (0..selection.count)
        .map(|it| f64::from(model.rules.scaled_weight(it)))
        .sum();
    for (pattern, place) in selection.visible(slots(selection.count, screen)) {
        let cells = model.pattern_cells(pattern);
        let picture =
            Rect::new(place.x, place.y, PICTURE.width, PICTURE.height).intersection(place);
        swatch::draw(studio, model, &census.looks, &cells, picture, buffer);

        let in_map = counts[pattern] as f64 / total_count;
        let by_weight = f64::from(model.rules.scaled_weight(pattern)) / total_weight;
        let larger = in_map.max(by_weight);
        let style = if pattern == selection.index {
            ACCENT.reversed()
        } else {
            Style::new().bold()
        };
        let lines = [
            Line::from(vec![
                Span::styled(name(model, pattern), style),
                Span::styled(format!(" ×{}", counts[pattern]), MUTED),
            ]),
            share_line("map", in_map, larger, ACCENT),
            share_line("weight", by_weight, larger, MUTED),
        ];
        let text = Rect {
            x: place.x + PICTURE.width + 1,
            ..place
        };
        draw_lines(lines, text.intersection(place), buffer);
    }
}

fn name(model: &Model, pattern: usize) -> String {
    match model.pattern(pattern) {
        [symbol] if model.has_one_cell_patterns() => {
            model.symbols[usize::from(*symbol)].name().to_owned()
        }
        _ => format!("#{}", pattern + 1),
    }
}

fn share_line(label: &str, share: f64, larger: f64, style: Style) -> Line<'static> {
    let bar = "■".repeat((BAR_WIDTH * share / larger).round() as usize);
    Line::from(vec![
        Span::raw(format!("{label:6} {:6.2}% ", 100.0 * share)),
        Span::styled(bar, style),
    ])
}
