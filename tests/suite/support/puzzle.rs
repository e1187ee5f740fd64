//! Random problems that are small enough to solve by trying every map.
//!
//! To cover another option, add a variant to [`Rule`], with its flag in `Rule::flag`, its meaning
//! in `Rule::holds`, and a strategy in `rule`.

use std::fmt;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::fixtures::tile;
use super::oracle::{self, Patterns, Position, Rows, Side, Wrap};

/// The cell of a template that is not pinned.
const UNDECIDED: char = '?';

/// The side of a sample's patterns.
const PATTERN_SIZE: usize = 2;

#[derive(Clone, Debug)]
pub struct Puzzle {
    pub input: Input,
    pub wrap: Wrap,
    /// The size of the map, and its pins.
    pub template: Rows<char>,
    pub rules: Vec<Rule>,
}

impl Puzzle {
    pub fn template_text(&self) -> String {
        self.template
            .iter()
            .map(|row| String::from_iter(row) + "\n")
            .collect()
    }

    /// Every option but the template.
    pub fn flags(&self) -> Vec<Flag> {
        let mut flags = vec![Flag::new("wrap", self.wrap.name())];
        if let Input::Sample(_) = self.input {
            flags.push(Flag::new("pattern-size", PATTERN_SIZE));
        }
        flags.extend(self.rules.iter().map(Rule::flag));
        flags
    }

    /// Whether `map` is a solution.
    pub fn accepts(&self, map: &[Vec<char>]) -> bool {
        self.keeps_pins(map)
            && self.input.allows(map, self.wrap)
            && self.rules.iter().all(|rule| rule.holds(map, self))
    }

    fn keeps_pins(&self, map: &[Vec<char>]) -> bool {
        oracle::positions(&self.template).all(|Position { x, y }| {
            let pin = self.template[y][x];
            pin == UNDECIDED || pin == map[y][x]
        })
    }

    pub fn has_solution(&self) -> bool {
        self.can_complete(&mut self.template.clone(), &self.input.alphabet())
    }

    /// Tries each glyph in each undecided cell, and leaves `map` as it was.
    fn can_complete(&self, map: &mut [Vec<char>], alphabet: &[char]) -> bool {
        let Some(at) = oracle::positions(map).find(|at| map[at.y][at.x] == UNDECIDED) else {
            return self.accepts(map);
        };

        for &glyph in alphabet {
            map[at.y][at.x] = glyph;
            let is_solved = self.meets_neighbours(map, at) && self.can_complete(map, alphabet);
            map[at.y][at.x] = UNDECIDED;
            if is_solved {
                return true;
            }
        }
        false
    }

    /// Whether a cell's arms agree with its decided neighbours. This only cuts the search short.
    fn meets_neighbours(&self, map: &[Vec<char>], at: Position) -> bool {
        Side::ALL
            .into_iter()
            .all(|side| match oracle::neighbour(map, at, side, self.wrap) {
                None | Some(UNDECIDED) => true,
                Some(near) => oracle::arms_agree(map[at.y][at.x], side, near),
            })
    }
}

/// An option of `generate`.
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

#[derive(Clone, Debug)]
pub enum Input {
    /// Box-drawing tiles, whose edges come from their glyphs.
    Tileset(Vec<Tile>),
    /// A text of `#` and `.` that tiles.
    Sample(Sample),
}

impl Input {
    pub fn file_name(&self) -> &'static str {
        match self {
            Self::Tileset(_) => "in.toml",
            Self::Sample(_) => "in.txt",
        }
    }

    pub fn file_text(&self) -> String {
        match self {
            Self::Tileset(tiles) => {
                let tables: String = tiles.iter().map(Tile::toml).collect();
                format!("edges = 'glyphs'\n{tables}")
            }
            Self::Sample(sample) => sample.text.clone(),
        }
    }

    /// Every glyph that a map can hold.
    fn alphabet(&self) -> Vec<char> {
        match self {
            Self::Tileset(tiles) => tiles.iter().flat_map(|tile| tile.glyphs.chars()).collect(),
            Self::Sample(_) => vec!['#', '.'],
        }
    }

    /// Whether the cells of `map` fit together.
    fn allows(&self, map: &[Vec<char>], wrap: Wrap) -> bool {
        match self {
            Self::Tileset(_) => oracle::pipes_meet(map, wrap),
            Self::Sample(sample) => oracle::obeys(map, &sample.patterns, PATTERN_SIZE, wrap),
        }
    }

    /// Whether `map` holds every orientation of every tile, or every pattern.
    fn is_all_used(&self, map: &[Vec<char>], wrap: Wrap) -> bool {
        match self {
            Self::Tileset(_) => {
                let is_used = |glyph| oracle::count(map, glyph) > 0;
                self.alphabet().into_iter().all(is_used)
            }
            Self::Sample(sample) => {
                oracle::patterns(map, PATTERN_SIZE, wrap, 1).len() == sample.patterns.len()
            }
        }
    }
}

