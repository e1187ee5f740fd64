//! Making whole maps: one for each seed, in parallel, or the one in clingo's answer.

use std::path::Path;
use std::time::Instant;

use super::output::{Encoded, Output};
use super::request::Request;
use crate::cli::progress::Progress;
use crate::cli::report;
use crate::cli::stats::Stats;
use crate::cli::task::Task;
use crate::error::Result;
use crate::input::answer;
use crate::limits;
use crate::parallel::map_in_order;
use crate::run::{self, Monitor, Run};

/// How the search for one map ended. One that failed has statistics too.
struct Outcome {
    stats: Stats,
    map: Result<Encoded>,
}

/// Makes and writes a map for each seed. It stops at the first that fails.
pub fn make_all(request: &Request<'_>, task: &Task, output: &Output<'_>) -> Result<()> {
    let progress = Progress::new();

    // The bar follows the search for a lone map, and otherwise counts the maps.
    let monitor = |run: run::Progress| {
        if request.count == 1 {
            progress.show(run.done);
        }
        task.is_wanted()
    };

    let max_runs_at_once = match task.generator.source.settings.at {
        // Each rectangle has all the threads.
        Some(_) => 1,
        None => limits::MEMORY_BYTES / task.generator.bytes_needed(),
    };
    let threads = request.threads.min(max_runs_at_once);
    let seeds = (0..request.count)
        .map(|index| task.seed.wrapping_add(index as u64))
        .take_while(|_| task.is_wanted());

    let mut written_count = 0;
    let make = |seed| make_one(seed, task, output, &monitor);
    map_in_order(threads, seeds, make, |outcome| -> Result<()> {
        if let Some(outcome) = outcome?
            && task.is_wanted()
        {
            progress.show((written_count + 1) as f64 / request.count as f64);
            progress.suspend(|| {
                outcome.stats.report(&task.generator);
                output.commit(outcome.map?, written_count)
            })?;
            written_count += 1;
        }
        Ok(())
    })?;

    drop(progress);
    report::seed(&task.generator, task.seed);
    Ok(())
}

/// Returns `None` if `monitor` stopped the search, and an error if the map cannot be written.
fn make_one(
    seed: u64,
    task: &Task,
    output: &Output<'_>,
    monitor: Monitor<'_>,
) -> Result<Option<Outcome>> {
    let started = Instant::now();
    let target = output.open(seed)?;

    let mut run = task
        .generator
        .start_timed(seed, task.generator.timer.resumed());
    let searched = run.process.complete(monitor);
    let stats = Stats::of(&run, started);
    let is_first = seed == task.seed;
    if is_first {
        report::dullness(&run);
    }

    let map = match searched {
        Ok(()) if run.process.is_running() => return Ok(None),
        Ok(()) => Ok(output.encode(run, target)?),
        Err(error) => Err(error),
    };
    Ok(Some(Outcome { stats, map }))
}

/// Writes the map that clingo's output at `path` describes.
pub fn write_answer(
    path: &Path,
    request: &Request<'_>,
    task: &Task,
    output: &Output<'_>,
) -> Result<()> {
    let run = read_answer(path, request, task)?;

    let target = output.open(run.process.seed())?;
    let stats = Stats::of(&run, Instant::now());
    let map = output.encode(run, target)?;
    stats.report(&task.generator);
    output.commit(map, 0)
}

fn read_answer(path: &Path, request: &Request<'_>, task: &Task) -> Result<Run> {
    let mut inputs = task.files.clone();
    let document = inputs.read(path)?.text(&task.generator.source.settings)?;

    // The answer is an input too, which the map must not overwrite.
    if let Some(map_path) = request.path_for(task.generator.adopted_seed()) {
        inputs.check_not_input(&map_path)?;
    }
    let answer = answer::read(&document, task.generator.windows.are_all_left_out())?;
    task.generator.adopt(&answer)
}
