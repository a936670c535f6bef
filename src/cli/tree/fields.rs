//! The fields of `tree` in JSON and CSV.

use swfgeom::format::Kind;
use swfgeom::geom::PlayerMatrix;

use super::Entry;
use crate::cli::output::rows::{Row, hex};

pub(super) fn write(entry: &Entry<'_>, row: &mut Row<'_>) {
    let &Entry { object, path, depths, bounds, root_frame, .. } = entry;
    let name = object.name().map(|name| name.decode());
    let kind = object.kind();
    let key = object.key();
    // A name that had to be decoded from an old code page is also given as its bytes.
    let non_utf8_name =
        object.name().filter(|own| name.as_deref().map(str::as_bytes) != Some(own.bytes()));
    let symbol = object.symbol().name().or(key.and_then(|key| key.imported_name()));
    let size = (!bounds.is_empty()).then(|| bounds.size());
    row.path("path", path)
        .value("depths", depths)
        .whole("id", object.id())
        .text("name", name.as_deref())
        .text("kind", Some(kind.name()))
        .whole("frame", object.frame().filter(|_| kind == Kind::Sprite))
        .matrix("local", object.local().to_matrix())
        .matrix("world", object.world().to_matrix())
        .bounds("bounds", bounds)
        .length("width", size.map(|size| size.x))
        .length("height", size.map(|size| size.y));
    let local =
        ["local_x", "local_y", "local_scale_x", "local_scale_y", "local_rotation", "local_skew"];
    let world =
        ["world_x", "world_y", "world_scale_x", "world_scale_y", "world_rotation", "world_skew"];
    decomposed(row, local, object.local());
    decomposed(row, world, object.world());
    row.real("alpha", object.color().alpha())
        .real("world_alpha", object.world_color().alpha())
        .value("visible", object.visible())
        .whole("clip_depth", object.clip_depth())
        .text("masked_by", object.masks().next().map(|mask| mask.path().to_string()).as_deref())
        .text("blend_mode", key.map(|key| key.blend_mode().name()))
        .whole("ratio", Some(object.ratio()))
        .text("symbol", symbol.map(|name| name.decode()).as_deref())
        .text("imported_from", object.symbol().imported_from())
        .text("name_hex", non_utf8_name.map(|name| hex(name.bytes())).as_deref())
        .whole("root_frame", Some(root_frame))
        .value("filters", object.filters().iter().map(|filter| filter.name()).collect::<Vec<_>>());
    if let Some(scripted) = &entry.scripted {
        row.value("script_sets", scripted.sets.as_slice())
            .value("script_adjusts", scripted.adjusts.as_slice());
    }
}

fn decomposed(
    row: &mut Row<'_>,
    [x, y, scale_x, scale_y, rotation, skew]: [&str; 6],
    matrix: PlayerMatrix,
) {
    let parts = matrix.to_matrix().decompose();
    row.length(x, parts.position.x)
        .length(y, parts.position.y)
        .real(scale_x, parts.scale.x)
        .real(scale_y, parts.scale.y)
        .real(rotation, parts.rotation.degrees())
        .real(skew, parts.skew.degrees());
}
