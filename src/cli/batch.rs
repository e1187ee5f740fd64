//! `wavefold batch`: a list of jobs in the original program's format.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use super::flags::{Threads, parse_scale};
use super::generation_options::GenerationOptions;
use super::progress::Progress;
use super::stats::Stats;
use super::{exit, help, report};
use crate::api::Generator;
use crate::error::{Diagnostic, Error, ErrorKind, Result};
use crate::input::jobs::{self, Job};
use crate::options::{InputKind, Options};
use crate::output::atomic::{Draft, writing};
use crate::output::unfinished::{Unfinished, uninterrupted};
use crate::output::{MapFormat, OutputStyle, Writer, formats};
use crate::parallel::map_in_order;
use crate::run::Process;

const EXAMPLES: &[&str] = &["wavefold batch samples.xml -o results"];

#[derive(clap::Args)]
#[command(next_help_heading = "Output", after_help = help::footer(EXAMPLES))]
#[group(skip)]
pub struct Args {
    /// A job list in the format of the original program's samples.xml
    #[arg(value_name = "JOBS", help_heading = None)]
    input: PathBuf,

    /// The folder for the results
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,

    /// Enlarge every pixel K times
    #[arg(long, value_name = "K", value_parser = parse_scale)]
    scale: Option<usize>,

    #[command(flatten)]
    threads: Threads,

    #[command(flatten)]
    options: GenerationOptions,
}

/// An entry of the list. One that is at fault does not stop the others.
struct Entry {
    /// Counted from 1.
    number: usize,
    /// What an error calls it.
    label: String,
    loaded: Result<LoadedJob>,
}

struct LoadedJob {
    job: Job,
    generator: Generator,
    first_seed: u64,
}

/// One map of an entry, which is the unit of work for a thread.
struct Screenshot {
    entry: Arc<Entry>,
    /// Counted from 1.
    number: usize,
}

/// What came of a screenshot.
struct Outcome {
    entry: Arc<Entry>,
    /// There are none if the entry did not load.
    stats: Option<Stats>,
    /// About the map itself.
    warning: Option<Diagnostic>,
    drafts: Result<Vec<Draft>>,
}

/// Returns the highest exit code of any entry.
pub fn run(args: &Args) -> Result<u8> {
    let jobs = jobs::read(&args.input)?;
    let options = args.options.parse()?;
    let folder = &args.output;
    let mut new_folders = Unfinished::default();
    uninterrupted(|| new_folders.create_folders(folder))
        .map_err(Error::from)
        .map_err(writing(folder))?;

    let entry_count = jobs.len();
    let progress = Progress::new();

    // An entry is loaded only when a thread is ready for its first screenshot.
    let screenshots = jobs
        .into_iter()
        .enumerate()
        .map(|(index, job)| Entry::load(index + 1, job, &options))
        .flat_map(Entry::into_screenshots);
    let take = |screenshot: Screenshot| screenshot.take(args);

    let mut code = exit::SUCCESS;
    // A proof holds for every screenshot of the entry, so it is reported once.
    let mut unsolvable_entry = None;
    let mut warned_entry = None;
    map_in_order(args.threads.count(), screenshots, take, |outcome| {
        let entry = Arc::clone(&outcome.entry);
        progress.show(entry.number as f64 / entry_count as f64);

        if warned_entry != Some(entry.number) {
            warned_entry = Some(entry.number);
            progress.suspend(|| entry.report_input_warnings());
        }

        let committed = outcome.commit(&progress);
        if let Err(error) = committed
            && unsolvable_entry != Some(entry.number)
        {
            if error.kind() == ErrorKind::NoSolution {
                unsolvable_entry = Some(entry.number);
            }
            let error = error.about(&entry.label);
            let entry_code = progress.suspend(|| exit::fail(&error));
            code = code.max(entry_code);
        }
        Ok::<(), Error>(())
    })?;
    new_folders.keep();
    Ok(code)
}

impl Entry {
    fn load(number: usize, job: Result<Job>, options: &Options) -> Self {
        let label = match &job {
            Ok(job) => format!("entry {number} ({})", job.name),
            Err(_) => format!("entry {number}"),
        };
        Self {
            number,
            label,
            loaded: job.and_then(|job| LoadedJob::new(job, options)),
        }
    }

