//! Holds a model's sprites and layers, scaled to the size at which the map is drawn.

use super::placing::scaled;
use crate::grid::{Raster, Size};
use crate::model::tiled::{Bounds, Design, Placement, Sprite, Stack, Tint};
use crate::model::{Color, Model};
use crate::render::looks::shrunk;

#[derive(Debug)]
pub struct Scenery {
    /// The sprites that each symbol draws, and the layer on which each goes. It is indexed by
    /// symbol.
    pub stacks: Vec<Stack>,
    /// The sprite of each tile of a Tiled input. Other inputs have one sprite for each symbol.
    pub sprites: Vec<Sprite>,
    /// The drawing settings of each layer. A layer that is hidden or never has a tile is `None`.
    pub layers: Vec<Option<ShownLayer>>,
}

#[derive(Debug)]
pub struct ShownLayer {
    pub offset: [isize; 2],
    pub tint: Tint,
    /// The rectangle that holds everything a cell can draw on this layer, relative to the cell's
    /// top left corner.
    pub reach: Bounds,
}

impl Scenery {
    /// Collects the model's sprites and layers for cells of the pixel size `block`. `art` holds a
    /// picture of that size for each symbol, and supplies the sprites unless the input came from
    /// Tiled.
    pub fn new(model: &Model, art: &[Raster<Color>], block: Size) -> Self {
        if let Some(design) = &model.tiled {
            return Self::of_design(model, design, block);
        }
        let layer = ShownLayer {
            offset: [0, 0],
            tint: Tint::default(),
            reach: Bounds::of_size(block),
        };
        let sprite = |pixels: &Raster<Color>| Sprite {
            pixels: pixels.clone(),
            corner: [0, 0],
        };
        Self {
            stacks: (0..art.len())
                .map(|symbol| vec![Placement::new(0, symbol)])
                .collect(),
            sprites: art.iter().map(sprite).collect(),
            layers: vec![Some(layer)],
        }
    }

    /// Collects the sprites and layers of a Tiled input, scaled down for cells of the pixel size
    /// `block`. `block` must not be larger than the input's own cell size.
    fn of_design(model: &Model, design: &Design, block: Size) -> Self {
        let sprites: Vec<Sprite> = design
            .tiles
            .iter()
            .map(|it| shrink(&it.sprite, design.cell, block))
            .collect();

        let mut layers: Vec<Option<ShownLayer>> = design.layers.iter().map(|_| None).collect();
        for placement in model.symbols.iter().flat_map(|symbol| symbol.draft.stack()) {
            let layer = &design.layers[placement.layer];
            if layer.is_hidden {
                continue;
            }
            let offset = scaled(layer.offset, design.cell, block);
            let reach = sprites[placement.tile].bounds().moved(offset);
            let shown = layers[placement.layer].get_or_insert(ShownLayer {
                offset,
                tint: layer.tint,
                reach,
            });
            shown.reach = shown.reach.union(reach);
        }
        let stacks = model
            .symbols
            .iter()
            .map(|it| it.draft.stack().to_vec())
            .collect();
        Self {
            stacks,
            sprites,
            layers,
        }
    }
}

fn shrink(sprite: &Sprite, full: Size, block: Size) -> Sprite {
    let Bounds { start, end } = sprite.bounds();
    let [start, end] = [start, end].map(|corner| scaled(corner.map(|it| it as f64), full, block));
    let size = Bounds { start, end }.size();
    Sprite {
        pixels: shrunk(
            sprite.pixels.clone(),
            Size::flat(size.width.max(1), size.height.max(1)),
        ),
        corner: start,
    }
}
