//! Code page 437, the character set of DOS. This module maps its bytes to glyphs, and detects files
//! that use its box-drawing characters.

use std::collections::BTreeSet;
use std::ops::Range;

use oem_cp::code_table::DECODING_TABLE_CP437;

use crate::model::glyph;

/// The bytes that are box-drawing lines and blocks in code page 437.
const GRAPHICS: Range<u8> = 0xb0..0xe0;
/// The bytes of the shaded blocks `░`, `▒` and `▓` in code page 437.
const SHADES: Range<u8> = 0xb0..0xb3;
/// The byte of the solid block `█` in code page 437.
const FULL_BLOCK: u8 = 0xdb;

/// The glyphs that a DOS screen shows for the control bytes 0x00 to 0x1f, in order.
const CONTROL_PICTURES: &str = " ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";

/// Returns the glyph that a DOS screen shows for `byte`. The three bytes that show nothing (0x00,
/// 0x20 and 0xff) all become a space.
pub fn screen_glyph(byte: u8) -> char {
    match byte {
        0x00..0x20 => CONTROL_PICTURES.chars().nth(byte.into()).unwrap_or(' '),
        0x20..0x7f => char::from(byte),
        0x7f => '⌂',
        0x80..0xff => DECODING_TABLE_CP437[usize::from(byte - 0x80)],
        0xff => ' ',
    }
}

/// Returns whether `bytes` look like box drawing in code page 437. The evidence for it is line or
/// block characters that join each other, or that stand alone in quotes. Line characters that touch
/// letters count against it, because other code pages mostly use those bytes for accented capitals.
pub fn draws_boxes(bytes: &[u8]) -> bool {
    // Collect the distinct pairs of neighbouring bytes that look like box drawing.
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

/// Returns whether `bytes` are more likely UTF-8 with a few errors than code page 437. Accented
/// letters in UTF-8 look like joined lines when read as code page 437, but real box drawing has far
/// more sequences that are invalid as UTF-8.
fn is_damaged_utf8(bytes: &[u8]) -> bool {
    let mut accent_count = 0;
    let mut error_count = 0;
    for chunk in bytes.utf8_chunks() {
        accent_count += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        error_count += chunk.invalid().len();
    }
    accent_count >= 2 * error_count
}

/// Returns the strokes that the box-drawing glyph for `byte` has towards each side, in the order
/// up, right, down, left. Zero means no stroke.
fn arms(byte: u8) -> [u8; 4] {
    // The decoding table starts at byte 0x80, because the lower half of the code page is ASCII.
    match byte.checked_sub(0x80) {
        Some(index) => glyph::arms(&DECODING_TABLE_CP437[usize::from(index)].to_string()),
        None => [0; 4],
    }
}

fn is_block(byte: u8) -> bool {
    SHADES.contains(&byte) || byte == FULL_BLOCK
}
