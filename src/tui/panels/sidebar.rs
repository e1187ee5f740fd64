//! The column of side panels.

use ratatui::layout::{Constraint, Layout, Rect};

use super::surface::Surface;
use super::{inspector, patterns, progress, sample};
use crate::tui::live_map::LiveMap;
use crate::tui::studio::Studio;

/// With fewer rows than this, the sample is left out.
const MIN_SAMPLE_HEIGHT: u16 = 5;
/// The rows that the sample must leave for the panel below it.
const MIN_MIDDLE_HEIGHT: u16 = 6;

/// Those of its three panels, from the top down.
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
    // The sample may take more than its share, if that saves it from shrinking.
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
