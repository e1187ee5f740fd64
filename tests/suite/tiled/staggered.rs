//! Hexagonal maps, and staggered isometric ones.

use std::collections::BTreeSet;

use image::{Rgba, RgbaImage};

use super::{assert_looks_alike, cases, layers, rasterize};
use crate::support::Folder;
use crate::support::board::Shape;
use crate::support::oracle::Rows;

/// Each stagger, with its attributes.
pub fn staggers() -> Vec<(Shape, String)> {
    let mut staggers = Vec::new();
    for (is_flat, axis) in [(false, "y"), (true, "x")] {
        for (shifts_odd, index) in [(true, "odd"), (false, "even")] {
            let shape = Shape {
                is_flat,
                shifts_odd,
                wrap: [false; 2],
            };
            staggers.push((
                shape,
                format!(r#"staggeraxis="{axis}" staggerindex="{index}""#),
            ));
        }
    }
    staggers
}

/// A map of the two tiles of `tiles.png`, which are 28 pixels a side.
fn map(attributes: &str, gids: &Rows<u32>) -> String {
    let size = format!(r#"width="{}" height="{}""#, gids[0].len(), gids.len());
    let data: Vec<String> = gids.concat().iter().map(u32::to_string).collect();
    format!(
        r#"<map version="1.8" {attributes} {size} tilewidth="28" tileheight="28">
        <tileset firstgid="1" name="t" tilewidth="28" tileheight="28">
        <image source="tiles.png" width="56" height="28"/></tileset>
        <layer name="ground" {size}><data encoding="csv">{}</data></layer></map>"#,
        data.join(",")
    )
}

/// Discs whose quarters have colours of their own.
fn folder_with_tiles() -> Folder {
    let pixel = |x: u32, y: u32| {
        let is_inside = (x % 28).abs_diff(14).pow(2) + y.abs_diff(14).pow(2) < 100;
        Rgba([
            (x / 14 * 80) as u8,
            (y / 14 * 255) as u8,
            90,
            if is_inside { 255 } else { 0 },
        ])
    };
    let folder = Folder::new();
    folder.save("tiles.png", &RgbaImage::from_fn(56, 28, pixel));
    folder
}

/// A few cells of tile 2, no two of which touch, on tile 1.
fn sparse() -> Rows<u32> {
    let row = |y| {
        (0..9)
            .map(|x| if x % 3 == 1 && y % 3 == 1 { 2 } else { 1 })
            .collect()
    };
    (0..9).map(row).collect()
}

#[test]
fn a_level_keeps_its_samples_stagger_and_neighbours() {
    let folder = folder_with_tiles();
    for (shape, stagger) in staggers() {
        let attributes = format!(r#"orientation="hexagonal" hexsidelength="14" {stagger}"#);
        folder.write("in.tmx", map(&attributes, &sparse()));
        folder.ok("generate in.tmx -n 1 --size 30 --seed 1 --keep-tilesets -o out.tmx");
        let text = folder.read("out.tmx");
        assert!(
            attributes
                .split(' ')
                .all(|attribute| text.contains(attribute)),
            "{text}"
        );
        assert_eq!(
            shape.of(layers(&text).remove(0)).pairs(),
            shape.of(sparse()).pairs()
        );
    }
}

#[test]
fn diamonds_touch_only_those_in_the_next_rows() {
    let folder = folder_with_tiles();
    let stripes: Rows<u32> = (0..6).map(|y| vec![y % 2 + 1; 5]).collect();
    folder.write(
        "in.tmx",
        map(
            r#"orientation="staggered" staggeraxis="y" staggerindex="odd""#,
            &stripes,
        ),
    );
    // No two of a kind touch, so each is a region of its own.
    folder.fails(
        "generate in.tmx -n 1 --size 4x2 --connected 0",
        1,
        &["no solution"],
    );
    folder.ok("generate in.tmx -n 1 --size 9x8 --keep-tilesets -o out.tmx");
    let rows = layers(&folder.read("out.tmx")).remove(0);
    assert!(
        rows.windows(2)
            .all(|pair| pair[0].iter().all(|gid| !pair[1].contains(gid)))
    );
}

#[test]
fn a_tile_turned_by_sixths_is_a_symbol_of_its_own() {
    let folder = cases();
    folder.ok("generate hexflag.tmx -n 1 --use-all --size 20 --seed 1 --keep-tilesets -o out.tmx");
    let gids: BTreeSet<u32> = layers(&folder.read("out.tmx"))[0]
        .concat()
        .into_iter()
        .collect();
    assert_eq!(gids, [1, 2, 0x1000_0001].into());
}

#[test]
#[ignore = "needs Tiled"]
fn tiled_draws_diamonds_and_hexagonal_tilesets_as_we_do() {
    let folder = folder_with_tiles();
    let mut inputs = vec!["realm".to_owned()];
    for (index, (_, stagger)) in staggers().into_iter().enumerate() {
        inputs.push(format!("{index}.tmx"));
        folder.write(
            &format!("{index}.tmx"),
            map(&format!(r#"orientation="staggered" {stagger}"#), &sparse()),
        );
    }
    for input in inputs {
        for output in ["ours.png", "out.tmx"] {
            folder.ok(&format!("generate {input} --size 9x8 --seed 1 -o {output}"));
        }
        assert_looks_alike(
            &folder.image("ours.png"),
            &rasterize(&folder, "out.tmx"),
            &input,
        );
    }
}

#[test]
#[ignore = "needs Tiled"]
fn each_flag_turns_a_hexagon_as_in_tiled() {
    let folder = folder_with_tiles();
    for flags in 0..16 {
        let gids = vec![vec![flags << 28 | 1; 2]; 2];
        folder.write(
            "in.tmx",
            map(r#"orientation="hexagonal" hexsidelength="14""#, &gids),
        );
        folder.ok("generate in.tmx -n 1 --size 2 -o ours.png");
        let ours = folder.image("ours.png");
        let theirs = rasterize(&folder, "in.tmx");
        // Turned pixels are rounded a little differently.
        let pairs = ours
            .pixels()
            .zip(theirs.pixels())
            .filter(|(a, b)| a[3] > 0 || b[3] > 0);
        let (same, different): (Vec<_>, Vec<_>) = pairs.partition(|(a, b)| a == b);
        assert!(
            different.len() * 10 < same.len(),
            "flags {flags:04b}: {} differ",
            different.len()
        );
    }
}

#[test]
fn a_hexagon_of_odd_size_is_measured_as_in_tiled_1_10() {
    let folder = Folder::new();
    folder.draw("t.png", &["a".repeat(15).as_str(); 15].join(" "));
    let tileset = r#"<tileset firstgid="1" name="t" tilewidth="15" tileheight="15"><image source="t.png"/></tileset>"#;
    for (axis, size) in [("y", (147, 114)), ("x", (114, 147))] {
        let shape = format!(r#"orientation="hexagonal" hexsidelength="7" staggeraxis="{axis}""#);
        let cells = super::layer("name='a'", "111 111 111");
        let size_keys = r#"width="3" height="3" tilewidth="15" tileheight="15""#;
        folder.write(
            "m.tmx",
            format!("<map {shape} {size_keys}>{tileset}{cells}</map>"),
        );
        folder.ok("m.tmx -n 1 --size 10 -o a.png");
        assert_eq!(folder.image("a.png").dimensions(), size);
    }
}
