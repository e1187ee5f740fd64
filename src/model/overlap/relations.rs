//! Works out which pairs of a sample's patterns may lie at a given offset from each other.

use rustc_hash::{FxHashMap, FxHashSet};

use super::patterns::Placement;
use crate::error::{Error, Result};
use crate::grid::{Offset, Region, Size, reversed};
use crate::limits;
use crate::solve::Relation;
use crate::timer::{LOADING, Timer};

/// Allows two patterns to lie `offset` apart if they agree where they overlap.
pub fn by_overlap(contents: &[u16], pattern_size: Size, offset: Offset) -> Relation {
    let slots = |offset: Offset| -> Vec<usize> {
        let points = Region::overlap(pattern_size, offset).points();
        points.map(|slot| pattern_size.index(slot)).collect()
    };
    by_shared_slots(
        contents,
        pattern_size.count(),
        &slots(offset),
        &slots(reversed(offset)),
    )
}

/// Builds the relation that allows pattern B beside pattern A if the symbols in B's `facing_slots`
/// equal those in A's `own_slots`. A slot is a cell's index within a pattern.
pub fn by_shared_slots(
    contents: &[u16],
    slot_count: usize,
    own_slots: &[usize],
    facing_slots: &[usize],
) -> Relation {
    // Patterns with the same symbols in the overlap allow the same neighbours, so group them into
    // one class.
    let own_strips = Strips::cut(contents, slot_count, own_slots);
    let mut classes: FxHashMap<&[u16], u32> = FxHashMap::default();
    let mut class_of = Vec::new();
    for strip in own_strips.iter() {
        let new_class = classes.len() as u32;
        class_of.push(*classes.entry(strip).or_insert(new_class));
    }

    let mut allowed = vec![Vec::new(); classes.len()];
    let facing_strips = Strips::cut(contents, slot_count, facing_slots);
    for (pattern, strip) in facing_strips.iter().enumerate() {
        if let Some(&class) = classes.get(strip) {
            allowed[class as usize].push(pattern as u32);
        }
    }
    Relation::from_classes(class_of, allowed)
}

/// The strip of each pattern that a neighbouring pattern at one fixed offset overlaps.
struct Strips {
    /// The symbol ids of all strips, one strip after another.
    symbols: Vec<u16>,
    /// The number of cells in one strip. It is zero if patterns do not overlap at this offset.
    length: usize,
    count: usize,
}

impl Strips {
    fn cut(contents: &[u16], slot_count: usize, slots: &[usize]) -> Self {
        let count = contents.len() / slot_count;
        let mut symbols = Vec::with_capacity(count * slots.len());
        for content in contents.chunks(slot_count) {
            symbols.extend(slots.iter().map(|&slot| content[slot]));
        }
        Self {
            symbols,
            length: slots.len(),
            count,
        }
    }

    fn iter(&self) -> impl Iterator<Item = &[u16]> {
        (0..self.count).map(|pattern| &self.symbols[pattern * self.length..][..self.length])
    }
}

/// Builds a relation for each of `offsets` that allows only the pairs of patterns that really lie
/// at that offset in a sample. `transitions_at` lists those pairs for an offset.
pub fn as_seen(
    pattern_count: usize,
    offsets: &[Offset],
    timer: Timer,
    transitions_at: impl Fn(Offset) -> FxHashSet<Transition>,
) -> Result<Vec<Relation>> {
    let mut relations = Vec::new();
    let mut transition_count = 0;
    for &offset in offsets {
        timer.check(LOADING)?;
        let transitions = transitions_at(offset);
        transition_count += transitions.len();
        if transition_count > limits::TRANSITIONS {
            let message = format!(
                "it has more than {} different transitions",
                limits::TRANSITIONS
            );
            let hint =
                "use --transitions overlap, fewer colours (--quantize 8) or a smaller sample";
            return Err(Error::new(message).hint(hint));
        }

        let mut lists = vec![Vec::new(); pattern_count];
        for Transition { from, to } in transitions {
            lists[from as usize].push(to);
        }
        relations.push(Relation::from_lists(lists));
    }
    Ok(relations)
}

/// A pair of patterns that was seen in a sample, with `to` at a given offset from `from`.
#[derive(PartialEq, Eq, Hash)]
pub struct Transition {
    pub from: u32,
    pub to: u32,
}

pub fn transitions_at(placements: &[Placement], offset: Offset) -> FxHashSet<Transition> {
    let mut transitions = FxHashSet::default();
    for Placement { corners, patterns } in placements {
        for corner in corners.size.points() {
            if let Some(neighbour) = corners.shift(corner, offset) {
                transitions.insert(Transition {
                    from: patterns[corner],
                    to: patterns[neighbour],
                });
            }
        }
    }
    transitions
}
