//! `record`, with its files decoded by other code than wrote them.

use image::codecs::gif::GifDecoder;
use image::{AnimationDecoder, RgbaImage};

use crate::support::{BINARY, Folder};

/// Each frame as a viewer shows it, with its delay in milliseconds.
fn play(bytes: &[u8]) -> Vec<(RgbaImage, u32)> {
    let frames = GifDecoder::new(std::io::Cursor::new(bytes))
        .unwrap()
        .into_frames()
        .map(Result::unwrap);
    frames
        .map(|frame| {
            (
                frame.buffer().clone(),
                frame.delay().numer_denom_ms().0 / frame.delay().numer_denom_ms().1,
            )
        })
        .collect()
}

#[test]
fn a_gif_and_a_sequence_have_a_frame_for_each_step_and_end_on_the_map() {
    let folder = Folder::new();
    folder.draw("ghost.png", "aa___ ab___ _____ ___b_ _____");
    let inputs = [
        "flowers --size 14",
        "knots --size 13 --wrap xy --order random",
        "ghost.png --size 12 -n 2",
        "circuit --size 5",
        "pipes --size 7x4 --maximize pipe",
        "towers --size 3x3x3",
    ];
    for input in inputs {
        let line = format!("{input} --seed 2 --scale 2 --stats");
        let steps = folder
            .ok(&format!("generate {line} -o map.png"))
            .stat("steps");
        assert_eq!(
            folder
                .ok(&format!("record {line} -o out.gif"))
                .stat("frames"),
            steps + 1
        );
        folder.ok(&format!("record {line} -o frames/"));
        folder.ok(&format!("generate {line} --steps 0 -o first.png"));
        let (frames, names) = (play(&folder.bytes("out.gif")), folder.list("frames"));
        assert_eq!(
            names,
            (0..=steps)
                .map(|frame| format!("{frame:06}.png"))
                .collect::<Vec<_>>()
        );
        assert_eq!(
            frames.iter().map(|frame| frame.1).collect::<Vec<_>>(),
            [vec![20; steps], vec![2020]].concat()
        );
        assert!(
            frames[steps].0 == folder.image("map.png")
                && folder.image(&format!("frames/{}", names[steps])) == frames[steps].0,
            "{input}"
        );
        assert!(folder.image("frames/000000.png") == folder.image("first.png"));
        for (name, (shown, _)) in names.iter().zip(&frames) {
            let is_close = |(a, b): (&image::Rgba<u8>, &image::Rgba<u8>)| {
                (a[3] >= 128) == (b[3] > 0)
                    && (b[3] == 0 || (0..3).all(|at| a[at].abs_diff(b[at]) < 64))
            };
            assert!(
                folder
                    .image(&format!("frames/{name}"))
                    .pixels()
                    .zip(shown.pixels())
                    .all(is_close),
                "{input}, {name}"
            );
        }
    }
}

#[test]
fn a_gif_is_exact_up_to_255_colours_and_close_beyond() {
    let folder = Folder::new();
    for (width, height, tolerance) in [(17, 15, 0), (40, 25, 16)] {
        image::RgbImage::from_fn(width, height, |x, y| [x as u8 * 6, y as u8 * 9, 99].into())
            .save(folder.path("s.png"))
            .unwrap();
        let line = format!("s.png --symmetry 1 --size {width}x{height} --seed 1 --scale 1");
        folder.ok(&format!("generate {line} -o map.png"));
        let last = play(&folder.ok(&format!("record {line} -o - --format gif")).bytes)
            .pop()
            .unwrap()
            .0;
        assert!(
            last.iter()
                .zip(folder.image("map.png").iter())
                .all(|(a, b)| a.abs_diff(*b) <= tolerance)
        );
    }
}

