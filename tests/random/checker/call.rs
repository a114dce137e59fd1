//! Getting a value out of something in scope, by calls, fields and matches.

use super::builder::{Builder, require};
use super::edit::Edit;
use super::scope::{Access, Binding, EXACT};
use super::types::{Kind, LAZY, label, spine, unlabelled};
use super::writing::Writing;
use crate::term::Term;
use crate::types::{Head, Substitution, Type};

/// How many steps may lead from a variable to what is wanted. All of a call's arguments are one.
const DEPTH: usize = 3;

/// An atom, and what inference is sure to know of its type.
#[derive(Clone)]
pub struct Subject {
    pub term: Term,
    pub ty: Type,
    /// How many parameters it knows of.
    pub arity: usize,
    /// Whether it knows that there are no more.
    pub is_total: bool,
}

impl Subject {
    pub fn new(term: impl Into<Term>, ty: &Type) -> Self {
        Self { term: term.into(), ty: ty.clone(), arity: 0, is_total: false }
    }
}

fn is_positional(parameter: &Type) -> bool {
    label(parameter).is_none()
}

pub fn is_optional(parameter: &Type) -> bool {
    label(parameter).is_some_and(|it| it.is_optional)
}

fn has_distinct_labels(parameters: &[Type]) -> bool {
    let names: Vec<_> = parameters.iter().filter_map(label).map(|it| it.name).collect();
    (0..names.len()).all(|index| !names[..index].contains(&names[index]))
}

impl Builder {
    /// A value in scope, at an instance of its type that agrees with `chosen`.
    pub fn subject(&mut self, binding: &Binding, mut chosen: Substitution) -> Option<Subject> {
        let value = binding.value()?;
        let (parameters, result) = spine(&value.ty);
        // A parameter often takes the type of something in scope, so that data flows.
        for parameter in parameters.iter().map(unlabelled).filter(|it| it.0 != Head::Arrow) {
            if value.generic.iter().any(|id| !chosen.contains_key(id)) && self.chance(45) {
                let found = self.find(|b, it| {
                    b.instance(parameter, it.monomorphic()?, &value.generic, &chosen)
                });
                chosen = found.map_or(chosen, |it| it.1);
            }
        }
        let ty = value.ty.substitute(&self.complete(&value.generic, chosen));
        let is_total = value.arity == EXACT && self.is_no_function(result);
        let term = self.variable_term(&binding.path, &ty);
        Some(Subject { term, ty, arity: value.arity.min(parameters.len()), is_total })
    }

    /// OCaml may know more about a type from a functor's result than the generator does.
    fn is_no_function(&self, ty: &Type) -> bool {
        match ty.0 {
            Head::Variable(_) => false,
            Head::Declared(_) => !matches!(self.kind(ty), Kind::Abstract),
            _ => true,
        }
    }

    /// The types that one step can get out of this one.
    fn yields(&self, ty: &Type) -> Vec<Type> {
        match ty.0 {
            Head::Arrow => ty.results().skip(1).cloned().collect(),
            Head::Tuple | Head::Ref | Head::Array | Head::List | LAZY => ty.1.clone(),
            _ => self.kind(ty).types(),
        }
    }

    fn reaches(
        &self,
        ty: &Type,
        goal: &Type,
        generic: &[usize],
        depth: usize,
    ) -> Option<Substitution> {
        let parts = self.yields(ty);
        let here =
            parts.iter().find_map(|part| self.instance(part, goal, generic, &Substitution::new()));
        here.or_else(|| {
            parts
                .iter()
                .filter(|_| depth > 1)
                .find_map(|part| self.reaches(part, goal, generic, depth - 1))
        })
    }

    pub fn derive(&mut self, goal: &Type, size: i32, from_library: bool) -> Option<Term> {
        // A result that is a bare variable fits every goal, and would crowd out the rest.
        let is_choosy = size < 1 || self.chance(65);
        let depth = if from_library { 1 } else { self.pick(&[1, DEPTH, DEPTH]) };
        let test = |b: &Self, it: &Binding| {
            let value =
                it.value().filter(|_| from_library == (it.roots[0] < b.library) || size < 1)?;
            let chosen = b.reaches(&value.ty, goal, &value.generic, depth)?;
            require(!is_choosy || !chosen.values().any(|ty| ty == goal))?;
            let needs_goal = |it: &Type| unlabelled(it).substitute(&chosen) == *goal;
            require(size > 0 || !spine(&value.ty).0.iter().any(needs_goal))?;
            Some(chosen)
        };
        let (binding, chosen) =
            if from_library { self.find_among(0..self.library, test) } else { self.find(test) }?;
        let subject = self.subject(&binding, chosen)?;
        Some(term!["(", self.dig(subject, goal, size, depth)?, ")"])
    }

