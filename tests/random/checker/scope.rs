//! What names mean, and which paths reach them.
//!
//! As in the Definition of Standard ML, a type is a stamp or is built from stamps, and its names
//! are only ways to write it. The generator may think that equal types differ, but never the reverse.

use super::builder::{Builder, require};
use crate::types::{Head, Substitution, Type};
use std::ops::Range;
use std::rc::Rc;

/// The arity of a value whose whole type is written down.
pub const EXACT: usize = usize::MAX;

#[derive(Clone)]
pub struct Value {
    pub generic: Vec<usize>,
    pub ty: Type,
    /// How many parameters inference is sure to know of. Labels past those need an annotation.
    pub arity: usize,
}

#[derive(Clone)]
pub struct TypeFunction {
    pub parameters: Vec<usize>,
    pub ty: Type,
}

impl TypeFunction {
    pub fn nominal(stamp: usize, parameters: &[usize]) -> Self {
        let arguments = parameters.iter().copied().map(Type::variable).collect();
        Self { parameters: parameters.into(), ty: Type(Head::Declared(stamp), arguments) }
    }

    pub fn apply(&self, arguments: &[Type]) -> Type {
        let pairs = self.parameters.iter().copied().zip(arguments.iter().cloned());
        self.ty.substitute(&pairs.collect::<Substitution>())
    }

    /// The stamp of which this is just a name.
    pub fn stamp(&self) -> Option<usize> {
        let Head::Declared(stamp) = self.ty.0 else { return None };
        (self.ty == Self::nominal(stamp, &self.parameters).ty).then_some(stamp)
    }
}

/// How a name for a type shows its constructors or fields.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Access {
    Private,
    Public,
}

#[derive(Clone)]
pub enum Meaning {
    Value(Value),
    Type(TypeFunction, Option<Access>),
    Exception(Vec<Type>),
    Module(Module),
    Signature(Signature),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Space {
    Value,
    Type,
    Exception,
    Module,
    Signature,
}

#[derive(Clone)]
pub struct Entry {
    pub name: String,
    pub meaning: Meaning,
}

impl Entry {
    pub fn space(&self) -> Space {
        match self.meaning {
            Meaning::Value(_) => Space::Value,
            Meaning::Type(..) => Space::Type,
            Meaning::Exception(_) => Space::Exception,
            Meaning::Module(_) => Space::Module,
            Meaning::Signature(_) => Space::Signature,
        }
    }

    pub fn is_namesake(&self, other: &Self) -> bool {
        self.name == other.name && self.space() == other.space()
    }
}

#[derive(Clone)]
pub struct Module {
    /// Applying one functor to modules of one identity gives equal types.
    pub identity: usize,
    pub shape: Rc<ModuleType>,
    /// The identity of the module that it repeats, by `module A = B` or `with module A = B`.
    pub original: Option<usize>,
    /// What `module type of` gives, if that is known.
    pub own: Option<Own>,
}

#[derive(Clone)]
pub struct Own {
    pub signature: Signature,
    /// If not, its values may be more general than the generator thinks.
    pub is_exact: bool,
}

pub enum ModuleType {
    Structure(Vec<Entry>),
    Functor(Functor),
}

impl ModuleType {
    pub fn entries(&self) -> Option<&[Entry]> {
        match self {
            Self::Structure(entries) => Some(entries),
            Self::Functor(_) => None,
        }
    }
}

pub struct Functor {
    /// `None` if it is generative.
    pub parameter: Option<Signature>,
    pub result: Signature,
    /// Whether its result may mention `G(X).t`, which needs a name for the argument.
    pub needs_path: bool,
}

#[derive(Clone)]
pub struct Signature {
    /// The stamps that each module of this signature has its own types for.
    pub bound: Range<usize>,
    pub shape: Rc<ModuleType>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Defined,
    /// From `include` of a path. A later item may hide it, even if it is a type.
    Included,
    Opened,
    /// Part of a module.
    Component,
    /// `F(M)`, with the identities of the two.
    Applied(usize, usize),
}

pub struct Binding {
    pub path: String,
    pub entry: Entry,
    pub origin: Origin,
    /// The places in the scope of the plain names in the path, which later ones may hide.
    pub roots: Vec<usize>,
}

impl Binding {
    pub fn prefix(&self) -> &str {
        &self.path[..self.path.len() - self.entry.name.len()]
    }

    pub fn value(&self) -> Option<&Value> {
        if let Meaning::Value(value) = &self.entry.meaning { Some(value) } else { None }
    }

    pub fn monomorphic(&self) -> Option<&Type> {
        self.value().filter(|value| value.generic.is_empty()).map(|value| &value.ty)
    }

    pub fn module(&self) -> Option<&Module> {
        if let Meaning::Module(module) = &self.entry.meaning { Some(module) } else { None }
    }

    pub fn is_application(&self) -> bool {
        matches!(self.origin, Origin::Applied(..))
    }

