//! The help text that belongs to no single flag, such as the introduction and the examples, and the
//! brief help that `-h` prints.

use clap::Command;

use super::generation_options::GenerationOptions;

pub const ABOUT: &str = "\
    Wave Function Collapse in the terminal: maps and pictures from a sample or a tileset.\n\n\
    On a terminal, `wavefold INPUT` shows the map being made, \
    and makes it again whenever you save the input.\n\
    Piped, it prints the map. It takes every option that `wavefold generate --help` lists.";

/// The one-line help for the INPUT argument.
pub const INPUT: &str = "\
    The sample or tileset to use: a file, a folder of tiles, a built-in's name, or - for stdin";

const INPUT_DETAILS: &str = "\
    A sample is a small picture or map for wavefold to imitate. \
    It may be an image, or an Aseprite, text, REXPaint, CSV, Tiled or .vox file. \
    If you give several samples, wavefold learns from all of them together.\n\n\
    A tileset lists tiles and says which may touch. \
    It may be a .toml or .xml file, a Tiled tileset, or a folder of tiles.\n\n\
    `wavefold list` shows the names of the built-in samples and tilesets.";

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

/// The flags that `-h` lists for a command that takes the generation options. `--help` lists all.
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

/// Hides all flags but the `COMMON_FLAGS` from the help of `command`, and adds a pointer to
/// `--help`. A command without the generation options has few flags, and is returned unchanged.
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

/// Returns what `--help` says about the INPUT argument.
pub fn input_long_help() -> String {
    format!("{INPUT}\n\n{INPUT_DETAILS}")
}

/// Returns the examples and exit codes that end `wavefold --help`.
pub fn main_footer() -> String {
    format!("{}\n{EXIT_CODES}", examples_section(MAIN_EXAMPLES))
}

/// Returns the notes and `examples` that end the help of a command that takes generation options.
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
