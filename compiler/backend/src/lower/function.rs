//! Defining functions and applying them.
//!
//! A function's free variables become its last parameters. A known function is called directly
//! with them, and only one that is used as a value gets a closure.

use super::expr::Destination;
use super::{Binding, Expr, Lowerer, Statement, arity};
use crate::ir::op::{Layout, Op};
use crate::ir::statics::Static;
use crate::ir::{Atom, Atoms, Exit, Function, FunctionId, Kind, Var};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;
use smallvec::smallvec;
use stilt_core::tree::{ExprKind, PatternKind, VarId};
use stilt_core::types::Type;
use stilt_core::visit;

/// With more free words than this, a named function takes them in one object. That bounds the
/// cost of each call, and of a chain of functions that each use the one before.
const MAX_PASSED: usize = 10;
/// The same for an anonymous function, which mostly has a closure to hold them anyway.
const MAX_PASSED_ANONYMOUS: usize = 64;

/// What functions that are defined together take from the scope around them.
struct Environment {
    bindings: IndexMap<VarId, Binding, FxBuildHasher>,
    words: IndexSet<Var, FxBuildHasher>,
    kinds: Vec<Kind>,
    site: Atom,
    /// The object that the words are packed in, and the place of each.
    packed: Option<(Layout, Vec<u16>)>,
}

/// Something that can be called.
#[derive(Clone)]
struct Callee {
    function: Option<FunctionId>,
    /// Passed after the arguments: the free variables of a function, or else a closure.
    captured: Atoms,
    arity: usize,
    ty: Type,
}

