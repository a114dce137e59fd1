//! Expressions of any type: bindings, calls, branches, handlers, and reads of data.
//!
//! `size` is roughly how many nodes to spend. Every expression is an atom or in parentheses.

mod hazard;
pub mod hidden;
mod modular;
mod stored;

use crate::generator::{Generator, Variable};
use crate::term::Term;
use crate::types::{BOOL, Definition, Head, INT, Substitution, Type};

impl Generator {
    pub fn expression(&mut self, ty: &Type, size: usize) -> Term {
        if size <= 1 {
            return self.leaf(ty);
        }
        let attempt = match self.rng.u8(..100) {
            38..42 | 58.. if self.is_pure => None,
            0..18 => self.call(ty, size),
            18..26 => self.read(ty, size),
            26..38 => Some(self.binding(ty, size)),
            38..42 if size > 5 => Some(self.local_functions(ty, size)),
            42..49 => Some(self.conditional(ty, size)),
            49..58 if size > 3 => Some(self.matching(ty, size)),
            58..68 => Some(self.sequence(ty, size)),
            68..72 => Some(self.handler(ty, size)),
            72..74 => Some(self.computed_call(ty, size)),
            74..76 => Some(term![
                "if ",
                self.expression(&BOOL, 3),
                " then ",
                self.raise(),
                " else ",
                self.expression(ty, size - 2)
            ]),
            76..79 if size > 3 && !self.for_ocaml => Some(self.disturbed_match(ty, size)),
            79..81 if size > 3 => Some(self.local_exception(ty, size)),
            81..82 if size > 5 => Some(self.local_modules(ty, size)),
            82..84 if size > 3 => Some(self.labelled_call(ty, size)),
            84..86 if size > 3 => Some(self.lazy_value(ty, size)),
            86..96 if size > 3 => self.veiled(ty, size),
            _ => None,
        };
        let term = attempt.unwrap_or_else(|| self.construct(ty, size - 1));
        let term = self.typed(ty, term);
        self.traced(ty, term)
    }

    /// For OCaml, where no result is printed, often shows when an expression has its value.
    fn traced(&mut self, ty: &Type, term: Term) -> Term {
        if !self.for_ocaml || self.is_pure || self.chance(60) {
            return term;
        }
        let function = if *ty == INT { "trace_int" } else { "trace" };
        let call = term![format!("{function} {} ", self.number()), term];
        self.typed(ty, call)
    }

    pub fn typed(&self, ty: &Type, term: Term) -> Term {
        Term::Typed {
            ty: ty.clone(),
            simplest: self.simplest(ty),
            term: Box::new(term!["(", term, ")"]),
        }
    }

    pub fn leaf(&mut self, ty: &Type) -> Term {
        let found =
            self.pick_variable(|_, v| v.ty == *ty && v.generic.is_empty() && !v.text.contains(' '));
        let term = match found.filter(|_| self.chance(80)) {
            Some(variable) => variable.text.into(),
            None if ty.1.is_empty() && !matches!(ty.0, Head::Declared(_)) => self.construct(ty, 0),
            None => term!["(", self.construct(ty, 0), ")"],
        };
        let term =
            Term::Typed { ty: ty.clone(), simplest: self.simplest(ty), term: Box::new(term) };
        self.traced(ty, term)
    }

    /// Each gets an equal share of the size.
    pub fn expressions(&mut self, types: &[Type], size: usize) -> Vec<Term> {
        types.iter().map(|ty| self.expression(ty, size / types.len())).collect()
    }

    /// A call of something in scope, with as many arguments as it takes to reach the type. That may
    /// be fewer or more than the function was defined with.
    fn call(&mut self, ty: &Type, size: usize) -> Option<Term> {
        // A result that is a generic variable fits every type, and would crowd out the rest.
        let choosy = self.chance(80);
        let reach = |this: &Self, function: &Variable| {
            function.ty.results().enumerate().skip(1).find_map(|(count, result)| {
                let mut chosen = Substitution::new();
                let is_generic =
                    matches!(result.0, Head::Variable(id) if function.generic.contains(&id));
                let fits =
                    !(choosy && is_generic) && result.matches(ty, &function.generic, &mut chosen);
                (fits && !chosen.values().any(|ty| this.may_be_cyclic(ty)))
                    .then_some((count, chosen))
            })
        };
        let function = self.pick_variable(|this, function| reach(this, function).is_some())?;
        let (count, chosen) = reach(self, &function)?;
        Some(self.apply(&function, count, chosen, size).0)
    }

