//! Carrying out a line of the prompt.

use std::path::PathBuf;

use super::Studio;
use crate::error::{Error, Result};
use crate::input::is_own_json;
use crate::tui::export::{Destination, ExportJob, ExportKind};
use crate::tui::state::overlay::command::Command;
use crate::tui::state::overlay::prompt::Prompt;
use crate::tui::state::{LoadReason, Overlay, Pins};

impl Studio {
    /// The prompt waits for the load or the export that this starts.
    pub(super) fn run_line(&mut self, line: String) {
        let started = Command::parse(&line).and_then(|command| self.start(command));
        self.entered_lines.retain(|earlier| *earlier != line);
        self.entered_lines.push(line);
        if let Some(prompt) = self.prompt() {
            prompt.is_waiting = started.is_ok();
            prompt.error = started.err();
        }
    }

    fn start(&mut self, command: Command) -> Result<()> {
        match command {
            Command::Set { name, value } if name == "template" => self.open_template(&value)?,
            Command::Set { name, value } => {
                self.loader.request.set_option(&name, &value)?;
                self.status.show(format!("{name} {value}"));
                // The user may be asking for the very place that the flight began at.
                if let Some(map) = self.map.as_mut().filter(|_| name == "at") {
                    map.fly_home();
                }
                self.load(LoadReason::Edit);
            }
            Command::Unset(name) => {
                self.loader.request.unset_option(&name)?;
                self.load(LoadReason::Edit);
            }
            Command::Open(paths) => self.open_paths(paths)?,
            Command::Save { kind, destination } => self.save(kind, destination)?,
            Command::Quit => self.control.exit_code = Some(0),
        }
        Ok(())
    }

    fn open_paths(&mut self, paths: Vec<PathBuf>) -> Result<()> {
        match &paths[..] {
            [only] if is_own_json(only) => self.open_template(&only.to_string_lossy())?,
            _ => self.open(self.loader.launch().of_other(paths)),
        }
        Ok(())
    }

    /// A template gives the size, and takes the place of the pins.
    fn open_template(&mut self, path: &str) -> Result<()> {
        let request = &mut self.loader.request;
        request.set_option("template", path)?;
        request.unset_option("size")?;
        request.pins = Pins::default();
        self.load(LoadReason::Edit);
        Ok(())
    }

    fn save(&mut self, kind: ExportKind, destination: Destination) -> Result<()> {
        let map = self
            .map
            .as_ref()
            .ok_or_else(|| Error::new("there is no map to save"))?;
        destination.check(kind, self.loader.files())?;
        let mut job = ExportJob::new(kind, map, self.display.view());
        job.destination = Some(destination);
        self.exports.start(job);
        Ok(())
    }

    fn prompt(&mut self) -> Option<&mut Prompt> {
        match &mut self.overlay {
            Some(Overlay::Prompt(prompt)) => Some(prompt),
            _ => None,
        }
    }

    /// Closes a prompt that is waiting, or gives it the error.
    pub(super) fn answer_prompt(&mut self, result: Result<()>) {
        let Some(prompt) = self.prompt().filter(|prompt| prompt.is_waiting) else {
            return;
        };
        prompt.is_waiting = false;
        prompt.error = result.err();
        if prompt.error.is_none() {
            self.overlay = None;
        }
    }

    /// A line that keeps the input from loading is taken back.
    pub(super) fn answer_prompt_after_load(&mut self) {
        let error = self.loader.error().cloned();
        if error.is_some() && self.prompt().is_some_and(|prompt| prompt.is_waiting) {
            self.take_back();
        }
        self.answer_prompt(error.map_or(Ok(()), Err));
    }
}
