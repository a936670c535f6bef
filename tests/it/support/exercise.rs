//! Checks that must pass for any input. The fuzz targets and the mutation tests both call them.
//!
//! Each function returns whether its input got past the parser.

use swfgeom::draw::animation::{Animation, Format};
use swfgeom::draw::{self, Artist, Mark, Size};
use swfgeom::edit::{self, ApplyOptions, Patch, Request};
use swfgeom::export::{self, Export, Target};
use swfgeom::format::{Movie, ReadOptions};
use swfgeom::geom::{Engine, Matrix, Vec2};
use swfgeom::notation::Notation;
use swfgeom::scene::{Hold, Library, Moment, Path};
use swfgeom::{script, sheet};

const HUD: &[u8] = include_bytes!("../../../examples/hud.swf");

// These limit the work for one input.
const MAX_SYMBOLS: usize = 12;
const MAX_OBJECTS: usize = 40;
const MAX_EXPORTED_FILES: usize = 12;
const MAX_TRACKS: usize = 256;
const MAX_FRAMES: u64 = 4;
const PICTURE_SIZE: [u32; 2] = [24, 24];
const SHEET_SCALE: f64 = 0.05;

// The bits of the byte that chooses an edit.
const DO_NOT_MOVE: u8 = 1;
const SCALE: u8 = 2;
const SET_ALPHA: u8 = 4;
const LIMIT_FRAMES: u8 = 8;

/// Opens a movie with low limits, so that no input takes long.
fn open(file: &[u8]) -> Option<Library> {
    let mut options = ReadOptions::default();
    let limits = &mut options.limits;
    limits.body_bytes = 256 << 10;
    limits.objects = 500;
    limits.nesting = 20;
    limits.pixels = 256 * 256;
    limits.svg_bytes = 1 << 20;
    limits.frames = MAX_FRAMES;
    Movie::from_bytes_with(file, options).ok().map(Library::new)
}

/// Reads a movie, evaluates and renders some of its frames, and exports it.
pub fn movie(file: &[u8]) -> bool {
    let Some(library) = open(file) else { return false };
    library.movie().scan(|found| {
        assert_eq!(
            found.record.to_bytes(),
            library.movie().uncompressed()[found.offset..][..found.record.size()]
        );
    });
    let artist = Artist::new(&library);
    let mut options = draw::Options::default();
    options.size = Size::Fit(PICTURE_SIZE);
    let symbols = library.symbols().take(MAX_SYMBOLS).chain([library.main(); 2]);
    let frames = [1, 2, u64::MAX].into_iter().cycle();
    for (symbol, frame) in symbols.zip(frames) {
        let mut moment = Moment::at(frame);
        moment.stops = frame == 2;
        let Ok(scene) = library.scene(&symbol.path(), &moment) else { continue };
        for object in scene.objects().take(MAX_OBJECTS) {
            assert_eq!(scene.find(&object.path().to_string().parse().unwrap()), Ok(object));
            object.script_bounds();
        }
        artist.tight_bounds(&scene);
        artist.hits(scene.root(), Vec2::new(9.0, 9.0));
        let _ = artist.picture(scene.root(), &options.clone().with_mark(Mark::Boxes(2)));
        let _ = artist.render_tree(scene.root(), &options).and_then(|tree| tree.to_png());
    }
    let main = Path::default();
    let _ = Animation::new(&artist, &main, &Moment::default(), 1..=2, &options, Format::Gif)
        .and_then(|animation| animation.to_bytes());
    let sheet_options = sheet::Options::default().with_scale(SHEET_SCALE);
    let _ = sheet::Baker::new(&artist, &[library.main()], sheet_options)
        .and_then(|baker| baker.to_sheet());
    for target in [Target::Json, Target::Godot] {
        let mut options = export::Options::new(target);
        options.art = None;
        options.engine = Some(Engine::Unity);
        let Ok(export) = Export::new(&artist, Some(library.main()), options) else { continue };
        for file in export.files().iter().take(MAX_EXPORTED_FILES) {
            export.contents(file).unwrap();
        }
    }
    true
}

