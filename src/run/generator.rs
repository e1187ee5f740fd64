//! A loaded input, ready to make maps.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use super::custom::Constraint;
use super::map::Map;
use super::steer::{self, Plan};
use super::stepper::Run;
use crate::error::{Error, Result};
use crate::grid::{Grid, Layout, Raster, Size};
use crate::input::{self, File, Files, Parsed, Source};
use crate::limits;
use crate::model::{Color, Model, Sample, Symbol};
use crate::options::Options;
use crate::solve::Solver;

/// A sample or tileset with its options, from which any number of maps can be made.
///
/// Loading does the slow work once. Clones share it, and may be used on any thread.
#[derive(Clone)]
pub struct Generator {
    pub(crate) source: Arc<Source>,
    pub(crate) layout: Layout,
    pub(super) plan: Arc<Plan>,
    pub(super) custom: Vec<Arc<dyn Constraint>>,
}

impl Generator {
    /// Loads anything that the command line takes as INPUT: a file, a folder of tiles, or a built-in's name.
    ///
    /// # Errors
    /// If a file cannot be read or is wrong, or the options do not suit it.
    pub fn open(input: impl AsRef<Path>, options: &Options) -> Result<Self> {
        Self::new(
            input::load(input.as_ref(), options, &mut Files::default())?,
            None,
        )
    }

    /// Loads the content of a file from memory. The extension of `name` tells the format, as it would on disk, and
    /// any files that the content refers to are read relative to `name`.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn from_bytes(name: &str, bytes: &[u8], options: &Options) -> Result<Self> {
        Self::new(
            input::load_file(
                &File::new(Path::new(name), bytes.into()),
                options,
                &mut Files::default(),
            )?,
            None,
        )
    }

    /// Learns from an image given as rows of `width` pixels, each red, green, blue and opacity.
    ///
    /// # Errors
    /// If `pixels` is not one or more whole rows, or the options do not suit the image.
    pub fn from_pixels(width: usize, pixels: &[[u8; 4]], options: &Options) -> Result<Self> {
        if pixels.is_empty() || !pixels.len().is_multiple_of(width) {
            return Err(Error::new(format!(
                "{} pixels are not whole rows of {width}",
                pixels.len()
            )));
        }
        let image = Raster {
            size: Size::flat(width, pixels.len() / width),
            values: pixels.iter().copied().map(Color::new).collect(),
        };
        let content = Parsed::Sample(Sample::of_colors(image, &options.settings())?);
        Self::new(
            input::assemble("the image", content, options.clone(), &mut Files::default())?,
            None,
        )
    }

    /// `room` is the size to use if neither an option nor a template gives one.
    pub(crate) fn new(source: Source, room: Option<Size>) -> Result<Self> {
        let (model, settings) = (&source.model, &source.settings);
        let mut wrap = settings.wrap;
        wrap[model.topology.vertical_axis()] &= !settings.ground;
        if wrap[2] && !model.is_3d() {
            return Err(Error::new(
                "--wrap z needs a model in three dimensions, and this one is flat",
            )
            .at(source.options.span("wrap")));
        }
        let layout = Layout::new(
            Grid {
                size: choose_size(&source, room)?,
                wrap,
                topology: model.topology,
            },
            model.pattern_size,
        );
        check_memory(&source, layout.cells.size)?;
        let plan = Arc::new(steer::plan(&source, layout)?);
        Ok(Self {
            source: Arc::new(source),
            layout,
            plan,
            custom: Vec::new(),
        })
    }

    /// Adds a rule of your own that every map must obey.
    #[must_use]
    pub fn with_constraint(mut self, constraint: impl Constraint + 'static) -> Self {
        self.custom.push(Arc::new(constraint));
        self
    }

    /// The size of its maps.
    pub fn size(&self) -> Size {
        self.layout.cells.size
    }

    /// Everything that a cell of its maps can be.
    pub fn symbols(&self) -> &[Symbol] {
        &self.source.model.symbols
    }

    pub(crate) fn model(&self) -> &Arc<Model> {
        &self.source.model
    }

    pub(crate) fn bytes_needed(&self) -> usize {
        bytes_needed(&self.source, self.size())
    }

    /// The seed that the options ask for, or else a random one that is short enough to read out.
    pub(crate) fn seed(&self) -> u64 {
        self.source.settings.seed.unwrap_or_else(Self::random_seed)
    }

    pub(crate) fn random_seed() -> u64 {
        use std::hash::BuildHasher;
        std::hash::RandomState::new().hash_one(0) % 1_000_000_000
    }

    /// Begins a map, to be made one step at a time. `seed` is used whatever the `seed` option says.
    pub fn start(&self, seed: u64) -> Run {
        Run::new(
            self.clone(),
            Solver::new(self.problem(&self.plan.pins), seed),
            seed,
        )
    }

    /// Makes a map: a whole one, unless the `steps` option stops it early. Within one version of this crate, the same
    /// seed gives the same map on every machine.
    ///
    /// # Errors
    /// If there is no solution, or the search gives up.
    pub fn generate(&self, seed: u64) -> Result<Map> {
        self.start(seed).finish()
    }
}

