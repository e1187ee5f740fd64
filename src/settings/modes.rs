//! The kinds of map and of input that an option can declare support for.

use super::values::Settings;

/// The kinds of map that an option works in. Every option works in a flat map of a fixed size, and
/// wavefold refuses it by name in any other kind that it does not declare.
#[derive(Clone, Copy, Debug)]
pub struct Modes {
    pub in_3d: bool,
    /// Whether the option works on hexagons and other grids whose rows are shifted.
    pub on_staggered_grids: bool,
    pub in_endless_maps: Support,
    pub on_the_plane: Support,
    /// Whether `wavefold export` can write the option into its program, or can safely ignore it.
    pub in_export: bool,
}

/// Whether an option works in endless maps, or on the plane.
#[derive(Clone, Copy, Debug)]
pub enum Support {
    Refused,
    Works,
    /// The option works with some values only. The function says why the given value does not.
    WorksUnless(Objection),
}

/// Returns the option and the reason why its value is refused, or `None` if the value is fine.
type Objection = fn(&Settings) -> Option<&'static str>;

impl Modes {
    /// The option works only in flat maps of a fixed size, whether of squares or of hexagons.
    pub const FINITE: Self = Self {
        in_3d: false,
        on_staggered_grids: true,
        in_endless_maps: Support::Refused,
        on_the_plane: Support::Refused,
        in_export: false,
    };

    /// The option works in every kind of map, and in `export`.
    pub const ALL: Self = Self::FINITE.and_3d().and_endless().and_plane().and_export();

    pub const fn and_3d(mut self) -> Self {
        self.in_3d = true;
        self
    }

    /// Adds endless maps, which are solved one band at a time. A rule that looks beyond a single
    /// cell must then say how far it looks, with `Planner::reach`.
    pub const fn and_endless(mut self) -> Self {
        self.in_endless_maps = Support::Works;
        self
    }

    /// Adds the plane, which is solved one part at a time. A rule that looks beyond a single cell
    /// must then say how far it looks, with `Planner::reach`.
    pub const fn and_plane(mut self) -> Self {
        self.on_the_plane = Support::Works;
        self
    }

    pub const fn and_export(mut self) -> Self {
        self.in_export = true;
        self
    }

    pub const fn but_not_staggered(mut self) -> Self {
        self.on_staggered_grids = false;
        self
    }

    pub const fn endless_unless(mut self, objection: Objection) -> Self {
        self.in_endless_maps = Support::WorksUnless(objection);
        self
    }

    pub const fn plane_unless(mut self, objection: Objection) -> Self {
        self.on_the_plane = Support::WorksUnless(objection);
        self
    }

    /// Lists the kinds of map in which the option is always refused, as help names them.
    pub fn refused_in(self) -> Vec<&'static str> {
        let is_refused = |support: Support| matches!(support, Support::Refused);
        let kinds = [
            (!self.in_3d, "3D maps"),
            (!self.on_staggered_grids, "hexagons"),
            (is_refused(self.in_endless_maps), "--endless"),
            (is_refused(self.on_the_plane), "--at"),
            (!self.in_export, "export"),
        ];
        let refused = kinds.into_iter().filter(|&(is_refused, _)| is_refused);
        refused.map(|(_, name)| name).collect()
    }
}

/// The inputs for which an option has a meaning.
#[derive(Clone, Copy, Debug)]
pub enum Inputs {
    All,
    Samples,
    /// Samples, and folders of tile images, which have no file that could say how the tiles turn.
    SamplesAndFolders,
    /// The option is a switch for samples, which a tileset may still turn off. The text is a hint
    /// that says what a tileset has instead.
    SamplesOr(&'static str),
    /// Samples that are made of pixels or voxels.
    Images,
    /// Samples that are made of glyphs or names, in text or CSV.
    Text,
    TiledMaps,
    Tilesets,
}
