//! Divides the screen into the header, the map, the sidebar and the footer.

use ratatui::layout::{Constraint, Layout, Rect};

const MIN_HEIGHT_FOR_HEADER: u16 = 6;
const MIN_HEIGHT_FOR_FOOTER: u16 = 2;
const MIN_WIDTH_FOR_SIDEBAR: u16 = 100;
const MIN_HEIGHT_FOR_SIDEBAR: u16 = 20;
const SIDEBAR_WIDTH: u16 = 34;
/// The width of the footer's first field, which shows a state such as "running" before the progress
/// bar.
pub const STATE_WIDTH: u16 = 11;
const MAX_PROGRESS_BAR_WIDTH: u16 = 40;

/// The areas of the screen. An area that is hidden or does not fit is an empty rectangle.
#[derive(Clone, Copy, Debug)]
pub struct Areas {
    pub header: Rect,
    pub map: Rect,
    /// The column on the right that holds the side panels.
    pub sidebar: Rect,
    pub footer: Rect,
    /// The area of the progress bar, which lies within the footer.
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
