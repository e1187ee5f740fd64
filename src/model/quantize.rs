//! Colour quantisation: reduces the colours of an image to a small palette.

use rustc_hash::{FxHashMap, FxHashSet};

use super::color::{Color, rounded_mean};

const K_MEANS_ROUNDS: usize = 4;
/// The largest palette that is refined with k-means. Larger palettes gain little from it and take
/// the longest.
const MAX_K_MEANS_COLORS: usize = 64;
/// The most distinct colours that are counted exactly. In an image with more, colours that differ
/// only in the low `MERGED_BITS` bits of each channel count as one.
const MAX_EXACT_COLORS: usize = 8192;
const MERGED_BITS: u32 = 3;

/// A colour with the number of pixels that have it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Weighted {
    color: Color,
    weight: u32,
}

/// Recolours `pixels` in place so that at most `count` colours remain. Fully transparent pixels are
/// kept, and count as one of those colours.
pub fn apply(pixels: &mut [Color], count: usize) {
    let dropped_bits = match exact_color_count(pixels) {
        Some(color_count) if color_count <= count => return,
        Some(_) => 0,
        None => MERGED_BITS,
    };

    let keeps_clear = count > 1 && pixels.contains(&Color::CLEAR);
    let is_kept = |pixel: Color| keeps_clear && pixel == Color::CLEAR;
    let palette_size = if keeps_clear { count - 1 } else { count };
    let others = pixels.iter().copied().filter(|&pixel| !is_kept(pixel));
    let palette = palette(&histogram(others, dropped_bits), palette_size);

    let mut replacements: FxHashMap<[u8; 4], Color> = FxHashMap::default();
    for pixel in pixels {
        if !is_kept(*pixel) {
            let replacement = replacements.entry(bin_of(*pixel, dropped_bits));
            *pixel = *replacement.or_insert_with(|| palette[nearest(&palette, *pixel)]);
        }
    }
}

/// Counts the distinct colours in `pixels`, or returns `None` if there are more than
/// `MAX_EXACT_COLORS`.
fn exact_color_count(pixels: &[Color]) -> Option<usize> {
    let mut colors = FxHashSet::default();
    for &pixel in pixels {
        colors.insert(pixel);
        if colors.len() > MAX_EXACT_COLORS {
            return None;
        }
    }
    Some(colors.len())
}

/// Chooses a palette of at most `count` colours that approximates `colors`.
///
/// It starts with all colours in one cluster, and keeps splitting the cluster with the largest
/// error until there are enough. A few rounds of k-means then move each colour to the cluster whose
/// centre is really nearest.
pub fn palette(colors: &[Weighted], count: usize) -> Vec<Color> {
    let mut centres: Vec<Color> = split_into_clusters(colors, count)
        .iter()
        .filter(|cluster| !cluster.members.is_empty())
        .map(|cluster| cluster.centre)
        .collect();
    if count <= MAX_K_MEANS_COLORS {
        for _ in 0..K_MEANS_ROUNDS {
            centres = k_means_round(colors, &centres);
        }
    }
    centres.truncate(count);
    centres
}

/// Returns a palette of at most `count` colours, and the palette index for each of `colors`. It is
/// less accurate than calling `palette` and `nearest`, but fast enough for every frame of an
/// animation.
#[cfg(feature = "cli")]
pub fn quickly(colors: &[Color], count: usize) -> (Vec<Color>, Vec<u32>) {
    let clusters = split_into_clusters(&histogram(colors.iter().copied(), MERGED_BITS), count);
    let mut places = FxHashMap::default();
    for (cluster, place) in clusters.iter().zip(0..) {
        for member in &cluster.members {
            places.insert(bin_of(member.color, MERGED_BITS), place);
        }
    }
    let palette = clusters.iter().map(|cluster| cluster.centre).collect();
    let place_of = |&color: &Color| places[&bin_of(color, MERGED_BITS)];
    (palette, colors.iter().map(place_of).collect())
}

fn split_into_clusters(colors: &[Weighted], count: usize) -> Vec<Cluster> {
    let mut clusters = vec![Cluster::new(colors.to_vec())];
    while clusters.len() < count {
        let worst = (0..clusters.len()).max_by_key(|&index| clusters[index].error);
        let Some(worst) = worst.filter(|&index| clusters[index].error > 0) else {
            break;
        };
        let halves = clusters.swap_remove(worst).split();
        clusters.extend(halves);
    }
    clusters
}

