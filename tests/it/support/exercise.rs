//! What must hold for any bytes at all. The fuzz targets and the mutation test both call these.
//!
//! Each function returns whether its input got past the parser.

use swfgeom::draw::{self, Artist, Mark};
use swfgeom::edit::{self, ApplyOptions, Patch, Request};
use swfgeom::export::{self, Export, Target};
use swfgeom::format::{Movie, ReadOptions};
use swfgeom::geom::{Engine, Matrix, Vec2};
use swfgeom::notation::Notation;
use swfgeom::scene::{Hold, Library, Moment, Path};

const HUD: &[u8] = include_bytes!("../../../examples/hud.swf");

/// With low limits, so that each input is over quickly.
fn open(file: &[u8]) -> Option<Library> {
    let mut options = ReadOptions::default();
    let limits = &mut options.limits;
    (limits.body_bytes, limits.objects, limits.nesting, limits.pixels, limits.svg_bytes) =
        (1 << 18, 500, 20, 1 << 16, 1 << 20);
    Movie::from_bytes_with(file, options).ok().map(Library::new)
}

pub fn movie(file: &[u8]) -> bool {
    let Some(library) = open(file) else { return false };
    library.movie().scan(|found| {
        assert_eq!(
            found.record.to_bytes(),
            library.movie().uncompressed()[found.offset..][..found.record.size()]
        );
    });
    let (artist, mut options) = (Artist::new(&library), draw::Options::default());
    options.marks.push(Mark::Boxes(2));
    for (symbol, frame) in library
        .symbols()
        .take(12)
        .chain([library.main(); 2])
        .zip([1, 2, u64::MAX].into_iter().cycle())
    {
        let mut moment = Moment::at(frame);
        moment.stops = frame == 2;
        let Ok(scene) = library.scene(&symbol.path(), &moment) else { continue };
        for object in scene.objects().take(40) {
            assert_eq!(scene.find(&object.path().to_string().parse().unwrap()), Ok(object));
            object.script_bounds();
        }
        artist.tight_bounds(&scene);
        artist.hits(scene.root(), Vec2::new(9.0, 9.0));
        let _ = artist.picture(scene.root(), &options);
    }
    for target in [Target::Json, Target::Godot] {
        let mut options = export::Options::new(target);
        (options.art, options.engine) = (None, Some(Engine::Unity));
        let Ok(export) = Export::new(&artist, Some(library.main()), options) else { continue };
        export.files().iter().take(12).for_each(|file| drop(export.contents(file).unwrap()));
    }
    true
}

/// Opens, edits, saves and opens again. The last two bytes choose the edit.
/// Returns whether the edit was made.
pub fn edit(data: &[u8]) -> bool {
    let Some((library, &[target, kind])) =
        data.split_last_chunk().and_then(|(file, choice)| Some((open(file)?, choice)))
    else {
        return false;
    };
    let timelines =
        [library.main()].into_iter().chain(library.symbols()).flat_map(|symbol| symbol.timeline());
    let tracks: Vec<_> = timelines.flat_map(|timeline| timeline.tracks()).take(256).collect();
    let Some(track) = tracks.get(usize::from(target) % tracks.len().max(1)) else { return false };
    let path = track.timeline().symbol().path().join(track.step());
    let mut request = Request::default();
    request.move_by = (kind & 1 == 0).then_some(Vec2::new(400.0, -3.0));
    request.reshape = (kind & 2 != 0).then_some(Matrix::scale(-1.5, 2.0));
    request.alpha = (kind & 4 != 0).then_some(0.5);
    request.frames = (kind & 8 != 0).then_some(2..=3);
    let Ok(plan) = edit::plan(&library, &path, &request) else { return false };
    edit::warnings(&library, &plan.path);
    let mut options = ApplyOptions::default();
    options.force = true;
    let patches = [plan.patch.to_string().parse().unwrap()];
    let Ok(applied) = edit::apply(&library, &patches, options) else { return false };

    let saved = Library::new(Movie::from_bytes(applied.movie.as_bytes()).unwrap());
    assert!(saved.movie().uncompressed() == applied.movie.uncompressed());
    let damage = |library: &Library| {
        library.irregularities().iter().filter(|found| found.is_damage()).count()
    };
    if damage(&library) == 0 {
        assert_eq!(damage(&saved), 0);
        assert_eq!(saved.symbols().count(), library.symbols().count());
        assert!(
            edit::apply(&saved, &patches, options).unwrap().movie.as_bytes()
                == saved.movie().as_bytes()
        );
    }
    edit::diff(&library, &saved);
    true
}

pub fn path(data: &[u8]) -> bool {
    let (text, library) = (String::from_utf8_lossy(data), open(HUD).unwrap());
    let mut moment = Moment::default();
    moment.holds.extend(text.parse::<Hold>());
    let path = text.parse::<Path>().unwrap_or_default();
    assert_eq!(path.to_string().parse(), Ok(path.clone()));
    let _ = library.scene(&path, &moment).and_then(|scene| scene.find(&path).map(drop));
    text.parse::<Path>().is_ok() || !moment.holds.is_empty()
}

pub fn expression(data: &[u8]) -> bool {
    let text = String::from_utf8_lossy(data);
    Notation::record(&text);
    match Notation::default().matrix3d(&text) {
        Err(error) => {
            assert!(text.get(error.span).is_some());
            false
        }
        Ok(matrix) => {
            assert!(matrix.is_finite());
            matrix.decompose();
            Engine::ALL
                .iter()
                .for_each(|engine| _ = engine.pose(matrix.flatten()).then(Matrix::IDENTITY));
            true
        }
    }
}

pub fn patch(data: &[u8]) -> bool {
    let Ok(patch) = Patch::from_bytes(data) else { return false };
    assert_eq!(patch.to_string().parse::<Patch>().unwrap().to_string(), patch.to_string());
    patch.changes.iter().for_each(|change| drop(change.to_string()));
    if let Ok(applied) = edit::apply(&open(HUD).unwrap(), &[patch], ApplyOptions::default()) {
        assert_eq!(applied.movie.scan(|_| {}), []);
    }
    true
}
