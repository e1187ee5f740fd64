//! The window that is open over the view, which gets the first look at every action.

use ratatui::layout::Rect;

use super::browser;
use crate::tui::action::{Action, BrushAction};
use crate::tui::{Launch, panels};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overlay {
    /// The list of keys, scrolled down by so many lines.
    Help { scroll: usize },
    /// The list of inputs, with an index into [`browser::entries`].
    Browser { selected: usize },
}

/// What an overlay has made of an action.
pub enum OverlayResponse {
    /// The action is not for the overlay, and does what it would do without one.
    Ignored,
    Handled,
    Close,
    /// Close, and show the input that this names.
    Open(Launch),
}

impl Overlay {
    /// `launch` is what the view was started with.
    pub fn respond(&mut self, action: Action, screen: Rect, launch: &Launch) -> OverlayResponse {
        match self {
            Self::Help { scroll } => respond_in_help(scroll, action, screen),
            Self::Browser { selected } => respond_in_browser(selected, action, launch),
        }
    }
}

fn respond_in_help(scroll: &mut usize, action: Action, screen: Rect) -> OverlayResponse {
    match action {
        Action::Close | Action::ToggleHelp => OverlayResponse::Close,
        Action::Brush(BrushAction::Move(side)) => {
            let [_, down, _] = side.offset();
            let moved = scroll.saturating_add_signed(down as isize);
            *scroll = moved.min(panels::max_help_scroll(screen));
            OverlayResponse::Handled
        }
        // The brush would edit a map that is covered.
        Action::Brush(_) => OverlayResponse::Handled,
        _ => OverlayResponse::Ignored,
    }
}

fn respond_in_browser(selected: &mut usize, action: Action, launch: &Launch) -> OverlayResponse {
    match action {
        Action::Close | Action::ToggleBrowser => OverlayResponse::Close,
        Action::Brush(BrushAction::Move(side)) => {
            let [_, down, _] = side.offset();
            let entry_count = browser::entries(launch).len();
            let moved = *selected as isize + down as isize;
            *selected = moved.rem_euclid(entry_count as isize) as usize;
            OverlayResponse::Handled
        }
        Action::Brush(BrushAction::Pin) => OverlayResponse::Open(browser::open(*selected, launch)),
        Action::Brush(_) => OverlayResponse::Handled,
        _ => OverlayResponse::Ignored,
    }
}
