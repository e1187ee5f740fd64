//! Works out which layers of different Tiled maps are the same layer.

use rustc_hash::FxHashSet;

use super::catalog::Placed;
use crate::model::tiled::Layer;

/// A layer of the pooled design.
struct Merged {
    layer: Layer,
    /// The tiles that any map has on this layer, as indices into the catalog.
    tiles: FxHashSet<u32>,
    /// The indices of the maps that have this layer.
    owners: Vec<usize>,
}

impl Merged {
    /// Whether `other` does the same job under another name: it is drawn in the same way, and has
    /// some of the same tiles.
    fn is_like(&self, other: &Self) -> bool {
        let [own, theirs] = [&self.layer, &other.layer];
        own.offset == theirs.offset
            && own.tint == theirs.tint
            && own.is_hidden == theirs.is_hidden
            && !self.tiles.is_disjoint(&other.tiles)
    }
}

/// Merges the layers of several maps into one list, in which each map's layers keep their order.
/// Returns that list, and for each map the index in it of each of its own layers.
pub fn merge_layers<'a>(
    maps: impl Iterator<Item = (&'a [Layer], &'a [Placed])>,
) -> (Vec<Layer>, Vec<Vec<usize>>) {
    let mut merged: Vec<Merged> = Vec::new();
    let mut places = Vec::new();
    for (map, (layers, placed)) in maps.enumerate() {
        let own = layers.iter().zip(placed).map(|(layer, placed)| Merged {
            layer: layer.clone(),
            tiles: placed.values.iter().flatten().copied().collect(),
            owners: vec![map],
        });
        add_map(&mut merged, own.collect());
        places.push(Vec::new());
    }
    for (index, layer) in merged.iter().enumerate() {
        for &map in &layer.owners {
            places[map].push(index);
        }
    }
    (merged.into_iter().map(|it| it.layer).collect(), places)
}

/// Adds the layers of one more map, from the bottom up.
fn add_map(merged: &mut Vec<Merged>, own: Vec<Merged>) {
    let layers_of = |list: &[Merged]| Vec::from_iter(list.iter().map(|it| it.layer.clone()));
    let mut partners = match_layers(&layers_of(merged), &layers_of(&own));
    // A layer that lies in another order than in the earlier maps stays a layer of its own.
    let mut floor = 0;
    for partner in &mut partners {
        *partner = partner.filter(|&index| index >= floor);
        floor = partner.map_or(floor, |index| index + 1);
    }

    let known_count = merged.len();
    let mut floor = 0;
    for (index, layer) in own.into_iter().enumerate() {
        let added_count = merged.len() - known_count;
        let next_partner = partners[index..].iter().flatten().next();
        let ceiling = next_partner.unwrap_or(&known_count) + added_count;
        let partner = match partners[index] {
            Some(_) => Some(ceiling),
            None => (floor..ceiling).find(|&it| merged[it].is_like(&layer)),
        };
        floor = partner.unwrap_or(ceiling) + 1;
        match partner {
            Some(partner) => {
                merged[partner].tiles.extend(layer.tiles);
                merged[partner].owners.extend(layer.owners);
            }
            None => merged.insert(ceiling, layer),
        }
    }
}

/// Returns, for each of `layers`, the index of the matching layer in `known`: the first one with
/// the same name that is not matched yet. If no names match at all but both lists are equally long,
/// the layers are matched by position.
pub fn match_layers(known: &[Layer], layers: &[Layer]) -> Vec<Option<usize>> {
    let mut is_taken = vec![false; known.len()];
    let mut places = Vec::new();
    for layer in layers {
        let place = (0..known.len()).find(|&it| !is_taken[it] && known[it].name == layer.name);
        if let Some(place) = place {
            is_taken[place] = true;
        }
        places.push(place);
    }
    if known.len() == layers.len() && !is_taken.contains(&true) {
        return (0..known.len()).map(Some).collect();
    }
    places
}
