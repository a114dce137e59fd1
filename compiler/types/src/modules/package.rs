//! The types of first-class modules. Two are one if their signatures are equivalent.

use super::{Reader, are_equivalent};
use crate::resolve::ModuleId;
use crate::store::Birth;
use std::rc::Rc;
use stilt_syntax::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PackageId {
    /// Into `Modules::packages`.
    pub index: u32,
    /// The index of the first that is equivalent to it.
    pub class: u32,
    pub(crate) birth: Birth,
}

/// `(module S with type t = _ and …)`
#[derive(Clone)]
pub struct Package {
    pub signature: ModuleId,
    /// What the signature is called.
    pub name: Rc<str>,
    /// Of the types that are given, sorted, as `M.t`.
    pub paths: Rc<[String]>,
    id: PackageId,
}

/// Equivalence is decided here once, so that unification need not know modules.
pub fn package(
    reader: &mut dyn Reader,
    signature: ModuleId,
    name: Rc<str>,
    paths: Rc<[String]>,
) -> PackageId {
    let mut others = reader.program().modules.packages.clone();
    others.retain(|other| other.paths == paths);
    if let Some(same) = others.iter().find(|it| (it.signature, &it.name) == (signature, &name)) {
        return same.id;
    }
    let names = |reader: &mut dyn Reader, module| {
        let table = reader.program().modules.table(module)?;
        let mut names: Vec<_> = table.visible().map(|entry| entry.name.clone()).collect();
        names.sort();
        Some(names)
    };
    let own = names(reader, signature);
    let equivalent = others.iter().filter(|it| it.id.index == it.id.class).find(|it| {
        names(reader, it.signature) == own
            && are_equivalent(reader, [it.signature, signature], Span::default()).is_ok()
    });
    let modules = &mut reader.program().modules;
    let (index, birth) = (modules.packages.len() as u32, modules[signature].birth);
    let id = match equivalent {
        Some(first) => PackageId { index, birth: birth.min(first.id.birth), ..first.id },
        None => PackageId { index, class: index, birth },
    };
    modules.packages.push(Package { signature, name, paths, id });
    id
}
