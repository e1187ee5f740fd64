//! `wavefold batch`: a list of jobs in the original program's format.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use clap::ArgMatches;

use super::report::{Progress, Stats};
use super::{fail, flags, signals};
use crate::error::{Error, ErrorKind, Result};
use crate::input::jobs::{self, Job};
use crate::options::{InputKind, Options};
use crate::output::atomic::{Draft, writing};
use crate::output::{Format, Writer};
use crate::parallel::map_in_order;
use crate::run::Generator;

/// An entry of the list, loaded.
struct Entry {
    job: Job,
    generator: Generator,
    seed: u64,
}

/// Returns the highest exit code of any entry.
pub fn run(arguments: &ArgMatches) -> Result<u8> {
    let (jobs, options) = (
        jobs::read(&flags::input_path(arguments))?,
        flags::options(arguments)?,
    );
    let (folder, scale) = (
        flags::get::<PathBuf>(arguments, "output").unwrap_or_default(),
        flags::get(arguments, "scale").unwrap_or(1),
    );
    std::fs::create_dir_all(&folder)
        .map_err(Error::from)
        .map_err(writing(&folder))?;

    let (total, progress, _deferred) = (jobs.len(), Progress::new(), signals::defer(Some(&folder)));
    let shots = (1usize..).zip(jobs).flat_map(|(number, job)| {
        let label = format!(
            "entry {number}{}",
            job.as_ref()
                .map(|job| format!(" ({})", job.name))
                .unwrap_or_default()
        );
        let entry = job.and_then(|job| load(job, &options)).map(Arc::new);
        let count = entry.as_ref().map_or(1, |entry| entry.job.screenshots);
        (1..=count).map(move |shot| (number, shot, label.clone(), entry.clone()))
    });
    let shoot = |(number, shot, label, entry): (usize, usize, String, Result<Arc<Entry>>)| {
        let taken = entry.map(|entry| {
            let stem = folder.join(format!("{number:02}-{}-{shot}", entry.job.name));
            (
                screenshot(
                    &entry,
                    entry.seed.wrapping_add(shot as u64 - 1),
                    &stem,
                    scale,
                ),
                entry,
            )
        });
        (number, label, taken)
    };
    let (mut code, mut hopeless) = (0, 0);
    let shots = shots.take_while(|_| signals::exit_code().is_none());
    map_in_order(
        flags::thread_count(arguments),
        shots,
        shoot,
        |(number, label, taken)| {
            progress.show(number as f64 / total as f64);
            let result = taken.and_then(|((stats, drafts), entry)| {
                progress.aside(|| stats.report(&entry.generator));
                drafts?.into_iter().try_for_each(Draft::commit)
            });
            // A proof holds for every screenshot of the entry, so it is reported once.
            if let Some(error) = result.err().filter(|_| hopeless != number) {
                hopeless = if error.kind() == ErrorKind::NoSolution {
                    number
                } else {
                    0
                };
                code = code.max(progress.aside(|| fail(&error.about(label))));
            }
            Ok::<(), Error>(())
        },
    )?;
    Ok(code)
}

/// The command line's options win over the entry's, as far as they apply to its kind.
fn load(job: Job, options: &Options) -> Result<Entry> {
    let mut options = options.clone();
    options.retain_for(if job.is_tileset {
        InputKind::Tileset
    } else {
        InputKind::Image
    });
    let generator = Generator::open(&job.input, &options.over(&job.options))?;
    Ok(Entry {
        seed: generator.seed(),
        job,
        generator,
    })
}

fn screenshot(entry: &Entry, seed: u64, stem: &Path, scale: usize) -> (Stats, Result<Vec<Draft>>) {
    let (started, mut run) = (Instant::now(), entry.generator.start(seed));
    let solved = run.complete(&|_| signals::exit_code().is_none());
    let stats = Stats::of(&run, started);
    let write = |(format, extension): (Format, &str)| {
        let mut writer = Writer {
            scale,
            ..Writer::new(format, entry.generator.model())
        };
        writer.style.black_untouched = entry.job.black_background;
        writer.check(entry.generator.model(), entry.generator.size())?;
        let mut draft = Draft::new(&stem.with_added_extension(extension))?;
        draft
            .fill(|out| writer.write(&run.map(), &run, out))
            .map(|()| draft)
    };
    let formats = [(Format::Png, "png"), (Format::Csv, "csv")].into_iter();
    let wanted = if run.is_running() {
        0
    } else {
        1 + usize::from(entry.job.text_output)
    };
    (
        stats,
        solved.and_then(|()| formats.take(wanted).map(write).collect()),
    )
}
