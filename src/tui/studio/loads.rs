//! Starts loading a new map, and puts that map on screen when it arrives.

use std::{mem, thread};

use super::Studio;
use crate::api::Generator;
use crate::tui::live_map::LiveMap;
use crate::tui::state::{LoadReason, Loaded};

impl Studio {
    pub(super) fn load(&mut self, reason: LoadReason) {
        self.restored_position = None;
        self.loader.load(reason, self.display.areas().map);
    }

    pub(super) fn load_new_seed(&mut self) {
        self.loader.request.set_seed(Generator::random_seed());
        self.load(LoadReason::Seed);
    }

    pub(super) fn finish_load(&mut self, mut loaded: Loaded) {
        let reason = loaded.reason;
        self.pending_warnings.append(&mut loaded.warnings);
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

    /// Returns whether the user's new pins made the newly loaded `map` fail, while the map on
    /// screen has not failed.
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

    /// Puts the newly loaded `map` on screen, and lets each component of the view decide which of
    /// its state to keep.
    fn replace_map(&mut self, mut map: LiveMap, reason: LoadReason) {
        self.status.clear_warning();
        if reason == LoadReason::Edit && self.status.text().is_none() {
            self.status.show("reloaded");
        }
        let mut warnings = mem::take(&mut self.pending_warnings);
        if matches!(reason, LoadReason::Edit | LoadReason::NewInput) {
            if let Some(note) = map.source().notes.first() {
                self.status.show(note);
            }
            warnings.extend_from_slice(&map.source().spec.warnings);
        }
        self.status.show_warnings(&warnings);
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

        // Freeing a large run would cause a visible stutter, so another thread does it.
        let old_map = self.map.replace(map);
        thread::spawn(move || drop(old_map));
    }
}
