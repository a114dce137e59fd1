//! The types that a tree writes, and those that are declared.

use super::unify::OWN;
use crate::constraints::unify::{rename, variables};
use crate::constraints::unknowns::{apply, named};
use crate::convert::refuse_beyond_core;
use crate::declarations::is_declaration;
use crate::print::{shape_text, variable_text};
use crate::term::usual_name;
use crate::verify::count;
use cranelift_entity::packed_option::ReservedValue;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use stilt_syntax::answer::Read;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::{File, Sources, Span};
use stilt_syntax::tree::{Path, Program, Type, TypeKind};
use stilt_syntax::{self as syntax, Reading};
use stilt_types::data::DataId;
use stilt_types::shape::{Head, Shape};
use stilt_types::{Record, Session, Typing, is_greek};

/// The quantified variables of a scheme have the numbers from this one on, counted from the left.
pub const QUANTIFIED: usize = 2 * OWN;

#[derive(Clone, PartialEq)]
pub struct Scheme {
    pub count: usize,
    pub ty: Shape,
}

impl Scheme {
    pub fn free_variables(&self) -> impl Iterator<Item = usize> + use<> {
        variables(&self.ty).into_iter().filter(|&variable| variable < QUANTIFIED)
    }

    /// Its type, with the variables from the number `first` on for those that it quantifies.
    pub fn instance(&self, first: usize) -> Shape {
        rename(&self.ty, &mut |variable| {
            variable.checked_sub(QUANTIFIED).map_or(variable, |index| first + index)
        })
    }
}

pub struct Types {
    session: Session,
    sources: Sources,
    reading: Reading,
    /// The written variables, by their numbers.
    names: IndexSet<Rc<str>>,
    named: FxHashMap<String, Option<Vec<Shape>>>,
    /// A tree tells types apart by their names alone.
    by_name: FxHashMap<Rc<str>, DataId>,
    values: FxHashMap<Rc<str>, Option<Shape>>,
    constructors: FxHashMap<Rc<str>, Vec<Vec<Shape>>>,
    records: FxHashMap<Rc<str>, Vec<Rc<Record>>>,
}

impl Types {
    pub fn new(definitions: &Program, sources: &Sources) -> Read<Self> {
        let (mut session, mut sources, reading) =
            (Session::new(Typing::Polymorphic), sources.clone(), definitions.reading);
        let items = definitions.items.iter().filter(|item| is_declaration(item)).cloned().collect();
        session.interact(reading);
        session
            .check(&mut sources, &Program { items, reading })
            .map_err(|mut errors| errors.remove(0))?;
        let (names, named, values, constructors, records) = Default::default();
        let by_name = ["int", "float", "bool", "char", "string", "exn", "list"]
            .into_iter()
            .filter_map(|name| match session.type_named(&mut sources, name)?.pop()? {
                Shape::Compound(Head::Named(data, name), _) => Some((name, data)),
                _ => None,
            });
        let by_name = by_name.collect();
        Ok(Self { session, sources, reading, names, named, by_name, values, constructors, records })
    }

    /// Whether some types are others but for the names of their free variables.
    pub fn are_renamings(some: &[Shape], others: &[Shape]) -> bool {
        let numbered = |all: &[Shape]| {
            let mut seen = IndexSet::new();
            let mut number = |it| if it < QUANTIFIED { seen.insert_full(it).0 } else { it };
            Vec::from_iter(all.iter().map(|ty| rename(ty, &mut number)))
        };
        numbered(some) == numbered(others)
    }

    fn unique(&mut self, ty: &Shape) -> Shape {
        let Shape::Compound(head, parts) = ty else { return ty.clone() };
        let head = match head {
            Head::Named(data, name) => {
                Head::Named(*self.by_name.entry(name.clone()).or_insert(*data), name.clone())
            }
            _ => head.clone(),
        };
        Shape::new(head, parts.iter().map(|part| self.unique(part)).collect::<Vec<_>>())
    }

