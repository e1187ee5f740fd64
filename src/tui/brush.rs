//! The cursor, and editing the map with it.

use std::sync::Arc;

use super::keymap::Action;
use super::studio::{Cause, Studio};
use crate::grid::{Grid, Point, Region};

#[derive(Clone, Copy, Debug, Default)]
pub struct Brush {
    pub cursor: Option<Point>,
    pub symbol: Option<u16>,
    pub radius: usize,
    pub is_down: bool,
}

impl Studio {
    /// The sites under the brush, or within `least` of the cursor if that is more.
    pub fn brush_area(&self, least: usize) -> Option<Region> {
        let ([x, y, z], size, radius) = (
            self.brush.cursor?,
            self.stage.as_ref()?.generator.size(),
            self.brush.radius.max(least),
        );
        let end = [
            (x + radius + 1).min(size.width),
            (y + radius + 1).min(size.height),
            z + 1,
        ];
        Some(Region {
            start: [x.saturating_sub(radius), y.saturating_sub(radius), z],
            end,
        })
    }

    /// Every symbol with its chance at the cursor, likeliest first.
    pub fn candidates(&self) -> Vec<(u16, f64)> {
        let Some((stage, cursor)) = self.stage.as_ref().zip(self.brush.cursor) else {
            return Vec::new();
        };
        let mut chances = stage
            .scene()
            .candidates_at(cursor)
            .chances(stage.generator.model());
        let mut is_ruled_out = vec![true; stage.generator.symbols().len()];
        chances
            .iter()
            .for_each(|entry| is_ruled_out[usize::from(entry.0)] = false);
        chances.extend(
            (0..)
                .zip(is_ruled_out)
                .filter_map(|(symbol, is_out)| is_out.then_some((symbol, 0.0))),
        );
        chances
    }

    /// The place in `candidates` of the symbol that would be pinned.
    pub fn chosen(&self, candidates: &[(u16, f64)]) -> usize {
        candidates
            .iter()
            .position(|entry| Some(entry.0) == self.brush.symbol)
            .unwrap_or(0)
    }

    pub fn edit(&mut self, action: Action) {
        use Action::{BrushSize, Candidate, Erase, Move, Paint, Pin};
        let Some(size) = self.stage.as_ref().map(|stage| stage.generator.size()) else {
            return;
        };
        if action == Action::ClearPins {
            self.recipe.pins = Default::default();
            self.load(Cause::Pins);
        }
        if !matches!(
            action,
            Move(_) | Candidate(_) | BrushSize(_) | Pin | Paint | Erase
        ) {
            return;
        }
        if self.recipe.endless && matches!(action, Pin | Paint | Erase) {
            return self.tell("an endless map cannot be edited");
        }
        let Some(cursor) = self.brush.cursor else {
            let [x, y] = [0, 1].map(|axis| {
                ((self.viewport.focus[axis] * size.axes()[axis] as f64) as usize)
                    .min(size.axes()[axis] - 1)
            });
            self.brush.cursor = Some([x, y, self.layer()]);
            return;
        };
        match action {
            Move(side) => self.point_at(
                Grid {
                    size,
                    wrap: [false; 3],
                    topology: &crate::grid::Square,
                }
                .shift(cursor, side.offset()),
            ),
            Candidate(direction) => {
                let candidates = self.candidates();
                let next = (self.chosen(&candidates) + candidates.len())
                    .saturating_add_signed(direction.into())
                    % candidates.len();
                self.brush.symbol = Some(candidates[next].0);
            }
            BrushSize(direction) => {
                self.brush.radius = self
                    .brush
                    .radius
                    .saturating_add_signed(direction.into())
                    .min(32)
            }
            Paint if self.brush.is_down => self.brush.is_down = false,
            Paint => {
                let candidates = self.candidates();
                (self.brush.is_down, self.brush.symbol) =
                    (true, Some(candidates[self.chosen(&candidates)].0));
                self.pin();
            }
            Pin => self.pin(),
            _ => self.erase(),
        }
    }

    pub fn point_at(&mut self, site: Option<Point>) {
        self.brush.cursor = site.or(self.brush.cursor);
        self.reveal_cursor();
        if self.brush.is_down && site.is_some() {
            self.pin();
        }
    }

    fn pin(&mut self) {
        let (Some(stage), Some(area), candidates) =
            (&self.stage, self.brush_area(0), self.candidates())
        else {
            return;
        };
        if !stage.is_running() && stage.failure.is_none() {
            self.recipe.pins.kept = Some(Arc::new(stage.map()));
        }
        self.recipe.pins.paint(
            area,
            stage.generator.symbols()[usize::from(candidates[self.chosen(&candidates)].0)].name(),
        );
        self.load(Cause::Pins);
    }

    /// Removes the pins under the brush. If there are none, makes that area anew and keeps the rest.
    pub fn erase(&mut self) {
        let (Some(stage), Some(area), false) =
            (&self.stage, self.brush_area(0), self.recipe.endless)
        else {
            return;
        };
        if self.recipe.pins.erase(area) {
            return self.load(Cause::Pins);
        }
        // In a smaller area, the cells around it would force the same result again.
        let area = self
            .brush_area(stage.generator.model().pattern_size.width + 1)
            .unwrap_or(area);
        self.recipe.pins.keep_around(
            Region {
                start: [area.start[0], area.start[1], 0],
                end: [area.end[0], area.end[1], stage.generator.size().depth],
            },
            stage.map(),
        );
        self.reseed(stage.seed.wrapping_add(1), Cause::Pins);
    }
}
