//! `wavefold record`: one frame for each collapse.

use std::io::Write;
use std::path::Path;
use std::time::{Duration, Instant};

use clap::ArgMatches;

use super::report::{self, Progress, Stats};
use super::task::{self, Task};
use super::{destination, flags, signals};
use crate::error::{Diagnostic, Error, Result};
use crate::input::is_marked;
use crate::output::atomic::{names_folder, writing};
use crate::output::png::FRAME_MARK;
use crate::record::{Pace, Recording, cast, ffmpeg, gif, sequence, y4m};
use crate::run::{Monitor, Run};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Container {
    Gif,
    Y4m,
    Cast,
    Frames,
    Ffmpeg(&'static [&'static str]),
}

const CONTAINERS: [(&str, Container); 6] = [
    ("gif", Container::Gif),
    ("y4m", Container::Y4m),
    ("cast", Container::Cast),
    ("png", Container::Frames),
    ("mp4", Container::Ffmpeg(ffmpeg::MP4)),
    ("webm", Container::Ffmpeg(ffmpeg::WEBM)),
];

pub fn run(arguments: &ArgMatches) -> Result<()> {
    let path = destination::path(arguments);
    let container = choose_container(arguments, path.as_deref())?;
    if container == Container::Gif
        && flags::get(arguments, "fps").is_some_and(|fps: f64| fps > gif::MAX_FPS)
    {
        report::diagnostics(&[
            Diagnostic::warning("a GIF plays at 50 frames a second at most")
                .hint("speed it up with --every or --duration"),
        ]);
    }
    task::run(arguments, |task| {
        let (progress, started) = (Progress::new(), Instant::now());
        let monitor = |run: &Run| {
            progress.show(run.progress());
            task.is_wanted()
        };
        let recording = recording(arguments, container, task, &monitor)?;
        let (mut run, _deferred) = (
            task.generator.start(task.seed),
            signals::defer(path.as_deref()),
        );
        let frames = record(
            container,
            path.as_deref(),
            &mut run,
            &recording,
            &monitor,
            task,
        );
        drop(progress);
        Stats {
            frames: frames.as_ref().ok().copied(),
            ..Stats::of(&run, started)
        }
        .report(&task.generator);
        frames.map(|_| report::seed(&task.generator, task.seed))
    })
}

fn choose_container(arguments: &ArgMatches, path: Option<&Path>) -> Result<Container> {
    let is_folder = path.is_some_and(names_folder);
    let named = destination::format(arguments, path.filter(|_| !is_folder), &CONTAINERS)?;
    let container = named.unwrap_or(if path.is_some() {
        Container::Frames
    } else {
        Container::Y4m
    });
    match (container, path) {
        (Container::Frames, Some(path))
            if !is_folder
                && (path.exists() || (named.is_some() && !arguments.contains_id("format"))) =>
        {
            Err(Error::new(format!(
                "a PNG sequence goes into a folder, and {} is not one",
                path.display()
            ))
            .hint("use -o frames/ or a .gif; for a single picture, use `wavefold generate`"))
        }
        (Container::Frames | Container::Ffmpeg(_), None) => {
            Err(Error::new("this format cannot go to stdout").hint("use --format y4m or gif"))
        }
        (Container::Gif | Container::Y4m, None) => {
            destination::refuse_terminal("a recording").map(|()| container)
        }
        _ => Ok(container),
    }
}

fn recording(
    arguments: &ArgMatches,
    container: Container,
    task: &Task<'_>,
    monitor: Monitor<'_>,
) -> Result<Recording> {
    let usual = Recording::new(&task.generator);
    let mut recording = Recording {
        scale: flags::get(arguments, "scale").unwrap_or(usual.scale),
        style: flags::style(arguments),
        pace: Pace::Every(flags::get::<usize>(arguments, "every").unwrap_or(1) as u64),
        fps: flags::get(arguments, "fps").unwrap_or(usual.fps).min(
            if container == Container::Gif {
                gif::MAX_FPS
            } else {
                f64::MAX
            },
        ),
        hold: flags::get(arguments, "hold").unwrap_or(usual.hold),
        threads: flags::thread_count(arguments),
    };
    if container == Container::Gif {
        gif::frame_size(&task.generator, &recording)?;
    }
    if let Some(duration) = flags::get::<Duration>(arguments, "duration") {
        // Only a run tells how many steps it has. Without drawing, it takes a small part of the time.
        let mut rehearsal = task.generator.start(task.seed);
        rehearsal.complete(monitor)?;
        let frames = ((duration.as_secs_f64() * recording.fps).round() as u64).max(2) - 1;
        recording.pace = Pace::Spread {
            frames,
            steps: rehearsal.steps(),
        };
    }
    Ok(recording)
}

/// Returns the number of frames. An interrupted recording is kept, but not one of an input that has changed.
fn record(
    container: Container,
    path: Option<&Path>,
    run: &mut Run,
    recording: &Recording,
    monitor: Monitor<'_>,
    task: &Task<'_>,
) -> Result<u64> {
    let stream = |run: &mut Run, out: &mut dyn Write| match container {
        Container::Gif => gif::write(run, recording, monitor, out),
        Container::Cast => cast::write(run, recording, monitor, out),
        _ => y4m::write(run, recording, monitor, out),
    };
    let Some(path) = path else {
        return destination::to_stdout(|out| stream(run, out));
    };
    if container == Container::Frames {
        let mut frames_read = task
            .files
            .paths()
            .filter(|input| is_marked(input, FRAME_MARK))
            .filter_map(Path::file_name);
        frames_read.try_for_each(|name| task.files.protect(&path.join(name)))?;
        let sequence = sequence::write(run, recording, monitor, path).map_err(writing(path))?;
        let frames = sequence.frames;
        return if task.is_stale() {
            Ok(frames)
        } else {
            sequence.commit().map(|()| frames).map_err(writing(path))
        };
    }
    let mut draft = destination::draft(path, &task.files)?;
    let frames = match container {
        Container::Ffmpeg(codec) => ffmpeg::write(run, recording, monitor, codec, draft.path())?,
        _ => draft.fill(|out| stream(run, out))?,
    };
    if task.is_stale() {
        Ok(frames)
    } else {
        draft.commit().map(|()| frames)
    }
}
