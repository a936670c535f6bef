//! From a wish in stage pixels to changes in the parent's space.

use std::ops::RangeInclusive;

use super::adapt::without_noise;
use super::addresses::Addresses;
use super::draft::Draft;
use super::target::{Target, lives, step_for};
use super::{Action, Change, Error, Patch};
use crate::geom::{Bounds, Matrix, Point, StoredMatrix, Vec2};
use crate::scene::{self, Frame, Hold, Library, Moment, Object, Path, Step, Track};

/// What to do to an object. The parts act in the order of the fields.
///
/// ```
/// use swfgeom::edit::{self, Pivot, Request};
/// use swfgeom::geom::Matrix;
/// # let library = swfgeom::scene::Library::new(swfgeom::format::Movie::from_bytes(std::fs::read("examples/hud.swf")?)?);
///
/// let mut request = Request::default();
/// request.reshape = Some(Matrix::scale(2.0, 2.0));
/// request.pivot = Pivot::CENTER;
/// let plan = edit::plan(&library, &"hud/crosshair".parse()?, &request)?;
/// assert_eq!(plan.patch.changes[0].to_string(), "hud/crosshair scaled by 2, 2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Request {
    /// The scene in which the object is found and measured.
    pub moment: Moment,
    /// Only these frames of the object's parent, instead of all its keyframes.
    pub frames: Option<RangeInclusive<u32>>,
    /// Lengths and axes are the parent's, not the stage's.
    pub local: bool,
    /// The point that `reshape` keeps still, and that `move_to` places.
    pub pivot: Pivot,
    /// Its new matrix in that scene, in the parent's space. Other keyframes follow.
    pub set: Option<Matrix>,
    /// A scale, rotation, skew or flip.
    pub reshape: Option<Matrix>,
    /// Where to put the pivot.
    pub move_to: Option<Vec2>,
    /// How far to move it.
    pub move_by: Option<Vec2>,
    /// The opacity of its most opaque keyframe, from 0 (hidden) to 1.
    pub alpha: Option<f64>,
}

impl Request {
    /// Sets the scene in which the object is found and measured.
    #[must_use]
    pub fn with_moment(self, moment: Moment) -> Self {
        Self { moment, ..self }
    }

    /// Limits the change to these frames of the object's parent, counted from 1.
    #[must_use]
    pub fn with_frames(self, frames: RangeInclusive<u32>) -> Self {
        Self { frames: Some(frames), ..self }
    }

    /// Sets whether lengths and axes are the parent's instead of the stage's.
    #[must_use]
    pub fn with_local(self, local: bool) -> Self {
        Self { local, ..self }
    }

    /// Sets the point that `reshape` keeps in place and that `move_to` positions.
    #[must_use]
    pub fn with_pivot(self, pivot: Pivot) -> Self {
        Self { pivot, ..self }
    }

    /// Gives the object this matrix, in its parent's coordinates.
    #[must_use]
    pub fn with_set(self, set: Matrix) -> Self {
        Self { set: Some(set), ..self }
    }

    /// Scales, rotates, skews or flips the object about the pivot.
    #[must_use]
    pub fn with_reshape(self, reshape: Matrix) -> Self {
        Self { reshape: Some(reshape), ..self }
    }

    /// Moves the object so that its pivot is at this position, in pixels.
    #[must_use]
    pub fn with_move_to(self, move_to: Vec2) -> Self {
        Self { move_to: Some(move_to), ..self }
    }

    /// Moves the object by this distance, in pixels.
    #[must_use]
    pub fn with_move_by(self, move_by: Vec2) -> Self {
        Self { move_by: Some(move_by), ..self }
    }

    /// Sets the opacity of the object's most opaque keyframe, from 0 (hidden) to 1.
    #[must_use]
    pub fn with_alpha(self, alpha: f64) -> Self {
        Self { alpha: Some(alpha), ..self }
    }
}

/// A point of an object.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Pivot {
    /// Its registration point.
    #[default]
    Origin,
    /// At these fractions of the width and the height of its box.
    Box(Vec2),
    /// At these coordinates.
    Point(Vec2),
}

impl Pivot {
    /// The centre of the box.
    pub const CENTER: Self = Self::Box(Vec2::new(0.5, 0.5));
}

/// The result of [`plan`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plan {
    /// The changes; none if the request changes nothing.
    pub patch: Patch,
    /// The path of just the instance, or the matrix, that they reach.
    pub path: Path,
    /// The scene that it was measured in; `None` for the matrix of a fill or text.
    pub moment: Option<Moment>,
}

/// What is measured of an object before it is changed.
struct Measures {
    local: StoredMatrix,
    /// From the parent's space to that of the request.
    parent: Matrix,
    /// In the space of the request.
    origin: Vec2,
    bounds: Bounds,
}

