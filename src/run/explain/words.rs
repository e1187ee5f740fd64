//! Puts a `Failure` into the words of an error message and its hints.

use super::failure::{
    Advice, BlamedRule, Cause, Failure, Limit, Limiter, NamedPin, PatternSet, SearchFailure,
};
use crate::error::{Error, ErrorKind, counted, listed};
use crate::grid::Size;

/// A hint lists this many symbols by name, and counts the rest.
const MAX_NAMES: usize = 5;

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        let (kind, cells) = (failure.kind(), failure.cells());
        let error = match failure {
            Failure::Search(search) => search_error(&search, kind),
            Failure::NoPlane(search) => search_error(&search, kind)
                .about("there is no plane, since not even a small map can be made"),
            Failure::PlaneNotFound { seed } => {
                let message = "gave up: no plane was found, \
                               since no map of this input was found that wraps";
                Self::of_kind(kind, message).hint(format!(
                    "a plane may still exist: try a longer --timeout, or a --seed other than {seed}"
                ))
            }
            Failure::DeadEnd { rows } => {
                let message = format!("gave up: the endless map met a dead end after {rows} rows");
                Self::of_kind(kind, message).hint("try another --seed, or a map of a fixed --size")
            }
            Failure::Stopped(error) => return error,
        };
        error.blaming(cells)
    }
}

fn search_error(failure: &SearchFailure, kind: ErrorKind) -> Error {
    let size = failure.size;
    let reason = reason(&failure.cause, size);
    let mut error = match kind {
        ErrorKind::GaveUp => Error::of_kind(kind, reason),
        _ => Error::of_kind(kind, format!("no solution at {size}: {reason}")),
    };
    let limits = failure.limits.iter().map(|limit| limit_hint(limit, size));
    let advice = failure.advice.iter().cloned().map(advice_hint);
    for hint in cause_hints(&failure.cause)
        .into_iter()
        .chain(limits)
        .chain(advice)
    {
        error = error.hint(hint);
    }
    error
}

fn reason(cause: &Cause, size: Size) -> String {
    match cause {
        Cause::LooseEnds { label, count, cell } => {
            let count = counted(*count, "loose end");
            let at = size.describe(*cell);
            format!("{count} of `{label}` cannot pair up in the area at {at}")
        }
        Cause::Pins { pins, rule } => clash(pins, rule.as_ref().map(rule_name), size),
        Cause::Count { rule } => {
            let cells = counted(size.count(), "cell");
            format!("{} cannot be met in {cells} of this input", rule_name(rule))
        }
        Cause::Contradiction {
            cell,
            rule,
            has_searched,
        } => {
            let at = size.describe(*cell);
            match (rule.as_ref().map(rule_name), has_searched) {
                (Some(rule), true) => {
                    format!("every choice was tried, and the last broke {rule} at {at}")
                }
                (Some(rule), false) => format!("{rule} cannot be met at {at}"),
                (None, true) => {
                    format!("every choice was tried, and the last left nothing that fits at {at}")
                }
                (None, false) => format!("nothing fits at {at}"),
            }
        }
        Cause::GaveUp {
            steps,
            contradictions,
            cell,
            ..
        } => {
            let steps = counted(*steps as usize, "step");
            let contradictions = counted(*contradictions as usize, "contradiction");
            let mut message = format!("gave up after {steps} and {contradictions}");
            if let Some(cell) = cell {
                message += &format!("; it kept failing near {}", size.describe(*cell));
            }
            message
        }
    }
}

fn clash(pins: &[NamedPin], rule: Option<&str>, size: Size) -> String {
    let describe = |pin: &NamedPin| format!("`{}` at {}", pin.name, size.describe(pin.cell));
    let mut others: Vec<String> = pins.iter().map(describe).collect();
    let last = others.pop().unwrap_or_default();
    let is_alone = others.is_empty();
    let others = others.join(", ");
    match rule {
        None if is_alone => format!("no map can contain the pin {last}"),
        Some(rule) if is_alone => format!("the pin {last} cannot be kept with {rule}"),
        None => format!("the pins {others} and {last} clash"),
        Some(rule) => format!("the pins {others} and {last} clash under {rule}"),
    }
}

fn cause_hints(cause: &Cause) -> Vec<String> {
    match cause {
        Cause::LooseEnds { label, .. } => vec![
            format!("no tile ends a line of `{label}`, so an even number must enter an area"),
            "change a pin, the border or the --size, or add a tile with a dead end".to_owned(),
        ],
        Cause::GaveUp { seed, rule, .. } => {
            let mut hints = vec![format!(
                "there may still be a solution: \
                 try a longer --timeout, a smaller --size, or a --seed other than {seed}"
            )];
            if let Some(rule) = rule.as_ref().map(rule_name) {
                hints.push(format!(
                    "the search could not meet {rule}: try relaxing that rule"
                ));
            }
            hints
        }
        Cause::Pins { .. } | Cause::Count { .. } | Cause::Contradiction { .. } => Vec::new(),
    }
}

fn limit_hint(limit: &Limit, size: Size) -> String {
    let subject = match &limit.by {
        Limiter::Neighbour { cell, side, holds } => {
            let (name, at) = (set_name(holds), size.describe(*cell));
            match side {
                Some(side) => format!("the `{}` side of {name} at {at}", side.name()),
                None => format!("the {name} at {at}"),
            }
        }
        Limiter::Pin => "the pin".to_owned(),
        Limiter::Rule(rule) => rule_name(rule).to_owned(),
        Limiter::Boundary(description) => description.clone(),
    };
    if limit.allowed.names.is_empty() {
        format!("{subject} allows nothing")
    } else {
        format!("{subject} allows only {}", set_name(&limit.allowed))
    }
}

fn set_name(set: &PatternSet) -> String {
    let names = listed(set.names.iter().map(String::as_str), MAX_NAMES);
    match set.pattern_count {
        Some(count) => format!("{} around {names}", counted(count, "pattern")),
        None => names,
    }
}

fn rule_name(rule: &BlamedRule) -> &str {
    match rule {
        BlamedRule::Option(flag) => flag,
        BlamedRule::Custom => "a custom constraint",
    }
}

fn advice_hint(advice: Advice) -> String {
    match advice {
        Advice::Room { name } => format!(
            "`{name}` needs more room from the border for what the sample has round it: \
             move the pin further from the edge of the map"
        ),
        Advice::Mirror { is_tileset } => {
            let remedy = if is_tileset {
                "mirror = true on a tile"
            } else {
                "--symmetry 8"
            };
            format!(
                "--mirror can use only what the input also has as a mirror image, \
                 and {remedy} adds those; \
                 a size that is odd instead of even, or the reverse, may also help"
            )
        }
        Advice::Frame { sample_size } => format!(
            "a frame may not fit every size: try --size {sample_size}, which is the sample's own"
        ),
        Advice::TooLow => "the map may be too low for both the top and the bottom of the sample: \
                           try a taller --size"
            .to_owned(),
        Advice::Wrap => "a map that wraps must be a whole number of the input's repeats: \
                         try another --size, or --wrap none"
            .to_owned(),
    }
}
