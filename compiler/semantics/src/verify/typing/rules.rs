//! The typing rules for functions, operators, control and `let`.

use super::Rule;
use super::context::{Binder, Generality};
use super::types::Scheme;
use crate::constraints::data::{bool, exn, float, int, list, unit};
use crate::constraints::unify::rename;
use crate::constraints::unknowns::arrow;
use crate::term::{Annotation, Arms, Binding, Definition, Kind, Operator, Term};
use crate::verify::fault::{Checked, Trouble};
use crate::verify::tree::groupings;
use indexmap::IndexSet;
use std::mem::replace;
use std::rc::Rc;
use stilt_syntax::tree::TypeKind;
use stilt_types::COMPARISONS;
use stilt_types::shape::{Head, Shape};

/// The names of a rule, the usual one first, and the type that it gives.
pub type Typed = Checked<(Vec<&'static str>, Shape)>;

impl Rule<'_> {
    pub(super) fn rule(&mut self, term: &Term) -> Typed {
        let parts = term.kind.parts();
        let ty = match &term.kind {
            Kind::Literal(literal) => return self.literal(literal, term),
            Kind::Variable(_) | Kind::Global(_) | Kind::Location(_) | Kind::Closure(_) => {
                return self.name(term);
            }
            Kind::Function(_) => {
                // The conclusion says what the parameters are, for a message on their context.
                let whole = self.fresh();
                if !self.infers() && matches!(self.conclusion.ty, Shape::Compound(Head::Arrow, _)) {
                    self.unifier.unify(&whole, &self.conclusion.ty)?;
                }
                self.function(term, vec![], None, &whole)?;
                whole
            }
            Kind::Apply(function, argument) => {
                let function = (self.premise(function)?, function);
                self.call(function, &[argument])?
            }
            Kind::Operation(operator, operands) if operator.is_predefined("assert") => {
                self.expect(&operands[0], &[], &bool())?;
                if operands[0].as_bool() == Some(false) { self.fresh() } else { unit() }
            }
            Kind::Operation(operator, _) => {
                // The operator needs no premise. With one, `ref e` is an application like any other.
                let is_given = self.given.len() > parts.len() - 1;
                let ty = if is_given { self.premise(operator)? } else { self.name(operator)?.1 };
                let names = [term.kind.rule()]
                    .into_iter()
                    .chain((is_given && parts.len() == 2).then_some("App"));
                return Ok((names.collect(), self.call((ty, operator), &parts[1..])?));
            }
            Kind::Negate(sign, operand) => {
                let number = if *sign == "-" { self.number() } else { float() };
                self.expect(operand, &[], &number)?;
                number
            }
            Kind::Binary(operator, left, right) => self.binary(*operator, left, right)?,
            Kind::If(test, yes, no) => {
                self.expect(test, &[], &bool())?;
                let ty = if no.is_some() { self.premise(yes)? } else { unit() };
                self.expect(no.as_ref().unwrap_or(yes), &[], &ty)?;
                ty
            }
            Kind::Let(definition, body) => {
                return Ok((vec![definition.rule()], self.definition(definition, body)?));
            }
            Kind::Cases(arms) => {
                let (subject, result) = (self.fresh(), self.fresh());
                self.arms(&subject, Generality::None, arms, &result)?;
                arrow(subject, result)
            }
            Kind::Match(subject, arms) => {
                let (ty, result) = (self.premise(subject)?, self.fresh());
                self.right_sides = self.taken.len();
                self.arms(&ty, self.generality(subject, &ty), arms, &result)?;
                result
            }
            Kind::Try(body, arms) => {
                let result = self.premise(body)?;
                self.arms(&exn(), Generality::None, arms, &result)?;
                result
            }
            Kind::While(test, body) => {
                self.expect(test, &[], &bool())?;
                self.premise(body).map(|_| unit())?
            }
            Kind::For(each) => {
                parts[..2].iter().try_for_each(|bound| self.expect(bound, &[], &int()))?;
                let index = self.bind(&each.index, &int())?;
                self.premise_under(&each.body, &index).map(|_| unit())?
            }
            Kind::Annotated(inner, ty) => {
                let ty = self.annotation(ty)?;
                self.expect(inner, &[], &ty)?;
                ty
            }
            _ => return self.data(term),
        };
        Ok((vec![term.kind.rule()], ty))
    }

    /// `int` or `float`, the same throughout the rule.
    pub(super) fn number(&mut self) -> Shape {
        if self.number.is_none() {
            let is_float = self.system.overloads && self.choose(2) == 1;
            self.number = Some(if is_float { float() } else { int() });
        }
        self.number.clone().unwrap_or_else(int)
    }

    /// Some declared types, with new variables.
    pub(super) fn instances(&mut self, types: &[Shape]) -> Vec<Shape> {
        let mut seen = IndexSet::new();
        let all = types
            .iter()
            .map(|ty| rename(ty, &mut |old| self.next_variable + seen.insert_full(old).0))
            .collect();
        self.next_variable += seen.len();
        all
    }

    /// In a typing tree its variables stand for any types. Among constraints they are unknowns.
    pub(super) fn annotation(&mut self, ty: &Annotation) -> Checked<Shape> {
        let (infers, next, known) = (self.infers(), &mut self.next_variable, &mut self.annotations);
        let mut fresh = || replace(next, *next + 1);
        Ok(self.types.read(ty, &mut |types, name| match name {
            Some(name) if infers => types.variable(name),
            Some(name) => *known.entry(name.into()).or_insert_with(&mut fresh),
            None => fresh(),
        })?)
    }

    fn name(&mut self, term: &Term) -> Typed {
        let unknown =
            || Trouble::wrong(format!("{} is not in the context", self.notation.quote(term)));
        let name: &Rc<str> = term.name().ok_or_else(unknown)?;
        if let Some(scheme) =
            self.conclusion.context.get(name).filter(|_| matches!(term.kind, Kind::Variable(_)))
        {
            self.next_variable += scheme.count;
            return Ok((vec!["Var"], scheme.instance(self.next_variable - scheme.count)));
        }
        let declared = self.types.value(name).ok_or_else(unknown)?;
        let ty = match &**name {
            "+" | "-" | "*" | "/" => arrow(self.number(), arrow(self.number(), self.number())),
            "~-" => arrow(self.number(), self.number()),
            _ => self.instances(&[declared]).remove(0),
        };
        if self.system.is_simple && COMPARISONS.contains(&&**name) {
            self.require(&ty.parts()[0].clone(), &int(), |_| "what is compared".into())?;
        }
        Ok((vec!["Const"], ty))
    }

    /// The type that a function of some type gives, once it has these arguments.
    fn call(&mut self, (mut ty, function): (Shape, &Term), arguments: &[&Term]) -> Checked<Shape> {
        for argument in arguments {
            let (parameter, result) = (self.fresh(), self.fresh());
            self.require(&ty, &arrow(parameter.clone(), result.clone()), |notation| {
                format!("the function {}", notation.quote(function))
            })?;
            self.expect(argument, &[], &parameter)?;
            ty = result;
        }
        Ok(ty)
    }

    fn binary(&mut self, operator: Operator, left: &Term, right: &Term) -> Checked<Shape> {
        use Operator::*;
        let (operand, result) = match operator {
            Sequence => return self.premise(left).and_then(|_| self.premise(right)),
            Cons => {
                let ty = list(self.premise(left)?);
                return self.expect(right, &[], &ty).map(|()| ty);
            }
            Add | Subtract | Multiply | Divide => (self.number(), self.number()),
            Remainder => (int(), int()),
            And | Or => (bool(), bool()),
            _ if self.system.is_simple => (int(), bool()),
            _ => (self.fresh(), bool()),
        };
        [left, right].into_iter().try_for_each(|part| self.expect(part, &[], &operand))?;
        Ok(result)
    }

    /// Requires a function to have the type `whole`. The `result` is the annotation of its body.
    fn function(
        &mut self,
        term: &Term,
        mut binders: Vec<Binder>,
        result: Option<Shape>,
        whole: &Shape,
    ) -> Checked {
        let all = if result.is_some() { vec![term.clone()] } else { groupings(term) };
        let Kind::Function(function) = &all[self.choose(all.len())].kind else { return Ok(()) };
        let parameters: Vec<_> = function.parameters.iter().map(|_| self.fresh()).collect();
        let result = result.unwrap_or_else(|| self.fresh());
        let ty = parameters.iter().rfold(result.clone(), |to, from| arrow(from.clone(), to));
        let require = |rule: &mut Self| {
            rule.require(whole, &ty, |notation| format!("the function {}", notation.quote(term)))
        };
        // Among constraints, a recursive function starts with an unknown for its own type.
        if !self.infers() {
            require(self)?;
        }
        for (pattern, ty) in
            function.binders().zip(function.name.iter().map(|_| whole).chain(&parameters))
        {
            binders.extend(self.bind(pattern, ty)?);
        }
        self.expect(&function.body, &binders, &result)?;
        require(self)
    }

    /// All the patterns come first, as their names may be generalised.
    fn arms(
        &mut self,
        subject: &Shape,
        generality: Generality,
        arms: &Arms,
        result: &Shape,
    ) -> Checked {
        let mut bound = vec![];
        for arm in &arms.arms {
            bound.push(match arm.is_for_exceptions() {
                true => self.bind(&arm.pattern, &exn())?,
                false => with(self.bind(&arm.pattern, subject)?, &generality),
            });
        }
        for (arm, binders) in arms.arms.iter().zip(bound) {
            arm.guard.iter().try_for_each(|guard| self.expect(guard, &binders, &bool()))?;
            self.expect(&arm.body, &binders, result)?;
        }
        Ok(())
    }

    fn definition(&mut self, definition: &Definition, body: &Term) -> Checked<Shape> {
        let mut sides = vec![];
        for binding in &definition.bindings {
            let (ty, declared) = (self.fresh(), self.declared_scheme(binding)?);
            let mut own = self.bind(&binding.pattern, &ty)?;
            if let Some(scheme) = declared.clone() {
                own = with(own, &Generality::Declared(scheme));
            }
            sides.push((ty, own, declared));
        }
        let all: Vec<_> = sides.iter().flat_map(|side| side.1.clone()).collect();
        for (binding, (ty, own, _)) in definition.bindings.iter().zip(&sides) {
            // A function that does not call itself may have its own name in the context or not.
            let sees_itself = binding.calls_itself()
                || binding.sees_itself && !definition.recursive && self.choose(2) == 1;
            let seen = if definition.recursive {
                all.clone()
            } else if sees_itself {
                own.clone()
            } else {
                vec![]
            };
            self.right_side(binding, seen, ty)?;
        }
        self.right_sides = self.taken.len();
        let mut bound = vec![];
        for (binding, (ty, own, declared)) in definition.bindings.iter().zip(sides) {
            let own = with(own, &self.generality(&binding.value, &ty));
            if let (Some(scheme), Some(binder)) = (declared, own.first()) {
                self.require_scheme(binder, &scheme).map_err(|cause| {
                    cause.about(&format!("by its annotation, `{}`", binder.name))
                })?;
            }
            bound.extend(own);
        }
        self.premise_under(body, &bound)
    }

    /// That of `let f : 'a. T = …`. Constraints take it for a plain annotation.
    fn declared_scheme(&mut self, binding: &Binding) -> Checked<Option<Scheme>> {
        let is_quantified =
            |ty: &&Annotation| matches!(ty.kind, TypeKind::Forall(..)) && !binding.has_parameters;
        let annotation = binding
            .annotation
            .as_ref()
            .filter(is_quantified)
            .filter(|_| !self.infers() && !self.system.is_simple);
        let scheme = annotation.map(|ty| self.types.scheme(ty)).transpose()?;
        Ok(scheme.filter(|scheme| scheme.count > 0 && scheme.free_variables().next().is_none()))
    }

    /// The premise for `f x = e` is about `e`, or about `λx. e`.
    fn right_side(&mut self, binding: &Binding, seen: Vec<Binder>, ty: &Shape) -> Checked {
        let annotation = binding.annotation.as_ref().map(|ty| self.annotation(ty)).transpose()?;
        match &binding.value.kind {
            Kind::Function(_)
                if binding.has_parameters && (annotation.is_some() || self.choose(2) == 0) =>
            {
                self.function(&binding.value, seen, annotation, ty)
            }
            _ => {
                annotation.iter().try_for_each(|annotation| {
                    self.require(annotation, ty, |_| "the annotation".into())
                })?;
                self.expect(&binding.value, &seen, ty)
            }
        }
    }
}

fn with(binders: Vec<Binder>, generality: &Generality) -> Vec<Binder> {
    binders.into_iter().map(|binder| Binder { generality: generality.clone(), ..binder }).collect()
}
