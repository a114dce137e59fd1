//! `lazy`, in expressions and in patterns.

use super::pattern::Bound;
use super::{Checker, Expected};
use crate::data::DataId;
use crate::modules::Reader;
use crate::resolve::{Meaning, Space};
use crate::store::TypeId;
use crate::tree::{Expr, ExprKind, PatternKind};
use stilt_syntax::source::Span;
use stilt_syntax::tree as syntax;

impl Checker<'_> {
    pub(super) fn lazy(&mut self, body: &syntax::Expr, span: Span, expected: Expected) -> Expr {
        let (data, ty, item) = self.lazy_instance(expected.ty, span);
        let body = self.repeatable(|checker| checker.expr(body, expected.part(item)));
        Expr::new(ExprKind::Lazy(data, Box::new(body)), ty, span)
    }

    pub(super) fn lazy_pattern(
        &mut self,
        inner: &syntax::Pattern,
        span: Span,
        expected: Expected,
        bound: &mut Bound,
    ) -> (PatternKind, TypeId) {
        let (_, ty, item) = self.lazy_instance(expected.ty, span);
        self.read_force();
        (PatternKind::Lazy(Box::new(self.pattern(inner, expected.part(item), bound))), ty)
    }

    /// `lazy_t`, an instance of it, and the type of its value.
    fn lazy_instance(&mut self, expected: TypeId, span: Span) -> (DataId, TypeId, TypeId) {
        let data = self.standard(Space::Type, "lazy_t").and_then(Meaning::as_type);
        let data = data.expect("`Stdlib` declares it");
        let (ty, arguments) = self.instance(data, expected, span);
        (data, ty, arguments[0])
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
