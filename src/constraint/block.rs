//! No square of a given side consists only of cells with a property.

use super::tracker::{Tracker, Truth};
use crate::grid::{Grid, Point, Size};
use crate::solve::Wave;
use crate::solve::{Constraint, Context, Objection};

#[derive(Clone, Debug)]
pub struct ForbidBlock {
    tracker: Tracker,
    square: Size,
    /// Where a square's first corner can be.
    corners: Grid,
    /// For each square, how many of its cells are sure to have the property.
    filled: Vec<u32>,
    /// Squares to look at. Every square that is full, or has one open cell left to fill it, is among them.
    tight: Vec<Point>,
}

impl ForbidBlock {
    pub fn new(tracker: Tracker, side: usize) -> Self {
        let square = Size::flat(side, side);
        let corners = tracker.cells.layout.cells.windows(square);
        Self {
            tracker,
            square,
            corners,
            filled: vec![0; corners.size.count()],
            tight: Vec::new(),
        }
    }
}

impl Constraint for ForbidBlock {
    fn update(&mut self, wave: &Wave, nodes: &[u32]) {
        let cells = self.tracker.cells.layout.cells;
        self.tracker.update(wave, nodes, |cell, old, new| {
            let point = cells.size.point(cell);
            let corners = self
                .square
                .points()
                .filter_map(|[x, y, _]| cells.shift(point, [-(x as i32), -(y as i32), 0]));
            for corner in corners.filter(|&corner| self.corners.size.contains(corner)) {
                let filled = &mut self.filled[self.corners.size.index(corner)];
                *filled = *filled + u32::from(new == Truth::Yes) - u32::from(old == Truth::Yes);
                if *filled as usize + 1 >= self.square.count() {
                    self.tight.push(corner);
                }
            }
        });
    }

    fn enforce(&mut self, context: &mut Context<'_>) -> Result<(), Objection> {
        let layout = self.tracker.cells.layout;
        while let Some(&corner) = self.tight.last() {
            let filled = self.filled[self.corners.size.index(corner)] as usize;
            if filled == self.square.count() {
                return Err(Objection::Broken(layout.locate(corner).node));
            }
            if filled + 1 == self.square.count() {
                let points = self
                    .square
                    .points()
                    .filter_map(|[x, y, _]| layout.cells.shift(corner, [x as i32, y as i32, 0]));
                let open = points
                    .map(|point| layout.cells.size.index(point))
                    .find(|&cell| self.tracker.at(cell) == Truth::Open);
                open.into_iter()
                    .for_each(|cell| self.tracker.force(context.wave, cell, false));
            }
            self.tight.pop();
        }
        Ok(())
    }
}
