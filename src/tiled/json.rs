//! Where JSON keeps what XML has as elements.
//!
//! An attribute is a key of the same name. Layers, their data, images, properties and the shapes of
//! objects follow no rule, so the reader and the writer each have a function for those.

/// A kind of child element.
pub struct Nesting {
    pub parent: &'static str,
    /// The element that XML puts round them all.
    pub wrapper: Option<&'static str>,
    pub child: &'static str,
    pub key: &'static str,
    /// Whether the key holds a list of them, and not just one.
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

/// In the order in which XML has them.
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

/// The keys of an element that XML has as the attributes of its `<image>`, each with that name.
pub const IMAGE_KEYS: [(&str, &str); 4] = [
    ("image", "source"),
    ("imagewidth", "width"),
    ("imageheight", "height"),
    ("transparentcolor", "trans"),
];

/// Empty elements in an `<object>`, and keys that are true.
pub const PLAIN_SHAPES: [&str; 3] = ["ellipse", "capsule", "point"];
/// Elements in an `<object>` with `points`, and keys with a list of them.
pub const POINTED_SHAPES: [&str; 2] = ["polygon", "polyline"];
