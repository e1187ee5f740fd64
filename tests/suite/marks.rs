//! `record --marks`.

use std::io::Cursor;

use image::codecs::gif::GifDecoder;
use image::{AnimationDecoder, Frame, Rgba, RgbaImage};

use crate::apng;
use crate::support::Folder;

/// A run that meets contradictions.
const WITH_REPAIRS: &str = "flowers --size 14 --order random --seed 3 --scale 1";

/// The colour of a mark, and how far a pixel is moved toward it.
struct Tint {
    color: [u8; 3],
    strength: f32,
}

const WAVEFRONT: Tint = Tint {
    color: [0x9f, 0xe8, 0xff],
    strength: 0.16,
};
const REPAIRED: Tint = Tint {
    color: [0xff, 0x30, 0x48],
    strength: 0.4,
};
const COLLAPSED: Tint = Tint {
    color: [0xff, 0xff, 0xff],
    strength: 0.7,
};

impl Tint {
    fn turns(&self, plain: &Rgba<u8>, marked: &Rgba<u8>) -> bool {
        (0..3).all(|channel| {
            let start = f32::from(plain[channel]);
            let expected = start + (f32::from(self.color[channel]) - start) * self.strength;
            (expected - f32::from(marked[channel])).abs() < 2.0
        })
    }

    /// The number of pixels that it has changed.
    fn count(&self, plain: &RgbaImage, marked: &RgbaImage) -> usize {
        let pairs = plain.pixels().zip(marked.pixels());
        let changed = pairs.filter(|(plain, marked)| plain != marked);
        changed
            .filter(|(plain, marked)| self.turns(plain, marked))
            .count()
    }
}

fn sequence(folder: &Folder, options: &str) -> Vec<RgbaImage> {
    folder.ok(&format!("record {options} -o frames/"));
    let open = |name: &String| folder.image(&format!("frames/{name}"));
    folder.list("frames").iter().map(open).collect()
}

#[test]
fn only_the_frames_between_the_first_and_the_last_are_marked() {
    let folder = Folder::new();
    for input in [
        "flowers --size 14",
        "circuit --size 5",
        "pipes --size 7x4 --maximize pipe",
        "maze --size 12 --steps 6",
        "towers --size 3x3x3",
    ] {
        let line = format!("{input} --seed 2 --scale 1");
        folder.ok(&format!("generate {line} -o map.png"));
        for pace in ["", "--every 2"] {
            let plain = sequence(&folder, &format!("{line} {pace}"));
            let marked = sequence(&folder, &format!("{line} {pace} --marks"));
            assert_eq!(marked.len(), plain.len(), "{input} {pace}");
            assert!(marked != plain, "{input} {pace}");
            assert!(marked[0] == plain[0], "{input} {pace}");
            let map = folder.image("map.png");
            assert!(marked.last() == Some(&map), "{input} {pace}");
        }
    }
}

#[test]
fn a_frame_has_one_collapsed_cell_amid_the_wavefront_or_a_repair() {
    let folder = Folder::new();
    let plain_frames = sequence(&folder, WITH_REPAIRS);
    let marked_frames = sequence(&folder, &format!("{WITH_REPAIRS} --marks"));

    let mut totals = [0; 3];
    let tints = [COLLAPSED, WAVEFRONT, REPAIRED];
    for (plain, marked) in plain_frames.iter().zip(&marked_frames) {
        for (before, after) in plain.pixels().zip(marked.pixels()) {
            assert!(before == after || tints.iter().any(|tint| tint.turns(before, after)));
        }
        assert!(COLLAPSED.count(plain, marked) <= 1);
        for (total, tint) in totals.iter_mut().zip(&tints) {
            *total += tint.count(plain, marked);
        }
    }
    assert!(totals.iter().all(|&total| total > 0), "{totals:?}");
}

#[test]
fn every_picture_format_shows_the_marks() {
    const MAX_GIF_ERROR: u8 = 32;

    let folder = Folder::new();
    let line = format!("{WITH_REPAIRS} --marks");
    let exact = sequence(&folder, &line);

    let apng = folder.ok(&format!("record {line} --format apng -o -"));
    let apng_frames = apng::play(&apng.bytes);
    assert!(apng_frames.iter().map(Frame::buffer).eq(&exact));

    let gif = folder.ok(&format!("record {line} --format gif -o -"));
    let decoder = GifDecoder::new(Cursor::new(gif.bytes)).unwrap();
    let gif_frames = decoder.into_frames().collect_frames().unwrap();
    assert_eq!(gif_frames.len(), exact.len());
    for (shown, exact) in gif_frames.iter().zip(&exact) {
        let channels = shown.buffer().iter().zip(exact.iter());
        let error = channels.map(|(a, b)| a.abs_diff(*b)).max().unwrap();
        assert!(error <= MAX_GIF_ERROR, "{error}");
    }
    assert!(gif_frames.last().map(Frame::buffer) == exact.last());

    let video = |options: &str| folder.ok(&format!("record {options} -o -")).bytes;
    assert!(video(&line) != video(WITH_REPAIRS));
}

#[test]
fn an_asciicast_refuses_them_by_name() {
    let folder = Folder::new();
    folder.refuses(
        "record metro --marks -o out.cast",
        &["--marks", "asciicast"],
    );
    assert!(folder.list("").is_empty());
}
