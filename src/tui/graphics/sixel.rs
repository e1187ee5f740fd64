//! Sixel graphics: bands six pixels high, each painted once for every colour in it.

use std::io::{self, Write};
use std::iter;

use rustc_hash::FxHashMap;

use crate::grid::{Raster, Size};
use crate::model::{Color, quantize};

const BAND_HEIGHT: usize = 6;
/// The character for a column with no pixel set. Its bits, from the top down, are added to this.
const EMPTY_COLUMN: u8 = b'?';
/// A shorter run takes less room when it is spelled out.
const MIN_RUN: usize = 4;

/// Whether a picture was sent with all its colours.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fidelity {
    Exact,
    Reduced,
}

/// Shows `pixels` from the cursor on. Clear ones leave the screen as it is.
pub fn write(pixels: &Raster<Color>, max_colors: usize, out: &mut Vec<u8>) -> io::Result<Fidelity> {
    let mut image = Indexed::new(&pixels.values);
    let mut fidelity = Fidelity::Exact;
    if image.palette.len() > max_colors {
        image.reduce(max_colors);
        fidelity = Fidelity::Reduced;
    }

    let Size { width, height, .. } = pixels.size;
    write!(out, "\x1bP0;1q\"1;1;{width};{height}")?;
    for (index, color) in image.palette.iter().enumerate() {
        let [red, green, blue, _] = color.rgba().map(percent);
        write!(out, "#{index};2;{red};{green};{blue}")?;
    }

    let mut band = Band::new(width, image.palette.len());
    for (number, indices) in image.indices.chunks(width * BAND_HEIGHT).enumerate() {
        if number > 0 {
            out.push(b'-');
        }
        band.fill(indices);
        band.drain(out);
    }
    write!(out, "\x1b\\")?;
    Ok(fidelity)
}

fn percent(level: u8) -> u32 {
    (u32::from(level) * 100 + 127) / 255
}

/// A picture as places in a palette.
struct Indexed {
    palette: Vec<Color>,
    /// `None` for a clear pixel.
    indices: Vec<Option<u32>>,
}

impl Indexed {
    fn new(pixels: &[Color]) -> Self {
        let mut palette = Vec::new();
        let mut indices = Vec::with_capacity(pixels.len());
        let mut known = FxHashMap::default();
        for run in pixels.chunk_by(PartialEq::eq) {
            let color = run[0];
            let index = known.entry(color).or_insert_with(|| {
                if color.alpha() == 0 {
                    return None;
                }
                palette.push(color);
                Some(palette.len() as u32 - 1)
            });
            indices.extend(iter::repeat_n(*index, run.len()));
        }
        Self { palette, indices }
    }

    fn reduce(&mut self, max_colors: usize) {
        let (reduced, replacements) = quantize::quickly(&self.palette, max_colors);
        for index in self.indices.iter_mut().flatten() {
            *index = replacements[*index as usize];
        }
        self.palette = reduced;
    }
}

/// Six rows of a picture, sorted by colour.
struct Band {
    width: usize,
    /// For each colour, the bits of each column.
    columns: Vec<u8>,
    /// For each colour, how many columns there are up to its last pixel.
    lengths: Vec<usize>,
}

impl Band {
    fn new(width: usize, color_count: usize) -> Self {
        Self {
            width,
            columns: vec![0; width * color_count],
            lengths: vec![0; color_count],
        }
    }

    fn fill(&mut self, indices: &[Option<u32>]) {
        for (y, row) in indices.chunks(self.width).enumerate() {
            for (x, index) in row.iter().enumerate() {
                let Some(index) = index else { continue };
                let index = *index as usize;
                self.columns[index * self.width + x] |= 1 << y;
                self.lengths[index] = self.lengths[index].max(x + 1);
            }
        }
    }

    /// Writes the band, and leaves it empty.
    fn drain(&mut self, out: &mut Vec<u8>) {
        for (index, length) in self.lengths.iter_mut().enumerate() {
            if *length == 0 {
                continue;
            }
            let columns = &mut self.columns[index * self.width..][..*length];
            out.push(b'#');
            push_number(index, out);
            for run in columns.chunk_by(PartialEq::eq) {
                push_run(EMPTY_COLUMN + run[0], run.len(), out);
            }
            // Back to the first column.
            out.push(b'$');

            columns.fill(0);
            *length = 0;
        }
    }
}

fn push_run(character: u8, length: usize, out: &mut Vec<u8>) {
    if length >= MIN_RUN {
        out.push(b'!');
        push_number(length, out);
        out.push(character);
    } else {
        out.extend(iter::repeat_n(character, length));
    }
}

/// Most of a picture's bytes are small numbers, for which `write!` is slow.
fn push_number(number: usize, out: &mut Vec<u8>) {
    if number >= 10 {
        push_number(number / 10, out);
    }
    out.push(b'0' + (number % 10) as u8);
}
