//! The flags of `wavefold generate` that say how to write the maps.

use std::path::PathBuf;

use clap::ValueEnum;

use crate::cli::flags::{Threads, WatchFlags, choice, parse_count, parse_scale};
use crate::output::tiled::Syntax;

/// The command's own flags, which the bare command takes too.
#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
#[group(skip)]
pub struct Flags {
    /// Its extension gives the format; {seed} is filled in [default: stdout]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,

    /// text, png, csv, json, tmx, tmj or vox
    #[arg(long, value_parser = choice::<MapFormat>(), hide_possible_values = true)]
    pub format: Option<MapFormat>,

    /// Give a Tiled map the input's own tilesets and ids, and write no sheet
    #[arg(long)]
    pub keep_tilesets: bool,
    #[arg(long, hide = true, overrides_with = "keep_tilesets")]
    no_keep_tilesets: bool,

    /// Enlarge every pixel K times
    #[arg(long, value_name = "K", value_parser = parse_scale)]
    pub scale: Option<usize>,

    /// Colour the text: auto, always or never
    #[arg(long, value_name = "WHEN")]
    #[arg(value_parser = choice::<ColorWhen>(), hide_possible_values = true)]
    pub color: Option<ColorWhen>,

    /// Make K maps, from consecutive seeds
    #[arg(long, value_name = "K", value_parser = parse_count)]
    pub count: Option<usize>,

    /// Take the map from clingo's output; - reads stdin
    #[arg(long, value_name = "FILE")]
    pub answer: Option<PathBuf>,

    #[command(flatten)]
    pub threads: Threads,

    /// Use only 7-bit glyphs in text
    #[arg(long)]
    pub ascii: bool,
    #[arg(long, hide = true, overrides_with = "ascii")]
    no_ascii: bool,

    /// Make rows for as long as anyone reads
    #[arg(long)]
    pub endless: bool,
    #[arg(long, hide = true, overrides_with = "endless")]
    no_endless: bool,

    #[command(flatten)]
    pub watch: WatchFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum MapFormat {
    Text,
    Png,
    Csv,
    Json,
    Tmx,
    Tmj,
    Vox,
}

impl MapFormat {
    pub fn tiled_syntax(self) -> Option<Syntax> {
        match self {
            Self::Tmx => Some(Syntax::Xml),
            Self::Tmj => Some(Syntax::Json),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ColorWhen {
    Auto,
    Always,
    Never,
}

impl Flags {
    /// Whether a flag was given that makes no sense for the live view.
    pub fn asks_for_finished_map(&self) -> bool {
        self.output.is_some()
            || self.format.is_some()
            || self.scale.is_some()
            || self.color.is_some()
            || self.count.is_some()
            || self.answer.is_some()
            || self.ascii
            || self.keep_tilesets
    }
}
