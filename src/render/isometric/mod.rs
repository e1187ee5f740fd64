//! A shaded isometric picture of a volume, which is kept up to date.
//!
//! Seen along its diagonal a cube is a hexagon of six triangles, and every cube's triangles fall on
//! one lattice. So one ray for each triangle gives an exact picture. The voxel at `(x, y, z)`
//! covers the lattice's columns `y - x` and the next, and in each the rows from `x + y - 2z`: one
//! of its top and two of its side.

mod lattice;
mod rays;

use std::array;

use self::lattice::Lattice;
use self::rays::RayCaster;
use crate::grid::{Orientation, Point, Raster, Region, Size};
use crate::model::Color;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Camera {
    /// Quarter turns about the upright axis.
    pub turns: u8,
    /// The only layers to show.
    pub layers: Option<Layers>,
}

/// From `start` up to, but not including, `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layers {
    pub start: usize,
    pub end: usize,
}

impl Camera {
    /// How the volume is turned before it is looked at.
    fn turn(self) -> Orientation {
        Orientation {
            turns: self.turns % 4,
            mirrored: false,
        }
    }

    /// What undoes `turn`.
    fn turn_back(self) -> Orientation {
        Orientation {
            turns: (4 - self.turn().turns) % 4,
            mirrored: false,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Isometric {
    pub picture: Raster<Color>,
    volume: Size,
    camera: Camera,
    lattice: Lattice,
    /// The colour that each triangle has in the picture.
    triangles: Raster<Color>,
    /// The triangles whose rays must be cast again, each once.
    stale: Vec<Point>,
    is_stale: Raster<bool>,
}

impl Isometric {
    pub fn new(volume: Size, camera: Camera) -> Self {
        let lattice = Lattice::new(camera.turn().size(volume));
        Self {
            picture: Raster::filled(lattice.picture_size(), Color::CLEAR),
            volume,
            camera,
            lattice,
            triangles: Raster::filled(lattice.size, Color::CLEAR),
            stale: Vec::new(),
            is_stale: Raster::filled(lattice.size, false),
        }
    }

    /// The size of the picture, which is the same from every side.
    pub fn measure(volume: Size) -> Size {
        Lattice::new(volume).picture_size()
    }

    /// The pixels that a block of voxels can cover.
    pub fn project(&self, block: Region) -> Region {
        self.lattice.pixels_of(self.triangles_of(block))
    }

    /// Notes that a block of voxels has changed, and returns the pixels that this can affect.
    pub fn invalidate(&mut self, block: Region) -> Region {
        // A voxel also shades the ones next to it.
        let affected = Region {
            start: block.start.map(|start| start.saturating_sub(1)),
            end: array::from_fn(|axis| (block.end[axis] + 1).min(self.volume.axes()[axis])),
        };
        let triangles = self.triangles_of(affected);
        for triangle in triangles.points() {
            if !self.is_stale[triangle] {
                self.is_stale[triangle] = true;
                self.stale.push(triangle);
            }
        }
        self.lattice.pixels_of(triangles)
    }

    /// Brings the picture up to date with the blocks that have changed.
    pub fn redraw(&mut self, volume: &Raster<Color>) {
        let caster = RayCaster::new(volume, self.camera);
        while let Some(triangle) = self.stale.pop() {
            self.is_stale[triangle] = false;
            let color = caster.cast(triangle).map_or(Color::CLEAR, |hit| hit.color);
            if self.triangles[triangle] != color {
                self.paint(triangle, color);
            }
        }
    }

    /// The voxel that shows at `pixel`.
    pub fn pick(&self, volume: &Raster<Color>, pixel: Point) -> Option<Point> {
        let triangle = self.lattice.triangle_at(pixel)?;
        let hit = RayCaster::new(volume, self.camera).cast(triangle)?;
        Some(hit.voxel)
    }

    /// The triangles that a block of voxels can cover.
    fn triangles_of(&self, block: Region) -> Region {
        let turned_voxel = |voxel: Point| {
            let turned = self.camera.turn().point(voxel, self.volume);
            Region::block(turned, Size::ONE)
        };
        let first = turned_voxel(block.start);
        let last = turned_voxel(block.end.map(|end| end - 1));
        self.lattice.triangles_of(first.union(Some(last)))
    }

    fn paint(&mut self, triangle: Point, color: Color) {
        self.triangles[triangle] = color;
        let bounds = self.lattice.pixels_of(Region::block(triangle, Size::ONE));
        for pixel in bounds.points() {
            if self.lattice.triangle_at(pixel) == Some(triangle) {
                self.picture[pixel] = color;
            }
        }
    }
}
