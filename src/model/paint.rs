//! What a `.vox` file says of its voxels besides their colours, which a `.vox` output gives back.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Color;
use crate::grid::{Orientation, Raster, Region, Size};

/// The palette index of empty space.
pub const EMPTY: u8 = 0;

/// How MagicaVoxel renders the voxels of one palette index. It is passed on as it was read.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Material {
    /// The name of the chunk that held it, which says how `properties` are written.
    pub chunk_name: [u8; 4],
    pub properties: Box<[u8]>,
}

#[derive(Clone, Debug)]
pub struct Palette {
    /// By index. That of `EMPTY` is clear, and the others are opaque.
    pub colors: [Color; 256],
    pub materials: BTreeMap<u8, Material>,
    /// The order in which the editor shows the indices, if the file gives one.
    pub order: Option<[u8; 256]>,
}

/// Voxels as indices into a palette.
#[derive(Clone, Debug)]
pub struct Paint {
    pub palette: Arc<Palette>,
    pub indices: Raster<u8>,
}

impl Paint {
    pub fn color(&self, index: u8) -> Color {
        self.palette.colors[usize::from(index)]
    }

    /// One voxel from the same palette.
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

/// The pixels or voxels of a file.
#[derive(Clone, Debug)]
pub struct Art {
    pub colors: Raster<Color>,
    /// Only a `.vox` file has this.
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

    /// One block of equal size for each cell of `cells`, in index order, if it divides so.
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

/// The name of the symbol for a palette index, in a sample that has its colour at another too.
pub fn indexed_name(color: Color, index: u8) -> String {
    format!("{color} {index}")
}
