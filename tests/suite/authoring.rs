//! The ways to write a tileset.

use std::collections::{BTreeSet, HashSet};

use crate::support::oracle::{self, Rows, glyphs, pixels};
use crate::support::{Folder, picture};

fn legend(folder: &Folder, input: &str) -> Vec<String> {
    let map = folder.json(&format!("{input} --size 1 --format json"));
    map["legend"]
        .as_array()
        .unwrap()
        .iter()
        .map(|entry| entry["name"].as_str().unwrap().to_owned())
        .collect()
}

/// Whether the pixels on both sides of every seam between tiles are equal, and the picture is not plain.
fn is_seamless(rows: &Rows<[u8; 4]>, side: usize) -> bool {
    let across = |rows: &Rows<[u8; 4]>| {
        (side..rows.len())
            .step_by(side)
            .all(|y| rows[y] == rows[y - 1])
    };
    across(rows)
        && across(&oracle::turned(rows))
        && rows.iter().flatten().collect::<HashSet<_>>().len() > 1
}

fn tile(name: &str, rest: &str) -> String {
    format!("[[tile]]\nname = '{name}'\n{}\n", rest.replace(';', "\n"))
}

#[test]
fn orientations_are_worked_out_merged_and_numbered() {
    let folder = Folder::new();
    assert_eq!(
        legend(&folder, "pipes"),
        [
            "blank",
            "straight 0",
            "straight 1",
            "bend 0",
            "bend 1",
            "bend 2",
            "bend 3"
        ]
    );
    let listed = tile("arrow", "glyph = ['^', '<', 'v', '>'];rotate = true")
        + &tile(
            "bar",
            "glyph = ['-', '|'];rotate = true;edges = { left = 'x', right = 'x' }",
        );
    folder.write(
        "t.toml",
        listed + &tile("slope", "glyph = '╱';mirror = true"),
    );
    let report = folder.text("check t.toml");
    assert!(
        ["0 ^   1 <   2 v   3 >", "0 -   1 |", "0 ╱   4 ╲"]
            .iter()
            .all(|row| report.contains(row)),
        "{report}"
    );
}

#[test]
fn an_f_shaped_tile_has_eight_orientations_in_toml_and_xml() {
    let folder = Folder::new();
    let f = "##. ### #..";
    folder.draw("f.png", f).write(
        "f.toml",
        tile("f", "image = 'f.png';rotate = true;mirror = true"),
    );
    folder.draw("set/f.png", f).write(
        "set.xml",
        "<set><tiles><tile name='f' symmetry='F'/></tiles></set>",
    );
    for input in ["f.toml", "set.xml"] {
        assert_eq!(legend(&folder, input).len(), 8);
        for number in 0..8 {
            folder
                .write("pin.csv", format!("f {number}\n"))
                .ok(&format!("generate {input} --template pin.csv -o out.png"));
            let turned = (0..number % 4).fold(pixels(&picture(f)), |rows, _| oracle::turned(&rows));
            assert_eq!(
                pixels(&folder.image("out.png")),
                if number < 4 {
                    turned
                } else {
                    oracle::mirrored(&turned)
                },
                "{input} {number}"
            );
        }
    }
}

#[test]
fn edges_from_glyphs_join_only_like_strokes() {
    let folder = Folder::new();
    let tiles = [
        ("a", "━"),
        ("b", "┗"),
        ("c", "─"),
        ("d", "╰"),
        ("e", "┿"),
        ("f", " "),
    ]
    .map(|(name, glyph)| tile(name, &format!("glyph = '{glyph}';rotate = true")));
    let map = glyphs(
        &folder
            .write("t.toml", "edges = 'glyphs'\n".to_owned() + &tiles.concat())
            .text("t.toml --seed 1 --require line>=50%"),
    );
    let only = |from: &str, to: &str| {
        map.iter()
            .map(|row| {
                row.iter()
                    .map(|&glyph| {
                        from.chars()
                            .position(|one| one == glyph)
                            .map_or(' ', |at| to.chars().nth(at).unwrap())
                    })
                    .collect()
            })
            .collect()
    };
    let (heavy, light): (Rows<char>, Rows<char>) =
        (only("━┃┏┓┗┛┿╂", "━┃┏┓┗┛━┃"), only("─│╭╮╰╯┿╂", "━┃┏┓┗┛┃━"));
    assert!(
        [heavy, light].iter().all(|lines| oracle::pipes_meet(lines, (false, false)) && oracle::count(lines, '━') > 0)
    );
}

