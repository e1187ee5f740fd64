//! Flipped tiles, encodings, and self-contained maps of other inputs.

use std::io::Write;

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::write::ZlibEncoder;

use super::rasterize;
use crate::support::{Folder, picture};

/// The top three bits of a tile's global id say how it is flipped.
const FLIP_SHIFT: u32 = 29;

/// Draws the map of [`flipped_map`] into `ours.png`.
const DRAW_FLIPPED_MAP: &str = "generate in.tmx -n 1 --no-wrap-input --size 10x1 -o ours.png";

fn comma_separated(gids: &[u32]) -> String {
    let numbers: Vec<String> = gids.iter().map(u32::to_string).collect();
    numbers.join(",")
}

fn layer(id: u32, name: &str, gids: &[u32]) -> String {
    let csv = comma_separated(gids);
    format!(
        r#"<layer id="{id}" name="{name}" width="10" height="1">
            <data encoding="csv">{csv}</data>
        </layer>"#
    )
}

/// A folder with `in.tmx`. That has two tiles in a sheet with a margin and spacing, and places the
/// first in all eight flips, then the second, and then none.
fn flipped_map() -> Folder {
    let tileset = r#"<tileset name="s" tilewidth="2" tileheight="2" margin="1" spacing="1"
            tilecount="2" columns="2">
        <image source="sheet.png" width="7" height="4"/>
    </tileset>"#;

    let mut gids: Vec<u32> = (0..8).map(|flips| flips << FLIP_SHIFT | 1).collect();
    gids.extend([2, 0]);
    let layer = layer(1, "a", &gids);
    let map = format!(
        r#"<map version="1.8" orientation="orthogonal" width="10" height="1"
                tilewidth="2" tileheight="2">
            <tileset firstgid="1" source="s.tsx"/>
            {layer}
        </map>"#
    );

    let folder = Folder::new();
    folder.draw("sheet.png", "xxxxxxx xabxeex xcdxeex xxxxxxx");
    folder.write("s.tsx", tileset);
    folder.write("in.tmx", map);
    folder
}

#[test]
fn a_tiled_map_is_a_sample_with_its_flips_and_empty_cells() {
    let folder = flipped_map();
    folder.ok(DRAW_FLIPPED_MAP);
    let expected = picture("abaccdbdbacadcdbee__ cdbdabacdcdbbacaee__");
    assert_eq!(folder.image("ours.png"), expected);
}

#[test]
fn symmetry_is_refused() {
    flipped_map().refuses("in.tmx --symmetry 2", &["--symmetry"]);
}

#[test]
fn a_written_map_reads_back_with_the_same_names_and_pixels() {
    let folder = Folder::new();
    for name in ["a.tmx", "a.csv", "a.png"] {
        folder.ok(&format!("generate castle --size 7x5 --seed 1 -o {name}"));
    }
    folder.ok("generate a.tmx -n 1 --template a.csv -o b.png");
    assert!(folder.image("a.png") == folder.image("b.png"));
}

#[test]
#[ignore = "needs Tiled's tmxrasterizer"]
fn tiled_draws_flips_pixel_for_pixel_as_we_do() {
    let folder = flipped_map();
    folder.ok(DRAW_FLIPPED_MAP);
    assert!(rasterize(&folder, "in.tmx") == folder.image("ours.png"));
}

#[test]
#[ignore = "needs Tiled's tmxrasterizer"]
fn tiled_draws_our_maps_pixel_for_pixel_as_we_do() {
    let folder = Folder::new();
    folder.draw("ghost.png", "aa___ ab___ _____");
    for input in [
        "castle",
        "circuit --scale 3",
        "metro",
        "islands",
        "ghost.png",
    ] {
        for name in ["out.tmx", "ours.png"] {
            folder.ok(&format!("generate {input} --size 12x9 --seed 1 -o {name}"));
        }
        let theirs = rasterize(&folder, "out.tmx");
        assert!(theirs == folder.image("ours.png"), "{input}");
    }
}

#[cfg(unix)]
#[test]
fn the_sheet_of_a_map_with_a_colon_in_its_name_is_no_url() {
    let folder = Folder::new();
    folder.ok("generate pipes --size 3 -o level:1.tmx");
    assert!(
        folder
            .read("level:1.tmx")
            .contains(r#"source="./level:1.tiles.png""#)
    );
    folder.ok("check level:1.tmx");
}

#[cfg(unix)]
#[test]
#[ignore = "needs Tiled's tmxrasterizer"]
fn tiled_finds_the_sheet_whatever_the_map_is_called() {
    let folder = Folder::new();
    folder.ok("generate castle --size 4 --seed 1 -o ours.png");
    for name in [
        "level:1", "file:a", "ext:a", "12:30", ":a", "a#b?c", "a%20b", " a", "é&",
    ] {
        folder.ok(&format!(
            "generate castle --size 4 --seed 1 -o '{name}.tmx'"
        ));
        std::fs::rename(folder.path(&format!("{name}.tmx")), folder.path("map.tmx")).unwrap();
        assert!(
            rasterize(&folder, "map.tmx") == folder.image("ours.png"),
            "{name}"
        );
    }
}

/// The `<data>` element of a layer in each encoding.
fn data_elements(gids: &[u32]) -> [String; 3] {
    let bytes: Vec<u8> = gids.iter().flat_map(|gid| gid.to_le_bytes()).collect();
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(&bytes).unwrap();

    let csv = comma_separated(gids);
    let plain = BASE64_STANDARD.encode(bytes);
    let compressed = BASE64_STANDARD.encode(encoder.finish().unwrap());
    [
        format!("<data encoding='csv'>{csv}</data>"),
        format!("<data encoding='base64'>{plain}</data>"),
        format!("<data encoding='base64' compression='zlib'>{compressed}</data>"),
    ]
}

/// Prints the map of [`pipes_map_with`].
const READ_PIPES_MAP: &str = "in.tmx -n 1 --no-wrap-input --size 3x1 --format csv";

/// A folder with `in.tmx`, a map of three cells of `pipes` with another `<data>` element.
fn pipes_map_with(data: &str) -> Folder {
    let folder = Folder::new();
    folder.ok("generate pipes --size 3x1 --seed 1 -o map.tmx");
    let map = folder.read("map.tmx");
    let (before, _) = map.split_once("<data").unwrap();
    let (_, after) = map.rsplit_once("</data>").unwrap();
    folder.write("in.tmx", format!("{before}{data}{after}"));
    folder
}

#[test]
fn layer_data_is_read_in_each_encoding() {
    for data in data_elements(&[1, 4, 2]) {
        let names = pipes_map_with(&data).text(READ_PIPES_MAP);
        assert_eq!(names, "blank,bend 0,straight 0\n", "{data}");
    }
}

#[test]
fn layer_data_is_refused_if_it_is_short_or_missing() {
    let phrases = ["expected 3 cells here, but there are 2"];
    for data in data_elements(&[1, 4]) {
        pipes_map_with(&data).refuses(READ_PIPES_MAP, &phrases);
    }
    pipes_map_with("").refuses(READ_PIPES_MAP, &["this layer has no data"]);
}
