//! Computes the *look* of one cell, which is the block of pixels or voxels that is drawn for it.

use std::array;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::sprites::Scenery;
use super::style::{Style, View, heat};
use crate::grid::{Raster, Size};
use crate::model::{Cell, Color, Medium, Model, Symbol, glyph, hexagon};
use crate::run::{Candidates, SymbolWeight};
use crate::solve::bits;

/// The memory limit for cached pictures of undecided cells. The cache is emptied when it grows past
/// this limit.
const MAX_CACHED_BYTES: usize = 6 << 20;
/// An estimate of the bytes that one cache entry uses in addition to its key and its pixels.
const ENTRY_OVERHEAD_BYTES: usize = 128;

#[derive(Clone, Debug)]
pub struct Looks {
    model: Arc<Model>,
    style: Style,
    pub block: Size,
    /// The block of pixels or voxels that is drawn for each symbol, indexed by symbol.
    pub art: Arc<[Raster<Color>]>,
    /// The sprites and layers of a model whose cells overlap in the picture, such as hexagons. It
    /// is `None` for a model whose cells are simply pasted side by side.
    pub(super) scenery: Option<Arc<Scenery>>,
    blank: Raster<Color>,
    /// The blocks already drawn for undecided cells. A key is the cell's domain, as the words of a
    /// bit set, followed by the cell's slot within the pattern.
    cache: FxHashMap<Vec<u64>, Raster<Color>>,
    /// A buffer for building cache keys. It is reused so that a look-up does not allocate.
    key: Vec<u64>,
}

impl Looks {
    pub fn new(model: &Arc<Model>, style: Style) -> Self {
        Self::with_block(model, style, model.block_size())
    }

    /// Creates looks in which every cell is drawn at the smaller size `block`. The art is scaled
    /// down by averaging its pixels.
    pub fn with_block(model: &Arc<Model>, style: Style, block: Size) -> Self {
        let full_block = model.block_size();
        let art: Arc<[Raster<Color>]> = model
            .symbols
            .iter()
            .map(|symbol| shrunk(draw(symbol, model, full_block), block))
            .collect();
        let scenery = model
            .has_overlapping_cells()
            .then(|| Scenery::new(model, &art, block));
        Self {
            model: Arc::clone(model),
            style,
            block,
            art,
            scenery: scenery.map(Arc::new),
            blank: Raster::filled(block, Color::CLEAR),
            cache: FxHashMap::default(),
            key: Vec::new(),
        }
    }

    pub fn of(&mut self, candidates: Candidates<'_>) -> &Raster<Color> {
        match candidates {
            Candidates::One(symbol) => &self.art[symbol as usize],
            Candidates::Hole => &self.blank,
            Candidates::Several { domain, slot } => self.cached(domain, slot),
        }
    }

    fn cached(&mut self, domain: &[u64], slot: usize) -> &Raster<Color> {
        self.key.clear();
        self.key.extend_from_slice(domain);
        self.key.push(slot as u64);

        if !self.cache.contains_key(&self.key) {
            if self.cached_bytes() > MAX_CACHED_BYTES {
                self.cache.clear();
            }
            let block = if self.model.is_3d() {
                self.undecided_3d(domain, slot)
            } else {
                self.undecided_flat(domain, slot)
            };
            self.cache.insert(self.key.clone(), block);
        }
        &self.cache[&self.key]
    }

    fn cached_bytes(&self) -> usize {
        let block_bytes = self.block.count() * size_of::<Color>();
        let key_bytes = self.key.len() * size_of::<u64>();
        self.cache.len() * (block_bytes + key_bytes + ENTRY_OVERHEAD_BYTES)
    }

    fn undecided_flat(&self, domain: &[u64], slot: usize) -> Raster<Color> {
        if self.style.black_untouched && domain == self.model.rules.all {
            return Raster::filled(self.block, Color::BLACK);
        }
        match self.style.view {
            View::Blend => self.blend(Candidates::Several { domain, slot }),
            View::Entropy => Raster::filled(self.block, heat(&self.model, domain)),
        }
    }

    /// Returns the voxels to draw for an undecided cell of a 3D map. Blending the candidates would
    /// hide everything behind the cell, so the cell stays empty unless its symbol is already
    /// certain. The entropy view also draws cells that are nearly decided.
    fn undecided_3d(&self, domain: &[u64], slot: usize) -> Raster<Color> {
        let candidates = Candidates::Several { domain, slot };
        if let Cell::Decided(symbol) = candidates.cell(&self.model) {
            return self.art[symbol as usize].clone();
        }
        let is_nearly_decided = bits::count(domain) <= self.model.rules.pattern_count() / 4;
        if self.style.view == View::Entropy && is_nearly_decided {
            Raster::filled(self.block, heat(&self.model, domain))
        } else {
            self.blank.clone()
        }
    }

