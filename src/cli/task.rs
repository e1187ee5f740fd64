//! Loading the input for a command, once or after every save.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use super::alarm::Alarm;
use super::flags::WatchFlags;
use super::generation_options::GenerationOptions;
use super::{destination, report, signals};
use crate::api::Generator;
use crate::error::{Error, Result};
use crate::input::{self, Files};
use crate::parallel;
use crate::run::ModeRequest;
use crate::timer::{LOADING, Timer};
use crate::watch::Watch;

/// A loaded input, for a command to work on.
pub struct Task {
    pub generator: Generator,
    /// The files that it was loaded from.
    pub files: Files,
    pub seed: u64,
    /// Set by the watching thread, if there is one.
    stale: Option<Arc<AtomicBool>>,
}

impl Task {
    /// `random_seed` is for an input whose options name none.
    fn new(
        generator: Generator,
        files: Files,
        random_seed: u64,
        stale: Option<Arc<AtomicBool>>,
    ) -> Self {
        Self {
            seed: generator.spec().settings.seed.unwrap_or(random_seed),
            generator,
            files,
            stale,
        }
    }

    /// Reports the input's notes and warnings and does `work`, whose failure then does not repeat
    /// them.
    fn perform(&self, work: impl FnOnce(&Self) -> Result<()>) -> Result<()> {
        for note in &self.generator.source.notes {
            report::note(note);
        }
        report::diagnostics(&self.generator.spec().warnings);
        work(self).map_err(Error::without_warnings)
    }

    /// Whether the input has been saved again, so that the work in hand should be thrown away.
    pub fn is_stale(&self) -> bool {
        self.stale
            .as_ref()
            .is_some_and(|stale| stale.load(Ordering::Relaxed))
    }

    /// An alarm for the work that follows loading, unless the command is to go on after a failure.
    pub fn alarm(&self, phase: &'static str) -> Option<Alarm> {
        let is_watched = self.stale.is_some();
        (!is_watched).then(|| Alarm::set(self.generator.timer, phase))
    }

    /// Whether to carry on working.
    pub fn is_wanted(&self) -> bool {
        !self.is_stale() && !signals::is_interrupted()
    }
}

/// A command's INPUTs and generation options, not yet loaded.
pub struct Input<'a> {
    paths: &'a [PathBuf],
    options: &'a GenerationOptions,
    pub is_endless: bool,
    /// For one rectangle of the plane.
    pub threads: usize,
}

impl<'a> Input<'a> {
    pub fn new(paths: &'a [PathBuf], options: &'a GenerationOptions) -> Self {
        Self {
            paths,
            options,
            is_endless: false,
            threads: parallel::core_count(),
        }
    }

    /// Notes in `files` what it reads, even if it fails.
    fn load(&self, files: &mut Files) -> Result<Generator> {
        let options = self.options.parse()?;
        let source = input::load(self.paths, &options, files)?;
        let spec = Arc::clone(&source.spec);
        let request = ModeRequest {
            is_endless: self.is_endless,
            fallback_size: None,
        };
        let generator = Generator::new(Arc::new(source), request);
        let mut generator = generator.map_err(|error| spec.explain(error))?;
        generator.threads = self.threads;
        Ok(generator)
    }

    /// As `load`, for a command that ends if loading takes longer than its `--timeout`.
    pub fn load_once(&self, files: &mut Files) -> Result<Generator> {
        let timeout = self.options.parse()?.settings().search.timeout;
        let _alarm = Alarm::set(Timer::start(timeout), LOADING);
        self.load(files)
    }

    /// Does `work` once or, with `--watch`, after every save too. `output` is the path after `-o`.
    pub fn run(
        &self,
        flags: &WatchFlags,
        output: Option<&Path>,
        work: impl Fn(&Task) -> Result<()>,
    ) -> Result<()> {
        if flags.watch {
            self.run_after_every_save(flags, output, work)
        } else {
            self.run_once(work)
        }
    }

    pub fn run_once(&self, work: impl FnOnce(&Task) -> Result<()>) -> Result<()> {
        let mut files = Files::default();
        let generator = self.load_once(&mut files)?;
        let task = Task::new(generator, files, Generator::random_seed(), None);
        task.perform(work)
    }

    /// Goes on until interrupted, with the same seed each time. An error only waits for the next
    /// save.
    fn run_after_every_save(
        &self,
        flags: &WatchFlags,
        output: Option<&Path>,
        work: impl Fn(&Task) -> Result<()>,
    ) -> Result<()> {
        let random_seed = Generator::random_seed();
        let saves = Saves::new(flags);

        // No save can fix a bad flag or a mistyped name.
        if self.options.parse().is_err() || !self.paths.iter().all(|path| path.exists()) {
            self.load(&mut Files::default())?;
        }

        loop {
            let mut files = Files::default();
            let loaded = self.load(&mut files);
            saves.watch.follow(files.clone());

            let result = loaded.and_then(|generator| {
                let task = Task::new(
                    generator,
                    files,
                    random_seed,
                    Some(Arc::clone(&saves.stale)),
                );
                task.perform(&work)
            });
            if signals::is_interrupted() {
                return result;
            }

            match result {
                Err(error) if error.is_broken_pipe() => return Err(error),
                Err(error) => report::diagnostics(&error.diagnostics),
                Ok(()) if saves.is_pending() => {}
                Ok(()) => report_written(output),
            }
            saves.wait();
        }
    }
}

fn report_written(output: Option<&Path>) {
    if let Some(output) = output.and_then(destination::file) {
        report::note(&format!("wrote {}; waiting for a change", output.display()));
    }
}

/// Tells the thread that made it when the input is saved.
struct Saves {
    watch: Watch,
    /// Whether there has been a save since `wait` last returned.
    stale: Arc<AtomicBool>,
}

impl Saves {
    fn new(flags: &WatchFlags) -> Self {
        let stale = Arc::new(AtomicBool::new(false));
        let on_save = {
            let stale = Arc::clone(&stale);
            let waiting_thread = thread::current();
            move || {
                stale.store(true, Ordering::Relaxed);
                waiting_thread.unpark();
            }
        };
        Self {
            watch: Watch::new(flags.poll, on_save),
            stale,
        }
    }

    fn is_pending(&self) -> bool {
        self.stale.load(Ordering::Relaxed)
    }

    /// Returns at once if a save is pending.
    fn wait(&self) {
        loop {
            let was_saved = self.stale.swap(false, Ordering::Relaxed);
            if was_saved {
                return;
            }
            thread::park();
        }
    }
}
