//! Copying a signature, so that its bound names are new ones.

use super::apply::applied;
use super::substitute::{Hidden, Substitution};
use super::{Contents, Implementation, Knot, MAX_COPIED};
use crate::resolve::{Entry, Meaning, ModuleId, Space, Table};
use crate::tree::{VarId, Variable};
use std::mem::replace;
use std::rc::Rc;

/// How many names a module counts for, by the room that it takes.
const MODULE_WEIGHT: usize = 8;

pub enum Failure {
    /// This item mentions a type that can no longer be named.
    Hidden(Entry, Hidden),
    /// An item needs a module, or an abstract signature, that can no longer be named.
    HiddenModule,
    TooLarge,
}

/// What a `with` says of one item of a signature.
pub struct Equation {
    /// The part of the signature that has the item.
    pub module: ModuleId,
    pub name: Rc<str>,
    pub equal: Meaning,
    pub removes: bool,
}

#[derive(Default)]
pub(super) struct Plan {
    pub omits_values: bool,
    /// The copy will stand for another module, so none of its values is the original's.
    pub is_signature: bool,
    pub equation: Option<Equation>,
    /// The parameter or the named signature that is being copied. It says what a module must have,
    /// so to forget anything about a hidden type there would let more modules in.
    pub exact: Option<ModuleId>,
}

