//! Type schemes: generalising in place, and instantiating by copying only what is generic.

use super::{GENERIC, GROUND, Kind, Level, MAX_DEPTH, MAX_PARTS, TypeId, Types};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;

/// Instances with more parts than this count towards `MAX_BULK`. Smaller ones cannot take more
/// than linear space.
const BULKY: usize = 256;
const MAX_BULK: usize = 5_000_000;

/// A walk that closes a type.
struct Closing {
    level: Level,
    target: Level,
    visited: Vec<TypeId>,
    has_rows: bool,
}

/// A walk that copies a type.
pub(super) struct Copying<'a> {
    pub level: Level,
    /// The nodes to copy, unless those are the generic ones.
    pub only: Option<&'a FxHashSet<TypeId>>,
    pub is_cyclic: bool,
}

impl Types {
    /// Ends a `let` at `level`: undecided numbers from inside it become `int`, and its other
    /// variables are generalised, or else move out to `level`.
    pub(crate) fn close(&mut self, ty: TypeId, level: Level, generalise: bool) {
        let target = if generalise { GENERIC } else { level };
        let mut walk = Closing { level, target, visited: vec![], has_rows: false };
        self.close_part(ty, &mut walk, 0);
        if walk.has_rows {
            self.tighten(walk.visited);
        }
    }

    fn close_part(&mut self, ty: TypeId, walk: &mut Closing, depth: u32) -> Level {
        let ty = self.follow(ty);
        let node = self.nodes[ty];
        if node.level <= walk.level || node.level == GENERIC || self.gives_up(depth) {
            return node.level;
        }
        let mut closed = if self.is_variable(node.kind) { walk.target } else { GROUND };
        if let Kind::Number = node.kind {
            (self.nodes[ty].kind, closed) = (Kind::Link(TypeId::INT, None), GROUND);
        }
        self.nodes[ty].level = closed;
        walk.has_rows |= matches!(node.kind, Kind::Row(..));
        for index in 0..node.kind.part_count() {
            closed = closed.max(self.close_part(self.part(node.kind, index), walk, depth + 1));
        }
        walk.visited.push(ty);
        self.nodes[ty].level = closed;
        closed
    }

    /// A copy of `scheme` with new variables at `level` for the generic ones.
    pub(crate) fn instantiate(&mut self, scheme: TypeId, level: Level) -> TypeId {
        self.substitute(scheme, &[], &[], level)
    }

    /// As `instantiate`, for types that share their variables.
    pub(crate) fn instantiate_all(&mut self, schemes: &[TypeId], level: Level) -> Vec<TypeId> {
        let whole = self.tuple(schemes);
        let whole = self.instantiate(whole, level);
        if self.too_large { schemes.to_vec() } else { self.view(whole).parts() }
    }

    /// As `instantiate`, but the generic variables `parameters` become `arguments`.
    pub(crate) fn substitute(
        &mut self,
        scheme: TypeId,
        parameters: &[TypeId],
        arguments: &[TypeId],
        level: Level,
    ) -> TypeId {
        self.walk += 1;
        for (&parameter, &argument) in parameters.iter().zip(arguments) {
            let parameter = self.find(parameter);
            self.nodes[parameter].visit = (self.walk, argument);
        }
        let before = self.nodes.len();
        let mut walk = Copying { level, only: None, is_cyclic: false };
        let instance = self.copy(scheme, &mut walk, 0);
        if walk.is_cyclic {
            self.tighten_since(before);
        }
        let made = self.nodes.len() - before;
        self.bulk += if made > BULKY { made } else { 0 };
        self.too_large |= made > MAX_PARTS || self.bulk > MAX_BULK;
        instance
    }

    pub(super) fn copy(&mut self, original: TypeId, walk: &mut Copying, depth: u32) -> TypeId {
        let ty = self.follow(original);
        let node = self.nodes[ty];
        if !walk.only.map_or(node.level == GENERIC, |only| only.contains(&ty)) {
            return original;
        }
        if node.visit.0 == self.walk {
            // A node that is its own copy is still under way.
            if node.visit.1 == ty && node.kind.part_count() > 0 {
                (self.nodes[ty].visit.1, walk.is_cyclic) = (self.placeholder(), true);
            }
            return self.nodes[ty].visit.1;
        }
        if self.gives_up(depth) {
            return self.variable(walk.level);
        }
        self.nodes[ty].visit = (self.walk, ty);
        let parts: Vec<_> = (0..node.kind.part_count())
            .map(|index| self.copy(self.part(node.kind, index), walk, depth + 1))
            .collect();
        let copy = self.rebuild(node.kind, &parts, walk.level);
        self.nodes[copy].is_guessed = node.is_guessed;
        let placeholder = std::mem::replace(&mut self.nodes[ty].visit.1, copy);
        if placeholder != ty {
            self.redirect(placeholder, copy);
        }
        copy
    }

    /// Ends the program: the numbers that are still undecided become `int`.
    pub(crate) fn default_numbers(&mut self) {
        for node in self.nodes.values_mut() {
            if matches!(node.kind, Kind::Number) && node.level != GENERIC {
                node.kind = Kind::Link(TypeId::INT, None);
            }
        }
    }

    /// The first type that nests too deeply. Inference can build one a layer at a time without
    /// ever walking over the whole.
    pub(crate) fn too_deep(&self) -> Option<TypeId> {
        let mut heights = SecondaryMap::with_capacity(self.nodes.len());
        self.nodes.keys().find(|&ty| self.height(ty, 0, &mut heights).is_none())
    }

    fn height(&self, ty: TypeId, depth: u32, known: &mut SecondaryMap<TypeId, u32>) -> Option<u32> {
        let ty = self.follow(ty);
        if known[ty] == 0 && depth <= MAX_DEPTH {
            let kind = self.nodes[ty].kind;
            let mut tallest = 0;
            known[ty] = 1;
            for index in 0..kind.part_count() {
                tallest = tallest.max(self.height(self.part(kind, index), depth + 1, known)?);
            }
            known[ty] = tallest + 1;
        }
        Some(known[ty]).filter(|height| depth + height <= MAX_DEPTH + 1 && depth <= MAX_DEPTH)
    }
}
