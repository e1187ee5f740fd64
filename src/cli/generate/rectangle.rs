//! `--at`: makes a rectangle of the unbounded plane for each seed, and writes its rows while the
//! later rows are still being made.

use std::io;
use std::time::Instant;

use super::output::Output;
use super::request::Request;
use crate::cli::progress::Progress;
use crate::cli::report;
use crate::cli::stats::Stats;
use crate::cli::task::Task;
use crate::error::{Error, Result};
use crate::settings::Position;

pub fn stream_all(
    corner: Position,
    request: &Request<'_>,
    task: &Task,
    output: &Output<'_>,
) -> Result<()> {
    for index in 0..request.count {
        let streamed = stream(corner, index, task, output);
        if !task.is_wanted() {
            return Ok(());
        }
        streamed?;
    }
    report::seed(&task.generator, task.seed);
    Ok(())
}

/// Makes and writes the rectangle at `corner` for one seed. `index` is the number of maps that the
/// command has already written, and is added to the first seed.
fn stream(corner: Position, index: usize, task: &Task, output: &Output<'_>) -> Result<()> {
    let started = Instant::now();
    let seed = task.seed.wrapping_add(index as u64);
    let timer = task.generator.timer.resumed();
    let target = output.open(seed)?;
    let world = task.generator.find_world(seed, timer)?;
    // Show no progress bar if the map is printed on a terminal, where the bar would mix with its
    // rows.
    let progress = (!target.is_terminal()).then(Progress::new);
    let go_on = |done: f64| {
        if let Some(progress) = &progress {
            progress.show(done);
        }
        if !task.is_wanted() {
            return Err(Error::from(io::Error::from(io::ErrorKind::Interrupted)));
        }
        timer.check("making the rectangle")
    };
    let written = output.stream(target, seed, index, |take| {
        world.stream(corner, go_on, take)
    });
    drop(progress);
    let stats = Stats {
        seed,
        steps: world.steps(),
        contradictions: world.contradictions(),
        time: started.elapsed(),
        frames: None,
    };
    stats.report(task.generator.spec());
    written
}
