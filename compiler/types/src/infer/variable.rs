//! The names of values, where they are used.

use super::Checker;
use super::call::Call;
use crate::Typing;
use crate::builtin::COMPARISONS;
use crate::resolve::{Meaning, Space};
use crate::store::{GENERIC, TypeId, View};
use crate::tree::{Expr, ExprKind, VarId};
use stilt_syntax::source::Span;
use stilt_syntax::tree::Path;

impl Checker<'_> {
    /// Starts a call, perhaps of no arguments, with an instance of the named value.
    pub(super) fn named(&mut self, path: &Path, span: Span) -> Call {
        if let Some(place) = self.place_constant(path, span) {
            return Call::of(place);
        }
        let meaning = self.lookup(Space::Value, path);
        if self.is_out_of_reach(meaning, span) {
            return Call::of(Expr::failed(self.fresh(), span));
        }
        let ty = match meaning {
            Some(Meaning::Recursive(id, scheme)) => self.recursive_use(id, scheme, span),
            Some(Meaning::External(_, scheme)) => {
                self.program.types.instantiate(scheme, self.level)
            }
            Some(Meaning::Variable(id)) => self.variable_type(id),
            _ => self.fresh(),
        };
        if self.is_ocaml()
            && let Some((_, operand, _)) = self.program.types.as_arrow(ty)
            && self.program.types.is_number(operand)
        {
            self.try_unify(operand, TypeId::INT, span);
        }
        self.narrow_comparison(&path.name.text, meaning, ty, span);
        self.index_instance(&path.name, ty);
        self.note_scheme(&path.name.text, meaning, ty, span);
        let kind = match meaning {
            Some(Meaning::External(primitive, _)) => ExprKind::External(primitive),
            Some(Meaning::Variable(id) | Meaning::Recursive(id, _)) => ExprKind::Variable(id),
            _ => return Call::of(Expr::failed(ty, span)),
        };
        Call::of(Expr::new(kind, ty, span))
    }

    /// A scheme cannot say that a type is int or float, so there the `instance` is noted instead.
    fn note_scheme(&mut self, name: &str, meaning: Option<Meaning>, instance: TypeId, span: Span) {
        let is_narrowed = self.typing == Typing::Simple && COMPARISONS.contains(&name);
        self.note(span, instance);
        self.note_signature(span, |program| {
            let scheme = match meaning {
                Some(Meaning::External(_, scheme)) => scheme,
                Some(Meaning::Variable(id)) => program.variables[id].ty,
                _ => instance,
            };
            let types = &program.types;
            let on_numbers = types.as_arrow(scheme).is_some_and(|(_, first, _)| {
                types.is_number(first) && types.level(first) == GENERIC
            });
            vec![if is_narrowed || on_numbers { instance } else { scheme }]
        });
    }

    /// Without types, nothing is remembered about the user's variables.
    pub(super) fn variable_type(&mut self, variable: VarId) -> TypeId {
        let is_specified = self.program.variables[variable].member_of.is_some();
        let is_users = is_specified || self.environment.binders[variable].is_some();
        if self.typing == Typing::Untyped && is_users {
            return self.fresh();
        }
        self.program.types.instantiate(self.program.variables[variable].ty, self.level)
    }

    /// In the simply-typed calculus, `Stdlib`'s comparisons take only ints.
    fn narrow_comparison(&mut self, name: &str, meaning: Option<Meaning>, ty: TypeId, span: Span) {
        let standard = || meaning == self.standard(Space::Value, name);
        if self.typing == Typing::Simple
            && COMPARISONS.contains(&name)
            && standard()
            && let View::Arrow(operand, _) = self.program.types.view(ty)
        {
            self.try_unify(operand, TypeId::INT, span);
        }
    }
}
