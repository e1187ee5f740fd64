//! Finds the symbols that the user means by a name, glyph, colour, tag or edge label in an option
//! or a template.

use unicode_normalization::UnicodeNormalization;

use super::tiled::PlacedTile;
use super::{Color, Expression, Model, Symbol};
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
    /// Returns a flag for each symbol that says whether the SYMBOL `text` selects it. That is one name,
    /// or an expression of several.
    pub fn select(&self, text: &str) -> Result<Vec<bool>> {
        self.select_with(text, Self::select_name)
    }

    /// Selects symbols as the rules about networks do, for which an edge label comes first.
    pub fn select_as_network(&self, text: &str) -> Result<Vec<bool>> {
        self.select_with(text, Self::select_label_first)
    }

    /// Selects symbols as a template does, in which a symbol's exact name comes first.
    pub fn select_as_pin(&self, text: &str) -> Result<Vec<bool>> {
        self.select_with(text, Self::select_exact_first)
    }

    fn select_with(
        &self,
        text: &str,
        select_name: fn(&Self, &str) -> Result<Vec<bool>>,
    ) -> Result<Vec<bool>> {
        let expression = self.expression(text)?;
        expression.select(self.symbols.len(), &|term| select_name(self, term.name))
    }

    pub fn expression<'a>(&self, text: &'a str) -> Result<Expression<'a>> {
        Expression::parse(text, &|name| self.reading(name).is_some())
    }

    /// Selects the symbols that one name means.
    pub fn select_name(&self, text: &str) -> Result<Vec<bool>> {
        match self.reading(text) {
            Some(reading) => Ok(self.matching(reading)),
            None => Err(Error::unknown("symbol", text, self.selectable_names())),
        }
    }

    pub fn select_label_first(&self, text: &str) -> Result<Vec<bool>> {
        match self.edge_label(text) {
            Some(label) => Ok(self.matching(Reading::EdgeLabel(label))),
            None => self.select_name(text),
        }
    }

    /// Selects the symbol with exactly this name, or else whatever the name means in an option.
    pub fn select_exact_first(&self, text: &str) -> Result<Vec<bool>> {
        let is_named: Vec<bool> = self.symbols.iter().map(|it| it.name() == text).collect();
        if is_named.contains(&true) {
            return Ok(is_named);
        }
        self.select_name(text)
    }

    fn matching(&self, reading: Reading<'_>) -> Vec<bool> {
        let symbols = self.symbols.iter();
        symbols
            .map(|symbol| self.matches(symbol, reading))
            .collect()
    }

    /// Tries `text` as a glyph from the input, a colour, a name or tag, an edge label, a glyph chosen
    /// for text output, and another spelling of a number. The first that matches any symbol wins.
    fn reading<'a>(&self, text: &'a str) -> Option<Reading<'a>> {
        let glyph = glyph_named(text);
        let readings = [
            Some(Reading::OwnGlyph(glyph)),
            Color::parse(text).map(Reading::OwnColor),
            Some(Reading::NameOrTag(text)),
            self.edge_label(text).map(Reading::EdgeLabel),
            Some(Reading::Glyph(glyph)),
            number_in(text).map(Reading::Number),
        ];
        let matches_any =
            |&reading: &Reading<'_>| self.symbols.iter().any(|it| self.matches(it, reading));
        readings.into_iter().flatten().find(matches_any)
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
