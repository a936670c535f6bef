//! Finding what frame scripts do to the playhead of their own timeline.
//!
//! Only plain commands count: those that every run of the script reaches, whatever its conditions
//! are. Calls are not followed.

use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, Mutex, PoisonError};

use super::abc::Declaration;
use super::instruction::{FunctionId, Operator, Value};
use super::machine;
use super::names::{Name, Names};
use super::program::Program;
use super::world::{Callee, Operation, Site, World};
use crate::format::Movie;
use crate::format::cursor::Span;
use crate::format::frame_action::{Destination, FrameAction};
use crate::format::tag::Tag;

/// The number of classes in an inheritance chain that are searched for frame scripts.
const MAX_ANCESTORS: usize = 32;
/// The budget of a script, for each of its instructions.
const STEPS_PER_INSTRUCTION: usize = 64;
/// A longer string is not taken for a label.
const MAX_LABEL_LENGTH: usize = 1024;

const OWN_CLIP: Value = Value::Handle(0);
const ACTIVATION: Value = Value::Handle(1);
/// Handles from this one on are functions.
const FIRST_FUNCTION: u32 = 2;

/// Where commands leave the playhead.
#[derive(Clone, Copy)]
enum Position {
    /// This many frames after the script's own.
    Relative(i64),
    Frame(i64),
    Label(Name),
    Unknown,
}

/// The net effect of one or more commands.
#[derive(Clone, Copy)]
struct Playback {
    position: Position,
    plays: bool,
}

impl Playback {
    /// Returns the effect of this command after an earlier one.
    fn after(self, earlier: Option<Self>) -> Self {
        let position = match (earlier.map(|earlier| earlier.position), self.position) {
            (Some(earlier), Position::Relative(0)) => earlier,
            (Some(Position::Relative(first)), Position::Relative(by)) => {
                Position::Relative(first + by)
            }
            (Some(Position::Frame(frame)), Position::Relative(by)) => Position::Frame(frame + by),
            (Some(_), Position::Relative(_)) => Position::Unknown,
            (_, position) => position,
        };
        Self { position, ..self }
    }

    fn on_frame(self, frame: u32, names: &Names) -> Option<FrameAction> {
        let number = |number: i64| Destination::Frame(number.clamp(1, u32::MAX.into()) as u32);
        let goto = match self.position {
            Position::Relative(0) => None,
            Position::Relative(by) => Some(number(i64::from(frame) + by)),
            Position::Frame(frame) => Some(number(frame)),
            Position::Label(label) => Some(Destination::Label(names.text(label).to_owned())),
            Position::Unknown => return None,
        };
        Some(FrameAction { frame, goto, plays: self.plays })
    }
}

/// A function that is passed to `addFrameScript`.
#[derive(Clone, Copy)]
enum FrameScript {
    /// The method with this name, in whichever class the constructor belongs to.
    Method(Name),
    Anonymous(FunctionId),
}

/// What one function does to its own clip.
#[derive(Default)]
struct Summary {
    playback: Option<Playback>,
    /// The scripts that it registers, by frame, counted from 1.
    frame_scripts: BTreeMap<u32, FrameScript>,
}

/// The world in which nothing is known but the script's own clip.
struct OwnClip<'a> {
    names: &'a Names,
    budget: usize,
    functions: Vec<FrameScript>,
    summary: Summary,
}

fn summarize(program: &mut Program, function: FunctionId) -> Summary {
    let function = program.function(function);
    let mut world = OwnClip {
        names: &program.names,
        budget: function.code.len() * STEPS_PER_INSTRUCTION,
        functions: Vec::new(),
        summary: Summary::default(),
    };
    machine::run(&mut world, &function, &[OWN_CLIP]);
    world.summary
}

