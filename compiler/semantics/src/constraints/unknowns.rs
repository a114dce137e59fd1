//! The type variables of an inference, its equations so far, and the types that it is given.

use super::unify::{Equation, rename};
use crate::print::{shape_text, variable_text};
use cranelift_entity::packed_option::ReservedValue;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use stilt_syntax::tree::{Type, TypeKind};
use stilt_types::data::DataId;
use stilt_types::shape::{Head, Shape};
use stilt_types::{Annotations, is_greek};

pub struct Unknowns<'a> {
    pub types: &'a Annotations,
    pub equations: Vec<Equation>,
    /// What the type variables that the program writes stand for.
    pub written: FxHashMap<Rc<str>, Shape>,
    names: Vec<String>,
    letters: usize,
    /// The text of the judgement. No fresh variable takes a name that is in it.
    reserved: String,
}

pub fn named(data: DataId, name: &str, arguments: impl IntoIterator<Item = Shape>) -> Shape {
    Shape::new(Head::Named(data, name.into()), arguments)
}

pub fn arrow(from: Shape, to: Shape) -> Shape {
    Shape::new(Head::Arrow, [from, to])
}

impl<'a> Unknowns<'a> {
    pub fn new(types: &'a Annotations, reserved: String) -> Self {
        Self {
            types,
            equations: vec![],
            written: FxHashMap::default(),
            names: vec![],
            letters: 0,
            reserved,
        }
    }

    pub fn fresh_variable(&mut self) -> usize {
        loop {
            let name = stilt_types::variable_name(self.letters);
            self.letters += 1;
            if !self.reserved.contains(&name) {
                self.names.push(name);
                return self.names.len() - 1;
            }
        }
    }

    pub fn fresh(&mut self) -> Shape {
        Shape::Variable(self.fresh_variable())
    }

    pub fn equate(&mut self, left: Shape, right: Shape) {
        self.equations.push((left, right));
    }

    /// Some of the checker's types, with a fresh variable for each of its own.
    pub fn import(&mut self, types: &[Shape]) -> Vec<Shape> {
        let mut fresh = FxHashMap::default();
        let mut new = |old| *fresh.entry(old).or_insert_with(|| self.fresh_variable());
        types.iter().map(|ty| rename(ty, &mut new)).collect()
    }

    /// The variable that the program writes as `'name`, or as a Greek letter.
    pub fn written_variable(&mut self, name: &Rc<str>) -> usize {
        let own = variable_text(name);
        let variable = if self.names.contains(&own) {
            self.fresh_variable()
        } else {
            self.names.push(own);
            self.names.len() - 1
        };
        self.written.insert(name.clone(), Shape::Variable(variable));
        variable
    }

    pub fn annotation(&mut self, ty: &Type) -> Shape {
        let mut all =
            |parts: &[&Type]| parts.iter().map(|part| self.annotation(part)).collect::<Vec<_>>();
        match &ty.kind {
            TypeKind::Arrow(from, to) => Shape::new(Head::Arrow, all(&[from, to])),
            TypeKind::Labelled(_, inner) => all(&[inner]).remove(0),
            TypeKind::Sum(left, right) => named(DataId::SUM, "+", all(&[left, right])),
            TypeKind::Tuple(parts) => Shape::new(Head::Tuple, all(&Vec::from_iter(parts))),
            TypeKind::AtLeast(parts, name) => {
                let parts = all(&Vec::from_iter(parts));
                let known = self.written.get(&name.text).cloned();
                known.unwrap_or_else(|| {
                    let whole = Shape::new(Head::AtLeast(self.written_variable(&name.text)), parts);
                    self.written.insert(name.text.clone(), whole.clone());
                    whole
                })
            }
            TypeKind::Named(path, arguments) | TypeKind::Inside(_, path, arguments) => {
                let arguments = all(&Vec::from_iter(arguments));
                match self.types.signature(path.span()) {
                    None if arguments.is_empty() && is_greek(&path.name.text) => {
                        self.variable(&path.name.text)
                    }
                    Some(signature) => apply(&signature, &arguments),
                    None => self.by_name(&path.to_string(), arguments),
                }
            }
            TypeKind::Variable(name) => self.variable(name),
            TypeKind::Forall(_, body) => self.annotation(body),
            // No term has any other than `_`.
            _ => self.fresh(),
        }
    }

    fn variable(&mut self, name: &Rc<str>) -> Shape {
        let known = self.written.get(name).cloned();
        known.unwrap_or_else(|| Shape::Variable(self.written_variable(name)))
    }

    /// For a type that the checker has not seen, or does not know.
    fn by_name(&self, name: &str, arguments: Vec<Shape>) -> Shape {
        match name {
            "unit" => Shape::new(Head::Tuple, arguments),
            _ => named(
                self.types.data_named(name).unwrap_or(DataId::reserved_value()),
                name,
                arguments,
            ),
        }
    }

    pub fn name(&self, variable: usize) -> String {
        self.names[variable].clone()
    }

    pub fn text(&self, ty: &Shape) -> String {
        shape_text(ty, &|variable| self.name(variable))
    }

    pub fn equations_text<'e>(&self, equations: impl IntoIterator<Item = &'e Equation>) -> String {
        let texts = equations
            .into_iter()
            .map(|(left, right)| format!("{} = {}", self.text(left), self.text(right)));
        Some(texts.collect::<Vec<_>>().join(", "))
            .filter(|text| !text.is_empty())
            .unwrap_or("∅".into())
    }
}

/// The last type of a signature, with the `arguments` for the parameters before it.
pub fn apply(signature: &[Shape], arguments: &[Shape]) -> Shape {
    fn put(ty: &Shape, parameters: &[Shape], arguments: &[Shape]) -> Shape {
        match (ty, parameters.iter().zip(arguments).find(|pair| pair.0 == ty)) {
            (_, Some((_, argument))) => argument.clone(),
            (Shape::Compound(head, parts), _) => {
                Shape::new(head.clone(), parts.iter().map(|part| put(part, parameters, arguments)))
            }
            // Only a type that has an error has a variable that is no parameter.
            (Shape::Variable(_), None) => Shape::new(Head::Tuple, []),
        }
    }
    let (whole, parameters) = signature.split_last().expect("a signature ends in the whole");
    put(whole, parameters, arguments)
}
