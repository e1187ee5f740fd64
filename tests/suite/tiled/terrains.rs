//! Tiled tilesets as inputs.

use std::collections::{HashMap, HashSet};

use image::{Rgba, RgbaImage};
use serde_json::json;

use super::{cases, layers};
use crate::support::oracle::Rows;
use crate::support::{Folder, assert_contains};

/// A tile's terrains as three rows of three. The middle is always 0.
pub type Patch = [[u32; 3]; 3];

/// Where each of the eight colours of a Wang id lies, as a column and a row.
const PLACES: [(usize, usize); 8] = [
    (1, 0),
    (2, 0),
    (2, 1),
    (2, 2),
    (1, 2),
    (0, 2),
    (0, 1),
    (0, 0),
];

pub fn patch(colors: &[u32]) -> Patch {
    let mut patch = [[0; 3]; 3];
    for ((x, y), &color) in PLACES.into_iter().zip(colors) {
        patch[y][x] = color;
    }
    patch
}

/// As Tiled's manual says: first along the diagonal, then across, then down.
fn flipped(patch: Patch, gid: u32) -> Patch {
    std::array::from_fn(|y| {
        std::array::from_fn(|x| {
            let y = if gid & 0x4000_0000 != 0 { 2 - y } else { y };
            let x = if gid & 0x8000_0000 != 0 { 2 - x } else { x };
            if gid & 0x2000_0000 != 0 {
                patch[x][y]
            } else {
                patch[y][x]
            }
        })
    })
}

/// `patches` are by id, and the first gid is 1. An empty cell has no terrain anywhere.
#[track_caller]
pub fn assert_all_meet(gids: &Rows<u32>, patches: &HashMap<u32, Patch>) {
    let at = |x: usize, y: usize| match gids[y][x] {
        0 => Patch::default(),
        gid => flipped(patches[&((gid & 0x0fff_ffff) - 1)], gid),
    };
    for y in 0..gids.len() {
        for x in 0..gids[0].len() {
            if x > 0 {
                assert_eq!(
                    at(x - 1, y).map(|row| row[2]),
                    at(x, y).map(|row| row[0]),
                    "{x},{y}"
                );
            }
            if y > 0 {
                assert_eq!(at(x, y - 1)[2], at(x, y)[0], "{x},{y}");
            }
        }
    }
}

/// Plain, one corner, one side, two opposite corners, three corners, and plain in the other
/// terrain.
const CORNERS: [[u32; 8]; 6] = [
    [0, 1, 0, 1, 0, 1, 0, 1],
    [0, 2, 0, 1, 0, 1, 0, 1],
    [0, 2, 0, 2, 0, 1, 0, 1],
    [0, 2, 0, 1, 0, 2, 0, 1],
    [0, 2, 0, 2, 0, 2, 0, 1],
    [0, 2, 0, 2, 0, 2, 0, 2],
];
/// A blank, an end, a bend, and a bend with its corner filled.
const MIXED: [[u32; 8]; 5] = [
    [1, 1, 1, 1, 1, 1, 1, 1],
    [2, 1, 1, 1, 1, 1, 1, 1],
    [2, 1, 2, 1, 1, 1, 1, 1],
    [2, 2, 2, 1, 1, 1, 1, 1],
    [2, 2, 2, 1, 2, 1, 1, 1],
];

/// A folder with `t.tsx`, whose tiles are pictures of their terrains.
fn tileset(tiles: &[[u32; 8]], kind: &str, extra: &str) -> Folder {
    let folder = Folder::new();
    let sheet = RgbaImage::from_fn(3 * tiles.len() as u32, 3, |x, y| {
        let color = patch(&tiles[x as usize / 3])[y as usize][x as usize % 3];
        Rgba([color as u8 * 100, 0, 0, 255])
    });
    folder.save("t.png", &sheet);

    let mut listed = String::new();
    for (id, colors) in tiles.iter().enumerate() {
        let colors = colors.map(|color| color.to_string()).join(",");
        listed += &format!("<wangtile tileid='{id}' wangid='{colors}'/>");
    }
    folder.write("t.tsx", format!(
        "<tileset name='t' tilewidth='3' tileheight='3'><image source='t.png'/>{extra}<wangsets>\
            <wangset name='unused'/>\
            <wangset name='shore' type='{kind}'>\
                <wangcolor name='land'/><wangcolor name='sea'/>{listed}\
            </wangset>\
        </wangsets></tileset>"
    ));
    folder
}

