//! Writes the chunks that make up an animated PNG file.
//!
//! The `png` crate's encoder is not used, for two reasons. It must know the number of frames in
//! advance, which a recording does not. It also compresses on the thread that writes, and a
//! recording compresses its frames in parallel.

use std::io::{self, Seek, SeekFrom, Write};

use flate2::Crc;
use png::chunk::{ChunkType, IDAT, IEND, IHDR, acTL, fcTL, fdAT, tEXt};
use png::{BitDepth, ColorType, DisposeOp};

use super::delta::CompressedDelta;
use crate::grid::Size;
use crate::record::delays::TICKS_PER_SECOND;

const PNG_SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
/// The last three bytes of the PNG header. They select deflate compression, a filter for each row,
/// and no interlacing.
const STANDARD_METHODS: [u8; 3] = [0; 3];
/// The play count that makes an animated PNG loop for ever.
const FOR_EVER: u32 = 0;
/// The most bytes of image data in one PNG chunk. A larger frame is split over several chunks.
const MAX_DATA_BYTES: usize = 1 << 16;

pub struct ChunkWriter<W> {
    out: W,
    /// The file offset of the `acTL` chunk, which holds the number of frames and is rewritten at
    /// the end.
    animation_control_position: u64,
    frame_count: u32,
    /// The sequence number for the next `fcTL` or `fdAT` chunk. APNG numbers those chunks
    /// consecutively.
    next_sequence_number: u32,
}

impl<W: Write + Seek> ChunkWriter<W> {
    /// Starts an animated PNG by writing everything that comes before the frames: the signature,
    /// the header, the comment and a placeholder for the frame count.
    pub fn start(size: Size, comment: &str, mut out: W) -> io::Result<Self> {
        out.write_all(PNG_SIGNATURE)?;
        let mut header = Vec::new();
        header.extend((size.width as u32).to_be_bytes());
        header.extend((size.height as u32).to_be_bytes());
        header.push(BitDepth::Eight as u8);
        header.push(ColorType::Rgba as u8);
        header.extend(STANDARD_METHODS);
        write_chunk(IHDR, &header, &mut out)?;
        write_chunk(tEXt, format!("Comment\0{comment}").as_bytes(), &mut out)?;

        let mut writer = Self {
            animation_control_position: out.stream_position()?,
            out,
            frame_count: 0,
            next_sequence_number: 0,
        };
        writer.write_animation_control()?;
        Ok(writer)
    }

    /// Writes one frame of the animation. `delay` is how long the frame is shown, in hundredths of
    /// a second.
    pub fn write_frame(&mut self, delta: &CompressedDelta, delay: u16) -> io::Result<()> {
        let [left, top, _] = delta.corner;
        let mut control = Vec::new();
        for number in [delta.size.width, delta.size.height, left, top] {
            control.extend((number as u32).to_be_bytes());
        }
        control.extend(delay.to_be_bytes());
        control.extend(TICKS_PER_SECOND.to_be_bytes());
        control.push(DisposeOp::None as u8);
        control.push(delta.blend as u8);
        self.write_numbered(fcTL, &control)?;

        for data in delta.data.chunks(MAX_DATA_BYTES) {
            // The first frame goes into ordinary `IDAT` chunks, so that viewers without APNG
            // support show it as a still image.
            if self.frame_count == 0 {
                write_chunk(IDAT, data, &mut self.out)?;
            } else {
                self.write_numbered(fdAT, data)?;
            }
        }
        self.frame_count += 1;
        Ok(())
    }

    /// Writes the end of the file, and then seeks back to fill in the number of frames in the
    /// header.
    pub fn finish(mut self) -> io::Result<()> {
        write_chunk(IEND, &[], &mut self.out)?;
        let position = SeekFrom::Start(self.animation_control_position);
        self.out.seek(position)?;
        self.write_animation_control()?;
        self.out.flush()
    }

    fn write_animation_control(&mut self) -> io::Result<()> {
        let control = [self.frame_count.to_be_bytes(), FOR_EVER.to_be_bytes()];
        write_chunk(acTL, control.as_flattened(), &mut self.out)
    }

    fn write_numbered(&mut self, kind: ChunkType, data: &[u8]) -> io::Result<()> {
        let number = self.next_sequence_number.to_be_bytes();
        self.next_sequence_number += 1;
        write_chunk(kind, &[&number, data].concat(), &mut self.out)
    }
}

fn write_chunk(ChunkType(name): ChunkType, data: &[u8], out: &mut impl Write) -> io::Result<()> {
    let mut checksum = Crc::new();
    checksum.update(&name);
    checksum.update(data);

    out.write_all(&(data.len() as u32).to_be_bytes())?;
    out.write_all(&name)?;
    out.write_all(data)?;
    out.write_all(&checksum.sum().to_be_bytes())
}
