//! The arena of types: a union-find structure whose nodes carry levels.
//!
//! A variable's level is the depth of `let` at which it may be generalised. The level of any other
//! node is an upper bound for the variables in it, which lets every walk skip what is settled.

mod birth;
mod label;
mod layer;
mod relax;
mod replace;
mod rigid;
mod scheme;
mod unify;

pub use birth::Birth;
pub use label::Label;
pub use layer::Layer;
pub use unify::Clash;

use super::data::DataId;
use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use label::LabelName;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use stilt_syntax::source::Span;
use stilt_syntax::tree::Name;

/// How deeply a type may nest. Any walk over an accepted type can afford to recurse.
pub const MAX_DEPTH: u32 = 10_000;
/// How many distinct parts that hold a generalised variable a type may have.
pub const MAX_PARTS: usize = 100_000;

pub type Level = u32;
/// The level of types without variables.
const GROUND: Level = 0;
/// The level between the top-level items, where weak variables live.
pub const TOP: Level = 1;
/// The level of generalised variables, and of the types that hold one.
pub const GENERIC: Level = Level::MAX;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TypeId(u32);
entity_impl!(TypeId, "type");

impl TypeId {
    pub const INT: Self = Self(0);
    pub const FLOAT: Self = Self(1);
    pub const BOOL: Self = Self(2);
    pub const CHAR: Self = Self(3);
    pub const STRING: Self = Self(4);
    pub const BYTES: Self = Self(5);
    pub const EXN: Self = Self(6);
    pub const UNIT: Self = Self(7);
}

