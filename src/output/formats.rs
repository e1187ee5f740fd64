//! The table of formats that a map can be written in.
//!
//! To add one, write its file in this folder and add it to `FORMATS`. The command line, its help and
//! the view's `:save` all read that table.

use std::io::Write;
use std::path::Path;

use super::style::OutputStyle;
use super::tiled::{self, Syntax, Tiles, sheet};
use super::{csv, json, png, vox};
use crate::error::Result;
use crate::grid::Size;
use crate::model::Model;
use crate::run::{Map, Scene};

/// Every format, in the order in which help lists them.
pub static FORMATS: &[&MapFormat] = &[&TEXT, &PNG, &CSV, &JSON, &TMX, &TMJ, &VOX];

#[derive(Debug)]
pub struct MapFormat {
    /// The value of `--format` that asks for it.
    pub name: &'static str,
    /// The extensions that choose it, in lower case. The view names its own files with the first.
    pub extensions: &'static [&'static str],
    /// Whether its files are not text, and so must not be printed on a terminal.
    pub is_binary: bool,
    /// Whether a map refers to tilesets in other files: a sheet beside it, or the input's own.
    pub has_tilesets: bool,
    /// Whether it holds only the names of the tiles, and so can be written without their images.
    pub needs_no_art: bool,
    /// Fails if the format cannot hold a map of this model and size.
    pub(super) check: fn(&OutputStyle, &Model, Size) -> Result<()>,
    pub(super) write: fn(&Subject<'_>, &OutputStyle, &mut dyn Write) -> Result<()>,
    pub streaming: Streaming,
}

/// Whether a flat map can be written one band at a time, without holding all of it in memory.
#[derive(Clone, Copy, Debug)]
pub enum Streaming {
    Never,
    /// A file is its rows and nothing else, so it can also go on without end. The function writes
    /// one band, and is told whether the band is the first of its file.
    Rows(fn(&Map, bool, &OutputStyle, &mut dyn Write) -> Result<()>),
    /// The map is a picture, whose height must be known at the start.
    Picture,
}

/// One map to write, and where its file will lie.
pub struct Subject<'a> {
    pub map: &'a Map,
    /// A view of `map` for drawing. For an unfinished run, the view also knows what each cell may
    /// still become.
    pub scene: &'a dyn Scene,
    /// The folder of the map's file, which the paths of other files are relative to.
    pub folder: &'a Path,
    /// The name by which the map refers to its sheet, if its format has one.
    pub sheet_name: &'a str,
}

impl MapFormat {
    /// Lists every extension with the format that it chooses.
    pub fn by_extension() -> Vec<(&'static str, &'static Self)> {
        let mut formats = Vec::new();
        for &format in FORMATS {
            formats.extend(format.extensions.iter().map(|&name| (name, format)));
        }
        formats
    }

    /// Whether a map can be written for as long as anyone reads it.
    pub fn can_be_endless(&self) -> bool {
        matches!(self.streaming, Streaming::Rows(_))
    }
}

impl PartialEq for MapFormat {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for MapFormat {}

pub static TEXT: MapFormat = MapFormat {
    name: "text",
    extensions: &["txt", "text"],
    is_binary: false,
    has_tilesets: false,
    needs_no_art: false,
    check: holds_any_map,
    write: |subject, style, out| Ok(style.text.write(subject.map, out)?),
    streaming: Streaming::Rows(|band, _, style, out| Ok(style.text.write(band, out)?)),
};

pub static PNG: MapFormat = MapFormat {
    name: "png",
    extensions: &["png"],
    is_binary: true,
    has_tilesets: false,
    needs_no_art: false,
    check: |style, model, size| png::check(model, size, style.scale),
    write: |subject, style, out| {
        let seed = subject.map.seed;
        png::write_scene(subject.scene, seed, style.picture, style.scale, out)
    },
    streaming: Streaming::Picture,
};

pub static CSV: MapFormat = MapFormat {
    name: "csv",
    extensions: &["csv"],
    is_binary: false,
    has_tilesets: false,
    needs_no_art: true,
    check: holds_any_map,
    write: |subject, style, out| write_csv(subject.map, true, style, out),
    streaming: Streaming::Rows(write_csv),
};

pub static JSON: MapFormat = MapFormat {
    name: "json",
    extensions: &["json"],
    is_binary: false,
    has_tilesets: false,
    needs_no_art: true,
    check: holds_any_map,
    write: |subject, style, out| Ok(json::write_map(subject.map, &style.text.glyphs, out)?),
    streaming: Streaming::Never,
};

pub static TMX: MapFormat = MapFormat {
    name: "tmx",
    extensions: &["tmx"],
    is_binary: false,
    has_tilesets: true,
    needs_no_art: false,
    check: check_tiled,
    write: |subject, style, out| write_tiled(subject, Syntax::Xml, style, out),
    streaming: Streaming::Never,
};

pub static TMJ: MapFormat = MapFormat {
    name: "tmj",
    extensions: &["tmj"],
    is_binary: false,
    has_tilesets: true,
    needs_no_art: false,
    check: check_tiled,
    write: |subject, style, out| write_tiled(subject, Syntax::Json, style, out),
    streaming: Streaming::Never,
};

pub static VOX: MapFormat = MapFormat {
    name: "vox",
    extensions: &["vox"],
    is_binary: true,
    has_tilesets: false,
    needs_no_art: false,
    check: |_, model, size| vox::check(model, size),
    write: |subject, _, out| vox::write(subject.map, out),
    streaming: Streaming::Never,
};

fn holds_any_map(_: &OutputStyle, _: &Model, _: Size) -> Result<()> {
    Ok(())
}

fn write_csv(
    rows: &Map,
    starts_file: bool,
    style: &OutputStyle,
    out: &mut dyn Write,
) -> Result<()> {
    let unknown = &style.text.unknown;
    Ok(csv::write(
        rows,
        unknown,
        &style.csv_hole,
        starts_file,
        out,
    )?)
}

fn check_tiled(style: &OutputStyle, model: &Model, _: Size) -> Result<()> {
    if style.keeps_tilesets {
        tiled::check_kept(model)
    } else {
        sheet::check(model, style.scale)
    }
}

fn write_tiled(
    subject: &Subject<'_>,
    syntax: Syntax,
    style: &OutputStyle,
    out: &mut dyn Write,
) -> Result<()> {
    let tiles = if style.keeps_tilesets {
        Tiles::Kept
    } else {
        Tiles::Sheet {
            name: subject.sheet_name,
            scale: style.scale,
        }
    };
    tiled::write(subject.map, syntax, tiles, subject.folder, out)
}
