//! `record`, with its files decoded by other code than wrote them.

use std::io::Cursor;

use image::codecs::gif::GifDecoder;
use image::{AnimationDecoder, Rgb, RgbImage, Rgba, RgbaImage};
use serde_json::{Value, json};

#[cfg(unix)]
use crate::support::{BINARY, eventually, signal};
use crate::support::{Folder, assert_contains, exit};

/// A sample that is mostly transparent.
const GHOST: &str = "aa___ ab___ _____ ___b_ _____";

/// A frame of a GIF, as a viewer shows it.
#[derive(PartialEq)]
struct Frame {
    image: RgbaImage,
    milliseconds: usize,
}

fn play(gif: &[u8]) -> Vec<Frame> {
    let decoder = GifDecoder::new(Cursor::new(gif)).unwrap();
    let mut frames = Vec::new();
    for frame in decoder.into_frames() {
        let frame = frame.unwrap();
        let (numerator, denominator) = frame.delay().numer_denom_ms();
        frames.push(Frame {
            image: frame.into_buffer(),
            milliseconds: (numerator / denominator) as usize,
        });
    }
    frames
}

/// Whether a pixel of a GIF, which has few colours and no partial transparency, can stand for the
/// `exact` one.
fn is_close(exact: &Rgba<u8>, shown: &Rgba<u8>) -> bool {
    let should_be_opaque = exact[3] >= 128;
    if shown[3] == 0 {
        return !should_be_opaque;
    }
    should_be_opaque && (0..3).all(|channel| exact[channel].abs_diff(shown[channel]) < 64)
}

fn assert_a_frame_for_each_step(folder: &Folder, input: &str) {
    let line = format!("{input} --seed 2 --scale 2 --stats");
    folder.ok(&format!("generate {line} --steps 0 -o first.png"));
    let generated = folder.ok(&format!("generate {line} -o map.png"));
    let steps = generated.stat("steps");
    let map = folder.image("map.png");

    let recorded = folder.ok(&format!("record {line} -o out.gif"));
    assert_eq!(recorded.stat("frames"), steps + 1, "{input}");
    let gif = play(&folder.bytes("out.gif"));
    let delays: Vec<usize> = gif.iter().map(|frame| frame.milliseconds).collect();
    assert_eq!(delays, [vec![20; steps], vec![2020]].concat(), "{input}");
    assert!(gif[steps].image == map, "{input}");

    folder.ok(&format!("record {line} -o frames/"));
    let names: Vec<String> = (0..=steps).map(|step| format!("{step:06}.png")).collect();
    assert_eq!(folder.list("frames"), names, "{input}");
    let sequence: Vec<RgbaImage> = names
        .iter()
        .map(|name| folder.image(&format!("frames/{name}")))
        .collect();
    assert!(sequence[0] == folder.image("first.png"), "{input}");
    assert!(sequence[steps] == map, "{input}");

    for step in 0..=steps {
        for (exact, shown) in sequence[step].pixels().zip(gif[step].image.pixels()) {
            assert!(is_close(exact, shown), "{input}, frame {step}");
        }
    }
}

#[test]
fn a_gif_and_a_sequence_have_a_frame_for_each_step_and_end_on_the_map() {
    let folder = Folder::new();
    folder.draw("ghost.png", GHOST);
    for input in [
        "flowers --size 14",
        "knots --size 13 --wrap xy --order random",
        "ghost.png --size 12 -n 2",
        "circuit --size 5",
        "pipes --size 7x4 --maximize pipe",
        "towers --size 3x3x3",
    ] {
        assert_a_frame_for_each_step(&folder, input);
    }
}

/// The largest error of any channel in the last frame of a GIF whose every pixel has its own
/// colour.
fn max_gif_error(width: u32, height: u32) -> u8 {
    let folder = Folder::new();
    let sample = RgbImage::from_fn(width, height, |x, y| Rgb([x as u8 * 6, y as u8 * 9, 99]));
    sample.save(folder.path("s.png")).unwrap();

    let line = format!("s.png --symmetry 1 --size {width}x{height} --seed 1 --scale 1");
    folder.ok(&format!("generate {line} -o map.png"));
    let exact = folder.image("map.png");
    let gif = folder.ok(&format!("record {line} -o - --format gif")).bytes;
    let shown = play(&gif).pop().unwrap().image;

    let channels = shown.iter().zip(exact.iter());
    channels.map(|(a, b)| a.abs_diff(*b)).max().unwrap()
}

