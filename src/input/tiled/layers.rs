//! Flattens the groups of a Tiled map into one list of tile layers, and selects the layers to read.

use std::sync::Arc;

use super::values;
use crate::error::{Error, Result, counted, listed};
use crate::limits;
use crate::model::tiled::{Layer, Original, Tint};
use crate::model::{Color, composed};
use crate::tiled::Element;

const MAX_LISTED_NAMES: usize = 8;

/// A tile layer that was found in the map. Its cells have not been decoded yet.
pub struct Found<'a> {
    pub layer: Layer,
    pub element: &'a Element,
}

/// The tile layers of a Tiled map, and a record of the other layers, which are left out.
#[derive(Default)]
pub struct Layers<'a> {
    /// The tile layers, ordered from bottom to top.
    pub tiles: Vec<Found<'a>>,
    object_count: usize,
    image_count: usize,
    /// The names of the tile layers that were left out because they are hidden.
    hidden: Vec<String>,
}

/// The offset, tint and visibility that a layer inherits from the groups that contain it.
#[derive(Clone, Default)]
struct Inherited {
    groups: Vec<Arc<Original>>,
    offset: [f64; 2],
    tint: Tint,
    is_hidden: bool,
}

impl Inherited {
    fn with(&self, element: &Element) -> Result<Self> {
        let offset = values::pair(element, ["offsetx", "offsety"], values::offset)?;
        let opacity = element.parse("opacity", values::amount)?.unwrap_or(1.0);
        let color = element.get("tintcolor").and_then(values::color);
        Ok(Self {
            groups: self.groups.clone(),
            offset: [0, 1].map(|axis| self.offset[axis] + offset[axis]),
            tint: self.tint.times(color.unwrap_or(Color::WHITE), opacity),
            is_hidden: self.is_hidden || element.flag("visible") == Some(false),
        })
    }
}

impl<'a> Layers<'a> {
    pub fn of(map: &'a Original) -> Result<Self> {
        let mut layers = Self::default();
        layers.gather(map, &map.element, &Inherited::default())?;
        Ok(layers)
    }

    fn gather(&mut self, map: &Original, parent: &'a Element, outer: &Inherited) -> Result<()> {
        for element in &parent.children {
            match element.name.as_str() {
                "objectgroup" => self.object_count += 1,
                "imagelayer" => self.image_count += 1,
                "group" => {
                    let mut inner = outer.with(element)?;
                    inner.groups.push(Arc::new(map.beside(element.heading())));
                    self.gather(map, element, &inner)?;
                }
                "layer" => self.add(map, element, outer.with(element)?)?,
                _ => {}
            }
        }
        Ok(())
    }

    fn add(&mut self, map: &Original, element: &'a Element, own: Inherited) -> Result<()> {
        if self.tiles.len() == limits::TILED_LAYERS {
            let message = format!("a map has at most {} tile layers", limits::TILED_LAYERS);
            return Err(element.error(message));
        }
        let layer = Layer {
            name: name_of(element),
            original: map.beside(element.heading()),
            groups: own.groups,
            offset: own.offset,
            tint: own.tint,
            is_hidden: own.is_hidden,
        };
        self.tiles.push(Found { layer, element });
        Ok(())
    }

    /// Drops the hidden layers, except the ones for which `is_wanted` returns true.
    pub fn keep_visible(&mut self, is_wanted: impl Fn(&Layer) -> bool) {
        let is_left_out = |found: &mut Found<'_>| found.layer.is_hidden && !is_wanted(&found.layer);
        let left_out = self.tiles.extract_if(.., is_left_out);
        self.hidden = left_out.map(|found| found.layer.name).collect();
    }

    /// Keeps only the layers that `lists` names. Each list holds names of layers or groups,
    /// separated by commas, and a name may be a path such as `group/layer`. A name that itself
    /// contains a comma works if it is given as a list of its own.
    pub fn keep_named(&mut self, lists: &[String]) -> Result<()> {
        let is_known = |name: &str| self.tiles.iter().any(|it| is_named(&it.layer, name));
        let mut names = Vec::new();
        for list in lists {
            if is_known(list) {
                names.push(list.as_str());
            } else {
                names.extend(list.split(',').map(str::trim));
            }
        }
        if let Some(unknown) = names.iter().find(|name| !is_known(name)) {
            let known = self.tiles.iter().map(|it| it.layer.name.as_str());
            return Err(Error::unknown("tile layer", unknown, known));
        }
        self.tiles
            .retain(|it| names.iter().any(|name| is_named(&it.layer, name)));
        Ok(())
    }

    /// Fails if no tile layer is left.
    pub fn check_not_empty(&self) -> Result<()> {
        if !self.tiles.is_empty() {
            return Ok(());
        }
        let Some(hidden) = self.hidden.first() else {
            let error = Error::new("it has no tile layer");
            return Err(error.hint("only tiles count, and not objects or image layers"));
        };
        let error = Error::new("all its tile layers are hidden");
        Err(error.hint(format!("choose some layers, as with --layers '{hidden}'")))
    }

    /// Describes the layers that are not read, for a note to the user, as in "2 object layers, 1
    /// image layer". Returns `None` if every layer is read.
    pub fn left_out(&self) -> Option<String> {
        let mut phrases = Vec::new();
        if self.object_count > 0 {
            phrases.push(counted(self.object_count, "object layer"));
        }
        if self.image_count > 0 {
            phrases.push(counted(self.image_count, "image layer"));
        }
        if !self.hidden.is_empty() {
            let count = counted(self.hidden.len(), "hidden layer");
            let names = listed(self.hidden.iter().map(String::as_str), MAX_LISTED_NAMES);
            phrases.push(format!("{count} that --layers can take: {names}"));
        }
        (!phrases.is_empty()).then(|| phrases.join(", "))
    }
}

fn name_of(element: &Element) -> String {
    composed(element.get("name").unwrap_or_default().trim())
}

/// Returns whether `name` refers to `layer` or to a group that contains it. `name` may be a plain
/// name, or a full path from the outermost group such as `town/houses/roofs`.
fn is_named(layer: &Layer, name: &str) -> bool {
    let groups = layer.groups.iter().map(|group| name_of(&group.element));
    let mut path = String::new();
    for own in groups.chain([layer.name.clone()]) {
        path += &own;
        if own == name || path == name {
            return true;
        }
        path.push('/');
    }
    false
}
