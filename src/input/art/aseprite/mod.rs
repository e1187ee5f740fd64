//! Reads Aseprite files, by drawing the visible layers of the first frame into one image.
//!
//! The `aseprite_loader` crate parses the chunks and blends the colours. Its own function for
//! drawing a frame is not used on the user's file, because it rejects tilemaps, ignores hidden
//! groups and the opacity of cels, and panics on damaged data.

mod blend;
mod cels;
mod sprite;

use aseprite_loader::binary::chunks::cel::CelChunk;
use aseprite_loader::binary::chunks::layer::{LayerChunk, LayerType};

use self::cels::Decoder;
use self::sprite::Sprite;
use super::image::check_size;
use crate::error::{Error, Result};
use crate::grid::Raster;
use crate::input::memory;
use crate::limits;
use crate::model::Color;
use crate::sorting;

// The bits of a layer's flags. They are defined here because some of the constants in the
// `aseprite_loader` crate are wrong.
const VISIBLE: u16 = 1;
const BACKGROUND: u16 = 8;
const REFERENCE: u16 = 64;

// The bits of the flags in an Aseprite file's header.
const LAYERS_HAVE_OPACITY: u32 = 1;
const GROUPS_ARE_COMPOSED: u32 = 2;

/// The memory needed for each pixel of a sprite. It covers the canvas, and the several copies of a
/// cel that exist while the cel is blended.
const BYTES_PER_PIXEL: usize = 32;

pub fn read(bytes: &[u8]) -> Result<Raster<Color>> {
    let sprite = Sprite::parse(bytes)?;
    check_size(sprite.size)?;
    memory::check("it", sprite.size.count() * BYTES_PER_PIXEL)?;

    let groups = composed_groups(&sprite)?;
    let mut canvases = Canvases {
        sprite: &sprite,
        open: vec![(None, Raster::filled(sprite.size, Color::CLEAR))],
    };
    let mut decoder = Decoder::new(&sprite);
    for cel in visible_cels(&sprite)? {
        let index = usize::from(cel.layer_index);
        let layer = &sprite.layers[index];
        let blame = |error: Error| error.about(format!("layer `{}`", layer.name));
        let Some(placed) = decoder.decode(cel, layer).map_err(blame)? else {
            continue;
        };

        let canvas = canvases.enter(&groups[index], &mut decoder)?;
        let backdrop = canvas.crop(placed.region);
        let opacity = opacity(&sprite, layer, cel);
        let blended = blend::blend(&backdrop, &placed.pixels, layer.blend_mode, opacity);
        canvas.paste(placed.region.start, &blended.map_err(blame)?);
    }
    Ok(canvases.enter(&[], &mut decoder)?.clone())
}

/// The sprite's picture so far, and that of each group which is being drawn.
struct Canvases<'a> {
    sprite: &'a Sprite<'a>,
    /// The canvases from the outermost inward, each with the index of its group's layer.
    open: Vec<(Option<usize>, Raster<Color>)>,
}

impl Canvases<'_> {
    /// Returns the canvas for a layer that lies in `groups`. Any other open group is finished, and is
    /// first blended into the canvas below it.
    fn enter(&mut self, groups: &[usize], decoder: &mut Decoder<'_>) -> Result<&mut Raster<Color>> {
        let pairs = self.open[1..].iter().zip(groups);
        let shared_count = pairs
            .take_while(|(open, group)| open.0 == Some(**group))
            .count();
        while self.open.len() > 1 + shared_count
            && let Some((Some(group), picture)) = self.open.pop()
            && let Some((_, below)) = self.open.last_mut()
        {
            let layer = &self.sprite.layers[group];
            *below = blend::blend(below, &picture, layer.blend_mode, layer.opacity)?;
        }
        let size = self.sprite.size;
        for &group in &groups[shared_count..] {
            decoder.spend(size)?;
            self.open
                .push((Some(group), Raster::filled(size, Color::CLEAR)));
        }
        let innermost = self.open.len() - 1;
        Ok(&mut self.open[innermost].1)
    }
}

/// Returns for each layer the groups round it that are drawn on a clear canvas of their own, from
/// the outermost inward. Unless the header asks for that, groups do not change the picture.
fn composed_groups(sprite: &Sprite<'_>) -> Result<Vec<Vec<usize>>> {
    let mut groups = Vec::new();
    let mut path = Vec::new();
    for (index, layer) in sprite.layers.iter().enumerate() {
        path.truncate(layer.child_level.into());
        if path.len() > limits::NESTING {
            return Err(Error::new(format!(
                "its groups are nested more than {} deep",
                limits::NESTING
            )));
        }
        groups.push(path.clone());
        if layer.layer_type == LayerType::Group && sprite.header.flags & GROUPS_ARE_COMPOSED != 0 {
            path.push(index);
        }
    }
    Ok(groups)
}

/// Returns the cels of the visible layers in drawing order, from bottom to top.
fn visible_cels<'a>(sprite: &'a Sprite<'_>) -> Result<Vec<&'a CelChunk<'a>>> {
    let is_shown = shown_layers(sprite);
    let mut cels = Vec::new();
    for cel in &sprite.cels {
        match is_shown.get(usize::from(cel.layer_index)) {
            Some(true) => cels.push(cel),
            Some(false) => {}
            None => return Err(corrupt("a cel has no layer")),
        }
    }
    // A cel's z-index moves it up or down among the layers.
    sorting::sort_by_key(&mut cels, |cel| {
        (
            i32::from(cel.layer_index) + i32::from(cel.z_index),
            cel.z_index,
        )
    });
    Ok(cels)
}

/// Returns a flag for each layer that says whether to draw it. A layer is drawn if it and all the
/// groups that contain it are visible. Reference layers are never drawn, because artists use them
/// only for tracing.
fn shown_layers(sprite: &Sprite<'_>) -> Vec<bool> {
    let mut shown = Vec::new();
    // `by_level` holds, for each nesting level, whether the last layer seen at that level is shown.
    let mut by_level: Vec<bool> = Vec::new();
    for layer in &sprite.layers {
        by_level.truncate(layer.child_level.into());
        let is_in_shown_group = by_level.last().copied().unwrap_or(true);
        let is_shown = is_in_shown_group && layer.flags.bits() & (VISIBLE | REFERENCE) == VISIBLE;
        by_level.push(is_shown);
        shown.push(is_shown);
    }
    shown
}

fn opacity(sprite: &Sprite<'_>, layer: &LayerChunk<'_>, cel: &CelChunk<'_>) -> u8 {
    if sprite.header.flags & LAYERS_HAVE_OPACITY == 0 {
        return cel.opacity;
    }
    let product = u32::from(layer.opacity) * u32::from(cel.opacity);
    ((product + 127) / 255) as u8
}

fn corrupt(reason: &str) -> Error {
    Error::new(format!("the sprite is corrupt or incomplete ({reason})"))
}
