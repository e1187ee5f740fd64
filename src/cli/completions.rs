//! `wavefold completions`: prints a shell's tab-completion script, made from the flag definitions.

use clap::Command;
use clap_complete::Shell;

use super::destination;
use crate::error::Result;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// The shell that the script is for
    shell: Shell,
}

/// Prints the completion script. `root` is clap's definition of the whole command line.
pub fn run(args: &Args, mut root: Command) -> Result<()> {
    // The script goes into a buffer first, because clap's generator panics if a write fails.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut root, "wavefold", &mut script);
    destination::print(&script)
}