#[test]
fn lopsided_labels_pixel_edges_sheets_and_folders_all_give_seamless_coasts() {
    let folder = Folder::new();
    let art = [
        ("sea", "ww ww"),
        ("land", "ll ll"),
        ("shore", "ll ww"),
        ("cape", "lw ww"),
        ("bay", "ll lw"),
    ];
    art.iter()
        .for_each(|(name, rows)| _ = folder.draw(&format!("art/{name}.png"), rows));
    folder.draw("sheet.png", "wwllll wwllww lwll__ wwlw__");
    let labelled = art.map(|(name, rows)| {
        let [a, b, _, c, d] = rows.chars().collect::<Vec<_>>()[..] else {
            unreachable!()
        };
        let edges = format!(
            "edges = {{ up = '{a}/{b}', right = '{b}/{d}', down = '{c}/{d}', left = '{a}/{c}' }}"
        );
        tile(
            name,
            &format!("image = 'art/{name}.png';rotate = true;mirror = true;{edges}"),
        )
    });
    let cut = (0..5)
        .map(|at| tile(art[at].0, &format!("sprite = {at};rotate = true")))
        .collect::<String>();
    let sheet = "[sheet]\nimage = 'sheet.png'\ntile-size = 2\n";
    folder
        .write("labels.toml", labelled.concat())
        .write("pixels.toml", format!("edges = 'pixels'\n{sheet}{cut}"))
        .write("bare.toml", sheet);
    for input in ["labels.toml", "pixels.toml", "art --symmetry 8"] {
        assert_eq!(
            folder.json(&format!("check {input} --json"))["transitions"],
            4 * (3 * 3 * 2 + 4 * 4 * 2),
            "{input}"
        );
        folder.ok(&format!("generate {input} --seed 1 -o out.png"));
        assert!(is_seamless(&pixels(&folder.image("out.png")), 2), "{input}");
    }
    assert_eq!(legend(&folder, "bare.toml"), ["0", "1", "2", "3", "4"]);
    assert_eq!(
        legend(&folder, "art"),
        ["bay", "cape", "land", "sea", "shore"]
    );
}

#[test]
fn next_to_lists_must_agree_and_never_next_to_needs_only_one_side() {
    let folder = Folder::new();
    let tiles = tile("a", "glyph = 'a';next-to = ['a', 'b', 'c']")
        + &tile("b", "glyph = 'b';never-next-to = ['b', 'c']")
        + &tile("c", "glyph = 'c';next-to = ['b', 'c', 'd']");
    let map = glyphs(
        &folder
            .write("t.toml", tiles + &tile("d", "glyph = 'd'"))
            .text("t.toml --seed 1 --order random"),
    );
    let touching = oracle::pairs(&map, 1, (false, false))
        .into_iter()
        .filter(|(a, (dx, dy), b)| dx.abs() + dy.abs() == 1 && a <= b);
    assert_eq!(
        touching
            .map(|(a, _, b)| format!("{a}{b}"))
            .collect::<BTreeSet<_>>(),
        ["aa", "ab", "bd", "cc", "cd", "dd"]
            .map(String::from)
            .into()
    );
}

#[test]
fn sky_stays_above_ground_and_outside_fixes_the_edges() {
    let folder = Folder::new();
    let sky = tile("sky", "glyph = '.';edges = { up = 'air', down = 'air' }");
    let tiles = sky
        + &tile("turf", "glyph = '='; edges = { up = 'air', down = 'soil' }")
        + &tile("soil", "glyph = '#';edges = { up = 'soil', down = 'soil' }");
    folder.write(
        "t.toml",
        format!("[outside]\nup = 'air'\ndown = 'soil'\n{tiles}"),
    );
    for column in oracle::turned(&glyphs(&folder.text("t.toml --size 30x6 --seed 1"))) {
        assert_eq!(
            String::from_iter(column)
                .trim_start_matches('.')
                .trim_end_matches('#'),
            "="
        );
    }
}

