//! Modules as data: what is known of each, and where its items really are.
//!
//! A *signature* is a module with nothing behind it. The types and modules declared inside it are
//! its bound names, and the operations on signatures all deal with those:
//!
//! - `substitute` replaces them by those of another module;
//! - `copy` gives a signature new ones, which is how a module is sealed;
//! - `apply` copies the result of a functor, with the argument in place of the parameter;
//! - `matching` pairs them with a module's by name, and then compares the items.
//!
//! No syntax is kept, so nothing is checked twice. `infer/modules` makes these from the source, and
//! the desugarer follows each [`Implementation`] to the code.

mod apply;
mod copy;
mod copy_types;
mod describe;
mod matching;
mod matching_classes;
mod matching_types;
mod package;
mod recursive;
mod substitute;

pub use apply::{Operand, apply, has_new_types};
pub use copy::{Equation, Failure};
pub use describe::Describer;
pub use matching::{Difference, Mismatch, are_equivalent, matches};
pub use matching_classes::{ClassFault, class_fits};
pub use matching_types::{first_difference, meets_constraint, repeats_definition};
pub use package::{Package, PackageId, package};
pub use recursive::Knot;
pub use substitute::Substitution;

use crate::data::DataId;
use crate::resolve::{DeferredId, Meaning, ModuleId, Space, Table};
use crate::store::Birth;
use crate::tree::{Program, VarId};
use cranelift_entity::PrimaryMap;
use rustc_hash::{FxHashMap, FxHashSet};
use std::iter::successors;
use std::ops::{Index, IndexMut};
use std::rc::Rc;
use stilt_syntax::source::Span;

/// How many names `include`s, uses of signatures and applications may copy in all. A chain of
/// signatures that each use the last twice has exponentially many.
pub const MAX_COPIED: usize = 2_000_000;

#[derive(Clone)]
pub struct Module {
    /// What the names of its own types start with, as `M.N.`.
    pub prefix: Rc<str>,
    /// The module that it is declared in.
    pub parent: Option<ModuleId>,
    pub contents: Contents,
    pub implementation: Implementation,
    /// How many functors are around it.
    pub depth: u32,
    pub birth: Birth,
    /// It is the `F(M)` of a type `F(M).t`, or a part of that. It has no values.
    pub is_applied: bool,
    /// It is one of a `module rec`, so what comes before it may mention its types.
    pub is_recursive: bool,
    /// It is a signature that only `:=` has named.
    pub is_nameless: bool,
    /// The source of its signature, if that is a name, perhaps with constraints.
    pub signature: Option<Rc<str>>,
}

#[derive(Clone)]
pub enum Contents {
    Structure(Rc<Table>),
    /// The parameter, which a generative functor lacks, and the result.
    Functor(Option<ModuleId>, ModuleId),
    /// It has this abstract signature, or is it.
    Abstract(ModuleId),
}

/// Where the code and the true types of a module are.
#[derive(Clone)]
pub enum Implementation {
    /// In its own items: it is a `struct`, a file, or a signature that stands for no module.
    Own,
    /// In the body of a `Declaration::Functor`.
    Functor,
    /// In the argument of each application.
    Parameter,
    Application(ModuleId, ModuleId),
    /// In a module that may have more items, and more precise types.
    Same(ModuleId),
    /// In the item of this name in its parent's implementation.
    Member(Space, Rc<str>),
    /// In a first-class module, which only the running program knows.
    Unpacked,
}

#[derive(Clone, Default)]
pub struct Modules {
    all: PrimaryMap<ModuleId, Module>,
    /// The one `F(M)` for each functor and argument, which is why their types are always equal.
    applied: FxHashMap<(ModuleId, ModuleId), ModuleId>,
    /// What each deferred name has turned out to be, once it is read.
    pub(crate) deferred: PrimaryMap<DeferredId, Option<Meaning>>,
    /// The primitive of each `external`, by the place of its name.
    pub(crate) externals: FxHashMap<Span, Rc<str>>,
    pub packages: Vec<Package>,
    /// The types of recursive modules that their bodies define only as themselves.
    pub undefined: FxHashSet<DataId>,
    /// The recursive modules whose bodies are being matched with their signatures.
    pub matching: Vec<ModuleId>,
    /// How many names the current phrase has copied.
    pub(crate) copied: usize,
}

impl Index<ModuleId> for Modules {
    type Output = Module;

    fn index(&self, id: ModuleId) -> &Module {
        &self.all[id]
    }
}

impl IndexMut<ModuleId> for Modules {
    fn index_mut(&mut self, id: ModuleId) -> &mut Module {
        &mut self.all[id]
    }
}

