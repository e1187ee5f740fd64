//! Makes the cells that a template marks agree in a tag, for example so that two lines of a poem
//! end in the same rhyme.
//!
//! A tag `KEY:VALUE` gives a symbol a value for that key. All cells that the template marks with
//! the same `KEY=LABEL` must have one such value in common. No option turns this constraint on, so
//! it has no `RuleDefinition`.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Planner;
use super::plan::PLANNING;
use crate::error::Result;
use crate::grid::Location;
use crate::model::{Model, Variable};
use crate::solve::{Constraint, Context, Objection, Wave, bits};

/// The cost, in the solver's units of work, of checking one pattern of one cell.
const PATTERN_COST: u64 = 10;

/// The values that each symbol has for one tag key, such as its rhymes. The values are numbered
/// from 0, so that they fit a bit set.
type Values = Arc<[Vec<usize>]>;

/// Adds the constraint that makes the cells of each template variable (`KEY=LABEL`) share a tag
/// value. `agreements` maps each variable to the cells that are marked with it.
pub fn plan(agreements: &BTreeMap<&Variable, Vec<usize>>, planner: &mut Planner<'_>) -> Result<()> {
    let mut by_key: FxHashMap<&str, Values> = FxHashMap::default();
    let mut groups = Vec::new();
    let mut groups_at: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
    for (variable, cells) in agreements {
        planner.timer.check(PLANNING)?;
        let values = by_key
            .entry(&variable.key)
            .or_insert_with(|| number_values(variable, planner.model));
        let locations: Vec<Location> = cells
            .iter()
            .map(|&cell| planner.cells.locate(cell))
            .collect();
        for location in &locations {
            groups_at
                .entry(location.node)
                .or_default()
                .push(groups.len());
        }
        groups.push(Group {
            locations,
            values: Arc::clone(values),
        });
    }
    let Some(first) = agreements.keys().next() else {
        return Ok(());
    };
    let flag = match agreements.len() {
        1 => format!("the template's `{first}`"),
        _ => format!("the template's `{first}` and the like"),
    };
    let agreement = Agreement {
        model: Arc::clone(planner.model),
        groups: groups.into(),
        groups_at: Arc::new(groups_at),
        stale: Vec::new(),
    };
    planner.add(&flag, agreement);
    Ok(())
}

fn number_values(variable: &Variable, model: &Model) -> Values {
    let mut numbers = FxHashMap::default();
    let mut by_symbol = Vec::new();
    for symbol in &model.symbols {
        let number = |value| {
            let next = numbers.len();
            *numbers.entry(value).or_insert(next)
        };
        by_symbol.push(variable.values(symbol).map(number).collect());
    }
    by_symbol.into()
}

/// The cells that a template marks with the same `KEY=LABEL`, and which must share a tag value.
#[derive(Debug)]
struct Group {
    locations: Vec<Location>,
    values: Values,
}

#[derive(Clone, Debug)]
struct Agreement {
    model: Arc<Model>,
    groups: Arc<[Group]>,
    /// Maps a node to the indices of the groups that have a cell in that node.
    groups_at: Arc<FxHashMap<usize, Vec<usize>>>,
    stale: Vec<usize>,
}

impl Agreement {
    /// Finds the tag values that every cell of `group` can still have, and removes from those cells
    /// each symbol that has none of these values.
    fn narrow(&self, group: &Group, wave: &mut Wave) {
        let value_count = group
            .values
            .iter()
            .flatten()
            .max()
            .map_or(0, |last| last + 1);
        let words = value_count.div_ceil(64);
        let values_of = |pattern: usize, slot: usize| {
            let symbol = self.model.pattern(pattern)[slot];
            group.values[usize::from(symbol)].iter().copied()
        };
        let mut shared = bits::collect(words, 0..value_count);
        for &Location { node, slot } in &group.locations {
            let values = bits::members(wave.domain(node)).flat_map(|it| values_of(it, slot));
            bits::intersect(&mut shared, &bits::collect(words, values));
        }
        for &Location { node, slot } in &group.locations {
            let agrees =
                |&pattern: &usize| values_of(pattern, slot).any(|it| bits::contains(&shared, it));
            let kept = bits::collect(
                wave.rules.words,
                bits::members(wave.domain(node)).filter(agrees),
            );
            wave.work += PATTERN_COST * bits::count(wave.domain(node)) as u64;
            wave.keep(node, &kept);
        }
    }

    fn groups_of(&self, nodes: impl Iterator<Item = usize>) -> Vec<usize> {
        let lists = nodes.filter_map(|node| self.groups_at.get(&node));
        let mut groups: Vec<usize> = lists.flatten().copied().collect();
        groups.sort_unstable();
        groups.dedup();
        groups
    }
}

impl Constraint for Agreement {
    fn update(&mut self, _: &Wave, nodes: &[u32]) {
        let groups = self.groups_of(nodes.iter().map(|&node| node as usize));
        self.stale.extend(groups);
    }

    fn enforce(&mut self, context: &mut Context<'_>) -> Result<(), Objection> {
        while let Some(group) = self.stale.pop() {
            self.narrow(&self.groups[group], context.wave);
        }
        Ok(())
    }

    fn add_tied_nodes(&self, nodes: &mut Vec<usize>) {
        for group in self.groups_of(nodes.iter().copied()) {
            nodes.extend(self.groups[group].locations.iter().map(|it| it.node));
        }
    }
}
