//! Chooses the character and the colours that show one cell in a terminal. *Ink* is the text
//! colour, and *paper* is the background colour.

use super::style::{View, heat};
use crate::grid::{Point, Region};
use crate::model::{Color, Medium, Model};
use crate::run::Candidates;

/// The highest contrast, from 0 to 1, between an undecided cell's glyph and its background. The
/// glyph gets fainter as its symbol gets less likely.
const GUESS_CONTRAST: f32 = 0.55;
/// The contrast, from 0 to 1, between a placeholder glyph and its background. A symbol that is
/// really a colour, such as a pixel, is shown as that background with a faint glyph on top.
const STAND_IN_CONTRAST: f32 = 0.45;
/// The share of a glyph's text colour that is mixed into its background colour when the glyph is
/// reduced to one colour for blending.
const INK_TINT: f32 = 0.22;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Glyph<'a> {
    pub text: &'a str,
    pub ink: Color,
    pub paper: Color,
    /// Whether the cell is still undecided, so that this glyph shows only its likeliest symbol.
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

    /// Returns what to draw at the text position `slot`, for a cell that covers all the positions
    /// in `slots`. The first position shows the character, and the others show only its background.
    pub fn in_slot(mut self, slot: Point, slots: Region) -> Self {
        if slot != slots.start {
            self.text = " ";
        }
        self
    }

    /// Returns the single colour that represents this glyph when several glyphs are blended.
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

/// Returns the glyph for an undecided cell: the character of its likeliest symbol, drawn fainter
/// the less likely that symbol is. The background is the blend of all the candidates' colours, or
/// the heat map's colour in the entropy view.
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
    let color = symbol.color().over(Color::PAPER);
    let mut glyph = Glyph {
        text: symbol.glyph(),
        ink: color,
        paper: Color::PAPER,
        is_guess: false,
    };
    if let Some(background) = symbol.draft.background {
        glyph.paper = background.over(Color::PAPER);
    } else if model.medium != Medium::Glyphs || symbol.draft.glyph.is_none() {
        // A symbol that is really a colour has only a placeholder for a glyph. Fill the background
        // with the colour, and keep the glyph faint.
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
