//! `wavefold INPUT`, with no command. It opens the live view if stdout is a terminal, and otherwise
//! acts as `wavefold generate`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::thread;
use std::time::Instant;

use clap::{Arg, ValueEnum};

use super::flags::choice;
use super::generation_options::GenerationOptions;
use super::shell::{self, IsCommand};
use super::signals::{self, Work};
use super::stats::Stats;
use super::{destination, exit, generate, help, report};
use crate::error::Result;
use crate::input::builtin;
use crate::tui::{self, Depth, Graphics, GraphicsMode, LastMap, Launch, Protocol};

/// The flags that `wavefold --help` lists. `wavefold INPUT` also takes every other flag of
/// `generate`, but a newcomer needs only these few.
const LISTED_FLAGS: [&str; 8] = [
    "size",
    "seed",
    "tile-size",
    "pattern-size",
    "symmetry",
    "endless",
    "color-depth",
    "graphics",
];

#[derive(clap::Args)]
#[command(mut_args = shorten_help)]
#[group(skip)]
pub struct Args {
    #[arg(help = help::INPUT, value_name = "INPUT")]
    #[arg(long_help = help::input_long_help())]
    pub inputs: Vec<PathBuf>,

    #[command(flatten)]
    flags: generate::Flags,

    #[command(flatten)]
    options: GenerationOptions,

    /// Set how many colours the live view uses: true, 256, 16 or none [default: detected]
    ///
    /// wavefold normally decides from the variables COLORTERM, TERM and NO_COLOR. Use this flag if
    /// the colours look wrong. The value true means 24-bit colour, and none draws every map in
    /// glyphs.
    ///
    /// Example: wavefold flowers --size 24 --color-depth 256
    #[arg(long, value_name = "DEPTH")]
    #[arg(value_parser = choice::<ColorDepth>(), hide_possible_values = true)]
    color_depth: Option<ColorDepth>,

    /// Set how the live view draws pictures: auto, kitty, sixel, iterm, sextants or blocks
    /// [default: auto]
    ///
    /// The modes kitty, sixel and iterm draw real pixels, in a terminal that supports that
    /// protocol. The mode blocks fits two pixels in a character, and sextants fits six if the font
    /// has those glyphs. With auto, wavefold uses real pixels for 3D maps and for pictures too
    /// large for blocks, if the terminal supports them.
    ///
    /// Example: wavefold flowers --size 24 --graphics blocks
    #[arg(long, value_name = "MODE")]
    #[arg(value_parser = choice::<GraphicsName>(), hide_possible_values = true)]
    graphics: Option<GraphicsName>,
}

#[derive(Clone, Copy, ValueEnum)]
enum GraphicsName {
    Auto,
    Kitty,
    Sixel,
    Iterm,
    Sextants,
    Blocks,
}

impl From<GraphicsName> for GraphicsMode {
    fn from(name: GraphicsName) -> Self {
        match name {
            GraphicsName::Auto => Self::Auto,
            GraphicsName::Kitty => Self::Pixels(Protocol::Kitty),
            GraphicsName::Sixel => Self::Pixels(Protocol::Sixel),
            GraphicsName::Iterm => Self::Pixels(Protocol::Iterm),
            GraphicsName::Sextants => Self::Sextants,
            GraphicsName::Blocks => Self::Blocks,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum ColorDepth {
    True,
    #[value(name = "256")]
    Indexed,
    #[value(name = "16")]
    Basic,
    None,
}

impl From<ColorDepth> for Depth {
    fn from(depth: ColorDepth) -> Self {
        match depth {
            ColorDepth::True => Self::True,
            ColorDepth::Indexed => Self::Indexed,
            ColorDepth::Basic => Self::Basic,
            ColorDepth::None => Self::None,
        }
    }
}

/// Hides a flag from the help unless it is one of the `LISTED_FLAGS`, and removes its heading so
/// that the listed flags appear together.
fn shorten_help(arg: Arg) -> Arg {
    let is_unlisted_flag = arg
        .get_long()
        .is_some_and(|name| !LISTED_FLAGS.contains(&name));
    arg.hide(is_unlisted_flag).help_heading(None)
}

/// Opens the live view, and returns the exit code. It writes a finished map instead if stdout
/// cannot show the view, or if a flag such as `-o` asks for that.
pub fn run(args: Args, is_command: IsCommand) -> Result<u8> {
    let mut inputs = args.inputs;
    if inputs.is_empty() {
        inputs.push(builtin::DEFAULT.into());
    }

    let wants_view = io::stdout().is_terminal() && !args.flags.asks_for_finished_map();
    let can_show_view = !report::is_terminal_dumb() || args.color_depth.is_some();
    if wants_view && !can_show_view {
        report::note("TERM=dumb cannot show the live view, so the map is printed");
    }

    if !wants_view || !can_show_view {
        generate::run(&generate::Args {
            inputs,
            flags: args.flags,
            options: args.options,
        })?;
        return Ok(exit::SUCCESS);
    }

    let graphics_mode = args.graphics.map_or(GraphicsMode::Auto, GraphicsMode::from);
    let launch = Launch {
        inputs,
        options: args.options.parse()?,
        depth: args.color_depth.map_or_else(Depth::detect, Depth::from),
        graphics: Graphics::new(graphics_mode),
        poll: args.flags.watch.poll,
        endless: args.flags.endless,
    };
    show(launch, is_command)
}

/// Runs the live view until the user leaves it, and returns the exit code.
fn show(launch: Launch, is_command: IsCommand) -> Result<u8> {
    let started = Instant::now();
    let _deferred = signals::defer(Work::View);

    let outcome = tui::run(launch, report::note, exit_in_a_moment)?;
    if let Some(last) = &outcome.last {
        report_last_map(last, started, is_command);
    }
    Ok(outcome.code)
}

/// Starts a thread that ends the program with `code` after a short delay, in case the live view is
/// too busy to exit by itself.
fn exit_in_a_moment(code: u8) {
    thread::spawn(move || {
        thread::sleep(signals::MOMENT);
        exit::at_once(code);
    });
}

/// Prints the `wavefold generate` command that reproduces the last map of the live view.
fn report_last_map(last: &LastMap, started: Instant, is_command: IsCommand) {
    if let Some(run) = &last.run {
        Stats::of(run, started).report(&run.instance.spec);
    }

    let arguments = shell::join(&last.inputs, &last.arguments, is_command);
    let line = format!("wavefold generate {arguments}\n");
    // A write error is ignored, because the user may have left the view by closing the terminal.
    _ = destination::print(line.as_bytes());
}
