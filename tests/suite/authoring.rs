//! The ways to write a tileset.

use std::collections::{BTreeSet, HashMap, HashSet};

use crate::support::oracle::{self, Rows, Wrap, glyphs, pixels};
use crate::support::{
    Folder, assert_contains, assert_lacks, exit, open_image, picture, repository, tile,
};

/// The names of the symbols of an input.
fn legend(folder: &Folder, input: &str) -> Vec<String> {
    oracle::legend_names(&folder.json(&format!("{input} --size 1 --format json")))
}

/// Expects equal pixels on both sides of every seam between tiles, in a picture that is not plain.
#[track_caller]
fn assert_seamless(folder: &Folder, input: &str, tile_size: usize) {
    folder.ok(&format!("generate {input} --seed 1 -o out.png"));
    let rows = pixels(&folder.image("out.png"));
    let columns = oracle::turned(&rows);

    for (kind, lines) in [("row", &rows), ("column", &columns)] {
        for seam in (tile_size..lines.len()).step_by(tile_size) {
            assert!(lines[seam] == lines[seam - 1], "{input}: {kind} {seam}");
        }
    }
    let colors: HashSet<_> = rows.iter().flatten().collect();
    assert!(colors.len() > 1, "{input} gives a plain picture");
}

#[test]
fn orientations_are_merged_and_numbered() {
    let expected = [
        "blank",
        "straight 0",
        "straight 1",
        "bend 0",
        "bend 1",
        "bend 2",
        "bend 3",
    ];
    assert_eq!(legend(&Folder::new(), "pipes"), expected);
}

#[test]
fn the_glyphs_of_orientations_are_listed_or_worked_out() {
    let folder = Folder::new();
    let tiles = [
        tile("arrow", "glyph = ['^', '<', 'v', '>'];rotate = true"),
        tile(
            "bar",
            "glyph = ['-', '|'];rotate = true;edges = { left = 'x', right = 'x' }",
        ),
        tile("slope", "glyph = '╱';mirror = true"),
    ];
    folder.write("t.toml", tiles.concat());

    let report = folder.text("check t.toml");
    assert_contains(&report, "0 ^   1 <   2 v   3 >");
    assert_contains(&report, "0 -   1 |");
    assert_contains(&report, "0 ╱   4 ╲");
}

/// Orientations 0 to 3 are turns, and 4 to 7 are their mirror images.
fn oriented(art: &str, orientation: usize) -> Rows<[u8; 4]> {
    let mut rows = pixels(&picture(art));
    for _ in 0..orientation % 4 {
        rows = oracle::turned(&rows);
    }
    if orientation >= 4 {
        rows = oracle::mirrored(&rows);
    }
    rows
}

#[test]
fn an_f_shaped_tile_has_eight_orientations_in_toml_and_xml() {
    let folder = Folder::new();
    let art = "##. ### #..";
    let toml = tile("f", "image = 'f.png';rotate = true;mirror = true");
    let xml = "<set><tiles><tile name='f' symmetry='F'/></tiles></set>";
    folder.write("f.toml", toml).draw("f.png", art);
    folder.write("set.xml", xml).draw("set/f.png", art);

    for input in ["f.toml", "set.xml"] {
        assert_eq!(legend(&folder, input).len(), 8, "{input}");
        for orientation in 0..8 {
            folder.write("pin.csv", format!("f {orientation}\n"));
            folder.ok(&format!("generate {input} --template pin.csv -o out.png"));
            let drawn = pixels(&folder.image("out.png"));
            assert_eq!(drawn, oriented(art, orientation), "{input} {orientation}");
        }
    }
}

/// Replaces each glyph of `from` with the one at the same index of `to`, and blanks all others.
fn translate(map: &[Vec<char>], from: &str, to: &str) -> Rows<char> {
    let table: HashMap<char, char> = from.chars().zip(to.chars()).collect();
    let look_up = |glyph: &char| table.get(glyph).copied().unwrap_or(' ');
    map.iter()
        .map(|row| row.iter().map(look_up).collect())
        .collect()
}

#[test]
fn edges_from_glyphs_join_only_like_strokes() {
    let folder = Folder::new();
    let mut toml = "edges = 'glyphs'\n".to_owned();
    for (name, glyph) in ["a", "b", "c", "d", "e", "f"].iter().zip("━┗─╰┿ ".chars()) {
        toml += &tile(name, &format!("glyph = '{glyph}';rotate = true"));
    }
    folder.write("t.toml", toml);
    let map = glyphs(&folder.text("t.toml --seed 1 --require line>=50%"));

    // Each kind of stroke alone, drawn in the heavy glyphs that the oracle knows.
    let heavy = translate(&map, "━┃┏┓┗┛┿╂", "━┃┏┓┗┛━┃");
    let light = translate(&map, "─│╭╮╰╯┿╂", "━┃┏┓┗┛┃━");
    for (stroke, lines) in [("heavy", heavy), ("light", light)] {
        assert!(oracle::pipes_meet(&lines, Wrap::NONE), "{stroke}");
        assert!(oracle::count(&lines, '━') > 0, "{stroke}");
    }
}

