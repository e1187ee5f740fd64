//! A run of the solver that can be rewound.
//!
//! A run is deterministic, so going back to a step means replaying from a *keyframe*: a copy of the
//! run at an earlier step. The number of keyframes is limited, so they are spread further apart as
//! the run grows.

use crate::run::{Process, Search};
use crate::solve::bits;
use crate::timer::Timer;

/// The most memory that all the regular keyframes may use together. The nearby keyframe may use as
/// much again.
const MAX_BYTES: usize = 256 << 20;
const MAX_KEYFRAMES: usize = 48;
/// The largest run, in bytes, that gets regular keyframes. Copying a larger run during playback
/// would cause a visible stutter.
const MAX_KEYFRAME_BYTES: usize = 24 << 20;
const FIRST_KEYFRAME_INTERVAL: u64 = 32;
/// When the run is rewound, an extra keyframe is saved this many steps before the target. Users
/// often step back several times in a row, and this keeps those replays short.
const NEARBY_DISTANCE: u64 = 500;

/// About how many entropy values are recorded for the chart, if the run takes one step for each
/// node.
const READINGS_PER_RUN: u64 = 1024;
const MAX_READINGS: usize = 1 << 14;
/// The most nodes that are sampled to estimate the mean entropy.
const MAX_PROBES: usize = 251;

pub struct Timeline {
    run: Search,
    /// The most bytes that a copy of the run takes, not counting its backtracking history.
    run_bytes: usize,
    has_neared_end: bool,
    /// The evenly spaced copies of the run that rewinding restarts from, earliest step first.
    keyframes: Vec<Search>,
    /// The number of steps between two regular keyframes. Each keyframe's step is a multiple of it.
    keyframe_interval: u64,
    /// An extra keyframe shortly before the target of the latest rewind, or shortly before the end
    /// of the run, which makes stepping back from there quick.
    nearby_keyframe: Option<Search>,
    /// The step at which to save the next nearby keyframe. 0 means none, because the step count is
    /// never 0 after a step.
    nearby_step: u64,
    /// The values for the entropy chart: the mean entropy of a node in bits, recorded every
    /// `reading_interval` steps.
    readings: Vec<f32>,
    reading_interval: u64,
    /// The highest step that the run has ever reached. `furthest_progress` is the fraction of the
    /// map that was done at that step.
    furthest_step: u64,
    furthest_progress: f64,
}

impl Timeline {
    pub fn new(run: Search) -> Self {
        let node_count = run.node_count() as u64;
        let first_reading = mean_entropy(&run);
        Self {
            run_bytes: run.instance.bytes_needed(),
            has_neared_end: false,
            run,
            keyframes: Vec::new(),
            keyframe_interval: FIRST_KEYFRAME_INTERVAL,
            nearby_keyframe: None,
            nearby_step: 0,
            readings: vec![first_reading],
            reading_interval: (node_count / READINGS_PER_RUN).max(1),
            furthest_step: 0,
            furthest_progress: 0.0,
        }
    }

    /// Returns the run as it is at the current step.
    pub fn run(&self) -> &Search {
        &self.run
    }

    /// Returns the total number of steps in the run, which is an estimate until the run has
    /// finished once.
    pub fn length(&self) -> u64 {
        if self.furthest_step > 0 && self.furthest_progress > 0.0 {
            (self.furthest_step as f64 / self.furthest_progress).round() as u64
        } else {
            self.run.node_count() as u64 / 2
        }
    }

    /// The mean entropy of a node at the present step, in bits.
    pub fn entropy(&self) -> f32 {
        mean_entropy(&self.run)
    }

    /// Returns the entropy values recorded up to the current step. There is always at least one.
    pub fn entropy_readings(&self) -> &[f32] {
        let due_count = (self.run.steps() / self.reading_interval) as usize + 1;
        &self.readings[..due_count.min(self.readings.len())]
    }

    /// Returns the finished run so that it can be edited in place. No keyframe is saved after a run
    /// finishes, so keyframes never hold such edits.
    pub fn run_to_retouch(&mut self) -> &mut Search {
        &mut self.run
    }

    pub fn advance(&mut self, is_watched: bool) {
        if is_watched {
            self.run.advance();
        } else {
            self.run.stop_watching();
            self.run.advance_unwatched();
        }
        let step = self.run.steps();
        let run_bytes = self.run_bytes + self.run.history_bytes();
        // A keyframe is saved near the end, because users often step back from a finished map.
        let nears_end =
            !self.has_neared_end && self.run.undecided_count() as u64 <= NEARBY_DISTANCE;
        self.has_neared_end |= nears_end;
        if (step == self.nearby_step || nears_end) && run_bytes <= MAX_BYTES {
            self.nearby_keyframe = Some(self.run.clone());
        }

        let is_replay = step <= self.furthest_step;
        if is_replay {
            return;
        }
        self.furthest_step = step;
        self.furthest_progress = self.run.done();
        if step.is_multiple_of(self.reading_interval) && self.readings.len() < MAX_READINGS {
            self.readings.push(self.entropy());
        }
        if step.is_multiple_of(self.keyframe_interval) && run_bytes <= MAX_KEYFRAME_BYTES {
            self.add_keyframe(run_bytes);
        }
    }

    /// Saves the current state as a keyframe. If there are then too many keyframes, every second
    /// one is dropped.
    fn add_keyframe(&mut self, run_bytes: usize) {
        self.keyframes.push(self.run.clone());
        let max_count = MAX_KEYFRAMES.min(MAX_BYTES / run_bytes);
        if self.keyframes.len() > max_count {
            self.keyframe_interval *= 2;
            self.keyframes
                .retain(|keyframe| keyframe.steps().is_multiple_of(self.keyframe_interval));
        }
    }

    /// Jumps to the latest saved state at or before step `target`, from which `advance` can reach
    /// the target. Returns the state that was replaced, or `None` if the current state is already
    /// the best place to go on from.
    pub fn jump_towards(&mut self, target: u64, timer: Timer) -> Option<Search> {
        let current = self.run.steps();
        let is_rewind = target < current;
        self.nearby_step = if is_rewind {
            target.saturating_sub(NEARBY_DISTANCE)
        } else {
            0
        };

        let known = match self.latest_keyframe_until(target) {
            Some(keyframe) if is_rewind || keyframe.steps() > current => keyframe.clone(),
            None if is_rewind => self.run.restarted(timer),
            _ => return None,
        };
        Some(std::mem::replace(&mut self.run, known))
    }

    fn latest_keyframe_until(&self, step: u64) -> Option<&Search> {
        let keyframes = self.keyframes.iter().chain(&self.nearby_keyframe);
        keyframes
            .filter(|keyframe| keyframe.steps() <= step)
            .max_by_key(|keyframe| keyframe.steps())
    }
}

/// Estimates the mean entropy of a node, in bits, from a sample of evenly spaced nodes.
fn mean_entropy(run: &Search) -> f32 {
    let wave = run.shown_wave();
    let probe_count = wave.node_count().min(MAX_PROBES);
    let mut sum = 0.0;
    for probe in 0..probe_count {
        let domain = wave.domain(probe * wave.node_count() / probe_count);
        if bits::count(domain) > 1 {
            sum += wave.rules.entropy(domain);
        }
    }
    sum / probe_count as f32
}