/// Opens a movie, edits it, saves it and opens it again. The input's last two bytes choose the
/// track and the edit. Returns whether the edit was made.
pub fn edit(data: &[u8]) -> bool {
    let Some((file, &[target, kind])) = data.split_last_chunk() else { return false };
    let Some(library) = open(file) else { return false };
    let timelines =
        [library.main()].into_iter().chain(library.symbols()).flat_map(|symbol| symbol.timeline());
    let tracks: Vec<_> =
        timelines.flat_map(|timeline| timeline.tracks()).take(MAX_TRACKS).collect();
    let Some(track) = tracks.get(usize::from(target) % tracks.len().max(1)) else { return false };
    let path = track.timeline().symbol().path().join(track.step());
    let mut request = Request::default();
    request.move_by = (kind & DO_NOT_MOVE == 0).then_some(Vec2::new(400.0, -3.0));
    request.reshape = (kind & SCALE != 0).then_some(Matrix::scale(-1.5, 2.0));
    request.alpha = (kind & SET_ALPHA != 0).then_some(0.5);
    request.frames = (kind & LIMIT_FRAMES != 0).then_some(2..=3);
    let Ok(plan) = edit::plan(&library, &path, &request) else { return false };
    edit::warnings(&library, &plan.path);
    let mut options = ApplyOptions::default();
    options.force = true;
    let patches = [plan.patch.to_string().parse().unwrap()];
    let Ok(applied) = edit::apply(&library, &patches, options) else { return false };

    let saved = Library::new(Movie::from_bytes(applied.movie.as_bytes()).unwrap());
    assert!(saved.movie().uncompressed() == applied.movie.uncompressed());
    let count_damage = |library: &Library| {
        library.irregularities().iter().filter(|found| found.is_damage()).count()
    };
    if count_damage(&library) == 0 {
        assert_eq!(count_damage(&saved), 0);
        assert_eq!(saved.symbols().count(), library.symbols().count());
        assert!(
            edit::apply(&saved, &patches, options).unwrap().movie.as_bytes()
                == saved.movie().as_bytes()
        );
    }
    edit::diff(&library, &saved);
    true
}

/// Parses the text as a path and as a held frame (`PATH=FRAME`), and looks it up in the example.
pub fn path(data: &[u8]) -> bool {
    let text = String::from_utf8_lossy(data);
    let library = open(HUD).unwrap();
    let mut moment = Moment::default();
    if let Ok(hold) = text.parse::<Hold>() {
        moment.holds.push(hold);
    }
    let path = text.parse::<Path>().unwrap_or_default();
    assert_eq!(path.to_string().parse(), Ok(path.clone()));
    let _ = library.scene(&path, &moment).and_then(|scene| scene.find(&path).map(drop));
    text.parse::<Path>().is_ok() || !moment.holds.is_empty()
}

/// Evaluates a matrix expression, and decomposes the result.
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
            for engine in Engine::ALL {
                let _ = engine.pose(matrix.flatten()).then(Matrix::IDENTITY);
            }
            true
        }
    }
}

/// Parses a patch, checks that it survives being written and read, and applies it to the example.
pub fn patch(data: &[u8]) -> bool {
    let Ok(patch) = Patch::from_bytes(data) else { return false };
    assert_eq!(patch.to_string().parse::<Patch>().unwrap().to_string(), patch.to_string());
    for change in &patch.changes {
        let _ = change.to_string();
    }
    if let Ok(applied) = edit::apply(&open(HUD).unwrap(), &[patch], ApplyOptions::default()) {
        assert_eq!(applied.movie.scan(|_| {}), []);
    }
    true
}

/// Analyses a movie's scripts, and looks each write up by its own path.
pub fn script(file: &[u8]) -> bool {
    let Some(library) = open(file) else { return false };
    let analysis = script::analyze(&library);
    for write in analysis.writes().iter().take(MAX_OBJECTS) {
        let path: Path = write.path.to_string().parse().unwrap();
        if library.route(&path).is_ok() {
            assert!(analysis.writes_to(&library, &path).contains(&write), "{write:?}");
        }
    }
    for symbol in library.symbols().take(MAX_SYMBOLS).chain([library.main()]) {
        if let Some(timeline) = symbol.timeline() {
            assert!(timeline.stops().iter().all(|frame| (1..=timeline.frames()).contains(frame)));
        }
    }
    true
}
