//! What one cell looks like as a coloured character.

use super::style::{View, heat};
use crate::grid::{Point, Region};
use crate::model::{Color, Medium, Model};
use crate::run::Candidates;

/// How far the ink of a guess that is certain stands out from its paper.
const GUESS_CONTRAST: f32 = 0.55;
/// How far the ink of a glyph that stands in for a colour stands out from that colour.
const STAND_IN_CONTRAST: f32 = 0.45;
/// How far a glyph's ink tints its paper in a blend.
const INK_TINT: f32 = 0.22;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Glyph<'a> {
    pub text: &'a str,
    pub ink: Color,
    pub paper: Color,
    /// Whether it is only the likeliest of several.
    pub is_guess: bool,
}

impl Glyph<'_> {
    const HOLE: Self = Self {
        text: " ",
        ink: Color::INK,
        paper: Color::CLEAR,
        is_guess: false,
    };

    const NO_CANDIDATES: Self = Self {
        text: " ",
        ink: Color::INK,
        paper: Color::PAPER,
        is_guess: true,
    };

    /// What `slot` shows of it, where it is the glyph of a cell that has `slots`.
    pub fn in_slot(mut self, slot: Point, slots: Region) -> Self {
        if slot != slots.start {
            self.text = " ";
        }
        self
    }

    /// The one colour that it adds to a blend.
    fn tint(self) -> Color {
        if self.text == " " {
            self.paper
        } else {
            self.paper.toward(self.ink, INK_TINT)
        }
    }
}

pub fn glyph_at<'a>(model: &'a Model, candidates: Candidates<'_>, view: View) -> Glyph<'a> {
    match candidates {
        Candidates::One(symbol) => decided(model, symbol),
        Candidates::Hole => Glyph::HOLE,
        Candidates::Several { domain, .. } => undecided(model, candidates, domain, view),
    }
}

/// The likeliest glyph, faint in proportion to the doubt, on the blend of the candidates.
fn undecided<'a>(
    model: &'a Model,
    candidates: Candidates<'_>,
    domain: &[u64],
    view: View,
) -> Glyph<'a> {
    let weights = candidates.weights(model);
    let Some(likeliest) = weights.iter().max_by_key(|entry| entry.weight) else {
        return Glyph::NO_CANDIDATES;
    };
    let guess = decided(model, likeliest.symbol);
    if view == View::Blend && weights.len() == 1 {
        return guess;
    }

    let paper = match view {
        View::Blend => {
            let tints = weights
                .iter()
                .map(|entry| (decided(model, entry.symbol).tint(), entry.weight));
            Color::blend(tints)
        }
        View::Entropy => heat(model, domain),
    };
    let total_weight: f32 = weights.iter().map(|entry| entry.weight as f32).sum();
    let chance = likeliest.weight as f32 / total_weight;
    Glyph {
        text: guess.text,
        ink: paper.toward(guess.ink, GUESS_CONTRAST * chance * chance),
        paper,
        is_guess: true,
    }
}

fn decided(model: &Model, symbol: u16) -> Glyph<'_> {
    let symbol = &model.symbols[symbol as usize];
    let color = symbol.color.over(Color::PAPER);
    let mut glyph = Glyph {
        text: &symbol.glyph,
        ink: color,
        paper: Color::PAPER,
        is_guess: false,
    };
    if let Some(background) = symbol.background {
        glyph.paper = background.over(Color::PAPER);
    } else if model.medium != Medium::Glyphs || !symbol.own_glyph {
        // The glyph only stands in for a colour, which is what should be seen.
        glyph.paper = color;
        glyph.ink = faint_ink_on(color);
    }
    glyph
}

fn faint_ink_on(paper: Color) -> Color {
    let contrasting = if paper.brightness() > 0.5 {
        Color::BLACK
    } else {
        Color::INK
    };
    paper.toward(contrasting, STAND_IN_CONTRAST)
}
