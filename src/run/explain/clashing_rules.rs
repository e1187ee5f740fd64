//! Finds which neighbours and restrictions left a node with no pattern.

use super::failure::{BlamedRule, Limit, Limiter, PatternSet};
use crate::grid::reversed;
use crate::run::candidates::Candidates;
use crate::run::instance::Instance;
use crate::solve::{Origin, Rules, Wave, bits};

/// The most neighbours and restrictions that an error names as the reasons why nothing fits at a
/// node.
const MAX_LIMITS: usize = 4;

/// A neighbour or a restriction, with the set of patterns that it allows in the emptied node.
struct Suspect {
    limiter: Limiter,
    allowed: Vec<u64>,
}

/// Returns the neighbours and restrictions that together leave nothing for the emptied `node`,
/// without those that make no difference.
pub fn clashing_rules(instance: &Instance, wave: &Wave, node: usize) -> Vec<Limit> {
    let rules = &instance.model().rules;
    let directions = 0..rules.offsets.len();
    let mut suspects: Vec<Suspect> = directions
        .filter_map(|direction| neighbour(instance, wave, node, direction))
        .collect();
    for restriction in instance.restrictions(&instance.pins.list).iter() {
        if restriction.node as usize == node {
            suspects.push(Suspect {
                limiter: limiter_of(instance, restriction.origin),
                allowed: restriction.patterns.to_vec(),
            });
        }
    }
    drop_redundant(&mut suspects, rules);

    let limit = |suspect: Suspect| Limit {
        by: suspect.limiter,
        allowed: pattern_set(instance, &suspect.allowed, node),
    };
    suspects.into_iter().take(MAX_LIMITS).map(limit).collect()
}

fn neighbour(instance: &Instance, wave: &Wave, node: usize, direction: usize) -> Option<Suspect> {
    let model = instance.model();
    let neighbour = wave.neighbour(node, direction)?;
    let domain = wave.domain(neighbour);
    if bits::is_empty(domain) {
        return None;
    }

    let offsets = &model.rules.offsets;
    let back = reversed(offsets[direction]);
    let back_direction = offsets.iter().position(|&offset| offset == back)?;
    Some(Suspect {
        limiter: Limiter::Neighbour {
            cell: instance.layout.middle(neighbour),
            side: model.topology.side_toward(back),
            holds: pattern_set(instance, domain, neighbour),
        },
        allowed: model.rules.support(domain, back_direction),
    })
}

/// Drops each suspect that bans only patterns which the other suspects ban too. It checks the last
/// suspect first.
fn drop_redundant(suspects: &mut Vec<Suspect>, rules: &Rules) {
    let allowed_by_all = intersection(suspects, rules);
    for index in (0..suspects.len()).rev() {
        let suspect = suspects.remove(index);
        if intersection(suspects, rules) != allowed_by_all {
            suspects.insert(index, suspect);
        }
    }
}

fn intersection(suspects: &[Suspect], rules: &Rules) -> Vec<u64> {
    let mut common = rules.all.clone();
    for suspect in suspects {
        bits::intersect(&mut common, &suspect.allowed);
    }
    common
}

fn limiter_of(instance: &Instance, origin: Origin) -> Limiter {
    match origin {
        Origin::Pin => Limiter::Pin,
        Origin::Constraint(index) => {
            let planned = &instance.plan.restrictions[usize::from(index)];
            Limiter::Rule(BlamedRule::Option(planned.flag.clone()))
        }
        Origin::Boundary(index) => {
            Limiter::Boundary(instance.model().boundaries[usize::from(index)].describe())
        }
    }
}

/// Describes `patterns` by the symbols that they would put in the middle cell of `node`.
fn pattern_set(instance: &Instance, patterns: &[u64], node: usize) -> PatternSet {
    let (model, layout) = (instance.model(), instance.layout);
    let candidates = Candidates::Several {
        domain: patterns,
        slot: layout.locate(layout.middle(node)).slot,
    };
    let weights = candidates.weights(model);
    let symbols = weights
        .iter()
        .map(|it| &model.symbols[usize::from(it.symbol)]);
    PatternSet {
        names: symbols.map(|symbol| symbol.name().to_owned()).collect(),
        pattern_count: (!model.has_one_cell_patterns()).then(|| bits::count(patterns)),
    }
}
