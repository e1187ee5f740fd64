//! Symbol expressions: `!`, `&` and `|`.

use crate::support::oracle::{self, Wrap, glyphs};
use crate::support::{Folder, tile};

/// A folder with `t.toml`, whose tiles all fit each other. Three have operators as their glyphs.
fn free_tiles() -> Folder {
    let folder = Folder::new();
    let tiles = [
        ("lawn", '.', "['soft']"),
        ("bush", 'b', "['soft', 'solid']"),
        ("rock", 'r', "['solid']"),
        ("alarm", '!', "[]"),
        ("pole", '|', "[]"),
        ("rock&roll", '&', "[]"),
    ];
    let tiles =
        tiles.map(|(name, glyph, tags)| tile(name, &format!("glyph = '{glyph}'\ntags = {tags}")));
    folder.write("t.toml", tiles.concat());
    folder
}

#[test]
fn an_expression_selects_by_precedence_and_a_whole_name_wins() {
    let folder = free_tiles();
    for (expression, expected) in [
        ("!solid", "!&.|"),
        ("lawn|rock", ".r"),
        ("soft&!solid", "."),
        ("rock|soft&solid", "br"),
        ("!soft&solid|lawn", ".r"),
        ("!!rock", "r"),
        ("soft & ! bush | rock", ".r"),
        ("!", "!"),
        ("|", "|"),
        ("!|.", "!."),
        (".||", ".|"),
        ("rock&roll", "&"),
        ("rock&roll|bush", "&b"),
    ] {
        let map = folder.text(&format!(
            "t.toml --size 200x1 --seed 1 --border '{expression}'"
        ));
        let mut found: Vec<char> = map.trim_end().chars().collect();
        found.sort_unstable();
        found.dedup();
        assert_eq!(String::from_iter(found), expected, "{expression}");
    }
}

#[test]
fn rules_and_templates_take_expressions() {
    let folder = free_tiles();
    let rules = "--connected '!solid' --require 'bush|rock=60' --side 'up=soft&solid'";
    let map = folder.text(&format!("t.toml --size 12 --seed 1 {rules}"));
    let walkable = glyphs(&map.replace(['!', '|', '&'], "."));
    assert_eq!(oracle::region_count(&walkable, Wrap::NONE, '.'), 1);
    assert_eq!(oracle::count(&walkable, '.'), 144 - 60);
    assert_eq!(walkable[0], ['b'; 12]);

    folder.write("t.csv", "soft&!lawn,rock|bush&!soft\n".repeat(9));
    assert_eq!(folder.text("t.toml --template t.csv"), "br\n".repeat(9));
}

#[test]
fn an_edge_label_in_an_expression_still_joins_across_edges() {
    let map = Folder::new().text("pipes --size 20x8 --seed 1 --connected 'pipe&!space'");
    assert_eq!(oracle::pipe_network_count(&glyphs(&map), Wrap::NONE), 1);
}

#[test]
fn a_wrong_expression_is_named() {
    let folder = free_tiles();
    for (expression, phrase) in [
        ("lawn|tree", "unknown symbol `tree`"),
        ("lawn&", "`lawn&` lacks a symbol"),
        ("lawn&rock", "no symbol matches every term of `lawn&rock`"),
    ] {
        folder.refuses(
            &format!("generate t.toml --border '{expression}'"),
            &[phrase],
        );
    }
}
