//! Finished maps, to any `Write`.

pub mod asp;
#[cfg(feature = "cli")]
pub mod atomic;
mod csv;
mod json;
pub mod png;
mod text;
pub mod tiled;
#[cfg(feature = "cli")]
pub mod unfinished;
mod vox;

pub use json::write_template;
pub use text::{TextStyle, true_color};

use std::fmt;
use std::io::{BufWriter, Write};
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::grid::Size;
use crate::model::Model;
use crate::render::Style;
use crate::run::{Map, Run, Scene};
use crate::settings::Settings;

/// A file format for a map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// One glyph for each cell.
    Text,
    /// A picture, at one pixel for each pixel of the input's art.
    Png,
    /// One name for each cell.
    Csv,
    /// A legend, and one index into it for each cell.
    Json,
    /// A MagicaVoxel model.
    Vox,
}

/// Is given the rows of a map, some at a time, from the top down.
pub type TakeBand<'a> = &'a mut dyn FnMut(&Map) -> Result<()>;

/// How to write maps of one model.
#[derive(Clone, Debug)]
pub struct Writer {
    pub format: Format,
    pub scale: usize,
    pub style: Style,
    pub text: TextStyle,
    /// What stands for a hole in CSV.
    pub hole: String,
}

impl Writer {
    pub fn new(format: Format, model: &Model) -> Self {
        Self {
            format,
            scale: 1,
            style: Style::default(),
            text: TextStyle::plain(model),
            hole: String::new(),
        }
    }

    /// With the marks for undecided cells and holes that `settings` asks for.
    pub fn with_marks(mut self, settings: &Settings) -> Self {
        self.hole = settings.hole.clone().unwrap_or_default();
        self.text.unknown = settings.unknown_mark().to_owned();
        self.text.hole = settings.hole_mark().to_owned();
        self
    }

    /// Fails if a map of `size` cannot be written, so that no work is wasted on it.
    pub fn check(&self, model: &Model, size: Size) -> Result<()> {
        match self.format {
            Format::Png => png::check(model, size, self.scale),
            Format::Vox => vox::check(model, size),
            Format::Text | Format::Csv | Format::Json => Ok(()),
        }
    }

    /// Writes the map of `run`, unless its timeout is overdue first.
    pub fn write_run(&self, run: &Run, out: &mut dyn Write) -> Result<()> {
        run.process
            .timer()
            .write(out, |out| self.write(&run.map(), run, out))
    }

    /// Whether no row that it writes depends on a later one.
    pub fn can_stream(&self, model: &Model) -> bool {
        match self.format {
            _ if model.is_3d() => false,
            Format::Text | Format::Csv => true,
            Format::Png => !model.has_overlapping_cells(),
            Format::Json | Format::Vox => false,
        }
    }

    /// Writes a finished map of `size` while `bands` hands it over. It must be one that it
    /// `can_stream`.
    pub fn stream(
        &self,
        model: &Arc<Model>,
        size: Size,
        seed: u64,
        bands: impl FnOnce(TakeBand<'_>) -> Result<()>,
        out: &mut dyn Write,
    ) -> Result<()> {
        if self.format == Format::Png {
            return png::stream(model, size, seed, self.scale, bands, out);
        }
        let mut starts_file = true;
        bands(&mut |band| {
            if self.format == Format::Csv {
                csv::write(band, &self.text.unknown, &self.hole, starts_file, out)?;
            } else {
                self.text.write(band, out)?;
            }
            starts_file = false;
            Ok(out.flush()?)
        })
    }

    /// `scene` is the same map, and for an unfinished one knows what is still possible.
    pub fn write(&self, map: &Map, scene: &dyn Scene, out: &mut dyn Write) -> Result<()> {
        match self.format {
            Format::Text => self.text.write(map, out)?,
            Format::Png => png::write_scene(scene, map.seed, self.style, self.scale, out)?,
            Format::Csv => csv::write(map, &self.text.unknown, &self.hole, true, out)?,
            Format::Json => json::write_map(map, &self.text.glyphs, out)?,
            Format::Vox => vox::write(map, out)?,
        }
        Ok(())
    }
}

impl Map {
    /// Writes the map in one of the formats that `docs/formats.md` describes, with the default
    /// marks for undecided cells and holes.
    ///
    /// # Errors
    /// If writing fails, or the format cannot hold the map.
    pub fn write(&self, format: Format, out: impl Write) -> Result<(), Error> {
        let writer = Writer::new(format, &self.model);
        writer.check(&self.model, self.size())?;

        let mut out = BufWriter::new(out);
        writer.write(self, self, &mut out)?;
        out.flush()?;
        Ok(())
    }
}

impl fmt::Display for Map {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let style = TextStyle::plain(&self.model);
        let mut bytes = Vec::new();
        style.write(self, &mut bytes).map_err(|_| fmt::Error)?;
        f.write_str(&String::from_utf8_lossy(&bytes))
    }
}
