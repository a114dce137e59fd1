//! Declarations of types.

use super::Checker;
use super::annotation::Free;
use crate::data::{Data, DataId, Definition, Field};
use crate::modules::repeats_definition;
use crate::resolve::{Entry, Meaning, Space};
use crate::store::{GENERIC, TypeId};
use crate::variance::Variance;
use rustc_hash::FxHashMap;
use std::mem::take;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::tree::{
    self as syntax, Arguments, ConstructorDeclaration, FieldDeclaration, Name, Type,
    TypeDeclaration, TypeKind,
};

impl Checker<'_> {
    /// Gives those of the types that are no synonyms.
    pub fn type_group(&mut self, recursive: bool, declarations: &[TypeDeclaration]) -> Vec<DataId> {
        self.check_distinct(declarations.iter().map(|d| &d.name), "type", "declared");
        let outer = take(&mut self.type_variables);
        let mut ids = vec![None; declarations.len()];
        let meaning = |id: Option<DataId>| id.map_or(Meaning::Broken(Space::Type), Meaning::Type);
        let (order, cyclic) = alias_order(declarations, recursive);
        if let Some(&first) = cyclic.first() {
            self.report_cycle(&declarations[first].name);
        }
        cyclic.iter().for_each(|&index| self.define(&declarations[index].name, meaning(None)));
        for &index in &order {
            ids[index] = Some(self.declare_type(&declarations[index]));
            if recursive {
                self.define(&declarations[index].name, meaning(ids[index]));
            }
        }
        let declared = || declarations.iter().zip(&ids).filter_map(|(it, id)| Some((it, (*id)?)));
        declared().for_each(|(declaration, data)| self.define_type(declaration, data));
        let group = self.program.set_group(&Vec::from_iter(declared().map(|it| it.1)));
        let in_order = order.iter().filter_map(|&index| ids[index]);
        let synonyms = in_order.filter(|&it| self.program.data[it].manifest.is_some());
        self.program.infer_variance(&Vec::from_iter(synonyms.chain(group.iter().copied())));
        declared().for_each(|(declaration, data)| self.check_marks(declaration, data));
        if !recursive {
            declarations.iter().zip(ids).for_each(|(it, id)| self.define(&it.name, meaning(id)));
        }
        self.type_variables = outer;
        group
    }

    fn report_cycle(&mut self, name: &Name) {
        let error = Diagnostic::error(format!("the type `{}` would be infinite", name.text))
            .label(name.span, "this alias expands without end")
            .hint("a recursive type needs a constructor, as in `type tree = Node of tree list`");
        self.error(error);
    }

    /// One with a definition is not complete after this.
    pub fn declare_type(&mut self, declaration: &TypeDeclaration) -> DataId {
        let TypeDeclaration { name, parameters: names, alias, definition, private, marks, .. } =
            declaration;
        self.check_distinct(names, "type parameter", "declared");
        let parameters: Vec<_> =
            names.iter().map(|_| self.program.types.variable(GENERIC)).collect();
        let expand = |it: &mut Self| Some(it.type_of(alias.as_ref()?, Free::Forbidden));
        let expansion = self.naming(names, &parameters, expand);
        let is_synonym = alias.is_some() && (!private || definition.is_some());
        let path = match is_synonym && definition.is_none() && self.nesting.is_nameless {
            true => String::new(),
            false => format!("{}{}", self.nesting.path, name.text),
        };
        let shown = match definition {
            None => Definition::Abstract,
            Some(_) if is_synonym => Definition::Repeated,
            Some(_) => Definition::Variant(vec![]),
        };
        self.new_data(Data {
            key: name.text.clone(),
            manifest: expansion.filter(|_| is_synonym),
            representation: expansion.filter(|_| !is_synonym),
            opaque: self.in_library && name.text.starts_with('_') && !is_synonym,
            private: *private,
            span: Some(name.span),
            is_unboxed: declaration.unboxed,
            extensible: !is_synonym && matches!(definition, Some(syntax::Definition::Extensible)),
            variance: marks.iter().map(|&marks| Variance::declared(marks)).collect(),
            ..Data::new(path, parameters, shown)
        })
    }

    /// A type of the module at this point.
    fn new_data(&mut self, data: Data) -> DataId {
        let birth = self.birth();
        self.program.add_declared(Data { owner: self.nesting.owner, ..data }, birth)
    }

    fn define_type(&mut self, declaration: &TypeDeclaration, data: DataId) {
        let Some(definition) = &declaration.definition else { return };
        if self.program.data[data].manifest.is_some() {
            return self.export_again(declaration, definition, data);
        }
        let entries = self.definition(&declaration.parameters, definition, data);
        entries.into_iter().for_each(|entry| self.define_member(entry));
    }

    /// Gives a type its constructors or fields.
    fn definition(
        &mut self,
        names: &[Name],
        written: &syntax::Definition,
        data: DataId,
    ) -> Vec<Entry> {
        let parameters = self.program.data[data].parameters.clone();
        self.naming(names, &parameters, |checker| match written {
            syntax::Definition::Record(fields) => {
                let entries = checker.record_type(data, fields);
                let program = &*checker.program;
                let is_of_floats = program.fields(data).iter().all(|it| program.is_float(it.ty));
                checker.program.data[data].is_of_floats = is_of_floats;
                entries
            }
            syntax::Definition::Variant(all) => {
                checker.check_distinct(all.iter().map(|c| &c.name), "constructor", "declared");
                all.iter().map(|constructor| checker.variant_entry(data, constructor)).collect()
            }
            syntax::Definition::Extensible => vec![],
        })
    }

    /// `type t = M.t = A | B` brings the constructors or fields of `M.t` into scope.
    fn export_again(
        &mut self,
        it: &TypeDeclaration,
        definition: &syntax::Definition,
        data: DataId,
    ) {
        let (failures, parameters) =
            (self.report.failures, self.program.data[data].parameters.clone());
        let is_extensible = matches!(definition, syntax::Definition::Extensible);
        let written = self.new_data(Data {
            private: it.private,
            extensible: is_extensible,
            ..Data::new(it.name.text.to_string(), parameters, Definition::Variant(vec![]))
        });
        self.definition(&it.parameters, definition, written);
        let named = self.program.renamed_type(data);
        let named = named.filter(|&named| repeats_definition(self, named, written));
        let original = named.and_then(|named| self.program.root(named));
        self.program.data[data].repeated_parts =
            original.map(|_| self.program.definition_parts(written).into());
        for name in definition.names() {
            let member = original.and_then(|original| self.member(original, name));
            let is_record = matches!(definition, syntax::Definition::Record(_));
            let space = if is_record { Space::Field } else { Space::Constructor };
            let entry = self.entry(name, member.unwrap_or(Meaning::Broken(space)));
            self.define_entry(Entry { repeated_by: Some(data), ..entry });
        }
        if original.is_none() && self.report.failures == failures {
            let reason = match is_extensible {
                true => "that type is not declared with `= ..`",
                false => "it must repeat all the constructors or fields of that type, as they are",
            };
            let title = format!(
                "the definition of `{}` differs from the type it is equal to",
                it.name.text
            );
            self.error(Diagnostic::error(title).label(it.name.span, reason));
        }
    }

    fn record_type(&mut self, data: DataId, fields: &[FieldDeclaration]) -> Vec<Entry> {
        self.check_distinct(fields.iter().map(|field| &field.name), "field", "declared");
        let typed = fields.iter().map(|FieldDeclaration { name, mutable, ty }| Field {
            name: name.text.to_string(),
            mutable: *mutable,
            ty: self.type_of(ty, Free::Forbidden),
        });
        self.program.data[data].definition = Definition::Record(typed.collect());
        let entries =
            (0..).zip(fields).map(|(at, f)| self.entry(&f.name, Meaning::Field(data, at)));
        let mut entries: Vec<_> = entries.collect();
        let record = &mut self.program.data[data];
        record.opaque |= entries.iter().all(|entry| entry.private);
        entries.iter_mut().for_each(|entry| entry.private |= record.opaque);
        entries
    }

    fn variant_entry(&mut self, data: DataId, declaration: &ConstructorDeclaration) -> Entry {
        let (fields, record) = self.constructor_fields(data, declaration);
        let id = self.program.add_constructor(data, &declaration.name.text, fields);
        self.program.attach_inline_record(id, record);
        let entry = self.entry(&declaration.name, Meaning::Constructor(id));
        Entry { private: self.program.data[data].opaque, ..entry }
    }

    /// The types of the fields of a constructor of `data`, and its inline record if it has one.
    pub(super) fn constructor_fields(
        &mut self,
        data: DataId,
        declaration: &ConstructorDeclaration,
    ) -> (Vec<TypeId>, Option<DataId>) {
        match &declaration.arguments {
            Arguments::Types(types) => (self.types_of(types, Free::Forbidden), None),
            Arguments::Record(fields) => {
                let record = self.inline_record(data, &declaration.name, fields);
                (vec![self.program.declared_type(record)], Some(record))
            }
        }
    }

    /// Its fields are not put in scope: the constructor's type always selects them.
    fn inline_record(
        &mut self,
        variant: DataId,
        name: &Name,
        fields: &[FieldDeclaration],
    ) -> DataId {
        let Data { name: outer, key, parameters, opaque, private, extensible, .. } =
            self.program.data[variant].clone();
        let record = self.new_data(Data {
            key: format!("{key}.{}", name.text).into(),
            opaque,
            private: private && !extensible,
            ..Data::new(format!("{outer}.{}", name.text), parameters, Definition::Abstract)
        });
        self.record_type(record, fields).iter().for_each(|entry| self.program.add_member(entry));
        record
    }
}

