//! Definitions and their uses: which copies are made, and which uses share one.
//!
//! The statements of a block are visited twice. Going forward they declare their variables, and
//! going back they are copied, by which time every use of them has been seen.

use super::Specialiser;
use rustc_hash::{FxHashMap, FxHashSet};
use stilt_core::tree::{Expr, ExprKind, Pattern, PatternKind, Statement, VarId, Variable};
use stilt_core::types::{Substitution, Type, TypeKind, TypeVar};

/// A copy's type may be as deep as one in the source. Without a bound each definition could add to
/// the depth, and later passes recurse over it.
const MAX_DEPTH: u32 = 10_000;

/// `definition` is an index into [`Specialiser::pending`].
pub enum Meaning {
    Single(VarId),
    /// It is polymorphic, and made once for all its uses.
    Once {
        copy: VarId,
        definition: usize,
    },
    /// It is polymorphic, and has these copies so far. `place` is in a recursive group.
    Copied {
        copies: FxHashMap<Type, VarId>,
        definition: usize,
        place: usize,
    },
}

/// A polymorphic definition whose uses are being gathered.
pub struct Pending<'p> {
    generic: &'p [TypeVar],
    instances: Vec<Instance>,
    /// Whether its copies are being made, so that a further use is a recursive one.
    is_under_way: bool,
}

#[derive(Clone, Copy)]
struct Instance {
    original: VarId,
    copy: VarId,
    ty: Type,
    place: usize,
}

