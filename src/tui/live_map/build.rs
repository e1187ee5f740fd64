//! Turning a request into a live map, on the thread of a load: its size, its seed and its pins.

use std::sync::Arc;

use super::LiveMap;
use crate::error::Result;
use crate::grid::Size;
use crate::input::Source;
use crate::model::tiled::Projection;
use crate::model::{Medium, Model};
use crate::run::{Endless, Generator};
use crate::tui::state::{MapRequest, Pins};

/// Tiles are shown at most this many pixels across when the map is sized to fill the screen.
const MAX_TILE_PIXELS: usize = 8;
/// A mock-up's structures span many tiles, so more of them must fit.
const MAX_MOCKUP_TILE_PIXELS: usize = 4;
/// A small screen does not make a 3D map shorter than this along any axis.
const MIN_3D_SIDE: usize = 5;
/// How far around a new pin a finished map is given up, in the order in which they are tried.
const MARGINS: [usize; 4] = [2, 4, 8, 16];
/// A margin counts as too tight once a run has met this many contradictions.
const MAX_CONTRADICTIONS: u64 = 200;

/// `source` is the request's input, as it was read.
pub fn build(request: MapRequest, source: &Source) -> Result<LiveMap> {
    let default_size = size_to_fill_screen(&source.model, &request);
    let unpinned = if request.is_endless {
        Endless::window(source.clone(), Some(default_size))?
    } else {
        Generator::new(source.clone(), Some(default_size))?
    };
    let size = unpinned.size();

    let requested_seed = request.options.settings().seed;
    let seed = requested_seed
        .or(source.settings.seed)
        .unwrap_or(request.default_seed);

    let generator = match generator_keeping_map(&request.pins, source, size, seed) {
        Some(generator) => generator,
        None if request.pins.has_placed() => {
            pinned_generator(&request.pins.without_kept_map(), source, size)?
        }
        None => unpinned,
    };
    LiveMap::new(request, generator, seed)
}

/// As much as possible of a map that is being edited stays: the room around the new pins grows
/// until they fit. Returns `None` if they never do, or if there is no such map.
fn generator_keeping_map(pins: &Pins, source: &Source, size: Size, seed: u64) -> Option<Generator> {
    if !pins.has_kept_map() {
        return None;
    }
    for margin in MARGINS {
        if let Ok(generator) = pinned_generator(&pins.loosened(margin), source, size)
            && solves_easily(&generator, seed)
        {
            return Some(generator);
        }
    }
    None
}

fn pinned_generator(pins: &Pins, source: &Source, size: Size) -> Result<Generator> {
    let mut pinned = source.clone();
    pinned.template = Some(Arc::new(pins.template(source, size)));
    // The template gives the size.
    pinned.settings.size = None;
    Generator::new(pinned, None)
}

fn solves_easily(generator: &Generator, seed: u64) -> bool {
    let mut run = generator.start(seed);
    let result = run.complete(&|run| run.contradictions() < MAX_CONTRADICTIONS);
    result.is_ok() && !run.is_running()
}

/// The size of a map that fills the request's screen cells, and has room for a pattern.
fn size_to_fill_screen(model: &Model, request: &MapRequest) -> Size {
    let screen = request.screen_size;
    let size = if model.is_mockup() && model.is_framed() {
        model.default_size()
    } else if model.is_3d() {
        size_of_3d_map(model, screen)
    } else if model.medium == Medium::Glyphs || request.is_monochrome {
        Size::flat(screen.width / model.columns(), screen.height)
    } else {
        size_of_pixel_map(model, screen)
    };
    Size::from_fn(|axis| size.axes()[axis].max(model.pattern_size.axes()[axis]))
}

/// The size of a flat map that is shown in half blocks.
fn size_of_pixel_map(model: &Model, screen: Size) -> Size {
    let block = model.block_size();
    let max_tile_pixels = if model.is_mockup() {
        MAX_MOCKUP_TILE_PIXELS
    } else {
        MAX_TILE_PIXELS
    };
    let pixels_per_dot = block.width.max(block.height).div_ceil(max_tile_pixels);
    let picture_width = screen.width * pixels_per_dot;
    let picture_height = 2 * screen.height * pixels_per_dot;
    let size = Size::flat(picture_width / block.width, picture_height / block.height);
    match model.tiled.as_ref().map(|design| design.projection) {
        // The picture of a square map is then as many cells wide and high as the map.
        Some(Projection::Isometric) => {
            let side = size.width.min(size.height);
            Size::flat(side, side)
        }
        _ => size,
    }
}

/// The size of a 3D map, which is never more than the model's default.
fn size_of_3d_map(model: &Model, screen: Size) -> Size {
    let block = model.block_size();
    let default_size = model.default_size();

    let fitting_depth = screen.height * 3 / 4 / block.depth;
    let depth = fitting_depth.max(MIN_3D_SIDE).min(default_size.depth);

    // At two pixels to a voxel, the picture is `2 * side` wide and `side + depth` high, counted in
    // voxels.
    let side_by_width = screen.width / 4;
    let side_by_height = (2 * screen.height).saturating_sub(depth * block.depth);
    let side = side_by_width.min(side_by_height) / block.width;
    Size {
        width: side.clamp(MIN_3D_SIDE, default_size.width),
        height: side.clamp(MIN_3D_SIDE, default_size.height),
        depth,
    }
}
