//! Encodes pictures as sixel graphics. A picture is sent in *sixel rows*, which are six pixels
//! high, and each sixel row is painted once for every colour in it.

use std::io::{self, Write};
use std::iter;

use rustc_hash::FxHashMap;

use crate::grid::{Raster, Size};
use crate::model::{Color, quantize};

const SIXEL_ROW_HEIGHT: usize = 6;
/// The sixel character for a column of six pixels with none set. Other columns add their bit mask
/// to it, with the top pixel as the lowest bit.
const EMPTY_COLUMN: u8 = b'?';
/// The shortest run of equal characters that is run-length encoded. Encoding a shorter run would
/// save no bytes.
const MIN_RUN: usize = 4;

/// Whether a picture was sent with all its colours.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fidelity {
    Exact,
    Reduced,
}

/// Writes the sixel sequence that shows `pixels` at the cursor. Transparent pixels leave the screen
/// unchanged.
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

    let mut sixel_row = SixelRow::new(width, image.palette.len());
    for (number, indices) in image.indices.chunks(width * SIXEL_ROW_HEIGHT).enumerate() {
        if number > 0 {
            out.push(b'-');
        }
        sixel_row.fill(indices);
        sixel_row.drain(out);
    }
    write!(out, "\x1b\\")?;
    Ok(fidelity)
}

fn percent(level: u8) -> u32 {
    (u32::from(level) * 100 + 127) / 255
}

/// A picture stored as a palette and a palette index for each pixel.
struct Indexed {
    palette: Vec<Color>,
    /// The palette index of each pixel, or `None` for a transparent pixel.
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

/// Six pixel rows of a picture, split into one bit mask for each palette colour.
struct SixelRow {
    width: usize,
    /// One byte for each colour and column, whose six bits say which pixels of the column have that
    /// colour.
    columns: Vec<u8>,
    /// The number of columns to write for each colour, which ends at the last pixel of that colour.
    lengths: Vec<usize>,
}

impl SixelRow {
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

    /// Writes this sixel row to `out`, and clears it for the next row.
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
            // `$` returns to the first column, so that the next colour paints the same sixel row.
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

/// Appends `number` in decimal. A sixel image is mostly small numbers, and `write!` is too slow for
/// so many.
fn push_number(number: usize, out: &mut Vec<u8>) {
    if number >= 10 {
        push_number(number / 10, out);
    }
    out.push(b'0' + (number % 10) as u8);
}
