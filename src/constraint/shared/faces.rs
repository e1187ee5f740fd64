//! Tracks the faces of a network on a flat square grid, as in a planar graph, by looking at the
//! corners between the cells.
//!
//! The grid line between two neighbouring corners is a *wall*. A wall is *closed* if no link of the
//! network can cross it. Corners that are connected by closed walls lie in the same *face*.
//!
//! Faces answer two questions that would otherwise take a walk over the whole map. A link is a
//! bridge exactly when it has the same face on both sides. And by Euler's formula, the number of
//! faces gives the number of connected components.

use std::mem;

use super::network::Network;
use super::tracker::Answer;
use crate::grid::{Side, Size};

const MERGE_COST: u64 = 20;
const WALL_COST: u64 = 15;

/// The index of a wall, which is the grid line between two neighbouring corners. It is twice the
/// index of the corner at the wall's top or left end, plus one if the wall is horizontal.
type Wall = usize;

/// One side of one cell, through which the network could link to the neighbouring cell.
#[derive(Clone, Copy)]
pub struct Arm {
    pub cell: usize,
    pub side: Side,
}

#[derive(Clone, Debug)]
pub struct Faces {
    /// The size of the map, in cells.
    size: Size,
    /// Whether the network may leave the map over its outer edge, as a path can.
    has_exits: bool,
    /// The cells that have changed since the last `refresh`, and whose walls must be checked again.
    changed: Vec<u32>,
    /// Whether each cell is listed in `changed`.
    is_changed: Vec<bool>,
    /// The cells that the last `refresh` has checked.
    refreshed: Vec<u32>,
    /// The walls that no link can cross, in the order in which they were closed. The order lets
    /// closures be undone.
    log: Vec<Closure>,
    /// The index in `log` of each wall's closure, or `None` for a wall that is open.
    places: Vec<Option<u32>>,
    /// The face that each corner belongs to. A face is labelled with the index of one of its
    /// corners.
    labels: Vec<u32>,
    /// A circular linked list of the corners of each face. The entry for a corner is the next
    /// corner in the same face.
    rings: Vec<u32>,
    /// The number of corners in each face, indexed by the face's label.
    sizes: Vec<u32>,
    face_count: usize,
    /// The walls whose links may have become bridges in the last `refresh`.
    suspects: Vec<Wall>,
}

#[derive(Clone, Copy, Debug)]
struct Closure {
    wall: u32,
    /// The label of the smaller face, if closing this wall merged two faces. It is kept so that the
    /// merge can be undone.
    merged: Option<u32>,
}

impl Faces {
    /// Creates the face tracker for `network`. Returns `None` unless the map is a flat grid of
    /// squares that does not wrap.
    pub fn of(network: &Network, has_exits: bool) -> Option<Self> {
        let cells = network.cells();
        let grid = cells.layout.cells;
        if grid.topology.is_3d() || grid.topology.stagger().is_some() || grid.wrap.contains(&true) {
            return None;
        }
        let corner_count = (grid.size.width + 1) * (grid.size.height + 1);
        Some(Self {
            size: grid.size,
            has_exits,
            changed: (0..cells.count() as u32).collect(),
            is_changed: vec![true; cells.count()],
            refreshed: Vec::new(),
            log: Vec::new(),
            places: vec![None; 2 * corner_count],
            labels: (0..corner_count as u32).collect(),
            rings: (0..corner_count as u32).collect(),
            sizes: vec![1; corner_count],
            face_count: corner_count,
            suspects: Vec::new(),
        })
    }

    /// Records that `cell`, or one of its arms, has become possible or impossible in the network.
    /// The next `refresh` checks the walls around the cell.
    pub fn note_change(&mut self, cell: usize) {
        if !mem::replace(&mut self.is_changed[cell], true) {
            self.changed.push(cell as u32);
        }
    }

    /// Updates the faces for all the cells that were passed to `note_change`. Returns the cost of
    /// doing so, in the units of `Wave::work`.
    pub fn refresh(&mut self, network: &Network) -> u64 {
        let mut first_reopened = self.log.len();
        self.suspects.clear();
        mem::swap(&mut self.changed, &mut self.refreshed);
        self.changed.clear();
        for &cell in &self.refreshed {
            self.is_changed[cell as usize] = false;
            for wall in self.walls_of(cell as usize) {
                if let Some(place) = self.places[wall]
                    && self.is_open(wall, network)
                {
                    first_reopened = first_reopened.min(place as usize);
                }
            }
        }

        // Merges of faces can only be undone in reverse order. So undo every closure back to the
        // oldest wall that has reopened, and then redo the closures that still apply.
        let mut work = 4 * WALL_COST * self.refreshed.len() as u64;
        let mut undone = Vec::new();
        while self.log.len() > first_reopened {
            let closure = self.log.pop().expect("the log is longer than that");
            work += self.reopen(closure);
            undone.push(closure.wall);
        }
        for wall in undone.into_iter().rev() {
            work += self.close_if_blocked(wall as Wall, network);
        }
        for index in 0..self.refreshed.len() {
            for wall in self.walls_of(self.refreshed[index] as usize) {
                work += self.close_if_blocked(wall, network);
            }
        }
        work
    }

    fn close_if_blocked(&mut self, wall: Wall, network: &Network) -> u64 {
        if self.places[wall].is_none() && !self.is_open(wall, network) {
            self.close(wall)
        } else {
            0
        }
    }

