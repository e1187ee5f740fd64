//! The `--tree` rule: the cells that hold the given symbols must form one connected region with no
//! loops, like a perfect maze.

use std::mem;

use super::connected;
use crate::constraint::shared::{Answer, Count, Forest, Joins, Network, OneRegion, Tracker, Turn};
use crate::constraint::{Kind, Planner, Program, Rule, RuleDefinition, quote};
use crate::error::Result;
use crate::grid::Side;
use crate::model::{Model, Symbol};
use crate::settings::{Declaration, Modes};
use crate::solve::{Constraint, Context, Objection, Wave};

/// The symbols given to `--tree`. Together, the cells that hold any of them must form one tree.
#[derive(Debug, Default)]
pub struct TreeRule {
    symbols: Vec<String>,
}

impl Rule for TreeRule {
    fn define() -> RuleDefinition<Self> {
        let option = Declaration::new("tree")
            .summary("Join all cells of this symbol into a maze that has no loops")
            .details(
                "There is then exactly one way between any two such cells. Repeat the option to \
                 count more symbols as the same maze.",
            )
            .example("terrain --size 30x10 --tree grass")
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
        let flag = format!("--tree {}", self.symbols.join(" "));
        planner.add(&flag, Count::new(network.members.clone(), 1, usize::MAX));
        let counted = without_spare_links(&network, &joins, planner);
        planner.add(&flag, Acyclic::new(counted));
        connected::grow_passages(&joins, &network, Turn::First, &flag, planner);
        connected::limit_to_one_line(&joins, &network, &flag, planner)?;
        planner.add(&flag, OneRegion::of_lines(network));
        Ok(())
    }

    fn export(&self, program: &mut Program<'_>) -> Result<()> {
        connected::export_region("tree", &self.symbols, program)?;
        export_spare_links(&Joins::new(program.model, &self.symbols)?, program)?;
        Ok(write!(program.out, "{RULES}")?)
    }

    fn bytes_per_cell(&self, _: &Model) -> usize {
        400
    }
}

/// A link inside a large tile that the tree does not count, so that the tile is no loop by itself.
///
/// The links that do count form a comb: all links along x, those along y in the tile's first column,
/// and those along z in its first row and column. If the map's edge cuts off the start of the tile,
/// the comb's back lies in the map's first column or row instead.
struct SpareLink<'a> {
    piece: &'a Symbol,
    side: Side,
    /// The link counts after all if its cell lies at the start of the map along this axis, and
    /// along any other axis for which it is listed as spare.
    axis: usize,
}

fn spare_links<'a>(joins: &Joins, model: &'a Model) -> Vec<SpareLink<'a>> {
    let mut links = Vec::new();
    for piece in joins.rooms(model).flatten() {
        let position = piece.draft.piece().map_or([0; 3], |it| it.position);
        for &side in model.sides().iter().filter(|&&it| piece.draft.is_inner(it)) {
            let axes = (0..side.axis()).filter(|&axis| position[axis] > 0);
            links.extend(axes.map(|axis| SpareLink { piece, side, axis }));
        }
    }
    links
}

fn without_spare_links(network: &Network, joins: &Joins, planner: &Planner<'_>) -> Network {
    let model = planner.model;
    let spare_links = spare_links(joins, model);
    if spare_links.is_empty() {
        return network.clone();
    }
    let track_arm = |&side: &Side| {
        Tracker::by_place(&planner.cells, model, &|is_at_start| {
            let mut has_arm = joins.across(side).to_vec();
            for link in &spare_links {
                if link.side == side && !is_at_start[link.axis] {
                    has_arm[usize::from(link.piece.id())] = false;
                }
            }
            has_arm
        })
    };
    Network {
        members: network.members.clone(),
        arms: model.sides().iter().map(track_arm).collect(),
    }
}

fn export_spare_links(joins: &Joins, program: &mut Program<'_>) -> Result<()> {
    let coordinates = &["X", "Y", "Z"][..program.model.topology.dimensions()];
    let site = coordinates.join(",");
    writeln!(program.out, "#defined tree_spare/2.")?;
    for SpareLink { piece, side, axis } in spare_links(joins, program.model) {
        let head = format!("tree_spare(({site}),{})", side.atom());
        let mut body = format!("symbol(({site}),{})", quote(piece.name()));
        if !program.wrap[axis] {
            body += &format!(", {} > 0", coordinates[axis]);
        }
        writeln!(program.out, "{head} :- {body}.")?;
    }
    Ok(())
}

/// The cost, in the solver's units of work, of one look-up or change in the `Forest`.
const FOREST_COST: u64 = 100;

