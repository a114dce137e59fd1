//! Patterns.

use super::{Annotation, Constructor, Field, text_size, type_size};
use stilt_syntax::tree::{ListStyle, Literal, Name};

#[derive(Clone)]
pub enum Pattern {
    Any,
    Variable(Name),
    Alias(Box<Pattern>, Name),
    Literal(Literal),
    Range(u8, u8),
    Tuple(Vec<Pattern>),
    Construct(Constructor, Option<Box<Pattern>>),
    /// Some fields, and a pattern for each.
    Record(Vec<Field>, Vec<Pattern>),
    /// The last is the tail.
    Cons(Vec<Pattern>),
    List(ListStyle, Vec<Pattern>),
    Or(Vec<Pattern>),
    /// Only ever the whole pattern of an arm of a `match`.
    Exception(Box<Pattern>),
    Annotated(Box<Pattern>, Annotation),
}

impl Pattern {
    pub fn parts(&self) -> &[Pattern] {
        match self {
            Self::Any
            | Self::Variable(_)
            | Self::Literal(_)
            | Self::Range(..)
            | Self::Construct(_, None) => &[],
            Self::Alias(part, _)
            | Self::Construct(_, Some(part))
            | Self::Exception(part)
            | Self::Annotated(part, _) => std::slice::from_ref(part),
            Self::Tuple(parts)
            | Self::Cons(parts)
            | Self::List(_, parts)
            | Self::Record(_, parts)
            | Self::Or(parts) => parts,
        }
    }

    /// The name, if it is a variable with or without an annotation.
    pub fn as_variable(&self) -> Option<&Name> {
        match self {
            Self::Annotated(inner, _) if let Self::Variable(name) = &**inner => Some(name),
            Self::Variable(name) => Some(name),
            _ => None,
        }
    }

    pub fn size(&self) -> usize {
        let own = match self {
            Self::Variable(name) | Self::Alias(_, name) => text_size(name.text.as_bytes()),
            Self::Construct(constructor, _) => text_size(constructor.name.as_bytes()),
            Self::Record(fields, _) => fields.iter().map(|f| text_size(f.name.as_bytes())).sum(),
            Self::Annotated(_, ty) => type_size(ty),
            Self::Literal(Literal::String(bytes)) => text_size(bytes),
            _ => 0,
        };
        1 + own + self.parts().iter().map(Self::size).sum::<usize>()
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
            Self::Any | Self::Literal(_) | Self::Range(..) => self.clone(),
            Self::Record(fields, parts) => Self::Record(fields.clone(), all(parts)),
            Self::Exception(part) => Self::Exception(one(part)),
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
}
