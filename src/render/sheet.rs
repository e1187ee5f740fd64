//! Draws a model's tiles or patterns, either one at a time or all together on a labelled contact
//! sheet.

use std::sync::Arc;

use unicode_segmentation::UnicodeSegmentation;

use super::{Camera, Canvas, Looks, Style};
use crate::error::{Error, Result};
use crate::grid::{Point, Raster, Size};
use crate::limits;
use crate::model::{Cell, Color, Medium, Model, glyph};
use crate::run::Map;

/// The gap in pixels between the entries of a contact sheet, and the margin around the sheet.
const GAP: usize = 12;
/// The height in pixels of the label under each picture on a contact sheet. It includes the
/// `LABEL_MARGIN` above the letters.
const LINE_HEIGHT: usize = 18;
const LABEL_MARGIN: usize = 2;
const MAX_LABEL_LETTERS: usize = 18;
/// A small picture on a contact sheet is enlarged by the largest whole factor that keeps its sides
/// within this many pixels.
const PICTURE_SIDE: usize = 64;
/// The target ratio of a contact sheet's width to its height.
const ASPECT_RATIO: usize = 2;
const BACKDROP: Color = Color::rgb(0x2a2e38);

pub fn pattern_picture(model: &Arc<Model>, looks: &Looks, pattern: usize) -> Result<Raster<Color>> {
    picture_of(model, looks, &model.pattern_cells(pattern))
}

fn picture_of(model: &Arc<Model>, looks: &Looks, cells: &Raster<Cell>) -> Result<Raster<Color>> {
    let map = Map::showing(model, cells.clone());
    let canvas = Canvas::new(&map, looks.clone(), Camera::default())?;
    Ok(canvas.picture().clone())
}

/// A picture on a contact sheet, and the label under it.
struct Entry {
    cells: Raster<Cell>,
    label: String,
}

/// Draws a contact sheet: one image that shows every tile with its name, or every pattern with the
/// number of times that it occurs, commonest first.
pub fn contact_sheet(model: &Arc<Model>) -> Result<Raster<Color>> {
    let entries = if model.medium == Medium::Art || model.is_tileset() {
        tile_entries(model)
    } else {
        pattern_entries(model)
    };

    let looks = Looks::new(model, Style::default());
    let largest = Size::from_fn(|axis| {
        let lengths = entries.iter().map(|entry| entry.cells.size.axes()[axis]);
        lengths.max().unwrap_or(1)
    });
    let picture_size = Canvas::measure(model, largest, looks.block);
    let layout = SheetLayout::new(picture_size, &entries);
    if layout.size().count() > limits::CANVAS_PIXELS {
        let message = format!(
            "{} patterns are too many for a contact sheet",
            entries.len()
        );
        return Err(Error::new(message));
    }

    let mut sheet = Raster::filled(layout.size(), BACKDROP);
    for (index, entry) in entries.iter().enumerate() {
        let picture = picture_of(model, &looks, &entry.cells)?
            .enlarged(layout.scale)
            .map(|color| color.over(BACKDROP));
        let [x, y, z] = layout.corner(index);
        sheet.paste([x, y, z], &picture);
        let label_y = y + picture.size.height + LABEL_MARGIN;
        draw_text(&mut sheet, [x, label_y, z], &entry.label);
    }
    Ok(sheet)
}

fn tile_entries(model: &Model) -> Vec<Entry> {
    let mut entries = Vec::new();
    let mut indices = 0..;
    for whole in model.wholes() {
        let letters = whole[0].draft.whole_name().graphemes(true);
        let cells = Raster {
            size: whole[0].draft.whole_size(),
            values: indices
                .by_ref()
                .take(whole.len())
                .map(Cell::Decided)
                .collect(),
        };
        entries.push(Entry {
            cells,
            label: letters.take(MAX_LABEL_LETTERS).collect(),
        });
    }
    entries
}

fn pattern_entries(model: &Model) -> Vec<Entry> {
    let mut entries = Vec::new();
    for (pattern, weight) in model.rules.weights.iter().enumerate() {
        entries.push(Entry {
            cells: model.pattern_cells(pattern),
            label: format!("×{weight}"),
        });
    }
    entries
}

/// The positions and sizes of the entries on a contact sheet. An entry is a picture with a label
/// under it.
struct SheetLayout {
    /// The factor by which each picture on the contact sheet is enlarged.
    scale: usize,
    /// The size in pixels of one entry, including its label and the gap to its right and below it.
    entry: Size,
    /// The number of columns and rows of entries on the contact sheet.
    grid: Size,
}

impl SheetLayout {
    fn new(picture: Size, entries: &[Entry]) -> Self {
        let scale = (PICTURE_SIDE / picture.width.max(picture.height)).max(1);
        let letter_counts = entries
            .iter()
            .map(|entry| entry.label.graphemes(true).count());
        let label_width = glyph::COLUMN_WIDTH * letter_counts.max().unwrap_or(0);
        let entry = Size::flat(
            (picture.width * scale).max(label_width) + GAP,
            picture.height * scale + LINE_HEIGHT + GAP,
        );

        let entry_count = entries.len();
        let columns = (entry_count * entry.height * ASPECT_RATIO / entry.width)
            .isqrt()
            .clamp(1, entry_count);
        let grid = Size::flat(columns, entry_count.div_ceil(columns));
        Self { scale, entry, grid }
    }

    fn size(&self) -> Size {
        let entries = self.grid.times(self.entry);
        Size::flat(GAP + entries.width, GAP + entries.height)
    }

    /// Returns the position on the contact sheet of the top left pixel of the entry at `index`.
    fn corner(&self, index: usize) -> Point {
        let [column, row, _] = self.grid.point(index);
        let x = GAP + column * self.entry.width;
        let y = GAP + row * self.entry.height;
        [x, y, 0]
    }
}

fn draw_text(sheet: &mut Raster<Color>, [x, y, z]: Point, text: &str) {
    for (index, letter) in text.graphemes(true).enumerate() {
        let bitmap = glyph::bitmap(letter, 1);
        let pixels = bitmap.map(|inked| if inked { Color::INK } else { BACKDROP });
        sheet.paste([x + index * glyph::COLUMN_WIDTH, y, z], &pixels);
    }
}
