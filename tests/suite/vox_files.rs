//! The scenes, palettes and materials of MagicaVoxel files.

use std::collections::BTreeSet;

use dot_vox::DotVoxData;

use crate::support::{Folder, oracle, tile};

/// Its x, y, z and palette index.
type Voxel = [u8; 4];

/// The names and values of a dictionary.
type Pairs<'a> = &'a [(&'a str, &'a str)];

const NO_LAYER: u32 = u32::MAX;

fn numbers(values: &[u32]) -> Vec<u8> {
    values
        .iter()
        .flat_map(|value| value.to_le_bytes())
        .collect()
}

fn dictionary(pairs: Pairs<'_>) -> Vec<u8> {
    let mut bytes = numbers(&[pairs.len() as u32]);
    for text in pairs.iter().flat_map(|&(name, value)| [name, value]) {
        bytes.extend(numbers(&[text.len() as u32]));
        bytes.extend(text.as_bytes());
    }
    bytes
}

fn chunk(name: &str, parts: &[Vec<u8>]) -> Vec<u8> {
    let content = parts.concat();
    [name.into(), numbers(&[content.len() as u32, 0]), content].concat()
}

fn file(chunks: &[Vec<u8>]) -> Vec<u8> {
    let children = chunks.concat();
    let lengths = numbers(&[0, children.len() as u32]);
    [
        "VOX ".into(),
        numbers(&[200]),
        "MAIN".into(),
        lengths,
        children,
    ]
    .concat()
}

fn model(size: [u32; 3], voxels: &[Voxel]) -> Vec<u8> {
    let list = chunk("XYZI", &[numbers(&[voxels.len() as u32]), voxels.concat()]);
    [chunk("SIZE", &[numbers(&size)]), list].concat()
}

/// A transform whose child is the node with the next id.
fn transform_with(id: u32, attributes: Pairs<'_>, layer: u32, keyframes: &[Pairs<'_>]) -> Vec<u8> {
    let mut parts = vec![numbers(&[id]), dictionary(attributes)];
    parts.push(numbers(&[id + 1, u32::MAX, layer, keyframes.len() as u32]));
    parts.extend(keyframes.iter().map(|keyframe| dictionary(keyframe)));
    chunk("nTRN", &parts)
}

fn transform(id: u32, keyframe: Pairs<'_>) -> Vec<u8> {
    transform_with(id, &[], NO_LAYER, &[keyframe])
}

fn group(id: u32, children: &[u32]) -> Vec<u8> {
    chunk(
        "nGRP",
        &[numbers(&[id, 0, children.len() as u32]), numbers(children)],
    )
}

fn shape(id: u32, model: u32) -> Vec<u8> {
    chunk("nSHP", &[numbers(&[id, 0, 1, model, 0])])
}

/// The root, and under it a group of `children`.
fn world(children: &[u32]) -> Vec<u8> {
    [transform(0, &[]), group(1, children)].concat()
}

/// A palette in which every index has this colour.
fn palette(rgb: [u8; 3]) -> Vec<u8> {
    let [red, green, blue] = rgb;
    chunk("RGBA", &[[red, green, blue, 255].repeat(256)])
}

fn material(index: u32, kind: &str) -> Vec<u8> {
    chunk(
        "MATL",
        &[
            numbers(&[index]),
            dictionary(&[("_type", kind), ("_rough", "0.3")]),
        ],
    )
}

/// The size and voxels of a file with one model.
#[derive(Debug, PartialEq)]
struct Block {
    size: [u32; 3],
    voxels: BTreeSet<Voxel>,
}

impl Block {
    fn new(size: [u32; 3], voxels: &[Voxel]) -> Self {
        let voxels = voxels.iter().copied().collect();
        Self { size, voxels }
    }

    fn of(data: &DotVoxData) -> Self {
        let dot_vox::Model { size, voxels } = &data.models[0];
        let voxels = voxels
            .iter()
            .map(|voxel| [voxel.x, voxel.y, voxel.z, voxel.i + 1]);
        Self {
            size: [size.x, size.y, size.z],
            voxels: voxels.collect(),
        }
    }
}

fn generate(folder: &Folder, line: &str) -> DotVoxData {
    dot_vox::load_bytes(&folder.ok(&format!("generate {line} --format vox")).bytes).unwrap()
}

/// The scene as it is read: the map of one cell whose only tile it is.
fn read(chunks: &[Vec<u8>]) -> Block {
    let folder = Folder::new();
    folder.write("in.vox", file(chunks));
    folder.write(
        "t.toml",
        tile("scene", "image = 'in.vox';edges = { above = '' }"),
    );
    Block::of(&generate(&folder, "t.toml --size 1x1x1"))
}

