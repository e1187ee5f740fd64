//! Makes maps that are held whole in memory: one for each seed, in parallel, or the map that
//! clingo's answer describes.

use std::path::Path;
use std::sync::Arc;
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
use crate::run::{self, Instance, Monitor};

/// The result of the search for one map: the map or an error, and the statistics in either case.
struct Outcome {
    stats: Stats,
    map: Result<Encoded>,
}

/// Makes and writes a map for each seed, and stops at the first map that fails.
pub fn make_all(request: &Request<'_>, task: &Task, output: &Output<'_>) -> Result<()> {
    let progress = Progress::new();

    // With one map, the progress bar follows its search. With several, it counts finished maps.
    let monitor = |run: run::Progress| {
        if request.count == 1 {
            progress.show(run.done);
        }
        task.is_wanted()
    };

    let max_runs_at_once = match task.generator.mode.finite() {
        Some(instance) => {
            let fits =
                |count: &usize| limits::can_allocate(count.saturating_mul(instance.bytes_needed()));
            (2..=request.threads.min(request.count))
                .take_while(fits)
                .last()
                .unwrap_or(1)
        }
        // A rectangle of the plane (`--at`) already uses all the threads, so make one at a time.
        None => 1,
    };
    let seeds = (0..request.count)
        .map(|index| task.seed.wrapping_add(index as u64))
        .take_while(|_| task.is_wanted());

    let mut written_count = 0;
    let make = |seed| make_one(seed, task, output, &monitor);
    map_in_order(max_runs_at_once, seeds, make, |outcome| -> Result<()> {
        if let Some(outcome) = outcome?
            && task.is_wanted()
        {
            progress.show((written_count + 1) as f64 / request.count as f64);
            progress.suspend(|| {
                outcome.stats.report(task.generator.spec());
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

/// Searches for the map of `seed` and encodes it. Returns `None` if `monitor` stopped the search,
/// and an error if the map cannot be written. A failed search is returned inside the `Outcome`.
fn make_one(
    seed: u64,
    task: &Task,
    output: &Output<'_>,
    monitor: Monitor<'_>,
) -> Result<Option<Outcome>> {
    let started = Instant::now();
    let target = output.open(seed)?;

    let mut run = task.generator.process(seed, task.generator.timer.resumed());
    let searched = run.complete(monitor);
    let stats = Stats::of(&*run, started);
    report::idle_rule(&task.generator, &*run);
    let is_first = seed == task.seed;
    if is_first {
        report::dullness(&task.generator, &*run);
    }

    let map = match searched {
        Ok(()) if run.is_running() => return Ok(None),
        Ok(()) => Ok(output.encode(run, target)?),
        Err(failure) => Err(failure.into()),
    };
    Ok(Some(Outcome { stats, map }))
}

/// Reads clingo's output from `path`, and writes the map that it describes (`--answer`).
pub fn write_answer(
    path: &Path,
    instance: &Arc<Instance>,
    request: &Request<'_>,
    task: &Task,
    output: &Output<'_>,
) -> Result<()> {
    // The answer decides every node, so nothing is random. The seed only labels the output.
    let seed = instance.spec.settings.seed.unwrap_or(0);
    let mut inputs = task.files.clone();
    let document = inputs.read(path)?.text(&instance.spec.settings)?;

    // The file of `--answer` counts as an input file, so the map must not overwrite it.
    if let Some(map_path) = request.path_for(seed) {
        inputs.check_not_input(&map_path)?;
    }
    let atoms = answer::read(&document, instance.windows.are_all_left_out())?;
    let answer = atoms.iter().map(|atom| (atom.node, atom.pattern));
    let run = run::adopt(instance, answer, seed)?;

    let target = output.open(seed)?;
    let stats = Stats::of(&run, Instant::now());
    let map = output.encode(Box::new(run), target)?;
    stats.report(&instance.spec);
    output.commit(map, 0)
}
