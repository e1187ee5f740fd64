//! The cursor, and editing the map with it.
//!
//! The brush never changes the map on screen. It changes the pins of the request, and a load makes
//! a new map that obeys them.

use super::{DisplaySettings, LoadReason, MapRequest, Pins, StatusMessage};
use crate::grid::{Grid, Point, Region, Side, Size, Square};
use crate::run::SymbolChance;
use crate::tui::action::BrushAction;
use crate::tui::live_map::LiveMap;

const MAX_RADIUS: usize = 32;

#[derive(Clone, Copy, Debug, Default)]
pub struct Brush {
    /// `None` while the cursor is hidden.
    cursor: Option<Point>,
    /// The symbol to pin. Until the user chooses one, it is the likeliest at the cursor.
    symbol: Option<u16>,
    /// How many cells the brush reaches on each side of the cursor.
    radius: usize,
    /// Whether every move of the cursor pins.
    is_painting: bool,
}

/// Every symbol of the model with its chance at one cell, likeliest first.
pub struct SymbolList {
    pub entries: Vec<SymbolChance>,
    /// The index of the entry that would be pinned.
    pub selected: usize,
}

impl Brush {
    pub fn cursor(&self) -> Option<Point> {
        self.cursor
    }

    pub fn is_painting(&self) -> bool {
        self.is_painting
    }

    /// The cells under the brush, unless it is hidden.
    pub fn region(&self, map: &LiveMap) -> Option<Region> {
        Some(square_around(self.cursor?, self.radius, map.size()))
    }

    /// The symbols to choose from at `cell`.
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
    }

    pub fn move_to_layer(&mut self, layer: usize) {
        if let Some([x, y, _]) = self.cursor {
            self.cursor = Some([x, y, layer]);
        }
    }

    /// Drops what does not suit `map`.
    pub fn on_new_map(&mut self, map: &LiveMap, reason: LoadReason) {
        if reason == LoadReason::NewInput {
            *self = Self::default();
        }
        let symbol_count = map.model().symbols.len();
        self.cursor = self.cursor.filter(|&cell| map.size().contains(cell));
        self.symbol = self
            .symbol
            .filter(|&symbol| usize::from(symbol) < symbol_count);
    }

    /// Returns the load that is called for, if the action has changed `request`. `display` is
    /// panned to follow the cursor.
    pub fn apply(
        &mut self,
        action: BrushAction,
        map: &LiveMap,
        request: &mut MapRequest,
        display: &mut DisplaySettings,
        status: &mut StatusMessage,
    ) -> Option<LoadReason> {
        use BrushAction::*;

        match (action, self.cursor) {
            (Pin | TogglePainting | Erase, _) if request.is_endless => {
                status.show("an endless map cannot be edited");
            }
            (ClearPins, _) => {
                request.pins = Pins::default();
                return Some(LoadReason::Pins);
            }
            (MoveTo(cell), _) => return self.move_to(cell, map, request, display),
            (EraseAt(cell), _) => {
                self.cursor = Some(cell);
                if !request.is_endless {
                    return Some(self.erase(cell, map, request));
                }
            }

            // The other actions need a cursor, and the first of them only shows it.
            (_, None) => self.cursor = Some(display.focused_cell(map)),
            (Move(side), Some(cursor)) => match neighbour(cursor, side, map.size()) {
                Some(cell) => return self.move_to(cell, map, request, display),
                None => display.reveal(map, self.cursor),
            },
            (NextSymbol, Some(cursor)) => self.select_symbol(1, cursor, map),
            (PreviousSymbol, Some(cursor)) => self.select_symbol(-1, cursor, map),
            (Shrink, Some(_)) => self.radius = self.radius.saturating_sub(1),
            (Grow, Some(_)) => self.radius = (self.radius + 1).min(MAX_RADIUS),
            (TogglePainting, Some(_)) if self.is_painting => self.is_painting = false,
            (TogglePainting, Some(cursor)) => {
                self.is_painting = true;
                self.symbol = Some(self.selected_symbol(cursor, map));
                return Some(self.pin(cursor, map, request));
            }
            (Pin, Some(cursor)) => return Some(self.pin(cursor, map, request)),
            (Erase, Some(cursor)) => return Some(self.erase(cursor, map, request)),
        }
        None
    }

    fn move_to(
        &mut self,
        cell: Point,
        map: &LiveMap,
        request: &mut MapRequest,
        display: &mut DisplaySettings,
    ) -> Option<LoadReason> {
        self.cursor = Some(cell);
        display.reveal(map, self.cursor);
        if !self.is_painting {
            return None;
        }
        Some(self.pin(cell, map, request))
    }

    fn selected_symbol(&self, cursor: Point, map: &LiveMap) -> u16 {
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

    fn pin(&self, cursor: Point, map: &LiveMap, request: &mut MapRequest) -> LoadReason {
        let is_complete = !map.is_running() && map.failure().is_none();
        if is_complete {
            request.pins.keep_map(map.to_map());
        }

        let symbol = self.selected_symbol(cursor, map);
        let name = map.model().symbols[usize::from(symbol)].name();
        let region = square_around(cursor, self.radius, map.size());
        request.pins.place(region, name);
        LoadReason::Pins
    }

    /// Removes the pins under the brush. If there are none, has that area made anew and the rest
    /// kept.
    fn erase(&self, cursor: Point, map: &LiveMap, request: &mut MapRequest) -> LoadReason {
        let size = map.size();
        let had_pins = request.pins.erase(square_around(cursor, self.radius, size));
        if had_pins {
            return LoadReason::Pins;
        }

        // In a smaller area, the cells around it would force the same result again.
        let pattern = map.model().pattern_size;
        let min_radius = pattern.width.max(pattern.height) + 1;
        let mut region = square_around(cursor, self.radius.max(min_radius), size);
        // It goes through every layer.
        region.start[2] = 0;
        region.end[2] = size.depth;

        request.pins.keep_map_around(map.to_map(), region);
        request.set_seed(map.seed().wrapping_add(1));
        LoadReason::Pins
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

/// The cells in the layer of `centre` that are at most `radius` from it along x and y.
fn square_around(centre: Point, radius: usize, map_size: Size) -> Region {
    let [x, y, z] = centre;
    let right = (x + radius + 1).min(map_size.width);
    let bottom = (y + radius + 1).min(map_size.height);
    Region {
        start: [x.saturating_sub(radius), y.saturating_sub(radius), z],
        end: [right, bottom, z + 1],
    }
}

/// The cursor stops at the edges, even of a map that wraps.
fn neighbour(cell: Point, side: Side, map_size: Size) -> Option<Point> {
    let grid = Grid {
        size: map_size,
        wrap: [false; 3],
        topology: &Square,
    };
    grid.shift(cell, side.offset())
}