fn generated(folder: &Folder, options: &str) -> Rows<u32> {
    let line = format!("{options} --size 16 --seed 1 --keep-tilesets --format tmx");
    layers(&folder.text(&line)).remove(0)
}

fn patches(tiles: &[[u32; 8]]) -> HashMap<u32, Patch> {
    (0..)
        .zip(tiles.iter().map(|colors| patch(colors)))
        .collect()
}

fn flips(gids: &Rows<u32>) -> HashSet<u32> {
    gids.iter().flatten().map(|gid| gid >> 29).collect()
}

#[test]
fn corners_and_edges_meet_in_every_allowed_orientation() {
    let edges =
        MIXED.map(|colors| std::array::from_fn(|it| if it % 2 == 0 { colors[it] } else { 0 }));
    let all = "<transformations hflip='1' vflip='1' rotate='1'/>";
    for (tiles, kind) in [
        (&CORNERS[..], "corner"),
        (&MIXED, "mixed"),
        (&edges, "edge"),
    ] {
        let gids = generated(&tileset(tiles, kind, all), "t.tsx");
        assert_all_meet(&gids, &patches(tiles));
        assert!(flips(&gids).len() >= 4, "{kind}");
    }
}

#[test]
fn only_the_allowed_transformations_are_used() {
    for (allowed, expected) in [
        ("", &[0][..]),
        ("hflip='1'", &[0, 4]),
        ("vflip='1'", &[0, 2]),
        ("hflip='1' vflip='1'", &[0, 2, 4, 6]),
        ("rotate='1'", &[0, 3, 5, 6]),
    ] {
        let folder = tileset(&CORNERS, "corner", &format!("<transformations {allowed}/>"));
        let mut used = HashSet::new();
        for seed in 1..=8 {
            let line = format!("t.tsx --size 2 --seed {seed} --keep-tilesets --format tmx");
            used.extend(flips(&layers(&folder.text(&line))[0]));
        }
        used.extend(flips(&generated(&folder, "t.tsx")));
        assert_eq!(used, expected.iter().copied().collect(), "{allowed}");
    }
}

#[test]
fn an_untransformed_tile_can_be_preferred() {
    let tiles = [CORNERS[0], CORNERS[1], [0, 1, 0, 1, 0, 1, 0, 2]];
    let count = |prefer: u8| {
        let extra = format!("<transformations hflip='1' preferuntransformed='{prefer}'/>");
        let map = tileset(&tiles, "corner", &extra).json("t.tsx --size 1 --format json");
        map["legend"].as_array().unwrap().len()
    };
    assert_eq!([count(0), count(1)], [5, 3]);
}

#[test]
fn an_isometric_tile_is_mirrored_along_a_diagonal_of_its_grid() {
    let extra = "<grid orientation='isometric' width='3' height='2'/><transformations hflip='1'/>";
    let corners =
        |bits: usize| std::array::from_fn(|it| (it % 2 * (1 + (bits >> (it / 2)) % 2)) as u32);
    let tiles: Vec<[u32; 8]> = (0..16).map(corners).collect();
    let gids = generated(&tileset(&tiles, "corner", extra), "t.tsx");
    let as_diagonal = |gid: &u32| {
        if gid >> 31 == 1 {
            gid ^ 0xa000_0000
        } else {
            *gid
        }
    };
    assert_eq!(flips(&gids), HashSet::from([0, 4]));
    let gids = gids
        .iter()
        .map(|row| row.iter().map(as_diagonal).collect())
        .collect();
    assert_all_meet(&gids, &patches(&tiles));
}

