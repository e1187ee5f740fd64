//! Merges the layers of a Tiled map into one grid of stacks. A stack is the list of tiles that the
//! layers have on one cell.

use super::catalog::Placed;
use crate::error::{Error, Result};
use crate::grid::Size;
use crate::input::memory;
use crate::limits;
use crate::model::Legend;
use crate::model::tiled::{Placement, Stack};
use crate::sorting;

/// Returns the stack of tiles on each cell. `places` gives, for each of `layers`, its index among
/// the layers of the design.
pub fn of(layers: &[Placed], places: Vec<usize>) -> impl Iterator<Item = Stack> {
    (0..layers[0].size.count()).map(move |cell| {
        let mut stack = Stack::new();
        for (&layer, placed) in places.iter().zip(layers) {
            if let Some(tile) = placed.values[cell] {
                stack.push(Placement::new(layer, tile as usize));
            }
        }
        sorting::sort(&mut stack);
        stack
    })
}

/// Numbers the distinct stacks of tiles, and returns them with a grid of those numbers. `stacks`
/// must yield one stack for each cell of a map of `size`.
pub fn number(
    size: Size,
    layer_count: usize,
    stacks: impl Iterator<Item = Stack>,
) -> Result<Legend<Stack>> {
    // The legend stores each distinct stack twice while it is being built.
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
