//! The flags of `wavefold generate` that say how to write the maps.

use std::path::PathBuf;

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::cli::flags::{Threads, WatchFlags, choice, parse_count, parse_scale};
use crate::output::{MapFormat, formats::FORMATS};

/// The flags that belong to `wavefold generate`. `wavefold INPUT`, with no command, takes them too.
#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
#[group(skip)]
pub struct Flags {
    /// Write the map to this file, whose extension gives the format [default: stdout]
    ///
    /// The file appears only once it is complete. `{seed}` in the name is replaced by the seed.
    ///
    /// Example: wavefold generate islands -o 'islands-{seed}.png'
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,

    /// Write the map in this format, whatever the name after -o says
    ///
    /// The default for stdout is text. The formats tmx and tmj are maps for the Tiled editor, and
    /// vox is a model for MagicaVoxel.
    ///
    /// Example: wavefold generate pipes --format json
    #[arg(long, value_parser = format_parser())]
    pub format: Option<&'static MapFormat>,

    /// Make a Tiled map refer to the input's own tilesets, with their ids
    ///
    /// Without this, wavefold writes a new sheet of tiles beside the map. The input must be a Tiled
    /// map or tileset.
    ///
    /// Example: wavefold generate town.tmx -n 1 --keep-tilesets -o new.tmx
    #[arg(long)]
    pub keep_tilesets: bool,
    #[arg(long, hide = true, overrides_with = "keep_tilesets")]
    no_keep_tilesets: bool,

    /// Enlarge every pixel K times
    ///
    /// This applies to a PNG, and to the sheet of a Tiled map. The pixels stay sharp.
    ///
    /// Example: wavefold generate flowers --scale 8 -o flowers.png
    #[arg(long, value_name = "K", value_parser = parse_scale)]
    pub scale: Option<usize>,

    /// Colour the text: auto, always or never
    ///
    /// With the default, auto, text is coloured only on a terminal.
    ///
    /// Example: wavefold generate terrain --color always
    #[arg(long, value_name = "WHEN")]
    #[arg(value_parser = choice::<ColorWhen>(), hide_possible_values = true)]
    pub color: Option<ColorWhen>,

    /// Make K maps, from consecutive seeds
    ///
    /// The name after -o must then contain {seed}. On stdout, an empty line separates the maps.
    ///
    /// Example: wavefold generate cave --seed 1 --count 8 -o 'cave-{seed}.png'
    #[arg(long, value_name = "K", value_parser = parse_count)]
    pub count: Option<usize>,

    /// Take the map from clingo's output instead of searching; - reads stdin
    ///
    /// The file holds what clingo printed for `wavefold export`, run with the same input and
    /// options. wavefold checks the answer against the rules.
    ///
    /// Example: wavefold generate pipes --size 2x1 --answer answer.txt
    #[arg(long, value_name = "FILE")]
    pub answer: Option<PathBuf>,

    #[command(flatten)]
    pub threads: Threads,

    /// Use only ASCII characters in text
    ///
    /// Box-drawing lines become characters such as - | and +.
    ///
    /// Example: wavefold generate pipes --ascii
    #[arg(long)]
    pub ascii: bool,
    #[arg(long, hide = true, overrides_with = "ascii")]
    no_ascii: bool,

    /// Print a map that has no bottom, for as long as anyone reads it
    ///
    /// The rows are text or CSV, and --size gives only their width.
    ///
    /// Example: wavefold generate pipes --endless | head -n 100
    #[arg(long)]
    pub endless: bool,
    #[arg(long, hide = true, overrides_with = "endless")]
    no_endless: bool,

    #[command(flatten)]
    pub watch: WatchFlags,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ColorWhen {
    Auto,
    Always,
    Never,
}

fn format_parser() -> impl TypedValueParser<Value = &'static MapFormat> {
    PossibleValuesParser::new(FORMATS.iter().map(|format| format.name)).try_map(|name| {
        let mut formats = FORMATS.iter().copied();
        formats.find(|it| it.name == name).ok_or("unknown format")
    })
}

impl Flags {
    /// Returns whether a flag such as `-o` or `--format` was given. Such a flag only makes sense
    /// for a finished map, so `wavefold INPUT` then writes the map instead of opening the live
    /// view.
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
