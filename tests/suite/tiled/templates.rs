//! Tiled maps as templates.

use super::{TILESET, layer, layers, map, sheet};
use crate::support::{Folder, assert_contains};

/// Trees stand only on grass, and a rock only in water.
fn project() -> Folder {
    let content = [
        TILESET,
        &layer("name='ground'", "1122 1122 1111"),
        &layer("name='top'", "3004 0300 0030"),
    ];
    let folder = sheet();
    folder.write("in.tmx", map(4, 3, &content.concat()));
    folder
}

/// The two layers of the map that completes a template of 3x1 cells.
fn filled(folder: &Folder, template_layers: &str, seed: u64) -> Vec<Vec<u32>> {
    folder.write("t.tmx", map(3, 1, &[TILESET, template_layers].concat()));
    let line = format!("in.tmx -n 1 --template t.tmx --seed {seed} --keep-tilesets --format tmx");
    layers(&folder.text(&line))
        .into_iter()
        .map(|rows| rows.concat())
        .collect()
}

#[test]
fn drawn_cells_stay_and_empty_ones_are_filled() {
    let folder = project();
    for seed in 1..=6 {
        let map = filled(
            &folder,
            &(layer("name='ground'", "101") + &layer("name='top'", "003")),
            seed,
        );
        assert_eq!([map[0][0], map[0][2], map[1][0], map[1][2]], [1, 1, 0, 3]);
        assert_ne!(map[0][1], 0);
    }
}

#[test]
fn a_tile_gets_what_must_lie_beneath_it() {
    for name in ["name='top'", "name='Tile Layer 1'"] {
        let map = filled(&project(), &layer(name, "430"), 1);
        assert_eq!([&map[0][..2], &map[1][..2]], [[2, 1], [4, 3]]);
    }
}

#[test]
fn a_layer_on_which_nothing_is_drawn_is_filled() {
    let folder = project();
    let template = layer("name='ground'", "111") + &layer("name='top'", "000");
    let maps: Vec<_> = (1..=6)
        .map(|seed| filled(&folder, &template, seed))
        .collect();
    assert!(maps.iter().all(|map| map[0] == [1, 1, 1]));
    assert!(maps.iter().any(|map| map[1].contains(&3)));
}

#[test]
fn a_stack_that_the_sample_lacks_is_named() {
    let folder = project();
    let content = [
        TILESET,
        &layer("name='ground'", "002"),
        &layer("name='top'", "003"),
    ];
    folder.write("t.tmx", map(3, 1, &content.concat()));
    folder.refuses(
        "in.tmx -n 1 --template t.tmx",
        &[
            "t.tmx, cell (2, 0)",
            "`water` on the layer `ground` and `tree` on the layer `top`",
        ],
    );
}

#[test]
fn an_infinite_template_is_told_its_size() {
    let folder = project();
    let template = map(3, 1, &[TILESET, &layer("name='ground'", "010")].concat());
    folder.write("t.tmx", template.replace("version", "infinite='1' version"));
    assert_contains(
        &folder.ok("in.tmx -n 1 --template t.tmx").stderr,
        "only the 1x1 cells",
    );
}

#[test]
fn a_self_contained_map_of_any_input_reads_back_as_its_template() {
    let folder = project();
    for input in ["in.tmx -n 1", "castle", "dungeon", "islands", "village"] {
        let text = |options: &str| folder.text(&format!("{input} {options} --format csv"));
        for name in ["t.tmx", "t.tmj"] {
            folder.ok(&format!("{input} --size 7x5 --seed 1 -o {name}"));
            assert_eq!(
                text(&format!("--template {name} --seed 2")),
                text("--size 7x5 --seed 1"),
                "{input}"
            );
        }
    }
}
