//! Random problems that mix all the options, and are small enough to solve by trying every map.
//!
//! Nothing here uses the product's code. To cover another rule, add a variant to [`Rule`] and a
//! strategy in `strategies::rule`. An option that says how to read a sample goes into `Sample`, and
//! one that cannot change the verdict into `strategies::search_flags`.

mod rule;
mod sample;
mod search;
mod space;
mod strategies;
mod tiles;

pub use strategies::{exportable_puzzles, puzzles};

use std::fmt;

use rule::Rule;
use sample::Sample;
use space::{Block, Space};
use tiles::Tiles;

/// The cell of a template that is not pinned, and the cell that is no part of the map.
const UNDECIDED: char = '?';
const HOLE: char = 'X';

#[derive(Clone, Debug)]
pub struct Puzzle {
    input: Input,
    wrap: [bool; 3],
    /// The size of the map, its pins and its holes.
    template: Block,
    rules: Vec<Rule>,
    /// Options that only say how to search, or what to prefer.
    search_flags: Vec<Flag>,
}

#[derive(Clone, Debug)]
enum Input {
    Tiles(Tiles),
    Sample(Sample),
}

impl Input {
    /// Every glyph that a map can hold.
    fn alphabet(&self) -> Vec<char> {
        match self {
            Self::Tiles(tiles) => tiles.alphabet(),
            Self::Sample(sample) => sample.alphabet(),
        }
    }

    fn is_3d(&self) -> bool {
        match self {
            Self::Tiles(tiles) => tiles.is_3d(),
            Self::Sample(sample) => sample.is_3d(),
        }
    }
}

impl Puzzle {
    pub fn input_name(&self) -> &'static str {
        match self.input {
            Input::Tiles(_) => "in.toml",
            Input::Sample(_) => "in.txt",
        }
    }

    pub fn input_text(&self) -> String {
        match &self.input {
            Input::Tiles(tiles) => tiles.toml(),
            Input::Sample(sample) => sample.cells.text(),
        }
    }

    pub fn template_text(&self) -> String {
        self.template.text()
    }

    /// Every option but the template.
    pub fn flags(&self) -> Vec<Flag> {
        let mut flags = self.search_flags.clone();
        let axes: String = (0..3)
            .filter(|&axis| self.wrap[axis])
            .map(|axis| ['x', 'y', 'z'][axis])
            .collect();
        if !axes.is_empty() {
            flags.push(Flag::new("wrap", axes));
        }
        if self.template.cells.contains(&HOLE) {
            flags.push(Flag::new("hole", HOLE));
        }
        if let Input::Sample(sample) = &self.input {
            flags.extend(sample.flags());
        }
        flags.extend(self.rules.iter().flat_map(Rule::flags));
        flags
    }

    /// What it exercises: the names of its flags, and of what no flag shows.
    pub fn features(&self) -> Vec<&'static str> {
        let mut features: Vec<&str> = self.flags().iter().map(|flag| flag.name).collect();
        if self.input.is_3d() {
            features.push("three dimensions");
        }
        match &self.input {
            Input::Sample(sample) => features.extend(sample.features(&self.space())),
            Input::Tiles(tiles) => {
                features.extend(tiles.is_closed.then_some("[outside]"));
                features.extend(tiles.has_large_tile().then_some("large tiles"));
            }
        }
        features
    }

    /// Whether a map, as wavefold writes it, is a solution.
    pub fn accepts(&self, map: &str) -> bool {
        let map = Block::parse(map);
        let keeps = |(&pin, &cell): (&char, &char)| match pin {
            UNDECIDED => cell != UNDECIDED && cell != HOLE,
            _ => cell == pin,
        };
        map.size == self.template.size
            && self.template.cells.iter().zip(&map.cells).all(keeps)
            && search::can_complete(self, &map)
    }

    pub fn has_solution(&self) -> bool {
        search::can_complete(self, &self.template)
    }

    /// The map's cells. With `--ground`, nothing wraps vertically.
    fn space(&self) -> Space {
        let mut wrap = self.wrap;
        if let Input::Sample(sample) = &self.input
            && sample.ground
        {
            wrap[sample.vertical_axis()] = false;
        }
        Space {
            size: self.template.size,
            wrap,
        }
    }
}

/// An option of `generate`.
#[derive(Clone, Debug)]
pub struct Flag {
    pub name: &'static str,
    /// `None` for a switch.
    pub value: Option<String>,
}

impl Flag {
    fn new(name: &'static str, value: impl ToString) -> Self {
        let value = Some(value.to_string());
        Self { name, value }
    }

    fn switch(name: &'static str) -> Self {
        Self { name, value: None }
    }
}

/// As it is written on a command line.
impl fmt::Display for Flag {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.value {
            Some(value) => write!(formatter, "--{} '{value}'", self.name),
            None => write!(formatter, "--{}", self.name),
        }
    }
}
