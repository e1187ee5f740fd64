//! Loading the input for a command, once or after every save.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use clap::ArgMatches;

use super::{fail, flags, report, signals};
use crate::error::Result;
use crate::input::{self, Files};
use crate::run::Generator;
use crate::watch::Watch;

/// With more patterns than this a run crawls, and a warning about the sample is likely to say why.
const MANY_PATTERNS: usize = 2000;

/// A loaded input, for a command to work on.
pub struct Task<'a> {
    pub generator: Generator,
    pub files: Files,
    pub seed: u64,
    stale: &'a AtomicBool,
}

impl Task<'_> {
    /// Whether the input has been saved again, so that the work in hand should be thrown away.
    pub fn is_stale(&self) -> bool {
        self.stale.load(Ordering::Relaxed)
    }

    /// Whether to carry on working.
    pub fn is_wanted(&self) -> bool {
        !self.is_stale() && signals::exit_code().is_none()
    }
}

pub fn load(arguments: &ArgMatches, files: &mut Files) -> Result<Generator> {
    Generator::new(
        input::load(
            &flags::input_path(arguments),
            &flags::options(arguments)?,
            files,
        )?,
        None,
    )
}

/// Does `work` on the input. With `--watch` it goes on until interrupted, with the same seed each time, and an error
/// only waits for the next save.
pub fn run(arguments: &ArgMatches, work: impl Fn(&Task<'_>) -> Result<()>) -> Result<()> {
    let (stale, output) = (
        Arc::new(AtomicBool::new(false)),
        flags::get::<PathBuf>(arguments, "output"),
    );
    let (flag, worker, random) = (
        Arc::clone(&stale),
        std::thread::current(),
        Generator::random_seed(),
    );
    let wake = move || {
        flag.store(true, Ordering::Relaxed);
        worker.unpark();
    };
    let watch = flags::get(arguments, "watch")
        .unwrap_or(false)
        .then(|| Watch::new(arguments.get_flag("poll"), wake));
    // No save can mend a bad flag or a mistyped name.
    if watch.is_some()
        && (flags::options(arguments).is_err() || !flags::input_path(arguments).exists())
    {
        load(arguments, &mut Files::default())?;
    }
    loop {
        let mut files = Files::default();
        let loaded = load(arguments, &mut files);
        watch.iter().for_each(|watch| watch.follow(files.clone()));
        let result = loaded.and_then(|generator| {
            let will_crawl = generator.model().rules.pattern_count() > MANY_PATTERNS;
            if generator.source.is_doubtful || (will_crawl && !generator.source.warnings.is_empty())
            {
                report::diagnostics(&generator.source.warnings);
            }
            work(&Task {
                seed: generator.source.settings.seed.unwrap_or(random),
                generator,
                files,
                stale: &stale,
            })
        });
        match result {
            _ if watch.is_none() || signals::exit_code().is_some() => return result,
            Err(error) if error.io == Some(std::io::ErrorKind::BrokenPipe) => return Err(error),
            Err(error) => _ = fail(&error),
            Ok(()) if stale.load(Ordering::Relaxed) => {}
            Ok(()) => output.iter().for_each(|output| {
                report::note(&format!("wrote {}; waiting for a change", output.display()))
            }),
        }
        while !stale.swap(false, Ordering::Relaxed) {
            std::thread::park();
        }
    }
}
