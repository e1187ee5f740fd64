//! Assigns an index in the `.vox` file's palette to each colour and material that a map's voxels
//! use.

use std::collections::BTreeMap;

use crate::error::{Error, Result};
use crate::model::Color;
use crate::model::paint::{EMPTY, Material, Palette};

const MAX_COLORS: usize = 255;

/// A kind of voxel: its colour, its material and, if it came from a `.vox` input, its palette index
/// there.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Swatch<'a> {
    pub color: Color,
    pub material: Option<&'a Material>,
    /// The palette index that this kind of voxel had in the `.vox` input, if it came from one.
    pub own_index: Option<u8>,
}

impl Swatch<'_> {
    fn looks_like(&self, other: &Self) -> bool {
        self.color == other.color && self.material == other.material
    }
}

/// The palette to write to a `.vox` file, with the index that each kind of voxel gets in it.
pub struct Assignment {
    pub palette: Palette,
    /// The palette index assigned to each swatch, in the order in which the swatches were given.
    pub indices: Vec<u8>,
}

/// Builds a `.vox` palette that holds all of `swatches`. Each swatch keeps the index that it had in
/// the input, unless an earlier swatch has taken that index. Palette entries that no swatch uses
/// are copied from `base`.
pub fn assign(swatches: &[Swatch<'_>], base: Option<&Palette>) -> Result<Assignment> {
    let mut owners = Owners::default();
    for &swatch in swatches {
        if let Some(index) = swatch.own_index {
            owners.by_index.entry(index).or_insert(swatch);
        }
    }
    let mut indices = owners.place_all(swatches);
    // Blocks that come from many palettes can use up all the indices, although they have few
    // distinct colours and materials. Try again without keeping the original indices, so that
    // swatches that look alike share an entry.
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

/// Records which swatch occupies each index of the palette that is being built.
#[derive(Default)]
struct Owners<'a> {
    by_index: BTreeMap<u8, Swatch<'a>>,
}

impl<'a> Owners<'a> {
    /// Assigns a palette index to each of `swatches`. Returns `None` if the palette runs out of
    /// indices.
    fn place_all(&mut self, swatches: &[Swatch<'a>]) -> Option<Vec<u8>> {
        swatches.iter().map(|&swatch| self.place(swatch)).collect()
    }

    /// Returns a palette index for `swatch`. The first choice is its original index, if that is
    /// reserved for it. The second is an entry with the same colour and material, and the third is
    /// a free index. Returns `None` if the palette is full.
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
