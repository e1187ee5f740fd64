//! Aseprite files, wherever an image is taken.

use image::{Rgba, RgbaImage};

use crate::support::aseprite::*;
use crate::support::mockup::{LEVEL, TileSize, draw};
use crate::support::{Folder, assert_contains, picture, tile};

const SECOND: Cel = Cel { layer: 1, ..FIRST };

/// The pixels that wavefold reads from `bytes`.
fn shown(bytes: Vec<u8>) -> RgbaImage {
    let folder = Folder::new();
    folder.write("art.aseprite", bytes);
    folder.write("t.toml", tile("only", "image = 'art.aseprite'"));
    folder.ok("t.toml --size 1 -o out.png");
    folder.image("out.png")
}

fn dot(rgba: [u8; 4]) -> RgbaImage {
    RgbaImage::from_pixel(1, 1, Rgba(rgba))
}

#[test]
fn it_gives_the_same_maps_as_its_png() {
    let folder = Folder::new();
    let level = draw(LEVEL, TileSize(8, 8));
    folder
        .save("level.png", &level)
        .write("level.ase", of_image(&level));
    let map = |name: &str| folder.text(&format!("{name} --tile-size 8 --seed 1 --format csv"));
    assert_eq!(map("level.ase"), map("level.png"));

    let pixels = picture("..# .## ...");
    folder.save("s.png", &pixels);
    assert_eq!(
        folder.piped_text(of_image(&pixels), "- --seed 1"),
        folder.text("s.png --seed 1")
    );
}

#[test]
fn layers_are_stacked_and_cut_to_the_canvas() {
    let moved = Cel {
        x: -1,
        y: 1,
        ..SECOND
    };
    let chunks = [
        PLAIN.chunk(),
        PLAIN.chunk(),
        FIRST.image(&picture("aaa aaa")),
        moved.image(&picture("bc_d eeee")),
    ];
    assert_eq!(shown(file(3, 2, 32, &chunks)), picture("aaa cad"));
}

#[test]
fn hidden_layers_groups_and_references_do_not_show() {
    let hidden = Layer { flags: 0, ..PLAIN };
    let layers = [
        PLAIN,
        hidden,
        Layer { kind: 1, ..hidden },
        Layer { level: 1, ..PLAIN },
        Layer {
            flags: VISIBLE | REFERENCE,
            ..PLAIN
        },
        Layer { kind: 1, ..PLAIN },
        Layer { level: 1, ..PLAIN },
    ];
    let mut chunks = layers.map(Layer::chunk).to_vec();
    for (x, layer) in (0..).zip([0, 1, 3, 4, 6]) {
        chunks.push(Cel { layer, x, ..FIRST }.image(&picture("#")));
    }
    assert_eq!(shown(file(5, 1, 32, &chunks)), picture("#___#"));
}

#[test]
fn a_z_index_lifts_a_cel() {
    let lifted = Cel {
        z_index: 1,
        ..FIRST
    };
    let chunks = [
        PLAIN.chunk(),
        PLAIN.chunk(),
        lifted.image(&picture("a")),
        SECOND.image(&picture("b")),
    ];
    assert_eq!(shown(file(1, 1, 32, &chunks)), picture("a"));
}

#[test]
fn opacity_and_blend_modes_apply() {
    let over_grey = |layer: Layer, cel: Cel, rgba| {
        let backdrop = FIRST.image(&dot([100, 100, 100, 255]));
        shown(file(
            1,
            1,
            32,
            &[
                PLAIN.chunk(),
                layer.chunk(),
                backdrop,
                cel.image(&dot(rgba)),
            ],
        ))
    };
    let multiply = Layer { mode: 1, ..PLAIN };
    assert_eq!(
        over_grey(multiply, SECOND, [255, 51, 0, 255]),
        dot([100, 20, 0, 255])
    );

    // A fifth of a third of the way.
    let faint = Layer {
        opacity: 51,
        ..PLAIN
    };
    let fainter = Cel {
        opacity: 85,
        ..SECOND
    };
    assert_eq!(
        over_grey(faint, fainter, [250, 100, 100, 255]),
        dot([110, 100, 100, 255])
    );
}

#[test]
fn indexed_and_grey_sprites_are_read() {
    let colors = palette(&[[0, 0, 0, 255], [255; 4]]);
    let indexed = |layer: Layer| {
        shown(file(
            2,
            1,
            8,
            &[colors.clone(), layer.chunk(), FIRST.pixels(2, 1, &[0, 1])],
        ))
    };
    assert_eq!(indexed(PLAIN), picture("_."));
    assert_eq!(
        indexed(Layer {
            flags: VISIBLE | BACKGROUND,
            ..PLAIN
        }),
        picture("#.")
    );

    let grey = [PLAIN.chunk(), FIRST.pixels(2, 1, &[255, 255, 9, 0])];
    assert_eq!(shown(file(2, 1, 16, &grey)), picture("._"));
}

