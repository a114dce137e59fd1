//! The shells of recursive data.
//!
//! A shell is allocated as mutable, so the optimiser neither shares it nor trusts the fields that
//! it starts with. Its fields are still read as immutable: the checker lets no read come before
//! they are filled, and no pass moves a read to an earlier place.

use super::{Expr, Lowerer};
use crate::ir::op::Op;
use crate::ir::{Atom, Atoms, Kind};
use crate::specialise::Specialised;
use rustc_hash::FxHashSet;
use smallvec::smallvec;
use stilt_core::data::DataId;
use stilt_core::primitive::Primitive;
use stilt_core::tree::ExprKind;
use stilt_core::types::Type;

/// The types that have shells, and so must be objects however small they are.
pub fn types(program: &Specialised) -> FxHashSet<Type> {
    let mut found = FxHashSet::default();
    program.everywhere(|expr| {
        if let ExprKind::Primitive(Primitive::Shell, _) = expr.kind {
            found.insert(expr.ty);
        }
    });
    found
}

impl Lowerer<'_> {
    pub(super) fn shell(&mut self, template: &Expr) -> Atoms {
        let (ty, value) = (template.ty, self.value(template));
        if self.forms.types.is(ty, DataId::ARRAY) {
            return value;
        }
        let done = self.code.join(&[Kind::Pointer]);
        self.each_case(ty, &value, |it, case| {
            let form = it.forms.form(ty);
            let fields: Vec<_> = form.cases[case].fields.iter().map(|f| it.filler(f.ty)).collect();
            let shell = it.construct_as(ty, case, &fields, true);
            it.code.jump(done, &shell);
        });
        self.code.enter(done)
    }

    pub(super) fn fill(&mut self, shell: &Expr, value: &Expr) -> Atoms {
        let (ty, shell, value) = (shell.ty, self.value(shell)[0], self.value(value));
        if self.forms.types.is(ty, DataId::ARRAY) {
            let operands = [value[0], Atom::Int(0), shell, Atom::Int(0), self.length(shell)];
            self.code.perform(Op::Runtime("stilt_array_blit"), &operands);
            return smallvec![];
        }
        let done = self.code.block();
        self.each_case(ty, &value, |it, case| {
            for index in 0..it.forms.form(ty).cases[case].fields.len() {
                let field = it.field(ty, case, index, &value);
                it.set_field_of_case(ty, case, index, shell, &field);
            }
            it.code.jump(done, &[]);
        });
        self.code.enter(done)
    }
}
