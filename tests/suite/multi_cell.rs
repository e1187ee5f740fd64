//! Tiles that cover several cells. `brute_force` has them in every mix of options.

use std::collections::BTreeSet;

use image::imageops::rotate270;

use crate::support::oracle::{self, Wrap, glyphs};
use crate::support::{Folder, assert_contains, exit, picture, tile};

/// A lawn, and a house of 3x2 cells with these further keys.
fn houses(keys: &str) -> Folder {
    let folder = Folder::new();
    let house = tile(
        "house",
        &format!("cells = '3x2';glyph = ['abc', 'def'];{keys}"),
    );
    folder.write("t.toml", tile("lawn", "glyph = '.';weight = 4") + &house);
    folder
}

/// How many houses show, whole or in part. Each cell says where its house begins.
fn house_count(map: &str) -> usize {
    let mut corners = BTreeSet::new();
    for (y, row) in (0..).zip(glyphs(map)) {
        for (x, glyph) in (0..).zip(row) {
            if let Some(index) = "abcdef".find(glyph) {
                corners.insert([x - index as isize % 3, y - index as isize / 3]);
            }
        }
    }
    corners.len()
}

fn cell_count(map: &str) -> usize {
    map.chars().filter(char::is_ascii_lowercase).count()
}

#[test]
fn they_are_whole_and_count_once() {
    let maps = houses("").text("t.toml --size 12x9 --require 'house=5' --count 20 --seed 1");
    for map in maps.split("\n\n") {
        assert_eq!([house_count(map), cell_count(map)], [5, 30], "{map}");
    }
}

#[test]
fn one_that_may_be_cut_still_counts_once() {
    let folder = houses("may-cut = true");
    let maps = folder.text("t.toml --size 7x5 --require 'house=4' --count 40 --seed 1");
    assert!(
        maps.split("\n\n").all(|map| house_count(map) == 4),
        "{maps}"
    );
    assert!(maps.split("\n\n").any(|map| map.starts_with('f')), "{maps}");
    assert_eq!(
        folder.text("t.toml --size 2x2 --require 'house=4'"),
        "fd\nca\n"
    );
}

#[test]
#[ignore = "needs clingo"]
fn clingo_counts_them_alike() {
    let folder = houses("may-cut = true");
    let options = "t.toml --size 2x2 --require house=4";
    let script =
        format!("wavefold export {options} | clingo | wavefold generate {options} --answer -");
    assert_eq!(folder.shell(&script).stdout(), "fd\nca\n");

    let answers = |options: &str| {
        let program = format!("wavefold export t.toml {options} | clingo 0 | grep -c '^Answer'");
        folder.shell(&program).stdout()
    };
    // Either row, at any of the five places where it shows.
    assert_eq!(answers("--size 3x1 --require house=1"), "10\n");
}

#[test]
fn a_share_counts_cells_and_too_many_are_refuted_at_once() {
    let folder = houses("");
    let map = folder.text("t.toml --size 10x6 --require 'house=20%' --seed 1");
    assert_eq!(cell_count(&map), 12);
    folder.fails(
        "t.toml --size 30 --require 'house>=151'",
        exit::NO_SOLUTION,
        &["house>=151"],
    );
}

#[test]
fn they_cross_a_wrapped_edge_and_the_seams_of_an_endless_map() {
    let folder = houses("");
    let maps = folder.text("t.toml --size 3x2 --wrap xy --require 'house=1' --count 60 --seed 1");
    let rolled = BTreeSet::from_iter(maps.trim_end().split("\n\n"));
    assert_eq!(rolled.len(), 6);

    let rows = folder.head("t.toml --size 9 --endless --seed 1", 300);
    let map = glyphs(&rows);
    let whole_count = oracle::windows(&map, 2, Wrap::NONE)
        .concat()
        .iter()
        .filter(|it| it[..] == ['a', 'b', 'd', 'e'])
        .count();
    assert_eq!(oracle::count(&map, 'd'), whole_count);
}

