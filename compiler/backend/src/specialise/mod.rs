//! Monomorphisation: a copy of each reachable definition for each type it is used at.
//!
//! The statements of a block are visited twice. Going forward they declare their variables, and
//! going back they are copied, by which time every use of them has been seen.

mod copy;
pub mod ground;
mod share;

use cranelift_entity::{EntityRef, PrimaryMap};
use ground::{GroundTypes, Known, MAX_TYPE_DEPTH, MAX_TYPES};
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;
use stilt_core::data::{Constructor, ConstructorId};
use stilt_core::tree::{self, Expr, ExprKind, PatternKind, Program, Statement, VarId, Variable};
use stilt_core::types::Type;
use stilt_core::types::{Substitution, TypeVar};
use stilt_core::visit;
use stilt_syntax::diagnostic::Diagnostic;

/// How many expressions may be copied beyond the first copy of each definition.
const MAX_COPIED: usize = 500_000;

/// A program in which every type is ground and every binder has a new id.
pub struct Specialised {
    pub types: GroundTypes,
    pub variables: PrimaryMap<VarId, Variable>,
    /// The variable that each is a copy of.
    pub originals: PrimaryMap<VarId, VarId>,
    pub statements: Vec<Statement>,
    pub result: Option<Expr>,
    pub on_exit: Option<Expr>,
}

impl Specialised {
    /// Visits every expression, each before those inside it.
    pub fn everywhere(&self, mut each: impl FnMut(&Expr)) {
        let mut outermost = |expr| visit::everywhere(expr, &mut each);
        self.statements.iter().for_each(|it| visit::statement_parts(it, &mut outermost));
        self.result.iter().chain(&self.on_exit).for_each(outermost);
    }
}

/// Also gives the program with the constructors that have been copied, which is the one to lower with.
pub fn specialise(program: &Program) -> Result<(Cow<'_, Program>, Specialised), Diagnostic> {
    if program.is_untyped {
        return Err(limit_error());
    }
    let state = State { types: GroundTypes::new(program), ..State::default() };
    let mut it = Specialiser { program, state };
    let library = program.library.iter().map(|statement| (statement, true));
    let user = program.statements.iter().map(|statement| (statement, false));
    let (statements, [result, on_exit]) = it.block(library.chain(user), |it| {
        [&program.result, &program.on_exit].map(|expr| expr.as_ref().map(|expr| it.expr(expr)))
    });
    if it.over_limit() {
        return Err(limit_error());
    }
    let State { types, variables, originals, constructors, .. } = it.state;
    let mut program = Cow::Borrowed(program);
    for (original, mut fields) in constructors {
        let original = program.constructors[original].clone();
        fields.drain(..original.hidden_fields());
        program.to_mut().add_constructor(Constructor { fields, existentials: vec![], ..original });
    }
    Ok((program, Specialised { types, variables, originals, statements, result, on_exit }))
}

pub fn limit_error() -> Diagnostic {
    Diagnostic::error("this program passes the limit on specialisation").hint(format!(
        "native code has a copy of each polymorphic definition for each type it is used at: up to \
         {MAX_COPIED} copied expressions and {MAX_TYPES} types, nested {MAX_TYPE_DEPTH} deep; \
         `stilt interp` has no such limit"
    ))
}

struct Specialiser<'p> {
    program: &'p Program,
    state: State,
}

#[derive(Default)]
struct State {
    types: GroundTypes,
    variables: PrimaryMap<VarId, Variable>,
    originals: PrimaryMap<VarId, VarId>,
    /// What each variable of the original means in the copy under way.
    meanings: FxHashMap<VarId, Meaning>,
    /// For each polymorphic statement in scope, the copies it still owes.
    owed: Vec<Vec<Instance>>,
    used: FxHashSet<VarId>,
    constructors: IndexSet<(ConstructorId, Vec<Type>)>,
    bound: Substitution,
    known: Known,
    /// The definitions that have been copied, and whether one is being copied again now.
    copied_once: FxHashSet<VarId>,
    repeating: bool,
    repeated: usize,
}

enum Meaning {
    Single(VarId),
    /// The copies so far, where in `owed` to ask for more, and the place in a recursive group.
    Generic {
        copies: FxHashMap<Type, VarId>,
        statement: usize,
        place: usize,
    },
}

#[derive(Clone, Copy)]
struct Instance {
    original: VarId,
    copy: VarId,
    place: usize,
}

