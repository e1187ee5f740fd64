//! Keeps the palette indices and materials of a `.vox` input, so that a `.vox` output can use the
//! same ones.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Color;
use crate::grid::{Orientation, Raster, Region, Size};

/// The palette index of empty space.
pub const EMPTY: u8 = 0;

/// The MagicaVoxel material of one palette index, such as glass or metal. It is copied to the
/// output unchanged.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Material {
    /// The id of the `.vox` chunk that the material came from. It determines the encoding of
    /// `properties`.
    pub chunk_name: [u8; 4],
    pub properties: Box<[u8]>,
}

#[derive(Clone, Debug)]
pub struct Palette {
    /// The colour of each palette index. Index `EMPTY` is transparent, and all others are opaque.
    pub colors: [Color; 256],
    pub materials: BTreeMap<u8, Material>,
    /// The order in which MagicaVoxel displays the palette's entries, if the file gives one.
    pub order: Option<[u8; 256]>,
}

/// A block of voxels, stored as indices into a `.vox` palette.
#[derive(Clone, Debug)]
pub struct Paint {
    pub palette: Arc<Palette>,
    pub indices: Raster<u8>,
}

impl Paint {
    pub fn color(&self, index: u8) -> Color {
        self.palette.colors[usize::from(index)]
    }

    /// Returns a block of one voxel that has palette entry `index` and shares this palette.
    pub(super) fn single(&self, index: u8) -> Self {
        self.with_indices(Raster::filled(Size::ONE, index))
    }

    pub(super) fn oriented(&self, orientation: Orientation) -> Self {
        self.with_indices(self.indices.oriented(orientation))
    }

    fn with_indices(&self, indices: Raster<u8>) -> Self {
        Self {
            palette: Arc::clone(&self.palette),
            indices,
        }
    }
}

/// The pixels of an image, or the voxels of a 3D model.
#[derive(Clone, Debug)]
pub struct Art {
    pub colors: Raster<Color>,
    /// The palette and each voxel's index into it, if the art came from a `.vox` file.
    pub paint: Option<Paint>,
}

impl Art {
    pub fn of_colors(colors: Raster<Color>) -> Self {
        Self {
            colors,
            paint: None,
        }
    }

    pub fn of_paint(paint: Paint) -> Self {
        Self {
            colors: paint.indices.map(|index| paint.color(index)),
            paint: Some(paint),
        }
    }

    pub fn size(&self) -> Size {
        self.colors.size
    }

    /// Cuts the art into a grid of equal blocks, with `cells` giving the number along each axis.
    /// The blocks are returned row by row. The result is `None` if the art does not divide evenly.
    pub fn split(&self, cells: Size) -> Option<Vec<Self>> {
        let block = Size::from_fn(|axis| self.size().axes()[axis] / cells.axes()[axis]);
        let blocks = cells
            .points()
            .map(|cell| self.crop(Region::block(cell, block)));
        (cells.times(block) == self.size()).then(|| blocks.collect())
    }

    pub fn crop(&self, region: Region) -> Self {
        match &self.paint {
            Some(paint) => Self::of_paint(paint.with_indices(paint.indices.crop(region))),
            None => Self::of_colors(self.colors.crop(region)),
        }
    }
}

/// Returns a symbol name that includes the palette index, such as `#ff8800 12`. It is used when a
/// voxel sample has the same colour at several indices.
pub fn indexed_name(color: Color, index: u8) -> String {
    format!("{color} {index}")
}
