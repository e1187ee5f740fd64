//! A job that cannot be done ends: with a proof, within its budget, or at its timeout.
//!
//! The jobs here would take minutes if they did not stop. How promptly they stop is for
//! `benches/stopping.rs` to measure.

use std::time::Duration;

use image::{Rgb, RgbImage};
use wavefold::{ErrorKind, Generator, Options};

use crate::support::{Folder, assert_contains, exit, repository};

fn workspace() -> Folder {
    let folder = Folder::new();
    for name in ["dominoes.toml", "parity.toml", "odd-ends.txt"] {
        let content = std::fs::read(repository("tests/inputs").join(name)).unwrap();
        folder.write(name, content);
    }
    // Stripes have few patterns however large they are, so cutting them up goes on and on.
    let stripes = RgbImage::from_fn(1500, 1500, |x, y| Rgb([((x + y) % 5 * 60) as u8; 3]));
    stripes.save(folder.path("stripes.bmp")).unwrap();
    folder
}

#[test]
fn loose_ends_that_cannot_pair_up_are_counted() {
    let folder = workspace();
    let cases = [
        ("parity.toml --size 25x24", "25 loose ends of `p`"),
        ("parity.toml --size 61x40 --wrap x", "61 loose ends of `p`"),
        ("pipes --template odd-ends.txt", "loose ends of `pipe`"),
    ];
    for (line, phrase) in cases {
        folder.fails(line, exit::NO_SOLUTION, &[phrase, "cannot pair up"]);
    }
}

#[test]
fn loose_ends_that_can_pair_up_or_leave_are_joined() {
    let folder = workspace();
    assert_eq!(folder.text("parity.toml --size 24x24").lines().count(), 24);

    // A hole lets the odd one out.
    let template = folder.read("odd-ends.txt").replacen("???", "?X?", 1);
    let map = folder.piped_text(template, "pipes --template - --hole X");
    assert!(!map.contains('?'), "{map}");
}

#[test]
fn a_hopeless_search_gives_up_by_itself_and_is_not_recorded_to_its_end() {
    let folder = workspace();
    let recording = "record dominoes.toml --size 15 --wrap xy --seed 1 --scale 1 -o - --stats";
    let outcome = folder.run(&format!("{recording} --format cast"));
    outcome.assert_code(exit::GAVE_UP);
    let frame_count = outcome.stdout().lines().count();
    assert!(
        outcome.stat("steps") > 100 * frame_count,
        "{frame_count} frames"
    );
}

#[test]
fn a_timeout_stops_every_phase_and_keeps_the_old_file() {
    let folder = workspace();
    folder.write(
        "slow.toml",
        "sample = 'stripes.bmp'\n[options]\ntimeout = 0.2\npattern-size = 16",
    );
    let cases = [
        ("generate stripes.bmp -n 16 --timeout 0.2", "while loading"),
        ("generate slow.toml --transitions sample", "while loading"),
        (
            "generate islands --size 3000 --target stripes.bmp --timeout 0.2",
            "gave up",
        ),
        ("generate city --size 3000 --timeout 0.2", "gave up"),
        (
            "generate pipes --size 8 --scale 480 --timeout 0.2",
            "ran out while",
        ),
        (
            "record dominoes.toml --size 101 --wrap xy --scale 1 --format gif --timeout 0.2",
            "gave up",
        ),
        (
            "export dungeon --size 3000 --timeout 0.2",
            "while writing the program",
        ),
        ("check stripes.bmp -n 16 --timeout 0.2", "while loading"),
    ];
    for (line, phrase) in cases {
        folder.write("out/old.png", "old");
        folder.fails(
            &format!("{line} -o out/old.png"),
            exit::GAVE_UP,
            &[phrase, "--timeout"],
        );
        assert_eq!(folder.read("out/old.png"), "old", "{line}");
        assert_eq!(folder.list("out"), ["old.png"], "{line}");
    }
}

#[test]
fn each_of_many_maps_and_each_job_keeps_its_own_time() {
    let folder = workspace();
    let many = "generate pipes --size 8 --scale 480 --count 2 --timeout 0.2 -o out/{seed}.png";
    folder.write("out/.keep", "");
    folder.fails(many, exit::GAVE_UP, &["while writing the map"]);

    std::fs::copy(folder.path("stripes.bmp"), folder.path("slow.png")).unwrap();
    folder.draw("quick.png", "#. .#");
    let slow = "<overlapping name='slow' N='16'/>";
    let quick = "<overlapping name='quick' N='2' size='4' screenshots='1'/>";
    folder.write("jobs.xml", format!("<samples>{slow}{quick}</samples>"));
    folder.fails(
        "batch jobs.xml -o out --timeout 1",
        exit::GAVE_UP,
        &["entry 1"],
    );
    assert_eq!(folder.list("out"), [".keep", "02-quick-1.png"]);
}

#[test]
#[cfg(unix)]
fn time_spent_waiting_for_a_pipe_does_not_count() {
    let folder = Folder::new();
    let late_writer = "(sleep 3; echo '????') | wavefold pipes --template - --timeout 1.5";
    assert_eq!(folder.shell(late_writer).stdout().chars().count(), 5);

    let late_reader = "wavefold checker --size 300 --format csv --timeout 2 | (sleep 4; wc -l)";
    assert_eq!(folder.shell(late_reader).stdout().trim(), "300");
}

#[test]
fn a_run_in_the_library_is_not_charged_for_the_time_between_its_steps() {
    let options = Options::new().set("timeout", 1).unwrap();
    let mut run = Generator::open("pipes", &options).unwrap().start(1);
    run.step().unwrap();
    std::thread::sleep(Duration::from_millis(1500));
    assert!(!run.finish().unwrap().to_string().contains('?'));

    let odd_torus = options.set("size", 101).unwrap().set("wrap", "xy").unwrap();
    let hopeless = Generator::open(repository("tests/inputs/dominoes.toml"), &odd_torus);
    let error = hopeless.unwrap().generate(1).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::GaveUp);
    assert_contains(&format!("{error:#}"), "`timeout`");
}

#[test]
fn a_solution_that_is_still_being_improved_is_written_when_the_time_is_up() {
    let line = "pipes --size 20x6 --maximize pipe --improve 1000000000 --timeout 1";
    let map = Folder::new().text(line);
    assert_eq!(map.lines().count(), 6);
    assert!(!map.contains('?'), "{map}");
}
