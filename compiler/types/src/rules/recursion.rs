//! Which values `let rec` can define.
//!
//! Each use of a variable has a [`Mode`]. A right side may store the variables of its group, or put
//! off their use, but never look into one or return it. And one that mentions them at all must
//! show what it makes, so that an empty object can stand for it until it is complete.

use crate::data::DataId;
use crate::primitive::Primitive;
use crate::store::{TypeId, View};
use crate::tree::{
    Arm, Declaration, Expr, ExprKind, Pattern, PatternKind, Program, Statement, VarId,
};
use crate::visit;
use rustc_hash::{FxHashMap, FxHashSet};
use std::mem::replace;
use stilt_syntax::source::Span;

/// How an expression uses a value, from the least demanding way.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mode {
    /// Inside a function or a `lazy`.
    Delay,
    /// Stored in data, or dropped.
    Guard,
    /// As its own result.
    Return,
    /// Called, matched or passed to a function.
    Dereference,
}

impl Mode {
    /// The mode of a use `inner` by something that is itself used in this mode.
    fn compose(self, inner: Self) -> Self {
        match (self, inner) {
            (Self::Delay | Self::Dereference, _) | (Self::Guard, Self::Return) => self,
            _ => inner,
        }
    }
}

/// A mention of a group's variable that the rule forbids.
pub enum Fault {
    /// The value is needed before it exists.
    Early(Span),
    /// What the right side makes is not known until it has run.
    Dynamic(Span),
}

/// What the rule needs to know of how local variables are written.
#[derive(Default)]
pub struct Locals {
    /// Those that the structures inside expressions define.
    pub items: FxHashSet<VarId>,
    /// In a `.ml` file, those with an annotation but no quantifier. OCaml does not follow them.
    pub annotated: FxHashSet<VarId>,
}

pub fn check(
    program: &Program,
    Locals { items, annotated }: &Locals,
    group: &FxHashSet<VarId>,
    value: &Expr,
) -> Result<(), Fault> {
    if is_function(value) {
        return Ok(());
    }
    let ((found, members), first) = (Default::default(), group.iter().min().copied());
    let mut uses = Uses { program, items, first, modules: Mode::Guard, found, members };
    uses.expr(value, Mode::Return);
    let own = uses.found.into_iter().filter(|(variable, _)| group.contains(variable));
    let is_static = || outermost_through(value, |name| !annotated.contains(name)).is_some();
    match own.map(|(_, used)| used).max_by_key(|&(mode, span)| (mode, !span.start)) {
        Some((Mode::Return | Mode::Dereference, span)) => Err(Fault::Early(span)),
        Some((_, span)) if !is_static() => Err(Fault::Dynamic(span)),
        _ => Ok(()),
    }
}

pub fn mentions(value: &Expr, group: &FxHashSet<VarId>) -> bool {
    let mut found = false;
    visit::everywhere(value, |part| {
        found |= matches!(part.kind, ExprKind::Variable(name) | ExprKind::New(name) if group.contains(&name));
    });
    found
}

pub fn is_function(value: &Expr) -> bool {
    matches!(value.kind, ExprKind::Function(..))
}

/// Whether it is a function, or a use of one that only makes another.
pub fn makes_closure(value: &Expr) -> bool {
    match &value.kind {
        ExprKind::Labelled(call) => call.first_omitted().is_some(),
        kind => matches!(kind, ExprKind::Function(..) | ExprKind::WithoutOptionals(..)),
    }
}

/// The expression that makes the outermost layer of a value, if the text shows which.
pub fn outermost(value: &Expr) -> Option<&Expr> {
    outermost_through(value, |_| true)
}

