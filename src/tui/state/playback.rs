//! Whether the map plays, how fast, and to which step it is sent.

use std::time::{Duration, Instant};

use super::{LoadReason, MapRequest, StatusMessage};
use crate::tui::action::PlaybackAction;
use crate::tui::live_map::{END, LiveMap, PlayTime, Speed};

const SPEEDS: [Speed; 9] = [
    Speed::OneStepASecond,
    Speed::Times(0.0625),
    Speed::Times(0.25),
    Speed::Times(0.5),
    Speed::Times(1.0),
    Speed::Times(2.0),
    Speed::Times(4.0),
    Speed::Times(16.0),
    Speed::FlatOut,
];
const DEFAULT_SPEED_INDEX: usize = 4;
/// The least speed after an edit, whose result the user is waiting to see.
const HURRIED_SPEED_INDEX: usize = 6;

/// How long a finished map stays when looping.
const LOOP_DELAY: Duration = Duration::from_secs(3);
const SCRUBS_PER_RUN: u64 = 20;
/// The rows that one scrub moves an endless map on by.
const ENDLESS_SCRUB: u64 = 5;
/// About how far back the step rate looks.
const RATE_SMOOTHING_SECONDS: f64 = 0.5;
/// Keeps the step rate from dividing by zero.
const MIN_TICK_SECONDS: f64 = 1e-3;

pub struct Playback {
    is_paused: bool,
    /// Whether a finished map is followed by one with a new seed.
    is_looping: bool,
    /// The user's choice among `SPEEDS`.
    speed_index: usize,
    /// Whether the map comes from an edit, and so may play faster than the user chose.
    is_hurried: bool,
    /// Steps a second, lately.
    step_rate: f64,
    last_tick: Instant,
    /// When the map stopped running, if it has.
    finished_at: Option<Instant>,
}

impl Playback {
    pub fn new() -> Self {
        Self {
            is_paused: false,
            is_looping: false,
            speed_index: DEFAULT_SPEED_INDEX,
            is_hurried: false,
            step_rate: 0.0,
            last_tick: Instant::now(),
            finished_at: None,
        }
    }

    pub fn is_paused(&self) -> bool {
        self.is_paused
    }

    pub fn is_looping(&self) -> bool {
        self.is_looping
    }

    /// The speed that the user chose.
    pub fn speed(&self) -> Speed {
        SPEEDS[self.speed_index]
    }

    pub fn step_rate(&self) -> f64 {
        self.step_rate
    }

    /// When looping should move on from a finished map.
    pub fn next_seed_due(&self) -> Option<Instant> {
        if !self.is_looping || self.is_paused {
            return None;
        }
        Some(self.finished_at? + LOOP_DELAY)
    }

    pub fn pause(&mut self) {
        self.is_paused = true;
    }

    pub fn apply(
        &mut self,
        action: PlaybackAction,
        map: Option<&mut LiveMap>,
        request: &MapRequest,
        status: &mut StatusMessage,
    ) {
        use PlaybackAction::*;

        if request.is_endless && matches!(action, StepBack | ScrubBack | GoToStart | GoToEnd) {
            status.show("an endless map has no way back, and no end");
            return;
        }

        let is_plane = map.as_ref().is_some_and(|map| map.corner().is_some());
        if is_plane && matches!(action, StepBack | ScrubBack | GoToStart) {
            status.show("the plane has no steps to go back by; HJKL or the mouse flies over it");
            return;
        }
        let scrub = scrub_length(map.as_deref());
        match action {
            TogglePause => self.toggle_pause(map),
            ToggleLoop => self.toggle_loop(status),
            Slower => self.speed_index = self.speed_index.saturating_sub(1),
            Faster => self.speed_index = (self.speed_index + 1).min(SPEEDS.len() - 1),
            StepBack => self.seek(map, |step| step.saturating_sub(1)),
            StepForward => self.seek(map, |step| step.saturating_add(1)),
            ScrubBack => self.seek(map, |step| step.saturating_sub(scrub)),
            ScrubForward => self.seek(map, |step| step.saturating_add(scrub)),
            GoToStep(step) => self.seek(map, |_| step),
            GoToStart => {
                self.seek(map, |_| 0);
                self.pause();
            }
            GoToEnd => {
                self.seek(map, |_| END);
                self.is_paused = false;
            }
        }
    }

