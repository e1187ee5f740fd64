//! How quickly the live view answers, in a real pseudo-terminal of 200x60. Linux only.
//!
//! `cargo bench --bench view`

#[cfg(target_os = "linux")]
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/suite/support/pty.rs"]
mod pty;
mod support;

#[cfg(not(target_os = "linux"))]
fn main() {}

#[cfg(target_os = "linux")]
fn main() {
    use std::thread::sleep;
    use std::time::Duration;

    use pty::Terminal;
    use support::{BINARY, median, seconds};

    let folder = tempfile::tempdir().expect("a temporary folder");
    let start = |arguments: &str| {
        Terminal::start(
            folder.path(),
            &format!("exec '{BINARY}' {arguments}"),
            pty::ScreenSize {
                columns: 200,
                rows: 60,
            },
            "",
        )
    };
    let report = |what: &str, times: Vec<f64>| {
        let slowest = times.iter().copied().fold(0.0, f64::max);
        println!(
            "{what:48} median {:5.1} ms, slowest {:5.1} ms of {}",
            median(times.clone()) * 1e3,
            slowest * 1e3,
            times.len()
        );
    };
    // Opens and closes the help for as long as the view says `state`.
    let time_keys = |terminal: &mut Terminal, state: &str| {
        let mut times = Vec::new();
        while times.len() < 40 && terminal.text().contains(state) {
            let was_open = terminal.text().contains("Mouse:");
            times.push(seconds(|| {
                _ = terminal
                    .press("?")
                    .until(|screen| screen.contains("Mouse:") != was_open)
            }));
            sleep(Duration::from_millis(7 * times.len() as u64 % 23));
        }
        times
    };

    let sample = concat!(env!("CARGO_MANIFEST_DIR"), "/samples/islands.png");
    let save = |width: usize| {
        std::fs::write(
            folder.path().join("s.toml"),
            format!("sample = '{sample}'\n[options]\nsize = '{width}x116'"),
        )
        .expect("a file")
    };
    save(130);
    let terminal = start("s.toml");
    terminal.sees("130x116");
    let reload = |width: usize| {
        sleep(Duration::from_millis(100));
        save(width);
        seconds(|| _ = terminal.sees(&format!("{width}x116")))
    };
    report("save to first frame", (131..161).map(reload).collect());
    drop(terminal);

    let mut terminal = start("islands --size 1024");
    terminal.sees("running");
    terminal.press("++++").sees("flat out");
    report(
        "key to screen, 1024x1024 flat out",
        time_keys(&mut terminal, "running"),
    );
    drop(terminal);

    let tile = image::open(sample).expect("an image").into_rgb8();
    let huge = image::RgbImage::from_fn(2000, 2000, |x, y| {
        *tile.get_pixel(x % tile.width(), y % tile.height())
    });
    huge.save(folder.path().join("huge.png")).expect("a file");
    let mut terminal = start("huge.png");
    terminal.sees("loading");
    report(
        "key to screen, loading a sample of 2000x2000",
        time_keys(&mut terminal, "loading"),
    );
    drop(terminal);

    for input in ["islands", "dungeon", "towers"] {
        let mut terminal = start(input);
        terminal.sees("running");
        let frames = |terminal: &Terminal| {
            terminal
                .bytes()
                .windows(pty::FRAME_END.len())
                .filter(|bytes| *bytes == pty::FRAME_END)
                .count()
        };
        let before = frames(&terminal);
        let time = seconds(|| sleep(Duration::from_secs(3)));
        let rate = (frames(&terminal) - before) as f64 / time;

        terminal.press(" ").sees("paused");
        sleep(Duration::from_millis(200));
        let busy_ticks = || {
            let status = std::fs::read_to_string(format!("/proc/{}/stat", terminal.process_id()))
                .expect("a process");
            status
                .split(' ')
                .skip(13)
                .take(2)
                .map(|ticks| ticks.parse::<f64>().expect("a number"))
                .sum::<f64>()
        };
        let (ticks, written) = (busy_ticks(), terminal.bytes().len());
        sleep(Duration::from_secs(5));
        println!(
            "{input:8} {rate:.1} frames a second; paused, {} bytes and {:.1}% of a core",
            terminal.bytes().len() - written,
            (busy_ticks() - ticks) / 5.0
        );
    }
}
