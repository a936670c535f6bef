//! The native half of `swfgeom.Document`. `package/swfgeom/_document.py` documents its methods.

use std::ffi::OsString;
use std::fs;
use std::path::{self, PathBuf};
use std::sync::{PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use anyhow::Context;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use serde_json::json;
use swfgeom::Path;
use swfgeom::document::NamePattern;
use swfgeom::scene::FrameRange;
use swfgeom::script::Effect;

use crate::cli::{files, save};
use crate::convert::{file_name, from_json, texts, vector};
use crate::object::DisplayObject;
use crate::opening::{Settings, Source};
use crate::picture::{self, Picture};
use crate::scene::Scene;
use crate::{export, host, patches};

/// The locks are taken only without the GIL, so that a thread that waits for one stops no other.
#[pyclass(frozen, module = "swfgeom._native")]
pub struct Document {
    document: RwLock<swfgeom::Document>,
    settings: Settings,
    /// The absolute path of the file that was opened, or an empty path for bytes.
    file: PathBuf,
}

/// The exact path, the changes in words, and the object before and after.
type EditReport = (String, Vec<String>, Option<DisplayObject>, Option<DisplayObject>);

impl Document {
    pub fn read(&self) -> RwLockReadGuard<'_, swfgeom::Document> {
        self.document.read().unwrap_or_else(PoisonError::into_inner)
    }

    fn write(&self) -> RwLockWriteGuard<'_, swfgeom::Document> {
        self.document.write().unwrap_or_else(PoisonError::into_inner)
    }
}

#[pymethods]
impl Document {
    #[new]
    fn new(
        source: &Bound<'_, PyAny>,
        flags: Vec<OsString>,
        files: Vec<(String, Vec<u8>)>,
    ) -> PyResult<Self> {
        let py = source.py();
        let source = match source.cast::<PyBytes>() {
            Ok(bytes) => Source::Bytes(bytes.as_bytes().into()),
            Err(_) => Source::File(file_name(source.extract()?)),
        };
        host::call(py, || {
            let settings = Settings::from_flags(flags)?;
            let file = match &source {
                Source::File(file) => path::absolute(file)?,
                Source::Bytes(_) => PathBuf::new(),
            };
            let document = settings.open(source, files)?;
            Ok(Self { document: RwLock::new(document), settings, file })
        })
    }

    fn info(&self, py: Python<'_>) -> PyResult<String> {
        host::call(py, || {
            let document = self.read();
            let movie = document.movie();
            let info = json!({
                "stage": movie.stage().to_pixels(),
                "frame_rate": movie.frame_rate(),
                "frames": document.library().main().frames(),
                "signature": movie.signature().name(),
                "version": movie.version(),
                "is_wrapped": movie.wrapper().is_some(),
                "damage": texts(document.damage()),
            });
            Ok(info.to_string())
        })
    }

    fn symbols(&self, py: Python<'_>) -> PyResult<String> {
        host::call(py, || Ok(serde_json::to_string(&self.read().symbols())?))
    }

    fn scene(&self, py: Python<'_>, path: &str, moment: &str) -> PyResult<Scene> {
        host::call(py, || {
            let library = self.read().snapshot();
            Ok(Scene::new(library, &path.parse()?, &from_json(moment)?)?)
        })
    }

    /// Returns the first and the last frame of a range, on the timeline that a path starts from.
    fn resolve_frames(&self, py: Python<'_>, path: &str, frames: &str) -> PyResult<(u64, u64)> {
        host::call(py, || {
            let document = self.read();
            let root = document.library().root(&path.parse()?)?;
            Ok(from_json::<Frames>(frames)?.into_range()?.resolve(root)?.into_inner())
        })
    }

    fn at(
        &self,
        py: Python<'_>,
        point: [f64; 2],
        path: &str,
        moment: &str,
        hidden: bool,
    ) -> PyResult<Vec<DisplayObject>> {
        host::call(py, || {
            let document = self.read();
            let path: Path = path.parse()?;
            let scene = Scene::new(document.snapshot(), &path, &from_json(moment)?)?;
            let within = scene.evaluated().find(&path)?;
            let artist = document.artist();
            let hits = if hidden {
                artist.touching(within, vector(point))
            } else {
                artist.hits(within, vector(point))
            };
            let listed = hits.iter().filter(|hit| hidden || hit.object.is_perceptible());
            Ok(listed.map(|hit| scene.handle(hit.object)).collect())
        })
    }

    fn find(&self, py: Python<'_>, pattern: &str) -> PyResult<String> {
        host::call(py, || {
            Ok(serde_json::to_string(&self.read().find(&NamePattern::new(pattern))?)?)
        })
    }

