//! The ways in which a user of the library gets a generator.

use std::path::Path;
use std::sync::Arc;

use super::generator::Generator;
use super::painting;
use super::tiles::{self, Shape, Tile};
use crate::error::{Error, Result};
use crate::grid::{Raster, Size, Stagger};
use crate::input::{self, File, Files, Parsed, Source, builtin};
use crate::limits;
use crate::model::paint::Art;
use crate::model::{Color, Named, Pool, Sample, SampleKind, SymbolDraft};
use crate::options::Options;
use crate::run::{Mode, ModeRequest, check_rectangle};

/// Lists the names of the built-in samples and tilesets, for [`Generator::builtin`].
pub fn builtins() -> impl Iterator<Item = &'static str> {
    builtin::names()
}

impl Generator {
    /// Loads anything that the command line takes as INPUT: a file, a folder of tiles, or a
    /// built-in's name.
    ///
    /// # Errors
    /// Fails if a file cannot be read or is wrong, or the options do not suit it.
    pub fn open(input: impl AsRef<Path>, options: &Options) -> Result<Self> {
        let paths = [input.as_ref().to_owned()];
        let source = input::load(&paths, options, &mut Files::default())?;
        Self::for_library(source)
    }

    /// Loads the content of a file from memory. Its format is told as it would be on disk, by the
    /// content and then by `name`, and any files that it refers to are read relative to `name`.
    ///
    /// # Errors
    /// Fails if the content or a file that it refers to is wrong, or the options do not suit it.
    pub fn from_bytes(name: &str, bytes: &[u8], options: &Options) -> Result<Self> {
        let file = File::new(Path::new(name), bytes.into());
        let source = input::load_file(file, options, &mut Files::default())?;
        Self::for_library(source)
    }

    /// Learns from an image given as rows of `width` pixels, each red, green, blue and opacity.
    ///
    /// # Errors
    /// Fails if `pixels` is not one or more whole rows, or the options do not suit the image.
    pub fn from_pixels(width: usize, pixels: &[[u8; 4]], options: &Options) -> Result<Self> {
        let image = rows(width, pixels, "pixels")?.map(Color::new);
        let name = "the image";
        let pictures = vec![Named::new(name, Art::of_colors(image))];
        let parsed = Parsed::Samples(Pool::of_pictures(pictures, &options.settings())?);
        Self::from_parsed(name, parsed, options)
    }

    /// Learns from a map given as rows of `width` ids, each below 32,768. Its symbols keep those
    /// ids.
    ///
    /// ```
    /// use wavefold::{Generator, Options};
    ///
    /// let options = Options::new().with_size(4, 1)?.with_pattern_size(2)?;
    /// let map = Generator::from_ids(2, &[3, 8, 8, 3], &options)?.generate(1)?;
    /// assert!(matches!(map.ids().unwrap()[..], [3, 8, 3, 8] | [8, 3, 8, 3]));
    /// # Ok::<(), wavefold::Error>(())
    /// ```
    ///
    /// # Errors
    /// Fails if `ids` is not one or more whole rows, an id is too high, or the options do not suit it.
    pub fn from_ids(width: usize, ids: &[u16], options: &Options) -> Result<Self> {
        let name = "the sample";
        let pool = pool_of_ids(name, rows(width, ids, "ids")?, options.settings().grid)?;
        Self::from_parsed(name, Parsed::Samples(pool), options)
    }

    /// Takes a tileset that is built in code. The [crate's page](crate) has an example.
    ///
    /// # Errors
    /// Fails if a tile is wrong, or the options do not suit the tiles.
    pub fn from_tiles(shape: Shape, tiles: &[Tile], options: &Options) -> Result<Self> {
        let parsed = Parsed::Tiles(tiles::tileset(shape, tiles)?, Vec::new());
        Self::from_parsed("the tileset", parsed, options)
    }

    /// Loads one of the [`builtins`], even if a file has its name.
    ///
    /// # Errors
    /// Fails if there is none of that name, or the options do not suit it.
    pub fn builtin(name: &str, options: &Options) -> Result<Self> {
        match builtin::path(Path::new(name)) {
            Some(path) => Self::open(path, options),
            None => Err(Error::unknown("built-in", name, builtins())),
        }
    }

    fn from_parsed(name: &str, parsed: Parsed, options: &Options) -> Result<Self> {
        Self::for_library(input::assemble(
            name,
            parsed,
            options.clone(),
            Options::new(),
            Vec::new(),
            &mut Files::default(),
        )?)
    }

    fn for_library(mut source: Source) -> Result<Self> {
        painting::refit(&mut source);
        Self::new(Arc::new(source), ModeRequest::default())?.checked_for_library()
    }

    /// Refuses a rectangle of the plane that is too large to hold in memory. A command can stream
    /// such a rectangle, but the library hands out whole maps.
    pub(super) fn checked_for_library(self) -> Result<Self> {
        if let Mode::Plane { .. } = self.mode {
            check_rectangle(self.size())?;
        }
        Ok(self)
    }
}

/// Arranges `values` in rows of `width`. `noun` is what an error calls the values.
fn rows<T: Clone>(width: usize, values: &[T], noun: &str) -> Result<Raster<T>> {
    if values.is_empty() || !values.len().is_multiple_of(width) {
        return Err(Error::new(format!(
            "{} {noun} are not whole rows of {width}",
            values.len()
        )));
    }
    Ok(Raster {
        size: Size::flat(width, values.len() / width),
        values: values.to_vec(),
    })
}

/// Makes a sample of `ids`. It gets a symbol for every number up to the highest, used or not, so
/// that each symbol's id is the number that the user gave.
fn pool_of_ids(name: &str, ids: Raster<u16>, stagger: Option<Stagger>) -> Result<Pool> {
    let highest = ids.values.iter().copied().max().unwrap_or(0);
    if usize::from(highest) >= limits::PATTERNS {
        return Err(Error::new(format!(
            "the id {highest} is too high: the limit is {}",
            limits::PATTERNS - 1
        )));
    }
    let symbols = (0..=highest)
        .map(|id| SymbolDraft::named(&id.to_string()))
        .collect();
    let mut sample = Sample::new(SampleKind::Table, symbols, ids);
    sample.stagger = stagger;
    Pool::new([Ok(Named::new(name, sample))])
}
