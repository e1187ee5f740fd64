//! Oversized and deeply nested files, under a cap on memory.

#![cfg(target_os = "linux")]

use std::io::Write;

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::write::ZlibEncoder;

use super::{TILESET, layer, map, sheet};
use crate::support::{assert_contains, exit};

#[track_caller]
fn assert_refused(name: &str, content: String, phrase: &str) {
    let folder = sheet();
    folder.write(name, content);
    let outcome = folder.shell(&format!("ulimit -v 250000; wavefold check {name}"));
    outcome.assert_code(exit::BAD_INPUT);
    assert_contains(&outcome.stderr, name);
    assert_contains(&outcome.stderr, phrase);
}

fn zeros(count: usize) -> String {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(&vec![0; 4 * count]).unwrap();
    let digits = BASE64_STANDARD.encode(encoder.finish().unwrap());
    format!("<layer><data encoding='base64' compression='zlib'>{digits}</data></layer>")
}

#[test]
fn deep_nesting_is_refused() {
    assert_refused(
        "a.tmx",
        map(1, 1, &"<group>".repeat(100_000)),
        "nested more than",
    );
    assert_refused(
        "a.tmj",
        r#"{"layers": [{"type": "group", "#.repeat(100_000),
        "nested more than",
    );
    assert_refused(
        "a.tsj",
        format!(r#"{{"tilecount": {}"#, "[".repeat(100_000)),
        "nested more than",
    );
}

#[test]
fn entities_are_not_expanded() {
    let declaration = "<!DOCTYPE map [<!ENTITY a 'aaaa'><!ENTITY b '&a;&a;&a;'>]>";
    assert_refused(
        "a.tmx",
        declaration.to_owned() + &map(1, 1, "&b;"),
        "invalid XML",
    );
}

#[test]
fn sizes_are_checked_before_anything_is_unpacked() {
    assert_refused("a.tmx", map(100_000, 100_000, &zeros(1)), "too large");
    assert_refused("a.tmx", map(2, 2, &zeros(4_000_000)), "there are more");
    assert_refused(
        "a.tmx",
        map(2000, 2000, &zeros(1).repeat(17)),
        "cells together",
    );
    assert_refused(
        "a.tmx",
        map(2000, 2000, &zeros(1).repeat(10)),
        "more than memory can hold",
    );
    assert_refused(
        "a.tmx",
        map(1, 1, &zeros(1).repeat(1025)),
        "at most 1024 tile layers",
    );

    let huge_cells = map(1, 1, &zeros(1)).replace("=\"2\"", "=\"4000000\"");
    assert_refused("a.tmx", huge_cells, "too large");
    let far = TILESET.replace("<image", "<tileoffset x='100000'/><image");
    assert_refused("a.tmx", map(1, 1, &(far + &layer("", "1"))), "reaches over");
}

#[test]
fn an_infinite_map_with_a_stray_tile_is_refused() {
    let chunk = |at: i32| format!("<chunk x='{at}' y='{at}' width='1' height='1'>1</chunk>");
    let chunks = chunk(i32::MIN) + &chunk(i32::MAX);
    let content = format!("{TILESET}<layer><data encoding='csv'>{chunks}</data></layer>");
    assert_refused(
        "a.tmx",
        map(1, 1, &content).replace("version", "infinite='1' version"),
        "stray tiles",
    );
}

#[test]
fn dense_files_are_refused() {
    assert_refused(
        "a.tmx",
        map(1, 1, &"<a b=''/>".repeat(700_000)),
        "more than memory can hold",
    );
    let tiles = r#"{"id":1},"#.repeat(700_000);
    assert_refused(
        "a.tsj",
        format!(r#"{{"tiles": [{tiles}{{}}]}}"#),
        "more than memory can hold",
    );
}
