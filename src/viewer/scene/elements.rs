//! The differences between the SVG elements of two pictures.
//!
//! Elements are numbered in document order. Number 0 is the page's own group, which holds the
//! picture. All numbers in [`Changes`] are those of the earlier picture.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use serde::Serialize;

/// How many earlier elements are tried as the counterpart of a new one that has no match by step.
const MAX_LOOKAHEAD: usize = 4;
const STEP_ATTRIBUTE: &str = "data-step";

/// What the page must do to its elements.
#[derive(Default, Serialize)]
pub struct Changes {
    /// For each attribute's name: the elements, each with its new value, or `None` to remove it.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    set: BTreeMap<String, Vec<(usize, Option<String>)>>,
    /// The elements whose transform changes to `matrix(…)` of these terms. If there are only two,
    /// they are the translation, and the other terms stay.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    transform: Vec<(usize, String)>,
    /// The markup of the new elements. The rows of a list often have the same, which is sent once.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pieces: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    insert: Vec<Insertion>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    remove: Vec<usize>,
}

#[derive(Serialize)]
struct Insertion {
    parent: usize,
    /// The child that the markup goes in front of. Without one, it goes at the end.
    #[serde(skip_serializing_if = "Option::is_none")]
    before: Option<usize>,
    /// The index in [`Changes::pieces`] of each new child.
    pieces: Vec<usize>,
}

struct Element {
    /// The start tag's place in the markup, without its brackets.
    tag: Range<usize>,
    /// The whole element's place in the markup.
    whole: Range<usize>,
    /// One past the number of its last descendant.
    end: usize,
}

/// The body of a live picture, with an index of its elements.
pub struct Elements {
    markup: String,
    elements: Vec<Element>,
}

impl Default for Elements {
    fn default() -> Self {
        Self::parse(String::new())
    }
}

impl Elements {
    /// Indexes markup of the SVG writer, which escapes all brackets and quotes in its values.
    pub fn parse(markup: String) -> Self {
        let mut elements = vec![Element { tag: 0..0, whole: 0..markup.len(), end: 1 }];
        let mut open = Vec::new();
        let mut position = 0;
        while let Some(start) = markup[position..].find('<').map(|offset| position + offset)
            && let Some(length) = markup[start..].find('>')
        {
            position = start + length + 1;
            let tag = start + 1..start + length;
            let count = elements.len();
            if !markup[tag.clone()].starts_with('/') {
                if !markup[tag.clone()].ends_with('/') {
                    open.push(count);
                }
                elements.push(Element { tag, whole: start..position, end: count + 1 });
            } else if let Some(number) = open.pop() {
                elements[number].whole.end = position;
                elements[number].end = count;
            }
        }
        elements[0].end = elements.len();
        Self { markup, elements }
    }

    fn tag(&self, number: usize) -> &str {
        &self.markup[self.elements[number].tag.clone()]
    }

    fn whole(&self, number: usize) -> &str {
        &self.markup[self.elements[number].whole.clone()]
    }

    fn name(&self, number: usize) -> &str {
        self.tag(number).split([' ', '/']).next().unwrap_or_default()
    }

    /// Iterates over the name and the escaped value of each attribute.
    fn attributes(&self, number: usize) -> impl Iterator<Item = (&str, &str)> {
        let mut parts = self.tag(number)[self.name(number).len()..].split('"');
        std::iter::from_fn(move || Some((parts.next()?.trim_matches([' ', '=']), parts.next()?)))
    }

    fn attribute(&self, number: usize, name: &str) -> Option<&str> {
        self.attributes(number).find(|&(own_name, _)| own_name == name).map(|(_, value)| value)
    }

    /// Returns what an object's path adds to that of its parent.
    fn step(&self, number: usize) -> Option<&str> {
        self.attribute(number, STEP_ATTRIBUTE)
    }

    fn children(&self, number: usize) -> Vec<usize> {
        let mut children = Vec::new();
        let mut child = number + 1;
        while child < self.elements[number].end {
            children.push(child);
            child = self.elements[child].end;
        }
        children
    }

    /// Returns the changes that turn these elements into `new`, or `None` if they are the same.
    pub fn changes_to(&self, new: &Self) -> Option<Changes> {
        if self.markup == new.markup {
            return None;
        }
        let comparison = Comparison {
            old: self,
            new,
            changes: Changes::default(),
            pending: vec![(0, 0)],
            piece_indices: HashMap::new(),
        };
        Some(comparison.run())
    }
}

struct Comparison<'a> {
    old: &'a Elements,
    new: &'a Elements,
    changes: Changes,
    /// The pairs of an old element and its new counterpart that have not been compared yet.
    pending: Vec<(usize, usize)>,
    piece_indices: HashMap<&'a str, usize>,
}

