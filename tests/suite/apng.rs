//! `record` to an animated PNG, decoded by other code than wrote it.

use std::io::Cursor;

use image::codecs::gif::GifDecoder;
use image::codecs::png::PngDecoder;
use image::{AnimationDecoder, Delay, Frame};

use crate::support::{Folder, assert_contains, exit};

/// A sample that is mostly transparent.
const GHOST: &str = "aa___ ab___ _____ ___b_ _____";
const ISLANDS: &str = "record islands --size 16 --scale 2 --seed 7";

pub fn play(apng: &[u8]) -> Vec<Frame> {
    let decoder = PngDecoder::new(Cursor::new(apng)).unwrap();
    let frames = decoder.apng().unwrap().into_frames();
    frames.collect_frames().unwrap()
}

fn milliseconds(frames: &[Frame]) -> Vec<u32> {
    let of_delay = |delay: Delay| {
        let (numerator, denominator) = delay.numer_denom_ms();
        numerator / denominator
    };
    frames.iter().map(Frame::delay).map(of_delay).collect()
}

#[test]
fn every_frame_equals_that_of_the_png_sequence() {
    let folder = Folder::new();
    folder.draw("ghost.png", GHOST);
    for input in [
        "flowers --size 14 --scale 3",
        "knots --size 13 --wrap xy --order random --scale 1",
        "ghost.png --size 12 -n 2 --scale 2",
        "circuit --size 5 --view entropy --every 3 --scale 2",
        "pipes --size 7x4 --maximize pipe --scale 1",
        "towers --size 3x3x3 --scale 2",
        "maze --size 8 --steps 0",
    ] {
        folder.ok(&format!("record {input} --seed 2 -o frames/"));
        folder.ok(&format!("record {input} --seed 2 -o out.apng"));
        let names = folder.list("frames");
        let frames = play(&folder.bytes("out.apng"));
        assert_eq!(frames.len(), names.len(), "{input}");

        for (frame, name) in frames.iter().zip(names) {
            let exact = folder.image(&format!("frames/{name}"));
            assert!(*frame.buffer() == exact, "{input}, {name}");
        }
    }
}

#[test]
fn it_keeps_the_same_time_as_a_gif() {
    let folder = Folder::new();
    for options in ["", "--duration 1 --fps 30 --hold 0", "--fps 400 --hold 499"] {
        folder.ok(&format!("{ISLANDS} {options} -o out.gif"));
        folder.ok(&format!("{ISLANDS} {options} -o out.apng"));
        let decoder = GifDecoder::new(Cursor::new(folder.bytes("out.gif"))).unwrap();
        let gif = decoder.into_frames().collect_frames().unwrap();
        let apng = play(&folder.bytes("out.apng"));
        assert_eq!(milliseconds(&apng), milliseconds(&gif), "{options}");
    }

    let too_fast = folder.run(&format!("{ISLANDS} --fps 51 -o out.apng"));
    assert_contains(&too_fast.stderr, "an animated PNG plays at 50 frames");
}

#[test]
fn it_loops_names_its_seed_and_stores_only_what_changed() {
    let folder = Folder::new();
    folder.ok("record maze --size 30 --scale 1 --seed 7 -o out.apng");
    let decoder = png::Decoder::new(Cursor::new(folder.bytes("out.apng")));
    let mut reader = decoder.read_info().unwrap();
    let animation = reader.info().animation_control.unwrap();
    assert_eq!(animation.num_plays, 0);
    assert_contains(&reader.info().uncompressed_latin1_text[0].text, "seed 7");

    let mut buffer = vec![0; reader.output_buffer_size().unwrap()];
    let mut stored_bytes = 0;
    for _ in 0..animation.num_frames {
        stored_bytes += reader.next_frame(&mut buffer).unwrap().buffer_size();
    }
    let whole_bytes = buffer.len() * animation.num_frames as usize;
    assert!(stored_bytes < whole_bytes / 4, "{stored_bytes}");
}

#[test]
fn the_bytes_are_the_same_on_stdout_and_for_any_threads() {
    let folder = Folder::new();
    folder.ok(&format!("{ISLANDS} --threads 1 -o out.apng"));
    let file = folder.bytes("out.apng");

    let piped = folder.ok(&format!("{ISLANDS} --threads 5 --format apng -o -"));
    assert!(piped.bytes == file);
    if cfg!(unix) {
        let script = format!("wavefold {ISLANDS} --format apng -o /dev/fd/1 | cat");
        assert!(folder.shell(&script).bytes == file);
    }
}

#[test]
fn failures_leave_an_earlier_recording_alone() {
    let folder = Folder::new();
    folder.write("out.apng", "earlier");
    let impossible = "record checker --size 9 --wrap xy -o out.apng";
    folder.fails(impossible, exit::NO_SOLUTION, &["no solution"]);
    let too_wide = "record pipes --size 9000x2 -o out.apng";
    folder.refuses(too_wide, &["too large for an animated PNG"]);

    if cfg!(unix) {
        let out_of_space = folder.shell("ulimit -f 8; wavefold record islands -o out.apng");
        out_of_space.assert_code(exit::BAD_INPUT);
        assert_contains(&out_of_space.stderr, "cannot write out.apng");
    }
    assert_eq!(folder.read("out.apng"), "earlier");
    assert_eq!(folder.list(""), ["out.apng"]);
}

#[cfg(unix)]
#[test]
fn an_interrupt_leaves_a_valid_shorter_file() {
    use crate::support::{BINARY, eventually, signal};

    /// More than the header and the first frame take.
    const SOME_FRAMES_BYTES: u64 = 4096;

    let folder = Folder::new();
    let unending = "--maximize #24603f --improve 1000000000";
    let line = format!("record maze --size 60 --scale 2 {unending} -o out.apng");
    let mut child = folder.command(BINARY, &line).spawn().unwrap();

    let has_frames = |name: &String| {
        let metadata = folder.path(name).metadata();
        metadata.is_ok_and(|file| file.len() > SOME_FRAMES_BYTES)
    };
    eventually("frames", || folder.list("").iter().any(has_frames));
    signal(child.id(), "INT");
    assert_eq!(child.wait().unwrap().code(), Some(exit::INTERRUPTED));

    assert_eq!(folder.list(""), ["out.apng"]);
    let delays = milliseconds(&play(&folder.bytes("out.apng")));
    assert!(delays.len() > 1);
    assert_eq!(delays.last(), Some(&2020));
}

#[test]
#[ignore = "needs ffmpeg"]
fn ffmpeg_plays_it_to_the_map() {
    let folder = Folder::new();
    let line = "towers --size 4x4x4 --scale 2 --seed 1";
    folder.ok(&format!("record {line} -o out.apng"));
    folder.ok(&format!("generate {line} -o map.png"));
    let played = folder.shell("ffmpeg -v error -i out.apng -update 1 last.png");
    played.assert_code(exit::SUCCESS);
    assert!(folder.image("last.png") == folder.image("map.png"));
}

#[test]
fn a_map_is_not_written_under_the_name_of_a_recording() {
    let output = Folder::new().run("islands --size 8 -o out.apng");
    output.assert_code(2);
    assert_contains(&output.stderr, "`wavefold record` writes animations");
    assert!(!output.stderr.contains("png`?"), "{}", output.stderr);
}
