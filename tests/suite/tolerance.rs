//! Edges of pixels that almost meet.

use std::collections::BTreeSet;

use image::{Rgba, RgbaImage};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::{Folder, SeededRunner, assert_contains, assert_lacks, repository};

const SIDE: u32 = 12;

/// A road on a lawn, with an arm toward each of up, right, down and left that `arms` has a bit for.
/// `noise` is added to the channels of one pixel after the other.
fn road(arms: u32, noise: &[i16]) -> RgbaImage {
    let mut noise = noise.iter().cycle();
    RgbaImage::from_fn(SIDE, SIDE, |x, y| {
        let [across, down] = [x, y].map(|at| (4..8).contains(&at));
        let on_arms = [
            across && y < 8,
            down && x >= 4,
            across && y >= 4,
            down && x < 8,
        ];
        let is_road = (0..4).any(|arm| arms >> arm & 1 == 1 && on_arms[arm]);
        let color = if is_road {
            [200, 180, 150]
        } else {
            [60, 130, 40]
        };
        let [red, green, blue] = color.map(|level: i16| (level + noise.next().unwrap()) as u8);
        Rgba([red, green, blue, 255])
    })
}

const ARMS: [u32; 6] = [0b0000, 0b0101, 0b1010, 0b0011, 0b1100, 0b1111];

/// The facts of the exported program that say which tile may lie beside which.
fn transitions(folder: &Folder, options: &str) -> BTreeSet<String> {
    let program = folder.text(&format!("export {options} --size 1"));
    let facts = program
        .split_whitespace()
        .filter(|word| word.starts_with("legal("));
    facts.map(str::to_owned).collect()
}

#[test]
fn auto_gives_noisy_tiles_the_transitions_of_clean_ones() {
    let folder = Folder::new();
    for arms in ARMS {
        folder.save(&format!("clean/{arms}.png"), &road(arms, &[0]));
    }
    let clean = transitions(&folder, "clean");
    assert_eq!(transitions(&folder, "clean --tolerance auto"), clean);
    assert_lacks(&folder.text("check clean"), "near miss");

    // Some tiles stay clean, so that some edges meet exactly.
    let noises =
        (1..=16i16).prop_flat_map(|amount| vec(vec(-amount..=amount, 433), 2..=ARMS.len()));
    SeededRunner::new().check(30, noises, |noises| {
        for (index, arms) in ARMS.into_iter().enumerate() {
            let noise = noises.get(index).map_or(&[0][..], Vec::as_slice);
            folder.save(&format!("noisy/{arms}.png"), &road(arms, noise));
        }
        assert_ne!(transitions(&folder, "noisy"), clean);
        assert_eq!(transitions(&folder, "noisy --tolerance auto"), clean);
    });
}

#[test]
fn edges_meet_up_to_exactly_the_mean_difference() {
    let folder = Folder::new();
    let flat = |rgba| RgbaImage::from_pixel(2, 2, Rgba(rgba));
    let count = |tolerance: &str| {
        folder.json(&format!("check t --json --tolerance {tolerance}"))["transitions"].clone()
    };

    folder
        .save("t/a.png", &flat([10, 10, 10, 255]))
        .save("t/b.png", &flat([22, 7, 10, 255]));
    assert_eq!([count("0"), count("4.9"), count("5")], [8, 8, 16]);

    // Black is not transparent.
    folder
        .save("t/a.png", &flat([0, 0, 0, 255]))
        .save("t/b.png", &flat([0; 4]));
    assert_eq!([count("254"), count("255")], [8, 16]);
}

#[test]
fn check_names_a_near_miss_and_the_value_that_joins_it() {
    let folder = Folder::new();
    let tiles = repository("tests/inputs/near-edges").display().to_string();
    let report = folder.text(&format!("check '{tiles}'"));
    for phrase in ["near miss", "`road`", "`cross`", "--tolerance 1 lets"] {
        assert_contains(&report, phrase);
    }

    let exact = transitions(&folder, &format!("'{tiles}' --tolerance 0"));
    let joined = transitions(&folder, &format!("'{tiles}' --tolerance 1"));
    assert!(joined.len() > exact.len());
    assert_eq!(
        transitions(&folder, &format!("'{tiles}' --tolerance auto")),
        joined
    );
    assert_contains(
        &folder.text(&format!("check '{tiles}' --tolerance auto")),
        "found --tolerance 1",
    );
    assert_lacks(
        &folder.text(&format!("check '{tiles}' --tolerance 0")),
        "near miss",
    );
}

#[test]
fn it_is_refused_where_no_edge_is_pixels() {
    let folder = Folder::new();
    folder.refuses("pipes --tolerance 3", &["--tolerance", "not pixels"]);
    folder.refuses("islands --tolerance 3", &["--tolerance", "a sample"]);
    folder.refuses("circuit --tolerance 256", &["0 to 255"]);
}
