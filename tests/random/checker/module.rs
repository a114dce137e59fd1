//! Module expressions: paths, sealing, and structures that are made to have a signature.

use super::builder::{Builder, Position, require};
use super::edit::Edit;
use super::library::GENERIC;
use super::matching::{Realisation, declared_stamp, realise};
use super::scope::{
    Access, Binding, Entry, Meaning, Module, ModuleType, Own, Signature, Space, TypeFunction,
};
use super::signature::Written;
use super::types::Kind;
use crate::term::Term;
use crate::types::{INT, Type};
use std::ops::Range;
use std::rc::Rc;

/// A module expression.
#[derive(Clone)]
pub struct Phrase {
    pub term: Term,
    pub shape: Rc<ModuleType>,
    /// Its meaning as a path, such as `M.N` or `F(M)`, if it has one.
    pub path: Option<Rc<Binding>>,
    pub own: Option<Own>,
    /// Another way to write what follows the name in its definition.
    pub sugar: Option<Term>,
}

impl Phrase {
    pub fn new(term: Term, shape: Rc<ModuleType>) -> Self {
        Self { term, shape, path: None, own: None, sugar: None }
    }

    pub fn of_structure((term, signature): (Term, Signature)) -> Self {
        let shape = signature.shape.clone();
        Self { own: Some(Own { signature, is_exact: false }), ..Self::new(term, shape) }
    }

    fn sealed(body: Term, (written, signature): (Term, Signature)) -> Self {
        let sugar = Some(term![" : ", written.clone(), " = ", body.clone()]);
        let phrase = Self::new(term!["(", body, " : ", written, ")"], signature.shape.clone());
        Self { own: Some(Own { signature, is_exact: true }), sugar, ..phrase }
    }
}

impl Builder {
    /// One that is not a functor.
    pub fn module_expression(&mut self, size: i32) -> Option<Phrase> {
        let application = |b: &mut Self| {
            let functor = b.any_functor()?;
            b.application(&functor, size).filter(|it| it.shape.entries().is_some())
        };
        self.choose(
            2,
            &[
                (4, "", &|b| b.structure(size).map(Phrase::of_structure)),
                (7, "sealing", &|b| b.sealed_structure(size)),
                (2, "sealing of a path", &Self::resealed),
                (2, "", &Self::any_structure),
                (4, "", &application),
            ],
        )
    }

    pub fn path_phrase(&mut self, binding: Rc<Binding>) -> Option<Phrase> {
        let term = self.reference(Edit::Module, Space::Module, &binding.path);
        let term = self.offer(Edit::Module, term, |b, term| {
            Some(match b.chance(50) {
                true => term!["(struct include ", term, " end)"],
                false => term!["(", term.clone(), " : module type of ", term, ")"],
            })
        });
        let shape = binding.module()?.shape.clone();
        Some(Phrase { path: Some(binding), ..Phrase::new(term, shape) })
    }

    pub fn any_structure(&mut self) -> Option<Phrase> {
        let (binding, ()) = self.find(|b, it| {
            require(it.module()?.shape.entries().is_some() && it.roots.last()? >= &b.library)
        })?;
        self.path_phrase(binding)
    }

    pub fn any_functor(&mut self) -> Option<Phrase> {
        let (binding, ()) = self.find(|_, it| require(it.module()?.shape.entries().is_none()))?;
        require(binding.roots[0] >= self.library || self.chance(35))?;
        self.path_phrase(binding)
    }

    pub fn fitting_module(&mut self, signature: &Signature) -> Option<Rc<Binding>> {
        let has_names = |shape: &ModuleType| match (shape.entries(), signature.shape.entries()) {
            (Some(actual), Some(wanted)) => {
                wanted.iter().all(|it| actual.iter().any(|other| other.is_namesake(it)))
            }
            (actual, wanted) => actual.is_none() && wanted.is_none(),
        };
        self.retry(3, |b| {
            let (binding, ()) = b.find(|_, it| require(has_names(&it.module()?.shape)))?;
            b.fit(&binding.module()?.shape, signature).map(|_| binding)
        })
    }

