//! Walks the tree, and writes a group for each display object, nested inside those of its masks.

use std::collections::HashMap;

use kurbo::Affine;

use super::clips::{self, BackdropUsers, ClipPath};
use super::effects::Effects;
use super::live::shortened;
use super::writer::SvgWriter;
use super::xml::{Escaped, Transform, append};
use crate::draw::Error;
use crate::draw::art::inverse;
use crate::draw::tree::{Group, Leaf, LeafRole, Node, NodeKind, Visibility};

/// A group whose end tag has not been written yet, or the root of the tree, which has no tags.
struct OpenGroup {
    /// The index of the first node that is not inside it.
    end: usize,
    world: Affine,
    effects: Effects,
    /// The length of the part of its path that its children's paths start with.
    path_length: usize,
    /// The offset of its content in the body.
    content_start: usize,
    /// The clip paths that its children need: those that were passed down to it, and then one for
    /// each of its open clips.
    clip_paths: Vec<ClipPath>,
    /// The index of the first node that is not inside each of those clips, from the outermost.
    clip_ends: Vec<usize>,
    /// The end tags for the first of `clip_paths`, whose groups are open.
    clip_end_tags: Vec<&'static str>,
    /// False for masks, hidden objects, and everything inside them.
    is_drawn: bool,
}

/// A mask that the walk has passed.
struct Mask {
    /// The world matrix of its parent.
    space: Affine,
    /// Its clip path, once a clip has needed that.
    clip_path: Option<ClipPath>,
}

struct Walk<'w, 'a> {
    writer: &'w mut SvgWriter<'a>,
    /// The innermost open group.
    current: OpenGroup,
    /// The groups around it, from the outermost.
    ancestors: Vec<OpenGroup>,
    /// The path of the latest group.
    path: String,
    /// The masks by the index of their node.
    masks: HashMap<usize, Mask>,
    backdrop_users: BackdropUsers,
}

impl SvgWriter<'_> {
    /// Writes all the nodes of the tree.
    pub(super) fn write_objects(&mut self) -> Result<(), Error> {
        let tree = self.tree;
        if let Some(subject) = tree.root().children().next()
            && subject.group().is_some_and(|group| group.visibility() == Visibility::Mask)
        {
            return self.write_silhouette(subject);
        }
        let root = OpenGroup {
            end: tree.nodes.len(),
            world: Affine::IDENTITY,
            effects: Effects::default(),
            path_length: 0,
            content_start: self.body.len(),
            clip_paths: Vec::new(),
            clip_ends: Vec::new(),
            clip_end_tags: Vec::new(),
            is_drawn: true,
        };
        let mut walk = Walk {
            writer: self,
            current: root,
            ancestors: Vec::new(),
            path: String::new(),
            masks: HashMap::new(),
            backdrop_users: BackdropUsers::default(),
        };
        let mut index = 1;
        while index < tree.nodes.len() {
            index = walk.enter(tree.node(index))?;
            walk.close_all_before(index);
            walk.writer.check_size(0)?;
        }
        walk.close_clip_groups(0);
        Ok(())
    }
}

impl Walk<'_, '_> {
    /// Starts on a node, and returns the index of the next node to visit.
    fn enter(&mut self, node: Node<'_>) -> Result<usize, Error> {
        let end = node.data().end;
        match node.kind() {
            NodeKind::Root => {}
            NodeKind::Group(group) => {
                self.open_group(node, group);
                if self.writer.is_live() && !self.current.is_drawn {
                    return Ok(end);
                }
            }
            NodeKind::Clip(clip) if self.current.is_drawn && end > node.index + 1 => {
                if let Some(clip_path) = self.clip_path(clip.mask)? {
                    self.current.clip_paths.push(clip_path);
                    self.current.clip_ends.push(end);
                }
            }
            NodeKind::Leaf(leaf) if self.current.is_drawn => self.write_leaf(leaf)?,
            NodeKind::Clip(_) | NodeKind::Leaf(_) => {}
        }
        Ok(node.index + 1)
    }

