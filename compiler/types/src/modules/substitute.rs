//! Replacing the bound names of a signature, in types and in paths such as `F(X).t`.

use super::apply::applied;
use super::{Implementation, Reader};
use crate::data::DataId;
use crate::resolve::{Meaning, ModuleId, Space};
use crate::store::{Layer, TypeId};
use rustc_hash::FxHashMap;

/// A type that nothing can name any more, and that is no synonym of one that can be named.
pub type Hidden = DataId;

pub struct Substitution<'r> {
    pub(super) reader: &'r mut dyn Reader,
    /// What is declared inside these is *bound*. It may stay only if it is replaced, or expanded.
    pub(super) roots: Vec<ModuleId>,
    pub(super) types: FxHashMap<DataId, DataId>,
    pub(super) modules: FxHashMap<ModuleId, ModuleId>,
    /// The copies of synonyms that still have the manifests of their originals.
    pub(super) unfinished: FxHashMap<DataId, TypeId>,
    replaced: FxHashMap<TypeId, TypeId>,
    /// Holds until another type is declared.
    pub(super) failed: FxHashMap<TypeId, Hidden>,
    pub(super) plan: super::copy::Plan,
}

impl<'r> Substitution<'r> {
    pub fn new(reader: &'r mut dyn Reader, roots: &[ModuleId]) -> Self {
        let (types, modules, unfinished, replaced, failed, plan) = Default::default();
        Self { reader, roots: roots.to_vec(), types, modules, unfinished, replaced, failed, plan }
    }

    /// Has each bound name of a signature stand for the module's item of that name, if it has one.
    pub fn pair(&mut self, signature: ModuleId, module: ModuleId) {
        self.modules.insert(signature, module);
        let Some(table) = self.reader.program().modules.table(signature).cloned() else { return };
        for entry in table.visible() {
            let is_declared_here = match entry.meaning {
                Meaning::Type(data) => self.is_bound_type(data) && !self.types.contains_key(&data),
                Meaning::Module(inner) | Meaning::Signature(inner) => self.is_unpaired(inner),
                _ => false,
            };
            if !is_declared_here {
                continue;
            }
            let found = self.reader.read_item(module, entry.meaning.space(), &entry.name);
            let data = &self.reader.program().data;
            match (entry.meaning, found) {
                (Meaning::Type(ours), Some(Meaning::Type(theirs)))
                    if data[ours].parameters.len() == data[theirs].parameters.len() =>
                {
                    self.types.insert(ours, theirs);
                }
                (Meaning::Module(ours), Some(Meaning::Module(theirs))) => self.pair(ours, theirs),
                (Meaning::Signature(ours), Some(Meaning::Signature(theirs))) => {
                    self.modules.insert(ours, theirs);
                }
                _ => {}
            }
        }
    }

    fn is_unpaired(&mut self, module: ModuleId) -> bool {
        !self.modules.contains_key(&module)
            && !self.reader.program().modules[module].is_applied
            && self.is_bound(module)
    }

    pub(super) fn is_bound(&mut self, module: ModuleId) -> bool {
        let modules = &self.reader.program().modules;
        let mut pending = vec![module];
        while let Some(module) = pending.pop() {
            match &modules[module] {
                _ if self.roots.contains(&module) => return true,
                it if let (true, &Implementation::Application(functor, argument)) =
                    (it.is_applied, &it.implementation) =>
                {
                    pending.extend([functor, argument]);
                }
                it => pending.extend(it.parent),
            }
        }
        false
    }

    pub(super) fn is_bound_type(&mut self, data: DataId) -> bool {
        self.reader.program().data[data].owner.is_some_and(|owner| self.is_bound(owner))
    }