/// Works out the changes for a request. The path may also be the address of a fill or text.
pub fn plan(library: &Library, path: &Path, request: &Request) -> Result<Plan, Error> {
    let (measures, path, sturdy, moment) = match Target::find(library, path) {
        Ok(Target::EmbeddedMatrix(symbol, found)) => {
            let local = found.record.matrix();
            let origin = local.to_matrix().translation();
            let sturdy = Addresses::most_stable_path(symbol, path.prefix(path.steps.len() - 1));
            (
                Measures { local, parent: Matrix::IDENTITY, origin, bounds: symbol.own_bounds(0) },
                path.clone(),
                sturdy,
                None,
            )
        }
        // What is ambiguous over the whole timeline may be plain in one scene.
        Ok(_) | Err(Error::Scene(scene::Error::Ambiguous { .. })) => {
            let scene = library.scene(path, &moment_for(library, path, request)?)?;
            let object = scene.find(path)?;
            let ((parent, track), step) = object
                .parent()
                .zip(object.track())
                .zip(path.steps.last())
                .ok_or_else(|| Error::unsuited(path, "has no matrix"))?;
            let exact = parent.path().join(step_for(&meant(track, step)));
            let mut moment = request.moment.clone();
            (moment.frame, moment.holds) =
                (Some(Frame::Number(scene.frame())), scene.holds().to_vec());
            (
                measure(object, request.local),
                exact,
                Addresses::most_stable_path(parent.symbol(), parent.path()),
                Some(moment),
            )
        }
        Err(error) => return Err(error),
    };
    let key = sturdy.join(path.steps[path.steps.len() - 1].clone());
    let change =
        |action| Change { frames: request.frames.clone(), ..Change::new(key.clone(), action) };
    let mut draft = Draft::new(library);
    let probe = change(Action::Set(measures.local));
    let selection = draft.select(&probe)?;
    let is_still = draft.shown_keys(&selection).all(|(_, key)| key.matrix == measures.local);

    let by = displacement(&measures, request, &path)?;
    let geometry = match request.set.map(Matrix::to_stored).transpose()? {
        None => Action::Transform(by),
        Some(new) if is_still => Action::Set(Action::Transform(by).on_matrix(new)?),
        Some(new) => {
            let cause = "has a scale of zero on this frame, so its other keyframes cannot \
                 follow; choose another frame, or narrow the change to this one";
            let inverse = measures
                .local
                .to_matrix()
                .inverse()
                .ok_or_else(|| Error::unsuited(&path, cause))?;
            Action::Transform(without_noise(by * new.to_matrix() * inverse))
        }
    };
    if request.alpha.is_some_and(|alpha| !(0.0..=1.0).contains(&alpha)) {
        return Err(Error::unsuited(&path, "can only take an alpha from 0 to 1"));
    }
    let actions = [Some(geometry), request.alpha.map(Action::Alpha)].into_iter().flatten();
    let changes = actions
        .flat_map(|action| draft.record(change(action)).transpose())
        .collect::<Result<Vec<_>, _>>()?;
    Ok(Plan { patch: changes.into(), path, moment })
}

/// The lives that a step means, given the one that it found in the scene.
fn meant<'a>(found: Track<'a>, step: &Step) -> Vec<Track<'a>> {
    if step.name.is_none() {
        return vec![found];
    }
    lives(found).into_iter().filter(|&life| step.matches(life)).collect()
}

/// A change to some frames only is measured on the first of them, unless a scene was chosen.
fn moment_for(library: &Library, path: &Path, request: &Request) -> Result<Moment, Error> {
    let mut moment = request.moment.clone();
    let Some(frames) = request.frames.clone().filter(|_| moment.frame.is_none()) else {
        return Ok(moment);
    };
    let (route, parent) = (library.route(path)?, path.prefix(path.steps.len() - 1));
    let tracks = route[route.len() - 1].timeline().matching(&path.steps[parent.steps.len()]);
    let first = tracks.iter().map(|track| (track, *frames.start().max(track.frames().start())));
    if let Some((_, first)) = first
        .into_iter()
        .find(|(track, first)| track.frames().contains(first) && frames.contains(first))
    {
        let frame = Frame::Number(first.into());
        if parent.steps.is_empty() {
            moment.frame = Some(frame);
        } else {
            moment.holds.push(Hold { path: parent, frame });
        }
    }
    Ok(moment)
}

fn measure(object: Object<'_>, in_parent: bool) -> Measures {
    let local = object.key().map(|key| key.matrix()).unwrap_or_default();
    match object.parent() {
        Some(parent) if !in_parent => Measures {
            local,
            parent: parent.world().to_matrix(),
            origin: object.world().translation().to_pixels(),
            bounds: object.bounds(),
        },
        _ => Measures {
            local,
            parent: Matrix::IDENTITY,
            origin: local.to_matrix().translation(),
            bounds: object.bounds_under(object.local()),
        },
    }
}

/// The reshaping and the moves of a request as one matrix in the parent's space.
fn displacement(measures: &Measures, request: &Request, path: &Path) -> Result<Matrix, Error> {
    if (request.reshape, request.move_to, request.move_by) == (None, None, None) {
        return Ok(Matrix::IDENTITY);
    }
    let axes = measures.parent.with_translation(Vec2::ZERO);
    let back = axes.inverse().ok_or_else(|| Error::SingularParent(path.clone()))?;
    let pivot = match request.pivot {
        Pivot::Origin => measures.origin,
        Pivot::Point(point) => point,
        Pivot::Box(at) => measures
            .bounds
            .at(at.x, at.y)
            .ok_or_else(|| Error::unsuited(path, "is empty, so its only pivot is its origin"))?,
    };
    // Measuring from the object's own origin keeps the player's rounding out of the result.
    let pivot_in_parent =
        measures.local.to_matrix().translation() + back * (pivot - measures.origin);
    let reshape = request
        .reshape
        .map_or(Matrix::IDENTITY, |reshape| (back * reshape * axes).about(pivot_in_parent));
    let shift = back
        * (request.move_to.map_or(Vec2::ZERO, |to| to - pivot)
            + request.move_by.unwrap_or_default());
    // Whole twips, so that every keyframe moves by the same amount.
    let shift = Point::from_pixels(shift).map_or(shift, Point::to_pixels);
    Ok(without_noise(reshape.then_translate(shift.x, shift.y)))
}
