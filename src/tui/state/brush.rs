//! The cursor and the brush with which the user edits the map.
//!
//! On a finished map, the brush solves the cells around it again at once. On an unfinished map, it
//! changes the pins of the request, and a load restarts the run with them.

use super::easel::{Easel, Pinning};
use super::{DisplaySettings, LoadReason, Pins};
use crate::grid::{Grid, Point, Region, Side, Size, Square};
use crate::model::KeyFinder;
use crate::run::SymbolChance;
use crate::tui::action::BrushAction;
use crate::tui::live_map::LiveMap;

const MAX_RADIUS: usize = 32;

#[derive(Clone, Copy, Debug, Default)]
pub struct Brush {
    /// The map cell that the cursor is on, or `None` while the cursor is hidden.
    cursor: Option<Point>,
    /// The symbol that the brush pins. While it is `None`, the brush uses the likeliest symbol at
    /// the cursor.
    symbol: Option<u16>,
    /// How many cells the brush reaches on each side of the cursor.
    radius: usize,
    /// Whether paint mode is on, in which the brush pins every cell that the cursor moves over.
    is_painting: bool,
    clash: Option<Region>,
}

/// Every symbol of the model with its probability at one cell, likeliest first.
pub struct SymbolList {
    pub entries: Vec<SymbolChance>,
    /// The index in `entries` of the symbol that the brush would pin.
    pub selected: usize,
}

impl Brush {
    pub fn cursor(&self) -> Option<Point> {
        self.cursor
    }

    /// Returns the cell under the cursor. If the cursor is hidden, it returns the cell where the
    /// cursor would appear.
    pub fn cell(&self, display: &DisplaySettings, map: &LiveMap) -> Point {
        self.cursor.unwrap_or_else(|| display.focused_cell(map))
    }

    pub fn is_painting(&self) -> bool {
        self.is_painting
    }

    /// Returns the cells under the brush, or `None` while the cursor is hidden.
    pub fn region(&self, map: &LiveMap) -> Option<Region> {
        Some(square_around(self.cursor?, self.radius, map.size()))
    }

    /// Lists all symbols with their probabilities at `cell`, and says which symbol is selected.
    pub fn symbol_list(&self, map: &LiveMap, cell: Point) -> SymbolList {
        let entries = symbol_chances(map, cell);
        let chosen = entries
            .iter()
            .position(|entry| Some(entry.symbol) == self.symbol);
        SymbolList {
            entries,
            selected: chosen.unwrap_or(0),
        }
    }

    pub fn hide(&mut self) {
        self.cursor = None;
        self.is_painting = false;
        self.clash = None;
    }

    pub fn move_to_layer(&mut self, layer: usize) {
        if let Some([x, y, _]) = self.cursor {
            self.cursor = Some([x, y, layer]);
        }
    }

    /// Adapts the brush to a newly loaded `map`. The chosen symbol is looked up again by its key, and
    /// a cursor or symbol that the new map does not have is dropped.
    pub fn on_new_map(&mut self, map: &LiveMap, old_map: Option<&LiveMap>, reason: LoadReason) {
        if reason == LoadReason::NewInput {
            *self = Self::default();
        }
        self.cursor = self.cursor.filter(|&cell| map.size().contains(cell));
        self.clash = None;
        self.symbol = self.symbol.zip(old_map).and_then(|(symbol, old_map)| {
            KeyFinder::new(map.model()).find(&old_map.model().key(symbol))
        });
        self.is_painting &= self.cursor.is_some() && self.symbol.is_some();
    }

    /// Returns the cells that the last brush stroke tried to pin, if that stroke was refused.
    pub fn clash(&self) -> Option<Region> {
        self.clash
    }

    pub fn set_clash(&mut self, clash: Option<Region>) {
        self.clash = clash;
    }