impl Substitution<'_> {
    /// Has its copies be signatures, which ask for the items of their sources.
    pub fn for_signature(mut self, equation: Option<Equation>) -> Self {
        self.plan = Plan { is_signature: true, equation, ..Plan::default() };
        self
    }

    /// Gives `copy` the items of a named signature.
    pub fn instantiate(&mut self, copy: ModuleId, signature: ModuleId) -> Result<(), Failure> {
        let modules = &mut self.reader.program().modules;
        if !matches!(modules[signature].contents, Contents::Abstract(it) if it == signature) {
            return self.fill(copy, signature, None);
        }
        modules[copy].contents = Contents::Abstract(signature);
        Ok(())
    }

    /// Gives `copy` the items of `source`. With an `equal` module this is *strengthening*: the types
    /// that would be new are synonyms of that module's.
    pub fn fill(
        &mut self,
        copy: ModuleId,
        source: ModuleId,
        equal: Option<ModuleId>,
    ) -> Result<(), Failure> {
        self.spend(MODULE_WEIGHT)?;
        self.modules.insert(source, copy);
        let contents = match self.reader.program().modules[source].contents.clone() {
            Contents::Structure(table) => {
                Contents::Structure(Rc::new(self.structure(copy, source, &table, equal)?))
            }
            Contents::Functor(parameter, result) => self.functor(copy, parameter, result, equal)?,
            Contents::Abstract(signature) if signature == source => {
                Contents::Abstract(equal.unwrap_or(copy))
            }
            Contents::Abstract(signature) => return self.fill_abstract(copy, signature, equal),
        };
        self.reader.program().modules[copy].contents = contents;
        Ok(())
    }

    /// The substitution may have told what an abstract signature is.
    fn fill_abstract(
        &mut self,
        copy: ModuleId,
        signature: ModuleId,
        equal: Option<ModuleId>,
    ) -> Result<(), Failure> {
        let target = self.module(signature);
        let (is_bound, modules) = (self.is_bound(target), &mut self.reader.program().modules);
        match modules[target].contents {
            // Strengthening has made the copy of the signature equal to its source.
            Contents::Abstract(it) if it != target && it == signature => self.instantiate(copy, it),
            Contents::Abstract(it) if it != target => self.fill_abstract(copy, it, equal),
            Contents::Abstract(_) if is_bound => Err(Failure::HiddenModule),
            Contents::Abstract(_) => self.instantiate(copy, target),
            _ => {
                // Each module of the signature needs bound names of its own.
                let (parent, birth) =
                    (self.plan.exact.or(self.roots.first().copied()), modules[copy].birth);
                let instance = modules.add(parent, "", Implementation::Own, birth);
                Substitution::new(self.reader, &[target]).fill(instance, target, None)?;
                self.fill(copy, instance, equal)
            }
        }
    }

    fn functor(
        &mut self,
        copy: ModuleId,
        parameter: Option<ModuleId>,
        result: ModuleId,
        equal: Option<ModuleId>,
    ) -> Result<Contents, Failure> {
        let parameter = parameter.map(|source| {
            let modules = &mut self.reader.program().modules;
            let (prefix, birth) = (modules[source].prefix.clone(), modules[copy].birth);
            let new = modules.add(Some(copy), &prefix, Implementation::Parameter, birth);
            modules[new].signature = modules[source].signature.clone();
            self.exactly(source, |it| it.fill(new, source, None)).map(|()| new)
        });
        let parameter = parameter.transpose()?;
        let equal = equal.zip(parameter).and_then(|(it, given)| applied(self.reader, it, given));
        let modules = &mut self.reader.program().modules;
        let new = modules.add(Some(copy), "", Implementation::Own, modules[copy].birth);
        modules[new].signature = modules[result].signature.clone();
        self.fill(new, result, equal)?;
        Ok(Contents::Functor(parameter, new))
    }

    fn structure(
        &mut self,
        copy: ModuleId,
        source: ModuleId,
        table: &Table,
        equal: Option<ModuleId>,
    ) -> Result<Table, Failure> {
        self.spend(table.entries().len())?;
        let program = &*self.reader.program();
        let is_part_of_type = |entry: &Entry| {
            entry.meaning.space() == Space::Type && !matches!(entry.meaning, Meaning::Broken(_))
                || !program.is_item(entry.meaning)
        };
        let entries: Vec<_> = table.visible().map(|it| (it, is_part_of_type(it))).collect();
        let (mut new, first, outer) =
            (Table::default(), program.types.count(), self.recursive.len());
        self.recursive.extend(table.visible().filter_map(|entry| match entry.meaning {
            Meaning::Module(inner) => program.modules[inner].is_recursive.then_some(inner),
            _ => None,
        }));
        for run in entries.chunk_by(|a, b| a.1 && b.1) {
            let equation = |it: &mut Self, entry: &Entry| {
                let is_meant = |it: &mut Equation| {
                    (it.module, &it.name, it.equal.space())
                        == (source, &entry.name, entry.meaning.space())
                };
                it.plan.equation.take_if(is_meant)
            };
            if let [(entry, false)] = run {
                let meaning = match equation(self, entry) {
                    Some(equation) => self.constrained(copy, entry, equation)?,
                    None => self.item(copy, entry, equal)?,
                };
                new.extend(meaning.map(|meaning| Entry { meaning, ..(*entry).clone() }).as_ref());
            } else {
                let run: Vec<_> = run.iter().map(|it| (it.0, equation(self, it.0))).collect();
                self.type_group(copy, &run, equal, &mut new)?;
            }
        }
        self.recursive.truncate(outer);
        if outer == 0 && !self.forward.is_empty() {
            let forward = std::mem::take(&mut self.forward);
            let types = forward
                .into_iter()
                .map(|(source, stand_in)| (stand_in, self.data(source)))
                .collect();
            Knot { first, types }.tie(self.reader.program()).map_err(|_| Failure::TooLarge)?;
        }
        Ok(new)
    }

    /// The copy of an item that is no type, if it is to have one.
    fn item(
        &mut self,
        copy: ModuleId,
        entry: &Entry,
        equal: Option<ModuleId>,
    ) -> Result<Option<Meaning>, Failure> {
        let space = entry.meaning.space();
        let is_value = matches!(space, Space::Value | Space::Constructor);
        if is_value && (self.plan.omits_values || entry.private) {
            return Ok(None);
        }
        // What is deferred mentions no bound name, but a signature must know what it asks for.
        let meaning = match self.plan.is_signature {
            true => self.reader.force(entry.meaning),
            false => entry.meaning,
        };
        let hidden = |data| Failure::Hidden(entry.clone(), data);
        Ok(Some(match meaning {
            Meaning::External(primitive, ty) if !self.plan.is_signature => {
                Meaning::External(primitive, self.ty(ty).map_err(hidden)?)
            }
            _ if let Some(scheme) = self.reader.program().scheme_of(meaning) => {
                let (name, ty) = (entry.name.clone(), self.ty(scheme).map_err(hidden)?);
                let member = Variable { name, ty, member_of: Some(copy) };
                Meaning::Variable(self.reader.program().variables.push(member))
            }
            Meaning::Constructor(id) => {
                Meaning::Constructor(self.addition(copy, id, &entry.name).map_err(hidden)?)
            }
            Meaning::Class(class) => Meaning::Class(self.class(copy, class).map_err(hidden)?),
            Meaning::ClassType(class) => {
                Meaning::ClassType(self.class(copy, class).map_err(hidden)?)
            }
            Meaning::Module(inner) => Meaning::Module(self.inner(copy, inner, entry, equal)?),
            Meaning::Signature(inner) => Meaning::Signature(self.inner(copy, inner, entry, equal)?),
            _ => meaning,
        }))
    }

    fn class(&mut self, copy: ModuleId, class: VarId) -> Result<VarId, Hidden> {
        let program = self.reader.program();
        let (Variable { name, ty, .. }, old) =
            (program.variables[class].clone(), program.class_types[&class].clone());
        let (ty, new) = (self.ty(ty)?, old.with_types(&self.types(&old.types())?));
        let program = self.reader.program();
        let member = program.variables.push(Variable { name, ty, member_of: Some(copy) });
        program.class_types.insert(member, new);
        Ok(member)
    }

    /// An inner module or signature is declared by the first item that has it. Others are aliases.
    fn inner(
        &mut self,
        copy: ModuleId,
        inner: ModuleId,
        entry: &Entry,
        equal: Option<ModuleId>,
    ) -> Result<ModuleId, Failure> {
        let (target, space) = (self.module(inner), entry.meaning.space());
        if !self.is_bound(target) {
            return Ok(target);
        } else if space == Space::Module && !self.may_declare(target) {
            return Err(Failure::HiddenModule);
        }
        let equal = equal.and_then(|it| match self.reader.read_item(it, space, &entry.name)? {
            Meaning::Module(inner) | Meaning::Signature(inner) => Some(inner),
            _ => None,
        });
        let member = self.member(copy, entry);
        let modules = &mut self.reader.program().modules;
        modules[member].signature = modules[target].signature.clone();
        modules[member].is_recursive = modules[target].is_recursive;
        if space == Space::Module {
            return self.fill(member, target, equal).map(|()| member);
        }
        // The types of a signature stay its own, and it keeps its values even as an item of `F(M)`.
        let equal = equal
            .filter(|_| matches!(modules[target].contents, Contents::Abstract(it) if it == target));
        let outer = replace(&mut self.plan.omits_values, false);
        let outcome = self.exactly(target, |it| it.fill(member, target, equal));
        self.plan.omits_values = outer;
        match outcome {
            // One that cannot be said exactly becomes abstract, as such a type does.
            Err(Failure::Hidden(..) | Failure::HiddenModule) if self.plan.exact.is_none() => {
                if let Contents::Abstract(equal) = self.reader.program().modules[target].contents {
                    // The later items that have the hidden signature can be given this one.
                    let hidden = self.module(equal);
                    self.modules.insert(hidden, member);
                }
                let abstracted = &mut self.reader.program().modules[member];
                (abstracted.contents, abstracted.signature) = (Contents::Abstract(member), None);
            }
            _ => outcome?,
        }
        Ok(member)
    }

    pub(super) fn exactly<T>(&mut self, source: ModuleId, copy: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.plan.exact;
        self.plan.exact = outer.or(Some(source));
        let result = copy(self);
        self.plan.exact = outer;
        result
    }

    /// Whether the copy may declare anew what this module has declared.
    pub(super) fn may_declare(&mut self, owner: ModuleId) -> bool {
        self.plan.exact.is_none_or(|it| self.reader.program().modules.is_inside(owner, it))
    }

    /// A module or a signature inside `copy`, with no items yet.
    fn member(&mut self, copy: ModuleId, entry: &Entry) -> ModuleId {
        let (modules, space) = (&mut self.reader.program().modules, entry.meaning.space());
        let prefix = match space {
            Space::Module => format!("{}{}.", modules[copy].prefix, entry.name),
            _ => String::new(),
        };
        let implementation = Implementation::Member(space, entry.name.clone());
        let member = modules.add(Some(copy), &prefix, implementation, modules[copy].birth);
        modules[member].is_applied = modules[copy].is_applied;
        member
    }

    /// The item that `with module` or `with module type` names.
    fn constrained(
        &mut self,
        copy: ModuleId,
        entry: &Entry,
        Equation { equal, removes, .. }: Equation,
    ) -> Result<Option<Meaning>, Failure> {
        let meaning = self.reader.force(entry.meaning);
        let new = match (meaning, equal) {
            (Meaning::Module(old), Meaning::Module(equal)) if self.is_bound(old) => {
                let mut new = equal;
                if !removes {
                    new = self.member(copy, entry);
                    let mut strengthen =
                        Substitution::new(self.reader, &[equal]).for_signature(None);
                    strengthen.fill(new, equal, Some(equal))?;
                }
                self.pair(old, new);
                Meaning::Module(new)
            }
            (Meaning::Signature(old), Meaning::Signature(equal)) if self.is_bound(old) => {
                // As a part of the copy, it is substituted whenever that is.
                let new = self.member(copy, entry);
                Substitution::new(self.reader, &[equal])
                    .for_signature(None)
                    .fill(new, equal, None)?;
                let modules = &mut self.reader.program().modules;
                modules[new].signature = modules[equal].signature.clone();
                self.modules.insert(old, new);
                Meaning::Signature(new)
            }
            _ => meaning,
        };
        Ok((!removes).then_some(new))
    }

    fn spend(&mut self, names: usize) -> Result<(), Failure> {
        let copied = &mut self.reader.program().modules.copied;
        *copied += names;
        if *copied > MAX_COPIED { Err(Failure::TooLarge) } else { Ok(()) }
    }
}
