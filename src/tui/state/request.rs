//! Everything that decides which map is shown.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::Pins;
use crate::error::Result;
use crate::grid::Size;
use crate::input::Source;
use crate::options::{Options, lookup};
use crate::run::Generator;
use crate::tui::{Depth, Launch};

/// What a live map is built from, besides the contents of the input's files.
#[derive(Clone, Debug)]
pub struct MapRequest {
    pub inputs: Vec<PathBuf>,
    /// From the command line and the keyboard. They overrule the input's own.
    pub options: Options,
    /// The names of those `options` that were set from the keyboard.
    set_by_key: BTreeSet<&'static str>,
    /// The seed to use unless `options` or the input give one.
    pub default_seed: u64,
    pub pins: Pins,
    pub is_endless: bool,
    /// The screen cells that the map should fill, unless it is given a size.
    pub screen_size: Size,
    /// Whether the map will be shown in glyphs whatever its kind.
    pub is_monochrome: bool,
    /// The pixels of a screen cell, if fine art will be shown in real pixels.
    pub cell_pixels: Option<Size>,
}

impl MapRequest {
    pub fn new(launch: &Launch) -> Self {
        Self {
            inputs: launch.inputs.clone(),
            options: launch.options.clone(),
            set_by_key: BTreeSet::new(),
            default_seed: Generator::random_seed(),
            pins: Pins::default(),
            is_endless: launch.endless,
            screen_size: Size::ONE,
            is_monochrome: launch.depth == Depth::None,
            cell_pixels: launch.graphics.format().map(|format| format.cell_size),
        }
    }

    /// Asks for the input and options of `launch`, without the pins and options of the old input.
    pub fn switch_input(&mut self, launch: Launch) {
        self.inputs = launch.inputs;
        self.options = launch.options;
        self.is_endless = launch.endless;
        self.set_by_key.clear();
        self.pins = Pins::default();
    }

    /// Sets an option from the keyboard.
    pub fn set_option(&mut self, name: &str, value: &str) -> Result<()> {
        self.options.add(name, value, None)?;
        self.set_by_key.insert(lookup(name)?.name);
        Ok(())
    }

    pub fn unset_option(&mut self, name: &str) -> Result<()> {
        let name = lookup(name)?.name;
        self.options.remove(name);
        self.set_by_key.remove(name);
        Ok(())
    }

    /// Whether the input is read just as for `other`.
    pub fn has_same_source(&self, other: &Self) -> bool {
        self.inputs == other.inputs
            && self.is_endless == other.is_endless
            && self.options.arguments() == other.options.arguments()
    }

    /// Whether the two differ at most in what was done to a finished map.
    pub fn has_same_run(&self, other: &Self) -> bool {
        self.has_same_source(other)
            && self.default_seed == other.default_seed
            && self.screen_size == other.screen_size
            && self.pins.has_same_start(&other.pins)
    }

    pub fn is_same(&self, other: &Self) -> bool {
        self.has_same_run(other) && self.pins.is_same(&other.pins)
    }

    /// If the template on the command line is a saved painting, this takes it out of `source` and
    /// the options, and makes it pins again. It tells whether it did.
    pub fn adopt_painting(&mut self, source: &mut Source) -> bool {
        let template = source
            .template
            .as_ref()
            .filter(|_| self.options.is_on("template"));
        let Some((pins, template)) = template.and_then(|it| Some((Pins::of_painting(it)?, it)))
        else {
            return false;
        };
        let size = size_argument(template.cells.size, source.model.is_3d());
        for options in [&mut self.options, &mut source.options] {
            options.remove("template");
            options
                .add("size", &size, None)
                .expect("a map has had this size");
        }
        source.settings = source.options.settings();
        source.template = None;
        self.pins = pins;
        true
    }

    pub fn set_seed(&mut self, seed: u64) {
        // The option wins over the file's seed, and the default stays if the option is dropped.
        self.default_seed = seed;
        self.set_option("seed", &seed.to_string())
            .expect("any number is a seed");
    }

    /// An option that was set from the keyboard gives way when the file changes it. Given the
    /// file's own options before and after a load, this drops those, and tells whether there were
    /// any.
    pub fn yield_to_file(&mut self, before: &Options, after: &Options) -> bool {
        let has_changed = |name: &&str| before.value(name) != after.value(name);
        let changed: Vec<&str> = self.set_by_key.extract_if(.., has_changed).collect();
        for name in &changed {
            self.options.remove(name);
        }
        !changed.is_empty()
    }
}

/// The value of `--size` that gives `size`.
pub fn size_argument(size: Size, is_3d: bool) -> String {
    // With no depth given, a 3D map would get its usual one.
    if is_3d && size.depth == 1 {
        format!("{size}x1")
    } else {
        size.to_string()
    }
}
