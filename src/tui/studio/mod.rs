//! The whole state of the view, and the routing of events and actions to its parts.

mod commands;

use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender};
use std::thread;
use std::time::Instant;

use crossterm::event::{Event as TerminalEvent, MouseEventKind};
use ratatui::layout::Rect;

use super::action::{Action, BrushAction, DisplayAction, OptionChange};
use super::event::Event;
use super::export::{self, ExportJob, ExportKind};
use super::live_map::LiveMap;
use super::state::overlay::browser::Browser;
use super::state::overlay::census::Census;
use super::state::overlay::picker::Picker;
use super::state::overlay::prompt::Prompt;
use super::state::{
    Brush, DisplaySettings, Easel, Exports, History, LoadReason, Loaded, Loader, LoopControl,
    Overlay, OverlayResponse, Playback, Snapshot, StatusMessage, options,
};
use super::terminal::INTERRUPTED;
use super::{LastMap, Launch, keymap, mouse};
use crate::error::Result;
use crate::run::Generator;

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

    // Actions

    /// Does `action`, so that it can be undone if it changes the request.
    pub fn apply(&mut self, action: Action) {
        let before = self.snapshot();
        self.offer(action);

        let is_stroke = match action {
            Action::Brush(
                BrushAction::Move(_) | BrushAction::MoveTo(_) | BrushAction::EraseAt(_),
            ) => true,
            Action::Undo | Action::Redo => return,
            _ => false,
        };
        if !before.request.is_same(&self.loader.request) {
            self.history.record(before, is_stroke);
        } else if !is_stroke {
            self.history.end_stroke();
        }
    }

    /// Offers `action` to the open overlay, and passes it on if that has no use for it.
    fn offer(&mut self, action: Action) {
        let response = match &mut self.overlay {
            Some(overlay) => overlay.respond(action, self.display.area(), self.map.as_ref()),
            None => OverlayResponse::Ignored,
        };
        match response {
            OverlayResponse::Ignored => self.route(action),
            OverlayResponse::Handled => {}
            OverlayResponse::Close => self.overlay = None,
            OverlayResponse::Open(launch) => {
                self.overlay = None;
                self.open(launch);
            }
            OverlayResponse::Choose(symbol) => {
                self.overlay = None;
                self.apply_to_brush(BrushAction::Choose(symbol));
            }
            OverlayResponse::Reweigh { symbol, factor } => self.reweigh(symbol, factor),
            OverlayResponse::Run(line) => self.run_line(line),
        }
    }

    /// Shows another input. A painting is saved first.
    fn open(&mut self, launch: Launch) {
        if !self.loader.request.pins.is_empty() {
            self.export(ExportKind::Template);
        }
        self.loader.request.switch_input(launch);
        self.load(LoadReason::NewInput);
    }

    fn route(&mut self, action: Action) {
        match action {
            Action::Playback(action) => {
                let request = &self.loader.request;
                let map = self.map.as_mut();
                self.playback.apply(action, map, request, &mut self.status);
            }
            Action::Display(action) => self.apply_to_display(action),
            Action::Brush(action) => self.apply_to_brush(action),
            Action::ChangeOption(change) => self.change_option(change),
            Action::Export(kind) => self.export(kind),
            Action::NewSeed => self.load_new_seed(),
            Action::Undo => self.travel("undo", History::undo),
            Action::Redo => self.travel("redo", History::redo),
            Action::ToggleHelp => self.overlay = Some(Overlay::Help { scroll: 0 }),
            Action::ToggleBrowser | Action::Filter => {
                let inputs = &self.loader.request.inputs;
                let mut browser = Browser::new(self.loader.launch(), inputs, self.events.clone());
                browser.is_filtering = action == Action::Filter;
                self.overlay = Some(Overlay::Browser(Box::new(browser)));
            }
            Action::TogglePicker => self.open_picker(),
            Action::ToggleCensus => {
                self.overlay = self
                    .map
                    .as_ref()
                    .map(|map| Overlay::Census(Census::new(map, 0)));
            }
            Action::ToggleWarnings => self.overlay = Some(Overlay::Warnings { scroll: 0 }),
            Action::OpenPrompt => {
                self.overlay = Some(Overlay::Prompt(Prompt::new(self.entered_lines.clone())));
            }
            Action::Text(_) | Action::Click(_) => {}
            Action::Close if self.brush.cursor().is_some() => self.brush.hide(),
            Action::Close | Action::Quit => self.control.exit_code = Some(0),
            Action::Interrupt => self.control.exit_code = Some(INTERRUPTED),
            Action::Suspend => self.control.wants_suspend = cfg!(unix),
        }
    }

    fn open_picker(&mut self) {
        let Some(map) = &self.map else { return };
        let cell = self
            .brush
            .cursor()
            .unwrap_or(self.display.focused_cell(map));
        let selected = self.brush.selected_symbol(cell, map);
        self.overlay = Some(Overlay::Picker(Picker::new(map, selected.into())));
    }

    fn apply_to_display(&mut self, action: DisplayAction) {
        let Some(map) = &mut self.map else { return };
        let cursor = self.brush.cursor();
        self.display.apply(action, map, cursor, &mut self.status);

        if matches!(action, DisplayAction::LayerDown | DisplayAction::LayerUp) {
            self.brush.move_to_layer(self.display.layer(map, cursor));
        }
    }

    fn apply_to_brush(&mut self, action: BrushAction) {
        let Some(map) = &mut self.map else { return };
        let mut easel = Easel {
            map,
            request: &mut self.loader.request,
            status: &mut self.status,
        };
        let load = self.brush.apply(action, &mut easel, &mut self.display);
        if let Some(reason) = load {
            self.load(reason);
        }
    }

    fn change_option(&mut self, change: OptionChange) {
        let Some(map) = &self.map else { return };
        let load = options::apply(change, map, &mut self.loader.request, &mut self.status);
        if let Some(reason) = load {
            self.load(reason);
        }
    }

    fn reweigh(&mut self, symbol: u16, factor: f64) {
        let Some(map) = &self.map else { return };
        options::reweigh(
            symbol,
            factor,
            map,
            &mut self.loader.request,
            &mut self.status,
        );
        self.load(LoadReason::Edit);
    }

    fn export(&mut self, kind: ExportKind) {
        let Some(map) = &self.map else { return };
        let job = ExportJob::new(kind, map, self.display.view());
        self.exports.start(job);
        self.status.show("saving…");
    }

    // History

    fn snapshot(&self) -> Snapshot {
        let position = self.map.as_ref().map_or(0, LiveMap::position);
        Snapshot {
            request: self.loader.request.clone(),
            position: self.restored_position.unwrap_or(position),
        }
    }

    /// Goes to the snapshot that `step` takes from the history, if there is one.
    fn travel(&mut self, verb: &str, step: fn(&mut History, Snapshot) -> Option<Snapshot>) {
        let present = self.snapshot();
        let Some(Snapshot { request, position }) = step(&mut self.history, present) else {
            return self.status.show(format!("nothing to {verb}"));
        };
        self.status.show(verb);
        self.brush.set_clash(None);
        match &mut self.map {
            Some(map) if !self.loader.is_loading() && map.request().has_same_run(&request) => {
                map.set_pins(request.pins.clone());
                map.seek(position);
                self.loader.take_back(request);
            }
            _ => {
                self.loader.restore(request);
                self.restored_position = Some(position);
            }
        }
    }

    /// Goes back to the request of the map on screen, as if no other had been made.
    fn take_back(&mut self) {
        if let Some(map) = &self.map {
            self.history.forget_since(map.request());
            self.loader.take_back(map.request().clone());
        }
    }

    // Loads

    fn load(&mut self, reason: LoadReason) {
        self.restored_position = None;
        self.loader.load(reason, self.display.areas().map);
    }

    fn load_new_seed(&mut self) {
        self.loader.request.set_seed(Generator::random_seed());
        self.load(LoadReason::Seed);
    }

    fn finish_load(&mut self, loaded: Loaded) {
        let reason = loaded.reason;
        match self.loader.finish(loaded, self.map.as_ref()) {
            Some(map) if self.is_clash(&map, reason) => self.refuse(&map),
            Some(map) => self.replace_map(map, reason),
            // The load failed, and the loader holds the error.
            None => self.status.clear(),
        }
        self.loader.start_queued();
        if !self.loader.is_loading() {
            self.answer_prompt_after_load();
            self.restored_position = None;
        }
    }

    /// Whether new pins have left `map` without a solution, where the one on screen may have one.
    fn is_clash(&self, map: &LiveMap, reason: LoadReason) -> bool {
        let has_sound_map = self.map.as_ref().is_some_and(|it| it.failure().is_none());
        let is_stroke = reason == LoadReason::Pins && self.restored_position.is_none();
        is_stroke && has_sound_map && map.failure().is_some()
    }

    fn refuse(&mut self, map: &LiveMap) {
        if let Some(failure) = map.failure() {
            self.status
                .show(format!("refused: {}", failure.diagnostics[0].message));
        }
        self.brush.set_clash(self.brush.region(map));
        self.take_back();
    }

    /// Puts `map` on screen. Each part decides what of itself survives.
    fn replace_map(&mut self, mut map: LiveMap, reason: LoadReason) {
        self.status.clear_warning();
        if reason == LoadReason::Edit && self.status.text().is_none() {
            self.status.show("reloaded");
        }
        if matches!(reason, LoadReason::Edit | LoadReason::NewInput) {
            if let Some(note) = map.source().notes.first() {
                self.status.show(note);
            }
            self.status.show_warnings(&map.source().warnings);
        }
        if let Some(old_map) = self.map.as_ref().filter(|_| reason != LoadReason::NewInput) {
            map.fly_after(old_map);
        }
        self.brush.on_new_map(&map, self.map.as_ref(), reason);
        if let Some(overlay) = &mut self.overlay {
            overlay.on_new_map(&map);
        }
        self.display.on_new_map(&mut map, reason);
        match self.restored_position {
            Some(position) => map.seek(position),
            None => self
                .playback
                .on_new_map(&mut map, self.map.as_ref(), reason),
        }

        // Freeing a large run takes long enough to be felt.
        let old_map = self.map.replace(map);
        thread::spawn(move || drop(old_map));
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