    fn is_plain(&self) -> bool {
        matches!(self.origin, Origin::Defined | Origin::Included | Origin::Opened)
    }
}

pub type Found<T> = Option<(Rc<Binding>, T)>;

impl Builder {
    /// Fails if the structure or signature may not have a second item of the name.
    pub fn introduce(&mut self, entry: Entry, origin: Origin) -> Option<Rc<Binding>> {
        let clashes =
            |it: &Rc<Binding>| it.origin == Origin::Defined && it.entry.is_namesake(&entry);
        let may_repeat = origin == Origin::Opened || entry.space() == Space::Value;
        require(may_repeat || !self.scope[self.context.start..].iter().any(clashes))?;
        let (path, roots) = (entry.name.clone(), vec![self.scope.len()]);
        Some(self.push(Binding { path, entry, origin, roots }))
    }

    pub fn define(&mut self, name: &str, meaning: Meaning) -> Option<Rc<Binding>> {
        self.introduce(Entry { name: name.into(), meaning }, Origin::Defined)
    }

    pub fn define_value(&mut self, name: &str, generic: &[usize], ty: &Type, arity: usize) {
        let occurs = |&id: &usize| ty.mentions(&|head| head == Head::Variable(id));
        let generic = generic.iter().copied().filter(occurs).collect();
        self.define(name, Meaning::Value(Value { generic, ty: ty.clone(), arity }));
    }

    /// Brings a new variable into scope.
    pub fn bind(&mut self, generic: &[usize], ty: &Type) -> String {
        let name = self.name("x");
        self.define_value(&name, generic, ty, 0);
        name
    }

    /// Adds the binding and, if it is a structure, its components.
    pub fn push(&mut self, binding: Binding) -> Rc<Binding> {
        let binding = Rc::new(binding);
        self.scope.push(binding.clone());
        for entry in binding.module().and_then(|it| it.shape.entries()).unwrap_or_default() {
            let meaning = match &entry.meaning {
                meaning if !binding.is_application() => meaning.clone(),
                // `F(M).t` is a type, but `F(M).x` and `F(M).C` are nothing.
                Meaning::Type(function, _) => Meaning::Type(function.clone(), None),
                _ => continue,
            };
            self.push(Binding {
                path: format!("{}.{}", binding.path, entry.name),
                entry: Entry { name: entry.name.clone(), meaning },
                origin: Origin::Component,
                roots: binding.roots.clone(),
            });
        }
        binding
    }

    pub fn is_visible(&self, binding: &Binding) -> bool {
        binding.roots.iter().all(|&root| {
            let hides =
                |it: &Rc<Binding>| it.is_plain() && it.entry.is_namesake(&self.scope[root].entry);
            !self.unborn.contains(&root) && !self.scope[root + 1..].iter().any(hides)
        })
    }

    /// Something in scope that passes the test. Recent ones are likelier.
    pub fn find<T>(&mut self, test: impl Fn(&Self, &Binding) -> Option<T>) -> Found<T> {
        let own = self.scope.len() - self.library;
        let skipped = if self.chance(55) { 0 } else { self.core.rng.usize(..=own) };
        self.search(0..self.scope.len(), skipped, test)
    }

    /// The same in a part of the scope, where none is likelier.
    pub fn find_among<T>(
        &mut self,
        range: Range<usize>,
        test: impl Fn(&Self, &Binding) -> Option<T>,
    ) -> Found<T> {
        let skipped = self.core.rng.choice(0..range.len())?;
        self.search(range, skipped, test)
    }

    fn search<T>(
        &mut self,
        range: Range<usize>,
        skipped: usize,
        test: impl Fn(&Self, &Binding) -> Option<T>,
    ) -> Found<T> {
        let (middle, mut found) = (range.end - skipped, None);
        for index in (range.start..middle).rev().chain((middle..range.end).rev()) {
            let binding = &self.scope[index];
            if let Some(result) = test(self, binding).filter(|_| self.is_visible(binding)) {
                found = Some((binding.clone(), result));
                if self.chance(65) {
                    break;
                }
            }
        }
        found
    }

    /// What the items so far of the current structure or signature export.
    pub fn exports(&self) -> Rc<ModuleType> {
        let mut entries: Vec<Entry> = Vec::new();
        for binding in &self.scope[self.context.start..] {
            if matches!(binding.origin, Origin::Defined | Origin::Included) {
                entries.retain(|entry| !entry.is_namesake(&binding.entry));
                entries.push(binding.entry.clone());
            }
        }
        Rc::new(ModuleType::Structure(entries))
    }

    /// A module of that shape that is no other module, and whose parts are none either.
    pub fn new_module(&mut self, shape: &Rc<ModuleType>) -> Module {
        let mut renew = |entry: &Entry| match &entry.meaning {
            Meaning::Module(inner) => {
                let module = Module { original: inner.original, ..self.new_module(&inner.shape) };
                Entry { name: entry.name.clone(), meaning: Meaning::Module(module) }
            }
            _ => entry.clone(),
        };
        let shape = match shape.entries() {
            Some(entries) => {
                Rc::new(ModuleType::Structure(entries.iter().map(&mut renew).collect()))
            }
            None => shape.clone(),
        };
        Module { identity: self.core.number(), shape, original: None, own: None }
    }
}
