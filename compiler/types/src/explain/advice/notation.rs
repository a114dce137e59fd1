//! Notations from elsewhere that parse here too, but mean something else.

use super::Mistake;
use crate::explain::Explainer;
use crate::explain::MAX_QUOTED;
use crate::explain::sort::Sort;
use crate::store::{Clash, TypeId};
use crate::tree::ExprKind;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::Name;

const ORDERINGS: [&str; 8] = ["<=", ">=", "<>", "≤", "≥", "<", ">", "="];

impl Mistake<'_> {
    /// `[h :: t]` for `h :: t`. The clash comes wherever its parts, or its type, are used.
    pub(super) fn bracketed_cons(&self) -> Option<String> {
        let explainer = self.explainer;
        let place = match self.expr.kind {
            ExprKind::Variable(variable) => explainer.binders[variable],
            _ => Some(self.expr.span),
        };
        let (Clash::Different(found, wanted) | Clash::Infinite(found, wanted)) = self.clash else {
            return None;
        };
        let mut types = [found, wanted, self.expr.ty, self.expected.ty].into_iter();
        (place.and_then(|place| explainer.cons_in_brackets(place)))
            .or_else(|| types.find_map(|ty| explainer.origin_in_brackets(ty)))
    }

    /// `1 < x < 5`
    pub(super) fn chained_comparison(&self) -> Option<String> {
        let explainer = self.explainer;
        let compared = [self.expected.ty, self.expr.ty].into_iter().find_map(|ty| {
            explainer.program.types.origin(ty).filter(|_| explainer.sort(ty) == Sort::Bool)
        });
        let left = compared.or(Some(self.expr.span).filter(|_| self.found == Sort::Bool))?;
        let first = explainer.excerpt(left).filter(|text| !text.starts_with('('))?;
        let middle = ORDERINGS.iter().find_map(|operator| first.rsplit_once(operator))?.1.trim();
        let after = explainer.text_after(left).trim_start();
        let second = ORDERINGS.iter().find(|operator| after.starts_with(**operator))?;
        Some(format!("comparisons do not chain; write `{first} && {middle} {second} …`"))
    }
}

impl Explainer<'_> {
    /// `a < x < b` has a type, if `b` can be a bool.
    pub fn chain(&self, operators: [&Name; 2]) -> Option<Diagnostic> {
        let orders = |operator: &&Name| matches!(&*operator.text, "<" | "<=" | ">" | ">=");
        operators.iter().all(orders).then(|| {
            Diagnostic::warning("comparisons do not chain")
                .label(operators[1].span, "this compares the `bool` that the first gives")
                .hint("join two comparisons with `&&`, as in `a < x && x < b`")
        })
    }

    pub(super) fn origin_in_brackets(&self, ty: TypeId) -> Option<String> {
        self.cons_in_brackets(self.program.types.origin(ty)?)
    }

    /// Advice, if the place is `[h :: t]` or lies in that.
    pub(crate) fn cons_in_brackets(&self, place: Span) -> Option<String> {
        let (text, start) = (&self.sources.file(place.file).text, place.start as usize);
        let from = text.floor_char_boundary(start.saturating_sub(MAX_QUOTED));
        let open = from + text[from..text.ceil_char_boundary(start + 1)].rfind('[')?;
        let (inside, _) =
            text[open + 1..text.floor_char_boundary(open + MAX_QUOTED)].split_once(']')?;
        let (_, tail) = inside.split_once("::")?;
        let encloses = place.end as usize <= open + inside.len() + 2;
        let is_cons = !tail.contains(',') && !inside.contains([';', '[', '|', '\n']);
        (encloses && is_cons).then(|| {
            format!(
                "`[{inside}]` is a list that holds one list; leave out the brackets: `{inside}`"
            )
        })
    }
}