    fn toggle_pause(&mut self, map: Option<&mut LiveMap>) {
        self.is_paused = !self.is_paused;
        if let Some(map) = map
            && map.is_running()
        {
            map.highlight_last_step();
        }
    }

    fn toggle_loop(&mut self, status: &mut StatusMessage) {
        self.is_looping = !self.is_looping;
        self.is_paused = false;
        if self.is_looping {
            status.show("looping through new seeds");
        } else {
            status.show("stopped looping");
        }
    }

    /// Pauses, and sends the map to the step that `target` makes of its present one.
    fn seek(&mut self, map: Option<&mut LiveMap>, target: impl FnOnce(u64) -> u64) {
        let Some(map) = map else { return };
        // Counting from a target that is not reached yet lets quick key presses add up.
        let current = match map.target_step() {
            END => map.step_count(),
            step => step,
        };
        map.seek(target(current));
        self.pause();
    }

    /// Starts `map` from the beginning, or sends it to where `old_map` stood.
    pub fn on_new_map(&mut self, map: &mut LiveMap, old_map: Option<&LiveMap>, reason: LoadReason) {
        // A change is easiest to judge at the same point of the run.
        let keeps_step = match reason {
            LoadReason::Pins => true,
            LoadReason::Edit => self.is_paused,
            LoadReason::Seed | LoadReason::NewInput => false,
        };
        match old_map {
            Some(old_map) if keeps_step => map.seek(old_map.position()),
            _ => self.is_paused = false,
        }

        self.is_hurried = reason == LoadReason::Edit;
        self.finished_at = None;
        self.last_tick = Instant::now();
    }

    /// Lets `map` work until `deadline` at the latest. Unless `is_playing`, it only catches up.
    pub fn tick(&mut self, map: &mut LiveMap, is_playing: bool, now: Instant, deadline: Instant) {
        let elapsed = now.saturating_duration_since(self.last_tick);
        self.last_tick = now;

        let play_time = PlayTime {
            speed: self.actual_speed(),
            elapsed,
        };
        let steps_before = map.step_count();
        map.work(is_playing.then_some(play_time), deadline);
        let steps_taken = map.step_count().saturating_sub(steps_before);
        self.update_step_rate(steps_taken, elapsed);

        if map.is_running() {
            self.finished_at = None;
        } else if self.finished_at.is_none() {
            self.finished_at = Some(now);
        }
    }

    fn actual_speed(&self) -> Speed {
        let is_slowed_down = self.speed_index < DEFAULT_SPEED_INDEX;
        if self.is_hurried && !is_slowed_down {
            SPEEDS[self.speed_index.max(HURRIED_SPEED_INDEX)]
        } else {
            self.speed()
        }
    }

    fn update_step_rate(&mut self, steps_taken: u64, elapsed: Duration) {
        let seconds = elapsed.as_secs_f64();
        let latest_rate = steps_taken as f64 / seconds.max(MIN_TICK_SECONDS);
        let weight = (seconds / RATE_SMOOTHING_SECONDS).min(1.0);
        self.step_rate += (latest_rate - self.step_rate) * weight;
    }
}

/// How many steps one scrub goes.
fn scrub_length(map: Option<&LiveMap>) -> u64 {
    match map.and_then(LiveMap::timeline) {
        Some(timeline) => (timeline.length() / SCRUBS_PER_RUN).max(1),
        None => ENDLESS_SCRUB,
    }
}
