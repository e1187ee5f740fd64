//! Pixels and voxels: images, Aseprite sprites, MagicaVoxel models, and folders of tile images.

mod aseprite;
mod exif;
pub mod folder;
mod image;
mod read;
pub mod samples;
mod sheet;
mod vox;

pub use read::read_art;
pub use sheet::SheetLayout;
