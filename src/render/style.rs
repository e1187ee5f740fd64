//! Defines the ways to draw undecided cells: as a blend of their candidates, or as a heat map.

use crate::model::{Color, Model};

/// How undecided cells are drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum View {
    /// An undecided cell shows the weighted average of the symbols that it may still become.
    #[default]
    Blend,
    /// An undecided cell shows a heat map colour for its entropy, which measures how much choice
    /// the cell still has.
    Entropy,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Style {
    pub view: View,
    /// Whether to draw a cell black while all patterns are still possible in it.
    pub black_untouched: bool,
}

/// The colour gradient of the entropy heat map. It runs from deep violet for a cell that is nearly
/// decided to pale gold for a cell that could still be anything.
const HEAT_STOPS: [Color; 5] = [
    Color::rgb(0x1b1145),
    Color::rgb(0x5c1a7a),
    Color::rgb(0xb5367a),
    Color::rgb(0xf1704f),
    Color::rgb(0xfbd98a),
];
/// The number of shades between two neighbouring colours of the heat map's gradient. It is kept low
/// so that all the shades fit into a GIF's palette.
const SHADES_PER_STOP: usize = 16;
const LAST_SHADE: usize = (HEAT_STOPS.len() - 1) * SHADES_PER_STOP - 1;
/// A lower bound on the entropy by which the heat map divides. It prevents a division by zero for a
/// model that offers no choice.
const MIN_FULL_ENTROPY: f32 = 0.01;

/// Returns the heat map colour for a cell whose remaining patterns are `domain`. More entropy gives
/// a brighter colour.
pub fn heat(model: &Model, domain: &[u64]) -> Color {
    let rules = &model.rules;
    let full_entropy = rules.entropy(&rules.all).max(MIN_FULL_ENTROPY);
    let openness = (rules.entropy(domain) / full_entropy).clamp(0.0, 1.0);

    let shade = (openness * LAST_SHADE as f32).round();
    let position = shade / SHADES_PER_STOP as f32;
    let stop = position as usize;
    HEAT_STOPS[stop].toward(HEAT_STOPS[stop + 1], position.fract())
}