/// A floor of 3x3 at height `floor`, with a knob in the middle of the layer at height `knob`.
fn knobbed_floor(left: u8, floor: u8, knob: u8) -> Vec<Voxel> {
    let mut voxels: Vec<Voxel> = (0..9).map(|at| [left + at % 3, at / 3, floor, 2]).collect();
    voxels.push([left + 1, 1, knob, 216]);
    voxels
}

#[test]
fn a_model_is_flipped_by_its_transform() {
    let plain = model([3, 3, 3], &knobbed_floor(0, 0, 1));
    let scene = [
        plain,
        world(&[2]),
        transform(2, &[("_r", "100")]),
        shape(3, 0),
    ];
    assert_eq!(read(&scene), Block::new([3, 3, 3], &knobbed_floor(0, 2, 1)));
    assert_eq!(
        read(&scene[..1]),
        Block::new([3, 3, 3], &knobbed_floor(0, 0, 1))
    );
}

#[test]
fn a_model_shows_in_each_of_its_places() {
    let scene = [
        model([3, 3, 3], &knobbed_floor(0, 0, 1)),
        world(&[2, 4]),
        transform(2, &[]),
        shape(3, 0),
        transform(4, &[("_t", "3 0 1")]),
        shape(5, 0),
    ];
    let both = [knobbed_floor(0, 0, 1), knobbed_floor(3, 1, 2)].concat();
    assert_eq!(read(&scene), Block::new([6, 3, 4], &both));
}

#[test]
fn a_group_turns_the_models_in_it_and_their_places() {
    // A quarter turn that takes x to y, and a mirror in x.
    let scene = [
        model([1, 1, 1], &[[0, 0, 0, 9]]),
        model([3, 1, 1], &[[0, 0, 0, 1], [1, 0, 0, 2], [2, 0, 0, 3]]),
        shape(7, 1),
        transform(6, &[("_r", "20"), ("_t", "4 0 1")]),
        group(5, &[6]),
        transform(4, &[("_r", "17"), ("_t", "2 0 0")]),
        shape(3, 0),
        transform(2, &[]),
        world(&[2, 4]),
    ];
    // The bar spans x from -1 to 2, mirrored -2 to 1, and moved 2 to 5. That becomes its y, and
    // its y of 0 to 1 becomes an x of -1 to 0, which is moved to 1 to 2.
    let voxels = [[0, 0, 0, 9], [1, 4, 1, 1], [1, 3, 1, 2], [1, 2, 1, 3]];
    assert_eq!(read(&scene), Block::new([2, 5, 2], &voxels));
}

#[test]
fn hidden_objects_and_layers_are_left_out() {
    let hidden = &[("_hidden", "1")];
    let scene = [
        model([1, 1, 1], &[[0, 0, 0, 9]]),
        chunk(
            "LAYR",
            &[numbers(&[5]), dictionary(hidden), numbers(&[u32::MAX])],
        ),
        world(&[2, 4, 6]),
        transform_with(2, &[("_hidden", "0")], 0, &[&[]]),
        shape(3, 0),
        transform_with(4, hidden, 0, &[&[("_t", "3 0 0")]]),
        shape(5, 0),
        transform_with(6, &[], 5, &[&[("_t", "0 3 0")]]),
        group(7, &[2]),
    ];
    assert_eq!(read(&scene), Block::new([1, 1, 1], &[[0, 0, 0, 9]]));
}

#[test]
fn an_animation_gives_its_first_frame() {
    let models = [1, 2]
        .map(|index| model([2, 1, 1], &[[0, 0, 0, index]]))
        .concat();
    let (early, late) = (("_f", "0"), ("_f", "7"));
    let keyframes = [
        numbers(&[0]),
        dictionary(&[late]),
        numbers(&[1]),
        dictionary(&[early]),
    ];
    let scene = [
        models.clone(),
        world(&[2]),
        transform_with(2, &[], 0, &[&[late], &[early, ("_r", "20")]]),
        chunk("nSHP", &[numbers(&[3, 0, 2]), keyframes.concat()]),
    ];
    assert_eq!(read(&scene), Block::new([2, 1, 1], &[[1, 0, 0, 2]]));

    let without_scene = [chunk("PACK", &[numbers(&[2])]), models];
    assert_eq!(read(&without_scene), Block::new([2, 1, 1], &[[0, 0, 0, 1]]));
}

