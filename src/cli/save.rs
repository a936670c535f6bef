//! Where an edited movie and its patch are written.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use swfgeom::edit::{self, PatchFile};
use swfgeom::{Document, Error, Movie};

use super::files::{self, Staged};
use super::open::{self, is_standard_stream, name_of};
use super::output::terminal;
use super::values::Usage;

/// No patch is near this size. The limit keeps a wrong file from filling the memory.
const MAX_PATCH_BYTES: u64 = 256 << 20;

#[derive(clap::Args)]
#[command(next_help_heading = "Saving")]
pub struct SaveArgs {
    /// Write the movie here; `-` is standard output
    #[arg(long, short, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Replace FILE, and keep the old one as FILE.bak
    #[arg(long, conflicts_with = "output")]
    in_place: bool,
    /// Report, and write nothing
    #[arg(long, short = 'n')]
    dry_run: bool,
    /// Save even though the movie is damaged
    #[arg(long)]
    force: bool,
}

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Saving")]
pub struct PatchArgs {
    /// Write the change as a patch, besides or instead of the movie
    #[arg(long, value_name = "PATCH.toml")]
    patch: Option<PathBuf>,
    /// Add to that patch instead of replacing it
    #[arg(long, requires = "patch")]
    append: bool,
}

pub fn read_patch(file: &Path) -> Result<PatchFile> {
    let name = || name_of(file);
    let bytes = open::read_at_most(file, MAX_PATCH_BYTES).with_context(name)?;
    Ok(PatchFile::from_bytes(&bytes).with_context(name)?.with_name(name()))
}

/// Fails if writing a patch there would replace a movie.
pub fn check_patch_file(file: &Path) -> Result<()> {
    ensure!(
        !open::has_signature(file) && open::wrapper_at(file).is_none(),
        "{}: it is a movie, and a patch would replace it; choose another name",
        file.display()
    );
    Ok(())
}

/// Words an error of editing or saving for the command line.
pub fn explain(error: Error) -> anyhow::Error {
    match &error {
        Error::Edit(edit::Error::Damaged(_)) => anyhow!("{error}; --force saves it anyway"),
        Error::Edit(edit::Error::Rejected(problems)) if problems.len() > 1 => {
            for problem in problems {
                terminal::error(problem);
            }
            anyhow!("{} changes cannot be made, so nothing was written", problems.len())
        }
        _ => error.into(),
    }
}

pub fn note_adapted(change: &edit::Change) {
    terminal::note(format_args!(
        "{change}: its target has changed since the patch was made, so the change is relative to \
         where it is now"
    ));
}

impl PatchArgs {
    /// With `--append`, has the document continue the patch that is there.
    pub fn continue_in(&self, document: &mut Document) -> Result<()> {
        let Some(file) = self.patch.as_deref().filter(|file| self.append && file.exists()) else {
            return Ok(());
        };
        let patch = read_patch(file)?;
        let has_unchecked_changes = patch.patch().changes.iter().any(|change| change.was.is_none());
        let file = file.display();
        if document.load_patch_if_missing(patch)? {
            terminal::note(format_args!("this starts from the movie with {file} applied"));
        } else if has_unchecked_changes {
            terminal::note(format_args!(
                "{file} has changes without `was`, so it is not known whether the movie has them; \
                 this starts from the movie as it is"
            ));
        }
        Ok(())
    }
}

/// Whether replacing a patch file with this patch would lose more than an earlier try at the same
/// change: a comment, or a change to another object.
fn would_lose_work(old_bytes: &[u8], new: &PatchFile) -> bool {
    let Ok(old) = PatchFile::from_bytes(old_bytes) else { return !old_bytes.is_empty() };
    let new_paths: HashSet<_> = new.patch().changes.iter().map(|change| &change.path).collect();
    let has_other_changes =
        old.patch().changes.iter().any(|change| !new_paths.contains(&change.path));
    has_other_changes || old.to_string().contains('#')
}

/// Replaces an existing patch file with `patch`, which `staged` has ready to commit. If that would
/// lose work, it keeps a backup and returns its name.
pub fn replace_patch(
    file: &Path,
    patch: &PatchFile,
    staged: Staged<'_>,
) -> Result<Option<PathBuf>> {
    let old_bytes = open::read_at_most(file, MAX_PATCH_BYTES)?;
    let new_bytes = patch.to_bytes();
    if old_bytes != new_bytes && would_lose_work(&old_bytes, patch) {
        return files::replace_with_backup(file, &old_bytes, &new_bytes).map(Some);
    }
    staged.commit()?;
    Ok(None)
}

