//! Saves the map on screen to a file. If the user names no file, a new file is created in the
//! current folder.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::live_map::LiveMap;
use crate::api::Generator;
use crate::error::{Diagnostic, Error, Result};
use crate::input::Files;
use crate::model::Template;
use crate::output::atomic::Draft;
use crate::output::{MapDrafts, MapFiles, MapFormat, OutputStyle, Writer, write_template};
use crate::record::{Recording, gif};
use crate::render::{Style, View};
use crate::run::{AnyProcess, Map, Mode, Process, Replay, Retouch, Scene, Search};
use crate::settings::Position;
use crate::timer::Timer;

/// The most characters of the input's name that are used in an automatic file name.
const MAX_NAME_LENGTH: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExportKind {
    Map(&'static MapFormat),
    Gif,
    /// The user's pins, saved as a template that can be opened again.
    Template,
}

/// The file that the user named in a `:save` command, with that command's settings.
pub struct Destination {
    pub path: PathBuf,
    pub scale: Option<usize>,
    pub may_replace: bool,
}

/// The file that an export has written.
pub struct Saved {
    pub path: PathBuf,
    pub kind: ExportKind,
    warning: Option<Diagnostic>,
}

impl Destination {
    /// Fails if saving here would overwrite an input file, or would overwrite any other file when
    /// `may_replace` is false.
    fn check(&self, inputs: &Files) -> Result<()> {
        let path = &self.path;
        inputs.check_not_input(path)?;
        if path.exists() && !self.may_replace {
            let error = Error::new(format!("{} is there already", path.display()));
            return Err(error.hint("use `save!` instead of `save` to overwrite it"));
        }
        Ok(())
    }
}

impl ExportKind {
    /// Finds the kind that `:save` calls `name`: the extension of a map, `gif` or `pins`.
    pub fn named(name: &str) -> Result<Self> {
        let maps = MapFormat::by_extension().into_iter();
        let mut kinds: Vec<(&str, Self)> = maps.map(|(name, it)| (name, Self::Map(it))).collect();
        kinds.extend([("gif", Self::Gif), ("pins", Self::Template)]);
        match kinds.iter().find(|(known, _)| *known == name) {
            Some(&(_, kind)) => Ok(kind),
            None => Err(Error::unknown("format", name, kinds.iter().map(|it| it.0))),
        }
    }

    fn extension(self) -> &'static str {
        match self {
            Self::Map(format) => format.extensions[0],
            Self::Gif => "gif",
            Self::Template => "json",
        }
    }
}

/// A copy of all the data that one export needs, so that the file can be written on any thread.
pub struct ExportJob {
    kind: ExportKind,
    file_stem: String,
    destination: Option<Destination>,
    /// The files that the map was loaded from. They are known only if there is a `destination`.
    inputs: Files,
    generator: Generator,
    seed: u64,
    style: Style,
    subject: Subject,
    /// The position of the map's top left cell on the unbounded plane, if the view shows the plane.
    corner: Option<Position>,
    /// The user's pins and edits as a template. It is `None` if the user has painted nothing, or if
    /// this kind of export does not use them.
    painting: Option<Template>,
    /// The edits of the finished map, which a recording shows after the run.
    retouches: Vec<Arc<Retouch>>,
    /// Files that may hold this very painting, which then needs no new file.
    pub earlier_paintings: Vec<PathBuf>,
}

enum Subject {
    Run(Box<Search>),
    /// The cells that are on screen, when the view shows an endless map or the unbounded plane.
    Window(Map),
}

impl ExportJob {
    pub fn new(kind: ExportKind, map: &LiveMap, view: View) -> Self {
        let subject = match map.run() {
            Some(search) => Subject::Run(Box::new(search.clone())),
            None => Subject::Window(map.to_map()),
        };
        Self {
            kind,
            destination: None,
            inputs: Files::default(),
            file_stem: file_stem(kind, &map.request().inputs[0], map.seed()),
            generator: map.generator().clone(),
            seed: map.seed(),
            style: Style {
                view,
                ..Style::default()
            },
            subject,
            corner: map.corner(),
            earlier_paintings: Vec::new(),
            retouches: map.request().pins.retouches().to_vec(),
            painting: (kind == ExportKind::Template)
                .then(|| map.painting())
                .flatten(),
        }
    }

    /// Makes the job write to `destination`. Fails if that would overwrite a file that must stay.
    pub fn send_to(&mut self, destination: Destination, inputs: &Files) -> Result<()> {
        destination.check(inputs)?;
        self.inputs.clone_from(inputs);
        self.destination = Some(destination);
        Ok(())
    }

    /// Writes the file. A GIF is abandoned if `is_cancelled` becomes true.
    pub fn run(self, is_cancelled: &AtomicBool) -> Result<Saved> {
        let kind = self.kind;
        if let Some(Destination { path, .. }) = &self.destination {
            let (mut files, warning) = self.open(path)?;
            self.write(&mut files, is_cancelled)?;
            Draft::commit_all(files.into_sinks())?;
            let path = path.clone();
            return Ok(Saved {
                path,
                kind,
                warning,
            });
        }
        if let Some(path) = self.file_with_painting() {
            return Ok(Saved {
                path,
                kind,
                warning: None,
            });
        }
        let extension = kind.extension();
        let path = PathBuf::from(format!("{}.{extension}", self.file_stem));
        let mut files = MapFiles::alone(Draft::for_new_file(&path)?);
        self.write(&mut files, is_cancelled)?;
        let path = files.map.commit_as_new(&self.file_stem, extension)?;
        Ok(Saved {
            path,
            kind,
            warning: None,
        })
    }

