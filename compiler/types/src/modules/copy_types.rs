//! Copying the declarations of types and of added constructors.

use super::copy::{Equation, Failure};
use super::substitute::{Hidden, Substitution};
use crate::data::{Constructor, ConstructorId, Data, DataId, Definition, Field};
use crate::resolve::{Entry, Meaning, ModuleId, Space, Table};
use crate::store::{TypeId, View};
use std::rc::Rc;

impl Substitution<'_> {
    /// Copies a run of types with their constructors and fields. They may mention each other.
    /// One whose declaration mentions a hidden type becomes abstract, where that is safe.
    pub(super) fn type_group(
        &mut self,
        copy: ModuleId,
        run: &[(&Entry, Option<Equation>)],
        equal: Option<ModuleId>,
        table: &mut Table,
    ) -> Result<(), Failure> {
        let (mut declared, mut strengthened, mut removed) = (vec![], vec![], None);
        for (entry, equation) in run {
            let Meaning::Type(data) = entry.meaning else { continue };
            let source = self.data(data);
            let constraint = equation.as_ref().and_then(|it| it.equal.as_type());
            if equation.as_ref().is_some_and(|it| it.removes) {
                removed = Some(data);
                let replaced = constraint.filter(|_| self.is_bound_type(source));
                self.types.extend(replaced.map(|it| (source, it)));
            } else if self.is_bound_type(source) {
                let Data { manifest, owner, .. } = self.reader.program().data[source];
                if manifest.is_none() && owner.is_some_and(|it| !self.may_declare(it)) {
                    return Err(Failure::Hidden((*entry).clone(), source));
                }
                let new = self.declare(copy, &entry.name, source);
                let item = equal.and_then(|it| self.reader.read_item(it, Space::Type, &entry.name));
                if !self.equate(new, source, constraint, item.and_then(Meaning::as_type)) {
                    declared.push((new, source, *entry));
                } else if constraint.is_none() {
                    strengthened.push((new, source));
                }
            }
        }
        self.failed.clear();
        declared.iter().for_each(|&(new, ..)| self.finish_manifest(new, 0));
        for &(new, source, _) in &declared {
            if self.reader.program().data[source].manifest.is_none() {
                self.finish_parameters(new);
            }
        }
        let (is_exact, mut sources) = (self.plan.exact.is_some(), vec![]);
        for &(new, source, entry) in &declared {
            if let Some(manifest) = self.reader.program().data[source].manifest.filter(|_| is_exact)
            {
                self.ty(manifest).map_err(|hidden| Failure::Hidden(entry.clone(), hidden))?;
            }
            sources.push(self.definition_source(new, source));
        }
        for (&(new, source, entry), definer) in declared.iter().zip(sources) {
            match definer.map(|definer| self.define(new, source, definer)) {
                Some(Err(hidden)) if is_exact => {
                    return Err(Failure::Hidden(entry.clone(), hidden));
                }
                Some(Err(_)) => self.reader.program().data[new].definition = Definition::Abstract,
                _ => {}
            }
        }
        for (new, source) in declared.iter().map(|it| (it.0, it.1)).chain(strengthened) {
            if matches!(self.reader.program().data[new].definition, Definition::Repeated) {
                let parts = self.definition_parts(source).ok();
                self.reader.program().data[new].repeated_parts = parts.map(Rc::from);
            }
        }
        let group: Vec<_> = declared.iter().map(|it| it.0).collect();
        self.reader.program().set_group(&group);
        for (entry, _) in run {
            table.extend(&self.part_of_type(entry, removed));
        }
        Ok(())
    }

    /// An abstract type that stands for `source` from now on.
    fn declare(&mut self, owner: ModuleId, key: &Rc<str>, source: DataId) -> DataId {
        let program = self.reader.program();
        let (prefix, birth) = (&program.modules[owner].prefix, program.modules[owner].birth);
        let &Data { ref parameters, ref variance, is_class, is_unboxed, immediacy, .. } =
            &program.data[source];
        let new = Data {
            key: key.clone(),
            owner: Some(owner),
            variance: variance.clone(),
            is_class,
            is_unboxed,
            immediacy,
            ..Data::new(format!("{prefix}{key}"), parameters.clone(), Definition::Abstract)
        };
        let new = program.add_declared(new, birth);
        self.types.insert(source, new);
        new
    }

    /// Says what a new type is equal to. Gives false if that is for its source to say.
    fn equate(
        &mut self,
        new: DataId,
        source: DataId,
        constraint: Option<DataId>,
        equal: Option<DataId>,
    ) -> bool {
        let program = self.reader.program();
        if let Some(constraint) = constraint {
            let Data { name, key, owner, .. } = program.data[new].clone();
            program.data[new] = Data { name, key, owner, ..program.data[constraint].clone() };
            return true;
        } else if let Some(manifest) = program.data[source].manifest {
            self.unfinished.insert(new, manifest);
            return false;
        }
        let Some(equal) = equal else { return false };
        self.finish_parameters(new);
        let program = self.reader.program();
        let manifest = program.apply_type(equal, &program.data[new].parameters.clone());
        program.data[new].manifest = Some(manifest);
        if program.definition_of(source).is_some() {
            program.data[new].definition = Definition::Repeated;
            program.data[new].private = program.data[source].private;
        }
        true
    }

    /// The type whose definition a new one needs a copy of. A synonym needs one only if it has lost
    /// its manifest, and it then takes the place of the type that it has repeated. One that has
    /// stood for a private abbreviation becomes one.
    fn definition_source(&mut self, new: DataId, source: DataId) -> Option<DataId> {
        let program = self.reader.program();
        if program.data[source].manifest.is_none() {
            return Some(source);
        } else if program.data[new].manifest.is_some() {
            let Data { definition, private, .. } = program.data[source].clone();
            (program.data[new].definition, program.data[new].private) = (definition, private);
            return None;
        }
        let Some(root) = program.definition_of(source) else {
            let manifest = program.data[source].manifest?;
            let behind = self.behind_private(manifest);
            let data = &mut self.reader.program().data[new];
            (data.private, data.representation) = (behind.is_some(), behind);
            return None;
        };
        let target = self.data(root);
        let root = self.reader.program().root(target)?;
        self.types.insert(root, new);
        self.failed.clear();
        Some(root)
    }

    /// What a type stands for, if it is a hidden private abbreviation.
    fn behind_private(&mut self, mut ty: TypeId) -> Option<TypeId> {
        loop {
            let View::Data(data, arguments) = self.reader.program().types.view(ty) else {
                return None;
            };
            let (arguments, target) = (arguments.to_vec(), self.data(data));
            let Data { manifest, representation, .. } = self.reader.program().data[target];
            let behind = manifest.or(representation).filter(|_| self.is_bound_type(target))?;
            ty = self.reader.program().part_type(target, &arguments, behind);
            if let Ok(visible) = self.ty(ty) {
                return Some(visible);
            }
        }
    }

    fn definition_parts(&mut self, source: DataId) -> Result<Vec<Vec<TypeId>>, Hidden> {
        let parts = self.reader.program().definition_parts(source);
        parts.iter().map(|types| self.types(types)).collect()
    }

    /// Gives `new` the constructors or fields of `definer`, with their types as `source` names them.
    fn define(&mut self, new: DataId, source: DataId, definer: DataId) -> Result<(), Hidden> {
        let Data { definition, extensible, representation, opaque, .. } =
            self.reader.program().data[definer].clone();
        let parts = self.definition_parts(source)?;
        match definition {
            _ if opaque => return Ok(()),
            Definition::Record(_) => self.copy_fields(new, definer, parts.concat()),
            Definition::Variant(all) => {
                self.reader.program().data[new].definition = Definition::Variant(vec![]);
                all.into_iter().zip(parts).for_each(|(id, it)| self.copy_constructor(new, id, it));
            }
            _ => {}
        }
        let behind = representation.map(|ty| self.ty(ty)).transpose()?;
        let private = self.reader.program().data[source].private;
        let data = &mut self.reader.program().data[new];
        (data.private, data.extensible, data.representation) = (private, extensible, behind);
        Ok(())
    }

    fn copy_fields(&mut self, new: DataId, source: DataId, parts: Vec<TypeId>) {
        let program = self.reader.program();
        let fields = program.fields(source).iter().zip(parts);
        let fields: Vec<_> = fields.map(|(field, ty)| Field { ty, ..field.clone() }).collect();
        for (index, field) in (0..).zip(&fields) {
            program.copy_member(source, &field.name, Meaning::Field(new, index));
        }
        program.data[new].definition = Definition::Record(fields);
        program.data[new].is_of_floats = program.data[source].is_of_floats;
    }

    fn copy_constructor(&mut self, new: DataId, source: ConstructorId, mut parts: Vec<TypeId>) {
        let old = self.reader.program().constructors[source].clone();
        let owner = self.reader.program().data[new].owner.expect("a copy is in a module");
        let result = old.result.and_then(|_| parts.pop());
        let (fields, record) = self.arguments(&old, new, owner, parts);
        let program = self.reader.program();
        let id = program.add_constructor(new, &old.name, fields);
        program.constructors[id].result = result;
        program.attach_inline_record(id, record);
        program.copy_member(old.data, &old.name, Meaning::Constructor(id));
    }

    /// The constructor that the module `copy` has by this name.
    pub(super) fn addition(
        &mut self,
        copy: ModuleId,
        source: ConstructorId,
        name: &str,
    ) -> Result<ConstructorId, Hidden> {
        let old = self.reader.program().constructors[source].clone();
        let data = self.root(old.data).ok_or(old.data)?;
        let parts = self.reader.program().constructor_parts(source);
        let parts = vec![self.types(&parts)?];
        let mut parts = self.reader.program().with_parameters(parts, old.data, data).concat();
        let result = old.result.and_then(|_| parts.pop());
        let (fields, record) = self.arguments(&old, data, copy, parts);
        let program = self.reader.program();
        let new =
            Constructor { name: name.into(), data, fields, result, member_of: Some(copy), ..old };
        let id = program.add_addition(new);
        program.attach_inline_record(id, record);
        Ok(id)
    }

    /// The types of a constructor's fields, and its inline record if it has one. Like `parts`, they
    /// mention the parameters of `variant`.
    fn arguments(
        &mut self,
        constructor: &Constructor,
        variant: DataId,
        owner: ModuleId,
        parts: Vec<TypeId>,
    ) -> (Vec<TypeId>, Option<DataId>) {
        let Some(record) = constructor.inline_record else { return (parts, None) };
        // Two names for one constructor each get a record.
        let Data { key, private, .. } = self.reader.program().data[record].clone();
        let new = self.declare(owner, &key, record);
        let program = self.reader.program();
        program.data[new].parameters = match constructor.result {
            Some(_) => program.record_parameters(&parts),
            None => program.data[variant].parameters.clone(),
        };
        let arity = program.data[new].parameters.len();
        program.data[new].variance.resize(arity, Default::default());
        self.copy_fields(new, record, parts);
        let program = self.reader.program();
        program.data[new].private = private;
        (vec![program.declared_type(new)], Some(new))
    }

    /// The copy of the entry of a type, a constructor or a field, if it is to have one.
    fn part_of_type(&mut self, entry: &Entry, removed: Option<DataId>) -> Option<Entry> {
        let data = entry.meaning.as_type().or(self.reader.program().owner(entry.meaning));
        let Some(data) = data else { return Some(entry.clone()) };
        let declared = entry.repeated_by.unwrap_or(data);
        if Some(declared) == removed {
            return None;
        }
        let declared = self.data(declared);
        if let Meaning::Type(_) = entry.meaning {
            return Some(Entry { meaning: Meaning::Type(declared), ..entry.clone() });
        }
        let (root, program) = (self.root(data)?, self.reader.program());
        let meaning = match entry.meaning {
            Meaning::Field(_, index) if (index as usize) < program.fields(root).len() => {
                Meaning::Field(root, index)
            }
            Meaning::Constructor(id) => {
                let index = program.constructors[id].index as usize;
                Meaning::Constructor(*program.variants(root).get(index)?)
            }
            _ => return None,
        };
        Some(Entry {
            meaning,
            repeated_by: (declared != root).then_some(declared),
            ..entry.clone()
        })
    }

    /// The type that has the constructors or fields of this one, unless it is hidden.
    fn root(&mut self, data: DataId) -> Option<DataId> {
        let target = self.data(data);
        let root = self.reader.program().root(target)?;
        match self.is_bound_type(target) {
            false => Some(root),
            true if root == target => None,
            true => self.root(root),
        }
    }
}
