//! How quickly the live view answers, in a real pseudo-terminal of 200x60. Linux only.
//!
//! `cargo bench --bench view`

#[cfg(target_os = "linux")]
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/suite/support/pty.rs"]
mod pty;
mod support;

fn main() {
    #[cfg(target_os = "linux")]
    linux::run();
}

#[cfg(target_os = "linux")]
mod linux {
    use std::path::Path;
    use std::process::Command;
    use std::thread::sleep;
    use std::time::{Duration, Instant};

    use crate::pty::{FRAME_END, ScreenSize, Terminal};
    use crate::support::{BINARY, median, seconds, slowest};

    const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/samples/islands.png");
    const MAX_KEY_PRESSES: usize = 40;

    pub fn run() {
        let scratch = tempfile::tempdir().expect("a temporary folder");
        let folder = scratch.path();

        reloading(folder);
        editing_a_large_map(folder);
        keys_while_running(folder);
        keys_while_loading(folder);
        for input in ["islands", "dungeon", "towers"] {
            frame_rate_and_idle_cost(folder, input);
        }
        for protocol in ["kitty", "sixel", "iterm"] {
            frame_rate_in_real_pixels(folder, protocol);
        }
    }

    fn start(folder: &Path, arguments: &str) -> Terminal {
        let size = ScreenSize {
            columns: 200,
            rows: 60,
        };
        Terminal::start(folder, &format!("exec '{BINARY}' {arguments}"), size, "")
    }

    fn report(what: &str, times: &[f64]) {
        println!(
            "{what:48} median {:5.1} ms, slowest {:5.1} ms of {}",
            median(times) * 1e3,
            slowest(times) * 1e3,
            times.len()
        );
    }

    fn reloading(folder: &Path) {
        let save = |width: usize| {
            let toml = format!("sample = '{SAMPLE}'\n[options]\nsize = '{width}x116'");
            std::fs::write(folder.join("s.toml"), toml).expect("a file");
        };
        save(130);
        let terminal = start(folder, "s.toml");
        terminal.sees("130x116");

        let mut times = Vec::new();
        for width in 131..=160 {
            sleep(Duration::from_millis(100));
            save(width);
            times.push(seconds(|| terminal.sees(&format!("{width}x116"))));
        }
        report("save to first frame", &times);
    }

    /// The time from `keys` to the last output that they cause, after which the view says `state`.
    fn time_edit(terminal: &mut Terminal, keys: &str, state: &str) -> f64 {
        const SILENCE: Duration = Duration::from_millis(400);
        let mut length = terminal.bytes().len();
        let start = Instant::now();
        let mut last_output = start;
        terminal.press(keys);
        while last_output.elapsed() < SILENCE {
            sleep(Duration::from_millis(1));
            let earlier_length = std::mem::replace(&mut length, terminal.bytes().len());
            if length > earlier_length {
                last_output = Instant::now();
            }
        }
        terminal.sees(state);
        (last_output - start).as_secs_f64()
    }

    /// As the footer gives it.
    fn step(terminal: &Terminal) -> u64 {
        let screen = terminal.text();
        let (_, rest) = screen.rsplit_once("%  step ").expect("a footer");
        let number = rest.split(' ').next().expect("a word");
        number.parse().expect("a number")
    }

    fn editing_a_large_map(folder: &Path) {
        const END: &str = "\x1b[F";
        let names = ["generate", "End", "a pin", "an undo", "a step back"];
        let mut times = names.map(|_| Vec::new());
        for seed in 1..=5 {
            let arguments = format!("islands --size 512 --seed {seed}");
            let mut generate = Command::new(BINARY);
            generate.arg("generate").args(arguments.split(' '));
            times[0].push(seconds(|| generate.output().expect("a map")));

            let mut terminal = start(folder, &arguments);
            terminal.sees("running");
            times[1].push(time_edit(&mut terminal, END, "done"));
            // Another symbol than the one that is there.
            time_edit(&mut terminal, "h\t", "done");
            times[2].push(time_edit(&mut terminal, "\r", "1 pin"));
            times[3].push(time_edit(&mut terminal, "u", "undo"));
            let step_before = format!("step {} ", step(&terminal) - 1);
            times[4].push(time_edit(&mut terminal, ",", &step_before));
        }
        for (name, times) in names.iter().zip(times) {
            report(&format!("islands at 512x512, {name}"), &times);
        }
    }

