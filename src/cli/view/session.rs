//! The changes made so far. Each is the arguments of one `swfgeom edit`, read by that command's own
//! parser, so the page and the command line cannot differ.

use std::cell::Cell;
use std::path::Path;

use anyhow::{Context, Result, anyhow};
use clap::Parser;
use swfgeom::edit::{self, Patch};
use swfgeom::format::Movie;
use swfgeom::scene::Library;

use super::View;
use crate::cli::edit::EditArgs;
use crate::cli::open::name_of;
use crate::cli::output::terminal::shell_word;
use crate::cli::{files, save};

#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
struct EditWords {
    path: swfgeom::scene::Path,
    #[command(flatten)]
    wish: EditArgs,
}

pub struct Step {
    /// Unlike that of any other step, so that the page can tell what has been saved.
    pub id: usize,
    pub patch: Patch,
    /// `None` for the patch that the session started from.
    words: Option<Vec<String>>,
}

pub struct Session<'a> {
    pub args: &'a View,
    original: Library,
    /// `None` while nothing is changed.
    edited: Option<Library>,
    pub done: Vec<Step>,
    pub undone: Vec<Step>,
    steps_made: usize,
    /// The id of the step for the patch that it started from, or 0.
    pub start_revision: usize,
    /// Whether the patch file is still the one that the user gave.
    patch_is_theirs: Cell<bool>,
}

impl<'a> Session<'a> {
    pub fn new(args: &'a View) -> Result<Self> {
        let earlier = args
            .patch
            .as_ref()
            .filter(|file| file.exists())
            .map(|file| save::read_patch(file))
            .transpose()?;
        let (original, patch_is_theirs) =
            (args.open.library(&args.file)?, earlier.is_some().into());
        let mut session = Self {
            args,
            original,
            edited: None,
            done: Vec::new(),
            undone: Vec::new(),
            steps_made: 0,
            start_revision: earlier.iter().len(),
            patch_is_theirs,
        };
        earlier
            .map_or(Ok(()), |patch| session.add(patch, None))
            .with_context(|| name_of(&args.file))?;
        Ok(session)
    }

    pub fn library(&self) -> &Library {
        self.edited.as_ref().unwrap_or(&self.original)
    }

    pub fn original(&self) -> &Library {
        &self.original
    }

    fn applied(&self, library: &Library, patch: &Patch) -> Result<Library> {
        self.args
            .open
            .link_again(save::apply(library, std::slice::from_ref(patch), false, true)?.movie)
    }

    fn add(&mut self, patch: Patch, words: Option<Vec<String>>) -> Result<()> {
        self.edited = Some(self.applied(self.library(), &patch)?);
        self.steps_made += 1;
        self.done.push(Step { id: self.steps_made, patch, words });
        self.undone.clear();
        Ok(())
    }

    pub fn edit(&mut self, words: Vec<String>) -> Result<()> {
        let parsed = EditWords::try_parse_from(&words)
            .map_err(|error| anyhow!("{}", error.to_string().lines().next().unwrap_or_default()))?;
        let plan = parsed.wish.plan(self.library(), &parsed.path, Default::default())?;
        if plan.patch.changes.is_empty() { Ok(()) } else { self.add(plan.patch, Some(words)) }
    }

    /// Only the latest movie is kept, so going back is doing all but the last step again.
    pub fn undo(&mut self) -> Result<()> {
        self.undone.extend(self.done.pop());
        let again = |edited: Option<Library>, step: &Step| {
            self.applied(edited.as_ref().unwrap_or(&self.original), &step.patch).map(Some)
        };
        self.edited = self.done.iter().try_fold(None, again)?;
        Ok(())
    }

    pub fn redo(&mut self) -> Result<()> {
        if let Some(step) = self.undone.last() {
            self.edited = Some(self.applied(self.library(), &step.patch)?);
            self.done.extend(self.undone.pop());
        }
        Ok(())
    }

    /// The steps as they were made, or what they come to in the end if that is shorter.
    pub fn patch(&self) -> Patch {
        let steps = Patch::from(
            self.done.iter().flat_map(|step| step.patch.changes.clone()).collect::<Vec<_>>(),
        );
        std::cmp::min_by_key(steps, edit::diff(&self.original, self.library()).patch, |patch| {
            patch.changes.len()
        })
    }

    /// Each step is packed as a command would save it, so that even the compressed bytes agree.
    pub fn movie(&self) -> Result<Movie> {
        let original = self.original.movie();
        self.done.iter().try_fold(original.clone(), |movie, step| {
            let edited = save::apply(
                &self.args.open.link_again(movie)?,
                std::slice::from_ref(&step.patch),
                false,
                self.args.force,
            )?
            .movie;
            Ok(Movie::from_bytes_with(edited.as_bytes(), *original.options())?)
        })
    }

    pub fn save_movie(&self, movie: &Movie, file: &Path) -> Result<String> {
        let replaces_input = files::is_same(file, &self.args.file);
        let on_disk = replaces_input.then(|| self.args.open.read.movie(file)).transpose()?;
        save::write_movie(&self.args.file, on_disk.as_ref().unwrap_or(movie), file, movie)
            .map(|_| file.display().to_string())
    }

    /// The file's name, if the command line gave one. The patch that was there is backed up, since
    /// its comments are not carried over.
    pub fn save_patch(&self) -> Result<Option<String>> {
        let Some(file) = &self.args.patch else { return Ok(None) };
        if self.patch_is_theirs.get()
            && let Ok(theirs) = std::fs::read(file)
        {
            files::back_up(file, &theirs)?;
        }
        self.patch_is_theirs.set(false);
        files::write(file, self.patch().to_string().as_bytes())
            .map(|()| Some(file.display().to_string()))
    }

    /// What the edited movie is called where the command line does not say.
    pub fn output_name(&self) -> String {
        let (stem, extension) =
            (self.args.file.file_stem().filter(|&stem| stem != "-"), self.args.file.extension());
        let ending = extension.map_or("swf".into(), |extension| extension.to_string_lossy());
        format!("{}-edited.{ending}", stem.map_or("movie".into(), |stem| stem.to_string_lossy()))
    }

    /// The commands that give the same movie.
    pub fn commands(&self) -> String {
        let text = |file: &Path| file.display().to_string();
        let output = self.args.output.as_deref().map_or_else(|| self.output_name(), text);
        let command = |(index, step): (usize, &Step)| {
            let (input, saving) = if index == 0 {
                (text(&self.args.file), vec!["-o".into(), output.clone()])
            } else {
                (output.clone(), vec!["--in-place".into()])
            };
            let (name, arguments) = match &step.words {
                Some(words) => ("edit", [words.clone(), self.args.open.words()].concat()),
                None => ("apply", self.args.patch.as_deref().map(text).into_iter().collect()),
            };
            let words = [input]
                .into_iter()
                .chain(arguments)
                .chain(self.args.force.then(|| "--force".into()))
                .chain(saving);
            format!(
                "swfgeom {name} {}\n",
                words.map(|word| shell_word(&word).into_owned()).collect::<Vec<_>>().join(" ")
            )
        };
        self.done.iter().enumerate().map(command).collect()
    }
}
