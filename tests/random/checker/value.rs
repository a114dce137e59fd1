//! The expressions that belong to one type: literals, constructors, functions and `lazy`.

use super::builder::{Builder, require};
use super::edit::Edit;
use super::scope::Access;
use super::types::{EXN, Kind, LAZY, POSITIVE, label, spine, unlabelled};
use crate::term::Term;
use crate::types::{Constructor, Head, INT, Type, UNIT};

/// The `let`s that come before some parts, and the parts.
pub type Parts = Option<(Term, Vec<Term>)>;

impl Builder {
    pub fn construct(&mut self, ty: &Type, size: i32) -> Option<Term> {
        let computes = size > 0 && !self.context.wants_value && self.chance(50);
        match ty.0 {
            Head::Int | Head::Float | Head::String | Head::Bool if computes => {
                self.operation(ty, size)
            }
            Head::Tuple if *ty == UNIT && size > 0 && !self.context.wants_value => {
                Some(self.statement(size))
            }
            Head::Int | Head::Float | Head::String | Head::Bool | Head::Char => {
                Some(self.literal(ty.0).into())
            }
            Head::Tuple if *ty == UNIT => Some("()".into()),
            Head::Arrow => self.lambda(ty, size),
            LAZY => self.delayed(&ty.1[0], size),
            _ => self.data(ty, size, &|b, types| b.operands(types, size, 1)),
        }
    }

    /// An int is annotated, since Stilt's arithmetic is overloaded and a bare `3` may be a float.
    pub fn literal(&mut self, head: Head) -> String {
        match head {
            Head::Int => format!("({} : int)", self.core.rng.i8(-1..=9)),
            Head::Float => self.pick(&["0.5", "1.25", "2.0", "(-3.5)", "1e20"]).into(),
            Head::String => self.pick(&["\"\"", "\"a\"", "\"bc\"", "\"a longer one\""]).into(),
            Head::Char => self.pick(&["'a'", "'b'", "'z'"]).into(),
            _ => self.core.literal(head),
        }
    }

    fn operation(&mut self, ty: &Type, size: i32) -> Option<Term> {
        let (operator, types) = match ty.0 {
            Head::Int => (self.pick(&["Int.add", "Int.mul", "Int.sub"]), vec![INT; 2]),
            Head::Float => ("Float.add 1.5", vec![ty.clone()]),
            Head::String => ("String.cat \"+\"", vec![ty.clone()]),
            _ => {
                let compared = self.type_where(1, |b, ty| b.is_comparable(ty, false));
                (self.pick(&["( = )", "( < )", "( <> )"]), vec![compared; 2])
            }
        };
        let (before, operands) = self.operands(&types, size, 1)?;
        Some(term!["(", before, operator, " ", self.series(Edit::Argument, operands, " "), ")"])
    }

    /// A tuple, a constructor, a record, a reference or an array.
    pub fn data(
        &mut self,
        ty: &Type,
        size: i32,
        parts: &dyn Fn(&mut Self, &[Type]) -> Parts,
    ) -> Option<Term> {
        let may_mutate = !self.context.wants_value;
        let enclose = |b: &mut Self, types: &[Type], [open, separator, close]: [&str; 3]| {
            let (before, parts) = parts(b, types)?;
            Some(term!["(", before, open, b.series(Edit::Argument, parts, separator), close, ")"])
        };
        let several = |b: &mut Self| vec![ty.1[0].clone(); b.pick(&[1, 1, 2, 3])];
        match ty.0 {
            Head::Tuple => return enclose(self, &ty.1, ["", ", ", ""]),
            Head::Ref => {
                require(may_mutate)?;
                let (before, parts) = parts(self, &ty.1)?;
                return Some(term!["(", before, "ref ", Term::Sequence(parts), ")"]);
            }
            Head::Array => {
                let types = several(self);
                let full = self.maybe(if may_mutate && size >= -1 { 90 } else { 0 }, |b| {
                    enclose(b, &types, ["[|", "; ", "|]"])
                });
                return full.or(Some("[||]".into()));
            }
            Head::List if size >= 0 && self.chance(50) => {
                let types = several(self);
                return self
                    .attempt(|b| enclose(b, &types, ["[", "; ", "]"]))
                    .or(Some("[]".into()));
            }
            _ => {}
        }
        match self.members(ty, Access::Public) {
            Kind::Variant(mut all) => {
                if *ty == EXN {
                    all.rotate_left(self.chance(30).into());
                } else if size >= 0 {
                    // Those with fields say more.
                    self.core.rng.shuffle(&mut all);
                    let prefers_fields = self.chance(70);
                    all.sort_by_key(|it| prefers_fields && it.fields.is_empty());
                }
                all.iter().find_map(|case| self.attempt(|b| b.constructed(case, parts)))
            }
            Kind::Record(mut fields) => {
                require(may_mutate || fields.iter().all(|it| !it.mutable))?;
                self.core.rng.shuffle(&mut fields);
                let (before, values) =
                    parts(self, &fields.iter().map(|it| it.ty.clone()).collect::<Vec<_>>())?;
                let fields = fields
                    .iter()
                    .zip(values)
                    .map(|(field, value)| term![self.member(&field.name), " = ", value]);
                let fields = fields.collect();
                Some(term!["(", before, "{ ", self.series(Edit::Argument, fields, "; "), " })"])
            }
            Kind::Abstract | Kind::Private(_) => None,
        }
    }

