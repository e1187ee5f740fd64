//! Decides how large a map is, and checks that there is memory for it.

use super::extent::Extent;
use crate::error::{Error, Result, counted};
use crate::grid::Size;
use crate::limits;
use crate::model::Template;
use crate::spec::Spec;

const SEVERAL_RECTANGLES: &str = "make it as several rectangles, which will fit together";

/// Returns the size of the template, or else the size that the options ask for, if there is either.
pub fn asked_size(spec: &Spec, template: Option<&Template>) -> Result<Option<Size>> {
    let default_depth = spec.model.default_size().depth;
    let asked = spec.settings.size.map(|size| size.or_depth(default_depth));
    let Some(template) = template else {
        return Ok(asked);
    };
    let size = template.cells.size;

    // A size in a file is only a default, which a template from the command line overrides.
    let size_span = spec.given.span("size");
    let is_overridden = size_span.is_some() && spec.given.span("template").is_none();
    match asked {
        Some(asked) if asked != size && !is_overridden => {
            let message = format!("the template is {size}, but the size asked for is {asked}");
            Err(Error::new(message)
                .at(size_span)
                .hint("leave the size out: the template sets it"))
        }
        _ => Ok(Some(size)),
    }
}

/// Refuses a map that is too small or too large to be solved in one search.
pub fn check_whole_map(spec: &Spec, extent: &Extent) -> Result<()> {
    let size = extent.cells.size;
    check_room_for_frame(spec, size)
        .and_then(|()| check_memory(spec, size))
        .map_err(|error| error.at(extent.size_span.clone()))
}

/// Refuses a framed map that is smaller than a pattern. The frame would lie at the end of the
/// pattern, which is outside the map.
fn check_room_for_frame(spec: &Spec, size: Size) -> Result<()> {
    let pattern = spec.model.pattern_size;
    let is_framed = spec.settings.framed_axes(spec.model.topology);
    if (0..3).any(|axis| is_framed[axis] && size.axes()[axis] < pattern.axes()[axis]) {
        let message = format!("a map of {size} is too small for --frame with {pattern} patterns");
        return Err(Error::new(message).hint("use a larger --size or a smaller -n"));
    }
    Ok(())
}

/// Estimates the most memory that one search for a map of `size` takes, in bytes.
pub fn bytes_needed(spec: &Spec, size: Size) -> usize {
    /// The bytes per cell that the solver's own lists take.
    const BOOKKEEPING_BYTES: usize = 24;
    /// The bytes per cell that a template's cells, pins and restrictions take.
    const TEMPLATE_BYTES: usize = 24;
    /// The bytes for each cell that each further value of a repeated option takes.
    const BYTES_PER_REPEAT: usize = 10;

    // Three copies of the wave may exist at once: the wave itself, the undo trail after a step that
    // touches every node, and the cached starting domains (the opening).
    let mut bytes_per_cell = 3 * spec.model.domain_bytes() + BOOKKEEPING_BYTES;
    if spec.settings.template.is_some() {
        bytes_per_cell += TEMPLATE_BYTES;
    }
    for active in spec.rules.iter() {
        bytes_per_cell += active.rule.bytes_per_cell(&spec.model);
    }
    let repeats = spec.given.enabled().map(|it| it.value_count - 1);
    bytes_per_cell += BYTES_PER_REPEAT * repeats.sum::<usize>();
    size.count().saturating_mul(bytes_per_cell)
}

/// Refuses a map that would not fit, before anything is allocated for it.
fn check_memory(spec: &Spec, size: Size) -> Result<()> {
    let bytes = bytes_needed(spec, size);
    let Some(excess) = limits::excess(size.count(), limits::MAP_CELLS, "cells", bytes) else {
        return Ok(());
    };
    let mut causes = vec![counted(spec.model.rules.pattern_count(), "pattern")];
    causes.extend(spec.rules.iter().map(|it| format!("--{}", it.option)));
    let message = format!(
        "a map of {size} is too large: with {} {excess}",
        causes.join(" and ")
    );
    Err(Error::new(message)
        .hint("use a smaller --size, or --at 0,0 for a map of any height")
        .with_warnings(&spec.warnings))
}

/// Refuses a rectangle of the plane that is too wide to be made a band at a time.
pub fn check_streamed_rectangle(spec: &Spec, extent: &Extent) -> Result<()> {
    /// The number of rows in a band.
    const ROWS: usize = 64;
    /// The bytes that the cached parts of the plane take for each cell of the band that is being
    /// written.
    const BYTES_PER_CELL: usize = 48;

    let size = extent.cells.size;
    let band = Size {
        height: ROWS,
        ..size
    };
    let band_bytes = band.count().saturating_mul(BYTES_PER_CELL);
    if let Some(excess) = limits::excess(size.height, limits::PLANE_ROWS, "rows", band_bytes) {
        let message = format!("a rectangle of {size} is too large: {excess}");
        return Err(Error::new(message)
            .at(extent.size_span.clone())
            .hint(SEVERAL_RECTANGLES));
    }
    // A rectangle of a side-scroller is made as a single band, so all of it is held at once.
    if spec.is_side_scroller() {
        check_rectangle(size)?;
    }
    Ok(())
}

/// Refuses a rectangle of the plane that is too large to be held whole.
pub fn check_rectangle(size: Size) -> Result<()> {
    const BYTES_PER_CELL: usize = 12;

    let bytes = size.count().saturating_mul(BYTES_PER_CELL);
    let Some(excess) = limits::excess(size.count(), limits::MAP_CELLS, "cells", bytes) else {
        return Ok(());
    };
    let message = format!("a rectangle of {size} is too large to hold in memory: {excess}");
    Err(Error::new(message).hint(SEVERAL_RECTANGLES))
}
