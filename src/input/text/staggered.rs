//! Character art whose rows or columns are staggered, as `TextGrid` lays it out.

use std::sync::Arc;

use unicode_segmentation::UnicodeSegmentation;

use super::characters::{self, GlyphGrid};
use super::lines::span_of;
use crate::error::{Document, Error, Result};
use crate::grid::{Point, Size, Stagger, TextGrid};
use crate::model::{Legend, Sample};

/// Either the first row or the second may be the shifted one.
pub fn read_sample(document: &Arc<Document>, mut stagger: Stagger) -> Result<Sample> {
    let slots = characters::read(document)?;
    let first = drawn_slots(&slots).next();
    stagger.shifts_odd = first.is_none_or(|slot| is_glyph_slot(slot, stagger));
    let grid = cells_of(document, &slots, stagger)?;
    let mut sample = Sample::of_glyphs(&grid.glyphs, grid.cells);
    sample.stagger = Some(stagger);
    sample.warnings = grid.warnings;
    Ok(sample)
}

pub fn read(document: &Arc<Document>, stagger: Stagger) -> Result<GlyphGrid> {
    cells_of(document, &characters::read(document)?, stagger)
}

fn drawn_slots(slots: &GlyphGrid) -> impl Iterator<Item = Point> {
    slots
        .cells
        .size
        .points()
        .filter(|&slot| slots.glyphs[usize::from(slots.cells[slot])] != " ")
}

fn is_glyph_slot(slot: Point, stagger: Stagger) -> bool {
    let text = TextGrid(Some(stagger));
    let cell = text.cell_at(slot, Size::flat(usize::MAX, usize::MAX));
    cell.is_some_and(|cell| text.slots(cell).start == slot)
}

fn cells_of(document: &Arc<Document>, slots: &GlyphGrid, stagger: Stagger) -> Result<GlyphGrid> {
    if let Some([x, y, z]) = drawn_slots(slots).find(|&slot| !is_glyph_slot(slot, stagger)) {
        let line = document.text.lines().nth(y).filter(|_| z == 0);
        let glyph = line.and_then(|line| line.graphemes(true).nth(x));
        let hint = match stagger.axis {
            1 => "put a blank after each glyph, and one before every other row",
            _ => "put three blanks after each glyph, and two before every other line",
        };
        let error = Error::new(format!(
            "{} has a glyph that lies between the {}",
            document.name,
            stagger.noun()
        ));
        return Err(error.at(glyph.map(|it| span_of(document, it))).hint(hint));
    }
    let text = TextGrid(Some(stagger));
    let lengths = slots.cells.size.axes();
    let size = Size::from_fn(|axis| lengths[axis].div_ceil(text.cell_size().axes()[axis]));
    let size = Size::flat(size.width, size.height);
    let glyph_of = |cell: Point| match text.slots(cell).start {
        slot if slots.cells.size.contains(slot) => {
            slots.glyphs[usize::from(slots.cells[slot])].as_str()
        }
        _ => " ",
    };
    let Legend { keys, cells } = Legend::number(size, size.points().map(glyph_of))?;

    // A blank that lies only at the ends of rows was most likely never meant as a cell.
    let blanks: Vec<Point> = size
        .points()
        .filter(|&cell| glyph_of(cell) == " ")
        .collect();
    let is_at_end = |cell: &Point| cell[1 - stagger.axis] + 1 == size.axes()[1 - stagger.axis];
    let short_line = blanks
        .first()
        .filter(|_| blanks.iter().all(is_at_end))
        .and_then(|&cell| {
            let line = text.slots(cell).start[1];
            document.text.lines().take(line + 1).last()
        });
    let short_row = short_line.map(|line| span_of(document, &line[line.len()..]));
    Ok(GlyphGrid::new(
        keys.into_iter().map(str::to_owned).collect(),
        cells,
        short_row,
    ))
}
