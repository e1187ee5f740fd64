//! Decodes the bytes of a text file, whatever its encoding. The result always has `\n` line ends,
//! and accents are combined with their letters.

use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use oem_cp::code_table::DECODING_TABLE_CP_MAP;

use super::cp437;
use crate::error::{Document, Error, Result, Span};
use crate::input::formats::FileFormat;
use crate::input::xml;
use crate::model::composed;

/// The number of bytes at the start of a file that are examined to detect its format.
const HEAD_BYTES: usize = 1 << 16;
/// The character that a decoder puts in place of invalid bytes.
const REPLACEMENT: char = char::REPLACEMENT_CHARACTER;
/// The Ctrl-Z character, which DOS programs put at the end of a text file.
const DOS_END_OF_FILE: char = '\u{1a}';
/// The lowest number of a Windows code page. Code pages with lower numbers belong to DOS.
const FIRST_WINDOWS_CODE_PAGE: u16 = 874;
/// The encodings that the error message suggests when the user names an unknown one. More encodings
/// than these are accepted.
const COMMON_ENCODINGS: [&str; 9] = [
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

/// Decodes a text file. `name` is what messages call the file.
///
/// UTF-8 and UTF-16 are detected automatically. Any other file is decoded with the `fallback`
/// encoding if one is given, or else with the encoding in its XML declaration, or else as code page
/// 437 if it looks like DOS box drawing. No other code page is ever guessed.
pub fn decode(
    name: &str,
    bytes: &[u8],
    format: FileFormat,
    fallback: Option<&str>,
) -> Result<Arc<Document>> {
    let (detected, bytes) = match Encoding::for_bom(bytes) {
        Some((encoding, bom_length)) => (Some(encoding), &bytes[bom_length..]),
        None => (detect_utf16(bytes), bytes),
    };
    let encoding = detected.unwrap_or(UTF_8);
    if encoding == UTF_8 && bytes.contains(&0) {
        let message = format!("{name} is neither text nor an image in a known format");
        return Err(Error::new(message).hint("images can be PNG, BMP, GIF, WebP or JPEG"));
    }

    let (text, has_errors) = encoding.decode_without_bom_handling(bytes);
    if !has_errors {
        return Ok(normalized(name, &text, format));
    }
    if detected.is_none()
        && let Some(label) = legacy_label(bytes, fallback)
        && let Some(text) = decode_legacy(bytes, label)?
    {
        return Ok(normalized(name, &text, format));
    }

    let document = normalized(name, &text, format);
    if format.has_comments() && text.lines().all(is_valid_or_comment) {
        return Ok(document);
    }
    Err(invalid_text(&document, encoding))
}

/// Returns the start of a file as text, for detecting its format. Bytes that are not valid Unicode
/// become replacement characters.
pub fn head(bytes: &[u8]) -> String {
    let head = &bytes[..bytes.len().min(HEAD_BYTES)];
    // If the file has a byte-order mark, `decode` follows that instead of the encoding chosen here.
    let (text, _, _) = detect_utf16(head).unwrap_or(UTF_8).decode(head);
    with_plain_line_ends(&text)
}

fn with_plain_line_ends(text: &str) -> String {
    text.trim_end_matches(DOS_END_OF_FILE)
        .replace("\r\n", "\n")
        .replace('\r', "\n")
}

fn normalized(name: &str, text: &str, format: FileFormat) -> Arc<Document> {
    let mut text = with_plain_line_ends(text);
    if format == FileFormat::Xml {
        text = xml::with_letters_spelled_out(&text);
    }
    Arc::new(Document::new(name, composed(&text)))
}

/// Returns an error that points at the first bytes of `document` that were not valid in `encoding`.
fn invalid_text(document: &Arc<Document>, encoding: &'static Encoding) -> Error {
    let message = format!(
        "{} is not valid {}, and its encoding cannot be told",
        document.name,
        encoding.name()
    );
    let hint = "save it as UTF-8, or name its encoding, \
                as in --encoding cp437 or --encoding windows-1252";
    let start = document.text.find(REPLACEMENT).unwrap_or(0);
    let span = Span::new(document, start..start + REPLACEMENT.len_utf8());
    Error::new(message).at(span).hint(hint)
}

fn is_valid_or_comment(line: &str) -> bool {
    let line = line.trim();
    let is_toml_comment = line.starts_with('#');
    let is_xml_comment =
        line.starts_with("<!--") && line.find("-->") == Some(line.len() - "-->".len());
    !line.contains(REPLACEMENT) || is_toml_comment || is_xml_comment
}

/// Detects UTF-16 text that has no byte-order mark, and returns its byte order. Other text has no
/// zero bytes. In UTF-16 each line end has a zero byte, and the side that it is on shows the byte
/// order.
fn detect_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (units, odd_byte) = bytes.as_chunks::<2>();
    if !odd_byte.is_empty() || units.contains(&[0, 0]) {
        return None;
    }
    let little_endian_count = ascii_count(units, u16::from_le_bytes);
    let big_endian_count = ascii_count(units, u16::from_be_bytes);
    if little_endian_count + big_endian_count == 0 || has_bare_line_ends(bytes) {
        return None;
    }

    // Line ends decide the byte order if there are any, because counting ASCII characters can
    // mislead: `─` is U+2500, which reads as `%` when its bytes are swapped.
    if units.contains(b"\n\0") {
        Some(UTF_16LE)
    } else if units.contains(b"\0\n") || big_endian_count >= little_endian_count {
        Some(UTF_16BE)
    } else {
        Some(UTF_16LE)
    }
}

