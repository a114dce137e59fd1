//! Terms, with binary application and operators as in the textbook. Nothing here knows a rule.
//!
//! A term is immutable and shares its parts. It knows its size as a tree, so one that has grown
//! too large is noticed before anything walks it.

mod equivalence;
mod expansive;
mod fingerprint;
mod hidden;
mod kind;
mod operator;
mod parts;
mod pattern;
mod scope;
pub mod substitute;

pub use equivalence::{
    Agreement, agreement, agrees, largest_like, renaming, stores_agree, usual_name,
};
pub use expansive::is_nonexpansive;
pub use fingerprint::{appearance, fingerprint, state_fingerprint};
pub use kind::*;
pub use operator::Operator;
pub use pattern::Pattern;

use std::ops::Deref;
use std::rc::Rc;
use stilt_core::slot::Slot;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{ListStyle, Literal};

/// The most nodes that a term may have. This also bounds the depth of every walk over one.
pub const MAX_SIZE: usize = 20_000;

#[derive(Clone)]
pub struct Term(Rc<Node>);

pub struct Node {
    pub kind: Kind,
    /// The source text that it comes from.
    pub span: Span,
    pub size: usize,
    pub is_value: bool,
    /// If it is a [`Global`] with some arguments or none, how many more that takes.
    missing: Option<usize>,
}

/// What the locations hold, from `ℓ1` on.
pub type Store = Vec<Term>;

impl Deref for Term {
    type Target = Node;

    fn deref(&self) -> &Node {
        &self.0
    }
}

impl Term {
    pub fn new(kind: Kind, span: Span) -> Self {
        let kind = in_usual_form(kind, span);
        let missing = match &kind {
            Kind::Global(global) => Some(global.arity),
            Kind::Apply(function, _) => function.missing.and_then(|count| count.checked_sub(1)),
            Kind::Operation(operator, _) => operator.missing.map(|_| 0),
            _ => None,
        };
        let mut node = Node { size: kind.own_size(), is_value: false, missing, kind, span };
        let (mut size, mut of_values) = (node.size, true);
        for part in node.kind.parts() {
            size = size.saturating_add(part.size);
            of_values &= part.is_value;
        }
        node.is_value = node.has_head() && (of_values || node.kind.is_function());
        Self(Rc::new(Node { size, ..node }))
    }

    /// Another term from the same place in the source.
    pub fn with(&self, kind: Kind) -> Self {
        Self::new(kind, self.span)
    }

    /// As [`Self::with`], but still this node if the parts of `kind` are this node's parts.
    pub fn unless_changed(&self, kind: Kind) -> Self {
        let same = self.kind.parts().into_iter().zip(kind.parts()).all(|(old, new)| old.is(new));
        if same { self.clone() } else { self.with(kind) }
    }

    pub fn map_parts(&self, mut change: impl FnMut(&Self) -> Self) -> Self {
        let mut kind = self.kind.clone();
        kind.parts_mut().into_iter().for_each(|part| *part = change(part));
        self.unless_changed(kind)
    }

    /// The subterm that some indices into [`Kind::parts`] lead to.
    pub fn at(&self, path: &[usize]) -> &Self {
        path.iter().fold(self, |term, &index| term.kind.parts()[index])
    }

    /// This term with another at the end of the `path`.
    pub fn replacing(&self, path: &[usize], new: Self) -> Self {
        let Some((&index, rest)) = path.split_first() else { return new };
        let mut kind = self.kind.clone();
        let hole = kind.parts_mut().swap_remove(index);
        *hole = hole.replacing(rest, new);
        self.with(kind)
    }

    /// As [`Self::replacing`]. A binder on the way is renamed if it has the name of something
    /// predefined in the new part, which it would seem to capture.
    pub fn plugging(&self, path: &[usize], new: Self) -> Self {
        let bound = self.bound_along(path);
        let mut taken =
            if bound.is_empty() { Names::default() } else { substitute::constants(&new) };
        taken.retain(|name| bound.contains(name));
        substitute::rename_binders(&self.replacing(path, new), taken)
    }

    /// The first subterm, from the outside and the left, of which the test holds.
    pub fn find(&self, test: &impl Fn(&Self) -> bool) -> Option<&Self> {
        if test(self) {
            return Some(self);
        }
        self.kind.parts().into_iter().find_map(|part| part.find(test))
    }

    pub fn unit(&self) -> Self {
        self.with(Kind::Tuple(vec![]))
    }

    pub fn literal(&self, literal: Literal) -> Self {
        self.with(Kind::Literal(literal))
    }

    /// A predefined constructor, from the same place in the source.
    pub fn construct(&self, name: &str, argument: Option<Self>) -> Self {
        let rank = Slot::of_library(name).map(|slot| slot.number);
        let constructor = Constructor { name: name.into(), index: 0, rank, span: self.span };
        self.with(Kind::Construct(constructor, argument))
    }

