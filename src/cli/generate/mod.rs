//! `wavefold generate`: makes finished maps and writes them to files or to stdout.

mod endless;
mod flags;
mod maps;
mod output;
mod rectangle;
mod request;

pub use flags::Flags;

use std::path::PathBuf;

use super::generation_options::GenerationOptions;
use super::help;
use super::task::{Input, Task};
use crate::error::{Error, Result};
use crate::run::Mode;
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
    #[arg(long_help = help::input_long_help())]
    pub inputs: Vec<PathBuf>,

    #[command(flatten)]
    pub flags: Flags,

    #[command(flatten)]
    pub options: GenerationOptions,
}

pub fn run(args: &Args) -> Result<()> {
    let flags = &args.flags;
    let request = Request::new(flags)?;
    let mut input = Input::new(&args.inputs, &args.options);
    input.is_endless = request.endless;
    input.needs_no_art = request.format.needs_no_art;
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
    let mode = &task.generator.mode;
    if let (Mode::Plane { .. }, Some(_)) = (mode, request.answer) {
        return Err(Error::new("--at cannot be combined with --answer"));
    }
    let output = Output::new(request, task)?;
    match (mode, request.answer) {
        (Mode::Endless(endless), _) => endless::stream(endless, task, &output),
        (Mode::Finite(instance), Some(answer)) => {
            maps::write_answer(answer, instance, request, task, &output)
        }
        (Mode::Plane { corner, .. }, _) if output.can_stream() => {
            rectangle::stream_all(*corner, request, task, &output)
        }
        _ => maps::make_all(request, task, &output),
    }
}
