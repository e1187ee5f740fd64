//! Parses Tiled's JSON formats, old and new, into the same tree of elements as its XML format.
//!
//! Each value stays an unparsed slice of the file until it is needed. That gives every value a
//! position for error messages, and avoids building a tree for a layer's cells or a map's objects.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde_json::value::RawValue;

use crate::error::{Document, Error, Result, Span};
use crate::input::memory::{self, Costs, Mark};
use crate::limits;
use crate::tiled::json::{IMAGE_KEYS, PLAIN_SHAPES, POINTED_SHAPES, nestings};
use crate::tiled::{Attribute, Element};

/// The memory that parsing Tiled's JSON needs. Besides a cost for each byte, `{` pays for an
/// object, `:` for a key, which can become a whole property element, and `,` for an item of a list.
const COSTS: Costs = Costs {
    per_byte: 3,
    per_mark: &[
        Mark::new(b'{', 800),
        Mark::new(b':', 1200),
        Mark::new(b',', 48),
    ],
};
/// The deepest nesting of JSON lists and objects that is accepted. It is twice the limit for XML,
/// because each level of XML becomes two in JSON: an object inside a list.
const MAX_DEPTH: usize = 2 * limits::NESTING;

pub fn parse(document: &Arc<Document>, root_name: &str) -> Result<Element> {
    check_depth(document)?;
    let raw: &RawValue = serde_json::from_str(&document.text).map_err(|error| {
        let span = Span::at_position(document, error.line(), error.column());
        Error::new(format!("invalid JSON: {error}")).at(span)
    })?;
    memory::check(&document.name, COSTS.estimate(&document.text))?;

    let root = Value {
        document,
        text: raw.get(),
    };
    let mut object = root.object();
    let is_map = object.contains_key("layers");
    if !root.is_object() || is_map != (root_name == "map") {
        let message = format!("expected a Tiled {root_name} here");
        return Err(Error::new(message).at(root.span()));
    }
    object.remove("type");
    Ok(element(root_name, root, object))
}

/// Fails if the JSON is nested too deeply. The limit is needed because the reader is recursive, and
/// scans each value again for every object that encloses it.
fn check_depth(document: &Arc<Document>) -> Result<()> {
    let mut depth: usize = 0;
    let mut is_in_string = false;
    let mut bytes = document.text.bytes().enumerate();
    while let Some((offset, byte)) = bytes.next() {
        match byte {
            b'"' => is_in_string = !is_in_string,
            b'\\' => _ = bytes.next(),
            b'{' | b'[' if !is_in_string => depth += 1,
            b'}' | b']' if !is_in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > MAX_DEPTH {
            let message = format!("lists and objects are nested more than {MAX_DEPTH} deep");
            return Err(Error::new(message).at(Span::new(document, offset..offset + 1)));
        }
    }
    Ok(())
}

/// One JSON value, held as a slice of the file's text that is known to be valid JSON.
#[derive(Clone, Copy)]
struct Value<'a> {
    document: &'a Arc<Document>,
    text: &'a str,
}

type Object<'a> = BTreeMap<String, Value<'a>>;

impl<'a> Value<'a> {
    fn span(self) -> Span {
        let start = self.text.as_ptr().addr() - self.document.text.as_ptr().addr();
        Span::new(self.document, start..start + self.text.len())
    }

    fn is_object(self) -> bool {
        self.text.starts_with('{')
    }

    fn is_list(self) -> bool {
        self.text.starts_with('[')
    }

    fn child(self, raw: &'a RawValue) -> Self {
        Self {
            text: raw.get(),
            ..self
        }
    }

