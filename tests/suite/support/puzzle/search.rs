//! Trying every map, by plain backtracking over the rule in `docs/samples.md#windows`.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::hexagons::HexagonSample;
use super::rule::Filled;
use super::sample::{Lessons, Pattern, Sample, steps_onto_ring};
use super::space::{Block, Point, Shape, Space, add, points};
use super::tiles::Tiles;
use super::{HOLE, Input, Puzzle, UNDECIDED};

/// A few puzzles have so many maps that trying them all would take minutes.
const MAX_TRIES: usize = 2_000_000;

/// Whether the undecided cells of `start` can be filled so that it solves `puzzle`, or `None` if there
/// are too many maps to try.
pub fn can_complete(puzzle: &Puzzle, start: &Block) -> Option<bool> {
    let space = puzzle.space();
    let problem = match &puzzle.input {
        Input::Tiles(tiles) => Problem::of_tiles(tiles, &space, start),
        Input::Sample(sample) => Problem::of_sample(sample, &space, start),
        Input::Hexagons(sample) => Problem::of_hexagons(sample, &space, start),
    };
    let mut search = Search {
        puzzle,
        problem: &problem,
        chosen: Vec::new(),
        rejected: FxHashSet::default(),
        try_count: 0,
    };
    let is_solved = search.extend(&start.cells);
    (is_solved || search.try_count <= MAX_TRIES).then_some(is_solved)
}

/// A window with a cell in its middle. A tile is a window of one cell.
struct Window {
    corner: Point,
    /// The slots of its middle, each with whether it lies on a cell.
    middle: Vec<(Point, bool)>,
    /// The index of the cell that each slot must show: all of them, or else those of the middle.
    cells: Vec<Option<usize>>,
    /// The indices of the patterns that may lie there, whatever lies around.
    candidates: Vec<usize>,
    /// To itself and to the windows before it.
    links: Vec<Link>,
}

/// Which patterns of a window fit together with those of a window beside it.
struct Link {
    earlier: usize,
    /// An index into `Problem::fits`.
    offset: usize,
}

struct Problem {
    patterns: Vec<Pattern>,
    windows: Vec<Window>,
    /// By offset, pattern, and the pattern at that offset.
    fits: Vec<Vec<Vec<bool>>>,
}

impl Problem {
    fn of_tiles(tiles: &Tiles, space: &Space, start: &Block) -> Self {
        let shape = tiles.shape;
        let piece = |pattern: &Pattern| tiles.piece(pattern[0]).unwrap();
        let mut problem = Self::new(tiles.pieces.iter().map(|it| vec![it.cell]).collect());
        problem.add_windows(space, space, [1; 3], start, |corner, pattern| {
            let mut sides = shape.sides().iter();
            sides.all(|&side| match space.index(shape.step(corner, side)) {
                None => tiles.may_face_outside(piece(pattern), side),
                Some(cell) => {
                    start.cells[cell] != HOLE || piece(pattern).next_piece(side).is_none()
                }
            })
        });
        problem.add_links(shape, space, shape.sides(), |first, side, second| {
            tiles.may_touch(piece(first), side, piece(second))
        });
        problem
    }

    /// Each cell has a pattern of its own, of which only the middle shows.
    fn of_hexagons(sample: &HexagonSample, space: &Space, start: &Block) -> Self {
        let mut problem = Self::new(sample.patterns());
        problem.add_windows(space, space, [1; 3], start, |_, _| true);
        problem.add_links(
            sample.shape,
            space,
            sample.shape.sides(),
            |first, side, second| sample.may_touch(first, side, second),
        );
        problem
    }

    fn of_sample(sample: &Sample, space: &Space, start: &Block) -> Self {
        let lessons = sample.lessons(space);
        let Lessons {
            ends, transitions, ..
        } = &lessons;
        let window = sample.window;
        let mut corners = space.corners(window);
        corners.size = corners.size.map(|length| length.max(1));

        let mut problem = Self::new(lessons.patterns.clone());
        let vertical = sample.vertical_axis();
        problem.add_windows(space, &corners, window, start, |corner, pattern| {
            let is_first = sample.ground && corner[vertical] == 0;
            let is_last = sample.ground && corner[vertical] + 1 == corners.size[vertical];
            let steps = steps_onto_ring(corner, &corners, sample.ringed_axes(space));
            (!is_first || ends[0].contains(pattern))
                && (!is_last || ends[1].contains(pattern))
                && steps
                    .iter()
                    .all(|&step| sample.fits_ring(&lessons, pattern, step))
        });
        problem.add_links(
            Shape::Square,
            &corners,
            &sample.offsets(),
            |first, offset, second| {
                if sample.has_transitions() {
                    transitions.contains(&(first.clone(), offset, second.clone()))
                } else {
                    overlap_agrees(first, offset, second, window)
                }
            },
        );
        problem
    }

    fn new(patterns: Vec<Pattern>) -> Self {
        Self {
            patterns,
            windows: Vec::new(),
            fits: Vec::new(),
        }
    }