    /// Carries out a brush action, and pans `display` to follow the cursor. Returns the reason for
    /// a reload if the map must be built again.
    pub fn apply(
        &mut self,
        action: BrushAction,
        easel: &mut Easel<'_>,
        display: &mut DisplaySettings,
    ) -> Option<LoadReason> {
        use BrushAction::*;

        self.clash = None;
        let map = &*easel.map;
        match (action, self.cursor) {
            (Pin | TogglePainting | Erase, _) if easel.request.is_endless => {
                easel.status.show("an endless map cannot be edited");
            }
            (Pin | TogglePainting | Erase | EraseAt(_), _) if map.corner().is_some() => {
                easel
                    .status
                    .show("the plane cannot be edited, since its seed alone decides it");
            }
            (ClearPins, _) if easel.request.pins.is_empty() => {}
            (ClearPins, _) => {
                easel.request.pins = Pins::default();
                return Some(LoadReason::Pins);
            }
            (MoveTo(cell), _) => {
                self.move_to(cell, map, display);
                return self.paint(&[cell], easel);
            }
            (EraseAt(cell), _) => {
                self.cursor = Some(cell);
                if !easel.request.is_endless {
                    return easel.erase(square_around(cell, self.radius, map.size()));
                }
            }
            (Choose(symbol), _) => {
                self.symbol = Some(symbol);
                self.cursor = Some(self.cell(display, map));
            }

            // The remaining actions need a cursor. While it is hidden, they only make it appear.
            (_, None) => self.cursor = Some(display.focused_cell(map)),
            (Move(side), Some(cursor)) => {
                let cell = neighbour(cursor, side, map.size()).unwrap_or(cursor);
                self.move_to(cell, map, display);
                return self.paint(&[cursor, cell], easel);
            }
            (NextSymbol, Some(cursor)) => self.select_symbol(1, cursor, map),
            (PreviousSymbol, Some(cursor)) => self.select_symbol(-1, cursor, map),
            (Shrink, Some(_)) => self.resize(self.radius.saturating_sub(1), easel),
            (Grow, Some(_)) => self.resize(self.radius + 1, easel),
            (TogglePainting, Some(_)) if self.is_painting => self.is_painting = false,
            (TogglePainting, Some(cursor)) => {
                self.is_painting = true;
                self.symbol = Some(self.selected_symbol(cursor, map));
                easel
                    .status
                    .show("painting: move the cursor or drag the mouse; press p to stop");
            }
            (Pin, Some(cursor)) => return self.pin(cursor, easel),
            (Erase, Some(cursor)) => {
                return easel.erase(square_around(cursor, self.radius, map.size()));
            }
        }
        None
    }

    fn resize(&mut self, radius: usize, easel: &mut Easel<'_>) {
        self.radius = radius.min(MAX_RADIUS);
        let side = 2 * self.radius + 1;
        easel.status.show(format!("brush {side}x{side}"));
    }

    fn move_to(&mut self, cell: Point, map: &LiveMap, display: &mut DisplaySettings) {
        self.cursor = Some(cell);
        display.reveal(map, self.cursor);
    }

    /// Pins the chosen symbol at each of `cells`, if paint mode is on.
    fn paint(&mut self, cells: &[Point], easel: &mut Easel<'_>) -> Option<LoadReason> {
        if !self.is_painting {
            return None;
        }
        cells.iter().map(|&cell| self.pin(cell, easel)).max()?
    }

    pub fn selected_symbol(&self, cursor: Point, map: &LiveMap) -> u16 {
        let list = self.symbol_list(map, cursor);
        list.entries[list.selected].symbol
    }

    /// Chooses the symbol that is `offset` entries further down the list, which wraps round.
    fn select_symbol(&mut self, offset: isize, cursor: Point, map: &LiveMap) {
        let list = self.symbol_list(map, cursor);
        let moved = list.selected as isize + offset;
        let index = moved.rem_euclid(list.entries.len() as isize) as usize;
        self.symbol = Some(list.entries[index].symbol);
    }

    fn pin(&mut self, cursor: Point, easel: &mut Easel<'_>) -> Option<LoadReason> {
        let symbol = self.selected_symbol(cursor, easel.map);
        let region = square_around(cursor, self.radius, easel.map.size());
        match easel.pin(region, symbol) {
            Pinning::Done => None,
            Pinning::NeedsLoad => Some(LoadReason::Pins),
            Pinning::Refused => {
                self.clash = Some(region);
                None
            }
        }
    }
}

fn symbol_chances(map: &LiveMap, cell: Point) -> Vec<SymbolChance> {
    let model = map.model();
    let mut entries = map.scene().candidates_at(cell).chances(model);
    let mut is_listed = vec![false; model.symbols.len()];
    for entry in &entries {
        is_listed[usize::from(entry.symbol)] = true;
    }
    for (symbol, is_listed) in is_listed.into_iter().enumerate() {
        if !is_listed {
            entries.push(SymbolChance {
                symbol: symbol as u16,
                chance: 0.0,
            });
        }
    }
    entries
}

/// Returns the square of cells within `radius` of `centre` along x and y, in the same layer and
/// clipped to the map.
fn square_around(centre: Point, radius: usize, map_size: Size) -> Region {
    let [x, y, z] = centre;
    let right = (x + radius + 1).min(map_size.width);
    let bottom = (y + radius + 1).min(map_size.height);
    Region {
        start: [x.saturating_sub(radius), y.saturating_sub(radius), z],
        end: [right, bottom, z + 1],
    }
}

/// Returns the cell on `side` of `cell`, or `None` at the map's edge. The cursor stops there even
/// if the map wraps.
fn neighbour(cell: Point, side: Side, map_size: Size) -> Option<Point> {
    let grid = Grid {
        size: map_size,
        wrap: [false; 3],
        topology: &Square,
    };
    grid.shift(cell, side.offset())
}
