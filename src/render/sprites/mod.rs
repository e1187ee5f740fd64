//! Pictures of maps whose cells are not boxes side by side: hexagonal and isometric ones, and Tiled
//! maps with large tiles or offsets.
//!
//! Any part of the picture is drawn as Tiled draws it, layer by layer, from all the cells that
//! reach into it. Undecided cells lie beneath those, each as the usual blend within its own
//! outline.

mod placing;
mod scenery;
mod staggering;

pub use placing::Placing;
pub use scenery::Scenery;

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Looks;
use crate::grid::{Point, Raster, Region, Size};
use crate::model::tiled::Bounds;
use crate::model::{Cell, Color};
use crate::run::Scene;

/// A picture is redrawn in squares of a cell's height, or at least of this.
const MIN_PATCH_SIDE: usize = 8;

#[derive(Clone, Debug)]
pub struct Sprites {
    scenery: Arc<Scenery>,
    pub placing: Placing,
    block: Size,
    /// What each cell is drawn as.
    cells: Raster<Cell>,
}

impl Sprites {
    /// With no cell drawn yet. `None` if the cells of `scene` can simply be pasted side by side.
    pub fn blank(scene: &dyn Scene, looks: &Looks) -> Option<Self> {
        Some(Self {
            scenery: Arc::clone(looks.scenery.as_ref()?),
            placing: Placing::new(scene.model(), looks.block, scene.size()),
            block: looks.block,
            cells: Raster::filled(scene.size(), Cell::Hole),
        })
    }

    /// As `blank`, but with every cell as it is now.
    pub fn of(scene: &dyn Scene, looks: &Looks) -> Option<Self> {
        let mut sprites = Self::blank(scene, looks)?;
        for cell in scene.size().points() {
            sprites.set(scene, cell);
        }
        Some(sprites)
    }

    /// Takes note of what `cell` is now, and returns the pixels that this may change.
    fn set(&mut self, scene: &dyn Scene, cell: Point) -> Option<Bounds> {
        let new = scene.candidates_at(cell).cell(scene.model());
        let old = std::mem::replace(&mut self.cells[cell], new);
        if old == new && new != Cell::Undecided {
            return None;
        }
        let reach = self.reach(old).union(self.reach(new));
        Some(reach.moved(self.placing.corner(cell)))
    }

    /// A cell's own box, and whatever it draws beyond that.
    fn reach(&self, cell: Cell) -> Bounds {
        let mut reach = Bounds::of_size(self.block);
        if let Cell::Decided(symbol) = cell {
            for placement in &self.scenery.stacks[usize::from(symbol)] {
                if let Some(layer) = &self.scenery.layers[placement.layer] {
                    let sprite = &self.scenery.sprites[placement.tile];
                    reach = reach.union(sprite.bounds().moved(layer.offset));
                }
            }
        }
        reach
    }

    /// Brings `picture` up to date for `cells`, and returns the part that has changed.
    pub fn update(
        &mut self,
        scene: &dyn Scene,
        looks: &mut Looks,
        cells: impl IntoIterator<Item = Point>,
        picture: &mut Raster<Color>,
    ) -> Option<Region> {
        let side = self.block.height.max(MIN_PATCH_SIDE);
        let mut patches = FxHashSet::default();
        for cell in cells {
            let region = self.set(scene, cell).map(|it| it.within(picture.size));
            if let Some(Region { start, end }) = region.filter(|it| it.size().count() > 0) {
                let start = start.map(|pixel| pixel / side);
                let end = end.map(|pixel| pixel.div_ceil(side));
                patches.extend(Region { start, end }.points());
            }
        }

        let mut dirty = None;
        for [x, y, _] in patches {
            let corner = [x, y].map(|patch| (patch * side) as isize);
            let region = Bounds::of_size(Size::flat(side, side))
                .moved(corner)
                .within(picture.size);
            let has_changed = picture.paste(region.start, &self.draw(scene, looks, region));
            if has_changed {
                dirty = Some(region.union(dirty));
            }
        }
        dirty
    }

    /// A part of the picture.
    pub fn draw(&self, scene: &dyn Scene, looks: &mut Looks, region: Region) -> Raster<Color> {
        let [left, top, _] = region.start.map(|pixel| pixel as isize);
        let area = Bounds::of_size(region.size()).moved([left, top]);
        let corner_in_part = |cell: Point, offset: [isize; 2]| {
            let [x, y] = self.placing.corner(cell);
            [x + offset[0] - left, y + offset[1] - top]
        };
        let mut part = Raster::filled(region.size(), Color::CLEAR);

        for cell in self.placing.cells_over(area, Bounds::of_size(self.block)) {
            if self.cells[cell] == Cell::Undecided {
                let look = looks.of(scene.candidates_at(cell));
                self.draw_within_outline(&mut part, corner_in_part(cell, [0, 0]), look);
            }
        }

        for (index, layer) in self.scenery.layers.iter().enumerate() {
            let Some(layer) = layer else {
                continue;
            };
            for cell in self.placing.cells_over(area, layer.reach) {
                let Cell::Decided(symbol) = self.cells[cell] else {
                    continue;
                };
                let stack = &self.scenery.stacks[usize::from(symbol)];
                if let Ok(height) = stack.binary_search_by_key(&index, |it| it.layer) {
                    let sprite = &self.scenery.sprites[stack[height].tile];
                    sprite.draw(&mut part, corner_in_part(cell, layer.offset), layer.tint);
                }
            }
        }
        part
    }

    fn draw_within_outline(
        &self,
        part: &mut Raster<Color>,
        corner: [isize; 2],
        look: &Raster<Color>,
    ) {
        for pixel in Bounds::of_size(look.size)
            .moved(corner)
            .within(part.size)
            .points()
        {
            let [x, y] = [0, 1].map(|axis| (pixel[axis] as isize - corner[axis]) as usize);
            if self.placing.covers([x, y, 0]) {
                part[pixel] = look[[x, y, 0]];
            }
        }
    }
}
