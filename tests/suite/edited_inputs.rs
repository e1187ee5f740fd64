//! Saved maps and paintings keep their tiles when the input is edited.

use serde_json::json;

use crate::support::mockup::{self, TileSize};
use crate::support::{Folder, assert_contains, tile};

const TILE: TileSize = TileSize(4, 4);
const MOCKUP: &str = "m.png --tile-size 4 -n 1";

/// Saves a map of a mock-up as `saved.json`, and draws it as `saved.png`.
fn saved(rows: &str) -> Folder {
    let folder = Folder::new();
    folder.save("m.png", &mockup::draw(rows, TILE));
    for name in ["saved.json", "saved.png"] {
        folder.ok(&format!(
            "{MOCKUP} --size 7x1 --seed 1 --require 1>=1 -o {name}"
        ));
    }
    folder
}

#[test]
fn a_saved_map_follows_the_pixels_of_renumbered_tiles() {
    let folder = saved("aabaaba\n");
    folder.save("m.png", &mockup::draw("cbaaba\n", TILE));
    let outcome = folder.ok(&format!("{MOCKUP} --template saved.json -o again.png"));
    assert_eq!(outcome.stderr, "");
    assert_eq!(folder.image("again.png"), folder.image("saved.png"));
}

#[test]
fn the_cells_of_a_tile_that_is_gone_are_filled_anew() {
    let folder = saved("aabaaba\n");
    folder.save("m.png", &mockup::draw("aaacaaa\n", TILE));
    let outcome = folder.ok(&format!(
        "{MOCKUP} --template saved.json --require 1=0 --format csv"
    ));
    assert_eq!(outcome.stdout(), "0,0,0,0,0,0,0\n");
    assert_contains(&outcome.stderr, "no longer in the input");
}

#[test]
fn a_mockup_with_all_new_tiles_is_matched_by_number() {
    let folder = saved("aabaaba\n");
    folder.save("m.png", &mockup::draw("xxyxxyx\n", TILE));
    let again = folder.ok(&format!("{MOCKUP} --template saved.json --format json"));
    let saved: serde_json::Value = serde_json::from_str(&folder.read("saved.json")).unwrap();
    assert_eq!(again.json()["cells"], saved["cells"]);
    assert_contains(&again.stderr, "matched by name");
}

#[test]
fn a_fingerprint_is_the_same_in_every_release() {
    let folder = Folder::new();
    let map = folder
        .draw("m.png", "##..##")
        .json("m.png --tile-size 2x1 -n 1 --size 1 --format json");
    assert_eq!(map["legend"][0]["fingerprint"], "28f2e7c5d2aa2275");
}

#[test]
fn the_unpinned_cells_of_a_painting_give_way_to_an_edit() {
    let folder = Folder::new();
    let painting = json!({
        "pins": [[0, 0]],
        "legend": [{"name": "a"}, {"name": "b"}, {"name": "renamed"}],
        "cells": [[1, 1, 0, 0, 0, 0, 1, 0, 0, 2]],
    });
    folder.write("p.json", painting.to_string());
    let tiles = tile("a", "glyph = 'a'") + &tile("b", "glyph = 'b';never-next-to = ['b']");
    let outcome = folder.write("t.toml", tiles).ok("t.toml --template p.json");
    let map = outcome.stdout();
    assert_eq!([&map[..2], &map[5..9]], ["ba", "abaa"]);
    assert_contains(&outcome.stderr, "`renamed`");
    assert_contains(&outcome.stderr, "no longer fits");
}

#[test]
fn a_painting_without_fingerprints_still_opens() {
    let folder = Folder::with_inputs("tricky");
    let outcome = folder.ok("before.png --tile-size 8 --template pins.json --format json");
    let saved: serde_json::Value = serde_json::from_str(&folder.read("pins.json")).unwrap();
    assert_eq!(outcome.json()["cells"], saved["cells"]);
    assert_eq!(outcome.stderr, "");
}
