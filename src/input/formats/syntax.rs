//! Recognises JSON, XML and TOML from the start of a file.
//!
//! None of these tests needs the whole file to be valid, so a truncated file or one with a typo is
//! still recognised. Each test needs more than an opening bracket, because ASCII art can start with
//! a bracket too.

use std::collections::BTreeMap;

use serde_json::value::RawValue;
use serde_json::{Deserializer, Value};

use super::foreign;
use super::table::FileFormat;
use crate::input::text::words::has_word;
use crate::limits;

pub fn recognise(head: &str) -> Option<FileFormat> {
    let head = head.trim();
    if is_json(head) {
        Some(kind_of_json(head))
    } else if let Some(root) = xml_root(head) {
        Some(kind_of_xml(root, head))
    } else {
        is_toml(head).then_some(FileFormat::Toml)
    }
}

fn is_json(head: &str) -> bool {
    let head = without_line_comments(head);
    if !head.starts_with(['{', '[']) || !head.contains(char::is_alphanumeric) {
        return false;
    }
    if starts_with_key(head) {
        return true;
    }
    let mut values = Deserializer::from_str(head).into_iter::<Value>();
    let first_error = values.find_map(Result::err);
    let is_valid_so_far = first_error.is_none_or(|error| error.is_eof());
    is_valid_so_far && head.contains([',', '"'])
}

fn without_line_comments(mut text: &str) -> &str {
    while text.starts_with("//")
        && let Some((_, rest)) = text.split_once('\n')
    {
        text = rest.trim_start();
    }
    text
}

/// Returns whether `text` starts with a JSON object and its first key, such as `{"width":`. Any
/// opening `[` before the object is skipped.
fn starts_with_key(text: &str) -> bool {
    let text = text.trim_start_matches(|c: char| c == '[' || c.is_whitespace());
    let Some(members) = text.strip_prefix('{') else {
        return false;
    };
    let Some((key, _)) = members.split_once(':') else {
        return false;
    };
    let key = key.trim();
    let name = key.trim_matches(['"', '\'']);
    let is_quoted = key.len() == name.len() + 2;
    is_identifier(name) && (is_quoted || has_word(name))
}

fn kind_of_json(head: &str) -> FileFormat {
    const MAP_KEYS: [&str; 4] = ["infinite", "tilesets", "renderorder", "nextobjectid"];
    const TILESET_KEYS: [&str; 5] = [
        "tilecount",
        "imagewidth",
        "tiledversion",
        "wangsets",
        "tilewidth",
    ];

    let has_any = |keys: &[&str]| keys.iter().any(|key| has_key(head, key));
    let has_tile_layers = has_key(head, "layers") && has_any(&["data", "chunks", "objects"]);
    if has_any(&["__header__", "layerInstances", "defaultGridSize"]) {
        FileFormat::Foreign(foreign::LDTK)
    } else if has_tile_layers || (has_any(&MAP_KEYS) && !is_own_json(head)) {
        FileFormat::TiledMap
    } else if has_any(&TILESET_KEYS) && !is_own_json(head) {
        FileFormat::TiledTileset
    } else {
        FileFormat::Json
    }
}

/// Returns whether the JSON that starts with `head` is a map in wavefold's own output format.
pub fn is_own_json(head: &str) -> bool {
    has_key(head, "legend") || has_key(head, "cells")
}

/// Parses all of `bytes` and returns whether they have a top-level `layers` key. Returns `None` if
/// they are not a JSON object in UTF-8, or are too large to parse.
pub fn has_layers(bytes: &[u8]) -> Option<bool> {
    const BYTES_PER_KEY: usize = 80;
    let max_keys = bytes.iter().filter(|&&byte| byte == b':').count();
    if !limits::can_allocate(max_keys * BYTES_PER_KEY) {
        return None;
    }
    let json = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let keys: BTreeMap<&str, &RawValue> = serde_json::from_slice(json).ok()?;
    Some(keys.contains_key("layers"))
}

fn has_key(json: &str, key: &str) -> bool {
    let quoted = format!("\"{key}\"");
    let mut rests = json.split(&quoted).skip(1);
    rests.any(|rest| rest.trim_start().starts_with(':'))
}

/// Returns the name of the root element if `head` looks like XML. The name is empty if the text
/// ends before the root element.
fn xml_root(head: &str) -> Option<&str> {
    let is_declared = starts_with_any_case(head, "<?xml");
    let body = without_prolog(head);
    if starts_with_any_case(body, "<!doctype") {
        return body.split([' ', '\n', '>', '[']).nth(1).or(Some(""));
    }
    let Some(name) = tag_name(body) else {
        return is_declared.then_some("");
    };

    let rest = body[1 + name.len()..].trim_start();
    let is_closed = rest.contains(&format!("</{name}>")) || rest == "/>";
    let is_cut_short = has_word(name) && is_cut_short(name, rest);
    (is_declared || starts_with_attribute(rest) || is_closed || is_cut_short).then_some(name)
}

