//! Limits on the size of inputs and outputs, set well above real use. An input that exceeds a limit
//! is refused before it can exhaust memory or take too long.

/// The largest size of one input file, in bytes.
pub const FILE_BYTES: u64 = 64 << 20;
/// The most pixels in one image or voxels in one model. The limit also applies to all the tiles of
/// a tileset together.
pub const IMAGE_PIXELS: usize = 1 << 24;
/// The most pixels in all the visible layers of an Aseprite file together.
pub const SPRITE_PIXELS: usize = 1 << 27;
/// The most nodes in the scene graph of a `.vox` file. A node counts each time that it is used.
pub const SCENE_NODES: usize = 1 << 18;
/// The most levels of nesting in the scene graph of a `.vox` file. A group and its transform count
/// as two levels.
pub const SCENE_NESTING: usize = 256;
/// The most voxels in all the models of a `.vox` scene together, counting each copy of a model.
pub const SCENE_VOXELS: usize = 1 << 26;
/// The most bytes that the materials of a `.vox` file may take.
pub const MATERIAL_BYTES: usize = 128 << 10;
/// The most pixels or voxels in all the samples of one run together.
pub const POOL_PIXELS: usize = 1 << 26;
/// The most cells in all the samples of one run together, after `--downscale`.
pub const SAMPLE_CELLS: usize = 1 << 22;
/// The longest side of a two-dimensional pattern, in cells.
pub const PATTERN_SIDE: usize = 16;
/// The longest side of a three-dimensional pattern, in voxels.
pub const VOXEL_PATTERN_SIDE: usize = 6;
/// The most distinct patterns in a model. The limit also applies to distinct colours or glyphs.
pub const PATTERNS: usize = 1 << 15;
/// The most pairs of neighbouring patterns that `--transitions sample` may record.
pub const TRANSITIONS: usize = 1 << 24;
/// The most tiles in a tileset, counting each orientation as a tile.
pub const TILES: usize = 1 << 12;
/// The most biomes in a tileset.
pub const BIOMES: usize = 256;
/// The most distinct tiles that the Tiled maps of a run may place, counting each flip as a tile.
pub const TILED_TILES: usize = 1 << 18;
/// The most tile layers in a Tiled map.
pub const TILED_LAYERS: usize = 1 << 10;
/// The most cells in all the tile layers of a Tiled map together.
pub const TILED_CELLS: usize = 1 << 26;
/// The most cells, across or down, that a tile of a Tiled map may span. The span covers both the
/// tile's image and the cell that the tile is placed on.
pub const TILE_REACH: usize = 256;
/// The most cells in a generated map.
pub const MAP_CELLS: usize = 1 << 28;
/// The most rows in a rectangle of the unbounded plane that is written as a stream.
pub const PLANE_ROWS: usize = u32::MAX as usize;
/// The most memory that one run may need, in bytes, going by wavefold's estimate.
pub const MEMORY_BYTES: usize = 8usize.saturating_mul(1 << 30);
/// The most pixels in a picture that is written row by row.
pub const PICTURE_PIXELS: usize = 4usize.saturating_mul(1 << 30);
/// The most pixels or voxels in a picture that is held in memory as a whole.
pub const CANVAS_PIXELS: usize = 1 << 26;
/// The most levels of nesting in an XML file, or among the groups of an Aseprite file.
pub const NESTING: usize = 32;
/// The most attributes on one XML element.
pub const ATTRIBUTES: usize = 256;
/// The number of errors of one kind after which the rest of a file is not read.
pub const ERRORS: usize = 100;

/// Says why `bytes` of memory cannot be had, as the end of a sentence, or returns `None` if they can.
pub fn shortage(bytes: usize) -> Option<String> {
    if can_allocate(bytes) {
        return None;
    }
    let reason = if bytes > MEMORY_BYTES {
        format!("and the limit is {} GiB", MEMORY_BYTES >> 30)
    } else {
        "which is more than is available".to_owned()
    };
    let gibibytes = bytes as f64 / f64::from(1 << 30);
    Some(format!(
        "it needs about {gibibytes:.1} GiB of memory, {reason}"
    ))
}

/// Says which limit a thing of `count` `units` breaks, if it is over `max` or its `bytes` of memory
/// cannot be had.
pub fn excess(count: usize, max: usize, units: &str, bytes: usize) -> Option<String> {
    if count > max {
        return Some(format!("the limit is {max} {units}"));
    }
    shortage(bytes)
}

/// Returns whether `bytes` is within wavefold's memory limit and the system would grant that much.
/// The trial allocation is cheap, because its memory is never touched.
pub fn can_allocate(bytes: usize) -> bool {
    const ALWAYS_GRANTED: usize = 64 << 20;
    if bytes > MEMORY_BYTES {
        return false;
    }
    bytes < ALWAYS_GRANTED || Vec::<u8>::new().try_reserve_exact(bytes).is_ok()
}
