//! Inference: one pass over the syntax that resolves names and builds the typed tree.
//!
//! Each expression is checked against the type that its place expects, and the reason for that.
//! The expectation selects between constructors or fields of one name, turns strings into formats,
//! and puts an error at the smallest expression that is wrong. After an error the pass goes on.
//!
//! The files here are the core of ML. Each further part of OCaml's type system has a folder.

mod abstraction;
mod alias;
mod annotation;
mod approximate;
mod arms;
mod binding;
mod build;
mod call;
mod constructor;
mod control;
mod declaration;
mod erasure;
mod expression;
mod extension;
mod external;
mod format;
mod function;
mod gadts;
mod generalise;
mod index;
mod item;
mod label;
mod lazy;
mod list;
mod lookup;
mod modules;
mod naming;
mod objects;
mod operator;
mod packages;
mod parameter;
mod pattern;
mod place;
mod polymorphism;
mod record;
mod recursion;
mod report;
mod subtyping;
mod synonyms;
mod variable;
mod variants;
mod well_formed;

pub use super::expected::{Because, Expected};
pub(crate) use super::resolve::Home;
pub use arms::RAISES_MATCH_FAILURE;
pub use extension::Extended;
pub use index::{Index, Mention};
pub use item::Summary;
pub use naming::Naming;
pub use report::MAX_WARNINGS;

use super::Typing;
use super::data::DataId;
use super::explain::{Definitions, Explainer};
use super::resolve::{DeferredId, Library, Meaning, Scope};
use super::rules::recursion::Locals;
use super::store::{Birth, GENERIC, Level, TOP, TypeId};
use super::tree::{Expr, Program, VarId};
use cranelift_entity::{PrimaryMap, SecondaryMap};
use modules::{Files, Nesting, Source};
use report::Report;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::mem::{replace, take};
use std::rc::Rc;
use stilt_syntax::source::{FileId, Sources, Span};
use stilt_syntax::tree::Name;

/// What is known about a program besides its typed tree and its scope.
#[derive(Clone, Default)]
pub struct Environment {
    pub library: Library,
    pub files: Files,
    deferred: PrimaryMap<DeferredId, Source>,
    /// Where the user's variables are bound.
    pub binders: SecondaryMap<VarId, Option<Span>>,
    /// The types such as `A` that are used without being declared.
    pub base_types: FxHashMap<Rc<str>, DataId>,
    /// Phrases come one after another, and each result is shown.
    pub is_interactive: bool,
    /// Kept only for an editor.
    pub index: Option<Box<Index>>,
}

pub struct Checker<'a> {
    pub sources: &'a mut Sources,
    pub program: &'a mut Program,
    pub environment: &'a mut Environment,
    pub scope: Scope,
    pub typing: Typing,
    pub in_library: bool,
    /// The text is no `.ml` file, so it has Stilt's own names, base types and overloaded arithmetic.
    pub as_in_notes: bool,
    pub level: Level,
    /// The level between the items of the innermost module.
    outermost: Level,
    pub nesting: Nesting,
    pub naming: Naming,
    pub report: Report,
    /// Kept only if they are asked for.
    pub notes: Option<Notes>,
    definitions: Definitions,
    /// The variables of annotations. They are shared by a whole item of a module.
    type_variables: FxHashMap<Rc<str>, TypeId>,
    /// When that item began.
    item_birth: Birth,
    /// The level of the innermost `(type a)`.
    abstraction_level: Level,
    unfinished: FxHashMap<VarId, recursion::Unfinished>,
    locals: Locals,
    /// The variables that the declaration at hand has not declared before using them.
    undeclared: Vec<(TypeId, Name)>,
    /// The modules and types that patterns bind, by the variables that stand for them.
    disguised: FxHashMap<VarId, Meaning>,
    objects: objects::Objects,
    /// The types that are being declared together, and whether this is in a `constraint` of one.
    group: rustc_hash::FxHashSet<crate::data::DataId>,
    in_constraint: bool,
    /// Each use of one of them that is no synonym, with a tuple of its arguments.
    sibling_uses: Vec<(crate::data::DataId, TypeId, Span)>,
    /// For the name of a type in the body of a recursive module, the type that its signature has.
    anchors: FxHashMap<Span, crate::data::DataId>,
    summary: Summary,
}

/// What derivations are drawn from.
#[derive(Default)]
pub struct Notes {
    /// The type expected at each span.
    pub expected: FxHashMap<Span, TypeId>,
    /// For a predefined value, a constructor, a field or a type, by the span of its name: the
    /// declared types of its parts, and last that of the whole.
    pub signatures: FxHashMap<Span, Vec<TypeId>>,
    /// The schemes of the names that are generalised, by where each name starts. Generalising is
    /// done in place, so later a type no longer shows which `let` its variables belong to.
    pub schemes: BTreeMap<(FileId, u32), Scheme>,
    /// Likewise, those that annotations give to names inside their own recursive definitions.
    pub recursive_schemes: BTreeMap<(FileId, u32), Scheme>,
    /// The type variables of a judgement are unknowns, and so are Greek letters.
    pub has_unknowns: bool,
}

