//! Writing maps to their files or to stdout.
//!
//! A map is written in three steps: `open` before the search, so that a bad path fails at once;
//! `encode` on the thread that made it; and `commit` on the main thread, in the order of the seeds.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use super::flags::MapFormat;
use super::request::Request;
use crate::api::Generator;
use crate::cli::task::Task;
use crate::cli::{destination, report};
use crate::error::{Diagnostic, Result};
use crate::model::Cell;
use crate::output::atomic::Draft;
use crate::output::tiled::{self, Tiles};
use crate::output::{Format, TakeBand, Writer};
use crate::run::{AnyProcess, Map, Process};

/// How and where to write the maps of one task.
pub struct Output<'a> {
    request: &'a Request<'a>,
    task: &'a Task,
    writer: Writer,
}

/// Where one map will go.
pub enum Target {
    Stdout,
    File(Box<MapFiles>),
}

impl Target {
    pub fn is_terminal(&self) -> bool {
        matches!(self, Self::Stdout) && io::stdout().is_terminal()
    }
}

pub struct MapFiles {
    path: PathBuf,
    map: Draft,
    /// Of a self-contained Tiled map.
    sheet: Option<Draft>,
}

/// One map, ready to be committed.
pub enum Encoded {
    Files(Vec<Draft>),
    /// One of several maps for stdout.
    Bytes(Vec<u8>),
    /// A lone map for stdout is written straight there, to save holding a copy.
    Unwritten(AnyProcess),
}

impl<'a> Output<'a> {
    /// Fails if the format cannot hold the task's maps.
    pub fn new(request: &'a Request<'a>, task: &'a Task) -> Result<Self> {
        let generator = &task.generator;
        let writer = writer(request, generator)?;
        let model = generator.model();
        if request.keep_tilesets {
            tiled::check_kept(model)?;
        } else if request.has_sheet() {
            tiled::sheet::check(model, request.scale)?;
        } else {
            writer.check(model, generator.size())?;
        }
        if request.has_sheet() && model.tiled.is_some() && io::stderr().is_terminal() {
            report::note("the map gets a new tileset; --keep-tilesets keeps yours, with its ids");
        }
        report::diagnostics(unmarked_holes_warning(request, generator).as_slice());
        Ok(Self {
            request,
            task,
            writer,
        })
    }

    /// Begins the files for the map of `seed`.
    pub fn open(&self, seed: u64) -> Result<Target> {
        let Some(path) = self.request.path_for(seed) else {
            return Ok(Target::Stdout);
        };
        let draft = |path: &Path| destination::draft(path, &self.task.files);
        let sheet = self
            .request
            .has_sheet()
            .then(|| draft(&tiled::sheet::path_for(&path)));
        Ok(Target::File(Box::new(MapFiles {
            sheet: sheet.transpose()?,
            map: draft(&path)?,
            path,
        })))
    }

    pub fn encode(&self, run: AnyProcess, target: Target) -> Result<Encoded> {
        match target {
            Target::Stdout if self.request.count == 1 => Ok(Encoded::Unwritten(run)),
            Target::Stdout => {
                let mut bytes = Vec::new();
                self.write_run(&*run, Path::new(""), &mut bytes)?;
                Ok(Encoded::Bytes(bytes))
            }
            Target::File(files) => {
                let MapFiles {
                    path,
                    mut map,
                    mut sheet,
                } = *files;
                if let Some(sheet) = &mut sheet {
                    let scale = self.request.scale;
                    sheet.fill(|out| Ok(tiled::sheet::write(&run.map(), scale, out)?))?;
                }
                map.fill(|out| self.write_run(&*run, &path, out))?;
                Ok(Encoded::Files(sheet.into_iter().chain([map]).collect()))
            }
        }
    }

