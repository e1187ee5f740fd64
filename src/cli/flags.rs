//! The commands and their flags. The generation options come from the table in `options`.

use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint, value_parser};

use crate::error::Result;
use crate::options::{Options, SPECS, Spec};
use crate::render::{Style, View};
use crate::settings::{parse_seconds, parse_within};

const INPUT_HELP: &str = "An image, text, CSV, .tmx or .vox sample; a .toml or .xml tileset; a folder of tiles; - for stdin; or a built-in";
const SYMBOLS: &str = "A SYMBOL is a glyph (`space` for the blank), a #rrggbb colour, a tile's name or tag, or an edge label.\n\
    Every switch has a --no- form, which overrides a file's [options].";

pub fn command() -> Command {
    let examples = [
        ("wavefold flowers", "watch it; press ? for the keys"),
        ("wavefold record city -o city.gif", "record it"),
        (
            "wavefold new pipes my.toml && wavefold my.toml",
            "edit it live",
        ),
        ("wavefold dungeon --size 60x20 | less", "pipe it"),
    ];
    let about = "Wave Function Collapse in the terminal: maps and pictures from a sample or a tileset.\n\n\
        On a terminal, `wavefold INPUT` shows the map being made, and makes it again whenever you save the input.\n\
        Piped, it prints the map. It takes every option that `wavefold generate --help` lists.";
    // The bare command takes all of generate's flags, but lists only the few that a first look needs.
    let brief = |arg: Arg| {
        let is_basic = ["size", "seed", "poll", "endless"].contains(&arg.get_id().as_str());
        arg.hide(!is_basic).help_heading(None)
    };
    let depth = choice(
        "color-depth",
        "DEPTH",
        &["true", "256", "16", "none"],
        "Colours in the view: true, 256, 16 or none [default: detected]",
    );
    Command::new("wavefold")
        .version(env!("CARGO_PKG_VERSION"))
        .about(about)
        .after_help(format!(
            "{}\nExit codes: 0 done, 1 no solution, 2 bad input, 3 gave up, 130 interrupted.",
            examples_help(&examples)
        ))
        .max_term_width(120)
        .args_override_self(true)
        .args_conflicts_with_subcommands(true)
        .disable_help_subcommand(true)
        .arg(input().required(false))
        .args(
            generate_flags()
                .into_iter()
                .chain(generation_options())
                .map(brief),
        )
        .arg(depth.help_heading(None))
        .subcommands(subcommands())
}

fn subcommands() -> Vec<Command> {
    let generating = |name: &'static str,
                      about: &'static str,
                      subject: Arg,
                      own: Vec<Arg>,
                      examples: &[(&str, &str)]| {
        let help = format!("{SYMBOLS}\n\n{}", examples_help(examples));
        Command::new(name)
            .about(about)
            .arg(subject)
            .args(own)
            .args(generation_options())
            .after_help(help)
    };
    let list = path(
        "input",
        "JOBS",
        "A job list in the format of the original program's samples.xml",
    )
    .required(true);
    let shell = Arg::new("shell")
        .value_name("SHELL")
        .required(true)
        .value_parser(value_parser!(clap_complete::Shell));
    vec![
        generating(
            "generate",
            "Write a finished map as text, PNG, CSV, JSON, TMX or VOX",
            input(),
            generate_flags(),
            &[
                (
                    "wavefold generate islands --size 96x64 --scale 4 -o islands.png",
                    "",
                ),
                ("wavefold generate dungeon --border '#' --connected .", ""),
                (
                    "wavefold generate cave --seed 1 --count 8 -o 'cave-{seed}.png'",
                    "",
                ),
            ],
        ),
        generating(
            "record",
            "Record one frame for each collapse",
            input(),
            record_flags(),
            &[
                ("wavefold record flowers -o flowers.gif --duration 5", ""),
                ("wavefold record pipes --size 20x8 -o frames/", ""),
            ],
        ),
        generating(
            "check",
            "Show what an input contains and what is wrong with it",
            input(),
            [
                switch("json", "Report as JSON"),
                vec![output("FILE", "Also draw the tiles or patterns in a PNG")],
            ]
            .concat(),
            &[("wavefold check castle -o tiles.png", "")],
        ),
        generating(
            "batch",
            "Run a list of jobs",
            list,
            vec![
                output("DIR", "The folder for the results").required(true),
                scale(),
                threads(),
            ],
            &[("wavefold batch samples.xml -o results", "")],
        ),
        generating(
            "export",
            "Write the problem as an answer-set program for clingo",
            input(),
            vec![output("FILE", "[default: stdout]")],
            &[(
                "wavefold export pipes --size 12x6 | clingo | wavefold generate pipes --size 12x6 --answer -",
                "",
            )],
        ),
        Command::new("list").about("Name the built-in samples and tilesets"),
        Command::new("new")
            .about("Copy a built-in out, to edit it")
            .args([
                path("name", "NAME", "A name from `wavefold list`").required(true),
                path(
                    "path",
                    "PATH",
                    "A .toml file or a folder; for a sample alone, a file of its kind",
                )
                .required(true),
            ]),
        Command::new("completions")
            .about("Print a completion script for a shell")
            .arg(shell),
        Command::new("man").about("Print the manual page"),
    ]
}

