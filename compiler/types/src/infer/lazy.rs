//! `lazy`, which ends here as the library's record.

use super::pattern::Bound;
use super::{Checker, Expected};
use crate::data::DataId;
use crate::modules::Reader;
use crate::scope::{Meaning, Space};
use crate::store::TypeId;
use crate::tree::{Expr, ExprKind, PatternKind};
use stilt_syntax::source::Span;
use stilt_syntax::tree as syntax;

impl Checker<'_> {
    pub(super) fn lazy(&mut self, body: &syntax::Expr, span: Span, expected: Expected) -> Expr {
        let (data, ty, state, item) = self.lazy_instance(expected.ty, span);
        let body = self.repeatable(|checker| checker.expr(body, expected.part(item)));
        let [forced, delayed] = self.program.lazy_states(data);
        let kind = if is_computed(&body) {
            ExprKind::Construct(forced, vec![body])
        } else {
            let function = ExprKind::Function(vec![self.temporary(TypeId::UNIT)], Box::new(body));
            let ty = self.program.types.arrow(TypeId::UNIT, item);
            ExprKind::Construct(delayed, vec![Expr::new(function, ty, span)])
        };
        Expr::new(ExprKind::Record(data, vec![(0, Expr::new(kind, state, span))]), ty, span)
    }

    pub(super) fn lazy_pattern(
        &mut self,
        inner: &syntax::Pattern,
        span: Span,
        expected: Expected,
        bound: &mut Bound,
    ) -> (PatternKind, TypeId) {
        let (_, ty, _, item) = self.lazy_instance(expected.ty, span);
        self.read_force();
        (PatternKind::Lazy(Box::new(self.pattern(inner, expected.part(item), bound))), ty)
    }

    /// `lazy_t`, an instance of it, the type of its state, and that of its value.
    fn lazy_instance(&mut self, expected: TypeId, span: Span) -> (DataId, TypeId, TypeId, TypeId) {
        let data = self.standard(Space::Type, "lazy_t").and_then(Meaning::as_type);
        let data = data.expect("`Stdlib` declares it");
        let (ty, arguments) = self.instance(data, expected, span);
        let state = self.part_type(data, &arguments, self.program.fields(data)[0].ty);
        (data, ty, state, arguments[0])
    }

    /// Makes `Lazy.force` a part of the program.
    pub(super) fn read_force(&mut self) {
        if self.program.force.is_none()
            && let Some(Meaning::Variable(force)) = self.library_value("Lazy", "force")
        {
            self.program.force = Some(force);
        }
    }

    /// A value of the library, whatever hides it here.
    pub(super) fn library_value(&mut self, module: &str, name: &str) -> Option<Meaning> {
        let module = self.as_library(|checker| checker.library_module(module))?;
        self.read_item(module, Space::Value, name)
    }
}

/// Whether there is nothing to delay. `Lazy.is_val` can tell, and agrees with OCaml's.
fn is_computed(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Literal(_) | ExprKind::Variable(_) | ExprKind::Function(..) => true,
        ExprKind::Construct(_, parts) | ExprKind::Tuple(parts) => parts.is_empty(),
        _ => false,
    }
}