    fn add_windows(
        &mut self,
        space: &Space,
        corners: &Space,
        size: Point,
        start: &Block,
        may_lie: impl Fn(Point, &Pattern) -> bool,
    ) {
        for corner in points(corners.size) {
            let cell_under = |slot: Point| {
                let cell = space.index(add(corner, slot))?;
                (start.cells[cell] != HOLE).then_some(cell)
            };
            let slots = points(size);
            let is_whole = slots.iter().all(|&slot| cell_under(slot).is_some());
            let mut middle = Vec::new();
            let mut cells = Vec::new();
            for slot in slots {
                let cell = cell_under(slot);
                let is_middle = is_in_middle(slot, size, corner, corners);
                if is_middle {
                    middle.push((slot, cell.is_some()));
                }
                cells.push(cell.filter(|_| is_whole || is_middle));
            }
            if cells.iter().all(Option::is_none) {
                continue;
            }
            let candidates = (0..self.patterns.len())
                .filter(|&pattern| may_lie(corner, &self.patterns[pattern]))
                .collect();
            self.windows.push(Window {
                corner,
                middle,
                cells,
                candidates,
                links: Vec::new(),
            });
        }
    }

    fn add_links(
        &mut self,
        shape: Shape,
        corners: &Space,
        offsets: &[Point],
        fit: impl Fn(&Pattern, Point, &Pattern) -> bool,
    ) {
        for (index, &offset) in offsets.iter().enumerate() {
            let row = |first| {
                self.patterns
                    .iter()
                    .map(|second| fit(first, offset, second))
                    .collect()
            };
            self.fits.push(self.patterns.iter().map(row).collect());

            for later in 0..self.windows.len() {
                let window = &self.windows[later];
                let target = corners.index(shape.step(window.corner, offset));
                let is_target = |other: &Window| corners.index(other.corner) == target;
                if let Some(earlier) = self.windows[..=later].iter().position(is_target)
                    && !are_parted(window, offset, &self.windows[earlier])
                {
                    self.windows[later].links.push(Link {
                        earlier,
                        offset: index,
                    });
                }
            }
        }
    }
}

fn is_in_middle(slot: Point, size: Point, corner: Point, corners: &Space) -> bool {
    (0..3).all(|axis| {
        let is_open = !corners.wrap[axis];
        let twice_off_centre = 2 * slot[axis] + 1 - size[axis];
        match twice_off_centre {
            ..-1 => is_open && corner[axis] == 0,
            -1..=1 => true,
            2.. => is_open && corner[axis] + 1 == corners.size[axis],
        }
    })
}

/// Whether the middles meet, and only on holes. `second` lies at `offset` from `first`.
fn are_parted(first: &Window, offset: Point, second: &Window) -> bool {
    let is_in_second = |slot| {
        second
            .middle
            .iter()
            .any(|&(own, _)| add(own, offset) == slot)
    };
    let shared: Vec<_> = first
        .middle
        .iter()
        .filter(|&&(slot, _)| is_in_second(slot))
        .collect();
    !shared.is_empty() && shared.iter().all(|&&(_, is_cell)| !is_cell)
}

fn overlap_agrees(first: &Pattern, offset: Point, second: &Pattern, size: Point) -> bool {
    let window = Space {
        size,
        wrap: [false; 3],
    };
    points(size).into_iter().zip(second).all(|(slot, &glyph)| {
        let in_first = window.index(add(slot, offset));
        in_first.is_none_or(|index| first[index] == glyph)
    })
}

struct Search<'a> {
    puzzle: &'a Puzzle,
    problem: &'a Problem,
    /// The pattern of each window so far.
    chosen: Vec<usize>,
    /// Maps that break a rule. Many ways to fill the holes give the same map.
    rejected: FxHashSet<Vec<char>>,
    try_count: usize,
}

impl Search<'_> {
    fn extend(&mut self, cells: &[char]) -> bool {
        self.try_count += 1;
        if self.try_count > MAX_TRIES {
            return false;
        }
        if !cells.contains(&UNDECIDED) && self.rejected.contains(cells) {
            return false;
        }
        let Some(window) = self.problem.windows.get(self.chosen.len()) else {
            return self.obeys_rules(cells);
        };
        for &pattern in &window.candidates {
            self.chosen.push(pattern);
            let is_solved = self.last_fits()
                && lay(window, &self.problem.patterns[pattern], cells)
                    .is_some_and(|cells| self.extend(&cells));
            self.chosen.pop();
            if is_solved {
                return true;
            }
        }
        false
    }

    fn last_fits(&self) -> bool {
        let last = self.chosen.len() - 1;
        let mut links = self.problem.windows[last].links.iter();
        links.all(|link| {
            self.problem.fits[link.offset][self.chosen[last]][self.chosen[link.earlier]]
        })
    }

    fn obeys_rules(&mut self, cells: &[char]) -> bool {
        let mut appearing = BTreeSet::new();
        for (window, &pattern) in self.problem.windows.iter().zip(&self.chosen) {
            if window.cells.iter().all(Option::is_some) {
                appearing.insert(pattern);
            }
        }
        let map = Filled {
            input: &self.puzzle.input,
            space: self.puzzle.space(),
            cells,
            uses_all: appearing.len() == self.problem.patterns.len(),
        };
        let obeys = self.puzzle.rules.iter().all(|rule| rule.holds(&map));
        if !obeys {
            self.rejected.insert(cells.to_vec());
        }
        obeys
    }
}

/// The cells with `pattern` laid on `window`, unless they hold something else already.
fn lay(window: &Window, pattern: &Pattern, cells: &[char]) -> Option<Vec<char>> {
    let mut cells = cells.to_vec();
    for (&cell, &glyph) in window.cells.iter().zip(pattern) {
        let Some(cell) = cell else {
            continue;
        };
        if cells[cell] != UNDECIDED && cells[cell] != glyph {
            return None;
        }
        cells[cell] = glyph;
    }
    Some(cells)
}
