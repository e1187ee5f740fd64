//! Templates, rules for the whole map, and preferences, at the sizes that people use.

use std::collections::HashSet;

use image::{Rgba, RgbaImage};

use crate::support::oracle::{self, Rows, Wrap, count, glyphs, obeys, patterns, pixels};
use crate::support::{
    Folder, assert_contains, assert_lacks, dungeon_patterns, exit, open_image, picture, repository,
};

/// The maps of ten seeds, with `input` on stdin.
fn ten_maps_from(input: &str, line: &str) -> Vec<Rows<char>> {
    let text = Folder::new().piped_text(input, &format!("{line} --seed 1 --count 10"));
    let maps = oracle::maps(&text);
    assert_eq!(maps.len(), 10);
    maps
}

fn ten_maps(line: &str) -> Vec<Rows<char>> {
    ten_maps_from("", line)
}

/// Ten legal maps of `pipes` with 400 cells.
fn ten_pipe_maps(options: &str) -> Vec<Rows<char>> {
    let maps = ten_maps(&format!("pipes --size 40x10 {options}"));
    for map in &maps {
        assert!(oracle::pipes_meet(map, Wrap::NONE), "{options}");
    }
    maps
}

fn is_half_blank(map: &Rows<char>) -> bool {
    count(map, ' ') >= 200
}

fn has_blank_block(map: &Rows<char>) -> bool {
    oracle::has_block(map, ' ', 3, Wrap::NONE)
}

#[test]
fn counts_and_forbidden_blocks_hold_alone_and_together() {
    // Neither rule brings the other with it, so the last case does test both.
    let counted = ten_pipe_maps("--require space>=200");
    assert!(counted.iter().all(is_half_blank));
    assert!(counted.iter().any(has_blank_block));

    let without_blocks = ten_pipe_maps("--forbid-block space:3");
    assert!(!without_blocks.iter().any(has_blank_block));
    assert!(!without_blocks.iter().all(is_half_blank));

    let both = ten_pipe_maps("--require space>=200 --forbid-block space:3");
    assert!(both.iter().all(is_half_blank));
    assert!(!both.iter().any(has_blank_block));
}

#[test]
fn several_counts_hold_as_numbers_and_as_percentages() {
    let line = "terrain --size 30x11 --require water=33.3% --require ^=1 --require beach<=25%";
    for map in ten_maps(line) {
        assert_eq!(count(&map, '~'), 110);
        assert_eq!(count(&map, '^'), 1);
        assert!(count(&map, '.') <= 82);
    }
}

#[test]
fn the_longest_loop_that_a_count_allows_is_found() {
    for map in ten_pipe_maps("--loop pipe --require space>=200 --maximize pipe --improve 300") {
        assert!(oracle::is_one_loop(&map, Wrap::NONE));
        assert_eq!(count(&map, ' '), 200);
    }
}

#[test]
fn a_connected_dungeon_still_looks_like_one() {
    let known = dungeon_patterns();
    for map in ten_maps("dungeon --size 80x40 --connected . --border # --require .>=25%") {
        assert!(obeys(&map, &known, 3, Wrap::NONE));
        assert!(oracle::has_border(&map, '#'));
        assert_eq!(oracle::region_count(&map, Wrap::NONE, '.'), 1);

        let floor = count(&map, '.');
        assert!((800..2000).contains(&floor), "{floor} cells of floor");
        let used = patterns(&map, 3, Wrap::NONE, 1).len();
        assert!(used > known.len() / 2, "only {used} patterns");
    }
}

#[test]
fn connected_pipes_make_a_path_between_two_pins() {
    let undecided = "?".repeat(39);
    let middle_rows = format!("?{undecided}\n").repeat(10);
    let template = format!("━{undecided}\n{middle_rows}{undecided}━\n");

    for map in ten_maps_from(&template, "pipes --template - --connected pipe") {
        assert!(oracle::pipes_meet(&map, Wrap::NONE));
        assert_eq!(oracle::pipe_network_count(&map, Wrap::NONE), 1);
        assert_eq!(map[0][0], '━');
        assert_eq!(map[11][39], '━');
    }
}

#[test]
fn use_all_places_every_pattern() {
    let known: HashSet<_> = dungeon_patterns().into_keys().collect();
    for map in ten_maps("dungeon --size 32x32 --use-all") {
        let used: HashSet<_> = patterns(&map, 3, Wrap::NONE, 1).into_keys().collect();
        assert_eq!(used, known);
    }
}

#[test]
fn balance_at_least_halves_the_distance_from_the_sample() {
    let known = dungeon_patterns();
    let total_distance = |options: &str| -> f64 {
        ten_maps(&format!("dungeon --weight .:1 --size 48x48 {options}"))
            .iter()
            .map(|map| oracle::distance(&known, &patterns(map, 3, Wrap::NONE, 1)))
            .sum()
    };
    let balanced = total_distance("--balance");
    let plain = total_distance("");
    assert!(balanced < plain / 2.0, "{balanced} against {plain}");
}

