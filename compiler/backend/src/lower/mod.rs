//! From the specialised tree to the IR.
//!
//! Values become words ([`form`]), patterns become decision trees ([`matching`]), functions are
//! lifted out with their free variables as extra parameters ([`function`]), and comparing,
//! hashing and printing get code for each type ([`derived`]).

mod arity;
mod builder;
mod data;
mod derived;
mod exceptions;
mod expr;
mod form;
mod function;
mod head;
mod identity;
mod matching;
mod plain_order;
mod primitive;
mod same;
mod shell;
mod stamp;
mod statement;
mod survey;
mod tables;

use crate::ir::op::{Comparison, Op};
use crate::ir::{Atom, Atoms, Exit, Function, FunctionId, GlobalId, Kind, MAIN, Module, UNCAUGHT};
use crate::specialise::Specialised;
use arity::Arities;
use builder::Builder;
use cranelift_entity::PrimaryMap;
use exceptions::Exceptions;
use form::Forms;
use identity::Identities;
use rustc_hash::{FxHashMap, FxHashSet};
use same::Same;
use stilt_core::data::DataId;
use stilt_core::suspects::Suspects;
use stilt_core::tree::{Arm, Expr, Pattern, Program, Statement, VarId, Variable};
use stilt_core::types::{Type, TypeKind};
use stilt_runtime::abi::{self, MAX_FIELDS};
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::{FileId, Sources, Span};
use survey::Constructed;

/// A position has no room for a file, so the lines of the files that others name are numbered on
/// from where no main file reaches. This gives the number before each file's first.
pub fn first_lines(sources: &Sources) -> impl Iterator<Item = (FileId, u32)> {
    sources.modules().scan(1_u32 << 30, |next, (file, _)| {
        let first = *next;
        *next = first.saturating_add(sources.file(file).text.len() as u32 + 1);
        Some((file, first))
    })
}

pub fn lower(
    source: &Program,
    mut specialised: Specialised,
    sources: &Sources,
) -> Result<Module, Diagnostic> {
    let (arities, exceptions) =
        (Arities::new(&specialised.program), Exceptions::new(&specialised, sources));
    let (constructed, mut types) =
        (Constructed::new(&specialised), specialised.program.types.clone());
    let same = Same::new(&specialised, &mut types, &constructed);
    let stamped = identity::stamped_types(&specialised, &mut types, &constructed, &same);
    let observed = tables::observed(&specialised, &mut types, &constructed);
    let identities = Identities::new(&mut specialised, &stamped);
    let (objects, program) = (&shell::types(&specialised) | &same.objects, &specialised.program);
    let mut lowerer = Lowerer {
        first_lines: first_lines(sources).collect(),
        program,
        sources,
        variables: &program.variables,
        exceptions,
        constructed,
        identities,
        same,
        observed,
        plain_orders: FxHashMap::default(),
        forms: Forms::new(&specialised, types, arities, stamped, objects),
        suspects: Suspects::default(),
        module: Module::default(),
        top_level: FxHashMap::default(),
        derived: derived::Derived::default(),
        counter: None,
        uncaught: None,
        in_guard: false,
        code: Builder::new(Function::new("main".into(), [], vec![])),
    };
    lowerer.find_suspects(source);
    lowerer.main(&program.statements, program.result.as_ref(), program.on_exit.as_ref());
    lowerer.provide_stack_overflow();
    lowerer.make_counter();
    lowerer.derive_all();
    if lowerer.forms.too_wide {
        let title =
            format!("a tuple, record or closure passes the limit of {} words", MAX_FIELDS - 1);
        return Err(Diagnostic::error(title).hint("an array or a list can be any length"));
    }
    Ok(lowerer.module)
}

struct Lowerer<'p> {
    program: &'p Program,
    sources: &'p Sources,
    variables: &'p PrimaryMap<VarId, Variable>,

    exceptions: Exceptions,
    constructed: Constructed,
    identities: Identities,
    same: Same,
    /// The types of the hash tables that must be as OCaml's are.
    observed: FxHashSet<Type>,
    /// By their types, the functions that are `compare` itself.
    plain_orders: FxHashMap<Type, Option<FunctionId>>,
    suspects: Suspects,
    forms: Forms<'p>,
    module: Module,
    top_level: FxHashMap<VarId, Binding>,
    derived: derived::Derived,
    /// The `int ref` that stamps are taken from.
    counter: Option<GlobalId>,
    /// The exception that is ending the program, where `on_exit` runs after one.
    uncaught: Option<Atom>,
    in_guard: bool,
    first_lines: FxHashMap<FileId, u32>,
    /// The function being written.
    code: Builder,
}

