//! Loads a command's input and runs the command on it, either once or after every save (`--watch`).

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use super::alarm::Alarm;
use super::flags::WatchFlags;
use super::generation_options::GenerationOptions;
use super::{destination, report, signals};
use crate::api::{Generator, painting};
use crate::error::{Error, Result};
use crate::input::{self, Files};
use crate::parallel;
use crate::run::ModeRequest;
use crate::timer::{LOADING, Timer};
use crate::watch::Watch;

/// A loaded input and its seed, ready for a command to work on.
pub struct Task {
    pub generator: Generator,
    /// The files that the input was loaded from, which the output must not overwrite.
    pub files: Files,
    pub seed: u64,
    /// A flag that the file watcher sets when the input is saved again, or `None` without
    /// `--watch`.
    stale: Option<Arc<AtomicBool>>,
}

impl Task {
    /// Creates a task. It uses `random_seed` only if the options give no seed.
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

    /// Prints the input's notes and warnings, and then runs `work`. Warnings are removed from any
    /// error that `work` returns, so that they are not printed twice.
    fn perform(&self, work: impl FnOnce(&Self) -> Result<()>) -> Result<()> {
        for note in &self.generator.source.notes {
            report::note(note);
        }
        report::diagnostics(&self.generator.spec().warnings);
        work(self).map_err(Error::without_warnings)
    }

    /// Returns whether the input has been saved again since it was loaded, in which case the
    /// current work should be thrown away.
    pub fn is_stale(&self) -> bool {
        self.stale
            .as_ref()
            .is_some_and(|stale| stale.load(Ordering::Relaxed))
    }

    /// Sets an alarm that ends the program if the work after loading overruns `--timeout`. Returns
    /// `None` with `--watch`, where the program must survive a failure and wait for the next save.
    pub fn alarm(&self, phase: &'static str) -> Option<Alarm> {
        let is_watched = self.stale.is_some();
        (!is_watched).then(|| Alarm::set(self.generator.timer, phase))
    }

    /// Returns whether the work should go on. It should not once the input has been saved again, or
    /// a signal such as Ctrl-C has asked it to stop.
    pub fn is_wanted(&self) -> bool {
        !self.is_stale() && !signals::is_interrupted()
    }
}

/// A command's INPUTs and generation options, not yet loaded.
pub struct Input<'a> {
    paths: &'a [PathBuf],
    options: &'a GenerationOptions,
    pub is_endless: bool,
    /// Whether the command writes only the names of tiles, and so can do without their images.
    pub needs_no_art: bool,
    /// The number of threads that share the work on one rectangle of the plane (`--at`).
    pub threads: usize,
}

impl<'a> Input<'a> {
    pub fn new(paths: &'a [PathBuf], options: &'a GenerationOptions) -> Self {
        Self {
            paths,
            options,
            is_endless: false,
            needs_no_art: false,
            threads: parallel::core_count(),
        }
    }

    /// Loads the input and builds its generator. Every file that is read is added to `files`, even
    /// if loading fails, so that `--watch` knows which files to watch.
    fn load(&self, files: &mut Files) -> Result<Generator> {
        files.needs_no_art = self.needs_no_art;
        let options = self.options.parse()?;
        let mut source = input::load(self.paths, &options, files)?;
        painting::refit(&mut source);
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

    /// Loads the input, and ends the whole program if loading overruns `--timeout`. It is meant for
    /// commands that run once, and not for `--watch`.
    pub fn load_once(&self, files: &mut Files) -> Result<Generator> {
        let timeout = self.options.parse()?.settings().search.timeout;
        let _alarm = Alarm::set(Timer::start(timeout), LOADING);
        self.load(files)
    }

    /// Loads the input and runs `work` on it. With `--watch`, it does so again after every save.
    /// `output` is the path after `-o`, which is named in the message after each such run.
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

    /// Loads the input and runs `work`, now and after every save, until a signal interrupts it or
    /// stdout is closed. Every run has the same seed. After any other error, it prints the error
    /// and waits for the next save.
    fn run_after_every_save(
        &self,
        flags: &WatchFlags,
        output: Option<&Path>,
        work: impl Fn(&Task) -> Result<()>,
    ) -> Result<()> {
        let random_seed = Generator::random_seed();
        let saves = Saves::new(flags);

        // Fail at once on a bad flag or a mistyped file name, because saving a file cannot fix
        // those.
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

/// Watches the input's files. When one is saved, it wakes the thread that created this value.
struct Saves {
    watch: Watch,
    /// Whether the input has been saved since `wait` last returned.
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

    /// Blocks until the input is saved. Returns at once if it was saved since the previous call.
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
