//! The playback controls of the live view: pausing, speed, looping, stepping and seeking.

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
/// The index in `SPEEDS` of the speed at which a map plays after an edit, since the user is waiting
/// to see the result. It applies unless the user chose a faster speed, or one below the default.
const HURRIED_SPEED_INDEX: usize = 6;

/// How long loop mode shows a finished map before it starts the next seed.
const LOOP_DELAY: Duration = Duration::from_secs(3);
const SCRUBS_PER_RUN: u64 = 20;
/// How many rows an endless map advances for one press of the scrub key.
const ENDLESS_SCRUB: u64 = 5;
/// The time, in seconds, over which the displayed number of steps a second is averaged.
const RATE_SMOOTHING_SECONDS: f64 = 0.5;
/// The shortest frame time that is used to compute the step rate, which avoids dividing by zero.
const MIN_TICK_SECONDS: f64 = 1e-3;

pub struct Playback {
    is_paused: bool,
    /// Whether loop mode is on, which starts a map with a new seed after each map finishes.
    is_looping: bool,
    /// The index in `SPEEDS` of the speed that the user chose.
    speed_index: usize,
    /// Whether the map was reloaded after an edit, and so may play faster than the speed that the
    /// user chose.
    is_hurried: bool,
    /// A moving average of the number of steps taken each second.
    step_rate: f64,
    last_tick: Instant,
    /// The time at which the map finished or failed, or `None` while it is running.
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

    /// Returns the time at which loop mode should start the next seed, if a finished map is waiting
    /// for that.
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
            status.show("an endless map cannot be rewound or skipped to its end");
            return;
        }

        let is_plane = map.as_ref().is_some_and(|map| map.corner().is_some());
        if is_plane && matches!(action, StepBack | ScrubBack | GoToStart) {
            status.show("the plane cannot be rewound; move over it with H, J, K, L or the mouse");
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

    /// Pauses playback and seeks to another step. `target` computes that step from the current
    /// step.
    fn seek(&mut self, map: Option<&mut LiveMap>, target: impl FnOnce(u64) -> u64) {
        let Some(map) = map else { return };
        // If a seek is still under way, its target counts as the current step, so that quick key
        // presses add up.
        let current = match map.target_step() {
            END => map.step_count(),
            step => step,
        };
        map.seek(target(current));
        self.pause();
    }

    /// Starts playback of a newly loaded `map`, either from the beginning or from the step that
    /// `old_map` had reached.
    pub fn on_new_map(&mut self, map: &mut LiveMap, old_map: Option<&LiveMap>, reason: LoadReason) {
        // Keeping the step lets the user compare the old and the new map at the same point of the
        // run.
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

    /// Lets `map` do one frame's work, until `deadline` at the latest. If `is_playing` is false,
    /// the map only finishes seeking and repainting.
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

/// Returns how many steps one press of a scrub key moves.
fn scrub_length(map: Option<&LiveMap>) -> u64 {
    match map.and_then(LiveMap::timeline) {
        Some(timeline) => (timeline.length() / SCRUBS_PER_RUN).max(1),
        None => ENDLESS_SCRUB,
    }
}
