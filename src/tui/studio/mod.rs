//! The studio, which holds the whole state of the live view and updates it as events arrive and
//! time passes.

mod actions;
mod commands;
mod loads;
mod undo;

use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender};
use std::time::Instant;

use crossterm::event::{Event as TerminalEvent, MouseEventKind};
use ratatui::layout::Rect;

use super::action::{Action, TextAction};
use super::event::Event;
use super::live_map::LiveMap;
use super::state::{
    Brush, DisplaySettings, Exports, History, LoadReason, Loader, LoopControl, Overlay, Playback,
    StatusMessage,
};
use super::{LastMap, Launch, export, keymap, mouse};
use crate::error::{Diagnostic, Result};

pub struct Studio {
    /// The loader, which holds the request for the wanted map and builds that map on another
    /// thread.
    pub loader: Loader,
    /// The map on screen. It is `None` only until the first load succeeds.
    pub map: Option<LiveMap>,
    pub playback: Playback,
    pub display: DisplaySettings,
    pub brush: Brush,
    history: History,
    /// The step that the map must seek to when it arrives, if an undo or redo is loading it.
    restored_position: Option<u64>,
    pub overlay: Option<Overlay>,
    pub status: StatusMessage,
    /// The warnings to show when the next map arrives, ahead of those about its input.
    pub pending_warnings: Vec<Diagnostic>,
    pub exports: Exports,
    pub control: LoopControl,
    /// The lines that the user has entered at the prompt, oldest first.
    entered_lines: Vec<String>,
    events: Sender<Event>,
}

impl Studio {
    /// Creates the studio and starts loading the first map. Background threads send their results
    /// to `events`.
    pub fn new(launch: Launch, area: Rect, events: Sender<Event>) -> Self {
        let display = DisplaySettings::new(area, launch.depth, launch.graphics);
        let mut studio = Self {
            loader: Loader::new(launch, events.clone()),
            map: None,
            playback: Playback::new(),
            display,
            brush: Brush::default(),
            history: History::default(),
            restored_position: None,
            overlay: None,
            status: StatusMessage::default(),
            pending_warnings: Vec::new(),
            exports: Exports::new(events.clone()),
            entered_lines: Vec::new(),
            events,
            control: LoopControl::new(),
        };
        studio.load(LoadReason::NewInput);
        studio
    }

    pub fn handle(&mut self, event: Event) {
        match event {
            Event::Terminal(event) => return self.handle_terminal(&event),
            Event::FilesChanged => {
                self.history.on_files_changed();
                self.load(LoadReason::Edit);
            }
            Event::Loaded(loaded) => self.finish_load(*loaded),
            Event::FoundDull { model, warning } => {
                let map = self.map.as_ref();
                if map.is_some_and(|map| Arc::ptr_eq(map.generator().model(), &model)) {
                    self.status.show_warnings(&[warning]);
                }
            }
            Event::Previewed { inputs, preview } => {
                if let Some(Overlay::Browser(browser)) = &mut self.overlay {
                    browser.take_preview(&inputs, *preview);
                }
            }
            Event::Exported(result) => {
                self.exports.finish_one(&result);
                self.status.show(export::describe(&result));
                self.answer_prompt(result.map(drop));
            }
            #[cfg(unix)]
            Event::Suspend => self.control.wants_suspend = true,
            Event::Exit(code) => self.control.exit_code = Some(code),
        }
        self.control.needs_redraw = true;
    }

    /// Handles a key, mouse or resize event. Unbound keys and mouse movements with no button held
    /// cause no redraw.
    fn handle_terminal(&mut self, event: &TerminalEvent) {
        match *event {
            TerminalEvent::Resize(width, height) => self.resize(Rect::new(0, 0, width, height)),
            // Windows also reports key releases, which must not trigger the action a second time.
            TerminalEvent::Key(key) if key.is_press() => {
                let is_typing = self.overlay.as_ref().is_some_and(Overlay::takes_text);
                let action = if is_typing {
                    keymap::action_in_text(key)
                } else {
                    keymap::action(key)
                };
                if let Some(action) = action {
                    self.apply(action);
                    self.control.needs_redraw = true;
                }
            }
            TerminalEvent::Mouse(event) if event.kind != MouseEventKind::Moved => {
                if matches!(event.kind, MouseEventKind::Down(_)) {
                    self.history.end_stroke();
                }
                for action in mouse::actions(event, self) {
                    self.apply(action);
                }
                self.control.needs_redraw = true;
            }
            TerminalEvent::Paste(ref text) => self.paste(text),
            _ => {}
        }
    }

    /// Types pasted text into an overlay that takes text, with its lines joined by spaces. Anywhere
    /// else the text is ignored, so that its letters do not act as keys.
    fn paste(&mut self, text: &str) {
        const MAX_LETTERS: usize = 1024;

        self.control.needs_redraw = true;
        if !self.overlay.as_ref().is_some_and(Overlay::takes_text) {
            return self
                .status
                .show("pasted text goes into the prompt: press : first");
        }
        let lines = text.split(char::is_control).filter(|line| !line.is_empty());
        for letter in Vec::from_iter(lines).join(" ").chars().take(MAX_LETTERS) {
            self.apply(Action::Text(TextAction::Type(letter)));
        }
    }

    pub fn resize(&mut self, area: Rect) {
        self.display.resize(area);
        self.control.needs_redraw = true;
    }

    pub fn is_playing(&self) -> bool {
        // Playback stops during a load, because the current map is about to be replaced.
        !self.playback.is_paused()
            && !self.loader.is_loading()
            && self.map.as_ref().is_some_and(LiveMap::is_running)
    }

    /// Returns whether the map is playing, seeking or repainting, so that the event loop must keep
    /// running frames.
    pub fn is_busy(&self) -> bool {
        self.is_playing() || self.map.as_ref().is_some_and(LiveMap::is_catching_up)
    }

    /// Returns when an idle event loop must next wake up, to hide the status message or to start
    /// the next seed in loop mode.
    pub fn next_alarm(&self) -> Option<Instant> {
        let alarms = [self.status.expires_at(), self.next_seed_due()];
        alarms.into_iter().flatten().min()
    }

    fn next_seed_due(&self) -> Option<Instant> {
        if self.loader.is_loading() || self.loader.error().is_some() {
            return None;
        }
        self.playback.next_seed_due()
    }

    /// Does one frame's work, until `deadline` at the latest: it handles the timers that are due
    /// and advances the map.
    pub fn tick(&mut self, now: Instant, deadline: Instant) {
        if self.status.has_expired(now) {
            self.status.clear();
            self.control.needs_redraw = true;
        }
        if self.is_busy() {
            self.control.needs_redraw = true;
        }
        if self.next_seed_due().is_some_and(|due| due <= now) {
            self.load_new_seed();
        }

        let is_playing = self.is_playing();
        if let Some(map) = &mut self.map {
            self.playback.tick(map, is_playing, now, deadline);
        }
    }

    /// Waits for running exports after the view has ended, and returns the arguments that reproduce
    /// the last map.
    ///
    /// # Errors
    /// Returns the error of the latest load if no map was ever loaded.
    pub fn finish(
        mut self,
        exit_code: u8,
        events: &Receiver<Event>,
        report: impl Fn(&str),
    ) -> Result<Option<LastMap>> {
        self.exports.wait(exit_code, events, &report);
        match (&self.map, self.loader.error()) {
            (Some(map), _) => LastMap::new(map, self.exports.paintings(), &report).map(Some),
            (None, Some(error)) => Err(error.clone()),
            (None, None) => Ok(None),
        }
    }
}
