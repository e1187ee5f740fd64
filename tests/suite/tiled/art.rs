//! Other people's maps and tilesets.

use std::collections::HashMap;
use std::io::Read;
use std::path::{Path, PathBuf};

use base64::Engine;

use super::staggered::staggers;
use super::terrains::{assert_all_meet, patch};
use super::{assert_looks_alike, convert, layers, rasterize};
use crate::art::art_files;
use crate::support::Folder;
use crate::support::oracle::Rows;

/// Those that have tiles, and are not oblique.
fn maps() -> Vec<PathBuf> {
    let folders = [
        "examples",
        "examples/forest",
        "rs-tiled",
        "rs-tiled/folder",
        "rs-tiled/templates",
    ];
    let all = folders
        .into_iter()
        .flat_map(|name| art_files(&format!("tiled/{name}"), "tmx"));
    let has_all = |path: &PathBuf| {
        let text = std::fs::read_to_string(path).unwrap();
        !text.contains("\"oblique\"") && text.contains("<tileset") && text.contains("<layer")
    };
    all.filter(has_all).collect()
}

fn generate(folder: &Folder, input: &Path, output: &str) {
    let input = input.display();
    folder.ok(&format!(
        "generate '{input}' -n 2 --size 12x9 --seed 1 -o {output}"
    ));
}

/// Tiled 1.8 takes the whole image for a tile that is a rectangle of it.
fn is_too_new(path: &Path) -> bool {
    path.ends_with("forest.tmx")
}

#[test]
#[ignore = "needs the art, and Tiled"]
fn tiled_draws_a_level_from_each_map_as_we_do() {
    let folder = Folder::new();
    for path in maps() {
        generate(&folder, &path, "ours.png");
        for output in [
            "out.tmx --keep-tilesets",
            "out.tmj --keep-tilesets",
            "out.tmj",
        ] {
            generate(&folder, &path, output);
            let theirs = rasterize(&folder, &output[..7]);
            if !is_too_new(&path) || !output.contains("keep") {
                assert_looks_alike(
                    &folder.image("ours.png"),
                    &theirs,
                    &format!("{path:?} {output}"),
                );
            }
        }
    }
}

#[test]
#[ignore = "needs the art, and Tiled"]
fn a_map_that_tiled_exports_to_json_gives_the_same_level() {
    let folder = Folder::new();
    for path in maps() {
        convert(&folder, path.to_str().unwrap(), "in.json");
        generate(&folder, &path, "from-xml.json");
        generate(&folder, Path::new("in.json"), "from-json.json");
        assert!(
            folder.read("from-xml.json") == folder.read("from-json.json"),
            "{path:?}"
        );
    }
}

#[test]
#[ignore = "needs the art"]
fn every_corner_and_edge_of_real_terrain_sets_meets() {
    let folder = Folder::new();
    let mut set_count = 0;
    for path in art_files("tiled/examples", "tsx") {
        let text = std::fs::read_to_string(&path).unwrap();
        let tree = roxmltree::Document::parse(&text).unwrap();
        for set in tree
            .descendants()
            .filter(|node| node.has_tag_name("wangset"))
        {
            let mut patches = HashMap::new();
            for tile in set.children().filter(|node| node.has_tag_name("wangtile")) {
                let numbers = |name| {
                    tile.attribute(name)
                        .unwrap()
                        .split(',')
                        .map(|it| it.parse().unwrap())
                };
                let colors: Vec<u32> = numbers("wangid").collect();
                patches.insert(numbers("tileid").next().unwrap(), patch(&colors));
            }
            let name = set.attribute("name").unwrap();
            let input = format!("'{}' --subset '{name}'", path.display());
            let map = folder.text(&format!(
                "{input} --size 40 --seed 1 --keep-tilesets --format tmx"
            ));
            assert_all_meet(&layers(&map)[0], &patches);
            set_count += 1;
        }
    }
    assert!(set_count >= 2);
}

#[test]
#[ignore = "needs the art, and Tiled"]
fn a_level_from_the_hexagonal_example_has_its_neighbours_and_is_drawn_as_tiled_draws_it() {
    let examples = art_files("tiled/examples", "tmx");
    let path = examples
        .iter()
        .find(|it| it.ends_with("hexagonal-mini.tmx"))
        .unwrap();
    let folder = Folder::new();
    std::fs::copy(
        path.with_file_name("hexmini.png"),
        folder.path("hexmini.png"),
    )
    .unwrap();
    let original = std::fs::read_to_string(path).unwrap();
    for (shape, stagger) in staggers() {
        folder.write(
            "in.tmx",
            original.replace(r#"staggeraxis="y" staggerindex="odd""#, &stagger),
        );
        let sample = shape.of(gids_of(&folder.read("in.tmx")));
        for n in 1..=2 {
            let line = format!("generate in.tmx -n {n} --size 25x21 --seed 1");
            folder.ok(&format!("{line} -o ours.png"));
            folder.ok(&format!("{line} -o own.tmj"));
            folder.ok(&format!("{line} --keep-tilesets -o kept.tmx"));
            let pairs = shape.of(layers(&folder.read("kept.tmx")).remove(0)).pairs();
            assert!(
                pairs.len() > 60 && pairs.is_subset(&sample.pairs()),
                "{stagger}"
            );
            for name in ["own.tmj", "kept.tmx"] {
                assert_looks_alike(
                    &folder.image("ours.png"),
                    &rasterize(&folder, name),
                    &stagger,
                );
            }
        }
    }
}

/// Of a map that is 20 cells wide, with one layer in base64 and zlib.
fn gids_of(text: &str) -> Rows<u32> {
    let tree = roxmltree::Document::parse(text).unwrap();
    let data = tree
        .descendants()
        .find(|node| node.has_tag_name("data"))
        .unwrap();
    let packed = base64::prelude::BASE64_STANDARD
        .decode(data.text().unwrap().trim())
        .unwrap();
    let mut bytes = Vec::new();
    flate2::read::ZlibDecoder::new(&packed[..])
        .read_to_end(&mut bytes)
        .unwrap();
    let gids: Vec<u32> = bytes
        .as_chunks()
        .0
        .iter()
        .map(|&gid| u32::from_le_bytes(gid))
        .collect();
    gids.chunks(20).map(<[u32]>::to_vec).collect()
}
