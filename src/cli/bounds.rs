//! The values of `--bounds`.

use swfgeom::document::BoundsKind;

#[derive(clap::ValueEnum, Clone, Copy, Default, PartialEq, Eq)]
pub enum BoundsArg {
    /// The union of the boxes that the file stores for the leaves
    #[default]
    Stored,
    /// What ActionScript's getBounds would return
    Script,
    /// The box of the transformed curves and strokes
    Tight,
    /// The box of what shows: without what is hidden, transparent or masked away
    Visible,
}

impl From<BoundsArg> for BoundsKind {
    fn from(kind: BoundsArg) -> Self {
        match kind {
            BoundsArg::Stored => Self::Stored,
            BoundsArg::Script => Self::Script,
            BoundsArg::Tight => Self::Tight,
            BoundsArg::Visible => Self::Visible,
        }
    }
}
