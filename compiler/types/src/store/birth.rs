//! The scopes of declared types.
//!
//! Declarations are numbered in the order of the text, and a variable has the number of the last one
//! before it. It may only come to mention types that are no younger. So a type cannot leave the
//! block or the functor that declares it, nor reach a reference that was made before it.

use super::{Clash, Head, Kind, Level, TypeId, Types};
use crate::data::DataId;

/// The default is that of the library and of other files, which are older than everything else.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Birth(u32);

impl Birth {
    /// That of the variables of a declaration, which may stand for any type.
    pub(crate) const LAST: Self = Self(u32::MAX);
}

impl Types {
    /// The birth of a declaration that no variable so far can mention.
    pub(crate) fn next_birth(&mut self) -> Birth {
        self.now.0 += 1;
        self.now
    }

    pub(crate) fn now(&self) -> Birth {
        self.now
    }

    pub(crate) fn birth(&self, ty: TypeId) -> Birth {
        self.nodes[self.find(ty)].birth
    }

    pub(crate) fn set_birth(&mut self, data: DataId, birth: Birth) {
        self.births[data] = birth;
    }

    /// A variable that counts as made at an earlier time.
    pub(crate) fn variable_since(&mut self, birth: Birth, level: Level) -> TypeId {
        let variable = self.variable(level);
        self.nodes[variable].birth = birth;
        variable
    }

    pub(crate) fn count(&self) -> usize {
        self.nodes.len()
    }

    /// Makes the variables from this count on at least as old as `birth`.
    pub(crate) fn backdate_variables(&mut self, first: usize, birth: Birth) {
        for node in self.nodes.values_mut().skip(first) {
            if !matches!(node.kind, Kind::Compound(..) | Kind::Row(..)) {
                node.birth = node.birth.min(birth);
            }
        }
    }

    pub(super) fn own_birth(&self, kind: Kind) -> Birth {
        match kind {
            Kind::Compound(Head::Data(data) | Head::Alias(data), _) => self.births[data],
            Kind::Compound(Head::Package(package), _) => package.birth,
            Kind::Compound(Head::Ambivalent(birth), _) => birth,
            _ => Birth::default(),
        }
    }

    /// Lets a variable of this birth stand for `ty`. The birth of a node that is no variable is an
    /// upper bound for those inside it.
    pub(super) fn confine(&mut self, ty: TypeId, birth: Birth, depth: u32) -> Result<(), Clash> {
        let ty = self.follow(ty);
        let node = self.nodes[ty];
        match node.kind {
            _ if node.birth <= birth || self.gives_up(depth) => return Ok(()),
            Kind::Compound(Head::Alias(_), _) => {
                // A name that is not in scope there gives way to what it stands for.
                let expansion = self.part(node.kind, 0);
                if self.own_birth(node.kind) > birth {
                    self.change(ty).kind = Kind::Link(expansion, None);
                }
                return self.confine(expansion, birth, depth + 1);
            }
            _ if self.own_birth(node.kind) <= birth => {}
            Kind::Compound(Head::Ambivalent(_), _) => return Err(Clash::Ambiguous(ty)),
            _ => return Err(Clash::Escape(ty)),
        }
        self.change(ty).birth = birth;
        (0..node.kind.part_count())
            .try_for_each(|at| self.confine(self.part(node.kind, at), birth, depth + 1))
    }
}
