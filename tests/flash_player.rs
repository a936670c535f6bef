//! Compares the public API with numbers recorded from Adobe Flash Player.
//!
//! `FLASH_VECTORS=FILE.jsonl cargo test --test flash_player -- --ignored --nocapture`

use serde_json::Value;
use swfgeom::geom::script::{self, Orientation, Properties};
use swfgeom::geom::space::{Decomposed3D, Matrix3D, Perspective, Vec3};
use swfgeom::geom::{Angle, Bounds, Matrix, PlayerMatrix, Point, Twips, Vec2};

/// The computed numbers, under the keys that a vector's `out` uses.
type Results = Vec<(&'static str, Vec<f64>)>;

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| value.as_str().unwrap().parse().unwrap())
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn numbers<const N: usize>(value: &Value) -> [f64; N] {
    list(value).iter().map(number).collect::<Vec<_>>().try_into().unwrap()
}

fn vec2(value: &Value) -> Vec2 {
    let [x, y] = numbers(value);
    Vec2::new(x, y)
}

fn vec3(value: &Value) -> Vec3 {
    numbers(value).into()
}

fn player([a, b, c, d, tx, ty]: [f64; 6]) -> PlayerMatrix {
    PlayerMatrix::new([a as f32, b as f32, c as f32, d as f32], Twips(tx as i32), Twips(ty as i32))
}

fn chain(value: &Value) -> impl Iterator<Item = PlayerMatrix> {
    list(value).iter().map(|matrix| player(numbers(matrix)))
}

fn rect(value: &Value) -> Bounds {
    let [x0, y0, x1, y1] = numbers(value).map(|edge| edge as i32);
    Bounds::new(x0, y0, x1, y1)
}

fn matrix_results(matrix: Matrix) -> Results {
    vec![("m", matrix.to_array().into())]
}

fn point_results(key: &'static str, point: Point) -> Results {
    vec![(key, vec![point.x.0.into(), point.y.0.into()])]
}

fn player_results(matrix: PlayerMatrix) -> Results {
    vec![
        ("abcd", matrix.factors().map(f64::from).into()),
        ("tx", vec![matrix.tx.0.into()]),
        ("ty", vec![matrix.ty.0.into()]),
    ]
}

fn bounds_results(bounds: Bounds) -> Results {
    let edges = bounds.to_twips().into_iter().flatten().map(f64::from).collect();
    vec![
        ("rect", edges),
        ("width", vec![bounds.width().into()]),
        ("height", vec![bounds.height().into()]),
    ]
}

fn property_results(object: Properties) -> Results {
    vec![
        ("xscale", vec![object.x_scale()]),
        ("yscale", vec![object.y_scale()]),
        ("rotation", vec![object.rotation()]),
    ]
}

fn modify(input: &Value) -> Matrix {
    let matrix = Matrix::new(numbers(&input["m"]));
    match (input.get("rotate"), input.get("scale").map(vec2), input.get("translate").map(vec2)) {
        (Some(angle), ..) => matrix.then_rotate(Angle::from_radians(number(angle))),
        (_, Some(scale), _) => matrix.then_scale(scale.x, scale.y),
        (.., Some(by)) => matrix.then_translate(by.x, by.y),
        _ => panic!("nothing to modify in {input}"),
    }
}

fn compose(input: &Value) -> Results {
    let mut object = Properties::new(player(numbers(&input["m"])));
    for pair in list(&input["set"]) {
        let set = match pair[0].as_str().unwrap() {
            "xscale" => Properties::set_x_scale,
            "yscale" => Properties::set_y_scale,
            "rotation" => Properties::set_rotation,
            "x" => Properties::set_x,
            "y" => Properties::set_y,
            unknown => panic!("unknown property {unknown}"),
        };
        set(&mut object, number(&pair[1]));
    }
    let bounds = input.get("rect").map(|own| bounds_results(object.matrix() * rect(own)));
    [player_results(object.matrix()), property_results(object), bounds.unwrap_or_default()].concat()
}

fn bounds(input: &Value) -> Bounds {
    let leaf = |shape: &Value| script::concatenated(chain(&shape["chain"])) * rect(&shape["rect"]);
    let own = list(&input["shapes"]).iter().map(leaf).collect();
    match &input["target"] {
        Value::Null => own,
        target => script::get_bounds(
            own,
            script::concatenated(chain(&input["chain"])),
            script::concatenated(chain(target)),
        ),
    }
}

