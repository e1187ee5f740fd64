//! Three dimensions.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use toml::de::{DeTable, DeValue};

use crate::support::oracle::{self, Rows, Wrap, glyphs};
use crate::support::{Folder, exit, repository, tile};

/// Layers of rows of cells, from the bottom up.
type Layers<T> = Vec<Rows<T>>;

/// A point as x, y and z.
type Point = [usize; 3];

/// The colour of each voxel that is not empty.
type Voxels = HashMap<Point, [u8; 3]>;

/// A sample of 6x5x6: the ground, two layers of a hut, and three of air that are left unwritten.
const HUT: &str = concat!(
    "......\n......\n......\n......\n......\n\x0c\n",
    "      \n ###  \n #    \n      \n      \n\x0c\n",
    "      \n #    \n      \n      \n      \n\x0c\n",
    "\x0c\n",
    "\x0c\n",
    "      \n",
);

fn layers(text: &str) -> Layers<char> {
    text.split("\x0c\n").map(glyphs).collect()
}

/// Every point of a box of this size.
fn points([width, height, depth]: [usize; 3]) -> Vec<Point> {
    let mut points = Vec::new();
    for z in 0..depth {
        for y in 0..height {
            for x in 0..width {
                points.push([x, y, z]);
            }
        }
    }
    points
}

/// The cubes of side `n` that start in the given layers. `wrap` is for x and y; z always wraps.
fn cubes(map: &[Rows<char>], n: usize, wrap: Wrap, starts: Range<usize>) -> HashSet<Vec<char>> {
    let squares_by_layer: Vec<Vec<Vec<char>>> = map
        .iter()
        .map(|layer| oracle::windows(layer, n, wrap).concat())
        .collect();

    let mut cubes = HashSet::new();
    for bottom in starts {
        let mut stacks = vec![Vec::new(); squares_by_layer[0].len()];
        for z in bottom..bottom + n {
            for (stack, square) in stacks.iter_mut().zip(&squares_by_layer[z % map.len()]) {
                stack.extend(square);
            }
        }
        cubes.extend(stacks);
    }
    cubes
}

/// The cubes of [`HUT`] in all eight orientations.
fn hut_cubes(n: usize, starts: Range<usize>) -> HashSet<Vec<char>> {
    let mut sample = layers(HUT);
    let air = vec![vec![' '; 6]; 5];
    sample[3..].fill(air);

    let mut known = HashSet::new();
    for orientation in 0..8 {
        let view: Layers<char> = sample
            .iter()
            .map(|layer| oracle::orientations(layer, 8).remove(orientation))
            .collect();
        known.extend(cubes(&view, n, Wrap::XY, starts.clone()));
    }
    known
}

fn hut_folder() -> Folder {
    let folder = Folder::new();
    folder.write("hut.txt", HUT);
    folder
}

fn read_vox(bytes: &[u8]) -> Voxels {
    let file = dot_vox::load_bytes(bytes).unwrap();
    let mut voxels = Voxels::new();
    for voxel in &file.models[0].voxels {
        let point = [voxel.x, voxel.y, voxel.z].map(usize::from);
        let color = file.palette[usize::from(voxel.i)];
        voxels.insert(point, [color.r, color.g, color.b]);
    }
    voxels
}

#[test]
fn layered_text_with_ground_gives_only_its_own_cubes() {
    let folder = hut_folder();
    for n in [2, 3] {
        let map = layers(&folder.text(&format!(
            "hut.txt -n {n} --symmetry 8 --ground --size 12x10x7 --require #>=12 --seed 1"
        )));
        assert_eq!(map.len(), 7);
        assert_eq!(map[0].len(), 10);
        assert_eq!(map[0][0].len(), 12);

        let all_cubes = cubes(&map, n, Wrap::NONE, 0..8 - n);
        assert!(all_cubes.is_subset(&hut_cubes(n, 0..7 - n)), "-n {n}");
        let lowest_cubes = cubes(&map, n, Wrap::NONE, 0..1);
        assert!(lowest_cubes.is_subset(&hut_cubes(n, 0..1)), "-n {n}");
        assert_eq!(oracle::count(&map[6], ' '), 120, "-n {n}");
    }
}

