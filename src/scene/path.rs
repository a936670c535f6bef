//! How paths are written.

use std::fmt::{self, Write};

/// The steps down to an object, such as `hud/health/@3`.
///
/// | Written | Means |
/// |---|---|
/// | `health` | the instance of that name, with its later placements under the same name |
/// | `@3` | the instance at depth 3 |
/// | `health@3`, `@3~12` | narrowed by depth, or by a frame of its parent on which it exists |
/// | `Chicken:` or `12:` in front | from that symbol instead of the main timeline |
///
/// A backslash escapes these marks inside a name, and `\u{1b}` is a character by its number.
///
/// ```
/// use swfgeom::scene::{Path, Root};
///
/// let path: Path = r"Chicken:left\/right/@3~12".parse()?;
/// assert_eq!(path.root, Root::Name("Chicken".into()));
/// assert_eq!(path.steps[0].name.as_deref(), Some("left/right"));
/// # Ok::<(), swfgeom::scene::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Path {
    /// Where it starts.
    pub root: Root,
    /// The steps from there. With none, the path means the root.
    pub steps: Vec<Step>,
}

/// Where a [`Path`] starts.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Root {
    /// The main timeline.
    #[default]
    Main,
    /// The symbol with this character id.
    Id(u16),
    /// The symbol with this export name or class name.
    Name(String),
}

/// One step of a [`Path`]. An instance must match all that is given.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Step {
    /// Its name.
    pub name: Option<String>,
    /// Its depth.
    pub depth: Option<u16>,
    /// A frame of its parent on which it exists.
    pub frame: Option<u32>,
}

impl Path {
    /// This path with one more step.
    #[must_use]
    pub fn join(&self, step: Step) -> Self {
        let mut path = self.clone();
        path.steps.push(step);
        path
    }

    /// The first `count` steps.
    pub(crate) fn prefix(&self, count: usize) -> Self {
        Self { root: self.root.clone(), steps: self.steps[..count].to_vec() }
    }
}

impl From<Root> for Path {
    fn from(root: Root) -> Self {
        Self { root, steps: Vec::new() }
    }
}

impl Step {
    /// The instance of this name.
    pub fn named(name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..Self::default() }
    }

    /// The instance at this depth on this frame of its parent.
    pub fn at(depth: u16, frame: u32) -> Self {
        Self { name: None, depth: Some(depth), frame: Some(frame) }
    }
}

pub(super) fn is_number(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

fn write_name(f: &mut fmt::Formatter<'_>, name: &str) -> fmt::Result {
    name.chars().enumerate().try_for_each(|(at, character)| match character {
        '/' | '@' | '~' | ':' | '=' | '\\' => write!(f, "\\{character}"),
        // In front, these would start a flag or a spreadsheet formula.
        '-' | '+' if at == 0 => write!(f, "\\{character}"),
        _ if character.is_control() => write!(f, "{}", character.escape_unicode()),
        _ => f.write_char(character),
    })
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_name(f, self.name.as_deref().unwrap_or_default())?;
        self.depth.map_or(Ok(()), |depth| write!(f, "@{depth}"))?;
        self.frame.map_or(Ok(()), |frame| write!(f, "~{frame}"))
    }
}

/// The main timeline itself prints as `/`.
impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.root {
            Root::Main if self.steps.is_empty() => f.write_char('/')?,
            Root::Main => {}
            Root::Id(id) => write!(f, "{id}:")?,
            Root::Name(name) => {
                f.write_str(if is_number(name) { "\\" } else { "" })?;
                write_name(f, name)?;
                f.write_char(':')?;
            }
        }
        let separators = std::iter::once("").chain(std::iter::repeat("/"));
        separators.zip(&self.steps).try_for_each(|(separator, step)| write!(f, "{separator}{step}"))
    }
}
