//! What one site looks like as a coloured character.

use super::looks::{View, heat};
use crate::model::{Color, Medium, Model, Symbol};
use crate::run::Candidates;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Glyph<'a> {
    pub text: &'a str,
    pub ink: Color,
    pub paper: Color,
    /// Whether it is only the likeliest of several.
    pub is_guess: bool,
}

/// An undecided site shows its likeliest glyph, faint in proportion to the doubt, on the blend of its candidates.
pub fn glyph_at<'a>(model: &'a Model, site: Candidates<'_>, view: View) -> Glyph<'a> {
    let domain = match site {
        Candidates::One(symbol) => return decided(model, &model.symbols[symbol as usize]),
        Candidates::Hole => {
            return Glyph {
                text: " ",
                ink: Color::INK,
                paper: Color::CLEAR,
                is_guess: false,
            };
        }
        Candidates::Several { domain, .. } => domain,
    };
    let odds = site.odds(model);
    let glyph = |symbol: u16| decided(model, &model.symbols[symbol as usize]);
    let Some(&(likeliest, share)) = odds.iter().max_by_key(|entry| entry.1) else {
        return Glyph {
            text: " ",
            ink: Color::INK,
            paper: Color::PAPER,
            is_guess: true,
        };
    };
    let chance = share as f32 / odds.iter().map(|entry| entry.1 as f32).sum::<f32>();
    let haze = |glyph: Glyph<'_>| {
        if glyph.text == " " {
            glyph.paper
        } else {
            glyph.paper.toward(glyph.ink, 0.22)
        }
    };
    let paper = match view {
        View::Blend if odds.len() == 1 => return glyph(likeliest),
        View::Blend => Color::blend(
            odds.iter()
                .map(|&(symbol, share)| (haze(glyph(symbol)), share)),
        ),
        View::Entropy => heat(model, domain),
    };
    Glyph {
        text: glyph(likeliest).text,
        ink: paper.toward(glyph(likeliest).ink, 0.55 * chance * chance),
        paper,
        is_guess: true,
    }
}

fn decided<'a>(model: &Model, symbol: &'a Symbol) -> Glyph<'a> {
    let color = symbol.color.over(Color::PAPER);
    let (ink, paper) = match symbol.background {
        Some(background) => (color, background.over(Color::PAPER)),
        None if model.medium == Medium::Glyphs && symbol.own_glyph => (color, Color::PAPER),
        // The glyph only stands in for a colour, which is what should be seen.
        None => (
            color.toward(
                if color.brightness() > 0.5 {
                    Color::BLACK
                } else {
                    Color::INK
                },
                0.45,
            ),
            color,
        ),
    };
    Glyph {
        text: &symbol.glyph,
        ink,
        paper,
        is_guess: false,
    }
}
