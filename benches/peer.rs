//! wavefold beside the `wfc` crate: time per finished map on one thread, and likeness to the
//! sample.
//!
//! `cargo bench --bench peer -- [CORPUS] [speed|wrapped|font|likeness]...`
//!
//! Each map's time includes reading the sample and building the rules, on both sides. The crate
//! starts again after a contradiction, which is all that it can do. The two take turns, so that a
//! busy machine slows both.

mod support;

use std::collections::HashMap;
use std::num::NonZeroU32;
use std::ops::Range;
use std::path::{Path, PathBuf};

use grid_2d::{Coord, Grid, Size};
use image::{RgbaImage, imageops};
use support::{geometric_mean, seconds};
use wavefold::Generator;
use wfc::overlapping::OverlappingPatterns;
use wfc::wrap::{WrapNone, WrapXY};
use wfc::{Context, GlobalStats, Orientation, RunBorrow, Wave};
use wfc_rand::SeedableRng;
use wfc_rand::rngs::SmallRng;

type Pixel = [u8; 4];

#[derive(Clone, Copy)]
enum Wrap {
    None,
    Xy,
}

/// An image, and how its patterns are taken.
struct Sample {
    path: PathBuf,
    n: u32,
    symmetry: usize,
}

impl Sample {
    fn new(root: &Path, name: &str, n: u32, symmetry: usize) -> Self {
        let path = root.join(format!("samples/{name}.png"));
        Self { path, n, symmetry }
    }

    fn name(&self) -> String {
        support::name(&self.path)
    }

    fn image(&self) -> RgbaImage {
        let image = image::open(&self.path).expect("a readable sample");
        image.into_rgba8()
    }

    /// wavefold's side, for square maps.
    fn generator(&self, side: u32, wrap: Wrap, options: &str) -> Generator {
        let Self { path, n, symmetry } = self;
        let wrap = match wrap {
            Wrap::None => "none",
            Wrap::Xy => "xy",
        };
        let options = format!("n={n} symmetry={symmetry} size={side} wrap={wrap} {options}");
        support::open(path, &options)
    }
}

/// The samples that likeness and wrapped maps are measured on: twelve from the corpus, or else
/// built-in ones.
fn usual_samples(corpus: Option<&Path>) -> Vec<Sample> {
    let root = corpus.unwrap_or(Path::new(env!("CARGO_MANIFEST_DIR")));
    let sample = |name: &str, n: u32, symmetry: usize| Sample::new(root, name, n, symmetry);
    if corpus.is_none() {
        return vec![
            sample("flowers", 3, 2),
            sample("city", 3, 2),
            sample("rooms", 3, 8),
            sample("islands", 3, 8),
            sample("cave", 3, 8),
            sample("maze", 3, 8),
            sample("knots", 3, 8),
        ];
    }
    vec![
        sample("Flowers", 3, 2),
        sample("Knot", 3, 8),
        sample("Skyline", 3, 2),
        sample("Platformer", 3, 2),
        sample("Rooms", 3, 8),
        sample("Village", 3, 2),
        sample("Lake", 3, 8),
        sample("Office2", 3, 8),
        sample("3Bricks", 3, 1),
        sample("Cat", 3, 2),
        sample("Qud", 3, 8),
        sample("RedMaze", 2, 8),
    ]
}

fn all_samples(corpus: &Path) -> Vec<Sample> {
    let files = std::fs::read_dir(corpus.join("samples")).expect("a samples folder");
    let mut samples: Vec<Sample> = files
        .map(|file| Sample {
            path: file.expect("a readable folder").path(),
            n: 3,
            symmetry: 8,
        })
        .collect();
    samples.sort_by(|a, b| a.path.cmp(&b.path));
    samples
}

/// The `wfc` crate's side, for square maps.
struct Peer {
    patterns: OverlappingPatterns<Pixel>,
    stats: GlobalStats,
    context: Context,
    random: SmallRng,
    wave: Wave,
    wrap: Wrap,
}

