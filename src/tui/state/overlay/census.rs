//! The state of the overlay that lists all patterns or tiles and how often each occurs in the map.

use ratatui::layout::Rect;

use super::{OverlayResponse, Selection};
use crate::model::Model;
use crate::render::{Looks, Style};
use crate::tui::action::{Action, PlaybackAction};
use crate::tui::live_map::LiveMap;
use crate::tui::panels;

pub struct Census {
    pub selection: Selection,
    pub looks: Box<Looks>,
}

impl Census {
    pub fn new(map: &LiveMap, selected: usize) -> Self {
        let model = map.generator().model();
        Self {
            selection: Selection::new(selected, model.rules.pattern_count()),
            looks: Box::new(Looks::new(model, Style::default())),
        }
    }

    /// Returns the symbol of the selected tile, or the symbol in the middle of the selected
    /// pattern.
    pub fn selected_symbol(&self, model: &Model) -> u16 {
        let middle = model.pattern_size.axes().map(|side| (side - 1) / 2);
        model.pattern(self.selection.index)[model.pattern_size.index(middle)]
    }

    pub fn respond(
        &mut self,
        action: Action,
        screen: Rect,
        map: Option<&LiveMap>,
    ) -> OverlayResponse {
        let factor = match action {
            Action::Playback(PlaybackAction::Faster) => Some(2.0),
            Action::Playback(PlaybackAction::Slower) => Some(0.5),
            _ => None,
        };
        if let (Some(factor), Some(map)) = (factor, map) {
            let symbol = self.selected_symbol(map.model());
            return OverlayResponse::Reweigh { symbol, factor };
        }
        self.selection
            .follow(action, panels::census_slots(self.selection.count, screen));
        OverlayResponse::Handled
    }
}

/// Counts, for each pattern, the nodes that have been decided as that pattern. All counts are 0 for
/// an endless map or the plane, whose nodes the view does not hold.
pub fn counts(map: &LiveMap) -> Vec<usize> {
    let mut counts = vec![0; map.model().rules.pattern_count()];
    if let Some(run) = map.run() {
        for pattern in run.decided_patterns() {
            counts[pattern] += 1;
        }
    }
    counts
}
