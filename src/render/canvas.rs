//! A picture of a whole scene that is kept up to date.

use std::array;

use super::isometric::{Camera, Isometric};
use super::{Looks, Style};
use crate::error::{Error, Result};
use crate::grid::{Point, Raster, Region, Size};
use crate::limits;
use crate::model::{Color, Model};
use crate::run::Scene;

/// Every cell's block is painted into one volume. A flat volume is the picture itself, and a 3D one
/// is looked at through a camera.
#[derive(Clone, Debug)]
pub struct Canvas {
    looks: Looks,
    volume: Raster<Color>,
    projection: Option<Isometric>,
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
        let size = scene.size().times(looks.block);
        Self::check(model, size)?;
        let projection = model.is_3d().then(|| Isometric::new(size, camera));
        Ok(Self {
            looks,
            volume: Raster::filled(size, Color::CLEAR),
            projection,
        })
    }

    /// Fails if a canvas cannot hold a volume of `size`.
    pub fn check(model: &Model, size: Size) -> Result<()> {
        let picture = Self::measure(model, size);
        let pixel_count = size.count().max(picture.count());
        if pixel_count <= limits::CANVAS_PIXELS
            && limits::can_allocate(2 * pixel_count * size_of::<Color>())
        {
            return Ok(());
        }
        let message = format!(
            "a picture of {size} is too large to hold in memory: the limit is {} pixels",
            limits::CANVAS_PIXELS
        );
        Err(Error::new(message).hint("use a smaller --size"))
    }

    /// The size of the picture of a volume.
    pub fn measure(model: &Model, volume: Size) -> Size {
        if model.is_3d() {
            Isometric::measure(volume)
        } else {
            volume
        }
    }

    pub fn picture(&self) -> &Raster<Color> {
        match &self.projection {
            Some(projection) => &projection.picture,
            None => &self.volume,
        }
    }

    /// Draws `cells` again, and returns the part of the picture that may have changed.
    pub fn update(
        &mut self,
        scene: &dyn Scene,
        cells: impl IntoIterator<Item = Point>,
    ) -> Option<Region> {
        let mut dirty = None;
        for cell in cells {
            let block = Region::block(cell, self.looks.block);
            let look = self.looks.of(scene.candidates_at(cell));
            let has_changed = self.volume.paste(block.start, look);
            if !has_changed {
                continue;
            }
            let pixels = match &mut self.projection {
                Some(projection) => projection.invalidate(block),
                None => block,
            };
            dirty = Some(pixels.union(dirty));
        }
        if let Some(projection) = &mut self.projection {
            projection.redraw(&self.volume);
        }
        dirty
    }

    /// The part of the picture in which `cell` lies.
    pub fn locate(&self, cell: Point) -> Region {
        let block = Region::block(cell, self.looks.block);
        match &self.projection {
            Some(projection) => projection.project(block),
            None => block,
        }
    }

    /// The cell that shows at `pixel`, if any does.
    pub fn pick(&self, pixel: Point) -> Option<Point> {
        if !self.picture().size.contains(pixel) {
            return None;
        }
        let in_volume = match &self.projection {
            Some(projection) => projection.pick(&self.volume, pixel)?,
            None => pixel,
        };
        let block = self.looks.block.axes();
        Some(array::from_fn(|axis| in_volume[axis] / block[axis]))
    }
}
