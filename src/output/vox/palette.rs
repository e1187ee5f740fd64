//! Giving each kind of voxel in a map its index in the file's palette.

use std::collections::BTreeMap;

use crate::error::{Error, Result};
use crate::model::Color;
use crate::model::paint::{EMPTY, Material, Palette};

const MAX_COLORS: usize = 255;

/// A kind of voxel.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Swatch<'a> {
    pub color: Color,
    pub material: Option<&'a Material>,
    /// The index that it had in a `.vox` input.
    pub own_index: Option<u8>,
}

impl Swatch<'_> {
    fn looks_like(&self, other: &Self) -> bool {
        self.color == other.color && self.material == other.material
    }
}

/// The palette of a file.
pub struct Assignment {
    pub palette: Palette,
    /// For each swatch.
    pub indices: Vec<u8>,
}

/// Each swatch keeps its own index unless an earlier one has that. Indices that no swatch takes
/// stay as they are in `base`.
pub fn assign(swatches: &[Swatch<'_>], base: Option<&Palette>) -> Result<Assignment> {
    let mut owners = Owners::default();
    for &swatch in swatches {
        if let Some(index) = swatch.own_index {
            owners.by_index.entry(index).or_insert(swatch);
        }
    }
    let mut indices = owners.place_all(swatches);
    // Blocks from many palettes may have more indices than fit, and yet few enough looks.
    if indices.is_none() {
        owners = Owners::default();
        indices = owners.place_all(swatches);
    }
    let indices = indices.ok_or_else(too_many_colors)?;

    let mut palette = base.cloned().unwrap_or_else(|| Palette {
        colors: [Color::BLACK; 256],
        materials: BTreeMap::new(),
        order: None,
    });
    for (index, swatch) in owners.by_index {
        palette.colors[usize::from(index)] = swatch.color;
        palette.materials.remove(&index);
        if let Some(material) = swatch.material {
            palette.materials.insert(index, material.clone());
        }
    }
    Ok(Assignment { palette, indices })
}

/// The swatch that has each index.
#[derive(Default)]
struct Owners<'a> {
    by_index: BTreeMap<u8, Swatch<'a>>,
}

impl<'a> Owners<'a> {
    /// An index for each of `swatches`, or `None` if the indices run out.
    fn place_all(&mut self, swatches: &[Swatch<'a>]) -> Option<Vec<u8>> {
        swatches.iter().map(|&swatch| self.place(swatch)).collect()
    }

    /// The index that `swatch` owns, or else that of one which looks like it, or else a free one.
    fn place(&mut self, swatch: Swatch<'a>) -> Option<u8> {
        if let Some(index) = swatch.own_index
            && self.by_index.get(&index) == Some(&swatch)
        {
            return Some(index);
        }
        let mut owners = self.by_index.iter();
        if let Some((&index, _)) = owners.find(|(_, owner)| owner.looks_like(&swatch)) {
            return Some(index);
        }
        let free = (EMPTY + 1..=u8::MAX).find(|index| !self.by_index.contains_key(index))?;
        self.by_index.insert(free, swatch);
        Some(free)
    }
}

fn too_many_colors() -> Error {
    let message = format!("a .vox model has at most {MAX_COLORS} colours, and this one has more");
    Error::new(message).hint("use fewer colours and materials, or write JSON or layered text")
}
