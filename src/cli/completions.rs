//! `wavefold completions`: a script for a shell, made from the flag definitions.

use clap::Command;
use clap_complete::Shell;

use super::destination;
use crate::error::Result;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    shell: Shell,
}

/// Prints the script for `root`, which is the definition of the whole command line.
pub fn run(args: &Args, mut root: Command) -> Result<()> {
    // The script goes into a buffer first, because clap's generator panics if a write fails.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut root, "wavefold", &mut script);
    destination::print(&script)
}
