//! Writes a Tiled document in Tiled's XML format (`.tmx`).

use std::io::{self, Write};

use super::cells::Cells;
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
        write!(out, r#" {}="{}""#, attribute.name, escape(&attribute.value))?;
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
            // XML cannot represent U+FFFE, U+FFFF or most control characters, even when escaped, so
            // replace them.
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(c),
        }
    }
    escaped
}