    fn all_unique(&mut self, types: &[Shape]) -> Vec<Shape> {
        types.iter().map(|ty| self.unique(ty)).collect()
    }

    /// The type of a predefined name.
    pub fn value(&mut self, name: &Rc<str>) -> Option<Shape> {
        if !self.values.contains_key(name) {
            let ty = self.session.shape_of(&mut self.sources, name).map(|ty| self.unique(&ty));
            self.values.insert(name.clone(), ty);
        }
        self.values[name].clone()
    }

    /// For each constructor of this name: its arguments, and last its type.
    pub fn constructors(&mut self, name: &Rc<str>) -> Vec<Vec<Shape>> {
        if !self.constructors.contains_key(name) {
            let all = self.session.constructors_named(&mut self.sources, name);
            let all = all.iter().map(|signature| self.all_unique(signature)).collect();
            self.constructors.insert(name.clone(), all);
        }
        self.constructors[name].clone()
    }

    pub fn records(&mut self, field: &Rc<str>) -> Vec<Rc<Record>> {
        if !self.records.contains_key(field) {
            let mut all = self.session.records_with(&mut self.sources, field);
            for Record { whole, fields, .. } in &mut all {
                fields
                    .iter_mut()
                    .map(|field| &mut field.1)
                    .chain([whole])
                    .for_each(|ty| *ty = self.unique(ty));
            }
            self.records.insert(field.clone(), all.into_iter().map(Rc::new).collect());
        }
        self.records[field].clone()
    }

    /// The type that a string literal has as a format, if it is one.
    pub fn format(&mut self, literal: &str) -> Option<Shape> {
        let text = format!("({literal} : (_, _, _, _, _, _) format6)");
        let file = self.sources.add(File::new("format", text, self.reading));
        let program = syntax::parse(&self.sources, file, &()).ok()?;
        self.session.check(&mut self.sources, &program).ok()?;
        self.session.result_shape().map(|ty| self.unique(&ty))
    }

    pub fn is_weak_parameter(&self, data: DataId, index: usize) -> bool {
        self.session.is_weak_parameter(data, index)
    }

    pub fn variable(&mut self, name: &str) -> usize {
        self.names.get_index_of(name).unwrap_or_else(|| self.names.insert_full(name.into()).0)
    }

    pub fn name(&self, variable: usize) -> Option<&str> {
        self.names.get_index(variable).map(|name| &**name)
    }

    /// A variable that a rule has left open is `_`.
    pub fn text(&self, ty: &Shape) -> String {
        shape_text(ty, &|variable| match self.name(variable) {
            Some(name) if !name.contains('.') => variable_text(name),
            _ if variable >= QUANTIFIED => format!("'q{}", variable - QUANTIFIED + 1),
            _ => "_".into(),
        })
    }

    pub fn scheme_text(&self, Scheme { count, ty }: &Scheme) -> String {
        let names: Vec<_> =
            (QUANTIFIED..).take(*count).map(|it| self.text(&Shape::Variable(it))).collect();
        if names.is_empty() {
            self.text(ty)
        } else {
            format!("∀{}. {}", names.join(" "), self.text(ty))
        }
    }

    /// A type whose variables are the tree's own.
    pub fn written(&mut self, ty: &Type) -> Read<Shape> {
        self.read(ty, &mut |types, name| match name {
            Some(name) => types.variable(name),
            None => types.variable(&format!(".{}", types.names.len())),
        })
    }

    pub fn scheme(&mut self, ty: &Type) -> Read<Scheme> {
        let names = if let TypeKind::Forall(names, _) = &ty.kind { &names[..] } else { &[] };
        let (ty, mut seen) = (self.written(ty)?, IndexSet::new());
        let ty = rename(&ty, &mut |variable| {
            let own = self.name(variable).and_then(|name| name.split('.').next());
            let is_quantified = names.iter().any(|name| own == Some(&name.text));
            if is_quantified { QUANTIFIED + seen.insert_full(variable).0 } else { variable }
        });
        Ok(Scheme { count: seen.len(), ty })
    }