#[test]
fn they_turn_and_mirror_as_a_whole() {
    let folder = Folder::new();
    let keys = "cells = '3x2';glyph = ['┌─┐', '└xy'];rotate = true;mirror = true";
    folder.write("t.toml", tile("hall", keys));
    let maps = folder.text("t.toml --size 2x3 --count 40 --seed 1");
    let expected = ["┌y\n│x\n└┘", "y┐\nx│\n└┘", "┌┐\nx│\ny┘", "┌┐\n│x\n└y"];
    assert_eq!(
        BTreeSet::from_iter(maps.trim_end().split("\n\n")),
        expected.into()
    );

    let names = folder.text("t.toml --size 3x2 --require 'hall 2=1' --format csv");
    assert!(
        names.starts_with("hall 2[0],hall 2[1],hall 2[2]\n"),
        "{names}"
    );

    folder.write(
        "t.toml",
        tile(
            "slab",
            "cells = '2x1';glyph = '#';rotate = true;mirror = true",
        ),
    );
    assert_contains(
        &folder.text("check t.toml"),
        "0 (2x1 cells)   1 (1x2 cells)\n",
    );
}

#[test]
fn each_cell_of_a_side_can_have_its_own_label_and_a_road_runs_through() {
    let folder = Folder::new();
    let toml = [
        tile("lawn", "glyph = '.'"),
        tile("end", "glyph = 'o';edges = { up = 'road' }"),
        tile(
            "gate",
            "cells = '2x1';glyph = 'ab';edges = { down = ['', 'road'] }",
        ),
    ];
    folder.write("t.toml", toml.concat() + "[outside]\nup = ''\ndown = ''");
    assert_eq!(
        folder.text("t.toml --size 2x2 --require 'gate=1' --connected road"),
        "ab\n.o\n"
    );
}

#[test]
fn lists_of_neighbours_hold_only_on_the_outside() {
    let folder = houses("next-to = ['lawn'];weight = 50");
    let map = folder.text("t.toml --size 20x12 --seed 1");
    assert!(house_count(&map) > 5, "{map}");
    for pair in oracle::touching_pairs(&glyphs(&map)) {
        let [from, to] = [pair.from, pair.to].map(|glyph| glyph as i32);
        assert!(
            pair.from == '.' || pair.to == '.' || [1, 3].contains(&(from - to).abs()),
            "{map}"
        );
    }
}

#[test]
fn an_image_or_a_block_of_sprites_is_dealt_out_to_the_cells() {
    let folder = Folder::new();
    let house = picture("abcd efgh");
    folder
        .save("house.png", &house)
        .draw("sheet.png", "...... ...... ..abcd ..efgh");
    folder.write(
        "image.toml",
        tile("house", "cells = '2x1';image = 'house.png'"),
    );
    let sheet = "[sheet]\nimage = 'sheet.png'\ntile-size = 2\n";
    folder.write(
        "sprite.toml",
        sheet.to_owned() + &tile("house", "cells = '2x1';sprite = 4"),
    );
    for name in ["image", "sprite"] {
        folder.ok(&format!("{name}.toml --size 2x1 -o out.png"));
        assert_eq!(folder.image("out.png"), house);
    }

    folder.write(
        "sprite.toml",
        sheet.to_owned() + &tile("house", "cells = '2x1';sprite = 5"),
    );
    folder.refuses("sprite.toml", &["sprite.toml:7:10", "past the sheet"]);
    folder.write(
        "image.toml",
        tile("house", "cells = '3x1';image = 'house.png'"),
    );
    folder.refuses("image.toml", &["4x2", "not 3x1 equal cells"]);
}

#[test]
fn a_larger_image_in_a_folder_covers_several_cells() {
    let folder = Folder::new();
    let pond = picture("...... .abcd. ......");
    folder
        .draw("t/lawn.png", "... ... ...")
        .save("t/pond.png", &pond);
    assert_contains(&folder.text("check t -o sheet.png"), "(2x1 cells)");

    folder.ok("t --size 2x1 --require 'pond=1' -o out.png");
    assert_eq!(folder.image("out.png"), pond);
    folder.ok("t --symmetry 4 --size 1x2 --require 'pond 1=1' -o out.png");
    assert_eq!(folder.image("out.png"), rotate270(&pond));
}

