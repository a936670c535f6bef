//! Warnings about edits that a script undoes.
