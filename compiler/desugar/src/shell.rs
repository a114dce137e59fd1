//! Shells, which tie the cycle of `let rec l = 1 :: l`.
//!
//! A shell is an object of the right constructor with vacant fields. It stands for a value that
//! does not exist yet, and takes the fields of that once it does.

use super::Translator;
use super::build::{primitive, unit};
use stilt_core::data::{ConstructorId, DataId};
use stilt_core::primitive::Primitive;
use stilt_core::tree::{Expr, ExprKind};
use stilt_types::store::TypeId;
use stilt_types::tree::{self as typed, ExprKind as Typed};

/// Whether the outermost layer of a value is all of it.
pub fn is_constant(layer: &typed::Expr) -> bool {
    match &layer.kind {
        Typed::Literal(_) | Typed::SetField(..) | Typed::While(..) | Typed::For { .. } => true,
        Typed::Tuple(all) | Typed::Construct(_, all) | Typed::Array(all) => all.is_empty(),
        Typed::Tag(_, argument) => argument.is_none(),
        _ => false,
    }
}

impl Translator<'_> {
    /// The shell for a value of the type `whole` with this outermost layer, or else the constant
    /// that it is. The layer may belong to a polymorphic `let`, so its own type may be another.
    pub(super) fn shell(&mut self, layer: &typed::Expr, whole: TypeId) -> Expr {
        let (ty, span) = (self.ty(whole), layer.span);
        let vacant = |ty| primitive(Primitive::Vacant, vec![unit(span)], ty, span);
        let variant = |it: &mut Self, id| {
            ExprKind::Construct(id, it.constructor_fields(id, ty).into_iter().map(vacant).collect())
        };
        let record = |it: &mut Self, data| {
            let fields = it.record_fields(data, ty).into_iter().map(vacant);
            ExprKind::Record(data, (0..).zip(fields).collect())
        };
        let kind = match &layer.kind {
            Typed::SetField(..) | Typed::While(..) | Typed::For { .. } => return unit(span),
            Typed::Construct(id, _) if self.view(*id).is_some() => {
                let title =
                    "a recursive value with a constructor of a first-class module is not supported";
                self.unsupported(title, span, "put it behind `lazy` or a function");
                return unit(span);
            }
            // The stamp of a local exception may not exist yet.
            Typed::Construct(id, parts) if let (id, Some(stamp)) = self.constructor(*id) => {
                let stamp = self.program.variables[stamp].ty;
                let types = [stamp].into_iter().chain(parts.iter().map(|it| self.ty(it.ty)));
                ExprKind::Construct(id, types.map(vacant).collect())
            }
            _ if is_constant(layer) => return Expr { ty, ..self.expr(layer) },
            Typed::Tag(name, Some(argument)) => {
                ExprKind::Construct(self.tag(name, true), vec![vacant(self.ty(argument.ty))])
            }
            Typed::Array(items) => {
                ExprKind::Array(vec![vacant(self.type_part(ty, 0)); items.len()])
            }
            Typed::Tuple(parts) => {
                ExprKind::Tuple((0..parts.len()).map(|at| vacant(self.type_part(ty, at))).collect())
            }
            Typed::Construct(id, _) => {
                let (id, _) = self.constructor(*id);
                variant(self, id)
            }
            Typed::List(..) => variant(self, ConstructorId::CONS),
            Typed::Record(data, _) | Typed::Update(data, ..) | Typed::Lazy(data, _) => {
                let data = self.data(*data);
                record(self, data)
            }
            _ => record(self, DataId::REF),
        };
        self.note_cycle(whole);
        primitive(Primitive::Shell, vec![Expr { kind, ty, span }], ty, span)
    }
}
