//! Code page 437, which DOS used: its glyphs, and recognising its box drawing.

use std::collections::BTreeSet;
use std::ops::Range;

use oem_cp::code_table::DECODING_TABLE_CP437;

use crate::model::glyph;

/// The lines and blocks of the code page.
const GRAPHICS: Range<u8> = 0xb0..0xe0;
/// `░`, `▒` and `▓`.
const SHADES: Range<u8> = 0xb0..0xb3;
/// `█`.
const FULL_BLOCK: u8 = 0xdb;

/// What the screen shows for the bytes below the blank.
const CONTROL_PICTURES: &str = " ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";

/// The glyph that `byte` puts on the screen. The three that show nothing are all the blank.
pub fn screen_glyph(byte: u8) -> char {
    match byte {
        0x00..0x20 => CONTROL_PICTURES.chars().nth(byte.into()).unwrap_or(' '),
        0x20..0x7f => char::from(byte),
        0x7f => '⌂',
        0x80..0xff => DECODING_TABLE_CP437[usize::from(byte - 0x80)],
        0xff => ' ',
    }
}

/// Whether, read as CP437, the bytes hold lines that join or stand alone as quoted glyphs, and none
/// that cut through a word. In other code pages those bytes are mostly accented capitals.
pub fn draws_boxes(bytes: &[u8]) -> bool {
    // The distinct pairs of neighbouring bytes that look like drawing.
    let mut drawn = BTreeSet::new();
    let mut cut_word_count = 0;
    for &[first, second, third] in bytes.array_windows() {
        if first.is_ascii() && second.is_ascii() {
            continue;
        }
        let [_, rightward, _, _] = arms(first);
        let [_, _, _, leftward] = arms(second);

        let lines_join = rightward > 0 && rightward == leftward;
        let blocks_join = is_block(first) && is_block(second);
        let is_quoted = b"\"'".contains(&first) && GRAPHICS.contains(&second) && third == first;
        if lines_join || blocks_join || is_quoted {
            drawn.insert([first, second]);
        }

        let cuts_word = (rightward > 0 && second.is_ascii_alphabetic())
            || (leftward > 0 && first.is_ascii_alphabetic());
        if cuts_word {
            cut_word_count += 1;
        }
    }

    let has_drawing = drawn.len() >= 2 || drawn.contains(&[FULL_BLOCK, FULL_BLOCK]);
    has_drawing && cut_word_count < drawn.len() && !is_damaged_utf8(bytes)
}

/// The accents of UTF-8 read as lines that join. Real lines make far more invalid sequences.
fn is_damaged_utf8(bytes: &[u8]) -> bool {
    let mut accent_count = 0;
    let mut error_count = 0;
    for chunk in bytes.utf8_chunks() {
        accent_count += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        error_count += chunk.invalid().len();
    }
    accent_count >= 2 * error_count
}

/// The strokes of a byte's glyph going up, right, down and left.
fn arms(byte: u8) -> [u8; 4] {
    // The table holds only the half of the code page that is not ASCII.
    match byte.checked_sub(0x80) {
        Some(index) => glyph::arms(&DECODING_TABLE_CP437[usize::from(index)].to_string()),
        None => [0; 4],
    }
}

fn is_block(byte: u8) -> bool {
    SHADES.contains(&byte) || byte == FULL_BLOCK
}
