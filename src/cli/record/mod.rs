//! `wavefold record`: one frame for each collapse.

mod container;
mod recorder;

pub use container::is_recording_name;

use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use clap::ValueEnum;

use super::flags::{Threads, WatchFlags, choice, parse_count, parse_scale};
use super::generation_options::GenerationOptions;
use super::progress::Progress;
use super::signals::{self, Work};
use super::stats::Stats;
use super::task::{Input, Task};
use super::{destination, help, report};
use crate::api::Generator;
use crate::error::{Diagnostic, Error, Result};
use crate::input::is_stream;
use crate::record::{Pace, Recording, apng, delays, gif};
use crate::render::{Style, View};
use crate::run::{self};
use crate::settings::parse_seconds;
use container::Container;
use recorder::Recorder;

const MIN_FPS: f64 = 0.01;
const MAX_FPS: f64 = 1000.0;
/// The part of a timeout that a dry run may take. The run that is drawn needs at least as long.
const DRY_RUN_TIME: f64 = 0.5;
const MAX_HOLD: Duration = Duration::from_secs(500);

const EXAMPLES: &[&str] = &[
    "wavefold record flowers -o flowers.gif --duration 5",
    "wavefold record pipes --size 20x8 -o frames/",
];

#[derive(clap::Args)]
#[command(next_help_heading = "Output", after_help = help::footer(EXAMPLES))]
#[group(skip)]
pub struct Args {
    #[arg(help = help::INPUT, help_heading = None, value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,

    /// A .gif, .apng, .mp4, .webm, .y4m or .cast file, a folder/ for PNGs, or - for stdout
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,

    /// gif, apng, png, y4m, mp4, webm or cast
    #[arg(long, value_parser = choice::<Container>(), hide_possible_values = true)]
    format: Option<Container>,

    /// Enlarge every pixel K times [default: to about 500 pixels]
    #[arg(long, value_name = "K", value_parser = parse_scale)]
    scale: Option<usize>,

    /// Frames a second [default: 50, the most that a GIF can play]
    #[arg(long, value_name = "RATE", value_parser = parse_fps)]
    fps: Option<f64>,

    /// Keep every Kth step, and the last
    #[arg(long, value_name = "K", value_parser = parse_count)]
    every: Option<usize>,

    /// Thin the steps to play for this long
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, conflicts_with = "every")]
    duration: Option<Duration>,

    /// Stay on the last frame this much longer [default: 2]
    #[arg(long, value_name = "SECONDS", value_parser = parse_hold)]
    hold: Option<Duration>,

    /// Draw undecided cells as a `blend`, or by `entropy`
    #[arg(long, value_parser = choice::<ViewChoice>(), hide_possible_values = true)]
    view: Option<ViewChoice>,

    /// Mark the collapsed cell, the wavefront and repairs, as the view does
    #[arg(long)]
    marks: bool,
    #[arg(long, hide = true, overrides_with = "marks")]
    no_marks: bool,

    #[command(flatten)]
    threads: Threads,

    #[command(flatten)]
    watch: WatchFlags,

    #[command(flatten)]
    options: GenerationOptions,
}

#[derive(Clone, Copy, ValueEnum)]
enum ViewChoice {
    Blend,
    Entropy,
}

fn parse_fps(text: &str) -> Result<f64, String> {
    match text.parse() {
        Ok(fps) if (MIN_FPS..=MAX_FPS).contains(&fps) => Ok(fps),
        _ => Err(format!("expected a number from {MIN_FPS} to {MAX_FPS}")),
    }
}

fn parse_hold(text: &str) -> Result<Duration, String> {
    let max_seconds = MAX_HOLD.as_secs();
    match parse_seconds(text) {
        Ok(hold) if hold < MAX_HOLD => Ok(hold),
        _ => Err(format!("expected fewer than {max_seconds} seconds")),
    }
}

