//! The functions and classes of one or more movies.

use std::collections::HashMap;
use std::sync::Arc;

use swf::avm2::read::Reader;

use super::abc::{Abc, Class, ClassName, Declaration};
use super::instruction::{Function, FunctionId};
use super::names::{Name, Names};
use super::{avm1, avm2};
use crate::format::Movie;
use crate::format::cursor::{Cursor, ParseResult, Span};
use crate::format::tag::{Tag, code};

/// Before this version, ActionScript ignores the case of names.
const FIRST_CASE_SENSITIVE_VERSION: u8 = 7;

enum Code {
    Lowered(Arc<Function>),
    /// A method of the DoABC tag with this index, which is lowered on first use.
    InAbc(usize),
}

pub(crate) struct Program {
    pub names: Names,
    pub classes: Vec<Arc<Class>>,
    /// The functions and variables that ActionScript 3 declares outside any class.
    pub globals: Vec<(Name, Declaration)>,
    class_indices: HashMap<ClassName, usize>,
    functions: Vec<Code>,
    abcs: Vec<Abc>,
}

impl Program {
    /// Creates an empty program that treats names as this movie does.
    pub fn new(movie: &Movie, is_actionscript3: bool) -> Self {
        let ignores_case = !is_actionscript3 && movie.version() < FIRST_CASE_SENSITIVE_VERSION;
        Self {
            names: Names::new(ignores_case),
            classes: Vec::new(),
            globals: Vec::new(),
            class_indices: HashMap::new(),
            functions: Vec::new(),
            abcs: Vec::new(),
        }
    }

    /// Adds a script of ActionScript 1 or 2, with the functions that it defines.
    pub fn add_actions(&mut self, movie: &Movie, actions: Span) -> FunctionId {
        let mut add = |function| {
            self.functions.push(Code::Lowered(Arc::new(function)));
            FunctionId(self.functions.len() - 1)
        };
        let script = avm1::lower(movie, movie.cursor(actions).rest(), &mut self.names, &mut add);
        add(script)
    }

    /// Adds the classes of a DoABC tag, and returns whether it could be parsed.
    pub fn add_abc(&mut self, movie: &Movie, tag: Tag) -> bool {
        let Ok(bytecode) = movie.abc(tag) else { return false };
        let Ok(file) = Reader::new(bytecode.rest()).read() else { return false };
        let abc = Abc::new(file, &mut self.names, self.functions.len());
        self.functions.extend(abc.file.methods.iter().map(|_| Code::InAbc(self.abcs.len())));
        for class in abc.classes() {
            self.class_indices.entry(class.name).or_insert(self.classes.len());
            self.classes.push(Arc::new(class));
        }
        for script in &abc.file.scripts {
            self.globals.extend(abc.members(&script.traits));
        }
        self.abcs.push(abc);
        true
    }

    /// Returns the code of a function, which is empty if it has no body.
    pub fn function(&mut self, id: FunctionId) -> Arc<Function> {
        match self.functions.get(id.0) {
            None => Arc::default(),
            Some(Code::Lowered(function)) => Arc::clone(function),
            Some(&Code::InAbc(index)) => {
                let abc = &self.abcs[index];
                let lowered = avm2::lower(abc, id.0 - abc.first_function);
                let function = Arc::new(lowered.unwrap_or_default());
                self.functions[id.0] = Code::Lowered(Arc::clone(&function));
                function
            }
        }
    }

    pub fn class_index(&self, name: ClassName) -> Option<usize> {
        self.class_indices.get(&name).copied()
    }

    /// Returns the index of the class with a name such as `game.Hero` or `game::Hero`.
    pub fn find_class(&mut self, full_name: &str) -> Option<usize> {
        let mut find = |package: &str, name: &str| {
            let package = self.names.intern(package);
            let name = self.names.intern(name);
            self.class_index(ClassName { package, name })
        };
        let parts = full_name.rsplit_once("::").or_else(|| full_name.rsplit_once('.'));
        parts.and_then(|(package, name)| find(package, name)).or_else(|| find("", full_name))
    }
}

impl Movie {
    /// Returns a cursor over the ActionScript 3 bytecode of a DoABC or DoABC2 tag.
    pub(crate) fn abc(&self, tag: Tag) -> ParseResult<Cursor<'_>> {
        let mut cursor = self.cursor(tag.body);
        if tag.code == code::ABC2 {
            let _flags = cursor.u32()?;
            let _name = cursor.string()?;
        }
        Ok(cursor)
    }
}
