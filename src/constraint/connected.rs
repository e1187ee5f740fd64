//! `--connected`: the cells that hold some symbols form one region, or there are none.

use super::parts::{Cycles, Joins, Network, OneRegion};
use super::{Definition, Kind, Planner, Program, Request};
use crate::error::Result;

pub static DEFINITION: Definition = Definition::new("connected", Kind::Network, plan)
    .help("These cells form one region; repeat to add to it")
    .values("SYMBOL", |_| Ok(()))
    .in_3d()
    .exported_by(export);

fn plan(request: &Request<'_>, planner: &mut Planner<'_>) -> Result<()> {
    let joins = Joins::new(planner.model, &request.values)?;
    let network = joins.network(planner.model, &planner.cells);
    let flag = format!("--connected {}", request.values.join(" "));

    if limit_to_one_line(&joins, &network, &flag, planner)? {
        planner.add(&flag, OneRegion::of_lines(network));
    } else {
        planner.add(&flag, OneRegion::new(network));
    }
    Ok(())
}

/// If `network` is made of lines that cannot branch, this adds what follows from their being one,
/// and says so.
pub fn limit_to_one_line(
    joins: &Joins,
    network: &Network,
    flag: &str,
    planner: &mut Planner<'_>,
) -> Result<bool> {
    let can_branch = joins.with_arm_count(|arms| arms > 2).contains(&true);
    if !joins.are_lines(planner.model) || can_branch {
        return Ok(false);
    }
    let stubs = planner.track(&joins.with_arm_count(|arms| arms == 1))?;
    planner.add(flag, Cycles::of_path(network.clone(), stubs));
    Ok(true)
}

/// Every member must be reached from the first one.
const RULES: &str = "\
NAME_reached(S) :- S = #min { T : NAME_inside(T) }, NAME_inside(S).
NAME_reached(T) :- NAME_reached(S), NAME_link(S,_,T).
:- NAME_inside(S), not NAME_reached(S).
";

fn export(request: &Request<'_>, program: &mut Program<'_>) -> Result<()> {
    export_region("connected", request, program)
}

/// Writes that the request's symbols form one region. Its atoms begin with `name`.
pub fn export_region(name: &str, request: &Request<'_>, program: &mut Program<'_>) -> Result<()> {
    writeln!(program.out, "\n% --{name}")?;
    Joins::new(program.model, &request.values)?.export(name, program)?;
    Ok(write!(program.out, "{}", RULES.replace("NAME", name))?)
}
