//! `--path`, `--tree`, `--mirror`, `--apart`, `--side`, oblong blocks and `--weight`, on maps as
//! large as levels. `brute_force.rs` has the small ones.

use crate::support::oracle::{self, Rows, Wrap, glyphs};
use crate::support::{Folder, dungeon_patterns, exit, repository, tile};

fn ten_maps(line: &str) -> Vec<Rows<char>> {
    let maps = oracle::maps(&Folder::new().text(&format!("generate {line} --seed 1 --count 10")));
    assert_eq!(maps.len(), 10);
    maps
}

fn two_tiles() -> String {
    format!("'{}'", repository("tests/inputs/two-tiles.toml").display())
}

/// The first rows of an endless map, and a rectangle of the plane across four blocks.
fn unbounded_maps(line: &str) -> [Rows<char>; 2] {
    let folder = Folder::new();
    [
        folder.head(
            &format!("generate {line} --seed 1 --size 60 --endless"),
            200,
        ),
        folder.text(&format!("generate {line} --seed 1 --size 110 --at -30,-30")),
    ]
    .map(|text| glyphs(&text))
}

#[test]
fn a_long_walk_crosses_the_dungeon() {
    let patterns = dungeon_patterns();
    for map in
        ten_maps("dungeon --size 80x40 --path . --from side:up --to side:down --path-length 150")
    {
        assert!(oracle::obeys(&map, &patterns, 3, Wrap::NONE));
        assert!(oracle::shortest_walk_down(&map, '.').unwrap() >= 150);
    }
}

#[test]
fn a_way_over_grass_crosses_the_terrain() {
    let plain = ten_maps("terrain --size 80x40");
    assert!(
        plain
            .iter()
            .any(|map| oracle::shortest_walk_down(map, '"').is_none())
    );
    for map in ten_maps("terrain --size 80x40 --path grass --from side:up --to side:down") {
        assert!(oracle::shortest_walk_down(&map, '"').is_some());
        assert!(oracle::count(&map, '~') > 0);
    }
}

#[test]
fn a_path_joins_two_symbols_that_are_not_floor() {
    let folder = Folder::new();
    let tiles = [
        ("floor", '.', 1.0),
        ("wall", '#', 1.5),
        ("start", 'S', 0.0),
        ("exit", 'E', 0.0),
    ];
    let toml = tiles
        .map(|(name, glyph, weight)| tile(name, &format!("glyph = '{glyph}';weight = {weight}")));
    folder.write("t.toml", toml.concat());
    for seed in 1..=5 {
        let line = "t.toml --size 30x15 --path floor --from S --to E --path-length 60";
        let text = folder.text(&format!("generate {line} --seed {seed}"));
        let mut map = glyphs(&text);
        assert_eq!(
            [oracle::count(&map, 'S'), oracle::count(&map, 'E')],
            [1, 1],
            "{text}"
        );
        // Flood from the start, a step at a time.
        let mut length = 1;
        while oracle::count(&map, 'E') == 1 {
            let before = map.clone();
            for at in oracle::positions(&before) {
                let touches = |&side| oracle::neighbour(&before, at, side, Wrap::NONE) == Some('S');
                if before[at.y][at.x] != '#' && oracle::Side::ALL.iter().any(touches) {
                    map[at.y][at.x] = 'S';
                }
            }
            assert_ne!(map, before, "{text}");
            length += 1;
        }
        assert!(length >= 60, "{length} in\n{text}");
    }
}

#[test]
fn two_tiles_make_a_perfect_maze() {
    for rules in ["", "--border wall --require floor>=35%", "--mirror x"] {
        for map in ten_maps(&format!(
            "{} --size 81x41 --tree floor {rules}",
            two_tiles()
        )) {
            assert!(oracle::is_tree(&map, '.'), "{rules}");
            assert!(100 * oracle::count(&map, '.') >= 35 * 81 * 41, "{rules}");
        }
    }
}

#[test]
fn mirrored_pipes_have_mirrored_glyphs() {
    for width in [40, 41] {
        for map in ten_maps(&format!("pipes --size {width}x12 --mirror x")) {
            assert!(oracle::pipes_meet(&map, Wrap::NONE));
            assert!(oracle::count(&map, ' ') < 300);
            for at in oracle::positions(&map) {
                let arms =
                    |x: usize| oracle::Side::ALL.map(|side| oracle::has_arm(map[at.y][x], side));
                let [up, right, down, left] = arms(width - 1 - at.x);
                assert_eq!(arms(at.x), [up, left, down, right]);
            }
        }
    }
}

