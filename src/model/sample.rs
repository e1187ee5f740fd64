//! A sample: a small map, as symbols, to learn from.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::{Color, Medium, Symbol, glyph, quantize};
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

/// Numbers distinct things in the order in which they first appear.
pub struct Legend<K> {
    numbers: FxHashMap<K, u16>,
    pub keys: Vec<K>,
}

impl<K: Clone + Eq + Hash> Legend<K> {
    /// Replaces each of `values` by its number.
    pub fn number(
        size: Size,
        values: impl IntoIterator<Item = K>,
    ) -> Result<(Vec<K>, Raster<u16>)> {
        let mut legend = Self {
            numbers: FxHashMap::default(),
            keys: Vec::new(),
        };
        let values = values
            .into_iter()
            .map(|value| legend.add(value))
            .collect::<Result<_>>()?;
        Ok((legend.keys, Raster { size, values }))
    }

    fn add(&mut self, key: K) -> Result<u16> {
        if let Some(&number) = self.numbers.get(&key) {
            return Ok(number);
        }
        if self.keys.len() == limits::PATTERNS {
            return Err(Error::new(format!(
                "it has more than {} different colours or glyphs",
                limits::PATTERNS
            ))
            .hint(
                "a photograph needs to be made small and given few colours, as with --quantize 8",
            ));
        }
        self.numbers.insert(key.clone(), self.keys.len() as u16);
        self.keys.push(key);
        Ok(self.keys.len() as u16 - 1)
    }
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

    /// From pixels or voxels, after `--downscale` and `--quantize`.
    pub fn of_colors(mut colors: Raster<Color>, settings: &Settings) -> Result<Self> {
        if let Some(factor) = settings.downscale.filter(|&factor| factor > 1) {
            let (size, step) = (colors.size, |axis: usize| {
                if axis < 2 || colors.size.depth > 1 {
                    factor
                } else {
                    1
                }
            });
            let small = Size::from_fn(|axis| size.axes()[axis] / step(axis));
            if small.count() == 0 {
                return Err(Error::new(format!(
                    "at {size} it is too small for --downscale {factor}"
                )));
            }
            colors = Raster::from_fn(small, |point| {
                colors[std::array::from_fn(|axis| point[axis] * step(axis) + step(axis) / 2)]
            });
        }
        check_size(colors.size)?;
        if let Some(count) = settings.quantize {
            quantize::apply(&mut colors.values, count);
        }
        let (colors, cells) = Legend::number(colors.size, colors.values)?;
        Ok(Self {
            is_image: true,
            ..Self::new(
                colors.into_iter().map(Symbol::of_color).collect(),
                cells,
                Medium::Colors,
            )
        })
    }

    /// From text. Layered text is a model in which the blank is air and every other glyph has a colour.
    pub fn of_glyphs(glyphs: &[String], cells: Raster<u16>) -> Self {
        let mut symbols: Vec<Symbol> = glyphs.iter().map(|glyph| Symbol::of_glyph(glyph)).collect();
        let solid = square_or_cubic(cells.size).is_3d();
        for (index, symbol) in symbols.iter_mut().enumerate().filter(|_| solid) {
            symbol.color = if symbol.glyph == " " {
                Color::CLEAR
            } else {
                Color::distinct(index)
            };
        }
        Self::new(
            symbols,
            cells,
            if solid {
                Medium::Colors
            } else {
                Medium::Glyphs
            },
        )
    }

    /// The cells in `orientation`. A box-drawing glyph that turns into one the sample lacks adds a symbol.
    pub(super) fn oriented(&mut self, orientation: Orientation, originals: usize) -> Raster<u16> {
        let mut turned = |index: usize| {
            let symbol = &self.symbols[index];
            let glyph = glyph::oriented(&symbol.glyph, orientation);
            if glyph == symbol.glyph {
                return index as u16;
            }
            let Symbol {
                color,
                own_color,
                background,
                ..
            } = *symbol;
            let known = self.symbols.iter().position(|other| other.glyph == glyph);
            known.unwrap_or_else(|| {
                self.symbols.push(Symbol {
                    color,
                    own_color,
                    background,
                    ..Symbol::of_glyph(&glyph)
                });
                self.symbols.len() - 1
            }) as u16
        };
        let turned: Vec<u16> = (0..originals).map(&mut turned).collect();
        self.cells
            .oriented(orientation)
            .map(|symbol| turned[symbol as usize])
    }
}

pub(super) fn check_size(size: Size) -> Result<()> {
    if size.count() <= limits::SAMPLE_CELLS {
        return Ok(());
    }
    Err(Error::new(format!("at {size} it is too large for a sample: the limit is {} cells", limits::SAMPLE_CELLS))
        .hint("a good sample is 10 to 100 pixels a side in a few colours: crop it, or use --downscale and --quantize"))
}
