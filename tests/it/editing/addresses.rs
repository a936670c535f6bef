//! Edits of the matrices of fills and texts, which are named by their address.

use super::*;

/// A RECT record with no spare bits, as an edit writes it. No edge may be negative.
fn shortest_rect([x0, y0, x1, y1]: [i32; 4]) -> Bytes {
    let width = x1.max(y1).ilog2() + 2;
    bits(&[(width as i32, 5), (x0, width), (x1, width), (y0, width), (y1, width)])
}

#[test]
fn a_static_text_takes_its_box_along() {
    let with = |bounds, raw| {
        let text = tag(11, &[words(&[2]), shortest_rect(bounds), matrix(raw), vec![0; 3]].concat());
        movie(&[text, place(1, 2).tag(), show()])
    };
    let file = with([100, 0, 300, 40], [ONE, 0, 0, ONE, 100, 0]);
    let request = Request::default;
    let quarter_turn = Matrix::rotate(Angle::from_degrees(90.0));
    let cases = [
        (
            request().with_move_by(Vec2::new(5.0, 1.0)),
            [200, 20, 400, 60],
            [ONE, 0, 0, ONE, 200, 20],
        ),
        (
            request().with_reshape(Matrix::scale(2.0, 3.0)),
            [100, 0, 500, 120],
            [2 * ONE, 0, 0, 3 * ONE, 100, 0],
        ),
        (request().with_reshape(quarter_turn), [60, 0, 100, 200], [0, ONE, -ONE, 0, 100, 0]),
    ];
    for (wanted, bounds, raw) in cases {
        let edited = try_edit(&file, "2:text", |request| *request = wanted).unwrap();
        assert_eq!(edited, with(bounds, raw));
        let diff = edit::diff(&open(&file[..]), &open(&edited[..]));
        assert_eq!(diff.rest, [""; 0]);
        assert_eq!(diff.patch.apply(&file).unwrap(), edited);
    }
}

#[test]
fn every_matrix_record_can_be_edited_by_its_address() {
    let library = open(HUD);
    let mut addresses = Vec::new();
    library.movie().scan(|found| addresses.push(edit::address(&found).unwrap()));
    assert!(addresses.iter().any(|address| address.to_string() == "25:fill1"));
    let step = Action::Transform(Matrix::translate(1.0, 0.0));
    let changes: Vec<_> = addresses.into_iter().map(|path| Change::new(path, step)).collect();
    let applied = edit::apply(&library, &[changes.into()], ApplyOptions::default()).unwrap();
    assert!(applied.outcomes.iter().all(|&outcome| outcome == Outcome::Made));
}

#[test]
fn fills_and_texts_are_set_by_their_address() {
    let with = |record: Bytes, text_box| {
        let start = [vec![1, 0x41, 9, 0, 0], record.clone(), vec![0], outline(&[(0, 0)])].concat();
        let morph = [
            words(&[1]),
            rect(BOX),
            rect(BOX),
            (start.len() as u32).to_le_bytes().into(),
            start,
            outline(&[(0, 0)]),
        ]
        .concat();
        movie(&[
            tag(46, &morph),
            tag(11, &[words(&[2]), shortest_rect(text_box), record, vec![0; 3]].concat()),
            place(1, 2).name("title").tag(),
            show(),
        ])
    };
    let set = |file: &[u8], address| {
        try_edit(file, address, |request| request.set = Some(Matrix::scale(20.0, 20.0)))
    };
    assert_eq!(
        set(&set(&with(vec![0], BOX), "1:fill1.end").unwrap(), "title/text").unwrap(),
        with(matrix([20 * ONE, 0, 0, 20 * ONE, 0, 0]), [0, 0, 4000, 4000])
    );
    assert!(
        set(&with(vec![0], BOX), "1:fill2").unwrap_err().to_string().contains("`1:fill1.start`")
    );
}
