//! Type schemes: generalising in place, and instantiating by copying only what is generic.

use super::{GENERIC, GROUND, Kind, Level, MAX_DEPTH, MAX_PARTS, Run, TypeId, Types};
use cranelift_entity::SecondaryMap;

/// Instances with more parts than this count towards `MAX_BULK`. Smaller ones cannot take more
/// than linear space.
const BULKY: usize = 256;
const MAX_BULK: usize = 5_000_000;

impl Types {
    /// Ends a `let` at `level`: undecided numbers from inside it become `int`, and its other
    /// variables are generalised, or else move out to `level`.
    pub(crate) fn close(&mut self, ty: TypeId, level: Level, generalise: bool) {
        self.close_part(ty, level, if generalise { GENERIC } else { level }, 0);
    }

    fn close_part(&mut self, ty: TypeId, level: Level, target: Level, depth: u32) -> Level {
        let ty = self.follow(ty);
        let node = self.nodes[ty];
        if node.level <= level || node.level == GENERIC || self.gives_up(depth) {
            return node.level;
        }
        let mut closed = match node.kind {
            Kind::Flexible | Kind::Rigid(_) | Kind::Projected(_) => target,
            _ => GROUND,
        };
        if let Kind::Number = node.kind {
            self.nodes[ty].kind = Kind::Link(TypeId::INT, None);
        }
        for index in 0..node.kind.part_count() {
            let part = self.part(node.kind, index);
            closed = closed.max(self.close_part(part, level, target, depth + 1));
        }
        self.nodes[ty].level = closed;
        closed
    }

    /// A copy of `scheme` with new variables at `level` for the generic ones.
    pub(crate) fn instantiate(&mut self, scheme: TypeId, level: Level) -> TypeId {
        self.substitute(scheme, &[], &[], level)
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
            self.nodes[parameter].visit = (self.walk, argument);
        }
        let before = self.nodes.len();
        let instance = self.copy(scheme, level, 0);
        let made = self.nodes.len() - before;
        self.bulk += if made > BULKY { made } else { 0 };
        self.too_large |= made > MAX_PARTS || self.bulk > MAX_BULK;
        instance
    }

    fn copy(&mut self, original: TypeId, level: Level, depth: u32) -> TypeId {
        let ty = self.follow(original);
        let node = self.nodes[ty];
        if node.level != GENERIC {
            return original;
        }
        if node.visit.0 == self.walk {
            return node.visit.1;
        }
        if self.gives_up(depth) {
            return self.variable(level);
        }
        let parts: Vec<_> = (0..node.kind.part_count())
            .map(|index| self.copy(self.part(node.kind, index), level, depth + 1))
            .collect();
        let copy = match node.kind {
            Kind::Compound(head, _) => self.compound(head, &parts),
            Kind::Projected(run) => {
                let indices = run.of(&self.components).iter().map(|component| component.0);
                let components: Vec<_> = indices.zip(parts).collect();
                let run = Run::add(&mut self.components, &components);
                self.add(Kind::Projected(run), level)
            }
            variable => self.add(variable, level),
        };
        self.nodes[copy].is_guessed = node.is_guessed;
        self.nodes[ty].visit = (self.walk, copy);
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
            for index in 0..kind.part_count() {
                tallest = tallest.max(self.height(self.part(kind, index), depth + 1, known)?);
            }
            known[ty] = tallest + 1;
        }
        Some(known[ty]).filter(|height| depth + height <= MAX_DEPTH + 1 && depth <= MAX_DEPTH)
    }
}
