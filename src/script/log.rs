//! What a pass over the scripts has seen, in terms of the heap.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::findings::Effect;
use super::property::Property;
use super::values::ObjectId;
use crate::format::actionscript::instruction::FunctionId;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct LoggedWrite {
    pub clip: ObjectId,
    pub property: Property,
    pub effect: Effect,
    /// The function that chooses the clip.
    pub caller: ObjectId,
    /// The function that has the assignment.
    pub writer: ObjectId,
}

/// Why something could not be followed.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Gap {
    UnknownObject(Property),
    UnknownProperty,
    UnknownSymbol,
    Undecodable,
    TooDeep,
    TooLong,
    TooManyObjects,
}

/// An instruction, by its function and its index there.
pub(super) type CodeSite = (FunctionId, usize);

#[derive(Clone, Default)]
pub(super) struct Log {
    /// Each write, with its value if that is always the same constant.
    pub writes: BTreeMap<LoggedWrite, Option<f64>>,
    /// The root clip of each symbol that is created, with the function that creates it.
    pub attachments: BTreeSet<(ObjectId, ObjectId)>,
    /// Each gap, with its function and the index of its instruction.
    pub gaps: BTreeSet<(ObjectId, usize, Gap)>,
    /// The instructions whose object was known in some call. A gap there is not reported, because
    /// a helper is judged where it is called.
    pub resolved: HashSet<CodeSite>,
    /// The offsets of the DoABC tags that cannot be parsed.
    pub damaged_tags: Vec<u32>,
    /// Whether the budget ran out before every script was read.
    pub is_incomplete: bool,
}
