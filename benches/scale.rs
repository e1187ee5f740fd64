//! Large samples, large maps, many maps and endless maps. Needs GNU time.
//!
//! `cargo bench --bench scale -- [CORPUS]`

mod support;

use std::collections::BTreeSet;
use std::path::Path;

use support::{Cost, input, measure, median, seconds};
use wavefold::{Generator, Options};

/// One of sixteen shades of red, by a hash of `index`.
fn noise_pixel(index: usize) -> [u8; 4] {
    let mixed = (index as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let shade = (mixed.wrapping_pow(3) >> 60) as u8;
    [shade * 16, 0, 0, 255]
}

fn extraction() {
    const SYMMETRY: usize = 2;
    println!("rules from a sample of noise");
    let options = Options::new().set("symmetry", SYMMETRY).expect("valid");

    for side in [32, 64, 128] {
        let pixels: Vec<[u8; 4]> = (0..side * side).map(noise_pixel).collect();
        let extract = || Generator::from_pixels(side, &pixels, &options).expect("rules");
        let times: Vec<f64> = (0..5).map(|_| seconds(extract)).collect();

        let windows = SYMMETRY * side * side;
        println!("{windows:6} windows {:7.1} ms", median(&times) * 1e3);
    }
}

/// The median time of some runs of a command, and the memory of the first.
fn typical(costs: &[Cost]) -> Cost {
    let times: Vec<f64> = costs.iter().map(|cost| cost.seconds).collect();
    Cost {
        seconds: median(&times),
        megabytes: costs[0].megabytes,
    }
}

/// The two commands take turns, so that a busy machine slows both.
fn compare(folder: &Path, first: &str, second: &str) -> [Cost; 2] {
    let mut first_costs = Vec::new();
    let mut second_costs = Vec::new();
    for _ in 0..7 {
        first_costs.push(measure(folder, first));
        second_costs.push(measure(folder, second));
    }
    [typical(&first_costs), typical(&second_costs)]
}

fn large_maps(folder: &Path, knot: &str) {
    let to_png = |side: usize| format!("$W generate {knot} --size {side} --seed 1 -o map.png");
    let [small, large] = compare(folder, &to_png(324), &to_png(1024));
    println!(
        "\nKnot to PNG: 324x324 {:.3} s; 1024x1024 {:.2} s, {:.0} MB; \
         {:.1}x the time for 10x the cells",
        small.seconds,
        large.seconds,
        large.megabytes,
        large.seconds / small.seconds
    );

    let Cost { seconds, megabytes } = measure(folder, &format!("{} --scale 16", to_png(1024)));
    println!("the same at --scale 16: {seconds:.1} s, {megabytes:.0} MB");
}

fn many_maps(folder: &Path, knot: &str) {
    let on_threads = |threads: usize| {
        format!("$W generate {knot} --size 128 --seed 1 --count 64 --threads {threads} > maps.txt")
    };
    let [one, two] = compare(folder, &on_threads(1), &on_threads(2)).map(|cost| cost.seconds);
    let speedup = one / two;
    println!("64 maps of 128x128: one thread {one:.2} s, two {two:.2} s, {speedup:.2}x");
}

fn endless_maps(folder: &Path) {
    println!("\nendless, 80 wide");
    let rooms = input("samples/Rooms.png", "rooms");
    for input in ["pipes", "dungeon", &rooms] {
        let cost_of = |rows: usize| {
            let count = format!("$W {input} --endless --size 80 --seed 1 | head -{rows} | wc -l");
            measure(folder, &format!("test $({count}) = {rows}"))
        };
        let short = cost_of(1000);
        let long = cost_of(100_000);
        println!(
            "{:8} 1,000 rows {:4.1} MB; 100,000 rows {:4.1} MB, {:.1} s",
            support::name(Path::new(input)),
            short.megabytes,
            long.megabytes,
            long.seconds
        );
    }
}

/// The attributes of a job that decide its model.
const MODEL_ATTRIBUTES: [&str; 6] = ["name", "N", "symmetry", "periodicInput", "ground", "subset"];

/// The model of each job in the corpus's list, as the tag and attributes of an entry.
fn listed_models(corpus: &Path) -> Vec<String> {
    let text = std::fs::read_to_string(corpus.join("samples.xml")).expect("a job list");
    let document = roxmltree::Document::parse(&text).expect("XML");
    let children = document.root_element().children();

    let mut models = Vec::new();
    for job in children.filter(roxmltree::Node::is_element) {
        let mut model = job.tag_name().name().to_owned();
        for attribute in job.attributes() {
            if MODEL_ATTRIBUTES.contains(&attribute.name()) {
                model += &format!(" {}='{}'", attribute.name(), attribute.value());
            }
        }
        models.push(model);
    }
    models
}

/// The names of the files in `folder` that have this extension.
fn names_in(folder: &Path, extension: &str) -> Vec<String> {
    let files = folder.read_dir().expect("a folder");
    files
        .map(|file| file.expect("a file").path())
        .filter(|path| path.extension().is_some_and(|found| found == extension))
        .map(|path| support::name(&path))
        .collect()
}

/// Every sample and tileset as it is, and as each job sets it up, with no `limit`.
fn whole_corpus(folder: &Path, corpus: &Path) {
    let mut models = BTreeSet::from_iter(listed_models(corpus));
    for name in names_in(&corpus.join("samples"), "png") {
        models.insert(format!("overlapping name='{name}'"));
    }
    for name in names_in(&corpus.join("tilesets"), "xml") {
        models.insert(format!("simpletiled name='{name}'"));
    }

    let entries: String = models
        .iter()
        .map(|model| format!("<{model} size='256' screenshots='5' seed='1'/>\n"))
        .collect();
    let jobs = format!("<samples>{entries}</samples>");
    std::fs::write(folder.join("jobs.xml"), jobs).expect("a writable folder");

    let root = std::path::absolute(corpus).expect("a path");
    let root = root.display();
    let command = format!(
        "ln -s '{root}/samples' '{root}/tilesets' . && $W batch jobs.xml -o all 2> warnings.txt"
    );
    let cost = measure(folder, &command);

    let finished = folder.join("all").read_dir().expect("results").count();
    println!(
        "\n{} models at 256x256, five seeds each: {finished} of {} maps in {:.0} s",
        models.len(),
        5 * models.len(),
        cost.seconds
    );
}

fn main() {
    let scratch = tempfile::tempdir().expect("a temporary folder");
    let folder = scratch.path();
    let knot = input("samples/Knot.png", "knots");

    extraction();
    large_maps(folder, &knot);
    many_maps(folder, &knot);
    endless_maps(folder);
    if let Some(corpus) = support::corpus() {
        whole_corpus(folder, &corpus);
    }
}