/// Runs one round of k-means: moves each centre to the mean of the colours nearest to it, and drops
/// any centre that no colour is nearest to.
fn k_means_round(colors: &[Weighted], centres: &[Color]) -> Vec<Color> {
    let mut groups = vec![Vec::new(); centres.len()];
    for &member in colors {
        groups[nearest(centres, member.color)].push(member);
    }
    groups
        .iter()
        .filter(|group| !group.is_empty())
        .map(|group| centre_of(group))
        .collect()
}

fn centre_of(members: &[Weighted]) -> Color {
    Color::blend(members.iter().map(|member| (member.color, member.weight)))
}

/// Returns the index of the entry of `palette` that is closest to `color`. The first entry wins a
/// tie.
pub fn nearest(palette: &[Color], color: Color) -> usize {
    // Pack the distance into the high bits and the index into the low bits, so that a plain integer
    // minimum finds the nearest entry.
    const INDEX_BITS: u32 = 12;
    const INDEX_MASK: u32 = (1 << INDEX_BITS) - 1;

    let ranks = palette
        .iter()
        .zip(0..)
        .map(|(entry, index)| (entry.distance(color) << INDEX_BITS) | index);
    let best = ranks.min().unwrap_or(0);
    (best & INDEX_MASK) as usize
}

/// Counts how often each colour occurs. Colours that differ only in the low `dropped_bits` bits of
/// each channel are merged. The result is sorted, so it is deterministic.
pub fn histogram(colors: impl IntoIterator<Item = Color>, dropped_bits: u32) -> Vec<Weighted> {
    let mut bins: FxHashMap<[u8; 4], Bin> = FxHashMap::default();
    for color in colors {
        let bin = bins.entry(bin_of(color, dropped_bits)).or_default();
        bin.add(color);
    }
    let mut counted: Vec<Weighted> = bins.values().map(Bin::mean).collect();
    counted.sort_unstable();
    counted
}

fn bin_of(color: Color, dropped_bits: u32) -> [u8; 4] {
    color.rgba().map(|channel| channel >> dropped_bits)
}

/// The running totals of a group of similar colours that the histogram merges into one entry.
#[derive(Default)]
struct Bin {
    sums: [u64; 4],
    count: u64,
}

impl Bin {
    fn add(&mut self, color: Color) {
        for (sum, channel) in self.sums.iter_mut().zip(color.rgba()) {
            *sum += u64::from(channel);
        }
        self.count += 1;
    }

    fn mean(&self) -> Weighted {
        Weighted {
            color: Color::new(self.sums.map(|sum| rounded_mean(sum, self.count))),
            weight: self.count as u32,
        }
    }
}

struct Cluster {
    members: Vec<Weighted>,
    centre: Color,
    /// The RGBA channel in which the cluster's colours are most spread out.
    channel: usize,
    /// The weighted sum of the squared distances of the colours from the centre, in `channel`
    /// alone.
    error: u64,
}

impl Cluster {
    fn new(members: Vec<Weighted>) -> Self {
        let mut cluster = Self {
            centre: centre_of(&members),
            members,
            channel: 0,
            error: 0,
        };
        for channel in 0..4 {
            let error = cluster.error_along(channel);
            if error >= cluster.error {
                cluster.channel = channel;
                cluster.error = error;
            }
        }
        cluster
    }

    fn error_along(&self, channel: usize) -> u64 {
        let centre = self.centre.rgba()[channel];
        let mut error = 0;
        for member in &self.members {
            let difference = member.color.rgba()[channel].abs_diff(centre);
            error += u64::from(difference).pow(2) * u64::from(member.weight);
        }
        error
    }

    /// Splits the cluster in two at its centre, along its most spread-out channel. `error` must be
    /// above zero, which means that the colours differ in that channel.
    fn split(self) -> [Self; 2] {
        let value = |member: &Weighted| member.color.rgba()[self.channel];
        let highest = self.members.iter().map(value).max().unwrap_or(0);
        // Keep the cut below the highest value, so that the upper half is never empty.
        let cut = self.centre.rgba()[self.channel].min(highest.saturating_sub(1));
        let (low, high) = self.members.iter().partition(|member| value(member) <= cut);
        [Self::new(low), Self::new(high)]
    }
}
