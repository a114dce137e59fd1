//! Declared types and their variance; matching one type with another, and choosing a type.

use super::builder::{Builder, Form, require, when};
use super::scope::{Access, Binding, Meaning};
use crate::types::{
    BOOL, CHAR, Constructor, FLOAT, Field, Head, INT, Label, STRING, Substitution, Type, UNIT,
};

pub const LAZY: Head = Head::Declared(0);
pub const EXN: Type = Type(Head::Declared(1), Vec::new());
pub const LABELS: [&str; 5] = ["f", "key", "by", "init", "at"];

/// A set of the three flags below.
pub type Variance = u8;
pub const POSITIVE: Variance = 1;
pub const NEGATIVE: Variance = 2;
/// Left of some arrow, even of two, or mutable: the relaxed value restriction does not apply.
pub const WEAK: Variance = 4;
pub const INVARIANT: Variance = POSITIVE | NEGATIVE | WEAK;

#[derive(Clone, PartialEq)]
pub enum Kind {
    Abstract,
    /// `type t = private u`.
    Private(Type),
    /// The first constructor is not recursive.
    Variant(Vec<Constructor>),
    Record(Vec<Field>),
}

impl Kind {
    pub fn types(&self) -> Vec<Type> {
        match self {
            Self::Abstract => Vec::new(),
            Self::Private(ty) => vec![ty.clone()],
            Self::Variant(all) => all.iter().flat_map(|it| it.fields.clone()).collect(),
            Self::Record(fields) => fields.iter().map(|it| it.ty.clone()).collect(),
        }
    }

    pub fn member_names(&self) -> Vec<String> {
        match self {
            Self::Abstract | Self::Private(_) => Vec::new(),
            Self::Variant(all) => all.iter().map(|it| it.name.clone()).collect(),
            Self::Record(fields) => fields.iter().map(|it| it.name.clone()).collect(),
        }
    }

    /// Changes each type, and puts a module's path before each member.
    pub fn map(&self, prefix: &str, change: impl Fn(&Type) -> Type) -> Self {
        let constructor = |it: &Constructor| Constructor {
            name: format!("{prefix}{}", it.name),
            fields: it.fields.iter().map(&change).collect(),
        };
        let field =
            |it: &Field| Field { name: format!("{prefix}{}", it.name), ty: change(&it.ty), ..*it };
        match self {
            Self::Abstract => Self::Abstract,
            Self::Private(ty) => Self::Private(change(ty)),
            Self::Variant(all) => Self::Variant(all.iter().map(constructor).collect()),
            Self::Record(fields) => Self::Record(fields.iter().map(field).collect()),
        }
    }
}

#[derive(Clone)]
pub struct Declaration {
    pub parameters: Vec<usize>,
    pub variance: Vec<Variance>,
    pub kind: Kind,
    /// A promise, which OCaml does not check, that its values are immutable, finite and hold no
    /// functions, if the same is true of its arguments.
    pub is_comparable: bool,
}

pub fn label(parameter: &Type) -> Option<Label> {
    if let Head::Label(label) = parameter.0 { Some(label) } else { None }
}

pub fn unlabelled(parameter: &Type) -> &Type {
    if label(parameter).is_some() { &parameter.1[0] } else { parameter }
}

/// All the parameters of a function's type, and what it gives after them.
pub fn spine(ty: &Type) -> (Vec<Type>, &Type) {
    let arrows = ty.results().filter(|it| it.0 == Head::Arrow);
    (arrows.map(|arrow| arrow.1[0].clone()).collect(), ty.results().last().unwrap())
}

pub fn has_variable(ty: &Type, ids: &[usize]) -> bool {
    ty.mentions(&|head| matches!(head, Head::Variable(id) if ids.contains(&id)))
}

impl Builder {
    /// The definition of a type at its arguments, whether or not its members are in scope.
    pub fn kind(&self, ty: &Type) -> Kind {
        let case =
            |name: &str, fields: &[Type]| Constructor { name: name.into(), fields: fields.into() };
        match ty.0 {
            Head::Option => Kind::Variant(vec![case("None", &[]), case("Some", &ty.1)]),
            Head::List => {
                Kind::Variant(vec![case("[]", &[]), case("::", &[ty.1[0].clone(), ty.clone()])])
            }
            _ if *ty == EXN => {
                let exceptions = self.scope.iter().rev().filter_map(|it| match &it.entry.meaning {
                    Meaning::Exception(fields) if self.is_visible(it) => {
                        Some(case(&it.path, fields))
                    }
                    _ => None,
                });
                Kind::Variant(exceptions.take(3).collect())
            }
            Head::Declared(stamp) => {
                let Declaration { parameters, kind, .. } = &self.declarations[stamp];
                let arguments = parameters.iter().copied().zip(ty.1.iter().cloned()).collect();
                kind.map("", |field| field.substitute(&arguments))
            }
            _ => Kind::Abstract,
        }
    }

