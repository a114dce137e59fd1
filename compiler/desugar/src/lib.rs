//! Desugaring: from the checker's typed tree to Core.
//!
//! The typed tree is only read, and a node may be translated many times. Each time its binders get
//! new variables. The checker's ids become Core's in `types` and `environment`, and nowhere else.

mod environment;
mod expression;
mod pattern;
mod types;

use environment::Environment;
use stilt_core::tree::{Program, VarId};
use stilt_core::veil::Veils;
use stilt_types::{Session, tree as typed};
use types::{Declarations, TypeScope};

/// Translates a program, all at once or phrase by phrase. It must be given every phrase that its
/// session accepts, and go back to an earlier state whenever the session does.
#[derive(Clone, Default)]
pub struct Desugarer {
    program: Program,
    environment: Environment,
    declarations: Declarations,
}

/// The translation of one phrase.
struct Translator<'a> {
    checked: &'a typed::Program,
    program: &'a mut Program,
    environment: &'a mut Environment,
    declarations: &'a mut Declarations,
    scope: TypeScope,
}

impl Desugarer {
    /// Translates what the session's last check added.
    pub fn add(&mut self, session: &Session) {
        let (Self { program, environment, declarations }, checked) = (self, session.program());
        (program.as_ocaml, program.is_untyped) = (checked.as_ocaml, !session.has_types());
        let scope = TypeScope::default();
        Translator { checked, program, environment, declarations, scope }.phrase();
    }

    /// Its code is that of the last phrase. Ids from earlier phrases stay valid.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The variable behind each of the session's `bindings`, and what its type hides.
    pub fn bindings(&self, session: &Session) -> impl Iterator<Item = (VarId, Veils)> {
        let bound = session.bound_variables();
        bound.map(|(name, ty)| (self.environment.variable(name), session.program().veils(ty)))
    }
}

impl Translator<'_> {
    fn phrase(&mut self) {
        let checked = self.checked;
        self.declare_types();
        self.program.library = self.statements(&checked.library);
        self.program.statements = self.statements(&checked.statements);
        [self.program.result, self.program.on_exit, self.program.after_phrase] =
            [&checked.result, &checked.on_exit, &checked.after_phrase]
                .map(|expr| expr.as_ref().map(|expr| self.expr(expr)));
        let veils = checked.result.as_ref().map(|result| checked.veils(result.ty));
        self.program.veils = veils.unwrap_or_default();
        self.program.force = checked.force.map(|force| self.variable(force));
    }
}
