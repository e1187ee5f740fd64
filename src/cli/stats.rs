//! The line of JSON that `--stats` prints for each map.

use std::time::{Duration, Instant};

use serde_json::json;

use super::report;
use crate::run::Process;
use crate::spec::Spec;

pub struct Stats {
    pub seed: u64,
    pub steps: u64,
    pub contradictions: u64,
    pub time: Duration,
    /// The number of frames, which only a recording has.
    pub frames: Option<u64>,
}

impl Stats {
    pub fn of(run: &dyn Process, started: Instant) -> Self {
        Self {
            seed: run.seed(),
            steps: run.steps(),
            contradictions: run.contradictions(),
            time: started.elapsed(),
            frames: None,
        }
    }

    /// Prints the statistics on stderr, if `--stats` is on.
    pub fn report(&self, spec: &Spec) {
        if !spec.settings.stats {
            return;
        }
        let mut line = json!({
            "seed": self.seed,
            "patterns": spec.model.rules.pattern_count(),
            "steps": self.steps,
            "contradictions": self.contradictions,
            "seconds": self.time.as_micros() as f64 / 1e6,
        });
        if let Some(frames) = self.frames {
            line["frames"] = frames.into();
        }
        report::note(&line.to_string());
    }
}