    /// Returns the members of this JSON object, or an empty map if the value is not an object.
    fn object(self) -> Object<'a> {
        let members: BTreeMap<String, &RawValue> =
            serde_json::from_str(self.text).unwrap_or_default();
        let members = members.into_iter();
        members.map(|(key, raw)| (key, self.child(raw))).collect()
    }

    /// Returns the items of this JSON list, or no items if the value is not a list.
    fn items(self) -> impl Iterator<Item = Self> {
        let items: Vec<&RawValue> = serde_json::from_str(self.text).unwrap_or_default();
        items.into_iter().map(move |raw| self.child(raw))
    }

    fn objects(self) -> impl Iterator<Item = Self> {
        self.items().filter(|item| item.is_object())
    }

    /// Returns the value as plain text. A string loses its quotes, a list loses its brackets, and
    /// any other value is returned as written.
    fn plain(self) -> String {
        if self.is_list() {
            return self.text[1..self.text.len() - 1].to_owned();
        }
        serde_json::from_str(self.text).unwrap_or_else(|_| self.text.to_owned())
    }

    fn attribute(self, name: &str) -> Attribute {
        let value = match self.text {
            "true" => "1".to_owned(),
            "false" => "0".to_owned(),
            _ => self.plain(),
        };
        Attribute {
            name: name.to_owned(),
            value,
            span: Some(self.span()),
        }
    }

    fn element(self, name: &str) -> Element {
        element(name, self, self.object())
    }
}

/// Converts a JSON object to an element called `name`. `source` is the whole object, and `object`
/// holds the members that the caller has not already consumed.
fn element(name: &str, source: Value<'_>, mut object: Object<'_>) -> Element {
    let mut element = Element::new(name);
    element.span = Some(source.span());

    let types = object.remove("propertytypes");
    if let Some(value) = object.remove("properties") {
        element.children.push(properties(value, types));
    }
    element.children.extend(image(&mut object));
    add_nested(&mut element, &mut object);
    match name {
        "map" | "group" => {
            let layers = object.remove("layers").into_iter();
            element
                .children
                .extend(layers.flat_map(Value::objects).map(layer));
        }
        "layer" => element.children.extend(data(&mut object)),
        "tileset" => add_old_tile_properties(&mut element, &mut object),
        "object" => element.children.extend(shape(&mut object)),
        "text" => element.text = object.remove("text").map(Value::plain).unwrap_or_default(),
        _ => {}
    }

    for (key, value) in object {
        if matches!(key.as_str(), "wangid" | "terrain") {
            element.attributes.push(number_list(&key, value));
        } else if !value.is_object() && !value.is_list() && value.text != "null" {
            element.attributes.push(value.attribute(&key));
        }
    }
    element
}

fn add_nested(parent: &mut Element, object: &mut Object<'_>) {
    for nesting in nestings(&parent.name) {
        let Some(value) = object.remove(nesting.key) else {
            continue;
        };
        let name = nesting.child;
        let children: Vec<Element> = if value.is_list() {
            value.objects().map(|item| item.element(name)).collect()
        } else if nesting.is_list {
            // Before Tiled 1.2, tiles were stored in an object keyed by tile id, and not in a list.
            let members = value.object().into_iter().filter(|(_, it)| it.is_object());
            members
                .map(|(id, item)| item.element(name).with("id", id))
                .collect()
        } else {
            vec![value.element(name)]
        };
        match nesting.wrapper {
            Some(wrapper) => parent
                .children
                .push(Element::new(wrapper).with_children(children)),
            None => parent.children.extend(children),
        }
    }
}

fn layer(source: Value<'_>) -> Element {
    let mut object = source.object();
    let kind = object.remove("type").map(Value::plain);
    match kind.as_deref() {
        Some("tilelayer") | None => element("layer", source, object),
        Some("group") => element("group", source, object),
        Some("imagelayer") => Element::new("imagelayer"),
        Some(_) => Element::new("objectgroup"),
    }
}

fn data(layer: &mut Object<'_>) -> Option<Element> {
    let mut data = Element::new("data");
    for key in ["encoding", "compression"] {
        data.attributes
            .extend(layer.remove(key).map(|value| value.attribute(key)));
    }
    if let Some(cells) = layer.remove("data") {
        data.text = cells.plain();
        data.span = Some(cells.span());
        return Some(data);
    }
    for source in layer.remove("chunks")?.objects() {
        let mut object = source.object();
        let cells = object.remove("data");
        let mut chunk = element("chunk", source, object);
        chunk.text = cells.map(Value::plain).unwrap_or_default();
        data.children.push(chunk);
    }
    Some(data)
}

