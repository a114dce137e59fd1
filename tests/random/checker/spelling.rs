//! Writing a signature that is known only as data.

use super::builder::{Builder, Position};
use super::matching::{Realisation, declared_stamp};
use super::scope::{Entry, Functor, Meaning, ModuleType, Signature, Space};
use super::signature::Written;
use crate::term::Term;
use std::ops::Range;
use std::rc::Rc;

impl Builder {
    /// The signature keeps its stamps.
    pub fn spell(&mut self, signature: &Signature) -> Written {
        let (term, shape) =
            self.spell_shape(&signature.shape, &signature.bound, &mut Realisation::new())?;
        Some((term, Signature { bound: signature.bound.clone(), shape }))
    }

    fn spell_shape(
        &mut self,
        shape: &ModuleType,
        bound: &Range<usize>,
        seen: &mut Realisation,
    ) -> Option<(Term, Rc<ModuleType>)> {
        let functor = match shape {
            ModuleType::Functor(functor) => functor,
            ModuleType::Structure(entries) => {
                let entries = entries.iter().filter(|it| it.space() != Space::Signature);
                let (term, signature) = self.block(Position::Signature, |b| {
                    entries
                        .map(|entry| b.spell_entry(entry, bound, seen).map(|term| b.item(term)))
                        .collect()
                })?;
                return Some((term, signature.shape));
            }
        };
        self.scoped(|b| {
            let (head, parameter) = b.spell_parameter(functor)?;
            let (body, result) = b.spell(&functor.result)?;
            let functor = Functor { parameter, result, needs_path: false };
            Some((
                term!["(functor ", head, " -> ", body, ")"],
                Rc::new(ModuleType::Functor(functor)),
            ))
        })
    }

    pub fn spell_parameter(&mut self, functor: &Functor) -> Option<(Term, Option<Signature>)> {
        let written = match &functor.parameter {
            Some(signature) => Some(self.spell(signature)?),
            None => None,
        };
        self.parameter(written)
    }

    fn spell_entry(
        &mut self,
        Entry { name, meaning }: &Entry,
        bound: &Range<usize>,
        seen: &mut Realisation,
    ) -> Option<Term> {
        match meaning {
            Meaning::Value(value) => self.value_specification(name, &value.generic, &value.ty),
            Meaning::Type(function, access) => match declared_stamp(function, bound, seen) {
                Some(stamp) => {
                    seen.insert(stamp, function.clone());
                    self.declaration(name, function, *access)
                }
                None => self.equation(name, function, *access),
            },
            Meaning::Exception(fields) => self.exception_declaration(name, fields),
            Meaning::Module(module) => {
                let (term, shape) = self.spell_shape(&module.shape, bound, seen)?;
                let module = self.new_module(&shape);
                self.define(name, Meaning::Module(module))?;
                Some(term!["module ", name, " : ", term])
            }
            Meaning::Signature(_) => None,
        }
    }
}
