//! Three dimensions.

use std::collections::{HashMap, HashSet};

use crate::support::oracle::{self, Rows, glyphs};
use crate::support::{Folder, repository};

/// Layers of rows of cells.
type Solid<T> = Vec<Rows<T>>;

const HUT: &str = "......\n......\n......\n......\n......\n\x0c\n      \n ###  \n #    \n      \n      \n\x0c\n      \n #    \n      \n      \n      \n\x0c\n\x0c\n\x0c\n      \n";

fn layers(text: &str) -> Solid<char> {
    text.split("\x0c\n").map(glyphs).collect()
}

/// The cubes of side `n` that start in the given layers. x and y wrap if `wraps`, and z always does.
fn cubes(
    solid: &Solid<char>,
    n: usize,
    wraps: bool,
    starts: std::ops::Range<usize>,
) -> HashSet<Vec<char>> {
    let windows: Vec<Vec<Vec<char>>> = solid
        .iter()
        .map(|layer| oracle::windows(layer, n, (wraps, wraps)).concat())
        .collect();
    let cube = |z: usize, at: usize| {
        (z..z + n)
            .flat_map(|z| windows[z % solid.len()][at].clone())
            .collect()
    };
    starts
        .flat_map(|z| (0..windows[0].len()).map(move |at| (z, at)))
        .map(|(z, at)| cube(z, at))
        .collect()
}

fn hut_cubes(n: usize, starts: std::ops::Range<usize>) -> HashSet<Vec<char>> {
    let mut sample = layers(HUT);
    sample[3..].fill(vec![vec![' '; 6]; 5]);
    (0..8)
        .flat_map(|k| {
            cubes(
                &sample
                    .iter()
                    .map(|layer| oracle::orientations(layer, 8)[k].clone())
                    .collect(),
                n,
                true,
                starts.clone(),
            )
        })
        .collect()
}

fn voxels(bytes: &[u8]) -> HashMap<[usize; 3], [u8; 3]> {
    let data = dot_vox::load_bytes(bytes).unwrap();
    let color = |index: u8| {
        data.palette
            .get(usize::from(index))
            .map(|color| [color.r, color.g, color.b])
            .unwrap()
    };
    data.models[0]
        .voxels
        .iter()
        .map(|voxel| ([voxel.x, voxel.y, voxel.z].map(usize::from), color(voxel.i)))
        .collect()
}

#[test]
fn layered_text_gives_only_its_own_cubes_with_ground_or_wrapping() {
    let folder = Folder::new();
    folder.write("hut.txt", HUT);
    for n in [2, 3] {
        let map = layers(&folder.text(&format!(
            "hut.txt -n {n} --symmetry 8 --ground --size 12x10x7 --require #>=12 --seed 1"
        )));
        assert_eq!((map.len(), map[0].len(), map[0][0].len()), (7, 10, 12));
        assert!(cubes(&map, n, false, 0..8 - n).is_subset(&hut_cubes(n, 0..7 - n)));
        assert!(
            cubes(&map, n, false, 0..1).is_subset(&hut_cubes(n, 0..1))
                && oracle::count(&map[6], ' ') == 120
        );
        let map = layers(&folder.text(&format!(
            "hut.txt -n {n} --symmetry 8 --wrap xyz --size 8x8x7 --require #>=4 --seed 1"
        )));
        assert!(cubes(&map, n, true, 0..7).is_subset(&hut_cubes(n, 0..6)));
    }
}

#[test]
fn a_vox_file_reads_back_as_the_same_model() {
    let folder = Folder::new();
    folder
        .write("hut.txt", HUT)
        .ok("generate hut.txt --ground --size 9x8x6 --require #>=5 --seed 1 -o a.vox");
    let text = layers(&folder.text("hut.txt --ground --size 9x8x6 --require #>=5 --seed 1"));
    let written = voxels(&folder.bytes("a.vox"));
    assert!(
        written.keys().all(|&[x, y, z]| text[z][y][x] != ' ')
            && written.len() == 9 * 8 * 6 - oracle::count(&text.concat(), ' ')
    );
    folder.ok(
        "generate a.vox --template a.vox --require #00000000>=0 -n 1 --maximize #00000000 -o b.vox",
    );
    assert_eq!(voxels(&folder.bytes("b.vox")), written);
    folder.fails(
        "generate towers --size 90x4x4 -o c.vox",
        2,
        &["at most 256", "270x12x12"],
    );
}

