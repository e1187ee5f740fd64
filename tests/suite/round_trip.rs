//! A map that is written as text, CSV or JSON reads back as a template to the same cells, or is
//! refused.
//!
//! `ROUND_TRIPS=20000 cargo test round_trip` looks for longer.

use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use serde_json::{Value, json};

use crate::support::{Folder, Outcome, SeededRunner, assert_contains, exit};

/// How many maps are tried, unless `ROUND_TRIPS` says otherwise.
const DEFAULT_CASES: u32 = 120;
const MAX_SYMBOLS: usize = 4;
const MAX_SIDE: usize = 3;

/// Those of the first row are the likeliest to be mistaken, so half the cases use only them.
#[rustfmt::skip]
const GLYPHS: &[&str] = &[
    "a", "b", "?", " ", ",", "\"", "1",
    ";", "'", "=", "-", "#", "[", "]", "{", "<", ">", "X", "é", "木",
    "\u{a0}", "\u{2003}", "\u{3000}", " \u{301}", "=\u{301}",
    "🇫", "🇷", "🇫🇷", "👍", "🏽", "👍🏽", "\u{1100}", "가",
];
const LIKELIEST_COUNT: usize = 7;

#[rustfmt::skip]
const NAMES: &[&str] = &[
    "a", "b", "?", "space", ",", "\"", "1",
    "ab", "a,b", "a;b", "a \"b\"", "a 1", "=1", "'=1", "''=1", "'", "-1", "'-1", "-", "@a", "1.0",
    "sep=", "sep=;", "\u{feff}a", "\u{feff}", "#fff", "#ffffff", "edge:a", "X", "gap", "null",
    "[1", "2]", "<map", "e\u{301}", "\u{301}", "a\u{a0}b", "🇫", "\\",
];

const UNKNOWN_MARKS: &[&str] = &["*", "*", "space", "\u{3000}", ",", "\"", "=", "🇫", "a"];
const HOLE_MARKS: &[&str] = &[
    "X", "~", "space", " ", ";", "=1", "gap", "#ff00ff", "?", "\u{a0}",
];

#[derive(Clone, Copy, Debug)]
enum Cell {
    Symbol,
    Undecided,
    Hole,
}

#[derive(Clone, Debug)]
struct Case {
    glyphs: Vec<&'static str>,
    /// With names the input is a tileset, and without them a text sample.
    names: Option<Vec<&'static str>>,
    unknown: Option<&'static str>,
    hole: Option<&'static str>,
    size: [usize; 3],
    /// For each cell, the symbol that it has or would have.
    symbols: Vec<usize>,
    cells: Vec<Cell>,
}

fn some_of(pool: &'static [&'static str]) -> impl Strategy<Value = Vec<&'static str>> {
    let chosen = prop_oneof![
        subsequence(&pool[..LIKELIEST_COUNT], MAX_SYMBOLS),
        subsequence(pool, MAX_SYMBOLS),
    ];
    chosen.prop_shuffle()
}

prop_compose! {
    fn cases()(
        glyphs in some_of(GLYPHS),
        names in option::of(some_of(NAMES)),
        unknown in option::of(select(UNKNOWN_MARKS)),
        hole in option::of(select(HOLE_MARKS)),
        size in [1..=MAX_SIDE, 1..=MAX_SIDE, 1..=2_usize],
        symbols in vec(0..MAX_SYMBOLS, 2 * MAX_SIDE * MAX_SIDE),
        cells in vec(
            prop_oneof![5 => Just(Cell::Symbol), 1 => Just(Cell::Undecided), 1 => Just(Cell::Hole)],
            2 * MAX_SIDE * MAX_SIDE,
        ),
    ) -> Case {
        Case { glyphs, names, unknown, hole, size, symbols, cells }
    }
}

