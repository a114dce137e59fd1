//! Desugaring: from the checker's typed tree to Core.
//!
//! The typed tree is only read, and a node may be translated many times. Each time its binders get
//! new variables. The checker's ids become Core's in `types`, `data` and `environment`, which ask
//! `frame` where the items of modules really are.

mod arms;
mod build;
mod call;
mod cell;
mod chain;
mod data;
mod environment;
mod equations;
mod erased;
mod expression;
mod forward;
mod frame;
mod function;
mod harmless;
mod lazy_pattern;
mod object;
mod ocaml;
mod package;
mod pattern;
mod rebuild;
mod record;
mod recursion;
mod shell;
mod snapshot;
mod types;
mod view;

use data::Declarations;
use environment::{Environment, Value};
use frame::{FrameId, Frames};
use rustc_hash::FxHashMap;
use stilt_core::tree::{Program, VarId};
use stilt_core::types::Type;
use stilt_core::veil::Veils;
use stilt_syntax::Reading;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::{Sources, Span};
use stilt_types::{Session, tree as typed};
use types::TypeScope;

/// How many types, declarations and modules may each wait for the translation of the next.
const MAX_NESTING: u32 = 40_000;

/// Translates a program, all at once or phrase by phrase. It must be given every phrase that its
/// session accepts, and go back to an earlier state whenever the session does.
#[derive(Clone, Default)]
pub struct Desugarer {
    program: Program,
    environment: Environment,
    declarations: Declarations,
    frames: Frames,
    scope: TypeScope,
    bindings: Vec<Option<VarId>>,
    /// Whether ints wrap around. By default they do if the main file is OCaml.
    pub wraps: Option<bool>,
}

/// The translation of one phrase.
struct Translator<'a> {
    checked: &'a typed::Program,
    sources: &'a Sources,
    program: &'a mut Program,
    environment: &'a mut Environment,
    declarations: &'a mut Declarations,
    frames: &'a mut Frames,
    scope: &'a mut TypeScope,
    frame: FrameId,
    /// The outermost application whose functor is being copied.
    application: Option<Span>,
    /// One of those applications is in a function or a loop.
    is_repeated: bool,
    copied: usize,
    nesting: u32,
    /// The types of the values that `let rec` has tied into cycles.
    cycles: Vec<Type>,
    /// For a constructor that holds a tail call, which of its parts that is.
    late_parts: FxHashMap<Span, u32>,
    /// The objects whose code is being translated, innermost last.
    objects: Vec<object::Assembly>,
    /// The limit that has been passed. From then on the translation means nothing.
    failure: Option<Diagnostic>,
}

impl Desugarer {
    /// Translates what the session's last check added. After an error both must go back.
    pub fn add(&mut self, session: &Session, sources: &Sources) -> Result<(), Diagnostic> {
        let Self { program, environment, declarations, frames, scope, bindings, wraps } = self;
        let checked = session.program();
        program.as_ocaml = checked.reading == Some(Reading::Ml);
        (program.wraps, program.is_untyped) =
            (wraps.unwrap_or(program.as_ocaml), checked.is_untyped);
        let mut translator = Translator {
            checked,
            sources,
            program,
            environment,
            declarations,
            frames,
            scope,
            frame: FrameId::default(),
            late_parts: FxHashMap::default(),
            application: None,
            is_repeated: false,
            copied: 0,
            nesting: 0,
            cycles: vec![],
            objects: vec![],
            failure: None,
        };
        translator.phrase();
        let values = session.bound_variables().map(|(name, _)| match translator.value(name) {
            Value::Variable(variable) => Some(variable),
            _ => None,
        });
        *bindings = values.collect();
        translator.failure.map_or(Ok(()), Err)
    }

    /// Its code is that of the last phrase. Ids from earlier phrases stay valid.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The variable behind each of the session's `bindings`, and what its type hides. A primitive
    /// has no variable.
    pub fn bindings(&self, session: &Session) -> impl Iterator<Item = (Option<VarId>, Veils)> {
        let veils = session.bound_variables().map(|(_, ty)| session.program().veils(ty));
        self.bindings.iter().copied().zip(veils)
    }
}

impl Translator<'_> {
    fn phrase(&mut self) {
        let checked = self.checked;
        if self.program.data.is_empty() {
            self.declare_builtins();
        }
        if checked.erases {
            self.any();
        }
        self.program.library = self.statements(&checked.library);
        self.program.statements = self.statements(&checked.statements);
        [self.program.result, self.program.on_exit, self.program.after_phrase] =
            [&checked.result, &checked.on_exit, &checked.after_phrase]
                .map(|expr| expr.as_ref().map(|expr| self.expr(expr)));
        let veils = checked.result.as_ref().map(|result| checked.veils(result.ty));
        self.program.veils = veils.unwrap_or_default();
        self.find_cyclic_types();
        self.box_recursive_types();
        self.scope.end_phrase();
    }

    /// Takes a step of a recursion that the nesting of the source does not bound.
    fn nested<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.nesting >= MAX_NESTING {
            self.fail(
                "a type or a module is defined through too many others",
                format!(
                    "the limit is {MAX_NESTING}; do interfaces hide that a type contains itself?"
                ),
            );
        }
        self.failure.is_none().then(|| {
            self.nesting += 1;
            let result = step(self);
            self.nesting -= 1;
            result
        })
    }

    /// Refuses something that the checker accepts, and that Core cannot carry.
    fn unsupported(&mut self, title: &str, span: Span, hint: &str) {
        self.failure.get_or_insert_with(|| Diagnostic::error(title).label(span, "").hint(hint));
    }

    fn fail(&mut self, title: &str, hint: String) {
        if self.failure.is_none() {
            let mut error = Diagnostic::error(title).hint(hint);
            error.labels.extend(self.application.map(|span| (span, String::new())));
            self.failure = Some(error);
        }
    }
}
