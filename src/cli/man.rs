//! `wavefold man`: one manual page for all the commands, made from the flag definitions.

use std::io;

use clap::{Arg, Command};
use clap_mangen::Man;

use super::generation_options::GenerationOptions;
use super::{destination, help};
use crate::error::Result;

/// Prints the page for `root`, which is the definition of the whole command line.
pub fn run(mut root: Command) -> Result<()> {
    let mut page = main_page(root.clone())?;

    // Building gives each command its `--help` flag.
    root.build();
    for command in root.get_subcommands() {
        page += &command_section(command.clone())?;
    }
    destination::print(page.as_bytes())
}

/// The page of the bare command, which lists the others.
fn main_page(root: Command) -> io::Result<String> {
    // The NAME section is one line, and each example needs a paragraph to keep its own.
    let summary = help::ABOUT.lines().next().unwrap_or_default();
    let footer = help::main_footer().replace("\n ", "\n\n ");
    let root = root
        .about(summary)
        .long_about(help::ABOUT)
        .after_help(footer);

    let mut roff = Vec::new();
    Man::new(root.clone()).render(&mut roff)?;
    let mut page = String::from_utf8_lossy(&roff).into_owned();

    // The list of commands would point to a page of their own for each.
    for command in root.get_subcommands() {
        let name = command.get_name();
        page = page.replace(&format!("wavefold\\-{name}(1)"), name);
    }
    Ok(page)
}

/// The flags of one command. The generation options are listed once, under `generate`.
fn command_section(mut command: Command) -> io::Result<String> {
    let title = command.get_name().to_uppercase();
    if command.get_name() != "generate" {
        command = command.mut_args(hide_if_generation_option);
    }

    let mut roff = Vec::new();
    Man::new(command).render_options_section(&mut roff)?;
    // The command's own sections become subsections.
    let subsections = String::from_utf8_lossy(&roff).replace(".SH", ".SS");
    Ok(format!(".SH \"WAVEFOLD {title}\"\n{subsections}"))
}

fn hide_if_generation_option(arg: Arg) -> Arg {
    if GenerationOptions::defines(&arg) {
        arg.hide(true)
    } else {
        arg
    }
}
