//! Declarations of types.

use super::Checker;
use super::annotation::Free;
use crate::data::{Constructor, Data, DataId, Definition, Field};
use crate::modules::{first_difference, repeats_definition};
use crate::resolve::{Entry, Meaning, Space};
use crate::store::TypeId;
use crate::variance::Variance;
use rustc_hash::FxHashMap;
use std::mem::swap;
use std::rc::Rc;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::tree::{
    self as syntax, Arguments, ConstructorDeclaration, FieldDeclaration, Name, TypeDeclaration,
};

/// A declaration that is being checked.
pub struct Declaring<'s> {
    pub written: &'s TypeDeclaration,
    pub data: DataId,
    /// Its type variables so far.
    variables: FxHashMap<Rc<str>, TypeId>,
}

impl Checker<'_> {
    /// Gives those of the types that are no synonyms.
    pub fn type_group(&mut self, recursive: bool, declarations: &[TypeDeclaration]) -> Vec<DataId> {
        self.check_distinct(declarations.iter().map(|d| &d.name), "type", "declared");
        let (failures, first) = (self.report.failures, self.program.types.count());
        let mut all = self.declare_in_order(declarations, recursive);
        for it in &mut all {
            self.in_declaration(it, |checker, written, data| checker.define_type(written, data));
        }
        self.program.types.tighten_since(first);
        self.end_group();
        let mut in_source: Vec<_> = all.iter().collect();
        in_source.sort_by_key(|it| it.written.name.span.start);
        let group = self.program.set_group(&Vec::from_iter(in_source.iter().map(|it| it.data)));
        let synonyms =
            all.iter().map(|it| it.data).filter(|&it| self.program.data[it].manifest.is_some());
        self.program.infer_variance(&Vec::from_iter(synonyms.chain(group.iter().copied())));
        for it in in_source {
            if self.report.failures == failures {
                self.check_declaration(it.written, it.data);
            }
            if !recursive {
                self.define(&it.written.name, Meaning::Type(it.data));
            }
        }
        group
    }

    /// A type that stands alone, and has no constructors or fields.
    pub fn declare_type(&mut self, written: &TypeDeclaration) -> DataId {
        let failures = self.report.failures;
        let data = self.declare_in_order(std::slice::from_ref(written), false)[0].data;
        self.end_group();
        self.program.infer_variance(&[data]);
        if self.report.failures == failures {
            self.check_declaration(written, data);
        }
        data
    }

    /// Checks a part of a declaration, where its own type variables are the only ones.
    pub(super) fn in_declaration<T>(
        &mut self,
        it: &mut Declaring,
        check: impl FnOnce(&mut Self, &TypeDeclaration, DataId) -> T,
    ) -> T {
        swap(&mut self.type_variables, &mut it.variables);
        let result = check(self, it.written, it.data);
        swap(&mut self.type_variables, &mut it.variables);
        result
    }

    /// A type with its parameters, of which nothing else is known yet.
    pub(super) fn declare_head<'s>(&mut self, written: &'s TypeDeclaration) -> Declaring<'s> {
        let TypeDeclaration { name, parameters: names, alias, definition, private, marks, .. } =
            written;
        self.check_distinct(names, "type parameter", "declared");
        names
            .iter()
            .filter(|it| &*it.text != "_")
            .for_each(|it| _ = self.is_weak_name(&it.text, it.span));
        let parameters: Vec<_> = names.iter().map(|_| self.unknown(Free::Declared)).collect();
        let variables =
            names.iter().map(|it| it.text.clone()).zip(parameters.iter().copied()).collect();
        let is_synonym = is_synonym(written);
        let path = match is_synonym && definition.is_none() && self.nesting.is_nameless {
            true => String::new(),
            false => format!("{}{}", self.nesting.path, name.text),
        };
        let shown = match definition {
            None => Definition::Abstract,
            Some(_) if is_synonym => Definition::Repeated,
            Some(_) => Definition::Variant(vec![]),
        };
        let manifest = alias.as_ref().filter(|_| is_synonym).map(|_| self.unknown(Free::Declared));
        let data = self.new_data(Data {
            key: name.text.clone(),
            manifest,
            is_unfinished: is_synonym,
            opaque: self.in_library && name.text.starts_with('_') && !is_synonym,
            private: *private,
            span: Some(name.span),
            is_unboxed: written.unboxed,
            immediacy: written.immediacy,
            extensible: !is_synonym && matches!(definition, Some(syntax::Definition::Extensible)),
            variance: marks.iter().map(|&marks| Variance::declared(marks)).collect(),
            ..Data::new(path, parameters, shown)
        });
        Declaring { written, data, variables }
    }

    /// A type of the module at this point.
    pub(super) fn new_data(&mut self, data: Data) -> DataId {
        let birth = self.birth();
        self.program.add_declared(Data { owner: self.nesting.owner, ..data }, birth)
    }

    fn define_type(&mut self, declaration: &TypeDeclaration, data: DataId) {
        let Some(definition) = &declaration.definition else { return };
        if self.program.data[data].manifest.is_some() {
            return self.export_again(declaration, definition, data);
        }
        let entries = self.definition(definition, data);
        entries.into_iter().for_each(|entry| self.define_member(entry));
    }

    /// Gives a type its constructors or fields.
    fn definition(&mut self, written: &syntax::Definition, data: DataId) -> Vec<Entry> {
        match written {
            syntax::Definition::Record(fields) => {
                let entries = self.record_type(data, fields);
                let program = &*self.program;
                let is_of_floats = program.fields(data).iter().all(|it| program.is_float(it.ty));
                self.program.data[data].is_of_floats = is_of_floats;
                entries
            }
            syntax::Definition::Variant(all) => {
                self.check_distinct(all.iter().map(|c| &c.name), "constructor", "declared");
                all.iter().map(|constructor| self.variant_entry(data, constructor)).collect()
            }
            syntax::Definition::Extensible => vec![],
        }
    }

    /// `type t = M.t = A | B` brings the constructors or fields of `M.t` into scope.
    fn export_again(
        &mut self,
        it: &TypeDeclaration,
        definition: &syntax::Definition,
        data: DataId,
    ) {
        if self.repeats_builtin(definition, data) {
            return self.program.data[data].definition = Definition::Abstract;
        }
        let (failures, parameters) =
            (self.report.failures, self.program.data[data].parameters.clone());
        let is_extensible = matches!(definition, syntax::Definition::Extensible);
        let written = self.new_data(Data {
            key: it.name.text.clone(),
            span: Some(it.name.span),
            private: it.private,
            is_unboxed: it.unboxed,
            extensible: is_extensible,
            ..Data::new(it.name.text.to_string(), parameters, Definition::Variant(vec![]))
        });
        self.definition(definition, written);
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
            let reason = match self
                .program
                .renamed_type(data)
                .and_then(|it| first_difference(self, it, written))
            {
                _ if is_extensible => "that type is not declared with `= ..`".into(),
                Some(name) => format!("`{name}` is not as that type has it"),
                None => {
                    "it must repeat all the constructors or fields of that type, as they are".into()
                }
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
            ty: self.polytype(ty, Free::Declared),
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
        let made = self.constructor(data, declaration);
        let id = self.program.add_constructor(data, &declaration.name.text, made.fields);
        self.program.constructors[id].result = made.result;
        self.program.attach_inline_record(id, made.inline_record);
        let entry = self.entry(&declaration.name, Meaning::Constructor(id));
        Entry { private: self.program.data[data].opaque, ..entry }
    }

    /// A constructor of `data`, which is not one of the program's yet.
    pub(super) fn constructor(
        &mut self,
        data: DataId,
        declaration: &ConstructorDeclaration,
    ) -> Constructor {
        match &declaration.result {
            Some(result) => self.generalised_constructor(data, declaration, result),
            None => self.constructor_arguments(data, declaration),
        }
    }

    pub(super) fn constructor_arguments(
        &mut self,
        data: DataId,
        declaration: &ConstructorDeclaration,
    ) -> Constructor {
        let (fields, inline_record) = match &declaration.arguments {
            Arguments::Types(types) => (self.types_of(types, Free::Declared), None),
            Arguments::Record(fields) => {
                let record = self.inline_record(data, &declaration.name, fields);
                if declaration.result.is_some() {
                    let types: Vec<_> =
                        self.program.fields(record).iter().map(|it| it.ty).collect();
                    let parameters = self.program.record_parameters(&types);
                    self.program.data[record].variance =
                        vec![Variance::default(); parameters.len()];
                    self.program.data[record].parameters = parameters;
                }
                (vec![self.program.declared_type(record)], Some(record))
            }
        };
        Constructor { inline_record, ..Constructor::new(data, &declaration.name.text, fields) }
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

pub fn is_synonym(declaration: &TypeDeclaration) -> bool {
    declaration.alias.is_some() && (!declaration.private || declaration.definition.is_some())
}
