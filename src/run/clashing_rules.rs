//! Which neighbours and restrictions left a node with nothing.

use super::candidates::Candidates;
use super::map::Scene;
use super::search::Search;
use crate::error::{counted, listed};
use crate::grid::reversed;
use crate::solve::{Origin, Rules, bits};

const MAX_HINTS: usize = 4;
const MAX_NAMES: usize = 5;

/// What one neighbour or restriction allows in the node.
struct Cause {
    /// Who it is, as the subject of a sentence.
    subject: String,
    allowed: Vec<u64>,
}

/// Hints that say what each neighbour and restriction allows in an emptied `node`: as few of them
/// as leave nothing.
pub fn clashing_rules(run: &Search, node: usize) -> Vec<String> {
    let rules = &run.model().rules;
    let directions = 0..rules.offsets.len();
    let mut causes: Vec<Cause> = directions
        .filter_map(|direction| neighbour_cause(run, node, direction))
        .collect();
    for restriction in run.generator.all_restrictions().iter() {
        if restriction.node as usize == node {
            causes.push(Cause {
                subject: origin_name(run, restriction.origin),
                allowed: restriction.patterns.to_vec(),
            });
        }
    }
    drop_redundant(&mut causes, rules);

    let hint = |Cause { subject, allowed }: &Cause| {
        if bits::is_empty(allowed) {
            format!("{subject} allows nothing")
        } else {
            format!("{subject} allows only {}", set_name(run, allowed, node))
        }
    };
    causes.iter().take(MAX_HINTS).map(hint).collect()
}

fn neighbour_cause(run: &Search, node: usize, direction: usize) -> Option<Cause> {
    let model = run.model();
    let wave = run.solver.wave();
    let neighbour = wave.neighbour(node, direction)?;
    let domain = wave.domain(neighbour);
    if bits::is_empty(domain) {
        return None;
    }

    let offsets = &model.rules.offsets;
    let back = reversed(offsets[direction]);
    let back_direction = offsets.iter().position(|&offset| offset == back)?;
    let name = set_name(run, domain, neighbour);
    let at = run.describe(neighbour);
    let subject = match model.topology.side_toward(back) {
        Some(side) => format!("the `{}` side of {name} at {at}", side.name()),
        None => format!("the {name} at {at}"),
    };
    let allowed = model.rules.support(domain, back_direction);
    Some(Cause { subject, allowed })
}

/// Drops, last first, each cause without which the others allow no more.
fn drop_redundant(causes: &mut Vec<Cause>, rules: &Rules) {
    let allowed_by_all = intersection(causes, rules);
    for index in (0..causes.len()).rev() {
        let cause = causes.remove(index);
        if intersection(causes, rules) != allowed_by_all {
            causes.insert(index, cause);
        }
    }
}

fn intersection(causes: &[Cause], rules: &Rules) -> Vec<u64> {
    let mut common = rules.all.clone();
    for cause in causes {
        bits::intersect(&mut common, &cause.allowed);
    }
    common
}

fn origin_name(run: &Search, origin: Origin) -> String {
    match origin {
        Origin::Pin => "the template".to_owned(),
        Origin::Constraint(index) => {
            let planned = &run.generator.plan.restrictions[usize::from(index)];
            planned.flag.clone()
        }
        Origin::Boundary(index) => run.model().boundaries[usize::from(index)].describe(),
    }
}

/// The tiles in `patterns` or, for a sample, how many there are and what they show at `node`.
fn set_name(run: &Search, patterns: &[u64], node: usize) -> String {
    let model = run.model();
    let layout = run.generator.layout;
    let candidates = Candidates::Several {
        domain: patterns,
        slot: layout.locate(layout.middle(node)).slot,
    };
    let weights = candidates.weights(model);
    let names = weights
        .iter()
        .map(|entry| model.symbols[usize::from(entry.symbol)].name.as_str());
    let names = listed(names, MAX_NAMES);
    if model.has_one_cell_patterns() {
        return names;
    }
    let count = counted(bits::count(patterns), "pattern");
    format!("{count} around {names}")
}
