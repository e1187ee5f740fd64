//! The view's marks of what the latest steps did, drawn over the frames of a recording.

use std::mem;

use crate::grid::{Point, Raster, Region};
use crate::model::Color;
use crate::render::{Canvas, Highlights, Tint};
use crate::run::Run;

pub struct Mark {
    cell: Point,
    tint: Tint,
}

/// The marks that `highlights` have in `run` as it stands. Later ones cover earlier ones.
pub fn marks(highlights: &Highlights, run: &Run) -> Vec<Mark> {
    let mut marks = Vec::new();
    for highlight in highlights.as_slice() {
        if let Some(tint) = highlight.tint(run) {
            let cell = highlight.cell;
            marks.push(Mark { cell, tint });
        }
    }
    marks
}

/// A copy of a canvas's picture with marks on it.
pub struct MarkedPicture {
    pub picture: Raster<Color>,
    /// The parts that may differ from the canvas.
    marked_parts: Vec<Region>,
}

impl MarkedPicture {
    pub fn new(canvas: &Canvas) -> Self {
        Self {
            picture: canvas.picture().clone(),
            marked_parts: Vec::new(),
        }
    }

    /// Follows `canvas`, which has changed in `redrawn`, and replaces the earlier marks by `marks`.
    /// Returns the part of the picture that may have changed.
    pub fn update(
        &mut self,
        canvas: &Canvas,
        redrawn: Option<Region>,
        marks: &[Mark],
    ) -> Option<Region> {
        let mut dirty = None;
        let earlier_parts = mem::take(&mut self.marked_parts);
        for part in earlier_parts.into_iter().chain(redrawn) {
            self.picture.paste(part.start, &canvas.picture().crop(part));
            dirty = Some(part.union(dirty));
        }
        for mark in marks {
            let part = canvas.locate(mark.cell);
            if part.size().count() > 0 {
                self.draw(mark, part, canvas);
                self.marked_parts.push(part);
                dirty = Some(part.union(dirty));
            }
        }
        dirty
    }

    /// Tints the pixels of `part` at which the mark's cell shows.
    fn draw(&mut self, mark: &Mark, part: Region, canvas: &Canvas) {
        let is_box = canvas.are_cells_boxes();
        let unmarked = canvas.picture();
        for pixel in part.points() {
            if is_box || canvas.pick(pixel) == Some(mark.cell) {
                self.picture[pixel] = mark.tint.over(unmarked[pixel]);
            }
        }
    }
}