impl SaveArgs {
    /// Fails unless the result has somewhere to go, where it replaces nothing that it should not.
    pub fn check(&self, file: &Path, patch: &PatchArgs) -> Result<()> {
        let usage = |complaint: &str| Usage(complaint.into());
        if self.in_place && is_standard_stream(file) {
            bail!(usage("--in-place needs a file, not standard input"));
        }
        let Some(patch) = &patch.patch else {
            ensure!(
                self.output.is_some() || self.in_place || self.dry_run,
                usage(
                    "say where the result goes: -o OUT or --in-place, or only look with --dry-run"
                )
            );
            return Ok(());
        };
        if let Some(output) = &self.output {
            check_separate(output, patch)?;
        }
        files::protect(patch, [&file.into()])?;
        check_patch_file(patch)
    }

    /// Passes `--force` on to a document.
    pub fn prepare(&self, document: Document) -> Document {
        document.with_saving_damaged(self.force)
    }

    /// Whether a file goes to standard output, so that a report has to go to standard error.
    pub fn uses_stdout(&self, patch: &PatchArgs) -> bool {
        let mut outputs = self.output.iter().chain(&patch.patch);
        !self.dry_run && outputs.any(|file| is_standard_stream(file))
    }

    /// Returns the patch file that the change is added to, if there is one.
    pub fn appended_patch<'a>(&self, patch: &'a PatchArgs) -> Option<&'a Path> {
        patch.patch.as_deref().filter(|_| patch.append && !self.dry_run)
    }

    /// Writes the movie and the patch. If one fails, then as far as the system allows, so do both.
    pub fn write(&self, file: &Path, document: &Document, patch_args: &PatchArgs) -> Result<()> {
        if self.dry_run {
            return Ok(());
        }
        let Some(patch_file) = &patch_args.patch else { return self.write_movie(file, document) };
        let patch = document.patch_file();
        let new_bytes = patch.to_bytes();
        let is_replaced = !patch_args.append && patch_file.is_file();
        let staged_patch = Staged::new(patch_file, &new_bytes)?;
        self.write_movie(file, document)?;
        if !is_replaced {
            return staged_patch.commit();
        }
        let mut note = format!("{} is replaced", patch_file.display());
        if let Some(backup) = replace_patch(patch_file, &patch, staged_patch)? {
            note += &format!(", and the old one is kept as {}", backup.display());
        }
        terminal::note(format_args!("{note}; --append adds to a patch"));
        Ok(())
    }

    fn write_movie(&self, file: &Path, document: &Document) -> Result<()> {
        let target = match &self.output {
            Some(output) => output,
            None if self.in_place => file,
            None => return Ok(()),
        };
        if let Some(backup) = write_movie(file, document.original().movie(), target, document)? {
            terminal::note(format_args!("the old file is kept as {}", backup.display()));
        }
        Ok(())
    }
}

/// Fails if a movie and a patch would be written to one file.
pub fn check_separate(movie: &Path, patch: &Path) -> Result<()> {
    ensure!(
        movie != patch && !files::is_same(movie, patch),
        Usage(format!(
            "{}: the movie and the patch need a file each, but -o and --patch name the same one",
            patch.display()
        ))
    );
    Ok(())
}

/// Fails if writing a bare movie there would replace, or pose as, a file with a movie inside it.
pub fn check_not_wrapper(target: &Path) -> Result<()> {
    if let Some(wrapper) = open::wrapper_at(target) {
        bail!(
            "{}: swfgeom can only write the bare movie, which cannot take the place of {wrapper}; \
             choose another name with -o, and pack the result with the tool that made the original",
            target.display()
        );
    }
    Ok(())
}

/// Writes a document's movie to `target`. If that is the `input` file, which holds the movie
/// `old`, it keeps a backup and returns its name.
pub fn write_movie(
    input: &Path,
    old: &Movie,
    target: &Path,
    document: &Document,
) -> Result<Option<PathBuf>> {
    ensure!(
        !target.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml")),
        Usage(format!("{}: that is a name for a patch, and -o writes a movie", target.display()))
    );
    check_not_wrapper(target)?;
    let bytes = document.bytes().map_err(explain).with_context(|| name_of(input))?;
    if !files::is_same(target, input) {
        files::write(target, bytes)?;
        return Ok(None);
    }
    if document.movie().uncompressed() == old.uncompressed() {
        return Ok(None);
    }
    files::replace_with_backup(target, old.as_bytes(), bytes).map(Some)
}
