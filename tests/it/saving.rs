//! Saving movies and patches: backups, links and failures.
