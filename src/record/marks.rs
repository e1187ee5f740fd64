//! Draws *marks* over the frames of a recording. A mark is the same coloured highlight that the
//! live view puts on a cell that the latest solver steps changed.

use std::mem;

use crate::grid::{Point, Raster, Region};
use crate::model::Color;
use crate::render::{Canvas, Highlights, Tint};
use crate::run::Process;

pub struct Mark {
    cell: Point,
    tint: Tint,
}

/// Returns the cell and tint of each highlight that is visible in the current state of `run`. They
/// are in drawing order, so a later mark covers an earlier one.
pub fn marks(highlights: &Highlights, run: &dyn Process) -> Vec<Mark> {
    let mut marks = Vec::new();
    for highlight in highlights.as_slice() {
        if let Some(tint) = highlight.tint(run) {
            let cell = highlight.cell;
            marks.push(Mark { cell, tint });
        }
    }
    marks
}

/// A copy of a canvas's picture on which highlights are drawn, so that the canvas itself stays
/// clean.
pub struct MarkedPicture {
    pub picture: Raster<Color>,
    /// The rectangles in which highlights are drawn at present. They are restored from the canvas
    /// on the next update.
    marked_areas: Vec<Region>,
}

impl MarkedPicture {
    pub fn new(canvas: &Canvas) -> Self {
        Self {
            picture: canvas.picture().clone(),
            marked_areas: Vec::new(),
        }
    }

    /// Copies the rectangle `redrawn` from `canvas`, erases the previous highlights and draws
    /// `marks`. Returns a rectangle around all the pixels that may have changed.
    pub fn update(
        &mut self,
        canvas: &Canvas,
        redrawn: Option<Region>,
        marks: &[Mark],
    ) -> Option<Region> {
        let mut dirty = None;
        let earlier_areas = mem::take(&mut self.marked_areas);
        for area in earlier_areas.into_iter().chain(redrawn) {
            self.picture.paste(area.start, &canvas.picture().crop(area));
            dirty = Some(area.union(dirty));
        }
        for mark in marks {
            let area = canvas.locate(mark.cell);
            if area.size().count() > 0 {
                self.draw(mark, area, canvas);
                self.marked_areas.push(area);
                dirty = Some(area.union(dirty));
            }
        }
        dirty
    }

    /// Tints the pixels within `area` at which the mark's cell is visible.
    fn draw(&mut self, mark: &Mark, area: Region, canvas: &Canvas) {
        let is_box = canvas.are_cells_boxes();
        let unmarked = canvas.picture();
        for pixel in area.points() {
            if is_box || canvas.pick(pixel) == Some(mark.cell) {
                self.picture[pixel] = mark.tint.over(unmarked[pixel]);
            }
        }
    }
}
