//! A number for a term, which ignores the names of bound variables, and notation.

use super::substitute::names;
use super::{Annotation, Arms, Kind, Operator, Pattern, Term};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::{discriminant, replace};
use std::rc::Rc;
use stilt_syntax::tree::Literal;

/// Equal for terms that are the same. A closure is the same as its function with the values put in.
pub fn fingerprint(term: &Term) -> u64 {
    Scope::default().term(term)
}

/// That of a term with its store, by which an evaluation is seen to repeat.
pub fn state_fingerprint(term: &Term, store: &[Term]) -> Vec<u64> {
    store.iter().chain([term]).map(fingerprint).collect()
}

/// Equal for terms that a reader may take for the same: a function that has stayed a name is just
/// that name, and `2` may be `2.0`.
pub fn appearance(term: &Term) -> u64 {
    Scope::for_reader(true).term(term)
}

fn hash(parts: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    parts.hash(&mut hasher);
    hasher.finish()
}

fn apply(function: u64, argument: u64) -> u64 {
    hash(("apply", function, argument))
}

fn list(heads: Vec<u64>, tail: Option<u64>) -> u64 {
    heads.into_iter().rfold(tail.unwrap_or(hash("[]")), |tail, head| hash(("::", head, tail)))
}

#[derive(Default)]
pub(super) struct Scope {
    /// What stands for each name, innermost last.
    names: Vec<(Rc<str>, u64)>,
    /// How many of them are bound, and not captured.
    depth: usize,
    is_for_reader: bool,
    /// A whole float counts as an int.
    merges_numbers: bool,
    pub has_float: bool,
    /// Each with a number for its place, which terms with one fingerprint share.
    pub annotations: Vec<(u64, Annotation)>,
    /// How many patterns have been passed.
    patterns: usize,
}

impl Scope {
    pub fn for_reader(merges_numbers: bool) -> Self {
        Self { is_for_reader: true, merges_numbers, ..Self::default() }
    }

