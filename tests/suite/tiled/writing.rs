//! Maps that go back into their owner's project.

use serde_json::{Value, json};

use super::{TILESET, cases, convert, copy_of, layer, layers, map, sheet};
use crate::support::{Folder, assert_contains, assert_lacks, tile};

fn json_file(folder: &Folder, name: &str) -> Value {
    serde_json::from_str(&folder.read(name)).unwrap()
}

/// An embedded tileset with all that a game reads from one, and layers in a group.
fn project() -> Folder {
    let tileset = r##"<tileset firstgid="3" name="all" tilewidth="2" tileheight="2" tilecount="4" columns="4">
        <image source="../art/things.png" trans="ff00ff" width="8" height="2"/>
        <tile id="1" type="007" probability="0.5">
            <properties>
                <property name="cost" type="int" value="3"/>
                <property name="sound" type="file" value="../sounds/splash.ogg"/>
                <property name="text">one &amp; two
three</property>
            </properties>
            <objectgroup draworder="index">
                <object id="1" x="0" y="0.5"><polygon points="0,0 2,0 1,1.5"/></object>
                <object id="2" x="1" y="1" width="1" height="1"><ellipse/></object>
            </objectgroup>
            <animation><frame tileid="1" duration="90"/><frame tileid="2" duration="80"/></animation>
        </tile>
        <wangsets><wangset name="w" type="corner" tile="-1">
            <wangcolor name="c" color="#ff0000" tile="-1" probability="1"/>
            <wangtile tileid="0" wangid="0,1,0,1,0,1,0,1"/>
        </wangset></wangsets>
    </tileset>"##;
    let top = layer(
        "id='7' name='tops' opacity='0.5' offsety='-1' parallaxx='2'",
        "0F",
    )
    .replace('F', "2147483653");
    let top = top.replace(
        "<data",
        "<properties><property name='z' type='int' value='4'/></properties><data",
    );
    let content = [
        "<properties><property name='music' value='calm'/></properties>",
        tileset,
        &layer("id='2' name='floor'", "34"),
        &format!("<group id='5' name='above' offsetx='2'>{top}</group>"),
    ];
    let folder = Folder::new();
    folder.draw("art/things.png", "ggwwt_rr ggwwttrr");
    folder.write("maps/in.tmx", map(2, 1, &content.concat()));
    folder.write("out/deep/.keep", "");
    folder
}

#[test]
fn kept_tilesets_layers_and_properties_reach_a_map_in_json() {
    let folder = project();
    folder.ok(&format!(
        "{} --keep-tilesets --seed 9 -o out/deep/a.tmj",
        copy_of("maps/in.tmx", 2, 1)
    ));
    assert_eq!(folder.list("out/deep"), [".keep", "a.tmj"]);
    let map = json_file(&folder, "out/deep/a.tmj");

    let tileset = &map["tilesets"][0];
    assert_eq!(tileset["firstgid"], 3);
    assert_eq!(tileset["image"], "../../art/things.png");
    assert_eq!(tileset["transparentcolor"], "#ff00ff");
    assert_eq!(
        tileset["wangsets"][0]["wangtiles"][0]["wangid"],
        json!([0, 1, 0, 1, 0, 1, 0, 1])
    );
    let tile = &tileset["tiles"][0];
    assert_eq!(tile["type"], "007");
    assert_eq!(tile["animation"][1], json!({"tileid": 2, "duration": 80}));
    assert_eq!(
        tile["objectgroup"]["objects"][0]["polygon"][2],
        json!({"x": 1, "y": 1.5})
    );
    assert_eq!(tile["objectgroup"]["objects"][1]["ellipse"], true);
    assert_eq!(
        tile["properties"],
        json!([
            {"name": "cost", "type": "int", "value": 3},
            {"name": "sound", "type": "file", "value": "../../sounds/splash.ogg"},
            {"name": "text", "type": "string", "value": "one & two\nthree"},
        ])
    );

    assert_eq!(map["properties"][0]["value"], "calm");
    assert_eq!(map["properties"][1]["value"], "9");
    assert_eq!(map["layers"][0]["data"], json!([3, 4]));
    assert_eq!(map["layers"][1]["offsetx"], 2);
    assert_eq!(
        map["layers"][1]["layers"][0],
        json!({
            "type": "tilelayer", "id": 7, "name": "tops", "x": 0, "y": 0, "width": 2, "height": 1,
            "opacity": 0.5, "visible": true, "offsety": -1, "parallaxx": 2,
            "properties": [{"name": "z", "type": "int", "value": 4}],
            "data": [0, 2147483653u32],
        })
    );
}

