//! A run that can be rewound.
//!
//! A run is deterministic, so going back is going forward again from a *keyframe*: a copy of the
//! run at an earlier step. Only so many are kept, and they are spread further apart as the run
//! grows.

use crate::run::{Process, Search};
use crate::solve::bits;

/// The memory for all the regular keyframes together, and again for the nearby one.
const MAX_BYTES: usize = 256 << 20;
const MAX_KEYFRAMES: usize = 48;
/// Copying more than this would be felt as a stutter, so such a run gets no keyframes while it
/// plays.
const MAX_KEYFRAME_BYTES: usize = 24 << 20;
const FIRST_KEYFRAME_INTERVAL: u64 = 32;
/// On the way back to a step, a keyframe is left this many steps before it, since one step back is
/// seldom the last.
const NEARBY_DISTANCE: u64 = 500;

/// About how many readings of the entropy a run gets if it takes a step for each node.
const READINGS_PER_RUN: u64 = 1024;
const MAX_READINGS: usize = 1 << 14;
/// The entropy is estimated from this many nodes.
const MAX_PROBES: usize = 251;

pub struct Timeline {
    run: Search,
    /// What a copy of it takes at most, without its history.
    run_bytes: usize,
    has_neared_end: bool,
    /// The regular keyframes, in the order of their steps.
    keyframes: Vec<Search>,
    /// The steps of `keyframes` are multiples of this.
    keyframe_interval: u64,
    /// A keyframe a little before the step that was last gone back to.
    nearby_keyframe: Option<Search>,
    /// The step at which to take the next nearby keyframe. Advancing never arrives at 0.
    nearby_step: u64,
    /// The mean entropy of a node, in bits, after every `reading_interval` steps.
    readings: Vec<f32>,
    reading_interval: u64,
    /// The furthest step that has been reached, and the run's progress there.
    furthest_step: u64,
    furthest_progress: f64,
}

impl Timeline {
    pub fn new(run: Search) -> Self {
        let node_count = run.solver.wave().node_count() as u64;
        let first_reading = mean_entropy(&run);
        Self {
            run_bytes: run.generator.bytes_needed(),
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

    /// The run at the present step.
    pub fn run(&self) -> &Search {
        &self.run
    }

    /// How many steps the run has, or is likely to have.
    pub fn length(&self) -> u64 {
        if self.furthest_step > 0 && self.furthest_progress > 0.0 {
            (self.furthest_step as f64 / self.furthest_progress).round() as u64
        } else {
            self.run.solver.wave().node_count() as u64 / 2
        }
    }

    /// The mean entropy of a node at the present step, in bits.
    pub fn entropy(&self) -> f32 {
        mean_entropy(&self.run)
    }

    /// The readings of the entropy up to the present step. There is always the first.
    pub fn entropy_readings(&self) -> &[f32] {
        let due_count = (self.run.steps() / self.reading_interval) as usize + 1;
        &self.readings[..due_count.min(self.readings.len())]
    }

    /// The run, once it is finished. No keyframe is taken of it after that.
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
        let run_bytes = self.run_bytes + self.run.solver.wave().history_bytes();
        // From the end of a run, the next move is often a step back.
        let nears_end =
            !self.has_neared_end && self.run.solver.undecided_count() as u64 <= NEARBY_DISTANCE;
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

    /// If that makes too many, every other one is dropped.
    fn add_keyframe(&mut self, run_bytes: usize) {
        self.keyframes.push(self.run.clone());
        let max_count = MAX_KEYFRAMES.min(MAX_BYTES / run_bytes);
        if self.keyframes.len() > max_count {
            self.keyframe_interval *= 2;
            self.keyframes
                .retain(|keyframe| keyframe.steps().is_multiple_of(self.keyframe_interval));
        }
    }

    /// Moves to the latest known state that is not past `target`, from which `advance` gets there.
    /// Returns the run that it leaves, unless the present one is that state.
    pub fn jump_towards(&mut self, target: u64) -> Option<Search> {
        let current = self.run.steps();
        let is_rewind = target < current;
        self.nearby_step = if is_rewind {
            target.saturating_sub(NEARBY_DISTANCE)
        } else {
            0
        };

        let known = match self.latest_keyframe_until(target) {
            Some(keyframe) if is_rewind || keyframe.steps() > current => keyframe.clone(),
            None if is_rewind => self.run.generator.search(self.run.seed),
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

/// In bits, estimated from evenly spaced nodes.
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
