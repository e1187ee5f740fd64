//! Writing Aseprite files, chunk by chunk.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use image::RgbaImage;

pub const VISIBLE: u16 = 1;
pub const BACKGROUND: u16 = 8;
pub const REFERENCE: u16 = 64;

pub const FLIP_X: u32 = 1 << 31;
pub const FLIP_Y: u32 = 1 << 30;
pub const FLIP_DIAGONALLY: u32 = 1 << 29;

#[derive(Clone, Copy)]
pub struct Layer {
    pub flags: u16,
    /// 0 for pixels, 1 for a group and 2 for a tilemap of tileset 0.
    pub kind: u16,
    pub level: u16,
    pub mode: u16,
    pub opacity: u8,
}

pub const PLAIN: Layer = Layer {
    flags: VISIBLE,
    kind: 0,
    level: 0,
    mode: 0,
    opacity: 255,
};

#[derive(Clone, Copy)]
pub struct Cel {
    pub layer: u16,
    pub x: i16,
    pub y: i16,
    pub opacity: u8,
    pub z_index: i16,
}

pub const FIRST: Cel = Cel {
    layer: 0,
    x: 0,
    y: 0,
    opacity: 255,
    z_index: 0,
};

fn words(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|word| word.to_le_bytes()).collect()
}

fn dwords(values: &[u32]) -> Vec<u8> {
    values.iter().flat_map(|word| word.to_le_bytes()).collect()
}

fn packed(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn chunk(kind: u16, parts: &[&[u8]]) -> Vec<u8> {
    let body = parts.concat();
    [dwords(&[body.len() as u32 + 6]), words(&[kind]), body].concat()
}

impl Layer {
    pub fn chunk(self) -> Vec<u8> {
        let fields = words(&[self.flags, self.kind, self.level, 0, 0, self.mode]);
        let tileset: &[u8] = if self.kind == 2 { &[0; 4] } else { &[] };
        chunk(
            0x2004,
            &[&fields, &[self.opacity, 0, 0, 0], b"\x03\0art", tileset],
        )
    }
}

impl Cel {
    fn chunk(self, kind: u16, content: &[&[u8]]) -> Vec<u8> {
        let place = words(&[self.layer, self.x as u16, self.y as u16]);
        let kind = words(&[kind, self.z_index as u16]);
        chunk(
            0x2005,
            &[&place, &[self.opacity], &kind, &[0; 5], &content.concat()],
        )
    }

    pub fn pixels(self, width: u16, height: u16, bytes: &[u8]) -> Vec<u8> {
        self.chunk(2, &[&words(&[width, height]), &packed(bytes)])
    }

    pub fn image(self, image: &RgbaImage) -> Vec<u8> {
        self.pixels(image.width() as u16, image.height() as u16, image)
    }

    /// One row of tiles.
    pub fn tilemap(self, entries: &[u32]) -> Vec<u8> {
        let size = words(&[entries.len() as u16, 1, 32]);
        let masks = dwords(&[FLIP_DIAGONALLY - 1, FLIP_X, FLIP_Y, FLIP_DIAGONALLY]);
        self.chunk(3, &[&size, &masks, &[0; 10], &packed(&dwords(entries))])
    }
}

/// Tileset 0, from a column of square tiles.
pub fn tileset(column: &RgbaImage) -> Vec<u8> {
    let side = column.width();
    let head = dwords(&[0, 2, column.height() / side]);
    let size = words(&[side as u16, side as u16, 1]);
    let pixels = packed(column);
    chunk(
        0x2023,
        &[
            &head,
            &size,
            &[0; 16],
            &dwords(&[pixels.len() as u32]),
            &pixels,
        ],
    )
}

pub fn palette(colors: &[[u8; 4]]) -> Vec<u8> {
    let count = colors.len() as u32;
    let entries: Vec<Vec<u8>> = colors
        .iter()
        .map(|color| [&[0, 0], &color[..]].concat())
        .collect();
    chunk(
        0x2019,
        &[&dwords(&[count, 0, count - 1, 0, 0]), &entries.concat()],
    )
}

/// One frame. With 8 bits a pixel, index 0 is the transparent one.
pub fn file(width: u16, height: u16, bits_per_pixel: u16, chunks: &[Vec<u8>]) -> Vec<u8> {
    let frame_size = 16 + chunks.concat().len() as u32;
    let mut file = dwords(&[128 + frame_size]);
    // Layers and groups have an opacity.
    file.extend(words(&[0xa5e0, 1, width, height, bits_per_pixel, 3]));
    file.resize(128, 0);
    file.extend(dwords(&[frame_size]));
    file.extend(words(&[0xf1fa, chunks.len() as u16, 100, 0, 0, 0]));
    file.extend(chunks.concat());
    file
}

pub fn of_image(image: &RgbaImage) -> Vec<u8> {
    let chunks = [PLAIN.chunk(), FIRST.image(image)];
    file(image.width() as u16, image.height() as u16, 32, &chunks)
}
