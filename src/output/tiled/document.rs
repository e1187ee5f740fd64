//! Builds the element tree of a Tiled document for a map. The `<data>` elements are left empty, and
//! the XML or JSON writer fills in the cells.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::paths::{Rebaser, reference};
use super::{Tiles, sheet};
use crate::error::Result;
use crate::grid::Size;
use crate::model::tiled::{Design, Layer, Projection};
use crate::run::Map;
use crate::tiled::Element;

/// The attributes of the input's `<map>` element that are copied to the output, because they also
/// apply to a newly generated map.
const KEPT_ATTRIBUTES: [&str; 5] = [
    "renderorder",
    "class",
    "backgroundcolor",
    "parallaxoriginx",
    "parallaxoriginy",
];

pub fn of(map: &Map, tiles: Tiles<'_>, rebaser: &mut Rebaser) -> Result<Element> {
    let model = &map.model;
    let scale = match tiles {
        Tiles::Sheet { scale, .. } => scale,
        Tiles::Kept => 1,
    };
    let mut root = heading(map, scale, rebaser)?;

    match (tiles, &model.tiled) {
        (Tiles::Sheet { name, .. }, _) => {
            root.children
                .push(sheet::tileset(model, &reference(name), scale));
        }
        (Tiles::Kept, Some(design)) => {
            for link in &design.tilesets {
                let tileset = rebaser.rebased(&link.original)?;
                root.children.push(tileset.with("firstgid", link.first_gid));
            }
        }
        (Tiles::Kept, None) => unreachable!("`check_kept` refuses this"),
    }

    let mut layers = Layers {
        size: map.size(),
        scale,
        rebaser,
        ids: Ids::of(model.tiled.as_deref()),
    };
    match &model.tiled {
        Some(design) => root.children.extend(layers.nested(&design.layers, 0)?),
        None => root
            .children
            .push(layers.with_cells(Element::new("layer").with("id", 1).with("name", "map"))),
    }
    Ok(root
        .with("nextlayerid", layers.ids.next)
        .with("nextobjectid", 1))
}

/// Builds the root `<map>` element with its attributes and properties, but no tilesets or layers
/// yet.
fn heading(map: &Map, scale: usize, rebaser: &mut Rebaser) -> Result<Element> {
    let design = map.model.tiled.as_ref();
    let projection = map.model.projection();
    let cell = map.model.block_size().times(Size::flat(scale, scale));
    let mut root = Element::new("map")
        .with("version", "1.8")
        // Some loaders refuse a map that does not say which Tiled wrote it.
        .with("tiledversion", "1.8.0")
        .with("orientation", projection.name())
        .with("renderorder", "right-down")
        .with("width", map.size().width)
        .with("height", map.size().height)
        .with("tilewidth", cell.width)
        .with("tileheight", cell.height)
        .with("infinite", 0);

    if let Projection::Staggered {
        stagger,
        side_length,
    } = projection
    {
        let [axis, index] = stagger.tiled_names();
        root.set("staggeraxis", axis);
        root.set("staggerindex", index);
        if stagger.is_hexagonal {
            root.set("hexsidelength", side_length * scale);
        }
    }
    let mut properties = Element::new("properties");
    if let Some(design) = design {
        let original = rebaser.rebased(&design.map)?;
        for name in KEPT_ATTRIBUTES {
            if let Some(value) = original.get(name) {
                root.set(name, value);
            }
        }
        let others = original
            .properties()
            .filter(|it| it.get("name") != Some("seed"));
        properties.children.extend(others.cloned());
    }
    let seed = Element::new("property")
        .with("name", "seed")
        .with("value", map.seed);
    Ok(root.with_children([properties.with_children([seed])]))
}

/// Builds the layer and group elements of the output, with the same nesting and settings as in the
/// Tiled input.
struct Layers<'a> {
    size: Size,
    scale: usize,
    rebaser: &'a mut Rebaser,
    ids: Ids,
}

impl Layers<'_> {
    /// Builds the elements for `layers`, wrapped in their `<group>` elements. All of `layers` lie
    /// in the same `depth` outer groups, which the caller has already built.
    fn nested(&mut self, layers: &[Layer], depth: usize) -> Result<Vec<Element>> {
        let share_group = |a: &Layer, b: &Layer| match (a.groups.get(depth), b.groups.get(depth)) {
            (Some(a), Some(b)) => Arc::ptr_eq(a, b),
            _ => false,
        };
        let mut elements = Vec::new();
        for members in layers.chunk_by(share_group) {
            let group = members[0].groups.get(depth);
            let original = group.map_or(&members[0].original, Arc::as_ref);
            let mut element = self.rebaser.rebased(original)?;
            self.adapt(&mut element, members);
            elements.push(match group {
                Some(_) => element.with_children(self.nested(members, depth + 1)?),
                None => self.with_cells(element),
            });
        }
        Ok(elements)
    }

    /// Adjusts a layer or group element that was copied from the input: it gets a unique id and
    /// scaled offsets, and loses the attributes that no longer apply. `members` holds the layer
    /// itself, or all the layers in the group.
    fn adapt(&mut self, element: &mut Element, members: &[Layer]) {
        element.set("id", self.ids.claim(element));
        if members.iter().any(|layer| !layer.is_hidden) {
            element.remove("visible");
        }
        for name in ["x", "y", "startx", "starty", "encoding", "compression"] {
            element.remove(name);
        }
        for name in ["offsetx", "offsety"] {
            if let Some(offset) = element
                .get(name)
                .and_then(|it| it.trim().parse::<f64>().ok())
            {
                element.set(name, offset * self.scale as f64);
            }
        }
    }

    fn with_cells(&self, layer: Element) -> Element {
        let layer = layer
            .with("width", self.size.width)
            .with("height", self.size.height);
        layer.with_children([Element::new("data").with("encoding", "csv")])
    }
}

/// Assigns unique ids to the layers of the output. A layer keeps its id from the input. It gets a
/// new id if it had none, or if a layer from another sample has already taken the same id.
struct Ids {
    taken: FxHashSet<u64>,
    /// The next new layer id. It is higher than every id assigned so far, and than every id in the
    /// input.
    next: u64,
}

impl Ids {
    fn of(design: Option<&Design>) -> Self {
        let Some(design) = design else {
            return Self {
                taken: FxHashSet::default(),
                next: 2,
            };
        };
        let layers = design.layers.iter();
        let originals =
            layers.flat_map(|it| it.groups.iter().map(Arc::as_ref).chain([&it.original]));
        let highest = originals
            .filter_map(|original| own_id(&original.element))
            .max();
        Self {
            taken: FxHashSet::default(),
            next: highest.unwrap_or(0) + 1,
        }
    }

    fn claim(&mut self, element: &Element) -> u64 {
        let id = own_id(element)
            .filter(|id| !self.taken.contains(id))
            .unwrap_or(self.next);
        self.taken.insert(id);
        self.next = self.next.max(id + 1);
        id
    }
}

fn own_id(element: &Element) -> Option<u64> {
    let id: u32 = element.get("id")?.parse().ok()?;
    (id > 0).then_some(id.into())
}
