//! Templates, rules for the whole map, and preferences, at the sizes that people use.

use std::collections::HashSet;

use crate::support::oracle::{self, Rows, count, glyphs, maps, obeys, patterns, pixels};
use crate::support::{Folder, picture, repository};

const OPEN: oracle::Wrap = (false, false);

fn ten(line: &str) -> Vec<Rows<char>> {
    let maps = maps(&Folder::new().text(&format!("{line} --seed 1 --count 10")));
    assert_eq!(maps.len(), 10);
    maps
}

fn dungeon_patterns() -> std::collections::HashMap<Vec<char>, usize> {
    patterns(
        &glyphs(&std::fs::read_to_string(repository("samples/dungeon.txt")).unwrap()),
        3,
        (true, true),
        8,
    )
}

#[test]
fn counts_and_forbidden_blocks_hold_alone_and_together() {
    for (options, least, block) in [
        ("--require space>=200", 200, 99),
        ("--forbid-block space:3", 0, 3),
        ("--require space>=200 --forbid-block space:3", 200, 3),
    ] {
        for map in ten(&format!("pipes --size 40x10 {options}")) {
            assert!(
                oracle::pipes_meet(&map, OPEN)
                    && count(&map, ' ') >= least
                    && !oracle::has_block(&map, ' ', block, OPEN)
            );
        }
    }
    for map in ten("terrain --size 30x11 --require water=33.3% --require ^=1 --require beach<=25%")
    {
        assert!((count(&map, '~'), count(&map, '^')) == (110, 1) && count(&map, '.') <= 82);
    }
}

#[test]
fn the_longest_loop_that_a_count_allows_is_found() {
    for map in
        ten("pipes --size 40x10 --loop pipe --require space>=200 --maximize pipe --improve 300")
    {
        assert!(oracle::is_one_loop(&map, OPEN) && count(&map, ' ') == 200);
    }
}

#[test]
fn a_connected_dungeon_still_looks_like_one() {
    let known = dungeon_patterns();
    for map in ten("dungeon --size 80x40 --connected . --border # --require .>=25%") {
        assert!(
            obeys(&map, &known, 3, OPEN)
                && oracle::has_border(&map, '#')
                && oracle::regions(&map, OPEN, |cell| [cell == '.'; 4]) == 1
        );
        assert!(
            (800..2000).contains(&count(&map, '.'))
                && patterns(&map, 3, OPEN, 1).len() > known.len() / 2
        );
    }
}

#[test]
fn connected_pipes_make_a_path_between_two_pins() {
    let template = format!(
        "━{0}\n{1}{0}━\n",
        "?".repeat(39),
        ("?".repeat(40) + "\n").repeat(10)
    );
    for map in maps(
        &Folder::new()
            .pipe(
                template,
                "pipes --template - --connected pipe --seed 1 --count 10",
            )
            .stdout(),
    ) {
        assert!(
            oracle::pipes_meet(&map, OPEN)
                && oracle::regions(&map, OPEN, oracle::arms) == 1
                && (map[0][0], map[11][39]) == ('━', '━')
        );
    }
}

#[test]
fn use_all_places_every_pattern() {
    let known: HashSet<_> = dungeon_patterns().into_keys().collect();
    for map in ten("dungeon --size 32x32 --use-all") {
        assert_eq!(
            patterns(&map, 3, OPEN, 1)
                .into_keys()
                .collect::<HashSet<_>>(),
            known
        );
    }
}

#[test]
fn balance_at_least_halves_the_distance_from_the_sample() {
    let known = dungeon_patterns();
    let distance = |options: &str| {
        ten(&format!("dungeon --size 48x48 {options}"))
            .iter()
            .map(|map| oracle::distance(&known, &patterns(map, 3, OPEN, 1)))
            .sum::<f64>()
    };
    assert!(distance("--balance") < distance("") / 2.0);
}