/// Undoes the gamma of an sRGB channel.
fn linear(channel: u8) -> f64 {
    let value = f64::from(channel) / 255.0;
    if value > 0.04045 {
        ((value + 0.055) / 1.055).powf(2.4)
    } else {
        value / 12.92
    }
}

/// The function `f` in the definition of CIELAB.
fn lab_curve(value: f64) -> f64 {
    if value > 0.008856 {
        value.cbrt()
    } else {
        7.787 * value + 16.0 / 116.0
    }
}

/// A colour in CIELAB, with D65 as white.
fn lab(Rgba([red, green, blue, _]): Rgba<u8>) -> [f64; 3] {
    let [r, g, b] = [red, green, blue].map(linear);
    let x = lab_curve((0.4124 * r + 0.3576 * g + 0.1805 * b) / 0.95047);
    let y = lab_curve(0.2126 * r + 0.7152 * g + 0.0722 * b);
    let z = lab_curve((0.0193 * r + 0.1192 * g + 0.9505 * b) / 1.08883);
    [116.0 * y - 16.0, 500.0 * (x - y), 200.0 * (y - z)]
}

/// The sum over all pixels of the distance in CIELAB.
fn lab_error(image: &RgbaImage, target: &RgbaImage) -> f64 {
    let mut error = 0.0;
    for (&pixel, &wanted) in image.pixels().zip(target.pixels()) {
        let axes = lab(pixel).into_iter().zip(lab(wanted));
        let squared: f64 = axes.map(|(a, b)| (a - b).powi(2)).sum();
        error += squared.sqrt();
    }
    error
}

/// A light disc on a dark ground.
fn disc() -> RgbaImage {
    RgbaImage::from_fn(48, 48, |x, y| {
        let is_inside = x.abs_diff(24).pow(2) + y.abs_diff(24).pow(2) < 300;
        if is_inside {
            Rgba([255, 217, 138, 255])
        } else {
            Rgba([18, 59, 68, 255])
        }
    })
}

#[test]
fn a_target_lowers_the_lab_error_and_improving_only_lowers_it_further() {
    let folder = Folder::new();
    let target = disc();
    target.save(folder.path("disc.png")).unwrap();
    let sample = pixels(&open_image(repository("samples/knots.png")));
    let known = patterns(&sample, 3, Wrap::XY, 8);

    let error_with = |options: &str| {
        folder.ok(&format!("generate knots --seed 1 -o out.png {options}"));
        let map = folder.image("out.png");
        assert!(obeys(&pixels(&map), &known, 3, Wrap::NONE), "{options}");
        lab_error(&map, &target)
    };
    let plain = error_with("");
    let errors = [0, 30, 100, 400]
        .map(|rounds| error_with(&format!("--target disc.png --improve {rounds}")));

    assert!(errors[0] < plain * 2.0 / 3.0, "{errors:?} against {plain}");
    assert!(errors.is_sorted_by(|a, b| a >= b), "{errors:?}");
    assert!(errors[3] < errors[0], "{errors:?}");
}

#[test]
fn a_target_steers_glyphs_by_their_ink() {
    let folder = Folder::new();
    folder.draw("half.png", "#.");
    let map = glyphs(&folder.text("pipes --size 40x12 --target half.png --seed 1"));
    assert!(oracle::pipes_meet(&map, Wrap::NONE));

    let dark_half: Rows<char> = map.iter().map(|row| row[..20].to_vec()).collect();
    let light_half: Rows<char> = map.iter().map(|row| row[20..].to_vec()).collect();
    assert!(count(&dark_half, ' ') > 200);
    assert!(count(&light_half, ' ') < 40);
}

#[test]
fn text_csv_and_json_templates_pin_their_cells_and_set_the_size() {
    let folder = Folder::new();
    let json = r##"{
        "version": 1, "width": 2, "height": 3, "seed": 9,
        "legend": [{"name": "bend 3", "glyph": "┏", "color": "#5fd7d7"}, {"name": "straight 1"}],
        "cells": [[0, null], [null, null], [null, 1]]
    }"##;
    folder.write("t.txt", "┏*\n**\n*┃\n");
    folder.write("t.csv", "bend 3,\n?,?\n,straight 1\n");
    folder.write("t.json", json);

    let map = folder.text("pipes --template t.txt --unknown * --seed 1");
    assert!(map.starts_with('┏'), "{map}");
    assert!(map.ends_with("┃\n"), "{map}");
    assert_eq!(map.chars().count(), 9);

    for name in ["t.csv", "t.json"] {
        let from_file = folder.text(&format!("pipes --template {name} --seed 1"));
        assert_eq!(from_file, map, "{name}");
        let from_stdin = folder.piped_text(folder.bytes(name), "pipes --template - --seed 1");
        assert_eq!(from_stdin, map, "{name}");
    }
}