/// Returns whether `bytes` are UTF-8 text with a stray zero byte, rather than UTF-16. UTF-16 has a
/// zero byte for every line end, so text with more line ends than zeros is not UTF-16.
fn has_bare_line_ends(bytes: &[u8]) -> bool {
    let count = |wanted: u8| bytes.iter().filter(|&&byte| byte == wanted).count();
    count(b'\n') > count(0) && str::from_utf8(bytes).is_ok()
}

/// Counts the two-byte `units` that are printable ASCII or line ends, when they are read in the
/// byte order of `from_bytes`.
fn ascii_count(units: &[[u8; 2]], from_bytes: impl Fn([u8; 2]) -> u16) -> usize {
    units
        .iter()
        .map(|&unit| u8::try_from(from_bytes(unit)))
        .filter(|byte| matches!(byte, Ok(b'\n' | b' '..=b'~')))
        .count()
}

/// Returns the name of the encoding to try for a file that is not valid Unicode, if there is one.
fn legacy_label<'a>(bytes: &'a [u8], fallback: Option<&'a str>) -> Option<&'a str> {
    fallback
        .or_else(|| declared_in_xml(bytes))
        .or_else(|| cp437::draws_boxes(bytes).then_some("cp437"))
}

/// Returns the encoding named in the file's `<?xml version="1.0" encoding="..."?>` declaration.
fn declared_in_xml(bytes: &[u8]) -> Option<&str> {
    let rest = bytes.strip_prefix(b"<?xml")?;
    let declaration = rest.split(|&byte| byte == b'>').next()?;
    let declaration = std::str::from_utf8(declaration).ok()?;
    let after_key = declaration.split("encoding").nth(1)?;
    after_key.split(['"', '\'']).nth(1)
}

/// Decodes `bytes` with the encoding called `label`, such as `cp437`. Returns `None` if the bytes
/// are not valid in that encoding, and fails if the encoding is unknown.
fn decode_legacy(bytes: &[u8], label: &str) -> Result<Option<String>> {
    let label = label.to_lowercase();
    let number = label.trim_start_matches("cp").trim_start_matches("ibm");
    if let Ok(code_page) = number.parse::<u16>()
        && code_page < FIRST_WINDOWS_CODE_PAGE
        && let Some(table) = DECODING_TABLE_CP_MAP.get(&code_page)
    {
        return Ok(table.decode_string_checked(bytes));
    }

    let encoding = Encoding::for_label(label.as_bytes())
        .ok_or_else(|| Error::unknown("encoding", &label, COMMON_ENCODINGS))?;
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    Ok(text.map(String::from))
}