fn outermost_through(mut value: &Expr, may_follow: impl Fn(&VarId) -> bool) -> Option<&Expr> {
    let mut named = FxHashMap::default();
    loop {
        value = match &value.kind {
            ExprKind::Block(statements, last) => {
                for statement in statements {
                    match statement {
                        Statement::Let { pattern, value, .. } => {
                            if let PatternKind::Variable(name) = pattern.kind {
                                named.insert(name, value);
                            }
                        }
                        Statement::Recursive(group) => {
                            named.extend(group.iter().map(|(name, value)| (*name, value)));
                        }
                        Statement::Do(_) | Statement::Declare(_) => {}
                    }
                }
                last
            }
            ExprKind::Variable(name) if may_follow(name) => named.remove(name)?,
            _ if makes_closure(value) => return Some(value),
            ExprKind::Primitive(Primitive::MakeRef, _)
            | ExprKind::Literal(_)
            | ExprKind::Tuple(_)
            | ExprKind::Construct(..)
            | ExprKind::Tag(..)
            | ExprKind::Array(_)
            | ExprKind::List(..)
            | ExprKind::Record(..)
            | ExprKind::Update(..)
            | ExprKind::Lazy(..)
            | ExprKind::SetField(..)
            | ExprKind::While(..)
            | ExprKind::For { .. } => return Some(value),
            _ => return None,
        }
    }
}

/// Walks an expression backwards, so that a variable's uses are known when its binder is reached.
struct Uses<'p> {
    program: &'p Program,
    items: &'p FxHashSet<VarId>,
    /// The group's first variable. An older one is in no module of the right side.
    first: Option<VarId>,
    /// The most demanding use of a module in the rest of the block. Those are not told apart.
    modules: Mode,
    /// The most demanding use of each variable.
    found: FxHashMap<VarId, (Mode, Span)>,
    /// The mode in which the right side of each variable of an inner `let rec` has been walked.
    members: FxHashMap<VarId, Mode>,
}

