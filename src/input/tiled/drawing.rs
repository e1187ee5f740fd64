//! Reads which tiles are drawn on each cell of a Tiled map, so that the map can be used as a
//! template.

use super::catalog::Catalog;
use super::layers::Layers;
use super::map::{self, Cells};
use super::parse::parse;
use super::stacks;
use crate::error::Result;
use crate::input::files::{File, Files};
use crate::model::Legend;
use crate::model::tiled::{Design, Layer, Original, Stack};
use crate::settings::Settings;

pub struct Drawing {
    pub design: Design,
    pub stacks: Legend<Stack>,
    pub is_infinite: bool,
}

impl Drawing {
    /// Reads a Tiled map for use as a template. `known` holds the layers of the input. A layer with
    /// the same name as a known layer is always read, even if it is hidden. Other visible layers
    /// are read too, unless `--layers` is given and some layer has a known name.
    pub fn read(
        file: &File,
        known: &[Layer],
        settings: &Settings,
        files: &mut Files,
    ) -> Result<Self> {
        let root = parse(file, "map", settings)?;
        Self::of(&root, known, settings, files).map_err(|error| error.about(&file.name))
    }

    fn of(
        root: &Original,
        known: &[Layer],
        settings: &Settings,
        files: &mut Files,
    ) -> Result<Self> {
        let projection = map::projection(&root.element)?;
        let is_known = |layer: &Layer| known.iter().any(|it| it.name == layer.name);
        let mut layers = Layers::of(root)?;
        if !settings.layers.is_empty() && layers.tiles.iter().any(|it| is_known(&it.layer)) {
            layers.tiles.retain(|it| is_known(&it.layer));
        }
        layers.keep_visible(is_known);
        layers.check_not_empty()?;

        let mut catalog = Catalog::new(root, settings, files)?;
        let placed = catalog.place_first(&Cells::read(&root.element, &layers.tiles)?)?;
        let places = (0..placed.len()).collect();
        let stacks = stacks::number(placed[0].size, placed.len(), stacks::of(&placed, places))?;

        let layers = layers.tiles.into_iter().map(|found| found.layer).collect();
        Ok(Self {
            design: catalog.into_design(root.beside(root.element.heading()), projection, layers),
            stacks,
            is_infinite: root.element.flag("infinite") == Some(true),
        })
    }
}