/// Each tile's labels on its six sides, by its name in JSON, read straight from the TOML file.
fn labels(name: &str) -> (HashMap<String, [String; 6]>, [String; 6]) {
    let text = std::fs::read_to_string(repository(&format!("tilesets/{name}.toml"))).unwrap();
    let file = toml::de::DeTable::parse(&text).unwrap().into_inner();
    let sides = |table: Option<&toml::Spanned<toml::de::DeValue<'_>>>| {
        ["up", "right", "down", "left", "above", "below"].map(|side| {
            table
                .and_then(|table| table.get_ref().get(side)?.get_ref().as_str())
                .unwrap_or("")
                .to_owned()
        })
    };
    let mut tiles = HashMap::new();
    for tile in file["tile"]
        .get_ref()
        .as_array()
        .unwrap()
        .iter()
        .map(|tile| tile.get_ref())
    {
        let (name, mut edges) = (
            tile.get("name").unwrap().get_ref().as_str().unwrap(),
            sides(tile.get("edges")),
        );
        tiles.insert(name.to_owned(), edges.clone());
        for turns in 0..4 {
            tiles.insert(format!("{name} {turns}"), edges.clone());
            edges[..4].rotate_left(1);
        }
    }
    (tiles, sides(file.get("outside")))
}

#[test]
fn every_neighbour_in_a_large_builtin_world_meets_and_its_vox_holds_the_same_blocks() {
    let folder = Folder::new();
    for name in ["towers", "pipework"] {
        let line = format!("generate {name} --size 32x32x16 --seed 1");
        let (json, (tiles, outside)) =
            (folder.json(&format!("{line} --format json")), labels(name));
        let map: Solid<String> = json["cells"]
            .as_array()
            .unwrap()
            .iter()
            .map(|layer| oracle::names(&json, layer))
            .collect();
        let (model, mut blocks) = (
            voxels(&folder.ok(&format!("{line} --format vox")).bytes),
            HashMap::new(),
        );
        for (x, y, z) in (0..32 * 32 * 16usize).map(|at| (at % 32, at / 32 % 32, at / 1024)) {
            for (side, (dx, dy, dz)) in [
                (0, -1, 0),
                (1, 0, 0),
                (0, 1, 0),
                (-1, 0, 0),
                (0, 0, 1),
                (0, 0, -1),
            ]
            .into_iter()
            .enumerate()
            {
                let near = map.get(z.wrapping_add_signed(dz)).and_then(|layer| {
                    layer
                        .get(y.wrapping_add_signed(dy))?
                        .get(x.wrapping_add_signed(dx))
                });
                assert_eq!(
                    tiles[&map[z][y][x]][side],
                    *near.map_or(&outside[side], |near| &tiles[near]
                        [[2, 3, 0, 1, 5, 4][side]])
                );
            }
            let block: Vec<_> = (0..27)
                .map(|at| model.get(&[3 * x + at % 3, 3 * y + at / 3 % 3, 3 * z + at / 9]))
                .collect();
            assert_eq!(block.iter().all(Option::is_none), map[z][y][x] == "air");
            assert_eq!(*blocks.entry(&map[z][y][x]).or_insert(block.clone()), block);
        }
        assert!(blocks.len() > 15);
    }
}

#[test]
fn templates_counts_and_connectivity_work_in_three_dimensions() {
    let folder = Folder::new();
    folder.write(
        "t.toml",
        "[[tile]]\nname = 'air'\nglyph = ' '\nweight = 9\n[[tile]]\nname = 'rock'\nglyph = '#'\nedges = { above = '' }",
    );
    folder.write("pins.txt", "#??\n???\n\x0c\n???\n???\n\x0c\n???\n??#\n");
    folder.fails(
        "t.toml --template pins.txt --connected rock --require rock<=5",
        1,
        &["no solution at 3x2x3"],
    );
    let map = layers(
        &folder.text("t.toml --template pins.txt --connected rock --require rock=6 --seed 1"),
    );
    // The only way to join opposite corners with six cells is a staircase, with one cell at each distance.
    let mut distances: Vec<usize> = (0..18)
        .filter(|at| map[at / 6][at / 3 % 2][at % 3] == '#')
        .map(|at| at / 6 + at / 3 % 2 + at % 3)
        .collect();
    distances.sort();
    assert_eq!(distances, [0, 1, 2, 3, 4, 5]);
}

#[test]
fn options_with_no_meaning_in_a_dimension_are_refused_by_name() {
    let folder = Folder::new();
    folder.draw("t.png", "a");
    for option in [
        "--loop wall",
        "--forbid-block air:2",
        "--target t.png",
        "--endless",
    ] {
        folder.fails(
            &format!("towers {option}"),
            2,
            &[option.split(' ').next().unwrap(), "three dimensions"],
        );
    }
    folder.fails("generate towers -o a.tmx", 2, &["three dimensions"]);
    folder.fails("pipes --size 4x4x4", 2, &["the input is flat"]);
    folder.fails("pipes --wrap z", 2, &["--wrap z"]);
}