impl Case {
    /// What `value_at` gives for the index of each cell, in layers of rows.
    fn layers<T>(&self, value_at: impl Fn(usize) -> T) -> Vec<Vec<Vec<T>>> {
        let [width, height, depth] = self.size;
        let row = |row: usize| (0..width).map(|x| value_at(row * width + x)).collect();
        let layer = |z: usize| (0..height).map(|y| row(z * height + y)).collect();
        (0..depth).map(layer).collect()
    }

    /// Writes `in.toml`, whose rules allow the map, and `pins.json`, which is the map.
    fn write(&self, folder: &Folder) {
        let mut toml = match &self.names {
            Some(names) => self.tiles(names) + "[options]\n",
            None => {
                folder.write("sample.txt", self.sample());
                "sample = 'sample.txt'\n[options]\npattern-size = 1\n".to_owned()
            }
        };
        for (key, mark) in [("unknown", self.unknown), ("hole", self.hole)] {
            if let Some(mark) = mark {
                toml += &format!("{key} = {}\n", json!(mark));
            }
        }
        folder.write("in.toml", toml);
        folder.write("pins.json", self.pins().to_string());
    }

    /// Each tile has the name of the next as a tag.
    fn tiles(&self, names: &[&str]) -> String {
        let mut toml = String::new();
        for (index, glyph) in self.glyphs.iter().enumerate() {
            let name = json!(names[index]);
            let tag = json!(names[(index + 1) % names.len()]);
            let glyph = json!(glyph);
            toml += &format!("[[tile]]\nname = {name}\nglyph = {glyph}\ntags = [{tag}]\n");
            if self.size[2] > 1 {
                toml += "edges = { above = '' }\n";
            }
        }
        toml
    }

    fn sample(&self) -> String {
        let mut layers = Vec::new();
        for layer in self.layers(|index| self.glyphs[self.symbols[index]]) {
            let rows = layer.iter().map(|row| row.concat() + "\n");
            layers.push(rows.collect::<String>());
        }
        layers.join("\x0c\n")
    }

    fn symbol_names(&self) -> Vec<&str> {
        let name_of = |&glyph| if glyph == " " { "space" } else { glyph };
        match &self.names {
            Some(names) => names.clone(),
            None => self.glyphs.iter().map(name_of).collect(),
        }
    }

    fn pins(&self) -> Value {
        let names = self.symbol_names();
        let legend: Vec<Value> = names.iter().map(|name| json!({"name": name})).collect();
        let cells = self.layers(|index| match self.cells[index] {
            Cell::Symbol => json!(self.symbols[index]),
            Cell::Undecided => Value::Null,
            Cell::Hole => json!(-1),
        });
        json!({"legend": legend, "cells": cells})
    }

    /// JSON is never refused, and a CSV file only for its marks or for looking like markup.
    fn may_be_refused(&self, format: &str, template: &str) -> bool {
        let names = self.symbol_names();
        let has_odd_name = names.iter().any(|name| name.starts_with(['?', '[', '<']));
        match format {
            "json" => false,
            "csv" => template == "-" || has_odd_name,
            _ => true,
        }
    }

    /// Whether the marks leave no way to write the map in `format`, which only earns a warning.
    fn lacks_distinct_marks(&self, format: &str) -> bool {
        let as_glyph = |mark| if mark == "space" { " " } else { mark };
        let unknown = self.unknown.map(as_glyph);
        let (taken, hole) = match format {
            "text" => (self.glyphs.clone(), self.hole.map(as_glyph)),
            "csv" => (self.symbol_names(), self.hole),
            _ => return false,
        };
        let [width, height, depth] = self.size;
        let mut cells = self.cells.iter().take(width * height * depth);
        let has_holes = cells.any(|cell| matches!(cell, Cell::Hole));

        let mut marks = [unknown, hole].into_iter().flatten();
        marks.any(|mark| taken.contains(&mark))
            || hole == unknown.or(Some("?"))
            || (has_holes && hole.is_none())
    }
}

/// The pins alone, with no step of the search.
fn redraw(folder: &Folder, template: &str, input: &[u8], format: &str) -> Outcome {
    let line = format!("in.toml --template {template} --steps 0 --seed 1 --format {format}");
    folder.pipe(input, &line)
}

