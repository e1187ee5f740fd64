//! Tilesets with more tiles than a word has bits, and a rule of its own for each.

use std::collections::BTreeSet;

use crate::support::{Folder, exit, tile};

#[cfg(target_os = "linux")]
#[test]
fn four_thousand_tiles_that_each_refuse_one_need_little_memory() {
    const COUNT: usize = 4000;
    let mut toml = String::new();
    for number in 0..COUNT {
        let next = (number + 1) % COUNT;
        let keys = format!("glyph = 'x';never-next-to = ['t{next}']");
        toml += &tile(&format!("t{number}"), &keys);
    }
    let folder = Folder::new();
    folder.write("t.toml", toml);

    let outcome = folder.shell("ulimit -v 200000; wavefold check t.toml --size 2 --json");
    outcome.assert_code(exit::SUCCESS);
    // On each side, a tile meets all but the one before it and the one after.
    assert_eq!(outcome.json()["transitions"], 4 * COUNT * (COUNT - 2));
}

const TILE_COUNT: usize = 200;

/// The numbers of the tiles in the subset `most`.
fn subset() -> Vec<usize> {
    (0..TILE_COUNT).filter(|number| number % 9 != 4).collect()
}

/// Each pair of the subset's tiles that `export` lets touch, in any direction.
fn exported_pairs(folder: &Folder, input: &str) -> BTreeSet<[usize; 2]> {
    let members = subset();
    let program = folder.text(&format!("export {input} --subset most --size 2"));
    let mut pairs = BTreeSet::new();
    for word in program.split_whitespace() {
        if let Some(fact) = word.strip_prefix("legal(")
            && let Some(arguments) = fact.strip_suffix(").")
            && let Ok([_, one, other]) =
                serde_json::from_str::<[usize; 3]>(&format!("[{arguments}]"))
        {
            pairs.insert([members[one], members[other]]);
        }
    }
    pairs
}

fn pairs_where(is_allowed: impl Fn(usize, usize) -> bool) -> BTreeSet<[usize; 2]> {
    let mut pairs = BTreeSet::new();
    for one in subset() {
        let others = subset().into_iter().filter(|&other| is_allowed(one, other));
        pairs.extend(others.map(|other| [one, other]));
    }
    pairs
}

/// The tiles whose numbers pass `test`, as a TOML list.
fn list(test: impl Fn(usize) -> bool) -> String {
    let numbers = (0..TILE_COUNT).filter(|&number| test(number));
    let names: Vec<String> = numbers.map(|number| format!("t{number}")).collect();
    format!("{names:?}")
}

#[test]
fn labels_lists_and_a_subset_all_narrow_the_neighbours() {
    let has_list = |owner: usize| owner.is_multiple_of(3);
    let lists = |owner: usize, other: usize| !(owner + 2 * other).is_multiple_of(5);
    let refuses = |owner: usize, other: usize| (3 * owner + other).is_multiple_of(7);

    let mut toml = format!("[subsets]\nmost = {}\n", list(|number| number % 9 != 4));
    for owner in 0..TILE_COUNT {
        let label = owner % 2;
        let sides = ["up", "right", "down", "left"].map(|side| format!("{side} = '{label}'"));
        let mut keys = format!("glyph = 'x';edges = {{ {} }}", sides.join(", "));
        keys += &format!(";never-next-to = {}", list(|other| refuses(owner, other)));
        if has_list(owner) {
            keys += &format!(";next-to = {}", list(|other| lists(owner, other)));
        }
        toml += &tile(&format!("t{owner}"), &keys);
    }
    let folder = Folder::new();
    folder.write("t.toml", toml);

    let accepts =
        |owner, other| (!has_list(owner) || lists(owner, other)) && !refuses(owner, other);
    let expected = pairs_where(|one, other| {
        one % 2 == other % 2 && accepts(one, other) && accepts(other, one)
    });
    assert_eq!(exported_pairs(&folder, "t.toml"), expected);
}

#[test]
fn the_neighbours_of_an_xml_tileset_hold_in_a_subset() {
    let partner = |number: usize| (number * 7 + 3) % TILE_COUNT;
    let folder = Folder::new();
    let mut tiles = String::new();
    let mut rules = String::new();
    for number in 0..TILE_COUNT {
        folder.draw(&format!("t/T{number}.PNG"), "a");
        tiles += &format!("<tile name='t{number}'/>");
        rules += &format!("<neighbor left='t{number}' right='t{}'/>", partner(number));
    }
    let members: String = subset()
        .iter()
        .map(|number| format!("<tile name='t{number}'/>"))
        .collect();
    let xml = format!(
        "<set><tiles>{tiles}</tiles><neighbors>{rules}</neighbors>
         <subsets><subset name='most'>{members}</subset></subsets></set>"
    );
    folder.write("t.xml", xml);

    let expected = pairs_where(|one, other| partner(one) == other || partner(other) == one);
    assert_eq!(exported_pairs(&folder, "t.xml"), expected);
}
