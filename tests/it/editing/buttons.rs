//! Edits of the parts of a button.

use super::*;

#[test]
fn a_button_part_moves_in_all_its_states_and_the_action_offset_follows() {
    let with = |tx: i32| {
        let records = [
            (1, 1, 1, [ONE, 0, 0, ONE, tx, 0]),
            (6, 1, 1, [2 * ONE, 0, 0, ONE, tx, 0]),
            (9, 1, 2, [ONE, 0, 0, ONE, 0, 0]),
        ];
        movie(&[shape(1, BOX), button(2, &records, &[0, 0, 8, 0, 7, 0]), place(1, 2).tag(), show()])
    };
    assert_eq!(moved(&with(0), "@1/@1", 100.0, 0.0), with(2000));
}

/// A movie with one button named `b`. Each record is its state bits, character and x in twips.
fn button_movie(is_first_generation: bool, records: &[(u8, u16, i32)]) -> Bytes {
    let mut body = Vec::new();
    for &(states, character, x) in records {
        let (blend_flag, color_and_blend) =
            if is_first_generation { (0, vec![]) } else { (0x20, vec![0, 3]) };
        body.push(states | blend_flag);
        body.extend(words(&[character, 1]));
        body.extend(matrix([ONE, 0, 0, ONE, x, 0]));
        body.extend(color_and_blend);
    }
    body.push(0);
    let definition = if is_first_generation {
        tag(7, &[words(&[3]), body, vec![7, 0]].concat())
    } else {
        let action_offset = words(&[body.len() as u16 + 2]);
        tag(34, &[words(&[3]), vec![0], action_offset, body, vec![0, 0, 8, 0, 7, 0]].concat())
    };
    movie(&[shape(1, BOX), shape(2, BOX), definition, place(1, 3).name("b").tag(), show()])
}

#[test]
fn button_states_that_share_a_record_change_separately() {
    for is_first_generation in [false, true] {
        let with = |records: &[(u8, u16, i32)]| button_movie(is_first_generation, records);
        let apply = |file: &[u8], changes: &str| {
            let patch: Patch = format!("version = 1\nchange = [{changes}]").parse().unwrap();
            patch.apply(file).unwrap()
        };
        // Up and down share a record, and the different art of over makes them two tracks.
        let apart = with(&[(0b0101, 1, 0), (0b0010, 2, 0)]);
        let up = "{ path = 'b/@1~1', move = [10, 0] }";
        let down = |x| format!("{up}, {{ path = 'b/@1~3', move = [{x}, 0] }}");
        assert_eq!(apply(&apart, up), with(&[(0b0001, 1, 200), (0b0100, 1, 0), (0b0010, 2, 0)]));
        assert_eq!(
            apply(&apart, &down(50)),
            with(&[(0b0001, 1, 200), (0b0100, 1, 1000), (0b0010, 2, 0)])
        );
        assert_eq!(apply(&apart, &down(10)), with(&[(0b0101, 1, 200), (0b0010, 2, 0)]));

        let over = "{ path = 'b/@1', frames = [2, 2], move = [10, 0] }";
        assert_eq!(
            apply(&with(&[(0b1111, 1, 0)]), over),
            with(&[(0b1101, 1, 0), (0b0010, 1, 200)])
        );
    }
}

#[test]
fn one_state_of_a_button_can_be_hidden() {
    let hidden = try_edit(&button_movie(false, &[(0b1111, 1, 0)]), "b/@1", |request| {
        *request = Request::default().with_alpha(0.0).with_frames(2..=2)
    });
    let library = open(hidden.unwrap());
    let track = library.route(&"b/@1".parse().unwrap()).unwrap()[1];
    let alphas = [1, 2, 3, 4].map(|state| track.key_at(state).unwrap().color().alpha());
    assert_eq!(alphas, [1.0, 0.0, 1.0, 1.0]);
}

#[test]
fn a_part_of_a_tinted_first_generation_button_moves() {
    let with = |x| {
        let record = [vec![1], words(&[1, 1]), matrix([ONE, 0, 0, ONE, x, 0])].concat();
        let tint = bits(&[(0b01, 2), (10, 4), (256, 10), (0, 10), (0, 10)]);
        movie(&[
            shape(1, BOX),
            tag(7, &[words(&[2]), record, vec![0, 0]].concat()),
            tag(23, &[words(&[2]), tint].concat()),
            place(1, 2).tag(),
            show(),
        ])
    };
    assert_eq!(moved(&with(0), "@1/@1", 3.0, 0.0), with(60));
}