    /// Takes one step towards the goal, and then the rest.
    fn dig(&mut self, subject: Subject, goal: &Type, size: i32, depth: usize) -> Option<Term> {
        let leads = |b: &Self, ty: &Type| {
            ty == goal || depth > 1 && b.reaches(ty, goal, &[], depth - 1).is_some()
        };
        let choice = |b: &mut Self, types: &[Type]| {
            let indices: Vec<_> =
                (0..types.len()).filter(|&index| leads(b, &types[index])).collect();
            b.core.rng.choice(indices)
        };
        let go_on = |b: &mut Self, name: &str, ty: &Type| match ty == goal {
            true => Some(name.into()),
            false => b.dig(Subject::new(name, ty), goal, size - 1, depth - 1),
        };
        let (name, ty, term) = (self.name("y"), &subject.ty.clone(), subject.term.clone());
        let only = |index, count| {
            (0..count)
                .map(|at| Term::from(if at == index { &name } else { "_" }))
                .collect::<Vec<_>>()
        };
        self.tally.effects += 1;
        let (step, part) = match ty.0 {
            Head::Arrow => {
                let results = self.yields(ty);
                let count =
                    results.iter().position(|it| it == goal).unwrap_or(results.len() - 1) + 1;
                self.call(subject, &(0..count).collect::<Vec<_>>(), None, size)?
            }
            Head::Ref => (term!["!", term], ty.1[0].clone()),
            LAZY => (term!["Lazy.force ", term], ty.1[0].clone()),
            Head::Tuple => {
                let index = choice(self, &ty.1)?;
                let pattern = Term::joined(only(index, ty.1.len()), ", ");
                return Some(term![
                    "let (",
                    pattern,
                    ") = ",
                    term,
                    " in ",
                    go_on(self, &name, &ty.1[index])?
                ]);
            }
            _ => match self.members(ty, Access::Private) {
                Kind::Private(inner) => (self.coerced(term, ty, &inner)?, inner),
                Kind::Record(fields) => {
                    let field = &fields[choice(self, &Kind::Record(fields.clone()).types())?];
                    (term![term, ".", self.member(&field.name)], field.ty.clone())
                }
                kind => {
                    let (term, kind) = match ty.0 {
                        Head::Array => (
                            term!["Array.to_list ", term],
                            self.kind(&Type::of(Head::List, &ty.1[0])),
                        ),
                        _ => (term, kind),
                    };
                    let Kind::Variant(cases) = kind else { return None };
                    let (case, index) =
                        cases.iter().find_map(|case| Some((case, choice(self, &case.fields)?)))?;
                    let pattern = self.constructor(&case.name, only(index, case.fields.len()));
                    let found = go_on(self, &name, &case.fields[index])?;
                    let otherwise = self.attempt(|b| b.expression(goal, size.min(0) - 2));
                    let otherwise = otherwise
                        .or_else(|| self.context.in_function.then(|| "raise Not_found".into()))?;
                    return Some(term![
                        "match ",
                        term,
                        " with ",
                        pattern,
                        " -> (",
                        found,
                        ") | _ -> ",
                        otherwise
                    ]);
                }
            },
        };
        require(leads(self, &part))?;
        Some(if part == *goal {
            step
        } else {
            term!["let ", &name, " = ", step, " in ", go_on(self, &name, &part)?]
        })
    }

    pub fn coerced(&mut self, term: Term, private: &Type, inner: &Type) -> Option<Term> {
        Some(term![
            "(",
            self.annotated(term, private)?,
            " :> ",
            self.write(inner, Writing::Declaration)?,
            ")"
        ])
    }

