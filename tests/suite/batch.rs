//! `batch`.

use crate::support::oracle::{self, pixels};
use crate::support::{Folder, exit};

/// The second entry has no solution: a chessboard of odd size cannot wrap.
const JOBS: &str = r#"<samples>
  <overlapping name="Chess" N="2" size="6" periodic="True" seed="1"/>
  <overlapping name="Chess" N="2" size="5" periodic="True"/>
  <simpletiled name="Pair" width="4" height="3" screenshots="1" textOutput="True"
               heuristic="MRV" seed="2"/>
  <simpletiled name="Pair" size="3" screenshots="1" limit="1" blackBackground="True" seed="3"/>
</samples>"#;

const PAIR: &str = "<set>
  <tiles><tile name='a'/><tile name='b'/></tiles>
  <neighbors>
    <neighbor left='a' right='a'/>
    <neighbor left='a' right='b'/>
    <neighbor left='b' right='b'/>
  </neighbors>
</set>";

/// A folder with `jobs` in `in/jobs.xml`, beside the inputs that [`JOBS`] names.
fn folder_with(jobs: &str) -> Folder {
    let folder = Folder::new();
    folder
        .write("in/jobs.xml", jobs)
        .draw("in/samples/Chess.png", "#. .#")
        .write("in/tilesets/Pair.xml", PAIR)
        .draw("in/tilesets/Pair/a.png", "aa aa")
        .draw("in/tilesets/Pair/b.png", "bb bb");
    folder
}

#[test]
fn entries_are_numbered_and_a_failure_does_not_stop_the_rest() {
    let folder = folder_with(JOBS);
    folder.fails(
        "batch in/jobs.xml -o out --threads 1",
        exit::NO_SOLUTION,
        &["entry 2 (Chess): no solution"],
    );
    let expected = [
        "01-Chess-1.png",
        "01-Chess-2.png",
        "03-Pair-1.csv",
        "03-Pair-1.png",
        "04-Pair-1.png",
    ];
    assert_eq!(folder.list("out"), expected);
}

#[test]
fn the_attributes_of_an_entry_act_as_options() {
    let folder = folder_with(JOBS);
    folder.run("batch in/jobs.xml -o out --threads 1");

    let line = "in/tilesets/Pair.xml --size 4x3 --order fewest --seed 2 --format csv";
    assert_eq!(folder.read("out/03-Pair-1.csv"), folder.text(line));

    // One step leaves eight of the nine tiles black, with four pixels each.
    let unfinished = pixels(&folder.image("out/04-Pair-1.png"));
    assert_eq!(oracle::count(&unfinished, [0, 0, 0, 255]), 32);
}

#[test]
fn the_files_do_not_depend_on_threads() {
    let folder = folder_with(JOBS);
    folder.run("batch in/jobs.xml -o one --threads 1");
    folder.run("batch in/jobs.xml -o four --threads 4");

    let names = folder.list("one");
    assert_eq!(names.len(), 5);
    for name in names {
        let on_one = folder.bytes(&format!("one/{name}"));
        let on_four = folder.bytes(&format!("four/{name}"));
        assert!(on_one == on_four, "{name}");
    }
}

#[test]
fn the_exit_code_is_the_highest_of_any_entry() {
    let bad_start = "<samples><overlapping name='Gone'/><overlapping name='Chess' n='2'/>";
    let folder = folder_with(&JOBS.replace("<samples>", bad_start));
    folder.fails(
        "batch in/jobs.xml -o out",
        exit::BAD_INPUT,
        &[
            "entry 1 (Gone)",
            "entry 2: unknown attribute `n`",
            "entry 4 (Chess)",
        ],
    );
    assert_eq!(folder.list("out").len(), 5);
}

/// The `--stats` of each map of a list with these `entries`, whose sample is `Hill`.
fn hill_stats(entries: &str, flags: &str) -> Vec<serde_json::Value> {
    let folder = Folder::new();
    folder.write("jobs.xml", format!("<samples>{entries}</samples>"));
    folder.draw("samples/Hill.png", ".... .a.. .ab. ####");
    let outcome = folder.ok(&format!("batch jobs.xml -o out --stats {flags}"));
    let lines = outcome.stderr.lines().filter(|line| line.starts_with('{'));
    lines.map(|line| line.parse().unwrap()).collect()
}

#[test]
fn an_entry_with_ground_has_symmetry_eight_unless_it_says_otherwise() {
    let pattern_count = |attributes: &str, flags: &str| {
        let entry = format!("<overlapping name='Hill' N='2' size='4' limit='1' {attributes}/>");
        hill_stats(&entry, flags)[0]["patterns"].as_u64().unwrap()
    };
    let eight = pattern_count("ground='True' symmetry='8'", "");
    assert_eq!(pattern_count("ground='True'", ""), eight);
    assert_eq!(pattern_count("foundation='-4'", ""), eight);
    assert_eq!(pattern_count("", "--ground"), eight);
    assert!(pattern_count("ground='True' symmetry='2'", "") < eight);
    assert!(pattern_count("ground='True'", "--symmetry 2") < eight);
}

#[test]
fn a_seed_of_minus_one_is_random() {
    let entry = "<overlapping name='Hill' N='2' size='4' screenshots='1' seed='-1'/>";
    let stats = hill_stats(&entry.repeat(2), "");
    assert_ne!(stats[0]["seed"], stats[1]["seed"]);
    assert_eq!(hill_stats(entry, "--seed 7")[0]["seed"], 7);
}
