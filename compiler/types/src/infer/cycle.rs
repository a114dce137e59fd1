//! Recursive data, as in `let rec l = 1 :: l`.
//!
//! A value that is named before it exists starts as a *shell*: an object of the right constructor
//! with vacant fields, which are filled once the value is made. As in OCaml, the group may then
//! only store its members or put off their use, so nothing ever looks into a shell.

use super::Checker;
use crate::data::{ConstructorId, DataId};
use crate::primitive::Primitive;
use crate::store::{TypeId, View};
use crate::tree::{Arm, Expr, ExprKind, Pattern, PatternKind, Statement, VarId};
use crate::visit;
use rustc_hash::{FxHashMap, FxHashSet};
use stilt_syntax::source::Span;

/// The expression that makes the outermost layer of a value, if the text shows which.
pub fn outermost(mut value: &Expr) -> Option<&Expr> {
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
            ExprKind::Variable(name) => named.remove(name)?,
            ExprKind::Primitive(Primitive::Shell, template) => &template[0],
            ExprKind::Primitive(Primitive::MakeRef, _)
            | ExprKind::Literal(_)
            | ExprKind::Tuple(_)
            | ExprKind::Construct(..)
            | ExprKind::Array(_)
            | ExprKind::List(..)
            | ExprKind::Record(..)
            | ExprKind::Function(..) => return Some(value),
            _ => return None,
        }
    }
}

/// Whether an outermost layer is the whole value, and so needs no shell.
pub fn is_constant(layer: &Expr) -> bool {
    match &layer.kind {
        ExprKind::Literal(_) => true,
        ExprKind::Tuple(all) | ExprKind::Construct(_, all) | ExprKind::Array(all) => all.is_empty(),
        _ => false,
    }
}

impl Checker<'_> {
    /// The shell for a value of this type, whose outermost layer is data.
    pub(super) fn shell(&mut self, layer: &Expr, ty: TypeId) -> Expr {
        // The layer may belong to a polymorphic `let`, so its own types need not be those wanted.
        let span = layer.span;
        let arguments = match self.program.types.view(ty) {
            View::Tuple(parts) | View::Data(_, parts) => parts.to_vec(),
            _ => return Expr::failed(ty, span),
        };
        let vacant = |ty: &TypeId| Expr::vacant(*ty, span);
        let kind = match &layer.kind {
            ExprKind::Array(items) => {
                ExprKind::Array(arguments.iter().map(vacant).cycle().take(items.len()).collect())
            }
            ExprKind::Tuple(_) => ExprKind::Tuple(arguments.iter().map(vacant).collect()),
            ExprKind::Construct(id, _) => self.vacant_variant(*id, &arguments, span),
            ExprKind::List(..) => self.vacant_variant(ConstructorId::CONS, &arguments, span),
            ExprKind::Record(data, _) => self.vacant_record(*data, &arguments, span),
            _ => self.vacant_record(DataId::REF, &arguments, span),
        };
        self.note_cycle(ty);
        Expr::new(ExprKind::Primitive(Primitive::Shell, vec![Expr::new(kind, ty, span)]), ty, span)
    }

    fn vacant_variant(&mut self, id: ConstructorId, arguments: &[TypeId], span: Span) -> ExprKind {
        let constructor = self.program.constructors[id].clone();
        let declared = constructor.fields.into_iter();
        let field = |ty| Expr::vacant(self.part_type(constructor.data, arguments, ty), span);
        ExprKind::Construct(id, declared.map(field).collect())
    }

    fn vacant_record(&mut self, data: DataId, arguments: &[TypeId], span: Span) -> ExprKind {
        let declared: Vec<_> = self.program.fields(data).iter().map(|field| field.ty).collect();
        let field = |ty| Expr::vacant(self.part_type(data, arguments, ty), span);
        ExprKind::Record(data, (0..).zip(declared.into_iter().map(field)).collect())
    }

    /// Notes whether the type of a cycle has a variable.
    fn note_cycle(&mut self, ty: TypeId) {
        let (mut pending, mut seen) = (vec![ty], FxHashSet::default());
        while let Some(ty) = pending.pop() {
            let types = &self.program.types;
            match types.view(ty) {
                _ if !seen.insert(types.find(ty)) => {}
                View::Variable { .. } => self.program.has_generic_cycles |= types.is_unknown(ty),
                View::Arrow(..) => {}
                View::Tuple(parts) => pending.extend(parts),
                View::Data(_, arguments) => pending.extend(arguments),
            }
        }
    }
}

/// A variable of a `let rec` that has been checked.
#[derive(Clone, Copy)]
pub struct Kin {
    /// Stands for the whole group, since any member may come to hold any other.
    pub first: VarId,
    pub is_cell: bool,
}