    /// Opens and closes the help for as long as the view says `state`.
    fn time_keys(terminal: &mut Terminal, state: &str) -> Vec<f64> {
        let shows_help = |screen: &str| screen.contains("Mouse:");
        let mut times = Vec::new();
        while times.len() < MAX_KEY_PRESSES && terminal.text().contains(state) {
            let showed_help = shows_help(&terminal.text());
            times.push(seconds(|| {
                terminal.press("?");
                terminal.until(|screen| shows_help(screen) != showed_help)
            }));

            // Uneven pauses, so that the keys do not fall in step with the frames.
            sleep(Duration::from_millis(7 * times.len() as u64 % 23));
        }
        times
    }

    fn keys_while_running(folder: &Path) {
        let mut terminal = start(folder, "islands --size 1024");
        terminal.sees("running");
        terminal.press("++++").sees("flat out");
        let times = time_keys(&mut terminal, "running");
        report("key to screen, 1024x1024 flat out", &times);
    }

    fn keys_while_loading(folder: &Path) {
        let tile = image::open(SAMPLE).expect("an image").into_rgb8();
        let huge = image::RgbImage::from_fn(2000, 2000, |x, y| {
            *tile.get_pixel(x % tile.width(), y % tile.height())
        });
        huge.save(folder.join("huge.png")).expect("a file");

        let mut terminal = start(folder, "huge.png");
        terminal.sees("loading");
        let times = time_keys(&mut terminal, "loading");
        report("key to screen, loading a sample of 2000x2000", &times);
    }

    fn frame_count(output: &[u8]) -> usize {
        let windows = output.windows(FRAME_END.len());
        windows.filter(|bytes| *bytes == FRAME_END).count()
    }

    /// The processor time that the program has used, in hundredths of a second.
    fn busy_ticks(terminal: &Terminal) -> f64 {
        const USER_TIME: usize = 13;
        const SYSTEM_TIME: usize = 14;
        let path = format!("/proc/{}/stat", terminal.process_id());
        let status = std::fs::read_to_string(path).expect("a process");
        let fields: Vec<&str> = status.split(' ').collect();
        let ticks = |field: usize| fields[field].parse::<f64>().expect("a number");
        ticks(USER_TIME) + ticks(SYSTEM_TIME)
    }

    /// A terminal that does not tell is taken to have characters of 10x20 pixels.
    fn frame_rate_in_real_pixels(folder: &Path, protocol: &str) {
        let size = ScreenSize {
            columns: 120,
            rows: 35,
        };
        // With the side panels hidden, this map is 1200x648 pixels.
        let script = format!("exec '{BINARY}' village --size 50x27 --seed 1 --graphics {protocol}");
        let mut terminal = Terminal::start(folder, &script, size, "");
        terminal.sees("running");
        terminal
            .press("i")
            .until(|screen| !screen.contains("patterns"));

        let before = terminal.bytes().len();
        let time = seconds(|| sleep(Duration::from_secs(3)));
        let output = terminal.bytes().split_off(before);
        let rate = frame_count(&output) as f64 / time;
        let megabytes = output.len() as f64 / time / 1e6;
        println!("{protocol:8} {rate:.1} frames and {megabytes:.1} MB a second at 1200x700");
    }

    fn frame_rate_and_idle_cost(folder: &Path, input: &str) {
        let mut terminal = start(folder, input);
        terminal.sees("running");
        let frames_before = frame_count(&terminal.bytes());
        let time = seconds(|| sleep(Duration::from_secs(3)));
        let rate = (frame_count(&terminal.bytes()) - frames_before) as f64 / time;

        terminal.press(" ").sees("paused");
        sleep(Duration::from_millis(200));
        let ticks_before = busy_ticks(&terminal);
        let bytes_before = terminal.bytes().len();
        let pause = Duration::from_secs(5);
        sleep(pause);
        let bytes = terminal.bytes().len() - bytes_before;
        let percent = (busy_ticks(&terminal) - ticks_before) / pause.as_secs_f64();

        println!(
            "{input:8} {rate:.1} frames a second; paused, {bytes} bytes and {percent:.1}% of a core"
        );
    }
}