    /// Gives the parameters at these places, one of which may have its argument already. An optional
    /// one that is not among them must not come before a positional one that is.
    pub fn call(
        &mut self,
        mut callee: Subject,
        given: &[usize],
        fixed: Option<(usize, Term)>,
        size: i32,
    ) -> Option<(Term, Type)> {
        (self.tally.effects, self.tally.calls) = (self.tally.effects + 1, self.tally.calls + 1);
        let (parameters, result) = spine(&callee.ty);
        let has_labels = !parameters.iter().all(is_positional);
        if has_labels && *given.last()? >= callee.arity {
            callee.term = self.annotated(callee.term, &callee.ty)?;
            callee.is_total = self.is_no_function(result);
        }
        let is_fixed = |index| fixed.as_ref().is_some_and(|it| it.0 == index);
        let may_reorder = has_labels && has_distinct_labels(&parameters);
        let fixes_option =
            (0..parameters.len()).any(|index| is_fixed(index) && is_optional(&parameters[index]));
        let is_whole = callee.is_total && given.len() == parameters.len() && !fixes_option;
        let drops_labels =
            may_reorder && is_whole && is_positional(parameters.last()?) && self.chance(35);
        let drops_labels = drops_labels
            || may_reorder && is_whole && !parameters.iter().any(is_optional) && self.chance(30);

        let (mut before, mut arguments) = (Vec::new(), Vec::new());
        let share = if size > 0 { size / given.len() as i32 } else { size };
        let effects = self.tally.effects;
        for &index in given {
            let (parameter, mut ty) = (&parameters[index], unlabelled(&parameters[index]).clone());
            let mut label = label(parameter).filter(|_| !drops_labels);
            if is_optional(parameter) && !is_fixed(index) {
                let is_followed =
                    given.iter().any(|&later| later > index && is_positional(&parameters[later]));
                if drops_labels || may_reorder && is_followed && self.chance(45) {
                    self.note("omitted options");
                    continue;
                }
            }
            if let Some(label) = label.as_mut().filter(|it| it.is_optional) {
                label.is_optional = !is_fixed(index) && self.chance(30);
                ty = if label.is_optional { Type::of(Head::Option, &ty) } else { ty };
            }
            let argument = match &fixed {
                Some((_, term)) if is_fixed(index) => term.clone(),
                _ => {
                    // OCaml puts off the arguments of a call with labels in ways of its own.
                    let allowed = !has_labels && self.tally.effects == effects;
                    let (lets, operand) = self.operands(&[ty], share, allowed.into())?;
                    before.push(lets);
                    Term::Sequence(operand)
                }
            };
            let prefix = match label {
                Some(label) => self.label_term(label, "~"),
                None => self.offer_one_of(
                    Edit::Label,
                    "",
                    if has_labels { &["~f:", "~key:", "?by:"] } else { &[""] },
                ),
            };
            arguments.push((label.is_some(), term![" ", prefix, argument]));
        }
        self.features.extend(drops_labels.then_some("omitted labels"));
        if may_reorder
            && let Some(index) =
                self.core.rng.choice(0..arguments.len()).filter(|&it| arguments[it].0)
        {
            self.note("commuted labels");
            let moved = arguments.remove(index);
            arguments.insert(self.core.rng.usize(..=arguments.len()), moved);
        }
        let arguments =
            self.series(Edit::Argument, arguments.into_iter().map(|it| it.1).collect(), "");
        let left = (0..parameters.len()).filter(|index| !given.contains(index));
        let left: Vec<_> = left.map(|index| parameters[index].clone()).collect();
        Some((term![Term::Sequence(before), callee.term, arguments], Type::function(&left, result)))
    }

    /// The places of some parameters, but not all, that one call can give.
    pub fn some_parameters(&mut self, callee: &Subject) -> Option<Vec<usize>> {
        let (parameters, _) = spine(&callee.ty);
        require(has_distinct_labels(&parameters))?;
        let end = self.core.rng.usize(..parameters.len());
        let is_given = |&index: &usize| match label(&parameters[index]) {
            Some(label) => label.is_optional && index < end || self.chance(50),
            None => index < end,
        };
        let given: Vec<_> = (0..parameters.len()).filter(is_given).collect();
        let lacks = |index| !given.contains(&index) && !is_optional(&parameters[index]);
        require(!given.is_empty() && (0..parameters.len()).any(lacks))?;
        self.features
            .extend((!parameters.iter().all(is_positional)).then_some("partial calls with labels"));
        Some(given)
    }

    /// A function with optional parameters, where one without them is expected.
    pub fn without_options(&mut self, goal: &Type) -> Option<Term> {
        // OCaml keeps the options if the result could be a function with labels.
        let (parameters, result) = spine(goal);
        require(parameters.iter().all(is_positional) && self.is_no_function(result))?;
        let (binding, chosen) = self.find(|b, it| {
            let value = it.value()?;
            let count = spine(&value.ty).0.iter().take_while(|it| is_optional(it)).count();
            let rest = value
                .ty
                .results()
                .nth(count)
                .filter(|it| count > 0 && it.0 == Head::Arrow && value.arity > count)?;
            b.instance(rest, goal, &value.generic, &Substitution::new())
        })?;
        self.tally.effects += 1;
        let subject = self.subject(&binding, chosen)?;
        self.annotated(subject.term, goal)
    }
}
