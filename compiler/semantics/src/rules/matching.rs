//! Matching a term against a pattern.

use crate::fault::Fault;
use crate::term::{Environment, Field, Kind, Operator, Pattern, Store, Term};
use std::mem::discriminant;
use stilt_syntax::tree::Literal;

/// Why a term does not match, or not yet.
enum Miss {
    Differs,
    /// The subterm at the end of this path, last index first, is not evaluated far enough.
    Needs(Vec<usize>),
    Stuck(&'static str),
}

type Tested = Result<(), Miss>;

struct Matcher<'a> {
    store: &'a Store,
    bound: Environment,
}

impl Pattern {
    /// What the variables stand for, if the value matches. One of another type is stuck.
    pub fn matches(&self, value: &Term, store: &Store) -> Result<Option<Environment>, Fault> {
        let mut matcher = Matcher { store, bound: vec![] };
        match matcher.test(self, value) {
            Ok(()) => Ok(Some(matcher.bound)),
            Err(Miss::Differs) => Ok(None),
            Err(Miss::Needs(_)) => Err(Fault::Stuck("the pattern needs a value")),
            Err(Miss::Stuck(why)) => Err(Fault::Stuck(why)),
        }
    }

    /// As for a parameter or a `let`, where there is no other arm to try.
    pub fn bind(&self, value: &Term, store: &Store) -> Result<Environment, Fault> {
        self.matches(value, store)?.ok_or(Fault::NoMatch)
    }
}

/// Of some rows of patterns for the `terms`, the first that may match can need a subterm evaluated
/// before that is certain. Gives which term, and the path into it.
pub fn demand<'a>(
    rows: impl IntoIterator<Item = &'a [Pattern]>,
    terms: &[&Term],
    store: &Store,
) -> Option<(usize, Vec<usize>)> {
    for row in rows {
        let mut matcher = Matcher { store, bound: vec![] };
        match matcher.all(row.iter().zip(terms.iter().copied())) {
            Err(Miss::Differs) => {}
            Err(Miss::Needs(mut path)) => {
                path.reverse();
                return Some((path.remove(0), path));
            }
            _ => break,
        }
    }
    None
}

/// The fields of a record. A reference is one with the field `contents`.
pub fn fields(record: &Term, store: &Store) -> Option<Vec<(Field, Term)>> {
    let cell = match &record.kind {
        Kind::Record(None, fields) => return Some(fields.clone()),
        Kind::Location(index) => store.get(*index)?,
        _ => return None,
    };
    match &cell.kind {
        Kind::Record(None, fields) if !cell.is_value => Some(fields.clone()),
        _ => {
            let field = Field {
                name: "contents".into(),
                index: 0,
                in_mutable_record: true,
                is_mutable: true,
                span: cell.span,
            };
            Some(vec![(field, cell.clone())])
        }
    }
}

fn require(holds: bool) -> Tested {
    if holds { Ok(()) } else { Err(Miss::Differs) }
}

fn inside(index: usize, mut tested: Tested) -> Tested {
    if let Err(Miss::Needs(path)) = &mut tested {
        path.push(index);
    }
    tested
}

impl Matcher<'_> {
    fn test(&mut self, pattern: &Pattern, term: &Term) -> Tested {
        let wrong_form = Miss::Stuck("the value does not have the form of the pattern");
        match (pattern, &term.kind) {
            (Pattern::Any, _) => Ok(()),
            (Pattern::Variable(name) | Pattern::Alias(_, name), _) => {
                pattern.parts().iter().try_for_each(|part| self.test(part, term))?;
                self.bound.push((name.text.clone(), term.clone()));
                Ok(())
            }
            (Pattern::Annotated(part, _) | Pattern::Exception(part), _) => self.test(part, term),
            (Pattern::Or(sides), _) => {
                let before = self.bound.len();
                let mut tries = sides.iter().map(|side| {
                    self.bound.truncate(before);
                    self.test(side, term)
                });
                tries
                    .find(|tried| !matches!(tried, Err(Miss::Differs)))
                    .unwrap_or(Err(Miss::Differs))
            }
            _ if !term.has_head() => Err(Miss::Needs(vec![])),
            (Pattern::Literal(a), Kind::Literal(b)) if discriminant(a) == discriminant(b) => {
                require(a == b)
            }
            (Pattern::Range(first, last), Kind::Literal(Literal::Char(c))) => {
                require((first..=last).contains(&c))
            }
            (Pattern::Tuple(parts), Kind::Tuple(values)) if parts.len() == values.len() => {
                self.all(parts.iter().zip(values))
            }
            (Pattern::Construct(wanted, _), Kind::Construct(found, argument)) => {
                require(wanted.name == found.name)?;
                self.all(pattern.parts().iter().zip(argument))
            }
            (Pattern::Record(wanted, parts), _) => {
                let fields = fields(term, self.store).unwrap_or_default();
                wanted.iter().zip(parts).try_for_each(|(wanted, part)| {
                    let index = fields.iter().position(|field| field.0.name == wanted.name);
                    let index =
                        index.ok_or(Miss::Stuck("the pattern needs a record with its fields"))?;
                    inside(index, self.test(part, &fields[index].1))
                })
            }
            (Pattern::Cons(parts), _) => self.list(&parts[..parts.len() - 1], parts.last(), term),
            (Pattern::List(_, parts), _) => self.list(parts, None, term),
            _ => Err(wrong_form),
        }
    }

    fn all<'t>(&mut self, pairs: impl Iterator<Item = (&'t Pattern, &'t Term)>) -> Tested {
        pairs
            .enumerate()
            .try_for_each(|(index, (pattern, term))| inside(index, self.test(pattern, term)))
    }

    /// Without a `tail`, the list must end after the `heads`.
    fn list(&mut self, heads: &[Pattern], tail: Option<&Pattern>, list: &Term) -> Tested {
        match (&list.kind, heads, tail) {
            (_, [], Some(tail)) => self.test(tail, list),
            _ if !list.has_head() => Err(Miss::Needs(vec![])),
            (Kind::Binary(Operator::Cons, ..), [], None) => Err(Miss::Differs),
            (Kind::Binary(Operator::Cons, head, rest), [first, others @ ..], _) => {
                inside(0, self.test(first, head))?;
                inside(1, self.list(others, tail, rest))
            }
            (Kind::List(style, elements), ..) => {
                self.all(heads.iter().zip(elements))?;
                let rest = elements.get(heads.len()..).ok_or(Miss::Differs)?;
                let Some(tail) = tail else { return require(rest.is_empty()) };
                let mut tested = self.test(tail, &list.with(Kind::List(*style, rest.to_vec())));
                if let Err(Miss::Needs(path)) = &mut tested {
                    path.last_mut().into_iter().for_each(|index| *index += heads.len());
                }
                tested
            }
            _ => Err(Miss::Stuck("the pattern needs a list")),
        }
    }
}
