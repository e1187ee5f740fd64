//! Tests of the `wavefold` binary and the public library, in one executable so that they link once.

mod support;

mod apng;
mod art;
mod aseprite;
mod authoring;
mod batch;
mod biomes;
mod brute_force;
mod builtins;
mod corpus;
#[cfg(unix)]
mod docs;
mod dull_maps;
mod edited_inputs;
mod endless;
mod exif;
mod export;
mod expressions;
mod formats;
mod frames;
mod fuzz;
mod generate;
mod giving_up;
#[cfg(unix)]
mod graphics;
mod grids;
mod hard_requests;
mod help;
mod hexagons;
mod large_tilesets;
mod layout;
mod level_rules;
mod levels;
mod library;
mod limits;
mod marks;
#[cfg(target_os = "linux")]
mod memory;
mod misreading;
mod mistakes;
mod mockups;
mod multi_cell;
mod names;
#[cfg(unix)]
mod overwriting;
mod pins;
mod plane;
mod pooling;
mod record;
mod release;
mod release_0_2;
#[cfg(unix)]
mod reload;
mod rexpaint;
mod round_trip;
mod samples;
mod saved_files;
mod sheets;
#[cfg(unix)]
mod signals;
mod steering;
mod tiled;
mod tolerance;
mod typed_library;
mod verse;
#[cfg(unix)]
mod view;
mod vox_files;
mod voxels;
mod warnings;
mod weight_maps;
mod windows;
