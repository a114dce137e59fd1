//! The δ-rules: what a predefined name does once it has all its arguments.

use super::compare::{Mode, compare, is_same};
use super::library::{self, Equation, constant, interpret};
use super::machine::{Effect, Machine, Step, Strategy};
use super::operate::truth;
use crate::fault::Fault;
use crate::term::substitute::substitute;
use crate::term::{Environment, Kind, MAX_SIZE, Operator, Term};
use std::cmp::Ordering;
use stilt_syntax::tree::Literal::{self, Bool, Float, Int};

pub enum Applied {
    Gives(Step),
    /// The result of an equation, and what its variables stand for.
    Unfolds(Environment, Term),
}

impl Machine<'_> {
    /// For a redex that applies something other than a λ.
    pub fn delta(&self, redex: &Term) -> Result<Applied, Fault> {
        let (global, paths) =
            redex.as_call().ok_or(Fault::Stuck("only a function can be applied"))?;
        let arguments: Vec<_> = paths.iter().map(|path| redex.at(path)).collect();
        let equations = self.library.equations(&global.name, self.follows_ocaml(redex));
        if equations.is_empty() {
            return self.primitive(redex, &global.name, &arguments).map(Applied::Gives);
        }
        let (bound, result) = self.unfold(redex, &equations, &arguments)?;
        let is_function = |part: &Term| part.kind.is_function() || part.is_partial_call();
        if arguments
            .iter()
            .all(|argument| argument.is_value && argument.find(&is_function).is_none())
        {
            match self.compute(&result, &bound) {
                // An opaque variable may stand for a function.
                Err(Fault::Stuck(_)) if self.depth == 0 => {}
                value => return Ok(Applied::Gives(Step::pure("Delta", value?))),
            }
        }
        Ok(Applied::Unfolds(bound, result))
    }

    fn unfold(
        &self,
        redex: &Term,
        equations: &[Equation],
        arguments: &[&Term],
    ) -> Result<(Environment, Term), Fault> {
        'equations: for equation in equations {
            let mut bound = vec![];
            for (pattern, argument) in equation.parameters.iter().zip(arguments) {
                let Some(more) = pattern.matches(argument, &self.store)? else {
                    continue 'equations;
                };
                bound.extend(more);
            }
            if equation.has_guard()
                && !truth(&self.compute(&library::at(redex, &equation.guard), &bound)?)?
            {
                continue;
            }
            for (name, part) in &equation.computed {
                bound.push((name.clone(), self.compute(&library::at(redex, part), &bound)?));
            }
            return Ok((bound, library::at(redex, &equation.result)));
        }
        Err(Fault::Stuck("the function is not defined on this value"))
    }

    /// The value of a term that calls none of the program's functions.
    fn compute(&self, term: &Term, bound: &Environment) -> Result<Term, Fault> {
        if self.depth > MAX_SIZE {
            return Err(Fault::TermSize);
        }
        let (strategy, depth) = (Strategy::Value, self.depth + 1);
        let mut machine =
            Machine { strategy, depth, keeps_names: false, has_eta: false, ..self.clone() };
        let mut term = substitute(term, bound.clone());
        while let Some(focus) = machine.focus(&term) {
            term = machine.step(&focus).map_err(|stop| stop.0)?.term;
        }
        Ok(if self.depth == 0 { term.tidy() } else { term })
    }

    fn primitive(&self, redex: &Term, name: &str, arguments: &[&Term]) -> Result<Step, Fault> {
        let add = |cell: &Term, more| {
            let old = self.field("Deref", cell, "contents")?.result;
            let new = self.operate(Operator::Add, &old, &redex.literal(Int(more)))?;
            self.set_field("Assign", cell, "contents", &redex.literal(new))
        };
        match (name, arguments) {
            ("ref", [value]) => Ok(self.allocate("Ref", value)),
            ("!", [cell]) => self.field("Deref", cell, "contents"),
            (":=", [cell, value]) => self.set_field("Assign", cell, "contents", value),
            ("incr", [cell]) => add(cell, 1),
            ("decr", [cell]) => add(cell, -1),
            ("raise", [exception]) => Err(Fault::Raised((*exception).clone())),
            ("assert", [test]) if truth(test)? => Ok(Step::pure("Assert", redex.unit())),
            ("assert", _) => Err(Fault::Raised(self.failure("Assert_failure", redex))),
            (_, [a, b]) if let Some(operator) = Operator::written(name.trim_end_matches('.')) => {
                Ok(Step::pure(operator.rule(), redex.literal(self.operate(operator, a, b)?)))
            }
            _ if let Some(text) = printer(name) => {
                match &interpret(redex, text, arguments, self.ints)?.kind {
                    Kind::Literal(Literal::String(text)) => Ok(Step {
                        rule: "Print",
                        result: redex.unit(),
                        effect: Effect::Print(text.clone()),
                    }),
                    _ => Err(Fault::Stuck("this cannot be printed")),
                }
            }
            _ => self.function(redex, name, arguments).map(|result| Step::pure("Delta", result)),
        }
    }

    /// A primitive that has no effect.
    fn function(&self, redex: &Term, name: &str, arguments: &[&Term]) -> Result<Term, Fault> {
        let order = |mode| compare(arguments[0], arguments[1], mode, &self.store);
        let undefined = Err(Fault::Stuck("the function is not defined on this value"));
        let literal = match (name, arguments.first().map(|first| &first.kind)) {
            (_, None) if let Some(float) = constant(name) => float,
            ("fst", Some(Kind::Tuple(pair))) if pair.len() == 2 => return Ok(pair[0].clone()),
            ("snd", Some(Kind::Tuple(pair))) if pair.len() == 2 => return Ok(pair[1].clone()),
            ("min", _) => {
                return Ok(arguments
                    [usize::from(!order(Mode::Partial)?.is_some_and(Ordering::is_le))]
                .clone());
            }
            ("max", _) => {
                return Ok(arguments
                    [usize::from(!order(Mode::Partial)?.is_some_and(Ordering::is_ge))]
                .clone());
            }
            ("compare", _) => Int(order(Mode::Total)?.map_or(0, |order| order as i64)),
            ("==", _) => Bool(is_same(arguments[0], arguments[1], &self.store)?),
            ("not", Some(Kind::Literal(Bool(truth)))) => Bool(!truth),
            ("abs", Some(Kind::Literal(Int(n)))) => self.checked(n.overflowing_abs())?,
            ("~-", _) => self.negate(arguments[0])?,
            ("pow", Some(Kind::Tuple(pair))) if pair.len() == 2 => {
                match (&pair[0].kind, &pair[1].kind) {
                    (Kind::Literal(Float(x)), Kind::Literal(Float(y))) => Float(x.powf(*y)),
                    _ => return Err(Fault::Stuck("`pow` needs two floats")),
                }
            }
            (_, Some(kind)) if let Some(function) = on_float(name) => match kind {
                Kind::Literal(Float(x)) => Float(function(*x)),
                _ => return undefined,
            },
            ("fst" | "snd" | "not" | "abs" | "pow", _) => return undefined,
            ("_chars", _) => {
                return interpret(
                    redex,
                    "λs. List.init (String.length s) (String.get s)",
                    arguments,
                    self.ints,
                );
            }
            _ => return interpret(redex, name, arguments, self.ints),
        };
        Ok(redex.literal(literal))
    }
}

fn on_float(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "sin" => f64::sin,
        "cos" => f64::cos,
        "tan" => f64::tan,
        "exp" => f64::exp,
        "log" => f64::ln,
        "sqrt" => f64::sqrt,
        _ => return None,
    })
}

/// For a function that prints, one that gives the text instead.
fn printer(name: &str) -> Option<&'static str> {
    Some(match name {
        "print_string" => "λs. s ^ \"\"",
        "print_endline" => "λs. s ^ \"\\n\"",
        "print_newline" => "λ(). \"\\n\"",
        "print_char" => "String.make 1",
        "print_int" => "string_of_int",
        "print_float" => "string_of_float",
        "Printf.printf" => "Printf.sprintf",
        _ => return None,
    })
}
