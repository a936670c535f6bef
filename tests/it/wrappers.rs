//! Movies inside other files.

use serde_json::json;
use swfgeom::Movie;
use swfgeom::format::Wrapper;

use crate::support::build::*;
use crate::support::run::Sandbox;

const PROJECTOR_MARKER: u32 = 0xfa12_3456;

fn bare() -> Bytes {
    packed("CFX", &movie(&[shape(1, [0, 0, 1000, 1000]), place(1, 1).name("a").tag(), show()]))
}

fn length_of(bytes: &[u8]) -> [u8; 4] {
    (bytes.len() as u32).to_le_bytes()
}

/// Both kinds, with letters before the movie that look like a signature.
fn wrapped() -> [(&'static str, Wrapper, Bytes); 3] {
    let movie = bare();
    let decoy = [&[0xff; 40][..], b"CWS and GFX", &[0; 40]].concat();
    let resource = [b"CR2W", &decoy[..], &length_of(&movie), &movie, &[7; 90]].concat();
    let trailer = [PROJECTOR_MARKER.to_le_bytes(), length_of(&movie)].concat();
    let projector = [b"MZ", &decoy[..], &movie, &trailer].concat();
    let signed = [&projector[..], &[9; 300]].concat();
    [
        ("m.redswf", Wrapper::Redswf, resource),
        ("m.exe", Wrapper::Projector, projector),
        ("signed.exe", Wrapper::Projector, signed),
    ]
}

#[test]
fn the_movie_inside_is_found_exactly() {
    for (_, wrapper, file) in wrapped() {
        let movie = Movie::from_bytes(file).unwrap();
        assert_eq!((movie.wrapper(), movie.as_bytes()), (Some(wrapper), &bare()[..]));
    }
    assert_eq!(Movie::from_bytes(bare()).unwrap().wrapper(), None);
}

#[test]
fn an_edit_writes_the_bare_movie_and_never_replaces_a_wrapper() {
    for (name, wrapper, file) in wrapped() {
        let sandbox =
            Sandbox::new().with(name, &file).with("other", &file).with("bare.gfx", bare());
        sandbox.says(
            &format!("edit {name} a --move 5,0 -o out.gfx"),
            0,
            &["inside", &wrapper.to_string()],
        );
        sandbox.ok("edit bare.gfx a --move 5,0 -o expected.gfx");
        assert_eq!(sandbox.read("out.gfx"), sandbox.read("expected.gfx"));

        for saving in
            ["--in-place", &format!("-o ./{name}"), "-o other", "-o new.exe", "--patch other"]
        {
            sandbox.says(
                &format!("edit {name} a --move 5,0 {saving}"),
                1,
                &["choose another name"],
            );
        }
        assert_eq!((sandbox.read(name), sandbox.read("other")), (file.clone(), file));
    }
}

#[test]
fn a_wrapper_without_a_movie_says_what_it_is() {
    let sandbox =
        Sandbox::new().with("a.exe", [b"MZ", &[0; 99][..]].concat()).with("a.w2ent", b"CR2W....");
    sandbox.says("tree a.exe", 1, &["Windows program", "no movie"]);
    sandbox.says("tree a.w2ent", 1, &["Witcher 3", "no movie"]);
}

#[test]
fn a_folder_is_searched_for_resources_but_not_for_programs() {
    let [(_, _, resource), ..] = wrapped();
    let sandbox = Sandbox::new().with("ui/m.redswf", resource).with("ui/game.exe", b"MZ......");
    assert_eq!(sandbox.column("find ui a", "path"), json!(["a"]));
}
