//! Builds movies byte by byte, so that a test can make them as unusual as it needs.
//!
//! Lengths are in twips, and a box is `[xmin, ymin, xmax, ymax]`.

use std::io::Write;

pub type Bytes = Vec<u8>;

/// The factor 1 in 16.16 fixed point.
pub const ONE: i32 = 65536;

// Tag codes.
const SHOW_FRAME: u16 = 1;
const PLACE_OBJECT_2: u16 = 26;
const REMOVE_OBJECT_2: u16 = 28;
const DEFINE_SHAPE_3: u16 = 32;
const DEFINE_BUTTON_2: u16 = 34;
const DEFINE_SPRITE: u16 = 39;
const FRAME_LABEL: u16 = 43;
const DEFINE_MORPH_SHAPE: u16 = 46;
const EXPORT_ASSETS: u16 = 56;
const PLACE_OBJECT_3: u16 = 70;
const IMPORT_ASSETS_2: u16 = 71;

// The flags of PlaceObject2 and PlaceObject3.
const MOVE: u16 = 0x01;
const HAS_CHARACTER: u16 = 0x02;
const HAS_MATRIX: u16 = 0x04;
const HAS_COLOR_TRANSFORM: u16 = 0x08;
const HAS_RATIO: u16 = 0x10;
const HAS_NAME: u16 = 0x20;
const HAS_CLIP_DEPTH: u16 = 0x40;
const HAS_VISIBLE: u16 = 0x2000;

/// A tag header has the code in its high bits, and the length in this many low bits.
const LENGTH_BITS: u16 = 6;
/// This length in a tag header means that the real length follows in four bytes.
const LONG_LENGTH: u16 = (1 << LENGTH_BITS) - 1;
const END_TAG: [u8; 2] = [0, 0];
/// The signature, the version and the file's length, which are never compressed.
const FILE_HEADER_SIZE: usize = 8;

const SOLID_FILL: u8 = 0;
const OPAQUE_RED: [u8; 4] = [255, 0, 0, 255];
const OPAQUE_BLUE: [u8; 4] = [0, 0, 255, 255];

/// Packs `(value, width in bits)` fields, most significant bit first, and pads them to a byte.
pub fn bits(fields: &[(i32, u32)]) -> Bytes {
    let mut bytes = Bytes::new();
    let mut position = 0;
    for &(value, width) in fields {
        for bit in (0..width).rev() {
            if position % 8 == 0 {
                bytes.push(0);
            }
            bytes[position / 8] |= ((value >> bit & 1) as u8) << (7 - position % 8);
            position += 1;
        }
    }
    bytes
}

/// Encodes 16-bit integers in little-endian order.
pub fn words(values: &[u16]) -> Bytes {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

/// Encodes a null-terminated string.
pub fn string(text: impl AsRef<[u8]>) -> Bytes {
    [text.as_ref(), &[0]].concat()
}

/// Encodes a RECT record.
pub fn rect([x0, y0, x1, y1]: [i32; 4]) -> Bytes {
    const WIDTH: u32 = 20;
    bits(&[(WIDTH as i32, 5), (x0, WIDTH), (x1, WIDTH), (y0, WIDTH), (y1, WIDTH)])
}

/// Encodes a MATRIX record from `[a, b, c, d, tx, ty]`, in 16.16 fixed point and twips.
pub fn matrix(raw: [i32; 6]) -> Bytes {
    swfgeom::format::MatrixRecord::new(swfgeom::geom::StoredMatrix::from_raw(raw))
        .unwrap()
        .to_bytes()
}

/// Builds a tag with the long form of the header, whatever its length.
pub fn long_tag(code: u16, body: &[u8]) -> Bytes {
    [&words(&[code << LENGTH_BITS | LONG_LENGTH]), &(body.len() as u32).to_le_bytes()[..], body]
        .concat()
}

/// Builds a tag with the shortest header that fits.
pub fn tag(code: u16, body: &[u8]) -> Bytes {
    if body.len() >= LONG_LENGTH.into() {
        long_tag(code, body)
    } else {
        [&words(&[code << LENGTH_BITS | body.len() as u16]), body].concat()
    }
}

/// Builds a ShowFrame tag.
pub fn show() -> Bytes {
    tag(SHOW_FRAME, &[])
}

/// Builds `count` ShowFrame tags.
pub fn shows(count: usize) -> Bytes {
    show().repeat(count)
}

/// Builds a RemoveObject2 tag.
pub fn remove(depth: u16) -> Bytes {
    tag(REMOVE_OBJECT_2, &words(&[depth]))
}

/// Builds a FrameLabel tag.
pub fn label(name: &str) -> Bytes {
    tag(FRAME_LABEL, &string(name))
}

/// Builds an ExportAssets tag for one character.
pub fn export(id: u16, name: impl AsRef<[u8]>) -> Bytes {
    tag(EXPORT_ASSETS, &[words(&[1, id]), string(name)].concat())
}

/// Builds an ImportAssets2 tag for one character.
pub fn import(url: &str, id: u16, name: &str) -> Bytes {
    tag(IMPORT_ASSETS_2, &[string(url), vec![1, 0], words(&[1, id]), string(name)].concat())
}

/// Encodes the shape records of a polygon, for a shape with one fill style and no line style.
pub fn outline(corners: &[(i32, i32)]) -> Bytes {
    outline_with(corners, 1)
}

/// Encodes a polygon with `fill_bits` bits for a fill index. A morph's end shape uses 0.
fn outline_with(corners: &[(i32, i32)], fill_bits: u32) -> Bytes {
    const COORDINATE_BITS: u32 = 17;
    // A style change that moves the pen and selects fill style 1.
    const MOVE_AND_FILL: (i32, u32) = (0b000101, 6);
    // A straight edge in any direction, with deltas of 15 + 2 bits.
    const STRAIGHT_EDGE: (i32, u32) = (0b1111111, 7);
    const END_OF_SHAPE: (i32, u32) = (0, 6);

    let (start_x, start_y) = corners[0];
    let mut fields = vec![
        (fill_bits as i32, 4),
        // No bits are needed for the index of a line style.
        (0, 4),
        MOVE_AND_FILL,
        (COORDINATE_BITS as i32, 5),
        (start_x, COORDINATE_BITS),
        (start_y, COORDINATE_BITS),
        (1, fill_bits),
    ];
    for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        fields.extend([
            STRAIGHT_EDGE,
            (to.0 - from.0, COORDINATE_BITS),
            (to.1 - from.1, COORDINATE_BITS),
        ]);
    }
    fields.push(END_OF_SHAPE);
    bits(&fields)
}

