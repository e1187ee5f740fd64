//! A pool is the samples of one run, which are all of one kind and share one list of symbols.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Sample, SampleKind, check_size};
use crate::error::{Diagnostic, Error, Result, Span};
use crate::grid::{Raster, Stagger, Topology, square_or_cubic};
use crate::limits;
use crate::model::tiled::Design;
use crate::model::{Color, Medium, Model, SymbolColor, SymbolDraft};

/// A value together with the name of the file that it was read from, for use in messages.
#[derive(Clone, Debug)]
pub struct Named<T> {
    /// The file's name as it appears in messages.
    pub name: String,
    /// The place where another file, such as a TOML file, refers to this file, if one does.
    pub span: Option<Span>,
    pub value: T,
}

impl<T> Named<T> {
    pub fn new(name: &str, value: T) -> Self {
        Self {
            name: name.to_owned(),
            span: None,
            value,
        }
    }

    /// Wraps `value` with the file name and span of `self`.
    pub fn with<U>(&self, value: U) -> Named<U> {
        Named {
            name: self.name.clone(),
            span: self.span.clone(),
            value,
        }
    }

    /// Adds this file's name to `error`, and points the error at the place that refers to the file.
    pub fn blame(&self, error: Error) -> Error {
        error.about(&self.name).at(self.span.clone())
    }
}

#[derive(Clone, Debug)]
pub struct Pool {
    pub kind: SampleKind,
    pub topology: &'static dyn Topology,
    pub symbols: Vec<SymbolDraft>,
    /// The cells of each sample, as indices into `symbols`.
    pub samples: Vec<Named<Raster<u16>>>,
    pub tiled: Option<Arc<Design>>,
    /// Warnings about places where a file may have been misread.
    pub warnings: Vec<Diagnostic>,
    /// Messages that tell the user what was detected in the files, such as the tile size. They are
    /// not warnings.
    pub notes: Vec<String>,
    /// Whether a picture that is read pixel by pixel seems to be a picture of a tile map. If so,
    /// the other warnings about samples are skipped, because their advice would mislead.
    pub looks_like_mockup: bool,
}

/// The key by which the symbols of different samples are merged. Two symbols become one if all the
/// fields of their keys are equal.
#[derive(PartialEq, Eq, Hash)]
struct Identity {
    name: String,
    art: Option<Raster<Color>>,
    color: Color,
    background: Option<Color>,
}

impl Identity {
    fn of(symbol: &SymbolDraft) -> Self {
        Self {
            name: symbol.name.clone(),
            art: symbol.art().cloned(),
            color: symbol.color.value(),
            background: symbol.background,
        }
    }
}

impl Pool {
    /// Merges `samples` into a pool with one shared list of symbols. There must be at least one
    /// sample.
    pub fn new(samples: impl IntoIterator<Item = Result<Named<Sample>>>) -> Result<Self> {
        let mut samples = samples.into_iter();
        let mut pool = Self::of_one(samples.next().expect("there is a sample")?)?;

        let mut indices = FxHashMap::default();
        let mut cell_count = pool.samples[0].value.size.count();
        for sample in samples {
            let sample = sample?;
            pool.check_fits(&sample)?;
            cell_count += sample.value.cells.size.count();
            check_total(cell_count)?;
            pool.add(sample, &mut indices)?;
        }

        pool.make_names_unique();
        pool.choose_colors();
        Ok(pool)
    }

    fn of_one(sample: Named<Sample>) -> Result<Self> {
        let size = sample.value.cells.size;
        check_size(size).map_err(|error| sample.blame(error))?;
        let Named { name, span, value } = sample;
        Ok(Self {
            kind: value.kind,
            topology: value
                .stagger
                .map_or(square_or_cubic(size), Stagger::topology),
            symbols: value.symbols,
            samples: vec![Named {
                name,
                span,
                value: value.cells,
            }],
            tiled: None,
            warnings: value.warnings,
            notes: Vec::new(),
            looks_like_mockup: false,
        })
    }

    /// Recovers the pool of samples that `model` was built from. Returns `None` for a tileset.
    pub fn of_model(model: &Model) -> Option<Self> {
        let samples = model.samples()?;
        Some(Self {
            kind: samples.kind,
            topology: model.topology,
            symbols: model.symbols.iter().map(|it| it.draft.clone()).collect(),
            samples: samples.grids.clone(),
            tiled: model.tiled.clone(),
            warnings: Vec::new(),
            notes: Vec::new(),
            looks_like_mockup: false,
        })
    }

    pub fn medium(&self) -> Medium {
        self.kind.medium(self.topology.is_3d())
    }

