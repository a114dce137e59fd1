//! Makes a random program from a seed: its top level, and the scope that expressions draw on.
//!
//! An expression is made to order for a type, so every program is well typed. Every program ends,
//! because recursion and loops spend a counter or a structure, and a function that is stored in a
//! mutable place cannot call any other.

use crate::expression::hidden::Feature;
use crate::term::Term;
use crate::types::{BOOL, Constructor, Declaration, FLOAT, Head, INT, STRING, Type};
use crate::{FILE, NOTES_FILE};
use fastrand::Rng;

/// How many ints the program keeps in an array, out of the optimiser's sight.
pub const INPUTS: usize = 6;

const TRACING: &str = "\
let trace label x = Printf.printf \"<%d>\" label; x
let trace_int label n = Printf.printf \"<%d: %d %x>\" label n n; n";

pub struct Program {
    pub term: Term,
    /// The name of its file, which says how it is read.
    pub file: &'static str,
    /// What it is to be run with.
    pub flag: Option<&'static str>,
}

#[derive(Clone)]
pub struct Variable {
    /// A name, or a call that lacks its last arguments. `#` stands for a small counter.
    pub text: String,
    pub ty: Type,
    /// The type variables that each use may choose.
    pub generic: Vec<usize>,
}

pub struct Generator {
    pub rng: Rng,
    pub declarations: Vec<Declaration>,
    pub exceptions: Vec<Constructor>,
    pub scope: Vec<Variable>,
    /// Those of the enclosing functions. The parameter `wN` is a value of type variable `N`.
    pub type_variables: Vec<usize>,
    /// Whether ints near the ends of their range appear. Most such programs overflow.
    pub extreme: bool,
    /// Whether the library's modules are used, which takes longer to compile.
    pub uses_library: bool,
    /// Whether it keeps to what OCaml promises, and shows the order of its evaluation.
    pub for_ocaml: bool,
    /// Whether it asks `==` of objects. OCaml must then be kept from making constants of them.
    pub asks_identity: bool,
    /// Whether expressions neither print nor assign, so that their order does not show.
    pub is_pure: bool,
    /// Those of the type system that it has declared.
    pub features: Vec<&'static Feature>,
    /// Whether its variants may be polymorphic ones.
    pub has_tags: bool,
    names: usize,
}

pub fn program(seed: u64, most_groups: usize) -> Program {
    let mut rng = Rng::with_seed(seed);
    let (extreme, uses_library) = (rng.u8(..4) == 0, rng.u8(..4) == 0);
    let wraps = extreme && rng.bool();
    let mut generator =
        Generator { extreme, uses_library, asks_identity: true, ..Generator::new(rng) };
    Program {
        term: generator.program(most_groups),
        file: NOTES_FILE,
        flag: wraps.then_some("--overflow=wrap"),
    }
}

pub fn ocaml_program(seed: u64, most_groups: usize) -> Program {
    let mut rng = Rng::with_seed(seed);
    let (uses_library, asks_identity) = (rng.u8(..4) > 0, rng.u8(..4) > 0);
    let plain = Generator { extreme: true, for_ocaml: true, ..Generator::new(rng) };
    let mut generator = Generator { uses_library, asks_identity, ..plain };
    Program { term: generator.program(most_groups), file: FILE, flag: None }
}

impl Generator {
    fn new(rng: Rng) -> Self {
        Self {
            rng,
            declarations: Vec::new(),
            exceptions: Vec::new(),
            scope: Vec::new(),
            type_variables: Vec::new(),
            extreme: false,
            uses_library: false,
            for_ocaml: false,
            asks_identity: false,
            is_pure: false,
            features: Vec::new(),
            has_tags: false,
            names: 2,
        }
    }

    /// One that makes only expressions without effects, for another generator's programs.
    pub fn pure(rng: Rng) -> Self {
        let exceptions = vec![Constructor { name: "Exit".into(), fields: Vec::new() }];
        Self { exceptions, for_ocaml: true, is_pure: true, ..Self::new(rng) }
    }

    pub fn inputs(&mut self) -> Term {
        let inputs: Vec<_> = (0..INPUTS).map(|_| self.int_literal()).collect();
        format!("let inputs = [|{}|]", inputs.join("; ")).into()
    }

    fn program(&mut self, most_groups: usize) -> Term {
        let mut items = vec![self.inputs(), "let latest = ref Exit".into()];
        items.extend(self.for_ocaml.then(|| TRACING.into()));
        items.extend(self.declare_features());
        self.has_tags = self.chance(40);
        for _ in 0..self.rng.usize(0..=3) {
            items.push(self.declare_type());
        }
        for _ in 0..self.rng.usize(1..=2) {
            items.push(self.declare_exception());
        }
        self.open_library();
        items.extend(self.kernel());
        if self.uses_library && self.chance(50) {
            items.push(format!("let () = Random.init {}", self.int_literal()).into());
        }

        let mut results = Vec::new();
        if self.chance(30) {
            let (modules, used, ty) = self.modules(12);
            items.extend(modules);
            self.global((used.into(), ty), &mut items, &mut results);
        }
        for _ in 0..self.rng.usize(1..=most_groups) {
            items.push(self.definition_of_functions(18));
            // A function that is called twice is not simply moved to its caller.
            let function = self.newest();
            for _ in 0..self.rng.usize(1..=2) {
                let call = self.call_of(&function, 6);
                self.global(call, &mut items, &mut results);
            }
        }
        let ty = self.any_type();
        let last = (self.expression(&ty, 20), ty);
        self.global(last, &mut items, &mut results);
        let items = items.into_iter().map(|item| term![item, "\n"].optional());
        let last = if self.for_ocaml { "let _ = (" } else { ";; (" };
        term![Term::Sequence(items.collect()), last, Term::Sequence(results), "0)\n"]
    }