#[test]
fn layered_text_with_wrapping_gives_only_its_own_cubes() {
    let folder = hut_folder();
    for n in [2, 3] {
        let map = layers(&folder.text(&format!(
            "hut.txt -n {n} --symmetry 8 --wrap xyz --size 8x8x7 --require #>=4 --seed 1"
        )));
        let all_cubes = cubes(&map, n, Wrap::XY, 0..7);
        assert!(all_cubes.is_subset(&hut_cubes(n, 0..6)), "-n {n}");
    }
}

#[test]
fn a_vox_file_reads_back_as_the_same_model() {
    let folder = hut_folder();
    let line = "hut.txt --ground --size 9x8x6 --require #>=5 --seed 1";
    let map = layers(&folder.text(line));
    folder.ok(&format!("generate {line} -o a.vox"));

    let written = read_vox(&folder.bytes("a.vox"));
    for &[x, y, z] in written.keys() {
        assert_ne!(map[z][y][x], ' ', "({x}, {y}, {z})");
    }
    let air = oracle::count(&map.concat(), ' ');
    assert_eq!(written.len(), 9 * 8 * 6 - air);

    folder.ok(&format!(
        "generate a.vox --template a.vox --require #00000000={air} -n 1 --seed 1 -o b.vox"
    ));
    assert_eq!(read_vox(&folder.bytes("b.vox")), written);
}

#[test]
fn a_map_too_large_for_vox_is_refused() {
    Folder::new().refuses(
        "generate towers --size 90x4x4 -o c.vox",
        &["at most 256", "270x12x12"],
    );
}

/// A face of a cell.
struct Face {
    name: &'static str,
    offset: [isize; 3],
    /// The index in [`FACES`] of the face that it touches.
    opposite: usize,
}

const fn face(name: &'static str, offset: [isize; 3], opposite: usize) -> Face {
    Face {
        name,
        offset,
        opposite,
    }
}

/// The four that a turn exchanges come first, clockwise.
const FACES: [Face; 6] = [
    face("up", [0, -1, 0], 2),
    face("right", [1, 0, 0], 3),
    face("down", [0, 1, 0], 0),
    face("left", [-1, 0, 0], 1),
    face("above", [0, 0, 1], 5),
    face("below", [0, 0, -1], 4),
];

/// A label for each of [`FACES`].
type Labels = [String; 6];

/// The labels of a built-in tileset, read straight from its TOML file.
struct Tileset {
    /// By the name that an orientation of a tile has in JSON.
    tiles: HashMap<String, Labels>,
    outside: Labels,
}

impl Tileset {
    fn read(name: &str) -> Self {
        let text = std::fs::read_to_string(repository(&format!("tilesets/{name}.toml"))).unwrap();
        let file = DeValue::Table(DeTable::parse(&text).unwrap().into_inner());

        let mut tiles = HashMap::new();
        for table in field(&file, "tile").unwrap().as_array().unwrap() {
            let table = table.get_ref();
            let name = field(table, "name").unwrap().as_str().unwrap();
            let mut edges = labels(field(table, "edges"));
            tiles.insert(name.to_owned(), edges.clone());
            for turns in 0..4 {
                tiles.insert(format!("{name} {turns}"), edges.clone());
                edges[..4].rotate_left(1);
            }
        }

        let outside = labels(field(&file, "outside"));
        Self { tiles, outside }
    }
}

fn field<'a>(table: &'a DeValue<'a>, key: &str) -> Option<&'a DeValue<'a>> {
    Some(table.get(key)?.get_ref())
}

/// A face that `table` does not name has the empty label.
fn labels(table: Option<&DeValue<'_>>) -> Labels {
    FACES.map(|face| {
        let label = table.and_then(|table| field(table, face.name)?.as_str());
        label.unwrap_or("").to_owned()
    })
}

fn neighbour<'a>(map: &'a [Rows<String>], [x, y, z]: Point, face: &Face) -> Option<&'a String> {
    let [dx, dy, dz] = face.offset;
    let layer = map.get(z.checked_add_signed(dz)?)?;
    let row = layer.get(y.checked_add_signed(dy)?)?;
    row.get(x.checked_add_signed(dx)?)
}

const WORLD_SIZE: [usize; 3] = [32, 32, 16];

