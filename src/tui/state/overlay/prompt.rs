//! The state of the `:` prompt, a line editor with history and tab completion.

use super::command::COMMANDS;
use super::{OverlayResponse, completion};
use crate::error::Error;
use crate::options::lookup;
use crate::tui::action::{Action, BrushAction, TextAction};
use crate::tui::live_map::LiveMap;

pub struct Prompt {
    pub line: String,
    /// The position of the caret, as a byte offset into `line`.
    pub caret: usize,
    /// The error from running the line, which is shown until the user edits the line.
    pub error: Option<Error>,
    /// Whether the prompt is waiting for the load or export that its command started.
    pub is_waiting: bool,
    /// The possible completions of the line's last word.
    pub candidates: Vec<String>,
    /// The index in `candidates` of the completion that Tab last inserted, while the user is
    /// cycling through several.
    pub cycled: Option<usize>,
    /// The lines that were entered earlier, oldest first. `place_in_history` is the index of the
    /// line that is being shown.
    history: Vec<String>,
    place_in_history: usize,
}

impl Prompt {
    pub fn new(history: Vec<String>) -> Self {
        Self {
            line: String::new(),
            caret: 0,
            error: None,
            is_waiting: false,
            candidates: completion::candidates("", None),
            cycled: None,
            place_in_history: history.len(),
            history,
        }
    }

    /// Returns the help text for the command or option that the line starts with.
    pub fn help(&self) -> Option<String> {
        let name = self.line.trim_start_matches('-').split([' ', '=']).next()?;
        if let Some((_, help)) = COMMANDS.iter().find(|command| command.0 == name) {
            return Some((*help).to_owned());
        }
        let option = lookup(name).ok()?;
        Some(
            format!(
                "{} {}: {}",
                option.name,
                option.value_name.unwrap_or_default(),
                option.summary
            )
            .replace(" :", ":"),
        )
    }

    pub fn respond(&mut self, action: Action, map: Option<&LiveMap>) -> OverlayResponse {
        match action {
            _ if self.is_waiting => return OverlayResponse::Handled,
            Action::Brush(BrushAction::Pin) if self.line.trim().is_empty() => {
                return OverlayResponse::Close;
            }
            Action::Brush(BrushAction::Pin) => return OverlayResponse::Run(self.line.clone()),
            Action::Brush(BrushAction::NextSymbol) => self.complete(),
            Action::Brush(BrushAction::Move(side)) => match side.offset() {
                [across, 0, _] => self.move_caret(across > 0),
                [_, down, _] => self.recall(down as isize),
            },
            Action::Text(TextAction::Backspace) if self.line.is_empty() => {
                return OverlayResponse::Close;
            }
            Action::Text(action) => self.edit(action),
            _ => return OverlayResponse::Handled,
        }

        self.error = None;
        if action != Action::Brush(BrushAction::NextSymbol) {
            self.cycled = None;
        }
        if self.cycled.is_none() {
            self.candidates = completion::candidates(&self.line, map.map(LiveMap::model));
        }
        OverlayResponse::Handled
    }

    fn edit(&mut self, action: TextAction) {
        match action {
            TextAction::Type(letter) => {
                self.line.insert(self.caret, letter);
                self.caret += letter.len_utf8();
            }
            TextAction::Backspace => {
                let end = self.caret;
                self.move_caret(false);
                self.line.replace_range(self.caret..end, "");
            }
            TextAction::Clear => self.set_line(String::new()),
        }
    }

    fn move_caret(&mut self, is_forward: bool) {
        self.caret = if is_forward {
            self.line.ceil_char_boundary(self.caret + 1)
        } else {
            self.line.floor_char_boundary(self.caret.saturating_sub(1))
        };
    }

    fn set_line(&mut self, line: String) {
        self.caret = line.len();
        self.line = line;
    }

    fn recall(&mut self, step: isize) {
        self.place_in_history = self
            .place_in_history
            .saturating_add_signed(step)
            .min(self.history.len());
        self.set_line(
            self.history
                .get(self.place_in_history)
                .cloned()
                .unwrap_or_default(),
        );
    }

    /// Completes the last word. If there are several completions, each call inserts the next one.
    fn complete(&mut self) {
        let word = match &self.candidates[..] {
            [] => return,
            [only] if only.ends_with('/') => only.clone(),
            [only] => format!("{only} "),
            several => {
                let index = self.cycled.map_or(0, |index| (index + 1) % several.len());
                self.cycled = Some(index);
                several[index].clone()
            }
        };
        let kept = self.line.len() - completion::last_word(&self.line).len();
        self.set_line(format!("{}{word}", &self.line[..kept]));
    }
}