    /// Returns the earlier file that holds what this job would write, if the job saves a painting.
    fn file_with_painting(&self) -> Option<PathBuf> {
        if self.kind != ExportKind::Template {
            return None;
        }
        let mut content = Vec::new();
        self.write_pins(&mut content).ok()?;
        let holds_it =
            |path: &&PathBuf| path.is_file() && fs::read(path).is_ok_and(|it| it == content);
        self.earlier_paintings.iter().find(holds_it).cloned()
    }

    fn open(&self, path: &Path) -> Result<(MapFiles<Draft>, Option<Diagnostic>)> {
        let ExportKind::Map(format) = self.kind else {
            return Ok((MapFiles::alone(Draft::new(path)?), None));
        };
        let writer = self.writer(format);
        writer.check(self.generator.model(), self.generator.size())?;
        MapDrafts::new(&writer, self.generator.model(), &self.inputs)?.open(path)
    }

    fn write(&self, files: &mut MapFiles<Draft>, is_cancelled: &AtomicBool) -> Result<()> {
        match self.kind {
            ExportKind::Map(format) => self.write_map(format, files),
            ExportKind::Gif => files.map.fill(|out| self.write_gif(is_cancelled, out)),
            ExportKind::Template => files.map.fill(|out| self.write_pins(out)),
        }
    }

    fn scale(&self) -> Option<usize> {
        self.destination.as_ref()?.scale
    }

    fn writer(&self, format: &'static MapFormat) -> Writer {
        let spec = self.generator.spec();
        let style = OutputStyle {
            picture: self.style,
            scale: self.scale().unwrap_or(1),
            ..OutputStyle::with_marks(&spec.model, &spec.settings)
        };
        Writer { format, style }
    }

    fn write_map(&self, format: &'static MapFormat, files: &mut MapFiles<Draft>) -> Result<()> {
        let (map, scene): (Map, &dyn Scene) = match &self.subject {
            Subject::Run(run) => (run.map(), &**run),
            Subject::Window(window) => (window.clone(), window),
        };
        let writer = self.writer(format);
        writer.check(&map.model, map.size())?;
        writer.write(&map, scene, Timer::default(), files)
    }

    fn write_gif(&self, is_cancelled: &AtomicBool, out: &mut dyn Write) -> Result<()> {
        if matches!(self.subject, Subject::Window(_)) && self.corner.is_none() {
            return Err(Error::new("an endless map cannot be recorded"));
        }
        let mut generator = self.generator.clone();
        if let (Mode::Plane { corner, .. }, Some(shown)) = (&mut generator.mode, self.corner) {
            *corner = shown;
        }
        let mut run: AnyProcess = match &self.subject {
            Subject::Run(search) => {
                let search = search.restarted(generator.timer);
                Box::new(Replay::new(search, self.retouches.clone()))
            }
            Subject::Window(_) => generator.process(self.seed, generator.timer),
        };
        let usual = Recording::new(generator.model(), generator.size());
        let recording = Recording {
            style: self.style,
            scale: self.scale().unwrap_or(usual.scale),
            threads: 1,
            ..usual
        };
        let is_wanted = || !is_cancelled.load(Ordering::Relaxed);
        gif::write(&mut run, &recording, &|_| is_wanted(), out)?;
        if !is_wanted() {
            return Err(Error::new("the recording was abandoned"));
        }
        Ok(())
    }

    fn write_pins(&self, out: &mut dyn Write) -> Result<()> {
        let own_template = self.generator.template();
        let Some(template) = self.painting.as_ref().or(own_template) else {
            return Err(Error::new("there are no pins to save"));
        };
        Ok(write_template(template, self.generator.model(), out)?)
    }
}

/// Returns the message that tells the user which file an export saved, or why it failed.
pub fn describe(result: &Result<Saved>) -> String {
    match result {
        Ok(Saved {
            path,
            warning: Some(warning),
            ..
        }) => format!("saved {}; {}", path.display(), warning.message),
        Ok(Saved { path, .. }) => format!("saved {}", path.display()),
        Err(error) => error.diagnostics[0].message.clone(),
    }
}

fn file_stem(kind: ExportKind, input: &Path, seed: u64) -> String {
    let input_stem = input.file_stem().unwrap_or_default().to_string_lossy();
    let name: String = input_stem
        .chars()
        .filter(|&letter| letter.is_alphanumeric() || letter == '_')
        .take(MAX_NAME_LENGTH)
        .collect();
    let name = if name.is_empty() { "map" } else { &name };
    match kind {
        ExportKind::Template => format!("wavefold-{name}-{seed}-pins"),
        _ => format!("wavefold-{name}-{seed}"),
    }
}