    pub fn declare_exception(&mut self) -> Term {
        let (name, payload) = (self.name("E"), self.new_type(1));
        let fields = if self.may_hold_functions(&payload) || self.chance(30) {
            vec![]
        } else {
            vec![payload]
        };
        let text = fields.first().map_or(String::new(), |payload| format!(" of {payload}"));
        self.exceptions.push(Constructor { name: name.clone(), fields });
        format!("exception {name}{text}").into()
    }

    /// A top-level value, which is part of the result and seldom lets an exception end the program.
    fn global(
        &mut self,
        (mut value, ty): (Term, Type),
        items: &mut Vec<Term>,
        results: &mut Vec<Term>,
    ) {
        if self.chance(92) {
            value = term!["try ", value, " with _ -> print_char '!'; ", self.leaf(&ty)];
        }
        let name = self.bind(&ty);
        // `ocamlopt` refuses a top-level type that stays undecided.
        let annotation = if self.for_ocaml { format!(" : {ty}") } else { String::new() };
        items.push(term!["let ", &name, annotation, " = ", value]);
        if ty.0 == Head::Arrow {
            let call = self.call_of(&self.newest(), 4);
            self.global(call, items, results);
        } else if self.for_ocaml && !self.may_hold_functions(&ty) {
            results.push(term!["print_int (Hashtbl.hash_param 256 256 ", name, "), "].optional());
        } else {
            results.push(term![name, ", "].optional());
        }
    }

    fn open_library(&mut self) {
        let generic = [1, 2];
        let [a, b] = generic.map(Type::variable);
        let [list_a, list_b] = [&a, &b].map(|element| Type::of(Head::List, element));
        let [array_a, array_b] = [&a, &b].map(|element| Type::of(Head::Array, element));
        let pair = Type(Head::Tuple, vec![a.clone(), b.clone()]);
        let f = |types: &[&Type]| {
            let types: Vec<_> = types.iter().copied().cloned().collect();
            Type::function(&types[..types.len() - 1], &types[types.len() - 1])
        };
        let always = [
            ("fst", f(&[&pair, &a])),
            ("( + )", f(&[&INT, &INT, &INT])),
            ("sqrt", f(&[&FLOAT, &FLOAT])),
        ];
        let modules = [
            ("List.map", f(&[&f(&[&a, &b]), &list_a, &list_b])),
            ("List.filter", f(&[&f(&[&a, &BOOL]), &list_a, &list_a])),
            ("List.fold_left", f(&[&f(&[&b, &a, &b]), &b, &list_a, &b])),
            ("List.init #", f(&[&f(&[&INT, &a]), &list_a])),
            ("List.rev", f(&[&list_a, &list_a])),
            ("List.length", f(&[&list_a, &INT])),
            ("Array.init #", f(&[&f(&[&INT, &a]), &array_a])),
            ("Array.make #", f(&[&a, &array_a])),
            ("Array.map", f(&[&f(&[&a, &b]), &array_a, &array_b])),
            ("Array.to_list", f(&[&array_a, &list_a])),
            ("Hashtbl.hash", f(&[&a, &INT])),
            ("string_of_int", f(&[&INT, &STRING])),
        ];
        let uses_library = self.uses_library;
        for (text, ty) in always.into_iter().chain(modules.into_iter().filter(|_| uses_library)) {
            // `fst` is a primitive in OCaml, which shows in the order of further arguments.
            let differs = self.for_ocaml && text == "fst";
            if self.chance(40) && !differs {
                self.scope.push(Variable { text: text.into(), ty, generic: generic.into() });
            }
        }
    }

    pub fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    /// Mostly up to `usual`, but now and then up to `rare`, which is more than fit in registers.
    pub fn count(&mut self, least: usize, usual: usize, rare: usize) -> usize {
        let most = if self.chance(12) { rare } else { usual };
        self.rng.usize(least..=most)
    }

    pub fn number(&mut self) -> usize {
        self.names += 1;
        self.names
    }

    pub fn name(&mut self, prefix: &str) -> String {
        format!("{prefix}{}", self.number())
    }

    pub fn add(&mut self, text: &str, ty: &Type) {
        self.scope.push(Variable { text: text.into(), ty: ty.clone(), generic: Vec::new() });
    }

    /// Brings a new name into scope.
    pub fn bind(&mut self, ty: &Type) -> String {
        let name = self.name("x");
        self.add(&name, ty);
        name
    }

    pub fn newest(&self) -> Variable {
        self.scope[self.scope.len() - 1].clone()
    }

    /// Forgets the names that `action` brings into scope.
    pub fn scoped<T>(&mut self, action: impl FnOnce(&mut Self) -> T) -> T {
        let (variables, type_variables) = (self.scope.len(), self.type_variables.len());
        let result = action(self);
        self.scope.truncate(variables);
        self.type_variables.truncate(type_variables);
        result
    }

    /// Prefers recent ones, so that what is bound is also used.
    pub fn pick_variable(&mut self, test: impl Fn(&Self, &Variable) -> bool) -> Option<Variable> {
        let fit: Vec<_> = (0..self.scope.len()).filter(|&i| test(self, &self.scope[i])).collect();
        let choice = self.rng.choice(&fit).max(self.rng.choice(&fit))?;
        Some(self.scope[*choice].clone())
    }
}
