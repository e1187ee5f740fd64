//! Splits character art into layers, rows and cells. It copes with editors that have trimmed or
//! added trailing blanks, or turned blanks into tabs.

use std::iter;
use std::sync::Arc;

use unicode_segmentation::UnicodeSegmentation;

use crate::error::{Document, Error, Result, Span};
use crate::grid::Size;

/// The form feed character. A line that holds nothing else starts the next layer of a 3D map.
pub const LAYER_BREAK: &str = "\x0c";

const DEFAULT_TAB_WIDTH: usize = 8;
const TAB_WIDTHS: [usize; 3] = [DEFAULT_TAB_WIDTH, 4, 2];

/// The rows of a character art file, grouped into layers. The rows may be of unequal length.
pub struct Rows<'a> {
    /// The rows of each layer, as slices of the text. There is at least one layer.
    pub layers: Vec<Vec<&'a str>>,
    /// The size of the map: the longest row, the highest layer and the number of layers.
    pub size: Size,
    /// The first run of trailing blanks that was left out of the map, as a slice of the file's
    /// text. A warning points at it.
    pub dropped_blanks: Option<&'a str>,
    tab_width: usize,
}

impl<'a> Rows<'a> {
    pub fn of(document: &'a Arc<Document>) -> Result<Self> {
        let mut lines: Vec<&str> = document.text.lines().collect();
        let mut dropped_blanks = drop_stray_blanks(&mut lines);
        let tab_width = tab_width(document, &lines)?;
        let lengths = lines.iter().map(|line| cell_count(line, tab_width));
        let width = lengths.max().unwrap_or(0);

        let is_flat = !lines.contains(&LAYER_BREAK);
        let mut layers = Vec::new();
        for mut layer in lines.split(|line| *line == LAYER_BREAK) {
            // A blank line at the end of a layer is a row only if it is as long as the longest row.
            while let [rows @ .., last] = layer
                && last.trim().is_empty()
                && cell_count(last, tab_width) < width
            {
                // Remember a dropped line of blanks for the warning, but only in a 2D map. A 3D map
                // does not lose the line, because its short layers are later padded with blank
                // rows.
                if !last.is_empty() && is_flat {
                    dropped_blanks.get_or_insert(*last);
                }
                layer = rows;
            }
            layers.push(layer.to_vec());
        }

        let size = Size {
            width,
            height: layers.iter().map(Vec::len).max().unwrap_or(0),
            depth: layers.len(),
        };
        Ok(Self {
            layers,
            size,
            dropped_blanks,
            tab_width,
        })
    }

    pub fn first_short_row(&self) -> Option<&'a str> {
        let mut rows = self.layers.iter().flatten().copied();
        rows.find(|row| !self.is_full(row))
    }

    /// Returns whether `row` is as long as the map is wide.
    pub fn is_full(&self, row: &str) -> bool {
        cell_count(row, self.tab_width) == self.size.width
    }

    /// Returns the glyph of every cell of the map, in order. Short rows and short layers are padded
    /// with blanks.
    pub fn padded_cells(&self) -> impl Iterator<Item = &'a str> {
        self.layers
            .iter()
            .flat_map(|layer| pad(layer.iter().copied(), "", self.size.height))
            .flat_map(|row| pad(cells(row, self.tab_width), " ", self.size.width))
    }
}

fn pad<'a>(
    items: impl Iterator<Item = &'a str>,
    filler: &'a str,
    length: usize,
) -> impl Iterator<Item = &'a str> {
    items.chain(iter::repeat(filler)).take(length)
}

/// Returns the position of `slice` in the file. `slice` must be borrowed from the text of
/// `document`.
pub fn span_of(document: &Arc<Document>, slice: &str) -> Span {
    let start = slice.as_ptr().addr() - document.text.as_ptr().addr();
    Span::new(document, start..start + slice.len())
}

/// Returns the spaces and tabs at the end of `line`, as a slice of `line`.
pub fn trailing_blanks(line: &str) -> &str {
    &line[without_trailing_blanks(line).len()..]
}

pub fn without_trailing_blanks(line: &str) -> &str {
    line.trim_end_matches([' ', '\t'])
}

pub fn is_row(line: &str) -> bool {
    !line.is_empty() && line != LAYER_BREAK
}

/// Trims the trailing blanks from all lines if the rows are equally long only without them, because
/// such blanks are not part of the map. Returns the first run of blanks that was removed.
fn drop_stray_blanks<'a>(lines: &mut Vec<&'a str>) -> Option<&'a str> {
    let trimmed: Vec<&str> = lines.iter().copied().map(without_trailing_blanks).collect();
    if are_equally_long(lines) || !are_equally_long(&trimmed) {
        return None;
    }
    let mut ends = lines.iter().copied().map(trailing_blanks);
    let first_blanks = ends.find(|blanks| !blanks.is_empty());
    *lines = trimmed;
    first_blanks
}

pub fn are_equally_long(lines: &[&str]) -> bool {
    let rows = lines.iter().filter(|line| is_row(line));
    let mut lengths = rows.map(|row| row.graphemes(true).count());
    let Some(first) = lengths.next() else {
        return false;
    };
    lengths.all(|length| length == first)
}

/// Returns the glyph in each cell of `line`. A tab expands to blanks up to the next tab stop.
fn cells(line: &str, tab_width: usize) -> impl Iterator<Item = &str> {
    let mut column = 0;
    line.graphemes(true).flat_map(move |glyph| {
        let cells = match glyph {
            "\t" => iter::repeat_n(" ", tab_width - column % tab_width),
            _ => iter::repeat_n(glyph, 1),
        };
        column += cells.len();
        cells
    })
}

fn cell_count(line: &str, tab_width: usize) -> usize {
    cells(line, tab_width).count()
}

/// Returns the tab width that makes all rows equally long. Fails if no width does, or if several do
/// and they give different maps.
fn tab_width(document: &Arc<Document>, lines: &[&str]) -> Result<usize> {
    let Some(first_tab) = document.text.find('\t') else {
        return Ok(DEFAULT_TAB_WIDTH);
    };
    let rows: Vec<&str> = lines.iter().copied().filter(|line| is_row(line)).collect();
    let fitting = fitting_tab_widths(&rows);
    if let [first, others @ ..] = &fitting[..]
        && others.iter().all(|&other| read_alike(&rows, *first, other))
    {
        return Ok(*first);
    }
    let error = Error::new("it is not clear how many cells this tab stands for")
        .at(Span::new(document, first_tab..first_tab + 1))
        .hint("replace tabs with spaces");
    Err(error)
}

/// Returns the tab widths that make every row as long as the first row that has no tab.
fn fitting_tab_widths(rows: &[&str]) -> Vec<usize> {
    let Some(plain_row) = rows.iter().find(|row| !row.contains('\t')) else {
        return Vec::new();
    };
    let width = cell_count(plain_row, DEFAULT_TAB_WIDTH);
    TAB_WIDTHS
        .into_iter()
        .filter(|&tab_width| rows.iter().all(|row| cell_count(row, tab_width) == width))
        .collect()
}

/// Returns whether `rows` expand to the same cells under both tab widths.
fn read_alike(rows: &[&str], one_width: usize, other_width: usize) -> bool {
    rows.iter()
        .all(|row| cells(row, one_width).eq(cells(row, other_width)))
}
