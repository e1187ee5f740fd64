//! The `--weight-map` preference, which varies a symbol's weight across the map as a grey picture says.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::constraint::plan::PLANNING;
use crate::constraint::shared::{MapCells, Property, stretched};
use crate::constraint::{Kind, Planner, Rule, RuleDefinition};
use crate::error::Result;
use crate::grid::Raster;
use crate::model::Color;
use crate::settings::{Declaration, Modes, Parsed};
use crate::solve::{Constraint, Wave};

const MIDDLE_GREY: Color = Color::new([128, 128, 128, 255]);
/// The factor is the brightness, relative to middle grey, to this power. So white gives about 16.
const EXPONENT: f32 = 4.0;
/// Black halves the weight this many times, so that the symbol is placed only where nothing else fits.
const BLACK_HALVINGS: f32 = 200.0;

/// The values of `--weight-map`.
#[derive(Debug, Default)]
pub struct WeightMapRule {
    maps: Vec<AskedMap>,
}

#[derive(Clone, Debug)]
struct AskedMap {
    symbol: String,
    picture: PathBuf,
}

impl Rule for WeightMapRule {
    fn define() -> RuleDefinition<Self> {
        let option = Declaration::new("weight-map")
            .summary("Vary a symbol's weight across the map, as a grey picture says")
            .details(
                "The picture is stretched smoothly over the map. Black multiplies the weight by 0, \
                 middle grey or a transparent pixel by 1, and white by 16.",
            )
            .example("pipes --weight-map space:cat.png")
            .ends_in_path(path_start)
            .takes_many("SYMBOL:IMAGE", AskedMap::parse, |rule: &mut Self, map| {
                rule.maps.push(map)
            });

        RuleDefinition {
            kind: Kind::Drift,
            modes: Modes::FINITE,
            options: vec![option],
        }
    }

    fn plan(&self, planner: &mut Planner<'_>) -> Result<()> {
        for AskedMap { symbol, picture } in &self.maps {
            planner.timer.check(PLANNING)?;
            let members = planner.model.select(symbol)?;
            let greys = planner
                .picture(picture)
                .map(|it| it.over(MIDDLE_GREY).brightness());
            let greys = stretched(&greys, planner.cells.layout.cells.size);
            let weight_map = WeightMap {
                cells: Arc::clone(&planner.cells),
                property: Property::new(planner.model, &members),
                doublings: Arc::new(greys.map(doublings_for)),
            };
            planner.add("--weight-map", weight_map);
        }
        Ok(())
    }

    fn pictures(&self) -> Vec<&Path> {
        self.maps.iter().map(|map| map.picture.as_path()).collect()
    }
}

impl AskedMap {
    fn parse(text: &str) -> Parsed<Self> {
        match path_start(text) {
            Some(start) if start > 1 && start < text.len() => Ok(Self {
                symbol: text[..start - 1].to_owned(),
                picture: text[start..].into(),
            }),
            _ => Err("expected SYMBOL:IMAGE, such as tree:ramp.png".into()),
        }
    }
}

/// Returns where the path begins in `SYMBOL:IMAGE`. Both may hold colons, as `edge:road` and `C:\a.png`
/// do. So the path follows the last colon that comes before any folder, and that ends no drive letter.
fn path_start(text: &str) -> Option<usize> {
    let (first_colon, _) = text.match_indices(':').find(|&(index, _)| index > 0)?;
    let slash = text[first_colon..].find(['/', '\\']);
    let head = &text[..slash.map_or(text.len(), |it| first_colon + it)];
    match head.as_bytes() {
        [_, .., b':', letter, b':'] if letter.is_ascii_alphabetic() => Some(head.len() - 2),
        _ => Some(head.rfind(':')? + 1),
    }
}

fn doublings_for(brightness: f32) -> f32 {
    let doublings = EXPONENT * libm::log2f(brightness / MIDDLE_GREY.brightness());
    doublings.max(-BLACK_HALVINGS)
}

#[derive(Clone, Debug)]
struct WeightMap {
    cells: Arc<MapCells>,
    property: Property,
    /// The number of times that the symbol's weight is doubled in each cell.
    doublings: Arc<Raster<f32>>,
}

impl Constraint for WeightMap {
    fn is_preference(&self) -> bool {
        true
    }

    fn is_drift(&self) -> bool {
        true
    }

    fn update(&mut self, _: &Wave, _: &[u32]) {}

    fn update_cost(&self) -> u64 {
        0
    }

    fn bias(&self, node: usize, patterns: &[usize], biases: &mut [f64]) {
        let doublings = self.doublings[self.cells.layout.middle(node)];
        self.property.favour(doublings.into(), patterns, biases);
    }
}
