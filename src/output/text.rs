//! Maps as lines of glyphs.

use std::io::{self, Write};

use crate::grid::{Size, Stagger, TextGrid};
use crate::model::{Cell, Color, Medium, Model};
use crate::render::{View, glyph_at};
use crate::run::{Candidates, Map};

/// Layers run from the bottom up, with a line that holds only a form feed between them.
pub(super) const LAYER_BREAK: &str = "\x0c\n";
const RESET_COLORS: &str = "\x1b[0m";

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
        let glyphs = model.symbols.iter().map(|symbol| symbol.glyph.clone());
        Self {
            glyphs: glyphs.collect(),
            unknown: "?".into(),
            hole: " ".into(),
            colored: false,
        }
    }

    pub fn write(&self, map: &Map, out: &mut dyn Write) -> io::Result<()> {
        let mut escapes = Vec::new();
        if self.colored {
            let symbols = 0..map.model.symbols.len();
            escapes.extend(symbols.map(|symbol| color_escape(&map.model, symbol)));
        }

        let mut line = String::new();
        for (index, row) in map.cells.rows().enumerate() {
            line.clear();
            if follows_layer_break(index, map.size()) {
                line.push_str(LAYER_BREAK);
            }
            match map.model.topology.stagger() {
                None => self.push_line(
                    &mut line,
                    row.iter().map(|&cell| (cell, self.glyph(cell))),
                    &escapes,
                ),
                Some(stagger) => self.push_staggered_row(&mut line, row, index, stagger, &escapes),
            }
            out.write_all(line.as_bytes())?;
        }
        Ok(())
    }

    /// Adds the one or two lines of the row `y`, laid out as `TextGrid` says.
    fn push_staggered_row(
        &self,
        text: &mut String,
        row: &[Cell],
        y: usize,
        stagger: Stagger,
        escapes: &[String],
    ) {
        let grid = TextGrid(Some(stagger));
        let Size {
            width: cell_width,
            height: line_count,
            ..
        } = grid.cell_size();
        for line in y * line_count..(y + 1) * line_count {
            let mut slots = vec![(Cell::Hole, " "); grid.size(Size::flat(row.len(), 1)).width];
            for (x, &cell) in row.iter().enumerate() {
                let [first, own_line, _] = grid.slots([x, y, 0]).start;
                if own_line == line {
                    slots[first..first + cell_width].fill((cell, " "));
                    slots[first].1 = self.glyph(cell);
                }
            }
            // The blank after the last glyph shows only if it has a colour.
            let end = grid.slots([row.len() - 1, y, 0]).end[0];
            slots.truncate(if self.colored { end } else { end - 1 });
            self.push_line(text, slots.into_iter(), escapes);
        }
    }

    /// Adds each text in the colours of its cell. `escapes` has one for each symbol, if there are
    /// colours. The line leaves the terminal's own in force.
    fn push_line<'a>(
        &self,
        line: &mut String,
        slots: impl Iterator<Item = (Cell, &'a str)>,
        escapes: &[String],
    ) {
        if !self.colored {
            line.extend(slots.map(|(_, text)| text));
            line.push('\n');
            return;
        }
        let mut active = "";
        for (cell, text) in slots {
            let escape = match cell {
                Cell::Decided(symbol) => &escapes[symbol as usize],
                Cell::Undecided | Cell::Hole => "",
            };
            if escape != active {
                line.push_str(RESET_COLORS);
                line.push_str(escape);
                active = escape;
            }
            line.push_str(text);
        }
        if !active.is_empty() {
            line.push_str(RESET_COLORS);
        }
        line.push('\n');
    }

    fn glyph(&self, cell: Cell) -> &str {
        match cell {
            Cell::Decided(symbol) => &self.glyphs[symbol as usize],
            Cell::Undecided => &self.unknown,
            Cell::Hole => &self.hole,
        }
    }
}

/// Whether a row, counted through all the layers of a map of `size`, starts a layer other than the
/// first.
pub(super) fn follows_layer_break(row: usize, size: Size) -> bool {
    row > 0 && row.is_multiple_of(size.height)
}

/// Empty for a glyph with no colours of its own, which keeps the terminal's.
fn color_escape(model: &Model, index: usize) -> String {
    let symbol = &model.symbols[index];
    let is_plain_glyph =
        model.medium == Medium::Glyphs && !symbol.own_color && symbol.background.is_none();
    if is_plain_glyph || symbol.color == Color::CLEAR {
        return String::new();
    }
    let glyph = glyph_at(model, Candidates::One(index as u16), View::Blend);
    let paper = (glyph.paper != Color::PAPER).then_some(glyph.paper);
    true_color(glyph.ink, paper)
}

/// The escape sequence that sets these colours.
pub fn true_color(ink: Color, paper: Option<Color>) -> String {
    let [r, g, b, _] = ink.rgba();
    match paper {
        Some(Color([paper_r, paper_g, paper_b, _])) => {
            format!("\x1b[38;2;{r};{g};{b};48;2;{paper_r};{paper_g};{paper_b}m")
        }
        None => format!("\x1b[38;2;{r};{g};{b}m"),
    }
}