    /// `variable` gives the number for a name, or for `_`.
    pub fn read(
        &mut self,
        ty: &Type,
        variable: &mut dyn FnMut(&mut Self, Option<&str>) -> usize,
    ) -> Read<Shape> {
        self.read_with(ty, variable, &mut FxHashMap::default())
    }

    /// The name of one of the `tuples` of unknown width stands for it in the rest of the type.
    fn read_with(
        &mut self,
        ty: &Type,
        variable: &mut dyn FnMut(&mut Self, Option<&str>) -> usize,
        tuples: &mut FxHashMap<Rc<str>, Shape>,
    ) -> Read<Shape> {
        let mut all = |this: &mut Self, parts: &[&Type]| {
            parts
                .iter()
                .map(|part| this.read_with(part, variable, tuples))
                .collect::<Read<Vec<_>>>()
        };
        Ok(match &ty.kind {
            TypeKind::Arrow(from, to) => Shape::new(Head::Arrow, all(self, &[from, to])?),
            TypeKind::Sum(left, right) => named(DataId::SUM, "+", all(self, &[left, right])?),
            TypeKind::Tuple(parts) => Shape::new(Head::Tuple, all(self, &Vec::from_iter(parts))?),
            TypeKind::Forall(_, body) | TypeKind::Labelled(_, body) => {
                all(self, &[body])?.remove(0)
            }
            TypeKind::Named(path, parts) | TypeKind::Inside(_, path, parts) => {
                let arguments = all(self, &Vec::from_iter(parts))?;
                self.named(path, &arguments)?
            }
            TypeKind::AtLeast(parts, name) => {
                let mut types = all(self, &Vec::from_iter(parts))?;
                for (index, _) in
                    parts.iter().enumerate().filter(|it| matches!(it.1.kind, TypeKind::Any))
                {
                    types[index] =
                        Shape::Variable(variable(self, Some(&format!("{}.{index}", name.text))));
                }
                let whole = Shape::new(Head::AtLeast(variable(self, Some(&name.text))), types);
                tuples.entry(name.text.clone()).insert_entry(whole).get().clone()
            }
            TypeKind::Variable(name) if let Some(tuple) = tuples.get(name) => tuple.clone(),
            TypeKind::Variable(name) => Shape::Variable(variable(self, Some(name))),
            _ => {
                refuse_beyond_core(ty)?;
                Shape::Variable(variable(self, None))
            }
        })
    }

    /// A name that is not declared is a variable if it is Greek, and a base type if it is capitalised.
    fn named(&mut self, path: &Path, arguments: &[Shape]) -> Read<Shape> {
        let written = path.to_string();
        if !self.named.contains_key(&written) {
            let signature = self.session.type_named(&mut self.sources, usual_name(&written));
            let signature = signature.map(|signature| self.all_unique(&signature));
            self.named.insert(written.clone(), signature);
        }
        match &self.named[&written] {
            Some(signature) if signature.len() == arguments.len() + 1 => {
                Ok(apply(signature, arguments))
            }
            Some(signature) => {
                let wanted = count(signature.len() - 1, "argument");
                Err(Diagnostic::error(format!("the type `{written}` takes {wanted}"))
                    .label(path.span(), ""))
            }
            None if arguments.is_empty() && is_greek(&written) => {
                Ok(Shape::Variable(self.variable(&written)))
            }
            None if arguments.is_empty()
                && path.modules.is_empty()
                && written.starts_with(char::is_uppercase) =>
            {
                Ok(named(DataId::reserved_value(), &written, []))
            }
            None => Err(undeclared("type", &written, path.span())),
        }
    }
}

pub fn undeclared(what: &str, name: &str, place: Span) -> Diagnostic {
    Diagnostic::error(format!("the {what} `{name}` is not declared"))
        .label(place, "")
        .hint("declarations go before the tree, and end in `;;`")
}
