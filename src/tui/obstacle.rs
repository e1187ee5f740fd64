//! Builds the messages that explain why a symbol cannot be placed in a cell, naming the neighbour
//! that is in the way if there is one.

use super::live_map::LiveMap;
use super::state::Pins;
use crate::grid::{Point, Region, Side};
use crate::model::{Cell, Model};

/// Returns a message that explains why `symbol` is not possible at `cell`.
pub fn to_symbol(map: &LiveMap, cell: Point, symbol: u16) -> String {
    let model = map.model();
    let decided = |cell: Point| match map.scene().candidates_at(cell).cell(model) {
        Cell::Decided(symbol) => Some(symbol),
        Cell::Undecided | Cell::Hole => None,
    };
    clash_with_neighbour(map, cell, symbol, decided).unwrap_or_else(|| {
        format!(
            "`{}` does not fit this combination of neighbours",
            name(model, symbol)
        )
    })
}

/// Returns the message for a refused brush stroke, which tried to pin `symbol` in `region`. `pins`
/// holds all the pins, including those of the stroke.
pub fn to_stroke(map: &LiveMap, pins: &Pins, region: Region, symbol: u16) -> String {
    let model = map.model();
    let pinned = |cell: Point| map.symbol_named(pins.name_at(cell)?);
    let mut cells = region.points();
    let reason = cells.find_map(|cell| clash_with_neighbour(map, cell, symbol, pinned));
    if let Some(reason) = reason {
        return format!("refused: {reason}; x unpins that cell");
    }
    let name = name(model, symbol);
    if region.points().nth(1).is_some() {
        return format!(
            "refused: a block of `{name}` does not fit here; press {{ for a smaller brush"
        );
    }
    format!("refused: `{name}` here would break a rule or clash with nearby cells")
}

/// Looks for a neighbour of `cell` that `symbol` may never touch, and describes the clash.
/// `symbol_at` returns the symbol in a neighbouring cell, or `None` to ignore that cell.
fn clash_with_neighbour(
    map: &LiveMap,
    cell: Point,
    symbol: u16,
    symbol_at: impl Fn(Point) -> Option<u16>,
) -> Option<String> {
    let model = map.model();
    model.sides().iter().find_map(|&side| {
        let cells = map.generator().mode.cells();
        let neighbour = symbol_at(cells.shift(cell, side.offset())?)?;
        (!may_touch(model, symbol, side, neighbour)).then(|| {
            format!(
                "`{}` cannot have `{}` on its {} side",
                name(model, symbol),
                name(model, neighbour),
                side.name()
            )
        })
    })
}

/// Returns whether the adjacency rules ever allow `neighbour` on the given `side` of `symbol`.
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
