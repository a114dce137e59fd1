//! The constraints of literals, constructors, records and patterns.
//!
//! What the declarations say of a name, and whether a number is an int, is asked of the checker.

use super::context::Assumption;
use super::unknowns::{Unknowns, named};
use crate::term::{Constructor, Field, Pattern, Term};
use stilt_syntax::source::Span;
use stilt_syntax::tree::{Literal, Name};
use stilt_types::data::DataId;
use stilt_types::shape::{Head, Shape};

pub fn int() -> Shape {
    named(DataId::INT, "int", [])
}

pub fn float() -> Shape {
    named(DataId::FLOAT, "float", [])
}

pub fn bool() -> Shape {
    named(DataId::BOOL, "bool", [])
}

pub fn exn() -> Shape {
    named(DataId::EXN, "exn", [])
}

pub fn unit() -> Shape {
    Shape::new(Head::Tuple, [])
}

pub fn list(element: Shape) -> Shape {
    named(DataId::LIST, "list", [element])
}

impl Unknowns<'_> {
    pub fn number(&self, span: Span) -> Shape {
        if self.types.is_float(span) { float() } else { int() }
    }

    pub fn literal(&mut self, literal: &Literal, span: Option<Span>) -> Shape {
        let is_format = |ty: &Shape| matches!(ty, Shape::Compound(Head::Named(_, name), _) if name.starts_with("format"));
        match literal {
            Literal::Int(_) => span.map_or(int(), |span| self.number(span)),
            Literal::Sized(width, _) => named(DataId::sized(*width), width.type_name(), []),
            Literal::Float(_) => float(),
            Literal::Bool(_) => bool(),
            Literal::Char(_) => named(DataId::CHAR, "char", []),
            Literal::String(_) => {
                match span.and_then(|span| self.types.shape_at(span)).filter(is_format) {
                    Some(format) => self.import(&[format]).remove(0),
                    None => named(DataId::STRING, "string", []),
                }
            }
        }
    }

    /// The one type that all these must have.
    pub fn alike(&mut self, types: Vec<Shape>) -> Shape {
        let mut types = types.into_iter();
        let first = types.next().unwrap_or_else(|| self.fresh());
        types.for_each(|other| self.equate(first.clone(), other));
        first
    }

    /// Any tuple that has `ty` as this component, counted from 1.
    pub fn at_least(&mut self, component: u32, ty: Shape) -> Shape {
        let before: Vec<_> = (1..component).map(|_| self.fresh()).collect();
        Shape::new(Head::AtLeast(self.fresh_variable()), before.into_iter().chain([ty]))
    }

    /// How many fields a constructor has, if it is declared.
    pub fn arity(&self, constructor: &Constructor) -> Option<usize> {
        Some(self.types.signature(constructor.span)?.len() - 1)
    }

    /// The type that a constructor makes of arguments of these types.
    pub fn construct(&mut self, constructor: &Constructor, arguments: Vec<Shape>) -> Option<Shape> {
        let mut signature = self.import(&self.types.signature(constructor.span)?);
        let whole = signature.pop();
        arguments
            .into_iter()
            .zip(signature)
            .for_each(|(argument, field)| self.equate(argument, field));
        whole
    }

    /// A record type, and the types in it of some of its fields.
    pub fn record<'f>(
        &mut self,
        fields: impl IntoIterator<Item = &'f Field>,
    ) -> Option<(Shape, Vec<Shape>)> {
        let signatures: Vec<_> = fields
            .into_iter()
            .map(|field| self.types.signature(field.span))
            .collect::<Option<_>>()?;
        let pairs = self.import(&signatures.concat());
        Some((pairs.last()?.clone(), pairs.into_iter().step_by(2).collect()))
    }

    /// The type of the record that `copy` is made from. Its arguments may differ where the checker
    /// has found that only the new fields use them.
    pub fn original(&mut self, ty: &Shape, base: &Term, copy: &Term) -> Shape {
        let (Shape::Compound(head, parts), Some(old), Some(new)) =
            (ty, self.types.shape_at(base.span), self.types.shape_at(copy.span))
        else {
            return ty.clone();
        };
        let parts = parts.iter().enumerate().map(|(index, part)| {
            match old.parts().get(index) == new.parts().get(index) {
                true => part.clone(),
                false => self.fresh(),
            }
        });
        Shape::new(head.clone(), parts.collect::<Vec<_>>())
    }

    /// Also adds its variables to `bound`. The sides of an or-pattern share theirs.
    pub fn pattern(&mut self, pattern: &Pattern, bound: &mut Vec<Assumption>) -> Shape {
        let mut all = |this: &mut Self, parts: &[Pattern]| {
            parts.iter().map(|part| this.pattern(part, bound)).collect::<Vec<_>>()
        };
        match pattern {
            Pattern::Annotated(inner, ty) if let Pattern::Variable(name) = &**inner => {
                let ty = self.annotation(ty);
                self.bind(name, ty, bound)
            }
            Pattern::Annotated(_, ty) => {
                let both = [all(self, pattern.parts()), vec![self.annotation(ty)]];
                self.alike(both.concat())
            }
            Pattern::Variable(name) | Pattern::Alias(_, name) => {
                let inner = all(self, pattern.parts());
                let ty = self.alike(inner);
                self.bind(name, ty, bound)
            }
            Pattern::Any | Pattern::Or(_) | Pattern::Exception(_) => {
                let sides = all(self, pattern.parts());
                self.alike(sides)
            }
            Pattern::Literal(literal) => self.literal(literal, None),
            Pattern::Range(first, _) => self.literal(&Literal::Char(*first), None),
            Pattern::Tuple(parts) => Shape::new(Head::Tuple, all(self, parts)),
            Pattern::List(_, parts) => {
                let elements = all(self, parts);
                list(self.alike(elements))
            }
            Pattern::Cons(parts) => {
                let mut heads = all(self, parts);
                let tail = heads.split_off(parts.len() - 1);
                let whole = list(self.alike(heads));
                self.alike([vec![whole], tail].concat())
            }
            Pattern::Construct(constructor, argument) => {
                let arguments = match (argument.as_deref(), self.arity(constructor)) {
                    (Some(Pattern::Tuple(parts)), Some(2..)) => all(self, parts),
                    (Some(Pattern::Any), _) => vec![],
                    _ => all(self, pattern.parts()),
                };
                self.construct(constructor, arguments).unwrap_or_else(|| self.fresh())
            }
            Pattern::Record(fields, parts) => {
                let parts = all(self, parts);
                let (whole, types) = self.record(fields).unwrap_or_else(|| (self.fresh(), vec![]));
                parts.into_iter().zip(types).for_each(|(part, field)| self.equate(part, field));
                whole
            }
        }
    }

    fn bind(&mut self, name: &Name, ty: Shape, bound: &mut Vec<Assumption>) -> Shape {
        match bound.iter().find(|earlier| earlier.name.text == name.text) {
            Some(earlier) => self.equate(ty.clone(), earlier.ty.clone()),
            None => bound.push(Assumption::plain(name, ty.clone())),
        }
        ty
    }
}
