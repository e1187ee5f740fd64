//! Maps in every form that Tiled saves, and their layers.

use serde_json::json;

use super::{TILESET, cases, copy_of, layer, layers, map, sheet};
use crate::support::{Folder, assert_contains, assert_lacks, oracle, picture};

fn names(folder: &Folder, line: &str) -> String {
    folder.text(&format!("{line} --format csv"))
}

#[test]
fn every_form_of_one_map_gives_the_same_result() {
    let folder = cases();
    let result = |name: &str| {
        folder.ok(&format!("{} -o out.png", copy_of(name, 4, 4)));
        folder.image("out.png")
    };
    folder.write("map.json", folder.read("map.tmj"));
    folder.write("map.txt", folder.read("map.tmj"));
    for name in [
        "dtd.tmx",
        "nocount.tmx",
        "nosize.tmx",
        "imglayer.tmx",
        "oldwang.tmx",
        "prop_color.tmx",
        "tmplobj.tmx",
        "zstd.tmx",
        "xmldata.tmx",
        "tsj.tmx",
        "map.tmj",
        "map.json",
        "map.txt",
        "hidden.tmx",
        "subrect.tmx",
    ] {
        assert!(result(name) == result("plain.tmx"), "{name}");
        assert_eq!(
            names(&folder, &copy_of(name, 4, 4)),
            "0,1,0,1\n1,0,1,0\n".repeat(2)
        );
    }
}

#[test]
fn layers_in_groups_count() {
    let folder = cases();
    assert_eq!(
        names(&folder, &copy_of("group2.tmx", 4, 4)),
        "0+2,0+3,0+2,0+3\n".repeat(4)
    );
    folder.ok("check group.tmx");
}

#[test]
fn other_orientations_are_refused_by_name() {
    let folder = cases();
    for name in ["oblique", "spherical"] {
        folder.write(
            "in.tmx",
            folder.read("plain.tmx").replace("orthogonal", name),
        );
        folder.refuses("in.tmx", &[name, "in.tmx:2:"]);
    }
}

#[test]
fn the_flag_of_hexagons_is_no_part_of_an_id() {
    let folder = cases();
    folder.write(
        "in.tmx",
        folder
            .read("hexflag.tmx")
            .replace("hexagonal", "orthogonal"),
    );
    assert!(names(&folder, &copy_of("in.tmx", 4, 4)).starts_with("0,1,0,1\n"));
}

#[test]
fn a_class_selects_all_its_tiles_flipped_or_not() {
    let folder = cases();
    for seed in 1..=3 {
        let line = format!("class.tmx -n 1 --size 6x3 --require floor=12 --seed {seed}");
        assert_eq!(names(&folder, &line).matches("floor").count(), 12);
    }
}

/// Ground with two trees on it, and a hidden layer over both.
fn layered() -> Folder {
    let content = [
        TILESET.to_owned(),
        layer("name='ground'", "1120 1120"),
        "<objectgroup name='spawns'><object template='missing.tx'/></objectgroup>".to_owned(),
        format!(
            "<group name='upper'>{}</group>",
            layer("name='trees'", "3000 0030")
        ),
        layer("name='blocked' visible='0'", "4040 0040"),
    ];
    let folder = sheet();
    folder.write("in.tmx", map(4, 2, &content.concat()));
    folder
}

#[test]
fn a_cell_is_the_stack_of_its_visible_tiles() {
    let folder = layered();
    let outcome = folder.ok(&format!("{} --format csv", copy_of("in.tmx", 4, 2)));
    assert_eq!(
        outcome.stdout(),
        "grass+tree,grass,water,empty\ngrass,grass,water+tree,empty\n"
    );
    assert_eq!(
        outcome.stderr,
        "in.tmx: left out 1 object layer, 1 hidden layer that --layers can take: `blocked`\n"
    );
    folder.ok(&format!("{} -o out.png", copy_of("in.tmx", 4, 2)));
    assert_eq!(
        folder.image("out.png"),
        picture("tgggww__ ttggww__ ggggtw__ ggggtt__")
    );
}

