//! Writes maps as text, with one glyph for each cell and optional terminal colours.

use std::io::{self, Write};

use crate::grid::{Size, Stagger, TextGrid};
use crate::model::{Cell, Color, Medium, Model};
use crate::render::{View, glyph_at};
use crate::run::{Candidates, Map};

/// The separator between the layers of a 3D map in text output: a line that holds only a form feed.
/// Layers are written from the bottom up.
pub(super) const LAYER_BREAK: &str = "\x0c\n";
const RESET_COLORS: &str = "\x1b[0m";

#[derive(Clone, Debug)]
pub struct TextStyle {
    /// The text that is written for each symbol, indexed by symbol.
    pub glyphs: Vec<String>,
    pub unknown: String,
    pub hole: String,
    pub colored: bool,
}

impl TextStyle {
    pub fn plain(model: &Model) -> Self {
        let glyphs = model.symbols.iter().map(|symbol| symbol.glyph().to_owned());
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

    /// Appends row `y` of a hexagonal or staggered map to `text`. The row takes one or two lines,
    /// and `TextGrid` says where in them each cell goes.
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
            // Drop the space after the last glyph, unless colours are on and make that space
            // visible.
            let end = grid.slots([row.len() - 1, y, 0]).end[0];
            slots.truncate(if self.colored { end } else { end - 1 });
            self.push_line(text, slots.into_iter(), escapes);
        }
    }

    /// Appends one line of output, in which each item of `slots` is a cell and the text to print
    /// for it. If colours are on, `escapes` holds the colour escape sequence of each symbol, and
    /// the line ends with the terminal's default colours restored.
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

/// Returns whether `row` is the first row of a layer other than the first layer, so that a layer
/// separator goes before it. Rows are numbered consecutively through all the layers of the map.
pub(super) fn follows_layer_break(row: usize, size: Size) -> bool {
    row > 0 && row.is_multiple_of(size.height)
}

/// Returns the terminal escape sequence that sets the colours of the symbol at `index`. It is empty
/// for a symbol with no colours of its own, which is printed in the terminal's default colours.
fn color_escape(model: &Model, index: usize) -> String {
    let symbol = &model.symbols[index];
    let is_plain_glyph = model.medium == Medium::Glyphs
        && !symbol.draft.color.is_given()
        && symbol.draft.background.is_none();
    if is_plain_glyph || symbol.color() == Color::CLEAR {
        return String::new();
    }
    let glyph = glyph_at(model, Candidates::One(index as u16), View::Blend);
    let paper = (glyph.paper != Color::PAPER).then_some(glyph.paper);
    true_color(glyph.ink, paper)
}

/// Returns the 24-bit colour escape sequence that sets the terminal's text colour to `ink`, and its
/// background colour to `paper` if that is given.
pub fn true_color(ink: Color, paper: Option<Color>) -> String {
    let [r, g, b, _] = ink.rgba();
    match paper {
        Some(Color([paper_r, paper_g, paper_b, _])) => {
            format!("\x1b[38;2;{r};{g};{b};48;2;{paper_r};{paper_g};{paper_b}m")
        }
        None => format!("\x1b[38;2;{r};{g};{b}m"),
    }
}
