//! Reducing many colours to a few.

use rustc_hash::{FxHashMap, FxHashSet};

use super::color::{Color, rounded_mean};

const K_MEANS_ROUNDS: usize = 4;
/// Larger palettes gain little from k-means and would pay the most for it.
const MAX_K_MEANS_COLORS: usize = 64;
/// In an image with more colours, those that differ only in their last `MERGED_BITS` count as one.
const MAX_EXACT_COLORS: usize = 8192;
const MERGED_BITS: u32 = 3;

/// A colour and how much of it there is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Weighted {
    color: Color,
    weight: u32,
}

/// Leaves `pixels` with at most `count` colours. Full transparency is one of them, and stays as it
/// is.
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

/// The number of different colours, unless there are more than `MAX_EXACT_COLORS`.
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

/// At most `count` colours that stand well for `colors`.
///
/// The cluster with the most error is split until there are enough. A few rounds of k-means then
/// move each colour to the centre that is really nearest.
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

/// A palette of at most `count` colours, and the place in it of each of `colors`. It is rougher
/// than `palette` and `nearest`, and quick enough for every frame of an animation.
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

/// Moves each centre to the mean of the colours nearest to it, and drops those that have none.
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

/// The index of the first colour of `palette` that is closest to `color`.
pub fn nearest(palette: &[Color], color: Color) -> usize {
    // With the index packed below the distance, the search is a plain minimum of integers.
    const INDEX_BITS: u32 = 12;
    const INDEX_MASK: u32 = (1 << INDEX_BITS) - 1;

    let ranks = palette
        .iter()
        .zip(0..)
        .map(|(entry, index)| (entry.distance(color) << INDEX_BITS) | index);
    let best = ranks.min().unwrap_or(0);
    (best & INDEX_MASK) as usize
}

/// Counts `colors`, merging those that differ only in their last `dropped_bits`. The order is
/// fixed.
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

/// The colours that a histogram counts as one.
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
    /// The channel that has the most error.
    channel: usize,
    /// The squared error along that channel.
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

    /// Cuts at the centre. Needs some error, which means that the members differ along the channel.
    fn split(self) -> [Self; 2] {
        let value = |member: &Weighted| member.color.rgba()[self.channel];
        let highest = self.members.iter().map(value).max().unwrap_or(0);
        // Below the highest, so that the upper half is not empty.
        let cut = self.centre.rgba()[self.channel].min(highest.saturating_sub(1));
        let (low, high) = self.members.iter().partition(|member| value(member) <= cut);
        [Self::new(low), Self::new(high)]
    }
}
