//! The correspondence between the elements of Tiled's XML format and the keys of its JSON format.
//!
//! An XML attribute is a JSON key of the same name. Layers, their data, images, properties and the
//! shapes of objects follow no general rule, so the reader and the writer each have special
//! functions for them.

/// The JSON key under which one kind of XML child element is stored. For example, the `<tile>`
/// children of a `<tileset>` are stored under `tiles`.
pub struct Nesting {
    pub parent: &'static str,
    /// The XML element that encloses all the `child` elements, if any, such as `<wangsets>`.
    pub wrapper: Option<&'static str>,
    pub child: &'static str,
    pub key: &'static str,
    /// Whether the JSON key holds a list of children rather than a single child.
    pub is_list: bool,
}

const fn list(parent: &'static str, child: &'static str, key: &'static str) -> Nesting {
    Nesting {
        parent,
        wrapper: None,
        child,
        key,
        is_list: true,
    }
}

const fn one(parent: &'static str, child: &'static str) -> Nesting {
    Nesting {
        is_list: false,
        ..list(parent, child, child)
    }
}

impl Nesting {
    const fn within(mut self, wrapper: &'static str) -> Self {
        self.wrapper = Some(wrapper);
        self
    }
}

/// The kinds of child element and their JSON keys, in the order in which XML files list them.
const NESTINGS: &[Nesting] = &[
    list("map", "tileset", "tilesets"),
    one("tileset", "tileoffset"),
    one("tileset", "grid"),
    one("tileset", "transformations"),
    list("tileset", "terrain", "terrains").within("terraintypes"),
    list("tileset", "tile", "tiles"),
    list("tileset", "wangset", "wangsets").within("wangsets"),
    one("tile", "objectgroup"),
    list("tile", "frame", "animation").within("animation"),
    list("objectgroup", "object", "objects"),
    one("object", "text"),
    list("wangset", "wangcolor", "colors"),
    list("wangset", "wangedgecolor", "edgecolors"),
    list("wangset", "wangcornercolor", "cornercolors"),
    list("wangset", "wangtile", "wangtiles"),
];

pub fn nestings(parent: &str) -> impl Iterator<Item = &'static Nesting> {
    NESTINGS
        .iter()
        .filter(move |nesting| nesting.parent == parent)
}

/// The JSON keys that describe an image, each paired with the matching attribute of XML's `<image>`
/// element.
pub const IMAGE_KEYS: [(&str, &str); 4] = [
    ("image", "source"),
    ("imagewidth", "width"),
    ("imageheight", "height"),
    ("transparentcolor", "trans"),
];

/// The object shapes that have no data. XML writes each as an empty element in an `<object>`, and
/// JSON as a key whose value is true.
pub const PLAIN_SHAPES: [&str; 3] = ["ellipse", "capsule", "point"];
/// The object shapes that have a list of points. XML writes each as an element with a `points`
/// attribute in an `<object>`, and JSON as a key that holds the list.
pub const POINTED_SHAPES: [&str; 2] = ["polygon", "polyline"];
