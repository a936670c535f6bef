//! The characters that web pages and word processors put in place of plain ones.

/// Returns whether a character is a minus sign, or a hyphen or dash that is printed in its place.
pub(crate) fn is_minus(character: char) -> bool {
    const HYPHEN: char = '\u{2010}';
    const HORIZONTAL_BAR: char = '\u{2015}';
    const MINUS_SIGN: char = '\u{2212}';
    const SMALL_MINUS: char = '\u{fe63}';
    const FULL_WIDTH_MINUS: char = '\u{ff0d}';
    matches!(character, '-' | HYPHEN..=HORIZONTAL_BAR | MINUS_SIGN | SMALL_MINUS | FULL_WIDTH_MINUS)
}

/// Returns whether a character takes no space on screen, so that a user cannot know it is there.
pub(crate) fn is_invisible(character: char) -> bool {
    const SOFT_HYPHEN: char = '\u{ad}';
    const ZERO_WIDTH_SPACE: char = '\u{200b}';
    const RIGHT_TO_LEFT_MARK: char = '\u{200f}';
    const LEFT_TO_RIGHT_EMBEDDING: char = '\u{202a}';
    const RIGHT_TO_LEFT_OVERRIDE: char = '\u{202e}';
    const WORD_JOINER: char = '\u{2060}';
    const POP_DIRECTIONAL_ISOLATE: char = '\u{2069}';
    const BYTE_ORDER_MARK: char = '\u{feff}';
    matches!(
        character,
        SOFT_HYPHEN
            | ZERO_WIDTH_SPACE..=RIGHT_TO_LEFT_MARK
            | LEFT_TO_RIGHT_EMBEDDING..=RIGHT_TO_LEFT_OVERRIDE
            | WORD_JOINER..=POP_DIRECTIONAL_ISOLATE
            | BYTE_ORDER_MARK
    )
}

/// Returns whether a character is a space of any width, including none.
pub(crate) fn is_space(character: char) -> bool {
    character.is_whitespace() || is_invisible(character)
}