fn tilemap_sprite() -> Vec<u8> {
    let entries = [
        1,
        0,
        1 | FLIP_X,
        1 | FLIP_Y,
        1 | FLIP_DIAGONALLY,
        1 | FLIP_DIAGONALLY | FLIP_X,
    ];
    let chunks = [
        tileset(&picture("__ __ ab cd")),
        Layer { kind: 2, ..PLAIN }.chunk(),
        FIRST.tilemap(&entries),
    ];
    file(12, 2, 32, &chunks)
}

#[test]
fn tilemap_layers_are_drawn_with_their_flips() {
    assert_eq!(
        shown(tilemap_sprite()),
        picture("ab__bacdacca cd__dcabbddb")
    );
}

#[test]
fn chunks_of_no_use_never_stop_it() {
    let chunks = [
        chunk(0x2020, &[b"\xff\xff"]),
        chunk(0x7777, &[]),
        PLAIN.chunk(),
        FIRST.image(&picture("#")),
    ];
    assert_eq!(shown(file(1, 1, 32, &chunks)), picture("#"));
}

#[test]
fn what_cannot_be_drawn_is_refused_with_the_cause() {
    let folder = Folder::new();
    let refuses = |bytes: &[u8], phrase: &str| {
        folder
            .write("a.ase", bytes)
            .refuses("a.ase", &["a.ase", phrase])
    };
    let whole = tilemap_sprite();
    refuses(&whole[..whole.len() - 1], "cut short");
    refuses(b"ASEF swatches", "not a PNG");
    refuses(
        &file(9, 9, 32, &[PLAIN.chunk(), FIRST.pixels(9, 9, &[0; 8])]),
        "layer `art`",
    );
    refuses(
        &file(9, 9, 32, &[PLAIN.chunk(), FIRST.pixels(60000, 60000, &[])]),
        "too many pixels",
    );
}

#[test]
fn no_damage_to_a_byte_makes_it_panic() {
    let whole = tilemap_sprite();
    let options = wavefold::Options::new().set("symmetry", 1).unwrap();
    let mut refused_count = 0;
    for position in 0..whole.len() {
        for byte in [0, 1, 0x80, 0xff] {
            let mut damaged = whole.clone();
            damaged[position] = byte;
            let loaded = wavefold::Generator::from_bytes("a.ase", &damaged, &options);
            refused_count += usize::from(loaded.is_err());
        }
    }
    assert!(refused_count > 100);
}

#[test]
fn in_a_folder_it_is_a_tile_and_replaces_its_export() {
    let folder = Folder::new();
    folder.write("tiles/a.aseprite", of_image(&picture("aa aa")));
    folder.ok("tiles --size 1 -o out.png");
    assert_eq!(folder.image("out.png"), picture("aa aa"));

    folder.draw("tiles/a.png", "bb bb");
    folder.write("tiles/sheet.aseprite", of_image(&picture("cccc cccc")));
    let outcome = folder.ok("tiles --size 1 -o out.png");
    assert_eq!(folder.image("out.png"), picture("aa aa"));
    assert_contains(
        &outcome.stderr,
        "left out of the tiles: tiles/sheet.aseprite is 4x2",
    );
}

#[cfg(unix)]
#[test]
fn the_view_follows_a_save() {
    let folder = Folder::new();
    folder.write("a.aseprite", of_image(&picture("#. .#")));
    let mut terminal = folder.terminal("wavefold a.aseprite");
    terminal.resize(120, 36);
    terminal.sees("sample 2x2");
    folder.write("a.aseprite", of_image(&picture("#.. .#.")));
    terminal.sees("sample 3x2");
}

#[test]
fn odd_palettes_and_composed_groups_look_as_in_aseprite() {
    let folder = Folder::with_inputs("tricky");
    let colors = |name: &str| {
        let map = folder.json(&format!("{name}.aseprite -n 1 --size 1 --format json"));
        let legend = map["legend"].as_array().unwrap().iter();
        Vec::from_iter(legend.map(|it| it["name"].as_str().unwrap().to_owned()))
    };
    assert_eq!(colors("index-past-palette"), colors("index-ok"));
    assert!(!colors("palette-257").is_empty());
    assert_eq!(colors("composed-group"), ["#0000ff"]);
}
