//! Pixels and voxels: images, MagicaVoxel models, and folders of tile images.

pub mod folder;
pub mod image;
pub mod vox;