#[test]
fn layers_are_chosen_by_name_group_or_path() {
    let folder = layered();
    let first_row = |list: &str| {
        let text = names(
            &folder,
            &format!("{} --layers '{list}'", copy_of("in.tmx", 4, 2)),
        );
        text.lines().next().unwrap().to_owned()
    };
    assert_eq!(first_row("ground"), "grass,grass,water,empty");
    assert_eq!(first_row("blocked, ground"), "grass+3,grass,water+3,empty");
    assert_eq!(
        first_row("blocked' --layers 'ground"),
        first_row("blocked,ground")
    );
    assert_eq!(first_row("upper"), "tree,empty,empty,empty");
    assert_eq!(first_row("upper/trees"), "tree,empty,empty,empty");
    folder.refuses(
        "in.tmx --layers groud",
        &["in.tmx", "did you mean `ground`?"],
    );
    folder.refuses("dungeon --layers a", &["--layers", "not a Tiled map"]);

    folder.write("in.toml", "sample = 'in.tmx'\n[options]\nlayers = 'trees'");
    assert!(names(&folder, &copy_of("in.toml", 4, 2)).starts_with("tree,empty"));
}

#[test]
fn a_symbol_is_a_class_an_id_or_a_true_property_anywhere_in_the_stack() {
    let folder = layered();
    let copy = copy_of("in.tmx", 4, 2);
    for rule in [
        "tree=2",
        "grass=4",
        "2=2",
        "things:1=2",
        "solid=3",
        "empty=2",
        "grass+tree=1",
    ] {
        folder.ok(&format!("{copy} --require {rule}"));
    }
    folder.refuses(&format!("{copy} --require shiny=0"), &["unknown symbol"]);
}

#[test]
fn an_infinite_map_is_as_large_as_what_is_drawn() {
    let chunk =
        |x: i32, y: i32, data| json!({"x": x, "y": y, "width": 2, "height": 2, "data": data});
    let map = json!({
        "infinite": true, "width": 30, "height": 20, "tilewidth": 2, "tileheight": 2,
        "tilesets": [{"firstgid": 1, "image": "things.png", "tilewidth": 2, "tileheight": 2}],
        "layers": [
            {"type": "tilelayer", "chunks": [chunk(-2, -8, [0, 0, 0, 1]), chunk(0, -6, [2, 0, 0, 0])]},
            {"type": "tilelayer", "chunks": [chunk(0, -8, [0, 0, 0, 4]), chunk(90, 90, [0; 4])]},
        ],
    });
    let folder = sheet();
    folder.write("in.tmj", map.to_string());
    assert_eq!(
        names(&folder, &copy_of("in.tmj", 3, 2)),
        "0,empty,3\nempty,1,empty\n"
    );
}

#[test]
fn json_from_before_tiled_1_2_is_read() {
    let map = json!({
        "version": 1, "width": 2, "height": 1, "tilewidth": 2, "tileheight": 2,
        "properties": {"music": "calm"},
        "layers": [{"type": "tilelayer", "data": [1, -2147483646], "width": 2, "height": 1}],
        "tilesets": [{
            "firstgid": 1, "image": "things.png", "tilewidth": 2, "tileheight": 2,
            "tiles": {"0": {"type": "grass"}},
            "tileproperties": {"1": {"wet": true}},
            "tilepropertytypes": {"1": {"wet": "bool"}},
        }],
    });
    let folder = sheet();
    folder.write("in.json", map.to_string());
    let line = format!("{} --require wet=1", copy_of("in.json", 2, 1));
    assert_eq!(names(&folder, &line), "grass,1 4\n");
}

#[test]
fn a_tileset_that_is_missing_matters_only_if_it_is_used() {
    let folder = sheet();
    let with_gids = |gids: &str| {
        let gone = "<tileset firstgid='5' source='gone.tsx'/>";
        folder.write(
            "in.tmx",
            map(2, 1, &[TILESET, gone, &layer("", gids)].concat()),
        );
    };
    with_gids("12");
    folder.ok("in.tmx -n 1");
    with_gids("15");
    folder.refuses("in.tmx -n 1", &["cell (1, 0)", "cannot read gone.tsx"]);
}

