//! Applies the brush's edits, pinning and erasing, to the live map and to the loader's request.

use super::{LoadReason, MapRequest, StatusMessage};
use crate::grid::{Point, Region};
use crate::model::Cell;
use crate::tui::live_map::LiveMap;
use crate::tui::obstacle;

pub struct Easel<'a> {
    pub map: &'a mut LiveMap,
    pub request: &'a mut MapRequest,
    pub status: &'a mut StatusMessage,
}

pub enum Pinning {
    Done,
    /// The pins were added to the request, and the map must be loaded again to use them.
    NeedsLoad,
    /// The pins do not fit, so nothing was changed. The status message says why.
    Refused,
}

impl Easel<'_> {
    /// Returns whether the map can be edited in place: it must be finished, and no other map may
    /// have been requested.
    fn can_retouch(&self) -> bool {
        self.map.can_be_retouched() && self.map.request().is_same(self.request)
    }

    pub fn pin(&mut self, region: Region, symbol: u16) -> Pinning {
        let mut pins = self.request.pins.clone();
        pins.place(region, self.map.model().key(symbol));
        if pins.is_same(&self.request.pins) {
            return Pinning::Done;
        }
        if !self.can_retouch() {
            self.request.pins = pins;
            return Pinning::NeedsLoad;
        }

        let scene = self.map.scene();
        let is_there =
            |cell: Point| scene.candidates_at(cell).cell(scene.model()) == Cell::Decided(symbol);
        if region.points().all(is_there) {
            self.map.set_pins(pins);
        } else if !self.map.retouch(pins.clone(), region, false) {
            self.status
                .show(obstacle::to_stroke(self.map, &pins, region, symbol));
            return Pinning::Refused;
        }
        self.request.pins = self.map.request().pins.clone();
        Pinning::Done
    }

    /// Removes the pins in `region`. If it has no pins and the map is finished, that area is
    /// generated again and the rest of the map is kept.
    pub fn erase(&mut self, mut region: Region) -> Option<LoadReason> {
        let mut pins = self.request.pins.clone();
        let had_pins = pins.erase(region);
        match (self.can_retouch(), had_pins) {
            (false, true) => {
                self.request.pins = pins;
                return Some(LoadReason::Pins);
            }
            (false, false) => {
                self.status.show(
                    "there is no pin to remove here; only a finished map can have an area remade",
                );
                return None;
            }
            (true, true) => self.map.set_pins(pins),
            (true, false) => {
                // The region is extended through every layer. It also grows by one cell on each
                // side, because a single cell would just come out the same.
                region.start = [
                    region.start[0].saturating_sub(1),
                    region.start[1].saturating_sub(1),
                    0,
                ];
                let size = self.map.size();
                region.end = [
                    (region.end[0] + 1).min(size.width),
                    (region.end[1] + 1).min(size.height),
                    size.depth,
                ];
                let has_changed = self.map.retouch(pins, region, true);
                if !has_changed {
                    self.status
                        .show("this area is unchanged, because no other way to fill it was found");
                }
            }
        }
        self.request.pins = self.map.request().pins.clone();
        None
    }
}
