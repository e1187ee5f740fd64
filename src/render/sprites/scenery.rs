//! The sprites and layers of a Tiled design, at the size at which they are drawn.

use super::placing::scaled;
use crate::grid::Size;
use crate::model::Model;
use crate::model::tiled::{Bounds, Design, Sprite, Tint};
use crate::render::looks::shrunk;

#[derive(Debug)]
pub struct Scenery {
    /// For each of the design's tiles.
    pub sprites: Vec<Sprite>,
    /// For each of the design's layers. One that never shows anything is `None`.
    pub layers: Vec<Option<ShownLayer>>,
}

#[derive(Debug)]
pub struct ShownLayer {
    pub offset: [isize; 2],
    pub tint: Tint,
    /// All that a cell can draw on it, from the cell's corner.
    pub reach: Bounds,
}

impl Scenery {
    /// For cells of the size `block`, which is at most the design's.
    pub fn new(model: &Model, design: &Design, block: Size) -> Self {
        let sprites: Vec<Sprite> = design
            .tiles
            .iter()
            .map(|it| shrink(&it.sprite, design.cell, block))
            .collect();

        let mut layers: Vec<Option<ShownLayer>> = design.layers.iter().map(|_| None).collect();
        for placement in model.symbols.iter().flat_map(|symbol| &symbol.stack) {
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
        Self { sprites, layers }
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