    /// The same with paths to its members, or `Abstract` if no name gives that much access.
    pub fn members(&mut self, ty: &Type, access: Access) -> Kind {
        let kind = self.kind(ty);
        if !matches!(ty.0, Head::Declared(_)) || *ty == EXN || kind.member_names().is_empty() {
            return kind;
        }
        match self.find(|b, it| b.shows_members(it, ty.0, access)) {
            Some((binding, ())) => kind.map(binding.prefix(), Type::clone),
            None => Kind::Abstract,
        }
    }

    /// Another module's type may have the same members, and hide them.
    pub fn shows_members(&self, binding: &Binding, head: Head, access: Access) -> Option<()> {
        let Meaning::Type(function, Some(given)) = &binding.entry.meaning else { return None };
        require(function.ty.0 == head && *given >= access)?;
        let names = self.kind(&function.ty).member_names();
        let last = self.scope.iter().rfind(|it| match &it.entry.meaning {
            Meaning::Type(other, Some(_)) => {
                it.prefix() == binding.prefix() && self.kind(&other.ty).member_names() == names
            }
            _ => false,
        });
        require(std::ptr::eq(&**last?, binding))
    }

    pub fn variance(&self, ty: &Type, id: usize) -> Variance {
        let of_argument = |(index, argument): (usize, &Type)| {
            let outer = match ty.0 {
                _ if !has_variable(argument, &[id]) => return 0,
                Head::Arrow if index == 0 => NEGATIVE | WEAK,
                Head::Ref | Head::Array => INVARIANT,
                Head::Declared(stamp) => self.declarations[stamp].variance[index],
                _ => POSITIVE,
            };
            let inner = self.variance(argument, id);
            let flipped = (inner & POSITIVE) << 1 | (inner & NEGATIVE) >> 1;
            let under = |flag, variance| if outer & flag == 0 { 0 } else { variance };
            under(POSITIVE, inner) | under(NEGATIVE, flipped) | (outer | inner) & WEAK
        };
        let own = if ty.0 == Head::Variable(id) { POSITIVE } else { 0 };
        ty.1.iter().enumerate().map(of_argument).fold(own, |all, one| all | one)
    }

    /// Whether the relaxed value restriction generalises these variables.
    pub fn is_covariant(&self, ty: &Type, ids: &[usize]) -> bool {
        ids.iter().all(|&id| self.variance(ty, id) & WEAK == 0)
    }

    /// Whether it would generalise every variable of any type that is more general than this one.
    pub fn has_no_weak_part(&self, ty: &Type) -> bool {
        let is_weak = |head| match head {
            Head::Declared(stamp) => {
                self.declarations[stamp].variance.iter().any(|it| it & WEAK != 0)
            }
            _ => matches!(head, Head::Arrow | Head::Ref | Head::Array),
        };
        !ty.mentions(&is_weak)
    }

    /// A key of a table must not change, so what is `mutable` suits only a comparison on the spot.
    pub fn is_comparable(&self, ty: &Type, mutable: bool) -> bool {
        !ty.mentions(&|head| match head {
            Head::Arrow => true,
            Head::Ref | Head::Array => !mutable,
            Head::Variable(id) => !self.comparable.contains(&id),
            Head::Declared(stamp) => !self.declarations[stamp].is_comparable,
            _ => false,
        })
    }

    /// Like [`Type::matches`], but a variable takes no label, and keeps its promise to be comparable.
    pub fn instance(
        &self,
        ty: &Type,
        goal: &Type,
        generic: &[usize],
        so_far: &Substitution,
    ) -> Option<Substitution> {
        require(ty.0 == goal.0 || matches!(ty.0, Head::Variable(_)))?;
        let mut chosen = so_far.clone();
        require(ty.matches(goal, generic, &mut chosen))?;
        let suits = |(id, ty): (&usize, &Type)| {
            label(ty).is_none() && (!self.comparable.contains(id) || self.is_comparable(ty, false))
        };
        chosen.iter().all(suits).then_some(chosen)
    }

    /// Chooses types for the variables that have none yet.
    pub fn complete(&mut self, generic: &[usize], mut chosen: Substitution) -> Substitution {
        for id in generic {
            let must_compare = self.comparable.contains(id);
            chosen.entry(*id).or_insert_with(|| {
                self.type_where(1, |b, ty| !must_compare || b.is_comparable(ty, false))
            });
        }
        chosen
    }

