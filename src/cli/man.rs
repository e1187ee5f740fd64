//! `wavefold man`: one manual page for all the commands, made from the flag definitions.

use std::io;

use clap::{Arg, Command};
use clap_mangen::Man;

use super::generation_options::GenerationOptions;
use super::{destination, help};
use crate::error::Result;

/// Prints the manual page. `root` is clap's definition of the whole command line.
pub fn run(mut root: Command) -> Result<()> {
    let mut page = main_page(root.clone())?;

    // clap adds the `--help` flag to each command only when the definition is built.
    root.build();
    for command in root.get_subcommands() {
        page += &command_section(command.clone())?;
    }
    destination::print(page.as_bytes())
}

/// Renders the start of the manual page, which describes `wavefold INPUT` and lists the commands.
fn main_page(root: Command) -> io::Result<String> {
    // The NAME section of a manual page must be one line. Each example gets its own paragraph,
    // because `man` would otherwise join the examples into one line.
    let summary = help::ABOUT.lines().next().unwrap_or_default();
    let footer = help::main_footer().replace("\n ", "\n\n ");
    let root = root
        .about(summary)
        .long_about(help::ABOUT)
        .after_help(footer);

    let mut roff = Vec::new();
    Man::new(root.clone()).render(&mut roff)?;
    let mut page = String::from_utf8_lossy(&roff).into_owned();

    // clap_mangen lists each command as a link to a separate page, such as `wavefold-check(1)`. No
    // such pages exist, so the links are replaced by plain names.
    for command in root.get_subcommands() {
        let name = command.get_name();
        page = page.replace(&format!("wavefold\\-{name}(1)"), name);
    }
    Ok(page)
}

/// Renders the section of the manual page that lists one command's flags. The generation options,
/// which several commands share, are listed only under `generate`.
fn command_section(mut command: Command) -> io::Result<String> {
    let title = command.get_name().to_uppercase();
    if command.get_name() != "generate" {
        command = command.mut_args(hide_if_generation_option);
    }

    let mut roff = Vec::new();
    Man::new(command).render_options_section(&mut roff)?;
    // The headings within a command are demoted from sections (`.SH`) to subsections (`.SS`).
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
