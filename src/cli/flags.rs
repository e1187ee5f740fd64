//! Flags and value parsers that several commands share.
//!
//! Every struct of flags, here and in the commands' files, follows these rules:
//!
//! - A field's doc comment is its help, and the order of the fields is that of `--help`.
//! - A switch has a hidden `--no-` twin that overrides it, so the later of the two wins. Only clap
//!   reads the twin's field.
//! - `#[group(skip)]` stops clap from making a group named after the struct. Several structs are
//!   called `Args`, and a group would count as an argument in clap's error messages.

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::parallel;
use crate::settings::parse_within;

const MAX_COUNT: usize = 1 << 31;
const MAX_SCALE: usize = 1 << 16;
const MAX_THREADS: usize = 256;

#[derive(clap::Args)]
#[group(skip)]
pub struct Threads {
    /// Share the work among K threads [default: one for each core]
    ///
    /// The threads make several maps at once, share the work on a rectangle of --at, or encode the
    /// frames of a recording. The result is the same for any number of threads.
    ///
    /// Example: wavefold generate pipes --size 20x8 --count 4 --threads 2
    #[arg(long, value_name = "K", value_parser = parse_threads)]
    threads: Option<usize>,
}

impl Threads {
    pub fn count(&self) -> usize {
        self.threads.unwrap_or_else(parallel::core_count)
    }
}

#[derive(clap::Args)]
#[group(skip)]
pub struct WatchFlags {
    /// Keep running, and write the output again whenever the input is saved
    ///
    /// Every run uses the same seed, so you see only the effect of your edit. After an error in the
    /// input, wavefold waits for the next save. Press Ctrl-C to stop.
    ///
    /// Example: wavefold generate my.toml --watch -o my.png
    #[arg(long)]
    pub watch: bool,
    #[arg(long, hide = true, overrides_with = "watch")]
    no_watch: bool,

    /// Detect saves by checking the input's files four times a second
    ///
    /// Use this if --watch or the live view misses your saves, as can happen on a network drive.
    /// Without this flag, wavefold relies on the operating system to report changes.
    ///
    /// Example: wavefold generate my.toml --watch --poll -o my.png
    #[arg(long)]
    pub poll: bool,
    #[arg(long, hide = true, overrides_with = "poll")]
    no_poll: bool,
}

/// Parses a number of maps or steps, which must be at least 1.
pub fn parse_count(text: &str) -> Result<usize, String> {
    parse_within(text, 1..=MAX_COUNT)
}

pub fn parse_scale(text: &str) -> Result<usize, String> {
    parse_within(text, 1..=MAX_SCALE)
}

fn parse_threads(text: &str) -> Result<usize, String> {
    parse_within(text, 1..=MAX_THREADS)
}

/// Returns a parser for a flag whose value names a variant of the enum `T`. Unlike clap's own
/// parser for a `ValueEnum`, this parser reports bytes that are not UTF-8 with the same error as
/// other flags do, and keeps the variants' doc comments out of the help.
pub fn choice<T: ValueEnum + Send + Sync + 'static>() -> impl TypedValueParser<Value = T> {
    let values = T::value_variants().iter().filter_map(T::to_possible_value);
    let names = values.map(|value| value.get_name().to_owned());
    let ignore_case = false;
    PossibleValuesParser::new(names).try_map(move |name| T::from_str(&name, ignore_case))
}