    /// Blends the art of all the candidate symbols by their weights. This is `Color::blend` for
    /// every pixel, but it adds one whole block at a time so that the compiler can vectorise the
    /// loop.
    fn blend(&self, candidates: Candidates<'_>) -> Raster<Color> {
        let weights = candidates.weights(&self.model);
        let total_weight: f32 = weights.iter().map(|entry| entry.weight as f32).sum();

        // Each pixel has four sums: red, green and blue, each weighted by opacity, and then the
        // total opacity.
        let mut pixel_sums = vec![[0.0f32; 4]; self.block.count()];
        for SymbolWeight { symbol, weight } in weights {
            let chance = weight as f32 / total_weight;
            let pixels = &self.art[symbol as usize].values;
            for (sums, &Color([r, g, b, a])) in pixel_sums.iter_mut().zip(pixels) {
                let visible = f32::from(a) * chance;
                for (sum, value) in sums.iter_mut().zip([r, g, b, 1]) {
                    *sum += visible * f32::from(value);
                }
            }
        }
        Raster {
            size: self.block,
            values: pixel_sums.into_iter().map(color_from_sums).collect(),
        }
    }
}

fn color_from_sums([r, g, b, visible]: [f32; 4]) -> Color {
    let channels = [r / visible, g / visible, b / visible, visible];
    Color::new(channels.map(|channel| (channel + 0.5) as u8))
}

/// Draws the block of pixels or voxels for one symbol. A tile that has no art, in a tileset whose
/// other tiles do, is drawn as its glyph or as a solid colour.
fn draw(symbol: &Symbol, model: &Model, block: Size) -> Raster<Color> {
    if let Some(art) = symbol.draft.art() {
        return art.clone();
    }
    if let Some(stagger) = model.topology.stagger() {
        return hexagon::cut_out(draw_on_hexagon(symbol, model, block), stagger);
    }
    match model.medium {
        Medium::Glyphs => draw_glyph(symbol, block.width / glyph::COLUMN_WIDTH).resized(block),
        // Draw the glyph two text columns wide, because that makes its bitmap square.
        Medium::Art if !model.is_3d() && !symbol.draft.color.is_given() => {
            draw_glyph(symbol, 2).resized(block)
        }
        _ => Raster::filled(block, symbol.color()),
    }
}

/// Draws a symbol that has no art for a hexagonal map: either as a solid colour, or as its glyph
/// centred on its background colour. The caller cuts the result to the shape of a hexagon.
fn draw_on_hexagon(symbol: &Symbol, model: &Model, block: Size) -> Raster<Color> {
    let is_glyph = symbol.draft.glyph.is_some()
        && (model.medium == Medium::Glyphs || !symbol.draft.color.is_given());
    if !is_glyph {
        return Raster::filled(block, symbol.color());
    }
    let mut drawn = draw_glyph(symbol, glyph::columns(symbol.glyph()));
    drawn = drawn.resized(Size::from_fn(|axis| {
        drawn.size.axes()[axis].min(block.axes()[axis])
    }));
    let mut art = Raster::filled(block, symbol.draft.background.unwrap_or(Color::PAPER));
    art.paste(
        array::from_fn(|axis| (block.axes()[axis] - drawn.size.axes()[axis]) / 2),
        &drawn,
    );
    art
}

fn draw_glyph(symbol: &Symbol, columns: usize) -> Raster<Color> {
    let glyph = if symbol.draft.glyph.is_some() {
        symbol.glyph()
    } else {
        "█"
    };
    let paper = symbol.draft.background.unwrap_or(Color::PAPER);
    glyph::bitmap(glyph, columns).map(|inked| if inked { symbol.color() } else { paper })
}

/// Scales `art` down to `size`. Each new pixel is the average of the original pixels that it
/// covers.
pub(super) fn shrunk(art: Raster<Color>, size: Size) -> Raster<Color> {
    if art.size == size {
        return art;
    }
    Raster::from_fn(size, |point| {
        let portion = art.portion(point, size);
        Color::mean(portion.points().map(|pixel| art[pixel]))
    })
}
