//! Limits well above real use. Past one, the input is refused before it can exhaust memory or
//! patience.

/// Bytes in one file.
pub const FILE_BYTES: u64 = 64 << 20;
/// Pixels in one image or voxels in one model, and in all the tiles of a set together.
pub const IMAGE_PIXELS: usize = 1 << 24;
/// Pixels in all the visible layers of an Aseprite file.
pub const SPRITE_PIXELS: usize = 1 << 27;
/// Nodes in the scene of a `.vox` file, counting each time that one is used.
pub const SCENE_NODES: usize = 1 << 18;
/// Levels of nesting in such a scene. A group and its transform are two.
pub const SCENE_NESTING: usize = 256;
/// Voxels in all the models of such a scene, counting each copy.
pub const SCENE_VOXELS: usize = 1 << 26;
/// Bytes in the materials of a `.vox` file.
pub const MATERIAL_BYTES: usize = 128 << 10;
/// Pixels or voxels in all the samples of one run together.
pub const POOL_PIXELS: usize = 1 << 26;
/// Cells in all the samples of one run together, after `--downscale`.
pub const SAMPLE_CELLS: usize = 1 << 22;
/// The side of a pattern.
pub const PATTERN_SIDE: usize = 16;
/// The side of a pattern of voxels.
pub const VOXEL_PATTERN_SIDE: usize = 6;
/// Distinct patterns, and distinct colours or glyphs.
pub const PATTERNS: usize = 1 << 15;
/// Pairs of patterns that `--transitions sample` may record.
pub const TRANSITIONS: usize = 1 << 24;
/// Tiles, counting each orientation.
pub const TILES: usize = 1 << 12;
/// Biomes in a tileset.
pub const BIOMES: usize = 256;
/// Different tiles that Tiled maps place, counting each flip.
pub const TILED_TILES: usize = 1 << 18;
/// Tile layers in a Tiled map.
pub const TILED_LAYERS: usize = 1 << 10;
/// Cells on all those layers together.
pub const TILED_CELLS: usize = 1 << 26;
/// Cells across or down that one of its tiles and that tile's own cell span.
pub const TILE_REACH: usize = 256;
/// Cells in a map.
pub const MAP_CELLS: usize = 1 << 28;
/// Rows in a rectangle of the unbounded plane that is streamed.
pub const PLANE_ROWS: usize = u32::MAX as usize;
/// Bytes that one run is estimated to need.
pub const MEMORY_BYTES: usize = 8usize.saturating_mul(1 << 30);
/// Pixels in a picture that is written row by row.
pub const PICTURE_PIXELS: usize = 4usize.saturating_mul(1 << 30);
/// Pixels or voxels in a picture that is held in memory.
pub const CANVAS_PIXELS: usize = 1 << 26;
/// Levels of nesting in an XML file.
pub const NESTING: usize = 32;
/// Attributes of one XML element.
pub const ATTRIBUTES: usize = 256;
/// Errors of one kind, after which the rest of a file is not read.
pub const ERRORS: usize = 100;

/// Whether the system would grant this much memory. Asking costs nothing until the memory is
/// touched.
pub fn can_allocate(bytes: usize) -> bool {
    const ALWAYS_GRANTED: usize = 64 << 20;
    if bytes > MEMORY_BYTES {
        return false;
    }
    bytes < ALWAYS_GRANTED || Vec::<u8>::new().try_reserve_exact(bytes).is_ok()
}