#[test]
fn they_can_be_several_layers_high() {
    let folder = Folder::new();
    let pillar = tile("pillar", "cells = '1x1x3';glyph = ['a', 'b', 'c']");
    folder.write("t.toml", tile("air", "glyph = '.'") + &pillar);
    let map = folder.text("t.toml --size 1x1x3 --require 'pillar=1'");
    assert_eq!(map, "a\n\x0c\nb\n\x0c\nc\n");
}

#[test]
fn mistakes_are_pointed_at() {
    let folder = Folder::new();
    let refuses = |keys: &str, phrase: &str| {
        folder
            .write("t.toml", tile("a", keys))
            .refuses("t.toml", &["t.toml:", phrase])
    };
    refuses("cells = '2x2';glyph = ['ab', 'c']", "2 rows of 2 glyphs");
    refuses(
        "cells = '2x2';glyph = 'a';edges = { up = ['x'] }",
        "has 2 cells, but this list has 1 label",
    );
    refuses("cells = '0x2';glyph = 'a'", "at least 1");
    refuses("cells = 999;glyph = 'a'", "at most 4096 cells");
    refuses("glyph = 'a';may-cut = true", "only a tile with `cells`");

    folder.write("t.toml", tile("a", "cells = '2x1';glyph = 'ab'"));
    folder.fails(
        "t.toml --size 1",
        exit::NO_SOLUTION,
        &["keeping tiles whole"],
    );
}

#[test]
fn a_mirror_flips_them_as_a_whole() {
    let folder = Folder::new();
    let keys = "cells = '4x3';glyph = ['┌──┐', '│  │', '└+─┘'];mirror = true";
    folder.write("t.toml", tile("lawn", "glyph = '.'") + &tile("house", keys));
    let maps = folder.text("t.toml --size 8x3 --mirror x --require house=2 --count 20 --seed 1");
    let expected = [
        "┌──┐┌──┐\n│  ││  │\n└+─┘└─+┘",
        "┌──┐┌──┐\n│  ││  │\n└─+┘└+─┘",
    ];
    let found = BTreeSet::from_iter(maps.trim_end().split("\n\n"));
    assert_eq!(found, expected.into());

    // The labels that run through a tile are in no particular order, so they must not be compared.
    let folder = houses("edges = { left = 'ha', right = 'ha', up = 'wall', down = 'wall' }");
    let map = folder.text("t.toml --size 6x2 --mirror x --require house=2");
    assert_eq!(map, "abcabc\ndefdef\n");
}

#[test]
fn a_house_at_the_end_of_a_road_is_a_leaf() {
    let folder = houses("edges = { down = ['road', '', ''] }");
    let road = tile("road", "glyph = '│';edges = { up = 'road', down = 'road' }");
    folder.write("t.toml", folder.read("t.toml") + &road);
    let map = folder.text("t.toml --size 3x3 --tree road --require house=1 --require '│=1'");
    assert_eq!(map, "abc\ndef\n│..\n");
    assert_eq!(folder.text("t.toml --size 3x2 --tree house"), "abc\ndef\n");
}

#[test]
fn a_loop_runs_through_a_tile_with_two_doors() {
    let folder = houses("edges = { down = ['road', '', 'road'] }");
    let bend = "glyph = '└';edges = { up = 'road', right = 'road' };rotate = true";
    let straight = "glyph = '─';edges = { left = 'road', right = 'road' }";
    let roads = tile("bend", bend) + &tile("straight", straight);
    folder.write("t.toml", folder.read("t.toml") + &roads);
    let map = folder.text("t.toml --size 3x3 --loop road --require house=1");
    assert_eq!(map, "abc\ndef\n└─┘\n");
}

#[test]
fn a_large_tile_with_blank_edges_mirrors_itself_whatever_the_other_tiles_are() {
    let folder = Folder::new();
    let tiles = "[[tile]]\nname = 'tower'\nglyph = ['a', 'b']\ncells = '1x2'\nmay-cut = false\n\
                 [[tile]]\nname = 'hook'\nglyph = 'j'\nedges = { up = 'rope' }\n";
    folder.write("t.toml", tiles);
    let map = folder.ok("t.toml --size 1x2 --mirror y --require tower=1");
    assert_eq!(map.stdout(), "a\nb\n");
}