/// A tile that rotates.
#[derive(Clone, Copy, Debug)]
pub struct Tile {
    name: &'static str,
    /// The glyph of each orientation.
    glyphs: &'static str,
}

impl Tile {
    const BLANK: Self = Self::new("blank", " ");
    const STRAIGHT: Self = Self::new("straight", "━┃");
    const BEND: Self = Self::new("bend", "┗┛┓┏");
    const DEAD_END: Self = Self::new("dead-end", "╹╸╻╺");
    const FORK: Self = Self::new("fork", "┻┫┳┣");

    const fn new(name: &'static str, glyphs: &'static str) -> Self {
        Self { name, glyphs }
    }

    fn toml(&self) -> String {
        let glyph = self.glyphs.chars().next().unwrap();
        tile(self.name, &format!("glyph = '{glyph}';rotate = true"))
    }
}

#[derive(Clone)]
pub struct Sample {
    text: String,
    patterns: Patterns<char>,
}

impl Sample {
    fn new(rows: [&str; 3]) -> Self {
        let text = rows.join("\n") + "\n";
        let patterns = oracle::patterns(&oracle::glyphs(&text), PATTERN_SIZE, Wrap::XY, 1);
        Self { text, patterns }
    }
}

/// Only the text, since the patterns follow from it and would swamp the report of a failure.
impl fmt::Debug for Sample {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:?}", self.text)
    }
}

/// A rule for the whole map.
#[derive(Clone, Copy, Debug)]
pub enum Rule {
    Border(char),
    Require {
        glyph: char,
        comparison: Comparison,
        count: usize,
    },
    UseAll,
    ConnectedGlyph(char),
    ConnectedLines,
    Loop,
    ForbidBlock {
        glyph: char,
        size: usize,
    },
}

impl Rule {
    /// How to ask wavefold for it.
    fn flag(&self) -> Flag {
        match *self {
            Self::Border(glyph) => Flag::new("border", symbol(glyph)),
            Self::Require {
                glyph,
                comparison,
                count,
            } => {
                let value = format!("{}{}{count}", symbol(glyph), comparison.sign());
                Flag::new("require", value)
            }
            Self::UseAll => Flag::switch("use-all"),
            Self::ConnectedGlyph(glyph) => Flag::new("connected", symbol(glyph)),
            Self::ConnectedLines => Flag::new("connected", "line"),
            Self::Loop => Flag::new("loop", "line"),
            Self::ForbidBlock { glyph, size } => {
                Flag::new("forbid-block", format!("{}:{size}", symbol(glyph)))
            }
        }
    }

    /// What it means, according to the oracle.
    fn holds(&self, map: &[Vec<char>], puzzle: &Puzzle) -> bool {
        let wrap = puzzle.wrap;
        match *self {
            Self::Border(glyph) => oracle::has_border(map, glyph),
            Self::Require {
                glyph,
                comparison,
                count,
            } => comparison.holds(oracle::count(map, glyph), count),
            Self::UseAll => puzzle.input.is_all_used(map, wrap),
            Self::ConnectedGlyph(glyph) => oracle::region_count(map, wrap, glyph) <= 1,
            Self::ConnectedLines => oracle::pipe_network_count(map, wrap) <= 1,
            Self::Loop => oracle::is_one_loop(map, wrap),
            Self::ForbidBlock { glyph, size } => !oracle::has_block(map, glyph, size, wrap),
        }
    }

    fn is_exportable(&self) -> bool {
        !matches!(self, Self::Loop | Self::ForbidBlock { .. })
    }

    /// Whether its flag can be given more than once.
    fn is_repeatable(&self) -> bool {
        matches!(self, Self::Require { .. } | Self::ForbidBlock { .. })
    }
}

