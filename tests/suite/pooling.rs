//! Several samples at once.

use std::collections::BTreeSet;

use crate::support::oracle::{self, Wrap, glyphs};
use crate::support::{Folder, assert_contains, assert_lacks, tile};

const HUT: &str = ".....\n.##..\n.##..\n.....\n";
const POND: &str = "...\n.~.\n...\n";

fn hut_and_pond() -> Folder {
    let folder = Folder::new();
    folder.write("hut.txt", HUT).write("pond.txt", POND);
    folder
}

#[test]
fn every_window_is_from_one_sample_and_both_are_used() {
    let folder = hut_and_pond();
    let mut known = oracle::patterns(&glyphs(HUT), 2, Wrap::NONE, 1);
    known.extend(oracle::patterns(&glyphs(POND), 2, Wrap::NONE, 1));

    let options = "hut.txt pond.txt -n 2 --no-wrap-input";
    let report = folder.json(&format!("check {options} --json"));
    assert_eq!(report["patterns"], known.len());

    let map = folder.text(&format!("{options} --size 30 --seed 1"));
    assert!(oracle::obeys(&glyphs(&map), &known, 2, Wrap::NONE), "{map}");
    assert!(map.contains('#') && map.contains('~'), "{map}");
}

#[test]
fn a_list_in_toml_is_the_same_as_several_inputs() {
    let folder = hut_and_pond();
    folder.write("both.toml", "sample = ['hut.txt', 'pond.txt']");
    assert_eq!(
        folder.text("both.toml --seed 3"),
        folder.text("hut.txt pond.txt --seed 3")
    );
    folder.write("none.toml", "sample = []");
    folder.refuses("none.toml", &["none.toml:1:10", "at least one"]);
}

#[test]
fn every_command_takes_several() {
    let folder = hut_and_pond();
    assert_contains(
        &folder.text("check hut.txt pond.txt"),
        "2 samples of 29 cells",
    );
    assert_contains(&folder.text("export hut.txt pond.txt --size 4"), "\"~\"");
    folder.ok("record hut.txt pond.txt --size 8 -o both.gif");
    assert_contains(&folder.piped_text(POND, "hut.txt - -n 2 --seed 1"), "~");
}

#[test]
fn of_the_options_in_several_files_the_first_wins() {
    let folder = hut_and_pond();
    folder.write("a.toml", "sample = 'hut.txt'\n[options]\nsize = '7x2'");
    folder.write(
        "b.toml",
        "sample = 'pond.txt'\n[options]\nsize = 9\nborder = '.'",
    );
    assert_eq!(folder.text("a.toml b.toml"), ".......\n.......\n");
}

#[test]
fn the_ground_is_taken_from_each() {
    let folder = Folder::new();
    folder
        .write("a.txt", "..\n..\n##\n")
        .write("b.txt", "...\n...\n...\n===\n");
    let maps = folder.text("a.txt b.txt -n 2 --ground --size 3x5 --count 20 --seed 1");
    let floors = maps.split("\n\n").map(|map| map.lines().last().unwrap());
    assert_eq!(BTreeSet::from_iter(floors), BTreeSet::from(["###", "==="]));
}

#[test]
fn images_are_reduced_to_one_palette() {
    let folder = Folder::new();
    folder.draw("a.png", "ab ba").draw("b.png", "cd dc");
    assert_contains(&folder.text("check a.png b.png"), "with 4 colours");
    assert_contains(
        &folder.text("check a.png b.png --quantize 3"),
        "with 3 colours",
    );
}

#[test]
fn names_in_tables_are_shared_and_have_different_colours() {
    let folder = Folder::new();
    folder.write("a.csv", "sea,sand\nsand,sea\n");
    folder.write("b.csv", "rock,sand\nsand,rock\n");
    let map = folder.json("a.csv b.csv -n 2 --format json");
    assert_eq!(oracle::legend_names(&map), ["sea", "sand", "rock"]);

    let legend = map["legend"].as_array().unwrap();
    let colors = legend.iter().map(|entry| entry["color"].as_str().unwrap());
    assert_eq!(BTreeSet::from_iter(colors).len(), 3);
}

#[test]
fn a_sample_that_holds_no_window_is_left_out_with_a_warning() {
    let folder = hut_and_pond();
    let outcome = folder.ok("hut.txt pond.txt -n 4 --no-wrap-input --size 4");
    assert_contains(&outcome.stderr, "pond.txt is left out");
    assert_lacks(&outcome.stdout(), "~");
}

#[test]
fn inputs_of_different_kinds_are_refused_by_name() {
    let folder = hut_and_pond();
    folder.draw("dot.png", "#. ..");
    folder.write("ids.csv", "10,20\n20,10\n");
    folder.write("deep.txt", "ab\ncd\n\x0c\nef\ngh\n");
    folder.write("tiles.toml", tile("only", "glyph = '.'"));

    folder.refuses(
        "hut.txt dot.png",
        &["dot.png is an image", "hut.txt is character art"],
    );
    folder.refuses("hut.txt ids.csv", &["different kinds", "ids.csv is CSV"]);
    folder.refuses("hut.txt deep.txt", &["deep.txt is 2x2x2"]);
    folder.refuses("hut.txt tiles.toml", &["tiles.toml is a tileset"]);
    folder.refuses("hut.txt check", &["`check` must come first"]);
}

#[cfg(unix)]
#[test]
fn the_view_reloads_any_of_them_and_names_them_all_at_the_end() {
    let folder = Folder::new();
    folder.write("a.txt", "aa\naa\n").write("b.txt", "bb\nbb\n");
    let mut terminal = folder.terminal("wavefold a.txt b.txt --require 'a=0'");
    terminal.sees("a.txt and 1 more");
    terminal.sees("bbbbbbbb");
    folder.write("b.txt", "cc\ncc\n");
    terminal.sees("cccccccc");
    terminal.press("q").sees("wavefold generate a.txt b.txt");
}