    /// Returns the name of each sample after the first that has no symbol in common with any other
    /// sample. Only the symbols for which `counts` is true are compared.
    pub fn strangers(&self, counts: &dyn Fn(&SymbolDraft) -> bool) -> Vec<String> {
        let symbols_of = |cells: &Raster<u16>| FxHashSet::from_iter(cells.values.iter().copied());
        let sets: Vec<FxHashSet<u16>> = self
            .samples
            .iter()
            .map(|it| symbols_of(&it.value))
            .collect();
        let mut owner_counts = vec![0; self.symbols.len()];
        for &symbol in sets.iter().flatten() {
            owner_counts[usize::from(symbol)] += 1;
        }

        let is_shared = |&symbol: &u16| {
            let index = usize::from(symbol);
            owner_counts[index] > 1 && counts(&self.symbols[index])
        };
        let later_samples = self.samples.iter().zip(&sets).skip(1);
        let strangers = later_samples.filter(|(_, set)| !set.iter().any(is_shared));
        strangers.map(|(sample, _)| sample.name.clone()).collect()
    }

    /// Fails unless `other` is of the same kind as the first sample, with cells of the same shape.
    fn check_fits(&self, other: &Named<Sample>) -> Result<()> {
        let first = &self.samples[0];
        let sample = &other.value;
        if sample.kind != self.kind {
            return Err(SampleKind::mismatch(
                first.with(self.kind),
                other.with(sample.kind),
            ));
        }

        let size = sample.cells.size;
        if square_or_cubic(size).is_3d() != self.topology.is_3d() {
            let message = format!(
                "flat samples and samples of several layers cannot be pooled: \
                 {} is {}, but {} is {size}",
                first.name, first.value.size, other.name
            );
            return Err(Error::new(message).at(other.span.clone()));
        }

        if sample.stagger != self.topology.stagger() {
            let message = format!(
                "{} and {} are staggered differently",
                first.name, other.name
            );
            return Err(Error::new(message)
                .at(other.span.clone())
                .hint("give both samples the same stagger: rows or columns, odd or even"));
        }
        if let Some(first_size) = self.symbols[0].art_size()
            && let Some(size) = sample.symbols[0].art_size()
            && size != first_size
        {
            let message = format!(
                "samples of different tile sizes: {} has tiles of {first_size}, but {} of {size}",
                first.name, other.name
            );
            let hint = "use maps that are made of the same tiles";
            return Err(Error::new(message).at(other.span.clone()).hint(hint));
        }
        Ok(())
    }

    /// Adds a sample to the pool, and merges its symbols with the pool's. `indices` caches the
    /// index of each symbol in the pool, and is filled on the first call.
    fn add(&mut self, sample: Named<Sample>, indices: &mut FxHashMap<Identity, u16>) -> Result<()> {
        if indices.is_empty() {
            for (index, symbol) in (0..).zip(&self.symbols) {
                indices.entry(Identity::of(symbol)).or_insert(index);
            }
        }

        let Named { name, span, value } = sample;
        let mut new_indices = Vec::new();
        for symbol in value.symbols {
            let next_index = self.symbols.len() as u16;
            let index = *indices.entry(Identity::of(&symbol)).or_insert(next_index);
            if index == next_index {
                self.push(symbol)?;
            }
            new_indices.push(index);
        }

        self.warnings.extend(value.warnings);
        self.samples.push(Named {
            name,
            span,
            value: value.cells.map(|index| new_indices[usize::from(index)]),
        });
        Ok(())
    }

    /// Adds a symbol and returns its index. It fails if the pool would then have too many symbols
    /// or pixels.
    pub(super) fn push(&mut self, symbol: SymbolDraft) -> Result<u16> {
        let symbol_count = self.symbols.len() + 1;
        let pixel_count = symbol_count * symbol.art_size().map_or(0, |size| size.count());
        if symbol_count <= limits::PATTERNS && pixel_count <= limits::IMAGE_PIXELS {
            self.symbols.push(symbol);
            return Ok(symbol_count as u16 - 1);
        }
        let message = format!(
            "there are too many different symbols: the limits are {}, and {} pixels of tiles",
            limits::PATTERNS,
            limits::IMAGE_PIXELS
        );
        Err(Error::new(message).hint("use fewer samples, a lower --symmetry, or --quantize"))
    }

    /// Renames each symbol whose name is already used by an earlier symbol, by appending its index,
    /// as in `wall (7)`.
    pub(super) fn make_names_unique(&mut self) {
        let mut names = FxHashSet::default();
        for (index, symbol) in self.symbols.iter_mut().enumerate() {
            while names.contains(&symbol.name) {
                symbol.name = format!("{} ({index})", symbol.name);
                symbol.family.clone_from(&symbol.name);
            }
            names.insert(symbol.name.clone());
        }
    }

    /// Makes up a colour for each symbol that is drawn as a plain colour but got none from its
    /// file. In 3D text samples, a space becomes transparent.
    fn choose_colors(&mut self) {
        if self.medium() != Medium::Colors {
            return;
        }
        for (index, symbol) in self.symbols.iter_mut().enumerate() {
            if !symbol.color.is_given() {
                symbol.color = SymbolColor::Chosen(symbol.default_voxel_color(index));
            }
        }
    }
}

fn check_total(cell_count: usize) -> Result<()> {
    if cell_count <= limits::SAMPLE_CELLS {
        return Ok(());
    }
    let message = format!(
        "the samples are too large together: the limit is {} cells",
        limits::SAMPLE_CELLS
    );
    Err(Error::new(message).hint("use fewer samples, or crop them"))
}