#[test]
fn a_scene_without_bounds_is_refused() {
    let refuses = |nodes: &[Vec<u8>], phrase: &str| {
        let heavy_model = model([1, 1, 1], &[[0, 0, 0, 1]; 10_000]);
        let folder = Folder::new();
        folder.write("in.vox", file(&[heavy_model, nodes.concat()]));
        folder.refuses("in.vox", &["in.vox", phrase]);
    };
    refuses(&[world(&[0])], "contains itself");
    refuses(&[world(&[])], "no visible model");
    refuses(&[world(&[2]), shape(2, 1)], "corrupt");
    refuses(
        &[world(&[2]), transform(2, &[("_r", "15")]), shape(3, 0)],
        "corrupt",
    );
    refuses(&[world(&[2; 10_000]), shape(2, 0)], "voxels together");

    let far = transform(2, &[("_t", "2147483647 -2147483648 2147483647")]);
    refuses(&[world(&[2, 3]), far, shape(3, 0)], "spans 2147483648x");

    let mut doubling: Vec<Vec<u8>> = (0..60).map(|id| group(id, &[id + 1; 2])).collect();
    doubling.push(group(60, &[]));
    refuses(&doubling, "counting each copy");
}

fn material_kind(data: &DotVoxData, index: u8) -> Option<&str> {
    let mut materials = data.materials.iter();
    materials
        .find(|material| material.id == u32::from(index))?
        .material_type()
}

/// One colour as glass, as metal, and with no material.
const THREE_REDS: [Voxel; 3] = [[0, 0, 0, 7], [1, 0, 0, 200], [1, 1, 1, 255]];

fn three_reds() -> Folder {
    let folder = Folder::new();
    let chunks = [
        model([2, 2, 2], &THREE_REDS),
        palette([255, 0, 0]),
        material(7, "_glass"),
        material(200, "_metal"),
    ];
    folder.write("in.vox", file(&chunks));
    folder
}

#[test]
fn a_sample_keeps_its_indices_and_materials() {
    let folder = three_reds();
    let whole = "in.vox -n 2 --symmetry 1 --no-wrap-input --size 2x2x2";
    let data = generate(&folder, whole);
    assert_eq!(Block::of(&data), Block::new([2, 2, 2], &THREE_REDS));
    let kinds = [7, 200, 255].map(|index| material_kind(&data, index));
    assert_eq!(kinds, [Some("_glass"), Some("_metal"), None]);

    let map = folder.json(&format!("{whole} --require #ff0000=3 --format json"));
    let names = ["#ff0000 7", "#ff0000 200", "#00000000", "#ff0000 255"];
    assert_eq!(oracle::legend_names(&map), names);
}

#[test]
fn a_template_pins_the_index_and_not_only_the_colour() {
    let folder = three_reds();
    for seed in 0..4 {
        let line = format!("in.vox -n 2 --template in.vox --seed {seed}");
        assert_eq!(
            Block::of(&generate(&folder, &line)),
            Block::new([2, 2, 2], &THREE_REDS)
        );
    }
}

#[test]
fn the_blocks_of_a_sheet_keep_their_indices_as_they_turn() {
    let folder = Folder::new();
    let floor = [[2, 0, 0, 7], [3, 0, 0, 9], [2, 1, 0, 9], [3, 1, 0, 9]];
    let sheet = [
        model([4, 2, 2], &floor),
        palette([9, 9, 9]),
        material(7, "_emit"),
    ];
    folder.write("in.vox", file(&sheet));
    let lamp = tile("lamp", "sprite = 1;rotate = true");
    folder.write(
        "t.toml",
        format!("[sheet]\nimage = 'in.vox'\ntile-size = 2\n{lamp}"),
    );

    let mut corners = BTreeSet::new();
    for turns in 0..4 {
        let data = generate(
            &folder,
            &format!("t.toml --size 1x1x1 --require 'lamp {turns}=1'"),
        );
        assert_eq!(material_kind(&data, 7), Some("_emit"));
        corners.extend(
            Block::of(&data)
                .voxels
                .into_iter()
                .filter(|voxel| voxel[3] == 7),
        );
    }
    assert_eq!(corners.len(), 4);
}

#[test]
fn blocks_that_differ_at_one_index_each_keep_their_colour_and_material() {
    let folder = Folder::new();
    let mut toml = String::new();
    let looks = [(10, "_glass"), (10, "_metal"), (20, "_glass")];
    for (number, (red, kind)) in looks.into_iter().enumerate() {
        let block = model([1, 1, 2], &[[0, 0, 0, 5]]);
        let chunks = [block, palette([red, 0, 0]), material(5, kind)];
        folder.write(&format!("{number}.vox"), file(&chunks));
        toml += &tile(&format!("t{number}"), &format!("image = '{number}.vox'"));
    }
    folder.write("t.toml", toml).write("pins.csv", "t0,t1,t2\n");

    let data = generate(&folder, "t.toml --template pins.csv");
    let indices: Vec<u8> = Block::of(&data)
        .voxels
        .iter()
        .map(|voxel| voxel[3])
        .collect();
    assert_eq!(indices.len(), 3);
    assert_eq!(indices[0], 5);
    for (index, (red, kind)) in indices.into_iter().zip(looks) {
        assert_eq!(data.palette[usize::from(index) - 1].r, red);
        assert_eq!(material_kind(&data, index), Some(kind));
    }
}
