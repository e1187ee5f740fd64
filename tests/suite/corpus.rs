//! The original program's samples and tilesets.
//!
//! `WAVEFOLD_CORPUS` names a checkout of it; see docs/development.md.

use std::collections::HashSet;

use serde_json::Value;

use crate::support::oracle::{self, Rows, Wrap, obeys, patterns, pixels};
use crate::support::{Folder, assert_contains, exit, open_image};

type Pixels = Rows<[u8; 4]>;

/// The absolute path of a file of the corpus.
fn corpus(path: &str) -> String {
    let root = std::env::var("WAVEFOLD_CORPUS").expect("WAVEFOLD_CORPUS names the corpus folder");
    let root = std::path::absolute(root).unwrap();
    root.join(path).display().to_string()
}

fn sample_path(name: &str) -> String {
    corpus(&format!("samples/{name}.png"))
}

fn sample(name: &str) -> Pixels {
    pixels(&open_image(sample_path(name)))
}

/// Expects the first map of an `<overlapping>` entry to hold only windows of its sample.
fn assert_legal_windows(folder: &Folder, number: usize, job: roxmltree::Node<'_, '_>) {
    let attribute = |name: &str, default: &'static str| job.attribute(name).unwrap_or(default);
    let name = job.attribute("name").unwrap();
    let n = attribute("N", "3").parse().unwrap();
    let symmetry = attribute("symmetry", "8").parse().unwrap();
    let has_ground = attribute("ground", "False") == "True";
    let wraps_input = attribute("periodicInput", "True") == "True";
    let wraps_map = attribute("periodic", "False") == "True";
    let wrap = |wraps: bool| Wrap {
        x: wraps,
        y: wraps && !has_ground,
    };

    let known = patterns(&sample(name), n, wrap(wraps_input), symmetry);
    let map = pixels(&folder.image(&format!("out/{number:02}-{name}-1.png")));
    assert!(obeys(&map, &known, n, wrap(wraps_map)), "{name}");
}

#[test]
#[ignore = "needs the corpus"]
fn every_job_but_the_odd_chessboard_finishes_with_legal_windows() {
    const ODD_CHESSBOARD: usize = 2;
    let folder = Folder::new();
    let job_list = corpus("samples.xml");

    let outcome = folder.run(&format!("batch '{job_list}' -o out --seed 1"));
    outcome.assert_code(exit::NO_SOLUTION);
    assert_contains(&outcome.stderr, "entry 2 (Chess): no solution");
    let errors = outcome.stderr.matches("error").count();
    assert_eq!(errors, 1, "{}", outcome.stderr);

    let files = folder.list("out");
    let entry_numbers: HashSet<&str> = files.iter().map(|name| &name[..2]).collect();
    assert_eq!(entry_numbers.len(), 87);

    let text = std::fs::read_to_string(job_list).unwrap();
    let document = roxmltree::Document::parse(&text).unwrap();
    let children = document.root_element().children();
    for (number, job) in (1..).zip(children.filter(roxmltree::Node::is_element)) {
        let is_finished = number != ODD_CHESSBOARD && !job.has_attribute("limit");
        if job.has_tag_name("overlapping") && is_finished {
            assert_legal_windows(&folder, number, job);
        }
    }
}

fn check(name: &str, options: &str) -> Value {
    Folder::new().json(&format!("check '{}' --json {options}", sample_path(name)))
}

#[test]
#[ignore = "needs the corpus"]
fn counts_match_the_published_ones() {
    assert_eq!(check("Platformer", "--symmetry 2")["patterns"], 116);
    assert_eq!(check("Skyline", "--symmetry 2")["patterns"], 170);
    assert_eq!(check("Flowers2016", "--symmetry 2")["patterns"], 106);
    assert_eq!(check("RedMaze", "-n 2")["patterns"], 12);

    let options = "--symmetry 1 --no-wrap-input";
    let overlapping = check("Flowers", &format!("{options} --transitions overlap"));
    assert_eq!(overlapping["patterns"], 84);
    assert_eq!(overlapping["transitions"], 32_286);

    let as_in_sample = check("Flowers", &format!("{options} --transitions sample"));
    assert_eq!(as_in_sample["transitions"], 3666);
}

#[test]
#[ignore = "needs the corpus"]
fn the_tilesets_that_defeat_restarting_finish_on_ten_seeds() {
    let folder = Folder::new();
    for (name, options) in [
        ("Summer", ""),
        ("Castle", ""),
        ("Rooms", ""),
        ("Knots", "--subset Dense"),
        ("Knots", "--subset T"),
        ("Knots", "--subset TE"),
        ("Knots", "--subset CE"),
    ] {
        let path = corpus(&format!("tilesets/{name}.xml"));
        let line = format!("'{path}' {options} --size 200 --seed 1 --count 10");
        let maps = oracle::maps(&folder.text(&line));

        assert_eq!(maps.len(), 10, "{line}");
        for map in maps {
            assert_eq!(map.len(), 200, "{line}");
            assert_eq!(oracle::count(&map, '?'), 0, "{line}");
        }
    }
}

fn ten_pictures(name: &str, options: &str) -> Vec<Pixels> {
    let folder = Folder::new();
    let path = sample_path(name);
    folder.ok(&format!(
        "generate '{path}' {options} --seed 0 --count 10 -o {{seed}}.png"
    ));
    (0..10)
        .map(|seed| pixels(&folder.image(&format!("{seed}.png"))))
        .collect()
}

#[test]
#[ignore = "needs the corpus"]
fn use_all_holds_on_ten_seeds() {
    for name in ["Flowers2016", "Platformer", "Skyline"] {
        let known = patterns(&sample(name), 3, Wrap::XY, 2);
        for map in ten_pictures(name, "--symmetry 2 --use-all") {
            assert!(obeys(&map, &known, 3, Wrap::NONE), "{name}");
            let used = patterns(&map, 3, Wrap::NONE, 1);
            assert_eq!(used.len(), known.len(), "{name}");
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn connected_holds_on_ten_seeds() {
    let known = patterns(&sample("Rooms"), 3, Wrap::XY, 8);
    let white = [255; 4];
    for map in ten_pictures("Rooms", "--size 128 --connected #ffffff") {
        assert!(obeys(&map, &known, 3, Wrap::NONE));
        assert_eq!(oracle::region_count(&map, Wrap::NONE, white), 1);

        let distance = oracle::distance(&known, &patterns(&map, 3, Wrap::NONE, 1));
        assert!(distance < 0.35, "{distance}");
    }
}
