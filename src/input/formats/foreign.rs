//! Recognises file formats that wavefold cannot read, such as PSD or ZIP, so that the error can
//! name the format and say what to do.

use crate::error::Error;

const EXPORT_PNG: &str = "export it as a PNG";
const EXPORT_CSV: &str = "export it as CSV";
const UNPACK: &str = "unpack it first";
pub const LIST_VOXEL_TILES: &str = "write a TOML tileset that has edges = \"pixels\" at the top, and for each \
    .vox file a [[tile]] with its name, its image and rotate = true";
pub const NO_SAMPLE_HINT: &str =
    "a sample is an image, text, CSV, or an Aseprite, REXPaint, Tiled or .vox file";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Foreign {
    /// The format's name for messages, with its article, such as "an SVG drawing".
    kind: &'static str,
    hint: &'static str,
}

const fn foreign(kind: &'static str, hint: &'static str) -> Foreign {
    Foreign { kind, hint }
}

pub const LDTK: Foreign = foreign(
    "an LDtk file",
    "turn on Super Simple Export in LDtk's project settings, and give a level's IntGrid CSV, \
     or its PNG with --tile-size",
);
pub const MARKOV_JUNIOR: Foreign = foreign("a MarkovJunior tileset", LIST_VOXEL_TILES);
const ANSI_ART: Foreign = foreign(
    "ANSI art",
    "save it as plain text without colours, or as REXPaint's .xp, or export a PNG and give --tile-size",
);
const GODOT_HINT: &str = "save a screenshot of the level at its true size and give --tile-size, \
                          or print the ids of its TileMap's cells as CSV";
pub const SVG: Foreign = foreign("an SVG drawing", EXPORT_PNG);
pub const HTML: Foreign = foreign(
    "an HTML page",
    "if it was downloaded, fetch the raw file and not the page that shows it",
);
pub const OTHER_XML: Foreign = foreign("XML of an unknown kind", NO_SAMPLE_HINT);

/// The magic bytes that identify a file format, and their offset in the file.
struct Signature {
    offset: usize,
    bytes: &'static [u8],
    foreign: Foreign,
}

const fn at(offset: usize, bytes: &'static [u8], foreign: Foreign) -> Signature {
    Signature {
        offset,
        bytes,
        foreign,
    }
}

#[rustfmt::skip]
const BINARY_SIGNATURES: &[Signature] = &[
    at(0, b"8BPS", foreign("a Photoshop (PSD) file", EXPORT_PNG)),
    at(0, b"gimp xcf", foreign("a GIMP (XCF) file", EXPORT_PNG)),
    at(0, b"II*\0", foreign("a TIFF image", EXPORT_PNG)),
    at(0, b"MM\0*", foreign("a TIFF image", EXPORT_PNG)),
    at(0, b"qoif", foreign("a QOI image", EXPORT_PNG)),
    at(0, b"DDS ", foreign("a DDS texture", EXPORT_PNG)),
    at(0, b"\0\0\x01\0", foreign("an ICO icon", EXPORT_PNG)),
    at(4, b"ftyp", foreign("an AVIF, HEIC or MP4 file", EXPORT_PNG)),
    at(0, b"\x1f\x8b", foreign("a gzip archive", UNPACK)),
    at(0, b"PK\x03\x04", foreign(
        "a zip archive",
        "unpack it first; export a spreadsheet as CSV, and a drawing as a PNG",
    )),
    at(0, b"7z\xbc\xaf", foreign("a 7z archive", UNPACK)),
    at(0, b"\xfd7zXZ", foreign("an xz archive", UNPACK)),
    at(0, b"\x28\xb5\x2f\xfd", foreign("a zstd archive", UNPACK)),
    at(4, b"1AY&SY", foreign("a bzip2 archive", UNPACK)),
    at(0, b"Rar!", foreign("a RAR archive", UNPACK)),
    at(257, b"ustar", foreign("a tar archive", UNPACK)),
    at(0, b"\xd0\xcf\x11\xe0", foreign("an Office document", EXPORT_CSV)),
    at(0, b"glTF", foreign("a glTF model", NO_SAMPLE_HINT)),
];

