//! `wavefold completions`: a script for a shell, made from the flag definitions.

use clap::CommandFactory;
use clap_complete::Shell;

use super::commands::Cli;
use super::destination;
use crate::error::Result;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    shell: Shell,
}

pub fn run(args: &Args) -> Result<()> {
    // Into a buffer, because the generator panics if a write fails.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "wavefold", &mut script);
    destination::print(&script)
}