impl fmt::Debug for Generator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Generator")
            .field("size", &self.size())
            .field("symbols", &self.symbols().len())
            .finish_non_exhaustive()
    }
}

fn choose_size(source: &Source, room: Option<Size>) -> Result<Size> {
    let (model, options) = (&source.model, &source.options);
    let usual = model.default_size();
    let asked = source.settings.size.map(|(size, has_depth)| {
        if has_depth {
            size
        } else {
            Size {
                depth: usual.depth,
                ..size
            }
        }
    });
    let size = match (
        source.template.as_ref().map(|template| template.cells.size),
        asked,
    ) {
        // A size in a file is only a default, which a template from the command line overrides.
        (Some(own), Some(asked))
            if own != asked
                && (options.span("size").is_none() || options.span("template").is_some()) =>
        {
            return Err(Error::new(format!(
                "the template is {own}, but the size asked for is {asked}"
            ))
            .at(options.span("size"))
            .hint("leave the size out: the template sets it"));
        }
        (own, asked) => own.or(asked).or(room).unwrap_or(usual),
    };
    if size.depth > 1 && !model.is_3d() {
        return Err(Error::new(format!(
            "the size {size} has a depth, but the input is flat"
        ))
        .at(options.span("size"))
        .hint(
            "three dimensions need layered text, a .vox model, or tiles with `above` and `below`",
        ));
    }
    Ok(size)
}

/// An estimate of the memory that one run takes at most.
fn bytes_needed(source: &Source, size: Size) -> usize {
    let (settings, domain) = (&source.settings, source.model.rules.words * 8);
    let steering = source.options.steering().count();
    // One step can touch every cell, and the trail then holds a second copy of the wave.
    size.count()
        .saturating_mul(domain * (2 + usize::from(settings.use_all)) + 24 + 24 * steering.min(3))
}

/// Refuses a map that would not fit, before anything is allocated for it.
fn check_memory(source: &Source, size: Size) -> Result<()> {
    let bytes = bytes_needed(source, size);
    let fits = size.count() <= limits::MAP_CELLS && bytes <= limits::MEMORY_BYTES;
    if fits && limits::can_allocate(bytes) {
        return Ok(());
    }
    let (patterns, gigabytes) = (
        source.model.rules.pattern_count(),
        bytes as f64 / f64::from(1 << 30),
    );
    let limit = match fits {
        true => "more than is available".to_owned(),
        false => format!(
            "and the limits are {} GiB and {} cells",
            limits::MEMORY_BYTES >> 30,
            limits::MAP_CELLS
        ),
    };
    Err(Error::new(format!(
        "a map of {size} is too large: with {patterns} patterns it needs about {gigabytes:.1} GiB, {limit}"
    ))
    .at(source.options.span("size"))
    .hint("use a smaller --size, or --endless for a map of any length")
    .with(&source.warnings))
}
