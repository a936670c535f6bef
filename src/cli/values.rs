//! Values on the command line that more than one command takes.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use swfgeom::geom::{Engine, Vec2};
use swfgeom::notation::{self, Notation};

use super::output::Unit;

/// A mistake in the arguments that clap cannot see, because it depends on several of them.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Usage(pub String);

impl Unit {
    pub fn notation(self) -> Notation {
        Notation::default().with_twips(self.twips)
    }
}

/// Reads `X,Y`.
pub fn point(notation: Notation, text: &str) -> Result<Vec2, notation::Error> {
    notation.lengths(text, &[2]).map(|lengths| Vec2::new(lengths[0], lengths[1]))
}

/// Reads `WxH`, where both must be above zero.
pub fn size(notation: Notation, text: &str) -> anyhow::Result<Vec2> {
    // The unit `px` is put in capitals for a moment, so that its x is not taken for the separator.
    let with_comma = text.to_lowercase().replace("px", "PX").replace(['x', '×'], ",");
    let size = point(notation, &with_comma.to_lowercase())?;
    anyhow::ensure!(
        size.x > 0.0 && size.y > 0.0,
        Usage("the width and the height must be more than 0".into())
    );
    Ok(size)
}

pub fn positive_factor(text: &str) -> anyhow::Result<f64> {
    let factor = Notation::default().factors(text, &[1])?[0];
    anyhow::ensure!(factor > 0.0, "it must be more than 0");
    Ok(factor)
}

/// Reads `S` or `SX,SY`.
pub fn scale(text: &str) -> Result<Vec2, notation::Error> {
    Notation::default()
        .factors(text, &[1, 2])
        .map(|factors| Vec2::new(factors[0], factors[factors.len() - 1]))
}

/// Reads the name of an engine. `svg` is another name for `css`.
pub fn engine() -> impl TypedValueParser<Value = Engine> {
    let value = |&engine: &Engine| {
        PossibleValue::new(engine.name()).aliases((engine == Engine::Css).then_some("svg"))
    };
    let find = |name: String| {
        Engine::ALL.iter().copied().find(|engine| engine.name() == name).unwrap_or(Engine::Css)
    };
    PossibleValuesParser::new(Engine::ALL.iter().map(value)).map(find)
}
