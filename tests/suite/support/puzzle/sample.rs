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
    pub frame: bool,
    pub follows_sample: bool,
}

/// What lies outside a sample or a map with `--frame`.
const RING: char = '*';

/// The glyphs of a window, row by row.
pub type Pattern = Vec<char>;

/// What a sample teaches.
pub struct Lessons {
    pub patterns: Vec<Pattern>,
    /// With `--ground`: those along the start of the vertical axis, and along its end.
    pub ends: [HashSet<Pattern>; 2],
    /// With `--frame`: the windows that lie partly on the ring round the sample.
    pub on_ring: HashSet<Pattern>,
    /// With `--frame` and patterns of one cell: each, with a way in which it has the ring beside
    /// it.
    pub beside_ring: HashSet<(Pattern, Point)>,
    /// Each pattern, an offset, and a pattern that the sample has there.
    pub transitions: HashSet<(Pattern, Point, Pattern)>,
}

impl Sample {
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
        if self.frame {
            flags.push(Flag::switch("frame"));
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
    pub fn lessons(&self, map: &Space) -> Lessons {
        let is_ringed = self.ringed_axes(map);
        let mut wrap = is_ringed.map(|is_ringed| self.tiles && !is_ringed);
        if self.ground {
            wrap[self.vertical_axis()] = false;
        }
        let size = self.cells.size;
        let space = Space { size, wrap };

        let mut patterns = BTreeSet::new();
        let mut ends = [HashSet::new(), HashSet::new()];
        let mut transitions = HashSet::new();
        let mut on_ring = HashSet::new();
        let mut beside_ring = HashSet::new();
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
                for step in steps_onto_ring(corner, &corners, is_ringed) {
                    on_ring.insert(self.pattern_at(&space, add(corner, step), orientation));
                    beside_ring.insert((pattern.clone(), orient(step, orientation)));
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
            on_ring,
            beside_ring,
            transitions,
        }
    }

    /// The axes across which a ring lies round the sample, and round a `map`.
    pub fn ringed_axes(&self, map: &Space) -> [bool; 3] {
        array::from_fn(|axis| self.frame && !map.wrap[axis] && (axis < 2 || self.is_3d()))
    }

    /// Whether the ring round a map is as round the sample, after `step` from an outermost
    /// `pattern`.
    pub fn fits_ring(&self, lessons: &Lessons, pattern: &Pattern, step: Point) -> bool {
        if self.window == [1; 3] {
            return lessons.beside_ring.contains(&(pattern.clone(), step));
        }
        let window = Space {
            size: self.window,
            wrap: [false; 3],
        };
        let glyph = |slot| {
            window
                .index(add(slot, step))
                .map_or(RING, |slot| pattern[slot])
        };
        let moved: Pattern = points(self.window).into_iter().map(glyph).collect();
        moved.iter().all(|&glyph| glyph == RING) || lessons.on_ring.contains(&moved)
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
            let cell = space.index(add(corner, slot));
            pattern[window.index(moved).unwrap()] =
                cell.map_or(RING, |cell| self.cells.cells[cell]);
        }
        pattern
    }
}

/// The steps that take the window at `corner` onto the ring across each axis that they move along.
pub fn steps_onto_ring(corner: Point, corners: &Space, is_ringed: [bool; 3]) -> Vec<Point> {
    let steps = points([3; 3]).into_iter().map(|point| add(point, [-1; 3]));
    let leaves = |step: Point, axis: usize| {
        is_ringed[axis] && !(0..corners.size[axis]).contains(&(corner[axis] + step[axis]))
    };
    steps
        .filter(|&step| step != [0; 3])
        .filter(|&step| (0..3).all(|axis| step[axis] == 0 || leaves(step, axis)))
        .collect()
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
