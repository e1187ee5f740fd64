//! Overlays: the pop-up windows of the live view. An open overlay receives every action except
//! quitting and suspending.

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
    /// The help screen, scrolled down by `scroll` lines.
    Help {
        scroll: usize,
    },
    /// The full text of the input's warnings, scrolled down by `scroll` lines.
    Warnings {
        scroll: usize,
    },
    Browser(Box<Browser>),
    Picker(Picker),
    Census(Census),
    Prompt(Prompt),
}

/// An overlay's answer to an action, which tells the studio what to do next.
pub enum OverlayResponse {
    /// The overlay does not use the action, so the studio handles it as if no overlay were open.
    Ignored,
    Handled,
    Close,
    /// The studio should close the overlay and open this input.
    Open(Launch),
    /// The studio should close the overlay and give the brush the symbol with this index.
    Choose(u16),
    /// The studio should multiply the weight of `symbol` by `factor`, and leave the overlay open.
    Reweigh {
        symbol: u16,
        factor: f64,
    },
    /// The studio should run this line from the prompt. The prompt stays open until the command has
    /// succeeded.
    Run(String),
}

impl Overlay {
    /// Returns whether the overlay is taking text input, so that letter keys type and are not
    /// shortcuts.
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

    /// Rebuilds the symbol picker or the pattern list for a newly loaded `map`, because their
    /// pictures came from the old map's model.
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
