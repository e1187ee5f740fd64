//! Turns images and voxel models into samples, applying `--downscale` and `--quantize` first.

use std::array;

use rustc_hash::FxHashSet;

use super::mockup::unasked_mockup_warning;
use super::{Named, Pool, Sample, SampleKind, check_size};
use crate::error::{Error, Result};
use crate::grid::{Raster, Size, square_or_cubic};
use crate::model::paint::{self, Art, Paint};
use crate::model::{Artwork, Color, Legend, SymbolDraft, quantize};
use crate::settings::Settings;

const TILE_MAP_HINT: &str = "if it is a picture of a tile map, add --tile-size auto";

impl Pool {
    /// Turns `pictures` into a pool of samples that share their symbols. There must be at least one
    /// picture.
    pub fn of_pictures(mut pictures: Vec<Named<Art>>, settings: &Settings) -> Result<Self> {
        for picture in &mut pictures {
            prepare(&mut picture.value, settings).map_err(|error| picture.blame(error))?;
        }
        if let Some(count) = settings.quantize {
            quantize_together(&mut pictures, count);
        }

        let colors: Vec<Named<&Raster<Color>>> = pictures
            .iter()
            .map(|it| it.with(&it.value.colors))
            .collect();
        if let Some(size) = settings.tile_size {
            return Self::of_mockups(&colors, size, settings.tile_offset);
        }

        let mut pool = Self::of_pixels(&pictures)?;
        let mut warnings = Vec::new();
        if settings.downscale.is_none() {
            warnings.extend(colors.iter().filter_map(unasked_mockup_warning));
        }
        pool.looks_like_mockup = !warnings.is_empty();
        pool.warnings.extend(warnings);
        Ok(pool)
    }

    /// Turns `pictures` into a pool of samples in which each pixel or voxel is one cell.
    fn of_pixels(pictures: &[Named<Art>]) -> Result<Self> {
        let shared_colors = colors_at_several_indices(pictures);
        Self::new(pictures.iter().map(|picture| {
            let art = &picture.value;
            let sample = match &art.paint {
                Some(paint) => of_paint(paint, &shared_colors),
                None => of_colors(&art.colors),
            };
            Ok(picture.with(sample.map_err(|error| picture.blame(error))?))
        }))
    }
}

/// Applies `--downscale` to `art`, and fails if it is too large or does not suit `--tile-size` or
/// `--tile-offset`.
fn prepare(art: &mut Art, settings: &Settings) -> Result<()> {
    downscale(art, settings)?;
    match settings.tile_size {
        Some(_) if art.size().depth > 1 => Err(Error::new(
            "--tile-size is for flat pictures, and this has several layers",
        )),
        None if settings.tile_offset.is_some() => Err(Error::new(
            "--tile-offset has no meaning without --tile-size",
        )),
        None => check_size(art.size()).map_err(|error| error.hint(TILE_MAP_HINT)),
        Some(_) => Ok(()),
    }
}

fn of_colors(colors: &Raster<Color>) -> Result<Sample> {
    let Legend { keys, cells } = Legend::number(colors.size, colors.values.iter().copied())?;
    let symbols = keys.into_iter().map(SymbolDraft::of_color).collect();
    Ok(Sample::new(SampleKind::Image, symbols, cells))
}

/// Makes a sample from voxels, with one symbol for each palette index in use. Indices that have the
/// same colour, as listed in `shared_colors`, get the index added to their names but keep the
/// colour as their common family name.
fn of_paint(paint: &Paint, shared_colors: &FxHashSet<Color>) -> Result<Sample> {
    let indices = &paint.indices;
    let Legend { keys, cells } = Legend::number(indices.size, indices.values.iter().copied())?;

    let mut symbols = Vec::new();
    for index in keys {
        let color = paint.color(index);
        let mut symbol = SymbolDraft::of_color(color);
        if shared_colors.contains(&color) {
            symbol.name = paint::indexed_name(color, index);
        }
        if index != paint::EMPTY {
            symbol.artwork = Artwork::Voxel(paint.single(index));
        }
        symbols.push(symbol);
    }
    Ok(Sample::new(SampleKind::Image, symbols, cells))
}

/// Returns the colours that some voxel model uses at more than one index of its palette.
fn colors_at_several_indices(pictures: &[Named<Art>]) -> FxHashSet<Color> {
    let mut shared = FxHashSet::default();
    for paint in pictures.iter().filter_map(|it| it.value.paint.as_ref()) {
        let mut seen = FxHashSet::default();
        for color in used_indices(paint).map(|index| paint.color(index)) {
            let is_new = seen.insert(color);
            if !is_new {
                shared.insert(color);
            }
        }
    }
    shared
}

fn used_indices(paint: &Paint) -> impl Iterator<Item = u8> {
    let mut is_used = [false; 256];
    for &index in &paint.indices.values {
        is_used[usize::from(index)] = true;
    }
    (0..=u8::MAX).filter(move |&index| is_used[usize::from(index)])
}

/// Reduces all the pictures to one shared palette of at most `count` colours.
fn quantize_together(pictures: &mut [Named<Art>], count: usize) {
    let mut pixels = Vec::new();
    for picture in pictures.iter() {
        pixels.extend_from_slice(&picture.value.colors.values);
    }
    quantize::apply(&mut pixels, count);

    let mut rest = &pixels[..];
    for picture in pictures {
        let art = &mut picture.value;
        let own_pixels;
        (own_pixels, rest) = rest.split_at(art.colors.values.len());

        // Drop the `.vox` palette if colours were merged, since it no longer matches the voxels.
        let has_changed = art.colors.values != own_pixels;
        art.paint
            .take_if(|paint| has_changed || used_indices(paint).count() > count);
        art.colors.values.copy_from_slice(own_pixels);
    }
}

fn downscale(art: &mut Art, settings: &Settings) -> Result<()> {
    let Some(factor) = settings.downscale.filter(|&factor| factor > 1) else {
        return Ok(());
    };
    art.colors = downscaled(&art.colors, factor)?;
    if let Some(paint) = &mut art.paint {
        paint.indices = downscaled(&paint.indices, factor)?;
    }
    Ok(())
}

/// Shrinks `art` by `factor`, keeping the middle pixel or voxel of each block.
fn downscaled<T: Copy>(art: &Raster<T>, factor: usize) -> Result<Raster<T>> {
    let size = art.size;
    let block = square_or_cubic(size).window(factor).axes();
    let small_size = Size::from_fn(|axis| size.axes()[axis] / block[axis]);
    if small_size.count() == 0 {
        let message = format!("at {size} it is too small for --downscale {factor}");
        return Err(Error::new(message));
    }
    Ok(Raster::from_fn(small_size, |point| {
        let middle = array::from_fn(|axis| point[axis] * block[axis] + block[axis] / 2);
        art[middle]
    }))
}
