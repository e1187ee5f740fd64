//! Real mock-ups: the time and likeness of a level, and how often a frame is finished.
//!
//! `cargo bench --bench mockups -- FOLDER [levels|frames]... [BINARY]`
//!
//! FOLDER holds pictures named `NAME-TILESIZE.png`. Each is cut into CSV, so that another BINARY of
//! wavefold, such as an older one, can take turns with this one. Times are of the whole command.

mod support;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use image::imageops::crop_imm;
use support::{BINARY, geometric_mean, median, seconds, slowest};

const LEVEL_SEEDS: u64 = 5;
const FRAME_SEEDS: u64 = 10;

/// Writes the mock-up at `path` into `folder` as CSV, and returns that file.
fn cut(path: &Path, folder: &Path) -> PathBuf {
    let name = support::name(path);
    let (name, side) = name
        .rsplit_once('-')
        .expect("a name that ends in the tile size");
    let side: u32 = side.parse().expect("a tile size");
    let picture = image::open(path).expect("a picture").into_rgba8();

    let mut numbers: HashMap<Vec<u8>, usize> = HashMap::new();
    let mut csv = String::new();
    for y in 0..picture.height() / side {
        let mut row = Vec::new();
        for x in 0..picture.width() / side {
            let tile = crop_imm(&picture, x * side, y * side, side, side).to_image();
            let next = numbers.len();
            row.push(numbers.entry(tile.into_raw()).or_insert(next).to_string());
        }
        csv += &(row.join(",") + "\n");
    }
    let file = folder.join(format!("{name}.csv"));
    std::fs::write(&file, csv).expect("a writable folder");
    file
}

/// The share of each tile.
fn shares(csv: &str) -> HashMap<&str, f64> {
    let tiles: Vec<&str> = csv.lines().flat_map(|row| row.split(',')).collect();
    let mut shares = HashMap::new();
    for &tile in &tiles {
        *shares.entry(tile).or_default() += 1.0 / tiles.len() as f64;
    }
    shares
}

struct Level {
    seconds: f64,
    /// The total variation distance from the sample's tile frequencies.
    distance: f64,
}

fn generate(binary: &str, sample: &Path, options: &str, seed: u64) -> Option<Level> {
    let mut command = Command::new(binary);
    command.arg("generate").arg(sample);
    command.args(
        format!("-n 2 --no-wrap-input --format csv --seed {seed} {options}").split_whitespace(),
    );
    let mut output = None;
    let seconds = seconds(|| output = Some(command.output().expect("a binary that runs")));
    let output = output.filter(|output| output.status.success())?;

    let sample = std::fs::read_to_string(sample).expect("the sample");
    let level = String::from_utf8(output.stdout).expect("text");
    let found = shares(&level);
    let shortfall = |(tile, share): (&str, f64)| (share - found.get(tile).unwrap_or(&0.0)).max(0.0);
    Some(Level {
        seconds,
        distance: shares(&sample).into_iter().map(shortfall).sum(),
    })
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    values.sum::<f64>() / count
}

fn levels(binaries: &[String], samples: &[PathBuf], options: &str) {
    println!(
        "\n{options}: the mean of {LEVEL_SEEDS} seeds in ms, and the distance, for each binary"
    );
    let mut means: Vec<Vec<Level>> = binaries.iter().map(|_| Vec::new()).collect();
    for sample in samples {
        print!("{:14}", support::name(sample));
        for (binary, means) in binaries.iter().zip(&mut means) {
            let level = |seed: u64| generate(binary, sample, options, seed).expect("a level");
            let levels: Vec<Level> = (1..=LEVEL_SEEDS).map(level).collect();
            let seconds = mean(levels.iter().map(|level| level.seconds));
            let distance = mean(levels.iter().map(|level| level.distance));
            print!("{:10.1}{distance:8.3}", 1e3 * seconds);
            means.push(Level { seconds, distance });
        }
        println!();
    }

    print!("{:14}", "mean");
    for means in means {
        let times: Vec<f64> = means.iter().map(|level| level.seconds).collect();
        let distance = mean(means.iter().map(|level| level.distance));
        print!("{:10.1}{distance:8.3}", 1e3 * geometric_mean(&times));
    }
    println!("   (times are geometric means)");
}

fn frames(samples: &[PathBuf]) {
    const OPTIONS: &str = "--frame --size 128 --timeout 30";
    println!("\n{OPTIONS}: finished of {FRAME_SEEDS} seeds, and the median and slowest in s");
    for sample in samples {
        let levels = (1..=FRAME_SEEDS).filter_map(|seed| generate(BINARY, sample, OPTIONS, seed));
        let times: Vec<f64> = levels.map(|level| level.seconds).collect();
        print!("{:14}{:4}", support::name(sample), times.len());
        if !times.is_empty() {
            print!("{:8.2}{:8.2}", median(&times), slowest(&times));
        }
        println!();
    }
}

fn main() {
    let Some(art) = support::corpus() else {
        println!("give a folder of mock-ups");
        return;
    };
    let folder = tempfile::tempdir().expect("a temporary folder");
    let pictures = std::fs::read_dir(art).expect("a readable folder");
    let cut = |entry: std::fs::DirEntry| cut(&entry.path(), folder.path());
    let mut samples: Vec<PathBuf> = pictures.flatten().map(cut).collect();
    samples.sort();

    let arguments = support::arguments();
    let wants = |part: &str| arguments.len() == 1 || arguments.iter().any(|it| it == part);
    let others = arguments
        .iter()
        .filter(|it| Path::new(it).is_file())
        .cloned();
    let binaries: Vec<String> = [BINARY.to_owned()].into_iter().chain(others).collect();
    if wants("levels") {
        levels(&binaries, &samples, "--size 64");
        levels(&binaries, &samples, "--size 64 --balance");
    }
    if wants("frames") {
        frames(&samples);
    }
}
