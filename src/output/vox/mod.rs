//! Writes maps as MagicaVoxel `.vox` models.

mod palette;

use std::io::Write;

use rustc_hash::FxHashMap;

use crate::error::{Error, Result};
use crate::grid::{Region, Size};
use crate::model::paint::{Paint, Palette};
use crate::model::{Cell, Color, Model};
use crate::render::{Looks, Style};
use crate::run::{Map, Scene};
use palette::{Assignment, Swatch};

const FORMAT_VERSION: u32 = 150;
const MAX_SIDE: usize = 256;

pub fn check(model: &Model, size: Size) -> Result<()> {
    if let Some(stagger) = model.topology.stagger() {
        return Err(Error::new(format!(
            "a .vox model cannot hold {}",
            stagger.noun()
        )));
    }
    let volume = size.times(model.block_size());
    if volume.axes().iter().all(|&side| side <= MAX_SIDE) {
        return Ok(());
    }
    let message =
        format!("a .vox model is at most {MAX_SIDE} voxels a side, and this one would be {volume}");
    Err(Error::new(message).hint("use a smaller --size, or write JSON or layered text"))
}

pub fn write(map: &Map, out: &mut dyn Write) -> Result<()> {
    let VisibleVoxels { voxels, swatches } = visible_voxels(map);
    let first_paint = map
        .model
        .symbols
        .iter()
        .find_map(|symbol| symbol.draft.paint());
    let base = first_paint.map(|paint| paint.palette.as_ref());
    let Assignment { palette, indices } = palette::assign(&swatches, base)?;

    let volume = map.size().times(map.model.block_size());
    let sides = volume.axes().map(|side| (side as u32).to_le_bytes());
    let mut voxel_list = Vec::from((voxels.len() as u32).to_le_bytes());
    for voxel in voxels {
        voxel_list.extend(voxel.position);
        voxel_list.push(indices[voxel.swatch as usize]);
    }

    let mut chunks = Vec::new();
    add_chunk(&mut chunks, b"SIZE", sides.as_flattened());
    add_chunk(&mut chunks, b"XYZI", &voxel_list);
    add_palette(&mut chunks, &palette);

    out.write_all(b"VOX ")?;
    out.write_all(&FORMAT_VERSION.to_le_bytes())?;
    out.write_all(&chunk_header(b"MAIN", 0, chunks.len()))?;
    out.write_all(&chunks)?;
    Ok(())
}

/// The solid voxels of a map, and the distinct colours and materials that they use. Empty voxels
/// are left out.
#[derive(Default)]
struct VisibleVoxels<'a> {
    voxels: Vec<Voxel>,
    /// The distinct kinds of voxel (colour, material and original palette index), in order of first
    /// appearance.
    swatches: Vec<Swatch<'a>>,
}

struct Voxel {
    position: [u8; 3],
    /// The voxel's colour and material, as an index into `VisibleVoxels::swatches`.
    swatch: u32,
}

fn visible_voxels(map: &Map) -> VisibleVoxels<'_> {
    let mut looks = Looks::new(&map.model, Style::default());
    let mut visible = VisibleVoxels::default();
    let mut numbers: FxHashMap<Swatch<'_>, u32> = FxHashMap::default();
    for cell in map.size().points() {
        let paint = match map.cells[cell] {
            Cell::Decided(symbol) => map.model.symbols[usize::from(symbol)].draft.paint(),
            Cell::Undecided | Cell::Hole => None,
        };
        let block = Region::block(cell, looks.block);
        let look = looks.of(map.candidates_at(cell));
        for (offset, (point, &color)) in block.points().zip(&look.values).enumerate() {
            if !color.is_mostly_opaque() {
                continue;
            }
            let swatch = swatch(color, paint, offset);
            let number = *numbers.entry(swatch).or_insert_with(|| {
                visible.swatches.push(swatch);
                visible.swatches.len() as u32 - 1
            });
            visible.voxels.push(Voxel {
                position: point.map(|position| position as u8),
                swatch: number,
            });
        }
    }
    visible
}

/// Returns the colour, material and original palette index of the voxel at `offset` in a symbol's
/// block. `paint` is the symbol's palette data from a `.vox` input. Without it, the voxel has only
/// a colour.
fn swatch(color: Color, paint: Option<&Paint>, offset: usize) -> Swatch<'_> {
    let Some(paint) = paint else {
        return Swatch {
            color,
            material: None,
            own_index: None,
        };
    };
    let index = paint.indices.values[offset];
    Swatch {
        color,
        material: paint.palette.materials.get(&index),
        own_index: Some(index),
    }
}

fn add_palette(chunks: &mut Vec<u8>, palette: &Palette) {
    // The `RGBA` chunk starts with the colour of palette index 1, and ends with a filler entry that
    // no voxel can use.
    let colors = palette.colors[1..].iter().chain([&Color::BLACK]);
    let entries: Vec<u8> = colors.flat_map(|color| color.opaque().rgba()).collect();
    add_chunk(chunks, b"RGBA", &entries);

    if let Some(order) = &palette.order {
        add_chunk(chunks, b"IMAP", order);
    }
    for (&index, material) in &palette.materials {
        let id = u32::from(index).to_le_bytes();
        let content = [&id[..], &material.properties].concat();
        add_chunk(chunks, &material.chunk_name, &content);
    }
}

fn add_chunk(chunks: &mut Vec<u8>, name: &[u8; 4], content: &[u8]) {
    chunks.extend(chunk_header(name, content.len(), 0));
    chunks.extend_from_slice(content);
}

fn chunk_header(name: &[u8; 4], content_length: usize, children_length: usize) -> Vec<u8> {
    let [content, children] = [content_length, children_length].map(|length| length as u32);
    [*name, content.to_le_bytes(), children.to_le_bytes()].concat()
}
