//! Patterns of tags. While a match is checked its rows stay open, and its tags are only *matched*.
//! Then a row that no arm would take another tag of is closed, and the tags of any other are required.

use crate::Typing;
use crate::coverage::{Case, rows_to_close};
use crate::infer::annotation::Free;
use crate::infer::pattern::Bound;
use crate::infer::{Checker, Expected};
use crate::resolve::Space;
use crate::store::{Row, RowField, RowSort, TypeId};
use crate::tree::{Pattern, PatternKind};
use rustc_hash::FxHashSet;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{self as syntax, Name, Path};

/// Patterns with tags that are being checked.
pub struct Tagged {
    /// What is really matched.
    actual: Expected,
    /// What the patterns are checked against, so that they alone decide its rows.
    stand_in: TypeId,
    failures: usize,
}

impl Checker<'_> {
    pub(in crate::infer) fn tag_pattern(
        &mut self,
        name: &Name,
        argument: Option<&syntax::Pattern>,
        span: Span,
        expected: Expected,
        bound: &mut Bound,
    ) -> (PatternKind, TypeId) {
        let payload = argument.map(|_| self.fresh());
        let ty = self.matched(vec![RowField::required(name.text.clone(), payload)]);
        self.try_unify(ty, expected.ty, span);
        let argument = argument
            .zip(payload)
            .map(|(it, ty)| Box::new(self.pattern(it, expected.part(ty), bound)));
        (PatternKind::Tag(name.text.clone(), argument), ty)
    }

    /// `#t`, which is each tag of `t` with any argument.
    pub(in crate::infer) fn tags_pattern(
        &mut self,
        path: &Path,
        span: Span,
        expected: Expected,
    ) -> (PatternKind, TypeId) {
        let Some(data) = self.lookup(Space::Type, path).and_then(|it| it.as_type()) else {
            return (PatternKind::Any, expected.ty);
        };
        let arguments: Vec<_> = (0..self.program.data[data].parameters.len())
            .map(|_| self.unknown(Free::Inferred))
            .collect();
        let named = self.program.apply_type(data, &arguments);
        let row = self.program.row_of(named).filter(|row| row.sort == RowSort::Variant);
        let fields: Vec<_> =
            row.iter().flat_map(|row| &row.fields).filter(|it| it.is_required).cloned().collect();
        if !row.is_some_and(|row| row.is_exact()) || fields.is_empty() {
            self.error(self.explain().not_a_row(named, RowSort::Variant, path.span()));
            return (PatternKind::Any, expected.ty);
        }
        let ty = self.matched(fields.clone());
        let side = |field: RowField| {
            let argument = field
                .types
                .first()
                .map(|&ty| Box::new(Pattern { kind: PatternKind::Any, ty, span }));
            Pattern { kind: PatternKind::Tag(field.name, argument), ty, span }
        };
        (PatternKind::Or(fields.into_iter().map(side).collect()), ty)
    }

    fn matched(&mut self, mut fields: Vec<RowField>) -> TypeId {
        self.program.erases = true;
        fields.iter_mut().for_each(|it| (it.is_required, it.is_matched) = (false, true));
        self.program.types.row(Row::new(RowSort::Variant, fields, false), self.level)
    }

    /// Starts on the patterns of one value, and changes what they are to be checked against.
    pub(in crate::infer) fn begin_tags<'s>(
        &mut self,
        patterns: impl IntoIterator<Item = &'s syntax::Pattern>,
        matched: &mut Expected,
    ) -> Option<Tagged> {
        use syntax::PatternKind::{Tag, Tags};
        patterns.into_iter().find(|it| it.has(|kind| matches!(kind, Tag(..) | Tags(_))))?;
        let actual = *matched;
        matched.ty = self.program.types.without_open_variants(actual.ty, self.level);
        Some(Tagged { actual, stand_in: matched.ty, failures: self.report.failures })
    }

    pub(in crate::infer) fn end_tags(&mut self, tagged: Option<Tagged>, patterns: &[&Pattern]) {
        let Some(Tagged { actual, stand_in, failures }) = tagged else { return };
        let is_typed = self.report.failures == failures && self.typing != Typing::Untyped;
        let split: Vec<_> = patterns.iter().filter(|_| is_typed).map(|it| it.split()).collect();
        let closed = [0, 1].into_iter().flat_map(|side| {
            let cases: Vec<_> =
                split.iter().filter_map(|it| it[side].as_ref()).map(Case::plain).collect();
            rows_to_close(self.program, &cases)
        });
        let closed: FxHashSet<_> = closed.map(|ty| self.program.types.find(ty)).collect();
        let tags = patterns
            .iter()
            .flat_map(|it| it.everywhere())
            .filter(|it| matches!(it.kind, PatternKind::Tag(..)));
        let types = &mut self.program.types;
        for ty in FxHashSet::from_iter(tags.map(|it| types.find(it.ty))) {
            let Some(mut row) =
                types.as_row(ty).filter(|it| it.fields.iter().any(|it| it.is_matched)).cloned()
            else {
                continue;
            };
            if closed.contains(&ty) {
                row.is_closed = true;
                row.fields.retain(|it| it.is_required || it.is_matched);
            }
            for field in &mut row.fields {
                (field.is_required, field.is_matched) =
                    (field.is_required || !row.is_closed, false);
            }
            types.set_row(ty, row);
        }
        if is_typed {
            self.require_pattern(
                stand_in,
                patterns[0].span.to(patterns[patterns.len() - 1].span),
                actual,
            );
        }
    }
}
