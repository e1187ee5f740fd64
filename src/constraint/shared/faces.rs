//! Tracks the faces of a network on a flat square grid, as in a planar graph, by looking at the
//! corners between the cells.
//!
//! The grid line between two neighbouring corners is a *wall*. A wall is *closed* if no link of the
//! network can cross it. Corners that are connected by closed walls lie in the same *face*.
//!
//! Faces answer two questions that would otherwise take a walk over the whole map. A link is a
//! bridge exactly when it has the same face on both sides. And by Euler's formula, the number of
//! faces gives the number of connected components.
//!
//! On a map that wraps, a ring of closed walls may go round the map, and then it need not cut
//! anything off. A ring's *winding* says along which axes it crosses the map's seam an odd number of
//! times. It cuts something off exactly when its winding is none, or is a sum of the windings of
//! earlier rings.
//!
//! Each face keeps a spanning tree of its walls. Opening a wall of that tree costs only as much as
//! the smaller of the two pieces that it leaves, however long ago the wall was closed.

use std::mem;

use super::network::Network;
use super::tracker::Answer;
use super::walls::{Arm, Wall, Walls, runs_across};

const CORNER_COST: u64 = 40;
const WALL_COST: u64 = 15;
/// Along a shorter axis that wraps, a cell would be its own neighbour, or have the same one twice.
const MIN_WRAPPED_LENGTH: usize = 3;

/// A winding, with bit 0 for the x axis and bit 1 for the y axis. Windings add up by exclusive or.
type Winding = u8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum WallState {
    /// A link can cross the wall.
    Open,
    /// The wall is closed, and belongs to the spanning tree of its face.
    Branch,
    /// The wall is closed, and makes a ring of this winding with the spanning tree of its face.
    Ring(Winding),
}

#[derive(Clone, Debug)]
pub struct Faces {
    walls: Walls,
    /// Whether the network may leave the map over its outer edge, as a path can.
    has_exits: bool,
    /// The cells that have changed since the last `refresh`, and whose walls must be checked again.
    changed: Vec<u32>,
    /// Whether each cell is listed in `changed`.
    is_changed: Vec<bool>,
    /// The cells that the last `refresh` has checked.
    refreshed: Vec<u32>,
    states: Vec<WallState>,
    /// The label of the face that each corner belongs to.
    labels: Vec<u32>,
    unused_labels: Vec<u32>,
    /// The number of corners in each face, indexed by the face's label.
    sizes: Vec<u32>,
    /// A winding for each corner. Those of two corners of a face add up to the winding of the way
    /// between them in the face's spanning tree.
    windings: Vec<Winding>,
    /// The number of walls that make a ring, for each winding.
    ring_counts: [usize; 4],
    /// The walls whose links may have become bridges in the last `refresh`.
    suspects: Vec<Wall>,
    /// Two walks, which are kept only so that their memory is used again.
    walks: [TreeWalk; 2],
}

/// A breadth-first walk over the spanning tree of a face, which can be taken a corner at a time.
#[derive(Clone, Debug, Default)]
struct TreeWalk {
    /// The corners found so far, each with the wall that led to it.
    found: Vec<(usize, Option<Wall>)>,
    visited_count: usize,
}

impl TreeWalk {
    fn begin(&mut self, corner: usize) {
        self.found.clear();
        self.found.push((corner, None));
        self.visited_count = 0;
    }

    /// Visits one more corner. Returns false if the whole face has been visited already.
    fn advance(&mut self, faces: &Faces) -> bool {
        let Some(&(corner, entrance)) = self.found.get(self.visited_count) else {
            return false;
        };
        self.visited_count += 1;
        for wall in faces.walls.walls_at(corner).into_iter().flatten() {
            if faces.states[wall] == WallState::Branch && Some(wall) != entrance {
                self.found
                    .push((faces.walls.other_end(wall, corner), Some(wall)));
            }
        }
        true
    }

    fn corners(&self) -> impl ExactSizeIterator<Item = usize> {
        self.found.iter().map(|&(corner, _)| corner)
    }
}

