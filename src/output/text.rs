//! Maps as lines of glyphs.

use std::io::{self, Write};

use crate::model::{Cell, Color, Medium, Model};
use crate::render::{View, glyph_at};
use crate::run::{Candidates, Map};

#[derive(Clone, Debug)]
pub struct TextStyle {
    /// For each symbol.
    pub glyphs: Vec<String>,
    pub unknown: String,
    pub hole: String,
    pub colored: bool,
}

impl TextStyle {
    pub fn plain(model: &Model) -> Self {
        Self {
            glyphs: model
                .symbols
                .iter()
                .map(|symbol| symbol.glyph.clone())
                .collect(),
            unknown: "?".into(),
            hole: " ".into(),
            colored: false,
        }
    }

    /// Layers run from the bottom up, with a line that holds only a form feed between them.
    pub fn write(&self, map: &Map, out: &mut dyn Write) -> io::Result<()> {
        let escapes: Vec<String> = (0..map.model.symbols.len())
            .map(|symbol| self.escape(&map.model, symbol))
            .collect();
        let mut line = String::new();
        for (index, row) in map.cells.rows().enumerate() {
            line.clear();
            if index > 0 && index % map.size().height == 0 {
                line.push_str("\x0c\n");
            }
            let mut active = "";
            for spot in row {
                let (escape, glyph) = match *spot {
                    Cell::Decided(symbol) => (
                        escapes[symbol as usize].as_str(),
                        self.glyphs[symbol as usize].as_str(),
                    ),
                    Cell::Undecided => ("", self.unknown.as_str()),
                    Cell::Hole => ("", self.hole.as_str()),
                };
                if self.colored && escape != active {
                    line.extend(["\x1b[0m", escape]);
                    active = escape;
                }
                line.push_str(glyph);
            }
            line.push_str(if active.is_empty() { "\n" } else { "\x1b[0m\n" });
            out.write_all(line.as_bytes())?;
        }
        Ok(())
    }

    /// A glyph with no colours of its own keeps the terminal's.
    fn escape(&self, model: &Model, index: usize) -> String {
        let symbol = &model.symbols[index];
        if !self.colored
            || symbol.color == Color::CLEAR
            || (model.medium == Medium::Glyphs && !symbol.own_color && symbol.background.is_none())
        {
            return String::new();
        }
        let glyph = glyph_at(model, Candidates::One(index as u16), View::Blend);
        true_color(
            glyph.ink,
            Some(glyph.paper).filter(|&paper| paper != Color::PAPER),
        )
    }
}

/// The escape sequence that sets these colours.
pub fn true_color(Color([r, g, b, _]): Color, paper: Option<Color>) -> String {
    let paper = paper
        .map(|Color([r, g, b, _])| format!(";48;2;{r};{g};{b}"))
        .unwrap_or_default();
    format!("\x1b[38;2;{r};{g};{b}{paper}m")
}
