//! The map request: the inputs, options, seed and pins that decide which map is shown.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::Pins;
use super::tuning::Tunings;
use crate::api::Generator;
use crate::error::Result;
use crate::grid::Size;
use crate::input::Source;
use crate::options::{Options, lookup};
use crate::tui::{Depth, Launch};

/// Everything that a live map is built from, apart from the contents of the input's files.
#[derive(Clone, Debug)]
pub struct MapRequest {
    pub inputs: Vec<PathBuf>,
    /// The options from the command line and the keyboard. They overrule the options in the input
    /// file.
    pub options: Options,
    /// The names of the options that the user set in the view, and not on the command line.
    set_by_key: BTreeSet<&'static str>,
    /// The seed to use if neither `options` nor the input file sets a seed.
    pub default_seed: u64,
    pub pins: Pins,
    pub tunings: Tunings,
    pub is_endless: bool,
    /// The size, in screen cells, of the area that the map should fill if no map size is set.
    pub screen_size: Size,
    /// Whether the terminal has no colour, so that every kind of map is shown as glyphs.
    pub is_monochrome: bool,
    /// The size of a screen cell in pixels, or `None` if the view will not draw real pixels.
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
            tunings: Tunings::default(),
            is_endless: launch.endless,
            screen_size: Size::ONE,
            is_monochrome: launch.depth == Depth::None,
            cell_pixels: launch.graphics.format().map(|format| format.cell_size),
        }
    }

    /// Switches to the inputs and options of `launch`, and drops the old input's pins and options.
    pub fn switch_input(&mut self, launch: Launch) {
        self.inputs = launch.inputs;
        self.options = launch.options;
        self.is_endless = launch.endless;
        self.set_by_key.clear();
        self.pins = Pins::default();
        self.tunings = Tunings::default();
    }

    /// Sets an option, and records that the user set it in the view.
    pub fn set_option(&mut self, name: &str, value: &str) -> Result<()> {
        self.options.add(name, value, None)?;
        self.set_by_key.insert(lookup(name)?.name);
        Ok(())
    }

    pub fn unset_option(&mut self, name: &str) -> Result<()> {
        let name = lookup(name)?.name;
        self.options.remove(name);
        self.set_by_key.remove(name);
        if name == "weight" {
            self.tunings = Tunings::default();
        }
        Ok(())
    }

    /// Returns whether both requests have the same inputs and options, so that they can share one
    /// loaded input.
    pub fn has_same_source(&self, other: &Self) -> bool {
        self.inputs == other.inputs
            && self.tunings == other.tunings
            && self.is_endless == other.is_endless
            && self.options.arguments() == other.options.arguments()
    }

    /// Returns whether both requests give the same run. They may still differ in the edits that
    /// were made after the map was finished.
    pub fn has_same_run(&self, other: &Self) -> bool {
        self.has_same_source(other)
            && self.default_seed == other.default_seed
            && self.screen_size == other.screen_size
            && self.pins.has_same_start(&other.pins)
    }

    pub fn is_same(&self, other: &Self) -> bool {
        self.has_same_run(other) && self.pins.is_same(&other.pins)
    }

    /// Turns a saved painting back into editable pins, if the `--template` option names such a
    /// file. The options then get its size in the place of the template. Returns whether that
    /// happened.
    pub fn adopt_painting(&mut self, source: &Source) -> bool {
        let template = source
            .template
            .as_ref()
            .filter(|_| self.options.is_on("template"));
        let Some((pins, template)) =
            template.and_then(|it| Some((Pins::of_painting(it, &source.spec.model)?, it)))
        else {
            return false;
        };
        let size = size_argument(template.cells.size, source.spec.model.is_3d());
        self.options.remove("template");
        self.options
            .add("size", &size, None)
            .expect("a map has had this size");
        self.pins = pins;
        true
    }

    pub fn set_seed(&mut self, seed: u64) {
        // The seed is set twice: the option overrules a seed in the input file, and the default
        // keeps this seed if the option is later dropped.
        self.default_seed = seed;
        self.set_option("seed", &seed.to_string())
            .expect("any number is a seed");
    }

    /// Drops each option that the user set in the view and that an edit of the input file has since
    /// changed, so that the file's new value wins. `before` and `after` are the file's own options
    /// around the reload. Returns whether any option was dropped.
    pub fn yield_to_file(&mut self, before: &Options, after: &Options) -> bool {
        let has_changed = |name: &&str| before.text_of(name) != after.text_of(name);
        let changed: Vec<&str> = self.set_by_key.extract_if(.., has_changed).collect();
        for name in &changed {
            self.options.remove(name);
        }
        !changed.is_empty()
    }
}

/// Formats `size` as a value for the `--size` option.
pub fn size_argument(size: Size, is_3d: bool) -> String {
    // A depth of 1 must be written out, or a 3D map would get its default depth.
    if is_3d && size.depth == 1 {
        format!("{size}x1")
    } else {
        size.to_string()
    }
}