#[test]
fn thinning_keeps_the_last_frame_and_the_rate_keeps_time() {
    let folder = Folder::new();
    let line = "maze --size 20 --seed 1 --scale 1 --stats";
    let steps = folder
        .ok(&format!("generate {line} -o map.png"))
        .stat("steps");
    for (options, count, milliseconds) in [
        (
            "--every 7",
            steps.div_ceil(7) + 1,
            20 * steps.div_ceil(7) + 20,
        ),
        ("--duration 1 --fps 30", 30, 1000),
        ("--fps 400", steps + 1, 20 * steps + 20),
    ] {
        folder.ok(&format!("record {line} {options} --hold 0 -o out.gif"));
        let frames = play(&folder.bytes("out.gif"));
        assert_eq!(
            (
                frames.len(),
                frames.iter().map(|frame| frame.1 as usize).sum()
            ),
            (count, milliseconds),
            "{options}"
        );
        assert!(
            frames[count - 1].0 == folder.image("map.png")
                && frames.iter().all(|frame| frame.1 >= 20)
        );
    }
}

#[test]
fn the_bytes_do_not_depend_on_threads_and_the_entropy_view_differs() {
    let folder = Folder::new();
    let gif = |options: &str| {
        folder
            .ok(&format!(
                "record islands --size 24 --seed 1 -o - --format gif {options}"
            ))
            .bytes
    };
    let (blend, entropy) = (gif("--threads 1"), gif("--view entropy"));
    assert!(blend == gif("--threads 5") && String::from_utf8_lossy(&blend).contains("NETSCAPE2.0"));
    let (blend, entropy) = (play(&blend), play(&entropy));
    assert!(blend[0] != entropy[0] && blend.last() == entropy.last());
}

#[test]
fn a_shorter_sequence_removes_its_own_stale_frames_and_nothing_else() {
    let folder = Folder::new();
    folder.ok("record maze --size 12 --seed 1 -o frames/");
    folder
        .write("frames/notes.txt", "mine")
        .draw("frames/000900.png", "a");
    folder.ok("record checker -o frames");
    assert_eq!(
        folder.list("frames"),
        ["000000.png", "000001.png", "000900.png", "notes.txt"]
    );
    folder.draw("frames/000003.png", "a").fails(
        "record maze --size 12 -o frames/",
        2,
        &["000003.png is in the way"],
    );
    assert_eq!(folder.list("frames").len(), 5);
}

#[test]
fn y4m_has_three_full_planes_a_frame() {
    let folder = Folder::new();
    let video = folder
        .draw("s.png", "#. .#")
        .ok("record s.png --size 3x2 --scale 1 --seed 1 --fps 2 --hold 1 -o -")
        .bytes;
    let frames: Vec<&[u8]> = video
        .strip_prefix(b"YUV4MPEG2 W3 H2 F2:1 Ip A1:1 C444\n")
        .unwrap()
        .chunks(6 + 18)
        .collect();
    assert!(
        frames.len() == 4
            && frames[1] == frames[3]
            && frames
                .iter()
                .all(|frame| frame.starts_with(b"FRAME\n") && frame[12..] == [128; 12])
    );
    assert!(
        frames[0][6..12] == [126; 6]
            && [[16, 235, 16, 235, 16, 235], [235, 16, 235, 16, 235, 16]]
                .iter()
                .any(|luma| frames[1][6..12] == *luma)
    );
}

#[test]
fn an_asciicast_plays_back_to_the_map() {
    let folder = Folder::new();
    let steps = folder
        .ok("record metro --size 20x6 --seed 1 -o out.cast --stats")
        .stat("steps");
    let lines: Vec<serde_json::Value> = folder
        .read("out.cast")
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert_eq!(
        (&lines[0], lines.len()),
        (
            &serde_json::json!({ "version": 2, "width": 20, "height": 6 }),
            steps + 3
        )
    );
    let mut terminal = vt100::Parser::new(6.try_into().unwrap(), 20.try_into().unwrap(), 0);
    lines[1..]
        .iter()
        .for_each(|event| terminal.process(event[2].as_str().unwrap().as_bytes()));
    assert_eq!(
        terminal
            .screen()
            .rows(0, 20)
            .map(|row| row + "\n")
            .collect::<String>(),
        folder.text("metro --size 20x6 --seed 1")
    );
}

