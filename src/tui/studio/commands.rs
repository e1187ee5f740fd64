//! Runs the commands that the user types at the `:` prompt.

use std::path::PathBuf;

use super::Studio;
use crate::error::{Error, Result};
use crate::input::is_own_json;
use crate::tui::export::{Destination, ExportJob, ExportKind};
use crate::tui::state::overlay::command::Command;
use crate::tui::state::overlay::prompt::Prompt;
use crate::tui::state::{LoadReason, Overlay, Pins};

impl Studio {
    /// Runs a line from the prompt. The prompt then stays open, either to show an error or to wait
    /// for the load or export that the command started.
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
                // If `at` is set to the value that it already has, the reload would keep the user's
                // current position, so the view is moved back there first.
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

    /// Reloads the map with the template at `path`. The template sets the map's size and replaces
    /// the user's pins.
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
        let mut job = ExportJob::new(kind, map, self.display.view());
        job.send_to(destination, self.loader.files())?;
        self.exports.start(job);
        Ok(())
    }

    fn prompt(&mut self) -> Option<&mut Prompt> {
        match &mut self.overlay {
            Some(Overlay::Prompt(prompt)) => Some(prompt),
            _ => None,
        }
    }

    /// Tells a waiting prompt how its command ended. The prompt closes on success, and shows the
    /// error otherwise.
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

    /// Tells a waiting prompt how the load ended. If the prompt's command made the load fail, the
    /// command's change is reverted.
    pub(super) fn answer_prompt_after_load(&mut self) {
        let error = self.loader.error().cloned();
        if error.is_some() && self.prompt().is_some_and(|prompt| prompt.is_waiting) {
            self.take_back();
        }
        self.answer_prompt(error.map_or(Ok(()), Err));
    }
}
