//! A job that cannot be done ends: with a proof, within its budget, or at its timeout.
//!
//! Timeouts here run on a clock that moves a second whenever wavefold looks at it, so they run out
//! at the same point on every machine. How promptly a job stops in real time is for
//! `benches/stopping.rs` to measure.

use image::{Rgb, RgbImage};
use wavefold::{ErrorKind, Generator, Options};

use crate::support::{Folder, Outcome, assert_contains, exit, repository};

fn workspace() -> Folder {
    let folder = Folder::new();
    for name in ["dominoes.toml", "parity.toml", "odd-ends.txt"] {
        let content = std::fs::read(repository("tests/inputs").join(name)).unwrap();
        folder.write(name, content);
    }
    // Cutting up this sample looks at the clock more than a thousand times.
    let stripes = RgbImage::from_fn(300, 300, |x, y| Rgb([((x + y) % 5 * 60) as u8; 3]));
    stripes.save(folder.path("stripes.bmp")).unwrap();
    folder
}

fn run_on_ticking_clock(folder: &Folder, line: &str) -> Outcome {
    folder.run_with_env(line, "WAVEFOLD_CLOCK_TICK", "1")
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
        "sample = 'stripes.bmp'\n[options]\ntimeout = 100",
    );
    let cases = [
        ("generate stripes.bmp --timeout 100", "while loading"),
        ("generate slow.toml --transitions sample", "while loading"),
        ("check stripes.bmp --timeout 100", "while loading"),
        (
            "generate pipes --size 800 --target stripes.bmp --timeout 100",
            "while preparing",
        ),
        ("generate pipes --size 100 --timeout 100", "gave up after"),
        (
            "generate checker --size 2x400 --format csv --timeout 100",
            "while writing the map",
        ),
        (
            "record pipes --size 20 --scale 1 --format gif --timeout 100",
            "gave up",
        ),
        // Nothing here looks at the clock, so only the alarm can end it. It would write gigabytes.
        (
            "export dungeon --size 3000 --timeout 0.2",
            "while writing the program",
        ),
    ];
    for (line, phrase) in cases {
        folder.write("out/old.png", "old");
        let line = format!("{line} -o out/old.png");
        let outcome = match line.starts_with("export") {
            true => folder.run(&line),
            false => run_on_ticking_clock(&folder, &line),
        };
        assert_eq!(outcome.code, exit::GAVE_UP, "{line}\n{}", outcome.stderr);
        assert_contains(&outcome.stderr, phrase);
        assert_contains(&outcome.stderr, "--timeout");
        assert_eq!(folder.read("out/old.png"), "old", "{line}");
        assert_eq!(folder.list("out"), ["old.png"], "{line}");
    }
}

#[test]
fn each_of_many_maps_and_each_job_keeps_its_own_time() {
    let folder = workspace();
    // Forty of these maps look at the clock far more than a hundred times together.
    let many = "generate pipes --size 2 --count 40 --threads 1 --timeout 100";
    run_on_ticking_clock(&folder, many).assert_code(exit::SUCCESS);

    std::fs::copy(folder.path("stripes.bmp"), folder.path("slow.png")).unwrap();
    folder.draw("quick.png", "#. .#");
    let slow = "<overlapping name='slow' N='3'/>";
    let quick = "<overlapping name='quick' N='2' size='4' screenshots='1'/>";
    folder.write("jobs.xml", format!("<samples>{slow}{quick}</samples>"));
    let outcome = run_on_ticking_clock(&folder, "batch jobs.xml -o out --threads 1 --timeout 100");
    outcome.assert_code(exit::GAVE_UP);
    assert_contains(&outcome.stderr, "entry 1");
    assert_eq!(folder.list("out"), ["02-quick-1.png"]);
}

/// Only real time can pass while wavefold waits, so this is the one test here that sleeps.
#[test]
#[cfg(unix)]
fn time_spent_waiting_for_a_pipe_does_not_count() {
    let late_writer = "(sleep 2; echo '????') | wavefold pipes --template - --timeout 1 > a";
    let late_reader = "wavefold checker --size 120 --format csv --timeout 1 | (sleep 2; cat > b)";
    let folder = Folder::new();
    folder.shell(&format!("{late_writer} & {late_reader}; wait"));
    assert_eq!(folder.read("a").chars().count(), 5);
    assert_eq!(folder.read("b").lines().count(), 120);
}

#[test]
fn the_library_gives_up_at_its_timeout_and_names_the_option_its_own_way() -> wavefold::Result<()> {
    let options = Options::new().set("size", 101)?.set("wrap", "xy")?;
    let dominoes = repository("tests/inputs/dominoes.toml");
    let hopeless = Generator::open(dominoes, &options.set("timeout", 0.1)?);
    let error = hopeless.and_then(|it| it.generate(1)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::GaveUp);
    assert_contains(&format!("{error:#}"), "`timeout`");
    Ok(())
}

#[test]
fn a_solution_that_is_still_being_improved_is_written_when_the_time_is_up() {
    let line = "pipes --size 20x6 --maximize pipe --improve 1000000000 --timeout 5000";
    let outcome = run_on_ticking_clock(&Folder::new(), line);
    outcome.assert_code(exit::SUCCESS);
    let map = outcome.stdout();
    assert_eq!(map.lines().count(), 6);
    assert!(!map.contains('?'), "{map}");
}
