//! Finds the symbols that the user means by a name, glyph, colour, tag or edge label in an option
//! or a template.

use unicode_normalization::UnicodeNormalization;

use super::tiled::PlacedTile;
use super::{Color, Model, Symbol};
use crate::error::{Error, Result};
use crate::settings::glyph_named;

/// One way to interpret the text with which the user selects symbols.
#[derive(Clone, Copy)]
enum Reading<'a> {
    /// The text is a glyph that the input file gave to a symbol.
    OwnGlyph(&'a str),
    /// The text is a colour that the input file gave to a symbol.
    OwnColor(Color),
    NameOrTag(&'a str),
    EdgeLabel(&'a str),
    /// The text is any symbol's glyph, even one that wavefold chose for text output.
    Glyph(&'a str),
    /// The text is a number, and so is a symbol's name, however each is spelled.
    Number(f64),
}

/// Reads `text` as a number in any of the ways that spreadsheets and scripts write one, such as
/// `1`, `1.0`, `1E+00` or with full-width digits.
fn number_in(text: &str) -> Option<f64> {
    let plain: String = text.nfkc().collect();
    plain.parse().ok().filter(|number: &f64| number.is_finite())
}

impl Model {
    /// Returns a flag for each symbol that says whether `text` selects it. `text` is tried as a
    /// glyph from the input, a colour, a name or tag, an edge label, a glyph chosen for text
    /// output, and another spelling of a number. The first of these that matches any symbol wins.
    pub fn select(&self, text: &str) -> Result<Vec<bool>> {
        let glyph = glyph_named(text);
        let readings = [
            Some(Reading::OwnGlyph(glyph)),
            Color::parse(text).map(Reading::OwnColor),
            Some(Reading::NameOrTag(text)),
            self.edge_label(text).map(Reading::EdgeLabel),
            Some(Reading::Glyph(glyph)),
            number_in(text).map(Reading::Number),
        ];
        for reading in readings.into_iter().flatten() {
            let matches = |symbol: &Symbol| self.matches(symbol, reading);
            if self.symbols.iter().any(matches) {
                return Ok(self.symbols.iter().map(matches).collect());
            }
        }
        Err(Error::unknown("symbol", text, self.selectable_names()))
    }

    /// Selects symbols as the rules about networks do, for which an edge label comes first.
    pub fn select_as_network(&self, text: &str) -> Result<Vec<bool>> {
        let Some(label) = self.edge_label(text) else {
            return self.select(text);
        };
        let symbols = self.symbols.iter();
        Ok(symbols
            .map(|it| self.matches(it, Reading::EdgeLabel(label)))
            .collect())
    }

    fn matches(&self, symbol: &Symbol, reading: Reading<'_>) -> bool {
        match reading {
            Reading::OwnGlyph(glyph) => symbol.draft.glyph.as_deref() == Some(glyph),
            Reading::OwnColor(color) => symbol.draft.color.given() == Some(color),
            Reading::NameOrTag(name) => {
                symbol.draft.name == name
                    || symbol.draft.whole_name() == name
                    || symbol.draft.family == name
                    || symbol.draft.tags.iter().any(|tag| tag == name)
                    || self.stacked_tiles(symbol).any(|tile| tile.answers_to(name))
            }
            Reading::EdgeLabel(label) => {
                let mut sides = self.sides().iter();
                sides.any(|&side| symbol.draft.has_edge(side, label))
            }
            Reading::Glyph(glyph) => symbol.glyph() == glyph,
            Reading::Number(number) => number_in(&symbol.draft.name) == Some(number),
        }
    }

    fn stacked_tiles<'a>(&'a self, symbol: &'a Symbol) -> impl Iterator<Item = &'a PlacedTile> {
        let designs = self.tiled.iter();
        designs.flat_map(|design| design.tiles_of(symbol.draft.stack()))
    }

    /// Returns the tile names, tags and edge labels by which a user can select symbols. The list
    /// may hold duplicates.
    pub fn selectable_names(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for symbol in &self.symbols {
            names.push(symbol.draft.family.as_str());
            names.extend(symbol.tags());
        }
        names.extend(self.edge_labels());
        names
    }

    /// Returns the edge label that `text` names, if there is one. `text` may start with `edge:`,
    /// which tells a label from a tile of the same name.
    pub fn edge_label<'a>(&self, text: &'a str) -> Option<&'a str> {
        let is_label = |text: &str| self.edge_labels().any(|label| label == text);
        if is_label(text) {
            return Some(text);
        }
        text.strip_prefix("edge:").filter(|rest| is_label(rest))
    }

    /// Lists every label by which an option can refer to some edge. The list may hold duplicates.
    pub fn edge_labels(&self) -> impl Iterator<Item = &str> {
        let drafts = self.symbols.iter().map(|symbol| &symbol.draft);
        drafts.flat_map(|draft| draft.edges.iter().flat_map(|(side, _)| draft.labels(side)))
    }
}
