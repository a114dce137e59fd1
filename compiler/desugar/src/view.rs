//! The exceptions and other added constructors of a first-class module. Only the running program knows
//! which they are, so each is a *view*: a function that makes its values, and one that tests a value.
//!
//! The pattern of one is matched afterwards, as that of a [lazy value](super::lazy_pattern) is.

use super::Translator;
use super::build::{after, plain_let, plain_match, tuple_of, tuple_pattern, wildcard};
use super::frame::Located;
use super::pattern::{Names, Part};
use stilt_core::data::ConstructorId;
use stilt_core::tree::{Arm, Expr, ExprKind, Pattern, PatternKind, Statement, VarId};
use stilt_core::types::Type;
use stilt_syntax::source::Span;
use stilt_types::data as checked;
use stilt_types::tree::{self as typed, PatternKind as Typed};

#[derive(Clone, Copy)]
pub struct View {
    /// Takes the tuple of the fields.
    pub make: VarId,
    /// Gives an option of that tuple.
    pub test: VarId,
}

impl Translator<'_> {
    pub(super) fn view(&mut self, id: checked::ConstructorId) -> Option<View> {
        if self.environment.views.is_empty() || !self.checked.is_added(id) {
            return None;
        }
        let (frame, id) = self.locate_constructor((self.frame, id));
        self.frames.around(frame).find_map(|it| self.environment.views.get(&(it, id))).copied()
    }

    pub(super) fn view_of(&mut self, pattern: &typed::Pattern) -> Option<View> {
        if let Typed::Construct(id, _) = pattern.kind { self.view(id) } else { None }
    }

    pub(super) fn make_by(&mut self, view: View, fields: Vec<Expr>, ty: Type, span: Span) -> Expr {
        let fields = tuple_of(&mut self.program.types, fields, span);
        let fields = self.ordered(fields);
        self.call_of(ExprKind::Variable(view.make), vec![fields], ty, span)
    }

    pub(super) fn test_by(&mut self, view: View, value: Expr, option: Type) -> Expr {
        let span = value.span;
        self.call_of(ExprKind::Variable(view.test), vec![value], option, span)
    }

    /// The type that a constructor makes, and those of its fields, whatever its parameters are.
    pub(super) fn view_types(&mut self, id: checked::ConstructorId) -> (Type, Vec<Type>) {
        let constructor = &self.checked.constructors[id];
        let whole = self.declared(constructor.data);
        let fields: Vec<_> = constructor.fields.iter().map(|&ty| self.translate(ty)).collect();
        let mut loosen = |ty| self.loosened(ty, &Default::default());
        (loosen(whole), fields.into_iter().map(loosen).collect())
    }

    /// The two functions for a module's constructor, which its package shows as `seen`.
    pub(super) fn view_functions(
        &mut self,
        (frame, id): Located<checked::ConstructorId>,
        seen: Vec<Type>,
        span: Span,
    ) -> [Expr; 2] {
        let ((whole, real), view) = self.in_frame(frame, |it| (it.view_types(id), it.view(id)));
        let types: Vec<_> =
            real.into_iter().zip(seen).map(|(real, seen)| self.packed_type(real, seen)).collect();
        if let Some(View { make, test }) = view {
            return [make, test].map(|it| self.reference(it, span));
        }
        let (id, stamp) = self.in_frame(frame, |it| it.constructor(id));
        let [given, found]: [Vec<_>; 2] =
            [(); 2].map(|()| types.iter().map(|&ty| self.temporary(ty)).collect());
        let binders = given.iter().map(|&it| self.binder(it, span)).collect();
        let pattern = tuple_pattern(&mut self.program.types, binders, span);
        let (fields, value) = (self.temporary(pattern.ty), self.temporary(whole));
        let arguments = stamp.into_iter().chain(given).map(|it| self.reference(it, span)).collect();
        let first = vec![plain_let(pattern, self.reference(fields, span))];
        let make = self.lambda(
            vec![fields],
            first,
            Expr { kind: ExprKind::Construct(id, arguments), ty: whole, span },
        );
        let stamp =
            stamp.map(|it| Pattern { kind: PatternKind::Stamp(it), ..self.binder(it, span) });
        let parts =
            stamp.into_iter().chain(found.iter().map(|&it| self.binder(it, span))).collect();
        let results = found.iter().map(|&it| self.reference(it, span)).collect();
        let results = tuple_of(&mut self.program.types, results, span);
        let some = self.some(results);
        let none = Expr { kind: ExprKind::Construct(ConstructorId::NONE, vec![]), ..some };
        let (option, pattern) =
            (some.ty, Pattern { kind: PatternKind::Construct(id, parts), ty: whole, span });
        let body = plain_match(
            self.reference(value, span),
            vec![Arm::new(pattern, some), Arm::new(wildcard(whole, span), none)],
            option,
        );
        [make, self.lambda(vec![value], vec![], body)]
    }

    /// Binds the variables of a view that has matched, or of an or-pattern with one inside.
    pub(super) fn bind_viewed(
        &mut self,
        part @ (subject, pattern): Part,
        out: &mut Vec<Statement>,
    ) {
        if let Some(view) = self.view_of(pattern) {
            let value = self.part_value(part);
            let (pattern, rest) = self.viewed_pattern(pattern, Names::All, true);
            let value = self.test_by(view, value, pattern.ty);
            out.push(plain_let(pattern, value));
            return self.finish_binding(&rest, out);
        }
        let (names, span) = (pattern.variables(), pattern.span);
        let sides = pattern.parts().into_iter().map(|side| {
            self.assuming(|it| {
                let (test, mut first) = (it.forcing_tests(&[(subject, side)]).remove(0), vec![]);
                it.bind_forced(&[(subject, side)], &mut first);
                let variables = names.iter().map(|&name| {
                    let (variable, ty) = (it.variable(name), it.ty(it.checked.variables[name].ty));
                    Expr { kind: ExprKind::Variable(variable), ty, span }
                });
                let variables = variables.collect();
                (test, after(first, tuple_of(&mut it.program.types, variables, span)))
            })
        });
        let mut sides: Vec<_> = sides.collect();
        let (_, last) = sides.pop().expect("an or-pattern has sides");
        let value = Expr { ty: last.ty, kind: ExprKind::If(sides, Box::new(last)), span };
        let binders = Vec::from_iter(names.iter().map(|&name| self.bind(name)))
            .into_iter()
            .map(|it| self.binder(it, span))
            .collect();
        out.push(plain_let(tuple_pattern(&mut self.program.types, binders, span), value));
    }
}