/// What a source variable has become.
#[derive(Clone)]
enum Binding {
    Value(Atoms),
    Global(Vec<GlobalId>),
    /// A function whose code is known, with the free variables that a call passes along.
    Function(FunctionId, Atoms),
    /// A top-level function of the library. It takes the position to blame as its last argument.
    Library(FunctionId),
}

impl Lowerer<'_> {
    fn main(&mut self, statements: &[Statement], result: Option<&Expr>, on_exit: Option<&Expr>) {
        assert_eq!([self.declare(), self.declare()], [MAIN, UNCAUGHT]);
        let [failed, failed_again] = [(); 2].map(|()| self.code.handler_block());
        self.code.handler = Some(failed);
        statements.iter().for_each(|statement| self.top_level_statement(statement));
        if let Some(result) = result {
            let value = self.value(result);
            if !self.program.as_ocaml
                && !matches!(self.forms.types.get(result.ty), TypeKind::Tuple(parts) if parts.is_empty())
            {
                self.show_result(result.ty, &value);
                self.code.perform(Op::Runtime("stilt_show_print"), &[]);
            }
        }
        self.code.handler = Some(failed_again);
        on_exit.into_iter().for_each(|hooks| _ = self.value(hooks));
        self.code.perform(Op::Runtime("stilt_exit"), &[Atom::Int(0)]);
        self.code.end(Exit::Unreachable, &[]);

        let exception = self.code.enter(failed);
        self.uncaught = Some(exception[0]);
        let ignored = self.code.handler_block();
        self.code.handler = Some(ignored);
        // An overflow that nothing catches ends the program at once, whether or not it was raised.
        if self.exceptions.catches_overflow {
            let is_overflow = self.code.compare(Comparison::Less, exception[1], Atom::Int(0));
            self.code.leave_if(is_overflow, ignored, &exception);
        }
        on_exit.into_iter().for_each(|hooks| _ = self.value(hooks));
        self.code.end(Exit::Fail, &exception);
        // What an `at_exit` function raises must not hide the first exception.
        self.code.enter(ignored);
        self.code.end(Exit::Fail, &exception);
        let exception = self.code.enter(failed_again);
        self.code.end(Exit::Fail, &exception);
        self.module.functions[MAIN] = self.code.function.clone();

        let report = Function::new("uncaught".into(), [Kind::Pointer, Kind::Int], vec![]);
        self.define(UNCAUGHT, report, |it, params| {
            let exn = it.forms.builtin(DataId::EXN);
            it.show(exn, &params[..1], false);
            it.code.perform(Op::Runtime("stilt_uncaught"), &params[1..]);
        });
    }

    fn find_suspects(&mut self, source: &Program) {
        self.suspects.add(source);
        let placed = |(span, name)| (self.position(span), name);
        let all = self.suspects.descriptions();
        self.module.suspects = all.map(|it| it.map(placed).unwrap_or_default()).collect();
    }

    /// Reserves an id, so that a function can be called before it is written.
    fn declare(&mut self) -> FunctionId {
        self.module.functions.push(Function::new("".into(), [], vec![]))
    }

    /// Writes the body of a function, given its parameters.
    fn define(&mut self, id: FunctionId, empty: Function, body: impl FnOnce(&mut Self, &[Atom])) {
        let params = crate::ir::atoms(empty.params());
        let outer = std::mem::replace(&mut self.code, Builder::new(empty));
        body(self, &params);
        self.module.functions[id] = std::mem::replace(&mut self.code, outer).function;
    }

    fn in_library(&self, span: Span) -> bool {
        self.sources.file(span.file).library
    }

    /// The position that an error here is reported at.
    fn site(&self, span: Span) -> Atom {
        if self.in_library(span) {
            return self.code.site;
        }
        Atom::Int(self.position(span))
    }

    fn position(&self, span: Span) -> i64 {
        let (position, first) = (self.sources.position(span), self.first_lines.get(&span.file));
        abi::site(first.unwrap_or(&0) + position.line, position.column)
    }
}
