//! Finding `stop()` in ActionScript 3, where a frame script is a method that the class's
//! constructor passes to `addFrameScript`.
//!
//! In the bytecode, any number of classes may share a constructor, any number of frames a method,
//! and any number of names a string. To keep the work linear, each constructor and each method is
//! decoded once, and names are compared by number.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use swf::avm2::read::Reader;
use swf::avm2::types::{AbcFile, Index, Instance, Method, Op};

use super::abc::{Abc, ClassName, EMPTY_STRING, StringId, pool_entry};
use crate::format::Movie;
use crate::format::tag::Tag;

/// The number of classes in an inheritance chain that are searched for frame scripts.
const MAX_ANCESTORS: usize = 32;

/// The ActionScript 3 classes of a movie.
pub(crate) struct Classes {
    string_ids: HashMap<Vec<u8>, StringId>,
    by_name: HashMap<ClassName, Class>,
}

struct Class {
    parent: ClassName,
    /// The scripts that its constructor registers.
    frame_scripts: Arc<FrameScripts>,
    /// Whether each of its methods stops. This lists only names that some constructor registers.
    method_stops: HashMap<StringId, bool>,
}

/// The script of each frame. Frames count from 1.
type FrameScripts = BTreeMap<u32, FrameScript>;

#[derive(Clone, Copy)]
enum FrameScript {
    /// The method with this name, in whichever class the constructor belongs to.
    Method(StringId),
    /// An anonymous function.
    Function { stops: bool },
}

impl Classes {
    /// Reads the classes in these DoABC tags, and skips tags that cannot be parsed.
    pub fn read(movie: &Movie, tags: impl Iterator<Item = Tag>) -> Self {
        let string_ids = HashMap::from([(Vec::new(), EMPTY_STRING)]);
        let mut classes = Self { string_ids, by_name: HashMap::new() };
        for tag in tags {
            if let Ok(bytecode) = movie.abc(tag)
                && let Ok(file) = Reader::new(bytecode.rest()).read()
            {
                classes.add_file(&file);
            }
        }
        classes
    }

    /// Returns the frames up to `last_frame` on which an instance of the named class stops.
    pub fn stops(&self, full_name: &[u8], last_frame: u32) -> Vec<u32> {
        let parent = |class: &&Class| self.by_name.get(&class.parent);
        let ancestry = std::iter::successors(self.find(full_name), parent).take(MAX_ANCESTORS);
        let mut frames = BTreeMap::new();
        for class in ancestry {
            for (&frame, script) in class.frame_scripts.range(..=last_frame) {
                let stops = match script {
                    FrameScript::Method(name) => class.method_stops.get(name),
                    FrameScript::Function { stops } => Some(stops),
                };
                // A subclass's constructor runs later, so its script replaces that of its parent.
                if let Some(&stops) = stops {
                    frames.entry(frame).or_insert(stops);
                }
            }
        }
        frames.into_iter().filter(|&(_, stops)| stops).map(|(frame, _)| frame).collect()
    }

    /// Finds a class by a name such as `game.Hero`.
    fn find(&self, full_name: &[u8]) -> Option<&Class> {
        let lookup = |package: &[u8], name: &[u8]| {
            let package = *self.string_ids.get(package)?;
            let name = *self.string_ids.get(name)?;
            self.by_name.get(&ClassName { package, name })
        };
        let last_dot = full_name.iter().rposition(|&byte| byte == b'.');
        let in_package = last_dot.and_then(|dot| lookup(&full_name[..dot], &full_name[dot + 1..]));
        in_package.or_else(|| lookup(b"", full_name))
    }

    fn add_file(&mut self, file: &AbcFile) {
        let string_ids = file.constant_pool.strings.iter().map(|text| self.intern(text)).collect();
        let abc = Abc { file, string_ids };
        let all_methods = file.instances.iter().flat_map(|instance| abc.methods(instance));
        let mut analysis = Analysis {
            abc: &abc,
            method_names: all_methods.map(|(name, _)| name).collect(),
            registered_names: HashSet::new(),
            constructors: HashMap::new(),
            method_stops: HashMap::new(),
        };
        for instance in &file.instances {
            let name = abc.class_name(instance.name);
            self.by_name.entry(name).or_insert_with(|| analysis.class(instance));
        }
    }

    fn intern(&mut self, text: &[u8]) -> StringId {
        let next = self.string_ids.len();
        *self.string_ids.entry(text.to_vec()).or_insert(next)
    }
}

/// What is known so far about the methods of one DoABC tag.
struct Analysis<'a> {
    abc: &'a Abc<'a>,
    /// The names of the methods of all classes.
    method_names: HashSet<StringId>,
    /// The names that the constructors in `constructors` pass to `addFrameScript`.
    registered_names: HashSet<StringId>,
    /// The frame scripts of each constructor that has been decoded, by method index.
    constructors: HashMap<u32, Arc<FrameScripts>>,
    /// Whether each method that has been decoded stops, by method index.
    method_stops: HashMap<u32, bool>,
}

impl Analysis<'_> {
    fn class(&mut self, instance: &Instance) -> Class {
        let constructor = instance.init_method;
        if !self.constructors.contains_key(&constructor.0) {
            let scripts = self.frame_scripts(constructor);
            self.constructors.insert(constructor.0, Arc::new(scripts));
        }
        let mut method_stops = HashMap::new();
        for (name, method) in self.abc.methods(instance) {
            if self.registered_names.contains(&name) {
                method_stops.insert(name, self.stops(method));
            }
        }
        Class {
            parent: self.abc.class_name(instance.super_name),
            frame_scripts: Arc::clone(&self.constructors[&constructor.0]),
            method_stops,
        }
    }

    /// Finds the arguments of `addFrameScript`, which are pairs of a frame index and a function.
    fn frame_scripts(&mut self, constructor: Index<Method>) -> FrameScripts {
        let abc = self.abc;
        let mut scripts = FrameScripts::new();
        let mut arguments = Vec::new();
        // The frame that the latest integer would stand for. Indices count from 0, frames from 1.
        let mut frame = None;
        let frame_of = |index: i32| u32::try_from(i64::from(index) + 1).ok();
        for instruction in abc.instructions(constructor) {
            match instruction.op {
                Op::PushByte { value } => frame = frame_of((value as i8).into()),
                Op::PushShort { value } => frame = frame_of(value.into()),
                Op::PushInt { value } => {
                    let index = pool_entry(&abc.file.constant_pool.ints, value);
                    frame = index.copied().and_then(frame_of);
                }
                Op::GetProperty { index } | Op::GetLex { index } => {
                    let name = abc.name_id(index);
                    if let Some(frame) = frame.take()
                        && self.method_names.contains(&name)
                    {
                        arguments.push((frame, FrameScript::Method(name)));
                    }
                }
                Op::NewFunction { index } => {
                    if let Some(frame) = frame.take() {
                        arguments.push((frame, FrameScript::Function { stops: self.stops(index) }));
                    }
                }
                Op::CallPropVoid { index, .. } | Op::CallProperty { index, .. } => {
                    if abc.name(index) == b"addFrameScript" {
                        scripts.extend(arguments.iter().copied());
                    }
                    arguments.clear();
                }
                _ => {}
            }
        }
        for script in scripts.values() {
            if let FrameScript::Method(name) = *script {
                self.registered_names.insert(name);
            }
        }
        scripts
    }

    fn stops(&mut self, method: Index<Method>) -> bool {
        *self.method_stops.entry(method.0).or_insert_with(|| self.abc.always_stops(method))
    }
}
