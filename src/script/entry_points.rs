//! Starting the analysis from everything that the player or the game may run.
//!
//! The order in which scripts run is not known, so they are all read several times. Each pass sees
//! what the earlier ones have stored, and only the last one is reported.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use super::analyzer::{Analyzer, Call, EntryPoint, Reason};
use super::heap::Source;
use super::log::Gap;
use super::values::ObjectId;
use crate::format::Kind;
use crate::format::actionscript::instruction::Value;
use crate::format::tag::code;
use crate::scene::Symbol;

const MIN_PASSES: u32 = 2;
const MAX_PASSES: u32 = 3;
/// The budget of a pass is this many steps, plus [`STEPS_PER_BYTE`] for the size of the movie.
const BASE_STEPS: usize = 500_000;
const STEPS_PER_BYTE: usize = 8;
/// One entry point may use this fraction of that, so that it cannot starve the others.
const ENTRY_POINT_SHARE: usize = 4;

impl<'a> Analyzer<'a> {
    fn full_budget(&self) -> usize {
        let bytes: usize =
            self.library.files.iter().map(|file| file.movie.uncompressed().len()).sum();
        BASE_STEPS + STEPS_PER_BYTE * bytes
    }

    pub fn run_all(&mut self) {
        let full_budget = self.full_budget();
        self.entry_point_budget = full_budget / ENTRY_POINT_SHARE;
        self.pass_budget = full_budget;
        self.pass = 1;
        self.main_clip();
        if self.is_actionscript3 {
            self.load_classes();
        } else {
            self.add_built_in_classes();
            self.run_init_actions();
        }
        let initial_log = self.log.clone();
        let mut copies = HashMap::new();
        let mut expanded = 0;
        for pass in 1..=MAX_PASSES {
            self.pass += 1;
            self.pass_budget = full_budget;
            self.log = initial_log.clone();
            self.has_changed = false;
            self.context_counts.clear();
            self.run_pass(&mut copies, &mut expanded);
            if pass >= MIN_PASSES && !self.has_changed || self.contexts.is_empty() {
                break;
            }
        }
    }

    /// Runs every instance and entry point, including those that are found on the way. The children
    /// of the first `expanded` instances are already among them.
    fn run_pass(&mut self, copies: &mut HashMap<Symbol<'a>, usize>, expanded: &mut usize) {
        let mut next_instance = 0;
        let mut next_entry_point = 0;
        let mut exported = self.library.symbols().filter(|symbol| symbol.name().is_some());
        while self.pass_budget > 0 {
            if let Some(&entry_point) = self.entry_points.get(next_entry_point) {
                next_entry_point += 1;
                self.run_entry_point(entry_point);
            } else if let Some(&instance) = self.instances.get(next_instance) {
                next_instance += 1;
                if next_instance > *expanded {
                    *expanded = next_instance;
                    self.add_child_instances(instance, copies);
                }
                self.run_instance(instance);
            } else if let Some(symbol) = exported.next() {
                // The game, or a movie that imports it, may create a symbol that nothing places.
                if symbol.kind() == Kind::Sprite && !copies.contains_key(&symbol) {
                    self.root_clip(symbol);
                }
            } else {
                return;
            }
        }
        self.log.is_incomplete = true;
    }

    fn load_classes(&mut self) {
        for file in &self.library.files {
            for tag in file.tags_with_code(code::ABC).chain(file.tags_with_code(code::ABC2)) {
                if !self.program.add_abc(&file.movie, tag) {
                    self.log.damaged_tags.push(tag.offset);
                }
            }
        }
        for (index, class) in self.program.classes.iter().enumerate() {
            self.unused_classes.entry(class.name.name).or_default().push(index);
        }
        let globals = std::mem::take(&mut self.program.globals);
        self.declare(self.global, &globals, &Rc::default());
        for index in 0..self.library.symbols.len() as u32 {
            let symbol = self.library.symbol_by_index(index);
            if symbol.kind().has_timeline()
                && let Some(name) = symbol.class_name()
                && let Some(class) = self.program.find_class(&name.decode())
            {
                let class = self.class_object(class);
                self.symbol_classes.insert(symbol, class);
                if symbol.imported_from().is_none() && !symbol.is_main() {
                    self.class_symbols.insert(class, symbol);
                }
            }
        }
    }