#[test]
fn mirrored_pictures_are_their_own_mirror_images() {
    let folder = Folder::new();
    for input in [
        "islands --size 41x30",
        "knots --size 30x24 --wrap xy",
        "village --symmetry 8 --size 20x13",
    ] {
        folder.ok(&format!("generate {input} --mirror xy --seed 1 -o map.png"));
        let picture = folder.image("map.png");
        assert_eq!(
            picture,
            image::imageops::flip_horizontal(&picture),
            "{input}"
        );
        assert_eq!(picture, image::imageops::flip_vertical(&picture), "{input}");
        assert!(
            picture
                .pixels()
                .any(|pixel| pixel != picture.get_pixel(0, 0)),
            "{input}"
        );
    }
}

#[test]
fn symbols_keep_apart_even_across_seams() {
    let line = "terrain --biomes 0 --apart mountain:7 --apart water,mountain:5";
    for map in unbounded_maps(line) {
        assert_eq!(oracle::least_distance(&map, '^', '^'), Some(7));
        assert_eq!(oracle::least_distance(&map, '~', '^'), Some(5));
    }
}

#[test]
fn an_oblong_block_limits_runs_one_way_even_across_seams() {
    let longest_run = |rows: &Rows<char>| {
        rows.iter()
            .flat_map(|row| row.split(|&it| it != '#'))
            .map(<[char]>::len)
            .max()
    };
    for map in unbounded_maps(&format!("{} --forbid-block wall:1x4", two_tiles())) {
        assert_eq!(longest_run(&oracle::turned(&map)), Some(3));
        assert!(longest_run(&map) > Some(3));
    }
}

#[test]
fn a_side_holds_wherever_the_map_has_it() {
    let folder = Folder::new();
    let line = "generate terrain --seed 1 --size 20x9 --side left=water --side right=mountain";
    for text in [
        folder.text(line),
        folder.head(&format!("{line} --endless"), 150),
    ] {
        assert!(
            text.lines()
                .all(|row| row.starts_with('~') && row.ends_with('^'))
        );
    }
    folder.write("s.txt", "......\n......\n......\n..#...\n==#===\n");
    let strip = folder.text("generate s.txt --ground --at -70,0 --size 200x8 --side down==");
    assert_eq!(strip.lines().last().unwrap(), "=".repeat(200));
    folder.refuses(
        "generate terrain --side down=water --endless",
        &["--side down=water", "no end"],
    );
    folder.refuses(
        "generate terrain --side up=water --at 0,0",
        &["--side up=water", "no end"],
    );
    folder.refuses("generate terrain --side above=water", &["no side `above`"]);
}

#[test]
fn a_weight_changes_how_much_there_is() {
    let folder = Folder::new();
    let count = |line: &str, glyph| {
        oracle::count(
            &glyphs(&folder.text(&format!("generate {line} --size 100 --seed 1"))),
            glyph,
        )
    };
    let walls = count(
        &format!("{} --weight wall:2 --weight #:1.5", two_tiles()),
        '#',
    );
    assert!((7300..7700).contains(&walls), "{walls}");
    assert!(count("dungeon --weight .:4", '.') > count("dungeon --weight .:0.25", '.') * 3 / 2);
    assert_eq!(count("pipes --weight space:0", ' '), 0);
    folder.refuses(
        "generate pipes --weight nothing:2",
        &["--weight", "nothing"],
    );
    folder.refuses("generate pipes --weight space:-1", &["not negative"]);
}

#[test]
fn a_failure_names_the_rule() {
    let folder = Folder::new();
    for (rules, name) in [
        (
            "--path floor --from side:up --to side:down --path-length 9",
            "--path-length 9",
        ),
        (
            "--path floor --from side:up --to side:down --side down=wall",
            "--path floor",
        ),
        ("--tree floor --border floor", "--tree floor"),
        (
            "--mirror x --side left=floor --side right=wall",
            "--mirror x",
        ),
        ("--apart floor:2 --side up=floor", "--apart floor:2"),
        (
            "--forbid-block floor:3x1 --side up=floor",
            "--forbid-block floor:3x1",
        ),
        ("--side up=floor --side left=wall", "--side up=floor"),
    ] {
        folder.fails(
            &format!("generate {} --size 3x3 {rules}", two_tiles()),
            exit::NO_SOLUTION,
            &[name],
        );
    }
}

#[test]
fn what_a_rule_cannot_do_is_refused_by_name() {
    let folder = Folder::new();
    for (line, phrase) in [
        ("generate dungeon --path .", "--from and --to"),
        ("generate dungeon --to side:up", "belongs to a --path"),
        (
            "generate dungeon --path . --from side:north --to .",
            "expected one of up",
        ),
        ("generate dungeon --apart .,x:3", "`x`"),
        ("generate dungeon --forbid-block .:2x2x2", "has a depth"),
        ("generate dungeon --tree . --endless", "--tree"),
        ("generate dungeon --mirror x --at 0,0", "--mirror"),
        ("export dungeon --apart .:2", "--apart cannot be exported"),
    ] {
        folder.refuses(line, &[phrase]);
    }
}