#[test]
fn nothing_is_lost_between_the_two_forms() {
    let folder = project();
    let copy = |from: &str, to: &str| {
        folder.ok(&format!(
            "{} --keep-tilesets --seed 1 -o {to}",
            copy_of(from, 2, 1)
        ));
    };
    copy("maps/in.tmx", "out/a.tmj");
    copy("out/a.tmj", "out/deep/b.tmx");
    copy("out/deep/b.tmx", "out/c.tmj");
    assert_eq!(
        json_file(&folder, "out/a.tmj"),
        json_file(&folder, "out/c.tmj")
    );
}

#[test]
#[ignore = "needs Tiled"]
fn tiled_finds_the_same_tileset_in_our_maps_as_in_the_input() {
    let folder = project();
    convert(&folder, "maps/in.tmx", "out/theirs.tmj");
    let theirs = json_file(&folder, "out/theirs.tmj");
    for from in ["maps/in.tmx", "out/theirs.tmj"] {
        for to in ["out/deep/ours.tmx", "out/deep/ours.tmj"] {
            folder.ok(&format!("{} --keep-tilesets -o {to}", copy_of(from, 2, 1)));
            convert(&folder, to, "out/again.tmj");
            let again = json_file(&folder, "out/again.tmj");
            assert_eq!(again["tilesets"], theirs["tilesets"], "{from} to {to}");
            assert_eq!(again["layers"], theirs["layers"], "{from} to {to}");
        }
    }
}

#[test]
fn a_tileset_in_a_file_is_referred_to_from_where_the_map_lies() {
    let folder = cases();
    folder.write("a/b/.keep", "");
    folder.ok("tsj.tmx --keep-tilesets -o a/b/../out.tmx");
    assert_contains(
        &folder.read("a/out.tmx"),
        r#"<tileset firstgid="1" source="../t.tsj"/>"#,
    );
    assert_contains(
        &folder.text("tsj.tmx --keep-tilesets --format tmx"),
        r#"source="t.tsj""#,
    );

    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("a/b", folder.path("link")).unwrap();
        folder.ok("tsj.tmx --keep-tilesets -o link/out.tmx");
        folder.ok("check link/out.tmx");
    }
}

