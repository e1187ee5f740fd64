//! The `--loop` rule: the tile edges with a given label must form one closed loop, and the label
//! may appear nowhere else.

use crate::constraint::shared::{Count, Cycles, Joins, OneRegion, Property};
use crate::constraint::{Kind, Planner, Rule, RuleDefinition};
use crate::error::{Error, Result};
use crate::settings::{Declaration, Modes, parse_text};

/// The value of `--loop`.
#[derive(Debug, Default)]
pub struct LoopRule {
    label: String,
}

impl Rule for LoopRule {
    fn define() -> RuleDefinition<Self> {
        let option = Declaration::new("loop")
            .summary("Make the edges with this label form one closed loop")
            .details(
                "The label appears nowhere else in the map. Use this for a race track or a \
                 circuit.",
            )
            .example("pipes --size 40x10 --loop pipe")
            .takes("EDGE", parse_text, |rule: &mut Self, label| {
                rule.label = label
            });

        RuleDefinition {
            kind: Kind::Network,
            modes: Modes::FINITE,
            options: vec![option],
        }
    }

    /// Builds the single loop from four conditions: each tile has the label on two sides or none,
    /// some tile has the label, every labelled edge lies on a cycle, and all labelled tiles are
    /// connected.
    fn plan(&self, planner: &mut Planner<'_>) -> Result<()> {
        let model = planner.model;
        let label = &self.label;
        if model.edge_label(label).is_none() {
            return Err(Error::unknown("edge label", label, model.edge_labels()));
        }
        let flag = format!("--loop {label}");
        let joins = Joins::new(model, std::slice::from_ref(label))?;
        let network = joins.network(model, &planner.cells);

        let passes_through_or_by = joins.with_arm_count(|arms| matches!(arms, 0 | 2));
        planner.restrict(&flag, None, &Property::new(model, &passes_through_or_by));
        planner.add(&flag, Count::new(network.members.clone(), 1, usize::MAX));
        planner.add(&flag, Cycles::of_loop(network.clone()));
        planner.add(&flag, OneRegion::of_lines(network));
        Ok(())
    }
}
