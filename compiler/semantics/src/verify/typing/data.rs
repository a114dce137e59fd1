//! The typing rules for literals, data and patterns.

use super::Rule;
use super::context::Binder;
use super::rules::Typed;
use super::types::undeclared;
use crate::constraints::data::{bool, float, int, list, unit};
use crate::constraints::unknowns::named;
use crate::term::{Constructor, Field, Kind, MAX_SIZE, Pattern, Term};
use crate::verify::fault::{Checked, Trouble};
use std::rc::Rc;
use stilt_syntax::tree::Literal;
use stilt_types::data::DataId;
use stilt_types::shape::{Head, Shape};

/// A record type, with new variables.
struct Instance {
    whole: Shape,
    fields: Vec<(Rc<str>, Shape)>,
}

impl Instance {
    fn field(&self, field: &Field) -> Shape {
        self.fields.iter().find(|own| own.0 == field.name).map_or_else(unit, |own| own.1.clone())
    }
}

impl Rule<'_> {
    pub(super) fn literal(&mut self, literal: &Literal, term: &Term) -> Typed {
        let is_format = matches!(&self.conclusion.ty, Shape::Compound(Head::Named(_, name), _) if &**name == "format6");
        if let (Literal::String(_), true) = (literal, is_format)
            && let Some(format) = self.types.format(&self.notation.term(term))
        {
            // What is around a format decides the rest of its type, and no equation shows that.
            let format = self.instances(&[format]).remove(0);
            self.unifier.unify(&format, &self.conclusion.ty)?;
            return Ok((vec!["String"], self.unifier.resolve(&format)?));
        }
        Ok(self.constant(literal))
    }

    fn constant(&mut self, literal: &Literal) -> (Vec<&'static str>, Shape) {
        match literal {
            Literal::Int(_) if self.number() == int() => (vec!["Int"], int()),
            Literal::Int(_) => (vec!["Float", "Int"], float()),
            Literal::Float(_) => (vec!["Float", "Const"], float()),
            Literal::Sized(width, _) => {
                (vec!["Int"], named(DataId::sized(*width), width.type_name(), []))
            }
            Literal::Bool(_) => (vec!["Bool"], bool()),
            Literal::Char(_) => (vec!["Char"], named(DataId::CHAR, "char", [])),
            Literal::String(_) => (vec!["String"], named(DataId::STRING, "string", [])),
        }
    }

    pub(super) fn data(&mut self, term: &Term) -> Typed {
        let parts = term.kind.parts();
        let ty = match &term.kind {
            Kind::Tuple(_) if parts.is_empty() => return Ok((vec!["Unit"], unit())),
            Kind::List(..) if parts.is_empty() => return Ok((vec!["Nil"], list(self.fresh()))),
            Kind::Project(_, component) if *component as usize > MAX_SIZE => {
                return Err(Trouble::wrong("no tuple is so wide"));
            }
            Kind::Project(tuple, component) => {
                let (components, whole): (Vec<_>, _) =
                    ((0..*component).map(|_| self.fresh()).collect(), self.next_variable);
                self.next_variable += 1;
                self.expect(tuple, &[], &Shape::new(Head::AtLeast(whole), components.clone()))?;
                components[components.len() - 1].clone()
            }
            Kind::List(..) => {
                let element = self.fresh();
                parts.iter().try_for_each(|part| self.expect(part, &[], &element))?;
                list(element)
            }
            Kind::Construct(constructor, argument) => {
                self.construct(constructor, argument.as_ref())?
            }
            Kind::Record(base, fields) => self.record(base.as_ref(), fields)?,
            Kind::Field(record, field) | Kind::SetField(record, field, _) => {
                let instance = self.record_with(&[field])?.remove(0);
                self.expect(record, &[], &instance.whole)?;
                match parts.get(1) {
                    Some(_) if !field.is_mutable => {
                        return Err(Trouble::wrong(format!(
                            "the field `{}` is not mutable",
                            field.name
                        )));
                    }
                    Some(value) => {
                        self.expect(value, &[], &instance.field(field)).map(|()| unit())?
                    }
                    None => instance.field(field),
                }
            }
            _ => Shape::new(
                Head::Tuple,
                parts.iter().map(|part| self.premise(part)).collect::<Checked<Vec<_>>>()?,
            ),
        };
        Ok((vec![term.kind.rule()], ty))
    }

    /// Its arguments, and last its type, as they are declared.
    fn signature(&mut self, constructor: &Constructor) -> Checked<Vec<Shape>> {
        let mut all = self.types.constructors(&constructor.name);
        if all.is_empty() {
            return Err(undeclared("constructor", &constructor.name, constructor.span).into());
        }
        Ok(all.swap_remove(self.choose(all.len())))
    }

    /// The type of what follows a constructor, and that of the whole.
    fn constructed(
        &mut self,
        constructor: &Constructor,
        signature: &[Shape],
        has_argument: bool,
    ) -> Checked<(Shape, Shape)> {
        let mut arguments = self.instances(signature);
        let whole = arguments.pop().unwrap_or_else(unit);
        if has_argument == arguments.is_empty() {
            let cause = if has_argument { "takes no argument" } else { "needs an argument" };
            return Err(Trouble::wrong(format!("`{}` {cause}", constructor.name)));
        }
        Ok((
            if arguments.len() == 1 {
                arguments.remove(0)
            } else {
                Shape::new(Head::Tuple, arguments)
            },
            whole,
        ))
    }

    /// Several arguments have a premise each, or one for their tuple.
    fn construct(&mut self, constructor: &Constructor, argument: Option<&Term>) -> Checked<Shape> {
        let signature = self.signature(constructor)?;
        let (ty, whole) = self.constructed(constructor, &signature, argument.is_some())?;
        match argument {
            Some(all)
                if let Kind::Tuple(parts) = &all.kind
                    && signature.len() > 2
                    && parts.len() == signature.len() - 1
                    && self.find(all, &[]).is_none() =>
            {
                parts
                    .iter()
                    .zip(ty.parts())
                    .try_for_each(|(part, ty)| self.expect(part, &[], ty))?
            }
            _ => argument.iter().try_for_each(|argument| self.expect(argument, &[], &ty))?,
        }
        Ok(whole)
    }

    /// Two instances of a record that has these fields.
    fn record_with(&mut self, fields: &[&Field]) -> Checked<Vec<Instance>> {
        let mut all = self.types.records(&fields[0].name);
        all.retain(|record| {
            fields.iter().all(|field| record.fields.iter().any(|own| own.0 == field.name))
        });
        if all.is_empty() {
            let names: Vec<_> = fields.iter().map(|field| &*field.name).collect();
            return Err(undeclared("record with", &names.join("`, `"), fields[0].span).into());
        }
        let record = &all[self.choose(all.len())];
        let declared: Vec<_> = [&record.whole]
            .into_iter()
            .chain(record.fields.iter().map(|field| &field.1))
            .cloned()
            .collect();
        let instance = |_| {
            let mut types = self.instances(&declared);
            Instance {
                whole: types.remove(0),
                fields: record.fields.iter().map(|field| field.0.clone()).zip(types).collect(),
            }
        };
        Ok((0..2).map(instance).collect())
    }

    /// A copy may have another type than its original, as long as the other fields keep theirs.
    fn record(&mut self, base: Option<&Term>, given: &[(Field, Term)]) -> Checked<Shape> {
        let instances = self.record_with(&Vec::from_iter(given.iter().map(|field| &field.0)))?;
        let (new, old) = (&instances[0], &instances[1]);
        base.iter().try_for_each(|base| self.expect(base, &[], &old.whole))?;
        for ((name, ty), (_, before)) in new
            .fields
            .iter()
            .zip(&old.fields)
            .filter(|it| given.iter().all(|field| field.0.name != it.0.0))
        {
            if base.is_none() {
                return Err(Trouble::wrong(format!("the record lacks the field `{name}`")));
            }
            self.require(before, ty, |_| format!("the field `{name}`"))?;
        }
        // Constraints may also keep any parameter as it is.
        for (ty, before) in
            new.whole.parts().iter().zip(old.whole.parts()).filter(|_| base.is_some())
        {
            if self.infers() && self.choose(2) == 0 {
                self.equations.push((ty.clone(), before.clone()));
            }
        }
        given.iter().try_for_each(|(field, value)| self.expect(value, &[], &new.field(field)))?;
        Ok(new.whole.clone())
    }

    /// The names of a pattern that matches values of this type.
    pub(super) fn bind(&mut self, pattern: &Pattern, ty: &Shape) -> Checked<Vec<Binder>> {
        let mut binders = vec![];
        self.pattern(pattern, ty, &mut binders).map(|_| binders)
    }

    /// Gives the most general type of what the pattern matches, which a name after `as` has.
    fn pattern(
        &mut self,
        pattern: &Pattern,
        ty: &Shape,
        binders: &mut Vec<Binder>,
    ) -> Checked<Shape> {
        let fit = |rule: &mut Self, own: &Shape| {
            rule.require(ty, own, |_| "what a pattern matches".into())
        };
        match pattern {
            Pattern::Any => {}
            Pattern::Variable(name) | Pattern::Alias(_, name) => {
                let inner = pattern
                    .parts()
                    .first()
                    .map(|inner| self.pattern(inner, ty, binders))
                    .transpose()?;
                let own =
                    inner.filter(|_| !self.infers() && self.choose(2) == 1).unwrap_or(ty.clone());
                match binders.iter().find(|earlier| earlier.name == name.text) {
                    Some(earlier) => self.require(&own, &earlier.ty, |_| {
                        format!("on one side of `|`, `{}`", name.text)
                    })?,
                    None => binders.push(Binder::plain(&name.text, own)),
                }
            }
            Pattern::Literal(literal) => {
                let own = self.constant(literal).1;
                fit(self, &own)?
            }
            Pattern::Range(first, _) => {
                return self.pattern(&Pattern::Literal(Literal::Char(*first)), ty, binders);
            }
            Pattern::Annotated(inner, annotation) => {
                let own = self.annotation(annotation)?;
                fit(self, &own)?;
                self.pattern(inner, ty, binders)?;
            }
            Pattern::Or(_) | Pattern::Exception(_) => {
                let general = self.fresh();
                for side in pattern.parts() {
                    let own = self.pattern(side, ty, binders)?;
                    self.unifier.unify(&own, &general)?;
                }
                return Ok(general);
            }
            Pattern::Construct(constructor, argument) => {
                let signature = self.signature(constructor)?;
                let has_argument = argument
                    .as_deref()
                    .is_some_and(|it| signature.len() > 1 || !matches!(it, Pattern::Any));
                let (inner, whole) = self.constructed(constructor, &signature, has_argument)?;
                let (general_inner, general) =
                    self.constructed(constructor, &signature, has_argument)?;
                fit(self, &whole)?;
                for argument in pattern.parts() {
                    let own = self.pattern(argument, &inner, binders)?;
                    self.unifier.unify(&own, &general_inner)?;
                }
                return Ok(general);
            }
            Pattern::Tuple(parts) => {
                let types: Vec<_> = parts.iter().map(|_| self.fresh()).collect();
                fit(self, &Shape::new(Head::Tuple, types.clone()))?;
                let general =
                    parts.iter().zip(&types).map(|(part, ty)| self.pattern(part, ty, binders));
                return Ok(Shape::new(Head::Tuple, general.collect::<Checked<Vec<_>>>()?));
            }
            Pattern::Cons(parts) | Pattern::List(_, parts) => {
                let (element, general) = (self.fresh(), self.fresh());
                fit(self, &list(element.clone()))?;
                for (index, part) in parts.iter().enumerate() {
                    let is_tail = matches!(pattern, Pattern::Cons(_)) && index + 1 == parts.len();
                    let own = self.pattern(part, if is_tail { ty } else { &element }, binders)?;
                    self.unifier.unify(
                        &own,
                        &if is_tail { list(general.clone()) } else { general.clone() },
                    )?;
                }
                return Ok(list(general));
            }
            Pattern::Record(fields, parts) => {
                let instance = self.record_with(&Vec::from_iter(fields))?.remove(0);
                fit(self, &instance.whole)?;
                fields.iter().zip(parts).try_for_each(|(field, part)| {
                    self.pattern(part, &instance.field(field), binders).map(drop)
                })?;
            }
        }
        Ok(ty.clone())
    }
}