#[test]
fn empty_cells_stay_empty_and_the_orientation_is_kept() {
    let folder = sheet();
    let text = map(3, 1, &[TILESET, &layer("name='only'", "204")].concat());
    folder.write("in.tmx", text.replace("orthogonal", "isometric"));
    folder.ok(&format!("{} -o out.tmx", copy_of("in.tmx", 3, 1)));
    let written = folder.read("out.tmx");
    assert_eq!(layers(&written), [[[1, 0, 2]]]);
    assert_contains(&written, r#"orientation="isometric""#);
    assert_contains(&written, r#"name="only""#);
    assert_contains(
        &written,
        r#"<property name="solid" type="bool" value="true"/>"#,
    );
}

#[test]
fn a_hidden_layer_stays_hidden_unless_nothing_else_is_chosen() {
    let folder = cases();
    let written = |list: &str| {
        folder.text(&format!(
            "hidden.tmx --layers {list} --keep-tilesets --format tmx"
        ))
    };
    assert_contains(&written("l1,l2"), r#"visible="0""#);
    assert_lacks(&written("l2"), "visible");
}

#[test]
fn keep_tilesets_is_refused_where_it_has_no_meaning() {
    let folder = cases();
    folder.refuses(
        "pipes --keep-tilesets -o a.tmx",
        &["needs a Tiled map or tileset"],
    );
    folder.refuses("plain.tmx --keep-tilesets -o a.png", &["NAME.tmx"]);
    folder.refuses("plain.tmx --keep-tilesets --scale 2 -o a.tmx", &["--scale"]);
    folder.refuses(
        "tsj.tmx --keep-tilesets --format tmj -o t.tsj",
        &["is an input"],
    );
}

#[cfg(unix)]
#[test]
fn only_a_terminal_is_told_of_keep_tilesets() {
    let folder = cases();
    assert_lacks(&folder.ok("plain.tmx -o a.tmx").stderr, "--keep-tilesets");
    folder
        .terminal("wavefold plain.tmx -o a.tmx")
        .sees("--keep-tilesets");
}

#[test]
fn tags_reach_the_json_legend_and_the_tiles_of_a_map() {
    let folder = Folder::new();
    let tiles = [
        tile("a", "glyph = 'a';tags = ['wall', 'x<y']"),
        tile("b", "glyph = 'b'"),
    ];
    folder.write("t.toml", tiles.concat());
    let legend = &folder.json("t.toml --size 2 --format json")["legend"];
    assert_eq!(legend[0]["tags"], json!(["wall", "x<y"]));
    assert_eq!(legend[1].get("tags"), None);

    folder.ok("t.toml --size 2 --require a=3 -o out.tmx");
    assert_contains(
        &folder.read("out.tmx"),
        r#"<property name="x&lt;y" type="bool" value="true"/>"#,
    );
    folder.ok(&format!("{} --require wall=3", copy_of("out.tmx", 2, 2)));
}

#[test]
fn a_map_has_what_other_loaders_need() {
    let folder = Folder::with_inputs("tricky");
    folder.ok("trans.tmj -n 1 --keep-tilesets -o a.tmx");
    assert!(folder.read("a.tmx").contains(r#"trans="ff00ff""#));
    assert!(folder.read("a.tmx").contains(r#"tiledversion="1.8.0""#));
    let map = folder.json("trans.tmj -n 1 --keep-tilesets --format tmj");
    assert_eq!(map["tiledversion"], "1.8.0");
    assert_eq!(map["tilesets"][0]["transparentcolor"], "#ff00ff");
}

#[test]
#[cfg(unix)]
fn a_name_that_xml_cannot_hold_is_refused() {
    let folder = Folder::new();
    folder.refuses("pipes -o a\x1bb.tmx", &["control character"]);
    assert!(folder.list("").is_empty());
}

#[test]
#[cfg(unix)]
fn paths_through_a_linked_folder_are_read_and_written_as_tiled_does() {
    let folder = Folder::new();
    folder.draw("game/art/things.png", "ggwwt_rr ggwwttrr");
    let tileset = super::TILESET.replace("things.png", "../art/things.png");
    folder.write(
        "far/away/m.tmx",
        super::map(2, 1, &(tileset + &super::layer("name='a'", "12"))),
    );
    std::os::unix::fs::symlink(folder.path("far/away"), folder.path("game/maps")).unwrap();

    folder.ok("game/maps/m.tmx -n 1 --keep-tilesets -o game/maps/a.tmx");
    assert!(
        folder
            .read("far/away/a.tmx")
            .contains(r#"source="../art/things.png""#)
    );

    // An image that only the system finds still loads.
    std::fs::rename(folder.path("game/art"), folder.path("far/art")).unwrap();
    folder.ok("game/maps/m.tmx -n 1 --keep-tilesets -o game/maps/a.tmx");
    assert!(
        folder
            .read("far/away/a.tmx")
            .contains(r#"source="../../far/art/things.png""#)
    );
}
