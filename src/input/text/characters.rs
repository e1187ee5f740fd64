//! Character art: a grid with one grapheme cluster in each cell.

use std::sync::Arc;

use unicode_segmentation::UnicodeSegmentation;

use super::captions;
use super::lines::{LAYER_BREAK, Rows, span_of, trailing_blanks, without_trailing_blanks};
use crate::error::{Diagnostic, Document, Error, Result, Span};
use crate::grid::{Raster, Region};
use crate::input::memory::{self, Costs, Mark};
use crate::limits;
use crate::model::{Legend, Sample, glyph};

/// The memory that reading character art needs, for each byte, line and layer of the file. Lines
/// cost extra because each is stored in several lists, and layers because each has its own list.
const COSTS: Costs = Costs {
    per_byte: 8,
    per_mark: &[Mark::new(b'\n', 80), Mark::new(b'\x0c', 80)],
};
const EVEN_HINT: &str = "make all rows equally long";

pub struct GlyphGrid {
    /// The distinct glyphs that occur in the grid.
    pub glyphs: Vec<String>,
    /// The glyph in each cell, as an index into `glyphs`.
    pub cells: Raster<u16>,
    /// The end of the first row that was too short and had to be padded with blanks. It is set only
    /// if the text uses no blanks anywhere else.
    pub short_row: Option<Span>,
    /// The trailing blanks of the first row. It is set only if every row ends in the same number of
    /// blanks and there are no blanks elsewhere, which suggests an accidental margin.
    blank_margin: Option<Span>,
    /// Warnings about places where the reader had to guess which blanks belong to the map.
    pub warnings: Vec<Diagnostic>,
}

impl GlyphGrid {
    /// Creates a grid. Its only warning is about a padded row, and is added if `short_row` is set.
    pub fn new(glyphs: Vec<String>, cells: Raster<u16>, short_row: Option<Span>) -> Self {
        Self {
            glyphs,
            cells,
            warnings: Vec::from_iter(short_row.clone().map(short_row_warning)),
            short_row,
            blank_margin: None,
        }
    }

    /// Removes the columns of blanks at the right, with a warning, if they are the only blanks.
    pub fn drop_blank_margin(&mut self) {
        let Some(span) = self.blank_margin.take() else {
            return;
        };
        let is_blank = |&cell: &u16| self.glyphs[usize::from(cell)] == " ";
        let mut drawn = Region::whole(self.cells.size);
        drawn.end[0] = self.cells.values.iter().position(is_blank).unwrap_or(0);
        let Some(blank) = self.cells.values.get(drawn.end[0]).copied() else {
            return;
        };
        self.glyphs.remove(usize::from(blank));
        let without_blank = |cell: u16| cell - u16::from(cell > blank);
        self.cells = self.cells.crop(drawn).map(without_blank);

        let message = "every row ends in blanks, which are left out of the map";
        let hint = "remove them; a column of blanks that is meant can go at the left";
        let warning = Diagnostic::warning(message).at(span).hint(hint);
        self.warnings.push(warning);
    }
}

/// Turns `grid`, which `read` returned for `document`, into a sample. Adds warnings about lines
/// that look like captions and about a margin of blanks.
pub fn sample_of(document: &Arc<Document>, mut grid: GlyphGrid) -> Sample {
    grid.drop_blank_margin();
    let mut sample = Sample::of_glyphs(&grid.glyphs, grid.cells);
    sample.warnings.extend(captions::warning(document));
    sample.warnings.extend(grid.warnings);
    sample
}

/// Reads character art into a grid of glyphs. Short lines and short layers are padded with blanks,
/// because text editors often trim trailing whitespace.
pub fn read(document: &Arc<Document>) -> Result<GlyphGrid> {
    if document.text.chars().count() > 2 * limits::SAMPLE_CELLS {
        return Err(too_large(document));
    }
    memory::check(&document.name, COSTS.estimate(&document.text))?;
    check_visible(document)?;

    let rows = Rows::of(document)?;
    if rows.size.count() == 0 {
        return Err(Error::new(format!("{} is empty", document.name)));
    }
    if rows.size.count() > limits::SAMPLE_CELLS {
        return Err(too_large(document));
    }

    let Legend { keys, cells } = Legend::number(rows.size, rows.padded_cells())
        .map_err(|error| error.about(&document.name))?;
    let short_row = find_short_row(document, &rows);
    let warnings = [
        short_row.clone().map(short_row_warning),
        dropped_blanks_warning(document, &rows),
        widening_blanks_warning(document, &rows),
        empty_line_warning(document, &rows),
    ];
    Ok(GlyphGrid {
        glyphs: keys.into_iter().map(str::to_owned).collect(),
        cells,
        short_row,
        warnings: warnings.into_iter().flatten().collect(),
        blank_margin: find_blank_margin(document, &rows),
    })
}

