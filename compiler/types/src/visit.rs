//! Walks over the typed tree.

use super::class::{Class, Part};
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
        Pack(..) | New(_) => {}
        Tag(_, argument) => argument.iter().for_each(|part| visit(part)),
        Object(class) => class_parts(class, visit),
        Send(part, _) | SetVariable(_, part) => visit(part),
        Override(_, fields) => fields.iter().for_each(|(_, value)| visit(value)),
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

pub fn class_parts<'e>(class: &'e Class, visit: &mut impl FnMut(&'e Expr)) {
    let inner = match class {
        Class::Named(..) => return,
        Class::Object(object) => {
            return object.parts.iter().for_each(|part| match part {
                Part::Inherit(parent, _) => class_parts(parent, visit),
                Part::Variable(_, it) | Part::Method(_, it) | Part::Initializer(it) => visit(it),
            });
        }
        Class::Function(parameters, inner) => {
            parameters.iter().flat_map(|it| &it.default).for_each(&mut *visit);
            inner
        }
        Class::Apply(inner, arguments) => {
            arguments.iter().for_each(&mut *visit);
            inner
        }
        Class::Block(statements, inner) => {
            statements.iter().for_each(|statement| statement_parts(statement, visit));
            inner
        }
        Class::Sealed(inner, _) => inner,
    };
    class_parts(inner, visit);
}

/// Visits an expression and all those inside it.
pub fn everywhere<'e>(expr: &'e Expr, mut visit: impl FnMut(&'e Expr)) {
    let mut pending = vec![expr];
    while let Some(expr) = pending.pop() {
        visit(expr);
        parts(expr, &mut |part| pending.push(part));
    }
}
