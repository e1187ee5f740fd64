//! Gathers the models, scene nodes and palette from the chunks of a `.vox` file.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::chunks::{self, Chunk, Dictionary, Reader};
use super::corrupt;
use super::transform::Transform;
use crate::error::{Error, Result};
use crate::grid::Size;
use crate::limits;
use crate::model::Color;
use crate::model::paint::{EMPTY, Material, Palette};

pub struct Contents<'a> {
    pub models: Vec<Model<'a>>,
    /// Whether the models are the frames of an animation. Files stored animations in this way
    /// before the format had scenes.
    pub is_animation: bool,
    /// The nodes of the scene graph, keyed by node id.
    pub nodes: FxHashMap<u32, Node<'a>>,
    pub hidden_layers: FxHashSet<u32>,
    pub palette: Palette,
    /// The highest palette index that has a colour.
    pub color_count: usize,
    /// The size from the latest `SIZE` chunk, which applies to the models that follow it in the
    /// file.
    next_size: Option<Size>,
}

pub struct Model<'a> {
    pub size: Size,
    /// The model's voxels, each as x, y, z and a palette index.
    pub voxels: &'a [[u8; 4]],
}

/// A node of the scene graph. An animated node has the values of its first keyframe.
pub struct Node<'a> {
    pub is_hidden: bool,
    pub kind: NodeKind<'a>,
}

pub enum NodeKind<'a> {
    Transform {
        child: u32,
        layer: u32,
        transform: Transform,
    },
    Group {
        /// The node ids of the group's children, as little-endian bytes straight from the file.
        children: &'a [[u8; 4]],
    },
    Shape {
        model: Option<u32>,
    },
}

impl<'a> Contents<'a> {
    pub fn read(bytes: &'a [u8]) -> Result<Self> {
        let mut file = Reader { rest: bytes };
        let signature = file.word()?;
        let _version = file.number()?;
        let mut main = file.chunk()?;
        if &signature != b"VOX " || &main.name != b"MAIN" {
            return Err(corrupt());
        }

        let mut contents = Self::new();
        while !main.children.rest.is_empty() {
            contents.add(main.children.chunk()?)?;
            contents.check_object_count()?;
        }
        contents.check_materials()?;
        Ok(contents)
    }

    fn new() -> Self {
        let mut contents = Self {
            models: Vec::new(),
            is_animation: false,
            nodes: FxHashMap::default(),
            hidden_layers: FxHashSet::default(),
            palette: Palette {
                colors: [Color::CLEAR; 256],
                materials: BTreeMap::new(),
                order: None,
            },
            color_count: 0,
            next_size: None,
        };
        contents.set_colors(default_palette().into_iter());
        contents
    }

    /// Stores the content of one chunk. Chunks that do not affect the voxels, such as cameras and
    /// notes, are skipped.
    fn add(&mut self, chunk: Chunk<'a>) -> Result<()> {
        let mut content = chunk.content;
        match &chunk.name {
            b"PACK" => self.is_animation = true,
            b"SIZE" => self.next_size = Some(read_size(&mut content)?),
            b"XYZI" => self.models.push(Model {
                size: self.next_size.ok_or_else(corrupt)?,
                voxels: content.words()?,
            }),
            b"nTRN" => self.add_node(content, read_transform)?,
            b"nGRP" => self.add_node(content, read_group)?,
            b"nSHP" => self.add_node(content, read_shape)?,
            b"LAYR" => self.add_layer(content)?,
            b"RGBA" => self.set_colors(content.rest.as_chunks().0.iter().copied()),
            b"IMAP" => self.palette.order = content.rest.try_into().ok(),
            b"MATL" | b"MATT" => self.add_material(chunk.name, content)?,
            _ => {}
        }
        Ok(())
    }

