//! Large samples, large maps, many maps and endless maps. Needs GNU time.
//!
//! `cargo bench --bench scale -- [CORPUS]`

mod support;

use std::path::Path;

use support::{input, measure, median, seconds};
use wavefold::{Generator, Options};

fn extraction() {
    println!("rules from a sample of noise");
    for side in [32usize, 64, 128] {
        let noise = |at: usize| {
            [
                ((at as u64 + 1)
                    .wrapping_mul(0x9e37_79b9_7f4a_7c15)
                    .wrapping_pow(3)
                    >> 60) as u8
                    * 16,
                0,
                0,
                255,
            ]
        };
        let (pixels, options): (Vec<[u8; 4]>, _) = (
            (0..side * side).map(noise).collect(),
            Options::new().set("symmetry", 2).expect("valid"),
        );
        let time = median(
            (0..5)
                .map(|_| {
                    seconds(|| _ = Generator::from_pixels(side, &pixels, &options).expect("rules"))
                })
                .collect(),
        );
        println!("{:6} windows {:7.1} ms", 2 * side * side, time * 1e3);
    }
}

/// Every sample and tileset as it is, and as each job that has no `limit` sets it up.
fn whole_corpus(corpus: &Path, folder: &Path) {
    let jobs = std::fs::read_to_string(corpus.join("samples.xml")).expect("a job list");
    let jobs = roxmltree::Document::parse(&jobs).expect("XML");
    let entry = |job: roxmltree::Node<'_, '_>| {
        let kept = job.attributes().filter(|attribute| {
            ["name", "N", "symmetry", "periodicInput", "ground", "subset"]
                .contains(&attribute.name())
        });
        format!(
            "<{} {}",
            job.tag_name().name(),
            kept.map(|attribute| format!("{}='{}' ", attribute.name(), attribute.value()))
                .collect::<String>()
        )
    };
    let mut entries: Vec<String> = jobs
        .root_element()
        .children()
        .filter(roxmltree::Node::is_element)
        .map(entry)
        .collect();
    for (kind, place, extension) in [
        ("overlapping", "samples", "png"),
        ("simpletiled", "tilesets", "xml"),
    ] {
        let files = corpus
            .join(place)
            .read_dir()
            .expect("a folder")
            .map(|file| file.expect("a file").path());
        entries.extend(
            files
                .filter(|path| path.extension().is_some_and(|found| found == extension))
                .map(|path| format!("<{kind} name='{}' ", support::name(&path))),
        );
    }
    entries.sort();
    entries.dedup();
    let list: String = entries
        .iter()
        .map(|entry| format!("{entry}size='256' screenshots='5' seed='1'/>\n"))
        .collect();
    std::fs::write(
        folder.join("jobs.xml"),
        format!("<samples>{list}</samples>"),
    )
    .expect("a writable folder");
    let root = std::path::absolute(corpus).expect("a path");
    let cost = measure(
        folder,
        &format!(
            "ln -s '{0}/samples' '{0}/tilesets' . && $W batch jobs.xml -o all",
            root.display()
        ),
    );
    let finished = folder.join("all").read_dir().expect("results").count();
    println!(
        "\n{} models at 256x256, five seeds each: {finished} of {} maps in {:.0} s",
        entries.len(),
        5 * entries.len(),
        cost.seconds
    );
}

fn main() {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let (run, knot) = (
        |command: &str| measure(folder.path(), command),
        input("samples/Knot.png", "knots"),
    );
    extraction();

    // The two sides of each ratio take turns, so that a busy machine slows both.
    let compare = |a: &str, b: &str| {
        let costs: Vec<_> = (0..7).map(|_| (run(a), run(b))).collect();
        (
            median(costs.iter().map(|cost| cost.0.seconds).collect()),
            median(costs.iter().map(|cost| cost.1.seconds).collect()),
            costs[0].1.megabytes,
        )
    };
    let to_png = |side: usize| format!("$W generate {knot} --size {side} --seed 1 -o map.png");
    let (small, large, megabytes) = compare(&to_png(324), &to_png(1024));
    println!(
        "\nKnot to PNG: 324x324 {small:.3} s; 1024x1024 {large:.2} s, {megabytes:.0} MB; {:.1}x the time for 10x the cells",
        large / small
    );
    let cost = run(&format!("{} --scale 16", to_png(1024)));
    println!(
        "the same at --scale 16: {:.1} s, {:.0} MB",
        cost.seconds, cost.megabytes
    );
    let many = |threads: usize| {
        format!("$W generate {knot} --size 128 --seed 1 --count 64 --threads {threads} > maps.txt")
    };
    let (one, two, _) = compare(&many(1), &many(2));
    println!(
        "64 maps of 128x128: one thread {one:.2} s, two {two:.2} s, {:.2}x",
        one / two
    );

    println!("\nendless, 80 wide");
    for input in [
        "pipes".to_owned(),
        "dungeon".to_owned(),
        input("samples/Rooms.png", "rooms"),
    ] {
        let [short, long] = [1000, 100_000].map(|rows| {
            run(&format!(
                "test $($W {input} --endless --size 80 --seed 1 | head -{rows} | wc -l) = {rows}"
            ))
        });
        println!(
            "{:8} 1,000 rows {:4.1} MB; 100,000 rows {:4.1} MB, {:.1} s",
            support::name(input.as_ref()),
            short.megabytes,
            long.megabytes,
            long.seconds
        );
    }
    support::corpus()
        .iter()
        .for_each(|corpus| whole_corpus(corpus, folder.path()));
}
