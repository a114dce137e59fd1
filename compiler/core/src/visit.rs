//! Walks over Core.

use super::tree::{Arm, Expr, ExprKind, Pattern, Statement};

pub fn statement_parts<'e>(statement: &'e Statement, visit: &mut impl FnMut(&'e Expr)) {
    match statement {
        Statement::Let { value, .. } | Statement::Do(value) => visit(value),
        Statement::Recursive { functions: group, .. } => {
            group.iter().for_each(|(_, function)| visit(function))
        }
    }
}

/// Visits the expressions directly inside one.
pub fn parts<'e>(expr: &'e Expr, visit: &mut impl FnMut(&'e Expr)) {
    use ExprKind::*;
    let in_arm = |arm: &'e Arm| {
        let reads = arm.snapshot.iter().flat_map(|snapshot| &snapshot.parts).map(|(_, read)| read);
        reads.chain(&arm.guard).chain([&arm.body])
    };
    match &expr.kind {
        Literal(_) | Variable(_) | Method(_) => {}
        Function(_, part) | Project(part, _) | Field(part, _) => visit(part),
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
        Match { scrutinee, arms, handlers, .. } => {
            arms.iter().chain(handlers).flat_map(in_arm).chain([&**scrutinee]).for_each(visit);
        }
        Try(body, handlers) => handlers.iter().flat_map(in_arm).chain([&**body]).for_each(visit),
        Record(_, fields) => fields.iter().for_each(|(_, value)| visit(value)),
        SetField(first, _, second) | While(first, second) => {
            [first, second].into_iter().for_each(|part| visit(part));
        }
        For { from, to, body, .. } => [from, to, body].into_iter().for_each(|part| visit(part)),
    }
}

pub fn statement_parts_mut(statement: &mut Statement, visit: &mut impl FnMut(&mut Expr)) {
    match statement {
        Statement::Let { value, .. } | Statement::Do(value) => visit(value),
        Statement::Recursive { functions: group, .. } => {
            group.iter_mut().for_each(|(_, function)| visit(function))
        }
    }
}

/// As [`parts`], to change them.
pub fn parts_mut(expr: &mut Expr, visit: &mut impl FnMut(&mut Expr)) {
    use ExprKind::*;
    fn in_arm(arm: &mut Arm) -> impl Iterator<Item = &mut Expr> {
        let saved = arm.snapshot.iter_mut().flat_map(|snapshot| &mut snapshot.parts);
        saved.map(|(_, read)| read).chain(&mut arm.guard).chain([&mut arm.body])
    }
    match &mut expr.kind {
        Literal(_) | Variable(_) | Method(_) => {}
        Function(_, part) | Project(part, _) | Field(part, _) => visit(part),
        Primitive(_, all) | And(all) | Or(all) | Tuple(all) | Construct(_, all) | Array(all) => {
            all.iter_mut().for_each(visit);
        }
        Apply(one, all) | List(all, one) => all.iter_mut().chain([&mut **one]).for_each(visit),
        Block(statements, body) => {
            statements.iter_mut().for_each(|statement| statement_parts_mut(statement, visit));
            visit(body);
        }
        If(branches, otherwise) => {
            branches.iter_mut().flat_map(|(test, then)| [test, then]).for_each(&mut *visit);
            visit(otherwise);
        }
        Match { scrutinee, arms, handlers, .. } => {
            arms.iter_mut().chain(handlers).flat_map(in_arm).for_each(&mut *visit);
            visit(scrutinee);
        }
        Try(body, arms) => arms.iter_mut().flat_map(in_arm).chain([&mut **body]).for_each(visit),
        Record(_, fields) => fields.iter_mut().for_each(|(_, value)| visit(value)),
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

/// Visits the patterns directly inside an expression, to change them.
pub fn patterns_mut(expr: &mut Expr, visit: &mut impl FnMut(&mut Pattern)) {
    match &mut expr.kind {
        ExprKind::Block(statements, _) => statements.iter_mut().for_each(|statement| {
            if let Statement::Let { pattern, .. } = statement {
                visit(pattern);
            }
        }),
        ExprKind::Match { arms, handlers, .. } => {
            arms.iter_mut().chain(handlers).for_each(|arm| visit(&mut arm.pattern))
        }
        ExprKind::Try(_, arms) => arms.iter_mut().for_each(|arm| visit(&mut arm.pattern)),
        _ => {}
    }
}
