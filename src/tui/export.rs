//! Writing what is on screen to a file in the current folder, under a name that is not taken.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::live_map::LiveMap;
use crate::error::{Error, Result};
use crate::input::{Source, Template};
use crate::output::atomic::Draft;
use crate::output::{Format, Writer, write_template};
use crate::record::{Recording, gif};
use crate::render::{Style, View};
use crate::run::{Generator, Map, Run, Scene};

/// How many characters of the input's name go into the name of a file.
const MAX_NAME_LENGTH: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExportKind {
    Picture,
    Text,
    Gif,
    /// The pins.
    Template,
}

impl ExportKind {
    fn extension(self) -> &'static str {
        match self {
            Self::Picture => "png",
            Self::Text => "txt",
            Self::Gif => "gif",
            Self::Template => "json",
        }
    }
}

/// A copy of all that one export needs, so that it can be written on any thread.
pub struct ExportJob {
    kind: ExportKind,
    file_stem: String,
    generator: Generator,
    seed: u64,
    style: Style,
    subject: Subject,
    /// Unless nothing is painted, or the kind has no use for it.
    painting: Option<Template>,
}

enum Subject {
    Run(Box<Run>),
    /// The part of an endless map that is on screen.
    Window(Map),
}

impl ExportJob {
    pub fn new(kind: ExportKind, map: &LiveMap, view: View) -> Self {
        let subject = match map.run() {
            Some(run) => Subject::Run(Box::new(run.clone())),
            None => Subject::Window(map.to_map()),
        };
        Self {
            kind,
            file_stem: file_stem(kind, &map.request().inputs[0], map.seed()),
            generator: map.generator().clone(),
            seed: map.seed(),
            style: Style {
                view,
                ..Style::default()
            },
            subject,
            painting: matches!(kind, ExportKind::Template | ExportKind::Gif)
                .then(|| map.painting())
                .flatten(),
        }
    }

    /// Writes the file and returns its path. A GIF is abandoned if `is_cancelled` becomes true.
    pub fn run(self, is_cancelled: &AtomicBool) -> Result<PathBuf> {
        let extension = self.kind.extension();
        let name = format!("{}.{extension}", self.file_stem);
        let mut draft = Draft::for_new_file(Path::new(&name))?;
        draft.fill(|out| match self.kind {
            ExportKind::Picture => self.write_map(Format::Png, out),
            ExportKind::Text => self.write_map(Format::Text, out),
            ExportKind::Gif => self.write_gif(is_cancelled, out),
            ExportKind::Template => self.write_pins(out),
        })?;
        draft.commit_as_new(&self.file_stem, extension)
    }

    fn write_map(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        let map: &Map = match &self.subject {
            Subject::Run(run) => &run.map(),
            Subject::Window(window) => window,
        };
        let scene: &dyn Scene = match &self.subject {
            Subject::Run(run) => run.as_ref(),
            Subject::Window(window) => window,
        };
        let writer = Writer {
            style: self.style,
            ..Writer::new(format, &map.model)
        };
        writer.check(&map.model, map.size())?;
        writer.write(map, scene, out)
    }

    fn write_gif(&self, is_cancelled: &AtomicBool, out: &mut dyn Write) -> Result<()> {
        if let Subject::Window(_) = self.subject {
            return Err(Error::new("an endless map cannot be recorded"));
        }
        let mut source = Source::clone(&self.generator.source);
        if let Some(painting) = &self.painting {
            source.template = Some(Arc::new(painting.clone()));
        }
        let mut run = Generator::new(source, Some(self.generator.size()))?.start(self.seed);
        let recording = Recording {
            style: self.style,
            threads: 1,
            ..Recording::new(&self.generator)
        };
        let is_wanted = || !is_cancelled.load(Ordering::Relaxed);
        gif::write(&mut run, &recording, &|_| is_wanted(), out)?;
        if !is_wanted() {
            return Err(Error::new("the recording was abandoned"));
        }
        Ok(())
    }

    fn write_pins(&self, out: &mut dyn Write) -> Result<()> {
        let own_template = self.generator.source.template.as_deref();
        let Some(template) = self.painting.as_ref().or(own_template) else {
            return Err(Error::new("there are no pins to save"));
        };
        Ok(write_template(template, out)?)
    }
}

/// What to tell the user about how an export ended.
pub fn describe(result: &Result<PathBuf>) -> String {
    match result {
        Ok(path) => format!("saved {}", path.display()),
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
