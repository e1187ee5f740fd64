//! Saves the map on screen to a file. If the user names no file, a new file is created in the
//! current folder.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use super::live_map::LiveMap;
use crate::api::Generator;
use crate::error::{Error, Result};
use crate::input::Files;
use crate::model::Template;
use crate::output::atomic::{Draft, folder_of};
use crate::output::tiled::{self, Syntax, Tiles, sheet};
use crate::output::{Format, Writer, write_template};
use crate::record::{Recording, gif};
use crate::render::{Style, View};
use crate::run::{Map, Mode, Process, Scene, Search};
use crate::settings::Position;

/// The most characters of the input's name that are used in an automatic file name.
const MAX_NAME_LENGTH: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExportKind {
    Picture,
    Text,
    Csv,
    Json,
    Vox,
    Tiled(Syntax),
    Gif,
    /// The user's pins, saved as a template that can be opened again.
    Template,
}

/// The format names that `:save` accepts. If a format has two names, the first is its file
/// extension.
const KINDS: [(&str, ExportKind); 10] = [
    ("png", ExportKind::Picture),
    ("txt", ExportKind::Text),
    ("text", ExportKind::Text),
    ("csv", ExportKind::Csv),
    ("json", ExportKind::Json),
    ("vox", ExportKind::Vox),
    ("tmx", ExportKind::Tiled(Syntax::Xml)),
    ("tmj", ExportKind::Tiled(Syntax::Json)),
    ("gif", ExportKind::Gif),
    ("pins", ExportKind::Template),
];

/// The file that the user named in a `:save` command, with that command's settings.
pub struct Destination {
    pub path: PathBuf,
    pub scale: Option<usize>,
    pub may_replace: bool,
}

impl Destination {
    /// Fails if saving here would overwrite an input file, or would overwrite any other file when
    /// `may_replace` is false.
    pub fn check(&self, kind: ExportKind, inputs: &Files) -> Result<()> {
        let sheet = matches!(kind, ExportKind::Tiled(_)).then(|| sheet::path_for(&self.path));
        for path in sheet.iter().chain([&self.path]) {
            inputs.check_not_input(path)?;
            if path.exists() && !self.may_replace {
                let error = Error::new(format!("{} is there already", path.display()));
                return Err(error.hint("use `save!` instead of `save` to overwrite it"));
            }
        }
        Ok(())
    }
}

impl ExportKind {
    pub fn named(name: &str) -> Result<Self> {
        let found = KINDS.iter().find(|(known, _)| *known == name);
        found
            .map(|&(_, kind)| kind)
            .ok_or_else(|| Error::unknown("format", name, KINDS.map(|it| it.0)))
    }

    fn extension(self) -> &'static str {
        let kind = if self == Self::Template {
            Self::Json
        } else {
            self
        };
        let found = KINDS.iter().find(|(_, known)| *known == kind);
        found.expect("the table has every kind").0
    }
}

/// A copy of all the data that one export needs, so that the file can be written on any thread.
pub struct ExportJob {
    kind: ExportKind,
    file_stem: String,
    pub destination: Option<Destination>,
    generator: Generator,
    seed: u64,
    style: Style,
    subject: Subject,
    /// The position of the map's top left cell on the unbounded plane, if the view shows the plane.
    corner: Option<Position>,
    /// The user's pins and edits as a template. It is `None` if the user has painted nothing, or if
    /// this kind of export does not use them.
    painting: Option<Template>,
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
            file_stem: file_stem(kind, &map.request().inputs[0], map.seed()),
            generator: map.generator().clone(),
            seed: map.seed(),
            style: Style {
                view,
                ..Style::default()
            },
            subject,
            corner: map.corner(),
            painting: matches!(kind, ExportKind::Template | ExportKind::Gif)
                .then(|| map.painting())
                .flatten(),
        }
    }

    /// Writes the file and returns its path. A GIF is abandoned if `is_cancelled` becomes true.
    pub fn run(self, is_cancelled: &AtomicBool) -> Result<PathBuf> {
        if let Some(Destination { path, .. }) = &self.destination {
            let mut draft = Draft::new(path)?;
            draft.fill(|out| self.write(path, is_cancelled, out))?;
            draft.commit()?;
            return Ok(path.clone());
        }
        let extension = self.kind.extension();
        let path = PathBuf::from(format!("{}.{extension}", self.file_stem));
        let mut draft = Draft::for_new_file(&path)?;
        draft.fill(|out| self.write(&path, is_cancelled, out))?;
        draft.commit_as_new(&self.file_stem, extension)
    }

    fn write(&self, path: &Path, is_cancelled: &AtomicBool, out: &mut dyn Write) -> Result<()> {
        match self.kind {
            ExportKind::Picture => self.write_map(Format::Png, out),
            ExportKind::Text => self.write_map(Format::Text, out),
            ExportKind::Csv => self.write_map(Format::Csv, out),
            ExportKind::Json => self.write_map(Format::Json, out),
            ExportKind::Vox => self.write_map(Format::Vox, out),
            ExportKind::Tiled(syntax) => self.write_tiled(syntax, path, out),
            ExportKind::Gif => self.write_gif(is_cancelled, out),
            ExportKind::Template => self.write_pins(out),
        }
    }

    fn scale(&self) -> Option<usize> {
        self.destination.as_ref()?.scale
    }

    fn map(&self) -> Map {
        match &self.subject {
            Subject::Run(run) => run.map(),
            Subject::Window(window) => window.clone(),
        }
    }

    /// Writes a self-contained Tiled map to `out`, and saves its tile sheet image beside `path`.
    fn write_tiled(&self, syntax: Syntax, path: &Path, out: &mut dyn Write) -> Result<()> {
        let map = self.map();
        let scale = self.scale().unwrap_or(1);
        sheet::check(&map.model, scale)?;
        let mut draft = Draft::new(&sheet::path_for(path))?;
        draft.fill(|out| Ok(sheet::write(&map, scale, out)?))?;

        let name = &sheet::name_for(path);
        tiled::write(
            &map,
            syntax,
            Tiles::Sheet { name, scale },
            folder_of(path),
            out,
        )?;
        draft.commit()
    }

    fn write_map(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        let map = &self.map();
        let scene: &dyn Scene = match &self.subject {
            Subject::Run(run) => &**run,
            Subject::Window(window) => window,
        };
        let writer = Writer {
            style: self.style,
            scale: self.scale().unwrap_or(1),
            ..Writer::new(format, &map.model).with_marks(&self.generator.spec().settings)
        };
        writer.check(&map.model, map.size())?;
        writer.write(map, scene, out)
    }

    fn write_gif(&self, is_cancelled: &AtomicBool, out: &mut dyn Write) -> Result<()> {
        if matches!(self.subject, Subject::Window(_)) && self.corner.is_none() {
            return Err(Error::new("an endless map cannot be recorded"));
        }
        let mut generator = match &self.painting {
            Some(painting) => self
                .generator
                .with_extent(painting.cells.size, Some(painting.clone()))?,
            None => self.generator.clone(),
        };
        if let (Mode::Plane { corner, .. }, Some(shown)) = (&mut generator.mode, self.corner) {
            *corner = shown;
        }
        let mut run = generator.process(self.seed, generator.timer);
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
        Ok(write_template(
            template,
            self.generator.model().topology.stagger(),
            out,
        )?)
    }
}

/// Returns the message that tells the user which file an export saved, or why it failed.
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