    /// Gives a map's files their names, or prints it. `index` is the number of maps before it.
    pub fn commit(&self, encoded: Encoded, index: usize) -> Result<()> {
        match encoded {
            Encoded::Files(drafts) => Draft::commit_all(drafts),
            Encoded::Bytes(bytes) => destination::to_stdout(|out| {
                if index > 0 {
                    writeln!(out)?;
                }
                Ok(out.write_all(&bytes)?)
            }),
            Encoded::Unwritten(run) => {
                destination::to_stdout(|out| self.write_run(&*run, Path::new(""), out))
            }
        }
    }

    /// Whether `stream` can write the task's maps.
    pub fn can_stream(&self) -> bool {
        self.request.format.tiled_syntax().is_none()
            && self.writer.can_stream(self.task.generator.model())
    }

    /// Writes and commits a map as `Writer::stream` does. `index` is the number of maps before it.
    pub fn stream(
        &self,
        target: Target,
        seed: u64,
        index: usize,
        bands: impl FnOnce(TakeBand<'_>) -> Result<()>,
    ) -> Result<()> {
        let generator = &self.task.generator;
        let write = |out: &mut dyn Write| {
            self.writer
                .stream(generator.model(), generator.size(), seed, bands, out)
        };
        match target {
            Target::File(mut files) => {
                files.map.fill(write)?;
                files.map.commit()
            }
            Target::Stdout => destination::to_stdout(|out| {
                if index > 0 {
                    writeln!(out)?;
                }
                write(out)
            }),
        }
    }

    /// Writes some rows of an endless map.
    pub fn write_rows(&self, rows: &Map, out: &mut dyn Write) -> Result<()> {
        self.writer.write(rows, rows, out)
    }

    /// `path` is the file that `out` becomes, or is empty for stdout.
    fn write_run(&self, run: &dyn Process, path: &Path, out: &mut dyn Write) -> Result<()> {
        let Some(syntax) = self.request.format.tiled_syntax() else {
            return self.writer.write_run(run, out);
        };
        let name = tiled::sheet::name_for(path);
        let tiles = if self.request.keep_tilesets {
            Tiles::Kept
        } else {
            Tiles::Sheet {
                name: &name,
                scale: self.request.scale,
            }
        };
        let folder = path.parent().unwrap_or(path);
        run.timer().write(out, |out| {
            tiled::write(&run.map(), syntax, tiles, folder, out)
        })
    }
}

/// A warning, if holes will be written as something that a template reads as another cell.
fn unmarked_holes_warning(request: &Request<'_>, generator: &Generator) -> Option<Diagnostic> {
    let settings = &generator.spec().settings;
    let template = generator.template()?;
    if settings.hole.is_some() || !template.cells.values.contains(&Cell::Hole) {
        return None;
    }
    let mut glyphs = generator.model().glyphs().chain([settings.unknown_mark()]);
    let blank_is_taken = glyphs.any(|glyph| glyph == " ");
    let written = match request.format {
        MapFormat::Csv => "empty cells",
        MapFormat::Text if blank_is_taken => "blanks",
        _ => return None,
    };
    let message = format!("holes are written as {written}, which do not read back as holes");
    Some(Diagnostic::warning(message).hint("give them a mark with --hole"))
}

fn writer(request: &Request<'_>, generator: &Generator) -> Result<Writer> {
    let format = match request.format {
        MapFormat::Text => Format::Text,
        MapFormat::Png => Format::Png,
        MapFormat::Csv => Format::Csv,
        MapFormat::Json => Format::Json,
        MapFormat::Vox => Format::Vox,
        // A Tiled map names other files, and so is no `Format`. It does not go through the writer.
        MapFormat::Tmx | MapFormat::Tmj => Format::Text,
    };
    let model = generator.model();
    let settings = &generator.spec().settings;

    let mut writer = Writer::new(format, model).with_marks(settings);
    writer.scale = request.scale;

    let text = &mut writer.text;
    text.colored = request.colored;

    if request.ascii {
        text.glyphs = model.ascii_glyphs()?;
        if !text.unknown.is_ascii() {
            text.unknown = "?".to_owned();
        }
        if !text.hole.is_ascii() {
            text.hole = " ".to_owned();
        }
    }
    Ok(writer)
}
