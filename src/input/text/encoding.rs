//! Bytes become text with `\n` line ends and composed accents, however they were saved.

use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use oem_cp::code_table::DECODING_TABLE_CP_MAP;

use super::cp437;
use crate::error::{Document, Error, Result, Span};
use crate::input::format::FileFormat;
use crate::input::xml;
use crate::model::composed;

/// How much of a file is looked at to tell its format.
const HEAD_BYTES: usize = 1 << 16;
/// What a decoder puts in place of bytes that are not valid.
const REPLACEMENT: char = char::REPLACEMENT_CHARACTER;
/// DOS ends a file with Ctrl-Z.
const DOS_END_OF_FILE: char = '\u{1a}';
/// Code pages with lower numbers are those of DOS.
const FIRST_WINDOWS_CODE_PAGE: u16 = 874;
/// Some of the encodings that can be named, for the hint about one that cannot.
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

/// Decodes the file that messages call `name`. Unicode is recognised by itself. For anything else
/// `fallback` decides, then an XML declaration, then the shape of CP437 box drawing. A code page is
/// never guessed beyond that.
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

/// The start of a file as text, with whatever is not Unicode replaced.
pub fn head(bytes: &[u8]) -> String {
    let head = &bytes[..bytes.len().min(HEAD_BYTES)];
    // A byte-order mark overrides this encoding.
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

/// The error that points at the first bytes of `document` that were not valid in `encoding`.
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

/// UTF-16 with no byte order mark. Text has no zero bytes, except in UTF-16, where each line end
/// has one on a telling side.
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

    // `─` is U+2500 and reads as `%` the other way round, so line ends have the last word.
    if units.contains(b"\n\0") {
        Some(UTF_16LE)
    } else if units.contains(b"\0\n") || big_endian_count >= little_endian_count {
        Some(UTF_16BE)
    } else {
        Some(UTF_16LE)
    }
}

/// Whether this is 8-bit text with a stray zero: it has more line ends than zeros to go with them.
fn has_bare_line_ends(bytes: &[u8]) -> bool {
    let count = |wanted: u8| bytes.iter().filter(|&&byte| byte == wanted).count();
    count(b'\n') > count(0) && str::from_utf8(bytes).is_ok()
}

/// How many of the `units` are printable ASCII or line ends, in the byte order of `from_bytes`.
fn ascii_count(units: &[[u8; 2]], from_bytes: impl Fn([u8; 2]) -> u16) -> usize {
    units
        .iter()
        .map(|&unit| u8::try_from(from_bytes(unit)))
        .filter(|byte| matches!(byte, Ok(b'\n' | b' '..=b'~')))
        .count()
}

/// The name of the encoding to try on bytes that are not Unicode.
fn legacy_label<'a>(bytes: &'a [u8], fallback: Option<&'a str>) -> Option<&'a str> {
    fallback
        .or_else(|| declared_in_xml(bytes))
        .or_else(|| cp437::draws_boxes(bytes).then_some("cp437"))
}

/// The encoding that `<?xml version="1.0" encoding="..."?>` names.
fn declared_in_xml(bytes: &[u8]) -> Option<&str> {
    let rest = bytes.strip_prefix(b"<?xml")?;
    let declaration = rest.split(|&byte| byte == b'>').next()?;
    let declaration = std::str::from_utf8(declaration).ok()?;
    let after_key = declaration.split("encoding").nth(1)?;
    after_key.split(['"', '\'']).nth(1)
}

/// `None` if `bytes` are not valid in that encoding.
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
