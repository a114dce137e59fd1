//! `Primitive::IsPlainOrder`. Every `compare` of one type is one function, whose closure is a constant.

use super::{Expr, Lowerer};
use crate::ir::op::Comparison;
use crate::ir::{Atom, Exit, FunctionId};
use smallvec::smallvec;
use stilt_core::data::DataId;
use stilt_core::primitive::Primitive;
use stilt_core::tree::ExprKind;
use stilt_core::types::{Type, TypeKind};

impl Lowerer<'_> {
    /// The shared function, if the expression is `fun a b -> compare a b` and there is one.
    pub(super) fn as_plain_order(&mut self, expr: &Expr) -> Option<FunctionId> {
        let ExprKind::Function(names, body) = &expr.kind else { return None };
        let ExprKind::Primitive(Primitive::Compare, operands) = &body.kind else { return None };
        let is_name =
            |(&name, it): (_, &Expr)| matches!(it.kind, ExprKind::Variable(v) if v == name);
        (names.len() == 2 && names.iter().zip(operands).all(is_name)).then_some(())?;
        self.plain_order(expr.ty)
    }

    pub(super) fn is_plain_order(&mut self, ty: Type, closures: &[Atom]) -> Atom {
        let place = self.forms.arities.of_closures(ty).iter().position(|&arity| arity == 2);
        let Some((place, function)) = place.zip(self.plain_order(ty)) else { return Atom::Int(0) };
        let plain = self.closure(function, smallvec![]);
        self.code.compare(Comparison::Equal, closures[place], plain)
    }

    fn plain_order(&mut self, ty: Type) -> Option<FunctionId> {
        if let Some(&known) = self.plain_orders.get(&ty) {
            return known;
        }
        let (item, rest) = self.forms.types.as_arrow(ty)?;
        let is_direct = self.forms.types.as_arrow(rest) == Some((item, Type::INT));
        let id = (is_direct && self.has_plain_values(item)).then(|| self.declare());
        self.plain_orders.insert(ty, id);
        let empty = self.signature("compare", ty, id.map(|_| 2)?, &[]);
        self.define(id?, empty, |it, params| {
            let (a, b) = params.split_at(params.len() / 2);
            let sign = it.total_order(item, a, b);
            it.code.end(Exit::Return, &[sign]);
        });
        id
    }

    /// Whether comparing them cannot fail, and one may stand for another that equals it.
    fn has_plain_values(&mut self, ty: Type) -> bool {
        let held = self.constructed.within(self.program, &mut self.forms.types, [ty]);
        held.into_iter().all(|ty| match self.forms.types.get(ty) {
            TypeKind::Data(DataId::INT | DataId::FLOAT | DataId::BOOL | DataId::CHAR, _) => true,
            TypeKind::Arrow(..) | TypeKind::Data(DataId::ARRAY | DataId::BYTES, _) => false,
            TypeKind::Data(data, _) if self.program.data[*data].is_mutable() => false,
            _ => !self.same.asked.contains(&ty),
        })
    }
}
