//! Writing maps to their files or to stdout.
//!
//! A map is written in three steps: `open` before the search, so that a bad path fails at once;
//! `encode` on the thread that made it; and `commit` on the main thread, in the order of the seeds.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use super::request::Request;
use crate::api::Generator;
use crate::cli::task::Task;
use crate::cli::{destination, report};
use crate::error::{Diagnostic, Result};
use crate::model::Cell;
use crate::output::atomic::Draft;
use crate::output::{MapFiles, OutputStyle, TakeBand, Writer, formats};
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
    File(Box<MapFiles<Draft>>),
}

impl Target {
    pub fn is_terminal(&self) -> bool {
        matches!(self, Self::Stdout) && io::stdout().is_terminal()
    }
}

/// One map, ready to be committed.
pub enum Encoded {
    Files(Vec<Draft>),
    /// The bytes of one of several maps for stdout, which wait for their turn.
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
        writer.check(model, generator.size())?;
        if writer.has_sheet() && model.tiled.is_some() && io::stderr().is_terminal() {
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
        Ok(Target::File(Box::new(self.writer.open(&path, draft)?)))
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
            Encoded::Unwritten(run) => destination::to_stdout(|out| self.write_run(&*run, out)),
        }
    }

    /// Whether `stream` can write the task's maps.
    pub fn can_stream(&self) -> bool {
        self.writer.can_stream(self.task.generator.model())
    }

    /// Writes a map one band at a time while `bands` makes it, and commits it.
    /// `index` is the number of maps before it.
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
        self.writer.write_alone(rows, out)
    }

    /// Writes a map that has no sheet, for stdout.
    fn write_run(&self, run: &dyn Process, out: &mut dyn Write) -> Result<()> {
        let mut files = MapFiles::alone(out);
        self.writer.write(&run.map(), run, run.timer(), &mut files)
    }
}

/// Returns a warning if holes will be written as something that a template reads as another cell.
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
    Some(Diagnostic::warning(message).hint("give them a mark with --hole"))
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
