//! The state of the analysis, and how it records what it finds.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::findings::Effect;
use super::heap::{Closure, ContextId, Heap, Kind, Source};
use super::log::{Gap, Log, LoggedWrite};
use super::property::Property;
use super::values::{ObjectId, Values};
use crate::format::actionscript::instruction::{FunctionId, Value};
use crate::format::actionscript::names::Name;
use crate::format::actionscript::program::Program;
use crate::scene::{Library, Step, Symbol};

/// The same code is an entry point of one object with this many closures or events.
const MAX_SIMILAR_ENTRY_POINTS: usize = 12;

/// A function with the values that it is called with.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Call {
    pub function: ObjectId,
    pub this: Value,
    /// This is `None` if the player or the game passes them.
    pub arguments: Option<Rc<[Value]>>,
}

/// A call in progress.
pub(super) struct Frame {
    pub call: Call,
    pub code: FunctionId,
    pub context: ContextId,
    /// The index of the current instruction.
    pub index: usize,
    /// Whether every run of the function reaches that instruction.
    pub is_certain: bool,
}

/// What is remembered of a call.
pub(super) struct Context {
    pub id: ContextId,
    /// The pass in which it was last followed.
    pub pass: u32,
    pub result: Value,
}

/// A function that the player or the game may call.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct EntryPoint {
    pub function: ObjectId,
    pub this: Value,
    pub reason: Reason,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Reason {
    /// It is stored in a field of its object.
    Stored,
    /// It was created. This only counts if it is never stored or called.
    Anonymous,
    /// It is registered as a callback, with this event object if one is known.
    Callback(Option<Value>),
}

/// The instances on a timeline that share a path step.
pub(super) struct Child<'a> {
    pub step: Step,
    pub symbol: Symbol<'a>,
    /// Its clip event handlers.
    pub scripts: Vec<ObjectId>,
}

/// What a symbol's definition gives to each of its instances.
#[derive(Default)]
pub(super) struct Contents<'a> {
    pub children: Vec<Child<'a>>,
    pub by_name: HashMap<Name, Vec<usize>>,
    /// The children whose name has a number in it, by their name without its last number.
    pub by_pattern: HashMap<Name, Vec<usize>>,
    /// The children on frame 1, in depth order.
    pub on_first_frame: Vec<usize>,
    /// Its frame scripts, or the scripts of a button.
    pub scripts: Vec<ObjectId>,
}

pub(super) struct Analyzer<'a> {
    pub library: &'a Library,
    pub is_actionscript3: bool,
    pub program: Program,
    pub values: Values,
    pub heap: Heap<'a>,
    pub global: ObjectId,
    pub log: Log,

    pub contents: HashMap<Symbol<'a>, Rc<Contents<'a>>>,
    /// The clips by their parent and their index among its symbol's children.
    pub placed_clips: HashMap<(ObjectId, usize), ObjectId>,
    pub root_clips: HashMap<Symbol<'a>, ObjectId>,
    /// The class that is bound to each symbol.
    pub symbol_classes: HashMap<Symbol<'a>, ObjectId>,
    /// The reverse, for ActionScript 3.
    pub class_symbols: HashMap<ObjectId, Symbol<'a>>,
    /// The object of each ActionScript 3 class that has been used, by its index.
    pub class_objects: HashMap<usize, ObjectId>,
    /// The indices of the ActionScript 3 classes that have not been used by name yet.
    pub unused_classes: HashMap<Name, Vec<usize>>,
    /// The index of the file whose init actions are being read, if any are.
    pub initializing: Option<u32>,

    /// The clips and other objects whose scripts and methods are entry points.
    pub instances: Vec<ObjectId>,
    /// How many of them each class has, apart from clips.
    pub instance_counts: HashMap<ObjectId, usize>,
    pub entry_points: Vec<EntryPoint>,
    /// The entry points by their code and their `this`.
    pub known_entry_points: HashMap<(FunctionId, Value), Vec<EntryPoint>>,
    /// The functions that some script calls.
    pub called: HashSet<ObjectId>,
    /// The clip whose writes are ignored, because the entry point is only a helper of that clip.
    pub ignored_clip: Option<ObjectId>,
    pub ignored_writes: usize,

    pub stack: Vec<Frame>,
    pub contexts: HashMap<Call, Context>,
    /// How many different calls of some code this pass has followed, for each clip that is their
    /// `this`. All other objects are counted together.
    pub context_counts: HashMap<(FunctionId, Option<Value>), usize>,
    /// The object that an instruction creates in a context, with a number to tell several apart.
    pub allocations: HashMap<(ContextId, usize, u32), ObjectId>,
    pub pass: u32,
    /// Whether this pass has stored something that an earlier part of it may have missed.
    pub has_changed: bool,
    /// The steps that are left for the current entry point.
    pub budget: usize,
    /// The steps that each entry point starts with.
    pub entry_point_budget: usize,
    /// The steps that are left for the rest of the pass.
    pub pass_budget: usize,
}

