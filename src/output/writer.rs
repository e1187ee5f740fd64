//! Writes a map in one format and style, together with its sheet if it has one.

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;

use super::formats::{MapFormat, Streaming, Subject};
use super::png::{self, TakeBand};
use super::style::OutputStyle;
use super::tiled::sheet;
use crate::error::Result;
use crate::grid::Size;
use crate::model::Model;
use crate::run::{Map, Scene};
use crate::timer::Timer;

#[derive(Clone, Debug)]
pub struct Writer {
    pub format: &'static MapFormat,
    pub style: OutputStyle,
}

/// Something that takes the bytes of one file: a draft on disk, or any `Write`.
pub trait Sink {
    /// Lets `write` write the whole content.
    fn take(&mut self, write: &dyn Fn(&mut dyn Write) -> Result<()>) -> Result<()>;
}

impl Sink for &mut dyn Write {
    fn take(&mut self, write: &dyn Fn(&mut dyn Write) -> Result<()>) -> Result<()> {
        write(self)?;
        Ok(self.flush()?)
    }
}

/// The files that one map goes into.
pub struct MapFiles<S> {
    pub map: S,
    /// The folder in which the map's file lies. It is empty for the working folder.
    pub folder: PathBuf,
    pub sheet: Option<SheetFile<S>>,
}

/// The picture of tiles that lies beside a Tiled map.
pub struct SheetFile<S> {
    /// The path by which the map refers to the sheet.
    pub name: String,
    pub sink: S,
}

impl<S> MapFiles<S> {
    /// Returns the files of a map that has no path and no sheet, such as one on stdout.
    pub fn alone(map: S) -> Self {
        Self {
            map,
            folder: PathBuf::new(),
            sheet: None,
        }
    }

    /// Lists the sinks, with the sheet first, so that no map ever lacks its sheet.
    pub fn into_sinks(self) -> Vec<S> {
        let sheet = self.sheet.map(|sheet| sheet.sink);
        sheet.into_iter().chain([self.map]).collect()
    }
}

impl Writer {
    /// Whether each map has a sheet of tiles beside it.
    pub fn has_sheet(&self) -> bool {
        self.format.has_tilesets && !self.style.keeps_tilesets
    }

    /// Fails if the format cannot hold a map of `size`. Call it before solving, so that no time is
    /// wasted on a map that cannot be written.
    pub fn check(&self, model: &Model, size: Size) -> Result<()> {
        (self.format.check)(&self.style, model, size)
    }

    /// Writes `map`, and its sheet if `files` has one. `scene` must show the same map. Fails if
    /// `timer` runs out before the map is written.
    pub fn write(
        &self,
        map: &Map,
        scene: &dyn Scene,
        timer: Timer,
        files: &mut MapFiles<impl Sink>,
    ) -> Result<()> {
        if let Some(SheetFile { sink, .. }) = &mut files.sheet {
            sink.take(&|out| Ok(sheet::write(&map.model, self.style.scale, out)?))?;
        }
        let subject = Subject {
            map,
            scene,
            folder: &files.folder,
            sheet_name: files.sheet.as_ref().map_or("", |sheet| &sheet.name),
        };
        let write = |out: &mut dyn Write| (self.format.write)(&subject, &self.style, out);
        files.map.take(&|out| timer.write(out, write))
    }

    /// Writes a map that needs no sheet to `out`, with no time limit.
    pub fn write_alone(&self, map: &Map, out: &mut dyn Write) -> Result<()> {
        self.write(map, map, Timer::default(), &mut MapFiles::alone(out))
    }

    /// Whether `stream` can write maps of `model`. It can only if the output for a row never
    /// depends on a later row.
    pub fn can_stream(&self, model: &Model) -> bool {
        match self.format.streaming {
            _ if model.is_3d() => false,
            Streaming::Rows(_) => true,
            Streaming::Picture => !model.has_overlapping_cells(),
            Streaming::Never => false,
        }
    }

    /// Writes a map of `size` one band at a time, without holding the whole map in memory. `bands`
    /// is called once with a callback, and must pass each finished band to that callback, from the
    /// top down. `can_stream` must be true for `model`.
    pub fn stream(
        &self,
        model: &Arc<Model>,
        size: Size,
        seed: u64,
        bands: impl FnOnce(TakeBand<'_>) -> Result<()>,
        out: &mut dyn Write,
    ) -> Result<()> {
        let Streaming::Rows(write_rows) = self.format.streaming else {
            return png::stream(model, size, seed, self.style.scale, bands, out);
        };
        let mut starts_file = true;
        bands(&mut |band| {
            write_rows(band, starts_file, &self.style, out)?;
            starts_file = false;
            Ok(out.flush()?)
        })
    }
}
