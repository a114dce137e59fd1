//! Which function a stack overflow is blamed on. Every engine follows this, so all name the same.
//!
//! Each call has a *suspect*: the user's function that waits for its result. Of the calls that are
//! pending in the runaway part of the stack, the highest suspect is blamed. Functions are numbered
//! as they end in the source, so a recursion ranks above the helpers that it passes through, and
//! above its own local functions. And a highest is easy to keep when inlining merges frames.

use super::tree::{Expr, ExprKind, PatternKind, Program, Statement, VarId};
use super::visit;
use rustc_hash::{FxHashMap, FxHashSet};
use std::mem::{replace, take};
use stilt_syntax::source::Span;

/// If more functions than this could be behind [`Suspect::CALLBACK`], none is named.
const MOST_ALTERNATIVES: usize = 4;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Suspect(pub u32);

impl Suspect {
    pub const NONE: Self = Self(0);
    /// The library's call of a function that it was given. In `let rec f x = List.iter f [x]`
    /// nothing else waits, so this stands for the functions that are written in that way.
    const CALLBACK: Self = Self(1);
}

/// Where a suspect is, and what a message calls it.
pub type Description = (Span, String);

#[derive(Default)]
pub struct Suspects {
    /// By the span of the function that the call applies.
    calls: FxHashMap<Span, Suspect>,
    /// Those after `CALLBACK`.
    functions: Vec<Description>,
    /// Those that `CALLBACK` stands for.
    handed_on: Vec<Description>,
}

impl Suspects {
    /// Takes in a program, or what the next phrase adds to it.
    pub fn add(&mut self, program: &Program) {
        program.library.iter().for_each(|statement| self.add_callbacks(statement));
        let (members, handing_on, frame) = Default::default();
        let mut walk = Walk { suspects: self, program, members, handing_on, frame };
        program.statements.iter().for_each(|statement| walk.statement(statement));
        program.result.iter().for_each(|result| walk.expression(result));
    }

    fn add_callbacks(&mut self, statement: &Statement) {
        let mut parameters = FxHashSet::<VarId>::default();
        visit::statement_parts(statement, &mut |value| {
            visit::everywhere(value, |expr| match &expr.kind {
                ExprKind::Function(names, _) => parameters.extend(names),
                ExprKind::Apply(callee, _)
                    if variable(callee).is_some_and(|name| parameters.contains(&name)) =>
                {
                    self.calls.insert(callee.span, Suspect::CALLBACK);
                }
                _ => {}
            });
        });
    }

    /// The suspect of a call that applies the expression at this span.
    pub fn of_call(&self, callee: Span) -> Suspect {
        self.calls.get(&callee).copied().unwrap_or_default()
    }

    /// Every suspect from 1 on, if there is anything to say of it.
    pub fn descriptions(&self) -> impl Iterator<Item = Option<Description>> {
        let few = Some(&self.handed_on[..]).filter(|all| all.len() <= MOST_ALTERNATIVES);
        let callback = few.and_then(|all| {
            let names: Vec<_> = all.iter().map(|(_, name)| name.as_str()).collect();
            Some((all.first()?.0, names.join(" or ")))
        });
        [callback].into_iter().chain(self.functions.iter().cloned().map(Some))
    }
}

/// Goes through the user's code.
struct Walk<'w> {
    suspects: &'w mut Suspects,
    program: &'w Program,
    /// The recursive functions whose groups the walk is inside, with their arities.
    members: FxHashMap<VarId, usize>,
    /// Whether the innermost recursive function makes a value of one of those, or a closure
    /// that calls one.
    handing_on: bool,
    frame: Frame,
}

/// The function whose calls are being collected.
#[derive(Default)]
struct Frame {
    name: Option<VarId>,
    is_recursive: bool,
    /// Whether the walk is in an anonymous function that counts as part of this one.
    in_closure: bool,
    calls: Vec<Span>,
}

