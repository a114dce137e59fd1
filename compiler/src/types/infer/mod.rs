//! Inference: one pass over the syntax that resolves names and builds the typed tree.
//!
//! Each expression is checked against the type that its place expects, and the reason for that.
//! The expectation selects between constructors or fields of one name, turns strings into formats,
//! and puts an error at the smallest expression that is wrong. After an error the pass goes on.

mod annotation;
mod arms;
mod binding;
mod build;
mod call;
mod constructor;
mod control;
mod declaration;
mod expression;
mod format;
mod function;
mod item;
mod lookup;
mod operator;
mod pattern;
mod rebuild;
mod record;
mod recursion;
mod report;
mod variable;

pub use item::Summary;
pub use lookup::Home;
pub use variable::COMPARISONS;

use super::Typing;
use super::data::DataId;
use super::library::Deferred;
use super::scope::{DeferredId, Entry, ModuleId, Scope, Table};
use super::store::{Level, TOP, TypeId};
use super::tree::{Expr, Program, VarId};
use crate::source::{Sources, Span};
use crate::syntax::tree as syntax;
use cranelift_entity::{PrimaryMap, SecondaryMap};
use recursion::Recursion;
use report::Report;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// What is known about a program besides its typed tree and its scope.
#[derive(Clone, Default)]
pub struct Environment {
    pub modules: PrimaryMap<ModuleId, Rc<Table>>,
    pub library: FxHashMap<&'static str, Option<ModuleId>>,
    pub deferred: PrimaryMap<DeferredId, Deferred>,
    /// The constructors and fields of each type.
    members: FxHashMap<(DataId, Rc<str>), Entry>,
    /// Where the user's variables are bound.
    pub binders: SecondaryMap<VarId, Option<Span>>,
    /// How many names `include` has copied.
    included: usize,
    names_at_exit: bool,
}

pub struct Checker<'a> {
    pub sources: &'a mut Sources,
    pub program: &'a mut Program,
    pub environment: &'a mut Environment,
    pub scope: Scope,
    pub typing: Typing,
    pub in_library: bool,
    pub level: Level,
    /// The enclosing modules, as `M.N.`.
    pub module_path: String,
    pub report: Report,
    /// The type expected at each span, if that is asked for.
    pub notes: Option<FxHashMap<Span, TypeId>>,
    /// The names whose non-recursive definitions are being checked.
    pub defining: Vec<syntax::Name>,
    /// The names that the top level of the phrase binds, earlier or later.
    pub top_level: Vec<syntax::Name>,
    /// The variables of annotations. They are shared by a whole top-level binding.
    type_variables: FxHashMap<Rc<str>, TypeId>,
    recursion: Recursion,
    /// How many of the enclosing arms are checked twice.
    repeated_arms: u32,
    summary: Summary,
}

/// The type that a place needs.
#[derive(Clone, Copy)]
pub struct Expected {
    pub ty: TypeId,
    pub because: Because,
}

/// What makes a place need its type.
#[derive(Clone, Copy)]
pub enum Because {
    Unknown,
    Annotation(Span),
    /// The place is an argument of this function or operator, which has this type.
    Argument(Span, TypeId),
    /// The declaration of the constructor or field named here.
    Declaration(Span),
    /// An earlier one of the same kind, such as a "branch", and its type.
    Sibling(Span, &'static str, TypeId),
    Pattern(Span),
    Scrutinee(Span, TypeId),
    /// This `if` has no `else`.
    NoElse(Span),
    /// A rule of the language, as a sentence.
    Rule(&'static str),
}

impl Expected {
    pub fn new(ty: TypeId, because: Because) -> Self {
        Self { ty, because }
    }

    /// The expectation for a part of the value.
    fn part(self, ty: TypeId) -> Self {
        Self { ty, ..self }
    }
}

impl<'a> Checker<'a> {
    pub fn new(
        sources: &'a mut Sources,
        program: &'a mut Program,
        environment: &'a mut Environment,
    ) -> Self {
        Self {
            sources,
            program,
            environment,
            scope: Scope::default(),
            typing: Typing::Polymorphic,
            in_library: false,
            level: TOP,
            module_path: String::new(),
            report: Report::default(),
            notes: None,
            defining: vec![],
            top_level: vec![],
            type_variables: FxHashMap::default(),
            recursion: Recursion::default(),
            repeated_arms: 0,
            summary: Summary::default(),
        }
    }

    fn fresh(&mut self) -> TypeId {
        self.program.types.variable(self.level)
    }

    fn anything(&mut self) -> Expected {
        Expected::new(self.fresh(), Because::Unknown)
    }

    fn note(&mut self, span: Span, ty: TypeId) {
        if let Some(notes) = &mut self.notes {
            notes.entry(span).or_insert(ty);
        }
    }

    /// Unifies the two types if that is possible. Checking a construct starts with this, so that
    /// its parts learn what is expected. A failure is reported later, when its type is complete.
    fn suggest(&mut self, ty: TypeId, other: TypeId, span: Span) -> bool {
        self.program.types.unify(ty, other, span).is_ok()
    }

    /// Reports an expression that does not have the expected type, and then pretends that it has.
    fn require(&mut self, mut expr: Expr, expected: Expected) -> Expr {
        if let Err(clash) = self.program.types.unify(expr.ty, expected.ty, expr.span)
            && self.typing != Typing::Untyped
        {
            self.error_with(|checker| checker.explain_expression(&expr, expected, clash));
            expr.ty = expected.ty;
        }
        self.check_type_size(expr.span);
        expr
    }

    /// As `require`, for a pattern.
    fn require_pattern(&mut self, ty: TypeId, span: Span, expected: Expected) {
        if let Err(clash) = self.program.types.unify(ty, expected.ty, span)
            && self.typing != Typing::Untyped
        {
            self.error_with(|checker| checker.explain_pattern(ty, span, expected, clash));
        }
    }

    /// Checks the right-hand side of a `let`, one level deeper.
    fn deeper<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        self.level += 1;
        let result = check(self);
        self.level -= 1;
        if self.level == TOP {
            self.type_variables.clear();
        }
        result
    }

    /// Undoes the definitions that `check` makes.
    fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.scope.mark();
        let result = check(self);
        self.scope.restore(mark);
        result
    }
}
