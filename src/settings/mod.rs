//! How options are defined and parsed, and the typed values of the options that are not rules.

mod definition;
mod modes;
mod parse;
mod values;

pub use definition::{Assignment, Declaration, Definition, Group};
pub use modes::{Inputs, Modes, Support};
pub use parse::{
    Parsed, check_not_empty, parse_choice, parse_mark, parse_pattern_size, parse_pin,
    parse_position, parse_seconds, parse_side, parse_size, parse_switch, parse_text,
    parse_tile_offset, parse_tile_size, parse_tolerance, parse_weight, parse_weighting,
    parse_whole, parse_within, parse_wrap,
};
pub use values::{
    AskedPin, AskedSize, GRIDS, ORDERS, Position, SearchSettings, Settings, TRANSITIONS, TileSize,
    Tolerance, VIEWPOINTS, Viewpoint, Weighting, glyph_named,
};