#[test]
fn failures_leave_an_earlier_recording_alone() {
    let folder = Folder::new();
    folder
        .write("out.gif", "earlier")
        .write("out.mp4", "earlier");
    folder.fails(
        "record checker --size 9 --wrap xy -o out.gif",
        1,
        &["no solution"],
    );
    folder.fails(
        "record pipes --size 9000x2 -o out.gif",
        2,
        &["too large for a GIF"],
    );
    folder.fails(
        "record checker --size 9 --wrap xy -o frames/",
        1,
        &["no solution"],
    );
    let outcome = Folder::execute(
        folder
            .command(BINARY, "record maze -o out.mp4")
            .env("PATH", ""),
        b"",
    );
    assert!(outcome.code == 2 && outcome.stderr.contains("ffmpeg, which is not on the PATH"));
    if cfg!(unix) {
        let full = folder.shell("ulimit -f 8; wavefold record islands -o out.gif");
        assert!(
            full.code == 2 && full.stderr.contains("cannot write out.gif"),
            "{}",
            full.stderr
        );
    }
    assert_eq!(
        [
            folder.read("out.gif"),
            folder.read("out.mp4"),
            folder.list("").join(" ")
        ],
        ["earlier", "earlier", "out.gif out.mp4"]
    );
}

#[cfg(unix)]
#[test]
fn an_interrupt_leaves_a_valid_shorter_file() {
    let folder = Folder::new();
    let mut child = folder
        .command(
            BINARY,
            "record maze --size 60 --scale 2 --maximize #24603f --improve 1000000000 -o out.gif",
        )
        .spawn()
        .unwrap();
    crate::support::eventually("frames", || {
        folder.list("").iter().any(|name| {
            folder
                .path(name)
                .metadata()
                .is_ok_and(|file| file.len() > 0)
        })
    });
    crate::support::signal(child.id(), "INT");
    assert_eq!(
        (child.wait().unwrap().code(), folder.list("")),
        (Some(130), vec!["out.gif".to_owned()])
    );
    assert!(folder.bytes("out.gif").ends_with(b";") && play(&folder.bytes("out.gif")).len() > 1);
}

#[test]
#[ignore = "needs ffmpeg"]
fn ffmpeg_makes_and_reads_every_frame_of_odd_sized_video() {
    let folder = Folder::new();
    for name in ["out.mp4", "out.webm", "out.gif", "out.y4m"] {
        let frames = folder
            .ok(&format!(
                "record knots --size 15 --scale 3 --hold 0 --seed 1 --stats -o {name}"
            ))
            .stat("frames");
        let counted = folder.shell(&format!(
            "ffprobe -v error -count_frames -show_entries stream=nb_read_frames -of csv=p=0 {name}"
        ));
        assert_eq!(counted.stdout().trim(), frames.to_string(), "{name}");
    }
    folder
        .draw("ghost.png", "aa___ ab___ _____ ___b_ _____")
        .ok("record ghost.png -n 2 --size 12 --scale 1 --seed 1 -o ghost.gif");
    folder.ok("generate ghost.png -n 2 --size 12 --seed 1 -o map.png");
    assert_eq!(
        folder
            .shell("ffmpeg -v error -i ghost.gif -update 1 last.png")
            .code,
        0
    );
    assert!(
        folder
            .image("last.png")
            .pixels()
            .zip(folder.image("map.png").pixels())
            .all(|(a, b)| a == b || a[3] + b[3] == 0)
    );
}

#[test]
fn a_frame_that_is_the_input_is_not_replaced() {
    let folder = Folder::new();
    folder.ok("record checker --size 4 --scale 1 -o frames/");
    folder.fails("record frames/000001.png -o frames/", 2, &["is an input"]);
}

#[cfg(unix)]
#[test]
fn a_stalled_reader_cannot_hold_off_an_interrupt() {
    let folder = Folder::new();
    let mut child = folder.command(BINARY, "record maze -o -").spawn().unwrap();
    std::io::Read::read_exact(child.stdout.as_mut().unwrap(), &mut [0; 9]).unwrap();
    crate::support::signal(child.id(), "INT");
    assert_eq!(child.wait().unwrap().code(), Some(130));
}
