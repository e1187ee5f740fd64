//! Bytes become text with `\n` line ends and composed accents, however they were saved.

use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use oem_cp::code_table::DECODING_TABLE_CP437;
use unicode_normalization::UnicodeNormalization;

use crate::error::{Document, Error, Result, Span};
use crate::input::files::File;
use crate::model::glyph;

/// Unicode is recognised by itself. For anything else `fallback` decides, then an XML declaration, then the shape of
/// CP437 box drawing. A code page is never guessed beyond that.
pub fn decode(file: &File, fallback: Option<&str>) -> Result<Arc<Document>> {
    let document = |text: &str| {
        // DOS ends a file with Ctrl-Z.
        let text = text
            .trim_end_matches('\u{1a}')
            .replace("\r\n", "\n")
            .replace('\r', "\n");
        Arc::new(Document {
            name: file.name.clone(),
            text: text.nfc().collect(),
        })
    };
    let marked = Encoding::for_bom(&file.bytes).or_else(|| Some((unmarked_utf16(&file.bytes)?, 0)));
    let (encoding, mark) = marked.unwrap_or((UTF_8, 0));
    let bytes = &file.bytes[mark..];
    if encoding == UTF_8 && bytes.contains(&0) {
        return Err(Error::new(format!(
            "{} is neither text nor an image in a known format",
            file.name
        ))
        .hint("images can be PNG, BMP, GIF, WebP or JPEG"));
    }
    let (text, has_errors) = encoding.decode_without_bom_handling(bytes);
    if !has_errors {
        return Ok(document(&text));
    }
    let label = fallback
        .or_else(|| declared(bytes))
        .or_else(|| draws_boxes(bytes).then_some("cp437"));
    match label
        .filter(|_| marked.is_none())
        .map(|label| legacy(bytes, label))
        .transpose()?
        .flatten()
    {
        Some(text) => Ok(document(&text)),
        None if is_markup(file) && text.lines().all(is_sound_or_comment) => Ok(document(&text)),
        None => {
            let document = document(&text);
            let at = document.text.find('\u{fffd}').unwrap_or(0);
            Err(Error::new(format!("{} is not valid {}, and its encoding cannot be told", file.name, encoding.name()))
                .at(Span::new(&document, at..at + 3))
                .hint("save it as UTF-8, or name its encoding, as in --encoding cp437 or --encoding windows-1252"))
        }
    }
}

fn is_markup(file: &File) -> bool {
    matches!(file.extension().as_str(), "toml" | "xml" | "tmx")
}

fn is_sound_or_comment(line: &str) -> bool {
    let line = line.trim();
    !line.contains('\u{fffd}')
        || line.starts_with('#')
        || (line.starts_with("<!--") && line.find("-->") == Some(line.len() - 3))
}

/// Text has no zero bytes, except in UTF-16, where each line end has one on a telling side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (units, rest) = bytes.as_chunks::<2>();
    let ascii = |byte: u8| byte == b'\n' || (b' '..0x7f).contains(&byte);
    let little = units
        .iter()
        .filter(|unit| unit[1] == 0 && ascii(unit[0]))
        .count();
    let big = units
        .iter()
        .filter(|unit| unit[0] == 0 && ascii(unit[1]))
        .count();
    // `─` is U+2500 and reads as `%` the other way round, so line ends have the last word.
    let is_little = units.contains(b"\n\0") || (!units.contains(b"\0\n") && little > big);
    (rest.is_empty() && little + big > 0 && !units.contains(&[0, 0])).then_some(if is_little {
        UTF_16LE
    } else {
        UTF_16BE
    })
}

fn declared(bytes: &[u8]) -> Option<&str> {
    let declaration = bytes
        .strip_prefix(b"<?xml")?
        .split(|&byte| byte == b'>')
        .next()?;
    std::str::from_utf8(declaration)
        .ok()?
        .split("encoding")
        .nth(1)?
        .split(['"', '\''])
        .nth(1)
}

/// `None` if `bytes` are not valid in that encoding.
fn legacy(bytes: &[u8], label: &str) -> Result<Option<String>> {
    let label = label.to_lowercase();
    let dos = label
        .trim_start_matches("cp")
        .trim_start_matches("ibm")
        .parse()
        .ok();
    if let Some(table) = dos
        .filter(|&page: &u16| page < 874)
        .and_then(|page| oem_cp::code_table::DECODING_TABLE_CP_MAP.get(&page))
    {
        return Ok(table.decode_string_checked(bytes));
    }
    let known = [
        "cp437",
        "cp850",
        "cp866",
        "windows-1250",
        "windows-1251",
        "windows-1252",
        "latin1",
        "macintosh",
        "shift_jis",
    ];
    let encoding = Encoding::for_label(label.as_bytes())
        .ok_or_else(|| Error::unknown("encoding", &label, known))?;
    Ok(encoding
        .decode_without_bom_handling_and_without_replacement(bytes)
        .map(String::from))
}

/// Whether, read as CP437, the bytes hold lines that join or stand alone as quoted glyphs, and none that cut through
/// a word. In other code pages those bytes are mostly accented capitals.
fn draws_boxes(bytes: &[u8]) -> bool {
    let arms = |byte: u8| {
        byte.checked_sub(128).map_or([0; 4], |high| {
            glyph::arms(&DECODING_TABLE_CP437[high as usize].to_string())
        })
    };
    let is_block = |byte: u8| matches!(byte, 0xb0..=0xb2 | 0xdb);
    let (mut drawn, mut clashes) = (std::collections::BTreeSet::new(), 0);
    for trio in bytes
        .windows(3)
        .filter(|trio| trio[1] >= 128 || trio[0] >= 128)
    {
        let (left, right) = (arms(trio[0])[1], arms(trio[1])[3]);
        let is_quoted =
            trio[0] == trio[2] && b"\"'".contains(&trio[0]) && (0xb0..0xe0).contains(&trio[1]);
        if (left > 0 && left == right) || (is_block(trio[0]) && is_block(trio[1])) || is_quoted {
            drawn.insert((trio[0], trio[1]));
        }
        clashes += usize::from(
            (left > 0 && trio[1].is_ascii_alphabetic())
                || (right > 0 && trio[0].is_ascii_alphabetic()),
        );
    }
    let has_solid_blocks = drawn.contains(&(0xdb, 0xdb));
    (drawn.len() >= 2 || has_solid_blocks) && clashes < drawn.len()
}