    /// Returns the arms (sides of cells) that a loop or path cannot use, as found by the last
    /// `refresh`. Each either lies on a bridge or points at a wall that no link can cross.
    pub fn useless_arms(&self) -> impl Iterator<Item = Arm> {
        let is_useless = |&wall: &Wall| {
            let [a, b] = self.corners(wall);
            self.labels[a] == self.labels[b]
        };
        let checked = self
            .refreshed
            .iter()
            .flat_map(|&cell| self.walls_of(cell as usize));
        let walls = checked
            .chain(self.suspects.iter().copied())
            .filter(is_useless);
        walls.flat_map(|wall| self.arms(wall)).flatten()
    }

    /// Returns the number of connected components of the network as of the last `refresh`, by
    /// Euler's formula. It is valid only if the network cannot leave the map (`has_exits` is
    /// false).
    pub fn component_count(&self, network: &Network) -> usize {
        let Size { width, height, .. } = self.size;
        let link_count = width * (height + 1) + (width + 1) * height - self.log.len();
        let member_count =
            network.members.count(Answer::Yes) + network.members.count(Answer::Maybe);
        member_count + self.face_count - link_count - 1
    }

    fn close(&mut self, wall: Wall) -> u64 {
        let mut faces = self
            .corners(wall)
            .map(|corner| self.labels[corner] as usize);
        faces.sort_by_key(|&label| self.sizes[label]);
        let [small, large] = faces;
        self.places[wall] = Some(self.log.len() as u32);
        self.log.push(Closure {
            wall: wall as u32,
            merged: (small != large).then_some(small as u32),
        });
        if small == large {
            return WALL_COST;
        }

        self.suspect_walls_between(small, large);
        self.relabel(small, large);
        self.rings.swap(small, large);
        self.sizes[large] += self.sizes[small];
        self.face_count -= 1;
        WALL_COST + MERGE_COST * u64::from(self.sizes[small])
    }

    /// Undoes the most recent closing of a wall, and splits the two faces again if that closing had
    /// merged them. Returns the cost in units of `Wave::work`.
    fn reopen(&mut self, closure: Closure) -> u64 {
        self.places[closure.wall as Wall] = None;
        let Some(small) = closure.merged.map(|label| label as usize) else {
            return WALL_COST;
        };
        let large = self.labels[small] as usize;
        self.rings.swap(small, large);
        self.relabel(small, small);
        self.sizes[large] -= self.sizes[small];
        self.face_count += 1;
        WALL_COST + MERGE_COST * u64::from(self.sizes[small])
    }

    /// Sets `label` on every corner in the circular list that contains the corner `start`.
    fn relabel(&mut self, start: usize, label: usize) {
        let mut corner = start;
        loop {
            self.labels[corner] = label as u32;
            corner = self.rings[corner] as usize;
            if corner == start {
                return;
            }
        }
    }

    fn suspect_walls_between(&mut self, small: usize, large: usize) {
        let mut corner = small;
        loop {
            for wall in self.walls_at(corner).into_iter().flatten() {
                let reaches_large = self
                    .corners(wall)
                    .iter()
                    .any(|&it| self.labels[it] as usize == large);
                if reaches_large && self.places[wall].is_none() {
                    self.suspects.push(wall);
                }
            }
            corner = self.rings[corner] as usize;
            if corner == small {
                return;
            }
        }
    }

    fn is_open(&self, wall: Wall, network: &Network) -> bool {
        let may_cross = |arm: Option<Arm>| match arm {
            Some(Arm { cell, side }) => network.may_hold(cell) && network.may_have_arm(cell, side),
            None => self.has_exits,
        };
        self.arms(wall).into_iter().all(may_cross)
    }

    fn corners_in_row(&self) -> usize {
        self.size.width + 1
    }

    fn corners(&self, wall: Wall) -> [usize; 2] {
        let length = if runs_across(wall) {
            1
        } else {
            self.corners_in_row()
        };
        [wall / 2, wall / 2 + length]
    }

    fn walls_of(&self, cell: usize) -> [Wall; 4] {
        let top_left = cell + cell / self.size.width;
        let bottom_left = top_left + self.corners_in_row();
        [
            2 * top_left,
            2 * top_left + 1,
            2 * (top_left + 1),
            2 * bottom_left + 1,
        ]
    }

    fn walls_at(&self, corner: usize) -> [Option<Wall>; 4] {
        let row = self.corners_in_row();
        let [x, y] = [corner % row, corner / row];
        [
            (y < self.size.height).then(|| 2 * corner),
            (x < self.size.width).then(|| 2 * corner + 1),
            (y > 0).then(|| 2 * (corner - row)),
            (x > 0).then(|| 2 * (corner - 1) + 1),
        ]
    }

    /// Returns the two cell sides that meet at `wall`. At the edge of the map, one of the two is
    /// `None`.
    fn arms(&self, wall: Wall) -> [Option<Arm>; 2] {
        let row = self.corners_in_row();
        let [x, y] = [wall / 2 % row, wall / 2 / row];
        let arm = |x: Option<usize>, y: Option<usize>, side: Side| {
            let point = [x?, y?, 0];
            self.size.contains(point).then(|| Arm {
                cell: self.size.index(point),
                side,
            })
        };
        if runs_across(wall) {
            [
                arm(Some(x), Some(y), Side::UP),
                arm(Some(x), y.checked_sub(1), Side::DOWN),
            ]
        } else {
            [
                arm(Some(x), Some(y), Side::LEFT),
                arm(x.checked_sub(1), Some(y), Side::RIGHT),
            ]
        }
    }
}

fn runs_across(wall: Wall) -> bool {
    wall % 2 == 1
}
