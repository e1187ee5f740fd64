//! Random problems that mix all the options, and are small enough to solve by trying every map.
//!
//! Nothing here uses the product's code. To cover another rule, add a variant to [`Rule`] and a
//! strategy in `strategies::rule`. An option that says how to read a sample goes into `Sample`, and
//! one that cannot change the verdict into `strategies::search_flags`.

mod hexagons;
mod rule;
mod sample;
mod search;
mod space;
mod strategies;
mod tiles;

pub use strategies::{exportable_puzzles, puzzles};

use std::collections::BTreeSet;
use std::fmt;

use serde_json::{Value, json};

use hexagons::HexagonSample;
use rule::Rule;
use sample::Sample;
use space::{Block, Shape, Space};
use tiles::{Piece, Tiles};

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
    /// Whether the first pin is given by `--pin`, and left out of the template.
    has_pin_flag: bool,
}

#[derive(Clone, Debug)]
enum Input {
    Tiles(Tiles),
    Sample(Sample),
    Hexagons(HexagonSample),
}

/// What an option can name, and the cells that the name selects.
#[derive(Clone, Debug, PartialEq)]
struct Symbol {
    name: String,
    cells: Vec<char>,
}

impl Symbol {
    fn selects(&self, cell: char) -> bool {
        self.cells.contains(&cell)
    }
}

impl Input {
    /// Everything that a cell can hold, each under its own name.
    fn alphabet(&self) -> Vec<Symbol> {
        let sample = match self {
            Self::Tiles(tiles) => return tiles.cells(),
            Self::Sample(sample) => &sample.cells,
            Self::Hexagons(sample) => &sample.cells,
        };
        let symbol = |&glyph: &char| Symbol {
            name: glyph.to_string(),
            cells: vec![glyph],
        };
        BTreeSet::from_iter(&sample.cells)
            .into_iter()
            .map(symbol)
            .collect()
    }

    fn shape(&self) -> Shape {
        match self {
            Self::Tiles(tiles) => tiles.shape,
            Self::Sample(sample) if sample.is_3d() => Shape::Cube,
            Self::Sample(_) => Shape::Square,
            Self::Hexagons(sample) => sample.shape,
        }
    }

    fn is_3d(&self) -> bool {
        self.shape() == Shape::Cube
    }

    fn piece(&self, cell: char) -> Option<&Piece> {
        match self {
            Self::Tiles(tiles) => tiles.piece(cell),
            Self::Sample(_) | Self::Hexagons(_) => None,
        }
    }
}

impl Puzzle {
    pub fn input_name(&self) -> &'static str {
        match self.input {
            Input::Tiles(_) => "in.toml",
            Input::Sample(_) => "in.txt",
            Input::Hexagons(_) => "in.csv",
        }
    }

    pub fn input_text(&self) -> String {
        match &self.input {
            Input::Tiles(tiles) => tiles.toml(),
            Input::Sample(sample) => sample.cells.text(),
            Input::Hexagons(sample) => sample.csv(),
        }
    }

    pub fn template_json(&self) -> String {
        let alphabet = self.input.alphabet();
        let legend: Vec<Value> = alphabet.iter().map(|it| json!({"name": it.name})).collect();
        let value = |&cell: &char| match cell {
            HOLE => json!(-1),
            _ => json!(alphabet.iter().position(|symbol| symbol.selects(cell))),
        };
        let [width, height, _] = self.template.size.map(|length| length as usize);
        let mut cells: Vec<Value> = self.template.cells.iter().map(value).collect();
        if let Some(index) = self.flagged_pin() {
            cells[index] = Value::Null;
        }
        let rows: Vec<&[Value]> = cells.chunks(width).collect();
        let layers: Vec<&[&[Value]]> = rows.chunks(height).collect();
        json!({"legend": legend, "cells": layers}).to_string()
    }

    /// The index of the cell that `--pin` pins.
    fn flagged_pin(&self) -> Option<usize> {
        let is_pin = |cell: &char| ![UNDECIDED, HOLE].contains(cell);
        self.template
            .cells
            .iter()
            .position(is_pin)
            .filter(|_| self.has_pin_flag)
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
        match &self.input {
            Input::Sample(sample) => flags.extend(sample.flags()),
            Input::Hexagons(sample) => flags.extend(sample.flags()),
            Input::Tiles(_) => {}
        }
        flags.extend(self.rules.iter().flat_map(Rule::flags));
        if let Some(index) = self.flagged_pin() {
            let alphabet = self.input.alphabet();
            let symbol = alphabet
                .iter()
                .find(|it| it.selects(self.template.cells[index]));
            let [x, y, z] = space::points(self.template.size)[index];
            flags.push(Flag::new(
                "pin",
                format!("{}@{x},{y},{z}", symbol.unwrap().name),
            ));
        }
        flags
    }

    /// The names of the rules that it has.
    pub fn rule_names(&self) -> Vec<&'static str> {
        self.rules.iter().map(|rule| rule.flag().name).collect()
    }

    /// What it exercises: the names of its flags, and of what no flag shows.
    pub fn features(&self) -> Vec<&'static str> {
        let mut features: Vec<&str> = self.flags().iter().map(|flag| flag.name).collect();
        features.extend(self.input.is_3d().then_some("three dimensions"));
        features.extend(self.input.shape().grid().map(|_| "hexagons"));
        features.extend(self.template.cells.contains(&HOLE).then_some("holes"));
        match &self.input {
            Input::Sample(sample) => features.extend(sample.features(&self.space())),
            Input::Tiles(tiles) => features.extend(tiles.features()),
            Input::Hexagons(_) => {}
        }
        features
    }

    /// Reads a map that wavefold wrote as JSON.
    fn read(&self, map: &Value) -> Block {
        let alphabet = self.input.alphabet();
        let mut values = map["cells"].as_array().unwrap().clone();
        while values[0].is_array() {
            values = values
                .iter()
                .flat_map(|it| it.as_array().unwrap().clone())
                .collect();
        }
        let cell = |value: &Value| match value.as_i64() {
            None => UNDECIDED,
            Some(-1) => HOLE,
            Some(index) => {
                let name = &map["legend"][index as usize]["name"];
                alphabet.iter().find(|it| name == &it.name).unwrap().cells[0]
            }
        };
        Block {
            size: ["width", "height", "depth"].map(|key| map[key].as_i64().unwrap_or(1) as isize),
            cells: values.iter().map(cell).collect(),
        }
    }

    /// Whether a map that wavefold wrote as JSON is a solution.
    pub fn accepts(&self, map: &Value) -> bool {
        let map = self.read(map);
        let keeps = |(&pin, &cell): (&char, &char)| match pin {
            UNDECIDED => cell != UNDECIDED && cell != HOLE,
            _ => cell == pin,
        };
        map.size == self.template.size
            && self.template.cells.iter().zip(&map.cells).all(keeps)
            && search::can_complete(self, &map) == Some(true)
    }

    /// Returns `None` if there are too many maps to try.
    pub fn has_solution(&self) -> Option<bool> {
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
