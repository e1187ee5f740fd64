//! The `--connected` rule: all cells that hold the given symbols must form one connected region. A
//! map with no such cells also passes.

use crate::constraint::shared::{
    Cycles, Joins, LandBridges, Network, OneRegion, Passages, Tips, Turn,
};
use crate::constraint::{Kind, Planner, Program, Rule, RuleDefinition};
use crate::error::Result;
use crate::model::Model;
use crate::settings::{Declaration, Modes};

/// The symbols given to `--connected`. Together, the cells that hold any of them must form one
/// region.
#[derive(Debug, Default)]
pub struct ConnectedRule {
    symbols: Vec<String>,
}

impl Rule for ConnectedRule {
    fn define() -> RuleDefinition<Self> {
        let option = Declaration::new("connected")
            .summary("Join all cells of this symbol into one region")
            .details(
                "A player can then walk from any such cell to any other. Repeat the option to \
                 count more symbols as the same region. With an edge label, cells join only \
                 across that edge.",
            )
            .example("dungeon --border '#' --connected .")
            .takes_many(
                "SYMBOL",
                |text| Ok(text.to_owned()),
                |rule: &mut Self, symbol| rule.symbols.push(symbol),
            );

        RuleDefinition {
            kind: Kind::Network,
            modes: Modes::FINITE.and_3d().and_export(),
            options: vec![option],
        }
    }

    fn plan(&self, planner: &mut Planner<'_>) -> Result<()> {
        let joins = Joins::new(planner.model, &self.symbols)?;
        let network = joins.network(planner.model, &planner.cells);
        let flag = format!("--connected {}", self.symbols.join(" "));

        grow_passages(&joins, &network, Turn::Second, &flag, planner);
        if let Some(passages) = Passages::over(&joins, planner.model) {
            planner.add(&flag, LandBridges::new(network.members.clone(), passages));
        }
        if limit_to_one_line(&joins, &network, &flag, planner)? {
            planner.add(&flag, OneRegion::of_lines(network));
        } else {
            planner.add(&flag, OneRegion::new(network));
        }
        Ok(())
    }

    fn export(&self, program: &mut Program<'_>) -> Result<()> {
        export_region("connected", &self.symbols, program)
    }

    fn subjects(&self) -> &[String] {
        &self.symbols
    }

    fn bytes_per_cell(&self, model: &Model) -> usize {
        let joins = Joins::new(model, &self.symbols);
        let is_one_line = joins.is_ok_and(|joins| joins.cannot_branch(model));
        if is_one_line { 256 } else { 128 }
    }
}

/// Has the search grow `network` outward from one place, if it consists of passages made of cells. A
/// line such as a pipe would wall itself in, whereas a passage can simply end.
pub fn grow_passages(
    joins: &Joins,
    network: &Network,
    turn: Turn,
    flag: &str,
    planner: &mut Planner<'_>,
) {
    if !joins.are_lines(planner.model) {
        planner.add(flag, Tips::new(network.clone(), turn));
    }
}

/// Adds a constraint that forbids stray loops and extra ends, if `network` consists of lines that
/// cannot branch, such as pipes with no junction tile. A connected region of such lines can only be
/// one single line. Returns whether the constraint was added.
pub fn limit_to_one_line(
    joins: &Joins,
    network: &Network,
    flag: &str,
    planner: &mut Planner<'_>,
) -> Result<bool> {
    if !joins.cannot_branch(planner.model) {
        return Ok(false);
    }
    let stubs = planner.track(&joins.with_arm_count(|arms| arms == 1))?;
    planner.add(flag, Cycles::of_path(network.clone(), stubs));
    Ok(true)
}

/// Clingo rules which say that every cell of the region can be reached from its first cell.
const RULES: &str = "\
NAME_reached(S) :- S = #min { T : NAME_inside(T) }, NAME_inside(S).
NAME_reached(T) :- NAME_reached(S), NAME_link(S,_,T).
:- NAME_inside(S), not NAME_reached(S).
";

/// Writes clingo rules that require the cells of `symbols` to form one connected region. The names
/// of the atoms begin with `name`.
pub fn export_region(name: &str, symbols: &[String], program: &mut Program<'_>) -> Result<()> {
    writeln!(program.out, "\n% --{name}")?;
    Joins::new(program.model, symbols)?.export(name, program)?;
    Ok(write!(program.out, "{}", RULES.replace("NAME", name))?)
}
