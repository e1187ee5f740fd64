//! Layers of tiles become one layer of stacks.

use super::catalog::Placed;
use crate::error::{Error, Result};
use crate::grid::Size;
use crate::input::memory;
use crate::limits;
use crate::model::Legend;
use crate::model::tiled::{Placement, Stack};

/// The stack on each cell. `places` says which of the design's layers each of `layers` is.
pub fn of(layers: &[Placed], places: Vec<usize>) -> impl Iterator<Item = Stack> {
    (0..layers[0].size.count()).map(move |cell| {
        let mut stack = Stack::new();
        for (&layer, placed) in places.iter().zip(layers) {
            if let Some(tile) = placed.values[cell] {
                stack.push(Placement::new(layer, tile as usize));
            }
        }
        stack.sort_unstable();
        stack
    })
}

/// The different ones among `stacks`, of which there is one for each cell of a map of `size`.
pub fn number(
    size: Size,
    layer_count: usize,
    stacks: impl Iterator<Item = Stack>,
) -> Result<Legend<Stack>> {
    // The legend has each twice.
    let stack_bytes = 2 * layer_count * size_of::<Placement>();
    memory::check("it", size.count().min(limits::PATTERNS) * stack_bytes)?;
    Legend::number(size, stacks).map_err(|_| {
        let message = format!(
            "it has more than {} different stacks of tiles",
            limits::PATTERNS
        );
        Error::new(message).hint("choose fewer layers with --layers")
    })
}