#[test]
fn a_gif_is_exact_up_to_255_colours_and_close_beyond() {
    assert_eq!(max_gif_error(17, 15), 0);

    let error = max_gif_error(40, 25);
    assert!(error <= 16, "{error}");
}

#[test]
fn thinning_keeps_the_last_frame_and_the_rate_keeps_time() {
    struct Case {
        options: &'static str,
        frame_count: usize,
        milliseconds: usize,
    }

    let folder = Folder::new();
    let line = "maze --size 20 --seed 1 --scale 1 --stats";
    let generated = folder.ok(&format!("generate {line} -o map.png"));
    let steps = generated.stat("steps");
    let map = folder.image("map.png");

    let cases = [
        Case {
            options: "--every 7",
            frame_count: steps.div_ceil(7) + 1,
            milliseconds: 20 * steps.div_ceil(7) + 20,
        },
        Case {
            options: "--duration 1 --fps 30",
            frame_count: 30,
            milliseconds: 1000,
        },
        Case {
            options: "--fps 400",
            frame_count: steps + 1,
            milliseconds: 20 * steps + 20,
        },
    ];
    for case in cases {
        let options = case.options;
        folder.ok(&format!("record {line} {options} --hold 0 -o out.gif"));
        let frames = play(&folder.bytes("out.gif"));
        assert_eq!(frames.len(), case.frame_count, "{options}");
        assert!(frames.last().unwrap().image == map, "{options}");

        let delays: Vec<usize> = frames.iter().map(|frame| frame.milliseconds).collect();
        assert_eq!(delays.iter().sum::<usize>(), case.milliseconds, "{options}");
        assert!(delays.iter().all(|&delay| delay >= 20), "{delays:?}");
    }
}

fn islands_gif(options: &str) -> Vec<u8> {
    let line = format!("record islands --size 24 --seed 1 -o - --format gif {options}");
    Folder::new().ok(&line).bytes
}

#[test]
fn the_bytes_do_not_depend_on_threads() {
    assert!(islands_gif("--threads 1") == islands_gif("--threads 5"));
}

#[test]
fn a_gif_loops() {
    let gif = islands_gif("--threads 1");
    assert!(String::from_utf8_lossy(&gif).contains("NETSCAPE2.0"));
}

#[test]
fn the_entropy_view_starts_differently_and_ends_alike() {
    let blend = play(&islands_gif("--threads 1"));
    let entropy = play(&islands_gif("--view entropy"));
    assert!(blend[0] != entropy[0]);
    assert!(blend.last() == entropy.last());
}

#[test]
fn a_shorter_sequence_removes_its_own_stale_frames_and_nothing_else() {
    let folder = Folder::new();
    folder.ok("record maze --size 12 --seed 1 -o frames/");
    folder.write("frames/notes.txt", "mine");
    folder.draw("frames/000900.png", "a");

    folder.ok("record checker -o frames");
    assert_eq!(
        folder.list("frames"),
        ["000000.png", "000001.png", "000900.png", "notes.txt"]
    );

    folder.draw("frames/000003.png", "a");
    folder.refuses(
        "record maze --size 12 -o frames/",
        &["000003.png is in the way"],
    );
    assert_eq!(folder.list("frames").len(), 5);
}

#[test]
fn y4m_has_three_full_planes_a_frame() {
    const HEADER: &[u8] = b"YUV4MPEG2 W3 H2 F2:1 Ip A1:1 C444\n";
    const FRAME_HEADER: &[u8] = b"FRAME\n";
    const PLANE_SIZE: usize = 3 * 2;
    const BLACK: u8 = 16;
    const WHITE: u8 = 235;

    let folder = Folder::new();
    folder.draw("s.png", "#. .#");
    let outcome = folder.ok("record s.png --size 3x2 --scale 1 --seed 1 --fps 2 --hold 1 -o -");
    let frames = outcome.bytes.strip_prefix(HEADER).unwrap();

    let mut luma_planes = Vec::new();
    for frame in frames.chunks(FRAME_HEADER.len() + 3 * PLANE_SIZE) {
        let planes = frame.strip_prefix(FRAME_HEADER).unwrap();
        let (luma, chroma) = planes.split_at(PLANE_SIZE);
        assert_eq!(chroma, [128; 2 * PLANE_SIZE]);
        luma_planes.push(luma);
    }

    assert_eq!(luma_planes.len(), 4);
    assert_eq!(luma_planes[0], [126; PLANE_SIZE]);
    let map = luma_planes[1];
    let is_chequered = map == [BLACK, WHITE].repeat(3) || map == [WHITE, BLACK].repeat(3);
    assert!(is_chequered, "{map:?}");
    assert_eq!(luma_planes[3], map);
}