    /// A call of any function in scope, and its type.
    pub fn any_call(&mut self, size: usize) -> Option<(Term, Type)> {
        let function = self.pick_variable(|_, variable| variable.ty.0 == Head::Arrow)?;
        Some(self.call_of(&function, size))
    }

    /// Mostly with all the arguments that its type allows.
    pub fn call_of(&mut self, function: &Variable, size: usize) -> (Term, Type) {
        let most = function.ty.results().count() - 1;
        let count = if self.chance(80) { most } else { self.rng.usize(1..=most) };
        let (term, ty) = self.apply(function, count, Substitution::new(), size);
        (self.typed(&ty, term), ty)
    }

    pub fn apply(
        &mut self,
        function: &Variable,
        count: usize,
        mut chosen: Substitution,
        size: usize,
    ) -> (Term, Type) {
        for &id in &function.generic {
            chosen.entry(id).or_insert_with(|| self.comparable_type());
        }
        let ty = function.ty.substitute(&chosen);
        let parameters: Vec<_> = ty.results().take(count).map(|arrow| arrow.1[0].clone()).collect();
        let head = function.text.replace('#', &self.counter());
        let arguments = Term::joined(self.expressions(&parameters, size), " ");
        (term![head, " ", arguments], ty.results().nth(count).unwrap().clone())
    }

    fn computed_call(&mut self, ty: &Type, size: usize) -> Term {
        let parameters: Vec<_> = (0..self.count(1, 3, 9)).map(|_| self.new_type(1)).collect();
        let function = self.expression(&Type::function(&parameters, ty), size * 2 / 3);
        // Whether `ocamlopt` evaluates the function first depends on what its optimiser can tell.
        let function =
            if self.for_ocaml { term!["let callee = ", function, " in callee"] } else { function };
        term![function, " ", Term::joined(self.expressions(&parameters, size / 2), " ")]
    }

    /// A field, the contents of a reference, or an element of an array.
    fn read(&mut self, ty: &Type, size: usize) -> Option<Term> {
        let holder =
            self.pick_variable(|this, v| this.places(v).iter().any(|place| place.ty == *ty))?;
        let places = self.places(&holder).into_iter().filter(|place| place.ty == *ty);
        let place = self.pick(&places.collect::<Vec<_>>());
        let term = self.reach(&holder, &place, size);
        let guarded = holder.ty.0 == Head::Array && self.chance(60);
        Some(if guarded {
            term!["try ", term, " with Invalid_argument _ -> ", self.leaf(ty)]
        } else {
            term
        })
    }

