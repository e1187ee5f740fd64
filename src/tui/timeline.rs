//! A run that can be rewound.
//!
//! A run is deterministic, so going back is going forward again from an earlier copy. Only so many copies are kept,
//! and they are spread further apart as the run grows.

use crate::run::Run;

const MAX_BYTES: usize = 256 << 20;
const MAX_CHECKPOINTS: usize = 48;
/// Copying more than this would be felt as a stutter, so such a run has no checkpoints while it plays.
const LARGEST_CHECKPOINT: usize = 24 << 20;
/// On the way to a step, a copy is left this many steps before it, since one step back is seldom the last.
const RUN_UP: u64 = 500;
const MAX_READINGS: usize = 1 << 14;
/// The entropy is estimated from this many cells.
const PROBES: usize = 251;

pub struct Timeline {
    pub run: Run,
    /// In the order of their steps, which are multiples of `spacing`.
    checkpoints: Vec<Run>,
    spacing: u64,
    /// The step at which to leave a copy on the way, and the copy.
    foothold: (u64, Option<Run>),
    /// The mean entropy of a cell, in bits, after every `reading_interval` steps.
    readings: Vec<f32>,
    reading_interval: u64,
    /// The furthest step that has been reached, and the progress there.
    furthest: (u64, f64),
}

impl Timeline {
    pub fn new(run: Run) -> Self {
        let reading_interval = (run.solver.wave().node_count() as u64 / 1024).max(1);
        let mut timeline = Self {
            run,
            checkpoints: Vec::new(),
            spacing: 32,
            foothold: (0, None),
            readings: Vec::new(),
            reading_interval,
            furthest: (0, 0.0),
        };
        timeline.readings.push(timeline.entropy());
        timeline
    }

    pub fn advance(&mut self) {
        self.run.advance();
        let steps = self.run.steps();
        let bytes = self.run.generator.bytes_needed() + self.run.solver.wave().history_bytes();
        if steps == self.foothold.0 && bytes <= MAX_BYTES {
            self.foothold.1 = Some(self.run.clone());
        }
        if steps <= self.furthest.0 {
            return;
        }
        self.furthest = (steps, self.run.progress());
        if steps.is_multiple_of(self.reading_interval) && self.readings.len() < MAX_READINGS {
            self.readings.push(self.entropy());
        }
        if steps.is_multiple_of(self.spacing) && bytes <= LARGEST_CHECKPOINT {
            self.checkpoints.push(self.run.clone());
            if self.checkpoints.len() > MAX_CHECKPOINTS.min(MAX_BYTES / bytes) {
                self.spacing *= 2;
                self.checkpoints
                    .retain(|run| run.steps().is_multiple_of(self.spacing));
            }
        }
    }

    /// Moves to the latest known state that is not past `step`, and tells whether that was a jump.
    pub fn approach(&mut self, step: u64) -> bool {
        self.foothold.0 = if step < self.run.steps() {
            step.saturating_sub(RUN_UP)
        } else {
            0
        };
        let known = self
            .checkpoints
            .iter()
            .chain(&self.foothold.1)
            .filter(|run| run.steps() <= step);
        let (checkpoint, now) = (known.max_by_key(|run| run.steps()), self.run.steps());
        match checkpoint {
            Some(run) if step < now || run.steps() > now => self.run = run.clone(),
            None if step < now => self.run = self.run.generator.start(self.run.seed),
            _ => return false,
        }
        true
    }

    /// How many steps the run has, or is likely to have.
    pub fn length(&self) -> u64 {
        match self.furthest {
            (steps, progress) if progress > 0.0 && steps > 0 => {
                (steps as f64 / progress).round() as u64
            }
            _ => self.run.solver.wave().node_count() as u64 / 2,
        }
    }

    /// The readings up to the present step.
    pub fn readings(&self) -> &[f32] {
        &self.readings[..self
            .readings
            .len()
            .min((self.run.steps() / self.reading_interval) as usize + 1)]
    }

    /// The mean entropy of a cell now, in bits.
    pub fn entropy(&self) -> f32 {
        let wave = self.run.solver.wave();
        let probes = wave.node_count().min(PROBES);
        let domains = (0..probes).map(|probe| wave.domain(probe * wave.node_count() / probes));
        let open = domains.filter(|domain| crate::solve::bits::count(domain) > 1);
        open.fold(0.0, |sum, domain| sum + wave.rules.entropy(domain)) / probes as f32
    }
}
