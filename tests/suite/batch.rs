//! `batch`.

use crate::support::Folder;

const JOBS: &str = r#"<samples>
  <overlapping name="Chess" N="2" size="6" periodic="True" seed="1"/>
  <overlapping name="Chess" N="2" size="5" periodic="True"/>
  <simpletiled name="Pair" width="4" height="3" screenshots="1" textOutput="True" heuristic="MRV" seed="2"/>
  <simpletiled name="Pair" size="3" screenshots="1" limit="1" blackBackground="True" seed="3"/>
</samples>"#;

fn folder() -> Folder {
    let folder = Folder::new();
    folder
        .draw("in/samples/Chess.png", "#. .#")
        .draw("in/tilesets/Pair/a.png", "aa aa")
        .draw("in/tilesets/Pair/b.png", "bb bb");
    let rules = ["a a", "a b", "b b"]
        .map(|pair| format!("<neighbor left='{}' right='{}'/>", &pair[..1], &pair[2..]))
        .concat();
    folder.write(
        "in/tilesets/Pair.xml",
        format!("<set><tiles><tile name='a'/><tile name='b'/></tiles><neighbors>{rules}</neighbors></set>"),
    );
    folder
}

#[test]
fn entries_are_numbered_and_a_failure_does_not_stop_the_rest() {
    let folder = folder();
    folder.write("in/jobs.xml", JOBS).fails(
        "batch in/jobs.xml -o out --threads 1",
        1,
        &["entry 2 (Chess): no solution"],
    );
    assert_eq!(
        folder.list("out"),
        [
            "01-Chess-1.png",
            "01-Chess-2.png",
            "03-Pair-1.csv",
            "03-Pair-1.png",
            "04-Pair-1.png"
        ]
    );
    assert_eq!(
        folder.read("out/03-Pair-1.csv"),
        folder.text("in/tilesets/Pair.xml --size 4x3 --order fewest --seed 2 --format csv")
    );
    assert_eq!(
        folder
            .image("out/04-Pair-1.png")
            .pixels()
            .filter(|pixel| pixel.0 == [0, 0, 0, 255])
            .count(),
        32
    );
    folder.run("batch in/jobs.xml -o again --threads 4");
    assert!(
        folder
            .list("out")
            .iter()
            .all(|name| folder.bytes(&format!("out/{name}"))
                == folder.bytes(&format!("again/{name}")))
    );
}

#[test]
fn the_exit_code_is_the_highest_of_any_entry() {
    let folder = folder();
    folder.write(
        "in/jobs.xml",
        JOBS.replace(
            "<samples>",
            "<samples><overlapping name='Gone'/><overlapping name='Chess' n='2'/>",
        ),
    );
    folder.fails(
        "batch in/jobs.xml -o out",
        2,
        &[
            "entry 1 (Gone)",
            "entry 2: unknown attribute `n`",
            "entry 4 (Chess)",
        ],
    );
    assert_eq!(folder.list("out").len(), 5);
}