#[test]
fn any_map_reads_back_the_same_or_is_refused() {
    let case_count = match std::env::var("ROUND_TRIPS") {
        Ok(count) => count.parse().unwrap(),
        Err(_) => DEFAULT_CASES,
    };
    let folder = Folder::new();
    let mut same_count = 0;
    let mut other_count = 0;

    SeededRunner::new().check(case_count, cases(), |case| {
        case.write(&folder);
        let original = redraw(&folder, "pins.json", b"", "json");
        let is_padded = original.stderr.contains("this row is short");
        if original.code != exit::SUCCESS || is_padded {
            // Only a sample can fail: its glyphs may run together, or spell a table.
            assert!(case.names.is_none(), "{}", original.stderr);
            return;
        }

        for (format, file) in [("text", "m.txt"), ("csv", "m.csv"), ("json", "m.json")] {
            let written = redraw(&folder, "pins.json", b"", format);
            written.assert_code(exit::SUCCESS);
            folder.write(file, &written.bytes);

            for template in [file, "-"] {
                let again = redraw(&folder, template, &written.bytes, "json");
                if again.bytes == original.bytes {
                    same_count += 1;
                    continue;
                }
                other_count += 1;
                let messages = written.stderr.clone() + &again.stderr;
                let is_refused =
                    again.code == exit::BAD_INPUT && case.may_be_refused(format, template);
                let is_warned = case.lacks_distinct_marks(format) && messages.contains("mark with");
                let map = written.stdout();
                assert!(
                    is_refused || is_warned,
                    "{format} in {template}:\n{map}{messages}"
                );
            }
        }
    });
    assert!(same_count > other_count, "{same_count} to {other_count}");
}

#[test]
fn a_question_mark_that_is_a_name_needs_another_mark() {
    let folder = Folder::new();
    folder.write("q.txt", "?b?\nbb?\n??b\n");
    folder.write("names.csv", "?,rock,?\nrock,rock,?\n?,?,rock\n");
    for sample in ["q.txt", "names.csv"] {
        folder.ok(&format!("{sample} -n 1 --size 5x2 --seed 1 -o map.csv"));
        let again = format!("{sample} -n 1 --template map.csv --seed 2 --format csv");
        folder.refuses(&again, &["map.csv: `?` is both", "--unknown"]);
        assert_eq!(
            folder.text(&format!("{again} --unknown X")),
            folder.read("map.csv")
        );
    }
}

#[test]
fn blanks_of_other_kinds_are_names_in_csv() {
    let folder = Folder::new();
    for blank in ["\u{3000}", "\u{a0}"] {
        folder.write("ws.txt", "_木_\n木木_\n__木\n".replace('_', blank));
        folder.ok("ws.txt -n 1 --size 8x4 --seed 1 -o map.csv");
        assert_contains(&folder.read("map.csv"), blank);
        let again = folder.text("ws.txt -n 1 --template map.csv --steps 0 --format csv");
        assert_eq!(again, folder.read("map.csv"));
    }
}

#[test]
fn a_tile_whose_file_name_has_outer_blanks_keeps_them_in_csv() {
    let folder = Folder::new();
    folder.draw("tiles/a.png", "... .a. ...");
    folder.draw("tiles/ a.png", "... .b. ...");
    folder.write("map.csv", "a, a\n a,a\n");
    assert_eq!(
        folder.text("tiles --template map.csv --format csv"),
        "a, a\n a,a\n"
    );
}

#[test]
fn csv_of_many_colours_is_not_taken_for_their_glyphs() {
    let folder = Folder::new();
    let gradient = image::GrayImage::from_fn(120, 1, |x, _| image::Luma([2 * x as u8]));
    gradient.save(folder.path("grey.png")).unwrap();

    let csv = folder.text("grey.png -n 1 --symmetry 1 --size 3x2 --format csv");
    let line = "grey.png -n 1 --symmetry 1 --template - --format csv";
    assert_eq!(folder.piped_text(&csv, line), csv);
}
