//! Rectangles of the unbounded plane. Needs GNU time.
//!
//! `cargo bench --bench plane`

mod support;

use std::path::Path;

use support::{geometric_mean, measure, median, open, seconds};

const INPUTS: [&str; 6] = ["knots", "dungeon", "islands", "rooms", "pipes", "circuit"];

/// The commands take turns, so that a busy machine slows them all.
fn median_times<const N: usize>(folder: &Path, commands: &[String; N]) -> [f64; N] {
    let mut times = [const { Vec::new() }; N];
    for _ in 0..3 {
        for (times, command) in times.iter_mut().zip(commands) {
            times.push(measure(folder, command).seconds);
        }
    }
    times.map(|times| median(&times))
}

fn large_rectangles(folder: &Path) {
    println!("2000x2000 to text: a plain map, the plane on one thread, and on two");
    let mut ratios = Vec::new();
    for input in INPUTS {
        let generate = format!("$W generate {input} --size 2000 --seed 1");
        let commands = [
            format!("{generate} > plain.txt"),
            format!("{generate} --at 0,0 --threads 1 > one.txt"),
            format!("{generate} --at 0,0 --threads 2 > two.txt"),
        ];
        let [plain, one, two] = median_times(folder, &commands);
        measure(folder, "cmp one.txt two.txt");
        let ratio = one / plain;
        let speedup = one / two;
        println!(
            "{input:8} {plain:5.2} s {one:5.2} s ({ratio:.2}x) {two:5.2} s ({speedup:.2}x as fast)"
        );
        ratios.push(ratio);
    }
    println!("geometric mean {:.2}x", geometric_mean(&ratios));
}

/// Each rectangle lies another way over the blocks, and shares none with the others.
fn distances() {
    const COUNT: i64 = 64;
    println!("\na 64x64 rectangle of knots on one thread, mean of {COUNT}");
    let generator = open("knots", "");
    let finding: Vec<f64> = (0..9)
        .map(|seed| seconds(|| generator.world(seed)))
        .collect();
    println!("finding the plane {:.1} ms", median(&finding) * 1e3);
    for distance in [0, 1 << 20, 1 << 40, -(1 << 62)] {
        let world = generator.world(1).expect("a plane").with_threads(1);
        let total = seconds(|| {
            for index in 0..COUNT {
                let corner = [distance + 321 * index, distance + 327 * index];
                world.rectangle(corner, 64, 64).expect("a rectangle");
            }
        });
        println!("at {distance:20} {:.1} ms", total / COUNT as f64 * 1e3);
    }
}

fn tall_rectangles(folder: &Path) {
    println!("\nknots, 2000 wide, on all cores");
    for (height, file) in [
        (2000, "txt"),
        (20_000, "txt"),
        (20_000, "csv"),
        (20_000, "png"),
    ] {
        let command =
            format!("$W generate knots --seed 1 --at 0,0 --size 2000x{height} -o map.{file}");
        let cost = measure(folder, &command);
        println!(
            "{height:6} rows to {file}: {:.1} s, {:.0} MB",
            cost.seconds, cost.megabytes
        );
    }
}

fn main() {
    let scratch = tempfile::tempdir().expect("a temporary folder");
    large_rectangles(scratch.path());
    distances();
    tall_rectangles(scratch.path());
}
