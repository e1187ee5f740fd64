//! A shaded isometric picture of a volume.
//!
//! Seen along its diagonal a cube is a hexagon of six triangles, and every cube's triangles fall on one lattice. So
//! one ray for each triangle gives an exact picture. The voxel at `(x, y, z)` covers the lattice's columns `y - x`
//! and the next, and in each the rows from `x + y - 2z`: one of its top and two of its side.

use crate::grid::{Orientation, Point, Raster, Region, Size};
use crate::model::Color;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Camera {
    /// Quarter turns about the upright axis.
    pub turns: u8,
    /// The only layers of voxels to show: from the first up to, but not including, the second.
    pub layers: Option<(usize, usize)>,
}

#[derive(Clone, Debug)]
pub struct Isometric {
    pub picture: Raster<Color>,
    volume: Size,
    camera: Camera,
    /// A triangle is twice this many pixels wide, and rows are this many apart.
    unit: usize,
    triangles: Raster<Color>,
    stale: Raster<bool>,
    waiting: Vec<Point>,
}

impl Isometric {
    pub fn new(volume: Size, camera: Camera) -> Self {
        let lattice = lattice(volume);
        Self {
            picture: Raster::filled(Self::measure(volume), Color::CLEAR),
            volume,
            camera,
            unit: unit(volume),
            triangles: Raster::filled(lattice, Color::CLEAR),
            stale: Raster::filled(lattice, false),
            waiting: Vec::new(),
        }
    }

    pub fn measure(volume: Size) -> Size {
        let (lattice, unit) = (lattice(volume), unit(volume));
        Size::flat(lattice.width * 2 * unit, (lattice.height + 1) * unit)
    }

    fn turn(&self) -> Orientation {
        Orientation {
            turns: self.camera.turns % 4,
            mirrored: false,
        }
    }

    /// The triangles that a block of voxels can cover.
    fn cover(&self, block: Region) -> Region {
        let corners = [block.start, block.end.map(|end| end - 1)]
            .map(|corner| Region::block(self.turn().point(corner, self.volume), Size::ONE));
        let (Region { start, end }, size) = (
            corners[0].union(Some(corners[1])),
            self.turn().size(self.volume),
        );
        Region {
            start: [
                size.width + start[1] - end[0],
                start[0] + start[1] + 2 * (size.depth - end[2]),
                0,
            ],
            end: [
                size.width + end[1] - start[0],
                end[0] + end[1] + 2 * (size.depth - start[2]) - 1,
                1,
            ],
        }
    }

    fn pixels(&self, Region { start, end }: Region) -> Region {
        Region {
            start: [start[0] * 2 * self.unit, start[1] * self.unit, 0],
            end: [end[0] * 2 * self.unit, (end[1] + 1) * self.unit, 1],
        }
    }

    /// The pixels that a block of voxels can cover.
    pub fn project(&self, block: Region) -> Region {
        self.pixels(self.cover(block))
    }

    /// Notes that a block of voxels has changed, and returns the pixels that this can affect.
    pub fn invalidate(&mut self, block: Region) -> Region {
        // A voxel also shades the ones next to it.
        let end = std::array::from_fn(|axis| (block.end[axis] + 1).min(self.volume.axes()[axis]));
        let cover = self.cover(Region {
            start: block.start.map(|start| start.saturating_sub(1)),
            end,
        });
        self.waiting.extend(
            cover
                .points()
                .filter(|&triangle| !std::mem::replace(&mut self.stale[triangle], true)),
        );
        self.pixels(cover)
    }

    pub fn redraw(&mut self, volume: &Raster<Color>) {
        while let Some(triangle) = self.waiting.pop() {
            self.stale[triangle] = false;
            let color = self
                .cast(volume, triangle)
                .map_or(Color::CLEAR, |hit| hit.1);
            if std::mem::replace(&mut self.triangles[triangle], color) != color {
                for pixel in self.pixels(Region::block(triangle, Size::ONE)).points() {
                    if self.triangle_at(pixel) == Some(triangle) {
                        self.picture[pixel] = color;
                    }
                }
            }
        }
    }

    /// The voxel that shows at `pixel`.
    pub fn pick(&self, volume: &Raster<Color>, pixel: Point) -> Option<Point> {
        Some(self.cast(volume, self.triangle_at(pixel)?)?.0)
    }

    /// Each band of pixels, one unit high, is shared along a slope by the triangle of its row and the one above.
    fn triangle_at(&self, [x, y, _]: Point) -> Option<Point> {
        let (column, row) = (x / (2 * self.unit), y / self.unit);
        let widens_rightward = (column + row + self.turn().size(self.volume).width) % 2 == 1;
        let from_tall_side = if widens_rightward {
            2 * self.unit - 1 - x % (2 * self.unit)
        } else {
            x % (2 * self.unit)
        };
        let row = if from_tall_side <= 2 * (y % self.unit) {
            row
        } else {
            row.checked_sub(1)?
        };
        (row < self.triangles.size.height).then_some([column, row, 0])
    }

    /// The first voxel along a triangle's ray, and its shaded colour there.
    fn cast(&self, volume: &Raster<Color>, [column, row, _]: Point) -> Option<(Point, Color)> {
        let size = self.turn().size(self.volume);
        let back = Orientation {
            turns: (4 - self.turn().turns) % 4,
            mirrored: false,
        };
        let (lowest, highest) = self.camera.layers.unwrap_or((0, size.depth));
        let solid = |x: isize, y: isize, z: usize| {
            let turned = Some([x as usize, y as usize, z])
                .filter(|&point| size.contains(point) && z < highest)?;
            Some(back.point(turned, size)).filter(|&point| volume[point].alpha() >= 128)
        };
        let across = column as isize + 1 - size.width as isize;
        for z in (lowest..highest.min(size.depth)).rev() {
            for part in 0..3 {
                let sum = row as isize - part - 2 * (size.depth - 1 - z) as isize;
                let is_left = (sum + across) % 2 == 0;
                let difference = if is_left { across } else { across - 1 };
                let (x, y) = ((sum - difference) / 2, (sum + difference) / 2);
                let Some(point) = solid(x, y, z) else {
                    continue;
                };
                let (light, is_sheltered) = match (part, is_left) {
                    (0, true) => (1.0, solid(x, y - 1, z + 1).is_some()),
                    (0, false) => (1.0, solid(x - 1, y, z + 1).is_some()),
                    (_, true) => (0.80, solid(x + 1, y, z + 1).is_some()),
                    (_, false) => (0.60, solid(x, y + 1, z + 1).is_some()),
                };
                let height = 0.84 + 0.16 * (z + 1) as f32 / size.depth as f32;
                let [r, g, b, _] = volume[point].0;
                let light = light * height * if is_sheltered { 0.82 } else { 1.0 };
                return Some((
                    point,
                    Color::rgb(0x0c0a24).toward(Color([r, g, b, 255]), light),
                ));
            }
        }
        None
    }
}

fn lattice(volume: Size) -> Size {
    Size::flat(
        volume.width + volume.height,
        volume.width + volume.height + 2 * volume.depth - 1,
    )
}

/// Small models get larger voxels, so that their picture is a few hundred pixels wide.
fn unit(volume: Size) -> usize {
    (256 / (volume.width + volume.height)).clamp(1, 4)
}