impl Lowerer<'_> {
    fn environment(&mut self, functions: &[&Expr], most: usize) -> (Environment, Atoms) {
        let mut bindings = IndexMap::default();
        for function in functions {
            each_mention(function, |name| {
                for name in [name].into_iter().chain(self.identities.of_name(name)) {
                    if let Some(binding) = self.code.locals.get(&name) {
                        bindings.entry(name).or_insert_with(|| binding.clone());
                    }
                }
            });
        }
        let site = self.code.site;
        let held = bindings.values_mut().flat_map(|binding| words_of(binding).iter().copied());
        let words: IndexSet<_, _> = held.chain([site]).filter_map(Atom::var).collect();
        let kinds: Vec<_> = words.iter().map(|&var| self.code.function.vars[var]).collect();
        let mut captured: Atoms = words.iter().copied().map(Atom::Var).collect();
        let packed = (words.len() > most).then(|| self.forms.layout(&kinds, false));
        if let Some((layout, places)) = &packed {
            let mut fields = captured.clone();
            places.iter().zip(&captured).for_each(|(&at, &word)| fields[usize::from(at)] = word);
            captured = smallvec![self.allocate(*layout, 0, false, fields)];
        }
        (Environment { bindings, words, kinds, site, packed }, captured)
    }

    /// Brings an environment into scope, from the parameters that carry it.
    fn open(&mut self, environment: &Environment, params: &[Atom]) {
        let words: Atoms = match &environment.packed {
            None => params.into(),
            Some((layout, places)) => (places.iter().zip(&environment.kinds))
                .map(|(&index, &kind)| {
                    self.code.compute(
                        kind,
                        Op::Field { layout: *layout, index, mutable: false },
                        params,
                    )
                })
                .collect(),
        };
        let inner = |atom: Atom| {
            atom.var()
                .and_then(|var| environment.words.get_index_of(&var))
                .map_or(atom, |at| words[at])
        };
        self.code.site = inner(environment.site);
        for (&name, binding) in &environment.bindings {
            let mut binding = binding.clone();
            words_of(&mut binding).iter_mut().for_each(|word| *word = inner(*word));
            self.code.locals.insert(name, binding);
        }
    }

    /// Defines functions that may call each other, and brings them into scope.
    pub(super) fn define_named(&mut self, group: &[(VarId, &Expr)], library: bool) {
        // A guard is lowered more than once, and its last copy must not be captured.
        group.iter().for_each(|(name, _)| drop(self.code.locals.remove(name)));
        if let [(name, function)] = *group
            && !library
            && let Some(id) = self.as_plain_order(function)
        {
            return drop(self.code.locals.insert(name, Binding::Function(id, Atoms::new())));
        }
        let functions: Vec<_> = group.iter().map(|&(_, function)| function).collect();
        let (environment, captured) = self.environment(&functions, MAX_PASSED);
        let ids: IndexMap<_, _, FxBuildHasher> =
            group.iter().map(|&(name, _)| (name, self.declare())).collect();
        let bind = |id, captured: &[Atom]| match library {
            true => Binding::Library(id),
            false => Binding::Function(id, captured.into()),
        };
        let kinds = if library { vec![Kind::Int] } else { self.kinds(&captured) };
        for &(name, function) in group {
            let label = self.variables[name].name.clone();
            self.define_function(ids[&name], &label, function, &kinds, |it, captured| {
                it.open(&environment, captured);
                if library {
                    it.code.site = captured[0];
                }
                // Only those it names, since a group may be thousands long.
                visit::everywhere(function, |expr| {
                    if let ExprKind::Variable(name) = expr.kind
                        && let Some(&id) = ids.get(&name)
                    {
                        it.code.locals.insert(name, bind(id, captured));
                    }
                });
            });
        }
        self.code.locals.extend(ids.iter().map(|(&name, &id)| (name, bind(id, &captured))));
    }

    fn define_function(
        &mut self,
        id: FunctionId,
        name: &str,
        function: &Expr,
        captured: &[Kind],
        open: impl FnOnce(&mut Self, &[Atom]),
    ) {
        let ExprKind::Function(names, body) = &function.kind else {
            unreachable!("only a function is defined")
        };
        let empty = self.signature(name, function.ty, names.len(), captured);
        self.define(id, empty, |it, params| {
            let (arguments, captured) = it.split_params(function.ty, names.len(), params);
            open(it, captured);
            it.code
                .locals
                .extend(names.iter().copied().zip(arguments.into_iter().map(Binding::Value)));
            it.begin_round(&[body]);
            it.tail(body, Destination::Return);
        });
    }

    fn kinds(&self, words: &[Atom]) -> Vec<Kind> {
        words.iter().map(|&word| self.code.function.kind(word)).collect()
    }

    pub(super) fn signature(
        &mut self,
        name: &str,
        mut ty: Type,
        arity: usize,
        captured: &[Kind],
    ) -> Function {
        let mut params = Vec::new();
        for _ in 0..arity {
            let (param, result) = self.forms.types.arrow(ty);
            params.extend(self.forms.words(param));
            ty = result;
        }
        params.extend(captured);
        Function::new(name.into(), params, self.forms.words(ty).to_vec())
    }

    /// The words of each source parameter, and those that follow.
    fn split_params<'a>(
        &mut self,
        mut ty: Type,
        arity: usize,
        mut params: &'a [Atom],
    ) -> (Vec<Atoms>, &'a [Atom]) {
        let arguments = (0..arity).map(|_| {
            let (param, result) = self.forms.types.arrow(ty);
            let (words, rest) = params.split_at(self.forms.words(param).len());
            (ty, params) = (result, rest);
            words.into()
        });
        (arguments.collect(), params)
    }

    /// The code and the free variables of a function, or of the one that a variable names.
    pub(super) fn known_function(&mut self, expr: &Expr) -> (FunctionId, Atoms) {
        if let ExprKind::Variable(name) = expr.kind {
            return match self.binding(name) {
                Binding::Function(function, captured) => (*function, captured.clone()),
                Binding::Library(function) => (*function, smallvec![self.site(expr.span)]),
                Binding::Value(_) | Binding::Global(_) => {
                    unreachable!("the variable names a function")
                }
            };
        }
        if let Some(id) = self.as_plain_order(expr) {
            return (id, Atoms::new());
        }
        let (environment, captured) = self.environment(&[expr], MAX_PASSED_ANONYMOUS);
        let (id, kinds) = (self.declare(), self.kinds(&captured));
        self.define_function(id, "fun", expr, &kinds, |it, captured| {
            it.open(&environment, captured)
        });
        (id, captured)
    }

    /// Applies a function, perhaps to no arguments. In tail position it may end the block instead
    /// of giving a value.
    pub(super) fn application(
        &mut self,
        function: &Expr,
        arguments: &[Expr],
        tail: bool,
    ) -> Option<Atoms> {
        let callee = match self.forms.arities.of_known(function) {
            Some(arity) => {
                let (id, captured) = self.known_function(function);
                Callee { function: Some(id), captured, arity, ty: function.ty }
            }
            None => {
                let closures = self.value(function);
                self.closure_callee(&closures, function.ty, arguments.len())
            }
        };
        if arguments.is_empty() {
            let closures = self.closures(callee, &[], function.ty);
            return Some(closures.into_iter().chain(self.identity(function)).collect());
        }
        let arguments = self.values(arguments);
        self.code.suspect = crate::ir::Suspect(self.suspects.of_call(function.span).0);
        let value = self.apply(callee, &arguments, tail);
        self.code.suspect = Default::default();
        value
    }

    fn closure_callee(&self, closures: &[Atom], ty: Type, arguments: usize) -> Callee {
        let arities = self.forms.arities.of_closures(ty);
        let chosen = arity::best(arities, arguments);
        Callee { function: None, captured: smallvec![closures[chosen]], arity: arities[chosen], ty }
    }

    fn apply(&mut self, mut callee: Callee, mut arguments: &[Atoms], tail: bool) -> Option<Atoms> {
        while let Some((now, later)) = arguments.split_at_checked(callee.arity) {
            let words: Atoms = now.iter().flatten().chain(&callee.captured).copied().collect();
            if tail && later.is_empty() {
                self.code.tail_call(callee.function, &words);
                return None;
            }
            let ty = self.forms.types.result(callee.ty, callee.arity);
            let kinds = self.forms.words(ty);
            let result = self.code.call(callee.function, &words, &kinds);
            if later.is_empty() {
                return Some(result);
            }
            (callee, arguments) = (self.closure_callee(&result, ty, later.len()), later);
        }
        let ty = self.forms.types.result(callee.ty, arguments.len());
        let mut value = self.closures(callee, arguments, ty);
        value.extend(self.forms.stamped.contains(&ty).then(|| self.new_stamp()));
        Some(value)
    }

    /// The closures of a function that has been given some of its arguments, and has this type now.
    fn closures(&mut self, callee: Callee, given: &[Atoms], ty: Type) -> Atoms {
        let arities = self.forms.arities.of_closures(ty).to_vec();
        arities.into_iter().map(|arity| self.partial(callee.clone(), given, ty, arity)).collect()
    }

    /// A closure that waits for the remaining arguments.
    fn partial(&mut self, mut callee: Callee, given: &[Atoms], ty: Type, arity: usize) -> Atom {
        if let (Some(function), [], true) = (callee.function, given, arity == callee.arity) {
            return self.closure(function, callee.captured);
        }
        let held = given.iter().flatten().chain(&callee.captured).copied();
        let captured: Atoms = held.filter(|word| !word.is_constant()).collect();
        let (id, kinds) = (self.declare(), self.kinds(&captured));
        let empty = self.signature("partial", ty, arity, &kinds);
        self.define(id, empty, |it, params| {
            let (later, captured) = it.split_params(ty, arity, params);
            let mut arguments = given.to_vec();
            let held = arguments.iter_mut().flatten().chain(&mut callee.captured);
            held.filter(|word| !word.is_constant())
                .zip(captured)
                .for_each(|(word, param)| *word = *param);
            arguments.extend(later);
            if let Some(value) = it.apply(callee, &arguments, true) {
                it.code.end(Exit::Return, &value);
            }
        });
        self.closure(id, captured)
    }

    pub(super) fn closure(&mut self, function: FunctionId, captured: Atoms) -> Atom {
        self.forms.layout(&self.kinds(&captured), false);
        if captured.iter().all(|word| word.is_constant()) {
            return self.module.statics.add(Static::Closure(function, captured));
        }
        self.code.compute(Kind::Pointer, Op::Closure(function), &captured)
    }
}

/// Visits the variables that an expression reads, and the stamps that its patterns test.
fn each_mention(expr: &Expr, mut mention: impl FnMut(VarId)) {
    let mut patterns = Vec::new();
    visit::everywhere(expr, |expr| match &expr.kind {
        ExprKind::Variable(name) => mention(*name),
        ExprKind::Match { arms, handlers, .. } => {
            patterns.extend(arms.iter().chain(handlers).map(|arm| &arm.pattern));
        }
        ExprKind::Try(_, handlers) => patterns.extend(handlers.iter().map(|arm| &arm.pattern)),
        ExprKind::Block(statements, _) => patterns.extend(statements.iter().filter_map(|it| {
            if let Statement::Let { pattern, .. } = it { Some(pattern) } else { None }
        })),
        _ => {}
    });
    while let Some(pattern) = patterns.pop() {
        match pattern.kind {
            PatternKind::Stamp(name) => mention(name),
            _ => patterns.extend(pattern.parts()),
        }
    }
}

/// The words that a binding holds in the function it belongs to.
fn words_of(binding: &mut Binding) -> &mut [Atom] {
    match binding {
        Binding::Value(words) | Binding::Function(_, words) => words,
        Binding::Global(_) | Binding::Library(_) => &mut [],
    }
}
