//! Which symbols belong to a network, and across which of their sides they join.

use std::sync::Arc;

use super::cells::MapCells;
use super::network::Network;
use super::tracker::{Property, Tracker};
use crate::constraint::Program;
use crate::error::Result;
use crate::grid::Side;
use crate::model::Model;

/// A side across which a symbol joins is one of its *arms*. Each list has an entry for each
/// symbol.
pub struct Joins {
    members: Vec<bool>,
    /// For each side. Empty unless an edge label was named: members then join on every side.
    arms: Vec<Vec<bool>>,
}

impl Joins {
    /// Each of `names` is an edge label, which gives an arm to the sides that have it, or else
    /// selects symbols that join on every side.
    pub fn new(model: &Model, names: &[&str]) -> Result<Self> {
        let mut members = vec![false; model.symbols.len()];
        let mut arms = vec![members.clone(); model.sides().len()];
        for name in names {
            for &side in model.sides() {
                let joining = joining_across(model, name, side)?;
                for symbol in (0..joining.len()).filter(|&symbol| joining[symbol]) {
                    members[symbol] = true;
                    arms[side.index()][symbol] = true;
                }
            }
        }
        let names_an_edge = names.iter().any(|name| model.edge_label(name).is_some());
        if !names_an_edge {
            arms.clear();
        }
        Ok(Self { members, arms })
    }

    /// Adds those of `symbols` that are no members yet, which then join on every side.
    pub fn include(&mut self, symbols: &[bool]) {
        for symbol in (0..symbols.len()).filter(|&symbol| symbols[symbol]) {
            if !self.members[symbol] {
                self.members[symbol] = true;
                for arms in &mut self.arms {
                    arms[symbol] = true;
                }
            }
        }
    }

    pub fn members(&self) -> &[bool] {
        &self.members
    }

    /// Whether each arm must meet another. A tile's does, which is not so of a glyph in a sample.
    pub fn are_lines(&self, model: &Model) -> bool {
        model.is_tileset() && !self.arms.is_empty()
    }

    /// The symbols that join across `side`.
    pub fn across(&self, side: Side) -> &[bool] {
        self.arms.get(side.index()).unwrap_or(&self.members)
    }

    /// The symbols whose number of arms passes `test`.
    pub fn with_arm_count(&self, test: impl Fn(usize) -> bool) -> Vec<bool> {
        let arm_count = |symbol: usize| self.arms.iter().filter(|arms| arms[symbol]).count();
        (0..self.members.len()).map(arm_count).map(test).collect()
    }

    /// Writes the atoms `NAME_inside(Site)` and `NAME_link(Site,Side,Other)`.
    pub fn export(&self, name: &str, program: &mut Program<'_>) -> Result<()> {
        writeln!(program.out, "#defined {name}_joins/2.")?;
        for &side in program.model.sides() {
            let side_name = side.atom();
            let opposite_name = side.opposite().atom();
            writeln!(program.out, "opposite({side_name},{opposite_name}).")?;
            for symbol in program.names(self.across(side)) {
                writeln!(program.out, "{name}_joins({symbol},{side_name}).")?;
            }
        }
        let arm = format!("{name}_arm");
        writeln!(program.out, "{arm}(S,D) :- symbol(S,A), {name}_joins(A,D).")?;
        writeln!(program.out, "{name}_inside(S) :- {arm}(S,_).")?;
        writeln!(
            program.out,
            "{name}_link(S,D,T) :- beside(S,D,T), opposite(D,E), {arm}(S,D), {arm}(T,E)."
        )?;
        Ok(())
    }

    /// The same, followed across the cells of a map.
    pub fn network(&self, model: &Model, cells: &Arc<MapCells>) -> Network {
        let track = |symbols: &Vec<bool>| Tracker::new(cells, Property::new(model, symbols));
        Network {
            members: track(&self.members),
            arms: self.arms.iter().map(track).collect(),
        }
    }
}

fn joining_across(model: &Model, name: &str, side: Side) -> Result<Vec<bool>> {
    let Some(label) = model.edge_label(name) else {
        return model.select(name);
    };
    let symbols = model.symbols.iter();
    Ok(symbols.map(|symbol| symbol.has_edge(side, label)).collect())
}