fn too_large(document: &Document) -> Error {
    let message = format!(
        "{} is too large: the limit is {} characters",
        document.name,
        limits::SAMPLE_CELLS
    );
    Error::new(message).hint("a good sample is 10 to 100 characters a side")
}

/// Fails at the first invisible or control character in the file. Line ends, tabs and the form
/// feeds between layers are allowed.
fn check_visible(document: &Arc<Document>) -> Result<()> {
    let text = &document.text;
    for (offset, glyph) in text.grapheme_indices(true) {
        let is_spacing = matches!(glyph, "\n" | "\t");
        if glyph::is_visible(glyph) || is_spacing || is_layer_break(text, offset) {
            continue;
        }
        let code = glyph.chars().next().map_or(0, u32::from);
        let message =
            format!("the control or invisible character U+{code:04X} cannot be part of a map");
        let span = Span::new(document, offset..offset + glyph.len());
        let hint = "remove it; if this is coloured output, make it again with --color never";
        return Err(Error::new(message).at(span).hint(hint));
    }
    Ok(())
}

fn is_layer_break(text: &str, offset: usize) -> bool {
    let (before, rest) = text.split_at(offset);
    let starts_line = before.is_empty() || before.ends_with('\n');
    starts_line && rest.lines().next() == Some(LAYER_BREAK)
}

fn find_short_row(document: &Arc<Document>, rows: &Rows<'_>) -> Option<Span> {
    let text = &document.text;
    if rows.size.depth > 1 || text.contains([' ', '\t']) {
        return None;
    }
    let row = rows.first_short_row()?;
    Some(span_of(document, &row[row.len()..]))
}

fn short_row_warning(span: Span) -> Diagnostic {
    let message = "this row is short, and is filled with a blank that the file has nowhere else";
    Diagnostic::warning(message).at(span).hint(EVEN_HINT)
}

fn dropped_blanks_warning(document: &Arc<Document>, rows: &Rows<'_>) -> Option<Diagnostic> {
    let span = span_of(document, rows.dropped_blanks?);
    let message = "trailing blanks such as these are dropped, since that evens the rows";
    Some(Diagnostic::warning(message).at(span).hint(EVEN_HINT))
}

/// Returns a warning if the map is wider only because some of its rows end in blanks. Such blanks
/// may have been typed by accident.
fn widening_blanks_warning(document: &Arc<Document>, rows: &Rows<'_>) -> Option<Diagnostic> {
    rows.first_short_row()?;
    let mut all_rows = rows.layers.iter().flatten();
    let is_drawn_across = |row: &&str| rows.is_full(without_trailing_blanks(row));
    if all_rows.clone().any(is_drawn_across) {
        return None;
    }
    let widest = all_rows.find(|row| rows.is_full(row))?;
    let span = span_of(document, trailing_blanks(widest));
    let message = "these trailing blanks, which not every row has, make the map wider";
    Some(Diagnostic::warning(message).at(span).hint(EVEN_HINT))
}

/// Returns a warning if empty lines split the text into blocks of equal height. The author may have
/// meant the blocks as layers or as separate maps, but the empty lines are read as blank rows.
fn empty_line_warning(document: &Arc<Document>, rows: &Rows<'_>) -> Option<Diagnostic> {
    let [layer] = &rows.layers[..] else {
        return None;
    };
    let height = layer.iter().position(|row| row.is_empty())?;
    let mut blocks = layer.split(|row| row.is_empty());
    if !blocks.all(|block| block.len() == height) {
        return None;
    }
    let message = "this empty line is read as a row of blanks, and starts no layer";
    let hint = "put a line that holds only a form feed between layers, and fill a row with blanks";
    let span = span_of(document, layer[height]);
    Some(Diagnostic::warning(message).at(span).hint(hint))
}

fn find_blank_margin(document: &Arc<Document>, rows: &Rows<'_>) -> Option<Span> {
    let [layer] = &rows.layers[..] else {
        return None;
    };
    if rows.first_short_row().is_some() {
        return None;
    }
    let first_row = layer.first()?;
    let width = drawn_width(first_row);
    if width == 0 || !first_row.ends_with(' ') {
        return None;
    }
    for row in layer {
        if drawn_width(row) != width || row.trim_end().contains([' ', '\t']) {
            return None;
        }
    }
    let margin = first_row.trim_end().len()..first_row.len();
    Some(Span::new(document, margin))
}

/// Returns the number of glyphs in `row`, not counting its trailing blanks.
fn drawn_width(row: &str) -> usize {
    row.trim_end().graphemes(true).count()
}
