//! The ways to draw undecided cells.

use crate::model::{Color, Model};

/// How undecided cells are drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum View {
    /// As the weighted mean of what is still possible.
    #[default]
    Blend,
    /// As a heat map of how open the choice still is.
    Entropy,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Style {
    pub view: View,
    /// Whether a cell in which everything is still possible is black.
    pub black_untouched: bool,
}

/// Deep violet when nearly decided, up to pale gold when wide open.
const HEAT_STOPS: [Color; 5] = [
    Color::rgb(0x1b1145),
    Color::rgb(0x5c1a7a),
    Color::rgb(0xb5367a),
    Color::rgb(0xf1704f),
    Color::rgb(0xfbd98a),
];
/// Few enough shades that a GIF's palette holds them all.
const SHADES_PER_STOP: usize = 16;
const LAST_SHADE: usize = (HEAT_STOPS.len() - 1) * SHADES_PER_STOP - 1;
/// Keeps a model that offers no choice from dividing by zero.
const MIN_FULL_ENTROPY: f32 = 0.01;

/// The heat map's colour for a domain.
pub fn heat(model: &Model, domain: &[u64]) -> Color {
    let rules = &model.rules;
    let full_entropy = rules.entropy(&rules.all).max(MIN_FULL_ENTROPY);
    let openness = (rules.entropy(domain) / full_entropy).clamp(0.0, 1.0);

    let shade = (openness * LAST_SHADE as f32).round();
    let position = shade / SHADES_PER_STOP as f32;
    let stop = position as usize;
    HEAT_STOPS[stop].toward(HEAT_STOPS[stop + 1], position.fract())
}
