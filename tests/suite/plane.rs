//! `--at`, and worlds in the library.

use std::thread;

use proptest::prelude::*;
use wavefold::{Generator, Options, Status};

use crate::support::oracle::{self, Rows, Wrap, glyphs};
use crate::support::{Folder, SeededRunner, assert_contains, dungeon_patterns, exit, tile};

fn rectangle(line: &str, [x, y]: [i64; 2], [width, height]: [usize; 2]) -> Rows<char> {
    let line = format!("generate {line} --at {x},{y} --size {width}x{height}");
    glyphs(&Folder::new().text(&line))
}

fn part(map: &[Vec<char>], [x, y]: [usize; 2], [width, height]: [usize; 2]) -> Rows<char> {
    let rows = map[y..y + height].iter();
    rows.map(|row| row[x..x + width].to_vec()).collect()
}

#[test]
fn random_rectangles_agree_and_every_window_is_legal() {
    let patterns = dungeon_patterns();
    let coordinate = || {
        prop_oneof![
            -200..200i64,
            i64::MIN..i64::MIN + 100,
            i64::MAX - 150..i64::MAX - 50,
            any::<i64>().prop_map(|it| it / 2)
        ]
    };
    let lengths = || [1..90usize, 1..90usize];
    let case = (
        [coordinate(), coordinate()],
        [0..50usize, 0..50usize],
        lengths(),
        0..3usize,
        0..99u64,
    );
    SeededRunner::new().check(15, case, |(corner, shift, size, kind, seed)| {
        let input = ["dungeon", "pipes --forbid-block space:2", "lakes --balance"][kind];
        let line = format!("{input} --seed {seed}");
        let whole = rectangle(&format!("{line} --threads 3"), corner, [140, 140]);
        match kind {
            0 => assert!(oracle::obeys(&whole, &patterns, 3, Wrap::NONE)),
            1 => {
                assert!(oracle::pipes_meet(&whole, Wrap::NONE));
                assert!(!oracle::has_block(&whole, ' ', 2, Wrap::NONE));
            }
            _ => {}
        }
        let inner_corner = [0, 1].map(|axis| corner[axis] + shift[axis] as i64);
        let inner = rectangle(&format!("{line} --threads 1"), inner_corner, size);
        assert_eq!(inner, part(&whole, shift, size));
    });
}

#[test]
fn a_rule_that_looks_far_holds_across_the_seams() {
    let map = rectangle(
        "dungeon --seed 1 --forbid-block #:5",
        [-70, -70],
        [200, 200],
    );
    assert!(!oracle::has_block(&map, '#', 5, Wrap::NONE));
    assert!(oracle::has_block(&map, '#', 4, Wrap::NONE));
}

#[test]
fn the_plane_does_not_repeat_and_seeds_differ() {
    let map = rectangle("pipes --seed 1", [0, 0], [260, 40]);
    for lag in 1..200 {
        let pairs = map.iter().flat_map(|row| row[..60].iter().zip(&row[lag..]));
        let same_count = pairs.filter(|(a, b)| a == b).count();
        assert!(
            same_count < 2400 / 2,
            "{same_count} cells are the same {lag} apart"
        );
    }
    assert_ne!(map, rectangle("pipes --seed 2", [0, 0], [260, 40]));
}

#[test]
fn every_format_and_command_shows_the_same_rectangle() {
    let folder = Folder::new();
    folder.write("s.txt", "..#.\n.###\n..#.\n....\n....\n");
    folder.write(
        "s.toml",
        "sample = 's.txt'\n[options]\nat = '-9,50'\nsize = '30x90'\nseed = 4\n",
    );
    let text = folder.text("generate s.toml");
    assert_eq!(
        text,
        folder.text("generate s.txt --at=-9,50 --size 30x90 --seed 4")
    );
    assert_eq!(
        folder.text("generate s.toml --format csv").replace(',', ""),
        text
    );
    let json = folder.json("generate s.toml --format json");
    let rows = oracle::names(&json, &json["cells"]);
    assert_eq!(
        String::from_iter(rows.iter().map(|row| row.concat() + "\n")),
        text
    );
    let both = folder.text("generate s.toml --count 2");
    assert_eq!(
        both,
        format!("{text}\n{}", folder.text("generate s.toml --seed 5"))
    );
}

#[test]
fn a_recording_shows_the_parts_being_made_and_ends_on_the_picture() {
    let folder = Folder::new();
    for input in [
        "islands --at 50,-12 --size 30x24",
        "flowers --at -9,0 --size 30x20",
    ] {
        folder.ok(&format!("generate {input} --seed 2 -o map.png"));
        folder.ok(&format!(
            "record {input} --seed 2 --scale 1 --every 5 -o frames/"
        ));
        let frames: Vec<_> = folder
            .list("frames")
            .iter()
            .map(|name| folder.image(&format!("frames/{name}")))
            .collect();
        assert!(frames.len() > 5, "{input}: {} frames", frames.len());
        assert_ne!(frames[0], frames[frames.len() / 2]);
        assert_eq!(frames.last(), Some(&folder.image("map.png")), "{input}");
    }
}

#[test]
fn with_ground_the_plane_runs_left_and_right() {
    let folder = Folder::new();
    folder.write(
        "s.txt",
        "........\n........\n........\n.#...#..\n.#...##.\n========\n",
    );
    let line = |x: i64, width: usize| {
        format!("generate s.txt --ground --seed 1 --at {x},0 --size {width}x9")
    };
    let map = glyphs(&folder.text(&line(-100, 300)));
    assert_eq!(map[0], ['.'; 300]);
    assert_eq!(map[8], ['='; 300]);
    assert_eq!(oracle::count(&map, '='), 300);
    assert!(oracle::count(&map, '#') > 20);
    assert_eq!(
        glyphs(&folder.text(&line(55, 20))),
        part(&map, [155, 0], [20, 9])
    );
    folder.refuses(
        "generate s.txt --ground --at 3,1",
        &["only left and right", "--at 3,0"],
    );
}

