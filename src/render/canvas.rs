//! A picture of a whole scene that is kept up to date.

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
    /// The picture or, in three dimensions, the voxels.
    volume: Raster<Color>,
    method: Method,
}

/// How cells become a picture.
#[derive(Clone, Debug)]
enum Method {
    /// Their blocks are pasted side by side.
    Blocks,
    /// The same, and the volume is looked at through a camera.
    Voxels(Isometric),
    Sprites(Sprites),
}

impl Canvas {
    pub fn new(scene: &dyn Scene, looks: Looks, camera: Camera) -> Result<Self> {
        let mut canvas = Self::blank(scene, looks, camera)?;
        canvas.update(scene, scene.size().points());
        Ok(canvas)
    }

    /// The scene at full detail, from the usual side.
    pub fn of(scene: &dyn Scene, style: Style) -> Result<Self> {
        let looks = Looks::new(scene.model(), style);
        Self::new(scene, looks, Camera::default())
    }

    /// A canvas for `scene` on which no cell is drawn yet.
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

    /// Fails if a canvas cannot hold a map of `cells`, each drawn as `block`.
    pub fn check(model: &Model, cells: Size, block: Size) -> Result<()> {
        let picture = Self::measure(model, cells, block);
        let volume = cells.times(block);
        let pixel_count = volume.count().max(picture.count());
        if pixel_count <= limits::CANVAS_PIXELS
            && limits::can_allocate(2 * pixel_count * size_of::<Color>())
        {
            return Ok(());
        }
        let size = if model.is_3d() { volume } else { picture };
        let message = format!(
            "a picture of {size} is too large to hold in memory: the limit is {} pixels",
            limits::CANVAS_PIXELS
        );
        Err(Error::new(message).hint("use a smaller --size"))
    }

    /// The size of the picture of a map of `cells`, each drawn as `block`.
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

    /// Draws `cells` again, and returns the part of the picture that may have changed.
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

    /// The part of the picture in which `cell` lies.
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

    /// Whether each cell is all of the part that `locate` gives.
    pub fn are_cells_boxes(&self) -> bool {
        matches!(self.method, Method::Blocks)
    }

    /// The cell that shows at `pixel`, if any does.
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
