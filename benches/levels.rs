//! `--level` on real art: how like their samples the levels are, and what that costs.
//!
//! `cargo bench --bench levels -- ART`

mod support;

use std::path::{Path, PathBuf};
use std::slice;

use support::likeness::{distance, familiar_share, row_distance, stretched_count};
use support::mockups::{Level, Mockup, Tiles, generate};
use support::{BINARY, geometric_mean, mean, median};

const SEED_COUNT: u64 = 10;
/// The mock-ups that are seen from the side, and are also measured at their own height.
const LAYERED: [&str; 5] = ["1985", "amarelo", "caves", "psygen", "village"];

fn view_of(mockup: &Mockup) -> &'static str {
    let is_side_on = LAYERED.contains(&mockup.name.as_str()) || mockup.name == "metroid";
    if is_side_on { "side-on" } else { "top-down" }
}

fn levels(mockup: &Mockup, options: &str) -> Vec<Level> {
    let level = |seed: u64| mockup.level(BINARY, options, seed).expect("a level");
    (1..=SEED_COUNT).map(level).collect()
}

fn mean_of(levels: &[Level], measure: impl Fn(&Tiles) -> f64) -> f64 {
    mean(&Vec::from_iter(
        levels.iter().map(|level| measure(&level.tiles)),
    ))
}

/// Prints a row of figures for each mock-up, and then their means. The first column is a time.
fn print_table(
    heading: &str,
    mockups: &[&Mockup],
    figures: impl Fn(&Mockup, &[Level]) -> Vec<f64>,
    options: impl Fn(&Mockup) -> String,
) {
    println!("\n{heading}");
    let mut times = Vec::new();
    let mut rows = Vec::new();
    for mockup in mockups {
        let levels = levels(mockup, &options(mockup));
        let time = 1e3 * median(&Vec::from_iter(levels.iter().map(|level| level.seconds)));
        let row = figures(mockup, &levels);
        print_row(&mockup.name, time, &row);
        times.push(time);
        rows.push(row);
    }
    let column_mean = |column: usize| mean(&Vec::from_iter(rows.iter().map(|row| row[column])));
    let means = Vec::from_iter((0..rows[0].len()).map(column_mean));
    print_row("mean", geometric_mean(&times), &means);
}

fn print_row(name: &str, milliseconds: f64, figures: &[f64]) {
    print!("{name:12}{milliseconds:6.0}");
    for figure in figures {
        print!("{figure:8.3}");
    }
    println!();
}

fn square_levels(mockups: &[&Mockup]) {
    let figures = |mockup: &Mockup, levels: &[Level]| {
        let sample = &mockup.tiles;
        vec![
            mean_of(levels, |level| familiar_share(sample, level, 4)),
            mean_of(levels, |level| familiar_share(sample, level, 10)),
            mean_of(levels, |level| distance(sample, level)),
            mean_of(levels, |level| stretched_count(sample, level) as f64),
        ]
    };
    let columns = "median ms, familiar 4x4, familiar 10x10, distance, stretched runs";
    print_table(&format!("64x64: {columns}"), mockups, figures, |_| {
        "--size 64".to_owned()
    });
    print_table("the same with --level", mockups, figures, |mockup| {
        format!("--size 64 --level {}", view_of(mockup))
    });
}

fn side_on_levels(mockups: &[&Mockup]) {
    let figures = |mockup: &Mockup, levels: &[Level]| {
        let samples = slice::from_ref(&mockup.tiles);
        vec![
            mean_of(levels, |level| {
                row_distance(samples, slice::from_ref(level))
            }),
            mean_of(levels, |level| familiar_share(&mockup.tiles, level, 4)),
        ]
    };
    let options = |mockup: &Mockup| {
        let height = mockup.tiles.len();
        format!("--size {}x{height} --level side-on", 2 * height)
    };
    let heading = "side-on, twice as wide as high: median ms, row distance, familiar 4x4";
    print_table(heading, mockups, figures, options);
}

fn mario(folder: &Path) {
    let files = std::fs::read_dir(folder).expect("a readable folder");
    let mut paths: Vec<PathBuf> = files.flatten().map(|file| file.path()).collect();
    paths.sort();
    let read = |path: &PathBuf| -> Tiles {
        let text = std::fs::read_to_string(path).expect("a level in text");
        text.lines()
            .map(|line| line.chars().map(String::from).collect())
            .collect()
    };
    let samples: Vec<Tiles> = paths.iter().map(read).collect();

    let options = "--level side-on -n 3 --size 150x14";
    let level = |seed: u64| {
        generate(BINARY, &paths, options, seed)
            .expect("a level")
            .tiles
    };
    let levels: Vec<Tiles> = (1..=SEED_COUNT).map(level).collect();
    let bottom: Vec<&String> = levels.iter().flat_map(|level| &level[13]).collect();
    let ground_count = bottom.iter().filter(|tile| **tile == "X").count();
    println!(
        "\nMario, {options}: row distance {:.3}, ground {:.2} of the bottom row",
        row_distance(&samples, &levels),
        ground_count as f64 / bottom.len() as f64
    );
}

fn main() {
    let Some(art) = support::corpus() else {
        println!("give the folder of the art");
        return;
    };
    mario(&art.join("levels/mario"));
    let mockups = Mockup::all_in(&art.join("mockups"));
    let mut mockups: Vec<&Mockup> = mockups.iter().collect();
    square_levels(&mockups);
    mockups.retain(|mockup| LAYERED.contains(&mockup.name.as_str()));
    side_on_levels(&mockups);
}
