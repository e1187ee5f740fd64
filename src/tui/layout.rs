//! How the screen is divided.

use ratatui::layout::{Constraint, Layout, Rect};

const MIN_HEIGHT_FOR_HEADER: u16 = 6;
const MIN_HEIGHT_FOR_FOOTER: u16 = 2;
const MIN_WIDTH_FOR_SIDEBAR: u16 = 100;
const MIN_HEIGHT_FOR_SIDEBAR: u16 = 20;
const SIDEBAR_WIDTH: u16 = 34;
/// The columns of the footer that come before the progress bar, and say "running" or the like.
pub const STATE_WIDTH: u16 = 11;
const MAX_PROGRESS_BAR_WIDTH: u16 = 40;

/// The parts of the screen. One that is hidden or has no room is empty.
#[derive(Clone, Copy, Debug)]
pub struct Areas {
    pub header: Rect,
    pub map: Rect,
    /// Holds the side panels.
    pub sidebar: Rect,
    pub footer: Rect,
    /// Lies within the footer.
    pub progress_bar: Rect,
}

impl Areas {
    pub fn new(screen: Rect, shows_panels: bool) -> Self {
        let has_header = screen.height >= MIN_HEIGHT_FOR_HEADER;
        let has_footer = screen.height >= MIN_HEIGHT_FOR_FOOTER;
        let rows = [
            Constraint::Length(if has_header { 1 } else { 0 }),
            Constraint::Fill(1),
            Constraint::Length(if has_footer { 1 } else { 0 }),
        ];
        let [header, body, footer] = Layout::vertical(rows).areas(screen);

        let has_sidebar = shows_panels
            && screen.width >= MIN_WIDTH_FOR_SIDEBAR
            && screen.height >= MIN_HEIGHT_FOR_SIDEBAR;
        let columns = [
            Constraint::Fill(1),
            Constraint::Length(if has_sidebar { SIDEBAR_WIDTH } else { 0 }),
        ];
        let [map, sidebar] = Layout::horizontal(columns).areas(body);

        let progress_bar = Rect {
            x: footer.x + STATE_WIDTH,
            width: (footer.width / 7).min(MAX_PROGRESS_BAR_WIDTH),
            ..footer
        };
        Self {
            header,
            map,
            sidebar,
            footer,
            progress_bar: progress_bar.intersection(footer),
        }
    }
}
