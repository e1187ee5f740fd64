//! The line of JSON that `--stats` prints for each map.

use std::time::{Duration, Instant};

use serde_json::json;

use super::report;
use crate::run::{Generator, Run};

pub struct Stats {
    pub seed: u64,
    pub steps: u64,
    pub contradictions: u64,
    pub time: Duration,
    /// Only a recording has them.
    pub frames: Option<u64>,
}

impl Stats {
    pub fn of(run: &Run, started: Instant) -> Self {
        Self {
            seed: run.process.seed(),
            steps: run.steps(),
            contradictions: run.contradictions(),
            time: started.elapsed(),
            frames: None,
        }
    }

    /// Prints them on stderr, if the options ask for that.
    pub fn report(&self, generator: &Generator) {
        if !generator.source.settings.stats {
            return;
        }
        let mut line = json!({
            "seed": self.seed,
            "patterns": generator.model().rules.pattern_count(),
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