fn lab([r, g, b, _]: [u8; 4]) -> [f64; 3] {
    let [r, g, b] = [r, g, b].map(|value| f64::from(value) / 255.0).map(|v| {
        if v > 0.04045 {
            ((v + 0.055) / 1.055).powf(2.4)
        } else {
            v / 12.92
        }
    });
    let xyz = [
        (0.4124 * r + 0.3576 * g + 0.1805 * b) / 0.95047,
        0.2126 * r + 0.7152 * g + 0.0722 * b,
        (0.0193 * r + 0.1192 * g + 0.9505 * b) / 1.08883,
    ];
    let [x, y, z] = xyz.map(|t| {
        if t > 0.008856 {
            t.cbrt()
        } else {
            7.787 * t + 16.0 / 116.0
        }
    });
    [116.0 * y - 16.0, 500.0 * (x - y), 200.0 * (y - z)]
}

#[test]
fn a_target_lowers_the_lab_error_and_improving_only_lowers_it_further() {
    let folder = Folder::new();
    let disc = |x: u32, y: u32| (x as i32 - 24).pow(2) + (y as i32 - 24).pow(2) < 300;
    let target = image::RgbaImage::from_fn(48, 48, |x, y| {
        if disc(x, y) {
            [255, 217, 138, 255]
        } else {
            [18, 59, 68, 255]
        }
        .into()
    });
    target.save(folder.path("disc.png")).unwrap();
    let known = patterns(
        &pixels(
            &image::open(repository("samples/knots.png"))
                .unwrap()
                .into_rgba8(),
        ),
        3,
        (true, true),
        8,
    );
    let error = |options: &str| {
        folder.ok(&format!("generate knots --seed 1 -o out.png {options}"));
        let map = folder.image("out.png");
        assert!(obeys(&pixels(&map), &known, 3, OPEN));
        map.pixels()
            .zip(target.pixels())
            .map(|(a, b)| {
                (0..3)
                    .map(|axis| (lab(a.0)[axis] - lab(b.0)[axis]).powi(2))
                    .sum::<f64>()
                    .sqrt()
            })
            .sum::<f64>()
    };
    let errors =
        [0, 30, 100, 400].map(|rounds| error(&format!("--target disc.png --improve {rounds}")));
    assert!(
        errors[0] < error("") * 0.6 && errors.is_sorted_by(|a, b| a >= b) && errors[3] < errors[0],
        "{errors:?}"
    );
}

#[test]
fn a_target_steers_glyphs_by_their_ink() {
    let map = glyphs(
        &Folder::new()
            .draw("half.png", "#.")
            .text("pipes --size 40x12 --target half.png --seed 1"),
    );
    let blanks = |from: usize| {
        map.iter()
            .map(|row| {
                row[from..from + 20]
                    .iter()
                    .filter(|&&glyph| glyph == ' ')
                    .count()
            })
            .sum::<usize>()
    };
    assert!(oracle::pipes_meet(&map, OPEN) && blanks(0) > 200 && blanks(20) < 40);
}

