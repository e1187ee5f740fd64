//! Writes maps in each of the output formats, to anything that implements `Write`.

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

use std::io::Write;
use std::sync::Arc;

use crate::error::Result;
use crate::grid::Size;
use crate::model::Model;
use crate::render::Style;
use crate::run::{Map, Process, Scene};
use crate::settings::Settings;

/// A file format for a map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Plain text, with one character for each cell.
    Text,
    /// A PNG image, in which the input's art keeps its original size in pixels.
    Png,
    /// A CSV table, with the name of a symbol for each cell.
    Csv,
    /// A JSON document with a legend of symbols, in which each cell is an index into that legend.
    Json,
    /// A MagicaVoxel model.
    Vox,
}

/// A callback that receives a map one band (a group of rows) at a time, from the top down.
pub type TakeBand<'a> = &'a mut dyn FnMut(&Map) -> Result<()>;

/// Writes the maps of one model, and holds the format and the options to write them with.
#[derive(Clone, Debug)]
pub struct Writer {
    pub format: Format,
    pub scale: usize,
    pub style: Style,
    pub text: TextStyle,
    /// The text that CSV output writes for a hole, which is a cell that is left out of the map.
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

    /// Sets the characters that are written for undecided cells and for holes to those in
    /// `settings`.
    pub fn with_marks(mut self, settings: &Settings) -> Self {
        self.hole = settings.hole.clone().unwrap_or_default();
        self.text.unknown = settings.unknown_mark().to_owned();
        self.text.hole = settings.hole_mark().to_owned();
        self
    }

    /// Fails if this format cannot hold a map of `size`. Call it before solving, so that no time is
    /// wasted on a map that cannot be written.
    pub fn check(&self, model: &Model, size: Size) -> Result<()> {
        match self.format {
            Format::Png => png::check(model, size, self.scale),
            Format::Vox => vox::check(model, size),
            Format::Text | Format::Csv | Format::Json => Ok(()),
        }
    }

    /// Writes the current map of `run`. Fails if the run's timeout expires before the writing is
    /// done.
    pub fn write_run(&self, run: &dyn Process, out: &mut dyn Write) -> Result<()> {
        run.timer()
            .write(out, |out| self.write(&run.map(), run, out))
    }

    /// Returns whether maps of `model` can be written in this format a few rows at a time. That is
    /// possible only if the output for a row never depends on a later row.
    pub fn can_stream(&self, model: &Model) -> bool {
        match self.format {
            _ if model.is_3d() => false,
            Format::Text | Format::Csv => true,
            Format::Png => !model.has_overlapping_cells(),
            Format::Json | Format::Vox => false,
        }
    }

    /// Writes a map of `size` a few rows at a time, without holding the whole map in memory.
    /// `bands` is called once with a callback, and must pass each finished band of rows to that
    /// callback, from the top down. `can_stream` must be true for `model`.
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

    /// Writes `map` in this writer's format. `scene` must show the same map. PNG output draws from
    /// `scene`, because it also knows which symbols are still possible in undecided cells.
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
