//! Replacing the bound names of a signature, in types and in paths such as `F(X).t`.

use super::apply::applied;
use super::{Failure, Implementation, PackageId, Reader, package};
use crate::data::{Data, DataId, Definition};
use crate::resolve::{Meaning, ModuleId, Space};
use crate::store::{Layer, TypeId};
use rustc_hash::{FxHashMap, FxHashSet};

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
    /// Those of them whose manifests are being made.
    finishing: FxHashSet<DataId>,
    replaced: FxHashMap<TypeId, TypeId>,
    /// The types that are being replaced, each with what stands for the result inside it.
    under_way: FxHashMap<TypeId, Option<TypeId>>,
    /// The recursive modules of the structures being copied.
    pub(super) recursive: Vec<ModuleId>,
    /// The stand-ins for those of their types that were met before their copies were made.
    pub(super) forward: FxHashMap<DataId, DataId>,
    /// Holds until another type is declared.
    pub(super) failed: FxHashMap<TypeId, Hidden>,
    pub(super) plan: super::copy::Plan,
}

impl<'r> Substitution<'r> {
    pub fn new(reader: &'r mut dyn Reader, roots: &[ModuleId]) -> Self {
        let (types, modules, unfinished, replaced, failed, plan) = Default::default();
        let (finishing, under_way, recursive, forward) = Default::default();
        Self {
            reader,
            roots: roots.to_vec(),
            types,
            modules,
            unfinished,
            finishing,
            replaced,
            under_way,
            recursive,
            forward,
            failed,
            plan,
        }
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
                    pending.extend(
                        [functor, argument].into_iter().filter(|it| !modules.matching.contains(it)),
                    );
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
                // In its own signature, a recursive module goes on being named as itself.
                let is_own = self.reader.program().modules.matching.contains(&argument);
                let (functor, argument) =
                    (self.module(functor), if is_own { argument } else { self.module(argument) });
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
        } else if let Some(placeholder) = self.under_way.get_mut(&ty) {
            return Ok(*placeholder.get_or_insert_with(|| types.placeholder()));
        }
        let (first, layer) = (types.count(), types.layer(ty));
        // A type that holds itself would always seem to have changed.
        if types.as_row(ty).is_some() && !self.affects(ty) {
            return Ok(ty);
        }
        self.under_way.insert(ty, None);
        let result = match layer {
            Layer::Package(id, parts) => self.package(id, &parts, depth),
            Layer::Synonym(data, arguments, expansion)
                if let target = self.data(data)
                    && self.finishing.contains(&target) =>
            {
                let both = self
                    .parts(&arguments, depth)
                    .and_then(|new| Ok((new, self.part(expansion, depth + 1)?)));
                both.map(|(new, expansion)| {
                    self.reader.program().types.alias(target, &new, expansion)
                })
            }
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
        if let Some(placeholder) = self.under_way.remove(&ty).flatten() {
            let types = &mut self.reader.program().types;
            // A synonym that has come to drop its row would expand without end.
            let is_endless = types.find(result.unwrap_or(ty)) == placeholder;
            let whole =
                if is_endless && types.gives_up(u32::MAX) { ty } else { result.unwrap_or(ty) };
            types.redirect(placeholder, whole);
            types.tighten_since(first);
            if result.is_err() {
                self.replaced.clear();
            }
        }
        match result {
            Ok(new) => _ = self.replaced.insert(ty, new),
            Err(hidden) => _ = self.failed.insert(ty, hidden),
        }
        result
    }

    /// Whether a type mentions anything that is bound or replaced.
    fn affects(&mut self, ty: TypeId) -> bool {
        let is_open = |it| self.replaced.get(&it) != Some(&it);
        let nodes = self.reader.program().types.nodes_of(ty, is_open);
        let found = nodes.iter().any(|&node| match self.reader.program().types.layer(node) {
            Layer::Named(data, _) | Layer::Synonym(data, ..) => {
                self.data(data) != data || self.is_bound_type(data)
            }
            Layer::Package(id, _) => {
                let signature = self.reader.program().modules.packages[id.index as usize].signature;
                self.module(signature) != signature || self.is_bound(signature)
            }
            Layer::Other(_) => false,
        });
        self.replaced.extend(nodes.into_iter().filter(|_| !found).map(|node| (node, node)));
        found
    }

    fn package(
        &mut self,
        mut id: PackageId,
        parts: &[TypeId],
        depth: u32,
    ) -> Result<TypeId, Hidden> {
        let old = self.reader.program().modules.packages[id.index as usize].clone();
        let mut signature = self.module(old.signature);
        let modules = &mut self.reader.program().modules;
        let about = modules[signature].clone();
        let name = match (about.implementation, about.parent) {
            (Implementation::Member(_, name), Some(parent)) => {
                format!("{}{name}", modules[parent].prefix).into()
            }
            _ => old.name,
        };
        // A signature that has lost its name still says what it said.
        if self.is_bound(signature) {
            let copy =
                self.reader.program().modules.add(None, "", Implementation::Own, about.birth);
            if let Err(Failure::Hidden(_, hidden)) =
                self.exactly(signature, |it| it.fill(copy, signature, None))
            {
                return Err(hidden);
            }
            signature = copy;
        }
        if signature != old.signature {
            id = package(self.reader, signature, name, old.paths);
        }
        self.parts(parts, depth).map(|parts| self.reader.program().types.package(id, &parts))
    }

    /// An abstract type for one of a recursive module that is yet to be copied.
    fn stand_in(&mut self, data: DataId) -> Option<DataId> {
        let program = self.reader.program();
        let Data { name, parameters, owner, .. } = program.data[data].clone();
        self.recursive
            .iter()
            .find(|&&it| owner.is_some_and(|owner| program.modules.is_inside(owner, it)))?;
        let new = || {
            program.add_declared(
                Data::new(name, parameters, Definition::Abstract),
                program.types.now(),
            )
        };
        Some(*self.forward.entry(data).or_insert_with(new))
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
            let Some(manifest) = self.reader.program().data[target].manifest else {
                let stand_in = self.stand_in(target).ok_or(target)?;
                return Ok(self.reader.program().types.data(stand_in, &new));
            };
            let expansion = self.part(manifest, depth + 1)?;
            return Ok(self.reader.program().part_type(target, &new, expansion));
        } else if target == data && new == arguments {
            return Ok(ty);
        }
        self.finish_manifest(target, depth + 1);
        Ok(self.reader.program().apply_type(target, &new))
    }

    /// Substitutes in the constraints that a copy has from its original.
    pub(super) fn finish_parameters(&mut self, copy: DataId) {
        let parameters = self.reader.program().data[copy].parameters.clone();
        if let Ok(new) = self.types(&parameters) {
            self.reader.program().data[copy].parameters = new;
        }
    }

    /// A synonym of a hidden type becomes abstract.
    pub(super) fn finish_manifest(&mut self, copy: DataId, depth: u32) {
        if let Some(manifest) = self.unfinished.remove(&copy) {
            self.finishing.insert(copy);
            let outer = std::mem::take(&mut self.under_way);
            self.finish_parameters(copy);
            let manifest = self.part(manifest, depth).ok();
            self.under_way = outer;
            self.finishing.remove(&copy);
            self.reader.program().data[copy].manifest = manifest;
        }
    }
}
