//! Lays out and draws the column of side panels.

use ratatui::layout::{Constraint, Layout, Rect};

use super::surface::Surface;
use super::{inspector, patterns, progress, sample};
use crate::tui::live_map::LiveMap;
use crate::tui::studio::Studio;

/// The fewest rows in which the sample panel is drawn. If it would get fewer, it is hidden.
const MIN_SAMPLE_HEIGHT: u16 = 5;
/// The fewest rows that the sample panel must leave for the patterns or inspector panel below it.
const MIN_MIDDLE_HEIGHT: u16 = 6;

/// Returns the areas of the three side panels from the top down: the sample, the patterns or
/// inspector, and the run's statistics.
pub fn areas(studio: &Studio, map: &LiveMap, area: Rect) -> [Rect; 3] {
    let heights = [
        Constraint::Length(sample_height(studio, map, area)),
        Constraint::Fill(1),
        Constraint::Length(progress::HEIGHT),
    ];
    Layout::vertical(heights).areas(area)
}

pub fn draw(studio: &Studio, map: &LiveMap, area: Rect, buffer: &mut Surface) {
    let [top, middle, bottom] = areas(studio, map, area);
    sample::draw(studio, map, top, buffer);
    match studio.brush.cursor() {
        Some(cursor) => inspector::draw(studio, map, cursor, middle, buffer),
        None => patterns::draw(studio, map, middle, buffer),
    }
    progress::draw(studio, map, bottom, buffer);
}

fn sample_height(studio: &Studio, map: &LiveMap, sidebar: Rect) -> u16 {
    let reserved = progress::HEIGHT + MIN_MIDDLE_HEIGHT;
    let spare = sidebar.height.saturating_sub(reserved);
    let usual_share = sidebar.height * 2 / 5;
    // The sample panel may be taller than usual if that lets it show the sample without shrinking.
    let max_height = match sample::unshrunk_height(studio, map) {
        Some(height) if height <= spare => height.max(usual_share).min(spare),
        _ => usual_share.min(spare),
    };
    let height = sample::preferred_height(studio, map).min(max_height);
    if height < MIN_SAMPLE_HEIGHT {
        0
    } else {
        height
    }
}
