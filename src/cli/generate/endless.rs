//! `--endless`: rows on stdout for as long as anyone reads.

use std::time::Instant;

use super::output::Output;
use crate::cli::stats::Stats;
use crate::cli::task::Task;
use crate::cli::{destination, report};
use crate::error::Result;
use crate::run::Endless;

pub fn stream(task: &Task, output: &Output<'_>) -> Result<()> {
    let started = Instant::now();
    let mut endless = Endless::new(&task.generator, task.seed)?;
    report::seed(&task.generator, task.seed);

    let result = destination::to_stdout(|out| {
        while let Some(rows) = endless.next_rows(&|_| task.is_wanted())? {
            output.write_rows(&rows, out)?;
            out.flush()?;
        }
        Ok(())
    });

    // The usual end is a broken pipe, so the statistics are reported after an error too.
    let stats = Stats {
        seed: task.seed,
        steps: endless.steps,
        contradictions: endless.contradictions,
        time: started.elapsed(),
        frames: None,
    };
    stats.report(&task.generator);
    result
}
