//! In ActionScript 3, a frame script is a method that a constructor hands to `addFrameScript`.

use std::collections::HashMap;

use swf::avm2::read::Reader;
use swf::avm2::types::{AbcFile, Index, Instance, Method, Multiname, Namespace, Op, TraitKind};

use super::{Flow, verdict};
use crate::format::Movie;
use crate::format::tag::Tag;

/// How far a class's ancestors are followed.
const MAX_ANCESTORS: usize = 32;

/// The classes of a movie, by their full names.
#[derive(Default)]
pub(crate) struct Classes(HashMap<Vec<u8>, Class>);

struct Class {
    parent: Vec<u8>,
    /// Each frame that has a script, and whether that stops.
    frames: Vec<(u32, bool)>,
}

impl Classes {
    pub fn read(movie: &Movie, tags: impl Iterator<Item = Tag>) -> Self {
        let mut classes = HashMap::new();
        for file in tags.filter_map(|tag| Reader::new(movie.abc(tag).ok()?.rest()).read().ok()) {
            let abc = Abc(&file);
            for instance in &file.instances {
                let class = || Class {
                    parent: abc.full_name(instance.super_name),
                    frames: abc.frame_scripts(instance),
                };
                classes.entry(abc.full_name(instance.name)).or_insert_with(class);
            }
        }
        Self(classes)
    }

    /// The frames on which an instance of the class stops.
    pub fn stops(&self, name: &[u8]) -> Vec<u32> {
        let lineage: Vec<&Class> =
            std::iter::successors(self.0.get(name), |class| self.0.get(&class.parent))
                .take(MAX_ANCESTORS)
                .collect();
        // A later script for a frame replaces an earlier one.
        let frames: std::collections::BTreeMap<u32, bool> =
            lineage.iter().rev().flat_map(|class| class.frames.iter().copied()).collect();
        frames.into_iter().filter_map(|(frame, stops)| stops.then_some(frame)).collect()
    }
}

struct Abc<'a>(&'a AbcFile);

/// Index 0 of a pool means "none".
fn pooled<T, I>(pool: &[T], index: Index<I>) -> Option<&T> {
    pool.get((index.0 as usize).checked_sub(1)?)
}

