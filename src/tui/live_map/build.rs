//! Builds a live map from a request, which settles its size, seed and pins. This runs on the
//! loading thread.

use std::array;
use std::sync::Arc;

use super::LiveMap;
use crate::api::Generator;
use crate::error::{Error, Result};
use crate::grid::Size;
use crate::input::Source;
use crate::model::tiled::Projection;
use crate::model::{Medium, Model};
use crate::render::Canvas;
use crate::run::{Mode, ModeRequest};
use crate::settings::Viewpoint;
use crate::tui::state::MapRequest;

/// The greatest width of a tile on screen, in half-block pixels, when the map's size is chosen to
/// fill the screen.
const MAX_TILE_PIXELS: usize = 8;
/// The greatest width on screen of a tile from a mock-up (a picture of a tile map). It is smaller
/// than for a tileset, because a mock-up's structures span many tiles and must fit on screen.
const MAX_MOCKUP_TILE_PIXELS: usize = 4;
/// The fewest cells that a 3D map gets along any axis, however small the screen is.
const MIN_3D_SIDE: usize = 5;

/// Builds the live map that `request` asks for. `source` is the request's input, already loaded and
/// without the user's pins.
pub fn build(request: MapRequest, source: &Arc<Source>) -> Result<LiveMap> {
    let mode_request = ModeRequest {
        is_endless: request.is_endless,
        fallback_size: Some(size_to_fill_screen(&source.spec.model, &request)),
    };
    let unpinned = Generator::new(Arc::clone(source), mode_request)?;
    let size = unpinned.size();

    let requested_seed = request.options.settings().seed;
    let seed = requested_seed
        .or(source.spec.settings.seed)
        .unwrap_or(request.default_seed);

    let refusing_flag = match unpinned.mode {
        Mode::Finite(_) => None,
        Mode::Endless(_) => Some("--endless"),
        Mode::Plane { .. } => Some("--at"),
    };
    if let Some(flag) = refusing_flag.filter(|_| !request.pins.is_empty()) {
        let error = Error::new(format!("{flag} cannot be combined with pins"));
        return Err(error.hint("press X to remove all pins"));
    }
    if !request.pins.fixes_start() {
        return LiveMap::new(request, unpinned.clone(), unpinned, seed);
    }
    let template = request.pins.starting_template(source, size);
    let pinned = unpinned.with_extent(size, Some(template))?;
    LiveMap::new(request, pinned, unpinned, seed)
}

/// Returns a map size that fills the request's screen area, and is at least as large as one
/// pattern.
fn size_to_fill_screen(model: &Model, request: &MapRequest) -> Size {
    let screen = request.screen_size;
    let size = if model.is_mockup() && model.is_framed() {
        model.default_size()
    } else if model.is_3d() {
        size_of_3d_map(model, screen)
    } else if model.medium == Medium::Glyphs || request.is_monochrome {
        size_of_glyph_map(model, screen)
    } else {
        size_of_pixel_map(model, screen, request.cell_pixels)
    };
    let mut lengths = array::from_fn(|axis| size.axes()[axis].max(model.pattern_size.axes()[axis]));
    // A side-on level is as high as its sample, and only its width follows the screen.
    if model.viewpoint() == Some(Viewpoint::SideOn) && !model.is_3d() {
        lengths[1] = model.default_size().height;
    }
    // The number of staggered rows is made even, because only then can the user turn on wrapping.
    if let Some(stagger) = model.topology.stagger() {
        lengths[stagger.axis] = (lengths[stagger.axis] & !1).max(2);
    }
    let [width, height, depth] = lengths;
    Size {
        width,
        height,
        depth,
    }
}

fn size_of_glyph_map(model: &Model, screen: Size) -> Size {
    let slots = Size::flat(screen.width / model.columns(), screen.height);
    let text_grid = model.text_grid();
    fitting(slots, text_grid.size(Size::ONE), text_grid.cell_size())
}

/// Returns how many cells fit in `room` along each axis, if the first cell takes up `first` and
/// each further cell adds `step`.
fn fitting(room: Size, first: Size, step: Size) -> Size {
    Size::from_fn(|axis| {
        1 + room.axes()[axis].saturating_sub(first.axes()[axis]) / step.axes()[axis].max(1)
    })
}

/// Returns the size of a 2D map that fills `screen` in half blocks. If `cell_pixels`, the size of a
/// screen cell, is given, the map is sized for real pixels instead.
fn size_of_pixel_map(model: &Model, screen: Size, cell_pixels: Option<Size>) -> Size {
    let block = model.block_size();
    let max_tile_pixels = if model.is_mockup() {
        MAX_MOCKUP_TILE_PIXELS
    } else {
        MAX_TILE_PIXELS
    };
    let pixels_per_dot = block.width.max(block.height).div_ceil(max_tile_pixels);
    let mut picture = Size::flat(
        screen.width * pixels_per_dot,
        2 * screen.height * pixels_per_dot,
    );
    if let Some(cell) = cell_pixels
        && (2..=cell.width).contains(&pixels_per_dot)
    {
        // Choose the integer zoom at which tiles look about as large as they would in half blocks.
        let zoom = (cell.width + pixels_per_dot / 2) / pixels_per_dot;
        picture = Size::flat(
            screen.width * cell.width / zoom,
            screen.height * cell.height / zoom,
        );
    }
    let size = Size::flat(picture.width / block.width, picture.height / block.height);
    match model.projection() {
        Projection::Staggered { .. } => {
            let [two, three] =
                [2, 3].map(|side| Canvas::measure(model, Size::flat(side, side), block));
            let step = Size::from_fn(|axis| three.axes()[axis] - two.axes()[axis]);
            fitting(
                picture,
                Size::from_fn(|axis| two.axes()[axis] - step.axes()[axis]),
                step,
            )
        }
        // A square isometric map of N by N cells makes a picture N tiles wide and N tiles high, so
        // the shorter side decides what fits.
        Projection::Isometric => {
            let side = size.width.min(size.height);
            Size::flat(side, side)
        }
        Projection::Orthogonal => size,
    }
}

/// Returns the size of a 3D map that fits on `screen`. It is never larger than the model's default
/// size.
fn size_of_3d_map(model: &Model, screen: Size) -> Size {
    let block = model.block_size();
    let default_size = model.default_size();

    let fitting_depth = screen.height * 3 / 4 / block.depth;
    let depth = fitting_depth.max(MIN_3D_SIDE).min(default_size.depth);

    // The map's picture is `2 * side` voxels wide and `side + depth` voxels high, and a voxel takes
    // two pixels.
    let side_by_width = screen.width / 4;
    let side_by_height = (2 * screen.height).saturating_sub(depth * block.depth);
    let side = side_by_width.min(side_by_height) / block.width;
    Size {
        width: side.clamp(MIN_3D_SIDE, default_size.width.max(MIN_3D_SIDE)),
        height: side.clamp(MIN_3D_SIDE, default_size.height.max(MIN_3D_SIDE)),
        depth,
    }
}