/// The constraint that forbids loops for `--tree`. It keeps the links that are certain in a
/// `Forest`, and bans whatever would close a cycle.
#[derive(Clone, Debug)]
struct Acyclic {
    network: Network,
    forest: Forest,
    /// A bit mask for each cell, with a bit set for each side on which `forest` links the cell to
    /// its neighbour.
    links: Vec<u8>,
    /// The cells whose links in the wave may have changed since `forest` was last updated.
    changed: Vec<usize>,
    /// Whether each cell is listed in `changed`.
    is_changed: Vec<bool>,
}

impl Acyclic {
    fn new(network: Network) -> Self {
        let cell_count = network.cells().count();
        Self {
            network,
            forest: Forest::new(cell_count),
            links: vec![0; cell_count],
            changed: Vec::new(),
            is_changed: vec![false; cell_count],
        }
    }

    fn is_linked(&self, cell: usize, side: Side) -> bool {
        self.links[cell] >> side.index() & 1 == 1
    }

    fn toggle_link(&mut self, cell: usize, side: Side, other: usize) {
        self.links[cell] ^= 1 << side.index();
        self.links[other] ^= 1 << side.opposite().index();
    }

    fn cut_lost_links(&mut self, cell: usize) {
        for &side in self.network.cells().sides {
            if self.is_linked(cell, side)
                && self.network.surely_across(cell, side).is_none()
                && let Some(other) = self.network.cells().beside(cell, side)
            {
                self.forest.cut(cell, other);
                self.toggle_link(cell, side, other);
            }
        }
    }

    /// Adds the links of `cell` that have become certain to the forest. Returns false if one of
    /// them would close a cycle.
    fn add_new_links(&mut self, cell: usize) -> bool {
        for &side in self.network.cells().sides {
            if let Some(other) = self.network.surely_across(cell, side)
                && !self.is_linked(cell, side)
            {
                if self.forest.root(cell) == self.forest.root(other) {
                    return false;
                }
                self.forest.join(cell, other);
                self.toggle_link(cell, side, other);
            }
        }
        true
    }

    /// Checks each undecided link of `cell`, and bans the link or the cell itself from the tree if
    /// it would close a cycle.
    fn rule_out_cycles(&mut self, cell: usize, wave: &mut Wave) {
        let network = &self.network;
        let is_sure = network.members.at(cell) == Answer::Yes;
        let mut roots = Vec::new();
        for &side in network.cells().sides {
            let Some(other) = network.across(cell, side) else {
                continue;
            };
            if self.is_linked(cell, side) || network.members.at(other) != Answer::Yes {
                continue;
            }
            wave.work += FOREST_COST;
            let root = self.forest.root(other);
            match network.arms.get(side.index()) {
                Some(arm)
                    if is_sure
                        && network.surely_has_arm(other, side.opposite())
                        && self.forest.root(cell) == root =>
                {
                    arm.force_no(wave, cell);
                }
                None if roots.contains(&root) => return network.members.force_no(wave, cell),
                _ => roots.push(root),
            }
        }
    }
}

impl Constraint for Acyclic {
    fn update(&mut self, wave: &Wave, nodes: &[u32]) {
        self.network.update_fully(wave, nodes, |cell| {
            if !mem::replace(&mut self.is_changed[cell], true) {
                self.changed.push(cell);
            }
        });
    }

    fn update_cost(&self) -> u64 {
        self.network.update_cost()
    }

    fn enforce(&mut self, context: &mut Context<'_>) -> Result<(), Objection> {
        self.changed.sort_unstable();
        context.wave.work += FOREST_COST * self.changed.len() as u64;
        for index in 0..self.changed.len() {
            self.cut_lost_links(self.changed[index]);
        }
        // If a cycle is found, `changed` is left as it is, because the cycle may still be there
        // after the solver backtracks.
        for index in 0..self.changed.len() {
            let cell = self.changed[index];
            if !self.add_new_links(cell) {
                return Err(Objection::Broken(self.network.cells().locate(cell).node));
            }
        }
        while let Some(cell) = self.changed.pop() {
            self.is_changed[cell] = false;
            if !self.network.may_hold(cell) {
                continue;
            }
            self.rule_out_cycles(cell, context.wave);
            if self.network.members.at(cell) != Answer::Yes {
                continue;
            }
            for &side in self.network.cells().sides {
                if let Some(other) = self.network.across(cell, side) {
                    self.rule_out_cycles(other, context.wave);
                }
            }
        }
        Ok(())
    }
}

/// The clingo rule that a connected region is a tree, which holds if it has one link fewer than it
/// has cells. Each link is counted from both ends, so each cell counts -2.
const RULES: &str = "\
:- not #sum { 1,S,D : tree_link(S,D,_), not tree_spare(S,D); -2,S : tree_inside(S) } = -2.
";