fn step(matrix: Matrix3D, step: &Value) -> Matrix3D {
    let degrees = || Angle::from_degrees(number(&step[1]));
    let pivot = || step.get(3).map(vec3);
    match step[0].as_str().unwrap() {
        "append" => matrix.then(Matrix3D::new(numbers(&step[1]))),
        "prepend" => matrix * Matrix3D::new(numbers(&step[1])),
        "append_scale" => script::append_scale(matrix, vec3(&step[1])).unwrap(),
        "prepend_scale" => script::prepend_scale(matrix, vec3(&step[1])).unwrap(),
        "append_translation" => script::append_translation(matrix, vec3(&step[1])),
        "prepend_translation" => script::prepend_translation(matrix, vec3(&step[1])),
        "append_rotation" => script::append_rotation(matrix, degrees(), vec3(&step[2]), pivot()),
        "prepend_rotation" => script::prepend_rotation(matrix, degrees(), vec3(&step[2]), pivot()),
        "invert" => matrix.inverse().unwrap(),
        "recompose" => {
            let orientation = if step[1] == "euler" {
                Orientation::EulerAngles(numbers(&step[3]).map(Angle::from_radians))
            } else {
                let [x, y, z, angle] = numbers(&step[3]);
                Orientation::AxisAngle(Vec3::new(x, y, z), Angle::from_radians(angle))
            };
            script::recompose(vec3(&step[2]), orientation, vec3(&step[4])).unwrap()
        }
        unknown => panic!("unknown step {unknown}"),
    }
}

fn mat4(input: &Value) -> Results {
    let matrix = list(&input["steps"]).iter().fold(Matrix3D::new(numbers(&input["m"])), step);
    let mut results =
        vec![("m", matrix.to_array().into()), ("det", vec![script::determinant(matrix)])];
    if let Some([x, y, z]) = input.get("v").map(numbers) {
        let (point, delta) = (matrix.transform([x, y, z, 1.0]), matrix.transform([x, y, z, 0.0]));
        results.extend(
            [
                ("point", &point[..3]),
                ("point_w", &point[3..]),
                ("delta", &delta[..3]),
                ("delta_w", &delta[3..]),
            ]
            .map(|(key, part)| (key, part.into())),
        );
        results.push(("projected", matrix.project(Vec3::new(x, y, z)).to_array().into()));
    }
    results
}

fn evaluate(op: &str, input: &Value) -> Results {
    let matrix = || Matrix::new(numbers(&input["m"]));
    let field = |name: &str| number(&input[name]);
    match op {
        "concat" => matrix_results(
            list(&input["ms"])
                .iter()
                .map(|terms| Matrix::new(numbers(terms)))
                .reduce(Matrix::then)
                .unwrap(),
        ),
        "invert" => matrix_results(script::invert(matrix())),
        "modify" => matrix_results(modify(input)),
        "transform_point" => {
            let transform = if input["delta"] == true {
                Matrix::transform_vector
            } else {
                Matrix::transform_point
            };
            let point = transform(matrix(), vec2(&input["p"]));
            vec![("p", vec![point.x, point.y])]
        }
        "create_box" => {
            let create = if input["gradient"] == true {
                script::create_gradient_box
            } else {
                script::create_box
            };
            matrix_results(create(
                Vec2::new(field("sx"), field("sy")),
                Angle::from_radians(field("angle")),
                Vec2::new(field("tx"), field("ty")),
            ))
        }
        "decompose" => {
            let [a, b, c, d] = numbers(&input["abcd"]);
            property_results(Properties::new(player([a, b, c, d, 0.0, 0.0])))
        }
        "compose" => compose(input),
        "chain" => match (chain(&input["chain"]), input.get("local_px"), input.get("global_px")) {
            (chain, Some(local), _) => {
                point_results("global", script::local_to_global(chain, vec2(local)))
            }
            (chain, _, Some(global)) => {
                point_results("local", script::global_to_local(chain, vec2(global)))
            }
            (chain, ..) => player_results(script::concatenated(chain)),
        },
        "bounds" => bounds_results(bounds(input)),
        "mat4" => mat4(input),
        "mat4_decompose" => {
            let Decomposed3D { translation, rotation, scale } =
                Matrix3D::new(numbers(&input["m"])).decompose().unwrap();
            let vectors = [
                ("translation", translation),
                ("scale", scale),
                ("axis", rotation.to_axis_angle().0),
                ("quaternion_xyz", rotation.vector),
            ];
            let euler = ("euler", rotation.to_euler().map(Angle::radians).into());
            vectors
                .map(|(key, vector)| (key, vector.to_array().into()))
                .into_iter()
                .chain([euler])
                .collect()
        }
        "perspective" => {
            let camera = match input.get("fov") {
                Some(angle) => Perspective::from_field_of_view(
                    field("width"),
                    Angle::from_degrees(number(angle)),
                ),
                None => Perspective { width: field("width"), focal_length: field("focal") },
            };
            vec![
                ("focal", vec![camera.focal_length]),
                ("fov", vec![camera.field_of_view().degrees()]),
                ("m", camera.to_matrix().to_array().into()),
            ]
        }
        _ => panic!("unknown op {op}"),
    }
}

