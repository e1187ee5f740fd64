//! `--endless`.

use std::io::{BufRead, BufReader};

use crate::support::oracle::{self, Rows, glyphs};
use crate::support::{BINARY, Folder, repository};

fn head(line: &str, rows: usize) -> Rows<char> {
    let folder = Folder::new();
    let mut child = folder
        .command(BINARY, &format!("{line} --endless --seed 1"))
        .spawn()
        .unwrap();
    let map: Rows<char> = BufReader::new(child.stdout.take().unwrap())
        .lines()
        .take(rows)
        .map(|row| row.unwrap().chars().collect())
        .collect();
    let output = child.wait_with_output().unwrap();
    assert_eq!(
        (map.len(), output.status.code(), output.stderr),
        (rows, Some(0), Vec::new())
    );
    map
}

#[test]
fn rows_join_without_a_seam_and_keep_the_local_rules() {
    let pipes = head("pipes --size 30 --wrap x --forbid-block space:3", 1000);
    assert!(
        oracle::pipes_meet(&pipes, (true, false))
            && !oracle::has_block(&pipes, ' ', 3, (true, false))
    );
    let (dungeon, sample) = (
        head("dungeon --size 40 --border #", 700),
        glyphs(&std::fs::read_to_string(repository("samples/dungeon.txt")).unwrap()),
    );
    assert!(oracle::obeys(
        &dungeon,
        &oracle::patterns(&sample, 3, (true, true), 8),
        3,
        (false, false)
    ));
    assert!(
        dungeon.iter().all(|row| row[0] == '#' && row[39] == '#')
            && oracle::count(&dungeon[600..].to_vec(), '.') > 100
    );
}

#[test]
fn a_dead_end_stops_with_exit_3_after_only_legal_rows() {
    // Each glyph is followed by the next, and the last by nothing. Only the first can begin a map.
    let tile = |at: usize| {
        format!(
            "[[tile]]\nname = '{at}'\ncolor = '#{at:06}'\nedges = {{ up = '{at}', down = '{}' }}\n",
            at + 1
        )
    };
    let folder = Folder::new();
    let outcome = folder
        .write(
            "t.toml",
            "[outside]\nup = '0'\n".to_owned() + &(0..300).map(tile).collect::<String>(),
        )
        .run("t.toml --size 1 --endless --format csv");
    let rows: Vec<usize> = outcome
        .stdout()
        .lines()
        .map(|row| row.parse().unwrap())
        .collect();
    assert!(
        outcome.code == 3
            && outcome.stderr.contains("dead end")
            && rows.len() > 100
            && rows.iter().copied().eq(0..rows.len())
    );
}

#[test]
fn what_speaks_of_a_whole_map_is_refused() {
    for (line, phrase) in [
        ("pipes --require space>=1", "--require"),
        ("flowers", "--ground"),
        ("pipes --wrap y", "--wrap y"),
        ("pipes -o a.txt", "stdout"),
    ] {
        Folder::new().fails(&format!("generate {line} --endless"), 2, &[phrase]);
    }
}
