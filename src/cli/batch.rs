//! `wavefold batch`: makes the maps of a job list, which has the format of `samples.xml` in the
//! original WaveFunctionCollapse program.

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
use crate::output::atomic::{Draft, is_own_picture, writing};
use crate::output::unfinished::{Unfinished, uninterrupted};
use crate::output::{MapFiles, MapFormat, OutputStyle, Writer, formats};
use crate::parallel::map_in_order;
use crate::run::{Process, dullness};

const EXAMPLES: &[&str] = &["wavefold batch samples.xml -o results"];

#[derive(clap::Args)]
#[command(next_help_heading = "Output", after_help = help::footer(EXAMPLES))]
#[group(skip)]
pub struct Args {
    /// An XML job list, in the format of samples.xml in the original WaveFunctionCollapse program
    ///
    /// Each `<overlapping>` entry names a sample, which is read from samples/NAME.png beside the
    /// list. Each `<simpletiled>` entry names a tileset, which is read from tilesets/NAME.xml or
    /// samples/NAME/data.xml.
    #[arg(value_name = "JOBS", help_heading = None)]
    input: PathBuf,

    /// Write the maps into this folder, which is created if it is missing
    ///
    /// Each map is a PNG with a name such as 07-Knot-1.png: the entry's number in the list, the
    /// entry's name, and the map's number within the entry.
    ///
    /// Example: wavefold batch samples.xml -o results
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,

    /// Enlarge every pixel K times [default: 1]
    ///
    /// This applies to every PNG that the list makes. The pixels stay sharp.
    ///
    /// Example: wavefold batch samples.xml --scale 2 -o results
    #[arg(long, value_name = "K", value_parser = parse_scale)]
    scale: Option<usize>,

    #[command(flatten)]
    threads: Threads,

    #[command(flatten)]
    options: GenerationOptions,
}

/// One entry of the job list. An entry that fails to load holds its error, so that the other
/// entries can still run.
struct Entry {
    /// The entry's position in the job list, counted from 1.
    number: usize,
    /// The entry's name in errors and warnings, such as "entry 7 (Knot)".
    label: String,
    loaded: Result<LoadedJob>,
}

struct LoadedJob {
    job: Job,
    generator: Generator,
    first_seed: u64,
}

/// One map to make for an entry of the job list, whose format calls the maps "screenshots". Each is
/// a separate unit of work for a thread.
struct Screenshot {
    entry: Arc<Entry>,
    /// The map's number within its entry, counted from 1.
    number: usize,
}

/// The result of making one map of the job list: its files or an error, and what to report.
struct Outcome {
    entry: Arc<Entry>,
    /// The statistics of the search, or `None` if the entry failed to load.
    stats: Option<Stats>,
    /// A warning that the finished map is dull. Only the first map of an entry is checked for that.
    warning: Option<Diagnostic>,
    drafts: Result<Vec<Draft>>,
}

/// Makes the maps of every entry in the job list, and returns the highest exit code of any entry.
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

    // The iterator is lazy, so an entry is loaded only when a thread is ready for its first map.
    let screenshots = jobs
        .into_iter()
        .enumerate()
        .map(|(index, job)| Entry::load(index + 1, job, &options))
        .flat_map(Entry::into_screenshots);
    let take = |screenshot: Screenshot| screenshot.take(args);

    let mut code = exit::SUCCESS;
    // If an entry is proved to have no solution, all its maps fail alike, so that is reported once.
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

    /// Prints `warnings` on stderr, each with the entry's label in front of its message.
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
            // An entry that failed to load gets one dummy screenshot, which reports the error in
            // the order of the list.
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
    /// Loads the job's input. The command line's `options` override the job's own, except those
    /// that do not apply to the job's kind of input (sample or tileset).
    fn new(job: Job, options: &Options) -> Result<Self> {
        let options = options_that_suit(&job, options).over(&job.options);
        let mut generator = Generator::open(&job.input, &options)?;
        // The maps of a batch are already made in parallel, so each map gets only one thread.
        generator.threads = 1;
        Ok(Self {
            first_seed: generator.seed(),
            job,
            generator,
        })
    }

    /// Writes the map of `run` as a PNG, and also as CSV if the job asks for text. The files are
    /// drafts that the caller must commit. `stem` is their path without the extension.
    fn write_all(&self, run: &dyn Process, stem: &Path, scale: usize) -> Result<Vec<Draft>> {
        let png_path = stem.with_added_extension("png");
        let csv_path = stem.with_added_extension("csv");
        let mut drafts = Vec::new();
        // The CSV is written first, so that it is newer than its PNG only if someone has changed it.
        if self.job.text_output {
            drafts.push(self.write(run, &formats::CSV, &csv_path, scale)?);
        }
        drafts.push(self.write(run, &formats::PNG, &png_path, scale)?);

        let modified = |path: &Path| path.symlink_metadata().and_then(|it| it.modified()).ok();
        if modified(&png_path).is_some() && !is_own_picture(&png_path) {
            return Err(in_the_way(&png_path));
        }
        if self.job.text_output && modified(&csv_path) > modified(&png_path) {
            return Err(in_the_way(&csv_path));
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

        let mut files = MapFiles::alone(Draft::new(path)?);
        writer.write(&run.map(), run, run.timer(), &mut files)?;
        Ok(files.map)
    }
}

fn in_the_way(path: &Path) -> Error {
    let message = format!(
        "{} is in the way, and is not a map as wavefold wrote it",
        path.display()
    );
    Error::new(message).hint("move it, or write into another folder")
}

/// Returns a copy of `options` without the options that do not apply to the job's input. For
/// example, a tileset job does not get the options that are only for samples.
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
        let mut warning = dullness::idle_rule_warning(generator.spec(), &*run);
        if self.number == 1 {
            warning = warning.or_else(|| generator.dullness_of(&*run));
        }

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
    /// Prints the map's statistics and warning, and moves its draft files to their final names.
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