#[test]
fn faults_are_named_with_their_place() {
    let folder = sheet();
    let refuses = |content: &str, phrases: &[&str]| {
        folder.write("in.tmx", map(2, 1, &[TILESET, content].concat()));
        folder.refuses("in.tmx", phrases);
    };
    refuses(
        &layer("", "19"),
        &["in.tmx", "cell (1, 0)", "`things` has no tile 8"],
    );
    refuses(&layer("", "1x"), &["in.tmx:", "`x` is no tile's number"]);
    refuses(&layer("opacity='half'", "11"), &["invalid opacity `half`"]);
    refuses(
        &layer("name='a' visible='0'", "11"),
        &["hidden", "--layers 'a'"],
    );
    refuses("<objectgroup/>", &["no tile layer"]);

    folder.write("in.tmj", "{\"layers\": [{\"data\": [1]}],\n \"width\": \"wide\", \"tilewidth\": 2, \"tileheight\": 2}");
    folder.refuses("in.tmj", &["in.tmj:2:", "invalid width `wide`"]);
    folder.write(
        "cut.txt",
        "{ \"compressionlevel\":-1,\n \"infinite\":false,\n \"layers\":[{\"da",
    );
    folder.refuses("cut.txt", &["cut.txt:3:", "invalid JSON"]);
}

#[test]
fn pooled_maps_share_tilesets_and_layers_however_they_number_them() {
    let folder = sheet();
    folder.draw("other.png", "oo oo");
    let other = "<tileset firstgid='1' name='other' tilewidth='2' tileheight='2'>\
        <image source='other.png'/></tileset>";
    let shifted = TILESET.replace("firstgid=\"1\"", "firstgid=\"2\"");
    folder.write(
        "a.tmx",
        map(2, 1, &[TILESET, &layer("name='ground'", "12")].concat()),
    );
    let content = [
        other,
        &shifted,
        &layer("name='ground'", "32"),
        &layer("name='top'", "01"),
    ];
    folder.write("b.tmx", map(2, 1, &content.concat()));

    let pool = "a.tmx b.tmx -n 2x1 --no-wrap-input --size 3x1";
    let legend = oracle::legend_names(&folder.json(&format!("{pool} --format json")));
    assert_eq!(legend, ["grass", "water", "grass+0"]);

    let written = folder.text(&format!("{pool} --format tmx --keep-tilesets"));
    assert_eq!(layers(&written), [[[1, 2, 1]], [[0, 0, 5]]]);
    assert_contains(&written, r#"<tileset firstgid="5" name="other""#);
    assert_lacks(&written, r#"firstgid="2""#);
}

#[cfg(unix)]
#[test]
fn the_view_reloads_the_map_its_tileset_and_its_image() {
    let folder = cases();
    let mut terminal = folder.terminal("wavefold tsj.tmx -n 1");
    terminal.sees(" · seed ");
    for name in ["tsj.tmx", "t.tsj", "sheet.png"] {
        let good = folder.bytes(name);
        folder.write(name, &good[..good.len() / 2]);
        terminal.sees("error");
        folder.write(name, good);
        terminal.until(|screen| !screen.contains("error"));
    }
    assert_eq!(terminal.press("q").exit_code(), 0);
}

#[test]
fn pooled_maps_keep_their_order_of_layers_and_mix_where_they_share_tiles() {
    let folder = Folder::with_inputs("tricky");
    let pool = |other: &str| {
        folder.ok(&format!(
            "pool-a.tmx {other} -n 2 --no-wrap-input --format json"
        ))
    };
    let names = |outcome: &crate::support::Outcome| {
        let legend = outcome.json()["legend"].as_array().unwrap().clone();
        Vec::from_iter(
            legend
                .iter()
                .map(|it| it["name"].as_str().unwrap().to_owned()),
        )
    };

    let apart = pool("pool-b.tmx");
    assert_eq!(
        names(&apart),
        ["grass", "grass+bush", "sand", "pond", "pond+coin"]
    );
    assert!(apart.stderr.contains("pool-b.tmx has no cell in common"));

    let mixed = pool("pool-c.tmx");
    assert_eq!(names(&mixed), ["grass", "grass+bush", "sand", "pond"]);
    assert_eq!(mixed.stderr, "");

    let swapped = folder
        .read("pool-b.tmx")
        .replace("overhead", "ground")
        .replace("floor", "overhead");
    folder.write("swapped.tmx", swapped);
    assert_eq!(names(&pool("swapped.tmx"))[4], "pond+coin");
}
