//! Draws a volume of voxels as a shaded isometric picture, and redraws only what changes.
//!
//! A cube that is seen along its diagonal looks like a hexagon made of six triangles, and the
//! triangles of all cubes line up on one grid, the *lattice*. Casting one ray for each triangle
//! therefore gives an exact picture.
//!
//! The voxel at `(x, y, z)` covers two columns of the lattice, starting at `y - x`. In each column
//! it covers three triangles, starting at row `x + y - 2z`: one shows its top face, and two show a
//! side face.

mod lattice;
mod rays;

use std::array;

use self::lattice::Lattice;
use self::rays::RayCaster;
use crate::grid::{Orientation, Point, Raster, Region, Size};
use crate::model::Color;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Camera {
    /// The number of quarter turns by which the view is rotated about the vertical axis.
    pub turns: u8,
    /// The range of horizontal layers to draw, for a cutaway view. `None` draws all layers.
    pub layers: Option<Layers>,
}

/// A range of horizontal voxel layers, from `start` up to but not including `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layers {
    pub start: usize,
    pub end: usize,
}

impl Camera {
    /// Returns the rotation that this camera applies to the volume before it is drawn.
    fn turn(self) -> Orientation {
        Orientation {
            turns: self.turns % 4,
            mirrored: false,
        }
    }

    /// Returns the inverse of the camera's rotation, which maps rotated coordinates back to the
    /// original volume.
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
    /// The colour in which each triangle of the isometric picture is currently painted.
    triangles: Raster<Color>,
    /// The triangles that must be redrawn because a voxel has changed. No triangle is listed twice.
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

    /// Returns the size in pixels of a volume's isometric picture. Rotating the camera does not
    /// change this size.
    pub fn measure(volume: Size) -> Size {
        Lattice::new(volume).picture_size()
    }

    /// Returns the rectangle of the picture that a block of voxels can cover.
    pub fn project(&self, block: Region) -> Region {
        self.lattice.pixels_of(self.triangles_of(block))
    }

    /// Marks a block of voxels as changed, so that the next `redraw` repaints it. Returns the
    /// rectangle of pixels that may change as a result.
    pub fn invalidate(&mut self, block: Region) -> Region {
        // A voxel casts shade on its neighbours, so grow the block by one voxel on every side.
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

    /// Repaints every triangle that `invalidate` has marked as out of date.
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

    /// Returns the voxel that is visible at `pixel` of the picture, or `None` if no voxel is there.
    pub fn pick(&self, volume: &Raster<Color>, pixel: Point) -> Option<Point> {
        let triangle = self.lattice.triangle_at(pixel)?;
        let hit = RayCaster::new(volume, self.camera).cast(triangle)?;
        Some(hit.voxel)
    }

    /// Returns the columns and rows of all the triangles that a block of voxels can cover, after
    /// the camera's rotation has been applied to the block.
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