impl<'a> Comparison<'a> {
    fn run(mut self) -> Changes {
        while let Some((old, new)) = self.pending.pop() {
            if self.old.whole(old) != self.new.whole(new) {
                self.compare_attributes(old, new);
                self.compare_children(old, new);
            }
        }
        self.changes
    }

    fn compare_attributes(&mut self, old: usize, new: usize) {
        if self.old.tag(old) == self.new.tag(new) {
            return;
        }
        for (name, value) in self.new.attributes(new) {
            let old_value = self.old.attribute(old, name);
            if old_value == Some(value) {
                continue;
            }
            if name == "transform"
                && let Some(terms) = changed_terms(old_value, value)
            {
                self.changes.transform.push((old, terms.into()));
            } else {
                self.set(old, name, Some(unescape(value)));
            }
        }
        for (name, _) in self.old.attributes(old) {
            if self.new.attribute(new, name).is_none() {
                self.set(old, name, None);
            }
        }
    }

    fn set(&mut self, element: usize, name: &str, value: Option<String>) {
        self.changes.set.entry(name.into()).or_default().push((element, value));
    }

    /// Pairs the children that have the same step, and then the others between those.
    fn compare_children(&mut self, old_parent: usize, new_parent: usize) {
        let old_children = self.old.children(old_parent);
        let new_children = self.new.children(new_parent);
        let mut old_positions = HashMap::new();
        for (position, &child) in old_children.iter().enumerate() {
            if let Some(step) = self.old.step(child) {
                old_positions.insert(step, position);
            }
        }
        let mut old_start = 0;
        let mut new_start = 0;
        for (new_position, &child) in new_children.iter().enumerate() {
            if let Some(&old_position) =
                self.new.step(child).and_then(|step| old_positions.get(step))
                && old_position >= old_start
            {
                let counterpart = old_children[old_position];
                let old_run = &old_children[old_start..old_position];
                let new_run = &new_children[new_start..new_position];
                self.compare_runs(old_parent, old_run, new_run, Some(counterpart));
                self.pending.push((counterpart, child));
                old_start = old_position + 1;
                new_start = new_position + 1;
            }
        }
        self.compare_runs(old_parent, &old_children[old_start..], &new_children[new_start..], None);
    }

    /// Turns one run of siblings into another. `next` is the old sibling that follows the run.
    fn compare_runs(
        &mut self,
        parent: usize,
        mut old_run: &[usize],
        new_run: &[usize],
        next: Option<usize>,
    ) {
        for &new in new_run {
            let is_similar = |&old: &usize| {
                self.old.name(old) == self.new.name(new)
                    && self.old.step(old).is_some() == self.new.step(new).is_some()
            };
            if let Some(skipped) = old_run.iter().take(MAX_LOOKAHEAD).position(is_similar) {
                self.changes.remove.extend(&old_run[..skipped]);
                self.pending.push((old_run[skipped], new));
                old_run = &old_run[skipped + 1..];
            } else {
                self.insert(parent, old_run.first().copied().or(next), self.new.whole(new));
            }
        }
        self.changes.remove.extend(old_run);
    }

    fn insert(&mut self, parent: usize, before: Option<usize>, markup: &'a str) {
        let piece = *self.piece_indices.entry(markup).or_insert_with(|| {
            self.changes.pieces.push(markup.into());
            self.changes.pieces.len() - 1
        });
        match self.changes.insert.last_mut() {
            Some(last) if last.parent == parent && last.before == before => last.pieces.push(piece),
            _ => self.changes.insert.push(Insertion { parent, before, pieces: vec![piece] }),
        }
    }
}

/// Returns the terms of a transform that the page needs: all six, or only the translation.
fn changed_terms<'a>(old: Option<&str>, new: &'a str) -> Option<&'a str> {
    const FACTOR_COUNT: usize = 4;
    const PREFIX: &str = "matrix(";
    let terms = new.strip_prefix(PREFIX)?.strip_suffix(')')?;
    let (last_space, _) = terms.match_indices(' ').nth(FACTOR_COUNT - 1)?;
    let (factors, translation) = terms.split_at(last_space + 1);
    let old_terms = old.and_then(|old| old.strip_prefix(PREFIX));
    Some(if old_terms.is_some_and(|old| old.starts_with(factors)) { translation } else { terms })
}

/// Returns the text that an attribute's escaped value stands for.
fn unescape(value: &str) -> String {
    if !value.contains('&') {
        return value.into();
    }
    value.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", "\"").replace("&amp;", "&")
}