#[test]
fn probabilities_are_weights_and_a_terrain_is_a_symbol() {
    let extra = "<tile id='1' probability='0.1'/><tile id='2' probability='0'/>";
    let gids = generated(&tileset(&[CORNERS[0]; 3], "corner", extra), "t.tsx").concat();
    let count = |gid: u32| gids.iter().filter(|&&other| other == gid).count();
    assert!((10..=40).contains(&count(2)), "{}", count(2));
    assert_eq!(count(3), 0);

    let folder = tileset(&CORNERS, "corner", "<transformations rotate='1'/>");
    assert_eq!(
        generated(&folder, "t.tsx --require sea=0"),
        vec![vec![1; 16]; 16]
    );
}

#[test]
fn old_terrains_and_old_wang_sets_give_the_same_tiles() {
    let folder = tileset(&CORNERS, "corner", "<transformations rotate='1'/>");
    let head = "<tileset name='t' tilewidth='3' tileheight='3'><image source='t.png'/>\
        <transformations rotate='1'/>";
    let mut terrains =
        format!("{head}<terraintypes><terrain name='a'/><terrain name='b'/></terraintypes>");
    let mut old_set = format!(
        "{head}<wangsets><wangset name='w'><wangedgecolor/><wangcornercolor/><wangcornercolor/>"
    );
    let mut tiles = Vec::new();
    for (id, colors) in CORNERS.iter().enumerate() {
        let [a, b, c, d] = [7, 1, 5, 3].map(|index| colors[index] - 1);
        terrains += &format!("<tile id='{id}' terrain='{a},{b},{c},{d}'/>");
        tiles.push(json!({"id": id, "terrain": [a, b, c, d]}));
        let digits: String = colors.iter().rev().map(u32::to_string).collect();
        old_set += &format!("<wangtile tileid='{id}' wangid='0x{digits}'/>");
    }
    folder.write("terrains.tsx", terrains + "</tileset>");
    folder.write("old.tsx", old_set + "</wangset></wangsets></tileset>");
    let in_json = json!({
        "name": "t", "tilewidth": 3, "tileheight": 3, "image": "t.png", "tiles": tiles,
        "terrains": [{"name": "a"}, {"name": "b"}], "transformations": {"rotate": true},
    });
    folder.write("terrains.json", in_json.to_string());

    for name in ["terrains.tsx", "old.tsx", "terrains.json"] {
        assert_eq!(
            generated(&folder, name),
            generated(&folder, "t.tsx"),
            "{name}"
        );
    }
}

#[test]
fn one_of_several_sets_is_picked_by_name() {
    let folder = tileset(&CORNERS, "corner", "");
    let other = "<wangset name='flood'><wangcolor/><wangtile tileid='5' wangid='1,1,1,1,1,1,1,1'/></wangset>";
    folder.write(
        "t.tsx",
        folder
            .read("t.tsx")
            .replace("</wangsets>", &format!("{other}</wangsets>")),
    );
    assert_contains(
        &folder.ok("t.tsx").stderr,
        "took the terrain set `shore`; --subset picks another: `flood`",
    );
    assert_eq!(
        generated(&folder, "t.tsx --subset flood"),
        vec![vec![6; 16]; 16]
    );
    folder.refuses("t.tsx --subset flod", &["did you mean `flood`?"]);
    folder.refuses("t.tsx --subset unused", &["has no tiles"]);
}

#[test]
fn a_tileset_without_terrains_says_what_to_do() {
    for name in ["t.tsx", "t.tsj"] {
        cases().refuses(name, &[name, "no terrain set", "paint a small map"]);
    }
}

#[test]
fn preferring_untransformed_tiles_keeps_one_variant_for_each_new_terrain() {
    let report = Folder::with_inputs("tricky").json("check prefer.tsx --json");
    assert_eq!(report["patterns"], 2);
}
