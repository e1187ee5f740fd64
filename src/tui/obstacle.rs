//! Why a symbol cannot go somewhere, in terms of its neighbours.

use super::live_map::LiveMap;
use super::state::Pins;
use crate::grid::{Point, Region, Side};
use crate::model::{Cell, Model};

/// Why `symbol` is no candidate at `cell`.
pub fn to_symbol(map: &LiveMap, cell: Point, symbol: u16) -> String {
    let model = map.model();
    let decided = |cell: Point| match map.scene().candidates_at(cell).cell(model) {
        Cell::Decided(symbol) => Some(symbol),
        Cell::Undecided | Cell::Hole => None,
    };
    clash_with_neighbour(map, cell, symbol, decided).unwrap_or_else(|| {
        format!(
            "`{}` does not go with the cells round this one together",
            name(model, symbol)
        )
    })
}

/// Why no map has `pins`, of which those in `region` are new and of `symbol`.
pub fn to_stroke(map: &LiveMap, pins: &Pins, region: Region, symbol: u16) -> String {
    let model = map.model();
    let pinned = |cell: Point| map.symbol_named(pins.name_at(cell)?);
    let mut cells = region.points();
    let reason = cells.find_map(|cell| clash_with_neighbour(map, cell, symbol, pinned));
    if let Some(reason) = reason {
        return format!("refused: {reason}, which is pinned; x unpins");
    }
    let name = name(model, symbol);
    if region.points().nth(1).is_some() {
        return format!(
            "refused: a whole block of `{name}` does not fit here; {{ shrinks the brush"
        );
    }
    format!("refused: `{name}` does not fit here with the rules and the cells round it")
}

/// `symbol_at` gives the neighbours that count.
fn clash_with_neighbour(
    map: &LiveMap,
    cell: Point,
    symbol: u16,
    symbol_at: impl Fn(Point) -> Option<u16>,
) -> Option<String> {
    let model = map.model();
    model.sides().iter().find_map(|&side| {
        let neighbour = symbol_at(map.generator().layout.cells.shift(cell, side.offset())?)?;
        (!may_touch(model, symbol, side, neighbour)).then(|| {
            format!(
                "`{}` never has `{}` on its `{}` side",
                name(model, symbol),
                name(model, neighbour),
                side.name()
            )
        })
    })
}

/// Whether any map can have `neighbour` on `side` of `symbol`.
fn may_touch(model: &Model, symbol: u16, side: Side, neighbour: u16) -> bool {
    let rules = &model.rules;
    let Some(direction) = rules.offsets.iter().position(|&it| it == side.offset()) else {
        return true;
    };
    (0..rules.pattern_count()).any(|pattern| {
        let mut slots = model.pattern(pattern).iter().enumerate();
        slots.any(|(slot, &own)| {
            let mut others = rules.relations[direction].allowed(pattern).members();
            own == symbol && others.any(|other| model.pattern(other)[slot] == neighbour)
        })
    })
}

fn name(model: &Model, symbol: u16) -> &str {
    model.symbols[usize::from(symbol)].name()
}
