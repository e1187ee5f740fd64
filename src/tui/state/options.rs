//! Changes the model's options in response to key presses.

use super::{LoadReason, MapRequest, StatusMessage};
use crate::limits;
use crate::model::Model;
use crate::settings::{ORDERS, Settings};
use crate::tui::action::OptionChange;
use crate::tui::live_map::LiveMap;

pub const WRAPS: [&str; 4] = ["none", "x", "y", "xy"];
const SYMMETRIES: [&str; 4] = ["1", "2", "4", "8"];

const HEXAGON_SYMMETRIES: [&str; 4] = ["1", "2", "6", "12"];

/// Applies the option `change` to `request`. Returns the reason to reload the map, or `None` if the
/// option does not apply to this input.
pub fn apply(
    change: OptionChange,
    map: &LiveMap,
    request: &mut MapRequest,
    status: &mut StatusMessage,
) -> Option<LoadReason> {
    let applies_to_tilesets = matches!(change, OptionChange::NextOrder | OptionChange::NextWrap);
    if map.model().is_tileset() && !applies_to_tilesets {
        status.show("that setting is for samples, and this is a tileset");
        return None;
    }

    // The change starts from the requested options, even if they are still loading or failed to
    // load, so that repeated key presses add up.
    let settings = request.options.over(&map.source().options).settings();
    let name = option_name(change);
    let value = new_value(change, &settings, map.model());
    status.show(format!("--{name} {value}"));
    request
        .set_option(name, &value)
        .expect("the keys offer only values that the option takes");
    Some(LoadReason::Edit)
}

/// Multiplies the weight of `symbol` by `factor`.
pub fn reweigh(
    symbol: u16,
    factor: f64,
    map: &LiveMap,
    request: &mut MapRequest,
    status: &mut StatusMessage,
) {
    let key = map.model().key(symbol);
    let name = key.name.clone();
    let factor = request.tunings.multiply(key, factor);
    status.show(format!("--weight {name}:{factor}"));
}

fn option_name(change: OptionChange) -> &'static str {
    match change {
        OptionChange::LargerPatterns | OptionChange::SmallerPatterns => "pattern-size",
        OptionChange::NextSymmetry => "symmetry",
        OptionChange::NextWrap => "wrap",
        OptionChange::NextTransitions => "transitions",
        OptionChange::NextOrder => "order",
    }
}

fn new_value(change: OptionChange, settings: &Settings, model: &Model) -> String {
    match change {
        OptionChange::LargerPatterns => resized_patterns(settings, 1),
        OptionChange::SmallerPatterns => resized_patterns(settings, -1),
        OptionChange::NextSymmetry => {
            let symmetry = settings
                .symmetry
                .or(model.samples().map(|it| it.symmetry))
                .unwrap_or(1);
            let symmetries = if model.projection().is_hexagonal() {
                HEXAGON_SYMMETRIES
            } else {
                SYMMETRIES
            };
            next_in_cycle(&symmetries, &symmetry.to_string())
        }
        OptionChange::NextWrap => next_in_cycle(&WRAPS, &settings.wrap_name()),
        OptionChange::NextTransitions if settings.follows_sample() => "overlap".to_owned(),
        OptionChange::NextTransitions => "sample".to_owned(),
        OptionChange::NextOrder => {
            let names = ORDERS.map(|(name, _)| name);
            next_in_cycle(&names, settings.order_name())
        }
    }
}

/// Returns the value for `--pattern-size` that has `step` added to each side of the current size.
fn resized_patterns(settings: &Settings, step: isize) -> String {
    let resize = |side: usize| {
        side.saturating_add_signed(step)
            .clamp(1, limits::PATTERN_SIDE)
    };
    settings.asked_pattern_size().map(resize).to_string()
}

/// Returns the value that follows `current` in `values`. It returns the first value if `current` is
/// the last or is not in the list.
fn next_in_cycle(values: &[&str], current: &str) -> String {
    let next = match values.iter().position(|&value| value == current) {
        Some(index) => (index + 1) % values.len(),
        None => 0,
    };
    values[next].to_owned()
}
