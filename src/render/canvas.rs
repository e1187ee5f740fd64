//! A picture of a whole scene that is kept up to date.

use super::isometric::{Camera, Isometric};
use super::looks::{Looks, Style};
use crate::error::{Error, Result};
use crate::grid::{Point, Raster, Region, Size};
use crate::limits;
use crate::model::{Color, Model};
use crate::run::{Map, Run, Scene};

/// Every site's block is painted into one volume. A flat volume is the picture itself, and a solid one is looked at
/// through a camera.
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

    /// A canvas for `scene` on which no site is drawn yet.
    pub fn blank(scene: &dyn Scene, looks: Looks, camera: Camera) -> Result<Self> {
        let size = scene.size().times(looks.block);
        Self::check(scene.model(), size)?;
        let projection = scene.model().is_3d().then(|| Isometric::new(size, camera));
        Ok(Self {
            looks,
            volume: Raster::filled(size, Color::CLEAR),
            projection,
        })
    }

    /// Fails if a canvas cannot hold a volume of `size`.
    pub fn check(model: &Model, size: Size) -> Result<()> {
        let pixels = size.count().max(Self::measure(model, size).count());
        if pixels <= limits::CANVAS_PIXELS && limits::can_allocate(2 * pixels * size_of::<Color>())
        {
            return Ok(());
        }
        let message = format!(
            "a picture of {size} is too large to hold in memory: the limit is {} pixels",
            limits::CANVAS_PIXELS
        );
        Err(Error::new(message).hint("use a smaller --size"))
    }

    /// The scene at full detail, from the usual side.
    pub fn of(scene: &dyn Scene, style: Style) -> Result<Self> {
        Self::new(scene, Looks::new(scene.model(), style), Camera::default())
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
        self.projection
            .as_ref()
            .map_or(&self.volume, |projection| &projection.picture)
    }

    /// Draws `sites` again, and returns the part of the picture that may have changed.
    pub fn update(
        &mut self,
        scene: &dyn Scene,
        sites: impl IntoIterator<Item = Point>,
    ) -> Option<Region> {
        let mut dirty = None;
        for site in sites {
            let block = Region::block(site, self.looks.block);
            if self
                .volume
                .paste(block.start, self.looks.of(scene.candidates_at(site)))
            {
                let touched = self
                    .projection
                    .as_mut()
                    .map_or(block, |projection| projection.invalidate(block));
                dirty = Some(touched.union(dirty));
            }
        }
        self.projection
            .iter_mut()
            .for_each(|projection| projection.redraw(&self.volume));
        dirty
    }

    /// The part of the picture in which `site` lies.
    pub fn locate(&self, site: Point) -> Region {
        let block = Region::block(site, self.looks.block);
        self.projection
            .as_ref()
            .map_or(block, |projection| projection.project(block))
    }

    /// The site that shows at `pixel`, if any does.
    pub fn pick(&self, pixel: Point) -> Option<Point> {
        let pixel = Some(pixel).filter(|&pixel| self.picture().size.contains(pixel))?;
        let point = self.projection.as_ref().map_or(Some(pixel), |projection| {
            projection.pick(&self.volume, pixel)
        })?;
        Some(std::array::from_fn(|axis| {
            point[axis] / self.looks.block.axes()[axis]
        }))
    }
}

/// An image in memory.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Picture {
    /// Pixels in a row.
    pub width: usize,
    /// Rows.
    pub height: usize,
    /// Red, green, blue and opacity, row by row from the top.
    pub pixels: Vec<[u8; 4]>,
}

impl Picture {
    fn of(scene: &dyn Scene) -> Result<Self> {
        let Raster { size, values } = Canvas::of(scene, Style::default())?
            .picture()
            .map(|color| color.0);
        Ok(Self {
            width: size.width,
            height: size.height,
            pixels: values,
        })
    }
}

impl Map {
    /// Draws the map. An undecided cell is the blend of all symbols; [`Run::picture`] knows what is still possible.
    ///
    /// # Errors
    /// If the picture would be too large to hold in memory.
    pub fn picture(&self) -> Result<Picture> {
        Picture::of(self)
    }
}

impl Run {
    /// Draws the wave, with each undecided cell as the blend of what it may still become.
    ///
    /// # Errors
    /// If the picture would be too large to hold in memory.
    pub fn picture(&self) -> Result<Picture> {
        Picture::of(self)
    }
}
