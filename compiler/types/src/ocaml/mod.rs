//! Rewrites the user's checked code to do what `ocamlopt`'s executable does. The library's code
//! keeps its order and its 64 bits, and asks for the size of an int where that shows.

mod order;
mod wrapping;

use super::tree::{Expr, ExprKind, Pattern, PatternKind, Program, Statement, Variable};
use super::visit::{parts_mut, statement_parts_mut};
use std::mem::{replace, take};
use stilt_core::tree::OCAML_INT_SIZE as INT_SIZE;
use stilt_syntax::source::Sources;

impl Program {
    /// How many bits the user's ints have.
    pub fn int_size(&self) -> u32 {
        if self.as_ocaml { INT_SIZE } else { i64::BITS }
    }
}

pub fn rewrite(program: &mut Program, sources: &Sources) {
    let (mut statements, mut result) = (take(&mut program.statements), program.result.take());
    let mut rewriter = Rewriter { program, sources };
    for statement in &mut statements {
        statement_parts_mut(statement, &mut |expr| rewriter.expr(expr, false));
    }
    result.iter_mut().for_each(|expr| rewriter.expr(expr, false));
    (program.statements, program.result) = (statements, result);
}

struct Rewriter<'a> {
    program: &'a mut Program,
    sources: &'a Sources,
}

impl Rewriter<'_> {
    /// `in_order` says that its own parts stay as they are written.
    fn expr(&mut self, expr: &mut Expr, in_order: bool) {
        let matched = order::matched_tuples(expr);
        parts_mut(expr, &mut |part| self.expr(part, matched.contains(&std::ptr::from_ref(part))));
        if self.sources.file(expr.span.file).library {
            return;
        }
        let first = if in_order { vec![] } else { self.reorder(expr) };
        self.wrap(expr);
        if !first.is_empty() {
            expr.kind = ExprKind::Block(first, Box::new(detach(expr)));
        }
    }

    /// Puts a new variable in place of an expression, and gives the statement that binds it.
    fn hoist(&mut self, expr: &mut Expr) -> Statement {
        let (ty, span) = (expr.ty, expr.span);
        let variable =
            self.program.variables.push(Variable { name: "t".into(), ty, member_of: None });
        let value = replace(expr, Expr { kind: ExprKind::Variable(variable), ty, span });
        let pattern = Pattern { kind: PatternKind::Variable(variable), ty, span };
        Statement::Let { pattern, value, generic: false }
    }
}

/// Moves an expression out of a place whose `kind` is about to be assigned.
fn detach(expr: &mut Expr) -> Expr {
    Expr { kind: replace(&mut expr.kind, ExprKind::Tuple(vec![])), ..*expr }
}