/// Returns whether the results are those that the vector recorded, and prints any that are not.
fn matches_recording(vector: &Value, results: &Results) -> bool {
    let close = |(actual, expected): (&f64, &f64)| {
        actual == expected
            || (actual - expected).abs() <= number(&vector["tol"])
            || actual.is_nan() && expected.is_nan()
    };
    vector["out"].as_object().unwrap().iter().all(|(key, expected)| {
        let expected: Vec<f64> = if expected.is_array() {
            list(expected).iter().map(number).collect()
        } else {
            vec![number(expected)]
        };
        let actual =
            results.iter().find(|(name, _)| name == key).map_or(&[][..], |(_, actual)| actual);
        let same = actual.len() == expected.len() && actual.iter().zip(&expected).all(close);
        if !same {
            println!("{}: {key} is {actual:?}, not {expected:?}", vector["id"]);
        }
        same
    })
}

fn read_vectors() -> Vec<Value> {
    let file = std::env::var("FLASH_VECTORS").expect("FLASH_VECTORS names the file of vectors");
    let text = std::fs::read_to_string(&file).unwrap_or_else(|error| panic!("{file}: {error}"));
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
#[ignore = "needs the recordings, named by FLASH_VECTORS"]
fn recorded_vectors() {
    let (passed, failed): (Vec<_>, Vec<_>) = read_vectors().into_iter().partition(|vector| {
        matches_recording(vector, &evaluate(vector["op"].as_str().unwrap(), &vector["in"]))
    });
    println!("\n{} passed, {} failed", passed.len(), failed.len());
    assert!(failed.is_empty() && !passed.is_empty());
}

#[cfg(feature = "movie")]
#[allow(dead_code)]
#[path = "it/support/build.rs"]
mod build;

/// Builds a movie from each `bounds` vector, and asks the library for the object's bounds.
#[cfg(feature = "movie")]
mod movies {
    use swfgeom::format::Movie;
    use swfgeom::scene::Library;

    use super::*;

    /// The test fails if fewer vectors than this could be built as movies.
    const MIN_MOVIES: usize = 58;

    /// The character definitions of a movie. Their ids count from 1.
    #[derive(Default)]
    struct Characters(Vec<build::Bytes>);

    impl Characters {
        fn define(&mut self, tag: impl FnOnce(u16) -> build::Bytes) -> u16 {
            let id = self.0.len() as u16 + 1;
            self.0.push(tag(id));
            id
        }

        /// Wraps a character in one sprite for each matrix of a chain but the outermost, and
        /// returns its placement. Returns `None` if a file cannot hold one of the matrices.
        fn nest(&mut self, id: u16, chain: &[PlayerMatrix], depth: u16) -> Option<build::Bytes> {
            let Some((matrix, outer)) = chain.split_first() else {
                return Some(build::place(depth, id).tag());
            };
            let stored = matrix.to_matrix().to_stored().ok()?;
            if stored.to_player() != *matrix {
                return None;
            }
            let placement = build::place(depth, id).raw(stored.to_raw()).tag();
            if outer.is_empty() {
                return Some(placement);
            }
            let parent = self.define(|id| build::sprite(id, &[placement, build::show()]));
            self.nest(parent, outer, depth)
        }
    }

    /// Returns `None` if a movie cannot express the vector.
    fn script_bounds(input: &Value) -> Option<Bounds> {
        // `script_bounds` measures on the stage. An object's own coordinates are those of the
        // stage if it is placed there without a transform.
        let object_chain: Vec<_> = match &input["target"] {
            Value::Null => vec![PlayerMatrix::IDENTITY],
            target if chain(target).all(|matrix| matrix == PlayerMatrix::IDENTITY) => {
                chain(&input["chain"]).collect()
            }
            _ => return None,
        };
        let mut characters = Characters::default();
        let mut children = Vec::new();
        for (depth, shape) in (1..).zip(list(&input["shapes"])) {
            let edges = rect(&shape["rect"]).to_twips()?;
            let id = characters.define(|id| build::shape(id, edges));
            let shape_chain: Vec<_> = chain(&shape["chain"]).collect();
            children.push(characters.nest(id, &shape_chain, depth)?);
        }
        children.push(build::show());
        let object = characters.define(|id| build::sprite(id, &children));
        let placement = characters.nest(object, &object_chain, 1)?;
        let file = build::movie(&[characters.0.concat(), placement, build::show()]);

        let library = Library::new(Movie::from_bytes(file).unwrap());
        let scene = library.main().scene(1).unwrap();
        let path = "/@1".repeat(object_chain.len().max(1));
        Some(scene.find(&path.parse().unwrap()).unwrap().script_bounds())
    }

    #[test]
    #[ignore = "needs the recordings, named by FLASH_VECTORS"]
    fn script_bounds_are_those_of_the_player() {
        let mut passed = 0;
        let mut failed = 0;
        for vector in read_vectors().iter().filter(|vector| vector["op"] == "bounds") {
            match script_bounds(&vector["in"]) {
                Some(bounds) if matches_recording(vector, &bounds_results(bounds)) => passed += 1,
                Some(_) => failed += 1,
                None => println!("{}: skipped, as no movie expresses it", vector["id"]),
            }
        }
        println!("\nscript_bounds: {passed} movies agree, {failed} differ");
        assert!(failed == 0 && passed >= MIN_MOVIES);
    }
}
