//! Polymorphic variants: their tags, and their types as written.

mod pattern;

use super::annotation::Free;
use super::{Because, Checker, Expected};
use crate::store::{Row, RowField, RowSort, TypeId};
use crate::tree::{Expr, ExprKind};
use indexmap::IndexMap;
use std::rc::Rc;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{self as syntax, Bounds, Name, RowItem};

impl Checker<'_> {
    /// `` `A `` or `` `A e ``
    pub(super) fn tag(
        &mut self,
        name: &Name,
        argument: Option<&syntax::Expr>,
        span: Span,
        expected: Expected,
    ) -> Expr {
        let row = self.program.row_of(expected.ty).filter(|row| row.sort == RowSort::Variant);
        let known = row.as_ref().and_then(|row| row.field(&name.text)).filter(|it| it.is_required);
        let argument = argument.map(|argument| match known.and_then(|it| it.types.first()) {
            Some(&ty) => self.passed(argument, expected.part(ty)),
            None => self.infer(argument),
        });
        let ty = match known {
            Some(field) if field.is_constant == argument.is_none() => expected.ty,
            _ => self.at_least_tag(&name.text, argument.as_ref().map(|it| it.ty)),
        };
        self.program.erases = true;
        Expr::new(ExprKind::Tag(name.text.clone(), argument.map(Box::new)), ty, span)
    }

    /// ``[> `A of argument ]``
    pub(super) fn at_least_tag(&mut self, name: &Rc<str>, argument: Option<TypeId>) -> TypeId {
        let row =
            Row::new(RowSort::Variant, vec![RowField::required(name.clone(), argument)], false);
        self.program.types.row(row, self.level)
    }

    pub(super) fn variant_type(
        &mut self,
        items: &[RowItem],
        bounds: &Bounds,
        span: Span,
        free: Free,
    ) -> TypeId {
        let mut fields = self.row_fields(items, RowSort::Variant, free);
        for field in fields.values_mut() {
            field.is_required = match bounds {
                Bounds::AtMost(required) => required.iter().any(|it| it.text == field.name),
                _ => true,
            };
            if field.is_required && field.types.len() + usize::from(field.is_constant) > 1 {
                self.error(self.explain().required_conjunction(&field.name, span));
                field.types.truncate(usize::from(!field.is_constant));
            }
        }
        if let Bounds::AtMost(required) = bounds
            && let Some(absent) = required.iter().find(|it| !fields.contains_key(&it.text))
        {
            let error =
                Diagnostic::error(format!("the tag `{} is required, but not allowed", absent.text));
            self.error(error.label(absent.span, "it must also stand before the `>`"));
        }
        let row = Row::new(
            RowSort::Variant,
            fields.into_values().collect(),
            !matches!(bounds, Bounds::AtLeast),
        );
        if let Some([a, b]) = row.same_hashes() {
            let error = Diagnostic::error(format!("the tags `{a} and `{b} have the same hash"));
            self.error(error.label(span, "rename one of them"));
        }
        self.program.types.row(row, self.level_of(free))
    }

    /// The tags or the methods of a written type. One that is there twice has one type.
    pub(super) fn row_fields(
        &mut self,
        items: &[RowItem],
        sort: RowSort,
        free: Free,
    ) -> IndexMap<Rc<str>, RowField> {
        self.program.erases = true;
        let mut fields = IndexMap::<_, RowField>::new();
        for item in items {
            let (new, span) = match item {
                RowItem::Field { name, is_constant, types } => {
                    let types = types.iter().map(|ty| self.polytype(ty, free)).collect();
                    let field = RowField {
                        types,
                        is_constant: *is_constant,
                        ..RowField::required(name.text.clone(), None)
                    };
                    (vec![field], name.span)
                }
                RowItem::Inherited(ty) => (self.inherited_fields(ty, sort, free), ty.span),
            };
            for field in new {
                let Some(old) = fields.insert(field.name.clone(), field.clone()) else { continue };
                let [old, new] = [old, field].map(|it| {
                    self.program.types.row(Row::new(sort, vec![it], true), self.level_of(free))
                });
                let because = Because::Rule("a name that a type lists twice has one type");
                self.require_type(new, span, Expected::new(old, because));
            }
        }
        fields
    }

    fn inherited_fields(
        &mut self,
        written: &syntax::Type,
        sort: RowSort,
        free: Free,
    ) -> Vec<RowField> {
        let (failures, ty) = (self.report.failures, self.type_of(written, free));
        let row = self.program.types.as_row(ty).filter(|row| row.sort == sort && row.is_exact());
        let is_named =
            sort == RowSort::Object || !matches!(written.kind, syntax::TypeKind::Variable(_));
        let fields = row.filter(|_| is_named).map(|row| row.fields.clone());
        if fields.is_none() && self.report.failures == failures {
            self.error(self.explain().not_a_row(ty, sort, written.span));
        }
        fields.unwrap_or_default()
    }
}
