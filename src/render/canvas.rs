//! Holds the picture of a whole map, and redraws only the cells that change.

use std::array;

use super::isometric::{Camera, Isometric};
use super::sprites::{Placing, Sprites};
use super::{Looks, Style};
use crate::error::{Error, Result};
use crate::grid::{Point, Raster, Region, Size};
use crate::limits;
use crate::model::tiled::Bounds;
use crate::model::{Color, Model};
use crate::run::Scene;

#[derive(Clone, Debug)]
pub struct Canvas {
    looks: Looks,
    /// The pixels of the picture. For a 3D map, this holds the voxels from which the picture is
    /// drawn.
    volume: Raster<Color>,
    method: Method,
}

/// The method by which a canvas turns the cells of a map into a picture.
#[derive(Clone, Debug)]
enum Method {
    /// Each cell's block of pixels is pasted next to those of its neighbours, in a plain grid.
    Blocks,
    /// Each cell's block of voxels is pasted into a 3D volume, which is then drawn in isometric
    /// view.
    Voxels(Isometric),
    Sprites(Sprites),
}

impl Canvas {
    pub fn new(scene: &dyn Scene, looks: Looks, camera: Camera) -> Result<Self> {
        let mut canvas = Self::blank(scene, looks, camera)?;
        canvas.update(scene, scene.size().points());
        Ok(canvas)
    }

    /// Draws the whole scene on a new canvas, at full resolution and with the default camera.
    pub fn of(scene: &dyn Scene, style: Style) -> Result<Self> {
        let looks = Looks::new(scene.model(), style);
        Self::new(scene, looks, Camera::default())
    }

    /// Creates a transparent canvas of the right size for `scene`, without drawing any cell yet.
    pub fn blank(scene: &dyn Scene, looks: Looks, camera: Camera) -> Result<Self> {
        let model = scene.model();
        Self::check(model, scene.size(), looks.block)?;
        let mut size = scene.size().times(looks.block);
        let method = if let Some(sprites) = Sprites::blank(scene, &looks) {
            size = sprites.placing.picture_size();
            Method::Sprites(sprites)
        } else if model.is_3d() {
            Method::Voxels(Isometric::new(size, camera))
        } else {
            Method::Blocks
        };
        Ok(Self {
            looks,
            volume: Raster::filled(size, Color::CLEAR),
            method,
        })
    }

    /// Fails if the picture of a map would be too large to hold in memory. `cells` is the size of
    /// the map, and `block` is the size of one cell in pixels or voxels.
    pub fn check(model: &Model, cells: Size, block: Size) -> Result<()> {
        let picture = Self::measure(model, cells, block);
        let volume = cells.times(block);
        let pixel_count = volume.count().max(picture.count());
        let bytes = pixel_count.saturating_mul(2 * size_of::<Color>());
        let Some(excess) = limits::excess(pixel_count, limits::CANVAS_PIXELS, "pixels", bytes)
        else {
            return Ok(());
        };
        let size = if model.is_3d() { volume } else { picture };
        let message = format!("a picture of {size} is too large to hold in memory: {excess}");
        Err(Error::new(message).hint("use a smaller --size"))
    }

    /// Returns the size in pixels of a map's picture. `cells` is the size of the map, and `block`
    /// is the size of one cell in pixels or voxels.
    pub fn measure(model: &Model, cells: Size, block: Size) -> Size {
        if model.has_overlapping_cells() {
            Placing::new(model, block, cells).picture_size()
        } else if model.is_3d() {
            Isometric::measure(cells.times(block))
        } else {
            cells.times(block)
        }
    }

    pub fn picture(&self) -> &Raster<Color> {
        match &self.method {
            Method::Voxels(projection) => &projection.picture,
            Method::Blocks | Method::Sprites(_) => &self.volume,
        }
    }

    /// Redraws `cells`, and returns a rectangle around all the pixels that may have changed.
    pub fn update(
        &mut self,
        scene: &dyn Scene,
        cells: impl IntoIterator<Item = Point>,
    ) -> Option<Region> {
        if let Method::Sprites(sprites) = &mut self.method {
            return sprites.update(scene, &mut self.looks, cells, &mut self.volume);
        }

        let mut dirty = None;
        for cell in cells {
            let block = Region::block(cell, self.looks.block);
            let look = self.looks.of(scene.candidates_at(cell));
            let has_changed = self.volume.paste(block.start, look);
            if !has_changed {
                continue;
            }
            let pixels = match &mut self.method {
                Method::Voxels(projection) => projection.invalidate(block),
                _ => block,
            };
            dirty = Some(pixels.union(dirty));
        }
        if let Method::Voxels(projection) = &mut self.method {
            projection.redraw(&self.volume);
        }
        dirty
    }

    /// Returns the rectangle of the picture in which `cell` is drawn.
    pub fn locate(&self, cell: Point) -> Region {
        let block = Region::block(cell, self.looks.block);
        match &self.method {
            Method::Blocks => block,
            Method::Voxels(projection) => projection.project(block),
            Method::Sprites(sprites) => {
                let bounds = Bounds::of_size(self.looks.block).moved(sprites.placing.corner(cell));
                bounds.within(self.volume.size)
            }
        }
    }

    /// Returns whether each cell fills the whole rectangle that `locate` returns for it. That is
    /// true on a plain square grid, but not for hexagons, isometric tiles or voxels.
    pub fn are_cells_boxes(&self) -> bool {
        matches!(self.method, Method::Blocks)
    }

    /// Returns the map cell that is visible at `pixel` of the picture, or `None` if no cell is
    /// there.
    pub fn pick(&self, pixel: Point) -> Option<Point> {
        if !self.picture().size.contains(pixel) {
            return None;
        }
        let in_volume = match &self.method {
            Method::Blocks => pixel,
            Method::Voxels(projection) => projection.pick(&self.volume, pixel)?,
            Method::Sprites(sprites) => return sprites.placing.cell_at(pixel),
        };
        let block = self.looks.block.axes();
        Some(array::from_fn(|axis| in_volume[axis] / block[axis]))
    }
}