    pub fn places(&self, holder: &Variable) -> Vec<Place> {
        let place = |field: Option<&str>, ty: &Type, mutable| Place {
            field: field.map(str::to_owned),
            ty: ty.clone(),
            mutable,
        };
        match (holder.ty.0, self.definition(&holder.ty)) {
            (Head::Ref, _) => vec![place(Some("contents"), &holder.ty.1[0], true)],
            (Head::Array, _) => vec![place(None, &holder.ty.1[0], true)],
            (_, Some(Definition::Record(fields))) => {
                fields.iter().map(|f| place(Some(&f.name), &f.ty, f.mutable)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The place, as it is written to be read or assigned.
    pub fn reach(&mut self, holder: &Variable, place: &Place, size: usize) -> Term {
        match &place.field {
            Some(field) => term![&holder.text, ".", field],
            None => term![&holder.text, ".(", self.index(&holder.text, size / 2), ")"],
        }
    }

    /// A value of some type, often from a call.
    fn any_value(&mut self, size: usize) -> (Term, Type) {
        let call = if self.chance(40) { self.any_call(size) } else { None };
        call.unwrap_or_else(|| {
            let ty = self.any_type();
            (self.expression(&ty, size), ty)
        })
    }

    fn binding(&mut self, ty: &Type, size: usize) -> Term {
        let (value, bound) = self.any_value(size / 3);
        self.scoped(|this| {
            let pattern = this.irrefutable(&bound);
            term!["let ", pattern, " = ", value, " in\n  ", this.expression(ty, size * 2 / 3 + 1)]
        })
    }

    fn local_functions(&mut self, ty: &Type, size: usize) -> Term {
        self.scoped(|this| {
            let definition = term![this.definition_of_functions(size / 2), " in\n  "].optional();
            let (call, result) = this.call_of(&this.newest(), size / 4);
            let call = term!["let ", this.bind(&result), " = ", call, " in "].optional();
            term![definition, call, this.expression(ty, size / 3)]
        })
    }

    fn conditional(&mut self, ty: &Type, size: usize) -> Term {
        let condition = self.expression(&BOOL, 2 + size / 4);
        term![
            "if ",
            condition,
            " then ",
            self.expression(ty, size / 2),
            " else ",
            self.expression(ty, size / 2)
        ]
    }

    fn sequence(&mut self, ty: &Type, size: usize) -> Term {
        term![term![self.effect(size / 2), "; "].optional(), self.expression(ty, size * 2 / 3)]
    }

    fn matching(&mut self, ty: &Type, size: usize) -> Term {
        let (value, matched) = self.any_value(size / 4);
        let count = self.count(1, 3, 8);
        let share = size / (count + 1);
        let mut arms: Vec<_> =
            (0..count).map(|_| self.arm(ty, share, |this| this.pattern(&matched))).collect();
        if self.chance(12) {
            arms.push(
                self.arm(ty, share, |this| format!("exception {}", this.exception_pattern())),
            );
        }
        // Without it, the tags that are matched would be the only ones allowed.
        if self.chance(96) || self.has_tags {
            arms.push(self.scoped(|this| {
                term!["\n  | ", this.bind(&matched), " -> ", this.expression(ty, share)]
            }));
        }
        term!["match ", value, " with", Term::Sequence(arms)]
    }

    fn arm(&mut self, ty: &Type, size: usize, pattern: impl FnOnce(&mut Self) -> String) -> Term {
        self.scoped(|this| {
            let pattern = pattern(this);
            let guard = if this.chance(25) {
                term![" when ", this.expression(&BOOL, 4)].optional()
            } else {
                term![]
            };
            term!["\n  | ", pattern, guard, " -> ", this.expression(ty, size)].optional()
        })
    }

    fn handler(&mut self, ty: &Type, size: usize) -> Term {
        let raise =
            term!["if ", self.expression(&BOOL, 3), " then ", self.raise(), "; "].optional();
        let before = term![self.effect(size / 4), "; "].optional();
        let body = self.expression(ty, size / 2);
        let arms =
            (0..self.rng.usize(1..=3)).map(|_| self.arm(ty, size / 4, Self::exception_pattern));
        term!["try ", before, raise, body, " with", Term::Sequence(arms.collect())]
    }

    fn raise(&mut self) -> Term {
        let exception = self.pick(&self.exceptions.clone());
        term!["raise (", self.constructor(&exception, 2), ")"]
    }

    /// Near the bounds, on either side, in the forms that a range analysis looks for.
    fn index(&mut self, array: &str, size: usize) -> Term {
        let length = format!("Array.length {array}");
        let index = match self.rng.u8(..8) {
            0 => self.pick(&["0", "0", "1", "2"]).into(),
            1 => term![length, self.pick(&[" - 1", " - 1", " - 2", ""])],
            2 => term![self.expression(&INT, size), " land ", self.pick(&["1", "3"])],
            3 => term![self.expression(&INT, size), " mod ", length],
            4 => term![self.leaf(&INT), self.pick(&[" - 1", " + 1", " / 2"])],
            _ => self.leaf(&INT),
        };
        // The bounds check of `ocamlopt` overflows on a huge index that it knows, and may pass.
        if self.for_ocaml { term!["Sys.opaque_identity (", index, ")"] } else { index }
    }
}

/// A part of a value that can be read by name or by index.
#[derive(Clone)]
pub struct Place {
    /// `None` for an element of an array.
    pub field: Option<String>,
    pub ty: Type,
    pub mutable: bool,
}
