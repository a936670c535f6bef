//! How the document's types look in serde: as in the command's JSON, where a path is text, a
//! point is `[x, y]` and a matrix is `[a, b, c, d, tx, ty]`.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::edit::Pivot;
use crate::format::Kind;
use crate::geom::{Matrix, Vec2};
use crate::scene::{FrameRange, Path};

/// Implements serde for a type through its `Display` and `FromStr`.
macro_rules! serde_as_text {
    ($type:ty) => {
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                String::deserialize(deserializer)?.parse().map_err(D::Error::custom)
            }
        }
    };
}

serde_as_text!(Path);
serde_as_text!(FrameRange);

impl Serialize for Kind {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

pub(super) fn matrix<S: Serializer>(matrix: &Matrix, serializer: S) -> Result<S::Ok, S::Error> {
    matrix.to_array().serialize(serializer)
}

pub(super) mod optional_matrix {
    use super::{Deserialize, Deserializer, Matrix, Serialize, Serializer};

    pub fn serialize<S: Serializer>(value: &Option<Matrix>, to: S) -> Result<S::Ok, S::Error> {
        value.map(Matrix::to_array).serialize(to)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Matrix>, D::Error> {
        Ok(Option::<[f64; 6]>::deserialize(from)?.map(Matrix::new))
    }
}

pub(super) mod optional_vector {
    use super::{Deserialize, Deserializer, Serialize, Serializer, Vec2};

    pub fn serialize<S: Serializer>(value: &Option<Vec2>, to: S) -> Result<S::Ok, S::Error> {
        value.map(|vector| [vector.x, vector.y]).serialize(to)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Vec2>, D::Error> {
        Ok(Option::<[f64; 2]>::deserialize(from)?.map(|[x, y]| Vec2::new(x, y)))
    }
}

/// A pivot is a name such as `"top-left"`, a point `[x, y]`, or fractions of the object's box as
/// `{"box": [across, down]}`.
pub(super) mod pivot {
    use serde::de::Error as _;

    use super::{Deserialize, Deserializer, Pivot, Serialize, Serializer, Vec2};

    #[derive(Serialize, Deserialize)]
    #[serde(untagged, expecting = "a pivot: a name such as \"top-left\", or [x, y]")]
    enum PivotData {
        Name(String),
        Point([f64; 2]),
        Fractions {
            #[serde(rename = "box")]
            fractions: [f64; 2],
        },
    }

    pub fn serialize<S: Serializer>(pivot: &Pivot, to: S) -> Result<S::Ok, S::Error> {
        let data = match (*pivot, pivot.name()) {
            (Pivot::Point(point), _) => PivotData::Point([point.x, point.y]),
            (Pivot::Box(at), None) => PivotData::Fractions { fractions: [at.x, at.y] },
            (_, name) => PivotData::Name(name.unwrap_or_default().into()),
        };
        data.serialize(to)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Pivot, D::Error> {
        match PivotData::deserialize(from)? {
            PivotData::Name(name) => Pivot::from_name(&name).ok_or_else(|| {
                D::Error::custom(format!("`{name}` is not origin, centre, an edge or a corner"))
            }),
            PivotData::Point([x, y]) => Ok(Pivot::Point(Vec2::new(x, y))),
            PivotData::Fractions { fractions: [x, y] } => Ok(Pivot::Box(Vec2::new(x, y))),
        }
    }
}
