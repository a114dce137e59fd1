//! Types that keep something to themselves: `(type a)`, and private ones.

use super::{Checker, Home};
use crate::data::{ConstructorId, Data, DataId, Definition};
use crate::resolve::{Meaning, Space};
use crate::store::TypeId;
use crate::tree::Expr;
use crate::variance::Variance;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{self as syntax, Marks, Name, TypeDeclaration};

impl Checker<'_> {
    /// `fun (type a) -> e`. The type is rigid inside `e`, and an ordinary variable afterwards.
    pub(super) fn abstracted(&mut self, names: &[Name], body: &syntax::Expr) -> Expr {
        let mark = self.scope.mark();
        self.level += 1;
        let rigid = names.iter().map(|name| self.program.types.rigid(Some(name), self.level));
        let types: Vec<_> = rigid.collect();
        names.iter().zip(&types).for_each(|(name, &ty)| self.define_local_type(name, ty));
        let outer = std::mem::replace(&mut self.abstraction_level, self.level);
        let body = self.infer(body);
        self.abstraction_level = outer;
        self.level -= 1;
        self.scope.restore(mark);
        types.into_iter().for_each(|ty| self.program.types.release(ty, self.level));
        body
    }

    pub(super) fn define_local_type(&mut self, name: &Name, ty: TypeId) {
        let synonym = Data::new(String::new(), vec![], Definition::Abstract);
        let synonym = self.program.data.push(Data { manifest: Some(ty), ..synonym });
        self.define(name, Meaning::Type(synonym));
    }

    /// Reports the parameters of a declared type whose `+`, `-` or `!` its definition belies.
    pub fn check_marks(&mut self, declaration: &TypeDeclaration, declared: DataId) {
        self.check_written_marks(&declaration.parameters, &declaration.marks, declared);
    }

    pub fn check_written_marks(&mut self, parameters: &[Name], marks: &[Marks], declared: DataId) {
        if marks.iter().all(|&marks| marks == Marks::default()) {
            return;
        }
        let written = parameters.iter().zip(marks);
        for ((name, &marks), found) in written.zip(self.program.data[declared].variance.clone()) {
            if !found.meets(marks) {
                self.error(self.explain().wrong_variance(name, marks, found));
            }
        }
    }

    /// As `check_marks`, for a constructor that is added to a type with these parameters.
    pub fn check_added_variance(&mut self, id: ConstructorId, parameters: &[Name]) {
        if let Some(at) = self.program.variance_broken_by(id).filter(|&at| at < parameters.len()) {
            let marks = self.program.data[self.program.constructors[id].data].variance[at].marks();
            let found = Variance::declared(Marks::default());
            self.error(self.explain().wrong_variance(&parameters[at], marks, found));
        }
    }

    /// The declaration from which a constructor or a field of `data` is taken: the one in scope, or
    /// else the one that the `known` type names. A synonym can be private where `data` is not.
    pub(super) fn declaration_of(
        &self,
        home: &Home,
        name: &Name,
        data: DataId,
        known: TypeId,
    ) -> DataId {
        let is_record = !self.program.fields(data).is_empty();
        let space = if is_record { Space::Field } else { Space::Constructor };
        let mut entries = self.names().entries(home, space, &name.text);
        let synonym = match entries.find(|it| self.program.owner(it.meaning) == Some(data)) {
            Some(entry) => entry.repeated_by,
            None => return self.program.first_definition(known, data),
        };
        synonym.filter(|&it| self.program.root(it) == Some(data)).unwrap_or(data)
    }

    /// Refuses to make or change a value of a private type.
    pub(super) fn require_public(&mut self, data: DataId, span: Span) {
        let data = &self.program.data[data];
        if data.private {
            let error = Diagnostic::error(format!("the type `{}` is private", data.name))
                .label(span, "its values can be matched and read, but not made or changed")
                .hint("use a function of its module");
            self.error(error);
        }
    }

    /// That an extensible type is private only keeps others from extending it.
    pub(super) fn require_public_constructor(
        &mut self,
        id: ConstructorId,
        declaration: DataId,
        span: Span,
    ) {
        let constructor = &self.program.constructors[id];
        if constructor.private {
            let error =
                Diagnostic::error(format!("the constructor `{}` is private", constructor.name))
                    .label(span, "it can be matched, but makes no values")
                    .hint("use a function of its module");
            self.error(error);
        } else if !self.program.is_added(id) {
            self.require_public(declaration, span);
        }
    }
}