impl OwnClip<'_> {
    fn function(&mut self, function: FrameScript) -> Value {
        self.functions.push(function);
        Value::Handle(FIRST_FUNCTION + self.functions.len() as u32 - 1)
    }

    fn add_frame_scripts(&mut self, arguments: &[Value]) {
        for pair in arguments.chunks_exact(2) {
            // These frames count from 0.
            if let Some(index @ 0.0..) = pair[0].as_number()
                && let Value::Handle(handle @ FIRST_FUNCTION..) = pair[1]
            {
                let script = self.functions[(handle - FIRST_FUNCTION) as usize];
                self.summary.frame_scripts.insert((index + 1.0) as u32, script);
            }
        }
    }

    /// Returns where a goto with these arguments leads. A second argument is the number of frames
    /// before a scene, or the name of a scene.
    fn destination(&self, arguments: &[Value]) -> Position {
        let number = match arguments.first() {
            Some(&Value::Text(label)) => {
                let text = self.names.text(label);
                // With a colon, the text starts with the path of some clip.
                if text.len() > MAX_LABEL_LENGTH || text.contains(':') {
                    return Position::Unknown;
                }
                match text.parse::<u32>() {
                    Ok(number) => f64::from(number),
                    Err(_) => return Position::Label(label),
                }
            }
            Some(&Value::Number(bits)) => f64::from_bits(bits),
            _ => return Position::Unknown,
        };
        let scene_offset = match arguments.get(1) {
            None | Some(Value::Undefined) => Some(0.0),
            Some(offset) => offset.as_number(),
        };
        match scene_offset.map(|offset| number + offset) {
            Some(frame @ 1.0..) => Position::Frame((frame as u32).into()),
            _ => Position::Unknown,
        }
    }

    fn call(&mut self, method: Name, arguments: &[Value], site: Site<'_>) {
        let position = match method {
            Name::ADD_FRAME_SCRIPT => return self.add_frame_scripts(arguments),
            Name::STOP | Name::PLAY => Position::Relative(0),
            Name::NEXT_FRAME => Position::Relative(1),
            Name::PREV_FRAME => Position::Relative(-1),
            Name::GOTO_AND_STOP | Name::GOTO_AND_PLAY => self.destination(arguments),
            _ => return,
        };
        if site.is_certain {
            let plays = matches!(method, Name::PLAY | Name::GOTO_AND_PLAY);
            self.summary.playback = Some(Playback { position, plays }.after(self.summary.playback));
        }
    }
}

impl World for OwnClip<'_> {
    fn spend(&mut self, steps: usize) -> bool {
        self.budget = self.budget.saturating_sub(steps);
        self.budget > 0
    }

    fn truth(&self, _: Value) -> Option<bool> {
        None
    }

    fn join(&mut self, _: Value, _: Value) -> Value {
        Value::Unknown
    }

    fn compute(&mut self, operator: Operator, left: Value, right: Value) -> Value {
        match (operator, left.as_number(), right.as_number()) {
            (Operator::Add, Some(left), Some(right)) => Value::number(left + right),
            (Operator::Subtract, Some(left), Some(right)) => Value::number(left - right),
            _ => Value::Unknown,
        }
    }

    fn perform(&mut self, operation: Operation<'_>, site: Site<'_>) -> Value {
        // Inside `with` or `tellTarget`, a bare name may belong to another clip.
        let is_own_scope = site.scopes.iter().all(|scope| [OWN_CLIP, ACTIVATION].contains(scope));
        match operation {
            Operation::This | Operation::GetVariable(Value::Text(Name::THIS)) => return OWN_CLIP,
            Operation::Target(Value::Text(Name::EMPTY) | OWN_CLIP) => return OWN_CLIP,
            Operation::FindOwner(_) if is_own_scope => return OWN_CLIP,
            Operation::NewActivation(_) => return ACTIVATION,
            Operation::NewFunction(id) => return self.function(FrameScript::Anonymous(id)),
            Operation::Get { object: OWN_CLIP, key: Value::Text(name) } => {
                return self.function(FrameScript::Method(name));
            }
            Operation::Timeline { method, arguments } if is_own_scope => {
                self.call(method, arguments, site);
            }
            Operation::Call { callee, arguments, is_new: false } => match callee {
                Callee::Member { object: OWN_CLIP, key: Value::Text(method) } => {
                    self.call(method, arguments, site);
                }
                Callee::Variable(Value::Text(method)) if is_own_scope => {
                    self.call(method, arguments, site);
                }
                _ => {}
            },
            _ => {}
        }
        Value::Unknown
    }
}

