//! Going back and forth among the requests that have been made.

use super::Studio;
use crate::tui::live_map::LiveMap;
use crate::tui::state::{History, Snapshot};

impl Studio {
    pub(super) fn snapshot(&self) -> Snapshot {
        let position = self.map.as_ref().map_or(0, LiveMap::position);
        Snapshot {
            request: self.loader.request.clone(),
            position: self.restored_position.unwrap_or(position),
        }
    }

    /// Goes to the snapshot that `step` takes from the history, if there is one.
    pub(super) fn travel(
        &mut self,
        verb: &str,
        step: fn(&mut History, Snapshot) -> Option<Snapshot>,
    ) {
        let present = self.snapshot();
        let Some(Snapshot { request, position }) = step(&mut self.history, present) else {
            return self.status.show(format!("nothing to {verb}"));
        };
        self.status.show(verb);
        self.brush.set_clash(None);
        match &mut self.map {
            Some(map) if !self.loader.is_loading() && map.request().has_same_run(&request) => {
                map.set_pins(request.pins.clone());
                map.seek(position);
                self.loader.take_back(request);
            }
            _ => {
                self.loader.restore(request);
                self.restored_position = Some(position);
            }
        }
    }

    /// Goes back to the request of the map on screen, as if no other had been made.
    pub(super) fn take_back(&mut self) {
        if let Some(map) = &self.map {
            self.history.forget_since(map.request());
            self.loader.take_back(map.request().clone());
        }
    }
}
