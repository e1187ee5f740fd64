//! Cutting character art into layers, rows and cells, whatever an editor has done to its blanks.

use std::iter;
use std::sync::Arc;

use unicode_segmentation::UnicodeSegmentation;

use crate::error::{Document, Error, Result, Span};
use crate::grid::Size;

/// A line that holds only this form feed starts the next layer.
pub const LAYER_BREAK: &str = "\x0c";

const DEFAULT_TAB_WIDTH: usize = 8;
const TAB_WIDTHS: [usize; 3] = [DEFAULT_TAB_WIDTH, 4, 2];

/// The rows of a text, which may be of unequal length.
pub struct Rows<'a> {
    /// The rows of each layer, as slices of the text. There is at least one layer.
    pub layers: Vec<Vec<&'a str>>,
    /// The smallest box that holds them all.
    pub size: Size,
    /// The first blanks that were left out of the map, as a slice of the text.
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
            // A last line of blanks is a row only if it is as long as the others.
            while let [rows @ .., last] = layer
                && last.trim().is_empty()
                && cell_count(last, tab_width) < width
            {
                // Layers are filled with blanks again.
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

    /// Whether `row` reaches across the box.
    pub fn is_full(&self, row: &str) -> bool {
        cell_count(row, self.tab_width) == self.size.width
    }

    /// The glyph of every cell of the box, with blanks where a row or a layer falls short.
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

/// Where `slice`, which is a part of the text of `document`, lies.
pub fn span_of(document: &Arc<Document>, slice: &str) -> Span {
    let start = slice.as_ptr().addr() - document.text.as_ptr().addr();
    Span::new(document, start..start + slice.len())
}

/// The blanks and tabs that end `line`, as a slice of it.
pub fn trailing_blanks(line: &str) -> &str {
    &line[without_trailing_blanks(line).len()..]
}

pub fn without_trailing_blanks(line: &str) -> &str {
    line.trim_end_matches([' ', '\t'])
}

pub fn is_row(line: &str) -> bool {
    !line.is_empty() && line != LAYER_BREAK
}

/// If the rows are equally long only without their trailing blanks, then those are no part of the
/// map. Returns the first that it drops.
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

/// The glyphs of `line`, with each tab as blanks up to the next tab stop.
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

/// The tab stop at which all lines come out equally long, if that leaves no doubt about the map.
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

/// The tab widths that make every row as long as the first one without a tab.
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

/// Whether two tab widths give the same cells.
fn read_alike(rows: &[&str], one_width: usize, other_width: usize) -> bool {
    rows.iter()
        .all(|row| cells(row, one_width).eq(cells(row, other_width)))
}