    fn report_input_warnings(&self) {
        if let Ok(loaded) = &self.loaded {
            for note in &loaded.generator.source.notes {
                report::note(&format!("{}: {note}", self.label));
            }
            self.report(&loaded.generator.spec().warnings);
        }
    }

    /// Prints `warnings`, each with the entry's label.
    fn report(&self, warnings: &[Diagnostic]) {
        let mut warnings = warnings.to_vec();

        for warning in &mut warnings {
            warning.message = format!("{}: {}", self.label, warning.message);
        }
        report::diagnostics(&warnings);
    }

    fn into_screenshots(self) -> impl Iterator<Item = Screenshot> {
        let count = match &self.loaded {
            Ok(loaded) => loaded.job.screenshots,
            // This one carries the error, so that it is reported in its turn.
            Err(_) => 1,
        };
        let entry = Arc::new(self);
        (1..=count).map(move |number| Screenshot {
            entry: Arc::clone(&entry),
            number,
        })
    }
}

impl LoadedJob {
    /// The command line's `options` win over the job's, as far as they apply to its kind.
    fn new(job: Job, options: &Options) -> Result<Self> {
        let options = options_that_suit(&job, options).over(&job.options);
        let mut generator = Generator::open(&job.input, &options)?;
        // The screenshots have a thread each already.
        generator.threads = 1;
        Ok(Self {
            first_seed: generator.seed(),
            job,
            generator,
        })
    }

    /// Drafts a PNG of `run`, and a CSV file if the job asks for text. `stem` lacks the extension.
    fn write_all(&self, run: &dyn Process, stem: &Path, scale: usize) -> Result<Vec<Draft>> {
        let png_path = stem.with_added_extension("png");
        let mut drafts = vec![self.write(run, &formats::PNG, &png_path, scale)?];
        if self.job.text_output {
            let csv_path = stem.with_added_extension("csv");
            drafts.push(self.write(run, &formats::CSV, &csv_path, scale)?);
        }
        Ok(drafts)
    }

    fn write(
        &self,
        run: &dyn Process,
        format: &'static MapFormat,
        path: &Path,
        scale: usize,
    ) -> Result<Draft> {
        let model = self.generator.model();
        let mut style = OutputStyle::plain(model);
        style.scale = scale;
        style.picture.black_untouched = self.job.black_background;
        let writer = Writer { format, style };
        writer.check(model, self.generator.size())?;

        let mut files = writer.open(path, Draft::new)?;
        writer.write(&run.map(), run, run.timer(), &mut files)?;
        Ok(files.map)
    }
}

/// `options` without those that are only for the other kind of input.
fn options_that_suit(job: &Job, options: &Options) -> Options {
    let kind = if job.is_tileset {
        InputKind::Tileset
    } else {
        InputKind::Image
    };
    let mut options = options.clone();
    options.retain_for(kind);
    options
}

impl Screenshot {
    fn take(self, args: &Args) -> Outcome {
        let loaded = match &self.entry.loaded {
            Ok(loaded) => loaded,
            Err(error) => {
                return Outcome {
                    stats: None,
                    warning: None,
                    drafts: Err(error.clone()),
                    entry: self.entry,
                };
            }
        };

        let started = Instant::now();
        let seed = loaded.first_seed.wrapping_add(self.number as u64 - 1);
        let generator = &loaded.generator;
        let mut run = generator.process(seed, generator.timer.resumed());
        let searched = run.complete(&|_| true);
        let stats = Stats::of(&*run, started);
        let warning = if self.number == 1 {
            generator.dullness_of(&*run)
        } else {
            None
        };

        let name = format!(
            "{:02}-{}-{}",
            self.entry.number, loaded.job.name, self.number
        );
        let drafts = match searched {
            Ok(()) => loaded.write_all(&*run, &args.output.join(name), args.scale.unwrap_or(1)),
            Err(failure) => Err(failure.into()),
        };
        Outcome {
            entry: self.entry,
            stats: Some(stats),
            warning,
            drafts,
        }
    }
}

impl Outcome {
    /// Reports the statistics, and gives the files their names.
    fn commit(self, progress: &Progress) -> Result<()> {
        if let Some(stats) = &self.stats
            && let Ok(loaded) = &self.entry.loaded
        {
            progress.suspend(|| stats.report(loaded.generator.spec()));
        }
        if let Some(warning) = self.warning {
            progress.suspend(|| self.entry.report(&[warning]));
        }
        Draft::commit_all(self.drafts?)
    }
}
