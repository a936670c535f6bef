//! The art of shapes and morph shapes.

use crate::draw::art::{Art, Layer};
use crate::format::Kind;
use crate::format::art::shape::{read_morph, read_shape};
use crate::scene::Symbol;

/// Returns the art of a shape, or of a morph shape at `ratio`. Returns `None` if its tag is damaged.
pub(in crate::draw) fn art(symbol: Symbol<'_>, ratio: u16) -> Option<Art> {
    let find_bitmap = |id: u16| {
        let index = symbol.file().catalog.symbol(id)?;
        let kind = symbol.library.symbol_by_index(index).kind();
        matches!(kind, Kind::Bitmap | Kind::Import).then_some(index)
    };
    let paths = if symbol.kind() == Kind::Morph {
        read_morph(symbol.movie(), symbol.data.definition, ratio, &find_bitmap)?
    } else {
        read_shape(symbol.movie(), symbol.data.definition, &find_bitmap)?
    };
    let layers = paths.into_iter().map(|path| Layer::new(path.path, path.paint, path.style));
    Some(Art { layers: layers.collect(), ..Art::default() })
}
