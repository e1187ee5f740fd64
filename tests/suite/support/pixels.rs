//! The pictures that a terminal would show after some output, decoded with none of the product's
//! code.

use std::collections::BTreeMap;
use std::io::Read;

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use flate2::read::ZlibDecoder;
use image::{Rgba, RgbaImage, imageops};

/// The pixels of a screen cell, which are those that the view assumes.
pub const CELL_WIDTH: u32 = 10;
pub const CELL_HEIGHT: u32 = 20;
const SCREEN_WIDTH: u32 = 1200;
const SCREEN_HEIGHT: u32 = 700;
const CLEAR: Rgba<u8> = Rgba([0; 4]);
const STRING_END: &str = "\x1b\\";

/// The screen's pixels after the complete sequences of `output`. Those of text are clear.
pub fn decode(output: &[u8]) -> RgbaImage {
    let mut screen = Screen {
        pixels: RgbaImage::new(SCREEN_WIDTH, SCREEN_HEIGHT),
        ..Screen::default()
    };
    let output = String::from_utf8_lossy(output);
    let mut rest = &*output;
    while let Some(after) = screen.read(rest) {
        rest = after;
    }
    for placed in screen.kitty_images.values() {
        stamp(&mut screen.pixels, &placed.image, placed.corner);
    }
    screen.pixels
}

#[derive(Clone, Copy, Default)]
struct Corner {
    x: u32,
    y: u32,
}

struct Placed {
    corner: Corner,
    image: RgbaImage,
}

#[derive(Default)]
struct Screen {
    /// Those of sixels and iTerm2, which text wipes.
    pixels: RgbaImage,
    cursor: Corner,
    /// These stay until they are deleted by name.
    kitty_images: BTreeMap<u32, Placed>,
    /// The keys and the payload of the kitty command that is arriving.
    kitty_keys: BTreeMap<String, String>,
    kitty_payload: String,
}

impl Screen {
    /// Acts on the first sequence or character of `text`, and returns the rest.
    fn read<'a>(&mut self, text: &'a str) -> Option<&'a str> {
        if let Some(text) = text.strip_prefix("\x1b[") {
            let end = text.find(|character: char| character.is_ascii_alphabetic())?;
            self.control(&text[..=end]);
            Some(&text[end + 1..])
        } else if let Some(text) = text.strip_prefix("\x1bP") {
            let (body, rest) = text.split_once(STRING_END)?;
            stamp(&mut self.pixels, &decode_sixel(body), self.cursor);
            Some(rest)
        } else if let Some(text) = text.strip_prefix("\x1b_G") {
            let (body, rest) = text.split_once(STRING_END)?;
            self.kitty(body);
            Some(rest)
        } else if let Some(text) = text.strip_prefix("\x1b]1337;File=") {
            let (body, rest) = text.split_once('\x07')?;
            stamp(&mut self.pixels, &decode_iterm(body), self.cursor);
            Some(rest)
        } else {
            let character = text.chars().next()?;
            let blank = RgbaImage::new(CELL_WIDTH, CELL_HEIGHT);
            let Corner { x, y } = self.cursor;
            imageops::replace(&mut self.pixels, &blank, x.into(), y.into());
            self.cursor.x += CELL_WIDTH;
            Some(&text[character.len_utf8()..])
        }
    }

    fn control(&mut self, sequence: &str) {
        if sequence == "2J" {
            self.pixels.fill(0);
        } else if let Some(position) = sequence.strip_suffix('H') {
            let (row, column) = position.split_once(';').unwrap();
            self.cursor = Corner {
                x: (number(column) - 1) * CELL_WIDTH,
                y: (number(row) - 1) * CELL_HEIGHT,
            };
        }
    }

    fn kitty(&mut self, body: &str) {
        let (keys, payload) = body.split_once(';').unwrap_or((body, ""));
        assert!(payload.len() <= 4096, "a chunk is too long");
        self.kitty_keys.extend(assignments(keys, ','));
        self.kitty_payload += payload;
        if self.kitty_keys.get("m").is_some_and(|more| more == "1") {
            return;
        }

        let keys = std::mem::take(&mut self.kitty_keys);
        let payload = std::mem::take(&mut self.kitty_payload);
        match keys["a"].as_str() {
            "T" => {
                let placed = Placed {
                    corner: self.cursor,
                    image: decode_kitty(&keys, &payload),
                };
                self.kitty_images.insert(number(&keys["i"]), placed);
            }
            "d" if keys["d"] == "A" => self.kitty_images.clear(),
            "d" => _ = self.kitty_images.remove(&number(&keys["i"])),
            action => assert_eq!(action, "q"),
        }
    }
}

