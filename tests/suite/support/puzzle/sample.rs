//! Samples, the options that say how to read them, and the patterns that follow.

use std::array;
use std::collections::{BTreeSet, HashSet};

use super::Flag;
use super::space::{Block, Point, SIDES, Space, add, points};

#[derive(Clone, Debug)]
pub struct Sample {
    pub cells: Block,
    /// The size of a pattern.
    pub window: Point,
    pub symmetry: usize,
    pub tiles: bool,
    pub ground: bool,
    pub follows_sample: bool,
}

/// The glyphs of a window, row by row.
pub type Pattern = Vec<char>;

/// What a sample teaches.
pub struct Lessons {
    pub patterns: Vec<Pattern>,
    /// With `--ground`: those along the start of the vertical axis, and along its end.
    pub ends: [HashSet<Pattern>; 2],
    /// Each pattern, an offset, and a pattern that the sample has there.
    pub transitions: HashSet<(Pattern, Point, Pattern)>,
}

impl Sample {
    pub fn alphabet(&self) -> Vec<char> {
        let glyphs: BTreeSet<char> = self.cells.cells.iter().copied().collect();
        glyphs.into_iter().collect()
    }

    pub fn is_3d(&self) -> bool {
        self.cells.size[2] > 1
    }

    pub fn vertical_axis(&self) -> usize {
        if self.is_3d() { 2 } else { 1 }
    }

    fn is_square(&self) -> bool {
        let [width, height, depth] = self.window;
        width == height && (depth == width || !self.is_3d())
    }

    pub fn flags(&self) -> Vec<Flag> {
        let [width, height, depth] = self.window;
        let pattern_size = match (self.is_3d(), self.is_square()) {
            (_, true) => width.to_string(),
            (false, false) => format!("{width}x{height}"),
            (true, false) => format!("{width}x{height}x{depth}"),
        };
        let mut flags = vec![Flag::new("pattern-size", pattern_size)];
        if self.symmetry > 1 {
            flags.push(Flag::new("symmetry", self.symmetry));
        }
        if !self.tiles {
            flags.push(Flag::switch("no-wrap-input"));
        }
        if self.ground {
            flags.push(Flag::switch("ground"));
        }
        if self.follows_sample {
            flags.push(Flag::new("transitions", "sample"));
        }
        flags
    }

    /// The mixes that it makes with a map of `space`, which no one flag shows.
    pub fn features(&self, space: &Space) -> Vec<&'static str> {
        let mut features = Vec::new();
        if !self.is_square() {
            features.push("oblong patterns");
        }
        if self.ground && self.symmetry > 2 {
            features.push("ground with turns");
        }
        if space.corners(self.window).size.contains(&0) {
            features.push("smaller than a pattern");
        }
        features
    }

    /// Whether windows must meet as in the sample, which a window of one cell always must.
    pub fn has_transitions(&self) -> bool {
        self.follows_sample || self.window == [1; 3]
    }

    /// The offsets at which two windows must fit together.
    pub fn offsets(&self) -> Vec<Point> {
        if !self.has_transitions() {
            return SIDES[..if self.is_3d() { 6 } else { 4 }].to_vec();
        }
        let mut reach = self.window.map(|side| (side + 1) / 2);
        if !self.is_3d() {
            reach[2] = 0;
        }
        let cube = points(reach.map(|reach| 2 * reach + 1)).into_iter();
        let offsets = cube.map(|point| array::from_fn(|axis| point[axis] - reach[axis]));
        offsets.filter(|&offset| offset != [0; 3]).collect()
    }

    /// Cuts the windows out of the sample as it stands, and turns each of those.
    pub fn lessons(&self) -> Lessons {
        let mut wrap = [self.tiles; 3];
        if self.ground {
            wrap[self.vertical_axis()] = false;
        }
        let size = self.cells.size;
        let space = Space { size, wrap };

        let mut patterns = BTreeSet::new();
        let mut ends = [HashSet::new(), HashSet::new()];
        let mut transitions = HashSet::new();
        for orientation in 0..self.symmetry {
            let corners = space.corners(self.unturned_window(orientation));
            for corner in points(corners.size) {
                let pattern = self.pattern_at(&space, corner, orientation);
                let height = corner[self.vertical_axis()];
                let is_upright = self.is_3d() || orientation < 2;
                if is_upright && height == 0 {
                    ends[0].insert(pattern.clone());
                }
                if is_upright && height + 1 == corners.size[self.vertical_axis()] {
                    ends[1].insert(pattern.clone());
                }
                for offset in self.offsets() {
                    let other = add(corner, unorient(offset, orientation));
                    if self.has_transitions() && corners.index(other).is_some() {
                        let other = self.pattern_at(&space, other, orientation);
                        transitions.insert((pattern.clone(), offset, other));
                    }
                }
                patterns.insert(pattern);
            }
        }
        Lessons {
            patterns: patterns.into_iter().collect(),
            ends,
            transitions,
        }
    }

    /// The box in the sample that becomes a pattern in `orientation`.
    fn unturned_window(&self, orientation: usize) -> Point {
        unorient(self.window, orientation).map(isize::abs)
    }

    fn pattern_at(&self, space: &Space, corner: Point, orientation: usize) -> Pattern {
        let window = Space {
            size: self.window,
            wrap: [false; 3],
        };
        // A turn about the origin leaves the window at negative coordinates.
        let unturned = self.unturned_window(orientation);
        let far_corner = orient(unturned.map(|side| side - 1), orientation);
        let back_to_origin = far_corner.map(|position| (-position).max(0));

        let slots = points(unturned);
        let mut pattern = vec![' '; slots.len()];
        for slot in slots {
            let moved = add(orient(slot, orientation), back_to_origin);
            let cell = space.index(add(corner, slot)).unwrap();
            pattern[window.index(moved).unwrap()] = self.cells.cells[cell];
        }
        pattern
    }
}

/// As is, mirrored, turned left, that mirrored, turned twice, and so on.
fn orient([x, y, z]: Point, orientation: usize) -> Point {
    let [x, y] = [[x, y], [y, -x], [-x, -y], [-y, x]][orientation / 2];
    if orientation % 2 == 1 {
        [-x, y, z]
    } else {
        [x, y, z]
    }
}

/// The point that `orient` takes to `point`.
fn unorient(point: Point, orientation: usize) -> Point {
    let mut candidates = (0..8).map(|other| orient(point, other));
    candidates
        .find(|&candidate| orient(candidate, orientation) == point)
        .unwrap()
}
