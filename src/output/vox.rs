//! Maps as MagicaVoxel models.

use std::io::Write;

use dot_vox::{DotVoxData, Voxel};

use crate::error::{Error, Result};
use crate::grid::{Region, Size};
use crate::model::{Color, Legend, Model};
use crate::render::{Looks, Style};
use crate::run::{Map, Scene};

const FORMAT_VERSION: u32 = 150;
const MAX_SIDE: usize = 256;
const MAX_COLORS: usize = 255;
/// A file's palette has this many entries, however few are used.
const PALETTE_ENTRIES: usize = 256;

pub fn check(model: &Model, size: Size) -> Result<()> {
    let volume = size.times(model.block_size());
    if volume.axes().iter().all(|&side| side <= MAX_SIDE) {
        return Ok(());
    }
    let message =
        format!("a .vox model is at most {MAX_SIDE} voxels a side, and this one would be {volume}");
    Err(Error::new(message).hint("use a smaller --size, or write JSON or layered text"))
}

pub fn write(map: &Map, mut out: &mut dyn Write) -> Result<()> {
    let VisibleVoxels { positions, colors } = visible_voxels(map);
    let legend = Legend::number(Size::flat(colors.len(), 1), colors)?;
    let palette = file_palette(legend.keys)?;

    let mut voxels = Vec::with_capacity(positions.len());
    for ([x, y, z], index) in positions.into_iter().zip(legend.cells.values) {
        let i = index as u8;
        voxels.push(Voxel { x, y, z, i });
    }
    let volume = map.size().times(map.model.block_size());
    let [x, y, z] = volume.axes().map(|side| side as u32);
    let size = dot_vox::Size { x, y, z };

    let data = DotVoxData {
        version: FORMAT_VERSION,
        models: vec![dot_vox::Model { size, voxels }],
        palette,
        index_map: Vec::new(),
        materials: Vec::new(),
        scenes: Vec::new(),
        layers: Vec::new(),
    };
    data.write_vox(&mut out)?;
    Ok(())
}

/// The voxels that are not air, in the same order in both lists.
#[derive(Default)]
struct VisibleVoxels {
    positions: Vec<[u8; 3]>,
    colors: Vec<Color>,
}

fn visible_voxels(map: &Map) -> VisibleVoxels {
    let mut looks = Looks::new(&map.model, Style::default());
    let mut voxels = VisibleVoxels::default();
    for cell in map.size().points() {
        let block = Region::block(cell, looks.block);
        let look = looks.of(map.candidates_at(cell));
        for (point, &color) in block.points().zip(&look.values) {
            if color.is_mostly_opaque() {
                voxels.positions.push(point.map(|position| position as u8));
                voxels.colors.push(color);
            }
        }
    }
    voxels
}

fn file_palette(mut colors: Vec<Color>) -> Result<Vec<dot_vox::Color>> {
    if colors.len() > MAX_COLORS {
        return Err(Error::new(format!(
            "a .vox model has at most {MAX_COLORS} colours, and this one has {}",
            colors.len()
        )));
    }
    colors.resize(PALETTE_ENTRIES, Color::BLACK);
    let entry = |Color([r, g, b, _])| dot_vox::Color { r, g, b, a: 255 };
    Ok(colors.into_iter().map(entry).collect())
}
