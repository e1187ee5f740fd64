//! What a legal map is, worked out in the plainest way and with none of the product's code.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use serde_json::Value;

/// Rows of cells.
pub type Rows<T> = Vec<Vec<T>>;
pub type Wrap = (bool, bool);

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
    let name = |cell: &Value| {
        map["legend"][cell.as_u64().unwrap() as usize]["name"]
            .as_str()
            .unwrap()
            .to_owned()
    };
    cells
        .as_array()
        .unwrap()
        .iter()
        .map(|row| row.as_array().unwrap().iter().map(name).collect())
        .collect()
}

pub fn turned<T: Clone>(rows: &Rows<T>) -> Rows<T> {
    (0..rows[0].len())
        .rev()
        .map(|x| rows.iter().map(|row| row[x].clone()).collect())
        .collect()
}

pub fn mirrored<T: Clone>(rows: &Rows<T>) -> Rows<T> {
    rows.iter()
        .map(|row| row.iter().rev().cloned().collect())
        .collect()
}

pub fn orientations<T: Clone>(rows: &Rows<T>, count: usize) -> Vec<Rows<T>> {
    std::iter::successors(Some(rows.clone()), |rows| Some(turned(rows)))
        .flat_map(|rows| [rows.clone(), mirrored(&rows)])
        .take(count)
        .collect()
}

pub fn windows<T: Clone>(rows: &Rows<T>, n: usize, wrap: Wrap) -> Rows<Vec<T>> {
    let (width, height) = (rows[0].len(), rows.len());
    let window = |x: usize, y: usize| {
        (0..n * n)
            .map(|at| rows[(y + at / n) % height][(x + at % n) % width].clone())
            .collect()
    };
    let span = |length: usize, wraps: bool| {
        0..if wraps {
            length
        } else {
            (length + 1).saturating_sub(n)
        }
    };
    span(height, wrap.1)
        .map(|y| span(width, wrap.0).map(|x| window(x, y)).collect())
        .collect()
}

pub fn patterns<T: Clone + Eq + Hash>(
    rows: &Rows<T>,
    n: usize,
    wrap: Wrap,
    symmetry: usize,
) -> HashMap<Vec<T>, usize> {
    let mut counts = HashMap::new();
    orientations(rows, symmetry)
        .iter()
        .flat_map(|view| windows(view, n, wrap))
        .flatten()
        .for_each(|window| *counts.entry(window).or_default() += 1);
    counts
}

/// Whether every window of `map` is one of `known`.
pub fn obeys<T: Clone + Eq + Hash>(
    map: &Rows<T>,
    known: &HashMap<Vec<T>, usize>,
    n: usize,
    wrap: Wrap,
) -> bool {
    let found = windows(map, n, wrap).concat();
    !found.is_empty() && found.iter().all(|window| known.contains_key(window))
}

/// The cell at an offset, if there is one.
pub fn step<T>(
    rows: &Rows<T>,
    (x, y): (usize, usize),
    (dx, dy): (isize, isize),
    wrap: Wrap,
) -> Option<(usize, usize)> {
    let along = |at: isize, length: usize, wraps: bool| {
        (wraps || (0..length as isize).contains(&at))
            .then(|| at.rem_euclid(length as isize) as usize)
    };
    along(x as isize + dx, rows[0].len(), wrap.0).zip(along(y as isize + dy, rows.len(), wrap.1))
}

pub fn positions<T>(rows: &Rows<T>) -> impl Iterator<Item = (usize, usize)> + use<T> {
    let width = rows[0].len();
    (0..width * rows.len()).map(move |at| (at % width, at / width))
}