fn corners([x0, y0, x1, y1]: [i32; 4]) -> [(i32, i32); 4] {
    [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]
}

/// Builds a DefineShape3 tag of a box. `fill` is an encoded FILLSTYLE record.
pub fn filled(id: u16, edges: [i32; 4], fill: &[u8]) -> Bytes {
    tag(
        DEFINE_SHAPE_3,
        &[words(&[id]), rect(edges), vec![1], fill.to_vec(), vec![0], outline(&corners(edges))]
            .concat(),
    )
}

/// Builds a DefineShape3 tag of a red box.
pub fn shape(id: u16, edges: [i32; 4]) -> Bytes {
    filled(id, edges, &[&[SOLID_FILL][..], &OPAQUE_RED].concat())
}

/// Builds a DefineMorphShape tag that changes from a red box to a blue one.
pub fn morph(id: u16, start: [i32; 4], end: [i32; 4]) -> Bytes {
    // There is one fill style, with a start and an end colour, and no line style.
    let styles = [&[1, SOLID_FILL][..], &OPAQUE_RED, &OPAQUE_BLUE, &[0]].concat();
    let first = [styles, outline(&corners(start))].concat();
    let offset = (first.len() as u32).to_le_bytes().to_vec();
    tag(
        DEFINE_MORPH_SHAPE,
        &[words(&[id]), rect(start), rect(end), offset, first, outline_with(&corners(end), 0)]
            .concat(),
    )
}

/// Builds a DefineButton2 tag. Each record is `(state flags, character, depth, matrix)`.
pub fn button(id: u16, records: &[(u8, u16, u16, [i32; 6])], actions: &[u8]) -> Bytes {
    let record = |&(states, id, depth, raw): &(u8, u16, u16, [i32; 6])| {
        [vec![states], words(&[id, depth]), matrix(raw), vec![0]].concat()
    };
    let records: Bytes = records.iter().flat_map(record).chain([0]).collect();
    let offset = if actions.is_empty() { 0 } else { records.len() as u16 + 2 };
    tag(
        DEFINE_BUTTON_2,
        &[words(&[id]), vec![0], words(&[offset]), records, actions.to_vec()].concat(),
    )
}

fn count_frames(mut tags: &[u8]) -> u16 {
    let mut frames = 0u16;
    while let [low, high, rest @ ..] = tags {
        let header = u16::from_le_bytes([*low, *high]);
        if header >> LENGTH_BITS == SHOW_FRAME {
            frames = frames.wrapping_add(1);
        }
        let length = match header & LONG_LENGTH {
            LONG_LENGTH => 4 + u32::from_le_bytes(*rest.first_chunk().unwrap()) as usize,
            short => short.into(),
        };
        tags = &rest[length..];
    }
    frames
}

/// Builds a DefineSprite tag, and counts its frames.
pub fn sprite(id: u16, tags: &[Bytes]) -> Bytes {
    let tags = tags.concat();
    tag(DEFINE_SPRITE, &[words(&[id, count_frames(&tags)]), tags, END_TAG.to_vec()].concat())
}

/// Builds an uncompressed movie of version 11 on a stage of 400 x 200 pixels.
pub fn movie(tags: &[Bytes]) -> Bytes {
    movie_on([0, 0, 8000, 4000], 11, tags)
}