impl<'a> Analyzer<'a> {
    pub fn new(library: &'a Library) -> Self {
        let is_actionscript3 = library.is_actionscript3();
        let mut values = Values::default();
        let mut heap = Heap::default();
        let global = heap.add(Kind::Plain, &mut values);
        Self {
            library,
            is_actionscript3,
            program: Program::new(library.movie(), is_actionscript3),
            values,
            heap,
            global,
            log: Log::default(),
            contents: HashMap::new(),
            placed_clips: HashMap::new(),
            root_clips: HashMap::new(),
            symbol_classes: HashMap::new(),
            class_symbols: HashMap::new(),
            class_objects: HashMap::new(),
            unused_classes: HashMap::new(),
            initializing: None,
            instances: Vec::new(),
            instance_counts: HashMap::new(),
            entry_points: Vec::new(),
            known_entry_points: HashMap::new(),
            called: HashSet::new(),
            ignored_clip: None,
            ignored_writes: 0,
            stack: Vec::new(),
            contexts: HashMap::new(),
            context_counts: HashMap::new(),
            allocations: HashMap::new(),
            pass: 0,
            has_changed: false,
            budget: 0,
            entry_point_budget: 0,
            pass_budget: 0,
        }
    }

    /// Takes steps from the budget, and returns false if that is used up.
    pub fn charge(&mut self, steps: usize) -> bool {
        self.budget = self.budget.saturating_sub(steps);
        self.budget > 0
    }

    pub fn add_object(&mut self, kind: Kind<'a>) -> ObjectId {
        self.heap.add(kind, &mut self.values)
    }

    pub fn add_function(
        &mut self,
        code: Option<FunctionId>,
        scopes: Option<Rc<[Value]>>,
        source: Source<'a>,
    ) -> ObjectId {
        self.add_object(Kind::Function(Closure { code, scopes, source }))
    }

    /// Returns the object that the current instruction creates, which is the same in every pass.
    pub fn allocate(&mut self, variant: u32, kind: Kind<'a>) -> ObjectId {
        let Some(frame) = self.stack.last() else { return self.add_object(kind) };
        let entry = self.allocations.entry((frame.context, frame.index, variant));
        *entry.or_insert_with(|| self.heap.add(kind, &mut self.values))
    }

    pub fn add_entry_point(&mut self, function: ObjectId, this: Value, reason: Reason) {
        let entry_point = EntryPoint { function, this, reason };
        let Some(code) = self.heap.closure(function).and_then(|closure| closure.code) else {
            return;
        };
        let known = self.known_entry_points.entry((code, this)).or_default();
        if known.len() < MAX_SIMILAR_ENTRY_POINTS && !known.contains(&entry_point) {
            known.push(entry_point);
            self.entry_points.push(entry_point);
        }
    }

    pub fn property(&self, name: Name) -> Option<Property> {
        Property::named(name, self.is_actionscript3)
    }

    pub fn has_clip(&self, value: Value) -> bool {
        self.values.objects(value).any(|object| self.heap.clip(object).is_some())
    }

    pub fn log_gap(&mut self, gap: Gap) {
        if let Some(frame) = self.stack.last() {
            self.log.gaps.insert((frame.call.function, frame.index, gap));
        }
    }

    pub fn log_resolved(&mut self) {
        if let Some(frame) = self.stack.last() {
            self.log.resolved.insert((frame.code, frame.index));
        }
    }

    /// Records that the current instruction assigns a value to a property of a clip.
    pub fn log_assignment(&mut self, clip: ObjectId, property: Property, value: Value) {
        const PERCENT: f64 = 100.0;
        if self.values.depends_on(value, clip, property) {
            return self.log_write(clip, property, Effect::Adjusts, None);
        }
        let number = value.as_number().filter(|number| number.is_finite());
        let constant = number.map(|number| match property {
            Property::Visible => u8::from(number != 0.0).into(),
            Property::Alpha | Property::ScaleX | Property::ScaleY if !self.is_actionscript3 => {
                number / PERCENT
            }
            _ => number,
        });
        self.log_write(clip, property, Effect::Sets, constant);
    }

    pub fn log_write(
        &mut self,
        clip: ObjectId,
        property: Property,
        effect: Effect,
        value: Option<f64>,
    ) {
        if self.ignored_clip == Some(clip) {
            self.ignored_writes += 1;
            return;
        }
        let Some(innermost) = self.stack.last() else { return };
        let is_clip = |&value: &Value| self.values.objects(value).any(|object| object == clip);
        let chooses_clip = |frame: &&Frame| {
            let mut arguments = frame.call.arguments.iter().flat_map(|all| all.iter());
            !is_clip(&frame.call.this) && !arguments.any(is_clip)
        };
        let caller = self.stack.iter().rfind(chooses_clip).unwrap_or(&self.stack[0]).call.function;
        let write = LoggedWrite { clip, property, effect, caller, writer: innermost.call.function };
        let logged = self.log.writes.entry(write).or_insert(value);
        if *logged != value {
            *logged = None;
        }
    }
}
