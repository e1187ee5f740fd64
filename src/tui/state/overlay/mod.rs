//! The window that is open over the view, which takes every key but those that leave.

pub mod browser;
pub mod census;
pub mod command;
mod completion;
pub mod picker;
pub mod prompt;
mod selection;

pub use selection::{Selection, Slots};

use ratatui::layout::Rect;

use self::browser::Browser;
use self::census::Census;
use self::picker::Picker;
use self::prompt::Prompt;
use crate::tui::action::{Action, BrushAction};
use crate::tui::live_map::LiveMap;
use crate::tui::{Launch, panels};

pub enum Overlay {
    /// The list of keys, scrolled down by so many lines.
    Help {
        scroll: usize,
    },
    /// The input's warnings in full, likewise.
    Warnings {
        scroll: usize,
    },
    Browser(Box<Browser>),
    Picker(Picker),
    Census(Census),
    Prompt(Prompt),
}

/// What an overlay has made of an action.
pub enum OverlayResponse {
    /// The action is not for the overlay, and does what it would do without one.
    Ignored,
    Handled,
    Close,
    /// Close, and show the input that this names.
    Open(Launch),
    /// Close, and give the brush the symbol with this index.
    Choose(u16),
    /// Multiply the weight of the symbol with this index, and stay open.
    Reweigh {
        symbol: u16,
        factor: f64,
    },
    /// Carry out a line of the prompt, which stays open until that has worked.
    Run(String),
}

impl Overlay {
    /// Whether letters are typed into it.
    pub fn takes_text(&self) -> bool {
        match self {
            Self::Prompt(_) => true,
            Self::Browser(browser) => browser.is_filtering,
            _ => false,
        }
    }

    pub fn respond(
        &mut self,
        action: Action,
        screen: Rect,
        map: Option<&LiveMap>,
    ) -> OverlayResponse {
        if matches!(action, Action::Quit | Action::Interrupt | Action::Suspend) {
            return OverlayResponse::Ignored;
        }
        match (self, action) {
            (Self::Browser(browser), _) => browser.respond(action, screen),
            (_, Action::Close)
            | (Self::Help { .. }, Action::ToggleHelp)
            | (Self::Warnings { .. }, Action::ToggleWarnings)
            | (Self::Picker(_), Action::TogglePicker)
            | (Self::Census(_), Action::ToggleCensus) => OverlayResponse::Close,
            (Self::Help { scroll }, _) => scrolled(scroll, action, panels::max_help_scroll(screen)),
            (Self::Warnings { scroll }, _) => {
                let max = map.map_or(0, |map| panels::max_warnings_scroll(map, screen));
                scrolled(scroll, action, max)
            }
            (Self::Picker(picker), _) => picker.respond(action, screen),
            (Self::Census(census), _) => census.respond(action, screen, map),
            (Self::Prompt(prompt), _) => prompt.respond(action, map),
        }
    }

    /// Its pictures are of the old map's model.
    pub fn on_new_map(&mut self, map: &LiveMap) {
        match self {
            Self::Picker(picker) => *picker = Picker::new(map, picker.selection.index),
            Self::Census(census) => *census = Census::new(map, census.selection.index),
            _ => {}
        }
    }
}

fn scrolled(scroll: &mut usize, action: Action, max: usize) -> OverlayResponse {
    if let Action::Brush(BrushAction::Move(side)) = action {
        let [_, down, _] = side.offset();
        *scroll = scroll.saturating_add_signed(down as isize).min(max);
    }
    OverlayResponse::Handled
}