pub fn run(args: &Args) -> Result<()> {
    let path = destination::file(&args.output);
    let container = Container::choose(args.format, path)?;
    if args.marks && container == Container::Cast {
        let error = Error::new("--marks cannot be drawn in an asciicast");
        return Err(error.hint("leave it out, or record a .gif or .apng"));
    }
    if let Some(name) = container.name_if_rate_is_limited()
        && args.fps.is_some_and(|fps| fps > delays::MAX_FPS)
    {
        let message = format!(
            "{name} plays at {} frames a second at most",
            delays::MAX_FPS
        );
        let warning = Diagnostic::warning(message).hint("speed it up with --every or --duration");
        report::diagnostics(&[warning]);
    }

    let input = Input::new(&args.inputs, &args.options);
    input.run(&args.watch, Some(&args.output), |task| {
        record(args, container, path, task)
    })
}

/// Records one run to `path`, or to stdout.
fn record(args: &Args, container: Container, path: Option<&Path>, task: &Task) -> Result<()> {
    let started = Instant::now();
    let _alarm = task.alarm("recording");
    let timer = task.generator.timer.resumed();
    let progress = Progress::new();
    let monitor = |run: run::Progress| {
        progress.show(run.done);
        task.is_wanted()
    };

    let mut recording = recording(args, &task.generator);
    if container.name_if_rate_is_limited().is_some() {
        recording.fps = recording.fps.min(delays::MAX_FPS);
    }
    // Frames that are too large fail here, before any search.
    if container == Container::Gif {
        gif::frame_size(task.generator.model(), task.generator.size(), &recording)?;
    } else if container == Container::Apng {
        apng::frame_size(task.generator.model(), task.generator.size(), &recording)?;
    }
    if let Some(duration) = args.duration {
        // Only a run tells how many steps it has. Without drawing, that takes little time.
        let mut dry_run = task.generator.process(task.seed, timer.share(DRY_RUN_TIME));
        dry_run.proceed_counting(&monitor);
        dry_run.check_not_failed()?;
        recording.pace = pace_for_duration(duration, recording.fps, dry_run.steps());
    }

    // Before its first step a recording is not worth finishing, nor an earlier file's place.
    let deferred = OnceLock::new();
    let frame_monitor = |run: run::Progress| {
        if run.steps > 0 {
            deferred.get_or_init(|| signals::defer(work(path)));
        }
        monitor(run)
    };

    let mut run = task.generator.process(task.seed, timer);
    let recorder = Recorder {
        task,
        container,
        recording: &recording,
        monitor: &frame_monitor,
        rehearsal_monitor: &monitor,
    };
    let recorded = recorder.record(&mut run, path);
    drop(progress);

    let mut stats = Stats::of(&*run, started);
    if let Ok(frame_count) = recorded {
        stats.frames = Some(frame_count);
    }
    stats.report(task.generator.spec());

    recorded?;
    report::dullness(&task.generator, &*run);
    report::seed(&task.generator, task.seed);
    Ok(())
}

fn work(path: Option<&Path>) -> Work {
    if is_stream(path.unwrap_or(Path::new("/dev/stdout"))) {
        Work::RecordingToStream
    } else {
        Work::RecordingToFile
    }
}

/// What the flags ask for, but for `--duration`.
fn recording(args: &Args, generator: &Generator) -> Recording {
    let defaults = Recording::new(generator.model(), generator.size());
    let view = match args.view {
        Some(ViewChoice::Blend) | None => View::Blend,
        Some(ViewChoice::Entropy) => View::Entropy,
    };
    Recording {
        scale: args.scale.unwrap_or(defaults.scale),
        style: Style {
            view,
            ..Style::default()
        },
        has_marks: args.marks,
        pace: Pace::Every(args.every.unwrap_or(1) as u64),
        fps: args.fps.unwrap_or(defaults.fps),
        hold: args.hold.unwrap_or(defaults.hold),
        threads: args.threads.count(),
    }
}

/// The pace at which the task's run plays for `duration`.
fn pace_for_duration(duration: Duration, fps: f64, steps: u64) -> Pace {
    // The first and the last step always get a frame, and the pace counts those after the first.
    let frame_count = (duration.as_secs_f64() * fps).round() as u64;
    Pace::Spread {
        frames: frame_count.max(2) - 1,
        steps,
    }
}
