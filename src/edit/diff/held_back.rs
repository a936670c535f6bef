//! The changes that a diff leaves out of its patch.

use std::fmt;

use crate::edit::patch::Change;
use crate::scene::Path;

/// A change that is left out of a diff's patch. It prints as the change and the reason.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct HeldBack {
    /// The change, as it would have been written.
    pub change: Change,
    /// Why it is left out.
    pub reason: HoldReason,
}

/// Why a change is held back. It prints as a clause.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum HoldReason {
    /// The change only suits art or content of the new movie that a patch cannot carry.
    #[non_exhaustive]
    MovesAway {
        /// An object whose box would end up further from its box in the new movie.
        object: Path,
    },
    /// The movies differ on too many combinations of frames, or too deep down, to check the change.
    Unchecked,
}

impl HeldBack {
    /// Returns a blank line, and a TOML comment with the reason and the change.
    pub(super) fn to_comment(&self) -> String {
        let mut comment = format!("\n{}", comment_line(&format!("Held back: {}.", self.reason)));
        for line in self.change.to_toml().trim().lines() {
            comment += &comment_line(line);
        }
        comment
    }
}

/// Names come from the file, so anything that could end the comment is escaped.
fn comment_line(text: &str) -> String {
    const UNICODE_LINE_BREAKS: [char; 2] = ['\u{2028}', '\u{2029}'];
    let mut line = String::from("# ");
    for character in text.chars() {
        if character.is_control() || UNICODE_LINE_BREAKS.contains(&character) {
            line += &format!("\\u{:04X}", u32::from(character));
        } else {
            line.push(character);
        }
    }
    line + "\n"
}

impl fmt::Display for HeldBack {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", self.change, self.reason)
    }
}

impl fmt::Display for HoldReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::MovesAway { object } => write!(
                f,
                "it only suits the new file's art, and would leave `{object}` further from its \
                 place there"
            ),
            Self::Unchecked => f.write_str("the files differ in too many ways to check it"),
        }
    }
}
