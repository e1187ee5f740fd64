//! Real mock-ups: the time and likeness of a level at two sizes, the first rectangle of the plane, and
//! how often a frame is finished.
//!
//! `cargo bench --bench mockups -- FOLDER [small|large|scanline|plane|frames]... [BINARY]`
//!
//! FOLDER holds pictures named `NAME-TILESIZE.png`. Another BINARY of wavefold, such as an older one,
//! takes turns with this one. Times are of the whole command.

mod support;

use std::path::Path;

use support::likeness::distance;
use support::mockups::Mockup;
use support::{BINARY, geometric_mean, mean, median, slowest};

const SEED_COUNT: u64 = 5;

/// Each part of the benchmark, with its options.
const PARTS: [(&str, &str); 5] = [
    ("small", "--size 64"),
    ("large", "--size 202"),
    ("scanline", "--size 202 --order scanline"),
    ("plane", "--size 16 --at 0,0"),
    ("frames", "--size 128 --frame"),
];

/// The times and distances of some levels.
#[derive(Clone, Default)]
struct Results {
    milliseconds: Vec<f64>,
    distances: Vec<f64>,
}

/// Makes the levels of one mock-up, and returns the results of each binary.
fn measure(binaries: &[String], mockup: &Mockup, options: &str) -> Vec<Results> {
    let mut all_results = vec![Results::default(); binaries.len()];
    for seed in 1..=SEED_COUNT {
        for (binary, results) in binaries.iter().zip(&mut all_results) {
            let level = mockup.level(binary, options, seed).expect("a level");
            results.milliseconds.push(1e3 * level.seconds);
            results
                .distances
                .push(distance(&mockup.tiles, &level.tiles));
        }
    }
    all_results
}

fn print_table(binaries: &[String], mockups: &[Mockup], options: &str) {
    println!("\n{options}: the median and slowest of {SEED_COUNT} seeds in ms, and the distance");
    let mut totals = vec![Results::default(); binaries.len()];
    for mockup in mockups {
        print!("{:14}", mockup.name);
        for (results, total) in measure(binaries, mockup, options).iter().zip(&mut totals) {
            let time = median(&results.milliseconds);
            let distance = mean(&results.distances);
            print!(
                "{time:10.0}{:8.0}{distance:8.3}",
                slowest(&results.milliseconds)
            );
            total.milliseconds.push(time);
            total.distances.push(distance);
        }
        println!();
    }

    print!("{:14}", "mean");
    for total in totals {
        let time = geometric_mean(&total.milliseconds);
        print!("{time:10.0}{:16.3}", mean(&total.distances));
    }
    println!("   (times are geometric means)");
}

fn main() {
    let Some(folder) = support::corpus() else {
        println!("give a folder of mock-ups");
        return;
    };
    let mockups = Mockup::all_in(&folder);
    let arguments = support::arguments();
    let mut binaries = vec![BINARY.to_owned()];
    binaries.extend(
        arguments
            .iter()
            .filter(|it| Path::new(it).is_file())
            .cloned(),
    );

    let is_named = |part: &str| arguments.iter().any(|it| it == part);
    let wants_all = !PARTS.iter().any(|(part, _)| is_named(part));
    for (part, options) in PARTS {
        if wants_all || is_named(part) {
            print_table(&binaries, &mockups, options);
        }
    }
}
