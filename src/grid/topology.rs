//! The shape of a grid's cells: their sides, their neighbours and the ways to turn them.

use std::fmt::Debug;

use super::{Offset, Orientation, Point, Side, Size, Stagger, Wrap};

/// Everything that depends on the shape of the cells. The solver, the constraints and the models
/// ask this, and assume no number of sides or turns.
pub trait Topology: Debug + Sync {
    /// How many of the axes x, y and z a map extends along.
    fn dimensions(&self) -> usize;

    /// In the order of their indices.
    fn sides(&self) -> &'static [Side];

    /// The sides of a map that face the sky and the ground.
    fn top_and_bottom(&self) -> [Side; 2] {
        if self.is_3d() {
            [Side::ABOVE, Side::BELOW]
        } else {
            [Side::UP, Side::DOWN]
        }
    }

    /// Every offset of at most `reach` steps, except the one that stays put.
    fn offsets_within(&self, reach: usize) -> Vec<Offset>;

    /// How many turns make a full circle.
    fn turn_count(&self) -> u8;

    /// Where `offset` points after one turn to the left.
    fn turn_left(&self, offset: Offset) -> Offset;

    /// Where `offset` points after left and right are swapped.
    fn mirror(&self, offset: Offset) -> Offset;

    /// Whether a label that is read along `side`, left to right or top to bottom, reads backwards
    /// in `orientation`.
    fn reverses(&self, side: Side, orientation: Orientation) -> bool;

    /// How the coordinates of `from` change on going by `offset`. The two differ only where rows
    /// or columns are staggered.
    fn displacement(&self, _from: Point, offset: Offset) -> Offset {
        offset
    }

    /// How rows or columns are staggered, if they are.
    fn stagger(&self) -> Option<Stagger> {
        None
    }

    /// After how many rows or columns `displacement` repeats itself.
    fn period(&self) -> usize {
        if self.stagger().is_some() { 2 } else { 1 }
    }

    /// The part of `wrap` that a grid of `size` can have: shifted and unshifted rows must go on
    /// alternating.
    fn possible_wrap(&self, mut wrap: Wrap, size: Size) -> Wrap {
        if let Some(stagger) = self.stagger() {
            wrap[stagger.axis] &= size.axes()[stagger.axis].is_multiple_of(2);
        }
        wrap
    }

    /// The furthest that any of `offsets` moves a point along one axis.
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

    /// The axis that runs between the sky and the ground.
    fn vertical_axis(&self) -> usize {
        self.dimensions() - 1
    }

    /// The box that is `length` long on each axis that maps extend along.
    fn window(&self, length: usize) -> Size {
        Size::from_fn(|axis| if axis < self.dimensions() { length } else { 1 })
    }

    /// The offset of each side, in order.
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

    /// Where `side` of a cell faces in `orientation`.
    fn orient_side(&self, side: Side, orientation: Orientation) -> Side {
        let offset = self.orient_offset(side.offset(), orientation);
        self.side_toward(offset).unwrap_or(side)
    }

    /// Every orientation in the order of its number: the turns, and then the turns mirrored.
    fn orientations(&self) -> Vec<Orientation> {
        let count = 2 * usize::from(self.turn_count());
        (0..count).map(|number| self.orientation(number)).collect()
    }

    /// Those of a tile that may be turned, mirrored, both or neither.
    fn orientations_allowed(&self, rotates: bool, mirrors: bool) -> Vec<Orientation> {
        let mut orientations = self.orientations();
        orientations.retain(|it| (rotates || it.turns == 0) && (mirrors || !it.mirrored));
        orientations
    }

    /// The orientation that a tile's name gives this number.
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

    /// What `--symmetry` counts: the first `count` of as is, mirrored, turned left, that mirrored,
    /// turned twice, and so on.
    fn symmetries(&self, count: usize) -> Vec<Orientation> {
        let mut orientations = self.orientations();
        orientations.sort_by_key(|orientation| orientation.turns);
        orientations.truncate(count);
        orientations
    }
}
