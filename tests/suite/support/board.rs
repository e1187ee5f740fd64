//! Maps of hexagons, judged with none of the product's code.

use std::collections::{HashMap, HashSet, VecDeque};
use std::hash::Hash;

use super::oracle::Rows;

pub type Place = [usize; 2];

/// The steps to the six neighbours, clockwise, from a cell that is not shifted and from one that
/// is.
type Steps = [[[isize; 2]; 6]; 2];

const POINTY_STEPS: Steps = [
    [[0, -1], [1, 0], [0, 1], [-1, 1], [-1, 0], [-1, -1]],
    [[1, -1], [1, 0], [1, 1], [0, 1], [-1, 0], [0, -1]],
];
const FLAT_STEPS: Steps = [
    [[0, -1], [1, -1], [1, 0], [0, 1], [-1, 0], [-1, -1]],
    [[0, -1], [1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0]],
];

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub is_flat: bool,
    pub shifts_odd: bool,
    pub wrap: [bool; 2],
}

impl Shape {
    pub const POINTY: Self = Self {
        is_flat: false,
        shifts_odd: true,
        wrap: [false; 2],
    };
    pub const FLAT: Self = Self {
        is_flat: true,
        ..Self::POINTY
    };

    /// The value of `grid`.
    pub fn name(self) -> &'static str {
        if self.is_flat { "hex-flat" } else { "hex" }
    }

    pub fn side_names(self) -> [&'static str; 6] {
        if self.is_flat {
            [
                "up",
                "up-right",
                "down-right",
                "down",
                "down-left",
                "up-left",
            ]
        } else {
            [
                "up-right",
                "right",
                "down-right",
                "down-left",
                "left",
                "up-left",
            ]
        }
    }

    pub fn of<T>(self, rows: Rows<T>) -> Board<T> {
        Board { shape: self, rows }
    }

    pub fn of_csv(self, text: &str) -> Board<String> {
        let names = |line: &str| line.split(',').map(str::to_owned).collect();
        self.of(text.lines().map(names).collect())
    }
}

pub struct Board<T> {
    pub shape: Shape,
    pub rows: Rows<T>,
}

impl<T: Clone + Eq + Hash> Board<T> {
    pub fn at(&self, [x, y]: Place) -> &T {
        &self.rows[y][x]
    }

    pub fn places(&self) -> Vec<Place> {
        let row = |y| (0..self.rows[0].len()).map(move |x| [x, y]);
        (0..self.rows.len()).flat_map(row).collect()
    }

    pub fn places_of(&self, test: impl Fn(&T) -> bool) -> Vec<Place> {
        self.places()
            .into_iter()
            .filter(|&place| test(self.at(place)))
            .collect()
    }

    pub fn neighbour(&self, place: Place, side: usize) -> Option<Place> {
        let (steps, line) = if self.shape.is_flat {
            (FLAT_STEPS, place[0])
        } else {
            (POINTY_STEPS, place[1])
        };
        let step = steps[usize::from((line % 2 == 1) == self.shape.shifts_odd)][side];
        let moved = |axis: usize, length: usize| {
            let position = place[axis] as isize + step[axis];
            let wrapped = position.rem_euclid(length as isize);
            (wrapped == position || self.shape.wrap[axis]).then_some(wrapped as usize)
        };
        Some([moved(0, self.rows[0].len())?, moved(1, self.rows.len())?])
    }

    /// Each cell with a side of it and the cell across that.
    pub fn pairs(&self) -> HashSet<(T, usize, T)> {
        let mut pairs = HashSet::new();
        for place in self.places() {
            for side in 0..6 {
                if let Some(other) = self.neighbour(place, side) {
                    pairs.insert((self.at(place).clone(), side, self.at(other).clone()));
                }
            }
        }
        pairs
    }

    /// Each cell that has all six neighbours, after those.
    pub fn flowers(&self) -> HashSet<Vec<T>> {
        let flower = |place| {
            let cells = (0..6)
                .map(|side| self.neighbour(place, side))
                .chain([Some(place)]);
            cells.map(|cell| Some(self.at(cell?).clone())).collect()
        };
        self.places().into_iter().filter_map(flower).collect()
    }

    /// The steps from `starts` to each place that can be reached. `may_cross` gets a cell, a side
    /// and the cell across it.
    pub fn distances(
        &self,
        starts: &[Place],
        may_cross: impl Fn(&T, usize, &T) -> bool,
    ) -> HashMap<Place, usize> {
        let mut distances: HashMap<Place, usize> = starts.iter().map(|&it| (it, 0)).collect();
        let mut queue = VecDeque::from(starts.to_vec());
        while let Some(place) = queue.pop_front() {
            for side in 0..6 {
                if let Some(next) = self.neighbour(place, side)
                    && !distances.contains_key(&next)
                    && may_cross(self.at(place), side, self.at(next))
                {
                    distances.insert(next, distances[&place] + 1);
                    queue.push_back(next);
                }
            }
        }
        distances
    }

    /// Whether the cells that are `wanted` form one region, or there are none.
    pub fn is_connected(&self, wanted: &T) -> bool {
        let places = self.places_of(|cell| cell == wanted);
        let first = &places[..places.len().min(1)];
        self.distances(first, |_, _, next| next == wanted).len() == places.len()
    }

    /// The cells of the shortest walk over `wanted` from the top row to the bottom one.
    pub fn shortest_walk_down(&self, wanted: &T) -> Option<usize> {
        let mut starts = self.places_of(|cell| cell == wanted);
        starts.retain(|place| place[1] == 0);
        let distances = self.distances(&starts, |_, _, next| next == wanted);
        let ends = distances
            .iter()
            .filter(|(place, _)| place[1] + 1 == self.rows.len());
        ends.map(|(_, steps)| steps + 1).min()
    }

    /// The fewest steps between two cells that are `wanted`.
    pub fn least_distance(&self, wanted: &T) -> Option<usize> {
        let places = self.places_of(|cell| cell == wanted);
        let nearest = |&from: &Place| {
            let distances = self.distances(&[from], |_, _, _| true);
            let others = places.iter().filter(|&&place| place != from);
            others
                .filter_map(|place| distances.get(place).copied())
                .min()
        };
        places.iter().filter_map(nearest).min()
    }
}
