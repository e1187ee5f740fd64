//! The whole state of the view, and how events and time move it on.

mod actions;
mod commands;
mod loads;
mod undo;

use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender};
use std::time::Instant;

use crossterm::event::{Event as TerminalEvent, MouseEventKind};
use ratatui::layout::Rect;

use super::event::Event;
use super::live_map::LiveMap;
use super::state::{
    Brush, DisplaySettings, Exports, History, LoadReason, Loader, LoopControl, Overlay, Playback,
    StatusMessage,
};
use super::{LastMap, Launch, export, keymap, mouse};
use crate::error::Result;

pub struct Studio {
    /// Which map is wanted, and the loads that build it.
    pub loader: Loader,
    /// The map on screen: `None` until a load succeeds, and never again after that.
    pub map: Option<LiveMap>,
    pub playback: Playback,
    pub display: DisplaySettings,
    pub brush: Brush,
    history: History,
    /// Where the map of a snapshot that is loading is to stand.
    restored_position: Option<u64>,
    pub overlay: Option<Overlay>,
    pub status: StatusMessage,
    pub exports: Exports,
    pub control: LoopControl,
    /// What has been entered at the prompt, oldest first.
    entered_lines: Vec<String>,
    events: Sender<Event>,
}

impl Studio {
    /// Starts the first load. Other threads answer through `events`.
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
            exports: Exports::new(events.clone()),
            entered_lines: Vec::new(),
            events,
            control: LoopControl::new(),
        };
        studio.load(LoadReason::NewInput);
        studio
    }

    // Events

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
                self.exports.finish_one();
                self.status.show(export::describe(&result));
                self.answer_prompt(result.map(drop));
            }
            #[cfg(unix)]
            Event::Suspend => self.control.wants_suspend = true,
            Event::Exit(code) => self.control.exit_code = Some(code),
        }
        self.control.needs_redraw = true;
    }

    /// Unbound keys and mere movements of the mouse cause no redraw.
    fn handle_terminal(&mut self, event: &TerminalEvent) {
        match *event {
            TerminalEvent::Resize(width, height) => self.resize(Rect::new(0, 0, width, height)),
            // Windows reports releases as well.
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
            _ => {}
        }
    }

    pub fn resize(&mut self, area: Rect) {
        self.display.resize(area);
        self.control.needs_redraw = true;
    }

    // Time

    pub fn is_playing(&self) -> bool {
        // A run whose input has changed is not worth going on with.
        !self.playback.is_paused()
            && !self.loader.is_loading()
            && self.map.as_ref().is_some_and(LiveMap::is_running)
    }

    /// Whether there is work for every frame.
    pub fn is_busy(&self) -> bool {
        self.is_playing() || self.map.as_ref().is_some_and(LiveMap::is_catching_up)
    }

    /// When something is next due, if nothing else happens first.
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

    /// Lets time pass, working until `deadline` at the latest.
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

    // Leaving

    /// Waits for the exports, and says how to make the last map again.
    ///
    /// # Errors
    /// With the error of the latest load, if there never was a map.
    pub fn finish(
        mut self,
        exit_code: u8,
        events: &Receiver<Event>,
        report: impl Fn(&str),
    ) -> Result<Option<LastMap>> {
        self.exports.wait(exit_code, events, &report);
        match (&self.map, self.loader.error()) {
            (Some(map), _) => LastMap::new(map, &report).map(Some),
            (None, Some(error)) => Err(error.clone()),
            (None, None) => Ok(None),
        }
    }
}