impl Movie {
    /// Returns what the ActionScript 1 and 2 frame scripts among these tags do, by frame.
    pub(crate) fn frame_actions(&self, tags: Span) -> Vec<FrameAction> {
        let scripts = self.frame_scripts(tags);
        if scripts.is_empty() {
            return Vec::new();
        }
        let mut program = Program::new(self, false);
        let mut actions = Vec::new();
        for same_frame in scripts.chunk_by(|(left, _), (right, _)| left == right) {
            let mut playback = None;
            for &(_, script) in same_frame {
                let function = program.add_actions(self, script);
                if let Some(later) = summarize(&mut program, function).playback {
                    playback = Some(later.after(playback));
                }
            }
            let (frame, _) = same_frame[0];
            actions.extend(playback.and_then(|playback| playback.on_frame(frame, &program.names)));
        }
        actions
    }
}

/// The ActionScript 3 classes of a movie. A frame script is a method that a constructor passes to
/// `addFrameScript`.
pub(crate) struct Classes(Mutex<Summaries>);

/// Any number of classes may share a constructor, and any number of frames a method. To keep the
/// work linear, each function is interpreted once.
struct Summaries {
    program: Program,
    by_function: HashMap<FunctionId, Arc<Summary>>,
    /// The methods of each class, by its index and their name.
    methods: HashMap<(usize, Name), FunctionId>,
}

impl Summaries {
    fn of(&mut self, function: FunctionId) -> Arc<Summary> {
        let entry = self.by_function.entry(function);
        Arc::clone(entry.or_insert_with(|| Arc::new(summarize(&mut self.program, function))))
    }
}

impl Classes {
    /// Reads the classes in these DoABC tags, and skips tags that cannot be parsed.
    pub fn read(movie: &Movie, tags: impl Iterator<Item = Tag>) -> Self {
        let mut program = Program::new(movie, true);
        for tag in tags {
            program.add_abc(movie, tag);
        }
        let mut methods = HashMap::new();
        for (index, class) in program.classes.iter().enumerate() {
            for &(name, declaration) in &class.members {
                if let Declaration::Method(function) | Declaration::PrivateMethod(function) =
                    declaration
                {
                    methods.insert((index, name), function);
                }
            }
        }
        Self(Mutex::new(Summaries { program, by_function: HashMap::new(), methods }))
    }

    /// Returns what the frame scripts of a class do, by frame, up to `last_frame`.
    pub fn frame_actions(&self, class: &[u8], last_frame: u32) -> Vec<FrameAction> {
        let mut summaries = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let class = summaries.program.find_class(&String::from_utf8_lossy(class));
        let program = &summaries.program;
        let base = |&class: &usize| program.class_index(program.classes[class].base);
        let ancestry: Vec<usize> = std::iter::successors(class, base).take(MAX_ANCESTORS).collect();

        let mut scripts = BTreeMap::new();
        // A subclass's constructor runs later, so its script replaces that of its base class.
        for &class in ancestry.iter().rev() {
            let constructor = summaries.program.classes[class].constructor;
            for (&frame, &script) in summaries.of(constructor).frame_scripts.range(..=last_frame) {
                scripts.insert(frame, script);
            }
        }
        let mut actions = Vec::new();
        for (frame, script) in scripts {
            let function = match script {
                FrameScript::Anonymous(function) => Some(function),
                FrameScript::Method(name) => ancestry
                    .iter()
                    .find_map(|&class| summaries.methods.get(&(class, name)).copied()),
            };
            if let Some(playback) = function.and_then(|function| summaries.of(function).playback) {
                actions.extend(playback.on_frame(frame, &summaries.program.names));
            }
        }
        actions
    }
}