    fn add_node(
        &mut self,
        mut content: Reader<'a>,
        read_kind: fn(&mut Reader<'a>) -> Result<NodeKind<'a>>,
    ) -> Result<()> {
        let id = content.number()?;
        let is_hidden = is_hidden(&content.dictionary()?);
        let kind = read_kind(&mut content)?;
        self.nodes.insert(id, Node { is_hidden, kind });
        Ok(())
    }

    fn add_layer(&mut self, mut content: Reader<'a>) -> Result<()> {
        let id = content.number()?;
        let attributes = content.dictionary()?;
        if is_hidden(&attributes) {
            self.hidden_layers.insert(id);
        }
        Ok(())
    }

    /// Fills the palette with `colors`, starting at index 1, because index 0 means an empty voxel.
    fn set_colors(&mut self, colors: impl Iterator<Item = [u8; 4]>) {
        self.color_count = 0;
        for (entry, rgba) in self.palette.colors[1..].iter_mut().zip(colors) {
            *entry = Color(rgba).opaque();
            self.color_count += 1;
        }
    }

    fn add_material(&mut self, chunk_name: [u8; 4], mut content: Reader<'a>) -> Result<()> {
        let id = content.number()?;
        // MagicaVoxel also saves a material for an index that no voxel can have. Skip that
        // material.
        let index = u8::try_from(id).unwrap_or(EMPTY);
        if index == EMPTY {
            return Ok(());
        }
        let properties = match &chunk_name {
            b"MATL" => chunks::encode(&content.dictionary()?).into(),
            _ => content.rest.into(),
        };
        let material = Material {
            chunk_name,
            properties,
        };
        self.palette.materials.insert(index, material);
        Ok(())
    }

    fn check_object_count(&self) -> Result<()> {
        if self.models.len().max(self.nodes.len()) > limits::SCENE_NODES {
            return Err(too_many_nodes());
        }
        Ok(())
    }

    /// Fails if the palette's materials take too many bytes. The limit matters because every tile
    /// of a tileset may keep its own palette.
    fn check_materials(&self) -> Result<()> {
        let materials = self.palette.materials.values();
        let bytes: usize = materials.map(|material| material.properties.len()).sum();
        if bytes > limits::MATERIAL_BYTES {
            let kibibytes = limits::MATERIAL_BYTES >> 10;
            let message = format!("its materials take more than the limit of {kibibytes} KiB");
            return Err(Error::new(message)
                .hint("save the model again in MagicaVoxel, which writes far smaller materials"));
        }
        Ok(())
    }
}

pub fn too_many_nodes() -> Error {
    let message = format!(
        "its scene has more than {} models, groups and transforms, counting each copy",
        limits::SCENE_NODES
    );
    Error::new(message).hint("merge or delete some of them in MagicaVoxel")
}

fn is_hidden(attributes: &Dictionary<'_>) -> bool {
    let value = attributes.get("_hidden".as_bytes());
    value.is_some_and(|value| value == b"1")
}

fn read_size(content: &mut Reader<'_>) -> Result<Size> {
    Ok(Size {
        width: content.number()? as usize,
        height: content.number()? as usize,
        depth: content.number()? as usize,
    })
}

fn read_transform<'a>(content: &mut Reader<'a>) -> Result<NodeKind<'a>> {
    let child = content.number()?;
    let _reserved = content.number()?;
    let layer = content.number()?;

    let mut first = FirstKeyframe::default();
    for _ in 0..content.number()? {
        let keyframe = content.dictionary()?;
        first.offer(&keyframe, Transform::of_keyframe(&keyframe)?)?;
    }
    Ok(NodeKind::Transform {
        child,
        layer,
        transform: first.value.unwrap_or_default(),
    })
}

fn read_group<'a>(content: &mut Reader<'a>) -> Result<NodeKind<'a>> {
    let children = content.words()?;
    Ok(NodeKind::Group { children })
}

fn read_shape<'a>(content: &mut Reader<'a>) -> Result<NodeKind<'a>> {
    let mut first = FirstKeyframe::default();
    for _ in 0..content.number()? {
        let model = content.number()?;
        first.offer(&content.dictionary()?, model)?;
    }
    Ok(NodeKind::Shape { model: first.value })
}

/// Keeps the value of the earliest keyframe seen so far for a node. A file may list keyframes in
/// any order.
#[derive(Default)]
struct FirstKeyframe<T> {
    frame: i32,
    value: Option<T>,
}

impl<T> FirstKeyframe<T> {
    fn offer(&mut self, keyframe: &Dictionary<'_>, value: T) -> Result<()> {
        let [frame] = chunks::numbers(keyframe, "_f")?.unwrap_or([0]);
        if self.value.is_none() || frame < self.frame {
            self.frame = frame;
            self.value = Some(value);
        }
        Ok(())
    }
}

/// Returns the colours that MagicaVoxel uses if a file has no palette, from index 1 on. They are a
/// cube of six levels without black, and then ramps of red, green, blue and grey.
fn default_palette() -> Vec<[u8; 4]> {
    const CUBE: [u8; 6] = [0xff, 0xcc, 0x99, 0x66, 0x33, 0x00];
    const RAMP: [u8; 10] = [0xee, 0xdd, 0xbb, 0xaa, 0x88, 0x77, 0x55, 0x44, 0x22, 0x11];

    let cube_color = |index: usize| [CUBE[index / 36], CUBE[index / 6 % 6], CUBE[index % 6], 0xff];
    let mut colors: Vec<[u8; 4]> = (0..215).map(cube_color).collect();
    for [red, green, blue] in [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1]] {
        colors.extend(RAMP.map(|level| [red * level, green * level, blue * level, 0xff]));
    }
    colors
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_default_palette_is_that_of_another_reader() {
        let theirs = dot_vox::DEFAULT_PALETTE.iter().map(<[u8; 4]>::from);
        assert_eq!(
            super::default_palette(),
            theirs.take(255).collect::<Vec<_>>()
        );
    }
}
