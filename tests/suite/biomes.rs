//! `--biomes`.

use crate::support::oracle::{self, Rows, glyphs};
use crate::support::{Folder, tile};

fn map(line: &str) -> Rows<char> {
    glyphs(&Folder::new().text(&format!("generate {line}")))
}

/// Between being `glyph` at one cell and at the cell so far across and down from it.
fn correlation(map: &Rows<char>, glyph: char, across: isize, down: isize) -> f64 {
    let share = oracle::count(map, glyph) as f64 / (map.len() * map[0].len()) as f64;
    let deviation = |cell: char| f64::from(u8::from(cell == glyph)) - share;
    let mut products = Vec::new();
    for at in oracle::positions(map) {
        let row = map.get(at.y.wrapping_add_signed(down));
        if let Some(&other) = row.and_then(|row| row.get(at.x.wrapping_add_signed(across))) {
            products.push(deviation(map[at.y][at.x]) * deviation(other));
        }
    }
    products.iter().sum::<f64>() / products.len() as f64 / (share * (1.0 - share))
}

/// The share of cells in which two maps agree on whether there is water.
fn agreement(first: &[Vec<char>], second: &[Vec<char>]) -> f64 {
    let pairs: Vec<_> = first
        .iter()
        .flatten()
        .zip(second.iter().flatten())
        .collect();
    pairs
        .iter()
        .filter(|(a, b)| (**a == '~') == (**b == '~'))
        .count() as f64
        / pairs.len() as f64
}

#[test]
fn terrain_has_large_shapes_that_favour_no_direction() {
    let maps = oracle::maps(&Folder::new().text("generate terrain --size 240 --seed 1 --count 10"));
    for map in &maps {
        for glyph in ['~', '.', '"', '^'] {
            assert!(oracle::count(map, glyph) > 240 * 240 / 50, "{glyph}");
        }
        assert!(correlation(map, '~', 6, 0) >= 0.35);
        assert!(correlation(map, '~', 0, 6) >= 0.35);
    }
    let mean = |across, down| {
        maps.iter()
            .map(|map| correlation(map, '~', across, down))
            .sum::<f64>()
            / 10.0
    };
    // All five cells long.
    let means = [
        mean(5, 0),
        mean(0, 5),
        mean(3, 4),
        mean(-3, 4),
        mean(4, 3),
        mean(-4, 3),
    ];
    assert!(
        means.iter().all(|it| (it - means[0]).abs() < 0.03),
        "{means:?}"
    );
}

#[test]
fn the_size_sets_how_large_the_shapes_are() {
    let at_size = |size: usize| {
        correlation(
            &map(&format!("terrain --size 200 --seed 1 --biomes {size}")),
            '~',
            10,
            0,
        )
    };
    assert!(at_size(6) < 0.15, "{}", at_size(6));
    assert!(at_size(60) > 0.5, "{}", at_size(60));
}

#[test]
fn the_seed_and_the_position_alone_decide_the_land() {
    let plain = map("terrain --seed 4 --size 90x200");
    let on_plane = map("terrain --seed 4 --size 90x200 --at 0,0");
    let endless = glyphs(&Folder::new().head("generate terrain --seed 4 --size 90 --endless", 200));
    assert!(agreement(&plain, &on_plane) > 0.95);
    assert!(agreement(&plain, &endless) > 0.95);
    assert!(agreement(&plain, &map("terrain --seed 5 --size 90x200")) < 0.7);
    let far = map("terrain --seed 4 --size 150 --at 9223372036854775000,-9223372036854775000");
    assert!(correlation(&far, '~', 6, 0) >= 0.35);
}

#[test]
fn a_map_that_wraps_has_no_seam_in_its_land() {
    let map = map("terrain --seed 1 --size 100x400 --wrap x");
    let column = |x: usize| vec![map.iter().map(|row| row[x]).collect::<Vec<char>>()];
    assert!(agreement(&column(97), &column(2)) > 0.75);
}

#[test]
fn a_sample_gets_large_shapes_without_declaring_any() {
    let at_distance = |line: &str| {
        correlation(
            &map(&format!("dungeon --weight .:1 --size 200 --seed 1 {line}")),
            '.',
            14,
            0,
        )
    };
    let [plain, with_biomes] = ["", "--biomes 50"].map(at_distance);
    assert!(with_biomes > plain + 0.1, "{plain} and {with_biomes}");
}

#[test]
fn tiles_of_one_biome_lie_together_and_others_anywhere() {
    let folder = Folder::new();
    let tiles =
        ['a', 'b', 'y', 'z', '*'].map(|it| tile(&it.to_string(), &format!("glyph = '{it}'")));
    let biomes = "[biomes]\nlow = ['a', 'b']\nhigh = ['y', 'z']\n";
    folder.write("t.toml", biomes.to_owned() + &tiles.concat());
    let text = folder.text("generate t.toml --biomes 30 --size 150 --seed 1");
    let pairs = |first: &str, second: &str| {
        let cells: Vec<char> = text.chars().collect();
        cells
            .windows(2)
            .filter(|pair| first.contains(pair[0]) && second.contains(pair[1]))
            .count()
    };
    assert!(pairs("a", "b") > 10 * pairs("a", "z"));
    assert!(pairs("*", "ab").min(pairs("*", "yz")) > 1000);
    folder.write("t.toml", biomes.replace("'z'", "'q'") + &tiles.concat());
    folder.refuses("generate t.toml", &["t.toml:3", "`q`"]);
}

#[test]
fn a_files_biomes_give_way_to_a_wish_for_the_whole_map() {
    let map = map("terrain --seed 1 --size 60x30 --maximize mountain");
    assert!(oracle::count(&map, '^') > 1700);
}
