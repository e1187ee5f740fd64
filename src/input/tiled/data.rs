//! Decodes the cells of a Tiled layer or chunk, from CSV or from Base64 that may be compressed.

use std::io::Read;

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use flate2::read::{GzDecoder, ZlibDecoder};
use ruzstd::decoding::StreamingDecoder;

use crate::error::{Error, Result};
use crate::tiled::Element;

const COMPRESSIONS: [&str; 3] = ["zlib", "gzip", "zstd"];

/// Decodes the gids (global tile ids) in the text of `holder`, and fails unless there are exactly
/// `count`. `holder` is either the `<data>` element itself or one of its `<chunk>` children.
pub fn gids(data: &Element, holder: &Element, count: usize) -> Result<Vec<u32>> {
    // Read at most one gid too many. That is enough to detect extra cells, and it bounds the memory
    // used, since compressed data can expand a thousandfold.
    let max = count + 1;
    let gids = match data.get("encoding").unwrap_or_default() {
        "" | "csv" => from_csv(holder, max)?,
        "base64" => from_base64(data, holder, max)?,
        other => {
            let error = Error::unknown("encoding", other, ["csv", "base64"]);
            return Err(error.at(data.span.clone()));
        }
    };
    if gids.len() == count {
        return Ok(gids);
    }
    let found = match gids.len() {
        length if length == max => "more".to_owned(),
        length => length.to_string(),
    };
    Err(holder.error(format!(
        "expected {count} cells here, but there are {found}"
    )))
}

fn from_csv(holder: &Element, max: usize) -> Result<Vec<u32>> {
    let fields = holder.text.trim().split_terminator(',').map(str::trim);
    let gid = |field: &str| {
        parse_gid(field).ok_or_else(|| holder.error(format!("`{field}` is no tile's number")))
    };
    fields.take(max).map(gid).collect()
}

/// Parses a gid (global tile id). It also accepts negative numbers and numbers with a decimal
/// point, because programs other than Tiled write flipped tiles in those ways.
fn parse_gid(text: &str) -> Option<u32> {
    if let Ok(gid) = text.parse() {
        return Some(gid);
    }
    let number: f64 = text.parse().ok()?;
    let fits = (f64::from(i32::MIN)..=f64::from(u32::MAX)).contains(&number);
    (fits && number.fract() == 0.0).then_some(number as i64 as u32)
}

fn from_base64(data: &Element, holder: &Element, max: usize) -> Result<Vec<u32>> {
    let packed = decode_base64(&holder.text).map_err(|error| error.at(holder.span.clone()))?;
    let compression = data.get("compression").unwrap_or_default();
    let corrupt = || holder.error(format!("this {compression} data is corrupt or incomplete"));

    let reader: Box<dyn Read> = match compression {
        "" => Box::new(&packed[..]),
        "zlib" => Box::new(ZlibDecoder::new(&packed[..])),
        "gzip" => Box::new(GzDecoder::new(&packed[..])),
        "zstd" => Box::new(StreamingDecoder::new(&packed[..]).map_err(|_| corrupt())?),
        other => {
            let error = Error::unknown("compression", other, COMPRESSIONS);
            return Err(error.at(data.span.clone()));
        }
    };
    let mut bytes = Vec::new();
    let mut bounded = reader.take((max * size_of::<u32>()) as u64);
    bounded.read_to_end(&mut bytes).map_err(|_| corrupt())?;

    let (words, _) = bytes.as_chunks();
    Ok(words.iter().copied().map(u32::from_le_bytes).collect())
}

pub fn decode_base64(text: &str) -> Result<Vec<u8>> {
    let digits = text.replace(char::is_whitespace, "");
    BASE64
        .decode(digits)
        .map_err(|_| Error::new("this is not valid Base64"))
}
