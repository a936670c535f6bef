//! The strings of scripts, numbered so that comparing two takes constant time.

use std::collections::HashMap;
use std::sync::Arc;

/// The number of a string. Equal strings have the same number, even in different tags.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Name(u32);

macro_rules! built_in_names {
    ($($constant:ident = $text:literal,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Position { $($constant,)* }

        impl Name {
            $(pub const $constant: Self = Self(Position::$constant as u32);)*
        }

        const BUILT_IN: &[&str] = &[$($text,)*];
    };
}

// A constant that ends in 1 is the spelling of ActionScript 1 and 2.
built_in_names! {
    EMPTY = "", THIS = "this", SUPER = "super", ARGUMENTS = "arguments", GLOBAL = "_global",
    LEVEL0 = "_level0", ROOT1 = "_root", PARENT1 = "_parent", ROOT = "root", PARENT = "parent",
    X1 = "_x", Y1 = "_y", SCALE_X1 = "_xscale", SCALE_Y1 = "_yscale", ROTATION1 = "_rotation",
    WIDTH1 = "_width", HEIGHT1 = "_height", ALPHA1 = "_alpha", VISIBLE1 = "_visible",
    X = "x", Y = "y", SCALE_X = "scaleX", SCALE_Y = "scaleY", ROTATION = "rotation",
    WIDTH = "width", HEIGHT = "height", ALPHA = "alpha", VISIBLE = "visible",
    TRANSFORM = "transform", MATRIX = "matrix", AUTO_ALPHA = "autoAlpha",
    STOP = "stop", PLAY = "play", GOTO_AND_STOP = "gotoAndStop", GOTO_AND_PLAY = "gotoAndPlay",
    NEXT_FRAME = "nextFrame", PREV_FRAME = "prevFrame", ADD_FRAME_SCRIPT = "addFrameScript",
    PROTOTYPE = "prototype", PROTO = "__proto__",
    OBJECT = "Object", ARRAY = "Array", POINT = "Point", MOVIE_CLIP = "MovieClip",
    TEXT_FIELD = "TextField", BUTTON = "Button", REGISTER_CLASS = "registerClass",
    ADD_PROPERTY = "addProperty", CALL = "call", APPLY = "apply", WATCH = "watch",
    ATTACH_MOVIE = "attachMovie", DUPLICATE_MOVIE_CLIP = "duplicateMovieClip",
    CREATE_EMPTY_MOVIE_CLIP = "createEmptyMovieClip", CREATE_TEXT_FIELD = "createTextField",
    GET_CHILD_BY_NAME = "getChildByName", GET_CHILD_AT = "getChildAt", ADD_CHILD = "addChild",
    ADD_CHILD_AT = "addChildAt", GET_DEFINITION_BY_NAME = "getDefinitionByName",
    ADD_EVENT_LISTENER = "addEventListener", TARGET = "target", CURRENT_TARGET = "currentTarget",
    LOCAL_TO_GLOBAL = "localToGlobal", GLOBAL_TO_LOCAL = "globalToLocal", CLONE = "clone",
    PUSH = "push", UNSHIFT = "unshift", POP = "pop", SHIFT = "shift", SPLICE = "splice",
    SLICE = "slice", CONCAT = "concat", REVERSE = "reverse", SORT = "sort", SORT_ON = "sortOn",
    FOR_EACH = "forEach", FILTER = "filter", MAP = "map", EVERY = "every", SOME = "some",
    SPLIT = "split", RECTANGLE = "Rectangle", SET_TIMEOUT = "setTimeout",
    SET_INTERVAL = "setInterval",
    TO_LOWER_CASE = "toLowerCase", TO_UPPER_CASE = "toUpperCase", ELEMENT = "[]",
    TX = "tx", TY = "ty", CALLEE = "callee", TARGET1 = "_target",
}

/// The strings of one program.
pub(crate) struct Names {
    texts: Vec<Arc<str>>,
    numbers: HashMap<Arc<str>, Name>,
    ignores_case: bool,
}

impl Names {
    /// Creates a table that has the built-in names. If it ignores case, it keeps the first spelling
    /// of each string.
    pub fn new(ignores_case: bool) -> Self {
        let mut names = Self { texts: Vec::new(), numbers: HashMap::new(), ignores_case };
        for text in BUILT_IN {
            names.intern(text);
        }
        names
    }

    pub fn intern(&mut self, text: &str) -> Name {
        let lowercase = self.ignores_case.then(|| text.to_ascii_lowercase());
        let key = lowercase.as_deref().unwrap_or(text);
        if let Some(&name) = self.numbers.get(key) {
            return name;
        }
        let name = Name(self.texts.len() as u32);
        self.texts.push(text.into());
        self.numbers.insert(key.into(), name);
        name
    }

    pub fn text(&self, name: Name) -> &str {
        &self.texts[name.0 as usize]
    }
}
