//! What the page is told. Its types are in `page/store.js`.

use std::cmp::Reverse;

use anyhow::{Context, Result};
use serde_json::{Map, Value, json};
use swfgeom::draw::{Artist, Background, Options, Size};
use swfgeom::edit;
use swfgeom::edit::stage::ScaleMode;
use swfgeom::geom::{Bounds, PlayerMatrix, Vec2};
use swfgeom::scene::{Frame, Library, Moment, Object, Path, Symbol};

use super::session::Session;
use crate::cli::info;

const SCREENS: [(&str, Vec2); 4] = [
    ("4:3", Vec2::new(1440.0, 1080.0)),
    ("16:9", Vec2::new(1920.0, 1080.0)),
    ("21:9", Vec2::new(3440.0, 1440.0)),
    ("32:9", Vec2::new(5120.0, 1440.0)),
];
const MODES: [(&str, ScaleMode); 4] = [
    ("show-all", ScaleMode::ShowAll),
    ("no-border", ScaleMode::NoBorder),
    ("exact-fit", ScaleMode::ExactFit),
    ("no-scale", ScaleMode::NoScale),
];

pub fn words(list: &Value) -> Result<Vec<String>> {
    serde_json::from_value(list.clone()).context("a list of words is needed")
}

fn path(text: &Value) -> Result<Path> {
    Ok(text.as_str().context("a path is needed")?.parse()?)
}

/// All that no edit changes.
pub fn movie(session: &Session<'_>) -> Result<Value> {
    let (library, args) = (session.original(), session.args);
    let mut symbols: Vec<_> = library.symbols().collect();
    symbols.sort_by_key(|symbol| {
        (symbol.name().is_none(), !symbol.kind().has_timeline(), Reverse(symbol.placements()))
    });
    // An empty main timeline would greet people with nothing.
    let is_empty = args.path == Path::default() && library.main().placements() == 0;
    let start = symbols
        .iter()
        .find(|symbol| is_empty && symbol.placements() > 0)
        .map_or(args.path.clone(), |symbol| symbol.path());
    let scene = library.scene(&start, &Moment::default())?;
    let first_filled = scene
        .root()
        .symbol()
        .timeline()
        .and_then(|timeline| timeline.tracks().map(|track| *track.frames().start()).min());
    let describe = |symbol: Symbol<'_>| {
        let name = symbol
            .name()
            .filter(|_| !symbol.is_main())
            .map_or_else(|| symbol.to_string(), |name| name.to_string());
        json!({
            "path": symbol.path().to_string(),
            "name": name,
            "kind": symbol.kind().name(),
            "frames": symbol.frames(),
        })
    };
    let holds =
        scene.holds().iter().map(|hold| json!([hold.path.to_string(), hold.frame.to_string()]));
    let selected = scene.find(&start).ok().filter(|object| object.parent().is_some());
    let damage = library.irregularities().into_iter().find(|found| found.is_damage());
    Ok(json!({
        "name": args.file.file_name().unwrap_or_default().to_string_lossy(),
        "outputName": session.output_name(),
        "background": info::background(library).unwrap_or("#ffffff".into()),
        "frameRate": library.movie().frame_rate(),
        "symbols": Value::from_iter([library.main()].into_iter().chain(symbols).map(describe)),
        "start": {
            "root": scene.root().path().to_string(),
            "frame": scene.frame().max(first_filled.unwrap_or(1).into()),
            "holds": Value::from_iter(holds),
            "selected": selected.map(|object| object.path().to_string()),
        },
        "startRevision": session.start_revision,
        "damage": Value::from_iter(damage.map(|damage| damage.to_string())),
    }))
}

pub fn history(session: &Session<'_>) -> Value {
    let line = |change: &edit::Change| json!({"text": change.to_string(), "path": change.path.to_string()});
    json!({
        "revision": session.done.last().map_or(0, |step| step.id),
        "changes": Value::from_iter(session.done.iter().flat_map(|step| &step.patch.changes).map(line)),
        "canRedo": !session.undone.is_empty(),
        "commands": session.commands(),
    })
}

pub fn warnings(library: &Library, arguments: &Value) -> Result<Value> {
    Ok(edit::warnings(library, &path(&arguments["path"])?)
        .iter()
        .map(ToString::to_string)
        .collect())
}

pub fn scene(library: &Library, artist: &Artist<'_>, arguments: &Value) -> Result<Value> {
    let mut moment = Moment::default();
    moment.frame = Some(Frame::Number(arguments["frame"].as_u64().context("a frame is needed")?));
    moment.holds =
        words(&arguments["holds"])?.iter().map(|hold| hold.parse()).collect::<Result<_, _>>()?;
    moment.stops = arguments["stops"] == true;
    let scene = library.scene(&path(&arguments["root"])?, &moment)?;
    let (root, stage) = (scene.root(), library.movie().stage());

    let mut options = Options::default();
    options.view = Some(stage.union(root.bounds()).union(Bounds::new(0, 0, 20, 20)));
    // The zoom decides how thin a hairline is.
    options.size = Size::Zoom(arguments["zoom"].as_f64().unwrap_or(1.0));
    options.background = Background::Transparent;
    let picture = artist.picture(root, &options)?;
    let screen = |size| {
        MODES
            .iter()
            .map(|(name, mode)| (name.to_string(), json!(mode.visible(stage, size).to_pixels())))
            .collect::<Map<_, _>>()
    };
    Ok(json!({
        // The page's policy forbids style attributes, so its script sets them.
        "svg": picture.svg().replace(" style=\"", " data-style=\""),
        "omissions": Value::from_iter(picture.omissions()),
        "stage": stage.to_pixels().filter(|_| root.symbol().is_main()),
        "screens": Map::from_iter(SCREENS.map(|(name, size)| (name.into(), screen(size).into()))),
        "objects": Value::from_iter([root].into_iter().chain(scene.objects()).map(object)),
    }))
}

fn object(object: Object<'_>) -> Value {
    let symbol = object.symbol();
    json!({
        "path": object.path().to_string(),
        "step": object.track().map(|track| track.step().to_string()),
        "name": object.name().map(|name| name.decode()),
        "parent": object.parent().map(Object::index),
        "kind": object.kind().name(),
        "symbol": symbol.to_string(),
        "symbolName": symbol.name().map(|name| name.decode()),
        "frame": object.frame(),
        "frames": symbol.frames(),
        "labels": info::labels_json(&info::labels(symbol)),
        "local": object.local().to_matrix().to_array(),
        "world": object.world().to_matrix().to_array(),
        "bounds": object.bounds().to_pixels(),
        "ownBounds": object.bounds_under(PlayerMatrix::IDENTITY).to_pixels(),
        "alpha": object.color().alpha(),
        "isDrawn": object.is_drawn(),
        "isMask": object.clip_depth().is_some(),
    })
}
