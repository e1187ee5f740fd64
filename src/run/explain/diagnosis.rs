//! Works out the cause of a failed search.

use super::clashing_pins::clashing_pins;
use super::clashing_rules::clashing_rules;
use super::failure::{Advice, BlamedRule, Cause, NamedPin, SearchFailure};
use super::loose_ends::LooseEnds;
use crate::constraint::Kind;
use crate::run::instance::Instance;
use crate::solve::{Contradiction, Outcome, Solver, bits};
use crate::timer::Timer;

/// The state of a search that has ended, from which `diagnose` works out why it failed.
pub struct Stopped<'a> {
    pub instance: &'a Instance,
    pub solver: &'a Solver,
    /// The seed that is reported to the user, which may differ from the solver's own seed.
    pub seed: u64,
    pub timer: Timer,
    /// The proof that there is no solution, if it came from counting loose ends.
    pub loose_ends: Option<&'a LooseEnds>,
}

/// Returns why the search failed, or `None` if it has not. Finding the pins that clash takes some
/// further short searches.
pub fn diagnose(search: &Stopped<'_>) -> Option<SearchFailure> {
    let instance = search.instance;
    let mut limits = Vec::new();
    let mut advice = Vec::from_iter(size_advice(instance));
    let cause = match (search.solver.outcome()?, search.loose_ends) {
        (Outcome::Solved, _) => return None,
        (Outcome::GaveUp, _) => gave_up(search),
        (Outcome::Impossible(_), Some(ends)) => {
            advice.clear();
            Cause::LooseEnds {
                label: ends.label.clone(),
                count: ends.count,
                cell: instance.layout.middle(ends.node),
            }
        }
        (Outcome::Impossible(contradiction), None) => {
            if is_emptied(search, contradiction) {
                limits = clashing_rules(instance, search.solver.wave(), contradiction.node);
            }
            if !instance.plan.mirrored_axes.is_empty() {
                let is_tileset = instance.model().is_tileset();
                advice.insert(0, Advice::Mirror { is_tileset });
            }
            let clash = clashing_pins(instance, search.solver.steps(), search.seed, search.timer);
            // For a sample, the limits would speak of the sides of patterns, which helps nobody here.
            if clash.needs_room && !instance.model().is_tileset() {
                limits.clear();
                advice = vec![Advice::Room {
                    name: clash.pins[0].name.clone(),
                }];
            }
            no_solution(search, contradiction, clash.pins)
        }
    };
    Some(SearchFailure {
        size: instance.size(),
        cause,
        limits,
        advice,
    })
}

fn gave_up(search: &Stopped<'_>) -> Cause {
    let worst = search.solver.worst_contradiction();
    Cause::GaveUp {
        seed: search.seed,
        steps: search.solver.steps(),
        contradictions: search.solver.contradictions(),
        cell: worst.map(|worst| search.instance.layout.middle(worst.node)),
        rule: worst.and_then(|worst| blamed_rule(search.instance, worst)),
    }
}

fn no_solution(search: &Stopped<'_>, contradiction: Contradiction, pins: Vec<NamedPin>) -> Cause {
    let instance = search.instance;
    let steps = search.solver.steps();
    let rule = blamed_rule(instance, contradiction);
    if !pins.is_empty() {
        return Cause::Pins { pins, rule };
    }

    let constraints = &instance.plan.constraints;
    let planned = contradiction.constraint.and_then(|it| constraints.get(it));
    let is_count = planned.is_some_and(|planned| planned.kind == Kind::Count);
    match rule {
        Some(rule) if is_count && steps == 0 && !is_emptied(search, contradiction) => {
            Cause::Count { rule }
        }
        rule => Cause::Contradiction {
            cell: instance.layout.middle(contradiction.node),
            rule,
            has_searched: steps > 0,
        },
    }
}

/// Whether the contradiction is a node with no pattern left, as opposed to a constraint's
/// objection.
fn is_emptied(search: &Stopped<'_>, contradiction: Contradiction) -> bool {
    bits::is_empty(search.solver.wave().domain(contradiction.node))
}

/// Returns the rule behind a contradiction, unless the model's own neighbour rules caused it.
fn blamed_rule(instance: &Instance, contradiction: Contradiction) -> Option<BlamedRule> {
    // The constraints of a user of the library are numbered after all the planned ones.
    match instance.plan.constraints.get(contradiction.constraint?) {
        Some(planned) => Some(BlamedRule::Option(planned.flag.clone())),
        None => Some(BlamedRule::Custom),
    }
}

fn size_advice(instance: &Instance) -> Option<Advice> {
    let (model, size) = (instance.model(), instance.size());
    let mut sample_sizes = model.sample_sizes();
    let axis = model.topology.vertical_axis();

    if model.is_framed() && !sample_sizes.clone().any(|it| it == size) {
        let sample_size = model.largest_sample_size();
        Some(Advice::Frame { sample_size })
    } else if instance.spec.settings.ground
        && sample_sizes.all(|it| size.axes()[axis] < it.axes()[axis] / 2)
    {
        Some(Advice::TooLow)
    } else if instance.layout.cells.wrap.contains(&true) {
        Some(Advice::Wrap)
    } else {
        None
    }
}