impl Uses<'_> {
    fn expr(&mut self, expr: &Expr, mode: Mode) {
        use ExprKind::*;
        let [delay, guard, dereference] =
            [Mode::Delay, Mode::Guard, Mode::Dereference].map(|inner| mode.compose(inner));
        match &expr.kind {
            Variable(name) | New(name) => {
                let mode = if matches!(expr.kind, New(_)) { dereference } else { mode };
                let is_member = self.program.variables[*name].member_of.is_some();
                if (is_member || self.items.contains(name)) && Some(*name) > self.first {
                    self.open_modules(mode);
                }
                let known = self.found.entry(*name).or_insert((mode, expr.span));
                if mode > known.0 {
                    *known = (mode, expr.span);
                }
            }
            Function(..) => self.parts(expr, delay),
            // `lazy x` may be `x` itself.
            Lazy(_, body) => self.expr(body, if body.needs_no_delay() { mode } else { delay }),
            WithoutOptionals(function, _) => self.expr(function, guard),
            // What comes after a skipped parameter is only kept for the call.
            Labelled(call) if let Some(first) = call.first_omitted() => {
                self.expr(&call.function, if first == 0 { guard } else { dereference });
                for (index, argument) in call.arguments.iter().enumerate() {
                    self.expr(argument, if index < first { dereference } else { guard });
                }
            }
            Update(data, base, fields) => {
                let stored =
                    if self.program.data[*data].is_of_floats { dereference } else { guard };
                fields.iter().for_each(|(_, value)| self.expr(value, stored));
                self.expr(base, dereference);
            }
            Record(data, _) if self.program.data[*data].is_of_floats => {
                self.parts(expr, dereference)
            }
            Array(items) if items.first().is_some_and(|it| self.may_be_float(it.ty)) => {
                self.parts(expr, dereference);
            }
            Construct(id, record) if self.program.constructors[*id].inline_record.is_some() => {
                for part in record {
                    match part.kind {
                        Record(..) => self.parts(part, guard),
                        _ => self.expr(part, guard),
                    }
                }
            }
            Tuple(_) | Construct(..) | Tag(..) | List(..) | Array(_) | Record(..) => {
                self.parts(expr, guard)
            }
            Primitive(self::Primitive::MakeRef, _) => self.parts(expr, guard),
            Block(statements, last) => {
                let outside = replace(&mut self.modules, Mode::Guard);
                self.expr(last, mode);
                statements.iter().rev().for_each(|statement| self.statement(statement, mode));
                self.modules = self.modules.max(outside);
            }
            If(branches, otherwise) => {
                for (test, then) in branches {
                    self.expr(test, dereference);
                    self.expr(then, mode);
                }
                self.expr(otherwise, mode);
            }
            Match { scrutinee, arms, .. } => {
                let matched = self.arms(arms, mode);
                self.expr(scrutinee, matched);
            }
            Try(body, handlers) => {
                self.arms(handlers, mode);
                self.expr(body, mode);
            }
            While(test, body) => {
                self.expr(test, dereference);
                self.expr(body, guard);
            }
            For { from, to, body, .. } => {
                self.expr(from, dereference);
                self.expr(to, dereference);
                self.expr(body, guard);
            }
            _ => self.parts(expr, dereference),
        }
    }

    fn parts(&mut self, expr: &Expr, mode: Mode) {
        visit::parts(expr, &mut |part| self.expr(part, mode));
    }

    fn statement(&mut self, statement: &Statement, mode: Mode) {
        match statement {
            Statement::Let { pattern, value, .. } => self.expr(value, self.pattern(pattern, mode)),
            Statement::Do(effect) => self.expr(effect, mode.compose(Mode::Guard)),
            Statement::Recursive(group) => self.group(group, mode),
            Statement::Declare(Declaration::Functor(_, body)) => {
                let mode = mode.compose(self.modules).compose(Mode::Delay);
                body.iter().rev().for_each(|statement| self.statement(statement, mode));
            }
            Statement::Declare(Declaration::Application { .. }) => self.open_modules(mode),
            Statement::Declare(_) => {}
        }
    }

    /// To take an item from a module, or to apply a functor, is to look into a module.
    fn open_modules(&mut self, mode: Mode) {
        self.modules = self.modules.max(mode.compose(Mode::Dereference));
    }

    /// A right side is walked again whenever another makes a greater demand on its variable.
    fn group(&mut self, group: &[(VarId, Expr)], mode: Mode) {
        let values: FxHashMap<_, _> = group.iter().map(|(name, value)| (*name, value)).collect();
        let mut pending: Vec<_> = group.iter().map(|member| member.0).collect();
        while let Some(name) = pending.pop() {
            let mode = self.bound(name, mode);
            if self.members.get(&name).is_none_or(|&walked| walked < mode) {
                self.members.insert(name, mode);
                self.expr(values[&name], mode);
                visit::everywhere(values[&name], |part| match part.kind {
                    ExprKind::Variable(used) if values.contains_key(&used) => pending.push(used),
                    _ => {}
                });
            }
        }
    }

    /// Gives the mode of the value that is matched.
    fn arms(&mut self, arms: &[Arm], mode: Mode) -> Mode {
        arms.iter().fold(Mode::Delay, |matched, arm| {
            arm.guard.iter().for_each(|guard| self.expr(guard, mode.compose(Mode::Dereference)));
            self.expr(&arm.body, mode);
            matched.max(self.pattern(&arm.pattern, mode))
        })
    }

    /// The mode of a value that is matched with the pattern.
    fn pattern(&self, pattern: &Pattern, mode: Mode) -> Mode {
        let own = match pattern.kind {
            PatternKind::Exception(_) => return mode.compose(Mode::Guard),
            PatternKind::Any | PatternKind::Or(_) => mode.compose(Mode::Guard),
            PatternKind::Variable(name) | PatternKind::Alias(_, name) => self.bound(name, mode),
            _ => return mode.compose(Mode::Dereference),
        };
        pattern.parts().into_iter().map(|part| self.pattern(part, mode)).fold(own, Mode::max)
    }

    /// The mode of a value that is bound to the variable. It is evaluated even if that is not used.
    fn bound(&self, name: VarId, mode: Mode) -> Mode {
        let used = self.found.get(&name).map_or(Mode::Guard, |used| used.0.max(Mode::Guard));
        mode.compose(if self.items.contains(&name) { used.max(self.modules) } else { used })
    }

    /// OCaml reads the elements of an array, unless their type shows that they are no floats.
    fn may_be_float(&self, ty: TypeId) -> bool {
        let program = self.program;
        let id = match program.types.view(ty) {
            View::Variable { .. } => return !program.types.is_number(ty),
            View::Data(id, _) => id,
            _ => return false,
        };
        let data = &program.data[id];
        let is_defined = !program.variants(id).is_empty() || !program.fields(id).is_empty();
        match data.representation {
            _ if id <= DataId::REF || id.width().is_some() || data.is_lazy() => id == DataId::FLOAT,
            Some(behind) => self.may_be_float(behind),
            _ => data.opaque || !is_defined && !data.extensible,
        }
    }
}
