//! The choices that a user has about how a map is written, whatever its format.

use super::text::TextStyle;
use crate::model::Model;
use crate::render::Style;
use crate::settings::Settings;

#[derive(Clone, Debug)]
pub struct OutputStyle {
    /// How many times each pixel of a picture or a sheet is enlarged.
    pub scale: usize,
    pub picture: Style,
    pub text: TextStyle,
    /// The text that CSV has for a hole, which is a cell that is left out of the map.
    pub csv_hole: String,
    /// Whether a Tiled map refers to the input's own tilesets instead of a sheet beside it.
    pub keeps_tilesets: bool,
}

impl OutputStyle {
    pub fn plain(model: &Model) -> Self {
        Self {
            scale: 1,
            picture: Style::default(),
            text: TextStyle::plain(model),
            csv_hole: String::new(),
            keeps_tilesets: false,
        }
    }

    /// Returns the plain style with the marks that `--unknown` and `--hole` ask for.
    pub fn with_marks(model: &Model, settings: &Settings) -> Self {
        let mut style = Self::plain(model);
        style.csv_hole = settings.hole.clone().unwrap_or_default();
        style.text.unknown = settings.unknown_mark().to_owned();
        style.text.hole = settings.hole_mark().to_owned();
        style
    }
}
