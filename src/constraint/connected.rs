//! `--connected`: the cells that hold some symbols form one region, or there are none.

use super::parts::{Cycles, Joins, OneRegion};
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

    // A tile's arm always meets another, which is not so of a glyph in a sample.
    let arms_meet = planner.model.is_tileset() && joins.has_arms();
    let can_branch = joins.with_arm_count(|arms| arms > 2).contains(&true);
    if arms_meet && !can_branch {
        let stubs = planner.track(&joins.with_arm_count(|arms| arms == 1))?;
        planner.add(&flag, Cycles::of_path(network.clone(), stubs));
        planner.add(&flag, OneRegion::of_lines(network));
    } else {
        planner.add(&flag, OneRegion::new(network));
    }
    Ok(())
}

/// Every member must be reached from the first one.
const RULES: &str = "\
#defined joins/2.
inside(S) :- symbol(S,Name), joins(Name,_).
reached(S) :- S = #min { T : inside(T) }, inside(S).
reached(T) :- reached(S), beside(S,D,T), opposite(D,E), \
symbol(S,A), joins(A,D), symbol(T,B), joins(B,E).
:- inside(S), not reached(S).
";

fn export(request: &Request<'_>, program: &mut Program<'_>) -> Result<()> {
    write!(program.out, "\n% --connected\n{RULES}")?;
    let joins = Joins::new(program.model, &request.values)?;
    for &side in program.model.sides() {
        let side_name = side.name();
        let opposite_name = side.opposite().name();
        writeln!(program.out, "opposite({side_name},{opposite_name}).")?;
        for name in program.names(joins.across(side)) {
            writeln!(program.out, "joins({name},{side_name}).")?;
        }
    }
    Ok(())
}
