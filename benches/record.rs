//! `record` beside ffmpeg and gifsicle, and its memory. Needs both, and GNU time.
//!
//! `cargo bench --bench record -- [CORPUS]`

mod support;

use std::path::Path;

use support::{Cost, input, measure, median};

/// Makes a GIF of the PNGs in `frames/`, with a palette that suits them.
const FFMPEG: &str = "ffmpeg -v error -y -framerate 50 -i frames/%06d.png \
    -vf 'split[a][b];[a]palettegen[p];[b][p]paletteuse' theirs.gif";

fn file_size(path: &Path) -> f64 {
    path.metadata().expect("a file").len() as f64
}

/// Prints a row of the table.
fn compare(folder: &Path, name: &str, input: &str) {
    let record = format!("$W record {input} --seed 1");
    let our_times: Vec<f64> = (0..5)
        .map(|_| measure(folder, &format!("{record} -o ours.gif")).seconds)
        .collect();
    let ours = median(&our_times);

    let prepare = format!("{record} -o frames/ && gifsicle -O3 ours.gif -o small.gif");
    measure(folder, &prepare);
    let theirs = measure(folder, FFMPEG).seconds;

    let frames = folder.join("frames").read_dir().expect("frames").count();
    let ratio = theirs / ours;
    let size = file_size(&folder.join("ours.gif"));
    let kilobytes = size / 1e3;
    let excess = size / file_size(&folder.join("small.gif"));
    println!(
        "{name:10}{frames:8}{ours:10.3}{theirs:10.2}{ratio:7.0}x{kilobytes:9.0}{excess:17.2}x"
    );
}

/// Prints what a recording of at most `steps` steps costs.
fn long_recording(folder: &Path, input: &str, steps: usize) {
    let command = format!(
        "$W record {input} --size 256 --scale 2 --seed 1 --steps {steps} \
         --stats -o big.gif 2> stats"
    );
    let Cost { seconds, megabytes } = measure(folder, &command);

    let stats = std::fs::read(folder.join("stats")).expect("stats");
    let stats: serde_json::Value = serde_json::from_slice(&stats).expect("JSON");
    let frames = stats["frames"].to_string();
    println!("{frames:>6} frames {seconds:6.2} s {megabytes:5.1} MB");
}

fn main() {
    let scratch = tempfile::tempdir().expect("a temporary folder");
    let folder = scratch.path();
    let flowers = input("samples/Flowers.png", "flowers") + " --ground";
    let rooms = input("samples/Rooms.png", "rooms");
    let circuit = input("tilesets/Circuit.xml", "circuit");

    println!(
        "{:10}{:>8}{:>10}{:>10}{:>8}{:>9}{:>18}",
        "input", "frames", "record s", "ffmpeg s", "ratio", "GIF kB", "over gifsicle -O3"
    );
    compare(folder, "Flowers", &flowers);
    compare(folder, "Rooms", &rooms);
    compare(folder, "Circuit", &circuit);

    println!("\nRooms at 256x256, --scale 2");
    for steps in [2000, 8000, 1_000_000] {
        long_recording(folder, &rooms, steps);
    }
}