    /// What stands in the place of a module or a signature. It may be bound.
    pub(super) fn module(&mut self, module: ModuleId) -> ModuleId {
        if let Some(&target) = self.modules.get(&module) {
            // An argument without a name is bound too, and may have been declared in the copy.
            return self.modules.get(&target).copied().unwrap_or(target);
        }
        let about = &self.reader.program().modules[module];
        let target = match (about.implementation.clone(), about.parent) {
            _ if !about.is_applied => return module,
            (Implementation::Application(functor, argument), _) => {
                let [functor, argument] = [functor, argument].map(|it| self.module(it));
                applied(self.reader, functor, argument)
            }
            (Implementation::Member(space, name), Some(parent)) => {
                let parent = self.module(parent);
                match self.reader.read_item(parent, space, &name) {
                    Some(Meaning::Module(inner) | Meaning::Signature(inner)) => Some(inner),
                    _ => None,
                }
            }
            _ => None,
        };
        *self.modules.entry(module).or_insert(target.unwrap_or(module))
    }

    /// What stands in the place of a declared type. It may be bound.
    pub(super) fn data(&mut self, data: DataId) -> DataId {
        let target = self.types.get(&data).copied().or_else(|| {
            let program = self.reader.program();
            let owner = program.data[data].owner.filter(|&it| program.modules[it].is_applied)?;
            let (key, owner) = (program.data[data].key.clone(), self.module(owner));
            let found = self.reader.program().item(owner, Space::Type, &key);
            if let Meaning::Type(target) = found? { Some(target) } else { None }
        });
        target.map_or(data, |target| self.types.get(&target).copied().unwrap_or(target))
    }

    pub(super) fn ty(&mut self, ty: TypeId) -> Result<TypeId, Hidden> {
        self.part(ty, 0)
    }

    pub(super) fn types(&mut self, types: &[TypeId]) -> Result<Vec<TypeId>, Hidden> {
        self.parts(types, 0)
    }

    fn part(&mut self, ty: TypeId, depth: u32) -> Result<TypeId, Hidden> {
        let types = &mut self.reader.program().types;
        let ty = types.follow(ty);
        if let Some(&known) = self.replaced.get(&ty) {
            return Ok(known);
        } else if let Some(&hidden) = self.failed.get(&ty) {
            return Err(hidden);
        } else if types.gives_up(depth) {
            return Ok(ty);
        }
        let result = match types.layer(ty) {
            Layer::Named(data, arguments) => self.named(ty, data, &arguments, depth),
            Layer::Synonym(data, arguments, expansion) => {
                match self.named(ty, data, &arguments, depth) {
                    Ok(new) if new != ty => Ok(new),
                    Ok(_) if self.part(expansion, depth + 1) == Ok(expansion) => Ok(ty),
                    _ => self.part(expansion, depth + 1),
                }
            }
            Layer::Other(parts) => self.parts(&parts, depth).map(|new| match new == parts {
                true => ty,
                false => self.reader.program().types.with_parts(ty, &new),
            }),
        };
        match result {
            Ok(new) => _ = self.replaced.insert(ty, new),
            Err(hidden) => _ = self.failed.insert(ty, hidden),
        }
        result
    }

    fn parts(&mut self, parts: &[TypeId], depth: u32) -> Result<Vec<TypeId>, Hidden> {
        parts.iter().map(|&part| self.part(part, depth + 1)).collect()
    }

    fn named(
        &mut self,
        ty: TypeId,
        data: DataId,
        arguments: &[TypeId],
        depth: u32,
    ) -> Result<TypeId, Hidden> {
        let (target, new) = (self.data(data), self.parts(arguments, depth)?);
        if self.is_bound_type(target) {
            let manifest = self.reader.program().data[target].manifest.ok_or(target)?;
            let expansion = self.part(manifest, depth + 1)?;
            return Ok(self.reader.program().part_type(target, &new, expansion));
        } else if target == data && new == arguments {
            return Ok(ty);
        }
        self.finish_manifest(target, depth + 1);
        Ok(self.reader.program().apply_type(target, &new))
    }

    /// A synonym of a hidden type becomes abstract.
    pub(super) fn finish_manifest(&mut self, copy: DataId, depth: u32) {
        if let Some(manifest) = self.unfinished.remove(&copy) {
            let manifest = self.part(manifest, depth).ok();
            self.reader.program().data[copy].manifest = manifest;
        }
    }
}