/// Every (cell, offset, cell) with the offset at most `reach` along each axis.
pub fn pairs<T: Clone + Eq + Hash>(
    rows: &Rows<T>,
    reach: isize,
    wrap: Wrap,
) -> HashSet<(T, (isize, isize), T)> {
    let offsets = || (-reach..=reach).flat_map(|dx| (-reach..=reach).map(move |dy| (dx, dy)));
    let pair = |(x, y): (usize, usize), offset| {
        step(rows, (x, y), offset, wrap)
            .map(|(u, v)| (rows[y][x].clone(), offset, rows[v][u].clone()))
    };
    positions(rows)
        .flat_map(|at| offsets().filter_map(move |offset| pair(at, offset)))
        .collect()
}

/// Up, right, down and left.
pub const SIDES: [(isize, isize); 4] = [(0, -1), (1, 0), (0, 1), (-1, 0)];

/// Whether a heavy box-drawing glyph reaches each side.
pub fn arms(glyph: char) -> [bool; 4] {
    ["┃┗┛┣┫┻╋╹", "━┏┗┣┳┻╋╺", "┃┏┓┣┫┳╋╻", "━┓┛┫┳┻╋╸"].map(|reaching| reaching.contains(glyph))
}

pub fn pipes_meet(map: &Rows<char>, wrap: Wrap) -> bool {
    let meets = |(x, y): (usize, usize), side: usize| {
        step(map, (x, y), SIDES[side], wrap)
            .is_none_or(|(u, v)| arms(map[y][x])[side] == arms(map[v][u])[(side + 2) % 4])
    };
    positions(map).all(|at| meets(at, 1) && meets(at, 2))
}

/// The number of regions of the cells that have an arm, where cells join if both reach for each other.
pub fn regions<T: Copy>(map: &Rows<T>, wrap: Wrap, arms: impl Fn(T) -> [bool; 4]) -> usize {
    let mut left: HashSet<_> = positions(map)
        .filter(|&(x, y)| arms(map[y][x]).contains(&true))
        .collect();
    let mut count = 0;
    while let Some(&start) = left.iter().next() {
        let mut stack = vec![start];
        left.remove(&start);
        while let Some((x, y)) = stack.pop() {
            let joined = |side: usize| {
                step(map, (x, y), SIDES[side], wrap)
                    .filter(|&(u, v)| arms(map[y][x])[side] && arms(map[v][u])[(side + 2) % 4])
            };
            stack.extend((0..4).filter_map(joined).filter(|near| left.remove(near)));
        }
        count += 1;
    }
    count
}

pub fn is_one_loop(map: &Rows<char>, wrap: Wrap) -> bool {
    let is_closed = |(x, y): (usize, usize)| {
        let reaching: Vec<usize> = (0..4).filter(|&side| arms(map[y][x])[side]).collect();
        matches!(reaching.len(), 0 | 2)
            && reaching
                .iter()
                .all(|&side| step(map, (x, y), SIDES[side], wrap).is_some())
    };
    pipes_meet(map, wrap) && positions(map).all(is_closed) && regions(map, wrap, arms) == 1
}

pub fn count<T: PartialEq>(map: &Rows<T>, wanted: T) -> usize {
    map.iter().flatten().filter(|cell| **cell == wanted).count()
}

pub fn has_block(map: &Rows<char>, glyph: char, side: usize, wrap: Wrap) -> bool {
    windows(map, side, wrap)
        .iter()
        .flatten()
        .any(|window| window.iter().all(|&cell| cell == glyph))
}

pub fn has_border(map: &Rows<char>, glyph: char) -> bool {
    positions(map).all(|(x, y)| {
        map[y][x] == glyph
            || SIDES
                .iter()
                .all(|&side| step(map, (x, y), side, (false, false)).is_some())
    })
}

/// The total variation distance between two sets of counts.
pub fn distance<K: Eq + Hash>(a: &HashMap<K, usize>, b: &HashMap<K, usize>) -> f64 {
    let (total_a, total_b) = (
        a.values().sum::<usize>() as f64,
        b.values().sum::<usize>() as f64,
    );
    a.iter()
        .map(|(key, &count)| {
            (count as f64 / total_a - *b.get(key).unwrap_or(&0) as f64 / total_b).max(0.0)
        })
        .sum()
}
