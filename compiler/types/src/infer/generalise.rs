//! Which type variables of a `let` or a `match` are generalised.
//!
//! Those that nothing outside knows are deeper than the current level. The value restriction first
//! moves out the ones that must stay weak, and what is left is generalised.

use super::Checker;
use super::binding::Header;
use crate::Typing;
use crate::resolve::ModuleId;
use crate::rules::expansive::{is_nonexpansive, weak_values};
use crate::store::{GENERIC, TOP, TypeId};
use crate::tree::{Expr, VarId};

impl Checker<'_> {
    /// The value restriction at the end of a `let`, where undecided numbers become `int`.
    pub(super) fn restrict_binding(&mut self, header: &Header, value: &Expr) {
        let (ty, level) = (header.expected.ty, self.level);
        self.release_rows(&header.instances);
        self.keep_one_type(&header.pattern, ty);
        let variables = self.program.types.variables_below(ty, level);
        for &variable in &variables {
            if self.program.types.is_number(variable) {
                self.program.types.close(variable, level, false);
            }
        }
        if !variables.is_empty() && self.typing == Typing::Polymorphic {
            self.restrict(ty, value);
        }
    }

    /// Generalises what is left of a `let`, and gives whether anything is.
    pub(super) fn close(&mut self, header: &Header) -> bool {
        let variables = header.variables.iter().map(|pair| pair.1);
        if self.level == self.outermost && self.level > TOP {
            self.locals.items.extend(variables.clone());
        }
        let is_generic = self.close_all(header.expected.ty, variables);
        self.check_type_size(header.pattern.span);
        is_generic
    }

    /// The value restriction for a scrutinee, which was checked one level deeper. A number or a
    /// tuple of unknown width may yet be decided by the arms.
    pub(super) fn restrict_scrutinee(&mut self, scrutinee: &Expr) {
        if self.typing == Typing::Polymorphic && self.open_variables(scrutinee.ty) > 0 {
            self.restrict(scrutinee.ty, scrutinee);
        }
    }

    /// As `close`, for the patterns of some arms, which match the type and bind the variables.
    pub(super) fn close_patterns(&mut self, matched: TypeId, variables: &[VarId]) -> bool {
        let types = &mut self.program.types;
        let mut held = types.variables_below(matched, self.level);
        held.retain(|&variable| !types.is_flexible(variable));
        types.move_out(held, self.level);
        self.close_all(matched, variables.iter().copied())
    }

    fn close_all(&mut self, whole: TypeId, variables: impl Iterator<Item = VarId>) -> bool {
        let generalise = self.typing == Typing::Polymorphic;
        for variable in variables {
            let ty = self.program.variables[variable].ty;
            self.program.types.close(ty, self.level, generalise);
            if let Some(name) = self.environment.binders[variable] {
                self.note_quantifiers(name, ty, false);
            }
        }
        self.program.types.close(whole, self.level, generalise);
        self.program.types.level(whole) == GENERIC
    }

    /// If the value is expansive, keeps all but the covariant variables of its type weak.
    pub(super) fn restrict(&mut self, ty: TypeId, value: &Expr) {
        if is_nonexpansive(self.program, value) {
            return;
        }
        let before = self.notes.is_some().then(|| self.open_variables(ty));
        let program = &mut *self.program;
        program
            .types
            .restrict(ty, self.level, |data, at| program.data[data].variance[at].is_weak());
        // The rules of a derivation generalise all of a type or none of it.
        if before.is_some_and(|before| before != self.open_variables(ty)) {
            self.program.types.move_out(vec![ty], self.level);
        }
    }

    /// How many variables the type has that nothing outside knows, and that may become anything.
    fn open_variables(&self, ty: TypeId) -> usize {
        let types = &self.program.types;
        types
            .variables_below(ty, self.level)
            .into_iter()
            .filter(|&it| types.is_flexible(it))
            .count()
    }

    /// In OCaml, a module must have settled the types of its values when they become its
    /// signature: at the end of a file without an interface, and in `module type of`.
    pub(super) fn refuse_weak_exports(&mut self, module: Option<ModuleId>) {
        if !self.is_ocaml() || self.typing != Typing::Polymorphic || self.report.errors > 0 {
            return;
        }
        for (variable, name) in module.map_or(vec![], |it| weak_values(self.program, it)) {
            self.error(self.explain().weak_export(variable, name));
        }
    }
}