/// The name and the art of tiles of 2x2 pixels, each of which is water or land.
const COAST: [(&str, &str); 5] = [
    ("sea", "ww ww"),
    ("land", "ll ll"),
    ("shore", "ll ww"),
    ("cape", "lw ww"),
    ("bay", "ll lw"),
];

const COAST_SHEET: &str = "[sheet]\nimage = 'sheet.png'\ntile-size = 2\n";

/// The coast as an image for each tile in `art/`, and all together in `sheet.png`.
fn coast_folder() -> Folder {
    let folder = Folder::new();
    for (name, art) in COAST {
        folder.draw(&format!("art/{name}.png"), art);
    }
    folder.draw("sheet.png", "wwllll wwllww lwll__ wwlw__");
    folder
}

#[track_caller]
fn assert_is_coast(folder: &Folder, input: &str) {
    let report = folder.json(&format!("check {input} --json"));
    assert_eq!(report["transitions"], 4 * (3 * 3 * 2 + 4 * 4 * 2));
    assert_seamless(folder, input, 2);
}

/// Labels each edge with the two pixels along it.
fn corner_labels(art: &str) -> String {
    let rows = glyphs(&art.replace(' ', "\n"));
    let up = format!("{}/{}", rows[0][0], rows[0][1]);
    let right = format!("{}/{}", rows[0][1], rows[1][1]);
    let down = format!("{}/{}", rows[1][0], rows[1][1]);
    let left = format!("{}/{}", rows[0][0], rows[1][0]);
    format!("edges = {{ up = '{up}', right = '{right}', down = '{down}', left = '{left}' }}")
}

#[test]
fn lopsided_labels_give_a_seamless_coast() {
    let mut toml = String::new();
    for (name, art) in COAST {
        let edges = corner_labels(art);
        let keys = format!("image = 'art/{name}.png';rotate = true;mirror = true;{edges}");
        toml += &tile(name, &keys);
    }
    let folder = coast_folder();
    folder.write("labels.toml", toml);
    assert_is_coast(&folder, "labels.toml");
}

#[test]
fn pixel_edges_of_a_sheet_give_a_seamless_coast() {
    let mut toml = format!("edges = 'pixels'\n{COAST_SHEET}");
    for (sprite, (name, _)) in COAST.iter().enumerate() {
        toml += &tile(name, &format!("sprite = {sprite};rotate = true"));
    }
    let folder = coast_folder();
    folder.write("pixels.toml", toml);
    assert_is_coast(&folder, "pixels.toml");
}

#[test]
fn a_folder_of_images_gives_a_seamless_coast() {
    assert_is_coast(&coast_folder(), "art --symmetry 8");
}

#[test]
fn unnamed_tiles_are_named_by_their_sprite_or_their_file() {
    let folder = coast_folder();
    folder.write("bare.toml", COAST_SHEET);
    assert_eq!(legend(&folder, "bare.toml"), ["0", "1", "2", "3", "4"]);
    assert_eq!(
        legend(&folder, "art"),
        ["bay", "cape", "land", "sea", "shore"]
    );
}

#[test]
fn next_to_lists_must_agree_and_never_next_to_needs_only_one_side() {
    let folder = Folder::new();
    let tiles = [
        tile("a", "glyph = 'a';next-to = ['a', 'b', 'c']"),
        tile("b", "glyph = 'b';never-next-to = ['b', 'c']"),
        tile("c", "glyph = 'c';next-to = ['b', 'c', 'd']"),
        tile("d", "glyph = 'd'"),
    ];
    folder.write("t.toml", tiles.concat());
    let map = glyphs(&folder.text("t.toml --seed 1 --order random"));

    let touching: BTreeSet<String> = oracle::touching_pairs(&map)
        .iter()
        .filter(|pair| pair.from <= pair.to)
        .map(|pair| format!("{}{}", pair.from, pair.to))
        .collect();
    let expected = ["aa", "ab", "bd", "cc", "cd", "dd"];
    assert_eq!(Vec::from_iter(touching), expected);
}

#[test]
fn sky_stays_above_ground_and_outside_fixes_the_edges() {
    let folder = Folder::new();
    let outside = "[outside]\nup = 'air'\ndown = 'soil'\n";
    let tiles = [
        tile("sky", "glyph = '.';edges = { up = 'air', down = 'air' }"),
        tile("turf", "glyph = '='; edges = { up = 'air', down = 'soil' }"),
        tile("soil", "glyph = '#';edges = { up = 'soil', down = 'soil' }"),
    ];
    folder.write("t.toml", format!("{outside}{}", tiles.concat()));
    let map = glyphs(&folder.text("t.toml --size 30x6 --seed 1"));

    for column in oracle::turned(&map) {
        let column = String::from_iter(column);
        let between_sky_and_soil = column.trim_start_matches('.').trim_end_matches('#');
        assert_eq!(between_sky_and_soil, "=");
    }
}

