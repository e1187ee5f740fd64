//! What a legal map is, worked out in the plainest way and with none of the product's code.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use serde_json::Value;

/// Rows of cells.
pub type Rows<T> = Vec<Vec<T>>;

/// How often each window occurs.
pub type Patterns<T> = HashMap<Vec<T>, usize>;

/// The axes along which a map joins its opposite edge.
#[derive(Clone, Copy, Debug)]
pub struct Wrap {
    pub x: bool,
    pub y: bool,
}

impl Wrap {
    pub const NONE: Self = Self { x: false, y: false };
    pub const X: Self = Self { x: true, y: false };
    pub const Y: Self = Self { x: false, y: true };
    pub const XY: Self = Self { x: true, y: true };

    /// The value of `--wrap`.
    pub fn name(self) -> &'static str {
        match (self.x, self.y) {
            (false, false) => "none",
            (true, false) => "x",
            (false, true) => "y",
            (true, true) => "xy",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Position {
    pub x: usize,
    pub y: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Offset {
    pub dx: isize,
    pub dy: isize,
}

#[derive(Clone, Copy)]
pub enum Side {
    Up,
    Right,
    Down,
    Left,
}

impl Side {
    pub const ALL: [Self; 4] = [Self::Up, Self::Right, Self::Down, Self::Left];

    pub fn opposite(self) -> Self {
        match self {
            Self::Up => Self::Down,
            Self::Right => Self::Left,
            Self::Down => Self::Up,
            Self::Left => Self::Right,
        }
    }

    pub fn offset(self) -> Offset {
        match self {
            Self::Up => Offset { dx: 0, dy: -1 },
            Self::Right => Offset { dx: 1, dy: 0 },
            Self::Down => Offset { dx: 0, dy: 1 },
            Self::Left => Offset { dx: -1, dy: 0 },
        }
    }
}

// Reading maps

pub fn glyphs(text: &str) -> Rows<char> {
    text.lines().map(|line| line.chars().collect()).collect()
}

/// The maps that `--count` prints.
pub fn maps(text: &str) -> Vec<Rows<char>> {
    text.split("\n\n").map(glyphs).collect()
}

pub fn pixels(image: &image::RgbaImage) -> Rows<[u8; 4]> {
    image
        .rows()
        .map(|row| row.map(|pixel| pixel.0).collect())
        .collect()
}

/// The names in `cells`, which are rows of a JSON `map`.
pub fn names(map: &Value, cells: &Value) -> Rows<String> {
    let legend = legend_names(map);
    let indices: Rows<usize> = serde_json::from_value(cells.clone()).unwrap();
    indices
        .iter()
        .map(|row| row.iter().map(|&index| legend[index].clone()).collect())
        .collect()
}

/// The names in the legend of a JSON `map`.
pub fn legend_names(map: &Value) -> Vec<String> {
    let legend = map["legend"].as_array().unwrap();
    legend
        .iter()
        .map(|entry| entry["name"].as_str().unwrap().to_owned())
        .collect()
}

// Geometry

/// Every position of a map, row by row.
pub fn positions<T>(rows: &[Vec<T>]) -> impl Iterator<Item = Position> + use<T> {
    let width = rows[0].len();
    (0..rows.len()).flat_map(move |y| (0..width).map(move |x| Position { x, y }))
}

/// The position at an offset, if the map has one there.
pub fn step<T>(rows: &[Vec<T>], from: Position, offset: Offset, wrap: Wrap) -> Option<Position> {
    Some(Position {
        x: step_along(from.x, offset.dx, rows[0].len(), wrap.x)?,
        y: step_along(from.y, offset.dy, rows.len(), wrap.y)?,
    })
}

fn step_along(from: usize, delta: isize, length: usize, wraps: bool) -> Option<usize> {
    let to = from as isize + delta;
    let length = length as isize;
    if wraps || (0..length).contains(&to) {
        Some(to.rem_euclid(length) as usize)
    } else {
        None
    }
}

/// The cell on one side of a position, if the map has one there.
pub fn neighbour<T: Copy>(rows: &[Vec<T>], at: Position, side: Side, wrap: Wrap) -> Option<T> {
    let near = step(rows, at, side.offset(), wrap)?;
    Some(rows[near.y][near.x])
}

/// A quarter turn anticlockwise.
pub fn turned<T: Clone>(rows: &[Vec<T>]) -> Rows<T> {
    (0..rows[0].len())
        .rev()
        .map(|x| rows.iter().map(|row| row[x].clone()).collect())
        .collect()
}

/// Left and right exchanged.
pub fn mirrored<T: Clone>(rows: &[Vec<T>]) -> Rows<T> {
    rows.iter()
        .map(|row| row.iter().rev().cloned().collect())
        .collect()
}

/// The first `count` of the eight orientations: each turn, followed by its mirror image.
pub fn orientations<T: Clone>(rows: &[Vec<T>], count: usize) -> Vec<Rows<T>> {
    let mut views = Vec::new();
    let mut view = rows.to_vec();
    while views.len() < count {
        views.push(view.clone());
        views.push(mirrored(&view));
        view = turned(&view);
    }
    views.truncate(count);
    views
}

// Patterns

/// The windows of `n` by `n` cells, each at the position of its top left cell.
pub fn windows<T: Clone>(rows: &[Vec<T>], n: usize, wrap: Wrap) -> Rows<Vec<T>> {
    let across = window_count(rows[0].len(), n, wrap.x);
    let down = window_count(rows.len(), n, wrap.y);
    (0..down)
        .map(|y| (0..across).map(|x| window(rows, x, y, n)).collect())
        .collect()
}

fn window_count(length: usize, n: usize, wraps: bool) -> usize {
    if wraps {
        length
    } else {
        (length + 1).saturating_sub(n)
    }
}

fn window<T: Clone>(rows: &[Vec<T>], left: usize, top: usize, n: usize) -> Vec<T> {
    let mut cells = Vec::with_capacity(n * n);
    for y in top..top + n {
        let row = &rows[y % rows.len()];
        for x in left..left + n {
            cells.push(row[x % row.len()].clone());
        }
    }
    cells
}

/// The windows of the first `symmetry` orientations.
pub fn patterns<T>(rows: &[Vec<T>], n: usize, wrap: Wrap, symmetry: usize) -> Patterns<T>
where
    T: Clone + Eq + Hash,
{
    let mut counts = Patterns::new();
    for view in orientations(rows, symmetry) {
        for window in windows(&view, n, wrap).into_iter().flatten() {
            *counts.entry(window).or_default() += 1;
        }
    }
    counts
}

/// Whether `map` has windows, and every one of them is `known`.
pub fn obeys<T>(map: &[Vec<T>], known: &Patterns<T>, n: usize, wrap: Wrap) -> bool
where
    T: Clone + Eq + Hash,
{
    let found = windows(map, n, wrap).concat();
    !found.is_empty() && found.iter().all(|window| known.contains_key(window))
}

/// The total variation distance between the frequencies of two sets of patterns.
pub fn distance<T: Eq + Hash>(a: &Patterns<T>, b: &Patterns<T>) -> f64 {
    let total_a = a.values().sum::<usize>() as f64;
    let total_b = b.values().sum::<usize>() as f64;

    let mut excess = 0.0;
    for (pattern, &count_a) in a {
        let count_b = b.get(pattern).copied().unwrap_or(0);
        excess += (count_a as f64 / total_a - count_b as f64 / total_b).max(0.0);
    }
    excess
}

/// Two cells, and where the second lies from the first.
#[derive(PartialEq, Eq, Hash)]
pub struct Pair<T> {
    pub from: T,
    pub offset: Offset,
    pub to: T,
}

/// Every pair of cells that are at most `reach` apart along each axis.
pub fn pairs<T: Clone + Eq + Hash>(rows: &[Vec<T>], reach: isize, wrap: Wrap) -> HashSet<Pair<T>> {
    let offsets: Vec<Offset> = (-reach..=reach)
        .flat_map(|dx| (-reach..=reach).map(move |dy| Offset { dx, dy }))
        .collect();
    pairs_at(rows, &offsets, wrap)
}

/// Every pair of cells that share a side, in a map that does not wrap.
pub fn touching_pairs<T: Clone + Eq + Hash>(rows: &[Vec<T>]) -> HashSet<Pair<T>> {
    pairs_at(rows, &Side::ALL.map(Side::offset), Wrap::NONE)
}

fn pairs_at<T>(rows: &[Vec<T>], offsets: &[Offset], wrap: Wrap) -> HashSet<Pair<T>>
where
    T: Clone + Eq + Hash,
{
    let mut pairs = HashSet::new();
    for from in positions(rows) {
        for &offset in offsets {
            if let Some(to) = step(rows, from, offset, wrap) {
                pairs.insert(Pair {
                    from: rows[from.y][from.x].clone(),
                    offset,
                    to: rows[to.y][to.x].clone(),
                });
            }
        }
    }
    pairs
}

// Pipes

/// Whether a heavy box-drawing glyph reaches a side.
pub fn has_arm(glyph: char, side: Side) -> bool {
    let reaching = match side {
        Side::Up => "┃┗┛┣┫┻╋╹",
        Side::Right => "━┏┗┣┳┻╋╺",
        Side::Down => "┃┏┓┣┫┳╋╻",
        Side::Left => "━┓┛┫┳┻╋╸",
    };
    reaching.contains(glyph)
}

/// Whether `near` can lie on this side of `glyph`: both reach for each other, or neither does.
pub fn arms_agree(glyph: char, side: Side, near: char) -> bool {
    has_arm(glyph, side) == has_arm(near, side.opposite())
}

/// Whether every arm meets another, or the edge of the map.
pub fn pipes_meet(map: &[Vec<char>], wrap: Wrap) -> bool {
    for at in positions(map) {
        for side in [Side::Right, Side::Down] {
            if let Some(near) = neighbour(map, at, side, wrap)
                && !arms_agree(map[at.y][at.x], side, near)
            {
                return false;
            }
        }
    }
    true
}

pub fn is_one_loop(map: &[Vec<char>], wrap: Wrap) -> bool {
    pipes_meet(map, wrap)
        && positions(map).all(|at| suits_a_loop(map, at, wrap))
        && pipe_network_count(map, wrap) == 1
}

/// Whether a cell is blank, or has two arms that stay on the map.
fn suits_a_loop(map: &[Vec<char>], at: Position, wrap: Wrap) -> bool {
    let arms: Vec<Side> = Side::ALL
        .into_iter()
        .filter(|&side| has_arm(map[at.y][at.x], side))
        .collect();
    let stays_on_map = |&side: &Side| neighbour(map, at, side, wrap).is_some();
    matches!(arms.len(), 0 | 2) && arms.iter().all(stays_on_map)
}

// Rules for the whole map

pub fn pipe_network_count(map: &[Vec<char>], wrap: Wrap) -> usize {
    component_count(map, wrap, has_arm)
}

/// The number of separate areas of `wanted` cells.
pub fn region_count<T: Copy + PartialEq>(map: &[Vec<T>], wrap: Wrap, wanted: T) -> usize {
    component_count(map, wrap, |cell, _| cell == wanted)
}

/// The number of connected sets among the cells that reach some side. Two cells join if both
/// reach for each other.
fn component_count<T: Copy>(
    map: &[Vec<T>],
    wrap: Wrap,
    reaches: impl Fn(T, Side) -> bool,
) -> usize {
    let reaches_from = |at: Position, side: Side| reaches(map[at.y][at.x], side);
    let mut unvisited: HashSet<Position> = positions(map)
        .filter(|&at| Side::ALL.iter().any(|&side| reaches_from(at, side)))
        .collect();

    let mut count = 0;
    while let Some(&start) = unvisited.iter().next() {
        count += 1;
        unvisited.remove(&start);
        let mut stack = vec![start];
        while let Some(at) = stack.pop() {
            for side in Side::ALL {
                let Some(near) = step(map, at, side.offset(), wrap) else {
                    continue;
                };
                let is_joined = reaches_from(at, side) && reaches_from(near, side.opposite());
                if is_joined && unvisited.contains(&near) {
                    unvisited.remove(&near);
                    stack.push(near);
                }
            }
        }
    }
    count
}

pub fn count<T: PartialEq>(map: &[Vec<T>], wanted: T) -> usize {
    map.iter().flatten().filter(|cell| **cell == wanted).count()
}

/// Whether some square of `size` by `size` cells is all `glyph`.
pub fn has_block(map: &[Vec<char>], glyph: char, size: usize, wrap: Wrap) -> bool {
    windows(map, size, wrap)
        .iter()
        .flatten()
        .any(|window| window.iter().all(|&cell| cell == glyph))
}

/// Whether the boundary on all four sides is `glyph`.
pub fn has_border(map: &[Vec<char>], glyph: char) -> bool {
    let last_x = map[0].len() - 1;
    let last_y = map.len() - 1;
    positions(map)
        .filter(|at| at.x == 0 || at.y == 0 || at.x == last_x || at.y == last_y)
        .all(|at| map[at.y][at.x] == glyph)
}

/// The cells that the shortest walk over `wanted` visits, from the top row to the bottom row.
pub fn shortest_walk_down(map: &[Vec<char>], wanted: char) -> Option<usize> {
    let mut seen = HashSet::new();
    let mut front: Vec<Position> = positions(map).filter(|at| at.y == 0).collect();
    for length in 1.. {
        front.retain(|at| map[at.y][at.x] == wanted && seen.insert((at.x, at.y)));
        if front.is_empty() {
            break;
        }
        if front.iter().any(|at| at.y + 1 == map.len()) {
            return Some(length);
        }
        let steps = |&at| Side::ALL.map(|side| step(map, at, side.offset(), Wrap::NONE));
        front = front.iter().flat_map(steps).flatten().collect();
    }
    None
}

/// Whether the cells that hold `wanted` are one region with one link fewer than cells.
pub fn is_tree(map: &[Vec<char>], wanted: char) -> bool {
    let across = |rows: &[Vec<char>]| {
        rows.iter()
            .flat_map(|row| row.windows(2))
            .filter(|pair| *pair == [wanted; 2])
            .count()
    };
    let link_count = across(map) + across(&turned(map));
    region_count(map, Wrap::NONE, wanted) == 1 && link_count + 1 == count(map, wanted)
}

/// The least distance along the longer axis from a cell of `first` to another of `second`.
pub fn least_distance(map: &[Vec<char>], first: char, second: char) -> Option<usize> {
    let cells_of = |glyph| positions(map).filter(move |at| map[at.y][at.x] == glyph);
    let others: Vec<Position> = cells_of(second).collect();
    let distances = cells_of(first).flat_map(|a| {
        others
            .iter()
            .map(move |b| a.x.abs_diff(b.x).max(a.y.abs_diff(b.y)))
    });
    distances.filter(|&distance| distance > 0).min()
}
