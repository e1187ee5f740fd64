//! How promptly each phase of the work stops: at a timeout, at a signal, and with neither.
//!
//! `cargo bench --bench stopping -- [timeout|signal|budget]...`

mod support;

use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::time::{Duration, Instant};

use image::{Rgb, RgbImage};
use signal_hook::consts::SIGINT;
use support::BINARY;

/// A command that is still in this phase after a second.
struct Case {
    phase: &'static str,
    line: String,
}

/// Problems with no solution, or none that is found.
const HOPELESS: [&str; 6] = [
    "generate pipes --size 9x9 --loop pipe --require space=0",
    "generate parity.toml --size 25x24",
    "generate pipes --template odd-ends.txt",
    "generate noise.png --wrap xy --size 47",
    "generate dominoes.toml --wrap xy --size 25",
    "record dominoes.toml --wrap xy --size 25 -o out.gif",
];

fn cases() -> Vec<Case> {
    let require = |color: u32| format!(" --require #{color:06x}<=5");
    let requirements: String = (0..2000).map(require).collect();
    let many_rules = format!("generate colours.png -n 2 --symmetry 1 --size 256{requirements}");
    let lines = [
        (
            "decoding",
            "generate photo.jpg --downscale 2 --quantize 1024 -n 1 --target photo.jpg",
        ),
        ("cutting patterns", "generate stripes.png -n 16"),
        (
            "transitions",
            "generate small-noise.png -n 16 --transitions sample",
        ),
        ("counting transitions", "check noise.png -n 16"),
        (
            "planning a target",
            "generate islands --size 2048 --target stripes.png",
        ),
        ("2,000 rules", &many_rules),
        ("first propagation", "generate city --size 2048"),
        ("search", "generate dominoes.toml --wrap xy --size 101"),
        (
            "search for a target",
            "generate knots --size 600 --target noise.png",
        ),
        ("naming pins", "generate terrain --template pins.txt"),
        (
            "writing a PNG",
            "generate maze --size 400 --scale 60 -o out.png",
        ),
        (
            "writing many",
            "generate maze --size 400 --scale 60 --count 2 -o {seed}.png",
        ),
        (
            "drawing in 3D",
            "generate towers --size 100x100x24 --scale 12 -o out.png",
        ),
        ("export", "export dungeon --size 2000 -o out.lp"),
        (
            "dry run",
            "record dominoes.toml --wrap xy --size 101 --duration 2 -o out.gif",
        ),
        ("rehearsal", "record towers --size 90x90x30 -o out.gif"),
        ("recording a GIF", "record islands --size 512 -o out.gif"),
        ("recording PNGs", "record islands --size 200 -o frames/"),
        ("recording video", "record islands --size 200 -o out.y4m"),
        ("batch", "batch jobs.xml -o results"),
    ];
    let case = |(phase, line): (&'static str, &str)| Case {
        phase,
        line: line.to_owned(),
    };
    lines.into_iter().map(case).collect()
}

/// A number that looks random, from a position.
fn hash(x: u32, y: u32) -> u32 {
    let mixed = (x ^ y << 16).wrapping_mul(0x9e37_79b1);
    (mixed ^ mixed >> 15).wrapping_mul(0x85eb_ca6b) >> 8
}

fn color(number: u32) -> Rgb<u8> {
    let [_, red, green, blue] = number.to_be_bytes();
    Rgb([red, green, blue])
}

fn write_inputs(folder: &Path) {
    let draw = |name: &str, side: u32, number: fn(u32, u32) -> u32| {
        let image = RgbImage::from_fn(side, side, |x, y| color(number(x, y)));
        image.save(folder.join(name)).expect("a written image");
    };
    draw("photo.jpg", 4000, hash);
    draw("stripes.png", 2000, |x, y| (x + y) % 5 * 0x303030);
    draw("noise.png", 60, |x, y| (hash(x, y) >> 22) * 0x505050);
    draw("small-noise.png", 56, |x, y| (hash(x, y) >> 23) * 0xffffff);
    draw("colours.png", 50, |x, y| y * 50 + x);

    let inputs = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/inputs");
    for name in ["parity.toml", "odd-ends.txt", "dominoes.toml"] {
        std::fs::copy(inputs.join(name), folder.join(name)).expect("a copied input");
    }
    let grass = format!("{}\n", ".".repeat(1500)).repeat(1500);
    let pins = format!("{grass}{}~?^\n", "?".repeat(1497));
    let jobs = "<samples><overlapping name='stripes' N='16'/></samples>";
    for (name, text) in [("pins.txt", pins.as_str()), ("jobs.xml", jobs)] {
        std::fs::write(folder.join(name), text).expect("a written input");
    }
}

fn spawn(folder: &Path, line: &str) -> Child {
    Command::new(BINARY)
        .args(line.split(' '))
        .args(["--seed", "1"])
        .current_dir(folder)
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .expect("the binary")
}

/// The seconds until `child` ends, and how it ended.
fn finish(mut child: Child) -> String {
    let started = Instant::now();
    let status = child.wait().expect("an exit status");
    format!("{:5.2} s  {status}", started.elapsed().as_secs_f64())
}

fn timeouts(folder: &Path) {
    println!("\nThe whole command, with --timeout 1");
    for Case { phase, line } in cases() {
        let child = spawn(folder, &format!("{line} --timeout 1"));
        println!("{phase:22} {}", finish(child));
    }
}

/// A background job starts with SIGINT ignored, which wavefold would inherit and respect. It does
/// not inherit a handler, so this installs one that acts as the default does.
fn let_children_be_interrupted() {
    let always = Arc::new(true.into());
    signal_hook::flag::register_conditional_default(SIGINT, always).expect("a signal handler");
}

fn signals(folder: &Path) {
    let_children_be_interrupted();
    for signal in ["-INT", "-TERM"] {
        println!("\nFrom `kill {signal}`, a second into the command, to its end");
        for Case { phase, line } in cases() {
            let child = spawn(folder, &line);
            std::thread::sleep(Duration::from_secs(1));
            let mut kill = Command::new("kill");
            kill.args([signal, &child.id().to_string()]);
            kill.status().expect("the kill command");
            println!("{phase:22} {}", finish(child));
        }
    }
}

fn budgets(folder: &Path) {
    println!("\nWith no timeout");
    for line in HOPELESS {
        println!("{line:60} {}", finish(spawn(folder, line)));
    }
}

fn main() {
    let folder = tempfile::tempdir().expect("a scratch folder");
    write_inputs(folder.path());
    let asked = support::arguments();
    let is_asked = |part: &str| asked.is_empty() || asked.iter().any(|name| name == part);
    if is_asked("timeout") {
        timeouts(folder.path());
    }
    if is_asked("signal") {
        signals(folder.path());
    }
    if is_asked("budget") {
        budgets(folder.path());
    }
}