#[test]
fn a_tile_of_weight_zero_goes_only_where_nothing_else_fits() {
    let folder = Folder::new();
    folder.write(
        "t.toml",
        tile("a", "glyph = 'a';weight = 0") + &tile("b", "glyph = 'b';never-next-to = ['b']"),
    );
    assert_eq!(
        folder.text("t.toml --size 6x1 --order scanline"),
        "bababa\n"
    );
    assert_eq!(
        folder
            .write("t.toml", tile("a", "glyph = 'a';weight = 0"))
            .text("t.toml --size 2x1"),
        "aa\n"
    );
}

#[test]
fn subsets_and_tags_select_tiles() {
    let folder = Folder::new();
    let tiles = tile("a", "glyph = 'a';tags = ['wet']")
        + &tile("b", "glyph = 'b';tags = ['wet']")
        + &tile("c", "glyph = 'c'");
    folder.write("t.toml", format!("[subsets]\nfew = ['b', 'c']\n{tiles}"));
    assert_eq!(
        folder.text("t.toml --subset few --size 3x1 --require wet=0"),
        "ccc\n"
    );
    assert!(!folder.text("t.toml --require wet=100%").contains('c'));
}

/// Each tile's image has a black pixel on each side that a line leaves by, so the rules can be checked on pixels.
#[test]
fn xml_rules_hold_under_every_turn_and_reflection_for_every_letter() {
    let folder = Folder::new();
    let art = [
        ("x", "X", "... ... ..."),
        ("i", "I", "... ### ..."),
        ("t", "T", "... ### .#."),
        ("l", "L", ".#. .## ..."),
        ("s", "\\", ".#. #a# .#."),
    ];
    art.iter()
        .for_each(|(name, _, rows)| _ = folder.draw(&format!("set/{name}.png"), rows));
    let tiles: String = art
        .iter()
        .map(|(name, letter, _)| format!("<tile name='{name}' symmetry='{letter}'/>"))
        .collect();
    let rules = [
        ("x", "x"),
        ("i", "i"),
        ("x", "i 1"),
        ("l", "i"),
        ("l 1", "x"),
        ("t", "i"),
        ("t 1", "i"),
        ("t 3", "x"),
        ("s", "i"),
        ("l", "l 2"),
    ];
    let rules: String = rules
        .iter()
        .map(|(left, right)| format!("<neighbor left='{left}' right='{right}'/>"))
        .collect();
    let subsets = "<subsets><subset name='Bare'><tile name='x'/></subset></subsets>";
    folder.write(
        "set.xml",
        format!("<set><tiles>{tiles}</tiles><neighbors>{rules}</neighbors>{subsets}</set>"),
    );
    folder.ok("generate set.xml --seed 1 --use-all -o out.png");
    assert!(is_seamless(&pixels(&folder.image("out.png")), 3));
    assert_eq!(
        (
            legend(&folder, "set.xml").len(),
            legend(&folder, "set.xml --subset Bare")
        ),
        (13, vec!["x 0".to_owned()])
    );
}

#[test]
fn unique_xml_tiles_have_an_image_for_each_orientation() {
    let folder = Folder::new();
    folder
        .draw("u/i 0.png", "a")
        .draw("u/i 1.png", "b")
        .write("pins.csv", "i 0,i 1\n");
    folder.write("u.xml", "<set unique='True'><tiles><tile name='i' symmetry='I'/></tiles><neighbors><neighbor left='i' right='i 1'/></neighbors></set>");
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
        assert!(
            image::open(crate::support::repository(art))
                .unwrap()
                .into_rgba8()
                .pixels()
                .all(|pixel| shown.contains(pixel))
        );
    }
}
