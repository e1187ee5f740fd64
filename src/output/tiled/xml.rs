//! Writes a Tiled document in Tiled's XML format (`.tmx`).

use std::io::{self, Write};

use super::cells::Cells;
use crate::error::printable;
use crate::tiled::Element;

pub fn write(root: &Element, cells: &mut Cells<'_>, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    write_element(root, "", 0, cells, out)
}

/// Writes `element` and its children as XML. `parent` is the tag name of the enclosing element.
fn write_element(
    element: &Element,
    parent: &str,
    depth: usize,
    cells: &mut Cells<'_>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let name = &element.name;
    write!(out, "{:depth$}<{name}", "")?;
    // A JSON input can have keys that are not valid XML names. Tiled never uses such keys, so skip
    // them.
    for attribute in element.attributes.iter().filter(|it| is_name(&it.name)) {
        let value = match attribute.name.as_str() {
            // Tiled's JSON has a `#` before this colour and its XML has none, which pytmx relies on.
            "trans" => attribute.value.trim_start_matches('#'),
            "source" | "template" => checked_path(&attribute.value)?,
            _ => &attribute.value,
        };
        write!(out, r#" {}="{}""#, attribute.name, escape(value))?;
    }

    if parent == "layer" && name == "data" && element.text.is_empty() {
        writeln!(out, ">")?;
        cells.write_layer(out)?;
    } else if !element.children.is_empty() {
        writeln!(out, ">")?;
        for child in &element.children {
            write_element(child, name, depth + 1, cells, out)?;
        }
        write!(out, "{:depth$}", "")?;
    } else if !element.text.trim().is_empty() {
        write!(out, ">{}", escape(&element.text))?;
    } else {
        return writeln!(out, "/>");
    }
    writeln!(out, "</{name}>")
}

/// Fails if `path` has a character that XML cannot hold, since the map would then name another file.
pub fn checked_path(path: &str) -> io::Result<&str> {
    if path.contains(is_unwritable) {
        let path = printable(path);
        let message = format!("XML cannot refer to `{path}`, which has a control character");
        return Err(io::Error::other(message));
    }
    Ok(path)
}

/// Whether XML cannot represent `c`, even when it is escaped.
fn is_unwritable(c: char) -> bool {
    matches!(c, '\0'..' ' | '\u{fffe}' | '\u{ffff}') && !matches!(c, '\n' | '\r' | '\t')
}

fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            '\n' | '\r' | '\t' => escaped += &format!("&#{};", u32::from(c)),
            _ if is_unwritable(c) => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(c),
        }
    }
    escaped
}