#[test]
fn an_image_template_pins_its_opaque_pixels_and_sets_the_size() {
    let folder = Folder::new();
    folder.draw("s.png", "#. .#");
    folder.draw("t.png", "___ __#");
    folder.ok("generate s.png --template t.png -o out.png");
    assert_eq!(folder.image("out.png"), picture(".#. #.#"));
}

#[test]
fn holes_constrain_nothing_and_stay_holes() {
    let folder = Folder::new();
    folder.write("s.txt", "ab\nba\n");
    folder.write("t.txt", "a??xa??\n???x???\n???x???\n");
    folder.write("clash.txt", "a??xb??\n???x???\n???x???\n");

    for (template, first_row) in [("t.txt", "abaxaba"), ("clash.txt", "abaxbab")] {
        let map = folder.text(&format!("s.txt --template {template} --hole x"));
        assert_eq!(map.lines().next(), Some(first_row));
    }

    let map = folder.json("s.txt --template clash.txt --hole x --require a=9 --format json");
    assert_eq!(map["cells"][0][3], -1);

    folder.write("m.json", map.to_string());
    let read_back = folder.json("s.txt --template m.json --format json");
    assert_eq!(read_back["cells"], map["cells"]);
}

#[test]
fn pins_that_clash_are_named_even_among_others() {
    let folder = Folder::new();
    folder.write("near.txt", "┃???\n?━┃?\n???┃\n");
    folder.fails(
        "pipes --template near.txt",
        exit::NO_SOLUTION,
        &["the pins `━` at (1, 1) and `┃` at (2, 1) clash"],
    );

    folder.write("far.txt", "\"????\n?~?^?\n????\"\n");
    folder.fails(
        "terrain --template far.txt",
        exit::NO_SOLUTION,
        &["`~` at (1, 1) and `^` at (3, 1) clash"],
    );

    folder.write("apart.txt", "~.~\n");
    folder.fails(
        "terrain --template apart.txt --connected water",
        exit::NO_SOLUTION,
        &["(0, 0)", "(2, 0)", "--connected water"],
    );
}

#[test]
fn bad_steering_is_refused_by_name() {
    let folder = Folder::new();
    folder.write("t.txt", "?Z\n");
    folder.write("ok.txt", "??\n");
    folder.write("new.json", r#"{"version": 2}"#);

    for (options, phrase) in [
        ("--template t.txt", "t.txt, cell (1, 0): unknown glyph `Z`"),
        ("--template ok.txt --size 9x9", "the template is 2x1"),
        ("--template new.json", "version 1, not 2"),
        ("--require space>200", "SYMBOL>=N"),
        ("--require space>=101%", "between 0% and 100%"),
        ("--forbid-block space", "SYMBOL:K"),
        ("--loop pip", "did you mean `pipe`?"),
        ("--improve 5", "nothing to score by"),
    ] {
        folder.refuses(&format!("pipes {options}"), &[phrase]);
    }
}

#[test]
fn counts_that_add_up_to_more_than_the_map_are_refuted_by_name() {
    Folder::new().fails(
        "pipes --size 40x10 --require space>=60% --require pipe>=60%",
        exit::NO_SOLUTION,
        &["'space>=60%' with --require 'pipe>=60%'", "400 cells"],
    );
}

#[test]
fn symbols_are_found_by_label() {
    let folder = Folder::new();
    let line = "castle --format csv --seed 1";
    assert_contains(&folder.text(line), "road");

    let without_roads = folder.text(&format!("{line} --require edge:road=0"));
    assert_lacks(&without_roads, "road");
}

#[test]
fn symbols_are_found_with_any_spelling_of_an_accent() {
    let map = Folder::new().piped_text("éx\nxx\n", "- -n 1 --size 1 --border e\u{301}");
    assert_eq!(map, "é\n");
}

#[test]
fn passes_chain_through_any_marks_even_when_a_glyph_is_a_comma() {
    let folder = Folder::new();
    let first = folder.text("lakes --size 20x6 --seed 1 --steps 8 --unknown X --require ,>=50%");
    assert_contains(&first, ",");

    let second = folder.pipe(first, "lakes --unknown X --template -");
    second.assert_code(exit::SUCCESS);
}

#[test]
fn a_large_loop_or_path_is_one_line() {
    let folder = Folder::new();
    let map = glyphs(&folder.text("pipes --size 120x80 --loop pipe --seed 1"));
    assert!(oracle::is_one_loop(&map, Wrap::NONE));
    let map = glyphs(&folder.text("pipes --size 90x60 --connected pipe --seed 1"));
    assert_eq!(oracle::pipe_network_count(&map, Wrap::NONE), 1);
}
