//! The rules of `Γ ⊢ e : A | E`: a term has the type `A` if the equations `E` can be solved.

use super::context::{Assumption, Context};
use super::data::{bool, exn, float, int, list, unit};
use super::unify::Fuel;
use super::unknowns::{Unknowns, arrow};
use crate::derivation::{Builder, FAILED, Node};
use crate::fault::Fault;
use crate::print::{Notation, Role, Text};
use crate::rules::library::Library;
use crate::term::{
    Arm, Arms, Binding, Definition, Field, Function, Kind, MAX_SIZE, Operator, Pattern, Term,
    is_nonexpansive,
};
use crate::typing::rule_name;
use std::mem::{replace, take};
use stilt_syntax::tree::TypeKind;
use stilt_types::shape::{Head, Shape};

type Inferred = Result<Shape, Fault>;

pub struct Generator<'a> {
    pub unknowns: Unknowns<'a>,
    pub context: Context,
    pub fuel: Fuel,
    pub builder: Builder,
    pub notation: Notation,
    pub library: &'a Library,
    /// Only ints are compared.
    pub is_simple: bool,
    /// The premises so far of the node that is being derived.
    pub premises: Vec<Node>,
}

impl Generator<'_> {
    /// Derives the type of a term, as the next premise.
    pub fn premise(&mut self, term: &Term) -> Inferred {
        self.builder.open(term.size)?;
        let (earlier, first) = (take(&mut self.premises), self.unknowns.equations.len());
        let (rule, ty) = match self.rule(term)? {
            Some(ty) => (format!("C-{}", rule_name(term, self.unknowns.types)).into(), ty),
            None => (FAILED.into(), self.unknowns.fresh()),
        };
        let conclusion = Text::before_turnstile(
            Role::Environment,
            self.context.text(self.notation, &self.unknowns),
        )
        .then_as(Role::Term, self.notation.term(term))
        .then(" : ")
        .then_as(Role::Outcome, self.unknowns.text(&ty))
        .then(" | ")
        .then_as(Role::Equations, self.unknowns.equations_text(&self.unknowns.equations[first..]));
        let premises = replace(&mut self.premises, earlier);
        self.premises.push(self.builder.close(rule, conclusion, premises)?);
        Ok(ty)
    }

    fn all<'t>(&mut self, terms: impl IntoIterator<Item = &'t Term>) -> Result<Vec<Shape>, Fault> {
        terms.into_iter().map(|term| self.premise(term)).collect()
    }

    /// Premises that must have these types, for a conclusion of the type `result`.
    fn taking(&mut self, terms: &[&Term], types: &[Shape], result: Shape) -> Inferred {
        let found = self.all(terms.iter().copied())?;
        found
            .into_iter()
            .zip(types)
            .for_each(|(found, wanted)| self.unknowns.equate(found, wanted.clone()));
        Ok(result)
    }

    /// None if the term names something that is not defined.
    fn rule(&mut self, term: &Term) -> Result<Option<Shape>, Fault> {
        let parts = term.kind.parts();
        Ok(Some(match &term.kind {
            Kind::Literal(literal) => self.unknowns.literal(literal, Some(term.span)),
            Kind::Variable(_) | Kind::Global(_) | Kind::Location(_) | Kind::Closure(_) => {
                return Ok(self.name(term));
            }
            Kind::Function(function) => self.function(function, None)?,
            Kind::Apply(..) => {
                let (types, result) = (self.all(parts)?, self.unknowns.fresh());
                self.unknowns.equate(types[0].clone(), arrow(types[1].clone(), result.clone()));
                result
            }
            Kind::Operation(operator, test) if operator.is_predefined("assert") => {
                let never_ends = test[0].as_bool() == Some(false);
                let result = if never_ends { self.unknowns.fresh() } else { unit() };
                self.taking(&parts[1..], &[bool()], result)?
            }
            Kind::Operation(operator, _) => {
                return self.name(operator).map(|ty| self.operation(ty, &parts[1..])).transpose();
            }
            Kind::Negate(sign, _) => {
                let number = if *sign == "-" { self.unknowns.number(term.span) } else { float() };
                self.taking(&parts, std::slice::from_ref(&number), number.clone())?
            }
            Kind::Binary(operator, ..) => self.binary(term, *operator, &parts)?,
            Kind::If(..) => {
                let mut types = self.all(parts)?;
                self.unknowns.equate(types.remove(0), bool());
                types.resize(2, unit());
                self.unknowns.alike(types)
            }
            Kind::Let(definition, body) => {
                self.scoped(|this| this.definition(definition).and_then(|()| this.premise(body)))?
            }
            Kind::Cases(arms) => {
                let subject = self.unknowns.fresh();
                arrow(subject.clone(), self.arms(&subject, arms, vec![])?)
            }
            Kind::Match(subject, arms) if self.binds_schemes(arms) => {
                self.general_match(subject, arms)?
            }
            Kind::Match(subject, arms) => {
                self.premise(subject).and_then(|subject| self.arms(&subject, arms, vec![]))?
            }
            Kind::Try(body, arms) => {
                self.premise(body).and_then(|body| self.arms(&exn(), arms, vec![body]))?
            }
            Kind::While(..) => self.taking(&parts, &[bool()], unit())?,
            Kind::For(each) => self.scoped(|this| {
                this.taking(&parts[..2], &[int(), int()], unit())?;
                this.context
                    .0
                    .extend(each.index.names().pop().map(|name| Assumption::plain(name, int())));
                this.taking(&parts[2..], &[], unit())
            })?,
            Kind::Tuple(_) => Shape::new(Head::Tuple, self.all(parts)?),
            Kind::Project(_, component) if *component as usize > MAX_SIZE => {
                return Err(Fault::DerivationSize);
            }
            Kind::Project(tuple, component) => {
                let (tuple, result) = (self.premise(tuple)?, self.unknowns.fresh());
                let wanted = self.unknowns.at_least(*component, result.clone());
                self.unknowns.equate(tuple, wanted);
                result
            }
            Kind::List(..) => {
                self.all(parts).map(|elements| list(self.unknowns.alike(elements)))?
            }
            Kind::Construct(constructor, argument) => {
                let several = argument.as_ref().filter(|all| {
                    matches!(all.kind, Kind::Tuple(_)) && self.unknowns.arity(constructor) > Some(1)
                });
                let arguments = self.all(several.map_or(parts, |all| all.kind.parts()))?;
                return Ok(self.unknowns.construct(constructor, arguments));
            }
            Kind::Record(base, fields) => return self.record(term, base.as_ref(), fields),
            Kind::Field(_, field) | Kind::SetField(_, field, _) => {
                let Some((whole, mut own)) = self.unknowns.record([field]) else { return Ok(None) };
                let result = if parts.len() == 1 { own[0].clone() } else { unit() };
                self.taking(&parts, &[whole, own.remove(0)], result)?
            }
            Kind::Annotated(_, ty) => {
                let ty = self.unknowns.annotation(ty);
                self.taking(&parts, std::slice::from_ref(&ty), ty.clone())?
            }
        }))
    }

    fn name(&mut self, term: &Term) -> Option<Shape> {
        let Kind::Global(global) = &term.kind else {
            return self.context.instance(term.name()?, &mut self.unknowns);
        };
        let noted =
            self.unknowns.types.signature(term.span).and_then(|mut signature| signature.pop());
        self.unknowns.import(&[noted.or_else(|| self.library.type_of(&global.name))?]).pop()
    }

    /// An operator of the type `function`.
    fn operation(&mut self, mut function: Shape, operands: &[&Term]) -> Inferred {
        for operand in self.all(operands.iter().copied())? {
            function = match &function {
                Shape::Compound(Head::Arrow, sides) => {
                    self.unknowns.equate(operand, sides[0].clone());
                    sides[1].clone()
                }
                _ => {
                    let result = self.unknowns.fresh();
                    self.unknowns.equate(function, arrow(operand, result.clone()));
                    result
                }
            };
        }
        Ok(function)
    }

    fn binary(&mut self, term: &Term, operator: Operator, parts: &[&Term]) -> Inferred {
        use Operator::*;
        let (operand, result) = match operator {
            Add | Subtract | Multiply | Divide => {
                (self.unknowns.number(term.span), self.unknowns.number(term.span))
            }
            Remainder => (int(), int()),
            And | Or => (bool(), bool()),
            Sequence => return Ok(self.all(parts.iter().copied())?.remove(1)),
            Cons => {
                let types = self.all(parts.iter().copied())?;
                return Ok(self.unknowns.alike(vec![list(types[0].clone()), types[1].clone()]));
            }
            _ if self.is_simple => (int(), bool()),
            _ => {
                let types = self.all(parts.iter().copied())?;
                self.unknowns.alike(types);
                return Ok(bool());
            }
        };
        self.taking(parts, &[operand.clone(), operand], result)
    }

    fn record(
        &mut self,
        term: &Term,
        base: Option<&Term>,
        fields: &[(Field, Term)],
    ) -> Result<Option<Shape>, Fault> {
        let Some((whole, mut types)) = self.unknowns.record(fields.iter().map(|field| &field.0))
        else {
            return Ok(None);
        };
        types.splice(..0, base.map(|base| self.unknowns.original(&whole, base, term)));
        self.taking(&term.kind.parts(), &types, whole).map(Some)
    }

    fn scoped(&mut self, inside: impl FnOnce(&mut Self) -> Inferred) -> Inferred {
        let outer = self.context.0.len();
        let ty = inside(self);
        self.context.0.truncate(outer);
        ty
    }

    /// The `result` is the annotation of its body.
    fn function(&mut self, function: &Function, result: Option<Shape>) -> Inferred {
        self.scoped(|this| {
            let mut types = vec![];
            for pattern in function.binders() {
                let mut bound = vec![];
                types.push(this.unknowns.pattern(pattern, &mut bound));
                this.context.0.extend(bound);
            }
            let body = this.premise(&function.body)?;
            let body = this.unknowns.alike([body].into_iter().chain(result).collect());
            let whole = types
                .split_off(usize::from(function.name.is_some()))
                .into_iter()
                .rfold(body, |to, from| arrow(from, to));
            types.into_iter().for_each(|own| this.unknowns.equate(own, whole.clone()));
            Ok(whole)
        })
    }

    /// Gives the type of their bodies, which must also be that of the `others`.
    fn arms(&mut self, subject: &Shape, arms: &Arms, mut others: Vec<Shape>) -> Inferred {
        for arm in &arms.arms {
            others.push(self.scoped(|this| {
                let mut bound = vec![];
                this.arm_pattern(subject, arm, &mut bound);
                this.context.0.extend(bound);
                this.taking(&Vec::from_iter(&arm.guard), &[bool()], unit())?;
                this.premise(&arm.body)
            })?);
        }
        Ok(self.unknowns.alike(others))
    }

    fn arm_pattern(&mut self, subject: &Shape, arm: &Arm, bound: &mut Vec<Assumption>) {
        let pattern = self.unknowns.pattern(&arm.pattern, bound);
        self.unknowns
            .equate(if arm.is_for_exceptions() { exn() } else { subject.clone() }, pattern);
    }

    fn binds_schemes(&self, arms: &Arms) -> bool {
        let mut names = arms.arms.iter().flat_map(|arm| arm.pattern.names());
        names.any(|name| self.unknowns.types.is_generalised(name.span))
    }

    /// All the patterns come first, and their names are generalised as those of a `let` are.
    fn general_match(&mut self, subject: &Term, arms: &Arms) -> Inferred {
        let (first, is_value) = (self.unknowns.equations.len(), is_nonexpansive(subject));
        let subject = self.premise(subject)?;
        let mut bound = vec![vec![]; arms.arms.len()];
        for (arm, bound) in arms.arms.iter().zip(&mut bound) {
            self.arm_pattern(&subject, arm, bound);
        }
        let (outer, mut bodies) = (self.context.0.len(), vec![]);
        self.context.generalise(bound.concat(), first, is_value, &self.unknowns, &mut self.fuel)?;
        let mut schemes = self.context.0.split_off(outer).into_iter();
        for (arm, bound) in arms.arms.iter().zip(bound) {
            bodies.push(self.scoped(|this| {
                this.context.0.extend(schemes.by_ref().take(bound.len()));
                this.taking(&Vec::from_iter(&arm.guard), &[bool()], unit())?;
                this.premise(&arm.body)
            })?);
        }
        Ok(self.unknowns.alike(bodies))
    }

    /// Adds its names to the context. Each has one type in its own definition, and a scheme after it.
    fn definition(&mut self, definition: &Definition) -> Result<(), Fault> {
        let (first, outer) = (self.unknowns.equations.len(), self.context.0.len());
        let written = self.unknowns.written.clone();
        let (mut bound, mut patterns) = (vec![], vec![]);
        for binding in &definition.bindings {
            let start = bound.len();
            let needs_type = definition.recursive
                || binding.calls_itself()
                || !matches!(binding.pattern, Pattern::Variable(_));
            patterns.push((
                needs_type.then(|| self.unknowns.pattern(&binding.pattern, &mut bound)),
                start..bound.len(),
            ));
        }
        for (binding, (pattern, own)) in definition.bindings.iter().zip(patterns) {
            let seen = if definition.recursive {
                0..bound.len()
            } else if binding.sees_itself {
                own
            } else {
                0..0
            };
            self.context.0.extend_from_slice(&bound[seen]);
            let ty = self.right_side(binding)?;
            self.context.0.truncate(outer);
            match pattern {
                Some(pattern) => self.unknowns.equate(pattern, ty),
                None => bound
                    .extend(binding.pattern.names().pop().map(|name| Assumption::plain(name, ty))),
            }
        }
        if definition.is_top_level {
            self.unknowns.written = written;
        }
        let is_value = definition.values().all(is_nonexpansive);
        self.context.generalise(bound, first, is_value, &self.unknowns, &mut self.fuel)
    }

    fn right_side(&mut self, binding: &Binding) -> Inferred {
        let annotation = binding.annotation.as_deref();
        let quantified = if let Some(TypeKind::Forall(names, _)) = annotation.map(|ty| &ty.kind) {
            &names[..]
        } else {
            &[]
        };
        let annotation = annotation.map(|ty| self.unknowns.annotation(ty));
        let ty = match &binding.value.kind {
            Kind::Function(function) if binding.has_parameters => {
                self.function(function, annotation)?
            }
            _ => self
                .premise(&binding.value)
                .map(|ty| self.unknowns.alike([ty].into_iter().chain(annotation).collect()))?,
        };
        quantified.iter().for_each(|name| _ = self.unknowns.written.remove(&name.text));
        Ok(ty)
    }
}
