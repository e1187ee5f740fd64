//! What the brush does to a map and its request.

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
    /// The request has the pins, and the run must start again.
    NeedsLoad,
    /// Nothing has changed, and the status says why.
    Refused,
}

impl Easel<'_> {
    /// Not while another map is on its way.
    fn can_retouch(&self) -> bool {
        self.map.can_be_retouched() && self.map.request().is_same(self.request)
    }

    pub fn pin(&mut self, region: Region, symbol: u16) -> Pinning {
        let name = self.map.model().symbols[usize::from(symbol)]
            .name()
            .to_owned();
        let mut pins = self.request.pins.clone();
        pins.place(region, &name);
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

    /// Removes the pins in `region`. If there are none, has that area made anew and the rest kept.
    pub fn erase(&mut self, mut region: Region) -> Option<LoadReason> {
        let mut pins = self.request.pins.clone();
        let had_pins = pins.erase(region);
        match (self.can_retouch(), had_pins) {
            (false, true) => {
                self.request.pins = pins;
                return Some(LoadReason::Pins);
            }
            (false, false) => {
                self.status
                    .show("there is no pin here, and the map is not finished");
                return None;
            }
            (true, true) => self.map.set_pins(pins),
            (true, false) => {
                // It goes through every layer, and a single cell would only come out the same.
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
                    self.status.show("nothing else fits here");
                }
            }
        }
        self.request.pins = self.map.request().pins.clone();
        None
    }
}
