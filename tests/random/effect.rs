//! Expressions that are run for what they do: printing, assignment and loops.

use crate::expression::Place;
use crate::generator::{Generator, Variable};
use crate::term::Term;
use crate::types::{BOOL, CHAR, FLOAT, Head, INT, STRING, Type, UNIT};

impl Generator {
    pub fn effect(&mut self, size: usize) -> Term {
        if self.is_pure {
            return "()".into();
        }
        let attempt = match self.rng.u8(..20) {
            0..8 => self.assignment(size),
            8..13 if size > 2 => Some(self.scoped(|this| this.accumulation(size))),
            13 if size > 2 => {
                Some(term!["if ", self.expression(&BOOL, 3), " then ", self.effect(size - 2)])
            }
            14 => self.any_call(size).map(|(call, _)| term!["ignore ", call]),
            15 if size > 2 && !self.for_ocaml => Some(self.disturbed_match(&UNIT, size)),
            16 | 17 if size > 2 && self.uses_library => Some(self.table(size)),
            _ => None,
        };
        let term = attempt.unwrap_or_else(|| self.print(size));
        self.typed(&UNIT, term)
    }

    fn print(&mut self, size: usize) -> Term {
        let (function, ty) = match self.rng.u8(..10) {
            0 => ("print_char ", CHAR),
            1 => ("print_string ", STRING),
            // Of two `nan`s, an operation may give either.
            2 if self.uses_library => ("(fun x -> print_float (if x = x then x else nan)) ", FLOAT),
            _ => ("print_int ", INT),
        };
        term![function, self.expression(&ty, size)]
    }

    pub fn writable(&self, holder: &Variable) -> Vec<Place> {
        let is_generic =
            |place: &Place| place.ty.mentions(&|head| matches!(head, Head::Variable(_)));
        self.places(holder)
            .into_iter()
            .filter(|place| place.mutable && !is_generic(place))
            .collect()
    }

    fn assignment(&mut self, size: usize) -> Option<Term> {
        let holder = self.pick_variable(|this, holder| !this.writable(holder).is_empty())?;
        self.assign_into(&holder, size)
    }

    pub fn assign_into(&mut self, holder: &Variable, size: usize) -> Option<Term> {
        let place = self.rng.choice(self.writable(holder))?;
        let target = self.reach(holder, &place, size);
        if !self.may_hold_functions(&place.ty) {
            return Some(term![target, " <- ", self.expression(&place.ty, size)]);
        }
        // A stored function that could reach another might reach itself.
        let inert = self.scope.iter().filter(|variable| !self.may_hold_functions(&variable.ty));
        let inert = inert.cloned().collect();
        let (scope, variables) =
            (std::mem::replace(&mut self.scope, inert), std::mem::take(&mut self.type_variables));
        let value = self.expression(&place.ty, size);
        (self.scope, self.type_variables) = (scope, variables);
        Some(term![target, " <- ", value])
    }

    /// A loop that updates a local reference, which is then printed.
    fn accumulation(&mut self, size: usize) -> Term {
        let start = term!["ref ", self.leaf(&INT)];
        let total = self.bind(&Type::of(Head::Ref, &INT));
        let mut array =
            self.pick_variable(|_, variable| variable.ty.0 == Head::Array).map(|v| v.text);
        let mut prelude = term![];
        if array.is_none() && self.chance(50) {
            let ty = Type::of(Head::Array, &self.new_type(1));
            let (value, name) = (self.construct(&ty, 4), self.bind(&ty));
            prelude = term!["let ", &name, " = ", value, " in "];
            array = Some(name);
        }
        let (low, high) = self.bounds(array.as_deref());
        let index = self.name("i");
        let cursor = self.name("c");
        let body = self.scoped(|this| {
            this.add(&index, &INT);
            let element = array.filter(|_| this.chance(80)).map(|array| this.visit(&array, &index));
            let update = term![
                &total,
                " := !",
                &total,
                this.pick(&[" + ", " - ", " lxor "]),
                this.expression(&INT, size / 2)
            ];
            term![element.unwrap_or(term![]), term![this.effect(size / 2), "; "].optional(), update]
        });
        let repetition = match self.rng.u8(..5) {
            0 | 1 => term![format!("for {index} = {low} to {high} do "), body, " done"],
            2 => term![format!("for {index} = {high} downto {low} do "), body, " done"],
            // These two would go round for ever if the index wrapped, so they stop short.
            3 => {
                let (test, next) = (format!("!{cursor} < {high}"), format!("; incr {cursor} done"));
                term![
                    format!(
                        "let {cursor} = ref {low} in while {test} do let {index} = !{cursor} in "
                    ),
                    body,
                    next
                ]
            }
            _ => {
                let header = format!("let rec {cursor} {index} = if {index} > {low} then (");
                term![header, body, format!("; {cursor} ({index} - 1)) in {cursor} {high}")]
            }
        };
        let guard =
            if self.chance(60) { " with Invalid_argument _ -> ()" } else { " with Exit -> ()" };
        let repetition =
            if self.chance(50) { term!["try ", repetition, guard] } else { repetition };
        term![
            "let ",
            &total,
            " = ",
            start,
            " in ",
            prelude,
            "\n  (",
            repetition,
            "); print_int !",
            total
        ]
    }

    /// Binds an element at or next to the index, sometimes behind a test that is almost right.
    fn visit(&mut self, array: &str, index: &str) -> Term {
        let found = self.scope.iter().find(|variable| variable.text == array);
        let element = found.expect("the array is in scope").ty.1[0].clone();
        let at = format!("{index}{}", self.pick(&["", "", "", " + 1", " - 1"]));
        let mut read = term![format!("{array}.({at})")];
        if self.chance(40) {
            let (above, below) =
                (self.pick(&[">= 0", ">= 0", "> 0", ">= -1"]), self.pick(&["<", "<", "<="]));
            let test = format!("if {at} {above} && {at} {below} Array.length {array} then ");
            read = term![test, read, " else ", self.leaf(&element)];
        }
        term!["let ", self.irrefutable(&element), " = ", read, " in "].optional()
    }

    /// The ends of a short range: about those of an array, or of the ints.
    fn bounds(&mut self, array: Option<&str>) -> (String, String) {
        let low = self.pick(&["0", "0", "0", "1", "(-1)"]).to_owned();
        match array {
            _ if self.extreme && self.chance(25) => {
                let (low, high) =
                    self.pick(&[("(max_int - 2)", "max_int"), ("min_int", "(min_int + 2)")]);
                (low.into(), high.into())
            }
            Some(array) if self.chance(80) => (
                low,
                format!(
                    "(Array.length {array}{})",
                    self.pick(&[" - 1", " - 1", " - 1", " - 2", ""])
                ),
            ),
            _ => (low, self.counter()),
        }
    }
}