impl Peer {
    fn new(sample: &Sample, side: u32, wrap: Wrap, seed: u64) -> Self {
        let image = sample.image();
        let grid = Grid::new_fn(Size::new(image.width(), image.height()), |at| {
            image.get_pixel(at.x as u32, at.y as u32).0
        });
        let plain_and_mirrored = [
            Orientation::Original,
            Orientation::DiagonallyFlippedClockwise90,
        ];
        let orientations = match sample.symmetry {
            8 => &wfc::orientation::ALL[..],
            count => &plain_and_mirrored[..count],
        };
        let n = NonZeroU32::new(sample.n).expect("N is positive");
        let patterns = OverlappingPatterns::new(grid, n, orientations);

        // Without wrapping, the last patterns supply the last rows and columns of the map.
        let nodes = match wrap {
            Wrap::None => side + 1 - sample.n,
            Wrap::Xy => side,
        };
        Self {
            stats: patterns.global_stats(),
            patterns,
            context: Context::new(),
            random: SmallRng::seed_from_u64(seed),
            wave: Wave::new(Size::new(nodes, nodes)),
            wrap,
        }
    }

    /// Tries once, and tells whether that made a map.
    fn attempt(&mut self) -> bool {
        let Self {
            context,
            stats,
            random,
            wave,
            ..
        } = self;
        match self.wrap {
            Wrap::None => RunBorrow::new_wrap(context, wave, stats, WrapNone, random)
                .collapse(random)
                .is_ok(),
            Wrap::Xy => RunBorrow::new_wrap(context, wave, stats, WrapXY, random)
                .collapse(random)
                .is_ok(),
        }
    }

    /// Tries until there is a map.
    fn finish(&mut self) {
        let mut is_finished = false;
        while !is_finished {
            is_finished = self.attempt();
        }
    }

    /// A pixel of the finished map.
    fn pixel(&self, x: u32, y: u32) -> Pixel {
        let node = self.wave.grid().get_checked(Coord::new(x as i32, y as i32));
        let pattern = node.chosen_pattern_id().expect("a finished wave");
        *self.patterns.pattern_top_left_value(pattern)
    }
}

// Speed

/// The peer runs for this long and makes this many maps, unless it reaches its time limit first.
const MIN_PEER_SECONDS: f64 = 0.5;
const MIN_PEER_MAPS: u64 = 2;
const MAX_PEER_SECONDS: f64 = 8.0;

/// How long wavefold runs for each second of the peer's.
const OUR_SHARE_OF_TIME: f64 = 0.15;

/// What one side has done so far.
#[derive(Default)]
struct Tally {
    seconds: f64,
    /// The part of them that went into attempts that failed.
    lost_seconds: f64,
    maps: u64,
}

impl Tally {
    /// A side that never finished is credited with one map, which understates the gap.
    fn milliseconds_per_map(&self) -> f64 {
        self.seconds / self.maps.max(1) as f64 * 1e3
    }

    fn is_enough_of_the_peer(&self) -> bool {
        let is_measured = self.seconds >= MIN_PEER_SECONDS && self.maps >= MIN_PEER_MAPS;
        is_measured || self.seconds >= MAX_PEER_SECONDS
    }
}

/// How many times faster wavefold is.
struct Ratios {
    in_all: f64,
    /// Against only the peer's attempts that succeeded, if any did.
    without_restarts: Option<f64>,
}