/// A statement that has declared its variables. One that is `optional` is left out if unused.
enum Declared<'p> {
    Let { pattern: Pattern, value: &'p Expr, optional: bool },
    Once { pattern: &'p Pattern, value: &'p Expr, optional: bool },
    Copied(&'p Pattern, &'p Expr),
    Recursive(&'p [(VarId, Expr)]),
    Do(&'p Expr),
}

impl<'p> Specialiser<'p> {
    /// Copies statements, each with whether it is optional, and what they scope over.
    pub(super) fn block<R>(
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
            Statement::Let { generic, pattern, value } if generic.is_empty() => {
                let optional = optional || matches!(value.kind, ExprKind::Function(..));
                Declared::Let { pattern: self.binding_pattern(pattern), value, optional }
            }
            Statement::Let { generic, pattern, value }
                if self.may_copy(generic, pattern, value) =>
            {
                self.declare_copied(generic, pattern.variables());
                Declared::Copied(pattern, value)
            }
            Statement::Let { generic, pattern, value } => {
                self.declare_once(generic, &pattern.variables());
                Declared::Once { pattern, value, optional }
            }
            Statement::Recursive { generic, functions } => {
                self.declare_copied(generic, functions.iter().map(|(name, _)| *name).collect());
                Declared::Recursive(functions)
            }
        }
    }

    fn new_pending(&mut self, generic: &'p [TypeVar]) -> usize {
        self.pending.push(Pending { generic, instances: vec![], is_under_way: false });
        self.pending.len() - 1
    }

    fn declare_copied(&mut self, generic: &'p [TypeVar], names: Vec<VarId>) {
        let definition = self.new_pending(generic);
        for (place, name) in names.into_iter().enumerate() {
            let meaning = Meaning::Copied { copies: FxHashMap::default(), definition, place };
            self.meanings.insert(name, meaning);
        }
    }

    /// The variables get their types from [`Self::make_once`].
    pub(super) fn declare_once(&mut self, generic: &'p [TypeVar], names: &[VarId]) {
        let definition = self.new_pending(generic);
        for &name in names {
            let copy = self.new_variable(name, Type::UNIT);
            self.meanings.insert(name, Meaning::Once { copy, definition });
        }
    }

    fn define(&mut self, statement: Declared<'p>, copies: &mut Vec<Statement>) {
        match statement {
            Declared::Do(expr) => copies.push(Statement::Do(self.expr(expr))),
            Declared::Let { pattern, value, optional } => {
                if !optional || pattern.variables().iter().any(|name| self.used.contains(name)) {
                    copies.push(plain_let(pattern, self.expr(value)));
                }
            }
            Declared::Once { pattern, value, optional } => {
                let is_used = self.pending.last().is_some_and(|it| !it.instances.is_empty());
                copies.extend(self.make_once(&pattern.variables(), |it| {
                    (is_used || !optional).then(|| plain_let(it.pattern(pattern), it.expr(value)))
                }));
            }
            Declared::Copied(pattern, value) => {
                let before = copies.len();
                self.make_copies(|it, instance| {
                    copies.push(it.copy_let(pattern, value, Some(instance)));
                });
                // Even unused, a pattern may fail to match.
                let is_total = || {
                    matches!(pattern.kind, PatternKind::Variable(_)) && self.source.is_value(value)
                };
                if copies.len() == before && !is_total() {
                    copies.push(self.copy_let(pattern, value, None));
                }
            }
            Declared::Recursive(group) => {
                let mut functions = Vec::new();
                self.make_copies(|it, instance| {
                    functions.push((instance.copy, it.expr(&group[instance.place].1)));
                });
                if !functions.is_empty() {
                    copies.push(Statement::Recursive { generic: vec![], functions });
                }
            }
        }
    }

    fn copy_let(&mut self, pattern: &Pattern, value: &'p Expr, of: Option<Instance>) -> Statement {
        let (value, names) = (self.expr(value), pattern.variables());
        // A later copy may yet turn to the shared one, which it finds through these.
        let outer: Vec<_> = names.iter().filter_map(|it| self.meanings.remove_entry(it)).collect();
        names.into_iter().for_each(|name| _ = self.bind(name));
        self.meanings.extend(of.map(|it| (it.original, Meaning::Single(it.copy))));
        let pattern = self.pattern(pattern);
        self.meanings.extend(outer);
        plain_let(pattern, value)
    }

    /// Ends the innermost polymorphic definition with a copy for each instance that is allowed one.
    fn make_copies(&mut self, mut copy: impl FnMut(&mut Self, Instance)) {
        let definition = self.pending.len() - 1;
        self.pending[definition].is_under_way = true;
        while let Some(instance) = self.pending[definition].instances.pop() {
            let Instance { original, ty, .. } = instance;
            if !self.budget.allows_copy(original) || self.is_too_deep(instance) {
                let shared = self.shared_type(definition, original, ty);
                if shared != ty {
                    let shared = self.copy_at(original, shared);
                    self.aliases.insert(instance.copy, shared);
                    continue;
                }
            }
            let outer = self.budget.begin_copy(original);
            self.under(self.arguments(original, ty), |it| copy(it, instance));
            self.budget.end_copy(outer);
        }
        self.pending.pop();
    }

    /// Ends the innermost polymorphic definition with one copy. A type variable is what the uses
    /// agree on, or else `Any`.
    pub(super) fn make_once<R>(&mut self, names: &[VarId], copy: impl FnOnce(&mut Self) -> R) -> R {
        let Pending { generic, instances, .. } = self.pending.pop().expect("it was declared");
        let (mut agreed, mut seen) = (Substitution::default(), FxHashSet::default());
        for instance in instances.into_iter().filter(|it| seen.insert((it.original, it.ty))) {
            let may_fix = !self.budget.shares_everything() && !self.is_too_deep(instance);
            let mut arguments = self.arguments(instance.original, instance.ty);
            // A variable that this use does not show may be under a type that is erased.
            if let Some(any) = self.source.any {
                generic.iter().for_each(|&variable| _ = arguments.entry(variable).or_insert(any));
            }
            for (&variable, &ty) in generic.iter().filter_map(|it| arguments.get_key_value(it)) {
                let is_fixed = may_fix && agreed.get(&variable).is_none_or(|&other| other == ty);
                agreed.insert(variable, if is_fixed { ty } else { self.any() });
            }
        }
        self.under(agreed, |it| {
            for &name in names {
                let (copy, ty) = (it.copy_of(name), it.ground(it.source.variables[name].ty));
                it.output.program.variables[copy].ty = ty;
            }
            copy(it)
        })
    }

    fn any(&mut self) -> Type {
        self.has_shared = true;
        self.output.any
    }

    fn is_too_deep(&self, instance: Instance) -> bool {
        self.output.program.types.depth(instance.ty) > MAX_DEPTH
    }

    /// What the type variables of a variable's type are in an instance of it.
    fn arguments(&self, variable: VarId, instance: Type) -> Substitution {
        let types = &self.output.program.types;
        let (mut found, mut seen) = (Substitution::default(), FxHashSet::default());
        let mut pairs = vec![(self.source.variables[variable].ty, instance)];
        while let Some((declared, wanted)) = pairs.pop() {
            // A tuple of unknown width may be `Any`, and then so is all that it holds.
            let part = |index| types.get(wanted).parts().nth(index).unwrap_or(self.output.any);
            match types.get(declared) {
                _ if types.is_closed(declared) || !seen.insert(declared) => {}
                &TypeKind::Variable(variable) => {
                    found.insert(variable, wanted);
                    let components = types.components(variable).iter();
                    pairs.extend(components.map(|&(at, ty)| (ty, part(at as usize))));
                }
                kind => pairs.extend(kind.parts().enumerate().map(|(at, ty)| (ty, part(at)))),
            }
        }
        found
    }

    /// The type of the shared copy, given an instance for the variables of outer definitions.
    fn shared_type(&mut self, definition: usize, variable: VarId, instance: Type) -> Type {
        let (generic, mut arguments) =
            (self.pending[definition].generic, self.arguments(variable, instance));
        for (_, ty) in arguments.iter_mut().filter(|(it, _)| generic.contains(it)) {
            *ty = self.any();
        }
        let declared = self.merged.ty(self.source.variables[variable].ty);
        self.output.program.types.substitute(declared, &arguments)
    }

    /// Whether a recursive use has a larger type than the copy that it is in may have, as when
    /// `'a` becomes `'a * 'a`. Copies for such uses would never end.
    fn expands(&self, definition: usize, variable: VarId, used: Type) -> bool {
        let (types, pending) = (&self.output.program.types, &self.pending[definition]);
        let is_kept = |(own, ty): (TypeVar, Type)| match types.get(ty) {
            TypeKind::Variable(other) => own == *other || pending.generic.contains(other),
            _ => types.is_closed(ty),
        };
        pending.is_under_way
            && used != self.source.variables[variable].ty
            && !self.arguments(variable, used).into_iter().all(is_kept)
    }

    /// The copy for a use of a variable, given the use's type in the source.
    pub(super) fn use_variable(&mut self, original: VarId, used: Type) -> VarId {
        let ty = self.ground(used);
        match self.meanings[&original] {
            Meaning::Single(copy) => {
                self.used.insert(copy);
                copy
            }
            Meaning::Once { copy, definition } => {
                self.pending[definition].instances.push(Instance { original, copy, ty, place: 0 });
                copy
            }
            Meaning::Copied { definition, .. } if self.expands(definition, original, used) => {
                let ty = self.shared_type(definition, original, ty);
                self.copy_at(original, ty)
            }
            Meaning::Copied { .. } => self.copy_at(original, ty),
        }
    }

    /// Asks for a copy of a definition, unless that has been done.
    fn copy_at(&mut self, original: VarId, ty: Type) -> VarId {
        let next = self.output.program.variables.next_key();
        let Some(Meaning::Copied { copies, definition, place }) = self.meanings.get_mut(&original)
        else {
            unreachable!("the variable has copies")
        };
        let copy = *copies.entry(ty).or_insert(next);
        if copy == next {
            let instance = Instance { original, copy, ty, place: *place };
            self.pending[*definition].instances.push(instance);
            self.new_variable(original, ty);
        }
        copy
    }

    fn new_variable(&mut self, original: VarId, ty: Type) -> VarId {
        let name = self.source.variables[original].name.clone();
        self.output.originals.push(original);
        self.output.program.variables.push(Variable { name, ty })
    }

    /// Gives a binder its id in the copy under way.
    pub(super) fn bind(&mut self, original: VarId) -> VarId {
        let ty = self.ground(self.source.variables[original].ty);
        let copy = self.new_variable(original, ty);
        self.meanings.insert(original, Meaning::Single(copy));
        copy
    }

    pub(super) fn copy_of(&self, binder: VarId) -> VarId {
        match self.meanings[&binder] {
            Meaning::Single(copy) | Meaning::Once { copy, .. } => copy,
            Meaning::Copied { .. } => unreachable!("a binder is bound before it is copied"),
        }
    }
}

fn plain_let(pattern: Pattern, value: Expr) -> Statement {
    Statement::Let { generic: vec![], pattern, value }
}