#[test]
fn an_asciicast_plays_back_to_the_map() {
    let folder = Folder::new();
    let outcome = folder.ok("record metro --size 20x6 --seed 1 -o out.cast --stats");
    let lines: Vec<Value> = folder
        .read("out.cast")
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert_eq!(lines.len(), outcome.stat("steps") + 3);

    let (header, events) = lines.split_first().unwrap();
    assert_eq!(*header, json!({ "version": 2, "width": 20, "height": 7 }));

    let rows = 7.try_into().unwrap();
    let columns = 20.try_into().unwrap();
    let mut emulator = vt100::Parser::new(rows, columns, 0);
    for event in events {
        let output = event[2].as_str().unwrap();
        emulator.process(output.as_bytes());
    }
    let screen: String = emulator
        .screen()
        .rows(0, 20)
        .map(|row| row + "\n")
        .collect();
    assert_eq!(screen, folder.text("metro --size 20x6 --seed 1") + "\n");
    assert_eq!(emulator.screen().cursor_position(), (6, 0));
}

#[test]
fn failures_leave_an_earlier_recording_alone() {
    let folder = Folder::new();
    folder.write("out.gif", "earlier");
    folder.write("out.mp4", "earlier");

    for output in ["out.gif", "frames/"] {
        let line = format!("record checker --size 9 --wrap xy -o {output}");
        folder.fails(&line, exit::NO_SOLUTION, &["no solution"]);
    }
    folder.refuses(
        "record pipes --size 9000x2 -o out.gif",
        &["too large for a GIF"],
    );

    let without_ffmpeg = folder.run_with_env("record maze -o out.mp4", "PATH", "");
    without_ffmpeg.assert_code(exit::BAD_INPUT);
    assert_contains(&without_ffmpeg.stderr, "ffmpeg, which is not on the PATH");

    if cfg!(unix) {
        let out_of_space = folder.shell("ulimit -f 8; wavefold record islands -o out.gif");
        out_of_space.assert_code(exit::BAD_INPUT);
        assert_contains(&out_of_space.stderr, "cannot write out.gif");
    }

    assert_eq!(folder.read("out.gif"), "earlier");
    assert_eq!(folder.read("out.mp4"), "earlier");
    assert_eq!(folder.list(""), ["out.gif", "out.mp4"]);
}

#[cfg(unix)]
#[test]
fn an_interrupt_leaves_a_valid_shorter_file() {
    const GIF_TRAILER: &[u8] = b";";
    let folder = Folder::new();
    let line = "record maze --size 60 --scale 2 --maximize #24603f --improve 1000000000 -o out.gif";
    let mut child = folder.command(BINARY, line).spawn().unwrap();

    let has_content = |name: &String| {
        let metadata = folder.path(name).metadata();
        metadata.is_ok_and(|file| file.len() > 0)
    };
    eventually("frames", || folder.list("").iter().any(has_content));
    signal(child.id(), "INT");
    assert_eq!(child.wait().unwrap().code(), Some(exit::INTERRUPTED));

    assert_eq!(folder.list(""), ["out.gif"]);
    let gif = folder.bytes("out.gif");
    assert!(gif.ends_with(GIF_TRAILER));
    assert!(play(&gif).len() > 1);
}

