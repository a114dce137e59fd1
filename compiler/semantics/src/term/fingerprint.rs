//! When two terms are the same: up to the names of bound variables, and to notation.

use super::substitute::names;
use super::{Arms, Kind, Operator, Pattern, Term};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::discriminant;
use std::rc::Rc;
use stilt_syntax::tree::Literal;

/// Equal for terms that are the same. A closure is the same as its function with the values put in.
pub fn fingerprint(term: &Term) -> u64 {
    Scope::default().term(term)
}

fn hash(parts: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    parts.hash(&mut hasher);
    hasher.finish()
}

fn literal(literal: &Literal) -> u64 {
    match literal {
        Literal::Float(x) if x.is_nan() => hash("nan"),
        _ => hash(format!("{literal:?}")),
    }
}

fn list(heads: Vec<u64>, tail: Option<u64>) -> u64 {
    heads.into_iter().rfold(tail.unwrap_or(hash("[]")), |tail, head| hash(("::", head, tail)))
}

#[derive(Default)]
struct Scope {
    /// What stands for each name, innermost last.
    names: Vec<(Rc<str>, u64)>,
    /// How many of them are bound, and not captured.
    depth: usize,
}

impl Scope {
    fn term(&mut self, term: &Term) -> u64 {
        let own = match &term.kind {
            Kind::Variable(name) => {
                let meaning = self.names.iter().rfind(|entry| entry.0 == *name);
                return meaning.map_or_else(|| hash(name), |entry| entry.1);
            }
            Kind::Literal(value) => return literal(value),
            Kind::List(..) => return list(self.parts(term), None),
            Kind::Binary(Operator::Cons, head, tail) => {
                return list(vec![self.term(head)], Some(self.term(tail)));
            }
            Kind::Operation(..) | Kind::Apply(..) => {
                let apply = |function, argument| hash(("apply", function, argument));
                return self.parts(term).into_iter().reduce(apply).unwrap_or_default();
            }
            Kind::Function(function) => {
                let inside =
                    self.under(&function.name, |s| s.lambda(&function.parameters, &function.body));
                return if function.name.is_some() { hash(("rec", inside)) } else { inside };
            }
            Kind::Closure(closure) => {
                let captured =
                    closure.captured.iter().map(|(name, value)| (name.clone(), fingerprint(value)));
                return Self { names: captured.collect(), depth: 0 }.term(&closure.function);
            }
            Kind::Cases(arms) => return hash(("function", self.arms(arms))),
            Kind::Match(first, arms) | Kind::Try(first, arms) => {
                return hash((discriminant(&term.kind), self.term(first), self.arms(arms)));
            }
            Kind::Let(definition, body) => {
                let values = definition.bindings.iter().map(|binding| match definition.recursive {
                    true => self.under(definition.patterns(), |s| s.term(&binding.value)),
                    false if binding.calls_itself() => {
                        self.under([&binding.pattern], |s| s.term(&binding.value))
                    }
                    false => self.term(&binding.value),
                });
                let values: Vec<_> = values.collect();
                let patterns: Vec<_> = definition.patterns().map(pattern).collect();
                return hash((
                    "let",
                    patterns,
                    values,
                    self.under(definition.patterns(), |s| s.term(body)),
                ));
            }
            Kind::For(each) => {
                let bounds = (self.term(&each.from), self.term(&each.to), each.upward);
                return hash(("for", bounds, self.under([&each.index], |s| s.term(&each.body))));
            }
            Kind::Record(base, fields) => {
                let mut fields: Vec<_> =
                    fields.iter().map(|(f, value)| (&f.name, self.term(value))).collect();
                fields.sort();
                return hash((fields, base.as_ref().map(|base| self.term(base))));
            }
            // The position that these carry is no part of an answer.
            Kind::Construct(c, _) if c.has_position() => {
                return hash(("failure", &c.name));
            }
            Kind::Construct(constructor, _) => hash(&constructor.name),
            Kind::Global(global) => hash((&global.name, global.definition)),
            Kind::Location(index) => hash(index),
            Kind::Binary(operator, ..) => hash(operator.symbol()),
            Kind::Project(_, component) => hash(component),
            Kind::Field(_, field) | Kind::SetField(_, field, _) => hash(&field.name),
            Kind::Negate(..)
            | Kind::If(..)
            | Kind::While(..)
            | Kind::Tuple(_)
            | Kind::Annotated(..) => 0,
        };
        hash((discriminant(&term.kind), own, self.parts(term)))
    }

    fn parts(&mut self, term: &Term) -> Vec<u64> {
        term.kind.parts().into_iter().map(|part| self.term(part)).collect()
    }

    fn lambda(&mut self, parameters: &[Pattern], body: &Term) -> u64 {
        let Some((first, rest)) = parameters.split_first() else { return self.term(body) };
        hash(("λ", pattern(first), self.under([first], |scope| scope.lambda(rest, body))))
    }

    fn arms(&mut self, arms: &Arms) -> Vec<(u64, Vec<u64>)> {
        let arms = arms.arms.iter().map(|arm| {
            let parts =
                self.under([&arm.pattern], |s| arm.parts().map(|part| s.term(part)).collect());
            (pattern(&arm.pattern), parts)
        });
        arms.collect()
    }

    fn under<'a, T>(
        &mut self,
        binders: impl IntoIterator<Item = &'a Pattern>,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let (count, depth) = (self.names.len(), self.depth);
        for name in names(binders) {
            self.depth += 1;
            self.names.push((name.text.clone(), hash(("bound", self.depth))));
        }
        let result = inside(self);
        self.names.truncate(count);
        self.depth = depth;
        result
    }
}

fn pattern(pattern: &Pattern) -> u64 {
    let mut parts: Vec<_> = pattern.parts().iter().map(self::pattern).collect();
    let own = match pattern {
        Pattern::Annotated(..) => return parts[0],
        Pattern::List(..) => return list(parts, None),
        Pattern::Cons(_) => {
            let tail = parts.pop();
            return list(parts, tail);
        }
        Pattern::Literal(value) => literal(value),
        Pattern::Range(first, last) => hash((first, last)),
        Pattern::Construct(constructor, _) => hash(&constructor.name),
        Pattern::Record(fields, _) => {
            hash(fields.iter().map(|field| &field.name).collect::<Vec<_>>())
        }
        _ => 0,
    };
    hash((discriminant(pattern), own, parts))
}
