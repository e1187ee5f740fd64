//! The pictures of the sample and the patterns that the side panels show. They are painted once
//! each time a map is loaded.

use std::sync::Arc;

use super::backdrop;
use super::painter::shrunk_block;
use crate::error::Result;
use crate::grid::{Raster, Size};
use crate::model::tiled::Projection;
use crate::model::{Cell, Color, Model};
use crate::render::{Camera, Canvas, Looks, Style, pattern_picture};
use crate::run::Map;

const MAX_PATTERNS: usize = 96;

pub struct Thumbnails {
    /// The picture of the first sample, or `None` for a tileset.
    pub sample: Option<Raster<Color>>,
    /// The pictures of the first `MAX_PATTERNS` patterns or tiles, in order.
    pub patterns: Vec<Raster<Color>>,
    /// The colour that is drawn behind the transparent pixels of the thumbnails and of the map.
    pub backdrop: Color,
}

impl Thumbnails {
    pub fn new(model: &Arc<Model>) -> Result<Self> {
        let largest_size = model.sample_sizes().next().unwrap_or(Size::ONE);
        let block = shrunk_block(model.block_size(), largest_size);
        let looks = Looks::with_block(model, Style::default(), block);

        let sample = sample_picture(model, &looks)?;
        let pattern_count = model.rules.pattern_count().min(MAX_PATTERNS);
        let patterns: Vec<_> = (0..pattern_count)
            .map(|pattern| pattern_picture(model, &looks, pattern))
            .collect::<Result<_>>()?;

        let backdrop = if fills_its_picture(model) {
            let pictures = sample.iter().chain(&patterns);
            backdrop::choose(pictures.flat_map(|picture| &picture.values).copied())
        } else {
            Color::CLEAR
        };
        Ok(Self {
            sample,
            patterns,
            backdrop,
        })
    }
}

/// Returns whether the model's cells fill a rectangular picture. Voxels, isometric tiles and
/// hexagons do not, and a background colour would show as a box around them.
fn fills_its_picture(model: &Model) -> bool {
    !model.is_3d() && model.projection() == Projection::Orthogonal
}

fn sample_picture(model: &Arc<Model>, looks: &Looks) -> Result<Option<Raster<Color>>> {
    let Some(samples) = model.samples() else {
        return Ok(None);
    };
    let map = Map::showing(model, samples.grids[0].value.map(Cell::Decided));
    let canvas = Canvas::new(&map, looks.clone(), Camera::default())?;
    Ok(Some(canvas.picture().clone()))
}
