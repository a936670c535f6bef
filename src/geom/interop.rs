//! Lossless conversions to and from the types of other crates. Each needs the Cargo feature that
//! has the crate's name.

/// Implements `From` in both directions. The first closure converts our type to theirs, and the
/// second converts theirs to ours.
#[allow(unused_macros)]
macro_rules! convert {
    ($ours:ty, $theirs:ty, |$own:pat_param| $there:expr, |$other:pat_param| $back:expr) => {
        impl From<$ours> for $theirs {
            fn from($own: $ours) -> Self {
                $there
            }
        }

        impl From<$theirs> for $ours {
            fn from($other: $theirs) -> Self {
                $back
            }
        }
    };
}

#[cfg(feature = "mint")]
mod with_mint {
    use crate::geom::space::{Matrix3D, Quaternion, Vec3};
    use crate::geom::{Matrix, Vec2};

    convert!(Vec2, mint::Point2<f64>, |Vec2 { x, y }| Self { x, y }, |point| Self::new(
        point.x, point.y
    ));
    convert!(Vec2, mint::Vector2<f64>, |Vec2 { x, y }| Self { x, y }, |vector| Self::new(
        vector.x, vector.y
    ));
    convert!(Vec3, mint::Vector3<f64>, |vector| vector.to_array().into(), |vector| Self::new(
        vector.x, vector.y, vector.z
    ));
    convert!(Matrix, mint::ColumnMatrix2x3<f64>, |matrix| matrix.to_array().into(), |matrix| {
        Self::new(matrix.into())
    });
    convert!(Matrix3D, mint::ColumnMatrix4<f64>, |matrix| matrix.columns.into(), |matrix| {
        Self::new(matrix.into())
    });
    convert!(
        Quaternion,
        mint::Quaternion<f64>,
        |rotation| Self { v: rotation.vector.into(), s: rotation.w },
        |rotation| Self { vector: rotation.v.into(), w: rotation.s }
    );
}

#[cfg(feature = "glam")]
mod with_glam {
    use crate::geom::space::{Matrix3D, Quaternion, Vec3};
    use crate::geom::{Matrix, Vec2};

    convert!(Vec2, glam::DVec2, |Vec2 { x, y }| Self::new(x, y), |vector| Self::new(
        vector.x, vector.y
    ));
    convert!(Vec3, glam::DVec3, |vector| vector.to_array().into(), |vector| vector
        .to_array()
        .into());
    convert!(
        Matrix,
        glam::DAffine2,
        |matrix| Self::from_cols_array(&matrix.to_array()),
        |matrix| Self::new(matrix.to_cols_array())
    );
    convert!(Matrix3D, glam::DMat4, |matrix| Self::from_cols_array(&matrix.to_array()), |matrix| {
        Self::new(matrix.to_cols_array())
    });
    convert!(
        Quaternion,
        glam::DQuat,
        |Quaternion { vector, w }| Self::from_xyzw(vector.x, vector.y, vector.z, w),
        |rotation| Self { vector: rotation.xyz().into(), w: rotation.w }
    );
}

#[cfg(feature = "kurbo")]
mod with_kurbo {
    use crate::geom::{Matrix, Vec2};

    convert!(Vec2, kurbo::Point, |Vec2 { x, y }| Self::new(x, y), |point| Self::new(
        point.x, point.y
    ));
    convert!(Vec2, kurbo::Vec2, |Vec2 { x, y }| Self::new(x, y), |vector| Self::new(
        vector.x, vector.y
    ));
    convert!(Matrix, kurbo::Affine, |matrix| Self::new(matrix.to_array()), |affine| Self::new(
        affine.as_coeffs()
    ));
}

#[cfg(feature = "swf")]
mod with_swf {
    use crate::geom::{Bounds, Fixed, Point, StoredMatrix, Twips};

    convert!(Twips, swf::Twips, |twips| Self::new(twips.0), |twips| Self(twips.get()));
    convert!(Fixed, swf::Fixed16, |fixed| Self::from_bits(fixed.0), |fixed| Self(fixed.get()));
    convert!(
        Point,
        swf::Point<swf::Twips>,
        |Point { x, y }| Self::new(x.into(), y.into()),
        |point| Self::new(point.x.get(), point.y.get())
    );
    convert!(
        StoredMatrix,
        swf::Matrix,
        |StoredMatrix { a, b, c, d, tx, ty }| Self {
            a: a.into(),
            b: b.into(),
            c: c.into(),
            d: d.into(),
            tx: tx.into(),
            ty: ty.into()
        },
        |swf::Matrix { a, b, c, d, tx, ty }| Self::from_raw([
            a.get(),
            b.get(),
            c.get(),
            d.get(),
            tx.get(),
            ty.get()
        ])
    );
    convert!(
        Bounds,
        swf::Rectangle<swf::Twips>,
        |bounds| bounds.to_twips().map_or(Self::INVALID, |edges| {
            let [x_min, y_min, x_max, y_max] = edges.map(swf::Twips::new);
            Self { x_min, x_max, y_min, y_max }
        }),
        |rect| if rect.is_valid() {
            Self::new(rect.x_min.get(), rect.y_min.get(), rect.x_max.get(), rect.y_max.get())
        } else {
            Self::EMPTY
        }
    );
}

/// A box is serialised as `[xmin, ymin, xmax, ymax]` in twips, or as `None` if it is empty.
#[cfg(feature = "serde")]
mod with_serde {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use crate::geom::Bounds;

    impl Serialize for Bounds {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            self.to_twips().serialize(serializer)
        }
    }

    impl<'de> Deserialize<'de> for Bounds {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            let edges = Option::<[i32; 4]>::deserialize(deserializer)?;
            Ok(edges.map_or(Self::EMPTY, |[x0, y0, x1, y1]| Self::new(x0, y0, x1, y1)))
        }
    }
}
