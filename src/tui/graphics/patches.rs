//! A copy of the pixels that the terminal shows, and the rectangles in which a frame differs.

use ratatui::layout::{Position, Rect};

use super::pictures::{CellPixels, Pictures};
use crate::grid::{Raster, Size};
use crate::model::Color;

/// The screen is compared and sent in blocks of this many screen cells.
const BLOCK_WIDTH: u16 = 8;
const BLOCK_HEIGHT: u16 = 4;

/// Every block of `screen`, always in the same order.
pub fn blocks(screen: Rect) -> impl Iterator<Item = Rect> {
    let tops = (0..screen.height).step_by(BLOCK_HEIGHT.into());
    tops.flat_map(move |y| {
        let lefts = (0..screen.width).step_by(BLOCK_WIDTH.into());
        lefts.map(move |x| Rect::new(x, y, BLOCK_WIDTH, BLOCK_HEIGHT).intersection(screen))
    })
}

/// How a block differs from the frame before.
#[derive(Default)]
pub struct Change {
    /// The bounds of the screen cells that have new pixels.
    pub bounds: Option<Rect>,
    /// Whether a pixel of those has turned clear.
    pub has_new_holes: bool,
    /// Whether a screen cell has turned to text.
    pub has_new_text: bool,
}

pub struct Mirror {
    pub screen: Rect,
    cell_size: Size,
    /// For each screen cell, its rows of pixels one after another, or none if it shows text.
    cells: Vec<Vec<Color>>,
}

impl Mirror {
    /// For a screen that shows no picture.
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

    /// Takes over what `pictures` show in `block`.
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

    /// Rectangles that cover the pictures in `area`, and no text.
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

    /// The unbroken stretches of picture in one row.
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

    /// The pixels of `area`, which are clear where there is text.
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
