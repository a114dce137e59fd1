//! Patterns of the core language, and the matching of values against them.

use super::fault::Fault;
use super::term::{Environment, Kind, Term, text_size};
use crate::syntax::tree::{ListStyle, Literal, Name};
use std::mem::discriminant;
use std::rc::Rc;

#[derive(Clone)]
pub enum Pattern {
    Any,
    Variable(Name),
    Alias(Box<Pattern>, Name),
    Literal(Literal),
    Tuple(Vec<Pattern>),
    Construct(Rc<str>, Option<Box<Pattern>>),
    /// The last is the tail.
    Cons(Vec<Pattern>),
    List(ListStyle, Vec<Pattern>),
    Or(Vec<Pattern>),
    /// With the text of the type.
    Annotated(Box<Pattern>, Rc<str>),
}

impl Pattern {
    fn parts(&self) -> &[Pattern] {
        match self {
            Self::Any | Self::Variable(_) | Self::Literal(_) | Self::Construct(_, None) => &[],
            Self::Alias(part, _) | Self::Construct(_, Some(part)) | Self::Annotated(part, _) => {
                std::slice::from_ref(part)
            }
            Self::Tuple(parts) | Self::Cons(parts) | Self::List(_, parts) | Self::Or(parts) => {
                parts
            }
        }
    }

    pub fn size(&self) -> usize {
        let text = match self {
            Self::Variable(name) | Self::Alias(_, name) => name.text.as_bytes(),
            Self::Construct(text, _) | Self::Annotated(_, text) => text.as_bytes(),
            Self::Literal(Literal::String(bytes)) => bytes,
            _ => &[],
        };
        1 + text_size(text) + self.parts().iter().map(Self::size).sum::<usize>()
    }

    /// The variables that it binds, from left to right.
    pub fn names(&self) -> Vec<&Name> {
        let parts = if let Self::Or(sides) = self { &sides[..1] } else { self.parts() };
        let mut names: Vec<_> = parts.iter().flat_map(Self::names).collect();
        if let Self::Variable(name) | Self::Alias(_, name) = self {
            names.push(name);
        }
        names
    }

    /// The same pattern with each variable renamed.
    pub fn rename(&self, new: &impl Fn(&Name) -> Name) -> Self {
        let one = |part: &Self| Box::new(part.rename(new));
        let all = |parts: &[Self]| parts.iter().map(|part| part.rename(new)).collect();
        match self {
            Self::Any | Self::Literal(_) => self.clone(),
            Self::Variable(name) => Self::Variable(new(name)),
            Self::Alias(part, name) => Self::Alias(one(part), new(name)),
            Self::Tuple(parts) => Self::Tuple(all(parts)),
            Self::Construct(name, part) => Self::Construct(name.clone(), part.as_deref().map(one)),
            Self::Cons(parts) => Self::Cons(all(parts)),
            Self::List(style, parts) => Self::List(*style, all(parts)),
            Self::Or(parts) => Self::Or(all(parts)),
            Self::Annotated(part, ty) => Self::Annotated(one(part), ty.clone()),
        }
    }

    /// What the variables stand for, if the value matches. One of another type is stuck.
    pub fn matches(&self, value: &Term) -> Result<Option<Environment>, Fault> {
        let mut bound = vec![];
        Ok(self.test(value, &mut bound)?.then_some(bound))
    }

    /// As for a parameter or a `let`, where there is no other arm to try.
    pub fn bind(&self, value: &Term) -> Result<Environment, Fault> {
        self.matches(value)?.ok_or(Fault::NoMatch)
    }

    fn test(&self, value: &Term, bound: &mut Environment) -> Result<bool, Fault> {
        Ok(match (self, &value.kind) {
            (Self::Any, _) => true,
            (Self::Variable(name), _) => {
                bound.push((name.text.clone(), value.clone()));
                true
            }
            (Self::Alias(part, name), _) => {
                part.test(value, bound)? && Self::Variable(name.clone()).test(value, bound)?
            }
            (Self::Annotated(part, _), _) => part.test(value, bound)?,
            (Self::Or(sides), _) => {
                let mut tries = sides.iter().filter_map(|side| side.matches(value).transpose());
                tries.next().transpose()?.map(|found| bound.extend(found)).is_some()
            }
            (Self::Literal(a), Kind::Literal(b)) if discriminant(a) == discriminant(b) => a == b,
            (Self::Tuple(parts), Kind::Tuple(values)) if parts.len() == values.len() => {
                test_all(parts, values, bound)?
            }
            (Self::Construct(name, _), Kind::Construct(found, _)) if *name != found.name => false,
            (Self::Construct(..), Kind::Construct(_, argument)) => {
                test_all(self.parts(), argument.as_slice(), bound)?
            }
            (Self::Cons(parts), _) => {
                test_list(&parts[..parts.len() - 1], parts.last(), value, bound)?
            }
            (Self::List(_, parts), _) => test_list(parts, None, value, bound)?,
            _ => return Err(Fault::Stuck("the value does not have the form of the pattern")),
        })
    }
}

fn test_all(parts: &[Pattern], values: &[Term], bound: &mut Environment) -> Result<bool, Fault> {
    for (part, value) in parts.iter().zip(values) {
        if !part.test(value, bound)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Without a `tail`, the list must end after the `heads`.
fn test_list(
    heads: &[Pattern],
    tail: Option<&Pattern>,
    list: &Term,
    bound: &mut Environment,
) -> Result<bool, Fault> {
    let split = |list: &Term| list.as_list().ok_or(Fault::Stuck("the pattern needs a list"));
    let mut rest = list.clone();
    for pattern in heads {
        match split(&rest)? {
            Some((head, tail)) if pattern.test(&head, bound)? => rest = tail,
            _ => return Ok(false),
        }
    }
    match tail {
        Some(pattern) => pattern.test(&rest, bound),
        None => Ok(split(&rest)?.is_none()),
    }
}
