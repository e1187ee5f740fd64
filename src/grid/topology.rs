//! The shape of a grid's cells: their sides, their neighbours and the ways to turn them.

use std::fmt::Debug;

use super::{Offset, Orientation, Point, Side, Size, Stagger, Wrap};
use crate::sorting;

/// Everything that depends on the shape of the cells. The solver, the constraints and the models
/// ask this trait, and never assume a number of sides or rotations.
pub trait Topology: Debug + Sync {
    /// Returns the number of dimensions of a map, which is 2 or 3.
    fn dimensions(&self) -> usize;

    /// Returns the sides of a cell, in the order of their indices.
    fn sides(&self) -> &'static [Side];

    /// The sides of a map that face the sky and the ground.
    fn top_and_bottom(&self) -> [Side; 2] {
        if self.is_3d() {
            [Side::ABOVE, Side::BELOW]
        } else {
            [Side::UP, Side::DOWN]
        }
    }

    /// Returns the offsets to all the cells at most `reach` steps away, without the zero offset.
    fn offsets_within(&self, reach: usize) -> Vec<Offset>;

    /// Returns how many rotation steps make a full circle: 4 for squares, and 6 for hexagons.
    fn turn_count(&self) -> u8;

    /// Returns `offset` rotated by one step counter-clockwise.
    fn turn_left(&self, offset: Offset) -> Offset;

    /// Returns `offset` mirrored, so that left and right are swapped.
    fn mirror(&self, offset: Offset) -> Offset;

    /// Returns whether the edge label on `side` reads backwards once the tile is put in
    /// `orientation`. Labels are read from left to right, or from top to bottom.
    fn reverses(&self, side: Side, orientation: Orientation) -> bool;

    /// Returns the change in column, row and layer on moving from `from` by `offset`. That equals
    /// `offset` unless rows or columns are staggered.
    fn displacement(&self, _from: Point, offset: Offset) -> Offset {
        offset
    }

    /// Returns how the rows or columns are staggered, or `None` for a grid of squares or cubes.
    fn stagger(&self) -> Option<Stagger> {
        None
    }

    /// Returns the number of rows or columns after which the grid's layout repeats: 2 if they are
    /// staggered, and 1 otherwise.
    fn period(&self) -> usize {
        if self.stagger().is_some() { 2 } else { 1 }
    }

    /// Returns `wrap` without any axis on which a grid of `size` cannot wrap. Staggered rows or
    /// columns can wrap only if their number is even, since shifted and unshifted ones must
    /// alternate.
    fn possible_wrap(&self, mut wrap: Wrap, size: Size) -> Wrap {
        if let Some(stagger) = self.stagger() {
            wrap[stagger.axis] &= size.axes()[stagger.axis].is_multiple_of(2);
        }
        wrap
    }

    /// Returns the largest distance that any of `offsets` moves a point along one axis.
    fn reach(&self, offsets: &[Offset]) -> usize {
        let mut reach = 0;
        for from in self.window(self.period()).points() {
            for &offset in offsets {
                for step in self.displacement(from, offset) {
                    reach = reach.max(step.unsigned_abs() as usize);
                }
            }
        }
        reach
    }

    fn is_3d(&self) -> bool {
        self.dimensions() == 3
    }

    /// Returns the axis that runs between the sky and the ground: y on a flat map, and z in 3D.
    fn vertical_axis(&self) -> usize {
        self.dimensions() - 1
    }

    /// Returns the size of a square with a side of `length`, or of such a cube in three dimensions.
    fn window(&self, length: usize) -> Size {
        Size::from_fn(|axis| if axis < self.dimensions() { length } else { 1 })
    }

    /// Returns the offset to the neighbour on each side, in the order of `sides`.
    fn side_offsets(&self) -> Vec<Offset> {
        self.sides().iter().map(|side| side.offset()).collect()
    }

    /// The side whose neighbour lies at `offset`.
    fn side_toward(&self, offset: Offset) -> Option<Side> {
        let mut sides = self.sides().iter().copied();
        sides.find(|side| side.offset() == offset)
    }

    fn orient_offset(&self, mut offset: Offset, orientation: Orientation) -> Offset {
        for _ in 0..orientation.turns {
            offset = self.turn_left(offset);
        }
        if orientation.mirrored {
            offset = self.mirror(offset);
        }
        offset
    }

    /// Returns the side that `side` becomes when a cell is rotated and mirrored by `orientation`.
    fn orient_side(&self, side: Side, orientation: Orientation) -> Side {
        let offset = self.orient_offset(side.offset(), orientation);
        self.side_toward(offset).unwrap_or(side)
    }

    /// Returns every orientation in the order of its number: first the rotations, and then the same
    /// rotations mirrored.
    fn orientations(&self) -> Vec<Orientation> {
        let count = 2 * usize::from(self.turn_count());
        (0..count).map(|number| self.orientation(number)).collect()
    }

    /// Returns the orientations that a tile may take, given whether it may rotate and whether it
    /// may be mirrored.
    fn orientations_allowed(&self, rotates: bool, mirrors: bool) -> Vec<Orientation> {
        let mut orientations = self.orientations();
        orientations.retain(|it| (rotates || it.turns == 0) && (mirrors || !it.mirrored));
        orientations
    }

    /// Returns the orientation with this number, as used in the names of tiles. For squares, 0 to 3
    /// are the rotations and 4 to 7 are the same rotations mirrored.
    fn orientation(&self, number: usize) -> Orientation {
        let turn_count = usize::from(self.turn_count());
        Orientation {
            turns: (number % turn_count) as u8,
            mirrored: number >= turn_count,
        }
    }

    fn orientation_number(&self, orientation: Orientation) -> usize {
        let first = if orientation.mirrored {
            self.turn_count()
        } else {
            0
        };
        usize::from(first + orientation.turns)
    }

    /// Returns the orientations that `--symmetry` selects. They are the first `count` of this list:
    /// unchanged, mirrored, turned left, turned left and mirrored, turned twice, and so on.
    fn symmetries(&self, count: usize) -> Vec<Orientation> {
        let mut orientations = self.orientations();
        sorting::sort_by_key(&mut orientations, |orientation| orientation.turns);
        orientations.truncate(count);
        orientations
    }
}
