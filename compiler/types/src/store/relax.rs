//! The relaxed value restriction: which variables of a type may be generalised in spite of effects.

use super::{GENERIC, Level, Shape, TypeId, Types, View};
use crate::data::DataId;
use rustc_hash::FxHashSet;

impl Types {
    /// Moves out to `level` the variables that a value of the type could take in or store.
    pub(crate) fn restrict(
        &mut self,
        ty: TypeId,
        level: Level,
        is_covariant: impl Fn(DataId, usize) -> bool,
    ) {
        let (mut pending, mut seen, mut held) = (vec![ty], FxHashSet::default(), vec![]);
        while let Some(ty) = pending.pop() {
            if self.level(ty) <= level || !seen.insert(self.find(ty)) {
                continue;
            }
            match self.view(ty) {
                View::Variable { .. } => held.extend((!self.is_unknown(ty)).then_some(ty)),
                View::Arrow(parameter, result) => {
                    held.push(parameter);
                    pending.push(result);
                }
                View::Tuple(parts) => pending.extend(parts),
                View::Data(data, arguments) => {
                    for (index, &argument) in arguments.iter().enumerate() {
                        if is_covariant(data, index) { &mut pending } else { &mut held }
                            .push(argument);
                    }
                }
            }
        }
        self.move_out(held, level);
    }

    /// Keeps all the variables of these types from being generalised at `level`. Unlike `close`,
    /// it leaves numbers undecided.
    pub(crate) fn move_out(&mut self, mut pending: Vec<TypeId>, level: Level) {
        while let Some(ty) = pending.pop() {
            let ty = self.follow(ty);
            let node = self.nodes[ty];
            if node.level > level && node.level != GENERIC {
                self.nodes[ty].level = level;
                pending.extend(self.parts_of(node.shape));
            }
        }
    }

    /// The variables of the type that are deeper than `level`, each once.
    pub(crate) fn variables_below(&self, ty: TypeId, level: Level) -> Vec<TypeId> {
        let (mut pending, mut seen, mut found) = (vec![ty], FxHashSet::default(), vec![]);
        while let Some(ty) = pending.pop().map(|ty| self.find(ty)) {
            let node = self.nodes[ty];
            if node.level > level && seen.insert(ty) {
                found.extend((!matches!(node.shape, Shape::Compound(..))).then_some(ty));
                pending.extend(self.parts_of(node.shape));
            }
        }
        found
    }
}