#[test]
fn templates_in_every_format_pin_their_cells_and_set_the_size() {
    let folder = Folder::new();
    folder
        .write("t.txt", "┏*\n**\n*┃\n")
        .write("t.csv", "bend 3,\n?,?\n,straight 1\n");
    let legend =
        r##"[{"name": "bend 3", "glyph": "┏", "color": "#5fd7d7"}, {"name": "straight 1"}]"##;
    folder.write("t.json", format!(r#"{{"version": 1, "width": 2, "height": 3, "seed": 9, "legend": {legend}, "cells": [[0, null], [null, null], [null, 1]]}}"#));
    let map = folder.text("pipes --template t.txt --unknown * --seed 1");
    assert!(map.starts_with('┏') && map.ends_with("┃\n") && map.chars().count() == 9);
    for name in ["t.csv", "t.json"] {
        assert_eq!(
            folder.text(&format!("pipes --template {name} --seed 1")),
            map
        );
        assert_eq!(
            folder
                .pipe(folder.bytes(name), "pipes --template - --seed 1")
                .stdout(),
            map
        );
    }
    folder
        .draw("s.png", "#. .#")
        .draw("t.png", "___ __#")
        .ok("generate s.png --template t.png -o out.png");
    assert_eq!(folder.image("out.png"), picture(".#. #.#"));
}

#[test]
fn holes_constrain_nothing_and_stay_holes() {
    let folder = Folder::new();
    folder
        .write("s.txt", "ab\nba\n")
        .write("t.txt", "a??xa??\n???x???\n???x???\n")
        .write("clash.txt", "a??xb??\n???x???\n???x???\n");
    for (name, first) in [("t", "abaxaba"), ("clash", "abaxbab")] {
        assert_eq!(
            folder
                .text(&format!("s.txt --template {name}.txt --hole x"))
                .lines()
                .next(),
            Some(first)
        );
    }
    let map = folder.json("s.txt --template clash.txt --hole x --require a=9 --format json");
    assert_eq!(map["cells"][0][3], -1);
    assert_eq!(
        folder
            .write("m.json", map.to_string())
            .json("s.txt --template m.json --format json")["cells"],
        map["cells"]
    );
}

#[test]
fn pins_that_clash_are_named_even_among_others() {
    let folder = Folder::new();
    folder.write("near.txt", "┃???\n?━┃?\n???┃\n").fails(
        "pipes --template near.txt",
        1,
        &["the pins `━` at (1, 1) and `┃` at (2, 1) clash"],
    );
    folder.write("far.txt", "\"????\n?~?^?\n????\"\n").fails(
        "terrain --template far.txt",
        1,
        &["`~` at (1, 1) and `^` at (3, 1) clash"],
    );
    folder.write("apart.txt", "~.~\n").fails(
        "terrain --template apart.txt --connected water",
        1,
        &["(0, 0)", "(2, 0)", "--connected water"],
    );
}

#[test]
fn bad_steering_is_refused_by_name() {
    let folder = Folder::new();
    folder
        .write("t.txt", "?Z\n")
        .write("ok.txt", "??\n")
        .write("new.json", r#"{"version": 2}"#);
    for (line, phrase) in [
        (
            "pipes --template t.txt",
            "t.txt, cell (1, 0): unknown glyph `Z`",
        ),
        ("pipes --template ok.txt --size 9x9", "the template is 2x1"),
        ("pipes --template new.json", "version 1, not 2"),
        ("pipes --require space>200", "SYMBOL>=N"),
        ("pipes --require space>=101%", "between 0% and 100%"),
        ("pipes --forbid-block space", "SYMBOL:K"),
        ("pipes --loop pip", "did you mean `pipe`?"),
        ("pipes --improve 5", "nothing to score by"),
    ] {
        folder.fails(line, 2, &[phrase]);
    }
}

#[test]
fn counts_that_add_up_to_more_than_the_map_are_refuted_by_name() {
    Folder::new().fails(
        "pipes --size 40x10 --require space>=60% --require pipe>=60%",
        1,
        &["'space>=60%' with --require 'pipe>=60%'", "400 cells"],
    );
}

#[test]
fn symbols_are_found_by_label_or_with_any_spelling_of_an_accent() {
    let folder = Folder::new();
    assert!(
        !folder
            .text("castle --require edge:road=0 --format csv --seed 1")
            .contains("road")
    );
    assert_eq!(
        folder
            .pipe("éx\nxx\n", "- -n 1 --size 1 --border e\u{301}")
            .stdout(),
        "é\n"
    );
}

#[test]
fn passes_chain_through_any_marks_even_when_a_glyph_is_a_comma() {
    let folder = Folder::new();
    let first = folder.text("lakes --size 20x6 --seed 1 --steps 8 --unknown X --require ,>=50%");
    assert!(first.contains(',') && folder.pipe(first, "lakes --unknown X --template -").code == 0);
}
