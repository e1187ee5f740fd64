//! Maps as MagicaVoxel models.

use std::io::Write;

use dot_vox::{DotVoxData, Voxel};

use crate::error::{Error, Result};
use crate::grid::{Region, Size};
use crate::model::{Color, Legend, Model};
use crate::render::{Looks, Style};
use crate::run::{Map, Scene};

const LONGEST_SIDE: usize = 256;
const MAX_COLORS: usize = 255;

pub fn check(model: &Model, size: Size) -> Result<()> {
    let volume = size.times(model.block_size());
    if volume.axes().iter().all(|&side| side <= LONGEST_SIDE) {
        return Ok(());
    }
    Err(Error::new(format!(
        "a .vox model is at most {LONGEST_SIDE} voxels a side, and this one would be {volume}"
    ))
    .hint("use a smaller --size, or write JSON or layered text"))
}

pub fn write(map: &Map, mut out: &mut dyn Write) -> Result<()> {
    let mut looks = Looks::new(&map.model, Style::default());
    let (mut points, mut colors, block) = (Vec::new(), Vec::new(), looks.block);
    for site in map.size().points() {
        let voxels = Region::block(site, block)
            .points()
            .zip(&looks.of(map.candidates_at(site)).values);
        for (point, &color) in voxels.filter(|voxel| voxel.1.alpha() >= 128) {
            points.push(point.map(|axis| axis as u8));
            colors.push(color);
        }
    }
    let (mut palette, indices) = Legend::number(Size::flat(colors.len(), 1), colors)?;
    if palette.len() > MAX_COLORS {
        return Err(Error::new(format!(
            "a .vox model has at most {MAX_COLORS} colours, and this one has {}",
            palette.len()
        )));
    }
    palette.resize(256, Color::BLACK);
    let [x, y, z] = map.size().times(block).axes().map(|side| side as u32);
    let voxels = points
        .into_iter()
        .zip(indices.values)
        .map(|([x, y, z], index)| Voxel {
            x,
            y,
            z,
            i: index as u8,
        })
        .collect();
    let data = DotVoxData {
        version: 150,
        models: vec![dot_vox::Model {
            size: dot_vox::Size { x, y, z },
            voxels,
        }],
        palette: palette
            .into_iter()
            .map(|Color([r, g, b, _])| dot_vox::Color { r, g, b, a: 255 })
            .collect(),
        index_map: Vec::new(),
        materials: Vec::new(),
        scenes: Vec::new(),
        layers: Vec::new(),
    };
    Ok(data.write_vox(&mut out)?)
}