impl Faces {
    /// Creates the face tracker for `network`. Returns `None` unless the map is a flat grid of
    /// squares. A network with exits also needs a map that does not wrap, or that has no edge.
    pub fn of(network: &Network, has_exits: bool) -> Option<Self> {
        let cells = network.cells();
        let grid = cells.layout.cells;
        let wrap = [grid.wrap[0], grid.wrap[1]];
        let lengths = grid.size.axes();
        let is_cramped = (0..2).any(|axis| wrap[axis] && lengths[axis] < MIN_WRAPPED_LENGTH);
        let is_square = !grid.topology.is_3d() && grid.topology.stagger().is_none();
        if !is_square || is_cramped || (has_exits && wrap[0] != wrap[1]) {
            return None;
        }
        let walls = Walls::new(grid.size, wrap);
        let corner_count = walls.corner_count();
        Some(Self {
            walls,
            has_exits,
            changed: (0..cells.count() as u32).collect(),
            is_changed: vec![true; cells.count()],
            refreshed: Vec::new(),
            states: vec![WallState::Open; 2 * corner_count],
            labels: (0..corner_count as u32).collect(),
            unused_labels: Vec::new(),
            sizes: vec![1; corner_count],
            windings: vec![0; corner_count],
            ring_counts: [0; 4],
            suspects: Vec::new(),
            walks: Default::default(),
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
        self.suspects.clear();
        mem::swap(&mut self.changed, &mut self.refreshed);
        self.changed.clear();
        let mut work = 4 * WALL_COST * self.refreshed.len() as u64;
        let did_cut_off = [1, 2, 3].map(|winding| self.cuts_off(winding));

        let mut to_close = Vec::new();
        for index in 0..self.refreshed.len() {
            let cell = self.refreshed[index] as usize;
            self.is_changed[cell] = false;
            for wall in self.walls.walls_of(cell) {
                match (self.states[wall], self.is_open(wall, network)) {
                    (WallState::Open, false) => to_close.push(wall),
                    (WallState::Branch, true) => work += self.split(wall, &mut to_close),
                    (WallState::Ring(_), true) => self.open(wall),
                    _ => {}
                }
            }
        }
        for wall in to_close {
            if self.states[wall] == WallState::Open && !self.is_open(wall, network) {
                work += self.close(wall);
            }
        }

        // After a ring of a new winding, any link of the map may have become a bridge.
        if did_cut_off != [1, 2, 3].map(|winding| self.cuts_off(winding)) {
            let corners = 0..self.walls.corner_count();
            let walls = corners
                .flat_map(|corner| self.walls.walls_at(corner))
                .flatten();
            self.suspects.extend(walls);
            work += WALL_COST * self.suspects.len() as u64;
        }
        work
    }

    /// Returns the arms (sides of cells) that a loop or path cannot use, as found by the last
    /// `refresh`. Each either lies on a bridge or points at a wall that no link can cross.
    pub fn useless_arms(&self) -> impl Iterator<Item = Arm> {
        let is_useless = |&wall: &Wall| {
            let [start, end] = self.walls.corners(wall);
            let makes_ring = self.labels[start] == self.labels[end];
            let is_closed = self.states[wall] != WallState::Open;
            is_closed || (makes_ring && self.cuts_off(self.winding_through(wall)))
        };
        let cells = self.refreshed.iter();
        let checked = cells.flat_map(|&cell| self.walls.walls_of(cell as usize));
        let walls = checked.chain(self.suspects.iter().copied());
        walls
            .filter(is_useless)
            .flat_map(|wall| self.walls.arms(wall))
            .flatten()
    }

    /// Returns the number of connected components of the network as of the last `refresh`, by
    /// Euler's formula. It is valid only if the network cannot leave the map (`has_exits` is
    /// false).
    pub fn component_count(&self, network: &Network) -> usize {
        let members = &network.members;
        let member_count = members.count(Answer::Yes) + members.count(Answer::Maybe);
        let ring_count: usize = self.ring_counts.iter().sum();
        let cut_count = ring_count - self.independent_winding_count();
        // One of the pieces that the rings make is the outside, if the map has an edge.
        let piece_count = cut_count + usize::from(self.walls.wrap == [true; 2]);
        piece_count - (self.walls.size.count() - member_count)
    }

    /// Returns the number of rings that go round the map without cutting anything off.
    fn independent_winding_count(&self) -> usize {
        let present = self.ring_counts[1..].iter().filter(|&&count| count > 0);
        present.count().min(2)
    }

    /// Returns whether one more ring of this winding would cut something off.
    fn cuts_off(&self, winding: Winding) -> bool {
        let is_present = self.ring_counts[usize::from(winding)] > 0;
        winding == 0 || is_present || self.independent_winding_count() == 2
    }

    /// Returns the winding of the ring that `wall` makes, if both its corners lie in one face.
    /// Otherwise it returns what must be added to the windings of one face to join it to the other.
    fn winding_through(&self, wall: Wall) -> Winding {
        let [start, end] = self.walls.corners(wall);
        let axis = usize::from(!runs_across(wall));
        let crosses_seam = end < start;
        self.windings[start] ^ self.windings[end] ^ (Winding::from(crosses_seam) << axis)
    }

    /// Closes `wall`, which joins its two faces or makes a ring. Returns the work that this took.
    fn close(&mut self, wall: Wall) -> u64 {
        let mut corners = self.walls.corners(wall);
        corners.sort_by_key(|&corner| self.sizes[self.labels[corner] as usize]);
        let [small, large] = corners.map(|corner| self.labels[corner]);
        let winding = self.winding_through(wall);
        if small == large {
            self.states[wall] = WallState::Ring(winding);
            self.ring_counts[usize::from(winding)] += 1;
            return WALL_COST;
        }

        let mut walk = mem::take(&mut self.walks[0]);
        walk.begin(corners[0]);
        while walk.advance(self) {}
        self.states[wall] = WallState::Branch;
        for corner in walk.corners() {
            for other_wall in self.walls.walls_at(corner).into_iter().flatten() {
                let is_open = self.states[other_wall] == WallState::Open;
                if is_open && self.labels[self.walls.other_end(other_wall, corner)] == large {
                    self.suspects.push(other_wall);
                }
            }
        }
        for corner in walk.corners() {
            self.labels[corner] = large;
            self.windings[corner] ^= winding;
        }
        self.walks[0] = walk;
        let small_size = self.sizes[small as usize];
        self.sizes[large as usize] += small_size;
        self.unused_labels.push(small);
        WALL_COST + CORNER_COST * u64::from(small_size)
    }

    fn open(&mut self, wall: Wall) {
        if let WallState::Ring(winding) = mem::replace(&mut self.states[wall], WallState::Open) {
            self.ring_counts[usize::from(winding)] -= 1;
        }
    }

    /// Opens a wall of a spanning tree, and makes the smaller piece of the tree a face of its own.
    /// Other closed walls between the two pieces are opened too, and added to `to_close`. Returns the
    /// work that this took.
    fn split(&mut self, wall: Wall, to_close: &mut Vec<Wall>) -> u64 {
        self.open(wall);
        let mut walks = mem::take(&mut self.walks);
        for (walk, corner) in walks.iter_mut().zip(self.walls.corners(wall)) {
            walk.begin(corner);
        }
        let mut turn = 0;
        while walks[turn].advance(self) {
            turn = 1 - turn;
        }
        let smaller = &walks[turn];

        let old_label = self.labels[self.walls.corners(wall)[0]];
        let label = self
            .unused_labels
            .pop()
            .expect("each branch has freed a label");
        let size = smaller.corners().len() as u32;
        self.sizes[label as usize] = size;
        self.sizes[old_label as usize] -= size;
        for corner in smaller.corners() {
            self.labels[corner] = label;
        }
        for corner in smaller.corners() {
            for other_wall in self.walls.walls_at(corner).into_iter().flatten() {
                let is_closed = self.states[other_wall] != WallState::Open;
                if is_closed && self.labels[self.walls.other_end(other_wall, corner)] != label {
                    self.open(other_wall);
                    to_close.push(other_wall);
                }
            }
        }
        self.walks = walks;
        WALL_COST + 2 * CORNER_COST * u64::from(size)
    }

    fn is_open(&self, wall: Wall, network: &Network) -> bool {
        let may_cross = |arm: Option<Arm>| match arm {
            Some(Arm { cell, side }) => network.may_hold(cell) && network.may_have_arm(cell, side),
            None => self.has_exits,
        };
        self.walls.arms(wall).into_iter().all(may_cross)
    }
}
