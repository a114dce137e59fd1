//! Checks that a program is well-typed Core. One that fails shows a fault of the compiler.
//!
//! - A variable or a type variable has one binder, and is used only in the scope of that.
//! - A use of a variable has its type, with any types for the `generic` variables of its binder
//!   and for no others. One with components takes only a type that has them.
//! - The parts of an expression or a pattern have the types that its form asks for: those of the
//!   primitive's signature, or of the constructor's or the record's declaration.
//! - A stamped constructor is matched only with a `Stamp` or a wildcard for its hidden field.
//! - A record is made with each field once, and only a mutable field is set.
//! - A pattern binds no variable twice, and the sides of an or-pattern bind the same ones.
//! - `Recursive` binds only functions, and the function of an `Apply` is no `Apply`.
//! - Where types must be equal, `Any` and a type that a GADT refines may stand for any other. But
//!   what is taken apart, or made, has a type of the right form.
//! - A named type has as many arguments as parameters, and its fields mention no other variables.

mod expression;
mod pattern;
mod signature;
mod types;

use super::tree::{Expr, ExprKind, Program, Statement, VarId};
use super::types::{Type, TypeVar};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;
use std::mem::replace;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;

/// The first broken invariant, and where the code for it comes from.
#[derive(Debug)]
pub struct Fault {
    pub message: String,
    pub span: Option<Span>,
}

impl Fault {
    pub fn diagnostic(self) -> Diagnostic {
        let error =
            Diagnostic::error(format!("internal error: Core is malformed: {}", self.message));
        self.span.into_iter().fold(error, |error, span| error.label(span, "in the code for this"))
    }
}

type Checked<T = ()> = Result<T, Fault>;

/// Takes a whole program, and not a later phrase of one. An untyped program always passes.
pub fn verify(program: &Program) -> Result<(), Fault> {
    if program.is_untyped {
        return Ok(());
    }
    let mut it = Verifier { program, span: None, scope: Scope::default() };
    it.declarations()?;
    program.library.iter().chain(&program.statements).try_for_each(|first| it.statement(first))?;
    let rest = [&program.result, &program.on_exit, &program.after_phrase];
    rest.into_iter().flatten().try_for_each(|expr| it.expr(expr))
}

struct Verifier<'p> {
    program: &'p Program,
    /// Of the expression or the pattern being checked.
    span: Option<Span>,
    scope: Scope,
}

/// Names a `generic` list by its first variable. An empty one has no name.
type Quantifier = Option<TypeVar>;

#[derive(Clone, Copy, Default, PartialEq)]
enum Binding {
    #[default]
    Ahead,
    InScope(Quantifier),
    Past,
}

#[derive(Default)]
struct Scope {
    variables: SecondaryMap<VarId, Binding>,
    /// Those in scope, innermost last.
    stack: Vec<VarId>,
    quantifiers: SecondaryMap<TypeVar, Quantifier>,
    type_variables: SecondaryMap<TypeVar, bool>,
    /// The types whose variables are known to be in scope, and the same in the order found.
    valid: FxHashSet<Type>,
    trail: Vec<Type>,
    /// The uses that are known to be instances.
    instances: FxHashSet<(VarId, Type)>,
}

impl Verifier<'_> {
    fn fault<T>(&self, message: impl Into<String>) -> Checked<T> {
        Err(Fault { message: message.into(), span: self.span })
    }

    fn require(&self, holds: bool, otherwise: &str) -> Checked {
        if holds { Ok(()) } else { self.fault(otherwise) }
    }

    fn at<T>(&mut self, span: Span, check: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        let outer = self.span.replace(span);
        let result = check(self)?;
        self.span = outer;
        Ok(result)
    }

    fn name(&self, variable: VarId) -> String {
        format!("`{}` ({variable})", self.program.variables[variable].name)
    }

    fn bind(&mut self, variable: VarId, quantifier: Quantifier) -> Checked {
        let before = replace(&mut self.scope.variables[variable], Binding::InScope(quantifier));
        if before != Binding::Ahead {
            return self.fault(format!("{} is bound twice", self.name(variable)));
        }
        self.scope.stack.push(variable);
        Ok(())
    }

    /// Binds a variable that is not polymorphic.
    fn bind_at(&mut self, variable: VarId, ty: Type) -> Checked {
        self.same(self.program.variables[variable].ty, ty)?;
        self.bind(variable, None)
    }

    fn use_at(&mut self, variable: VarId, ty: Type) -> Checked {
        let Binding::InScope(quantifier) = self.scope.variables[variable] else {
            return self.fault(format!("{} is not in scope", self.name(variable)));
        };
        let declared = self.program.variables[variable].ty;
        if declared == ty || !self.scope.instances.insert((variable, ty)) {
            return Ok(());
        }
        self.instance(quantifier, [(declared, ty)]).or_else(|fault| {
            self.fault(format!("{} is misused: {}", self.name(variable), fault.message))
        })
    }

    /// Ends the scope of the variables that `check` binds.
    fn scoped(&mut self, check: impl FnOnce(&mut Self) -> Checked) -> Checked {
        let outer = self.scope.stack.len();
        check(self)?;
        let Scope { stack, variables, .. } = &mut self.scope;
        stack.drain(outer..).for_each(|variable| variables[variable] = Binding::Past);
        Ok(())
    }

    fn statement(&mut self, statement: &Statement) -> Checked {
        match statement {
            Statement::Let { generic, pattern, value } => {
                let quantifier = self.quantifier(generic)?;
                self.under(generic, |it| {
                    it.expr(value)?;
                    it.binding_pattern(pattern, value.ty, quantifier)
                })
            }
            Statement::Recursive { generic, functions } => {
                let quantifier = self.quantifier(generic)?;
                functions.iter().try_for_each(|(name, _)| self.bind(*name, quantifier))?;
                self.under(generic, |it| {
                    functions.iter().try_for_each(|(name, function)| it.member(*name, function))
                })
            }
            Statement::Do(effect) => self.expr(effect),
        }
    }

    fn member(&mut self, name: VarId, function: &Expr) -> Checked {
        self.at(function.span, |it| {
            let is_function = matches!(function.kind, ExprKind::Function(..));
            it.require(is_function, "a recursive value is no function")?;
            it.expr_of(function, it.program.variables[name].ty)
        })
    }
}
