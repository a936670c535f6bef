//! Turning the log of the last pass into findings with paths and names.

use std::collections::{HashMap, HashSet};

use super::analyzer::Analyzer;
use super::findings::{Analysis, Attachment, Effect, Placement, Unresolved, Write};
use super::heap::{Kind, Source};
use super::log::{Gap, LoggedWrite};
use super::values::{MAX_TEXT_LENGTH, ObjectId};
use crate::format::actionscript::names::Name;

impl Analyzer<'_> {
    pub fn report(&self) -> Analysis {
        let mut analysis = Analysis::default();
        let mut resized = HashSet::new();
        for write in self.log.writes.keys() {
            if write.effect == Effect::Adjusts && write.property != write.property.stored() {
                resized.insert((write.clip, write.property.stored()));
            }
        }
        let mut indices = HashMap::new();
        for (logged, &value) in &self.log.writes {
            let LoggedWrite { clip, property, mut effect, .. } = *logged;
            let mut value = value;
            // Components save their size, reset their scale and then restore the size.
            if value == Some(1.0)
                && property == property.stored()
                && resized.contains(&(clip, property))
            {
                effect = Effect::Adjusts;
                value = None;
            }
            let location = self.write_location(logged);
            let next = analysis.writes.len();
            let index = *indices.entry((clip, property, effect, location.clone())).or_insert(next);
            if index == next {
                analysis.writes.push(Write {
                    path: self.path(clip),
                    property,
                    effect,
                    value,
                    location,
                });
                if let Some(placement) = self.placement(clip) {
                    analysis.by_placement.entry(placement).or_default().push(index);
                }
            } else if analysis.writes[index].value != value {
                analysis.writes[index].value = None;
            }
        }
        let mut seen = HashSet::new();
        for &(clip, function) in &self.log.attachments {
            let location = self.location(function);
            if seen.insert((clip, location.clone())) {
                analysis.attachments.push(Attachment { symbol: self.path(clip), location });
            }
        }
        analysis.unresolved = self.unresolved();
        analysis
    }

    fn placement(&self, clip: ObjectId) -> Option<Placement> {
        let clip = self.heap.clip(clip)?;
        let Some((parent, index)) = clip.placement else {
            return Some(Placement::new(clip.symbol, None));
        };
        let (holder, child) = self.placed_child(parent, index)?;
        Some(Placement::new(holder, Some(child.step.clone())))
    }

    fn unresolved(&self) -> Vec<Unresolved> {
        let mut unresolved = Vec::new();
        if self.log.is_incomplete {
            let description = "some scripts were not read, because that would take too long".into();
            unresolved.push(Unresolved { location: "the movie".into(), description });
        }
        for offset in &self.log.damaged_tags {
            let location = format!("the DoABC tag at byte {offset}");
            unresolved.push(Unresolved { location, description: describe(Gap::Undecodable) });
        }
        let mut seen = HashSet::new();
        for &(function, index, gap) in &self.log.gaps {
            let code = self.heap.closure(function).and_then(|closure| closure.code);
            let is_resolved = code.is_some_and(|code| self.log.resolved.contains(&(code, index)));
            if is_resolved && matches!(gap, Gap::UnknownObject(_) | Gap::UnknownSymbol) {
                continue;
            }
            let location = self.location(function);
            if seen.insert((location.clone(), gap)) {
                unresolved.push(Unresolved { location, description: describe(gap) });
            }
        }
        unresolved
    }

    fn write_location(&self, write: &LoggedWrite) -> String {
        let caller = self.location(write.caller);
        if write.writer == write.caller {
            return caller;
        }
        let helper = match self.heap[write.writer].owner {
            Some((owner, name)) if self.is_built_in(owner) => self.member_name(name),
            _ => self.location(write.writer),
        };
        format!("{caller}, through {helper}")
    }

    fn member_name(&self, name: Name) -> String {
        let text = self.program.names.text(name);
        let plain = text.strip_prefix("__set__").or(text.strip_prefix("__get__")).unwrap_or(text);
        plain.chars().take(MAX_TEXT_LENGTH).collect()
    }

    /// Returns the name under which a modder would look for a function in a decompiler.
    fn location(&self, function: ObjectId) -> String {
        // An inner function is named with the outermost function or script around it.
        let mut outermost = function;
        while self.declared_name(outermost).is_none()
            && let Some(Source::Inside(outer)) = self.heap.closure(outermost).map(|own| own.source)
        {
            outermost = outer;
        }
        let outer = self.declared_name(outermost).unwrap_or_else(|| "a function".into());
        match self.heap[function].owner {
            _ if outermost == function => outer,
            Some((_, name)) => format!("{} in {outer}", self.member_name(name)),
            None => format!("a function in {outer}"),
        }
    }

    /// Returns the name of a script, a class, a method or a global function.
    fn declared_name(&self, function: ObjectId) -> Option<String> {
        match self.heap.closure(function)?.source {
            Source::Frame(symbol, frame) => return Some(format!("frame {frame} of {symbol}")),
            Source::InitAction(symbol) => return Some(format!("the init action of {symbol}")),
            Source::Event(symbol) => return Some(format!("an event handler of {symbol}")),
            Source::Declared | Source::Inside(_) => {}
        }
        let (owner, name) = self.heap[function].owner?;
        let name = self.member_name(name);
        let class = match self.heap[owner].kind {
            _ if self.heap[function].prototype.is_some() => {
                return Some(format!("{name}'s constructor"));
            }
            _ if owner == self.global => return Some(name),
            Kind::Prototype(class) => class,
            Kind::Function(_) => owner,
            _ => return None,
        };
        let (_, class) = self.heap[class].owner?;
        Some(format!("{}.{name}", self.member_name(class)))
    }
}

fn describe(gap: Gap) -> String {
    match gap {
        Gap::UnknownObject(property) => {
            return format!("it writes `{}` of an object that is not known", property.name());
        }
        Gap::UnknownProperty => "it writes a property whose name is computed",
        Gap::UnknownSymbol => "it creates a symbol whose name is not known",
        Gap::Undecodable => "its bytecode cannot be decoded",
        Gap::TooDeep => "its calls are nested too deeply to follow",
        Gap::TooLong => "it was not read to its end, because that would take too long",
        Gap::TooManyObjects => "it chooses among too many objects to follow them all",
    }
    .into()
}
