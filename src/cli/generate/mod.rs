//! `wavefold generate`: finished maps.

mod endless;
mod maps;
mod output;
mod rectangle;
mod request;

use std::path::PathBuf;

use clap::ValueEnum;

use super::flags::{Threads, WatchFlags, choice, parse_count, parse_scale};
use super::generation_options::GenerationOptions;
use super::help;
use super::task::{Input, Task};
use crate::error::{Error, Result};
use crate::output::tiled::Syntax;
use output::Output;
use request::Request;

const EXAMPLES: &[&str] = &[
    "wavefold generate islands --size 96x64 --scale 4 -o islands.png",
    "wavefold generate dungeon --border '#' --connected .",
    "wavefold generate cave --seed 1 --count 8 -o 'cave-{seed}.png'",
];

#[derive(clap::Args)]
#[command(after_help = help::footer(EXAMPLES))]
#[group(skip)]
pub struct Args {
    #[arg(help = help::INPUT, value_name = "INPUT", required = true)]
    pub inputs: Vec<PathBuf>,

    #[command(flatten)]
    pub flags: Flags,

    #[command(flatten)]
    pub options: GenerationOptions,
}

/// The command's own flags, which the bare command takes too.
#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
#[group(skip)]
pub struct Flags {
    /// Its extension gives the format; {seed} is filled in [default: stdout]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// text, png, csv, json, tmx, tmj or vox
    #[arg(long, value_parser = choice::<MapFormat>(), hide_possible_values = true)]
    format: Option<MapFormat>,

    /// Give a Tiled map the input's own tilesets and ids, and write no sheet
    #[arg(long)]
    keep_tilesets: bool,
    #[arg(long, hide = true, overrides_with = "keep_tilesets")]
    no_keep_tilesets: bool,

    /// Enlarge every pixel K times
    #[arg(long, value_name = "K", value_parser = parse_scale)]
    scale: Option<usize>,

    /// Colour the text: auto, always or never
    #[arg(long, value_name = "WHEN")]
    #[arg(value_parser = choice::<ColorWhen>(), hide_possible_values = true)]
    color: Option<ColorWhen>,

    /// Make K maps, from consecutive seeds
    #[arg(long, value_name = "K", value_parser = parse_count)]
    count: Option<usize>,

    /// Take the map from clingo's output; - reads stdin
    #[arg(long, value_name = "FILE")]
    answer: Option<PathBuf>,

    #[command(flatten)]
    threads: Threads,

    /// Use only 7-bit glyphs in text
    #[arg(long)]
    ascii: bool,
    #[arg(long, hide = true, overrides_with = "ascii")]
    no_ascii: bool,

    /// Make rows for as long as anyone reads
    #[arg(long)]
    pub endless: bool,
    #[arg(long, hide = true, overrides_with = "endless")]
    no_endless: bool,

    #[command(flatten)]
    pub watch: WatchFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum MapFormat {
    Text,
    Png,
    Csv,
    Json,
    Tmx,
    Tmj,
    Vox,
}

impl MapFormat {
    fn tiled_syntax(self) -> Option<Syntax> {
        match self {
            Self::Tmx => Some(Syntax::Xml),
            Self::Tmj => Some(Syntax::Json),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum ColorWhen {
    Auto,
    Always,
    Never,
}

impl Flags {
    /// Whether a flag was given that makes no sense for the live view.
    pub fn asks_for_finished_map(&self) -> bool {
        self.output.is_some()
            || self.format.is_some()
            || self.scale.is_some()
            || self.color.is_some()
            || self.count.is_some()
            || self.answer.is_some()
            || self.ascii
            || self.keep_tilesets
    }
}

pub fn run(args: &Args) -> Result<()> {
    let flags = &args.flags;
    let request = Request::new(flags)?;
    let mut input = Input::new(&args.inputs, &args.options);
    input.is_endless = request.endless;
    input.threads = request.threads;
    input.run(&flags.watch, flags.output.as_deref(), |task| {
        generate(&request, task)
    })
}

fn generate(request: &Request<'_>, task: &Task) -> Result<()> {
    let is_one_map = request.count == 1 && !request.endless;
    let _alarm = if is_one_map {
        task.alarm("making the map")
    } else {
        None
    };
    if request.answer.is_some() && task.generator.source.settings.at.is_some() {
        return Err(Error::new("--at cannot be combined with --answer"));
    }
    let output = Output::new(request, task)?;
    if request.endless {
        endless::stream(task, &output)
    } else if let Some(answer) = request.answer {
        maps::write_answer(answer, request, task, &output)
    } else if let Some(corner) = task.generator.source.settings.at
        && output.can_stream()
    {
        rectangle::stream_all(corner, request, task, &output)
    } else {
        maps::make_all(request, task, &output)
    }
}
