//! The parts of `--help` that belong to no single flag.

use clap::Command;

use super::generation_options::GenerationOptions;

pub const ABOUT: &str = "\
    Wave Function Collapse in the terminal: maps and pictures from a sample or a tileset.\n\n\
    On a terminal, `wavefold INPUT` shows the map being made, \
    and makes it again whenever you save the input.\n\
    Piped, it prints the map. It takes every option that `wavefold generate --help` lists.";

pub const INPUT: &str = "\
    An image, Aseprite, text, REXPaint, CSV, Tiled or .vox sample; \
    a .toml, .xml or Tiled tileset; a folder of tiles; \
    - for stdin; or a built-in. Several samples are pooled";

const MAIN_EXAMPLES: &[&str] = &[
    "wavefold flowers                                 # watch it; press ? for the keys",
    "wavefold record city -o city.gif                 # record it",
    "wavefold new pipes my.toml && wavefold my.toml   # edit it live",
    "wavefold dungeon --size 60x20 | less             # pipe it",
];

const EXIT_CODES: &str =
    "Exit codes: 0 done, 1 no solution, 2 bad input, 3 gave up, 130 interrupted.";

const GENERATION_NOTES: &str = "\
    A SYMBOL is a glyph (`space` for the blank), a #rrggbb colour, a tile's name or tag, \
    or an edge label.\n\
    Every switch has a --no- form, which overrides a file's [options].";

/// What `-h` lists of a command that takes the generation options.
const COMMON_FLAGS: [&str; 12] = [
    "output",
    "size",
    "seed",
    "scale",
    "duration",
    "json",
    "tile-size",
    "pattern-size",
    "symmetry",
    "wrap",
    "template",
    "connected",
];

/// `command` with only its commonest flags listed, if it has many.
pub fn brief(command: Command) -> Command {
    if !command.get_arguments().any(GenerationOptions::defines) {
        return command;
    }
    let name = command.get_name();
    let footer = command
        .get_after_help()
        .map(ToString::to_string)
        .unwrap_or_default();
    let footer = format!(
        "These are the commonest options. `wavefold {name} --help` lists them all.\n{footer}"
    );
    command.after_help(footer).mut_args(|arg| {
        if arg.is_positional() {
            return arg;
        }
        let is_common = arg
            .get_long()
            .is_some_and(|flag| COMMON_FLAGS.contains(&flag));
        arg.hide(!is_common).help_heading(None::<&str>)
    })
}

/// The end of `wavefold --help`.
pub fn main_footer() -> String {
    format!("{}\n{EXIT_CODES}", examples_section(MAIN_EXAMPLES))
}

/// The end of the help for a command that takes the generation options.
pub fn footer(examples: &[&str]) -> String {
    format!("{GENERATION_NOTES}\n\n{}", examples_section(examples))
}

fn examples_section(examples: &[&str]) -> String {
    let mut section = String::from("Examples:\n");
    for example in examples {
        section += &format!("  {example}\n");
    }
    section
}