fn image(owner: &mut Object<'_>) -> Option<Element> {
    let mut image = Element::new("image");
    image.span = Some(owner.get("image")?.span());
    for (key, name) in IMAGE_KEYS {
        image
            .attributes
            .extend(owner.remove(key).map(|value| value.attribute(name)));
    }
    Some(image)
}

fn shape(object: &mut Object<'_>) -> Option<Element> {
    for name in PLAIN_SHAPES {
        if object
            .remove(name)
            .is_some_and(|value| value.text == "true")
        {
            return Some(Element::new(name));
        }
    }
    let name = POINTED_SHAPES
        .into_iter()
        .find(|&name| object.contains_key(name))?;
    let mut points = Vec::new();
    for point in object.remove(name)?.objects().map(Value::object) {
        let [x, y] = ["x", "y"].map(|axis| point.get(axis).map_or("0", |value| value.text));
        points.push(format!("{x},{y}"));
    }
    Some(Element::new(name).with("points", points.join(" ")))
}

/// Converts a `wangid` or `terrain` list to an attribute in the form that Tiled's XML uses. That
/// form has no blanks, and writes nothing instead of -1 for a corner without a terrain.
fn number_list(name: &str, value: Value<'_>) -> Attribute {
    let mut attribute = value.attribute(name);
    attribute.value = attribute
        .value
        .replace(char::is_whitespace, "")
        .replace("-1", "");
    attribute
}

/// Converts custom properties from JSON to a `<properties>` element. They are normally a list.
/// Before Tiled 1.2 they were an object, and a second object, `types`, gave their types. The
/// members of a class property are still an object, with no types.
fn properties(value: Value<'_>, types: Option<Value<'_>>) -> Element {
    let mut properties = Element::new("properties");
    let listed = value.objects().map(|item| typed_value("property", item));
    properties.children.extend(listed);

    let types = types.map(Value::object).unwrap_or_default();
    for (name, member) in value.object() {
        let kind = types
            .get(&name)
            .map_or_else(|| kind_of(member).to_owned(), |it| it.plain());
        let property = Element::new("property")
            .with("name", name)
            .with("type", kind);
        properties.children.push(with_value(property, member));
    }
    properties
}

/// Converts one custom property, or one item of a list property, to an element called `name`.
fn typed_value(name: &str, source: Value<'_>) -> Element {
    let object = source.object();
    let mut element = Element::new(name);
    for key in ["name", "type", "propertytype"] {
        element
            .attributes
            .extend(object.get(key).map(|value| value.attribute(key)));
    }
    let Some(&value) = object.get("value") else {
        return element;
    };
    if element.get("type").is_none() {
        element.set("type", kind_of(value));
    }
    with_value(element, value)
}

fn with_value(property: Element, value: Value<'_>) -> Element {
    if value.is_object() {
        property.with_children([properties(value, None)])
    } else if value.is_list() {
        property.with_children(value.objects().map(|item| typed_value("item", item)))
    } else {
        property.with("value", value.plain())
    }
}

fn kind_of(value: Value<'_>) -> &'static str {
    match value.text {
        "true" | "false" => "bool",
        _ if value.is_object() => "class",
        _ if value.is_list() => "list",
        text if text.parse::<i64>().is_ok() => "int",
        text if text.parse::<f64>().is_ok() => "float",
        _ => "string",
    }
}

/// Copies tile properties from the old JSON layout to the tileset's `<tile>` elements. Before Tiled
/// 1.2, the tileset held the properties of all its tiles in one object, keyed by tile id.
fn add_old_tile_properties(tileset: &mut Element, object: &mut Object<'_>) {
    let mut take = |key: &str| object.remove(key).map(Value::object).unwrap_or_default();
    let mut by_id = take("tileproperties");
    let types = take("tilepropertytypes");

    for tile in tileset.children.iter_mut().filter(|it| it.name == "tile") {
        if let Some((id, value)) = tile.get("id").and_then(|id| by_id.remove_entry(id)) {
            tile.children
                .push(properties(value, types.get(&id).copied()));
        }
    }
    for (id, value) in by_id {
        let own = properties(value, types.get(&id).copied());
        tileset
            .children
            .push(Element::new("tile").with("id", id).with_children([own]));
    }
}
