//! What the checker's variables stand for in Core.

use super::Translator;
use cranelift_entity::SecondaryMap;
use stilt_core::tree::{VarId, Variable};
use stilt_types::tree as typed;

#[derive(Clone, Default)]
pub struct Environment {
    /// From the last visit of each binder.
    variables: SecondaryMap<typed::VarId, Option<VarId>>,
}

impl Environment {
    pub fn variable(&self, name: typed::VarId) -> VarId {
        self.variables[name].expect("a variable is bound before its use")
    }
}

impl Translator<'_> {
    /// Gives a binder a new variable, which its uses mean from now on.
    pub(super) fn bind(&mut self, binder: typed::VarId) -> VarId {
        let typed::Variable { name, ty } = &self.checked.variables[binder];
        let variable = Variable { name: name.clone(), ty: self.ty(*ty) };
        let variable = self.program.variables.push(variable);
        self.environment.variables[binder] = Some(variable);
        variable
    }

    pub(super) fn variable(&mut self, name: typed::VarId) -> VarId {
        self.environment.variable(name)
    }
}
