//! Signatures, compression, the header, and files that are damaged or are not movies.

use swfgeom::format::{Error, IrregularityKind, Movie, NotAMovie, ReadOptions, Signature};
use swfgeom::geom::Bounds;

use crate::support::build::*;
use crate::support::{HUD, hex, open};

pub fn plain() -> Bytes {
    let mut plain = open(HUD).movie().uncompressed().to_vec();
    plain[0] = b'F';
    plain
}

fn offsets(file: &[u8]) -> Vec<usize> {
    let mut offsets = Vec::new();
    Movie::from_bytes(file).unwrap().scan(|found| offsets.push(found.offset));
    offsets
}

fn damage(file: &[u8]) -> Vec<IrregularityKind> {
    open(file)
        .irregularities()
        .iter()
        .filter(|found| found.is_damage())
        .map(|found| found.kind())
        .collect()
}

#[test]
fn every_container_gives_the_same_matrices_despite_a_wrong_length() {
    for signature in ["FWS", "CWS", "ZWS", "GFX", "CFX"] {
        for length in [plain().len() as u32, 0, 100, 1 << 20, u32::MAX] {
            let mut file =
                [packed(signature, &[plain(), vec![7; 40]].concat()), vec![9; 16]].concat();
            file[4..8].copy_from_slice(&length.to_le_bytes());
            assert_eq!(offsets(&file), offsets(HUD), "{signature}, {length}");
            assert_eq!(damage(&file), [], "{signature}, {length}");
            assert_eq!(open(file).movie().signature().name(), signature);
        }
    }
}

#[test]
fn lzma_needs_no_end_marker() {
    let file = [b"ZWS", &plain()[3..8], &lzma(&plain()[8..], false)].concat();
    assert_eq!(open(file.clone()).movie().uncompressed()[3..], plain()[3..]);
    assert_eq!(damage(&file), []);
}

#[test]
fn a_bad_checksum_loses_nothing_and_is_reported() {
    let mut file = HUD.to_vec();
    *file.last_mut().unwrap() ^= 1;
    assert_eq!((offsets(&file), damage(&file)), (offsets(HUD), vec![IrregularityKind::Checksum]));
}

#[test]
fn a_truncated_file_gives_the_matrices_before_the_cut() {
    for signature in ["FWS", "CWS", "ZWS"] {
        let whole = packed(signature, &plain());
        let cut = &whole[..whole.len() * 2 / 3];
        assert!(offsets(cut).len() > 10 && offsets(HUD).starts_with(&offsets(cut)), "{signature}");
        assert!(!damage(cut).is_empty(), "{signature}");
    }
}

#[test]
fn a_cut_between_two_tags_is_damage_but_a_missing_end_is_not() {
    let whole = movie(&[shows(3)]);
    assert_eq!(damage(&whole[..whole.len() - 4]), [IrregularityKind::CutShort]);
    assert_eq!(damage(&whole[..whole.len() - 2]), []);
}

#[test]
fn the_smallest_scaleform_file_opens() {
    let library = open(hex("47 46 58 0a 16 00 00 00 48 01 90 00 64 00 00 18 01 00 40 00 00 00"));
    let movie = library.movie();
    assert_eq!(
        (movie.signature(), movie.stage(), movie.frame_rate()),
        (Signature::Gfx, Bounds::new(0, 0, 200, 200), 24.0)
    );
    assert_eq!(library.main().frames(), 1);
}

#[test]
fn the_stage_need_not_start_at_the_origin() {
    let library =
        open(hex("46 57 53 0a 17 00 00 00 77 06 0b b8 78 30 5d c0 00 18 01 00 40 00 00 00"));
    assert_eq!(library.movie().stage(), Bounds::new(-2000, -1000, 6000, 3000));
}

#[test]
fn other_kinds_of_file_are_identified() {
    let files: [(&[u8], _); 8] = [
        (b"", NotAMovie::Empty),
        (b"\xef\xbb\xbf\n <!DOCTYPE html>", NotAMovie::Html),
        (b"\xff\xfe<\0h\0t\0m\0l\0>\0", NotAMovie::Html),
        (b"<?xml version='1.0'?><swf>", NotAMovie::Xml),
        (b"PK\x03\x04", NotAMovie::Zip),
        (b"version https://git-lfs.github.com/spec/v1\n", NotAMovie::LfsPointer),
        (b"zWS\x33........", NotAMovie::Encrypted),
        (b"plain words", NotAMovie::Unknown),
    ];
    for (file, what) in files {
        assert_eq!(Movie::from_bytes(file).unwrap_err(), Error::NotAMovie(what));
    }
    assert_eq!(Movie::from_bytes(*b"CWS\x0a").unwrap_err(), Error::CutShort(4));
    assert!(matches!(Movie::from_bytes(*b"CWS\x0a\0\0\0\0garbage"), Err(Error::Undecodable(_))));
}

#[test]
fn the_body_limit_is_exact() {
    for signature in ["FWS", "CWS", "ZWS"] {
        let mut options = ReadOptions::default();
        options.limits.body_bytes = plain().len() as u64 - 8;
        assert!(Movie::from_bytes_with(packed(signature, &plain()), options).is_ok());
        options.limits.body_bytes -= 1;
        assert!(matches!(
            Movie::from_bytes_with(packed(signature, &plain()), options),
            Err(Error::Limit(_))
        ));
    }
}
