//! Walks the scene graph of a `.vox` file to find which models are visible, and where they stand.

use std::array;

use super::contents::{Contents, Model, NodeKind, too_many_nodes};
use super::corrupt;
use super::transform::{Position, Transform};
use crate::error::{Error, Result};
use crate::grid::Point;
use crate::limits;

/// The longest side that a model can have, because each coordinate of a voxel is stored in one
/// byte.
const MAX_MODEL_SIDE: usize = 256;
const ROOT_ID: u32 = 0;

/// One placement of a model in the scene. The same model can be placed several times.
pub struct Instance<'a> {
    pub model: &'a Model<'a>,
    transform: Transform,
}

impl<'a> Instance<'a> {
    fn new(model: &'a Model<'a>, transform: Transform) -> Result<Self> {
        let sides = model.size.axes();
        if !sides.iter().all(|side| (1..=MAX_MODEL_SIDE).contains(side)) {
            return Err(corrupt());
        }
        Ok(Self { model, transform })
    }

    /// Returns the position in the scene of the model's voxel at `point`. A model rotates about its
    /// centre, which is half its size rounded down.
    pub fn position_of(&self, point: Point) -> Position {
        let middle = self.model.size.axes().map(|side| side / 2);
        let from_middle = array::from_fn(|axis| point[axis] as i64 - middle[axis] as i64);
        self.transform.voxel(from_middle)
    }

    pub fn opposite_corners(&self) -> [Position; 2] {
        let last = self.model.size.axes().map(|side| side - 1);
        [self.position_of([0; 3]), self.position_of(last)]
    }
}

/// Returns every visible placement of a model, in the order of the scene graph.
pub fn visible_instances<'a>(contents: &'a Contents<'a>) -> Result<Vec<Instance<'a>>> {
    if contents.nodes.is_empty() {
        let model = model_without_scene(contents)?;
        return Ok(vec![Instance::new(model, Transform::default())?]);
    }
    let mut walk = Walk {
        contents,
        instances: Vec::new(),
        visit_count: 0,
    };
    walk.visit(ROOT_ID, Transform::default(), 0)?;
    Ok(walk.instances)
}

fn model_without_scene<'a>(contents: &'a Contents<'a>) -> Result<&'a Model<'a>> {
    let count = contents.models.len();
    if count > 1 && !contents.is_animation {
        let message = format!("it holds {count} models, and no scene that places them");
        return Err(Error::new(message).hint("arrange the models in MagicaVoxel and save again"));
    }
    contents.models.first().ok_or_else(corrupt)
}

struct Walk<'a> {
    contents: &'a Contents<'a>,
    instances: Vec<Instance<'a>>,
    /// The number of nodes visited so far. A node counts each time that it is reached, because
    /// groups can share their children.
    visit_count: usize,
}

impl Walk<'_> {
    /// Collects the visible models at and below the node `id`. `outer` is the combined transform of
    /// the node's ancestors, and `depth` is the number of ancestors.
    fn visit(&mut self, id: u32, outer: Transform, depth: usize) -> Result<()> {
        self.count_visit(depth)?;
        let contents = self.contents;
        let node = contents.nodes.get(&id).ok_or_else(corrupt)?;
        if node.is_hidden {
            return Ok(());
        }

        match node.kind {
            NodeKind::Transform {
                child,
                layer,
                transform,
            } => {
                // The root node stands for the whole scene, so hiding a layer never hides it.
                if id == ROOT_ID || !contents.hidden_layers.contains(&layer) {
                    self.visit(child, outer.after(transform), depth + 1)?;
                }
            }
            NodeKind::Group { children } => {
                for &child in children {
                    self.visit(u32::from_le_bytes(child), outer, depth + 1)?;
                }
            }
            NodeKind::Shape { model: Some(index) } => {
                let model = contents.models.get(index as usize).ok_or_else(corrupt)?;
                self.instances.push(Instance::new(model, outer)?);
            }
            NodeKind::Shape { model: None } => {}
        }
        Ok(())
    }

    fn count_visit(&mut self, depth: usize) -> Result<()> {
        self.visit_count += 1;
        if self.visit_count > limits::SCENE_NODES {
            return Err(too_many_nodes());
        }
        if depth > limits::SCENE_NESTING {
            let message = format!(
                "its scene contains itself, or is nested more than {} deep",
                limits::SCENE_NESTING
            );
            return Err(Error::new(message).hint("ungroup the models and save again"));
        }
        Ok(())
    }
}