    pub fn new_variables(&mut self, count: usize, comparable: bool) -> Vec<usize> {
        let ids: Vec<_> = (0..count).map(|_| self.core.number()).collect();
        self.comparable.extend(ids.iter().filter(|_| comparable));
        ids
    }

    /// Brings variables into scope. They are written with the prefix, or as `_` if there is none.
    pub fn enter_variables(&mut self, ids: &[usize], prefix: Option<&str>) -> Vec<String> {
        let name = |id| prefix.map(|prefix| format!("{prefix}{id}"));
        self.variables.extend(ids.iter().map(|&id| (id, name(id))));
        ids.iter().filter_map(|&id| name(id)).collect()
    }

    pub fn type_where(&mut self, depth: usize, test: impl Fn(&Self, &Type) -> bool) -> Type {
        self.retry(8, |b| Some(b.new_type(depth)).filter(|ty| test(b, ty))).unwrap_or(INT)
    }

    /// Whether all its variables have names, so that a declaration can mention it.
    pub fn is_declarable(&self, ty: &Type) -> bool {
        !ty.mentions(&|head| matches!(head, Head::Variable(id) if self.variable_name(id).is_none()))
    }

    pub fn variable_name(&self, id: usize) -> Option<&String> {
        self.variables.iter().rfind(|it| it.0 == id)?.1.as_ref()
    }

    pub fn new_type(&mut self, depth: usize) -> Type {
        let (inner, has_variables) = (depth.saturating_sub(1), !self.variables.is_empty());
        let scalars = [INT, INT, INT, FLOAT, FLOAT, STRING, STRING, BOOL, CHAR, UNIT];
        let holders =
            [Head::List, Head::List, Head::Option, Head::Option, Head::Array, Head::Ref, LAZY];
        let variable = |b: &mut Self| {
            let all = 0..b.variables.len();
            let index = b.core.rng.usize(all.clone()).max(b.core.rng.usize(all));
            Some(Type::variable(b.variables[index].0))
        };
        let tuple = |b: &mut Self| {
            let width = b.pick(&[2, 2, 2, 3, 3, 5]);
            Some(Type(
                Head::Tuple,
                (0..width).map(|_| b.new_type(if width > 3 { 0 } else { inner })).collect(),
            ))
        };
        let forms: &[Form<Type>] = &[
            (5, "", &|b| Some(b.pick(&scalars))),
            (when(has_variables, if depth == 0 { 9 } else { 3 }), "", &variable),
            (if depth == 0 { 2 } else { 5 }, "", &|b| {
                b.named_type(inner).filter(|ty| depth > 0 || ty.1.is_empty())
            }),
            (when(depth > 0, 6), "", &|b| Some(Type::of(b.pick(&holders), &b.new_type(inner)))),
            (when(depth > 0, 3), "", &tuple),
            (when(depth > 0, 2), "", &|b| Some(b.function_type(inner))),
        ];
        self.choose(forms.len(), forms).unwrap()
    }

    /// A type that has a name in scope.
    pub fn named_type(&mut self, depth: usize) -> Option<Type> {
        let (binding, function) = self.find(|_, it| match &it.entry.meaning {
            Meaning::Type(function, _) => Some(function.clone()),
            _ => None,
        })?;
        require(binding.roots[0] >= self.library || self.chance(30))?;
        let arguments: Vec<_> = function.parameters.iter().map(|_| self.new_type(depth)).collect();
        Some(function.apply(&arguments))
    }

    pub fn function_type(&mut self, depth: usize) -> Type {
        let count = self.pick(&[1, 1, 2, 2, 3]);
        let parameters: Vec<_> = (0..count).map(|_| self.new_type(depth)).collect();
        let result = if self.chance(25) { self.pick(&parameters) } else { self.new_type(depth) };
        let labelled = self
            .choose(1, &[(5, "", &|_| None), (2, "labels", &|b| Some(b.with_labels(&parameters)))]);
        Type::function(&labelled.unwrap_or(parameters), &result)
    }

    /// Labels some parameters, and may add an optional one before one that has no label.
    pub fn with_labels(&mut self, parameters: &[Type]) -> Vec<Type> {
        let mut names = LABELS.to_vec();
        self.core.rng.shuffle(&mut names);
        let mut labelled = |ty: &Type, is_optional| match names.pop() {
            Some(name) => Type::of(Head::Label(Label { name, is_optional }), ty),
            None => ty.clone(),
        };
        let mut all = Vec::new();
        for parameter in parameters {
            if self.chance(55) {
                all.push(labelled(parameter, false));
            } else {
                all.extend(self.chance(50).then(|| labelled(&self.new_type(0), true)));
                all.push(parameter.clone());
            }
        }
        all
    }
}
