//! `--endless`: prints the rows of a map that has no bottom, until the reader closes stdout.

use std::sync::Arc;
use std::time::Instant;

use super::output::Output;
use crate::cli::stats::Stats;
use crate::cli::task::Task;
use crate::cli::{destination, report};
use crate::error::Result;
use crate::run::{BandMaker, Endless};

pub fn stream(endless: &Arc<Endless>, task: &Task, output: &Output<'_>) -> Result<()> {
    let started = Instant::now();
    let mut bands = BandMaker::new(Arc::clone(endless), task.seed, task.generator.timer);
    report::seed(&task.generator, task.seed);

    let result = destination::to_stdout(|out| {
        while let Some(rows) = bands.next_band(&|_| task.is_wanted())? {
            output.write_rows(&rows, out)?;
            out.flush()?;
        }
        Ok(())
    });

    // An endless map usually ends with a broken pipe, so report the statistics after an error too.
    let stats = Stats {
        seed: task.seed,
        steps: bands.steps,
        contradictions: bands.contradictions,
        time: started.elapsed(),
        frames: None,
    };
    stats.report(task.generator.spec());
    result
}