/// Builds an uncompressed movie with the given stage and version, at 24 frames a second.
pub fn movie_on(stage: [i32; 4], version: u8, tags: &[Bytes]) -> Bytes {
    let tags = tags.concat();
    // The frame rate is in 8.8 fixed point.
    let frame_rate = 24 << 8;
    let body =
        [rect(stage), words(&[frame_rate, count_frames(&tags)]), tags, END_TAG.to_vec()].concat();
    [&b"FWS"[..], &[version], &((FILE_HEADER_SIZE + body.len()) as u32).to_le_bytes(), &body]
        .concat()
}

pub fn zlib(bytes: &[u8]) -> Bytes {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::best());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// Gives an uncompressed movie another signature, and compresses it as that requires.
pub fn packed(signature: &str, plain: &[u8]) -> Bytes {
    let body = match signature {
        "CWS" | "CFX" => zlib(&plain[FILE_HEADER_SIZE..]),
        "ZWS" => lzma(&plain[FILE_HEADER_SIZE..], true),
        _ => plain[FILE_HEADER_SIZE..].to_vec(),
    };
    [signature.as_bytes(), &plain[signature.len()..FILE_HEADER_SIZE], &body].concat()
}

/// Compresses a body as a ZWS file stores it: the length, the LZMA properties, then the stream.
pub fn lzma(body: &[u8], end_marker: bool) -> Bytes {
    let options = lzma_rust2::LzmaOptions::with_preset(1);
    let mut writer =
        lzma_rust2::LzmaWriter::new_no_header(Vec::new(), &options, end_marker).unwrap();
    writer.write_all(body).unwrap();
    let stream = writer.finish().unwrap();
    [
        &(stream.len() as u32).to_le_bytes()[..],
        &[options.get_props()],
        &options.dict_size.to_le_bytes(),
        &stream,
    ]
    .concat()
}

/// Builds a PlaceObject2 tag, or a PlaceObject3 tag if one of its fields needs that.
#[derive(Clone, Default)]
pub struct Place {
    depth: u16,
    /// The encoded fields by their flags, which sort in the order that the tag stores them.
    fields: std::collections::BTreeMap<u16, Bytes>,
}

/// Places a new object at a depth.
pub fn place(depth: u16, id: u16) -> Place {
    Place { depth, ..Place::default() }.with(HAS_CHARACTER, words(&[id]))
}

/// Changes the object at a depth.
pub fn modify(depth: u16) -> Place {
    Place { depth, ..Place::default() }.with(MOVE, Vec::new())
}

/// Replaces the character of the object at a depth.
pub fn replace(depth: u16, id: u16) -> Place {
    modify(depth).with(HAS_CHARACTER, words(&[id]))
}

impl Place {
    /// Sets a flag and its encoded field.
    pub fn with(mut self, flag: u16, field: Bytes) -> Self {
        self.fields.insert(flag, field);
        self
    }

    /// Sets the matrix, in 16.16 fixed point and twips.
    pub fn raw(self, raw: [i32; 6]) -> Self {
        self.with(HAS_MATRIX, matrix(raw))
    }

    /// Sets the matrix to a translation.
    pub fn at(self, tx: i32, ty: i32) -> Self {
        self.raw([ONE, 0, 0, ONE, tx, ty])
    }

    /// Sets the colour transform, in RGBA order. A multiplier of 256 means 1.
    pub fn color(self, multiply: [i32; 4], add: [i32; 4]) -> Self {
        const HAS_ADD_AND_MULTIPLY: (i32, u32) = (0b11, 2);
        const TERM_BITS: u32 = 12;
        let mut fields = vec![HAS_ADD_AND_MULTIPLY, (TERM_BITS as i32, 4)];
        fields.extend(multiply.into_iter().chain(add).map(|term| (term, TERM_BITS)));
        self.with(HAS_COLOR_TRANSFORM, bits(&fields))
    }

    pub fn alpha(self, of_256: i32) -> Self {
        self.color([256, 256, 256, of_256], [0; 4])
    }

    pub fn ratio(self, ratio: u16) -> Self {
        self.with(HAS_RATIO, words(&[ratio]))
    }

    pub fn name(self, name: impl AsRef<[u8]>) -> Self {
        self.with(HAS_NAME, string(name))
    }

    /// Makes the object a mask for the depths up to `depth`.
    pub fn clip(self, depth: u16) -> Self {
        self.with(HAS_CLIP_DEPTH, words(&[depth]))
    }

    pub fn visible(self, visible: bool) -> Self {
        self.with(HAS_VISIBLE, vec![visible.into()])
    }

    pub fn tag(self) -> Bytes {
        let flags = self.fields.keys().sum::<u16>();
        let (code, mut body) = match u8::try_from(flags) {
            Ok(flags) => (PLACE_OBJECT_2, vec![flags]),
            Err(_) => (PLACE_OBJECT_3, words(&[flags])),
        };
        body.extend(words(&[self.depth]));
        body.extend(self.fields.into_values().flatten());
        tag(code, &body)
    }
}
