//! What a cell of a finished map can be: a colour, a glyph or a tile in one orientation.

use rustc_hash::FxHashSet;

use super::color::Color;
use super::glyph;
use crate::grid::{BySide, Raster, Side, Square, Topology};

/// The label of the edges that box-drawing lines cross.
const LINE: &str = "line";

/// What one cell of a map can be: a colour, a glyph, or a tile in one orientation.
#[derive(Clone, Debug)]
pub struct Symbol {
    /// Unique in its model: `#ff8800`, `space`, `corner 1`.
    pub(crate) name: String,
    /// The name without an orientation's number.
    pub(crate) family: String,
    /// Empty until `assign_glyphs` has run, unless the input gave one.
    pub(crate) glyph: String,
    /// The colour of the pixel, of the glyph's ink, or of the art on average.
    pub(crate) color: Color,
    /// Whether the input gave the glyph, and the colour.
    pub(crate) own_glyph: bool,
    pub(crate) own_color: bool,
    /// What lies behind the glyph.
    pub(crate) background: Option<Color>,
    /// A tile's image or block of voxels.
    pub(crate) art: Option<Raster<Color>>,
    pub(crate) tags: Vec<String>,
    /// The label of each side that is not blank.
    pub(crate) edges: BySide<String>,
}

impl Symbol {
    /// Its name in CSV and JSON: `#ff8800`, `space` or `corner 1`. No two symbols of one input share a name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its glyph in text.
    pub fn glyph(&self) -> &str {
        &self.glyph
    }

    /// Its colour as red, green, blue and opacity: for a glyph that of its ink, and for an image the mean.
    pub fn rgba(&self) -> [u8; 4] {
        self.color.0
    }

    pub(crate) fn named(name: &str) -> Self {
        let (glyph, own_glyph, own_color, background, art, tags, edges) = Default::default();
        let (name, family, color) = (name.to_owned(), name.to_owned(), Color::INK);
        Self {
            name,
            family,
            glyph,
            color,
            own_glyph,
            own_color,
            background,
            art,
            tags,
            edges,
        }
    }

    pub(crate) fn of_color(color: Color) -> Self {
        Self {
            color,
            own_color: true,
            ..Self::named(&color.to_string())
        }
    }

    pub(crate) fn of_glyph(glyph: &str) -> Self {
        let mut symbol = Self::named(if glyph == " " { "space" } else { glyph });
        symbol.glyph = glyph.to_owned();
        symbol.own_glyph = true;
        symbol.label_lines_of(glyph);
        symbol
    }

    /// The label on `side`, which is empty for a blank edge.
    pub(crate) fn edge(&self, side: Side) -> &str {
        self.edges.get(&side).map_or("", String::as_str)
    }

    pub(crate) fn set_edge(&mut self, side: Side, label: &str) {
        if label.is_empty() {
            self.edges.remove(&side);
        } else {
            self.edges.insert(side, label.to_owned());
        }
    }

    /// Labels each side that a box-drawing `glyph` reaches as a line.
    pub(crate) fn label_lines_of(&mut self, glyph: &str) {
        for (&side, stroke) in Square.sides().iter().zip(glyph::arms(glyph)) {
            if stroke > 0 {
                self.set_edge(side, LINE);
            }
        }
    }

    /// Whether the edge on `side` has this label, whole or as a part of a lopsided one.
    pub(crate) fn has_edge(&self, side: Side, label: &str) -> bool {
        let edge = self.edge(side);
        !label.is_empty() && (edge == label || edge.split('/').any(|part| part == label))
    }
}

/// From the least ink to the most.
const RAMP: &str = " .`',-:_;~\"^!|/\\<>()+=[]{}*ilrcvxztjfsnu1oae7yLJTYCIFkhdbpq23V4Z5SX9E6PwUAGmgOKD0HRQ8NB$&WM%@#";

/// Gives each symbol whose glyph is empty one that no other has, with about as much ink as `lightness` says.
/// `?` is left for undecided cells.
pub fn assign_glyphs(glyphs: &mut [String], lightness: impl Fn(usize) -> f32) {
    let taken: FxHashSet<String> = glyphs.iter().cloned().collect();
    let mut bare: Vec<(f32, usize)> = (0..glyphs.len())
        .filter(|&at| glyphs[at].is_empty())
        .map(|at| (lightness(at), at))
        .collect();
    bare.sort_by(|a, b| a.0.total_cmp(&b.0));
    // Past ASCII come narrow letters and Braille, and only then wide ideographs and syllables.
    let beyond = [
        '\u{100}'..='\u{24f}',
        '\u{410}'..='\u{44f}',
        '\u{2801}'..='\u{28ff}',
        '\u{1401}'..='\u{166c}',
        '\u{4e00}'..='\u{9fa5}',
        '\u{ac00}'..='\u{d7a3}',
    ];
    let all = RAMP
        .chars()
        .chain(beyond.into_iter().flatten())
        .map(String::from)
        .filter(|glyph| !taken.contains(glyph));
    let ascii = RAMP
        .chars()
        .filter(|glyph| !taken.contains(&glyph.to_string()))
        .count();
    let free: Vec<String> = all.take(ascii.max(bare.len())).collect();

    let (darkest, lightest) = (
        bare.first().map_or(0.0, |entry| entry.0),
        bare.last().map_or(0.0, |entry| entry.0),
    );
    let mut next = 0;
    for (rank, &(light, at)) in bare.iter().enumerate() {
        let level = if lightest > darkest {
            (light - darkest) / (lightest - darkest)
        } else {
            light
        };
        let ideal = (level * (free.len() - 1) as f32).round() as usize;
        let chosen = ideal.clamp(next, free.len() - (bare.len() - rank));
        glyphs[at].clone_from(&free[chosen]);
        next = chosen + 1;
    }
}