fn number(text: &str) -> u32 {
    text.parse().unwrap()
}

fn assignments(text: &str, separator: char) -> BTreeMap<String, String> {
    let pairs = text
        .split(separator)
        .filter_map(|pair| pair.split_once('='));
    pairs
        .map(|(key, value)| (key.into(), value.into()))
        .collect()
}

/// Clear pixels leave what is there.
fn stamp(screen: &mut RgbaImage, image: &RgbaImage, corner: Corner) {
    assert_eq!(image.width() % CELL_WIDTH, 0, "not whole screen cells");
    assert_eq!(image.height() % CELL_HEIGHT, 0, "not whole screen cells");
    for (x, y, &pixel) in image.enumerate_pixels() {
        if pixel != CLEAR {
            screen.put_pixel(corner.x + x, corner.y + y, pixel);
        }
    }
}

fn decode_kitty(keys: &BTreeMap<String, String>, payload: &str) -> RgbaImage {
    assert_eq!(keys["q"], "2");
    let compressed = BASE64.decode(payload).unwrap();
    let image = if keys["f"] == "100" {
        image::load_from_memory(&compressed).unwrap().into_rgba8()
    } else {
        assert_eq!([&keys["f"], &keys["o"]], ["32", "z"]);
        let mut rgba = Vec::new();
        ZlibDecoder::new(&*compressed)
            .read_to_end(&mut rgba)
            .unwrap();
        assert!(rgba.len() < 64 << 10, "Ghostty 1.3 may crash on this");
        RgbaImage::from_raw(number(&keys["s"]), number(&keys["v"]), rgba).unwrap()
    };
    assert_eq!(image.width(), number(&keys["c"]) * CELL_WIDTH);
    assert_eq!(image.height(), number(&keys["r"]) * CELL_HEIGHT);
    image
}

fn decode_iterm(body: &str) -> RgbaImage {
    let (keys, payload) = body.split_once(':').unwrap();
    let keys = assignments(keys, ';');
    let file = BASE64.decode(payload).unwrap();
    assert_eq!(keys["inline"], "1");
    assert_eq!(keys["size"], file.len().to_string());

    let image = image::load_from_memory(&file).unwrap().into_rgba8();
    assert_eq!(image.width(), number(&keys["width"]) * CELL_WIDTH);
    assert_eq!(image.height(), number(&keys["height"]) * CELL_HEIGHT);
    image
}

/// Takes the numbers, with semicolons between them, from the start of `text`.
fn take_numbers(text: &mut &str) -> Vec<u32> {
    let rest = text.trim_start_matches(|sign: char| sign.is_ascii_digit() || sign == ';');
    let numbers = &text[..text.len() - rest.len()];
    *text = rest;
    numbers.split(';').map(number).collect()
}

fn decode_sixel(body: &str) -> RgbaImage {
    let mut rest = body.strip_prefix("0;1q\"").unwrap();
    let attributes = take_numbers(&mut rest);
    let mut image = RgbaImage::new(attributes[2], attributes[3]);

    let mut palette = [CLEAR; 256];
    let mut color = CLEAR;
    let mut pen = Corner::default();
    let mut repeat = 1;
    while let Some(command) = rest.bytes().next() {
        rest = &rest[1..];
        match command {
            b'#' => {
                let numbers = take_numbers(&mut rest);
                if let [index, 2, red, green, blue] = numbers[..] {
                    let level = |percent: u32| ((percent * 255 + 50) / 100) as u8;
                    palette[index as usize] = Rgba([red, green, blue, 100].map(level));
                }
                color = palette[numbers[0] as usize];
            }
            b'!' => repeat = take_numbers(&mut rest)[0],
            b'$' => pen.x = 0,
            b'-' => pen = Corner { x: 0, y: pen.y + 6 },
            _ => {
                let bits = command - b'?';
                for row in (0..6).filter(|row| bits & (1 << row) != 0) {
                    for x in pen.x..pen.x + repeat {
                        image.put_pixel(x, pen.y + row, color);
                    }
                }
                pen.x += repeat;
                repeat = 1;
            }
        }
    }
    image
}