#[test]
fn voxels_are_unbounded_in_x_and_y() {
    let folder = Folder::new();
    let layers = |line: &str| {
        let json = folder.json(&format!("generate towers --seed 1 --format json {line}"));
        let layers = json["cells"].as_array().unwrap().iter();
        Vec::from_iter(layers.map(|layer| oracle::names(&json, layer)))
    };
    let whole = layers("--at -10,-10 --size 20x20x5");
    let inner = layers("--at -3,2 --size 6x4x5");
    assert_eq!(inner.len(), 5);
    for (inner, whole) in inner.iter().zip(&whole) {
        let rows = whole[12..16].iter().map(|row| row[7..13].to_vec());
        assert_eq!(*inner, Vec::from_iter(rows));
    }
}

#[test]
fn a_tall_rectangle_streams() {
    let line = "generate pipes --seed 1 --at 0,-5 --size 20x4000000000";
    let head = glyphs(&Folder::new().head(line, 100));
    assert_eq!(head, rectangle("pipes --seed 1", [0, -5], [20, 100]));
}

/// Each tile is followed on the right by the next, and the last by `after_last`.
fn chain(length: usize, after_last: usize) -> String {
    let tile_at = |number: usize| {
        let next = if number + 1 == length {
            after_last
        } else {
            number + 1
        };
        let keys =
            format!("color = '#{number:06}';edges = {{ left = '{number}', right = '{next}' }}");
        tile(&number.to_string(), &keys)
    };
    (0..length).map(tile_at).collect()
}

#[test]
fn a_model_that_wraps_only_at_an_odd_size_has_a_plane() {
    let folder = Folder::new();
    folder.write("t.toml", chain(17, 0));
    let csv = folder.text("generate t.toml --at -40,0 --size 200x3 --format csv");
    for row in csv.lines() {
        let numbers: Vec<usize> = row.split(',').map(|it| it.parse().unwrap()).collect();
        assert_eq!(numbers.len(), 200);
        assert!(numbers.windows(2).all(|pair| pair[1] == (pair[0] + 1) % 17));
    }
}

#[test]
fn a_model_with_no_plane_fails_before_any_output() {
    let folder = Folder::new();
    folder.write("short.toml", chain(8, 99));
    folder.ok("generate short.toml --size 8x8");
    folder.fails(
        "generate short.toml --size 8x8 --at 0,0",
        exit::NO_SOLUTION,
        &["there is no plane"],
    );
    // It has a plane, but wraps only at a size that is not tried.
    folder.write("long.toml", chain(67, 0));
    folder.fails(
        "generate long.toml --at 0,0 -o map.png",
        exit::GAVE_UP,
        &["no plane was found"],
    );
    assert_eq!(folder.list(""), ["long.toml", "short.toml"]);
}

#[test]
fn what_speaks_of_a_whole_map_is_refused_by_name() {
    let folder = Folder::new();
    folder.write("t.txt", "??\n??\n");
    for option in [
        "--border #",
        "--connected .",
        "--require .>=1",
        "--use-all",
        "--maximize .",
        "--frame",
        "--wrap x",
        "--steps 3",
        "--template t.txt",
        "--endless",
        "--answer t.txt",
    ] {
        let name = option.split(' ').next().unwrap();
        folder.refuses(
            &format!("generate dungeon --at 0,0 {option}"),
            &["--at", name],
        );
    }
    folder.refuses("export dungeon --at 0,0", &["--at cannot be exported"]);
    folder.refuses(
        "generate dungeon --at 9223372036854775808,0",
        &["expected X,Y"],
    );
    folder.refuses(
        "generate dungeon --at 0,0 --size 20000 --format json",
        &["too large"],
    );
    folder.refuses(
        "generate dungeon --at 0,0 --size 99999999999x1",
        &["too large"],
    );
}

#[test]
fn a_world_can_be_shared_between_threads() {
    let generator = Generator::open("dungeon", &Options::new()).unwrap();
    let world = generator
        .world(5)
        .unwrap()
        .with_cache_bytes(100_000)
        .with_threads(1);
    let whole = rectangle("dungeon --seed 5", [-60, 0], [160, 40]);
    thread::scope(|scope| {
        for x in [0, 30, 60, 120] {
            let (world, whole) = (&world, &whole);
            scope.spawn(move || {
                let chunk = world.rectangle([x as i64 - 60, 0], 40, 40).unwrap();
                assert_eq!(glyphs(&chunk.to_string()), part(whole, [x, 0], [40, 40]));
            });
        }
    });
    assert_contains(
        &world.rectangle([0, 0], 0, 1).unwrap_err().to_string(),
        "at least 1",
    );
}

#[test]
fn a_run_of_a_rectangle_reports_every_cell_that_changes() {
    let options = Options::new()
        .set("at", "58,-4")
        .unwrap()
        .set("size", "14x9")
        .unwrap();
    let generator = Generator::open("pipes", &options).unwrap();
    let mut run = generator.start(3);
    let mut screen = glyphs(&run.map().to_string());
    let mut status = Status::Running;
    while status == Status::Running {
        status = run.step().unwrap();
        let now = glyphs(&run.map().to_string());
        for [x, y, _] in run.changed() {
            screen[y][x] = now[y][x];
        }
        assert_eq!(screen, now);
    }
    assert_eq!(screen, rectangle("pipes --seed 3", [58, -4], [14, 9]));
}