    pub fn term(&mut self, term: &Term) -> u64 {
        let own = match &term.kind {
            Kind::Variable(name) => {
                let meaning = self.names.iter().rfind(|entry| entry.0 == *name);
                return meaning.map_or_else(|| hash(name), |entry| entry.1);
            }
            Kind::Global(global) if self.is_for_reader || global.definition.is_none() => {
                return hash(&global.name);
            }
            Kind::Literal(value) => return self.literal(value),
            kind if let Some(name) = kind.operator_name() => {
                return self.parts(term).into_iter().fold(hash(name), apply);
            }
            Kind::List(..) => return list(self.parts(term), None),
            Kind::Binary(Operator::Cons, head, tail) => {
                return list(vec![self.term(head)], Some(self.term(tail)));
            }
            Kind::Operation(..) | Kind::Apply(..) => {
                return self.parts(term).into_iter().reduce(apply).unwrap_or_default();
            }
            Kind::Function(function) => {
                let inside =
                    self.under(&function.name, |s| s.lambda(&function.parameters, &function.body));
                return if function.name.is_some() { hash(("rec", inside)) } else { inside };
            }
            Kind::Closure(closure) => {
                let mut value = |value| {
                    // How often a function uses a value, and in what order, is no part of its text.
                    let (count, patterns) = (self.annotations.len(), self.patterns);
                    let number = self.closed(vec![], value);
                    self.annotations.truncate(count);
                    self.patterns = patterns;
                    number
                };
                let captured = closure.captured.iter().map(|(name, it)| (name.clone(), value(it)));
                let captured = captured.collect();
                return self.closed(captured, &closure.function);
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
                let patterns = definition.bindings.iter().map(|binding| {
                    self.annotate(
                        hash(("binding", binding.has_parameters)),
                        binding.annotation.as_ref(),
                    );
                    self.whole_pattern(&binding.pattern)
                });
                let patterns: Vec<_> = patterns.collect();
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
                let mut fields: Vec<_> = fields.iter().collect();
                fields.sort_by_key(|field| &field.0.name);
                let fields: Vec<_> =
                    fields.iter().map(|(f, value)| (&f.name, self.term(value))).collect();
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
            Kind::Annotated(_, ty) => {
                self.patterns += 1;
                self.annotate(hash("term"), Some(ty));
                0
            }
            Kind::Negate(..) | Kind::If(..) | Kind::While(..) | Kind::Tuple(_) => 0,
        };
        hash((discriminant(&term.kind), own, self.parts(term)))
    }

    fn literal(&mut self, literal: &Literal) -> u64 {
        self.has_float |= matches!(literal, Literal::Float(_));
        let own = match *literal {
            Literal::Float(x) if self.merges_numbers && x as i64 as f64 == x => {
                return self.literal(&Literal::Int(x as i64));
            }
            Literal::Float(x) => if x.is_nan() { f64::NAN } else { x }.to_bits(),
            Literal::Int(n) => n as u64,
            Literal::Bool(truth) => truth.into(),
            Literal::Char(byte) => byte.into(),
            Literal::Sized(width, n) => hash((width.suffix(), n)),
            Literal::String(ref bytes) => hash(bytes),
        };
        hash((discriminant(literal), own))
    }

    /// A term that sees only the `names`.
    fn closed(&mut self, names: Vec<(Rc<str>, u64)>, term: &Term) -> u64 {
        let outer = (replace(&mut self.names, names), replace(&mut self.depth, 0));
        let number = self.term(term);
        (self.names, self.depth) = outer;
        number
    }

    fn annotate(&mut self, place: u64, ty: Option<&Annotation>) {
        let ty = ty.filter(|_| self.is_for_reader);
        self.annotations.extend(ty.map(|ty| (hash((self.patterns, place)), ty.clone())));
    }

    fn parts(&mut self, term: &Term) -> Vec<u64> {
        term.kind.parts().into_iter().map(|part| self.term(part)).collect()
    }

    fn lambda(&mut self, parameters: &[Pattern], body: &Term) -> u64 {
        let Some((first, rest)) = parameters.split_first() else { return self.term(body) };
        hash((
            "λ",
            self.whole_pattern(first),
            self.under([first], |scope| scope.lambda(rest, body)),
        ))
    }

    fn arms(&mut self, arms: &Arms) -> Vec<(u64, Vec<u64>)> {
        let arms = arms.arms.iter().map(|arm| {
            let parts =
                self.under([&arm.pattern], |s| arm.parts().map(|part| s.term(part)).collect());
            (self.whole_pattern(&arm.pattern), parts)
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

    fn whole_pattern(&mut self, pattern: &Pattern) -> u64 {
        self.patterns += 1;
        self.pattern(pattern, 0)
    }

    /// The `place` stands for the way to it from the whole pattern.
    fn pattern(&mut self, pattern: &Pattern, place: u64) -> u64 {
        if let Pattern::Annotated(inner, ty) = pattern {
            self.annotate(place, Some(ty));
            return self.pattern(inner, place);
        }
        let parts = pattern.parts().iter().enumerate();
        let mut parts: Vec<_> =
            parts.map(|(at, part)| self.pattern(part, hash((place, at)))).collect();
        let own = match pattern {
            Pattern::List(..) => return list(parts, None),
            Pattern::Cons(_) => {
                let tail = parts.pop();
                return list(parts, tail);
            }
            Pattern::Literal(value) => self.literal(value),
            Pattern::Range(first, last) => hash((first, last)),
            Pattern::Construct(constructor, _) => hash(&constructor.name),
            Pattern::Record(fields, _) => {
                hash(fields.iter().map(|field| &field.name).collect::<Vec<_>>())
            }
            _ => 0,
        };
        hash((discriminant(pattern), own, parts))
    }
}
