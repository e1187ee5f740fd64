//! Writes a Tiled document in Tiled's JSON format.
//!
//! The map and its layers are formatted directly, so that their cells need no JSON tree in memory.

use std::io::{self, Write};

use serde_json::{Map as Object, Value, json};

use super::cells::Cells;
use crate::tiled::json::{IMAGE_KEYS, PLAIN_SHAPES, POINTED_SHAPES, nestings};
use crate::tiled::{Element, parse_wang_id};

/// The attributes that are always written as JSON strings, even if the value looks like a number.
/// Other attributes are written as numbers when they parse as numbers.
const TEXTS: [&str; 13] = [
    "backgroundcolor",
    "class",
    "color",
    "fontfamily",
    "name",
    "propertytype",
    "source",
    "template",
    "tiledversion",
    "tintcolor",
    "trans",
    "type",
    "version",
];
const SWITCHES: [&str; 14] = [
    "bold",
    "dflip",
    "hflip",
    "infinite",
    "italic",
    "kerning",
    "locked",
    "preferuntransformed",
    "rotate",
    "strikeout",
    "underline",
    "vflip",
    "visible",
    "wrap",
];

pub fn write(root: &Element, cells: &mut Cells<'_>, out: &mut dyn Write) -> io::Result<()> {
    write_container(root, 0, cells, out)?;
    writeln!(out)
}

/// Writes the map, a group or a layer as a JSON object, including the layers or cells inside it.
fn write_container(
    element: &Element,
    depth: usize,
    cells: &mut Cells<'_>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let indent = " ".repeat(depth);
    writeln!(out, "{indent}{{")?;
    for (key, value) in object(element) {
        writeln!(out, "{indent} {}: {value},", Value::from(key))?;
    }

    if element.name == "layer" {
        writeln!(out, r#"{indent} "data": ["#)?;
        cells.write_layer(out)?;
    } else {
        write!(out, r#"{indent} "layers": ["#)?;
        let is_layer = |child: &&Element| matches!(child.name.as_str(), "layer" | "group");
        for (index, layer) in element.children.iter().filter(is_layer).enumerate() {
            writeln!(out, "{}", if index > 0 { "," } else { "" })?;
            write_container(layer, depth + 2, cells, out)?;
        }
        writeln!(out)?;
    }
    write!(out, "{indent} ]\n{indent}}}")
}

/// Converts `element` to a JSON object, leaving out its child layers and its cell data.
fn object(element: &Element) -> Object<String, Value> {
    let mut object = defaults(element);
    for attribute in &element.attributes {
        object.insert(
            attribute.name.clone(),
            attribute_value(element, &attribute.name),
        );
    }
    let mut insert = |key: &str, value: Value| object.insert(key.to_owned(), value);

    if element.child("properties").is_some() {
        insert("properties", element.properties().map(property).collect());
    }
    if let Some(image) = element.child("image") {
        for (key, name) in IMAGE_KEYS {
            if let Some(value) = image_value(image, name) {
                insert(key, value);
            }
        }
    }
    for nesting in nestings(&element.name) {
        let parent = nesting
            .wrapper
            .map_or(Some(element), |name| element.child(name));
        let children = parent
            .into_iter()
            .flat_map(|it| it.children_named(nesting.child));
        let mut values: Vec<Value> = children.map(|child| self::object(child).into()).collect();
        if nesting.is_list && !values.is_empty() {
            insert(nesting.key, values.into());
        } else if let Some(only) = values.pop() {
            insert(nesting.key, only);
        }
    }
    for child in &element.children {
        if PLAIN_SHAPES.contains(&child.name.as_str()) {
            insert(&child.name, true.into());
        } else if POINTED_SHAPES.contains(&child.name.as_str()) {
            insert(&child.name, points(child.get("points").unwrap_or_default()));
        }
    }
    if element.name == "text" {
        insert("text", element.text.as_str().into());
    }
    object
}

/// Returns the default values that Tiled's XML may omit but its JSON must spell out. For example,
/// Tiled does not draw a JSON layer that lacks `opacity` and `visible`.
fn defaults(element: &Element) -> Object<String, Value> {
    let layer = |kind: &str| json!({"type": kind, "name": "", "opacity": 1, "visible": true, "x": 0, "y": 0});
    let defaults = match element.name.as_str() {
        "map" => json!({"type": "map", "tilesets": []}),
        "layer" => layer("tilelayer"),
        "group" | "objectgroup" => layer(&element.name),
        "tileset" if element.get("source").is_none() => json!({"margin": 0, "spacing": 0}),
        // An object that is based on a Tiled template inherits its name, size, rotation and
        // visibility, so only an object without a template gets defaults for them.
        "object" if element.get("template").is_none() => {
            json!({"name": "", "width": 0, "height": 0, "rotation": 0, "visible": true})
        }
        _ => Value::Null,
    };
    match defaults {
        Value::Object(object) => object,
        _ => Object::new(),
    }
}

fn attribute_value(element: &Element, name: &str) -> Value {
    let text = element.get(name).unwrap_or_default();
    match name {
        "wangid" => json!(parse_wang_id(text).unwrap_or_default()),
        "terrain" => text
            .split(',')
            .map(|it| it.trim().parse::<i64>().unwrap_or(-1))
            .collect(),
        _ if SWITCHES.contains(&name) => element.flag(name).into(),
        _ if TEXTS.contains(&name) => text.into(),
        _ => number(text),
    }
}

/// Converts `text` to a JSON number, or to a JSON string if it does not parse as a finite number.
fn number(text: &str) -> Value {
    let whole = text.trim().parse::<i64>().ok().map(Value::from);
    let real = text.trim().parse::<f64>().ok().filter(|it| it.is_finite());
    whole
        .or(real.map(Value::from))
        .unwrap_or_else(|| text.into())
}

fn image_value(image: &Element, name: &str) -> Option<Value> {
    match (name, image.child("data")) {
        ("source", Some(data)) => {
            let format = image.get("format").unwrap_or("png");
            let digits = data.text.replace(char::is_whitespace, "");
            Some(format!("data:image/{format};base64,{digits}").into())
        }
        ("trans", _) => Some(format!("#{}", image.get(name)?.trim_start_matches('#')).into()),
        _ => image.get(name).map(|_| attribute_value(image, name)),
    }
}

fn points(text: &str) -> Value {
    let pairs = text
        .split_whitespace()
        .filter_map(|point| point.split_once(','));
    pairs
        .map(|(x, y)| json!({"x": number(x), "y": number(y)}))
        .collect()
}

/// Converts a Tiled custom property, or one item of a list property, to a JSON object.
fn property(element: &Element) -> Value {
    let mut property = json!({"type": "string", "value": property_value(element)});
    for key in ["name", "type", "propertytype"] {
        if let Some(text) = element.get(key) {
            property[key] = text.into();
        }
    }
    property
}

fn property_value(property: &Element) -> Value {
    let text = property.get("value").unwrap_or(&property.text);
    match property.get("type").unwrap_or_default() {
        "bool" => property.flag("value").unwrap_or(false).into(),
        "int" | "float" | "object" => number(text),
        "list" => property
            .children_named("item")
            .map(self::property)
            .collect(),
        "class" => {
            let member = |it: &Element| {
                (
                    it.get("name").unwrap_or_default().to_owned(),
                    property_value(it),
                )
            };
            Value::Object(property.properties().map(member).collect())
        }
        _ => text.into(),
    }
}
