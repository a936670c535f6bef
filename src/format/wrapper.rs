//! Files that hold a movie inside them.