/// The indices of a group of declarations, with each alias after the types that it names, and
/// then the indices that a cycle keeps out of that order.
fn alias_order(declarations: &[TypeDeclaration], recursive: bool) -> (Vec<usize>, Vec<usize>) {
    let all = 0..declarations.len();
    let index: FxHashMap<_, _> = all.clone().map(|at| (&*declarations[at].name.text, at)).collect();
    let mut waits_for = vec![0; declarations.len()];
    let mut users = vec![vec![]; declarations.len()];
    for (user, declaration) in declarations.iter().enumerate().filter(|_| recursive) {
        let mut pending: Vec<_> = declaration.alias.iter().collect();
        while let Some(ty) = pending.pop() {
            pending.extend(parts(ty));
            if let TypeKind::Named(path, _) = &ty.kind
                && let (Some(&used), []) = (index.get(&*path.name.text), &path.modules[..])
            {
                users[used].push(user);
                waits_for[user] += 1;
            }
        }
    }
    let mut order: Vec<_> = all.clone().filter(|&at| waits_for[at] == 0).collect();
    let mut done = 0;
    while let Some(&next) = order.get(done) {
        for &user in &users[next] {
            waits_for[user] -= 1;
            order.extend((waits_for[user] == 0).then_some(user));
        }
        done += 1;
    }
    (order, all.filter(|&at| waits_for[at] > 0).collect())
}

fn parts(ty: &Type) -> Vec<&Type> {
    match &ty.kind {
        TypeKind::Any | TypeKind::Variable(_) => vec![],
        TypeKind::Named(_, parts)
        | TypeKind::Inside(.., parts)
        | TypeKind::Tuple(parts)
        | TypeKind::AtLeast(parts, _) => parts.iter().collect(),
        TypeKind::Arrow(left, right) | TypeKind::Sum(left, right) => vec![left, right],
        TypeKind::Forall(_, body) | TypeKind::Labelled(_, body) => vec![body],
    }
}