/// The quantified variables, and the type.
pub type Scheme = (Vec<TypeId>, TypeId);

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
            as_in_notes: false,
            level: TOP,
            outermost: TOP,
            nesting: Nesting::default(),
            naming: Naming::default(),
            report: Report::default(),
            notes: None,
            definitions: Definitions::default(),
            type_variables: FxHashMap::default(),
            item_birth: Birth::default(),
            abstraction_level: TOP,
            unfinished: FxHashMap::default(),
            locals: Locals::default(),
            undeclared: vec![],
            disguised: FxHashMap::default(),
            objects: objects::Objects::default(),
            group: Default::default(),
            in_constraint: false,
            sibling_uses: vec![],
            anchors: Default::default(),
            summary: Summary::default(),
        }
    }

    pub fn explain(&self) -> Explainer<'_> {
        let Self { sources, program, environment, typing, definitions, .. } = self;
        let Environment { binders, base_types, .. } = &**environment;
        Explainer {
            sources,
            program,
            names: self.names(),
            typing: *typing,
            binders,
            base_types,
            definitions,
        }
    }

    /// Whether the text at hand means what OCaml means by it.
    fn is_ocaml(&self) -> bool {
        !self.as_in_notes && !self.in_library
    }

    fn fresh(&mut self) -> TypeId {
        self.program.types.variable(self.level)
    }

    fn anything(&mut self) -> Expected {
        Expected::new(self.fresh(), Because::Unknown)
    }

    fn note(&mut self, span: Span, ty: TypeId) {
        if let Some(notes) = &mut self.notes {
            notes.expected.entry(span).or_insert(ty);
        } else if let Some(index) = self.index_mut() {
            index.types.entry(span).or_insert(ty);
        }
    }

    /// An editor shows the type that a phrase has, and not the one that was expected of it.
    fn note_misfit(&mut self, span: Span, ty: TypeId) {
        self.index_mut().into_iter().for_each(|index| _ = index.misfits.insert(span, ty));
    }

    /// Notes what is quantified in the type of a name, which has just been closed.
    fn note_quantifiers(&mut self, name: Span, ty: TypeId, is_recursive: bool) {
        let Some(notes) = &mut self.notes else { return };
        let quantified = self.program.types.variables_below(ty, GENERIC - 1);
        let schemes = if is_recursive { &mut notes.recursive_schemes } else { &mut notes.schemes };
        schemes.extend(
            (!quantified.is_empty()).then_some(((name.file, name.start), (quantified, ty))),
        );
    }

    fn has_unknowns(&self) -> bool {
        self.notes.as_ref().is_some_and(|notes| notes.has_unknowns)
    }

    /// Notes the types that the declaration of the name at `span` gives its parts and its whole.
    fn note_signature(&mut self, span: Span, signature: impl FnOnce(&mut Program) -> Vec<TypeId>) {
        if let Some(notes) = &mut self.notes {
            notes.signatures.insert(span, signature(self.program));
        }
    }

    /// Unifies the two types if that is possible. Checking a construct starts with this, so that
    /// its parts learn what is expected. A failure is reported later, when its type is complete.
    pub fn try_unify(&mut self, ty: TypeId, other: TypeId, span: Span) -> bool {
        self.program.unify(ty, other, span).is_ok()
    }

    /// Reports an expression that does not have the expected type, and then pretends that it has.
    fn require(&mut self, expr: Expr, expected: Expected) -> Expr {
        let mut expr = match self.typing {
            Typing::Untyped => self.without_optionals(expr, expected.ty),
            _ => expr,
        };
        if let Err(clash) = self.program.unify(expr.ty, expected.ty, expr.span)
            && self.typing != Typing::Untyped
        {
            self.error_with(|checker| checker.explain().expression(&expr, expected, clash));
            self.note_misfit(expr.span, expr.ty);
            expr.ty = expected.ty;
        }
        self.check_type_size(expr.span);
        expr
    }

    /// As `require`, for a pattern.
    fn require_pattern(&mut self, ty: TypeId, span: Span, expected: Expected) {
        if let Err(clash) = self.program.unify(ty, expected.ty, span)
            && self.typing != Typing::Untyped
        {
            self.error_with(|checker| checker.explain().pattern(ty, span, expected, clash));
            self.note_misfit(span, ty);
        }
    }

    /// As `require`, for a type that is written at `span`.
    fn require_type(&mut self, ty: TypeId, span: Span, expected: Expected) {
        if let Err(clash) = self.program.unify(ty, expected.ty, span) {
            self.error_with(|checker| checker.explain().written_type(ty, span, expected, clash));
        }
    }

    /// Checks the right-hand side of a `let`, one level deeper.
    pub fn deeper<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        if self.level == self.outermost {
            self.item_birth = self.program.types.now();
        }
        self.level += 1;
        let result = check(self);
        self.level -= 1;
        if self.level == self.outermost {
            self.type_variables.clear();
        }
        result
    }

    /// Checks the items of a module, each of which has type variables of its own.
    pub fn as_outermost<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (take(&mut self.type_variables), replace(&mut self.outermost, self.level));
        let (birth, result) = (self.item_birth, check(self));
        (self.type_variables, self.outermost) = outer;
        self.item_birth = birth;
        result
    }

    /// Undoes the definitions that `check` makes.
    pub fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.scope.mark();
        let result = check(self);
        self.scope.restore(mark);
        result
    }
}
