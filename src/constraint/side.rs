//! `--side`: every cell along one side of the map holds a symbol.

use super::parts::Property;
use super::{Definition, Kind, Planner, Request};
use crate::error::Result;
use crate::grid::Side;
use crate::settings::{Parsed, parse_side};

pub static DEFINITION: Definition = Definition::new("side", Kind::Local, plan)
    .help("A border on one side, as in down=SYMBOL")
    .values("SIDE=SYMBOL", |text| Lining::parse(text).map(drop))
    .in_3d()
    .in_endless_maps()
    .on_the_plane()
    .exported_as_restrictions();

/// One `--side`.
struct Lining {
    side: Side,
    symbol: String,
}

impl Lining {
    fn parse(text: &str) -> Parsed<Self> {
        match text.split_once('=') {
            Some((side, symbol)) if !symbol.is_empty() => Ok(Self {
                side: parse_side(side)?,
                symbol: symbol.to_owned(),
            }),
            _ => Err("expected SIDE=SYMBOL, such as down=water".into()),
        }
    }
}

fn plan(request: &Request<'_>, planner: &mut Planner<'_>) -> Result<()> {
    for Lining { side, symbol } in request.parsed(Lining::parse) {
        let flag = format!("--side {}={symbol}", side.name());
        planner.need_side(&flag, side)?;
        let members = planner.model.select(&symbol)?;
        planner.restrict(&flag, Some(side), &Property::new(planner.model, &members));
    }
    Ok(())
}