#[test]
fn a_tile_of_weight_zero_goes_only_where_nothing_else_fits() {
    let folder = Folder::new();
    let weightless = tile("a", "glyph = 'a';weight = 0");
    let loner = tile("b", "glyph = 'b';never-next-to = ['b']");

    folder.write("t.toml", format!("{weightless}{loner}"));
    let map = folder.text("t.toml --size 6x1 --order scanline");
    assert_eq!(map, "bababa\n");

    folder.write("t.toml", weightless);
    assert_eq!(folder.text("t.toml --size 2x1"), "aa\n");
}

#[test]
fn subsets_and_tags_select_tiles() {
    let folder = Folder::new();
    let subsets = "[subsets]\nfew = ['b', 'c']\n";
    let tiles = [
        tile("a", "glyph = 'a';tags = ['wet']"),
        tile("b", "glyph = 'b';tags = ['wet']"),
        tile("c", "glyph = 'c'"),
    ];
    folder.write("t.toml", format!("{subsets}{}", tiles.concat()));

    let dry = folder.text("t.toml --subset few --size 3x1 --require wet=0");
    assert_eq!(dry, "ccc\n");
    assert_lacks(&folder.text("t.toml --require wet=100%"), "c");
}

/// Each tile's image has a black pixel on each side that a line leaves by, so the rules can be
/// checked on pixels.
#[test]
fn xml_rules_hold_under_every_turn_and_reflection_for_every_letter() {
    let folder = Folder::new();
    folder
        .draw("set/x.png", "... ... ...")
        .draw("set/i.png", "... ### ...")
        .draw("set/t.png", "... ### .#.")
        .draw("set/l.png", ".#. .## ...")
        .draw("set/s.png", ".#. #a# .#.");
    let xml = r"<set>
        <tiles>
            <tile name='x' symmetry='X'/>
            <tile name='i' symmetry='I'/>
            <tile name='t' symmetry='T'/>
            <tile name='l' symmetry='L'/>
            <tile name='s' symmetry='\'/>
        </tiles>
        <neighbors>
            <neighbor left='x' right='x'/>
            <neighbor left='i' right='i'/>
            <neighbor left='x' right='i 1'/>
            <neighbor left='l' right='i'/>
            <neighbor left='l 1' right='x'/>
            <neighbor left='t' right='i'/>
            <neighbor left='t 1' right='i'/>
            <neighbor left='t 3' right='x'/>
            <neighbor left='s' right='i'/>
            <neighbor left='l' right='l 2'/>
        </neighbors>
        <subsets><subset name='Bare'><tile name='x'/></subset></subsets>
    </set>";
    folder.write("set.xml", xml);

    assert_seamless(&folder, "set.xml --use-all", 3);
    assert_eq!(legend(&folder, "set.xml").len(), 13);
    assert_eq!(legend(&folder, "set.xml --subset Bare"), ["x 0"]);
}

#[test]
fn unique_xml_tiles_have_an_image_for_each_orientation() {
    let folder = Folder::new();
    let xml = "<set unique='True'>\
        <tiles><tile name='i' symmetry='I'/></tiles>\
        <neighbors><neighbor left='i' right='i 1'/></neighbors>\
        </set>";
    folder
        .write("u.xml", xml)
        .draw("u/i 0.png", "a")
        .draw("u/i 1.png", "b")
        .write("pins.csv", "i 0,i 1\n");

    folder.ok("generate u.xml --template pins.csv -o out.png");
    assert_eq!(folder.image("out.png"), picture("ab"));
}

#[test]
fn a_contact_sheet_shows_every_colour_of_the_tiles_or_patterns() {
    let folder = Folder::new();
    for (name, art) in [
        ("circuit", "tilesets/circuit.png"),
        ("knots", "samples/knots.png"),
    ] {
        folder.ok(&format!("check {name} -o sheet.png"));
        let shown: HashSet<_> = folder.image("sheet.png").pixels().copied().collect();
        for color in open_image(repository(art)).pixels() {
            assert!(shown.contains(color), "{name} lacks {color:?}");
        }
    }
}

#[test]
fn a_door_that_is_labelled_as_a_line_sits_in_a_wall() {
    let folder = Folder::new();
    let walls = tile("wire", "glyph = '─'") + &tile("wall", "glyph = '═'");
    let fits = |label: &str, row: &str| {
        let edges = format!("glyph = '+';edges = {{ left = '{label}', right = '{label}' }}");
        folder.write(
            "t.toml",
            format!("edges = 'glyphs'\n{walls}{}", tile("door", &edges)),
        );
        folder.pipe(row, "generate t.toml --template -").code == exit::SUCCESS
    };
    assert!(fits("line", "─+─") && fits("line", "═+═") && !fits("line", "─═"));
    assert!(fits("double-line", "═++═") && !fits("double-line", "─+─"));
    assert!(fits("thin-line", "─+─") && !fits("thin-line", "═+═"));
    assert_eq!(
        folder.text("t.toml --size 3x1 --require double-line=3"),
        "═══\n"
    );
}
