//! `wavefold man` and `wavefold completions`, both made from the flag definitions.

use clap::ArgMatches;
use clap_complete::Shell;
use clap_mangen::Man;

use super::{destination, flags};
use crate::error::Result;
use crate::options::SPECS;

/// One page for all the commands. The generation options are listed once, under `generate`.
pub fn man() -> Result<()> {
    let (mut root, mut page) = (flags::command(), Vec::new());
    // The NAME section is one line, and each example needs a paragraph to keep its own.
    let about = root
        .get_about()
        .map(ToString::to_string)
        .unwrap_or_default();
    let footer = root
        .get_after_help()
        .map(|help| help.to_string().replace("\n ", "\n\n "))
        .unwrap_or_default();
    let name = about.lines().next().unwrap_or_default().to_owned();
    Man::new(
        root.clone()
            .about(name)
            .long_about(about)
            .after_help(footer),
    )
    .render(&mut page)?;
    root.build();
    let mut text = String::from_utf8_lossy(&page).into_owned();
    // The list of commands would point to a page of their own for each.
    root.get_subcommands().for_each(|command| {
        text = text.replace(
            &format!("wavefold\\-{}(1)", command.get_name()),
            command.get_name(),
        )
    });
    for command in root.get_subcommands() {
        let is_repeated = |arg: &clap::Arg| {
            command.get_name() != "generate" && SPECS.iter().any(|spec| arg.get_id() == spec.name)
        };
        let (manual, mut section) = (
            Man::new(command.clone().mut_args(|arg| {
                if is_repeated(&arg) {
                    arg.hide(true)
                } else {
                    arg
                }
            })),
            Vec::new(),
        );
        manual.render_options_section(&mut section)?;
        let section = String::from_utf8_lossy(&section).replace(".SH", ".SS");
        text += &format!(
            ".SH \"WAVEFOLD {}\"\n{section}",
            command.get_name().to_uppercase()
        );
    }
    destination::to_stdout(|out| Ok(out.write_all(text.as_bytes())?))
}

pub fn completions(arguments: &ArgMatches) -> Result<()> {
    // Into a buffer, because the generator panics if a write fails.
    let mut script = Vec::new();
    let shell = flags::get::<Shell>(arguments, "shell");
    shell.into_iter().for_each(|shell| {
        clap_complete::generate(shell, &mut flags::command(), "wavefold", &mut script)
    });
    destination::to_stdout(|out| Ok(out.write_all(&script)?))
}