fn examples_help(examples: &[(&str, &str)]) -> String {
    let lines = examples
        .iter()
        .map(|(command, remark)| match remark.is_empty() {
            true => format!("  {command}\n"),
            false => format!("  {command:48} # {remark}\n"),
        });
    format!("Examples:\n{}", lines.collect::<String>())
}

fn generate_flags() -> Vec<Arg> {
    let values = vec![
        output(
            "FILE",
            "Its extension gives the format; {seed} is filled in [default: stdout]",
        ),
        choice(
            "format",
            "FORMAT",
            &["text", "png", "csv", "json", "tmx", "vox"],
            "text, png, csv, json, tmx or vox",
        ),
        scale(),
        choice(
            "color",
            "WHEN",
            &["auto", "always", "never"],
            "Colour the text: auto, always or never",
        ),
        whole("count", "K", 1 << 31, "Make K maps, from consecutive seeds"),
        path(
            "answer",
            "FILE",
            "Take the map from clingo's output; - reads stdin",
        )
        .long("answer")
        .help_heading("Output"),
        threads(),
    ];
    [
        values,
        switch("ascii", "Use only 7-bit glyphs in text"),
        switch("endless", "Make rows for as long as anyone reads"),
        watch_flags(),
    ]
    .concat()
}

fn record_flags() -> Vec<Arg> {
    let fps = |text: &str| {
        text.parse()
            .ok()
            .filter(|fps: &f64| (0.01..=1000.0).contains(fps))
            .ok_or("expected a number from 0.01 to 1000")
    };
    let hold = |text: &str| {
        parse_seconds(text)
            .ok()
            .filter(|hold| hold.as_secs() < 500)
            .ok_or("expected fewer than 500 seconds")
    };
    let values = vec![
        output(
            "OUT",
            "A .gif, .mp4, .webm, .y4m or .cast file, a folder/ for PNGs, or - for stdout",
        )
        .required(true),
        choice(
            "format",
            "FORMAT",
            &["gif", "png", "y4m", "mp4", "webm", "cast"],
            "gif, png, y4m, mp4, webm or cast",
        ),
        scale().help("Enlarge every pixel K times [default: to about 500 pixels]"),
        flag(
            "fps",
            "Frames a second [default: 50, the most that a GIF can play]",
        )
        .value_name("RATE")
        .value_parser(fps),
        whole("every", "K", 1 << 31, "Keep every Kth step, and the last"),
        flag("duration", "Thin the steps to play for this long")
            .value_name("SECONDS")
            .value_parser(parse_seconds)
            .conflicts_with("every"),
        flag(
            "hold",
            "Stay on the last frame this much longer [default: 2]",
        )
        .value_name("SECONDS")
        .value_parser(hold),
        choice(
            "view",
            "VIEW",
            &["blend", "entropy"],
            "Draw undecided cells as a `blend`, or by `entropy`",
        ),
        threads(),
    ];
    [values, watch_flags()].concat()
}

fn watch_flags() -> Vec<Arg> {
    [
        switch("watch", "Do it again whenever the input is saved"),
        switch("poll", "Watch by polling, for network drives"),
    ]
    .concat()
}

