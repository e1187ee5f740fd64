//! The original program's samples and tilesets. `WAVEFOLD_CORPUS` names a checkout of it; see docs/development.md.

use std::collections::HashSet;

use crate::support::Folder;
use crate::support::oracle::{self, obeys, patterns, pixels};

fn corpus(path: &str) -> String {
    let root = std::env::var("WAVEFOLD_CORPUS").expect("WAVEFOLD_CORPUS names the corpus folder");
    std::path::absolute(root)
        .unwrap()
        .join(path)
        .display()
        .to_string()
}

fn sample(name: &str) -> oracle::Rows<[u8; 4]> {
    pixels(
        &image::open(corpus(&format!("samples/{name}.png")))
            .unwrap()
            .into_rgba8(),
    )
}

#[test]
#[ignore = "needs the corpus"]
fn every_job_but_the_odd_chessboard_finishes_with_legal_windows() {
    let folder = Folder::new();
    let outcome = folder.run(&format!(
        "batch '{}' -o out --seed 1",
        corpus("samples.xml")
    ));
    assert!(
        outcome.code == 1
            && outcome.stderr.matches("error").count() == 1
            && outcome.stderr.contains("entry 2 (Chess): no solution")
    );
    assert_eq!(
        folder
            .list("out")
            .iter()
            .map(|name| &name[..2])
            .collect::<HashSet<_>>()
            .len(),
        87
    );
    let text = std::fs::read_to_string(corpus("samples.xml")).unwrap();
    let jobs = roxmltree::Document::parse(&text).unwrap();
    for (number, job) in (1..).zip(
        jobs.root_element()
            .children()
            .filter(roxmltree::Node::is_element),
    ) {
        if job.has_tag_name("overlapping") && number != 2 && !job.has_attribute("limit") {
            let get = |name: &str, default: &'static str| job.attribute(name).unwrap_or(default);
            let (name, n, stands) = (
                get("name", ""),
                get("N", "3").parse().unwrap(),
                get("ground", "") == "True",
            );
            let wrap = |wraps: bool| (wraps, wraps && !stands);
            let known = patterns(
                &sample(name),
                n,
                wrap(get("periodicInput", "True") == "True"),
                get("symmetry", "8").parse().unwrap(),
            );
            assert!(
                obeys(
                    &pixels(&folder.image(&format!("out/{number:02}-{name}-1.png"))),
                    &known,
                    n,
                    wrap(get("periodic", "") == "True")
                ),
                "{name}"
            );
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn counts_match_the_published_ones() {
    let check = |name: &str, options: &str| {
        Folder::new().json(&format!(
            "check '{}' --json {options}",
            corpus(&format!("samples/{name}.png"))
        ))
    };
    for (name, count) in [("Platformer", 116), ("Skyline", 170), ("Flowers2016", 106)] {
        assert_eq!(check(name, "--symmetry 2")["patterns"], count);
    }
    assert_eq!(check("RedMaze", "-n 2")["patterns"], 12);
    let [overlap, seen] = ["overlap", "sample"].map(|kind| {
        check(
            "Flowers",
            &format!("--symmetry 1 --no-wrap-input --transitions {kind}"),
        )
    });
    assert_eq!(
        [
            &overlap["patterns"],
            &overlap["transitions"],
            &seen["transitions"]
        ],
        [84, 32_286, 3666]
    );
}

#[test]
#[ignore = "needs the corpus"]
fn the_tilesets_that_defeat_restarting_finish_on_ten_seeds() {
    for (name, subset) in [
        ("Summer", ""),
        ("Castle", ""),
        ("Rooms", ""),
        ("Knots", "Dense"),
        ("Knots", "T"),
        ("Knots", "TE"),
        ("Knots", "CE"),
    ] {
        let subset = if subset.is_empty() {
            String::new()
        } else {
            format!("--subset {subset}")
        };
        let maps = Folder::new().text(&format!(
            "'{}' {subset} --size 200 --seed 1 --count 10",
            corpus(&format!("tilesets/{name}.xml"))
        ));
        assert!(
            oracle::maps(&maps)
                .iter()
                .all(|map| map.len() == 200 && oracle::count(map, '?') == 0)
                && oracle::maps(&maps).len() == 10
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn use_all_and_connected_hold_on_ten_seeds() {
    let (folder, open) = (Folder::new(), (false, false));
    let ten = |name: &str, options: &str| {
        folder.ok(&format!(
            "generate '{}' {options} --seed 0 --count 10 -o {{seed}}.png",
            corpus(&format!("samples/{name}.png"))
        ));
        (0..10)
            .map(|seed| pixels(&folder.image(&format!("{seed}.png"))))
            .collect::<Vec<_>>()
    };
    for name in ["Flowers2016", "Platformer", "Skyline"] {
        let known = patterns(&sample(name), 3, (true, true), 2);
        assert!(ten(name, "--symmetry 2 --use-all").iter().all(
            |map| obeys(map, &known, 3, open) && patterns(map, 3, open, 1).len() == known.len()
        ));
    }
    let known = patterns(&sample("Rooms"), 3, (true, true), 8);
    for map in ten("Rooms", "--size 128 --connected #ffffff") {
        assert!(
            obeys(&map, &known, 3, open)
                && oracle::regions(&map, open, |pixel| [pixel == [255; 4]; 4]) == 1
        );
        assert!(oracle::distance(&known, &patterns(&map, 3, open, 1)) < 0.35);
    }
}
