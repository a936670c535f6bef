//! Compares our results on generated movies with the `swf` crate and a frame-by-frame player.

use std::collections::BTreeMap;

use swf::{Compression, FillStyle, PlaceObjectAction, ShapeRecord, Tag};

use crate::support::generate::{self, SMALL};
use crate::support::open;

fn raw(matrix: &swf::Matrix) -> [i32; 6] {
    [
        matrix.a.get(),
        matrix.b.get(),
        matrix.c.get(),
        matrix.d.get(),
        matrix.tx.get(),
        matrix.ty.get(),
    ]
}

fn fill_matrix(fill: &FillStyle) -> Option<[i32; 6]> {
    match fill {
        FillStyle::Color(_) => None,
        FillStyle::Bitmap { matrix, .. } => Some(raw(matrix)),
        FillStyle::LinearGradient(gradient)
        | FillStyle::RadialGradient(gradient)
        | FillStyle::FocalGradient { gradient, .. } => Some(raw(&gradient.matrix)),
    }
}

fn style_matrices(fills: &[FillStyle], lines: &[swf::LineStyle]) -> Vec<[i32; 6]> {
    fills.iter().chain(lines.iter().map(|line| line.fill_style())).flat_map(fill_matrix).collect()
}

fn matrices(tag: &Tag<'_>) -> Vec<[i32; 6]> {
    match tag {
        Tag::PlaceObject(place) => place.matrix.iter().map(raw).collect(),
        Tag::DefineSprite(sprite) => sprite.tags.iter().flat_map(matrices).collect(),
        Tag::DefineButton(button) | Tag::DefineButton2(button) => {
            button.records.iter().map(|record| raw(&record.matrix)).collect()
        }
        Tag::DefineText(text) | Tag::DefineText2(text) => vec![raw(&text.matrix)],
        Tag::DefineMorphShape(morph) => {
            let [start, end] = [&morph.start, &morph.end]
                .map(|shape| style_matrices(&shape.fill_styles, &shape.line_styles));
            start.into_iter().zip(end).flat_map(<[_; 2]>::from).collect()
        }
        Tag::DefineShape(shape) => {
            let later = shape.shape.iter().flat_map(|record| match record {
                ShapeRecord::StyleChange(change) => change.new_styles.as_ref(),
                _ => None,
            });
            [&shape.styles]
                .into_iter()
                .chain(later)
                .flat_map(|styles| style_matrices(&styles.fill_styles, &styles.line_styles))
                .collect()
        }
        _ => Vec::new(),
    }
}

#[test]
fn scanning_finds_the_same_matrices_as_the_swf_crate() {
    let mut tag_names = std::collections::BTreeSet::new();
    for seed in 0..200 {
        let file = generate::movie(seed, SMALL, Compression::Zlib);
        let buffer = swf::decompress_swf(&file[..]).unwrap();
        let theirs: Vec<_> =
            swf::parse_swf(&buffer).unwrap().tags.iter().flat_map(matrices).collect();
        let mut ours = Vec::new();
        let irregularities = open(file).movie().scan(|found| {
            tag_names.insert(found.tag_name());
            ours.push(found.record.matrix().to_raw());
        });
        assert_eq!((ours, irregularities), (theirs, vec![]), "seed {seed}");
    }
    assert_eq!(tag_names.len(), 14, "{tag_names:?}");
}

/// An instance in a player that replays every tag.
struct Instance {
    id: u16,
    matrix: [i32; 6],
    ratio: u16,
    frame: usize,
    children: BTreeMap<u16, Instance>,
}

type Frames<'a> = BTreeMap<u16, Vec<&'a [Tag<'a>]>>;

impl Instance {
    fn new(id: u16) -> Self {
        Self {
            id,
            matrix: raw(&swf::Matrix::IDENTITY),
            ratio: 0,
            frame: 0,
            children: BTreeMap::new(),
        }
    }

    fn tick(&mut self, timelines: &Frames<'_>) {
        let Some(frames) = timelines.get(&self.id) else { return };
        if self.frame == 0 || frames.len() > 1 {
            let before_loop = if self.frame == frames.len() {
                std::mem::take(&mut self.children)
            } else {
                BTreeMap::new()
            };
            self.frame = self.frame % frames.len() + 1;
            for tag in frames[self.frame - 1] {
                self.run(tag);
            }
            for (depth, old) in before_loop {
                if let Some(new) = self
                    .children
                    .get_mut(&depth)
                    .filter(|new| (new.id, new.ratio) == (old.id, old.ratio))
                {
                    new.frame = old.frame;
                    new.children = old.children;
                }
            }
        }
        for child in self.children.values_mut() {
            child.tick(timelines);
        }
    }

    fn run(&mut self, tag: &Tag<'_>) {
        match tag {
            Tag::RemoveObject(remove) => drop(self.children.remove(&remove.depth)),
            Tag::PlaceObject(place) => {
                let is_shape = |id| id <= SMALL.leaves && !(7..=9).contains(&id);
                if let PlaceObjectAction::Place(id) = place.action {
                    self.children.insert(place.depth, Self::new(id));
                }
                let child = self.children.get_mut(&place.depth).unwrap();
                match place.action {
                    PlaceObjectAction::Replace(id) if is_shape(id) && is_shape(child.id) => {
                        child.id = id
                    }
                    _ => {}
                }
                child.matrix = place.matrix.as_ref().map_or(child.matrix, raw);
                child.ratio = place.ratio.unwrap_or(child.ratio);
            }
            _ => {}
        }
    }

    fn rows(&self, rows: &mut Vec<(u16, u16, [i32; 6], usize)>) {
        for (&depth, child) in &self.children {
            rows.push((depth, child.id, child.matrix, child.frame));
            child.rows(rows);
        }
    }
}

fn frames<'a>(tags: &'a [Tag<'a>]) -> Vec<&'a [Tag<'a>]> {
    tags.split_inclusive(|tag| matches!(tag, Tag::ShowFrame)).collect()
}

#[test]
fn seeking_matches_a_frame_by_frame_replay() {
    for seed in 0..120 {
        // A long timeline has several segments in its frame index.
        let size = generate::Size { frames: if seed % 10 == 0 { 90 } else { 6 }, ..SMALL };
        let file = generate::movie(seed, size, Compression::None);
        let buffer = swf::decompress_swf(&file[..]).unwrap();
        let tags = swf::parse_swf(&buffer).unwrap().tags;
        let sprites = tags.iter().flat_map(|tag| match tag {
            Tag::DefineSprite(sprite) => Some((sprite.id, frames(&sprite.tags))),
            _ => None,
        });
        let timelines: Frames<'_> = sprites.chain([(0, frames(&tags))]).collect();
        let library = open(file);
        let mut root = Instance::new(0);
        let mut scene = library.main().scene(1).unwrap();
        for frame in 1..=u64::from(size.frames) * 4 {
            root.tick(&timelines);
            scene.seek(frame).unwrap();
            let in_sprites =
                scene.objects().filter(|object| object.parent().unwrap().kind().name() == "sprite");
            let ours = in_sprites.map(|object| {
                let playhead =
                    object.frame().filter(|_| object.kind().name() == "sprite").unwrap_or(0)
                        as usize;
                (
                    object.track().unwrap().depth(),
                    object.id().unwrap(),
                    object.key().unwrap().matrix().to_raw(),
                    playhead,
                )
            });
            let mut theirs = Vec::new();
            root.rows(&mut theirs);
            assert_eq!(ours.collect::<Vec<_>>(), theirs, "seed {seed}, frame {frame}");
        }
    }
}
