//! Where to start looking in a movie that is new to you.

use std::cmp::Reverse;

use super::{Document, IntoPath, SymbolInfo};
use crate::Result;
use crate::format::Kind;
use crate::scene::{Frame, Moment, Path, Symbol};

impl Document {
    /// The main timeline, and then every symbol of the movie, those most worth opening first.
    pub fn symbols(&self) -> Vec<SymbolInfo> {
        let symbols = [self.library().main()].into_iter().chain(self.ranked_symbols());
        symbols.map(SymbolInfo::from).collect()
    }

    /// The symbols to open when the main timeline is empty, the most promising first. Games often
    /// leave it empty, and attach a symbol from a script. The list is empty if it is not.
    pub fn suggested_symbols(&self) -> Vec<Symbol<'_>> {
        if self.library().main().placements() > 0 {
            return Vec::new();
        }
        let mut symbols = self.ranked_symbols();
        symbols.retain(|symbol| symbol.placements() > 0 || symbol.kind() == Kind::Button);
        symbols
    }

    /// The first frame of a symbol's timeline that has an object on it, if any has.
    pub fn first_frame_with_objects(&self, symbol: Symbol<'_>) -> Option<u32> {
        symbol.timeline()?.tracks().map(|track| *track.frames().start()).min()
    }

    /// What an editor should show first when it is asked for a path: that path, or a suggested
    /// symbol in place of an empty main timeline; and the first moment that has something in it.
    ///
    /// # Errors
    ///
    /// Fails if the path means no object, or if its scene is past a limit.
    pub fn starting_point(&self, path: impl IntoPath) -> Result<(Path, Moment)> {
        let mut path = path.into_path()?;
        if path == Path::default()
            && let Some(symbol) = self.suggested_symbols().first()
        {
            path = symbol.path();
        }
        let scene = self.library().scene(&path, &Moment::default())?;
        let first_filled = self.first_frame_with_objects(scene.root().symbol()).unwrap_or(1);
        let moment = Moment {
            frame: Some(Frame::Number(scene.frame().max(first_filled.into()))),
            holds: scene.holds().to_vec(),
            ..Moment::default()
        };
        Ok((path, moment))
    }

    /// A script can only create a symbol that has a name, so those come first. Among equals, the
    /// one that places more comes first.
    fn ranked_symbols(&self) -> Vec<Symbol<'_>> {
        let mut symbols: Vec<Symbol<'_>> = self.library().symbols().collect();
        symbols.sort_by_key(|symbol| {
            (symbol.name().is_none(), !symbol.kind().has_timeline(), Reverse(symbol.placements()))
        });
        symbols
    }
}