/// Prints a row of the table.
fn race(sample: &Sample, side: u32, wrap: Wrap) -> Ratios {
    let mut ours = Tally::default();
    let mut theirs = Tally::default();
    let mut unfinished = None;
    let mut attempts = 0;

    while !theirs.is_enough_of_the_peer() {
        theirs.seconds += seconds(|| {
            unfinished.get_or_insert_with(|| Peer::new(sample, side, wrap, attempts));
        });
        let peer = unfinished.as_mut().expect("it was just made");
        let mut made_a_map = false;
        let attempt_seconds = seconds(|| made_a_map = peer.attempt());
        theirs.seconds += attempt_seconds;
        attempts += 1;
        if made_a_map {
            theirs.maps += 1;
            unfinished = None;
        } else {
            theirs.lost_seconds += attempt_seconds;
        }

        while ours.seconds < theirs.seconds * OUR_SHARE_OF_TIME {
            let generate = || sample.generator(side, wrap, "").generate(ours.maps);
            ours.seconds += seconds(|| generate().expect("a map"));
            ours.maps += 1;
        }
    }

    let name = sample.name();
    let our_time = ours.milliseconds_per_map();
    let their_time = theirs.milliseconds_per_map();
    let ratio = their_time / our_time;
    let done = format!("{}/{attempts}", theirs.maps);
    println!("{name:14}{our_time:12.2}{their_time:12.1}{ratio:8.1}x{done:>10}");
    Ratios {
        in_all: ratio,
        without_restarts: (theirs.maps > 0)
            .then(|| ratio * (1.0 - theirs.lost_seconds / theirs.seconds)),
    }
}

fn speed_table(samples: &[Sample], side: u32, wrap: Wrap) {
    let wrapping = match wrap {
        Wrap::None => "not wrapped",
        Wrap::Xy => "wrapped",
    };
    println!("\n{side}x{side}, {wrapping}");
    println!(
        "{:14}{:>12}{:>12}{:>9}{:>10}",
        "sample", "wavefold ms", "wfc ms", "ratio", "wfc done"
    );

    let races: Vec<Ratios> = samples.iter().map(|it| race(it, side, wrap)).collect();
    let ratios: Vec<f64> = races.iter().map(|race| race.in_all).collect();
    let mean = geometric_mean(&ratios);
    let min = ratios.iter().copied().fold(f64::MAX, f64::min);
    println!("geometric mean {mean:.1}x, least {min:.1}x");

    let clean: Vec<f64> = races
        .iter()
        .filter_map(|race| race.without_restarts)
        .collect();
    println!(
        "without the peer's lost attempts {:.1}x, on the {} samples that it finished",
        geometric_mean(&clean),
        clean.len()
    );
}

// Likeness

/// Many small maps, whose windows are counted together.
const POOLED_MAPS: u64 = 200;
const POOLED_SIDE: u32 = 48;

/// A few large maps, each of which is compared alone.
const SINGLE_MAPS: u64 = 5;
const SINGLE_SIDE: u32 = 96;

/// How often each window of `n` by `n` pixels occurs.
struct Frequencies {
    n: u32,
    counts: HashMap<Vec<Pixel>, f64>,
}

impl Frequencies {
    fn new(n: u32) -> Self {
        let counts = HashMap::new();
        Self { n, counts }
    }

    /// Adds every window of a picture that wraps.
    fn add(&mut self, width: u32, height: u32, pixel: impl Fn(u32, u32) -> Pixel) {
        let n = self.n;
        for y in 0..height {
            for x in 0..width {
                let window = (0..n * n)
                    .map(|slot| pixel((x + slot % n) % width, (y + slot / n) % height))
                    .collect();
                *self.counts.entry(window).or_default() += 1.0;
            }
        }
    }

    /// The total variation distance.
    fn distance(&self, other: &Self) -> f64 {
        let total: f64 = self.counts.values().sum();
        let other_total: f64 = other.counts.values().sum();

        let mut excess = 0.0;
        for (window, count) in &self.counts {
            let other_count = other.counts.get(window).unwrap_or(&0.0);
            excess += (count / total - other_count / other_total).max(0.0);
        }
        excess
    }
}

fn sample_frequencies(sample: &Sample) -> Frequencies {
    // The eight orientations are each turn, followed by its mirror image.
    let mut views = Vec::new();
    let mut turned = sample.image();
    for _ in 0..4 {
        views.push(turned.clone());
        views.push(imageops::flip_horizontal(&turned));
        turned = imageops::rotate270(&turned);
    }

    let mut frequencies = Frequencies::new(sample.n);
    for view in &views[..sample.symmetry] {
        frequencies.add(view.width(), view.height(), |x, y| view.get_pixel(x, y).0);
    }
    frequencies
}

