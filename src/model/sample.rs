//! A sample: a small map, as symbols, to learn from.

use std::array;

use super::paint::{self, Art, Paint};
use super::{Color, Legend, Medium, Symbol, glyph, quantize};
use crate::error::{Diagnostic, Error, Result};
use crate::grid::{Orientation, Raster, Size, Topology, square_or_cubic};
use crate::limits;
use crate::settings::Settings;

#[derive(Clone, Debug)]
pub struct Sample {
    pub symbols: Vec<Symbol>,
    pub cells: Raster<u16>,
    pub topology: &'static dyn Topology,
    pub medium: Medium,
    /// Whether it came as pixels or voxels, and not as glyphs or names.
    pub is_image: bool,
    /// Where the file may have been misread.
    pub warnings: Vec<Diagnostic>,
}

impl Sample {
    pub fn new(symbols: Vec<Symbol>, cells: Raster<u16>, medium: Medium) -> Self {
        Self {
            topology: square_or_cubic(cells.size),
            symbols,
            cells,
            medium,
            is_image: false,
            warnings: Vec::new(),
        }
    }

    /// From a file of pixels or voxels.
    pub fn of_art(art: Art, settings: &Settings) -> Result<Self> {
        let Some(paint) = art.paint else {
            return Self::of_colors(art.colors, settings);
        };
        let indices = downscaled(paint.indices.clone(), settings)?;
        check_size(indices.size)?;
        let Legend { keys, cells } = Legend::number(indices.size, indices.values)?;

        // Colours that are merged are no longer those of the palette.
        if settings.quantize.is_some_and(|count| count < keys.len()) {
            return Self::of_colors(art.colors, settings);
        }
        Ok(Self {
            is_image: true,
            ..Self::new(palette_symbols(&paint, &keys), cells, Medium::Colors)
        })
    }

    /// From pixels or voxels, after `--downscale` and `--quantize`.
    pub fn of_colors(colors: Raster<Color>, settings: &Settings) -> Result<Self> {
        let mut colors = downscaled(colors, settings)?;
        check_size(colors.size)?;
        if let Some(count) = settings.quantize {
            quantize::apply(&mut colors.values, count);
        }

        let Legend { keys, cells } = Legend::number(colors.size, colors.values)?;
        let symbols = keys.into_iter().map(Symbol::of_color).collect();
        Ok(Self {
            is_image: true,
            ..Self::new(symbols, cells, Medium::Colors)
        })
    }

    /// From text. Layered text is a model in which the blank is air and every other glyph has a
    /// colour.
    pub fn of_glyphs(glyphs: &[String], cells: Raster<u16>) -> Self {
        let symbols = glyphs.iter().map(|glyph| Symbol::of_glyph(glyph)).collect();
        let mut sample = Self::new(symbols, cells, Medium::Glyphs);
        if sample.topology.is_3d() {
            sample.medium = Medium::Colors;
            for (index, symbol) in sample.symbols.iter_mut().enumerate() {
                symbol.color = symbol.default_voxel_color(index);
            }
        }
        sample
    }

    /// The cells in `orientation`. A box-drawing glyph that turns into one the sample lacks adds a
    /// symbol. The cells themselves use only the first `original_count` symbols.
    pub(super) fn oriented(
        &mut self,
        orientation: Orientation,
        original_count: usize,
    ) -> Raster<u16> {
        let mut turned_symbols = Vec::with_capacity(original_count);
        for index in 0..original_count {
            turned_symbols.push(self.orient_symbol(index, orientation) as u16);
        }
        let cells = self.cells.oriented(orientation);
        cells.map(|symbol| turned_symbols[symbol as usize])
    }

    /// The index of the symbol that the one at `index` turns into, which is added if it is new.
    fn orient_symbol(&mut self, index: usize, orientation: Orientation) -> usize {
        let symbol = &self.symbols[index];
        let glyph = glyph::oriented(&symbol.glyph, orientation);
        if glyph == symbol.glyph {
            return index;
        }
        if let Some(known) = self.symbols.iter().position(|other| other.glyph == glyph) {
            return known;
        }
        let turned = Symbol {
            color: symbol.color,
            own_color: symbol.own_color,
            background: symbol.background,
            ..Symbol::of_glyph(&glyph)
        };
        self.symbols.push(turned);
        self.symbols.len() - 1
    }
}

/// A symbol for each of the palette's `indices`. Those of one colour are a family.
fn palette_symbols(paint: &Paint, indices: &[u8]) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    for &index in indices {
        let color = paint.color(index);
        let mut symbol = Symbol::of_color(color);
        let shares_color = |&other: &u8| other != index && paint.color(other) == color;
        if indices.iter().any(shares_color) {
            symbol.name = paint::indexed_name(color, index);
        }
        if index != paint::EMPTY {
            symbol.paint = Some(paint.single(index));
        }
        symbols.push(symbol);
    }
    symbols
}

/// Keeps the middle of each block that is `--downscale` pixels or voxels a side.
fn downscaled<T: Copy>(art: Raster<T>, settings: &Settings) -> Result<Raster<T>> {
    let Some(factor) = settings.downscale.filter(|&factor| factor > 1) else {
        return Ok(art);
    };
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

pub(super) fn check_size(size: Size) -> Result<()> {
    if size.count() <= limits::SAMPLE_CELLS {
        return Ok(());
    }
    let message = format!(
        "at {size} it is too large for a sample: the limit is {} cells",
        limits::SAMPLE_CELLS
    );
    let hint = "a good sample is 10 to 100 pixels a side in a few colours: \
                crop it, or use --downscale and --quantize";
    Err(Error::new(message).hint(hint))
}