    fn scripts(&self, py: Python<'_>) -> PyResult<String> {
        host::call(py, || {
            let document = self.read();
            let analysis = document.scripts();
            let writes = analysis.writes().iter().map(|write| {
                let effect = if write.effect == Effect::Adjusts { "adjusts" } else { "sets" };
                (&write.path, write.property.name(), effect, &write.location)
            });
            let attachments = analysis.attachments().iter();
            let attachments = attachments.map(|found| (&found.symbol, &found.location));
            let unresolved = analysis.unresolved().iter();
            let unresolved = unresolved.map(|place| (&place.location, &place.description));
            let scripts = json!({
                "writes": Vec::from_iter(writes),
                "attachments": Vec::from_iter(attachments),
                "unresolved": Vec::from_iter(unresolved),
            });
            Ok(scripts.to_string())
        })
    }

    fn edit(&self, py: Python<'_>, path: &str, edit: &str, frames: &str) -> PyResult<EditReport> {
        host::call(py, || {
            let mut edit: swfgeom::Edit = from_json(edit)?;
            edit.frames =
                from_json::<Option<Frames>>(frames)?.map(Frames::into_range).transpose()?;
            let mut document = self.write();
            let before = document.snapshot();
            let report = document.edit(path, &edit)?;
            for warning in &report.warnings {
                host::warn(warning);
            }
            let plan = &report.plan;
            let object_in = |library| {
                let scene = Scene::new(library, &plan.path, plan.moment.as_ref()?).ok()?;
                Some(scene.handle(scene.evaluated().find(&plan.path).ok()?))
            };
            let changes = texts(&plan.patch.changes);
            Ok((plan.path.to_string(), changes, object_in(before), object_in(document.snapshot())))
        })
    }

    fn apply(
        &self,
        py: Python<'_>,
        patches: Vec<(PathBuf, Option<Vec<u8>>)>,
        strict: bool,
    ) -> PyResult<Vec<patches::AppliedChange>> {
        host::call(py, || {
            let patches = patches::read(patches)?;
            patches::apply(&mut self.write(), &patches, strict)
        })
    }

    fn undo(&self, py: Python<'_>) -> PyResult<bool> {
        host::call(py, || Ok(self.write().undo()?))
    }

    fn redo(&self, py: Python<'_>) -> PyResult<bool> {
        host::call(py, || Ok(self.write().redo()?))
    }

    fn changes(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        host::call(py, || Ok(texts(self.read().changes().iter())))
    }

    fn patch(&self, py: Python<'_>) -> PyResult<String> {
        host::call(py, || Ok(self.read().patch_file().to_string()))
    }

    fn to_bytes(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        host::call(py, || Ok(self.read().bytes()?.to_vec()))
    }

    /// Writes the movie, and returns the name of the backup if it made one.
    fn save(&self, py: Python<'_>, target: PathBuf) -> PyResult<Option<PathBuf>> {
        let target = file_name(target);
        host::call(py, || {
            let document = self.read();
            let bytes = document.bytes()?;
            if !(target.is_file() && files::is_same(&target, &self.file)) {
                let original = document.original().movie();
                return save::write_movie(&self.file, original, &target, &document);
            }
            save::check_not_wrapper(&target)?;
            // The file may have been replaced since it was opened, so the backup is of what it
            // holds now.
            let old_bytes = fs::read(&target).with_context(|| target.display().to_string())?;
            if old_bytes == bytes {
                return Ok(None);
            }
            files::replace_with_backup(&target, &old_bytes, bytes).map(Some)
        })
    }

    fn picture(&self, py: Python<'_>, path: &str, options: &str) -> PyResult<Picture> {
        host::call(py, || {
            picture::render(&self.read(), &self.settings, &path.parse()?, &from_json(options)?)
        })
    }

    /// Exports into a folder, and returns the names of the files.
    fn export(&self, py: Python<'_>, folder: PathBuf, options: &str) -> PyResult<Vec<String>> {
        host::call(py, || {
            let document = self.read();
            let job = export::Job {
                document: &document,
                settings: &self.settings,
                movie_file: &self.file,
                folder: &folder,
                options: from_json(options)?,
            };
            job.run()
        })
    }
}

/// The keyword `frames` or `label`.
#[derive(serde::Deserialize)]
#[serde(rename_all = "lowercase")]
enum Frames {
    Frames(String),
    Label(String),
}

impl Frames {
    fn into_range(self) -> anyhow::Result<FrameRange> {
        Ok(match self {
            Self::Frames(text) => text.parse()?,
            Self::Label(name) => FrameRange::label(&name),
        })
    }
}
