//! Draws maps whose cells cannot simply be pasted side by side: hexagonal maps, isometric maps, and
//! Tiled maps with oversized tiles or layer offsets.
//!
//! A rectangle of the picture is drawn the way Tiled draws it, layer by layer, from all the cells
//! whose sprites overlap the rectangle. Undecided cells are drawn first, beneath the sprites. Each
//! shows the blend of its candidates, clipped to the cell's outline.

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

/// The smallest side, in pixels, of the squares in which the picture is redrawn. A square is as
/// high as one cell, unless that is less than this minimum.
const MIN_SQUARE_SIDE: usize = 8;

#[derive(Clone, Debug)]
pub struct Sprites {
    scenery: Arc<Scenery>,
    pub placing: Placing,
    block: Size,
    /// The state in which each cell was last seen: a symbol, undecided or a hole. Drawing reads
    /// this.
    cells: Raster<Cell>,
}

impl Sprites {
    /// Creates a sprite renderer in which no cell is drawn yet. Returns `None` if the cells of
    /// `scene` can simply be pasted side by side, so that sprites are not needed.
    pub fn blank(scene: &dyn Scene, looks: &Looks) -> Option<Self> {
        Some(Self {
            scenery: Arc::clone(looks.scenery.as_ref()?),
            placing: Placing::new(scene.model(), looks.block, scene.size()),
            block: looks.block,
            cells: Raster::filled(scene.size(), Cell::Hole),
        })
    }

    /// Creates a sprite renderer that holds the current state of every cell of `scene`. Returns
    /// `None` if the cells can simply be pasted side by side.
    pub fn of(scene: &dyn Scene, looks: &Looks) -> Option<Self> {
        let mut sprites = Self::blank(scene, looks)?;
        for cell in scene.size().points() {
            sprites.set(scene, cell);
        }
        Some(sprites)
    }

    /// Stores the current state of `cell`. Returns the rectangle of pixels that must be redrawn as
    /// a result, or `None` if the cell looks the same as before.
    fn set(&mut self, scene: &dyn Scene, cell: Point) -> Option<Bounds> {
        let new = scene.candidates_at(cell).cell(scene.model());
        let old = std::mem::replace(&mut self.cells[cell], new);
        if old == new && new != Cell::Undecided {
            return None;
        }
        let reach = self.reach(old).union(self.reach(new));
        Some(reach.moved(self.placing.corner(cell)))
    }

    /// Returns the rectangle that a cell draws in, relative to its top left corner. It covers the
    /// cell's own box and any sprites that stick out of that box.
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

    /// Redraws `cells` in `picture`, and returns a rectangle around all the pixels that changed.
    pub fn update(
        &mut self,
        scene: &dyn Scene,
        looks: &mut Looks,
        cells: impl IntoIterator<Item = Point>,
        picture: &mut Raster<Color>,
    ) -> Option<Region> {
        let side = self.block.height.max(MIN_SQUARE_SIDE);
        let mut squares = FxHashSet::default();
        for cell in cells {
            let region = self.set(scene, cell).map(|it| it.within(picture.size));
            if let Some(Region { start, end }) = region.filter(|it| it.size().count() > 0) {
                let start = start.map(|pixel| pixel / side);
                let end = end.map(|pixel| pixel.div_ceil(side));
                squares.extend(Region { start, end }.points());
            }
        }

        let mut dirty = None;
        for [x, y, _] in squares {
            let corner = [x, y].map(|square| (square * side) as isize);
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

    /// Draws the rectangle `region` of the map's picture, and returns its pixels.
    pub fn draw(&self, scene: &dyn Scene, looks: &mut Looks, region: Region) -> Raster<Color> {
        let [left, top, _] = region.start.map(|pixel| pixel as isize);
        let area = Bounds::of_size(region.size()).moved([left, top]);
        let corner_in_region = |cell: Point, offset: [isize; 2]| {
            let [x, y] = self.placing.corner(cell);
            [x + offset[0] - left, y + offset[1] - top]
        };
        let mut pixels = Raster::filled(region.size(), Color::CLEAR);

        for cell in self.placing.cells_over(area, Bounds::of_size(self.block)) {
            if self.cells[cell] == Cell::Undecided {
                let look = looks.of(scene.candidates_at(cell));
                self.draw_within_outline(&mut pixels, corner_in_region(cell, [0, 0]), look);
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
                    sprite.draw(
                        &mut pixels,
                        corner_in_region(cell, layer.offset),
                        layer.tint,
                    );
                }
            }
        }
        pixels
    }

    fn draw_within_outline(
        &self,
        pixels: &mut Raster<Color>,
        corner: [isize; 2],
        look: &Raster<Color>,
    ) {
        for pixel in Bounds::of_size(look.size)
            .moved(corner)
            .within(pixels.size)
            .points()
        {
            let [x, y] = [0, 1].map(|axis| (pixel[axis] as isize - corner[axis]) as usize);
            if self.placing.covers([x, y, 0]) {
                pixels[pixel] = look[[x, y, 0]];
            }
        }
    }
}
