//! The relaxed value restriction: which variables of a type may be generalised in spite of effects.

use super::{GENERIC, Level, TypeId, Types, View};
use crate::data::DataId;
use rustc_hash::FxHashSet;

impl Types {
    /// Moves out to `level` the variables that are left of an arrow or under a weak parameter.
    pub(crate) fn restrict(
        &mut self,
        ty: TypeId,
        level: Level,
        is_weak: impl Fn(DataId, usize) -> bool,
    ) {
        let (mut pending, mut seen) = (vec![(ty, false)], FxHashSet::default());
        while let Some((ty, weak)) = pending.pop().map(|(ty, weak)| (self.find(ty), weak)) {
            if self.level(ty) <= level || !seen.insert((ty, weak)) {
                continue;
            }
            match self.written_view(ty) {
                View::Variable { .. } if weak || !self.is_unknown(ty) => {
                    self.move_out(vec![ty], level)
                }
                View::Variable { .. } => {}
                View::Row(row) if weak && row.is_variable() => self.move_out(vec![ty], level),
                view @ (View::Row(_) | View::Forall(..)) => {
                    pending.extend(view.parts().into_iter().map(|part| (part, weak)))
                }
                View::Package(_, parts) => pending.extend(parts.iter().map(|&part| (part, true))),
                View::Arrow(parameter, result) => {
                    pending.extend([(parameter, true), (result, weak)])
                }
                View::Tuple(parts) => pending.extend(parts.iter().map(|&part| (part, weak))),
                View::Data(data, arguments) => {
                    let arguments = arguments.iter().enumerate();
                    pending.extend(arguments.map(|(at, &it)| (it, weak || is_weak(data, at))));
                }
            }
        }
    }

    /// Keeps all the variables of these types from being generalised at `level`. Unlike `close`,
    /// it leaves numbers undecided.
    pub(crate) fn move_out(&mut self, mut pending: Vec<TypeId>, level: Level) {
        while let Some(ty) = pending.pop() {
            let ty = self.follow(ty);
            let node = self.nodes[ty];
            if node.level > level && node.level != GENERIC {
                self.nodes[ty].level = level;
                pending.extend(self.parts_of(node.kind));
            }
        }
    }

    /// The variables of the type that are deeper than `level`, each once.
    pub(crate) fn variables_below(&self, ty: TypeId, level: Level) -> Vec<TypeId> {
        let (mut pending, mut seen, mut found) = (vec![ty], FxHashSet::default(), vec![]);
        while let Some(ty) = pending.pop().map(|ty| self.find(ty)) {
            let node = self.nodes[ty];
            if node.level > level && seen.insert(ty) {
                found.extend(self.is_variable(node.kind).then_some(ty));
                pending.extend(self.parts_of(node.kind));
            }
        }
        found
    }
}
