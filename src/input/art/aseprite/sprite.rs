//! Parses the chunks of an Aseprite file that are needed to draw its first frame.

use aseprite_loader::binary::chunk::{Chunk, parse_chunk};
use aseprite_loader::binary::chunks::cel::CelChunk;
use aseprite_loader::binary::chunks::layer::LayerChunk;
use aseprite_loader::binary::chunks::old_palette::OldPaletteChunk;
use aseprite_loader::binary::chunks::tileset::TilesetChunk;
use aseprite_loader::binary::color_depth::ColorDepth;
use aseprite_loader::binary::header::{Header, parse_header};

use super::corrupt;
use crate::error::Result;
use crate::grid::Size;
use crate::input::memory;
use crate::model::Color;

pub const FRAME_HEADER_BYTES: usize = 16;
/// The length of a chunk's header, which holds the chunk's size and type.
pub const CHUNK_HEADER_BYTES: usize = 6;
/// The most bytes of memory that a parsed chunk needs for each byte that it has in the file.
const MAX_EXPANSION: usize = 16;

pub const LAYER: u16 = 0x2004;
pub const CEL: u16 = 0x2005;
const TILESET: u16 = 0x2023;
const NEW_PALETTE: u16 = 0x2019;
const PALETTES: [u16; 3] = [0x0004, 0x0011, NEW_PALETTE];

pub struct Sprite<'a> {
    pub header: Header,
    pub size: Size,
    /// The layers from bottom to top. Each group comes before the layers that it contains.
    pub layers: Vec<LayerChunk<'a>>,
    pub cels: Vec<CelChunk<'a>>,
    pub tilesets: Vec<TilesetChunk<'a>>,
    /// The colour of each index. Aseprite draws an index past the end of its palette as transparent.
    pub palette: [Color; 256],
    /// Whether a palette chunk in the new format has been read. Palettes in the old format are then
    /// ignored, because they only repeat it without opacity.
    has_new_palette: bool,
}

impl<'a> Sprite<'a> {
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        let (frames, header) = parse_header(bytes).map_err(|_| corrupt("its header is wrong"))?;
        let frame = sized_block(frames).and_then(|frame| frame.get(FRAME_HEADER_BYTES..));
        let Some(mut chunks) = frame.filter(|_| header.file_size as usize <= bytes.len()) else {
            return Err(corrupt("it is cut short"));
        };
        memory::check("it", MAX_EXPANSION * chunks.len())?;

        let mut sprite = Self {
            header,
            size: Size::flat(header.width.into(), header.height.into()),
            layers: Vec::new(),
            cels: Vec::new(),
            tilesets: Vec::new(),
            palette: [Color::CLEAR; 256],
            has_new_palette: false,
        };
        while !chunks.is_empty() {
            let chunk = sized_block(chunks).filter(|chunk| chunk.len() >= CHUNK_HEADER_BYTES);
            let chunk = chunk.ok_or_else(|| corrupt("a chunk has a wrong size"))?;
            sprite.add(chunk)?;
            chunks = &chunks[chunk.len()..];
        }
        Ok(sprite)
    }

    /// Parses `chunk` and stores its content in the sprite. Chunks that are not needed for drawing
    /// are not parsed, so an error in one of them cannot stop the file from loading.
    fn add(&mut self, chunk: &'a [u8]) -> Result<()> {
        let kind = u16::from_le_bytes([chunk[4], chunk[5]]);
        let is_indexed = self.header.color_depth == ColorDepth::Indexed;
        let is_needed =
            [LAYER, CEL, TILESET].contains(&kind) || (is_indexed && PALETTES.contains(&kind));
        if !is_needed {
            return Ok(());
        }
        if kind == NEW_PALETTE {
            let body = &chunk[CHUNK_HEADER_BYTES..];
            return self
                .set_palette(body)
                .ok_or_else(|| corrupt("its palette is cut short"));
        }

        let (_, chunk) = parse_chunk(chunk).map_err(|_| corrupt("a chunk cannot be read"))?;
        match chunk {
            Chunk::Layer(layer) => self.layers.push(layer),
            Chunk::Cel(cel) => self.cels.push(cel),
            Chunk::Tileset(tileset) => self.tilesets.push(tileset),
            Chunk::Palette0004(palette) => self.set_old_palette(&palette, |level| level),
            // Aseprite's old palette chunk 0x0011 has six bits per channel, so scale each value up
            // to eight.
            Chunk::Palette0011(palette) => {
                self.set_old_palette(&palette, |level| level << 2 | level >> 4)
            }
            _ => {}
        }
        Ok(())
    }

    /// Reads the body of a palette chunk, or returns `None` if it is cut short. The `aseprite_loader`
    /// crate is not used, because it refuses a palette of more than 256 colours.
    fn set_palette(&mut self, body: &[u8]) -> Option<()> {
        const HEADER_BYTES: usize = 20;
        const HAS_NAME: u8 = 1;

        self.has_new_palette = true;
        let index_at =
            |offset: usize| Some(u32::from_le_bytes(*body.get(offset..)?.first_chunk()?));
        let first = index_at(4)?;
        let last = index_at(8)?.min(u8::MAX.into());
        let mut rest = body.get(HEADER_BYTES..)?;
        for index in first..=last {
            let (&[flags, _, red, green, blue, alpha], after) = rest.split_first_chunk()?;
            self.palette[index as usize] = Color::new([red, green, blue, alpha]);
            rest = after;
            if flags & HAS_NAME != 0 {
                let (&length, name) = rest.split_first_chunk()?;
                rest = name.get(u16::from_le_bytes(length).into()..)?;
            }
        }
        Some(())
    }

    fn set_old_palette(&mut self, chunk: &OldPaletteChunk, to_eight_bits: fn(u8) -> u8) {
        if self.has_new_palette {
            return;
        }
        let mut start = 0;
        for packet in &chunk.packets {
            start += usize::from(packet.entries_to_skip);
            for (entry, color) in self.palette.iter_mut().skip(start).zip(&packet.colors) {
                let [red, green, blue] = [color.red, color.green, color.blue].map(to_eight_bits);
                *entry = Color([red, green, blue, u8::MAX]);
            }
            start += packet.colors.len();
        }
    }
}

/// Returns the frame or chunk at the start of `bytes`. Its first four bytes give its length.
fn sized_block(bytes: &[u8]) -> Option<&[u8]> {
    let size = u32::from_le_bytes(*bytes.first_chunk()?);
    bytes.get(..size as usize)
}
