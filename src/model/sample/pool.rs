//! One or more samples of one kind, with one list of symbols.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Sample, SampleKind, check_size};
use crate::error::{Diagnostic, Error, Result, Span};
use crate::grid::{Raster, Stagger, Topology, square_or_cubic};
use crate::limits;
use crate::model::tiled::Design;
use crate::model::{Color, Medium, Model, Symbol};

/// Something that was read from a file.
#[derive(Clone, Debug)]
pub struct Named<T> {
    /// What messages call the file.
    pub name: String,
    /// Where another file names it, if one does.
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

    /// Something else from the same file.
    pub fn with<U>(&self, value: U) -> Named<U> {
        Named {
            name: self.name.clone(),
            span: self.span.clone(),
            value,
        }
    }

    /// `error`, as a fault of this file.
    pub fn blame(&self, error: Error) -> Error {
        error.about(&self.name).at(self.span.clone())
    }
}

#[derive(Clone, Debug)]
pub struct Pool {
    pub kind: SampleKind,
    pub topology: &'static dyn Topology,
    pub symbols: Vec<Symbol>,
    /// The cells of each sample.
    pub samples: Vec<Named<Raster<u16>>>,
    pub tiled: Option<Arc<Design>>,
    /// Where a file may have been misread.
    pub warnings: Vec<Diagnostic>,
    /// What was found out about the files, which is no fault.
    pub notes: Vec<String>,
    /// Whether a picture that is read pixel by pixel seems to be a tile map. Any other remedy would
    /// then mislead.
    pub looks_like_mockup: bool,
}

/// Symbols of different samples are one if they agree in all of this.
#[derive(PartialEq, Eq, Hash)]
struct Identity {
    name: String,
    art: Option<Raster<Color>>,
    color: Color,
    background: Option<Color>,
}

impl Identity {
    fn of(symbol: &Symbol) -> Self {
        Self {
            name: symbol.name.clone(),
            art: symbol.art.clone(),
            color: symbol.color,
            background: symbol.background,
        }
    }
}

impl Pool {
    /// Pools `samples`, of which there must be at least one.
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

    /// The samples from which `model` was built, if it was.
    pub fn of_model(model: &Model) -> Option<Self> {
        Some(Self {
            kind: model.sample_kind?,
            topology: model.topology,
            symbols: model.symbols.clone(),
            samples: model.samples.clone(),
            tiled: model.tiled.clone(),
            warnings: Vec::new(),
            notes: Vec::new(),
            looks_like_mockup: false,
        })
    }

    pub fn medium(&self) -> Medium {
        self.kind.medium(self.topology.is_3d())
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
                .hint("shift the same rows or columns in both"));
        }
        if let Some(first_size) = self.symbols[0].art_size()
            && let Some(size) = sample.symbols[0].art_size()
            && size != first_size
        {
            let message = format!(
                "samples of different tile sizes: {} has tiles of {first_size}, but {} of {size}",
                first.name, other.name
            );
            let hint = "pool maps that are made of the same tiles";
            return Err(Error::new(message).at(other.span.clone()).hint(hint));
        }
        Ok(())
    }

    /// `indices` has the index of each symbol, and is filled on first use.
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

    /// Adds a symbol within the limits, and returns its index.
    pub(super) fn push(&mut self, symbol: Symbol) -> Result<u16> {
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

    /// A symbol whose name an earlier one has gets its index added.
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

    /// Where a symbol is drawn as a colour and the file gave it none. In layered text the blank is
    /// air.
    fn choose_colors(&mut self) {
        if self.medium() != Medium::Colors {
            return;
        }
        for (index, symbol) in self.symbols.iter_mut().enumerate() {
            if !symbol.own_color {
                symbol.color = symbol.default_voxel_color(index);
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
    Err(Error::new(message).hint("pool fewer samples, or crop them"))
}
