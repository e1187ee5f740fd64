//! Measures of how like its sample a level is.

use std::collections::{HashMap, HashSet};

use super::mean;
use super::mockups::Tiles;

/// Returns the total variation distance between the frequencies of the tiles in two sets of rows.
pub fn distance(first: &[Vec<String>], second: &[Vec<String>]) -> f64 {
    let mut excesses: HashMap<&str, f64> = HashMap::new();
    for (rows, sign) in [(first, 1.0), (second, -1.0)] {
        let count = rows.iter().flatten().count() as f64;
        for tile in rows.iter().flatten() {
            *excesses.entry(tile).or_default() += sign / count;
        }
    }
    excesses.values().map(|excess| excess.abs()).sum::<f64>() / 2.0
}

/// Returns the mean `distance` between the same rows of `samples` and `levels`, which have one height.
pub fn row_distance(samples: &[Tiles], levels: &[Tiles]) -> f64 {
    let rows =
        |maps: &[Tiles], y: usize| -> Tiles { maps.iter().map(|map| map[y].clone()).collect() };
    let of_row = |y: usize| distance(&rows(samples, y), &rows(levels, y));
    mean(&Vec::from_iter((0..samples[0].len()).map(of_row)))
}

fn windows(map: &Tiles, side: usize) -> impl Iterator<Item = Vec<&String>> {
    map.windows(side).flat_map(move |rows| {
        let window = move |x: usize| rows.iter().flat_map(|row| &row[x..x + side]).collect();
        (0..=rows[0].len() - side).map(window)
    })
}

/// Returns the share of the level's windows with three or more kinds of tile that the sample has too.
pub fn familiar_share(sample: &Tiles, level: &Tiles, side: usize) -> f64 {
    let known: HashSet<Vec<&String>> = windows(sample, side).collect();
    let is_busy = |window: &Vec<&String>| window.iter().collect::<HashSet<_>>().len() > 2;
    let busy: Vec<Vec<&String>> = windows(level, side).filter(is_busy).collect();
    let familiar_count = busy.iter().filter(|window| known.contains(*window)).count();
    familiar_count as f64 / busy.len().max(1) as f64
}

/// A straight line of one tile.
struct Run<'a> {
    axis: usize,
    tile: &'a String,
    length: usize,
}

fn runs(map: &Tiles) -> Vec<Run<'_>> {
    let rows: Vec<Vec<&String>> = map.iter().map(|row| row.iter().collect()).collect();
    let column = |x: usize| map.iter().map(|row| &row[x]).collect();
    let columns: Vec<Vec<&String>> = (0..map[0].len()).map(column).collect();
    let mut runs = Vec::new();
    for (axis, lines) in [rows, columns].into_iter().enumerate() {
        for run in lines.iter().flat_map(|line| line.chunk_by(|a, b| a == b)) {
            runs.push(Run {
                axis,
                tile: run[0],
                length: run.len(),
            });
        }
    }
    runs
}

/// Counts the level's runs that are at least six cells, and twice the sample's longest of their tile.
/// Tiles that fill areas, such as sky, do not count.
pub fn stretched_count(sample: &Tiles, level: &Tiles) -> usize {
    let mut longest: HashMap<(usize, &String), usize> = HashMap::new();
    for run in runs(sample) {
        let length = longest.entry((run.axis, run.tile)).or_default();
        *length = run.length.max(*length);
    }
    let solid = windows(sample, 3).filter(|window| window.iter().all(|&it| it == window[0]));
    let fillers: HashSet<&String> = solid.map(|window| window[0]).collect();
    let is_stretched = |run: &&Run<'_>| {
        !fillers.contains(run.tile) && run.length >= 6.max(2 * longest[&(run.axis, run.tile)])
    };
    runs(level).iter().filter(is_stretched).count()
}