impl<'a> Abc<'a> {
    fn name(&self, index: Index<Multiname>) -> &'a [u8] {
        match pooled(&self.0.constant_pool.multinames, index) {
            Some(&(Multiname::QName { name, .. } | Multiname::Multiname { name, .. })) => {
                pooled(&self.0.constant_pool.strings, name).map_or(&[], Vec::as_slice)
            }
            _ => &[],
        }
    }

    fn full_name(&self, index: Index<Multiname>) -> Vec<u8> {
        let pool = &self.0.constant_pool;
        let package = match pooled(&pool.multinames, index) {
            Some(&Multiname::QName { namespace, .. }) => {
                match pooled(&pool.namespaces, namespace) {
                    Some(&(Namespace::Package(name) | Namespace::PackageInternal(name))) => {
                        pooled(&pool.strings, name)
                    }
                    _ => None,
                }
            }
            _ => None,
        };
        package.filter(|package| !package.is_empty()).map_or(self.name(index).into(), |package| {
            [package, &b"."[..], self.name(index)].concat()
        })
    }

    /// Each instruction with its start and end, without those for debuggers.
    fn code(&self, method: Index<Method>) -> Vec<(usize, Op, usize)> {
        let body = self
            .0
            .methods
            .get(method.0 as usize)
            .and_then(|method| self.0.method_bodies.get(method.body?.0 as usize));
        let code = body.map_or(&[][..], |body| &body.code);
        let mut reader = Reader::new(code);
        let mut next = || {
            let offset = |reader: &mut Reader<'_>| {
                code.len() - swf::extensions::ReadSwfExt::as_mut_slice(reader).len()
            };
            Some((offset(&mut reader), reader.read_op().ok()?, offset(&mut reader)))
        };
        std::iter::from_fn(&mut next)
            .filter(|(_, op, _)| {
                !matches!(op, Op::Debug { .. } | Op::DebugFile { .. } | Op::DebugLine { .. })
            })
            .collect()
    }

    fn frame_scripts(&self, class: &Instance) -> Vec<(u32, bool)> {
        let methods = class.traits.iter().filter_map(|member| match member.kind {
            TraitKind::Method { method, .. } => Some((self.name(member.name), method)),
            _ => None,
        });
        let methods: HashMap<&[u8], Index<Method>> = methods.collect();
        let (mut scripts, mut pending, mut number) = (Vec::new(), Vec::new(), None);
        for (_, op, _) in self.code(class.init_method) {
            let mut pair = |number: Option<i64>, method: Option<&Index<Method>>| {
                pending.extend(
                    number.and_then(|number| u32::try_from(number + 1).ok()).zip(method.copied()),
                )
            };
            match op {
                Op::PushByte { value } => number = Some((value as i8).into()),
                Op::PushShort { value } => number = Some(value.into()),
                Op::PushInt { value } => {
                    number = pooled(&self.0.constant_pool.ints, value).map(|&value| value.into())
                }
                Op::GetProperty { index } | Op::GetLex { index } => {
                    pair(number.take(), methods.get(self.name(index)))
                }
                Op::NewFunction { index } => pair(number.take(), Some(&index)),
                Op::CallPropVoid { index, .. } | Op::CallProperty { index, .. } => {
                    let registers = self.name(index) == b"addFrameScript";
                    scripts.extend(
                        pending
                            .drain(..)
                            .filter(|_| registers)
                            .map(|(frame, method)| (frame, self.stops(method))),
                    );
                }
                _ => {}
            }
        }
        scripts
    }

    fn stops(&self, method: Index<Method>) -> bool {
        let code = self.code(method);
        let flow = |(at, (start, op, end)): (usize, &(usize, Op, usize))| {
            let flow = match *op {
                Op::CallPropVoid { index, num_args } | Op::CallProperty { index, num_args } => {
                    // With one instruction for each argument, the receiver stands before them.
                    let receiver = at.checked_sub(1 + num_args as usize).map(|at| &code[at].1);
                    let is_own = matches!(
                        receiver,
                        Some(
                            Op::GetLocal { index: 0 }
                                | Op::FindPropStrict { .. }
                                | Op::FindProperty { .. }
                        )
                    );
                    match self.name(index) {
                        b"stop" if is_own && num_args == 0 => Flow::Stop,
                        b"play" if is_own => Flow::Play,
                        b"gotoAndPlay" | b"gotoAndStop" | b"nextFrame" | b"prevFrame" if is_own => {
                            Flow::Goto
                        }
                        _ => Flow::Other,
                    }
                }
                Op::Jump { offset } => Flow::Jump(end.saturating_add_signed(offset as isize)),
                Op::ReturnVoid | Op::ReturnValue | Op::Throw | Op::LookupSwitch(_) => Flow::Return,
                _ => branch(op).map_or(Flow::Other, |offset| {
                    Flow::MaySkip(end.saturating_add_signed(offset as isize))
                }),
            };
            (*start, flow)
        };
        verdict(code.iter().enumerate().map(flow)) == Some(true)
    }
}

fn branch(op: &Op) -> Option<i32> {
    use Op::*;
    match *op {
        IfEq { offset }
        | IfNe { offset }
        | IfStrictEq { offset }
        | IfStrictNe { offset }
        | IfTrue { offset }
        | IfFalse { offset } => Some(offset),
        IfGe { offset } | IfGt { offset } | IfLe { offset } | IfLt { offset } => Some(offset),
        IfNge { offset } | IfNgt { offset } | IfNle { offset } | IfNlt { offset } => Some(offset),
        _ => None,
    }
}
