//! In a function with `[@tail_mod_cons]`, a call under constructors is a tail call, so it is evaluated
//! after their other arguments.

use crate::Translator;
use stilt_types::tree::{Expr, ExprKind, VarId};

impl Translator<'_> {
    pub(crate) fn find_late_parts(&mut self, name: VarId, function: &Expr) {
        let mut body = function;
        while let ExprKind::Function(_, inner) = &body.kind {
            body = inner;
        }
        if self.checked.tail_mod_cons.contains(&name) {
            self.ends_in_call(body);
        }
    }

    /// Whether one of its results is such a call. It notes the constructors on the way.
    fn ends_in_call(&mut self, expr: &Expr) -> bool {
        use ExprKind::*;
        let is_marked = |function: &Expr| matches!(&function.kind, Variable(name) if self.checked.tail_mod_cons.contains(name));
        let parts: Vec<_> = match &expr.kind {
            Apply(function, _) => return is_marked(function),
            Labelled(call) => return is_marked(&call.function),
            Block(_, last) => return self.ends_in_call(last),
            If(branches, last) => {
                return self.any_ends_in_call(branches.iter().map(|it| &it.1).chain([&**last]));
            }
            Match { arms, .. } | Try(_, arms) => {
                return self.any_ends_in_call(arms.iter().map(|arm| &arm.body));
            }
            Tuple(parts) | Construct(_, parts) => (0..).zip(parts).collect(),
            Tag(_, argument) => (0..).zip(argument.as_deref()).collect(),
            List(heads, tail) => (0..).zip(heads.iter().chain([&**tail])).collect(),
            Record(_, fields) => fields.iter().map(|(index, value)| (*index, value)).collect(),
            _ => vec![],
        };
        let calls: Vec<_> = parts.into_iter().filter(|part| self.ends_in_call(part.1)).collect();
        // Among several, it takes `[@tailcall]` to choose, and the usual order stays.
        if let [(index, _)] = calls[..] {
            self.late_parts.insert(expr.span, index);
        }
        !calls.is_empty()
    }

    fn any_ends_in_call<'e>(&mut self, results: impl Iterator<Item = &'e Expr>) -> bool {
        results.filter(|result| self.ends_in_call(result)).count() > 0
    }
}
