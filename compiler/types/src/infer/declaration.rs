//! Declarations of types.

use super::Checker;
use super::annotation::Free;
use crate::data::{ConstructorId, Data, DataId, Definition, Field};
use crate::scope::{Entry, Meaning, Space};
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
    pub fn type_group(&mut self, recursive: bool, declarations: &[TypeDeclaration]) {
        self.check_distinct(declarations.iter().map(|d| &d.name), "type", "declared");
        let (outer, first) = (take(&mut self.type_variables), self.program.data.len());
        let mut meanings = vec![Meaning::Broken(Space::Type); declarations.len()];
        let (order, cyclic) = alias_order(declarations, recursive);
        if let Some(&first) = cyclic.first() {
            self.report_cycle(&declarations[first].name);
        }
        cyclic.iter().for_each(|&index| self.define(&declarations[index].name, meanings[index]));
        for &index in &order {
            meanings[index] = Meaning::Type(self.declare_type(&declarations[index]));
            if recursive {
                self.define(&declarations[index].name, meanings[index]);
            }
        }
        for (declaration, meaning) in declarations.iter().zip(&meanings) {
            if let (Some(definition), Meaning::Type(ty)) = (&declaration.definition, meaning) {
                self.define_type(declaration, definition, *ty);
            }
        }
        self.program.infer_variance(first);
        for (declaration, meaning) in declarations.iter().zip(&meanings) {
            if let Meaning::Type(ty) = *meaning {
                self.check_marks(declaration, ty);
            }
        }
        if !recursive {
            declarations
                .iter()
                .zip(meanings)
                .for_each(|(d, meaning)| self.define(&d.name, meaning));
        }
        self.type_variables = outer;
    }

    fn report_cycle(&mut self, name: &Name) {
        let error = Diagnostic::error(format!("the type `{}` would be infinite", name.text))
            .label(name.span, "this alias expands without end")
            .hint("a recursive type needs a constructor, as in `type tree = Node of tree list`");
        self.error(error);
    }

    /// The type applied to its own parameters. One with a definition is not complete after this.
    pub fn declare_type(&mut self, declaration: &TypeDeclaration) -> TypeId {
        let TypeDeclaration { name, parameters: names, alias, definition, private, .. } =
            declaration;
        self.check_distinct(names, "type parameter", "declared");
        let path = format!("{}{}", self.nesting.path, name.text);
        let parameters: Vec<_> =
            names.iter().map(|_| self.program.types.variable(GENERIC)).collect();
        let expand = |checker: &mut Self, alias| {
            checker.naming(names, &parameters, |it| it.type_of(alias, Free::Forbidden))
        };
        if let Some(alias) = alias.as_ref().filter(|_| !private || definition.is_some()) {
            let (expansion, path) =
                (expand(self, alias), if self.nesting.is_nameless { "" } else { &path });
            return self.program.types.alias(path, &parameters, expansion);
        }
        self.declared_once(|checker| {
            let data = checker.new_data(path, &parameters);
            let about = &mut checker.program.data[data];
            (about.opaque, about.private) =
                (checker.in_library && name.text.starts_with('_'), *private);
            about.extensible = matches!(definition, Some(syntax::Definition::Extensible));
            let marks = about.variance.iter_mut().zip(&declaration.marks);
            marks.for_each(|(variance, &marks)| *variance = Variance::declared(marks));
            if let Some(alias) = alias {
                let behind = expand(checker, alias);
                checker.represent(data, behind);
            }
            checker
                .program
                .types
                .data(data, &[&parameters[..], &checker.nesting.abstract_types].concat())
        })
    }

    /// A type with no definition yet, and a hidden parameter for each enclosing `(type a)`.
    fn new_data(&mut self, name: String, parameters: &[TypeId]) -> DataId {
        let hidden = self.nesting.abstract_types.len();
        let more = (0..hidden).map(|_| self.program.types.variable(GENERIC));
        let parameters = parameters.iter().copied().chain(more).collect();
        self.program
            .data
            .push(Data { hidden, ..Data::new(name, parameters, Definition::Variant(vec![])) })
    }

    /// A part of a type's definition, with the type's hidden parameters for the enclosing `(type a)`.
    fn part_of(&mut self, data: DataId, ty: TypeId) -> TypeId {
        let Data { parameters, hidden, .. } = &self.program.data[data];
        let abstract_types =
            &self.nesting.abstract_types[..self.nesting.abstract_types.len().min(*hidden)];
        self.program.types.replace(ty, abstract_types, &parameters[parameters.len() - hidden..])
    }

    /// Says what the values of a type really are.
    pub fn represent(&mut self, data: DataId, ty: TypeId) {
        self.program.data[data].representation = Some(self.part_of(data, ty));
        self.program.narrow_variance(data);
    }

    fn define_type(
        &mut self,
        declaration: &TypeDeclaration,
        definition: &syntax::Definition,
        ty: TypeId,
    ) {
        if let syntax::Definition::Extensible = definition {
            let parameters = self.program.parameters_of(ty);
            if self.program.as_extensible(ty, &parameters).is_none() {
                self.report_unequal(&declaration.name, "that type is not declared with `= ..`");
            }
            return;
        }
        let data = self.program.types.as_data(ty).filter(|&it| !self.program.data[it].extensible);
        let is_new = |&data: &DataId| {
            self.program.variants(data).is_empty() && self.program.fields(data).is_empty()
        };
        let (Some(data), None) = (data.filter(is_new), &declaration.alias) else {
            return self.export_again(&declaration.name, definition, data);
        };
        let parameters = self.program.parameters_of(ty);
        let entries = self.read_once(|checker| {
            checker.naming(&declaration.parameters, &parameters, |checker| match definition {
                syntax::Definition::Record(fields) => checker.record_type(data, fields),
                syntax::Definition::Variant(all) => {
                    checker.check_distinct(all.iter().map(|c| &c.name), "constructor", "declared");
                    all.iter().map(|constructor| checker.variant_entry(data, constructor)).collect()
                }
                syntax::Definition::Extensible => vec![],
            })
        });
        entries.into_iter().for_each(|entry| self.define_member(entry));
    }

    /// `type t = M.t = A | B` brings the constructors or fields of `M.t` into scope.
    fn export_again(&mut self, name: &Name, definition: &syntax::Definition, data: Option<DataId>) {
        let names = definition.names();
        let members: Vec<_> = names.iter().filter_map(|name| self.member(data?, name)).collect();
        let size =
            data.map(|data| self.program.variants(data).len() + self.program.fields(data).len());
        if members.len() == names.len() && size == Some(names.len()) {
            return names.iter().zip(members).for_each(|(name, member)| self.define(name, member));
        }
        self.report_unequal(name, "it must repeat all the constructors or fields of that type");
    }

    fn report_unequal(&mut self, name: &Name, reason: &str) {
        let title =
            format!("the definition of `{}` differs from the type it is equal to", name.text);
        self.error(Diagnostic::error(title).label(name.span, reason));
        self.report.blind = true;
    }

    fn record_type(&mut self, data: DataId, fields: &[FieldDeclaration]) -> Vec<Entry> {
        self.check_distinct(fields.iter().map(|field| &field.name), "field", "declared");
        let typed = fields.iter().map(|FieldDeclaration { name, mutable, ty }| Field {
            name: name.text.to_string(),
            mutable: *mutable,
            ty: self.declared_part(data, ty),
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
        let meaning = Meaning::Constructor(self.declare_constructor(data, declaration));
        Entry { private: self.program.data[data].opaque, ..self.entry(&declaration.name, meaning) }
    }

    pub(super) fn declare_constructor(
        &mut self,
        data: DataId,
        declaration: &ConstructorDeclaration,
    ) -> ConstructorId {
        let name = &declaration.name;
        let (fields, record) = match &declaration.arguments {
            Arguments::Types(types) => {
                (types.iter().map(|ty| self.declared_part(data, ty)).collect(), None)
            }
            Arguments::Record(fields) => {
                let record = self.inline_record(data, name, fields);
                (vec![record], self.program.types.as_data(record))
            }
        };
        let id = self.program.add_constructor(data, &name.text, fields);
        self.program.constructors[id].inline_record = record;
        id
    }

    fn declared_part(&mut self, data: DataId, written: &Type) -> TypeId {
        let ty = self.type_of(written, Free::Forbidden);
        self.part_of(data, ty)
    }

    /// Its fields are not put in scope: the constructor's type always selects them.
    fn inline_record(
        &mut self,
        variant: DataId,
        name: &Name,
        fields: &[FieldDeclaration],
    ) -> TypeId {
        let Data { name: outer, parameters, hidden, opaque, private, .. } =
            self.program.data[variant].clone();
        let (name, shown) =
            (format!("{outer}.{}", name.text), &parameters[..parameters.len() - hidden]);
        let record = self.new_data(name, shown);
        let about = &mut self.program.data[record];
        (about.opaque, about.private) = (opaque, private);
        self.record_type(record, fields).iter().for_each(|entry| self.add_member(entry));
        let ty = self.program.types.data(record, &[shown, &self.nesting.abstract_types].concat());
        self.part_of(variant, ty)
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
