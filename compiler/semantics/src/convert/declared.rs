//! What the rules need to know of declarations: the order of members, and which records change.

use crate::term::substitute::fresh;
use crate::term::{Constructor, Field, Names};
use rustc_hash::FxHashMap;
use std::rc::Rc;
use stilt_core::slot::Slot;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{
    Arguments, ConstructorDeclaration, Definition, FieldDeclaration, ItemKind, Name, Path, Program,
    TypeDeclaration,
};
use stilt_types::Annotations;
use stilt_types::shape::{Head, Shape};

pub struct Declared {
    /// For each constructor, the types that have one of its name, with its index in each.
    constructors: FxHashMap<Rc<str>, Vec<(Rc<str>, usize)>>,
    /// The exceptions, and the constructors that `+=` has added.
    added: Vec<Added>,
    /// The names of all those, the later ones too.
    hidden: Names,
    /// For each field, the records that have one of its name, the last declared last.
    records: FxHashMap<Rc<str>, Vec<Rc<Record>>>,
}

struct Added {
    declared: Name,
    ty: Rc<str>,
    /// The rules tell them apart by their names, so the second of one name gets a prime.
    name: Rc<str>,
    /// See [`Constructor::rank`].
    rank: i64,
}

/// The names of a program's exceptions, and of the constructors that its `+=` add.
pub fn added_constructors(program: &Program) -> Names {
    let declarations = program.items.iter().flat_map(|item| match &item.kind {
        ItemKind::Exception(declaration) => vec![declaration],
        ItemKind::Extension(extension) => extension.declarations().collect(),
        _ => vec![],
    });
    declarations.map(|declaration| declaration.name.text.clone()).collect()
}

struct Record {
    /// That of its type, or of the constructor whose argument it is.
    name: Rc<str>,
    indices: FxHashMap<Rc<str>, usize>,
    /// Of each field.
    mutable: Vec<bool>,
}

impl Declared {
    pub fn new() -> Self {
        // Of the predefined types, only `result` is not in alphabetical order.
        let constructors = [("Error".into(), vec![("result".into(), 1)])].into_iter().collect();
        let mut declared = Self {
            constructors,
            added: vec![],
            hidden: Names::default(),
            records: FxHashMap::default(),
        };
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

    pub fn hide(&mut self, names: Names) {
        self.hidden.extend(names);
    }

    pub fn renamed(&self) -> impl Iterator<Item = (Span, &Rc<str>)> {
        self.added
            .iter()
            .filter(|it| it.name != it.declared.text)
            .map(|it| (it.declared.span, &it.name))
    }

    pub fn extend(&mut self, ty: &str, declaration: &ConstructorDeclaration) {
        let declared = declaration.name.clone();
        let name = fresh(&declared.text, |name| {
            self.added.iter().any(|it| *it.name == *name)
                || *name != *declared.text && self.hidden.contains(name)
        });
        let fields = match &declaration.arguments {
            Arguments::Record(fields) => fields.len(),
            Arguments::Types(fields) => fields.len(),
        };
        let number = Slot::of_program(String::new(), self.added.len()).number;
        let rank = Slot::rank_of_size(fields) - Slot::rank_of_size(fields.min(1)) + number;
        self.add_constructor(ty, declaration, self.added.len());
        self.added.push(Added { declared, ty: ty.into(), name, rank });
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
        let record = Rc::new(Record { name: name.into(), indices, mutable });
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
        let is_it = |it: &&Added| {
            it.declared.text == path.name.text && found.is_some_and(|found| found.0 == it.ty)
        };
        let added = self.added.get(index).filter(is_it);
        let (name, rank) = match added.filter(|_| path.modules.is_empty()) {
            Some(own) => (own.name.clone(), Some(own.rank)),
            None => self.other_constructor(path, found.is_none() || added.is_some()),
        };
        Constructor { name, index, rank, span: path.span() }
    }

    /// Constructors match by name, so `Option.Some` must be `Some`. But the library's `Exit` is
    /// `Stdlib.Exit` where the program has an `Exit` of its own.
    fn other_constructor(&self, path: &Path, is_librarys: bool) -> (Rc<str>, Option<i64>) {
        let whole = path.to_string();
        let short = ["Stdlib.", "Option.", "Result."]
            .into_iter()
            .fold(whole.as_str(), |name, module| name.trim_start_matches(module));
        let rank = Slot::of_library(short).filter(|_| is_librarys).map(|slot| slot.number);
        let is_hidden = rank.is_some() && self.hidden.contains(short);
        (if is_hidden { format!("Stdlib.{short}").into() } else { short.into() }, rank)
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
            in_mutable_record: record.is_some_and(|record| record.mutable.contains(&true)),
            is_mutable: record
                .is_some_and(|record| record.mutable[record.indices[&path.name.text]]),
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
