//! Why a run failed, in the user's terms.

use super::clashing_pins::clashing_pins;
use super::clashing_rules::clashing_rules;
use super::loose_ends::LooseEnds;
use super::map::Scene;
use super::process::Process;
use super::search::Search;
use crate::constraint::{Kind, PlannedConstraint};
use crate::error::{Error, ErrorKind, counted};
use crate::solve::{Contradiction, bits};

pub fn no_solution(run: &Search, contradiction: Contradiction) -> Error {
    if let Some(ends) = &run.loose_ends {
        return blame_loose_ends(run, ends);
    }
    let pins = clashing_pins(run);
    let reason = match pins.split_last() {
        Some((last, others)) => blame_pins(others, last, blamed_flag(run, contradiction)),
        None => blame_rules(run, contradiction),
    };
    let message = format!("no solution at {}: {reason}", run.size());
    let mut error = Error::of_kind(ErrorKind::NoSolution, message);
    if is_emptied(run, contradiction) {
        for hint in clashing_rules(run, contradiction.node) {
            error = error.hint(hint);
        }
    }
    with_size_hint(run, with_mirror_hint(run, error))
}

pub fn gave_up(run: &Search) -> Error {
    let worst = run.solver.worst_contradiction();
    let steps = counted(run.steps() as usize, "step");
    let contradictions = counted(run.contradictions() as usize, "contradiction");
    let mut message = format!("gave up after {steps} and {contradictions}");
    if let Some(worst) = worst {
        message += &format!("; it kept failing near {}", run.describe(worst.node));
    }

    let mut error = Error::of_kind(ErrorKind::GaveUp, message).hint(format!(
        "there may be a solution all the same: \
         try a longer --timeout, a smaller --size, or a --seed other than {}",
        run.seed
    ));
    if let Some(flag) = worst.and_then(|worst| blamed_flag(run, worst)) {
        error = error.hint(format!(
            "{flag} is what it could not meet: try asking for less"
        ));
    }
    with_size_hint(run, error)
}

fn blame_loose_ends(run: &Search, ends: &LooseEnds) -> Error {
    let label = &ends.label;
    let count = counted(ends.count, "loose end");
    let at = run.describe(ends.node);
    let message = format!(
        "no solution at {}: {count} of `{label}` cannot pair up in the area at {at}",
        run.size()
    );
    let reason = format!("no tile ends a line of `{label}`, so an even number must enter an area");
    Error::of_kind(ErrorKind::NoSolution, message)
        .hint(reason)
        .hint("change a pin, the border or the --size, or add a tile with a dead end")
}

fn blame_pins(others: &[String], last: &str, flag: Option<&str>) -> String {
    let is_alone = others.is_empty();
    let others = others.join(", ");
    match flag {
        None if is_alone => format!("the pin {last} fits no map"),
        Some(flag) if is_alone => format!("the pin {last} cannot be kept with {flag}"),
        None => format!("the pins {others} and {last} clash"),
        Some(flag) => format!("the pins {others} and {last} clash under {flag}"),
    }
}

fn blame_rules(run: &Search, contradiction: Contradiction) -> String {
    let at = run.describe(contradiction.node);
    let has_searched = run.steps() > 0;
    // A count that fails of itself has no one place.
    let is_count = planned(run, contradiction).is_some_and(|planned| planned.kind == Kind::Count);
    let is_placeless = is_count && !is_emptied(run, contradiction);

    match blamed_flag(run, contradiction) {
        Some(flag) if has_searched => {
            format!("every choice was tried, and the last broke {flag} at {at}")
        }
        Some(flag) if is_placeless => {
            let cells = counted(run.size().count(), "cell");
            format!("{flag} cannot be met in {cells} of this input")
        }
        Some(flag) => format!("{flag} cannot be met, which shows at {at}"),
        None if has_searched => {
            format!("every choice was tried, and the last left nothing that fits at {at}")
        }
        None => format!("nothing fits at {at}"),
    }
}

/// Whether a domain became empty, as opposed to a constraint objecting.
fn is_emptied(run: &Search, contradiction: Contradiction) -> bool {
    bits::is_empty(run.solver.wave().domain(contradiction.node))
}

/// The built-in constraint behind a contradiction. The library user's own come after them all.
fn planned(run: &Search, contradiction: Contradiction) -> Option<&PlannedConstraint> {
    run.generator
        .plan
        .constraints
        .get(contradiction.constraint?)
}

/// What to call the constraint behind a contradiction, if there is one.
fn blamed_flag(run: &Search, contradiction: Contradiction) -> Option<&str> {
    match planned(run, contradiction) {
        Some(planned) => Some(&planned.flag),
        None if contradiction.constraint.is_some() => Some("a custom constraint"),
        None => None,
    }
}

fn with_mirror_hint(run: &Search, error: Error) -> Error {
    if !run.generator.source.given.is_on("mirror") {
        return error;
    }
    let remedy = if run.model().is_tileset() {
        "mirror = true on a tile"
    } else {
        "--symmetry 8"
    };
    error.hint(format!(
        "--mirror can use only what the input has in both forms, which {remedy} adds to; \
         a size that is odd instead of even, or the reverse, may also help"
    ))
}

fn with_size_hint(run: &Search, error: Error) -> Error {
    let source = &run.generator.source;
    let axis = source.model.topology.vertical_axis();
    let height = run.size().axes()[axis];
    let mut samples = source.model.samples.iter();
    let is_low = samples.all(|sample| height < sample.value.size.axes()[axis] / 2);

    let mut sizes = source.model.samples.iter().map(|sample| sample.value.size);
    let has_own_size = sizes.any(|size| size == run.size());

    if source.model.is_framed() && !has_own_size {
        let size = source.model.largest_sample_size();
        error.hint(format!(
            "a frame may not fit every size: try --size {size}, which is the sample's own"
        ))
    } else if source.settings.ground && is_low {
        error.hint(
            "the map may be too low for both the top and the bottom of the sample: \
             try a taller --size",
        )
    } else if run.generator.layout.cells.wrap.contains(&true) {
        error.hint(
            "a map that wraps must be a whole number of the input's repeats: \
             try another --size, or --wrap none",
        )
    } else {
        error
    }
}
