//! Files that the release wrote open whole. `tests/release/README.md` lists them.

use serde_json::Value;

use super::released_files;
use crate::support::Folder;

/// Each TOML file, with the size of the map that was stored beside it.
const TOML_FILES: [(&str, &str); 8] = [
    ("dungeon", "12x8"),
    ("flowers", "16x24"),
    ("circuit", "12x8"),
    ("pipes", "12x8"),
    ("terrain", "12x8"),
    ("towers", "4x4x4"),
    ("every-key", "8x6"),
    ("every-sample-key", "12x12"),
];

fn stored_json(folder: &Folder, name: &str) -> Value {
    serde_json::from_str(&folder.read(name)).unwrap()
}

/// The cells of a JSON map in order, each as its legend entry's `key`, or else as it stands.
fn cells_by(key: &str, map: &Value) -> Vec<Value> {
    let mut cells = map["cells"].as_array().unwrap().clone();
    while cells[0].is_array() {
        cells = cells
            .iter()
            .flat_map(|row| row.as_array().unwrap().clone())
            .collect();
    }
    let look_up = |cell: Value| match cell.as_u64() {
        Some(index) => map["legend"][index as usize][key].clone(),
        None => cell,
    };
    cells.into_iter().map(look_up).collect()
}

#[test]
fn toml_files_give_the_same_patterns_transitions_and_weights() {
    let folder = released_files();
    for (name, _) in TOML_FILES {
        let report = folder.text(&format!("check {name}.toml"));
        let stored = folder.read(&format!("{name}.check.txt"));
        for line in stored.lines().filter(|line| *line != "no problems found") {
            assert!(report.contains(line), "no `{line}` in\n{report}");
        }
    }
}

#[test]
fn json_maps_are_still_legal_and_look_the_same() {
    let folder = released_files();
    for (name, size) in TOML_FILES {
        let command = format!("generate {name}.toml --size {size} --template {name}.map.json");
        let stored = stored_json(&folder, &format!("{name}.map.json"));
        let map = folder.json(&format!("{command} --format json"));
        for key in ["name", "glyph", "color"] {
            assert_eq!(cells_by(key, &map), cells_by(key, &stored), "{name}: {key}");
        }

        folder.ok(&format!("{command} -o again.png"));
        let stored_picture = folder.image(&format!("{name}.map.png"));
        assert!(folder.image("again.png") == stored_picture, "{name}");
    }
}

#[test]
fn the_options_in_a_toml_file_still_take_effect() {
    let outcome = released_files().ok("generate every-key.toml");
    assert_eq!(outcome.stat("seed"), 3);

    let map = outcome.stdout();
    let rows: Vec<&str> = map.lines().collect();
    assert_eq!(rows.len(), 6, "{map}");
    assert_eq!(rows[0], "........", "the border");
    assert_eq!(rows[5], ".......X", "the hole");
    for glyph in "─│╰╯╮╭".chars() {
        assert!(map.contains(glyph), "use-all: no {glyph} in\n{map}");
    }
}

#[test]
fn unfinished_maps_and_paintings_keep_their_pins() {
    let folder = released_files();
    let cases = [
        ("unfinished.json", "unfinished.json"),
        ("unfinished.csv", "unfinished.json"),
        ("unfinished.txt", "unfinished.json"),
        ("pins.json", "pins.json"),
    ];
    for (template, same_as_json) in cases {
        let pins = cells_by("name", &stored_json(&folder, same_as_json));
        assert!(pins.iter().any(Value::is_string), "{template}");

        let command = format!("generate pipes.toml --template {template} --format json");
        let untouched = cells_by("name", &folder.json(&format!("{command} --steps 0")));
        assert_eq!(untouched.len(), pins.len(), "{template}");
        assert!(untouched.iter().any(Value::is_null), "{template}");
        for (cell, pin) in untouched.iter().zip(&pins) {
            assert!(pin.is_null() || cell == pin, "{template}: {pin} is {cell}");
        }
    }
}

/// With one pattern as large as the sample, the only map is the sample itself.
#[test]
fn csv_tmx_and_vox_maps_open_as_samples() {
    let folder = released_files();
    let whole = "-n 6 --no-wrap-input --size 6x6";
    for sample in ["level.csv", "level.tmx"] {
        let names = folder.text(&format!("generate {sample} {whole} --format csv"));
        assert_eq!(names, folder.read("level.csv"), "{sample}");
    }

    folder.ok(&format!("generate level.tmx {whole} -o again.png"));
    assert!(folder.image("again.png") == folder.image("level.png"));

    folder.ok("generate model.vox -n 4 --symmetry 1 --no-wrap-input --size 4x4x4 -o again.vox");
    assert_eq!(voxels(&folder, "again.vox"), voxels(&folder, "model.vox"));
}

/// The position and colour of each voxel, in order.
fn voxels(folder: &Folder, name: &str) -> Vec<([u8; 3], [u8; 3])> {
    let file = dot_vox::load_bytes(&folder.bytes(name)).unwrap();
    let mut voxels = Vec::new();
    for voxel in &file.models[0].voxels {
        let color = file.palette[usize::from(voxel.i)];
        voxels.push(([voxel.x, voxel.y, voxel.z], [color.r, color.g, color.b]));
    }
    assert!(!voxels.is_empty());
    voxels.sort();
    voxels
}

#[test]
fn a_csv_map_opens_as_a_template() {
    let folder = released_files();
    folder.ok("generate circuit.toml --template level.csv -o again.png");
    assert!(folder.image("again.png") == folder.image("level.png"));
}
