//! What one site looks like: a block of pixels or voxels.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::grid::{Raster, Size};
use crate::model::{Cell, Color, Medium, Model, Symbol, glyph};
use crate::run::Candidates;

/// How undecided cells are drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum View {
    /// As the weighted mean of what is still possible.
    #[default]
    Blend,
    /// As a heat map of how open the choice still is.
    Entropy,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Style {
    pub view: View,
    /// Whether a cell in which everything is still possible is black.
    pub black_untouched: bool,
}

/// Blends are forgotten when they take this much memory.
const MAX_CACHED_BYTES: usize = 6 << 20;

#[derive(Clone, Debug)]
pub struct Looks {
    model: Arc<Model>,
    style: Style,
    pub block: Size,
    /// For each symbol.
    pub art: Arc<[Raster<Color>]>,
    blank: Raster<Color>,
    /// By domain and slot.
    blends: FxHashMap<Vec<u64>, Raster<Color>>,
    key: Vec<u64>,
}

impl Looks {
    pub fn new(model: &Arc<Model>, style: Style) -> Self {
        Self::with_block(model, style, model.block_size())
    }

    /// Looks whose blocks are shrunk, by averaging, to `block`.
    pub fn with_block(model: &Arc<Model>, style: Style, block: Size) -> Self {
        let full = model.block_size();
        let shrunk = |art: Raster<Color>| match art.size == block {
            true => art,
            false => Raster::from_fn(block, |point| {
                Color::mean(art.portion(point, block).points().map(|pixel| art[pixel]))
            }),
        };
        let art = model
            .symbols
            .iter()
            .map(|symbol| shrunk(draw(symbol, model, full)))
            .collect();
        let blank = Raster::filled(block, Color::CLEAR);
        Self {
            model: Arc::clone(model),
            style,
            block,
            art,
            blank,
            blends: FxHashMap::default(),
            key: Vec::new(),
        }
    }

    pub fn of(&mut self, site: Candidates<'_>) -> &Raster<Color> {
        let (domain, slot) = match site {
            Candidates::One(symbol) => return &self.art[symbol as usize],
            Candidates::Hole => return &self.blank,
            Candidates::Several { domain, slot } => (domain, slot),
        };
        self.key.clear();
        self.key.extend(domain.iter().chain(&[slot as u64]));
        if !self.blends.contains_key(&self.key) {
            if self.blends.len() * (self.block.count() * 4 + self.key.len() * 8 + 128)
                > MAX_CACHED_BYTES
            {
                self.blends.clear();
            }
            self.blends
                .insert(self.key.clone(), self.undecided(site, domain));
        }
        &self.blends[&self.key]
    }

    /// `Color::blend` for every pixel, one whole block after another so that the compiler can use vectors.
    fn blend(&self, odds: &[(u16, u32)]) -> Raster<Color> {
        let total: f32 = odds.iter().map(|entry| entry.1 as f32).sum();
        let mut sums = vec![[0.0f32; 4]; self.block.count()];
        for &(symbol, share) in odds {
            let part = share as f32 / total;
            for (sum, &Color([r, g, b, a])) in
                sums.iter_mut().zip(&self.art[symbol as usize].values)
            {
                let visible = f32::from(a) * part;
                sum.iter_mut()
                    .zip([r, g, b, 1])
                    .for_each(|(sum, value)| *sum += visible * f32::from(value));
            }
        }
        let color = |[r, g, b, a]: [f32; 4]| {
            Color::new([r / a, g / a, b / a, a].map(|channel| (channel + 0.5) as u8))
        };
        Raster {
            size: self.block,
            values: sums.into_iter().map(color).collect(),
        }
    }

    fn undecided(&self, site: Candidates<'_>, domain: &[u64]) -> Raster<Color> {
        let (model, is_untouched) = (&self.model, domain == self.model.rules.all);
        let filled = |color: Color| Raster::filled(self.block, color);
        match (self.style.view, model.is_3d()) {
            (_, false) if is_untouched && self.style.black_untouched => filled(Color::BLACK),
            (View::Entropy, false) => filled(heat(model, domain)),
            (View::Blend, false) => self.blend(&site.odds(model)),
            // A fog would hide everything behind it, so a solid shows only what is certain, or nearly so.
            (view, true) => match site.cell(model) {
                Cell::Decided(symbol) => self.art[symbol as usize].clone(),
                _ if view == View::Entropy
                    && crate::solve::bits::count(domain) * 4 <= model.rules.pattern_count() =>
                {
                    filled(heat(model, domain))
                }
                _ => self.blank.clone(),
            },
        }
    }
}

/// The heat map's colour for a domain: deep violet when nearly decided, up to pale gold when wide open.
pub fn heat(model: &Model, domain: &[u64]) -> Color {
    const STOPS: [u32; 5] = [0x1b1145, 0x5c1a7a, 0xb5367a, 0xf1704f, 0xfbd98a];
    let openness = model.rules.entropy(domain) / model.rules.entropy(&model.rules.all).max(0.01);
    // Few enough shades that a GIF's palette holds them all.
    let position = (openness.clamp(0.0, 1.0) * 63.0).round() / 16.0;
    Color::rgb(STOPS[position as usize])
        .toward(Color::rgb(STOPS[position as usize + 1]), position.fract())
}

/// A symbol's block. A tile without art in a set that has some is drawn as its glyph or its colour.
fn draw(symbol: &Symbol, model: &Model, block: Size) -> Raster<Color> {
    match &symbol.art {
        Some(art) => art.clone(),
        None if model.medium == Medium::Glyphs
            || (model.medium == Medium::Art && !model.is_3d() && !symbol.own_color) =>
        {
            let columns = if model.medium == Medium::Glyphs {
                block.width / 8
            } else {
                2
            };
            let glyph = if symbol.own_glyph {
                &symbol.glyph
            } else {
                "█"
            };
            let paper = symbol.background.unwrap_or(Color::PAPER);
            glyph::bitmap(glyph, columns)
                .map(|inked| if inked { symbol.color } else { paper })
                .resized(block)
        }
        None => Raster::filled(block, symbol.color),
    }
}
