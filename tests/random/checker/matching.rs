//! Matching modules with signatures, and putting a module's types in place of a signature's.

use super::builder::{Builder, require};
use super::scope::{
    Access, Entry, Functor, Meaning, Module, ModuleType, Signature, TypeFunction, Value,
};
use super::types::{Declaration, Kind, NEGATIVE, POSITIVE};
use crate::types::{Head, Substitution, Type};
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

/// The types that stand for some stamps.
pub type Realisation = HashMap<usize, TypeFunction>;

pub fn realise(ty: &Type, realisation: &Realisation) -> Type {
    let arguments: Vec<_> = ty.1.iter().map(|it| realise(it, realisation)).collect();
    match ty.0 {
        Head::Declared(stamp) if let Some(function) = realisation.get(&stamp) => {
            function.apply(&arguments)
        }
        head => Type(head, arguments),
    }
}

/// The stamp that the specification declares, unless it only repeats a type.
pub fn declared_stamp(
    function: &TypeFunction,
    bound: &Range<usize>,
    earlier: &Realisation,
) -> Option<usize> {
    function.stamp().filter(|stamp| bound.contains(stamp) && !earlier.contains_key(stamp))
}

fn mentions(entry: &Entry, test: &dyn Fn(Head) -> bool) -> bool {
    match &entry.meaning {
        Meaning::Value(Value { ty, .. }) | Meaning::Type(TypeFunction { ty, .. }, _) => {
            ty.mentions(test)
        }
        Meaning::Exception(fields) => fields.iter().any(|ty| ty.mentions(test)),
        Meaning::Module(Module { shape, .. }) | Meaning::Signature(Signature { shape, .. }) => {
            shape.mentions(test)
        }
    }
}

impl ModuleType {
    pub fn mentions(&self, test: &dyn Fn(Head) -> bool) -> bool {
        match self {
            Self::Structure(entries) => entries.iter().any(|entry| mentions(entry, test)),
            Self::Functor(it) => {
                it.parameter.iter().chain([&it.result]).any(|it| it.shape.mentions(test))
            }
        }
    }
}

impl Builder {
    /// It binds the stamps from `first` on.
    pub fn signature_since(&self, first: usize, shape: Rc<ModuleType>) -> Signature {
        Signature { bound: first..self.declarations.len(), shape }
    }

    /// Whether the signature, or a type that it binds, mentions one of these stamps.
    pub fn depends_on(&self, signature: &Signature, stamps: &Range<usize>) -> bool {
        let test = |head| matches!(head, Head::Declared(stamp) if stamps.contains(&stamp));
        let mut types =
            self.declarations[signature.bound.clone()].iter().flat_map(|it| it.kind.types());
        signature.shape.mentions(&test) || types.any(|ty| ty.mentions(&test))
    }

    /// A copy with new stamps, except for those that are given types.
    pub fn instantiate(&mut self, signature: &Signature, given: &Realisation) -> Signature {
        self.copy(signature, &mut Realisation::new(), given)
    }

    fn copy(
        &mut self,
        signature: &Signature,
        realisation: &mut Realisation,
        given: &Realisation,
    ) -> Signature {
        let first = self.declarations.len();
        for (new, old) in (first..).zip(signature.bound.clone()) {
            realisation.insert(old, TypeFunction::nominal(new, &self.declarations[old].parameters));
        }
        realisation.extend(given.clone());
        for old in signature.bound.clone() {
            let old = self.declarations[old].clone();
            self.declarations
                .push(Declaration { kind: old.kind.map("", |ty| realise(ty, realisation)), ..old });
        }
        let shape = self.realise_shape(&signature.shape, realisation);
        self.signature_since(first, shape)
    }

    pub fn realise_shape(
        &mut self,
        shape: &ModuleType,
        realisation: &Realisation,
    ) -> Rc<ModuleType> {
        Rc::new(match shape {
            ModuleType::Structure(entries) => {
                let entry = |it: &Entry| Entry {
                    name: it.name.clone(),
                    meaning: self.realise_meaning(&it.meaning, realisation),
                };
                ModuleType::Structure(entries.iter().map(entry).collect())
            }
            ModuleType::Functor(functor) => {
                let (mut realisation, none) = (realisation.clone(), Realisation::new());
                let parameter =
                    functor.parameter.as_ref().map(|it| self.copy(it, &mut realisation, &none));
                let result = self.copy(&functor.result, &mut realisation, &none);
                ModuleType::Functor(Functor { parameter, result, ..*functor })
            }
        })
    }

