//! Finds tile edges whose pixels almost match, and the `--tolerance` that would make them match.
//!
//! The differences between facing edges fall into two groups. Small differences come from noise or
//! texture, and large ones come from edges that show different things. The tolerance is put in the
//! widest relative gap between the sorted differences.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::pixel_edge::PixelEdge;
use super::tile::Profile;
use super::{Tile, Tileset};
use crate::grid::Side;
use crate::model::Color;

/// The number of steps into which one colour level (of 255) is divided. Differences between edges
/// are rounded up to a whole step.
const STEPS_PER_LEVEL: f64 = 4.0;
/// The largest difference between two edges, in colour levels of 255, that can be treated as noise.
const MAX_NOISE: f64 = 48.0;
/// The edge difference, in colour levels, at which a gap's score is halved. Noise is told from real
/// differences by finding the best gap in the sorted differences between tile edges. A gap that
/// starts higher scores less, because real differences also have gaps among them.
const HALF_WEIGHT_NOISE: f64 = 16.0;
/// The smallest ratio between two consecutive edge differences that counts as the gap between noise
/// and real differences. One colour level is added to both before dividing.
const MIN_GAP: f64 = 1.3;
/// The most pixel comparisons to make along one axis. If comparing all edges would take more, only
/// some edges are compared.
const MAX_COMPARED_PIXELS: usize = 1 << 25;

/// Two tiles whose facing edges have almost, but not exactly, the same pixels.
#[derive(Clone, Copy)]
pub struct NearMiss<'a> {
    pub tile: &'a Tile,
    pub side: Side,
    pub neighbour: &'a Tile,
    /// The mean difference between the pixels of the two edges, in colour levels from 0 to 255.
    pub difference: f64,
}

pub struct NearMisses<'a> {
    /// The smallest `--tolerance` that makes the edges of every near miss match. It is rounded up
    /// to a whole number if that lets no other edges match.
    pub tolerance: f64,
    /// One example pair of tiles for each size of difference, with the smallest difference first.
    pub examples: Vec<NearMiss<'a>>,
}

/// The distinct pixel edges that the tiles have on one side, in order of first appearance, each
/// with the tiles that have it.
struct Edges<'a> {
    numbers: FxHashMap<Vec<Color>, usize>,
    list: Vec<Edge<'a>>,
}

struct Edge<'a> {
    pixels: PixelEdge,
    tiles: Vec<&'a Tile>,
}

impl<'a> NearMisses<'a> {
    /// Looks for edges that almost match among the tiles of `tileset` at the indices `members`.
    /// Returns `None` if exact matching suits the tiles best.
    pub fn find(tileset: &'a Tileset, members: &[usize]) -> Option<Self> {
        let tiles: Vec<&Tile> = members.iter().map(|&index| &tileset.tiles[index]).collect();
        let sides = tileset.topology.sides();
        let edges: Vec<Edges<'_>> = sides.iter().map(|&side| Edges::new(&tiles, side)).collect();

        let mut by_step = BTreeMap::new();
        let mut edge_count = 0;
        let mut met_count = 0;
        for &side in sides {
            let own = &edges[side.index()];
            let facing = &edges[side.opposite().index()];
            edge_count += own.list.iter().map(|edge| edge.tiles.len()).sum::<usize>();
            met_count += own.met_count(facing);
            if side.offset() > side.opposite().offset() {
                own.compare(side, facing, &mut by_step);
            }
        }

        let differences: Vec<f64> = by_step
            .keys()
            .map(|&step| step as f64 / STEPS_PER_LEVEL)
            .collect();
        let met_share = met_count as f64 / edge_count.max(1) as f64;
        let noise_count = noise_count(&differences, met_share)?;

        let noise = differences[noise_count - 1];
        let is_whole_enough = noise.ceil() + 1.0 <= differences[noise_count];
        Some(Self {
            tolerance: if is_whole_enough { noise.ceil() } else { noise },
            examples: by_step.into_values().take(noise_count).collect(),
        })
    }
}

/// Returns how many of `differences` are noise, by finding the best gap in the list. The
/// differences are sorted and above zero.
///
/// The result is `None` if no gap beats the one between zero and the first difference. That first
/// gap scores higher the better exact matching already works. `met_share` measures this, as the
/// fraction of edges that have an exact match.
fn noise_count(differences: &[f64], met_share: f64) -> Option<usize> {
    let mut best_count = None;
    let mut best_score = libm::pow(differences.first()? + 1.0, met_share) - 1.0;
    for (index, &[low, high]) in differences.array_windows().enumerate() {
        let gap = (high + 1.0) / (low + 1.0);
        let score = (gap - 1.0) / (1.0 + low / HALF_WEIGHT_NOISE);
        if low <= MAX_NOISE && gap >= MIN_GAP && score > best_score {
            best_count = Some(index + 1);
            best_score = score;
        }
    }
    best_count
}

impl<'a> Edges<'a> {
    fn new(tiles: &[&'a Tile], side: Side) -> Self {
        let mut numbers = FxHashMap::default();
        let mut list: Vec<Edge<'a>> = Vec::new();
        for &tile in tiles {
            let Profile::Pixels(colors) = tile.profile(side) else {
                continue;
            };
            if let Some(&number) = numbers.get(&colors) {
                let edge: &mut Edge<'a> = &mut list[number];
                edge.tiles.push(tile);
            } else {
                list.push(Edge {
                    pixels: PixelEdge::new(&colors),
                    tiles: vec![tile],
                });
                numbers.insert(colors, list.len() - 1);
            }
        }
        Self { numbers, list }
    }

    /// Counts the tiles whose edge exactly matches an edge in `facing`. A match with another
    /// orientation of the same tile does not count, because every tile matches its own mirror
    /// image.
    fn met_count(&self, facing: &Self) -> usize {
        let mut count = 0;
        for (colors, &number) in &self.numbers {
            let Some(&facing_number) = facing.numbers.get(colors) else {
                continue;
            };
            let others = &facing.list[facing_number].tiles;
            let is_met = |tile: &&&Tile| {
                let own = &tile.symbol;
                let mut symbols = others.iter().map(|other| &other.symbol);
                symbols.any(|other| other.family != own.family || other.name == own.name)
            };
            count += self.list[number].tiles.iter().filter(is_met).count();
        }
        count
    }

    /// Compares the edges in `self` with the `facing` edges, and records in `by_step` one example
    /// pair of tiles for each size of difference.
    fn compare(&self, side: Side, facing: &Self, by_step: &mut BTreeMap<usize, NearMiss<'a>>) {
        let length = self.list.first().map_or(1, |edge| edge.pixels.len());
        let max_count = (MAX_COMPARED_PIXELS / length).isqrt().max(1);

        let mut is_known = vec![false; 256 * STEPS_PER_LEVEL as usize];
        for own in self.list.iter().take(max_count) {
            for other in facing.list.iter().take(max_count) {
                let difference = own
                    .pixels
                    .difference(&other.pixels, f64::INFINITY)
                    .unwrap_or(0.0);
                let step = (difference * STEPS_PER_LEVEL).ceil() as usize;
                if step > 0 && !is_known[step] {
                    is_known[step] = true;
                    by_step.entry(step).or_insert(NearMiss {
                        tile: own.tiles[0],
                        side,
                        neighbour: other.tiles[0],
                        difference,
                    });
                }
            }
        }
    }
}