/// A type's outermost constructor, with links followed and aliases expanded.
#[derive(Clone, Copy, Debug)]
pub enum View<'a> {
    /// A variable: generalised, rigid or undecided. If `components` is not empty it stands for
    /// a tuple that has at least these, given as (index from 0, type).
    Variable {
        components: &'a [(u32, TypeId)],
    },
    Arrow(TypeId, TypeId),
    /// `unit` is the empty tuple.
    Tuple(&'a [TypeId]),
    Data(DataId, &'a [TypeId]),
}

/// A run of elements in one of the store's pools.
#[derive(Clone, Copy)]
struct Run {
    start: u32,
    len: u32,
}

impl Run {
    fn add<T: Copy>(pool: &mut Vec<T>, elements: &[T]) -> Self {
        pool.extend_from_slice(elements);
        Self { start: (pool.len() - elements.len()) as u32, len: elements.len() as u32 }
    }

    fn of<T>(self, pool: &[T]) -> &[T] {
        &pool[self.start as usize..][..self.len as usize]
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Head {
    Arrow(Label),
    Tuple,
    Data(DataId),
    /// Keeps an alias's name for printing. The parts are the expansion, then the arguments.
    Alias(DataId),
}

#[derive(Clone, Copy)]
enum Kind {
    /// The span is the place that told a variable what it is.
    Link(TypeId, Option<Span>),
    /// A variable that may become anything.
    Flexible,
    /// A variable that may become nothing else, with the index of its name if it has one.
    Rigid(Option<u32>),
    /// A variable that may become `int` or `float`.
    Number,
    /// A variable that may become a tuple with these components, sorted by index.
    Projected(Run),
    Compound(Head, Run),
}

impl Kind {
    fn part_count(self) -> usize {
        match self {
            Self::Projected(run) | Self::Compound(_, run) => run.len as usize,
            Self::Link(..) | Self::Flexible | Self::Rigid(_) | Self::Number => 0,
        }
    }
}

#[derive(Clone, Copy)]
struct Node {
    kind: Kind,
    level: Level,
    birth: Birth,
    /// Union by rank keeps chains of links short, so that reading a type never writes.
    rank: u8,
    /// The last walk that came by, and the copy that it made, if it makes any.
    visit: (u32, TypeId),
    /// It is an arrow that only calls have asked for: see [`Types::guessed_arrow`].
    is_guessed: bool,
}

/// Types share their parts, so a walk over one must remember where it has been.
#[derive(Clone)]
pub struct Types {
    nodes: PrimaryMap<TypeId, Node>,
    parts: Vec<TypeId>,
    components: Vec<(u32, TypeId)>,
    births: SecondaryMap<DataId, Birth>,
    /// The birth of the last declaration.
    now: Birth,
    rigid_names: Vec<Name>,
    label_names: Vec<Rc<str>>,
    label_ids: FxHashMap<Rc<str>, LabelName>,
    /// Numbers the walks.
    walk: u32,
    /// The nodes as they were before the unification under way changed them.
    trail: Vec<(TypeId, Node)>,
    /// The parts made so far by instantiating unusually large types.
    bulk: usize,
    too_large: bool,
}

impl Default for Types {
    fn default() -> Self {
        let mut types = Self {
            nodes: PrimaryMap::new(),
            parts: vec![],
            components: vec![],
            births: SecondaryMap::new(),
            now: Birth::default(),
            rigid_names: vec![],
            label_names: vec![],
            label_ids: FxHashMap::default(),
            walk: 0,
            trail: vec![],
            bulk: 0,
            too_large: false,
        };
        use DataId as D;
        for data in [D::INT, D::FLOAT, D::BOOL, D::CHAR, D::STRING, D::BYTES, D::EXN] {
            types.data(data, &[]);
        }
        types.tuple(&[]);
        types
    }
}

impl Types {
    /// The representative of a type: equal for two occurrences of one variable.
    pub fn find(&self, mut ty: TypeId) -> TypeId {
        loop {
            ty = match self.nodes[ty].kind {
                Kind::Link(target, _) => target,
                Kind::Compound(Head::Alias(_), run) => run.of(&self.parts)[0],
                _ => return ty,
            }
        }
    }

    pub fn view(&self, ty: TypeId) -> View<'_> {
        match self.nodes[self.find(ty)].kind {
            Kind::Compound(head, run) => match (head, run.of(&self.parts)) {
                (Head::Data(data), arguments) => View::Data(data, arguments),
                (Head::Arrow(_), &[parameter, result]) => View::Arrow(parameter, result),
                (_, parts) => View::Tuple(parts),
            },
            Kind::Projected(run) => View::Variable { components: run.of(&self.components) },
            _ => View::Variable { components: &[] },
        }
    }

    /// Whether a type has passed a limit. From then on the store's answers mean nothing.
    pub(super) fn too_large(&self) -> bool {
        self.too_large
    }

    pub(super) fn variable(&mut self, level: Level) -> TypeId {
        self.add(Kind::Flexible, level)
    }

    pub(super) fn number(&mut self, level: Level) -> TypeId {
        self.add(Kind::Number, level)
    }

    /// A variable for any tuple that has `component` at `index`.
    pub(super) fn projected(&mut self, index: u32, component: TypeId, level: Level) -> TypeId {
        let run = Run::add(&mut self.components, &[(index, component)]);
        self.add(Kind::Projected(run), level)
    }

    pub(super) fn arrow(&mut self, parameter: TypeId, result: TypeId) -> TypeId {
        self.labelled_arrow(Label::Positional, parameter, result)
    }

    pub(super) fn tuple(&mut self, parts: &[TypeId]) -> TypeId {
        self.compound(Head::Tuple, parts)
    }

    pub(super) fn data(&mut self, data: DataId, arguments: &[TypeId]) -> TypeId {
        self.compound(Head::Data(data), arguments)
    }

    /// The same type as `expansion`, printed as the synonym with its arguments.
    pub(super) fn alias(
        &mut self,
        synonym: DataId,
        arguments: &[TypeId],
        expansion: TypeId,
    ) -> TypeId {
        self.compound(Head::Alias(synonym), &[&[self.find(expansion)], arguments].concat())
    }

    /// The synonym that the type was written with, and its arguments.
    pub(super) fn as_alias(&self, ty: TypeId) -> Option<(DataId, &[TypeId])> {
        match self.nodes[self.follow(ty)].kind {
            Kind::Compound(Head::Alias(synonym), run) => Some((synonym, &run.of(&self.parts)[1..])),
            _ => None,
        }
    }

    pub fn as_data(&self, ty: TypeId) -> Option<DataId> {
        match self.view(ty) {
            View::Data(data, _) => Some(data),
            _ => None,
        }
    }

    /// Whether nothing at all is known about the type yet.
    pub(super) fn is_unknown(&self, ty: TypeId) -> bool {
        matches!(self.nodes[self.find(ty)].kind, Kind::Flexible)
    }

    /// Whether the type is `int` or `float`, or will be.
    pub(super) fn is_number(&self, ty: TypeId) -> bool {
        match self.nodes[self.find(ty)].kind {
            Kind::Compound(Head::Data(data), _) => matches!(data, DataId::INT | DataId::FLOAT),
            kind => matches!(kind, Kind::Number),
        }
    }

    pub fn level(&self, ty: TypeId) -> Level {
        self.nodes[self.follow(ty)].level
    }

    /// The place that last told something about the type, if it began as a variable.
    pub(super) fn origin(&self, mut ty: TypeId) -> Option<Span> {
        let mut origin = None;
        while let Kind::Link(target, span) = self.nodes[ty].kind {
            (ty, origin) = (target, span.or(origin));
        }
        origin
    }

    /// As `find`, but stops at an alias.
    pub(crate) fn follow(&self, mut ty: TypeId) -> TypeId {
        while let Kind::Link(target, _) = self.nodes[ty].kind {
            ty = target;
        }
        ty
    }

    fn part(&self, kind: Kind, index: usize) -> TypeId {
        match kind {
            Kind::Projected(run) => run.of(&self.components)[index].1,
            Kind::Compound(_, run) => run.of(&self.parts)[index],
            _ => unreachable!("it has no parts"),
        }
    }

    fn parts_of(&self, kind: Kind) -> impl Iterator<Item = TypeId> {
        (0..kind.part_count()).map(move |index| self.part(kind, index))
    }

    fn add(&mut self, kind: Kind, level: Level) -> TypeId {
        self.nodes.push(Node {
            kind,
            level,
            birth: self.now,
            rank: 0,
            visit: (0, TypeId::UNIT),
            is_guessed: false,
        })
    }

    fn compound(&mut self, head: Head, parts: &[TypeId]) -> TypeId {
        let level = parts.iter().map(|&part| self.level(part)).max().unwrap_or(GROUND);
        let own = if let Head::Data(data) = head { self.births[data] } else { Birth::default() };
        let birth =
            parts.iter().map(|&part| self.nodes[self.find(part)].birth).fold(own, Birth::max);
        let run = Run::add(&mut self.parts, parts);
        let ty = self.add(Kind::Compound(head, run), level);
        self.nodes[ty].birth = birth;
        ty
    }

    /// Whether a walk that has come this deep must turn back.
    pub(crate) fn gives_up(&mut self, depth: u32) -> bool {
        self.too_large |= depth > MAX_DEPTH;
        self.too_large
    }
}