impl Walk<'_> {
    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Recursive { functions, .. } => self.group(functions),
            // A temporary has the span of its value, and no name that the user knows.
            Statement::Let { pattern, value, .. }
                if let PatternKind::Variable(name) = pattern.kind
                    && matches!(value.kind, ExprKind::Function(..))
                    && pattern.span != value.span =>
            {
                let frame = Frame { name: Some(name), ..Frame::default() };
                self.function(value, frame, (pattern.span, self.quoted(name)));
            }
            Statement::Let { value, .. } | Statement::Do(value) => self.expression(value),
        }
    }

    fn group(&mut self, group: &[(VarId, Expr)]) {
        self.members.extend(group.iter().map(|(name, function)| (*name, parts_of(function).0)));
        for &(name, ref function) in group {
            let description = (function.span, self.quoted(name));
            let outer = take(&mut self.handing_on);
            let frame = Frame { name: Some(name), is_recursive: true, ..Frame::default() };
            self.function(function, frame, description.clone());
            if self.handing_on && self.may_end_in_outside_call(parts_of(function).1) {
                self.suspects.handed_on.push(description);
            }
            self.handing_on = outer;
        }
        group.iter().for_each(|(name, _)| _ = self.members.remove(name));
    }

    fn function(&mut self, function: &Expr, frame: Frame, description: Description) {
        let outer = replace(&mut self.frame, frame);
        self.expression(parts_of(function).1);
        let calls = replace(&mut self.frame, outer).calls;
        if !calls.is_empty() {
            self.suspects.functions.push(description);
            let suspect = Suspect(Suspect::CALLBACK.0 + self.suspects.functions.len() as u32);
            self.suspects.calls.extend(calls.into_iter().map(|call| (call, suspect)));
        }
    }

    fn expression(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Variable(name) => self.handing_on |= self.members.contains_key(name),
            ExprKind::Function(_, body) if self.frame.is_recursive => {
                let outer = replace(&mut self.frame.in_closure, true);
                self.expression(body);
                self.frame.in_closure = outer;
            }
            ExprKind::Function(..) => {
                let name = self.frame.name;
                let within = name.map(|name| format!(" in {}", self.quoted(name)));
                let text = format!("an anonymous function{}", within.unwrap_or_default());
                self.function(expr, Frame { name, ..Frame::default() }, (expr.span, text));
            }
            ExprKind::Apply(callee, arguments) => {
                self.frame.calls.push(callee.span);
                let is_direct = self.frame.is_recursive
                    && !self.frame.in_closure
                    && self.arity(callee).is_some_and(|arity| arity <= arguments.len());
                if !is_direct {
                    self.expression(callee);
                }
                arguments.iter().for_each(|argument| self.expression(argument));
            }
            ExprKind::Block(statements, last) => {
                statements.iter().for_each(|statement| self.statement(statement));
                self.expression(last);
            }
            _ => visit::parts(expr, &mut |part| self.expression(part)),
        }
    }

    /// Whether it has a tail call of anything but a member.
    fn may_end_in_outside_call(&self, expr: &Expr) -> bool {
        let may = |last| self.may_end_in_outside_call(last);
        match &expr.kind {
            ExprKind::Apply(callee, _) => self.arity(callee).is_none(),
            ExprKind::Block(_, last) => may(last),
            ExprKind::And(operands) | ExprKind::Or(operands) => operands.last().is_some_and(may),
            ExprKind::If(branches, last) => may(last) || branches.iter().any(|(_, it)| may(it)),
            ExprKind::Match { arms, handlers, .. } => {
                arms.iter().chain(handlers).any(|arm| may(&arm.body))
            }
            ExprKind::Try(_, handlers) => handlers.iter().any(|arm| may(&arm.body)),
            _ => false,
        }
    }

    /// The arity of the member that an expression names, if it names one.
    fn arity(&self, callee: &Expr) -> Option<usize> {
        self.members.get(&variable(callee)?).copied()
    }

    fn quoted(&self, name: VarId) -> String {
        format!("`{}`", self.program.variables[name].name)
    }
}

fn variable(expr: &Expr) -> Option<VarId> {
    if let ExprKind::Variable(name) = expr.kind { Some(name) } else { None }
}

/// The arity and the body of a function.
fn parts_of(function: &Expr) -> (usize, &Expr) {
    let ExprKind::Function(parameters, body) = &function.kind else {
        unreachable!("only a function has a frame")
    };
    (parameters.len(), body)
}
