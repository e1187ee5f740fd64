//! Text as a grid with one grapheme cluster in each cell. A line that holds only a form feed starts the next layer.

use std::sync::Arc;

use unicode_segmentation::UnicodeSegmentation;

use crate::error::{Diagnostic, Document, Error, Result, Span};
use crate::grid::{Raster, Size};
use crate::limits;
use crate::model::{Legend, glyph};

pub struct TextGrid {
    pub glyphs: Vec<String>,
    pub cells: Raster<u16>,
    /// The end of the first row that had to be filled, if the text has no blank of its own.
    pub short_row: Option<Span>,
    /// The blanks that end the first row, if every row ends in the same ones and there are no others.
    pub blank_margin: Option<Span>,
}

impl TextGrid {
    /// Where a sample has blanks that its author may not know of.
    pub fn doubts(&self) -> Vec<Diagnostic> {
        let doubts = [
            (
                &self.short_row,
                "this row is short, and is filled with a blank that the sample has nowhere else",
                "make all rows equally long",
            ),
            (
                &self.blank_margin,
                "every row ends in blanks, which count as part of the sample",
                "remove them unless the map should have blank columns",
            ),
        ];
        doubts
            .into_iter()
            .filter_map(|(span, message, hint)| {
                Some(Diagnostic::warning(message).at(span.clone()?).hint(hint))
            })
            .collect()
    }
}

/// Short lines and short layers are filled with blanks, since editors trim them.
pub fn read(document: &Arc<Document>) -> Result<TextGrid> {
    let text = &document.text;
    let too_large = || {
        Error::new(format!(
            "{} is too large: the limit is {} characters",
            document.name,
            limits::SAMPLE_CELLS
        ))
        .hint("a good sample is 10 to 100 characters a side")
    };
    if text.chars().count() > 2 * limits::SAMPLE_CELLS {
        return Err(too_large());
    }
    let is_spacing = |glyph: &str| matches!(glyph, "\n" | "\t");
    let is_layer_break = |at: usize| {
        (at == 0 || text[..at].ends_with('\n')) && text[at..].lines().next() == Some("\x0c")
    };
    let hidden = text.grapheme_indices(true).find(|&(at, glyph)| {
        !glyph::is_visible(glyph) && !is_spacing(glyph) && !is_layer_break(at)
    });
    if let Some((at, glyph)) = hidden {
        let code = glyph.chars().next().map_or(0, u32::from);
        return Err(Error::new(format!(
            "the control or invisible character U+{code:04X} cannot be part of a map"
        ))
        .at(Span::new(document, at..at + glyph.len()))
        .hint("remove it; if this is coloured output, make it again with --color never"));
    }

    let lines = without_stray_blanks(text.lines().collect());
    let tab = tab_width(document, &lines)?;
    let width = lines
        .iter()
        .map(|line| cells(line, tab).count())
        .max()
        .unwrap_or(0);
    let mut layers: Vec<&[&str]> = lines.split(|line| *line == "\x0c").collect();
    for layer in &mut layers {
        // A last line of blanks is a row only if it is as long as the others.
        while let [rows @ .., last] = layer
            && last.trim().is_empty()
            && cells(last, tab).count() < width
        {
            *layer = rows;
        }
    }
    let size = Size {
        width,
        height: layers.iter().map(|layer| layer.len()).max().unwrap_or(0),
        depth: layers.len(),
    };
    if size.count() == 0 {
        return Err(Error::new(format!("{} is empty", document.name)));
    }
    if size.count() > limits::SAMPLE_CELLS {
        return Err(too_large());
    }
    let short = layers
        .iter()
        .copied()
        .flatten()
        .find(|row| cells(row, tab).count() < width);
    let end = short
        .filter(|_| size.depth == 1 && !text.contains([' ', '\t']))
        .map(|row| row.as_ptr().addr() + row.len() - text.as_ptr().addr());
    let short_row = end.map(|end| Span::new(document, end..end));
    let drawn = |row: &str| row.trim_end().graphemes(true).count();
    let first = layers[0]
        .first()
        .filter(|first| size.depth == 1 && first.ends_with(' ') && drawn(first) > 0);
    let is_margin = |first: &&&str| {
        layers[0]
            .iter()
            .all(|row| drawn(row) == drawn(first) && !row.trim_end().contains(' '))
    };
    let blank_margin = first
        .filter(is_margin)
        .map(|first| Span::new(document, first.trim_end().len()..first.len()));
    let rows = layers.iter().flat_map(|layer| {
        layer
            .iter()
            .copied()
            .chain(std::iter::repeat(""))
            .take(size.height)
    });
    let padded = rows.flat_map(|row| cells(row, tab).chain(std::iter::repeat(" ")).take(width));
    let (glyphs, cells) =
        Legend::number(size, padded).map_err(|error| error.about(&document.name))?;
    Ok(TextGrid {
        glyphs: glyphs.into_iter().map(str::to_owned).collect(),
        cells,
        short_row,
        blank_margin,
    })
}

/// If the rows are equally long only without their trailing blanks, then those are no part of the map.
fn without_stray_blanks(lines: Vec<&str>) -> Vec<&str> {
    let is_even = |lines: &[&str]| {
        let mut lengths = lines
            .iter()
            .filter(|line| !matches!(**line, "" | "\x0c"))
            .map(|line| line.graphemes(true).count());
        lengths
            .next()
            .is_some_and(|first| lengths.all(|length| length == first))
    };
    let trimmed: Vec<&str> = lines
        .iter()
        .map(|line| line.trim_end_matches([' ', '\t']))
        .collect();
    if !is_even(&lines) && is_even(&trimmed) {
        trimmed
    } else {
        lines
    }
}

fn cells(line: &str, tab: usize) -> impl Iterator<Item = &str> {
    let mut column = 0;
    line.graphemes(true).flat_map(move |glyph| {
        let (glyph, count) = if glyph == "\t" {
            (" ", tab - column % tab)
        } else {
            (glyph, 1)
        };
        column += count;
        std::iter::repeat_n(glyph, count)
    })
}

/// The tab stop at which all lines come out equally long, if that leaves no doubt about the map.
fn tab_width(document: &Arc<Document>, lines: &[&str]) -> Result<usize> {
    let Some(at) = document.text.find('\t') else {
        return Ok(8);
    };
    let rows = || lines.iter().filter(|line| !matches!(**line, "" | "\x0c"));
    let width = rows()
        .find(|row| !row.contains('\t'))
        .map(|row| cells(row, 8).count());
    let fits: Vec<usize> = [8, 4, 2]
        .into_iter()
        .filter(|&tab| rows().all(|row| Some(cells(row, tab).count()) == width))
        .collect();
    let agreed = fits.first().filter(|&&first| {
        fits.iter()
            .all(|&tab| rows().all(|row| cells(row, tab).eq(cells(row, first))))
    });
    agreed.copied().ok_or_else(|| {
        Error::new("it is not clear how many cells this tab stands for")
            .at(Span::new(document, at..at + 1))
            .hint("replace tabs with spaces")
    })
}