    pub fn realise_meaning(&mut self, meaning: &Meaning, realisation: &Realisation) -> Meaning {
        match meaning {
            Meaning::Value(value) => {
                Meaning::Value(Value { ty: realise(&value.ty, realisation), ..value.clone() })
            }
            Meaning::Type(function, access) => Meaning::Type(
                TypeFunction { ty: realise(&function.ty, realisation), ..function.clone() },
                *access,
            ),
            Meaning::Exception(fields) => {
                Meaning::Exception(fields.iter().map(|ty| realise(ty, realisation)).collect())
            }
            Meaning::Module(module) => Meaning::Module(Module {
                shape: self.realise_shape(&module.shape, realisation),
                own: None,
                ..*module
            }),
            Meaning::Signature(signature) => Meaning::Signature(self.copy(
                signature,
                &mut realisation.clone(),
                &Realisation::new(),
            )),
        }
    }

    /// What the functor gives for the argument, if that fits.
    pub fn result_for(&mut self, functor: &Functor, argument: &ModuleType) -> Option<Signature> {
        let found = self.fit(argument, functor.parameter.as_ref()?)?;
        Some(self.copy(&functor.result, &mut found.clone(), &Realisation::new()))
    }

    /// If a module of that shape has the signature, its types for the signature's stamps.
    pub fn fit(&mut self, shape: &ModuleType, signature: &Signature) -> Option<Realisation> {
        let mut found = Realisation::new();
        self.fit_shape(shape, &signature.shape, &signature.bound, &mut found)?;
        Some(found)
    }

    fn fit_shape(
        &mut self,
        actual: &ModuleType,
        wanted: &ModuleType,
        bound: &Range<usize>,
        found: &mut Realisation,
    ) -> Option<()> {
        if let ModuleType::Functor(actual) = actual {
            let wanted = self.realise_shape(wanted, found);
            let ModuleType::Functor(wanted) = &*wanted else { return None };
            let result = match &wanted.parameter {
                Some(parameter) => self.result_for(actual, &parameter.shape)?,
                None => actual.parameter.is_none().then(|| actual.result.clone())?,
            };
            return self.fit(&result.shape, &wanted.result).map(|_| ());
        }
        for wanted in wanted.entries()? {
            let actual = actual.entries()?.iter().find(|it| it.is_namesake(wanted))?;
            match (&actual.meaning, &wanted.meaning) {
                (Meaning::Value(actual), Meaning::Value(wanted)) => {
                    self.instance(
                        &actual.ty,
                        &realise(&wanted.ty, found),
                        &actual.generic,
                        &Substitution::new(),
                    )?;
                }
                (Meaning::Type(actual, access), Meaning::Type(wanted, wanted_access)) => {
                    require(
                        access >= wanted_access
                            && actual.parameters.len() == wanted.parameters.len(),
                    )?;
                    if let Some(stamp) = declared_stamp(wanted, bound, found) {
                        found.insert(stamp, actual.clone());
                        self.can_stand_for(actual, stamp, *wanted_access, found)?;
                    }
                    let arguments: Vec<_> =
                        wanted.parameters.iter().copied().map(Type::variable).collect();
                    require(actual.apply(&arguments) == realise(&wanted.ty, found))?;
                }
                (Meaning::Exception(actual), Meaning::Exception(wanted)) => {
                    require(actual.iter().cloned().eq(wanted.iter().map(|ty| realise(ty, found))))?;
                }
                (Meaning::Module(actual), Meaning::Module(wanted)) => {
                    require(wanted.original.is_none() || wanted.original == actual.original)?;
                    self.fit_shape(&actual.shape, &wanted.shape, bound, found)?;
                }
                _ => return None,
            }
        }
        Some(())
    }

    /// Whether a type has all that a specification says of the stamp.
    pub fn can_stand_for(
        &self,
        function: &TypeFunction,
        stamp: usize,
        access: Option<Access>,
        found: &Realisation,
    ) -> Option<()> {
        let wanted = &self.declarations[stamp];
        let ty = function.apply(&TypeFunction::nominal(stamp, &wanted.parameters).ty.1);
        let mut parameters = wanted.parameters.iter().zip(&wanted.variance);
        let varies = parameters
            .all(|(&id, allowed)| self.variance(&ty, id) & !allowed & (POSITIVE | NEGATIVE) == 0);
        require(varies || access == Some(Access::Public))?;
        let compares = self.is_comparable(&ty, false);
        require(compares || !wanted.is_comparable)?;
        require(match wanted.kind.map("", |ty| realise(ty, found)) {
            Kind::Abstract => true,
            Kind::Private(inner) if inner == ty => true,
            // Code that sees only the specification could tie a cycle.
            kind => {
                kind == self.kind(&ty)
                    && matches!(ty.0, Head::Declared(it) if self.declarations[it].is_comparable == wanted.is_comparable)
            }
        })
    }
}
