//! Writes maps to their files or to stdout.
//!
//! A map is written in three steps. `open` runs before the search, so that a bad path fails at
//! once. `encode` runs on the thread that made the map. `commit` runs on the main thread, in the
//! order of the seeds.

use std::io::{self, IsTerminal, Write};

use super::request::Request;
use crate::api::Generator;
use crate::cli::task::Task;
use crate::cli::{destination, report};
use crate::error::{Diagnostic, Result};
use crate::model::Cell;
use crate::output::atomic::Draft;
use crate::output::{MapDrafts, MapFiles, OutputStyle, TakeBand, Writer, formats};
use crate::run::{AnyProcess, Map, Process};

/// Writes the maps of one loaded input in the format, and to the place, that the flags ask for.
pub struct Output<'a> {
    request: &'a Request<'a>,
    task: &'a Task,
    writer: Writer,
    drafts: MapDrafts<'a>,
}

/// The destination of one map: stdout, or draft files that are already open.
pub enum Target {
    Stdout,
    File(Box<MapFiles<Draft>>),
}

impl Target {
    pub fn is_terminal(&self) -> bool {
        matches!(self, Self::Stdout) && io::stdout().is_terminal()
    }
}

/// A finished map that is waiting for `Output::commit` to print it or give its files their names.
pub enum Encoded {
    Files(Vec<Draft>),
    /// The encoded bytes of one of several maps for stdout. They are held until the maps of the
    /// earlier seeds have been printed.
    Bytes(Vec<u8>),
    /// A finished search whose map is not encoded yet. When only one map goes to stdout, it is
    /// encoded straight there, to avoid holding a copy in memory.
    Unwritten(AnyProcess),
}

impl<'a> Output<'a> {
    /// Sets up the writer and prints any warnings about the output. Fails if the chosen format
    /// cannot hold the task's maps.
    pub fn new(request: &'a Request<'a>, task: &'a Task) -> Result<Self> {
        let generator = &task.generator;
        let writer = writer(request, generator)?;
        let model = generator.model();
        writer.check(model, generator.size())?;
        if writer.has_sheet() && model.tiled.is_some() && io::stderr().is_terminal() {
            report::note("the map gets a new tileset; --keep-tilesets keeps yours, with its ids");
        }
        report::diagnostics(unmarked_holes_warning(request, generator).as_slice());
        Ok(Self {
            request,
            task,
            drafts: MapDrafts::new(&writer, model, &task.files)?,
            writer,
        })
    }

    /// Opens draft files for the map of `seed`, or returns `Target::Stdout` if `-o` names no file.
    pub fn open(&self, seed: u64) -> Result<Target> {
        let Some(path) = self.request.path_for(seed) else {
            return Ok(Target::Stdout);
        };
        let (files, warning) = self.drafts.open(&path)?;
        report::diagnostics(warning.as_slice());
        Ok(Target::File(Box::new(files)))
    }

    pub fn encode(&self, run: AnyProcess, target: Target) -> Result<Encoded> {
        match target {
            Target::Stdout if self.request.count == 1 => Ok(Encoded::Unwritten(run)),
            Target::Stdout => {
                let mut bytes = Vec::new();
                self.write_run(&*run, &mut bytes)?;
                Ok(Encoded::Bytes(bytes))
            }
            Target::File(mut files) => {
                self.writer
                    .write(&run.map(), &*run, run.timer(), &mut files)?;
                Ok(Encoded::Files(files.into_sinks()))
            }
        }
    }

    /// Moves a map's draft files to their final names, or prints the map on stdout. `index` is the
    /// number of maps written before it; on stdout, an empty line separates the maps.
    pub fn commit(&self, encoded: Encoded, index: usize) -> Result<()> {
        match encoded {
            Encoded::Files(drafts) => Draft::commit_all(drafts),
            Encoded::Bytes(bytes) => destination::to_stdout(|out| {
                if index > 0 {
                    writeln!(out)?;
                }
                Ok(out.write_all(&bytes)?)
            }),
            Encoded::Unwritten(run) => destination::to_stdout(|out| self.write_run(&*run, out)),
        }
    }

    /// Returns whether the format lets `stream` write the task's maps while they are being made.
    pub fn can_stream(&self) -> bool {
        self.writer.can_stream(self.task.generator.model())
    }

    /// Writes a map while it is being made, and then commits its file. `make_strips` makes the map
    /// and passes on a strip of rows at a time. `index` is the number of maps that the command has
    /// already written.
    pub fn stream(
        &self,
        target: Target,
        seed: u64,
        index: usize,
        make_strips: impl FnOnce(TakeBand<'_>) -> Result<()>,
    ) -> Result<()> {
        let generator = &self.task.generator;
        let write = |out: &mut dyn Write| {
            self.writer
                .stream(generator.model(), generator.size(), seed, make_strips, out)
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
        self.writer.write_alone(rows, out)
    }

    /// Writes the map of `run` to the single stream `out`, which is meant for stdout. The format
    /// must not need a second file for a tile sheet.
    fn write_run(&self, run: &dyn Process, out: &mut dyn Write) -> Result<()> {
        let mut files = MapFiles::alone(out);
        self.writer.write(&run.map(), run, run.timer(), &mut files)
    }
}

/// Returns a warning if the template has holes that the output cannot mark. Without `--hole`, a
/// hole is written as a blank or an empty CSV field, which means something else if the map is later
/// read as a template.
fn unmarked_holes_warning(request: &Request<'_>, generator: &Generator) -> Option<Diagnostic> {
    let settings = &generator.spec().settings;
    let template = generator.template()?;
    if settings.hole.is_some() || !template.cells.values.contains(&Cell::Hole) {
        return None;
    }
    let mut glyphs = generator.model().glyphs().chain([settings.unknown_mark()]);
    let blank_is_taken = glyphs.any(|glyph| glyph == " ");
    let written = if *request.format == formats::CSV {
        "empty cells"
    } else if *request.format == formats::TEXT && blank_is_taken {
        "blanks"
    } else {
        return None;
    };
    let message = format!("holes are written as {written}, which do not read back as holes");
    Some(Diagnostic::warning(message).hint("give holes their own mark with --hole"))
}

fn writer(request: &Request<'_>, generator: &Generator) -> Result<Writer> {
    let model = generator.model();
    let mut style = OutputStyle::with_marks(model, &generator.spec().settings);
    style.scale = request.scale;
    style.keeps_tilesets = request.keep_tilesets;

    let text = &mut style.text;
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
    let format = request.format;
    Ok(Writer { format, style })
}