    /// Ends the groups and the clips that do not contain the node at `index`.
    fn close_all_before(&mut self, index: usize) {
        while self.current.end <= index
            && let Some(parent) = self.ancestors.pop()
        {
            self.close_clip_groups(0);
            let effects = std::mem::replace(&mut self.current, parent).effects;
            let body = &mut self.writer.body;
            *body += &effects.closing;
            if let Some(id) = effects.layer_mask {
                self.close_clip_groups(0);
                let body = &mut self.writer.body;
                body.insert_str(self.current.content_start, &format!("<g mask=\"url(#{id})\">\n"));
                *body += "</g>\n";
            }
        }
        while self.current.clip_ends.pop_if(|end| *end <= index).is_some() {
            self.current.clip_paths.pop();
        }
        self.close_clip_groups(self.current.clip_paths.len());
    }

    /// Returns the clip path of the mask at a node, and defines it on first use. Returns `None` if
    /// the mask is inside an object that is not written.
    fn clip_path(&mut self, node: usize) -> Result<Option<ClipPath>, Error> {
        let Some(mask) = self.masks.get_mut(&node) else { return Ok(None) };
        if mask.clip_path.is_none() {
            let id = self.writer.define_mask(self.writer.tree.node(node), mask.space)?;
            mask.clip_path = Some(ClipPath { id: id.into(), space: mask.space });
        }
        Ok(mask.clip_path.clone())
    }

    /// Opens the groups of the clip paths that the next child needs.
    fn open_clip_groups(&mut self) {
        let group = &mut self.current;
        for clip_path in &group.clip_paths[group.clip_end_tags.len()..] {
            let tags = clip_path.tags(group.world);
            self.writer.body += &tags.opening;
            group.clip_end_tags.push(tags.closing);
        }
    }

    /// Closes the groups of clip paths until no more than `keep` are open.
    fn close_clip_groups(&mut self, keep: usize) {
        while self.current.clip_end_tags.len() > keep {
            self.writer.body += self.current.clip_end_tags.pop().unwrap_or_default();
        }
    }

    fn open_group(&mut self, node: Node<'_>, group: &Group) {
        let tree = self.writer.tree;
        if group.visibility() == Visibility::Mask && self.current.is_drawn {
            self.masks.insert(node.index, Mask { space: self.current.world, clip_path: None });
        }
        // These clip paths go inside the group instead of around it.
        let mut clip_paths = Vec::new();
        if !self.current.clip_paths.is_empty() && self.backdrop_users.contains(tree, node) {
            self.close_clip_groups(0);
            clip_paths.clone_from(&self.current.clip_paths);
        } else {
            self.open_clip_groups();
        }
        let is_drawn = self.current.is_drawn && group.visibility() == Visibility::Drawn;
        let mut effects = Effects::default();
        if is_drawn {
            let own = if clips::blends(group) { std::mem::take(&mut clip_paths) } else { vec![] };
            effects = self.writer.effects(node, group, &own);
        }

        let step = &tree.steps[group.step.clone()];
        let transform = self.transform(group.transform());
        let is_live = self.writer.is_live();
        let body = &mut self.writer.body;
        if is_live {
            append!(*body, r#"<g data-step="{}"{transform}{}"#, Escaped(step), effects.opening);
        } else {
            self.path.truncate(self.current.path_length);
            self.path += step;
            let path = Escaped(&self.path);
            append!(*body, r#"<g data-path="{path}"{transform}{}"#, effects.opening);
            if node.children().next().is_some_and(|child| child.group().is_some()) {
                body.push('\n');
            }
        }
        let opened = OpenGroup {
            end: node.data().end,
            world: group.world(),
            effects,
            // The main timeline's children have no slash in front of their paths.
            path_length: if self.path == "/" { 0 } else { self.path.len() },
            content_start: body.len(),
            clip_paths,
            clip_ends: Vec::new(),
            clip_end_tags: Vec::new(),
            is_drawn,
        };
        self.ancestors.push(std::mem::replace(&mut self.current, opened));
    }

    fn write_leaf(&mut self, leaf: &Leaf) -> Result<(), Error> {
        self.open_clip_groups();
        if leaf.role() == LeafRole::Art {
            return self.writer.write_instance(leaf);
        }
        if leaf.transform() == self.current.world {
            self.writer.write_paths(leaf);
        } else if let Some(to_local) = inverse(self.current.world) {
            let transform = self.transform(to_local * leaf.transform());
            append!(self.writer.body, "<g{transform}>");
            self.writer.write_paths(leaf);
            self.writer.body += "</g>";
        }
        Ok(())
    }

    fn transform(&self, matrix: Affine) -> Transform {
        Transform("transform", if self.writer.is_live() { shortened(matrix) } else { matrix })
    }
}
