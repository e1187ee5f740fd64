//! The state of the symbol picker, in which the user chooses the brush's symbol from pictures of
//! all symbols, in the input's order.

use ratatui::layout::Rect;

use super::{OverlayResponse, Selection};
use crate::render::{Looks, Style};
use crate::tui::action::{Action, BrushAction};
use crate::tui::live_map::LiveMap;
use crate::tui::panels;

pub struct Picker {
    pub selection: Selection,
    pub looks: Box<Looks>,
}

impl Picker {
    pub fn new(map: &LiveMap, selected: usize) -> Self {
        let model = map.generator().model();
        Self {
            selection: Selection::new(selected, model.symbols.len()),
            looks: Box::new(Looks::new(model, Style::default())),
        }
    }

    pub fn respond(&mut self, action: Action, screen: Rect) -> OverlayResponse {
        let slots = panels::picker_slots(self.selection.count, screen);
        let is_clicked = self.selection.follow(action, slots);
        if is_clicked || action == Action::Brush(BrushAction::Pin) {
            return OverlayResponse::Choose(self.selection.index as u16);
        }
        OverlayResponse::Handled
    }
}