/// The magic strings of unsupported text formats. Each is long enough that no ASCII-art sample
/// would start with it.
#[rustfmt::skip]
const TEXT_SIGNATURES: &[Signature] = &[
    at(0, b"%PDF-", foreign("a PDF document", EXPORT_PNG)),
    at(0, b"%!PS", foreign("a PostScript file", EXPORT_PNG)),
    at(0, b"/* XPM */", foreign("an XPM image", EXPORT_PNG)),
    at(0, b"{\\rtf", foreign("rich text (RTF)", "save it as plain text")),
    at(0, b"%YAML", foreign("YAML", NO_SAMPLE_HINT)),
    at(0, b"return {", foreign("a Lua table", NO_SAMPLE_HINT)),
    at(0, b"[gd_scene", foreign("a Godot scene", GODOT_HINT)),
    at(0, b"[gd_resource", foreign("a Godot resource", GODOT_HINT)),
    at(0, b"GIMP Palette", foreign("a GIMP palette", NO_SAMPLE_HINT)),
    at(0, b"version https://git-lfs", foreign("a Git LFS pointer", "run `git lfs pull`")),
];

/// The number of bytes at the start of a file that are checked for control characters, to tell
/// binary files from text.
const HEADER_BYTES: usize = 512;

impl Foreign {
    pub fn by_signature(bytes: &[u8]) -> Option<Self> {
        let find = |signatures: &[Signature]| {
            let found = signatures.iter().find(|signature| signature.is_in(bytes));
            found.map(|signature| signature.foreign)
        };
        if is_netpbm(bytes) {
            return Some(foreign("a Netpbm image", EXPORT_PNG));
        }
        if is_binary(bytes) {
            let found = find(BINARY_SIGNATURES).or_else(|| find(TEXT_SIGNATURES));
            return found.or(is_ansi_art(bytes).then_some(ANSI_ART));
        }
        find(TEXT_SIGNATURES)
    }

    /// Returns the error that says that the file called `name` is in this unsupported format.
    pub fn refusal(self, name: &str) -> Error {
        let message = format!("{name} is {}, which wavefold does not read", self.kind);
        Error::new(message).hint(self.hint)
    }
}

impl Signature {
    fn is_in(&self, bytes: &[u8]) -> bool {
        let rest = bytes.get(self.offset..).unwrap_or_default();
        rest.starts_with(self.bytes)
    }
}

fn is_binary(bytes: &[u8]) -> bool {
    let is_layout = |byte: &u8| byte.is_ascii_whitespace() || *byte == b'\x1a';
    let mut header = bytes.iter().take(HEADER_BYTES);
    header.any(|byte| byte.is_ascii_control() && !is_layout(byte))
}

/// Returns whether `bytes` are DOS text with escape codes. Coloured text in UTF-8 is not counted,
/// because the reader of text can point at its first code.
fn is_ansi_art(bytes: &[u8]) -> bool {
    // The art ends at DOS's end-of-file mark, after which a binary record may name its author.
    let art = bytes
        .split(|&byte| byte == b'\x1a')
        .next()
        .unwrap_or_default();
    let header = &art[..art.len().min(HEADER_BYTES)];
    let has_codes = header.windows(2).any(|pair| pair == b"\x1b[");
    has_codes && !header.contains(&0) && str::from_utf8(bytes).is_err()
}

/// Returns whether `bytes` start with a Netpbm header: a line from `P1` to `P6`, any comments, and
/// a line with the width and height.
fn is_netpbm(bytes: &[u8]) -> bool {
    let header = String::from_utf8_lossy(&bytes[..bytes.len().min(HEADER_BYTES)]);
    let mut lines = header.lines().filter(|line| !line.starts_with('#'));
    let (Some(magic), Some(size)) = (lines.next(), lines.next()) else {
        return false;
    };
    let is_number = |text: &str| text.parse::<u32>().is_ok();
    matches!(magic.as_bytes(), [b'P', b'1'..=b'6'])
        && size.contains(' ')
        && size.split(' ').all(is_number)
}
