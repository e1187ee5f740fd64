//! Routes each action to the component of the view that carries it out.

use super::Studio;
use crate::tui::Launch;
use crate::tui::action::{Action, BrushAction, DisplayAction, OptionChange};
use crate::tui::export::{ExportJob, ExportKind};
use crate::tui::state::overlay::browser::Browser;
use crate::tui::state::overlay::census::Census;
use crate::tui::state::overlay::picker::Picker;
use crate::tui::state::overlay::prompt::Prompt;
use crate::tui::state::{Easel, History, LoadReason, Overlay, OverlayResponse, options};
use crate::tui::terminal::INTERRUPTED;

impl Studio {
    /// Carries out `action`, and records an undo step if it changed the map request.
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

    /// Gives `action` to the open overlay first. If no overlay uses it, the action is handled
    /// normally.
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

    /// Opens another input. If the current map has pins or edits, they are first saved to a file.
    pub(super) fn open(&mut self, launch: Launch) {
        if !self.loader.request.pins.is_empty() {
            self.export(ExportKind::Template);
        }
        self.loader.request.switch_input(launch);
        self.load(LoadReason::NewInput);
    }

    pub(super) fn route(&mut self, action: Action) {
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
        let cell = self.brush.cell(&self.display, map);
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

    pub(super) fn export(&mut self, kind: ExportKind) {
        let Some(map) = &self.map else { return };
        let job = ExportJob::new(kind, map, self.display.view());
        self.exports.start(job);
        self.status.show("saving…");
    }
}
