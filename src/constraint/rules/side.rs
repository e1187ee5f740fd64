//! The `--side` rule, which puts a given symbol in every cell along one side of the map.

use crate::constraint::shared::Property;
use crate::constraint::{Kind, Planner, Rule, RuleDefinition};
use crate::error::Result;
use crate::grid::Side;
use crate::settings::{Declaration, Modes, Parsed, parse_side};

/// The values of `--side`.
#[derive(Debug, Default)]
pub struct SideRule {
    linings: Vec<Lining>,
}

impl Rule for SideRule {
    fn define() -> RuleDefinition<Self> {
        let option = Declaration::new("side")
            .summary("Line one side of the map with a symbol")
            .details("The sides are up, right, down and left, and in 3D also above and below.")
            .example("terrain --side down=water")
            .takes_many("SIDE=SYMBOL", Lining::parse, |rule: &mut Self, lining| {
                rule.linings.push(lining)
            });

        RuleDefinition {
            kind: Kind::Local,
            modes: Modes::ALL,
            options: vec![option],
        }
    }

    fn plan(&self, planner: &mut Planner<'_>) -> Result<()> {
        for Lining { side, symbol } in &self.linings {
            let flag = format!("--side {}={symbol}", side.name());
            planner.need_side(&flag, *side)?;
            let members = planner.model.select(symbol)?;
            planner.restrict(&flag, Some(*side), &Property::new(planner.model, &members));
        }
        Ok(())
    }
}

/// The value of one `--side`: a side of the map, and the symbol that lines it.
#[derive(Clone, Debug)]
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