    pub fn constructed(
        &mut self,
        case: &Constructor,
        parts: &dyn Fn(&mut Self, &[Type]) -> Parts,
    ) -> Option<Term> {
        let (before, parts) = parts(self, &case.fields)?;
        let term = self.constructor(&case.name, parts);
        Some(if case.fields.is_empty() { term } else { term!["(", before, term, ")"] })
    }

    /// As an expression or as a pattern.
    pub fn constructor(&mut self, name: &str, parts: Vec<Term>) -> Term {
        match parts.len() {
            0 => self.member(name),
            _ if name == "::" => Term::joined(parts, " :: "),
            1 => term![self.member(name), " ", Term::Sequence(parts)],
            _ => term![self.member(name), " (", self.series(Edit::Argument, parts, ", "), ")"],
        }
    }

    /// It prints, to show that it runs once, and so that OCaml does not evaluate it at once.
    pub fn delayed(&mut self, ty: &Type, size: i32) -> Option<Term> {
        let effects = self.tally.effects;
        let body = self.expression(ty, size - 1)?;
        self.tally.effects = effects;
        self.note("lazy");
        Some(term!["(lazy (print_char 'z'; ", body, "))"])
    }

    pub fn lambda(&mut self, ty: &Type, size: i32) -> Option<Term> {
        let (parameters, _, body) = self.function(ty, size, 10)?;
        Some(term!["(fun ", Term::joined(parameters, " "), " -> ", body, ")"])
    }

    /// The parameters, of which about `percent` have types, the type of the body, and the body.
    pub fn function(
        &mut self,
        ty: &Type,
        size: i32,
        percent: u8,
    ) -> Option<(Vec<Term>, Type, Term)> {
        let (mut parameters, _) = spine(ty);
        if self.chance(15) {
            parameters.truncate(self.core.rng.usize(1..=parameters.len()));
        }
        let (result, tally) = (ty.results().nth(parameters.len())?.clone(), self.tally);
        let made = self.scoped(|b| {
            (b.context.in_function, b.context.in_expression, b.context.wants_value) =
                (true, true, false);
            let start = b.scope.len();
            let patterns: Vec<_> =
                parameters.iter().map(|it| b.function_parameter(it, percent)).collect();
            let echo = b.maybe(if result == UNIT { 90 } else { 25 }, |b| {
                let (binding, ty) =
                    b.find_among(start..b.scope.len(), |_, it| it.monomorphic().cloned())?;
                let subject = b.variable_term(&binding.path, &ty);
                Some(term![b.show(subject, &ty, size.min(2) - 1), "; "].optional())
            });
            let body = b.attempt(|b| b.expression(&result, if size > 0 { size } else { size - 1 }));
            let body = body.or_else(|| (size >= 0).then(|| "raise Not_found".into()))?;
            let tick = if b.tally.calls > tally.calls { "tick (); " } else { "" };
            Some((patterns, term![tick, echo.unwrap_or(term![]), body]))
        });
        self.tally.effects = tally.effects;
        made.map(|(patterns, body)| (patterns, result, body))
    }

    fn function_parameter(&mut self, parameter: &Type, percent: u8) -> Term {
        let (ty, label) = (unlabelled(parameter), label(parameter));
        let prefix = label.map_or(term![], |label| self.label_term(label, "~"));
        let is_optional = label.is_some_and(|it| it.is_optional);
        // A default with an effect would run at a time that differs between versions of OCaml.
        let default = self.maybe(if is_optional { 60 } else { 0 }, |b| b.inert(ty));
        if let Some(default) = default {
            let name = self.bind(&[], ty);
            let with_default = term![label.unwrap().to_string(), "(", &name, " = ", default, ")"];
            return self.offer_one_of(
                Edit::Label,
                with_default,
                &[&format!("{}{name}", label.unwrap()), &name],
            );
        }
        let ty = if is_optional { Type::of(Head::Option, ty) } else { ty.clone() };
        let pattern = self.irrefutable(&ty, &[]);
        term![prefix, self.maybe(percent, |b| b.annotated(pattern.clone(), &ty)).unwrap_or(pattern)]
    }

    /// A small expression without effects.
    pub fn inert(&mut self, ty: &Type) -> Option<Term> {
        self.watched(ty, 0).filter(|it| !it.1).map(|it| it.0)
    }

    /// Roughly, whether a value can be made of the `lacking` variables without being given one.
    pub fn is_inhabited(&self, ty: &Type, lacking: &[usize]) -> bool {
        match ty.0 {
            Head::Variable(id) => !lacking.contains(&id),
            Head::List | Head::Option | Head::Array => true,
            Head::Arrow => {
                let is_given = |&id: &usize| self.variance(&ty.1[0], id) & POSITIVE != 0;
                self.is_inhabited(
                    &ty.1[1],
                    &lacking.iter().copied().filter(|id| !is_given(id)).collect::<Vec<_>>(),
                )
            }
            Head::Declared(_) if ty.0 != LAZY && !matches!(self.kind(ty), Kind::Record(_)) => true,
            _ => ty.1.iter().all(|part| self.is_inhabited(part, lacking)),
        }
    }
}
