//! What the checker's variables stand for in Core.

use super::Translator;
use super::forward::Forward;
use super::frame::Located;
use super::harmless::Harmless;
use super::view::View;
use rustc_hash::{FxHashMap, FxHashSet};
use stilt_core::primitive::Primitive;
use stilt_core::tree::{Expr, ExprKind, VarId, Variable};
use stilt_core::types::Type;
use stilt_syntax::source::Span;
use stilt_types::data::ConstructorId;
use stilt_types::resolve::{Meaning, ModuleId};
use stilt_types::tree as typed;

#[derive(Clone, Default)]
pub struct Environment {
    /// From the last visit of each binder.
    pub variables: FxHashMap<Located<typed::VarId>, VarId>,
    /// What the values of signatures have turned out to be.
    pub members: FxHashMap<Located<typed::VarId>, Located<Meaning>>,
    /// For the `x` of `p as x` that is built anew, the value that `p` matched.
    pub originals: FxHashMap<VarId, VarId>,
    /// Those of them that have no use yet at any other type.
    pub unneeded: FxHashSet<VarId>,
    pub harmless: Harmless,
    /// The values of recursive modules that are not complete yet.
    pub forward: FxHashMap<Located<typed::VarId>, Forward>,
    /// The added constructors of unpacked modules.
    pub views: FxHashMap<Located<ConstructorId>, View>,
    /// The functors of unpacked modules, which are functions.
    pub functors: FxHashMap<Located<ModuleId>, VarId>,
    /// The signatures that those were packed with.
    pub layouts: FxHashMap<Located<ModuleId>, Located<ModuleId>>,
    /// For each instance variable, the index of its object among those under way, and its own there.
    pub fields: FxHashMap<Located<typed::VarId>, (usize, usize)>,
    /// The variables that an object must not keep in its state.
    pub uncaptured: FxHashSet<VarId>,
    /// How many variables there were before the current item of a module.
    pub first_local: usize,
}

/// A signature may specify a value that is really a primitive.
#[derive(Clone, Copy)]
pub enum Value {
    Variable(VarId),
    Primitive(Primitive),
    /// What this reference holds.
    Cell(VarId),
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
        self.value_of((self.frame, Meaning::Variable(name)))
    }

    /// The function that makes the objects of a class.
    pub(super) fn class_value(&mut self, class: typed::VarId) -> Value {
        self.value_of((self.frame, Meaning::Class(class)))
    }

    pub(super) fn value_of(&mut self, start: Located<Meaning>) -> Value {
        match self.definition(start, true) {
            (_, Meaning::External(primitive, _)) => Value::Primitive(primitive),
            (frame, Meaning::Variable(name) | Meaning::Class(name)) => {
                match self.forward_cell((frame, name)) {
                    Some(cell) => Value::Cell(cell),
                    None => Value::Variable(self.bound((frame, name))),
                }
            }
            _ => unreachable!("matching has found a value of this name"),
        }
    }

    /// What a value or a class of a signature really is. It may stop at one that is not defined yet.
    pub(super) fn definition(
        &mut self,
        mut at: Located<Meaning>,
        may_stop: bool,
    ) -> Located<Meaning> {
        let (checked, mut passed) = (self.checked, vec![]);
        while let (frame, meaning @ (Meaning::Variable(name) | Meaning::Class(name))) = at
            && let typed::Variable { name: text, member_of: Some(module), .. } =
                &checked.variables[name]
            && !(may_stop && self.forward_cell((frame, name)).is_some())
            && !passed.contains(&(frame, name))
        {
            let known = self.environment.members.get(&(frame, name)).copied();
            self.frames.stops = may_stop && !self.frames.pending.is_empty();
            match known.or_else(|| self.member((frame, *module), meaning.space(), text)) {
                Some(next) if next != at => at = next,
                _ => break,
            }
            passed.push((frame, name));
        }
        self.frames.stops = false;
        if self.environment.forward.is_empty() {
            self.environment.members.extend(passed.into_iter().map(|member| (member, at)));
        }
        at
    }

    pub(super) fn value_at(&mut self, value: Value, ty: Type, span: Span) -> Expr {
        let kind = match value {
            Value::Variable(variable) => ExprKind::Variable(variable),
            Value::Primitive(primitive) => return self.primitive_function(primitive, ty, span),
            Value::Cell(cell) => ExprKind::Field(Box::new(self.reference(cell, span)), 0),
        };
        Expr { kind, ty, span }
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
