//! Reads character art for hexagonal and staggered maps, in which every other row or column is
//! shifted. `TextGrid` defines the layout. A "slot" here is one character position in the text.

use std::sync::Arc;

use unicode_segmentation::UnicodeSegmentation;

use super::characters::{self, GlyphGrid};
use super::lines::span_of;
use crate::error::{Diagnostic, Document, Error, Result};
use crate::grid::{Point, Size, Stagger, TextGrid};
use crate::model::{Legend, Sample};
use crate::settings::GRIDS;

/// Reads character art as a sample on a hexagonal or staggered grid. Whether the odd or the even
/// rows (or columns) are shifted is detected from the drawing.
pub fn read_sample(document: &Arc<Document>, stagger: Stagger) -> Result<Sample> {
    let slots = characters::read(document)?;
    let stagger = shifted_as_drawn(&slots, stagger);
    let grid = cells_of(document, &slots, stagger)?;
    let mut sample = Sample::of_glyphs(&grid.glyphs, grid.cells);
    sample.stagger = Some(stagger);
    sample.warnings = grid.warnings;
    Ok(sample)
}

pub fn read(document: &Arc<Document>, stagger: Stagger) -> Result<GlyphGrid> {
    cells_of(document, &characters::read(document)?, stagger)
}

/// Returns a warning that suggests `--grid` if a sample was read as square cells but its glyphs are
/// laid out like hexagons.
pub fn missed_grid(name: &str, slots: &GlyphGrid) -> Option<Diagnostic> {
    /// The fewest distinct glyphs, counting the blank, that a text needs to be taken for hexagons.
    /// A text with only two could just as well be a checkerboard.
    const MIN_GLYPHS: usize = 3;

    if slots.glyphs.len() < MIN_GLYPHS || slots.cells.size.depth > 1 {
        return None;
    }
    let (grid, _) = likely_grid(slots)?;
    let warning = Diagnostic::warning(format!(
        "{name} is read as squares, though it looks like hexagons"
    ));
    Some(warning.hint(format!("add --grid {grid}")))
}

/// Returns the staggered grid that the text seems to be drawn on, with its name for `--grid`. A
/// grid matches if every cell has a glyph and there are only blanks between the cells.
fn likely_grid(slots: &GlyphGrid) -> Option<(&'static str, Stagger)> {
    const MIN_CELLS: usize = 9;

    let fits = |stagger: Stagger| {
        let stagger = shifted_as_drawn(slots, stagger);
        let is_regular = |slot: Point| is_drawn(slots, slot) == is_glyph_slot(slot, stagger);
        slots.cells.size.height > 1 && slots.cells.size.points().all(is_regular)
    };
    let (name, stagger) = GRIDS
        .into_iter()
        .find(|(_, stagger)| stagger.is_some_and(fits))?;
    (drawn_slots(slots).count() >= MIN_CELLS).then_some((name, stagger?))
}

/// Returns a hint on how to fix a text whose glyphs are not where the `stagger` layout expects
/// them.
fn layout_hint(slots: &GlyphGrid, stagger: Stagger) -> String {
    match likely_grid(slots) {
        Some((_, likely)) if stagger.is_hexagonal && likely.axis == stagger.axis => {
            let [_, parity] = stagger.tiled_names();
            format!("shift the {parity} rows or columns, counting from 0")
        }
        Some((grid, _)) => format!("it is laid out for --grid {grid}"),
        None if stagger.axis == 1 => {
            "put a blank after each glyph, and one before every other row".to_owned()
        }
        None => "put three blanks after each glyph, and two before every other line".to_owned(),
    }
}

fn shifted_as_drawn(slots: &GlyphGrid, stagger: Stagger) -> Stagger {
    let first = drawn_slots(slots).next();
    Stagger {
        shifts_odd: first.is_none_or(|slot| is_glyph_slot(slot, stagger)),
        ..stagger
    }
}

fn is_drawn(slots: &GlyphGrid, slot: Point) -> bool {
    slots.glyphs[usize::from(slots.cells[slot])] != " "
}

fn drawn_slots(slots: &GlyphGrid) -> impl Iterator<Item = Point> {
    slots
        .cells
        .size
        .points()
        .filter(|&slot| is_drawn(slots, slot))
}

fn is_glyph_slot(slot: Point, stagger: Stagger) -> bool {
    let text = TextGrid(Some(stagger));
    let cell = text.cell_at(slot, Size::flat(usize::MAX, usize::MAX));
    cell.is_some_and(|cell| text.slots(cell).start == slot)
}

fn cells_of(document: &Arc<Document>, slots: &GlyphGrid, stagger: Stagger) -> Result<GlyphGrid> {
    if slots.cells.size.depth > 1 {
        return Err(Error::new(format!(
            "{}: {} cannot have layers",
            document.name,
            stagger.noun()
        )));
    }
    if let Some([x, y, _]) = drawn_slots(slots).find(|&slot| !is_glyph_slot(slot, stagger)) {
        let line = document.text.lines().nth(y);
        let glyph = line.and_then(|line| line.graphemes(true).nth(x));
        let hint = layout_hint(slots, stagger);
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

    let glyph_of = |cell: Point| match text.slots(cell).start {
        slot if slots.cells.size.contains(slot) => {
            slots.glyphs[usize::from(slots.cells[slot])].as_str()
        }
        _ => " ",
    };
    let Legend { keys, cells } = Legend::number(size, size.points().map(glyph_of))?;

    // If blank cells occur only at the ends of rows, they most likely come from a row that is too
    // short, so report that row.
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