fn generation_options() -> Vec<Arg> {
    let define = |spec: &Spec| {
        let Some(value) = spec.value else {
            return switch(spec.name, spec.help)
                .into_iter()
                .map(|arg| arg.help_heading(spec.group))
                .collect();
        };
        let arg = flag(spec.name, spec.help)
            .value_name(value)
            .help_heading(spec.group)
            .allow_hyphen_values(spec.steers());
        let arg = if spec.name == "pattern-size" {
            arg.short('n')
        } else {
            arg
        }
        .allow_negative_numbers(true);
        let arg = if spec.is_path() {
            arg.value_hint(ValueHint::FilePath)
        } else {
            arg
        };
        vec![arg.action(if spec.repeats {
            ArgAction::Append
        } else {
            ArgAction::Set
        })]
    };
    SPECS.iter().flat_map(define).collect()
}

fn flag(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).help(help).help_heading("Output")
}

/// `--name` and a hidden `--no-name`. The later one wins.
fn switch(name: &'static str, help: &'static str) -> Vec<Arg> {
    let negated = format!("no-{name}");
    let off = Arg::new(&negated)
        .long(&negated)
        .action(ArgAction::SetTrue)
        .overrides_with(name)
        .hide(true);
    vec![flag(name, help).action(ArgAction::SetTrue), off]
}

fn choice(
    name: &'static str,
    value: &'static str,
    choices: &'static [&'static str],
    help: &'static str,
) -> Arg {
    flag(name, help)
        .value_name(value)
        .value_parser(choices.to_vec())
        .hide_possible_values(help.contains(choices[0]))
}

fn whole(name: &'static str, value: &'static str, most: usize, help: &'static str) -> Arg {
    flag(name, help)
        .value_name(value)
        .value_parser(move |text: &str| parse_within(text, 1..=most))
}

fn path(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    Arg::new(name)
        .value_name(value)
        .help(help)
        .value_parser(value_parser!(PathBuf))
}

fn input() -> Arg {
    path("input", "INPUT", INPUT_HELP).required(true)
}

fn output(value: &'static str, help: &'static str) -> Arg {
    path("output", value, help)
        .short('o')
        .long("output")
        .help_heading("Output")
}

fn scale() -> Arg {
    whole("scale", "K", 1 << 16, "Enlarge every pixel K times")
}

fn threads() -> Arg {
    whole("threads", "K", 256, "[default: one for each core]")
}

/// Whether the bare command was given a flag that only makes sense for a finished map.
pub fn asks_for_output(arguments: &ArgMatches) -> bool {
    ["output", "format", "scale", "color", "count", "answer"]
        .iter()
        .any(|name| arguments.contains_id(name))
        || arguments.get_flag("ascii")
}

/// The generation options that were given.
pub fn options(arguments: &ArgMatches) -> Result<Options> {
    let mut options = Options::new();
    for spec in SPECS.iter() {
        if spec.value.is_some() {
            arguments
                .get_many::<String>(spec.name)
                .into_iter()
                .flatten()
                .try_for_each(|value| options.add(spec.name, value, None))?;
        } else if let Some(name) = [spec.name.to_owned(), format!("no-{}", spec.name)]
            .iter()
            .find(|name| arguments.get_flag(name))
        {
            options.add(name, "true", None)?;
        }
    }
    Ok(options)
}

/// The value of a flag, if this command has it and it was given.
pub fn get<T: Clone + Send + Sync + 'static>(arguments: &ArgMatches, name: &str) -> Option<T> {
    arguments.try_get_one(name).ok().flatten().cloned()
}

pub fn input_path(arguments: &ArgMatches) -> PathBuf {
    get(arguments, "input").unwrap_or_else(|| crate::input::builtin::DEFAULT.into())
}

pub fn thread_count(arguments: &ArgMatches) -> usize {
    get(arguments, "threads").unwrap_or_else(crate::parallel::cores)
}

pub fn style(arguments: &ArgMatches) -> Style {
    let is_entropy = get::<String>(arguments, "view").is_some_and(|view| view == "entropy");
    Style {
        view: if is_entropy {
            View::Entropy
        } else {
            View::Blend
        },
        ..Style::default()
    }
}