    fn run_init_actions(&mut self) {
        let library = self.library;
        let this = self.main_clip();
        for (index, file) in (0..).zip(&library.files) {
            self.initializing = Some(index);
            let main = library.symbol_by_index(file.main);
            for (id, actions) in file.movie.init_scripts(main.data.tags.running) {
                let symbol =
                    library.in_file(index, id).map_or(main, |own| library.symbol_by_index(own));
                let function = self.add_script(&file.movie, actions, Source::InitAction(symbol));
                self.run(Call { function, this, arguments: None }, None);
            }
        }
        self.initializing = None;
    }

    fn run_instance(&mut self, instance: ObjectId) {
        let this = self.heap[instance].value;
        if let Some(clip) = self.heap.clip(instance) {
            if let Some(&class) = self.symbol_classes.get(&clip.symbol) {
                self.run_method(class, this, false);
            }
            let parent = clip.placement.map(|(parent, _)| self.heap[parent].value);
            // The scripts of a button belong to the timeline that it is on.
            let is_button = clip.symbol.kind() == Kind::Button;
            let timeline = parent.filter(|_| is_button).unwrap_or(this);
            let mut scripts = self.contents(clip.symbol).scripts.clone();
            if let Some((_, child)) =
                clip.placement.and_then(|(parent, index)| self.placed_child(parent, index))
            {
                scripts.extend(&child.scripts);
            }
            for function in scripts {
                self.run(Call { function, this: timeline, arguments: None }, None);
            }
        }

        let mut seen = BTreeSet::new();
        let prototypes: Vec<ObjectId> = self.ancestry(instance).skip(1).collect();
        for (level, prototype) in prototypes.into_iter().enumerate() {
            if self.is_built_in(prototype) {
                continue;
            }
            let object = &self.heap[prototype];
            self.pass_budget =
                self.pass_budget.saturating_sub(object.fields.len() + object.accessors.len());
            let mut methods = Vec::new();
            for (&name, &value) in &object.fields {
                if seen.insert(name) {
                    // The compiler of ActionScript 2 gives these names to setters.
                    let is_setter = self.program.names.text(name).starts_with("__set__");
                    methods.extend(
                        self.values.objects(value).map(|method| (method, level > 0 || is_setter)),
                    );
                }
            }
            for (&name, accessor) in &object.accessors {
                if seen.insert(name) {
                    methods.extend(accessor.setter.map(|setter| (setter, true)));
                }
            }
            for (method, is_general) in methods {
                if self.heap[method].prototype.is_none() && !self.heap[method].is_private {
                    self.run_method(method, this, is_general);
                }
            }
        }
    }

    fn run_entry_point(&mut self, EntryPoint { function, this, reason }: EntryPoint) {
        let object = &self.heap[function];
        match reason {
            Reason::Callback(event) => {
                let arguments = event.map(|event| Rc::from([event]));
                self.run(Call { function, this, arguments }, None);
            }
            // A constructor only runs for its instances.
            _ if object.prototype.is_some() => {}
            Reason::Anonymous if object.owner.is_some() || self.called.contains(&function) => {}
            Reason::Anonymous | Reason::Stored => self.run_method(function, this, false),
        }
    }

    /// Runs a method with unknown arguments, as the game may.
    ///
    /// A method with parameters is a helper if scripts call it, or if it is general, as setters and
    /// the methods of base classes are. What it does to its own clip only counts where it is called.
    fn run_method(&mut self, function: ObjectId, this: Value, is_general: bool) {
        let Some(code) = self.heap.closure(function).and_then(|closure| closure.code) else {
            return;
        };
        let has_parameters = self.program.function(code).parameter_count > 0;
        let is_helper = has_parameters && (is_general || self.called.contains(&function));
        let ignored_clip = self.values.objects(this).next().filter(|_| is_helper);
        // Without parameters, this is the same call that a script makes, so it is followed once.
        let arguments = if has_parameters { None } else { Some(Rc::default()) };
        self.run(Call { function, this, arguments }, ignored_clip);
    }

    fn run(&mut self, call: Call, ignored_clip: Option<ObjectId>) {
        let function = call.function;
        let budget = self.entry_point_budget.min(self.pass_budget);
        if budget == 0 {
            self.log.is_incomplete = true;
            return;
        }
        self.budget = budget;
        self.ignored_clip = ignored_clip;
        self.values.has_overflowed = false;
        self.follow(call);
        self.pass_budget = self.pass_budget.saturating_sub(1 + budget - self.budget);
        if self.budget == 0 {
            self.log.gaps.insert((function, 0, Gap::TooLong));
        } else if self.values.has_overflowed {
            self.log.gaps.insert((function, 0, Gap::TooManyObjects));
        }
    }
}
