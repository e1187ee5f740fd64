//! Under a cap on memory a file is read or refused, and never ends the program.

use crate::support::{Folder, Outcome, assert_contains, exit, tile};

/// Runs `wavefold` with about 250 MB, so that files of a few megabytes are too much.
fn run_capped(folder: &Folder, line: &str) -> Outcome {
    folder.shell(&format!("ulimit -v 250000; wavefold {line}"))
}

/// `unit` as often as fits in this many megabytes.
fn repeated(unit: &str, megabytes: usize) -> String {
    unit.repeat(megabytes * 1_000_000 / unit.len())
}

#[track_caller]
fn assert_too_large(name: &str, content: String, command: &str) {
    let folder = Folder::new();
    folder.write(name, content);
    let outcome = run_capped(&folder, &format!("{command} {name}"));
    outcome.assert_code(exit::BAD_INPUT);
    assert_contains(&outcome.stderr, name);
    assert_contains(&outcome.stderr, "more than memory can hold");
}

#[test]
fn dense_toml_is_refused() {
    let deep_table = "{a".to_owned() + &".a".repeat(50) + "=1},";
    let turning_tile = tile("a", "glyph = 'x';rotate = true;edges = { up = 'a' }");
    for content in [
        repeated("[[a]]\n", 4),
        repeated("\n", 6),
        format!("a = [{}]", repeated(&deep_table, 1)),
        format!("a = [{}]", repeated("[[[[]]]],", 2)),
        format!("{turning_tile}tags = [{}]", repeated("'a',", 1)),
    ] {
        assert_too_large("t.toml", content, "check");
    }
}

#[test]
fn comments_full_of_punctuation_are_read() {
    let folder = Folder::new();
    let comment = format!("# {}\n", "[{a.b=c,".repeat(10));
    folder.write("t.toml", repeated(&comment, 6) + &tile("a", "glyph = 'x'"));
    run_capped(&folder, "check t.toml").assert_code(exit::SUCCESS);

    let rulers = repeated(&format!("<!-- {} -->\n", "=".repeat(70)), 3);
    folder.write(
        "t.xml",
        rulers + "<set><tiles><tile name='a'/></tiles></set>",
    );
    folder.draw("t/a.png", "a");
    run_capped(&folder, "check t.xml").assert_code(exit::SUCCESS);
}

#[test]
fn dense_xml_is_refused() {
    let elements = format!("<set>{}</set>", repeated("<a/>x", 10));
    assert_too_large("t.xml", elements, "check");

    let jobs = format!("<samples>{}</samples>", repeated("<a/>", 3));
    assert_too_large("jobs.xml", jobs, "batch -o out");
}

#[test]
fn dense_templates_and_samples_are_refused() {
    let objects = format!(r#"{{"cells": [{}0]}}"#, repeated(r#"{"":{"":{"":0}}},"#, 3));
    assert_too_large("t.json", objects, "pipes --template");
    assert_too_large("s.csv", repeated("a\n", 3), "check");
    assert_too_large("s.csv", format!("sep=|\n{}a", repeated("a|", 6)), "check");
    assert_too_large("s.txt", "a".to_owned() + &repeated("\n", 7), "check");
}

#[test]
fn a_long_name_in_a_template_is_not_copied_for_each_cell() {
    let name = "n".repeat(100_000);
    let row = vec![0; 10_000];
    let template = serde_json::json!({ "legend": [{ "name": name }], "cells": [row] });
    let folder = Folder::new();
    folder.write("t.json", template.to_string());
    folder.write("t.toml", tile(&name, "glyph = 'x'"));
    run_capped(&folder, "check t.toml --template t.json").assert_code(exit::SUCCESS);
}

#[test]
fn an_element_with_too_many_attributes_is_refused() {
    let attributes: String = (0..300).map(|number| format!(" a{number}=''")).collect();
    let folder = Folder::new();
    folder.write("t.xml", format!("<set{attributes}/>"));
    folder.refuses("t.xml", &["more than 256 attributes"]);
}

/// For each rule, finds the largest map that is accepted under a cap, and expects that to run.
#[test]
fn every_rule_counts_its_memory() {
    let folder = Folder::new();
    folder.draw("target.png", "#. .#");
    for rules in [
        "pipes --connected pipe",
        "dungeon --connected .",
        "pipes --loop pipe",
        "pipes --tree pipe",
        "terrain --tree grass",
        "dungeon --path . --from side:up --to side:down --path-length 2000",
        "terrain --apart water,mountain:3 --forbid-block water:4",
        "pipes --use-all --mirror x --require space=9",
        "pipes --balance --target target.png --biomes 9",
        "dungeon --level top-down --weight-map .:target.png",
        "terrain --path grass --from side:up --to side:down",
        "terrain --connected grass",
    ] {
        for side in (2..=20).rev().map(|hundreds| 100 * hundreds) {
            let line = format!("generate {rules} --size {side} --steps 20 --threads 1 -o a.txt");
            let outcome = folder.shell(&format!("ulimit -v 200000; wavefold {line}"));
            if outcome.code != exit::BAD_INPUT {
                assert!(side < 2000, "{line} is not too large");
                assert_eq!(outcome.code, exit::SUCCESS, "{line}: {}", outcome.stderr);
                break;
            }
            assert_contains(&outcome.stderr, "more than is available");
        }
    }
}

#[test]
fn a_rectangle_that_lacks_memory_names_no_limit_that_it_keeps() {
    for size in ["16000 -o x.tmx", "1500000x10"] {
        let outcome = run_capped(
            &Folder::new(),
            &format!("generate dungeon --at 0,0 --size {size}"),
        );
        outcome.assert_code(exit::BAD_INPUT);
        assert_contains(&outcome.stderr, "more than is available");
    }
}
