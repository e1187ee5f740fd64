//! Everything that decides which map is shown.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::Pins;
use crate::grid::Size;
use crate::options::Options;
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
    pub fn set_option(&mut self, name: &'static str, value: &str) {
        // The keys only offer values that the option takes.
        _ = self.options.add(name, value, None);
        self.set_by_key.insert(name);
    }

    pub fn set_seed(&mut self, seed: u64) {
        // The option wins over the file's seed, and the default stays if the option is dropped.
        self.default_seed = seed;
        self.set_option("seed", &seed.to_string());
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