/// How an option names a glyph.
fn symbol(glyph: char) -> String {
    match glyph {
        ' ' => "space".to_owned(),
        other => other.to_string(),
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Comparison {
    AtLeast,
    AtMost,
    Exactly,
}

impl Comparison {
    const ALL: &[Self] = &[Self::AtLeast, Self::AtMost, Self::Exactly];

    fn sign(self) -> &'static str {
        match self {
            Self::AtLeast => ">=",
            Self::AtMost => "<=",
            Self::Exactly => "=",
        }
    }

    fn holds(self, found: usize, wanted: usize) -> bool {
        match self {
            Self::AtLeast => found >= wanted,
            Self::AtMost => found <= wanted,
            Self::Exactly => found == wanted,
        }
    }
}

// Strategies

const MAX_RULES: usize = 2;

/// Puzzles with any of the rules.
pub fn puzzles() -> impl Strategy<Value = Puzzle> {
    puzzles_with(|_| true)
}

/// Puzzles with only the rules that `export` takes.
pub fn exportable_puzzles() -> impl Strategy<Value = Puzzle> {
    puzzles_with(Rule::is_exportable)
}

fn puzzles_with(is_wanted: fn(&Rule) -> bool) -> impl Strategy<Value = Puzzle> {
    let inputs = prop_oneof![2 => tileset(), 1 => sample()];
    let sized_inputs = inputs.prop_flat_map(|input| (size(&input), Just(input)));

    sized_inputs.prop_flat_map(move |(size, input)| {
        let rules = rules(&input, size, is_wanted);
        let template = template(&input, size);
        (rules, template, wrap()).prop_map(move |(rules, template, wrap)| Puzzle {
            input: input.clone(),
            wrap,
            template,
            rules,
        })
    })
}

fn wrap() -> impl Strategy<Value = Wrap> {
    prop_oneof![2 => Just(Wrap::NONE), 1 => Just(Wrap::X), 1 => Just(Wrap::XY)]
}

fn tileset() -> impl Strategy<Value = Input> {
    let sometimes = |chance: f64, tile: Tile| prop::option::weighted(chance, Just(tile));
    let extras = [
        sometimes(0.5, Tile::STRAIGHT),
        sometimes(0.25, Tile::DEAD_END),
        sometimes(0.25, Tile::FORK),
    ];
    extras.prop_map(|extras| {
        let mut tiles = vec![Tile::BLANK, Tile::BEND];
        tiles.extend(extras.into_iter().flatten());
        Input::Tileset(tiles)
    })
}

fn sample() -> impl Strategy<Value = Input> {
    let rows = [
        select(&["#..", "#.#"]),
        select(&["...", "#..", "##."]),
        select(&["...", "###", ".#."]),
    ];
    rows.prop_map(|rows| Input::Sample(Sample::new(rows)))
}

#[derive(Clone, Copy, Debug)]
struct Size {
    width: usize,
    height: usize,
}

fn size(input: &Input) -> impl Strategy<Value = Size> + use<> {
    let min_side = match input {
        Input::Tileset(_) => 1,
        Input::Sample(_) => PATTERN_SIZE,
    };
    // With dead ends and forks there are too many maps to try in a larger grid.
    let max_cells = if input.alphabet().len() > 7 { 6 } else { 12 };

    (min_side..=4, min_side..=3).prop_map(move |(width, height)| Size {
        width,
        height: height.min(max_cells / width),
    })
}

/// Mostly with no pins at all.
fn template(input: &Input, size: Size) -> impl Strategy<Value = Rows<char>> + use<> {
    let blank = vec![vec![UNDECIDED; size.width]; size.height];
    let cell = prop_oneof![4 => Just(UNDECIDED), 1 => select(input.alphabet())];
    let pinned = vec(vec(cell, size.width), size.height);
    prop_oneof![2 => Just(blank), 1 => pinned]
}

fn rules(
    input: &Input,
    size: Size,
    is_wanted: fn(&Rule) -> bool,
) -> impl Strategy<Value = Vec<Rule>> + use<> {
    let wanted_rule = rule(input, size).prop_filter("a rule that is not wanted", is_wanted);
    vec(wanted_rule, 0..=MAX_RULES).prop_map(without_repeated_flags)
}

/// Any rule that has a meaning for `input`.
fn rule(input: &Input, size: Size) -> impl Strategy<Value = Rule> + use<> {
    let glyph = || select(input.alphabet());
    let count = 0..=size.width * size.height;
    let require =
        (glyph(), select(Comparison::ALL), count).prop_map(|(glyph, comparison, count)| {
            Rule::Require {
                glyph,
                comparison,
                count,
            }
        });
    let forbid_block =
        (glyph(), 1..=2usize).prop_map(|(glyph, size)| Rule::ForbidBlock { glyph, size });

    let mut choices = vec![
        glyph().prop_map(Rule::Border).boxed(),
        require.boxed(),
        Just(Rule::UseAll).boxed(),
        glyph().prop_map(Rule::ConnectedGlyph).boxed(),
        forbid_block.boxed(),
    ];
    if let Input::Tileset(_) = input {
        choices.push(Just(Rule::ConnectedLines).boxed());
        choices.push(Just(Rule::Loop).boxed());
    }
    prop::strategy::Union::new(choices)
}

fn without_repeated_flags(rules: Vec<Rule>) -> Vec<Rule> {
    let mut kept: Vec<Rule> = Vec::new();
    for rule in rules {
        let name = rule.flag().name;
        let is_repeat = kept.iter().any(|earlier| earlier.flag().name == name);
        if !is_repeat || rule.is_repeatable() {
            kept.push(rule);
        }
    }
    kept
}
