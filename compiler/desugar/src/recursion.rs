//! `let rec`.
//!
//! The values that do not mention their group are made first, then its functions, and then its
//! other values in order. A function or a `lazy` reads such a value from a *cell* that is filled
//! once the value exists. A value that is stored any earlier starts as a [shell](super::shell).
//! The checker has made sure that nothing looks at either until the whole group is made.

use super::Translator;
use super::build::{after, plain_let, primitive, tuple_of, tuple_pattern};
use super::shell::is_constant;
use rustc_hash::{FxHashMap, FxHashSet};
use stilt_core::primitive::Primitive;
use stilt_core::tree::{Expr, ExprKind, Pattern, Statement, VarId};
use stilt_core::types::Type;
use stilt_core::visit;
use stilt_types::rules::expansive::is_nonexpansive;
use stilt_types::rules::recursion::{is_function, makes_closure, mentions, outermost};
use stilt_types::tree as typed;

type Member = (typed::VarId, typed::Expr);

/// A value of the group that does not exist yet.
#[derive(Default)]
struct Unmade {
    is_stored_early: bool,
    cell: Option<VarId>,
}

impl Translator<'_> {
    pub(super) fn recursive(&mut self, group: &[Member], out: &mut Vec<Statement>) {
        let (functions, values): (Vec<_>, Vec<_>) = group.iter().partition(|it| is_function(&it.1));
        let (first, tied) = self.independent(group, values);
        for (name, value) in first {
            let (generic, (value, name)) =
                self.quantified([value.ty], |it| (it.expr(value), it.bind(*name)));
            out.push(Statement::Let { generic, pattern: self.binder(name, value.span), value });
        }
        if tied.is_empty() {
            return out.extend(self.functions(&functions));
        }
        let types = tied.iter().map(|(_, value)| value.ty);
        if !self.is_generic(types.clone()) {
            return out.extend(self.tie(&functions, &tied));
        }
        // Polymorphic values that hold each other are made by one polymorphic `let`.
        let (mut generic, (more, (pattern, value))) = self.quantified(types, |it| {
            let statements = it.tie(&functions, &tied);
            it.quantified(functions.iter().map(|(_, function)| function.ty), |it| {
                let (pattern, all) = it.exports(&[&functions[..], &tied].concat());
                (pattern, after(statements, all))
            })
        });
        generic.extend(more);
        out.push(Statement::Let { generic, pattern, value });
    }

    /// The values that can be made before the rest of the group, and the others. As in OCaml,
    /// constants and values of unknown shape have their effects before any other.
    fn independent<'m>(
        &self,
        group: &[Member],
        values: Vec<&'m Member>,
    ) -> (Vec<&'m Member>, Vec<&'m Member>) {
        let names: FxHashSet<_> = group.iter().map(|member| member.0).collect();
        let (mut first, mut second, mut tied) = (vec![], vec![], vec![]);
        for member @ (_, value) in values {
            match outermost(value) {
                _ if mentions(value, &names) => tied.push(member),
                layer if layer.is_none_or(|it| is_constant(it) || self.is_literal(it)) => {
                    first.push(member)
                }
                _ if tied.is_empty() => second.push(member),
                _ => tied.push(member),
            }
        }
        first.extend(second);
        (first, tied)
    }

    /// Whether it is immutable data that is written out in full.
    fn is_literal(&self, expr: &typed::Expr) -> bool {
        use typed::ExprKind::{Construct, List, Literal, Record, Tag, Tuple};
        let mut is_data = true;
        stilt_types::visit::everywhere(expr, |part| {
            is_data &= matches!(
                part.kind,
                Literal(_) | Tuple(_) | Construct(..) | Tag(..) | List(..) | Record(..)
            );
        });
        is_data && is_nonexpansive(self.checked, expr)
    }

    fn functions(&mut self, group: &[&Member]) -> Option<Statement> {
        group.iter().for_each(|(name, function)| self.find_late_parts(*name, function));
        let (generic, functions) = self.quantified(group.iter().map(|it| it.1.ty), |it| {
            let names: Vec<_> = group.iter().map(|(name, _)| it.bind(*name)).collect();
            it.environment.uncaptured.extend(&names);
            names.into_iter().zip(group.iter().map(|(_, body)| it.expr(body))).collect()
        });
        (!group.is_empty()).then_some(Statement::Recursive { generic, functions })
    }

    /// The members as a tuple, and a pattern that binds them anew.
    fn exports(&mut self, members: &[&Member]) -> (Pattern, Expr) {
        let (mut patterns, mut parts, span) = (vec![], vec![], members[0].1.span);
        for &&(name, _) in members {
            let (inner, outer) = (self.variable(name), self.bind(name));
            patterns.push(self.binder(outer, span));
            parts.push(Expr { kind: ExprKind::Variable(inner), ..self.reference(outer, span) });
        }
        if members.len() == 1 {
            return (patterns.remove(0), parts.remove(0));
        }
        (
            tuple_pattern(&mut self.program.types, patterns, span),
            tuple_of(&mut self.program.types, parts, span),
        )
    }

    fn tie(&mut self, functions: &[&Member], members: &[&Member]) -> Vec<Statement> {
        let names: Vec<_> = members.iter().map(|(name, _)| self.bind(*name)).collect();
        let mut functions = self.functions(functions);
        let values: Vec<_> = members.iter().map(|(_, value)| self.expr(value)).collect();
        let mut unmade: FxHashMap<_, _> = names.iter().map(|&it| (it, Unmade::default())).collect();
        let mut later: FxHashSet<_> = names.iter().copied().collect();
        for (name, value) in names.iter().zip(&values) {
            outside_functions(value, &mut |used| {
                unmade.entry(used).and_modify(|it| it.is_stored_early |= later.contains(&used));
            });
            later.remove(name);
        }
        if let Some(statement) = &mut functions {
            visit::statement_parts_mut(statement, &mut |it| self.read_cells(it, &mut unmade));
        }
        let (mut before, mut afterwards) = (vec![], vec![]);
        for ((name, mut value), (_, written)) in names.into_iter().zip(values).zip(members) {
            self.read_cells(&mut value, &mut unmade);
            let state = unmade.remove(&name).unwrap_or_default();
            self.make_member(name, value, written, state, [&mut before, &mut afterwards]);
        }
        before.into_iter().chain(functions).chain(afterwards).collect()
    }

    /// Makes the cell or the shell of a value `before` the functions, and the value `afterwards`.
    fn make_member(
        &mut self,
        name: VarId,
        value: Expr,
        written: &typed::Expr,
        state: Unmade,
        [before, afterwards]: [&mut Vec<Statement>; 2],
    ) {
        let (span, ty) = (value.span, self.program.variables[name].ty);
        let (binder, reference) = (self.binder(name, span), self.reference(name, span));
        match outermost(written).filter(|_| state.is_stored_early) {
            None => {
                afterwards.push(plain_let(binder, value));
                before.extend(state.cell.map(|cell| self.empty_cell(cell, span)));
                afterwards.extend(state.cell.map(|cell| self.fill_cell(cell, reference)));
            }
            // What stands for a function is one that calls it.
            Some(layer) if makes_closure(layer) => {
                let (cell, parameter) = (self.new_cell(ty), self.temporary(self.type_part(ty, 0)));
                let function = Box::new(self.read_cell(cell, ty, span));
                let call = ExprKind::Apply(function, vec![self.reference(parameter, span)]);
                let body = Box::new(Expr { kind: call, ty: self.type_part(ty, 1), span });
                let forwarder = Expr { kind: ExprKind::Function(vec![parameter], body), ty, span };
                before.extend([self.empty_cell(cell, span), plain_let(binder, forwarder)]);
                afterwards.push(self.fill_cell(cell, value));
            }
            Some(layer) => {
                let shell = self.shell(layer, written.ty);
                let is_whole = !matches!(shell.kind, ExprKind::Primitive(Primitive::Shell, _));
                before.push(plain_let(binder, shell));
                afterwards.push(Statement::Do(match is_whole {
                    true => value,
                    false => primitive(Primitive::Fill, vec![reference, value], Type::UNIT, span),
                }));
            }
        }
    }

    /// Has the expression take the values that have no stand-in yet from their cells.
    fn read_cells(&mut self, expr: &mut Expr, unmade: &mut FxHashMap<VarId, Unmade>) {
        visit::parts_mut(expr, &mut |part| self.read_cells(part, unmade));
        if let ExprKind::Variable(name) = expr.kind
            && let Some(Unmade { is_stored_early: false, cell }) = unmade.get_mut(&name)
        {
            let cell = *cell.get_or_insert_with(|| self.new_cell(expr.ty));
            *expr = self.read_cell(cell, expr.ty, expr.span);
        }
    }
}

/// Visits the variables whose values an expression takes as it is evaluated.
fn outside_functions(expr: &Expr, each: &mut impl FnMut(VarId)) {
    match expr.kind {
        ExprKind::Variable(name) => each(name),
        ExprKind::Function(..) => {}
        _ => visit::parts(expr, &mut |part| outside_functions(part, each)),
    }
}
