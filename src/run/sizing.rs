//! How large a map is, and whether there is memory for it.

use crate::error::{Error, Result};
use crate::grid::{Grid, Size, Topology, Wrap};
use crate::input::Source;
use crate::limits;

const IN_PIECES: &str = "make it as several rectangles, which will fit together";

/// The cells of the maps of `source`. `fallback` is the size to use if neither an option nor a
/// template gives one.
pub fn map_grid(source: &Source, fallback: Option<Size>) -> Result<Grid> {
    let topology = source.model.topology;
    let wrap = source.settings.map_wrap(topology);
    if wrap[2] && !topology.is_3d() {
        let message = "--wrap z needs a model in three dimensions, and this one is flat";
        return Err(Error::new(message).at(source.given.span("wrap")));
    }

    let size = given_size(source)?
        .or(fallback)
        .unwrap_or(source.model.default_size());
    if size.depth > 1 && !topology.is_3d() {
        let message = format!("the size {size} has a depth, but the input is flat");
        let hint = "three dimensions need layered text, a .vox model, \
                    or tiles with `above` and `below`";
        return Err(Error::new(message).at(source.given.span("size")).hint(hint));
    }
    check_staggered_wrap(source, size, wrap)?;
    if source.settings.at.is_some() {
        check_band(source, size)?;
    } else {
        check_room_for_frame(source, size)?;
        check_memory(source, size)?;
    }
    Ok(Grid {
        size,
        wrap,
        topology,
    })
}

/// Shifted and unshifted rows must go on alternating where the map's ends meet.
fn check_staggered_wrap(source: &Source, size: Size, wrap: Wrap) -> Result<()> {
    if let Some(stagger) = source.model.topology.stagger()
        && stagger.possible_wrap(wrap, size) != wrap
    {
        let axis = ["x", "y"][stagger.axis];
        let lines = ["columns", "rows"][stagger.axis];
        let message = format!(
            "--wrap {axis} needs an even number of {lines} of {}, but the size is {size}",
            stagger.noun()
        );
        return Err(Error::new(message).at(source.given.span("wrap")));
    }
    Ok(())
}

/// A window that hangs over the end of the map would put the frame there too.
fn check_room_for_frame(source: &Source, size: Size) -> Result<()> {
    let pattern = source.model.pattern_size;
    let is_framed = source.settings.framed_axes(source.model.topology);
    if (0..3).any(|axis| is_framed[axis] && size.axes()[axis] < pattern.axes()[axis]) {
        let message = format!("a map of {size} is too small for --frame with {pattern} patterns");
        return Err(Error::new(message)
            .at(source.given.span("size"))
            .hint("use a larger --size or a smaller -n"));
    }
    Ok(())
}

/// The template's size, or else the one that the options ask for.
fn given_size(source: &Source) -> Result<Option<Size>> {
    let default_depth = source.model.default_size().depth;
    let asked = source
        .settings
        .size
        .map(|size| size.or_depth(default_depth));
    let Some(template) = &source.template else {
        return Ok(asked);
    };
    let size = template.cells.size;

    // A size in a file is only a default, which a template from the command line overrides.
    let size_span = source.given.span("size");
    let is_overridden = size_span.is_some() && source.given.span("template").is_none();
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

/// An estimate of the memory that one run takes at most.
pub fn bytes_needed(source: &Source, size: Size) -> usize {
    /// For each cell: the solver's own lists, or those of one steering option.
    const BOOKKEEPING_BYTES: usize = 24;
    const MAX_COUNTED_OPTIONS: usize = 3;
    /// For each cell, each time that an option is repeated.
    const BYTES_PER_REPEAT: usize = 10;

    let copying = source.rules.iter().filter(|it| it.rule.copies_wave());
    // One step can touch every node, and the trail then holds a second copy of the wave.
    // The opening is a third.
    let wave_count = 3 + copying.count();
    let domain_bytes = source.model.rules.words * size_of::<u64>();

    let steering = source.given.enabled().filter(|it| it.declaration.steers());
    let bookkeeping = BOOKKEEPING_BYTES * (1 + steering.count().min(MAX_COUNTED_OPTIONS));
    let repeats = source.given.enabled().map(|it| it.value_count - 1);
    let bookkeeping = bookkeeping + BYTES_PER_REPEAT * repeats.sum::<usize>();
    size.count()
        .saturating_mul(wave_count * domain_bytes + bookkeeping)
}

/// Refuses a map that would not fit, before anything is allocated for it.
fn check_memory(source: &Source, size: Size) -> Result<()> {
    let bytes = bytes_needed(source, size);
    let is_within_limits = size.count() <= limits::MAP_CELLS && bytes <= limits::MEMORY_BYTES;
    if is_within_limits && limits::can_allocate(bytes) {
        return Ok(());
    }

    let limit = if is_within_limits {
        "more than is available".to_owned()
    } else {
        let max_gibibytes = limits::MEMORY_BYTES >> 30;
        let max_cells = limits::MAP_CELLS;
        format!("and the limits are {max_gibibytes} GiB and {max_cells} cells")
    };
    let pattern_count = source.model.rules.pattern_count();
    let gibibytes = bytes as f64 / f64::from(1 << 30);
    let message = format!(
        "a map of {size} is too large: \
         with {pattern_count} patterns it needs about {gibibytes:.1} GiB, {limit}"
    );
    Err(Error::new(message)
        .at(source.given.span("size"))
        .hint("use a smaller --size, or --at 0,0 for a map of any height")
        .with_warnings(&source.warnings))
}

/// Refuses a rectangle of the plane that is too wide to be made a band at a time.
fn check_band(source: &Source, size: Size) -> Result<()> {
    /// The rows of a band, and the bytes that the parts in hand take for each of its cells.
    const ROWS: usize = 64;
    const BYTES_PER_CELL: usize = 48;

    let band = Size {
        height: ROWS,
        ..size
    };
    let band_bytes = band.count().saturating_mul(BYTES_PER_CELL);
    if size.height > limits::PLANE_ROWS || !limits::can_allocate(band_bytes) {
        let message = format!(
            "a rectangle of {size} is too large: the limits are {} rows, \
             and {} GiB at {} KiB for each column",
            limits::PLANE_ROWS,
            limits::MEMORY_BYTES >> 30,
            (ROWS * BYTES_PER_CELL * size.depth) >> 10,
        );
        return Err(Error::new(message)
            .at(source.given.span("size"))
            .hint(IN_PIECES));
    }
    // A side-scroller is all one band.
    if source.is_side_scroller() {
        check_rectangle(size)?;
    }
    Ok(())
}

/// Refuses a rectangle of the plane that is too large to be held whole.
pub fn check_rectangle(size: Size) -> Result<()> {
    const BYTES_PER_CELL: usize = 12;

    if size.count() <= limits::MAP_CELLS && limits::can_allocate(size.count() * BYTES_PER_CELL) {
        return Ok(());
    }
    let message = format!(
        "a rectangle of {size} is too large to hold in memory: the limit is {} cells",
        limits::MAP_CELLS
    );
    Err(Error::new(message).hint(IN_PIECES))
}
