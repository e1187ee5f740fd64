//! Implements Sleator and Tarjan's link-cut trees. They can join two trees, cut an edge, and test
//! whether two vertices are in the same tree, each in logarithmic time.
//!
//! Each tree is split into paths, and each path is stored as a splay tree that is ordered by depth.
//! The parent pointer of a splay tree's root points to the vertex that the path hangs from. That
//! vertex does not list the root among its children.

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct Vertex {
    parent: u32,
    children: [u32; 2],
    /// Whether the left and right children still have to be swapped throughout this vertex's splay
    /// subtree. The swap reverses a path, and is applied lazily.
    is_flipped: bool,
}

#[derive(Clone, Debug)]
pub struct Forest {
    vertices: Vec<Vertex>,
    /// A scratch buffer for `splay`, which is reused so that splaying does not allocate.
    ancestors: Vec<usize>,
}

impl Forest {
    /// Creates a forest of `vertex_count` vertices with no edges between them.
    pub fn new(vertex_count: usize) -> Self {
        let lone = Vertex {
            parent: NONE,
            children: [NONE; 2],
            is_flipped: false,
        };
        Self {
            vertices: vec![lone; vertex_count],
            ancestors: Vec::new(),
        }
    }

    /// Returns the root of the tree that contains `vertex`. Two vertices are connected exactly when
    /// they have the same root. The root may change at the next `join` or `cut`.
    pub fn root(&mut self, vertex: usize) -> usize {
        self.expose(vertex);
        let mut root = vertex;
        while let Some(above) = self.child(root, 0) {
            root = above;
            self.push_flip(root);
        }
        self.splay(root);
        root
    }

    /// Adds an edge between `first` and `second`, which must be in different trees.
    pub fn join(&mut self, first: usize, second: usize) {
        self.make_root(first);
        self.vertices[first].parent = second as u32;
    }

    /// Removes the edge between `first` and `second`, which must have been added by `join`.
    pub fn cut(&mut self, first: usize, second: usize) {
        self.make_root(first);
        self.expose(second);
        self.vertices[second].children[0] = NONE;
        self.vertices[first].parent = NONE;
    }

    fn make_root(&mut self, vertex: usize) {
        self.expose(vertex);
        self.vertices[vertex].is_flipped ^= true;
    }

    /// Rearranges the paths so that a single path runs from the tree's root to `vertex`, and moves
    /// `vertex` to the top of that path's splay tree. This is the "access" operation of link-cut
    /// trees.
    fn expose(&mut self, vertex: usize) {
        let mut below = NONE;
        let mut current = vertex as u32;
        while current != NONE {
            self.splay(current as usize);
            self.vertices[current as usize].children[1] = below;
            below = current;
            current = self.vertices[current as usize].parent;
        }
        self.splay(vertex);
    }

    fn child(&self, vertex: usize, side: usize) -> Option<usize> {
        let child = self.vertices[vertex].children[side];
        (child != NONE).then_some(child as usize)
    }

    /// Returns the parent of `vertex` in its splay tree, and which child of that parent `vertex` is
    /// (0 for left, 1 for right). Returns `None` for the root of a splay tree.
    fn place(&self, vertex: usize) -> Option<(usize, usize)> {
        let parent = self.vertices[vertex].parent;
        if parent == NONE {
            return None;
        }
        let parent = parent as usize;
        let children = self.vertices[parent].children;
        let side = children
            .iter()
            .position(|&child| child as usize == vertex)?;
        Some((parent, side))
    }

    fn push_flip(&mut self, vertex: usize) {
        if !self.vertices[vertex].is_flipped {
            return;
        }
        self.vertices[vertex].is_flipped = false;
        self.vertices[vertex].children.reverse();
        for side in 0..2 {
            if let Some(child) = self.child(vertex, side) {
                self.vertices[child].is_flipped ^= true;
            }
        }
    }

    /// Brings `vertex` to the top of its splay tree.
    fn splay(&mut self, vertex: usize) {
        let mut ancestor = Some(vertex);
        while let Some(current) = ancestor {
            self.ancestors.push(current);
            ancestor = self.place(current).map(|(parent, _)| parent);
        }
        while let Some(current) = self.ancestors.pop() {
            self.push_flip(current);
        }
        while let Some((parent, side)) = self.place(vertex) {
            match self.place(parent) {
                Some((_, parent_side)) if parent_side == side => self.rotate(parent),
                Some(_) => self.rotate(vertex),
                None => {}
            }
            self.rotate(vertex);
        }
    }

    /// Rotates `vertex` above its parent in the splay tree, which keeps the left-to-right order of
    /// the vertices.
    fn rotate(&mut self, vertex: usize) {
        let Some((parent, side)) = self.place(vertex) else {
            return;
        };
        if let Some((grandparent, parent_side)) = self.place(parent) {
            self.vertices[grandparent].children[parent_side] = vertex as u32;
        }
        self.vertices[vertex].parent = self.vertices[parent].parent;
        self.vertices[parent].children[side] = self.vertices[vertex].children[1 - side];
        if let Some(inner) = self.child(vertex, 1 - side) {
            self.vertices[inner].parent = parent as u32;
        }
        self.vertices[vertex].children[1 - side] = parent as u32;
        self.vertices[parent].parent = vertex as u32;
    }
}

#[cfg(test)]
mod tests {
    use super::Forest;
    use crate::solve::Random;

    const VERTEX_COUNT: usize = 30;

    fn are_joined(edges: &[[usize; 2]], from: usize, to: usize) -> bool {
        let mut reached = vec![from];
        for _ in 0..edges.len() {
            for &[a, b] in edges {
                if reached.contains(&a) != reached.contains(&b) {
                    reached.extend([a, b]);
                }
            }
        }
        reached.contains(&to)
    }

    #[test]
    fn it_agrees_with_a_list_of_edges() {
        let mut random = Random::new(1);
        let mut forest = Forest::new(VERTEX_COUNT);
        let mut edges = Vec::new();
        for _ in 0..3000 {
            let [a, b] = [0; 2].map(|_| random.below(VERTEX_COUNT));
            let is_joined = are_joined(&edges, a, b);
            assert_eq!(forest.root(a) == forest.root(b), is_joined);
            if !is_joined {
                forest.join(a, b);
                edges.push([a, b]);
            } else if !edges.is_empty() {
                let [a, b] = edges.swap_remove(random.below(edges.len()));
                forest.cut(b, a);
            }
        }
    }
}
