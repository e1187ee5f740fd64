//! Keeps a copy of the pixels that the terminal shows, to find the rectangles that a new frame
//! changes.

use ratatui::layout::{Position, Rect};

use super::pictures::{CellPixels, Pictures};
use crate::grid::{Raster, Size};
use crate::model::Color;

/// The width, in screen cells, of the blocks in which the screen is compared and sent.
const BLOCK_WIDTH: u16 = 8;
const BLOCK_HEIGHT: u16 = 4;

/// Divides `screen` into blocks. The order is always the same, so an index identifies a block.
pub fn blocks(screen: Rect) -> impl Iterator<Item = Rect> {
    let tops = (0..screen.height).step_by(BLOCK_HEIGHT.into());
    tops.flat_map(move |y| {
        let lefts = (0..screen.width).step_by(BLOCK_WIDTH.into());
        lefts.map(move |x| Rect::new(x, y, BLOCK_WIDTH, BLOCK_HEIGHT).intersection(screen))
    })
}

/// How one block of the screen differs from the previous frame.
#[derive(Default)]
pub struct Change {
    /// The bounding box of the screen cells whose pixels changed, or `None` if none did.
    pub bounds: Option<Rect>,
    /// Whether any pixel that was opaque has become transparent.
    pub has_new_holes: bool,
    /// Whether any screen cell that showed a picture now shows text.
    pub has_new_text: bool,
}

pub struct Mirror {
    pub screen: Rect,
    cell_size: Size,
    /// The pixels of each screen cell, row by row. The list is empty for a screen cell that shows
    /// text.
    cells: Vec<Vec<Color>>,
}

impl Mirror {
    /// Creates the mirror of a screen that shows no pictures yet.
    pub fn new(screen: Rect, cell_size: Size) -> Self {
        Self {
            screen,
            cell_size,
            cells: vec![Vec::new(); screen.area() as usize],
        }
    }

    fn index(&self, position: Position) -> usize {
        usize::from(position.y) * usize::from(self.screen.width) + usize::from(position.x)
    }

    fn has_picture(&self, position: Position) -> bool {
        !self.cells[self.index(position)].is_empty()
    }

    /// Copies the pixels of `pictures` within `block` into the mirror, and returns what changed.
    pub fn update(&mut self, block: Rect, pictures: &Pictures) -> Change {
        let mut change = Change::default();
        for position in block.positions() {
            let index = self.index(position);
            let shown = &mut self.cells[index];
            let Some(wanted) = pictures.at(position) else {
                change.has_new_text |= !shown.is_empty();
                shown.clear();
                continue;
            };
            if shown.chunks(self.cell_size.width).eq(wanted.rows()) {
                continue;
            }

            change.has_new_holes |= opens_holes(shown, wanted);
            let cell = Rect::new(position.x, position.y, 1, 1);
            change.bounds = Some(change.bounds.unwrap_or(cell).union(cell));
            shown.clear();
            for row in wanted.rows() {
                shown.extend_from_slice(row);
            }
        }
        change
    }

    pub fn has_picture_in(&self, area: Rect) -> bool {
        area.positions().any(|position| self.has_picture(position))
    }

    /// Returns rectangles that cover all screen cells in `area` that show a picture, and none that
    /// show text.
    pub fn picture_areas(&self, area: Rect) -> Vec<Rect> {
        let mut areas: Vec<Rect> = Vec::new();
        for run in area.rows().flat_map(|row| self.runs_in(row)) {
            let is_above = |other: &&mut Rect| {
                other.x == run.x && other.width == run.width && other.bottom() == run.y
            };
            match areas.iter_mut().find(is_above) {
                Some(above) => above.height += 1,
                None => areas.push(run),
            }
        }
        areas
    }

    /// Returns the runs of consecutive screen cells in `row` that show a picture.
    fn runs_in(&self, row: Rect) -> Vec<Rect> {
        let mut runs: Vec<Rect> = Vec::new();
        for position in row.positions().filter(|&at| self.has_picture(at)) {
            match runs.last_mut() {
                Some(run) if run.right() == position.x => run.width += 1,
                _ => runs.push(Rect::new(position.x, position.y, 1, 1)),
            }
        }
        runs
    }

    /// Returns the pixels of `area` as one image, which is transparent where the screen shows text.
    pub fn pixels(&self, area: Rect) -> Raster<Color> {
        let Size { width, height, .. } = self.cell_size;
        let cell_count = Size::flat(area.width.into(), area.height.into());
        let mut pixels = Raster::filled(cell_count.times(self.cell_size), Color::CLEAR);

        for position in area.positions() {
            let left = usize::from(position.x - area.x) * width;
            let top = usize::from(position.y - area.y) * height;
            let rows = self.cells[self.index(position)].chunks(width);
            for (y, row) in (top..).zip(rows) {
                let start = y * pixels.size.width + left;
                pixels.values[start..start + width].copy_from_slice(row);
            }
        }
        pixels
    }
}

fn opens_holes(shown: &[Color], wanted: CellPixels<'_>) -> bool {
    let mut pairs = shown.iter().zip(wanted.rows().flatten());
    pairs.any(|(old, new)| new.alpha() < old.alpha())
}
