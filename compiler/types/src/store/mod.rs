//! The arena of types: a union-find structure whose nodes carry levels.
//!
//! A variable's level is the depth of `let` at which it may be generalised. The level of any other
//! node is an upper bound for the variables in it, which lets every walk skip what is settled.
//! A type may contain itself, but only through a row.

mod birth;
mod forall;
mod gadts;
mod label;
mod layer;
mod relax;
mod replace;
mod rigid;
mod rows;
mod scheme;
mod unify;

pub use birth::Birth;
pub use gadts::{Equation, Refinable, Refinement};
pub use label::Label;
pub use layer::Layer;
pub use rows::{Row, RowClash, RowFault, RowField, RowSort, Tail};
pub use unify::Clash;

use super::data::DataId;
use super::modules::PackageId;
use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap, entity_impl};
use label::LabelName;
use rustc_hash::{FxHashMap, FxHashSet};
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
    /// A polymorphic variant or an object.
    Row(&'a Row),
    /// `'a 'b. T`, as the body and the variables. Only a field or a method has such a type.
    Forall(TypeId, &'a [TypeId]),
    /// A first-class module, with the types that its `with` gives.
    Package(PackageId, &'a [TypeId]),
}

impl View<'_> {
    /// The types directly inside it.
    pub fn parts(self) -> Vec<TypeId> {
        match self {
            Self::Variable { components } => components.iter().map(|it| it.1).collect(),
            Self::Arrow(from, to) => vec![from, to],
            Self::Tuple(parts) | Self::Data(_, parts) | Self::Package(_, parts) => parts.into(),
            Self::Row(row) => row.types().collect(),
            Self::Forall(body, _) => vec![body],
        }
    }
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
    /// The parts are the body, then the variables.
    Forall,
    Package(PackageId),
    /// Its one part, which has been equal to another type by an equation of this birth.
    Ambivalent(Birth),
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
    /// A variable that a `Forall` binds.
    Universal,
    /// An index into `Types::rows`, and the types of that row.
    Row(u32, Run),
}

impl Kind {
    fn part_count(self) -> usize {
        match self {
            Self::Projected(run) | Self::Compound(_, run) | Self::Row(_, run) => run.len as usize,
            Self::Link(..) | Self::Flexible | Self::Rigid(_) | Self::Number | Self::Universal => 0,
        }
    }
}

#[derive(Clone, Copy)]
struct Node {
    kind: Kind,
    level: Level,
    birth: Birth,
    /// When it stopped being a variable.
    decided: Birth,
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
    rows: Vec<Rc<Row>>,
    /// What the patterns around the current point have shown, oldest first.
    equations: Vec<Equation>,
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
    /// How many experiments are under way, which need the trail to be kept.
    snapshots: u32,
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
            rows: vec![],
            equations: vec![],
            snapshots: 0,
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
                Kind::Compound(Head::Alias(_) | Head::Ambivalent(_), run) => run.of(&self.parts)[0],
                _ => return ty,
            }
        }
    }

    pub fn view(&self, ty: TypeId) -> View<'_> {
        self.written_view(self.resolve(ty))
    }

    /// As `view`, without the equations that hold here.
    pub(crate) fn written_view(&self, ty: TypeId) -> View<'_> {
        match self.nodes[self.find(ty)].kind {
            Kind::Compound(head, run) => match (head, run.of(&self.parts)) {
                (Head::Data(data), arguments) => View::Data(data, arguments),
                (Head::Arrow(_), &[parameter, result]) => View::Arrow(parameter, result),
                (Head::Forall, [body, variables @ ..]) => View::Forall(*body, variables),
                (Head::Package(package), parts) => View::Package(package, parts),
                (_, parts) => View::Tuple(parts),
            },
            Kind::Row(row, _) => View::Row(&self.rows[row as usize]),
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

    pub(super) fn package(&mut self, package: PackageId, parts: &[TypeId]) -> TypeId {
        self.compound(Head::Package(package), parts)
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
    pub fn is_unknown(&self, ty: TypeId) -> bool {
        matches!(self.nodes[self.find(ty)].kind, Kind::Flexible)
    }

    /// Whether it is unknown, or a row that may still change.
    pub(super) fn is_flexible(&self, ty: TypeId) -> bool {
        self.is_unknown(ty) || matches!(self.written_view(ty), View::Row(row) if row.is_flexible())
    }

    /// Whether a node stands for many types, and so has a level of its own.
    fn is_variable(&self, kind: Kind) -> bool {
        match kind {
            Kind::Row(row, _) => self.rows[row as usize].is_variable(),
            _ => !matches!(kind, Kind::Compound(..) | Kind::Universal | Kind::Link(..)),
        }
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
            Kind::Compound(_, run) | Kind::Row(_, run) => run.of(&self.parts)[index],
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
            decided: Birth::default(),
            rank: 0,
            visit: (0, TypeId::UNIT),
            is_guessed: false,
        })
    }

    fn compound(&mut self, head: Head, parts: &[TypeId]) -> TypeId {
        let run = Run::add(&mut self.parts, parts);
        let ty = self.add(Kind::Compound(head, run), GROUND);
        self.bound_by_parts(ty);
        ty
    }

    /// Gives a node that is no variable the level and the birth of its parts. Says if that changed it.
    fn bound_by_parts(&mut self, ty: TypeId) -> bool {
        let old = self.nodes[ty];
        let parts = || self.parts_of(old.kind).map(|part| &self.nodes[self.follow(part)]);
        let level = parts().map(|part| part.level).max().unwrap_or(GROUND);
        let birth = parts().map(|part| part.birth).fold(self.own_birth(old.kind), Birth::max);
        (self.nodes[ty].level, self.nodes[ty].birth) = (level, birth);
        (level, birth) != (old.level, old.birth)
    }

    /// Makes the bounds of these nodes exact. They may form cycles.
    fn tighten(&mut self, mut all: Vec<TypeId>) {
        all.retain(|&ty| {
            let kind = self.nodes[ty].kind;
            kind.part_count() > 0 && !self.is_variable(kind)
        });
        for &ty in &all {
            (self.nodes[ty].level, self.nodes[ty].birth) = (GROUND, Birth::default());
        }
        while all.iter().filter(|&&ty| self.bound_by_parts(ty)).count() > 0 {
            all.reverse();
        }
    }

    /// As `tighten`, for all that has been made since there were so many nodes.
    pub(crate) fn tighten_since(&mut self, count: usize) {
        self.tighten((count..self.nodes.len()).map(TypeId::new).collect());
    }

    /// A node of the same kind with other parts. If it is a variable, it has this level.
    fn rebuild(&mut self, kind: Kind, parts: &[TypeId], level: Level) -> TypeId {
        match kind {
            Kind::Compound(head, _) => self.compound(head, parts),
            Kind::Projected(run) => {
                let indices = run.of(&self.components).iter().map(|component| component.0);
                let components: Vec<_> = indices.zip(parts.iter().copied()).collect();
                let run = Run::add(&mut self.components, &components);
                self.add(Kind::Projected(run), level)
            }
            Kind::Row(row, _) => self.row(self.rows[row as usize].with_types(parts), level),
            variable => self.add(variable, level),
        }
    }

    /// Each node of some types, once. It does not look inside those that are not `wanted`.
    fn reachable(&self, roots: &[TypeId], wanted: impl Fn(TypeId) -> bool) -> Vec<TypeId> {
        let (mut pending, mut seen, mut found) = (roots.to_vec(), FxHashSet::default(), vec![]);
        while let Some(ty) = pending.pop().map(|ty| self.follow(ty)) {
            if wanted(ty) && seen.insert(ty) {
                found.push(ty);
                pending.extend(self.parts_of(self.nodes[ty].kind));
            }
        }
        found
    }

    /// Whether a walk that has come this deep must turn back.
    pub(crate) fn gives_up(&mut self, depth: u32) -> bool {
        self.too_large |= depth > MAX_DEPTH;
        self.too_large
    }
}
