//! A name is the same whether or not its accents are composed, wherever it is written.

use crate::support::{Folder, tile};

const COMPOSED: &str = "caf\u{e9}";
const DECOMPOSED: &str = "cafe\u{301}";

/// Expects either spelling to select the tile in every way, and the composed one to be written.
#[track_caller]
fn assert_has_cafe(folder: &Folder, input: &str, suffix: &str) {
    let expected = format!("{COMPOSED}{suffix}\n");
    for name in [COMPOSED, DECOMPOSED] {
        folder.write("t.csv", format!("{name}{suffix}"));
        let required = format!("--size 1 --require {name}=1");
        for options in [&required, "--template t.csv"] {
            assert_eq!(
                folder.text(&format!("{input} {options} --format csv")),
                expected
            );
        }
    }

    let legend = format!(r#"[{{"name": "cafe\u0301{suffix}"}}]"#);
    folder.write(
        "t.json",
        format!(r#"{{"legend": {legend}, "cells": [[0]]}}"#),
    );
    assert_eq!(
        folder.text(&format!("{input} --template t.json --format csv")),
        expected
    );
}

#[test]
fn the_name_of_a_file() {
    let folder = Folder::new();
    folder.draw(&format!("tiles/{DECOMPOSED}.png"), "... .a. ...");
    folder.draw("tiles/other.png", "... ... ...");
    assert_has_cafe(&folder, "tiles", "");
}

#[test]
fn escapes_in_toml() {
    let folder = Folder::new();
    let cafe = r#"[[tile]]
        name = "cafe\u0301"
        glyph = "e\u0301"
        [subsets]
        "e\u0301te\u0301" = ["caf\u00e9"]
    "#;
    folder.write("set.toml", tile("other", "glyph = '.'") + cafe);
    assert_has_cafe(&folder, "set.toml", "");
    assert_eq!(folder.text("set.toml --subset été --size 2x1"), "éé\n");
}

#[test]
fn references_in_xml() {
    let folder = Folder::new();
    folder.draw(&format!("set/{COMPOSED}.png"), "aa aa");
    let set = r#"<set><tiles><tile name="cafe&#x301;"/></tiles>
        <neighbors><neighbor left="caf&#233;" right="caf&#101;&#769;"/></neighbors></set>"#;
    folder.write("set.xml", set);
    assert_has_cafe(&folder, "set.xml", " 0");
}

#[test]
fn a_class_in_tiled() {
    let folder = Folder::new();
    folder.write("names.csv", "here,other\n");
    folder.ok("names.csv -n 1 --size 2x1 -o map.tmx");
    folder.write(
        "map.tmx",
        folder.read("map.tmx").replace("here", "cafe&#x301;"),
    );
    assert_has_cafe(&folder, "map.tmx -n 1", "");
}
