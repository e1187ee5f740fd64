//! `record` beside ffmpeg and gifsicle, and its memory. Needs both, and GNU time.
//!
//! `cargo bench --bench record -- [CORPUS]`

mod support;

use support::{input, measure};

fn main() {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let run = |command: &str| measure(folder.path(), command);
    let bytes = |name: &str| folder.path().join(name).metadata().expect("a file").len() as f64;
    println!(
        "{:10}{:>8}{:>10}{:>10}{:>8}{:>9}{:>18}",
        "input", "frames", "record s", "ffmpeg s", "ratio", "GIF kB", "over gifsicle -O3"
    );
    for (name, input) in [
        (
            "Flowers",
            input("samples/Flowers.png", "flowers") + " --ground",
        ),
        ("Rooms", input("samples/Rooms.png", "rooms")),
        ("Circuit", input("tilesets/Circuit.xml", "circuit")),
    ] {
        let ours = support::median(
            (0..5)
                .map(|_| run(&format!("$W record {input} --seed 1 -o ours.gif")).seconds)
                .collect(),
        );
        run(&format!(
            "$W record {input} --seed 1 -o frames/ && gifsicle -O3 ours.gif -o small.gif"
        ));
        let theirs = run("ffmpeg -v error -y -framerate 50 -i frames/%06d.png -vf 'split[a][b];[a]palettegen[p];[b][p]paletteuse' theirs.gif").seconds;
        let (frames, size) = (
            folder
                .path()
                .join("frames")
                .read_dir()
                .expect("frames")
                .count(),
            bytes("ours.gif"),
        );
        println!(
            "{name:10}{frames:8}{ours:10.3}{theirs:10.2}{:7.0}x{:9.0}{:17.2}x",
            theirs / ours,
            size / 1e3,
            size / bytes("small.gif")
        );
    }
    println!("\nRooms at 256x256, --scale 2");
    for steps in [2000, 8000, 1_000_000] {
        let cost = run(&format!(
            "$W record {} --size 256 --scale 2 --seed 1 --steps {steps} --stats -o big.gif 2> stats",
            input("samples/Rooms.png", "rooms")
        ));
        let stats: serde_json::Value =
            serde_json::from_slice(&std::fs::read(folder.path().join("stats")).expect("stats"))
                .expect("JSON");
        println!(
            "{:>6} frames {:6.2} s {:5.1} MB",
            stats["frames"].to_string(),
            cost.seconds,
            cost.megabytes
        );
    }
}
