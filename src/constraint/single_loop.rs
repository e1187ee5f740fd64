//! `--loop`: an edge label forms one closed loop, and occurs nowhere else.

use super::parts::{Count, Cycles, Joins, OneRegion, Property};
use super::{Definition, Kind, Planner, Request};
use crate::error::{Error, Result};
use crate::settings::check_not_empty;

pub static DEFINITION: Definition = Definition::new("loop", Kind::Network, plan)
    .help("This edge forms one closed loop")
    .value("EDGE", check_not_empty);

/// One loop is one region that is not empty, in which every member has two arms and every arm lies
/// on a cycle.
fn plan(request: &Request<'_>, planner: &mut Planner<'_>) -> Result<()> {
    let model = planner.model;
    let label = request.value();
    if model.edge_label(label).is_none() {
        return Err(Error::unknown("edge label", label, model.edge_labels()));
    }
    let flag = format!("--loop {label}");
    let joins = Joins::new(model, &[label])?;
    let network = joins.network(model, &planner.cells);

    let passes_through_or_by = joins.with_arm_count(|arms| matches!(arms, 0 | 2));
    planner.restrict(&flag, None, &Property::new(model, &passes_through_or_by));
    planner.add(&flag, Count::new(network.members.clone(), 1, usize::MAX));
    planner.add(&flag, Cycles::of_loop(network.clone()));
    planner.add(&flag, OneRegion::of_lines(network));
    Ok(())
}
