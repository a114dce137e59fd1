//! The value restriction: which expressions may be generalised in full.
//!
//! An expression is *non-expansive* if its result can hold no mutable state that it has made.
//! It may still have effects, as `print_newline (); fun x -> x` does.

use crate::class::{Class, Part};
use crate::data::DataId;
use crate::modules::Contents;
use crate::primitive::Primitive;
use crate::resolve::{Meaning, ModuleId};
use crate::store::{GENERIC, TOP, TypeId};
use crate::tree::{Arm, Declaration, Expr, ExprKind, Program, Statement, VarId};
use rustc_hash::FxHashSet;
use stilt_syntax::source::Span;

pub fn is_nonexpansive(program: &Program, expr: &Expr) -> bool {
    let one = |part: &Expr| is_nonexpansive(program, part);
    let fields = |data: &DataId, given: &[(u32, Expr)]| {
        given.iter().all(|(at, value)| !program.fields(*data)[*at as usize].mutable && one(value))
    };
    match &expr.kind {
        ExprKind::Literal(_) | ExprKind::Variable(_) | ExprKind::Function(..) => true,
        ExprKind::External(_) | ExprKind::Omitted | ExprKind::Previous => true,
        ExprKind::Tuple(parts) | ExprKind::Construct(_, parts) => parts.iter().all(one),
        ExprKind::Primitive(Primitive::Raise, parts) => parts.iter().all(one),
        ExprKind::List(heads, tail) => heads.iter().all(one) && one(tail),
        ExprKind::Tag(_, argument) => argument.as_deref().is_none_or(one),
        ExprKind::Pack(..) => true,
        ExprKind::New(_) => program.types.as_arrow(expr.ty).is_some(),
        ExprKind::Object(class) => has_no_state(program, class),
        ExprKind::Array(elements) => elements.is_empty(),
        ExprKind::Project(whole, _) | ExprKind::Field(whole, _) => one(whole),
        ExprKind::Lazy(_, part) | ExprKind::Assert(part) | ExprKind::WithoutOptionals(part, _) => {
            one(part)
        }
        ExprKind::Record(data, given) => fields(data, given),
        ExprKind::Update(data, base, given) => one(base) && fields(data, given),
        ExprKind::Labelled(call) => {
            call.first_omitted() == Some(0) && one(&call.function) && call.arguments.iter().all(one)
        }
        ExprKind::Chain(first, links) => one(first) && links.iter().all(|link| one(&link.value)),
        ExprKind::Block(statements, last) => {
            let allows = |statement: &Statement| match statement {
                Statement::Let { value, .. } => one(value),
                Statement::Recursive(group) => group.iter().all(|(_, value)| one(value)),
                Statement::Do(_) => true,
                Statement::Declare(Declaration::Types(_) | Declaration::Functor(..)) => true,
                Statement::Declare(Declaration::Forward { .. } | Declaration::Complete(..)) => true,
                Statement::Declare(
                    Declaration::Addition { .. } | Declaration::Application { .. },
                ) => false,
            };
            one(last) && statements.iter().all(allows)
        }
        ExprKind::If(branches, otherwise) => {
            one(otherwise) && branches.iter().all(|(_, then)| one(then))
        }
        ExprKind::Match { scrutinee, arms, .. } => {
            let allows = |arm: &Arm| {
                !arm.pattern.has_exception() && arm.guard.iter().all(one) && one(&arm.body)
            };
            one(scrutinee) && arms.iter().all(allows)
        }
        ExprKind::Apply(..)
        | ExprKind::Primitive(..)
        | ExprKind::And(_)
        | ExprKind::Or(_)
        | ExprKind::Try(..)
        | ExprKind::Send(..)
        | ExprKind::SetVariable(..)
        | ExprKind::Override(..)
        | ExprKind::SetField(..)
        | ExprKind::While(..)
        | ExprKind::For { .. } => false,
    }
}

/// Whether it is an object that inherits nothing, and has only immutable, non-expansive variables.
fn has_no_state(program: &Program, class: &Class) -> bool {
    let Class::Object(object) = class else { return false };
    !object.has_mutable
        && object.parts.iter().all(|part| match part {
            Part::Inherit(..) => false,
            Part::Variable(_, value) | Part::Initializer(value) => is_nonexpansive(program, value),
            Part::Method(..) => true,
        })
}

/// The values of a module, and of those inside it, whose types still have a weak variable. Each
/// comes with the place of its name.
pub fn weak_values(program: &Program, module: ModuleId) -> Vec<(VarId, Option<Span>)> {
    let (types, mut found) = (&program.types, vec![]);
    let is_weak =
        |&variable: &TypeId| types.level(variable) != GENERIC && types.is_flexible(variable);
    let (mut pending, mut seen) = (vec![module], FxHashSet::default());
    while let Some(next) = pending.pop() {
        match &program.modules[next].contents {
            _ if !seen.insert(next) || !program.modules.is_inside(next, module) => {}
            Contents::Structure(table) => table.visible().for_each(|entry| match entry.meaning {
                Meaning::Module(inner) => pending.push(inner),
                Meaning::Variable(variable) => found.push((variable, entry.span)),
                _ => {}
            }),
            Contents::Functor(_, result) => pending.push(*result),
            Contents::Abstract(_) => {}
        }
    }
    found.retain(|&(it, _)| {
        types.variables_below(program.variables[it].ty, TOP - 1).iter().any(is_weak)
    });
    found.sort_by_key(|it| it.0);
    found
}
