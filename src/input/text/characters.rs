//! Character art: a grid with one grapheme cluster in each cell.

use std::sync::Arc;

use unicode_segmentation::UnicodeSegmentation;

use super::lines::{LAYER_BREAK, Rows};
use crate::error::{Diagnostic, Document, Error, Result, Span};
use crate::grid::Raster;
use crate::input::memory::{self, Costs, Mark};
use crate::limits;
use crate::model::{Legend, Sample, glyph};

/// A line is in several lists at once, and a layer has a list of its own.
const COSTS: Costs = Costs {
    per_byte: 8,
    per_mark: &[Mark::new(b'\n', 80), Mark::new(b'\x0c', 80)],
};

pub struct GlyphGrid {
    /// The distinct glyphs.
    pub glyphs: Vec<String>,
    /// Which of them each cell holds.
    pub cells: Raster<u16>,
    /// The end of the first row that had to be filled, if the text has no blank of its own.
    pub short_row: Option<Span>,
    /// The blanks that end the first row, if every row ends in the same ones and there are no
    /// others.
    blank_margin: Option<Span>,
}

impl GlyphGrid {
    /// Where a sample has blanks that its author may not know of.
    fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        if let Some(span) = &self.short_row {
            let message =
                "this row is short, and is filled with a blank that the sample has nowhere else";
            let hint = "make all rows equally long";
            warnings.push(Diagnostic::warning(message).at(span.clone()).hint(hint));
        }
        if let Some(span) = &self.blank_margin {
            let message = "every row ends in blanks, which count as part of the sample";
            let hint = "remove them unless the map should have blank columns";
            warnings.push(Diagnostic::warning(message).at(span.clone()).hint(hint));
        }
        warnings
    }
}

pub fn read_sample(document: &Arc<Document>) -> Result<Sample> {
    let grid = read(document)?;
    let warnings = grid.warnings();
    let mut sample = Sample::of_glyphs(&grid.glyphs, grid.cells);
    sample.warnings = warnings;
    Ok(sample)
}

/// Short lines and short layers are filled with blanks, since editors trim them.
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
    Ok(GlyphGrid {
        glyphs: keys.into_iter().map(str::to_owned).collect(),
        cells,
        short_row: find_short_row(document, &rows),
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

/// Fails on the first character that neither can be seen nor lays out the grid.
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
    // The row is a slice of the text, so its address tells where it lies.
    let start = row.as_ptr().addr() - text.as_ptr().addr();
    let end = start + row.len();
    Some(Span::new(document, end..end))
}

fn find_blank_margin(document: &Arc<Document>, rows: &Rows<'_>) -> Option<Span> {
    let [layer] = &rows.layers[..] else {
        return None;
    };
    let first_row = layer.first()?;
    let width = drawn_width(first_row);
    if width == 0 || !first_row.ends_with(' ') {
        return None;
    }
    for row in layer {
        if drawn_width(row) != width || row.trim_end().contains(' ') {
            return None;
        }
    }
    let margin = first_row.trim_end().len()..first_row.len();
    Some(Span::new(document, margin))
}

/// How many glyphs `row` has before the blanks that end it.
fn drawn_width(row: &str) -> usize {
    row.trim_end().graphemes(true).count()
}