fn world_command(name: &str, format: &str) -> String {
    let [width, height, depth] = WORLD_SIZE;
    format!("generate {name} --size {width}x{height}x{depth} --seed 1 --format {format}")
}

/// The name of each cell of a large map of a built-in.
fn world(name: &str) -> Layers<String> {
    let json = Folder::new().json(&world_command(name, "json"));
    let layers = json["cells"].as_array().unwrap();
    layers
        .iter()
        .map(|layer| oracle::names(&json, layer))
        .collect()
}

#[test]
fn every_neighbour_in_a_large_builtin_world_meets() {
    for name in ["towers", "pipework"] {
        let tileset = Tileset::read(name);
        let map = world(name);
        for point in points(WORLD_SIZE) {
            let [x, y, z] = point;
            let own_labels = &tileset.tiles[&map[z][y][x]];
            for (index, face) in FACES.iter().enumerate() {
                let facing = match neighbour(&map, point, face) {
                    Some(near) => &tileset.tiles[near][face.opposite],
                    None => &tileset.outside[index],
                };
                let side = face.name;
                assert_eq!(own_labels[index], *facing, "{name}: {side} of {point:?}");
            }
        }
    }
}

/// The 3x3x3 voxels of a cell.
fn block(voxels: &Voxels, [x, y, z]: Point) -> Vec<Option<[u8; 3]>> {
    points([3, 3, 3])
        .into_iter()
        .map(|[dx, dy, dz]| voxels.get(&[3 * x + dx, 3 * y + dy, 3 * z + dz]).copied())
        .collect()
}

#[test]
fn the_vox_of_a_large_builtin_world_holds_the_same_block_for_each_cell_of_a_tile() {
    for name in ["towers", "pipework"] {
        let map = world(name);
        let voxels = read_vox(&Folder::new().ok(&world_command(name, "vox")).bytes);

        let mut first_blocks = HashMap::new();
        for point in points(WORLD_SIZE) {
            let [x, y, z] = point;
            let tile_name = &map[z][y][x];
            let block = block(&voxels, point);
            let is_empty = block.iter().all(Option::is_none);
            assert_eq!(is_empty, tile_name == "air", "{name}: {point:?}");

            let first_block = first_blocks.entry(tile_name).or_insert(block.clone());
            assert_eq!(block, *first_block, "{name}: {point:?}");
        }
        assert!(first_blocks.len() > 15, "{name}");
    }
}

#[test]
fn templates_counts_and_connectivity_work_in_three_dimensions() {
    let folder = Folder::new();
    let air = tile("air", "glyph = ' ';weight = 9");
    let rock = tile("rock", "glyph = '#';edges = { above = '' }");
    folder.write("t.toml", air + &rock);
    folder.write("pins.txt", "#??\n???\n\x0c\n???\n???\n\x0c\n???\n??#\n");
    let line = "t.toml --template pins.txt --connected rock";

    folder.fails(
        &format!("{line} --require rock<=5"),
        exit::NO_SOLUTION,
        &["no solution at 3x2x3"],
    );

    // The only way to join opposite corners with six cells is a staircase, with one cell at each
    // distance.
    let map = layers(&folder.text(&format!("{line} --require rock=6 --seed 1")));
    let mut distances: Vec<usize> = points([3, 2, 3])
        .into_iter()
        .filter(|&[x, y, z]| map[z][y][x] == '#')
        .map(|[x, y, z]| x + y + z)
        .collect();
    distances.sort();
    assert_eq!(distances, [0, 1, 2, 3, 4, 5]);
}

#[test]
fn options_with_no_meaning_in_3d_are_refused_by_name() {
    let folder = Folder::new();
    folder.draw("t.png", "a");
    for option in ["--loop wall", "--target t.png", "--endless"] {
        let flag = option.split(' ').next().unwrap();
        folder.refuses(&format!("towers {option}"), &[flag, "three dimensions"]);
    }
    folder.refuses("generate towers -o a.tmx", &["three dimensions"]);
}

#[test]
fn a_flat_input_refuses_a_third_dimension() {
    let folder = Folder::new();
    folder.refuses("pipes --size 4x4x4", &["the input is flat"]);
    folder.refuses("pipes --wrap z", &["--wrap z"]);
}
