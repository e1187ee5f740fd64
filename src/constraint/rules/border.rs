//! The `--border` rule, which puts a given symbol in every cell along the four sides of the map.

use crate::constraint::shared::Property;
use crate::constraint::{Kind, Planner, Rule, RuleDefinition};
use crate::error::Result;
use crate::grid::{Square, Topology};
use crate::settings::{Declaration, Modes, parse_text};

/// The value of `--border`.
#[derive(Debug, Default)]
pub struct BorderRule {
    symbol: String,
}

impl Rule for BorderRule {
    fn define() -> RuleDefinition<Self> {
        let option = Declaration::new("border")
            .summary("Surround the map with this symbol")
            .details(
                "Every cell along the four sides of the map holds the symbol. Use --side for a \
                 single side.",
            )
            .example("dungeon --border '#'")
            .takes("SYMBOL", parse_text, |rule: &mut Self, symbol| {
                rule.symbol = symbol
            });

        RuleDefinition {
            kind: Kind::Local,
            modes: Modes::FINITE.and_3d().and_endless().and_export(),
            options: vec![option],
        }
    }

    fn plan(&self, planner: &mut Planner<'_>) -> Result<()> {
        let symbol = &self.symbol;
        let members = planner.model.select(symbol)?;
        let property = Property::new(planner.model, &members);
        // A map's outline is a rectangle even if its cells are hexagons, so use a square's four
        // sides.
        for &side in Square.sides() {
            planner.restrict(&format!("--border {symbol}"), Some(side), &property);
        }
        Ok(())
    }
}