fn our_frequencies(sample: &Sample, side: u32, options: &str, seeds: Range<u64>) -> Frequencies {
    let generator = sample.generator(side, Wrap::Xy, options);
    let mut frequencies = Frequencies::new(sample.n);
    for seed in seeds {
        let map = generator.generate(seed).expect("a map");
        let picture = map.picture().expect("a picture");
        frequencies.add(side, side, |x, y| picture.pixels[(y * side + x) as usize]);
    }
    frequencies
}

fn peer_frequencies(sample: &Sample) -> Frequencies {
    let mut peer = Peer::new(sample, POOLED_SIDE, Wrap::Xy, 1);
    let mut frequencies = Frequencies::new(sample.n);
    for _ in 0..POOLED_MAPS {
        peer.finish();
        frequencies.add(POOLED_SIDE, POOLED_SIDE, |x, y| peer.pixel(x, y));
    }
    frequencies
}

fn mean_single_distance(sample: &Sample, wanted: &Frequencies, options: &str) -> f64 {
    let mut total = 0.0;
    for seed in 0..SINGLE_MAPS {
        let found = our_frequencies(sample, SINGLE_SIDE, options, seed..seed + 1);
        total += wanted.distance(&found);
    }
    total / SINGLE_MAPS as f64
}

fn print_likeness_row(name: &str, [ours, theirs, plain, balanced]: [f64; 4]) {
    println!("{name:14}{ours:10.3}{theirs:10.3}{plain:10.3}{balanced:11.3}");
}

fn likeness_table(samples: &[Sample]) {
    println!(
        "\ndistance from the sample's frequencies: \
         {POOLED_MAPS} maps of {POOLED_SIDE}x{POOLED_SIDE} together, \
         then the mean of {SINGLE_MAPS} single maps of {SINGLE_SIDE}x{SINGLE_SIDE}"
    );
    println!(
        "{:14}{:>10}{:>10}{:>10}{:>11}",
        "sample", "wavefold", "wfc", "plain", "--balance"
    );

    let mut means = [0.0; 4];
    for sample in samples {
        let wanted = sample_frequencies(sample);
        let theirs = peer_frequencies(sample);
        let ours = our_frequencies(sample, POOLED_SIDE, "", 0..POOLED_MAPS);
        let distances = [
            wanted.distance(&ours),
            wanted.distance(&theirs),
            mean_single_distance(sample, &wanted, ""),
            mean_single_distance(sample, &wanted, "balance"),
        ];
        print_likeness_row(&sample.name(), distances);

        for (mean, distance) in means.iter_mut().zip(distances) {
            *mean += distance / samples.len() as f64;
        }
    }
    print_likeness_row("mean", means);
}

fn main() {
    let corpus = support::corpus();
    let mut parts = support::arguments();
    if corpus.is_some() {
        parts.remove(0);
    }
    if parts.is_empty() {
        parts = vec!["speed".to_owned(), "font".to_owned()];
    }
    let wants = |part: &str| parts.iter().any(|wanted| wanted == part);
    let samples = usual_samples(corpus.as_deref());

    if wants("speed") {
        let all = corpus.as_deref().map(all_samples);
        speed_table(all.as_ref().unwrap_or(&samples), 48, Wrap::None);
        speed_table(all.as_ref().unwrap_or(&samples), 128, Wrap::None);
    }
    if wants("wrapped") {
        speed_table(&samples, 48, Wrap::Xy);
    }
    if let Some(corpus) = &corpus
        && wants("font")
    {
        speed_table(&[Sample::new(corpus, "Font", 5, 2)], 90, Wrap::Xy);
    }
    if wants("likeness") {
        likeness_table(&samples);
    }
}
