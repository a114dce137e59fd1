//! Chains of operators. A long one is cut into temporaries, so that Core stays shallow.

use super::Translator;
use super::build::after;
use stilt_core::tree::Expr;
use stilt_types::tree::{self as typed, ExprKind as Typed, Link, Operand};

/// How many operators of a chain may nest.
const MAX_NESTED: usize = 8;

impl Translator<'_> {
    pub(super) fn chain(&mut self, first: &typed::Expr, links: &[Link]) -> Expr {
        let from_right = self.follows_ocaml(first.span);
        let (mut value, mut statements, mut operands) = (self.expr(first), vec![], vec![]);
        for (index, Link { value: link, operand }) in (1..).zip(links) {
            let (link, erased) = match &link.kind {
                Typed::WithoutOptionals(call, count) => (&**call, Some(*count)),
                _ => (link, None),
            };
            let mut call = self.call(link);
            // A cut must not overtake what is evaluated before all the earlier links.
            if links.len() >= MAX_NESTED {
                let early = match operand {
                    _ if from_right => call.before_previous_in_ocaml(),
                    Operand::Right => call.parts(),
                    Operand::Left | Operand::Piped => vec![],
                };
                let mut own = vec![];
                self.hoist_effects(early, &mut own);
                operands.push(own);
            }
            // What a pipe passes on comes first, wherever it ends up in the call.
            let is_overtaken = *operand == Operand::Piped
                && !from_right
                && !call.parts().into_iter().all(|part| self.program.is_value(part));
            if is_overtaken || index % MAX_NESTED == 0 {
                self.hoist(&mut value, &mut statements);
            }
            call.give_previous(value);
            value = self.finish(call);
            if let Some(count) = erased {
                value = self.without_optionals(value, count);
            }
        }
        after(operands.into_iter().rev().flatten().chain(statements).collect(), value)
    }
}
