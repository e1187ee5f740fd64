//! Pictures of maps whose tiles do not keep to their cells.

use super::{TILESET, assert_looks_alike, cases, copy_of, layer, map, rasterize, sheet};
use crate::support::{Folder, picture};

/// A tile of 3x4 pixels, and one of 1x2.
const COLLECTION: &str = r#"<tileset firstgid="5" name="large" tilewidth="3" tileheight="4">
    <tile id="0"><image source="large.png"/></tile>
    <tile id="1"><image source="small.png"/></tile>
</tileset>"#;

fn with_collection() -> Folder {
    let folder = sheet();
    folder.draw("large.png", "_a_ abc _d_ _e_");
    folder.draw("small.png", "s _");
    folder
}

fn drawn(folder: &Folder, width: usize, height: usize) -> image::RgbaImage {
    folder.ok(&format!("{} -o ours.png", copy_of("in.tmx", width, height)));
    folder.image("ours.png")
}

#[test]
fn a_large_tile_stands_on_its_cell_and_overlaps_those_drawn_before() {
    let folder = with_collection();
    folder.write(
        "in.tmx",
        map(2, 2, &[TILESET, COLLECTION, &layer("", "12 56")].concat()),
    );
    assert_eq!(drawn(&folder, 2, 2), picture("gaww abcw _ds_ _e__"));
}

#[test]
fn the_transparent_colour_of_a_sheet_is_clear() {
    let folder = Folder::new();
    folder.draw("things.png", "g. .g");
    let tileset = TILESET.replace("<image", "<image trans='ffffff'");
    folder.write("in.tmx", map(1, 1, &(tileset + &layer("", "1"))));
    assert_eq!(drawn(&folder, 1, 1), picture("g_ _g"));
}

#[test]
fn an_offset_layer_widens_the_picture() {
    let folder = sheet();
    let layers = [layer("", "12"), layer("offsetx='1' offsety='-1'", "04")];
    folder.write("in.tmx", map(2, 1, &[TILESET, &layers.concat()].concat()));
    assert_eq!(drawn(&folder, 2, 1), picture("___rr ggwrr ggww_"));
}

#[test]
fn an_isometric_map_is_a_diamond_drawn_from_the_back() {
    let folder = sheet();
    let text = map(2, 2, &[TILESET, &layer("", "12 40")].concat());
    folder.write("in.tmx", text.replace("orthogonal", "isometric"));
    assert_eq!(drawn(&folder, 2, 2), picture("_gg_ rrww rrww ____"));
}

#[test]
fn a_tile_can_be_drawn_at_the_size_of_its_cell() {
    let folder = with_collection();
    let tileset = COLLECTION.replace("name=", "tilerendersize='grid' name=");
    folder.write(
        "in.tmx",
        map(1, 1, &[&tileset, &layer("", "6")[..]].concat()),
    );
    assert_eq!(drawn(&folder, 1, 1), picture("ss __"));
}

/// Maps of 4x3 cells, with each thing that moves or colours a tile.
fn awkward_maps() -> Vec<String> {
    let plain = |top: &str, tileset: &str| {
        let layers = [layer("name='a'", "1212 2511 1126"), top.to_owned()];
        map(4, 3, &[TILESET, tileset, &layers.concat()].concat())
    };
    let top = layer("name='b'", "0560 5505 0353");
    let flipped = top.replace("5,5", "2684354565,1073741829");
    let moved = COLLECTION.replace("<tile id=\"0\">", "<tileoffset x='-2' y='1'/><tile id='0'>");
    let group = format!("<group offsetx='3' offsety='-2' opacity='0.7'>{top}</group>");
    let animated = COLLECTION.replace(
        "large.png\"/>",
        "large.png\"/><animation><frame tileid='1' duration='9'/></animation>",
    );

    let mut maps = vec![
        plain(&flipped, COLLECTION),
        plain(&top, &moved),
        plain(&top, &animated),
        plain(&group, COLLECTION),
        plain(
            &top.replace("name", "opacity='0.4' tintcolor='#ff8040' name"),
            COLLECTION,
        ),
    ];
    for order in ["right-up", "left-down", "left-up"] {
        maps.push(
            plain(&top, COLLECTION).replace("version", &format!("renderorder='{order}' version")),
        );
    }
    for flat in [plain(&top, &moved), plain(&group, COLLECTION)] {
        let wide = flat.replacen("tilewidth=\"2\"", "tilewidth=\"4\"", 1);
        maps.push(wide.replace("orthogonal", "isometric"));
    }
    maps
}

#[test]
fn a_recording_and_a_self_contained_map_end_on_the_same_picture() {
    let folder = with_collection();
    for text in awkward_maps() {
        folder.write("in.tmx", &text);
        let options = "in.tmx -n 1 --size 5x4 --seed 1";
        folder.ok(&format!("generate {options} -o map.png"));
        folder.ok(&format!("record {options} --scale 1 -o frames/"));
        let last = folder.list("frames").pop().unwrap();
        assert!(
            folder.image(&format!("frames/{last}")) == folder.image("map.png"),
            "{text}"
        );

        folder.ok(&format!("generate {options} -o out.tmj"));
        folder.ok(&format!("{} -o again.png", copy_of("out.tmj", 5, 4)));
        assert!(
            folder.image("again.png") == folder.image("map.png"),
            "{text}"
        );
    }
}

#[test]
fn each_frame_is_the_picture_of_that_step() {
    let folder = with_collection();
    folder.write("in.tmx", awkward_maps().pop().unwrap());
    let options = "in.tmx -n 2 --size 6x5 --seed 1";
    folder.ok(&format!("record {options} --scale 1 -o frames/"));
    for (steps, name) in folder.list("frames").iter().enumerate() {
        folder.ok(&format!("generate {options} --steps {steps} -o step.png"));
        assert!(
            folder.image(&format!("frames/{name}")) == folder.image("step.png"),
            "{steps}"
        );
    }
}

#[test]
#[ignore = "needs Tiled's tmxrasterizer"]
fn tiled_draws_them_as_we_do_and_so_the_maps_that_we_write() {
    let folder = with_collection();
    for text in awkward_maps() {
        folder.write("in.tmx", &text);
        let ours = drawn(&folder, 4, 3);
        assert_looks_alike(&ours, &rasterize(&folder, "in.tmx"), &text);
        for output in [
            "out.tmx",
            "out.tmj",
            "out.tmx --keep-tilesets",
            "out.tmj --keep-tilesets",
        ] {
            folder.ok(&format!("{} -o {output}", copy_of("in.tmx", 4, 3)));
            assert_looks_alike(
                &ours,
                &rasterize(&folder, &output[..7]),
                &format!("{output} {text}"),
            );
        }
    }

    let folder = cases();
    for name in ["tall.tmx", "iso.tmx"] {
        folder.write("in.tmx", folder.read(name));
        assert_looks_alike(&drawn(&folder, 4, 4), &rasterize(&folder, name), name);
    }
}