/// Follows the members of an unfinished group through a right side.
pub struct Holders<'a> {
    /// The variables that are members, or may hold one.
    pub variables: FxHashSet<VarId>,
    pub kin: &'a FxHashMap<VarId, Kin>,
}

/// `Ok` has the mention of a member that a value may hold, and `Err` one that is looked into.
type Held = Result<Option<Span>, Span>;

impl Holders<'_> {
    pub fn expr(&mut self, expr: &Expr) -> Held {
        use self::Primitive::{Assign, Fill, MakeRef, Shell};
        use ExprKind::*;
        match &expr.kind {
            Variable(name) => Ok(self.variables.contains(&self.key(*name)).then_some(expr.span)),
            Function(..) => {
                let mut held = None;
                visit::everywhere(expr, |part| {
                    if let Variable(_) = part.kind {
                        held = held.or(self.expr(part).unwrap_or_default());
                    }
                });
                Ok(held)
            }
            Primitive(op @ (Assign | Fill), parts)
                if let Variable(target) = parts[0].kind
                    && self.kin.get(&target).is_some_and(|it| it.is_cell || *op == Fill) =>
            {
                let held = self.expr(&parts[1])?;
                self.variables.extend(held.map(|_| self.key(target)));
                Ok(None)
            }
            Tuple(_) | Construct(..) | List(..) | Array(_) | Record(..) => self.parts(expr),
            Primitive(MakeRef | Shell, _) => self.parts(expr),
            Block(statements, last) => {
                statements.iter().try_for_each(|statement| self.statement(statement))?;
                self.expr(last)
            }
            If(branches, otherwise) => {
                branches.iter().try_fold(self.expr(otherwise)?, |held, (test, then)| {
                    self.look_into(test)?;
                    Ok(held.or(self.expr(then)?))
                })
            }
            Match { scrutinee, arms, handlers } => {
                let matched = self.expr(scrutinee)?;
                Ok(self.arms(arms, matched)?.or(self.arms(handlers, None)?))
            }
            Try(body, handlers) => Ok(self.expr(body)?.or(self.arms(handlers, None)?)),
            While(test, body) => self.look_into(test).and(self.expr(body)).and(Ok(None)),
            For { from, to, body, .. } => {
                self.look_into(from).and(self.look_into(to)).and(self.expr(body)).and(Ok(None))
            }
            _ => self.parts(expr)?.map_or(Ok(None), Err),
        }
    }

    fn key(&self, variable: VarId) -> VarId {
        self.kin.get(&variable).map_or(variable, |kin| kin.first)
    }

    fn look_into(&mut self, expr: &Expr) -> Result<(), Span> {
        self.expr(expr)?.map_or(Ok(()), Err)
    }

    fn parts(&mut self, expr: &Expr) -> Held {
        let mut all = Ok(None);
        visit::parts(expr, &mut |part| all = all.and_then(|held| Ok(held.or(self.expr(part)?))));
        all
    }

    fn statement(&mut self, statement: &Statement) -> Result<(), Span> {
        match statement {
            Statement::Do(effect) => self.expr(effect).map(drop),
            Statement::Declare(_) => {
                let mut all = Ok(());
                let mut part = |part| all = all.and_then(|()| self.expr(part)?.map_or(Ok(()), Err));
                visit::statement_parts(statement, &mut part);
                all
            }
            Statement::Let { pattern, value, .. } => {
                self.expr(value).and_then(|held| self.bind(pattern, held))
            }
            Statement::Recursive(group) => {
                if group.iter().any(|(_, function)| self.expr(function) != Ok(None)) {
                    group.iter().for_each(|(name, _)| _ = self.variables.insert(self.key(*name)));
                }
                Ok(())
            }
        }
    }

    fn arms(&mut self, arms: &[Arm], matched: Option<Span>) -> Held {
        arms.iter().try_fold(None, |held, arm| {
            self.bind(&arm.pattern, matched)?;
            arm.guard.iter().try_for_each(|guard| self.look_into(guard))?;
            Ok(held.or(self.expr(&arm.body)?))
        })
    }

    fn bind(&mut self, pattern: &Pattern, held: Option<Span>) -> Result<(), Span> {
        let Some(mention) = held else { return Ok(()) };
        match pattern.kind {
            PatternKind::Variable(name) | PatternKind::Alias(_, name) => {
                self.variables.insert(self.key(name));
            }
            PatternKind::Any | PatternKind::Or(_) => {}
            _ => return Err(mention),
        }
        pattern.parts().into_iter().try_for_each(|part| self.bind(part, held))
    }
}
