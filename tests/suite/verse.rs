//! Tags on a sample's symbols, and templates whose cells agree in a tag: the manual's recipe for
//! verse.

use std::collections::HashSet;

use crate::support::{Folder, assert_contains, exit, repository, tile};

/// A folder with the files that the recipe shows.
fn recipe() -> Folder {
    let folder = Folder::new();
    let page = std::fs::read_to_string(repository("docs/verse.md")).unwrap();
    for block in page.split("```").skip(1).step_by(2) {
        let (info, body) = block.split_once('\n').unwrap();
        if let Some((_, name)) = info.split_once("file=") {
            folder.write(name, body);
        }
    }
    folder
}

fn fields(csv: &str) -> Vec<Vec<&str>> {
    csv.lines().map(|line| line.split(',').collect()).collect()
}

#[test]
fn the_recipe_makes_rhymed_iambic_couplets() {
    const WEAK: [&str; 14] = [
        "the", "a", "and", "of", "in", "to", "my", "a-", "be-", "ver", "ter", "ing", "ly", "der",
    ];
    const RHYMES: [[&str; 4]; 2] = [
        ["night", "light", "white", "sight"],
        ["sea", "tree", "free", "me"],
    ];

    let folder = recipe();
    let sources = folder.read("sea.csv") + &folder.read("land.csv");
    let sources = fields(&sources);
    let pairs: HashSet<&[&str]> = sources.iter().flat_map(|line| line.windows(2)).collect();
    let mut new_lines = HashSet::new();
    for seed in 1..=10 {
        let csv = folder.text(&format!("generate verse.toml --format csv --seed {seed}"));
        let couplet = fields(&csv);
        assert_eq!(couplet.len(), 2);
        for line in &couplet {
            let weak: Vec<bool> = line.iter().map(|it| WEAK.contains(it)).collect();
            assert_eq!(weak, [true, false].repeat(4), "{csv}");
            assert!(line.windows(2).all(|pair| pairs.contains(pair)), "{csv}");
            if !sources.contains(line) {
                new_lines.insert(line.join(" "));
            }
        }
        let [first, second] = [couplet[0][7], couplet[1][7]];
        assert_ne!(first, second);
        assert!(
            RHYMES
                .iter()
                .any(|it| it.contains(&first) && it.contains(&second)),
            "{csv}"
        );
    }
    assert!(new_lines.len() >= 10, "{new_lines:?}");
}

fn keys_and_doors() -> Folder {
    let folder = Folder::new();
    let tiles = [
        ("r", "'key', 'colour:red'"),
        ("g", "'key', 'colour:green'"),
        ("R", "'door', 'colour:red'"),
        ("B", "'door', 'colour:blue'"),
        (".", ""),
    ];
    folder.write(
        "t.toml",
        tiles
            .map(|(glyph, tags)| tile(glyph, &format!("glyph = '{glyph}';tags = [{tags}]")))
            .concat(),
    );
    folder
}

#[test]
fn cells_with_one_label_agree_and_others_need_not() {
    let folder = keys_and_doors();
    folder.write("t.csv", "key & colour=A,.,door & colour=A,colour=B\n");
    let maps = folder.text("generate t.toml --template t.csv --seed 1 --count 40");
    let maps: HashSet<&str> = maps.split_whitespace().collect();
    assert_eq!(maps, HashSet::from(["r.Rr", "r.Rg", "r.RR", "r.RB"]));
}

#[test]
fn an_agreement_that_cannot_hold_is_named() {
    let folder = keys_and_doors();
    let line = "generate t.toml --template t.csv";
    folder.write("t.csv", "g & colour=A,door & colour=A\n");
    folder.fails(line, exit::NO_SOLUTION, &["colour=A"]);
    folder.refuses(
        "export t.toml --template t.csv",
        &["`colour=A` cannot be exported"],
    );
    folder.write("t.csv", "shape=A,shape=A\n");
    folder.refuses(line, &["cell (0, 0)", "`shape:`"]);
    folder.write("t.csv", "key & door,.\n");
    folder.refuses(line, &["no symbol matches every term of `key & door`"]);
}

#[test]
fn a_samples_tags_work_wherever_a_symbol_does() {
    let folder = Folder::new();
    folder.write("s.txt", "abc.\nc..a\n.bba\n");
    folder.write(
        "s.toml",
        "sample = 's.txt'\n[tags]\nletter = ['a', 'b', 'c', 'd']\n",
    );
    let outcome = folder.ok("generate s.toml -n 1x2 --size 6x4 --require letter=20");
    assert_eq!(outcome.stdout().matches('.').count(), 4);
    assert_contains(&outcome.stderr, "no sample has the symbol `d`");
}