impl Modules {
    /// A module with no items yet.
    pub(crate) fn add(
        &mut self,
        parent: Option<ModuleId>,
        prefix: &str,
        implementation: Implementation,
        birth: Birth,
    ) -> ModuleId {
        let below = |it: &Module| {
            it.depth + u32::from(matches!(it.implementation, Implementation::Functor))
        };
        self.all.push(Module {
            prefix: prefix.into(),
            parent,
            contents: Contents::Structure(Rc::default()),
            implementation,
            depth: parent.map_or(0, |it| below(&self[it])),
            birth,
            is_applied: false,
            is_recursive: false,
            is_nameless: false,
            signature: None,
        })
    }

    pub(crate) fn count(&self) -> usize {
        self.all.len()
    }

    /// The real meaning of a name, if that is read already.
    pub fn known(&self, meaning: Meaning) -> Meaning {
        let Meaning::Deferred(_, id) = meaning else { return meaning };
        self.deferred[id].unwrap_or(meaning)
    }

    /// Only a structure has one.
    pub fn table(&self, module: ModuleId) -> Option<&Rc<Table>> {
        match &self[module].contents {
            Contents::Structure(table) => Some(table),
            _ => None,
        }
    }

    /// The module, and those that it is declared in.
    pub fn ancestors(&self, module: ModuleId) -> impl Iterator<Item = ModuleId> {
        successors(Some(module), |&it| self[it].parent)
    }

    pub fn is_inside(&self, inner: ModuleId, outer: ModuleId) -> bool {
        self.ancestors(inner).any(|it| it == outer)
    }

    /// Whether another name may simply stand for it. A part of a parameter may not: the argument
    /// has more items, which the name would show.
    pub(crate) fn is_aliasable(&self, module: ModuleId) -> bool {
        let is_parameter = |it| matches!(self[it].implementation, Implementation::Parameter);
        !self[module].is_applied && !self.ancestors(module).any(is_parameter)
    }

    /// Whether the inner module of this name is no alias of one that stands elsewhere.
    pub(crate) fn is_defined_in(&self, inner: ModuleId, outer: ModuleId, name: &str) -> bool {
        *self[inner].prefix == format!("{}{name}.", self[outer].prefix)
    }
}

impl Program {
    /// The item of a module that a signature means by this name, as far as it is read. Among
    /// constructors only the added ones are items: the others are parts of their types.
    pub fn item(&self, module: ModuleId, space: Space, name: &str) -> Option<Meaning> {
        let mut meanings = self.modules.table(module)?.all(space, name).map(|it| it.meaning);
        meanings.find(|&it| self.is_item(it))
    }

    pub(crate) fn is_item(&self, meaning: Meaning) -> bool {
        match meaning {
            Meaning::Constructor(id) => self.is_added(id),
            _ => meaning.space() != Space::Field,
        }
    }

    /// Where the value behind a specified one is defined, as far as that can be told without
    /// applying functors.
    pub(crate) fn origin(&self, mut variable: VarId) -> Option<Span> {
        let mut origin = None;
        while let Some(module) = self.variables[variable].member_of
            && let Some(table) = self.modules.table(self.source(module))
            && let Some(entry) = table.all(Space::Value, &self.variables[variable].name).next()
        {
            origin = entry.span;
            match entry.meaning {
                Meaning::Variable(behind) if behind != variable => variable = behind,
                _ => break,
            }
        }
        origin
    }

    /// The module that has the items of this one, or for an application the functor's result.
    fn source(&self, module: ModuleId) -> ModuleId {
        let behind = match &self.modules[module].implementation {
            Implementation::Same(behind) => Some(*behind),
            Implementation::Application(functor, _) => {
                match self.modules[self.source(*functor)].contents {
                    Contents::Functor(_, result) => Some(result),
                    _ => None,
                }
            }
            Implementation::Member(space, name) => {
                let parent = self.modules[module].parent.map(|it| self.source(it));
                match parent.and_then(|it| self.item(it, *space, name)) {
                    Some(Meaning::Module(inner)) if inner != module => Some(inner),
                    _ => None,
                }
            }
            _ => None,
        };
        // A recursive module may be implemented by itself.
        let is_recursive = self.modules.ancestors(module).any(|it| self.modules[it].is_recursive);
        behind.filter(|_| !is_recursive).map_or(module, |it| self.source(it))
    }

    /// Makes the types and modules from these counts on as old as can be.
    pub(crate) fn backdate(&mut self, [data, modules]: [usize; 2]) {
        self.data.keys().skip(data).for_each(|id| self.types.set_birth(id, Birth::default()));
        self.modules.all.values_mut().skip(modules).for_each(|it| it.birth = Birth::default());
    }
}

/// What the operations on modules need of the checker: the library and other files are read only
/// when something looks at them.
pub trait Reader {
    fn program(&mut self) -> &mut Program;

    /// The real meaning of a name, which is read now if need be.
    fn force(&mut self, meaning: Meaning) -> Meaning;

    /// As [`Program::item`], but reads it.
    fn read_item(&mut self, module: ModuleId, space: Space, name: &str) -> Option<Meaning> {
        let found = self.program().item(module, space, name)?;
        Some(self.force(found))
    }
}