/// Returns whether text with an unclosed first tag looks like truncated XML. `name` is that tag's
/// name, and `rest` is the text after the name. `rest` must either end inside the tag or continue
/// with a different tag.
fn is_cut_short(name: &str, rest: &str) -> bool {
    match rest.strip_prefix('>') {
        Some(content) => {
            let next = tag_name(without_prolog(content.trim_start()));
            next.is_some_and(|next| next != name && has_word(next))
        }
        None => rest.is_empty() || is_identifier(rest.trim_end_matches('=')),
    }
}

/// Skips the XML declarations and comments at the start of `text`.
fn without_prolog(mut text: &str) -> &str {
    loop {
        let end = match text.as_bytes() {
            [b'<', b'?', ..] => "?>",
            [b'<', b'!', b'-', b'-', ..] => "-->",
            _ => return text,
        };
        match text.split_once(end) {
            Some((_, rest)) => text = rest.trim_start(),
            None => return text,
        }
    }
}

/// Returns the element's name if `text` starts with an opening tag.
fn tag_name(text: &str) -> Option<&str> {
    let tag = text.strip_prefix('<')?;
    let name = tag.split([' ', '\t', '\n', '/', '>']).next()?;
    let starts_with_letter = name.starts_with(char::is_alphabetic);
    (starts_with_letter && is_identifier(name)).then_some(name)
}

fn starts_with_attribute(text: &str) -> bool {
    let Some((name, value)) = text.split_once('=') else {
        return false;
    };
    is_identifier(name.trim_end()) && value.trim_start().starts_with(['"', '\''])
}

fn kind_of_xml(root: &str, head: &str) -> FileFormat {
    match root.to_lowercase().as_str() {
        "map" => FileFormat::TiledMap,
        "set" | "samples" => FileFormat::Xml,
        "tileset" if head.contains("<tiles>") || head.contains("<neighbors>") => {
            FileFormat::Foreign(foreign::MARKOV_JUNIOR)
        }
        "tileset" => FileFormat::TiledTileset,
        "svg" => FileFormat::Foreign(foreign::SVG),
        "html" | "head" | "body" => FileFormat::Foreign(foreign::HTML),
        _ => FileFormat::Foreign(foreign::OTHER_XML),
    }
}

/// Returns whether `head` looks like TOML. Lines that start with `#` are ignored, because they
/// could be either TOML comments or the walls of an ASCII-art map.
fn is_toml(head: &str) -> bool {
    let is_statement = |line: &&str| !line.is_empty() && !line.starts_with('#');
    let lines: Vec<&str> = head.lines().map(str::trim).filter(is_statement).collect();
    let is_toml_line = |line: &&str| is_header(line) || assigned_key(line).is_some();
    if !lines.first().is_some_and(is_toml_line) {
        return false;
    }

    let keys = || lines.iter().filter_map(|line| assigned_key(line));
    let is_ours = lines.iter().any(|line| line.starts_with("[[tile]]"))
        || keys().any(|key| matches!(key, "sample" | "tile"));
    let is_mostly_toml = 2 * lines.iter().copied().filter(is_toml_line).count() > lines.len();
    is_ours || (is_mostly_toml && keys().any(has_word))
}

fn is_header(line: &str) -> bool {
    let line = line.split('#').next().unwrap_or_default().trim_end();
    line.starts_with('[') && line.ends_with(']') && is_identifier(line.trim_matches(['[', ']']))
}

/// Returns the key if `line` is a TOML assignment, such as `size` for `size = 12`.
fn assigned_key(line: &str) -> Option<&str> {
    let (key, value) = line.split_once('=')?;
    let key = key.trim_end();
    let value = value.trim_start();
    let is_value = value.starts_with(|c: char| c.is_ascii_digit() || "\"'[{".contains(c))
        || starts_with_any_case(value, "true")
        || starts_with_any_case(value, "false");
    (is_identifier(key) && is_value).then_some(key)
}

fn is_identifier(text: &str) -> bool {
    let is_allowed = |c: char| c.is_alphanumeric() || "_-.:$@".contains(c);
    text.contains(char::is_alphanumeric) && text.chars().all(is_allowed)
}

fn starts_with_any_case(text: &str, prefix: &str) -> bool {
    let start = text.get(..prefix.len());
    start.is_some_and(|start| start.eq_ignore_ascii_case(prefix))
}
