//! Blends layers with Aseprite's blend modes, giving exactly the same colour values as Aseprite.
//!
//! The `aseprite_loader` crate implements all nineteen modes, but applies them only when it draws a
//! whole file. So this module builds a small file of two plain layers for it to draw, which avoids
//! every feature that the crate handles wrongly.

use aseprite_loader::binary::blend_mode::BlendMode;
use aseprite_loader::loader::{AsepriteFile, LayerSelection};

use super::sprite::{CEL, CHUNK_HEADER_BYTES, FRAME_HEADER_BYTES, LAYER};
use super::{LAYERS_HAVE_OPACITY, VISIBLE, corrupt};
use crate::error::Result;
use crate::grid::Raster;
use crate::model::Color;

const HEADER_BYTES: usize = 128;
const FILE_SIGNATURE: u16 = 0xa5e0;
const FRAME_SIGNATURE: u16 = 0xf1fa;
const MODE_COUNT: usize = 19;

/// Returns `source` blended over `backdrop`. Both pictures must have the same size.
pub fn blend(
    backdrop: &Raster<Color>,
    source: &Raster<Color>,
    mode: BlendMode,
    opacity: u8,
) -> Result<Raster<Color>> {
    let mode_number = (0..MODE_COUNT).find(|&number| BlendMode::from_repr(number) == Some(mode));
    let mode_number = mode_number.ok_or_else(|| corrupt("its blend mode is unknown"))?;

    let chunks = [
        layer(0, u8::MAX),
        layer(mode_number as u16, opacity),
        cel(0, backdrop),
        cel(1, source),
    ];
    let file = file(source, &chunks);

    let mut rgba = vec![0; 4 * source.size.count()];
    let sprite = AsepriteFile::load(&file).expect("the file was made to be read");
    let drawn = sprite.render_frame(0, &mut rgba, &LayerSelection::Visible);
    drawn.expect("there is room for the frame");

    let (pixels, _) = rgba.as_chunks();
    Ok(Raster {
        size: source.size,
        values: pixels.iter().copied().map(Color::new).collect(),
    })
}

/// Builds the bytes of an Aseprite file with a single RGBA frame that holds `chunks`. The canvas
/// has the size of `picture`.
fn file(picture: &Raster<Color>, chunks: &[Vec<u8>]) -> Vec<u8> {
    let frame_bytes = FRAME_HEADER_BYTES + chunks.iter().map(Vec::len).sum::<usize>();
    let [width, height, _] = picture.size.axes().map(|length| length as u16);
    let frame_count = 1;
    let bits_per_pixel = 32;

    let mut file = Vec::with_capacity(HEADER_BYTES + frame_bytes);
    file.extend(((HEADER_BYTES + frame_bytes) as u32).to_le_bytes());
    file.extend(words(&[
        FILE_SIGNATURE,
        frame_count,
        width,
        height,
        bits_per_pixel,
    ]));
    file.extend(LAYERS_HAVE_OPACITY.to_le_bytes());
    file.resize(HEADER_BYTES, 0);

    file.extend((frame_bytes as u32).to_le_bytes());
    file.extend(words(&[FRAME_SIGNATURE, chunks.len() as u16]));
    file.resize(HEADER_BYTES + FRAME_HEADER_BYTES, 0);
    for chunk in chunks {
        file.extend_from_slice(chunk);
    }
    file
}

fn layer(mode_number: u16, opacity: u8) -> Vec<u8> {
    // The first four zeros are the layer's type, its nesting level, and an unused width and height.
    // The last two are padding and an empty name.
    let body = words(&[VISIBLE, 0, 0, 0, 0, mode_number, opacity.into(), 0, 0]);
    chunk(LAYER, &body)
}

fn cel(layer_index: u16, picture: &Raster<Color>) -> Vec<u8> {
    let [width, height, _] = picture.size.axes().map(|length| length as u16);
    // In the header of the cel, the first two zeros are its x and y. The last four zeros cover its
    // type (uncompressed pixels), its z-index and padding.
    let mut body = words(&[layer_index, 0, 0, u8::MAX.into(), 0, 0, 0, 0, width, height]);
    body.extend(picture.values.iter().flat_map(|color| color.rgba()));
    chunk(CEL, &body)
}

fn chunk(kind: u16, body: &[u8]) -> Vec<u8> {
    let size = (CHUNK_HEADER_BYTES + body.len()) as u32;
    [&size.to_le_bytes(), &kind.to_le_bytes()[..], body].concat()
}

fn words(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|word| word.to_le_bytes()).collect()
}
