//! Constraints, hard tilesets and solids: the median and the slowest of ten seeds, loading included.
//!
//! `cargo bench --bench steering -- [CORPUS]`

mod support;

use support::{median, open, seconds};

const OWN: [(&str, &str); 10] = [
    ("pipes", "size=40x10 require=space>=200"),
    ("pipes", "size=40x10 forbid-block=space:3"),
    (
        "pipes",
        "size=40x10 require=space>=200 forbid-block=space:3",
    ),
    (
        "pipes",
        "size=40x10 loop=pipe require=space>=200 maximize=pipe",
    ),
    ("pipes", "size=80x24 loop=pipe"),
    ("dungeon", "size=80x40 connected=. border=# require=.>=25%"),
    ("dungeon", "size=96x96 balance"),
    ("islands", "size=128 target=docs/images/cat.png"),
    ("towers", "size=32x32x16"),
    ("pipework", "size=32x32x16"),
];

const FROM_CORPUS: [(&str, &str); 11] = [
    ("samples/Rooms.png", "size=128 connected=#ffffff"),
    ("samples/Flowers2016.png", "symmetry=2 use-all"),
    ("samples/Platformer.png", "symmetry=2 use-all"),
    ("samples/Skyline.png", "symmetry=2 use-all"),
    ("tilesets/Summer.xml", "size=200"),
    ("tilesets/Castle.xml", "size=200"),
    ("tilesets/Rooms.xml", "size=200"),
    ("tilesets/Knots.xml", "size=200 subset=Dense"),
    ("tilesets/Knots.xml", "size=200 subset=T"),
    ("tilesets/Knots.xml", "size=200 subset=TE"),
    ("tilesets/Knots.xml", "size=200 subset=CE"),
];

fn main() {
    let foreign = support::corpus()
        .into_iter()
        .flat_map(|corpus| FROM_CORPUS.map(|(path, options)| (corpus.join(path), options)));
    println!(
        "{:12}{:58}{:>10}{:>12}",
        "input", "options", "median ms", "slowest ms"
    );
    for (input, options) in OWN
        .map(|(name, options)| (name.into(), options))
        .into_iter()
        .chain(foreign)
    {
        let times: Vec<f64> = (1..=10)
            .map(|seed| 1e3 * seconds(|| _ = open(&input, options).generate(seed).expect("a map")))
            .collect();
        println!(
            "{:12}{options:58}{:10.1}{:12.1}",
            support::name(&input),
            median(times.clone()),
            times.into_iter().fold(0.0, f64::max)
        );
    }
}
