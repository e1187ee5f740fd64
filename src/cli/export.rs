//! `wavefold export`: writes the map's rules as an answer-set program for the clingo solver.

use std::path::PathBuf;

use super::generation_options::GenerationOptions;
use super::task::Input;
use super::{destination, help};
use crate::error::Result;
use crate::output::asp;

const EXAMPLES: &[&str] = &[concat!(
    "wavefold export pipes --size 12x6 | clingo | ",
    "wavefold generate pipes --size 12x6 --answer -"
)];

#[derive(clap::Args)]
#[command(next_help_heading = "Output", after_help = help::footer(EXAMPLES))]
#[group(skip)]
pub struct Args {
    #[arg(help = help::INPUT, help_heading = None, value_name = "INPUT", required = true)]
    #[arg(long_help = help::input_long_help())]
    inputs: Vec<PathBuf>,

    /// Write the program to this file [default: stdout]
    ///
    /// The program is plain text, and clingo's files usually end in .lp. The file appears only once
    /// it is complete.
    ///
    /// Example: wavefold export pipes --size 4x2 -o pipes.lp
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    #[command(flatten)]
    options: GenerationOptions,
}

pub fn run(args: &Args) -> Result<()> {
    let path = args.output.as_deref().and_then(destination::file);
    let mut input = Input::new(&args.inputs, &args.options);
    input.needs_no_art = true;
    input.run_once(|task| {
        let spec = task.generator.spec();
        spec.given.check_export()?;
        let instance = task
            .generator
            .mode
            .finite()
            .expect("--at cannot be exported");
        asp::check(instance)?;
        let _alarm = task.alarm("writing the program");
        destination::write(path, &task.files, |out| asp::write(instance, out))
    })
}
