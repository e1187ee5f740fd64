//! `--border`: every cell along the four sides of the map holds a symbol.

use super::parts::Property;
use super::{Definition, Kind, Planner, Request};
use crate::error::Result;
use crate::grid::{Square, Topology};
use crate::settings::check_not_empty;

pub static DEFINITION: Definition = Definition::new("border", Kind::Local, plan)
    .help("Surround the map with it")
    .value("SYMBOL", check_not_empty)
    .in_3d()
    .in_endless_maps()
    .exported_as_restrictions();

fn plan(request: &Request<'_>, planner: &mut Planner<'_>) -> Result<()> {
    let symbol = request.value();
    let members = planner.model.select(symbol)?;
    let property = Property::new(planner.model, &members);
    // The map is a rectangle whatever the shape of its cells.
    for &side in Square.sides() {
        planner.restrict(&format!("--border {symbol}"), Some(side), &property);
    }
    Ok(())
}
