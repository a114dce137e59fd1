//! What the rules need to know of declarations: the order of members, and which records change.

use super::{Converted, refuse};
use crate::term::{Constructor, Field};
use rustc_hash::FxHashMap;
use std::rc::Rc;
use stilt_core::slot::Slot;
use stilt_syntax::tree::{
    Arguments, ConstructorDeclaration, Definition, FieldDeclaration, Path, TypeDeclaration,
};
use stilt_types::Annotations;
use stilt_types::shape::{Head, Shape};

pub struct Declared {
    /// For each constructor, the types that have one of its name, with its index in each.
    constructors: FxHashMap<Rc<str>, Vec<(Rc<str>, usize)>>,
    /// The exceptions, and the constructors that `+=` has added.
    /// Each has its [rank](Constructor::rank).
    added: Vec<(Rc<str>, i64)>,
    /// For each field, the records that have one of its name, the last declared last.
    records: FxHashMap<Rc<str>, Vec<Rc<Record>>>,
}

struct Record {
    /// That of its type, or of the constructor whose argument it is.
    name: Rc<str>,
    indices: FxHashMap<Rc<str>, usize>,
    is_mutable: bool,
}

impl Declared {
    pub fn new() -> Self {
        // Of the predefined types, only `result` is not in alphabetical order.
        let constructors = [("Error".into(), vec![("result".into(), 1)])].into_iter().collect();
        let mut declared = Self { constructors, added: vec![], records: FxHashMap::default() };
        declared.add_record("ref", [("contents".into(), true)]);
        declared
    }

    pub fn add_type(&mut self, declaration: &TypeDeclaration) {
        let name = &declaration.name.text;
        match &declaration.definition {
            Some(Definition::Variant(all)) => {
                all.iter()
                    .enumerate()
                    .for_each(|(index, one)| self.add_constructor(name, one, index));
            }
            Some(Definition::Record(fields)) => self.add_fields(name, fields),
            Some(Definition::Extensible) | None => {}
        }
    }

    /// The rules tell exceptions, and the constructors of other extensible types, apart by their names.
    pub fn extend(&mut self, ty: &str, declaration: &ConstructorDeclaration) -> Converted<()> {
        let name = &declaration.name;
        if self.added.iter().any(|it| it.0 == name.text) {
            let kind = if ty == "exn" { "exceptions" } else { "added constructors" };
            return refuse(&format!("two {kind} of one name"), name.span);
        }
        let fields = match &declaration.arguments {
            Arguments::Record(fields) => fields.len(),
            Arguments::Types(fields) => fields.len(),
        };
        let number = Slot::of_program(String::new(), self.added.len()).number;
        self.added.push((
            name.text.clone(),
            Slot::rank_of_size(fields) - Slot::rank_of_size(fields.min(1)) + number,
        ));
        self.add_constructor(ty, declaration, self.added.len());
        Ok(())
    }

    fn add_constructor(&mut self, ty: &str, declaration: &ConstructorDeclaration, index: usize) {
        let name = &declaration.name.text;
        self.constructors.entry(name.clone()).or_default().push((ty.into(), index));
        if let Arguments::Record(fields) = &declaration.arguments {
            self.add_fields(name, fields);
        }
    }

    fn add_fields(&mut self, name: &str, fields: &[FieldDeclaration]) {
        self.add_record(name, fields.iter().map(|field| (field.name.text.clone(), field.mutable)));
    }

    fn add_record(&mut self, name: &str, fields: impl IntoIterator<Item = (Rc<str>, bool)>) {
        let (names, mutable): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
        let indices = names.iter().cloned().zip(0..).collect();
        let record =
            Rc::new(Record { name: name.into(), indices, is_mutable: mutable.contains(&true) });
        names
            .into_iter()
            .for_each(|name| self.records.entry(name).or_default().push(record.clone()));
    }

    /// That of the type that the checker has chosen, or else the last declared.
    pub fn constructor(&self, path: &Path, types: Option<&Annotations>) -> Constructor {
        let chosen = owner(path, types);
        let mut candidates = self.constructors.get(&path.name.text).into_iter().flatten();
        let found = candidates.rfind(|(ty, _)| chosen.as_ref().is_none_or(|chosen| chosen == ty));
        let index = found.map_or(0, |entry| entry.1);
        let name = self.constructor_name(path);
        let own = self.added.iter().find(|it| it.0 == name && found.is_some()).map(|it| it.1);
        let rank =
            own.or_else(|| Some(Slot::of_library(&name).filter(|_| found.is_none())?.number));
        Constructor { name, index, rank, span: path.span() }
    }

    /// Constructors match by name, so `Option.Some` must be `Some`. But `Stdlib.Exit` keeps its
    /// path where the program has an `Exit` of its own.
    fn constructor_name(&self, path: &Path) -> Rc<str> {
        let whole = path.to_string();
        let short = ["Stdlib.", "Option.", "Result."]
            .into_iter()
            .fold(whole.as_str(), |name, module| name.trim_start_matches(module));
        let is_hidden = self.added.iter().any(|own| &*own.0 == short);
        Rc::from(if is_hidden { whole.as_str() } else { short })
    }

    /// The fields of the record that the checker has chosen, or else of the last that has them all.
    /// For a `whole` record, one with no other fields is preferred.
    pub fn fields<'a>(
        &self,
        paths: impl IntoIterator<Item = &'a Path>,
        whole: bool,
        types: Option<&Annotations>,
    ) -> Vec<Field> {
        let paths: Vec<_> = paths.into_iter().collect();
        let candidates = paths.first().and_then(|path| self.records.get(&path.name.text));
        let fitting = candidates
            .into_iter()
            .flatten()
            .filter(|record| paths.iter().all(|path| record.indices.contains_key(&path.name.text)));
        let chosen = paths.first().and_then(|path| owner(path, types));
        let record = fitting.max_by_key(|record| {
            (chosen.as_ref() == Some(&record.name), whole && record.indices.len() == paths.len())
        });
        let field = |path: &&Path| Field {
            name: path.name.text.clone(),
            index: record.map_or(0, |record| record.indices[&path.name.text]),
            in_mutable_record: record.is_some_and(|record| record.is_mutable),
            span: path.span(),
        };
        paths.iter().map(field).collect()
    }
}

/// The name of the type that the checker has given a constructor or a field to.
fn owner(member: &Path, types: Option<&Annotations>) -> Option<Rc<str>> {
    match types?.signature(member.span())?.pop()? {
        Shape::Compound(Head::Named(_, name), _) => Some(name),
        _ => None,
    }
}