    pub fn sealed_structure(&mut self, size: i32) -> Option<Phrase> {
        let written = self.signature(size)?;
        let body = self.argument(&written.1, 25, true, size)?;
        Some(Phrase::sealed(body.term, written))
    }

    /// A module in scope, under its own signature or under part of it.
    fn resealed(&mut self) -> Option<Phrase> {
        let (binding, own) = self.find(|_, it| it.module()?.own.clone())?;
        let mut signature = self.instantiate(&own.signature, &Realisation::new());
        let path = self.reference(Edit::Module, Space::Module, &binding.path);
        if self.chance(40) {
            self.note("module type of");
            let phrase =
                Phrase::sealed(path, (term!["module type of ", &binding.path], signature.clone()));
            return Some(Phrase { own: Some(Own { signature, ..own }), ..phrase });
        }
        if let Some(entries) = signature.shape.entries() {
            let kept = entries.iter().filter(|it| it.space() != Space::Value || self.chance(80));
            signature.shape = Rc::new(ModuleType::Structure(kept.cloned().collect()));
        }
        let written = self.spell(&signature)?;
        self.fit(&binding.module()?.shape, &written.1)?;
        Some(Phrase::sealed(path, written))
    }

    /// A module that has the signature: that often one in scope, and otherwise a new one.
    pub fn argument(
        &mut self,
        signature: &Signature,
        percent: u8,
        is_sealed: bool,
        size: i32,
    ) -> Option<Phrase> {
        if let Some(binding) = self.maybe(percent, |b| b.fitting_module(signature)) {
            return self.path_phrase(binding);
        }
        self.retry(3, |b| {
            let written = b.implement(
                &signature.shape,
                &signature.bound,
                &mut Realisation::new(),
                is_sealed,
                size,
            )?;
            b.fit(&written.1.shape, signature)?;
            Some(Phrase::of_structure(written))
        })
    }

    fn implement(
        &mut self,
        shape: &ModuleType,
        bound: &Range<usize>,
        found: &mut Realisation,
        is_sealed: bool,
        size: i32,
    ) -> Written {
        if let Some(entries) = shape.entries() {
            return self.block(Position::Structure, |b| {
                let mut items = Vec::new();
                for entry in entries {
                    if entry.space() == Space::Value {
                        items.extend(b.maybe(12, |b| b.private_items(size / 2)));
                    }
                    let term = b.implement_entry(entry, bound, found, is_sealed, size)?;
                    items.push(b.item(term));
                }
                Some(items)
            });
        }
        let (first, shape) = (self.declarations.len(), self.realise_shape(shape, found));
        let ModuleType::Functor(wanted) = &*shape else { return None };
        let phrase = self.abstraction(
            |b| b.spell_parameter(wanted),
            |b| b.argument(&wanted.result, 20, false, size / 2),
        )?;
        Some((phrase.term, self.signature_since(first, phrase.shape)))
    }

