//! Works out which symbols belong to a network, such as a system of roads or pipes, and on which
//! sides each symbol connects to its neighbours.

use std::sync::Arc;

use super::cells::MapCells;
use super::network::Network;
use super::tracker::{Property, Tracker};
use crate::constraint::Program;
use crate::error::Result;
use crate::grid::Side;
use crate::model::{Model, Symbol, Term, glyph};

/// Records which symbols are *members* of a network, and on which sides they connect. A side on
/// which a symbol connects is called an *arm*: a straight pipe has two. Each list of booleans is
/// indexed by symbol.
pub struct Joins {
    members: Vec<bool>,
    /// `arms[side][symbol]` is true if the symbol connects on that side. The list is empty if the
    /// user named no edge label, and then every member connects on every side.
    arms: Vec<Vec<bool>>,
}

impl Joins {
    /// Builds the network from the `names` that the user gave. A name that is an edge label makes
    /// symbols connect on the sides that carry the label. Any other name selects symbols that
    /// connect on every side.
    pub fn new(model: &Model, names: &[String]) -> Result<Self> {
        let mut members = vec![false; model.symbols.len()];
        let mut arms = vec![members.clone(); model.sides().len()];
        let mut names_an_edge = false;
        for name in names {
            model.select_as_network(name)?;
            let expression = model.expression(name)?;
            names_an_edge |= expression
                .terms()
                .any(|term| label_of(model, term).is_some());
            for &side in model.sides() {
                let joining = expression
                    .evaluate(members.len(), &|term| joining_across(model, term, side))?;
                for symbol in (0..joining.len()).filter(|&symbol| joining[symbol]) {
                    members[symbol] = true;
                    arms[side.index()][symbol] = true;
                }
            }
        }
        if !names_an_edge {
            arms.clear();
        }
        Ok(Self { members, arms })
    }

    /// Adds the symbols flagged in `symbols` to the network, connecting on every side. Symbols that
    /// are already members keep the connections that they have.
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

    /// Returns whether some members connect only on certain sides.
    pub fn has_arms(&self) -> bool {
        !self.arms.is_empty()
    }

    /// Returns whether the network is made of lines that always continue into the neighbouring
    /// cell. That holds for tiles that connect by edge labels, but not for the glyphs of a sample,
    /// where a line may point at a neighbour that does not connect back.
    pub fn are_lines(&self, model: &Model) -> bool {
        model.is_tileset() && !self.arms.is_empty()
    }

    /// Returns whether the network is made of lines, and has no tile in which a line branches.
    pub fn cannot_branch(&self, model: &Model) -> bool {
        self.are_lines(model) && !self.with_arm_count(|arms| arms > 2).contains(&true)
    }

    /// Returns a flag for each symbol that says whether the symbol connects to its neighbour on
    /// `side`.
    pub fn across(&self, side: Side) -> &[bool] {
        self.arms.get(side.index()).unwrap_or(&self.members)
    }

    /// Returns a flag for each symbol that says whether its number of arms (connecting sides)
    /// passes `test`.
    pub fn with_arm_count(&self, test: impl Fn(usize) -> bool) -> Vec<bool> {
        let arm_count = |symbol: usize| self.arms.iter().filter(|arms| arms[symbol]).count();
        (0..self.members.len()).map(arm_count).map(test).collect()
    }

    /// Lists the large tiles that the network fills, each as its pieces. `--tree` and `--loop` treat
    /// such a tile as one cell. A tile whose glyphs draw every inner link is not listed, since a
    /// loop that can be seen in it is a real one.
    pub fn rooms<'a>(&self, model: &'a Model) -> impl Iterator<Item = &'a [Symbol]> {
        model.wholes().filter(move |pieces| {
            let mut is_drawn = !self.arms.is_empty();
            for piece in *pieces {
                for &side in model.sides().iter().filter(|&&it| piece.draft.is_inner(it)) {
                    if !self.across(side)[usize::from(piece.id())] {
                        return false;
                    }
                    is_drawn &= glyph::stroke(piece.glyph(), side).is_some();
                }
            }
            pieces.len() > 1 && !is_drawn
        })
    }

    /// Sets whether `symbol` connects on `side`. It is a member for as long as it has any arm. The
    /// network must have been built from an edge label.
    pub fn set_arm(&mut self, symbol: &Symbol, side: Side, has_arm: bool) {
        let id = usize::from(symbol.id());
        self.arms[side.index()][id] = has_arm;
        self.members[id] = self.arms.iter().any(|arms| arms[id]);
    }

    /// Writes the clingo rules that describe this network. They define `NAME_inside(Site)` for the
    /// cells in the network and `NAME_link(Site,Side,Other)` for connected neighbours, where `NAME`
    /// is `name`.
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

    /// Creates a `Network`, which tracks for each cell of a map whether the cell can still be a
    /// member and on which sides it can still connect.
    pub fn network(&self, model: &Model, cells: &Arc<MapCells>) -> Network {
        let track = |symbols: &Vec<bool>| Tracker::new(cells, Property::new(model, symbols));
        Network {
            members: track(&self.members),
            arms: self.arms.iter().map(track).collect(),
        }
    }
}

/// Returns the edge label across which `term` joins symbols. A negated label only leaves symbols out.
fn label_of<'a>(model: &Model, term: Term<'a>) -> Option<&'a str> {
    model.edge_label(term.name).filter(|_| !term.is_negated)
}

fn joining_across(model: &Model, term: Term<'_>, side: Side) -> Result<Vec<bool>> {
    let Some(label) = label_of(model, term) else {
        return model.select_label_first(term.name);
    };
    let symbols = model.symbols.iter();
    Ok(symbols
        .map(|symbol| symbol.draft.has_edge(side, label))
        .collect())
}