    /// `raise` of this exception.
    pub fn raised(&self) -> Self {
        let raise = self.with(Kind::Global(Global::predefined("raise", 1).into()));
        self.with(Kind::Operation(raise, vec![self.clone()]))
    }

    /// Whether the two are one node, and not only alike.
    pub fn is(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    pub fn as_bool(&self) -> Option<bool> {
        match self.kind {
            Kind::Literal(Literal::Bool(truth)) => Some(truth),
            _ => None,
        }
    }

    /// The elements of a list, however it is written.
    pub fn as_list(&self) -> Option<Vec<Self>> {
        let (mut heads, mut list) = (vec![], self);
        while let Kind::Binary(Operator::Cons, head, tail) = &list.kind {
            heads.push(head.clone());
            list = tail;
        }
        let Kind::List(_, rest) = &list.kind else { return None };
        heads.extend_from_slice(rest);
        Some(heads)
    }

    /// A value with each list in it written in brackets.
    pub fn tidy(&self) -> Self {
        match self.as_list() {
            Some(all) => {
                self.with(Kind::List(ListStyle::Commas, all.iter().map(Self::tidy).collect()))
            }
            None => self.map_parts(Self::tidy),
        }
    }

    /// The `v` of `raise v`.
    pub fn as_raised(&self) -> Option<&Self> {
        match &self.kind {
            Kind::Operation(operator, operands) if operator.is_predefined("raise") => {
                operands.first().filter(|exception| exception.is_value)
            }
            _ => None,
        }
    }

    pub fn is_predefined(&self, name: &str) -> bool {
        matches!(&self.kind, Kind::Global(global) if &*global.name == name && global.definition.is_none())
    }

    /// The name of a variable or of a [`Global`].
    pub fn name(&self) -> Option<&Rc<str>> {
        match &self.kind {
            Kind::Variable(name) => Some(name),
            Kind::Global(global) => Some(&global.name),
            _ => None,
        }
    }

    /// A [`Global`] with no more arguments than it takes, and the path to each.
    pub fn as_call(&self) -> Option<(&Global, Vec<Vec<usize>>)> {
        let (mut head, mut paths) = (self.missing.map(|_| self)?, vec![]);
        loop {
            match &head.kind {
                Kind::Apply(function, _) => {
                    paths.insert(0, [vec![0; paths.len()], vec![1]].concat());
                    head = function;
                }
                Kind::Operation(operator, operands) => {
                    paths = (1..=operands.len()).map(|index| vec![index]).collect();
                    head = operator;
                }
                Kind::Global(global) => return Some((global, paths)),
                _ => return None,
            }
        }
    }
}

impl Node {
    /// Whether it is a value, or would be one if its parts were.
    pub fn has_head(&self) -> bool {
        match &self.kind {
            Kind::Literal(_) | Kind::Variable(_) | Kind::Location(_) | Kind::Construct(..) => true,
            Kind::Tuple(_) | Kind::List(..) | Kind::Binary(Operator::Cons, ..) => true,
            Kind::Record(base, fields) => base.is_none() && !fields[0].0.in_mutable_record,
            kind => kind.is_function() || self.is_partial_call(),
        }
    }

    pub fn is_partial_call(&self) -> bool {
        self.missing.is_some_and(|count| count > 0)
    }
}

/// An operator that has become a λ is applied like one, one that has become predefined has its own
/// rules, and `ref` and `raise` are operators.
fn in_usual_form(kind: Kind, span: Span) -> Kind {
    let is_word = |term: &Term| term.is_predefined("ref") || term.is_predefined("raise");
    match kind {
        Kind::Apply(function, argument) if is_word(&function) => {
            Kind::Operation(function, vec![argument])
        }
        Kind::Operation(operator, operands) => {
            let name = operator.name().filter(|name| operator.is_predefined(name));
            let own = name.and_then(|name| Operator::written(name));
            let stays = match &operator.kind {
                // As functions, `&&` and `||` evaluate both sides.
                _ if matches!(own, Some(Operator::And | Operator::Or)) => false,
                _ if let (Some(own), [left, right]) = (own, &operands[..]) => {
                    return Kind::Binary(own, left.clone(), right.clone());
                }
                Kind::Global(global) => global.arity == operands.len(),
                kind => matches!(kind, Kind::Variable(_)),
            };
            if stays
                && operator.name().is_some_and(|name| Notated::of(name, operands.len()).is_some())
            {
                return Kind::Operation(operator, operands);
            }
            let apply = |function, argument| Term::new(Kind::Apply(function, argument), span);
            operands.into_iter().fold(operator, apply).kind.clone()
        }
        kind => kind,
    }
}
