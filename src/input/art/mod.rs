//! Pixels and voxels: images, MagicaVoxel models, and folders of tile images.

mod exif;
pub mod folder;
mod image;
mod read;
mod vox;

pub use read::read_art;
