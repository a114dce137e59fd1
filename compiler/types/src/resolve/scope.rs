//! The names in scope at a point in a program.

use super::table::{Entry, ModuleId, Space, Table};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// Opening a module copies its names, so that many open modules do not slow down a lookup. One with
/// more names than this is copied only once, so that opening it often is cheap too.
const LARGE_MODULE: usize = 64;

/// A module that is open without being copied.
#[derive(Clone)]
struct Reference {
    module: Rc<Table>,
    /// How many of its entries are in scope.
    visible: usize,
    /// How many names the scope had defined before.
    after: usize,
}

#[derive(Clone, Default)]
pub struct Scope {
    defined: Table,
    references: Rc<[Reference]>,
    copied: FxHashSet<ModuleId>,
}

/// A state of a scope to return to.
#[derive(Clone, Default)]
pub struct Mark {
    defined: usize,
    references: Rc<[Reference]>,
}

impl Scope {
    pub fn add(&mut self, entry: Entry) {
        self.defined.add(entry);
    }

    pub fn open(&mut self, id: ModuleId, module: &Rc<Table>) {
        if module.entries().len() <= LARGE_MODULE || self.copied.insert(id) {
            module.entries().iter().for_each(|entry| self.add(entry.clone()));
        } else {
            self.refer(module, module.entries().len());
        }
    }

    /// Opens the first `visible` entries of a module, in place of any other reference to it.
    pub fn refer(&mut self, module: &Rc<Table>, visible: usize) {
        let others = self.references.iter().filter(|other| !Rc::ptr_eq(&other.module, module));
        let new =
            Reference { module: module.clone(), visible, after: self.defined.entries().len() };
        self.references = others.cloned().chain([new]).collect();
    }

    pub fn mark(&self) -> Mark {
        Mark { defined: self.defined.entries().len(), references: self.references.clone() }
    }

    pub fn restore(&mut self, mark: Mark) {
        self.defined.truncate(mark.defined);
        self.references = mark.references;
    }

    pub fn defined_since(&self, mark: &Mark) -> &[Entry] {
        &self.defined.entries()[mark.defined..]
    }

    /// The entries of a name, starting with the one that hides the others.
    pub fn all<'a>(&'a self, space: Space, name: &'a str) -> impl Iterator<Item = &'a Entry> {
        let defined = self.defined.position(space, name);
        let earlier = self.references.partition_point(|opened| Some(opened.after) <= defined);
        let (earlier, later) = self.references.split_at(earlier);
        let search = move |references: &'a [Reference]| {
            references
                .iter()
                .rev()
                .flat_map(move |opened| opened.module.among_first(opened.visible, space, name))
        };
        search(later).chain(self.defined.all(space, name)).chain(search(earlier))
    }

    /// Every entry, hidden or not, the most recent first.
    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        let opened = self.references.iter().flat_map(|opened| opened.module.entries());
        opened.chain(self.defined.entries()).rev()
    }
}