    fn implement_entry(
        &mut self,
        entry: &Entry,
        bound: &Range<usize>,
        found: &mut Realisation,
        is_sealed: bool,
        size: i32,
    ) -> Option<Term> {
        let name = &entry.name;
        match &entry.meaning {
            Meaning::Type(function, _)
                if let Some(stamp) = declared_stamp(function, bound, found) =>
            {
                self.implement_type(name, stamp, found)
            }
            Meaning::Type(function, access) => {
                let function =
                    TypeFunction { ty: realise(&function.ty, found), ..function.clone() };
                self.equation(name, &function, *access)
            }
            // `Map.Make` needs a total order.
            Meaning::Value(_) if name == "compare" => {
                let key = Type::variable(GENERIC[2]);
                self.define_value(name, &GENERIC, &Type::function(&[key.clone(), key], &INT), 2);
                Some("let compare = Stdlib.compare".into())
            }
            Meaning::Value(value) => {
                let fresh = |id: &usize| self.new_variables(1, self.comparable.contains(id))[0];
                let generic: Vec<_> = value.generic.iter().map(fresh).collect();
                let scheme =
                    TypeFunction { parameters: value.generic.clone(), ty: value.ty.clone() };
                let ty =
                    scheme.apply(&generic.iter().copied().map(Type::variable).collect::<Vec<_>>());
                // A weak variable cannot become a type that mentions the signature's variables.
                let (ty, is_decided) = (realise(&ty, found), is_sealed && generic.is_empty());
                let definition =
                    self.retry(2, |b| b.definition(name, &generic, &ty, is_decided, 3))?;
                if generic.is_empty() || !self.context.in_expression {
                    return Some(definition);
                }
                // Nor can an outer parameter's type, even through an alias that ignores them.
                let annotated = self.annotated(name.into(), &ty)?;
                Some(term![definition, " let ", name, " = ", annotated])
            }
            Meaning::Exception(fields) => self.exception_declaration(
                name,
                &fields.iter().map(|ty| realise(ty, found)).collect::<Vec<_>>(),
            ),
            Meaning::Module(Module { original: Some(identity), .. }) => {
                let (binding, ()) =
                    self.find(|_, it| require(it.module()?.identity == *identity))?;
                let phrase = self.path_phrase(binding)?;
                Some(self.module_definition(name, phrase)?.0)
            }
            Meaning::Module(module) => {
                // Nor can it become a type of the inner module, which would escape its scope.
                let written = self.implement(&module.shape, bound, found, false, size / 2)?;
                Some(self.module_definition(name, Phrase::of_structure(written))?.0)
            }
            Meaning::Signature(_) => None,
        }
    }

    fn implement_type(
        &mut self,
        name: &str,
        stamp: usize,
        found: &mut Realisation,
    ) -> Option<Term> {
        let wanted = self.declarations[stamp].clone();
        let (parameters, is_comparable) = (&wanted.parameters[..], wanted.is_comparable);
        let (function, is_new) = match &wanted.kind {
            Kind::Abstract => self.retry(8, |b| {
                let is_new = b.chance(30);
                let make =
                    if is_new { Self::new_variant_or_record } else { Self::new_abbreviation };
                let function = make(b, parameters, is_comparable);
                b.can_stand_for(&function, stamp, None, found).map(|()| (function, is_new))
            })?,
            Kind::Private(ty) => {
                (TypeFunction { parameters: Vec::new(), ty: realise(ty, found) }, false)
            }
            kind => {
                let copy = |_: &mut Self, itself: &TypeFunction| {
                    found.insert(stamp, itself.clone());
                    kind.map("", |ty| realise(ty, found))
                };
                (self.new_data_type(parameters, is_comparable, copy), true)
            }
        };
        found.insert(stamp, function.clone());
        match is_new {
            true => self.declaration(name, &function, Some(Access::Public)),
            false => self.equation(name, &function, None),
        }
    }

    /// `module name = …`, and the new binding.
    pub fn module_definition(&mut self, name: &str, phrase: Phrase) -> Option<(Term, Rc<Binding>)> {
        let aliased =
            phrase.path.as_ref().filter(|it| !it.is_application()).and_then(|it| it.module());
        let original = aliased.map(|module| module.identity);
        self.features.extend(aliased.map(|_| "aliases"));
        let module = match aliased {
            // A functor's parameter has no aliases, only copies.
            Some(module) if !self.context.in_functor => module.clone(),
            _ => self.new_module(&phrase.shape),
        };
        let binding =
            self.define(name, Meaning::Module(Module { original, own: phrase.own, ..module }))?;
        let rest = phrase.sugar.filter(|_| self.chance(75)).unwrap_or(term![" = ", phrase.term]);
        Some((term!["module ", name, rest], binding))
    }
}
