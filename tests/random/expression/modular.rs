//! What the front end turns into simpler things: functors, sealed types, labels and lazy values.

use crate::generator::Generator;
use crate::term::Term;
use crate::types::{Head, INT, Type, UNIT};

const PARAMETER: &str = "sig type t val seed : t val step : t -> t end";
const RESULT: &str = "sig type 'a t exception Stop of int t \
    val start : 'a -> 'a t val next : 'a t -> 'a t val get : 'a t -> X.t end";

/// Ways to hold an `X.t`: the type, `start`, `next` and `get`.
const HOLDERS: [[&str; 4]; 5] = [
    ["X.t", "_ = X.seed", "= X.step", "x = x"],
    ["X.t * 'a", "a = (X.seed, a)", "(x, a) = (X.step x, a)", "(x, _) = x"],
    [
        "{ mutable now : X.t; tag : 'a }",
        "tag = { now = X.seed; tag }",
        "r = r.now <- X.step r.now; r",
        "r = r.now",
    ],
    [
        "Seed of 'a | Step of X.t * 'a t",
        "a = Seed a",
        "h = Step (X.step (get h), h)",
        "= function Seed _ -> X.seed | Step (x, _) -> x",
    ],
    [
        ".. type 'b t += Seed of 'b | Unused of float type 'c t += Step of X.t * 'c t",
        "a = Seed a",
        "h = Step (X.step (get h), h)",
        "= function Step (x, _) -> x | _ -> X.seed",
    ],
];

impl Generator {
    /// A functor and its application, each without `let` or `in`, and a use that has the type.
    pub fn modules(&mut self, size: usize) -> ([Term; 2], String, Type) {
        let ty = Some(self.new_type(1))
            .filter(|ty| !ty.mentions(&|head| matches!(head, Head::Variable(_))));
        let (ty, functor, module) = (ty.unwrap_or(INT), self.name("F"), self.name("M"));
        let [holder, start, next, get] = self.pick(&HOLDERS);
        let sealing = if self.chance(70) { format!(": {RESULT}") } else { String::new() };
        let body = format!(
            "type 'a t = {holder} exception Stop of int t let get {get} let start {start} let next {next}"
        );
        let head = format!("module {functor} (X : {PARAMETER}) {sealing} = struct {body} let _ = ");
        let definition = term![head, self.expression(&INT, size / 4), " end"];
        let (seed, step) = (
            self.expression(&ty, size / 4),
            self.lambda(&Type::function(std::slice::from_ref(&ty), &ty), size / 3),
        );
        let head = format!("module {module} = {functor} (struct type t = {ty} let seed : t = ");
        let application = term![head, seed, " let step : t -> t = ", step, " end)"];
        let used = self.pick(&[
            "get (next (start 1.5))",
            "get (next (next (start ())))",
            "try raise (Stop (next (start 0))) with Stop h -> get h",
        ]);
        ([definition, application], format!("{module}.({used})"), ty)
    }

    pub(super) fn local_modules(&mut self, ty: &Type, size: usize) -> Term {
        let ([functor, module], used, held) = self.modules(size);
        self.scoped(|this| {
            let name = this.bind(&held);
            term![
                "let ",
                functor,
                " in let ",
                module,
                " in let ",
                name,
                " = ",
                used,
                " in ",
                this.expression(ty, size / 3)
            ]
        })
    }

    /// A function with labels, whose arguments come in any order, in one application or in two.
    pub(super) fn labelled_call(&mut self, ty: &Type, size: usize) -> Term {
        let types: Vec<_> = (0..self.rng.usize(2..=4)).map(|_| self.new_type(1)).collect();
        let (function, optional) = (self.name("f"), self.rng.usize(..types.len()));
        let definition = self.scoped(|this| {
            let parameter = |(at, ty)| match at == optional {
                true => {
                    let default = this.expression(ty, 3);
                    term![format!("?l{at}:({} = ", this.bind(ty)), default, ") "]
                }
                false => format!("~l{at}:{} ", this.bind(ty)).into(),
            };
            let parameters = Term::Sequence(types.iter().enumerate().map(parameter).collect());
            term![
                "let ",
                &function,
                " ",
                parameters,
                "() = ",
                this.expression(ty, size / 2),
                " in "
            ]
        });
        let omits = self.chance(40);
        let given = types.iter().enumerate().filter(|&(at, _)| at != optional || !omits);
        let mut arguments: Vec<_> = given
            .map(|(at, ty)| term![format!(" ~l{at}:("), self.expression(ty, 3), ")"])
            .collect();
        self.rng.shuffle(&mut arguments);
        // `ocamlopt` puts off the arguments of a partial call in ways that Stilt does not follow.
        let first = if self.for_ocaml { 0 } else { self.rng.usize(..=arguments.len()) };
        let later = Term::Sequence(arguments.split_off(first));
        term![
            definition,
            "let rest = ",
            function,
            Term::Sequence(arguments),
            " in rest",
            later,
            " ()"
        ]
    }

    /// A lazy value that is forced by a pattern, or by a function any number of times.
    pub(super) fn lazy_value(&mut self, ty: &Type, size: usize) -> Term {
        let (held, name) = (self.new_type(1), self.name("z"));
        let value = term!["let ", &name, " = lazy (", self.expression(&held, size / 2), ") in "];
        self.scoped(|this| {
            let force = this.bind(&Type::function(&[UNIT], &held));
            let force = format!("let {force} () = Lazy.force {name} in ");
            let pattern = if this.chance(40) {
                format!("match {name} with lazy {} -> ", this.bind(&held))
            } else {
                String::new()
            };
            term![value, force, pattern, this.expression(ty, size / 2)]
        })
    }
}
