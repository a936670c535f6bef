//! Writing the records that an edit changes.