/// A statement that has declared its variables.
enum Declared<'p> {
    Let { pattern: tree::Pattern, value: &'p Expr, optional: bool },
    Generic(&'p tree::Pattern, &'p Expr),
    Recursive(&'p [(VarId, Expr)]),
    Do(&'p Expr),
}

impl<'p> Specialiser<'p> {
    fn over_limit(&self) -> bool {
        self.state.repeated > MAX_COPIED || self.state.types.over_limit()
    }

    fn ground(&mut self, ty: Type) -> Type {
        let State { types, bound, known, .. } = &mut self.state;
        types.ground(ty, bound, known)
    }

    /// Copies statements, each with whether it may be left out if unused, and what they scope over.
    fn block<R>(
        &mut self,
        statements: impl Iterator<Item = (&'p Statement, bool)>,
        body: impl FnOnce(&mut Self) -> R,
    ) -> (Vec<Statement>, R) {
        let declared: Vec<_> =
            statements.map(|(it, optional)| self.declare(it, optional)).collect();
        let body = body(self);
        let mut copies = Vec::new();
        declared.into_iter().rev().for_each(|statement| self.define(statement, &mut copies));
        copies.reverse();
        (copies, body)
    }

    fn declare(&mut self, statement: &'p Statement, optional: bool) -> Declared<'p> {
        match statement {
            Statement::Do(expr) => Declared::Do(expr),
            Statement::Let { pattern, value, generic } if generic.is_empty() => {
                let optional = optional || matches!(value.kind, ExprKind::Function(..));
                Declared::Let { pattern: self.binding_pattern(pattern), value, optional }
            }
            Statement::Let { pattern, value, .. } => {
                self.declare_generic(pattern.variables());
                Declared::Generic(pattern, value)
            }
            Statement::Recursive { functions: group, .. } => {
                self.declare_generic(group.iter().map(|(name, _)| *name).collect());
                Declared::Recursive(group)
            }
        }
    }

    fn declare_generic(&mut self, names: Vec<VarId>) {
        let statement = self.state.owed.len();
        self.state.owed.push(Vec::new());
        for (place, name) in names.into_iter().enumerate() {
            let meaning = Meaning::Generic { copies: FxHashMap::default(), statement, place };
            self.state.meanings.insert(name, meaning);
        }
    }

    fn define(&mut self, statement: Declared<'p>, copies: &mut Vec<Statement>) {
        match statement {
            Declared::Do(expr) => copies.push(Statement::Do(self.expr(expr))),
            Declared::Let { pattern, value, optional } => {
                let used = |name: &VarId| self.state.used.contains(name);
                if !optional || pattern.variables().iter().any(used) {
                    copies.push(Statement::Let {
                        pattern,
                        value: self.expr(value),
                        generic: vec![],
                    });
                }
            }
            Declared::Generic(pattern, value) if !self.program.is_repeatable(value) => {
                copies.extend(self.share(pattern, value));
            }
            Declared::Generic(pattern, value) => {
                let before = copies.len();
                self.pay(|it, instance| {
                    copies.push(it.generic_let(pattern, value, Some(instance)))
                });
                // Even unused, a pattern may fail to match.
                let is_total = || {
                    matches!(pattern.kind, PatternKind::Variable(_)) && self.program.is_value(value)
                };
                if copies.len() == before && !is_total() {
                    copies.push(self.generic_let(pattern, value, None));
                }
            }
            Declared::Recursive(group) => {
                let mut functions = Vec::new();
                self.pay(|it, instance| {
                    functions.push((instance.copy, it.expr(&group[instance.place].1)));
                });
                if !functions.is_empty() {
                    copies.push(Statement::Recursive { generic: vec![], functions });
                }
            }
        }
    }

    fn generic_let(
        &mut self,
        pattern: &'p tree::Pattern,
        value: &'p Expr,
        instance: Option<Instance>,
    ) -> Statement {
        let value = self.expr(value);
        for name in pattern.variables() {
            self.bind(name);
        }
        if let Some(Instance { original, copy, .. }) = instance {
            self.state.meanings.insert(original, Meaning::Single(copy));
        }
        Statement::Let { pattern: self.pattern(pattern), value, generic: vec![] }
    }

    /// Makes the copies that the innermost polymorphic statement owes, each under its own types.
    fn pay(&mut self, mut copy: impl FnMut(&mut Self, Instance)) {
        while let Some(instance) = self.state.owed.last_mut().and_then(Vec::pop) {
            if self.over_limit() {
                break;
            }
            let outer_known = std::mem::take(&mut self.state.known);
            let outer_repeating = self.state.repeating;
            self.state.repeating |= !self.state.copied_once.insert(instance.original);
            let newly_bound = self.bind_type_variables(instance);
            copy(self, instance);
            for variable in newly_bound {
                self.state.bound.remove(&variable);
            }
            (self.state.known, self.state.repeating) = (outer_known, outer_repeating);
        }
        self.state.owed.pop();
    }

    /// Matches the declared type against the wanted one, and returns the variables that decides.
    fn bind_type_variables(&mut self, instance: Instance) -> Vec<TypeVar> {
        let State { types, variables, bound, .. } = &mut self.state;
        let declared = self.program.variables[instance.original].ty;
        types.bind(declared, variables[instance.copy].ty, bound)
    }

    /// An added constructor that carries a `(type a)` has a copy for each layout of its fields.
    fn constructor(
        &mut self,
        id: ConstructorId,
        fields: impl Iterator<Item = Type>,
    ) -> ConstructorId {
        if self.program.constructors[id].existentials.is_empty() {
            return id;
        }
        let (index, _) = self.state.constructors.insert_full((id, fields.collect()));
        ConstructorId::new(self.program.constructors.len() + index)
    }

    /// Gives a binder its id in the copy under way.
    fn bind(&mut self, original: VarId) -> VarId {
        let Variable { name, ty } = &self.program.variables[original];
        let variable = Variable { name: name.clone(), ty: self.ground(*ty) };
        let copy = self.state.variables.push(variable);
        self.state.originals.push(original);
        self.state.meanings.insert(original, Meaning::Single(copy));
        copy
    }

    fn copy_of(&self, binder: VarId) -> VarId {
        match self.state.meanings[&binder] {
            Meaning::Single(copy) => copy,
            Meaning::Generic { .. } => unreachable!("a binder is bound before it is copied"),
        }
    }

    fn use_variable(&mut self, original: VarId, ty: Type) -> VarId {
        let State { meanings, variables, originals, owed, used, .. } = &mut self.state;
        match meanings.get_mut(&original).expect("a variable is declared before its use") {
            Meaning::Single(copy) => {
                used.insert(*copy);
                *copy
            }
            Meaning::Generic { copies, statement, place } => {
                *copies.entry(ty).or_insert_with(|| {
                    let name = self.program.variables[original].name.clone();
                    let copy = variables.push(Variable { name, ty });
                    originals.push(original);
                    owed[*statement].push(Instance { original, copy, place: *place });
                    copy
                })
            }
        }
    }
}
