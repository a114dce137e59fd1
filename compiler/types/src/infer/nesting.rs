//! What a definition needs to know of the modules around it.
//!
//! A functor's body is checked anew at each application, yet `F(M).t` must be one type. So each
//! thing that the body makes has an identity, from the application and from how many came before.

use super::Checker;
use crate::data::DataId;
use crate::scope::Space;
use crate::store::TypeId;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;

#[derive(Default)]
pub struct Nesting {
    /// The enclosing modules, as `M.N.`.
    pub path: String,
    /// The module has no name, so its aliases print as what they stand for.
    pub is_nameless: bool,
    /// `check` does not show its definitions.
    pub is_unlisted: bool,
    /// Only its types are wanted, and it will never run.
    pub without_code: bool,
    /// It is in a functor or a signature that is being read again, for the use at this span.
    pub again: Option<Span>,
    pub application: Option<Application>,
    /// The types of the enclosing `(type a)`.
    pub abstract_types: Rc<[TypeId]>,
    /// The items that do not fit the signature being read.
    pub mismatches: Vec<((Space, String), Diagnostic)>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Identity(u32);

/// A functor, its argument, and how many identities its body has taken.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Application(Identity, Identity, u32);

#[derive(Clone, Default)]
pub struct Identities {
    count: u32,
    in_applications: FxHashMap<Application, Identity>,
    /// The types that applications have declared.
    types: FxHashMap<Identity, TypeId>,
    data: FxHashSet<DataId>,
}

impl Application {
    /// A signature may share its functor's identity, so it counts from a number of its own.
    pub fn new(functor: Identity, argument: Identity, is_signature: bool) -> Self {
        Self(functor, argument, u32::from(is_signature) << 31)
    }
}

impl Identities {
    pub fn is_of_application(&self, data: DataId) -> bool {
        self.data.contains(&data)
    }
}

impl Checker<'_> {
    /// The identity of the next module or type.
    pub fn identity(&mut self) -> Identity {
        let identities = &mut self.environment.identities;
        identities.count += 1;
        let new = Identity(identities.count);
        let Some(application) = &mut self.nesting.application else { return new };
        application.2 += 1;
        *identities.in_applications.entry(*application).or_insert(new)
    }

    /// Declares a type, unless an equal application has.
    pub(super) fn declared_once(&mut self, declare: impl FnOnce(&mut Self) -> TypeId) -> TypeId {
        if self.nesting.application.is_none() {
            return declare(self);
        }
        let identity = self.identity();
        let known = self.environment.identities.types.get(&identity).copied();
        let ty = known.unwrap_or_else(|| self.read_once(declare));
        self.environment.identities.types.insert(identity, ty);
        self.environment.identities.data.extend(self.program.types.as_data(ty));
        ty
    }

    /// Checks what an equal application skips, so that it must not count among the identities.
    pub(super) fn read_once<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let application = self.nesting.application.take();
        let result = check(self);
        self.nesting.application = application;
        result
    }
}
