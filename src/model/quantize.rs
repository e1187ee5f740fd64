//! Reducing many colours to a few.

use rustc_hash::FxHashMap;

use super::Color;

/// A colour and how much of it there is.
type Weighted = (Color, u32);

/// At most `count` colours that stand well for `colors`.
///
/// The cluster with the most error is split until there are enough. A few rounds of k-means then move each colour
/// to the centre that is really nearest.
pub fn palette(colors: &[Weighted], count: usize) -> Vec<Color> {
    let mut clusters = vec![Cluster::new(colors.to_vec())];
    while clusters.len() < count {
        let Some(worst) = (0..clusters.len())
            .max_by_key(|&at| clusters[at].error)
            .filter(|&at| clusters[at].error > 0)
        else {
            break;
        };
        let halves = clusters.swap_remove(worst).split();
        clusters.extend(halves);
    }
    let mut centres: Vec<Color> = clusters
        .iter()
        .filter(|cluster| !cluster.members.is_empty())
        .map(|cluster| cluster.centre)
        .collect();
    // Large palettes gain little from this and would pay the most for it.
    for _ in 0..if count <= 64 { 4 } else { 0 } {
        let mut groups = vec![Vec::new(); centres.len()];
        colors
            .iter()
            .for_each(|&color| groups[nearest(&centres, color.0)].push(color));
        centres = groups
            .into_iter()
            .filter(|group| !group.is_empty())
            .map(Color::blend)
            .collect();
    }
    centres.truncate(count);
    centres
}

/// The index of the colour of `palette` that is closest to `color`.
pub fn nearest(palette: &[Color], color: Color) -> usize {
    let ranked = palette
        .iter()
        .zip(0..)
        .map(|(entry, index)| entry.distance(color) << 12 | index);
    ranked.min().map_or(0, |best| best as usize & 0xfff)
}

/// Counts `colors`, merging those that differ only in their last `dropped` bits. The order is fixed.
pub fn histogram(colors: impl IntoIterator<Item = Color>, dropped: u32) -> Vec<Weighted> {
    let mut bins: FxHashMap<[u8; 4], ([u64; 4], u64)> = FxHashMap::default();
    for color in colors {
        let (sums, count) = bins
            .entry(color.0.map(|channel| channel >> dropped))
            .or_default();
        sums.iter_mut()
            .zip(color.0)
            .for_each(|(sum, channel)| *sum += u64::from(channel));
        *count += 1;
    }
    let mean = |(sums, count): ([u64; 4], u64)| {
        (
            Color::new(sums.map(|sum| ((sum + count / 2) / count) as u8)),
            count as u32,
        )
    };
    let mut counted: Vec<Weighted> = bins.into_values().map(mean).collect();
    counted.sort_unstable();
    counted
}

/// Leaves `pixels` with at most `count` colours. Full transparency is one of them, and stays as it is.
pub fn apply(pixels: &mut [Color], count: usize) {
    let mut exact = rustc_hash::FxHashSet::default();
    let is_varied = pixels
        .iter()
        .any(|&pixel| exact.insert(pixel) && exact.len() > 8192);
    if !is_varied && exact.len() <= count {
        return;
    }
    let keeps_clear = count > 1 && pixels.contains(&Color::CLEAR);
    let is_kept = |pixel: Color| keeps_clear && pixel == Color::CLEAR;
    let dropped = if is_varied { 3 } else { 0 };
    let palette = palette(
        &histogram(
            pixels.iter().copied().filter(|&pixel| !is_kept(pixel)),
            dropped,
        ),
        count - usize::from(keeps_clear),
    );
    let mut known: FxHashMap<[u8; 4], Color> = FxHashMap::default();
    for pixel in pixels.iter_mut().filter(|pixel| !is_kept(**pixel)) {
        *pixel = *known
            .entry(pixel.0.map(|channel| channel >> dropped))
            .or_insert_with(|| palette[nearest(&palette, *pixel)]);
    }
}

struct Cluster {
    members: Vec<Weighted>,
    centre: Color,
    /// The squared error along the channel that has the most, and that channel.
    error: u64,
    channel: usize,
}

impl Cluster {
    fn new(members: Vec<Weighted>) -> Self {
        let centre = Color::blend(members.iter().copied());
        let error = |channel: usize| {
            let squared = |&(color, weight): &Weighted| {
                u64::from(color.0[channel].abs_diff(centre.0[channel])).pow(2) * u64::from(weight)
            };
            (members.iter().map(squared).sum(), channel)
        };
        let (error, channel) = (0..4).map(error).max().unwrap_or_default();
        Self {
            members,
            centre,
            error,
            channel,
        }
    }

    /// Cuts at the centre. Needs some error, which means that the members differ along the channel.
    fn split(self) -> [Self; 2] {
        let value = |member: &Weighted| member.0.0[self.channel];
        let highest = self.members.iter().map(value).max().unwrap_or(0);
        let cut = self.centre.0[self.channel].min(highest.saturating_sub(1));
        let (low, high) = self.members.iter().partition(|member| value(member) <= cut);
        [Self::new(low), Self::new(high)]
    }
}
