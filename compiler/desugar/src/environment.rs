//! What the checker's variables stand for in Core.

use super::Translator;
use super::frame::Located;
use super::harmless::Harmless;
use rustc_hash::{FxHashMap, FxHashSet};
use stilt_core::primitive::Primitive;
use stilt_core::tree::{VarId, Variable};
use stilt_core::types::Type;
use stilt_types::resolve::{Meaning, Space};
use stilt_types::tree as typed;

#[derive(Clone, Default)]
pub struct Environment {
    /// From the last visit of each binder.
    variables: FxHashMap<Located<typed::VarId>, VarId>,
    /// What the values of signatures have turned out to be.
    members: FxHashMap<Located<typed::VarId>, Located<Meaning>>,
    /// For the `x` of `p as x` that is built anew, the value that `p` matched.
    pub originals: FxHashMap<VarId, VarId>,
    /// Those of them that have no use yet at any other type.
    pub unneeded: FxHashSet<VarId>,
    pub harmless: Harmless,
}

/// A signature may specify a value that is really a primitive.
pub enum Value {
    Variable(VarId),
    Primitive(Primitive),
}

impl Translator<'_> {
    /// Gives a binder a new variable, which its uses mean from now on.
    pub(super) fn bind(&mut self, binder: typed::VarId) -> VarId {
        let typed::Variable { name, ty, .. } = &self.checked.variables[binder];
        let variable = Variable { name: name.clone(), ty: self.ty(*ty) };
        let variable = self.program.variables.push(variable);
        self.environment.variables.insert((self.frame, binder), variable);
        variable
    }

    /// For a variable that has a binder.
    pub(super) fn variable(&mut self, name: typed::VarId) -> VarId {
        self.bound((self.frame, name))
    }

    /// For any variable that an expression names.
    pub(super) fn value(&mut self, name: typed::VarId) -> Value {
        let (checked, mut passed) = (self.checked, vec![]);
        let mut at = (self.frame, Meaning::Variable(name));
        while let (frame, Meaning::Variable(name)) = at
            && let typed::Variable { name: text, member_of: Some(module), .. } =
                &checked.variables[name]
        {
            let known = self.environment.members.get(&(frame, name)).copied();
            match known.or_else(|| self.member((frame, *module), Space::Value, text)) {
                Some(next) if next != at => at = next,
                _ => break,
            }
            passed.push((frame, name));
        }
        self.environment.members.extend(passed.into_iter().map(|member| (member, at)));
        match at {
            (_, Meaning::External(primitive, _)) => Value::Primitive(primitive),
            (frame, Meaning::Variable(name)) => Value::Variable(self.bound((frame, name))),
            _ => unreachable!("matching has found a value of this name"),
        }
    }

    fn bound(&mut self, (frame, name): Located<typed::VarId>) -> VarId {
        let variables = &self.environment.variables;
        let found = self.frames.around(frame).find_map(|it| variables.get(&(it, name)));
        found.copied().unwrap_or_else(|| {
            // Past a limit the bodies of functors are left out, and the translation is thrown away.
            assert!(self.failure.is_some(), "a variable is bound before its use");
            self.program.variables.push(Variable { name: "".into(), ty: Type::UNIT })
        })
    }
}