#[test]
#[ignore = "needs ffmpeg"]
fn ffmpeg_makes_and_reads_every_frame_of_odd_sized_video() {
    let folder = Folder::new();
    for name in ["out.mp4", "out.webm", "out.gif", "out.y4m"] {
        let recorded = folder.ok(&format!(
            "record knots --size 15 --scale 3 --hold 0 --seed 1 --stats -o {name}"
        ));
        let counted = folder.shell(&format!(
            "ffprobe -v error -count_frames -show_entries stream=nb_read_frames -of csv=p=0 {name}"
        ));
        let frame_count = recorded.stat("frames").to_string();
        assert_eq!(counted.stdout().trim(), frame_count, "{name}");
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn ffmpeg_plays_a_transparent_gif_to_the_map() {
    let folder = Folder::new();
    folder.draw("ghost.png", GHOST);
    folder.ok("record ghost.png -n 2 --size 12 --scale 1 --seed 1 -o ghost.gif");
    folder.ok("generate ghost.png -n 2 --size 12 --seed 1 -o map.png");
    let played = folder.shell("ffmpeg -v error -i ghost.gif -update 1 last.png");
    played.assert_code(exit::SUCCESS);

    let last_frame = folder.image("last.png");
    let map = folder.image("map.png");
    for (shown, exact) in last_frame.pixels().zip(map.pixels()) {
        let are_both_transparent = shown[3] == 0 && exact[3] == 0;
        if !are_both_transparent {
            assert_eq!(shown, exact);
        }
    }
}

#[test]
fn a_frame_that_is_the_input_is_not_replaced() {
    let folder = Folder::new();
    folder.ok("record checker --size 4 --scale 1 -o frames/");
    folder.refuses("record frames/000001.png -o frames/", &["is an input"]);
}

#[cfg(unix)]
#[test]
fn a_stalled_reader_cannot_hold_off_an_interrupt() {
    use std::io::Read;

    let folder = Folder::new();
    let mut child = folder.command(BINARY, "record maze -o -").spawn().unwrap();
    let stdout = child.stdout.as_mut().unwrap();
    stdout.read_exact(&mut [0; 9]).unwrap();

    signal(child.id(), "INT");
    assert_eq!(child.wait().unwrap().code(), Some(exit::INTERRUPTED));
}

/// Runs a script with an ffmpeg that reads every frame, writes `video`, and then runs `ending`.
#[cfg(unix)]
fn with_ffmpeg(folder: &Folder, ending: &str, script: &str) -> crate::support::Outcome {
    let encoding = "for last; do :; done; cat > /dev/null; echo video > \"${last#file:}\"";
    folder.write("bin/ffmpeg", format!("#!/bin/sh\n{encoding}\n{ending}"));
    folder.shell(&format!(
        "chmod +x bin/ffmpeg; PATH=$PWD/bin:$PATH; {script}"
    ))
}

#[cfg(unix)]
#[test]
fn ffmpeg_is_judged_by_its_exit_status() {
    const WARNING: &str = "echo 'libva.so: no version information available' >&2";
    let folder = Folder::new();
    let script = "wavefold record checker --size 4 --scale 1 -o out.mp4";
    with_ffmpeg(&folder, WARNING, script).assert_code(exit::SUCCESS);
    assert_eq!(folder.read("out.mp4"), "video\n");

    folder.write("out.mp4", "earlier");
    for (ending, phrase) in [
        (
            format!("{WARNING}; echo 'no encoder' >&2; exit 1"),
            "no encoder",
        ),
        ("exit 7".to_owned(), "ffmpeg failed"),
    ] {
        let outcome = with_ffmpeg(&folder, &ending, script);
        outcome.assert_code(exit::BAD_INPUT);
        assert_contains(&outcome.stderr, phrase);
        assert_eq!(folder.read("out.mp4"), "earlier");
    }
}

#[cfg(unix)]
#[test]
#[ignore = "needs ffmpeg"]
fn video_goes_whole_through_descriptors_and_pipes() {
    for format in ["webm", "mp4"] {
        let folder = Folder::new();
        let line = format!("record checker --size 4 --scale 4 --hold 0 --format {format} -o");
        folder.refuses(&format!("{line} /dev/stdout"), &["cannot go to stdout"]);

        let outcome = folder.shell(&format!(
            "export TMPDIR=$PWD; mkfifo pipe
             wavefold {line} /dev/fd/1 | cat > a
             cat pipe > b & wavefold {line} pipe; wait
             for video in a b; do
                 ffprobe -v error -count_frames -show_entries stream=nb_read_frames \\
                     -of csv=p=0 $video
             done"
        ));
        assert_eq!(outcome.stdout(), "2\n2\n", "{}", outcome.stderr);
        assert_eq!(folder.list(""), ["a", "b", "pipe"]);
    }
}

#[test]
fn most_steps_of_towers_build_something_from_start_to_end() {
    const PARTS: usize = 3;

    let folder = Folder::new();
    let mut step_counts = [0; PARTS];
    let mut visible_counts = [0; PARTS];
    for seed in 1..=4 {
        let line = format!("record towers --seed {seed} --scale 1 --format gif -o -");
        let frames = play(&folder.ok(&line).bytes);
        for (step, pair) in frames.windows(2).enumerate() {
            let part = step * PARTS / frames.len();
            step_counts[part] += 1;
            visible_counts[part] += usize::from(pair[0].image != pair[1].image);
        }
    }
    for (visible, steps) in visible_counts.into_iter().zip(step_counts) {
        assert!(2 * visible > steps, "{visible} of {steps}");
    }
}
