//! wavefold beside the `wfc` crate: time per finished map on one thread, and likeness to the sample.
//!
//! `cargo bench --bench peer -- [CORPUS] [speed|open|font|all|likeness]...`
//!
//! Both sides build their rules once, outside the timing. The crate starts again after a contradiction, which is all
//! that it can do. The two take turns, so that a busy machine slows both.

mod support;

use std::collections::HashMap;
use std::num::NonZeroU32;
use std::path::Path;

use grid_2d::{Coord, Grid, Size};
use support::{geometric_mean, name, seconds};
use wfc::overlapping::OverlappingPatterns;
use wfc::wrap::{WrapNone, WrapXY};
use wfc::{Context, GlobalStats, Orientation, RunBorrow, Wave};
use wfc_rand::SeedableRng;
use wfc_rand::rngs::SmallRng;

type Pixel = [u8; 4];
type Frequencies = HashMap<Vec<Pixel>, f64>;

struct Peer {
    patterns: OverlappingPatterns<Pixel>,
    stats: GlobalStats,
    context: Context,
    random: SmallRng,
}

impl Peer {
    fn new(path: &Path, n: u32, symmetry: usize) -> Self {
        use Orientation::*;
        let image = image::open(path).expect("a readable sample").into_rgba8();
        let grid = Grid::new_fn(Size::new(image.width(), image.height()), |at| {
            image.get_pixel(at.x as u32, at.y as u32).0
        });
        let orientations = if symmetry == 8 {
            &wfc::orientation::ALL[..]
        } else {
            &[Original, DiagonallyFlippedClockwise90][..symmetry]
        };
        let patterns = OverlappingPatterns::new(
            grid,
            NonZeroU32::new(n).expect("N is positive"),
            orientations,
        );
        Self {
            stats: patterns.global_stats(),
            patterns,
            context: Context::new(),
            random: SmallRng::seed_from_u64(1),
        }
    }

    /// Tries once, and tells whether that made a map.
    fn attempt(&mut self, wave: &mut Wave, wraps: bool) -> bool {
        let Self {
            context,
            stats,
            random,
            ..
        } = self;
        match wraps {
            true => RunBorrow::new_wrap(context, wave, stats, WrapXY, random)
                .collapse(random)
                .is_ok(),
            false => RunBorrow::new_wrap(context, wave, stats, WrapNone, random)
                .collapse(random)
                .is_ok(),
        }
    }
}

/// Prints a row of the table, and returns how many times faster wavefold is.
fn race(path: &Path, n: u32, symmetry: usize, side: u32, wraps: bool) -> f64 {
    let wrap = if wraps { "xy" } else { "none" };
    let ours = support::open(
        path,
        &format!("n={n} symmetry={symmetry} size={side} wrap={wrap}"),
    );
    let cells = if wraps { side } else { side + 1 - n };
    let (mut peer, mut wave) = (
        Peer::new(path, n, symmetry),
        Wave::new(Size::new(cells, cells)),
    );
    let (mut our_time, mut our_maps, mut peer_time, mut peer_maps, mut attempts) =
        (0.0, 0, 0.0, 0, 0);
    while (peer_time < 1.5 || peer_maps < 3) && peer_time < 30.0 {
        peer_time += seconds(|| peer_maps += u32::from(peer.attempt(&mut wave, wraps)));
        attempts += 1;
        while our_time < peer_time / 4.0 {
            our_time += seconds(|| _ = ours.generate(our_maps).expect("a map"));
            our_maps += 1;
        }
    }
    // A peer that never finished is credited with one map, which understates the gap.
    let (ours, theirs) = (
        our_time / our_maps as f64 * 1e3,
        peer_time / f64::from(peer_maps.max(1)) * 1e3,
    );
    let patterns = peer.patterns.pattern_descriptions().len();
    println!(
        "{:14}{patterns:9}{ours:12.2}{theirs:12.1}{:8.1}x{:>10}",
        name(path),
        theirs / ours,
        format!("{peer_maps}/{attempts}")
    );
    theirs / ours
}

fn table(samples: &[(std::path::PathBuf, u32, usize)], side: u32, wraps: bool) {
    println!(
        "\n{side}x{side}, {}",
        if wraps { "wrapped" } else { "not wrapped" }
    );
    println!(
        "{:14}{:>9}{:>12}{:>12}{:>9}{:>10}",
        "sample", "patterns", "wavefold ms", "wfc ms", "ratio", "wfc done"
    );
    let ratios: Vec<f64> = samples
        .iter()
        .map(|(path, n, symmetry)| race(path, *n, *symmetry, side, wraps))
        .collect();
    println!(
        "geometric mean {:.1}x, least {:.1}x",
        geometric_mean(&ratios),
        ratios.iter().copied().fold(f64::MAX, f64::min)
    );
}

/// Adds every window of a picture that wraps.
fn count_windows(
    counts: &mut Frequencies,
    (width, height): (u32, u32),
    n: u32,
    pixel: impl Fn(u32, u32) -> Pixel,
) {
    for (x, y) in (0..width * height).map(|at| (at % width, at / width)) {
        *counts
            .entry(
                (0..n * n)
                    .map(|at| pixel((x + at % n) % width, (y + at / n) % height))
                    .collect(),
            )
            .or_default() += 1.0;
    }
}

