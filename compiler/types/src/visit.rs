//! Walks over the typed tree.

use super::tree::{Arm, Declaration, Expr, ExprKind, Statement};

pub fn statement_parts<'e>(statement: &'e Statement, visit: &mut impl FnMut(&'e Expr)) {
    match statement {
        Statement::Let { value, .. } | Statement::Do(value) => visit(value),
        Statement::Recursive(group) => group.iter().for_each(|(_, function)| visit(function)),
        Statement::Declare(Declaration::Functor(_, body)) => {
            body.iter().for_each(|statement| statement_parts(statement, visit));
        }
        Statement::Declare(_) => {}
    }
}

/// Visits the expressions directly inside one.
pub fn parts<'e>(expr: &'e Expr, visit: &mut impl FnMut(&'e Expr)) {
    use ExprKind::*;
    let in_arm = |arm: &'e Arm| arm.guard.iter().chain([&arm.body]);
    match &expr.kind {
        Literal(_) | Variable(_) | External(_) | Omitted | Previous => {}
        Project(part, _) | Field(part, _) | WithoutOptionals(part, _) => visit(part),
        Lazy(_, part) | Assert(part) => visit(part),
        Function(parameters, body) => {
            parameters.iter().flat_map(|it| &it.default).chain([&**body]).for_each(visit);
        }
        Labelled(call) => call.arguments.iter().chain([&call.function]).for_each(visit),
        Chain(first, links) => links.iter().map(|it| &it.value).chain([&**first]).for_each(visit),
        Update(_, base, fields) => fields.iter().map(|it| &it.1).chain([&**base]).for_each(visit),
        Primitive(_, all) | And(all) | Or(all) | Tuple(all) | Construct(_, all) | Array(all) => {
            all.iter().for_each(visit);
        }
        Apply(one, all) | List(all, one) => all.iter().chain([&**one]).for_each(visit),
        Block(statements, body) => {
            statements.iter().for_each(|statement| statement_parts(statement, visit));
            visit(body);
        }
        If(branches, otherwise) => {
            branches
                .iter()
                .flat_map(|(test, then)| [test, then])
                .chain([&**otherwise])
                .for_each(visit);
        }
        Match { scrutinee, arms, .. } => {
            arms.iter().flat_map(in_arm).chain([&**scrutinee]).for_each(visit);
        }
        Try(body, handlers) => handlers.iter().flat_map(in_arm).chain([&**body]).for_each(visit),
        Record(_, fields) => fields.iter().for_each(|(_, value)| visit(value)),
        SetField(first, _, second) | While(first, second) => {
            [first, second].into_iter().for_each(|part| visit(part));
        }
        For { from, to, body, .. } => [from, to, body].into_iter().for_each(|part| visit(part)),
    }
}

/// Visits an expression and all those inside it.
pub fn everywhere<'e>(expr: &'e Expr, mut visit: impl FnMut(&'e Expr)) {
    let mut pending = vec![expr];
    while let Some(expr) = pending.pop() {
        visit(expr);
        parts(expr, &mut |part| pending.push(part));
    }
}
