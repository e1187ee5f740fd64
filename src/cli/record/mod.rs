//! `wavefold record`: records the making of a map, with one frame for each step of the search.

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
/// The fraction of `--timeout` that may be spent on the dry run, which counts the steps for
/// `--duration`. The recorded run repeats the same search, so it needs at least as much time.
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
    #[arg(long_help = help::input_long_help())]
    inputs: Vec<PathBuf>,

    /// Write to this .gif, .apng, .mp4, .webm, .y4m or .cast file, to a folder/ of PNGs, or to -
    /// for stdout
    ///
    /// The extension gives the format. A folder gets one PNG for each frame, and stdout gets Y4M
    /// video unless --format says otherwise. MP4 and WebM need ffmpeg on the PATH. A .cast file is
    /// a terminal recording for asciinema.
    ///
    /// Example: wavefold record maze --size 12 -o maze.gif
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,

    /// Record in this format: gif, apng, png, y4m, mp4, webm or cast
    ///
    /// This overrides the extension after -o. The format png is a folder with one picture for each
    /// frame. The formats png, mp4 and webm cannot go to stdout.
    ///
    /// Example: wavefold record pipes --size 8x4 --format cast -o -
    #[arg(long, value_parser = choice::<Container>(), hide_possible_values = true)]
    format: Option<Container>,

    /// Enlarge every pixel K times [default: to about 500 pixels]
    ///
    /// The pixels stay sharp. A smaller scale gives a smaller file, which is also quicker to write.
    ///
    /// Example: wavefold record maze --size 12 --scale 4 -o maze.gif
    #[arg(long, value_name = "K", value_parser = parse_scale)]
    scale: Option<usize>,

    /// Play this many frames a second [default: 50, the most that a GIF can play]
    ///
    /// RATE may be from 0.01 to 1000, but a GIF or an animated PNG is limited to 50. To make those
    /// play faster, drop steps with --every or --duration.
    ///
    /// Example: wavefold record maze --size 12 --fps 10 -o maze.gif
    #[arg(long, value_name = "RATE", value_parser = parse_fps)]
    fps: Option<f64>,

    /// Record only every Kth step of the search [default: 1]
    ///
    /// The recording plays K times as fast, and still ends on the finished map. This cannot be
    /// combined with --duration.
    ///
    /// Example: wavefold record maze --size 16 --every 4 -o maze.gif
    #[arg(long, value_name = "K", value_parser = parse_count)]
    every: Option<usize>,

    /// Drop steps evenly, so that the recording plays for at most this long
    ///
    /// The time of --hold comes on top. A search with too few steps is not slowed down to fill the
    /// time. wavefold runs the search twice, the first time only to count its steps.
    ///
    /// Example: wavefold record maze --size 16 --duration 0.5 -o maze.gif
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, conflicts_with = "every")]
    duration: Option<Duration>,

    /// Show the finished map for this many extra seconds at the end [default: 2]
    ///
    /// The pause lets people see the map before the animation loops. It must be shorter than 500
    /// seconds. A folder of PNGs ignores it.
    ///
    /// Example: wavefold record maze --size 12 --hold 5 -o maze.gif
    #[arg(long, value_name = "SECONDS", value_parser = parse_hold)]
    hold: Option<Duration>,

    /// Choose how undecided cells are drawn: blend or entropy [default: blend]
    ///
    /// With blend, a cell shows a mix of everything that it may still become. With entropy, its
    /// colour shows how uncertain it still is.
    ///
    /// Example: wavefold record maze --size 12 --view entropy -o maze.gif
    #[arg(long, value_parser = choice::<ViewChoice>(), hide_possible_values = true)]
    view: Option<ViewChoice>,

    /// Highlight the cells that each step changes, as the live view does
    ///
    /// White marks the cell that the step collapsed, pale blue the undecided cells that lost
    /// options, and red the cells that changed to repair a contradiction. The last frame has no
    /// marks, and a .cast file cannot show them.
    ///
    /// Example: wavefold record maze --size 12 --marks -o maze.gif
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

/// Records one search to `path`, or to stdout if `path` is `None`.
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
    // Check the frame size now, so that frames too large for the format fail before the search.
    if container == Container::Gif {
        gif::frame_size(task.generator.model(), task.generator.size(), &recording)?;
    } else if container == Container::Apng {
        apng::frame_size(task.generator.model(), task.generator.size(), &recording)?;
    }
    if let Some(duration) = args.duration {
        // The number of steps is known only after a search, so search once without drawing, which
        // is quick.
        let mut dry_run = task.generator.process(task.seed, timer.share(DRY_RUN_TIME));
        dry_run.proceed_counting(&monitor);
        dry_run.check_not_failed()?;
        recording.pace = pace_for_duration(duration, recording.fps, dry_run.steps());
    }

    // A signal waits for the recording to be finished only once the first step has been made.
    // Before that, the recording is not worth keeping and must not replace an earlier file.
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
    report::idle_rule(&task.generator, &*run);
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

/// Returns the recording settings that the flags ask for. The caller applies `--duration`, which
/// needs a count of the search's steps.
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

/// Returns the pace at which a search of `steps` steps plays for `duration` at most.
fn pace_for_duration(duration: Duration, fps: f64, steps: u64) -> Pace {
    // The first and the last step always get a frame. `frames` does not count the first frame.
    let frame_count = (duration.as_secs_f64() * fps).round() as u64;
    Pace::Spread {
        frames: frame_count.max(2) - 1,
        steps,
    }
}