/// The total variation distance.
fn distance(sample: &Frequencies, output: &Frequencies) -> f64 {
    let (a, b): (f64, f64) = (sample.values().sum(), output.values().sum());
    sample
        .iter()
        .map(|(window, count)| (count / a - output.get(window).unwrap_or(&0.0) / b).max(0.0))
        .sum()
}

fn sample_frequencies(path: &Path, n: u32, symmetry: usize) -> Frequencies {
    let (mut image, mut counts) = (
        image::open(path).expect("a readable sample").into_rgba8(),
        Frequencies::new(),
    );
    for k in 0..symmetry {
        let view = if k % 2 == 1 {
            image::imageops::flip_horizontal(&image)
        } else {
            image.clone()
        };
        count_windows(&mut counts, view.dimensions(), n, |x, y| {
            view.get_pixel(x, y).0
        });
        image = if k % 2 == 1 {
            image::imageops::rotate270(&image)
        } else {
            image
        };
    }
    counts
}

fn our_frequencies(
    path: &Path,
    (n, symmetry): (u32, usize),
    side: u32,
    options: &str,
    seeds: std::ops::Range<u64>,
) -> Frequencies {
    let (generator, mut counts) = (
        support::open(
            path,
            &format!("n={n} symmetry={symmetry} size={side} wrap=xy {options}"),
        ),
        Frequencies::new(),
    );
    for picture in seeds.map(|seed| {
        generator
            .generate(seed)
            .and_then(|map| map.picture())
            .expect("a map")
    }) {
        count_windows(&mut counts, (side, side), n, |x, y| {
            picture.pixels[(y * side + x) as usize]
        });
    }
    counts
}

fn likeness() {
    const MAPS: u64 = 200;
    println!(
        "\ndistance from the sample's frequencies: {MAPS} maps of 48x48 together, then the mean of 5 single maps of 96x96"
    );
    println!(
        "{:14}{:>10}{:>10}{:>10}{:>11}",
        "sample", "wavefold", "wfc", "plain", "--balance"
    );
    let (samples, mut sums) = (support::samples(), [0.0; 4]);
    for &(ref path, n, symmetry) in &samples {
        let (sample, mut theirs) = (sample_frequencies(path, n, symmetry), Frequencies::new());
        let (mut peer, mut wave) = (Peer::new(path, n, symmetry), Wave::new(Size::new(48, 48)));
        for _ in 0..MAPS {
            while !peer.attempt(&mut wave, true) {}
            let pattern = |x: u32, y: u32| {
                wave.grid()
                    .get_checked(Coord::new(x as i32, y as i32))
                    .chosen_pattern_id()
                    .expect("a finished wave")
            };
            count_windows(&mut theirs, (48, 48), n, |x, y| {
                *peer.patterns.pattern_top_left_value(pattern(x, y))
            });
        }
        let single = |options: &str| {
            (0..5)
                .map(|seed| {
                    distance(
                        &sample,
                        &our_frequencies(path, (n, symmetry), 96, options, seed..seed + 1),
                    )
                })
                .sum::<f64>()
                / 5.0
        };
        let row = [
            distance(
                &sample,
                &our_frequencies(path, (n, symmetry), 48, "", 0..MAPS),
            ),
            distance(&sample, &theirs),
            single(""),
            single("balance"),
        ];
        println!(
            "{:14}{:10.3}{:10.3}{:10.3}{:11.3}",
            name(path),
            row[0],
            row[1],
            row[2],
            row[3]
        );
        sums.iter_mut()
            .zip(row)
            .for_each(|(sum, value)| *sum += value / samples.len() as f64);
    }
    println!(
        "{:14}{:10.3}{:10.3}{:10.3}{:11.3}",
        "mean", sums[0], sums[1], sums[2], sums[3]
    );
}

fn main() {
    let (corpus, mut parts) = (support::corpus(), support::arguments());
    parts.drain(..usize::from(corpus.is_some()));
    let wants = |part: &str| {
        parts.iter().any(|wanted| wanted == part)
            || (parts.is_empty() && ["speed", "font"].contains(&part))
    };
    for (part, wraps) in [("speed", true), ("open", false)] {
        [48, 128]
            .into_iter()
            .filter(|_| wants(part))
            .for_each(|side| table(&support::samples(), side, wraps));
    }
    if let Some(corpus) = corpus.as_ref().filter(|_| wants("font")) {
        table(&[(corpus.join("samples/Font.png"), 5, 2)], 90, true);
    }
    if let Some(corpus) = corpus.as_ref().filter(|_| wants("all")) {
        let files = std::fs::read_dir(corpus.join("samples")).expect("a samples folder");
        let mut samples: Vec<_> = files
            .map(|file| (file.expect("a readable folder").path(), 3, 8))
            .collect();
        samples.sort();
        table(&samples, 48, true);
    }
    if wants("likeness") {
        likeness();
    }
}
