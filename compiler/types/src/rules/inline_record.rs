//! The record of `C of { x : int }` is a part of its constructor, and no value in its own right.

use crate::data::DataId;
use crate::tree::{Expr, ExprKind, Program};
use crate::visit;
use rustc_hash::FxHashSet;
use stilt_syntax::source::Span;

/// The places in the user's code where such a record is more than read, changed or wrapped again.
pub fn escapes(program: &Program) -> Vec<Span> {
    let inline: FxHashSet<DataId> =
        program.constructors.values().filter_map(|it| it.inline_record).collect();
    if inline.is_empty() {
        return vec![];
    }
    let is_inline = |ty| program.types.as_data(ty).is_some_and(|it| inline.contains(&it));
    let mut found = vec![];
    let mut search = |outermost| {
        visit::everywhere(outermost, |whole| {
            if let ExprKind::Function(parameters, _) = &whole.kind {
                let takes_one = parameters.iter().any(|it| is_inline(it.pattern.ty));
                found.extend(takes_one.then_some(whole.span));
            }
            visit::parts(whole, &mut |part| {
                found.extend((is_inline(part.ty) && !may_hold(whole, part)).then_some(part.span));
            });
        });
    };
    program.statements.iter().for_each(|it| visit::statement_parts(it, &mut search));
    program.result.iter().for_each(search);
    found.sort_by_key(|span| (span.file, span.start));
    found
}

fn may_hold(whole: &Expr, record: &Expr) -> bool {
    use ExprKind::{Construct, Field, Record, SetField, Update, Variable};
    matches!(
        (&whole.kind, &record.kind),
        (Construct(..), Record(..) | Update(..))
            | (Construct(..) | Field(..) | SetField(..) | Update(..), Variable(_))
    )
}
