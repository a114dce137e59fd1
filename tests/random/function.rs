//! Functions: anonymous, named, polymorphic, and recursive over a counter or a structure.

use crate::generator::{Generator, Variable};
use crate::term::Term;
use crate::types::{Constructor, Definition, Head, INT, Substitution, Type};

/// A named function, less the parameter that it recurses on.
struct Signature {
    name: String,
    parameters: Vec<Type>,
    result: Type,
}

impl Signature {
    /// The function once it has been given the argument that it recurses on.
    fn given(&self, argument: &str) -> Variable {
        let (text, ty) =
            (format!("{} {argument}", self.name), Type::function(&self.parameters, &self.result));
        Variable { text, ty, generic: Vec::new() }
    }
}

impl Generator {
    /// It may take fewer parameters than its type allows, and do something before the rest.
    pub fn lambda(&mut self, ty: &Type, size: usize) -> Term {
        let stages: Vec<_> = ty.results().collect();
        let count =
            if self.chance(70) { stages.len() - 1 } else { self.rng.usize(1..stages.len()) };
        self.scoped(|this| {
            let patterns: Vec<_> =
                stages[..count].iter().map(|arrow| this.irrefutable(&arrow.1[0])).collect();
            term!["fun ", patterns.join(" "), " -> ", this.body(stages[count], size.max(1))]
        })
    }

    /// Now and then a body uses every int in scope, so that many are captured or alive at once.
    fn body(&mut self, ty: &Type, size: usize) -> Term {
        if size < 2 || self.is_pure || self.chance(88) {
            return self.expression(ty, size);
        }
        let ints = self.scope.iter().filter(|variable| variable.ty == INT);
        let all = Term::Sequence(ints.map(|int| term![&int.text, " lxor "].optional()).collect());
        let (value, name) = (self.expression(ty, size), self.name("x"));
        self.typed(ty, term!["let ", &name, " = ", value, " in print_int (", all, "0); ", name])
    }

    /// `let f … = …`, whose functions stay in scope.
    pub fn definition_of_functions(&mut self, size: usize) -> Term {
        let count = if self.chance(30) { self.rng.usize(1..=2) } else { 0 };
        let generic: Vec<_> = (0..count).map(|_| self.number()).collect();
        let (term, defined) = self.scoped(|this| {
            this.type_variables.extend(&generic);
            match this.rng.u8(..10) {
                0..4 => this.plain(&generic, size),
                4..8 => this.counted(&generic, size),
                _ => this.structural(&generic, size),
            }
        });
        self.scope.extend(defined.into_iter().map(|f| Variable { generic: generic.clone(), ..f }));
        term
    }

    fn signature(&mut self, generic: &[usize]) -> Signature {
        let mut parameters: Vec<_> = generic.iter().map(|&id| Type::variable(id)).collect();
        let count = self.count(1, 3, 12);
        parameters
            .extend((0..count).map(|_| if count > 3 { self.new_type(1) } else { self.any_type() }));
        let result = match self.rng.u8(..4) {
            0 => self.pick(&parameters),
            1 => Type::of(Head::List, &self.new_type(1)),
            _ => self.any_type(),
        };
        Signature { name: self.name("f"), parameters, result }
    }

    /// Binds the parameters. The first ones are the witnesses of the type variables.
    fn parameters(&mut self, signature: &Signature, generic: &[usize]) -> String {
        let (witnesses, others) = signature.parameters.split_at(generic.len());
        let mut patterns: Vec<_> = witnesses.iter().map(|ty| self.simplest(ty)).collect();
        patterns.iter().zip(witnesses).for_each(|(name, ty)| self.add(name, ty));
        patterns.extend(others.iter().map(|ty| self.irrefutable(ty)));
        patterns.join(" ")
    }

    fn plain(&mut self, generic: &[usize], size: usize) -> (Term, Vec<Variable>) {
        let f = self.signature(generic);
        let term = term![
            "let ",
            &f.name,
            " ",
            self.parameters(&f, generic),
            " =\n  ",
            self.body(&f.result, size)
        ];
        let ty = Type::function(&f.parameters, &f.result);
        (term, vec![Variable { text: f.name, ty, generic: Vec::new() }])
    }

    /// One function or several, each of which passes on its counter less one.
    fn counted(&mut self, generic: &[usize], size: usize) -> (Term, Vec<Variable>) {
        let count = if generic.is_empty() { self.pick(&[1, 1, 1, 2, 3]) } else { 1 };
        let mut group: Vec<_> = (0..count).map(|_| self.signature(generic)).collect();
        // Functions can call each other in tail position only if they have one type of result.
        for index in 1..count {
            if self.chance(70) {
                group[index].result = group[0].result.clone();
            }
        }
        let size = size / count;
        let definition = |f: &Signature| {
            self.scoped(|this| {
                let (counter, parameters) = (this.bind(&INT), this.parameters(f, generic));
                let base = this.expression(&f.result, size / 4);
                let smaller: Vec<_> =
                    group.iter().map(|g| g.given(&format!("({counter} - 1)"))).collect();
                let step = this.step(&f.result, &smaller, size);
                let header =
                    format!("{} {counter} {parameters} =\n  if {counter} <= 0 then ", f.name);
                term![header, base, "\n  else ", step]
            })
        };
        let definitions: Vec<_> = group.iter().map(definition).collect();
        (
            term!["let rec ", Term::joined(definitions, "\nand ")],
            group.iter().map(|f| f.given("#")).collect(),
        )
    }

    /// A function with an arm for each constructor of a list or a variant.
    fn structural(&mut self, generic: &[usize], size: usize) -> (Term, Vec<Variable>) {
        let (f, mut ty) = (self.signature(generic), self.any_type());
        let constructors = if let Some(Definition::Variant(all)) = self.definition(&ty) {
            all
        } else {
            let element = std::mem::replace(&mut ty, INT);
            ty = Type::of(Head::List, &element);
            let cons = Constructor { name: "::".into(), fields: vec![element, ty.clone()] };
            vec![Constructor { name: "[]".into(), fields: vec![] }, cons]
        };
        let (subject, parameters) = (self.bind(&ty), self.parameters(&f, generic));
        let size = size * 3 / 2 / constructors.len();
        let arm = |constructor: &Constructor| {
            self.scoped(|this| {
                let names: Vec<_> =
                    constructor.fields.iter().map(|field| this.bind(field)).collect();
                let parts =
                    names.iter().zip(&constructor.fields).filter(|(_, field)| **field == ty);
                let smaller: Vec<_> = parts.map(|(name, _)| f.given(name)).collect();
                let pattern = match constructor.name.as_str() {
                    "::" => names.join(" :: "),
                    name if names.is_empty() => name.into(),
                    name => format!("{name} ({})", names.join(", ")),
                };
                term!["\n  | ", pattern, " -> ", this.step(&f.result, &smaller, size)]
            })
        };
        let arms = Term::Sequence(constructors.iter().map(arm).collect());
        let term = term![
            format!("let rec {} {subject} {parameters} = match {subject} with", f.name),
            arms
        ];
        let ty = Type::function(&[&[ty], &f.parameters[..]].concat(), &f.result);
        (term, vec![Variable { text: f.name, ty, generic: Vec::new() }])
    }

    /// A body that makes one of the `smaller` calls, in a place that an optimiser cares about.
    fn step(&mut self, ty: &Type, smaller: &[Variable], size: usize) -> Term {
        let Some(function) = self.rng.choice(smaller) else { return self.expression(ty, size / 2) };
        let reached =
            function.ty.results().position(|result| result == ty).filter(|&count| count > 0);
        let count = reached.unwrap_or(function.ty.results().count() - 1);
        if size > 3 && self.chance(45) {
            let term = self.scoped(|this| this.before_step(ty, smaller, size));
            return self.typed(ty, term);
        }
        let (call, result) = self.apply(function, count, Substitution::new(), size / 2);
        let call = self.typed(&result, call);
        let term = match (ty.0, self.definition(ty)) {
            _ if result != *ty || self.chance(25) => self.scoped(|this| {
                this.scope.extend_from_slice(smaller);
                term![
                    "let ",
                    this.irrefutable(&result),
                    " = ",
                    call,
                    " in ",
                    this.expression(ty, size / 2)
                ]
            }),
            // The call comes first, so the head's effects must wait for it.
            (Head::List, _) if self.chance(30) => {
                let (rest, head) = (self.name("x"), self.expression(&ty.1[0], size / 3));
                term!["let ", &rest, " = ", call, " in (print_char '.'; ", head, ") :: ", &rest]
            }
            _ if self.chance(40) => call,
            (Head::List, _) => term![self.expression(&ty.1[0], size / 3), " :: ", call],
            (Head::Int, _) => {
                term![self.expression(ty, size / 3), self.pick(&[" + ", " * ", " - "]), call]
            }
            (_, Some(Definition::Variant(all))) => self.around(call, ty, &all),
            _ => call,
        };
        self.typed(ty, term)
    }

    fn before_step(&mut self, ty: &Type, smaller: &[Variable], size: usize) -> Term {
        let size = size * 2 / 3;
        match self.rng.u8(..5) {
            0 => term![self.effect(size / 2), "; ", self.step(ty, smaller, size)],
            1 => {
                let bound = self.any_type();
                let value = self.expression(&bound, size / 2);
                term![
                    "let ",
                    self.irrefutable(&bound),
                    " = ",
                    value,
                    " in ",
                    self.step(ty, smaller, size)
                ]
            }
            2 => {
                let body = self.step(ty, smaller, size);
                term![
                    "try ",
                    body,
                    " with ",
                    self.exception_pattern(),
                    " -> ",
                    self.expression(ty, 2)
                ]
            }
            _ => {
                let condition = self.expression(&crate::types::BOOL, 3);
                term![
                    "if ",
                    condition,
                    " then ",
                    self.step(ty, smaller, size),
                    " else ",
                    self.step(ty, smaller, size / 2)
                ]
            }
        }
    }

    /// The call as a field of a recursive constructor, if there is one.
    fn around(&mut self, call: Term, ty: &Type, constructors: &[Constructor]) -> Term {
        let holes =
            constructors.iter().flat_map(|c| (0..c.fields.len()).map(move |index| (c, index)));
        let holes: Vec<_> = holes.filter(|(c, index)| c.fields[*index] == *ty).collect();
        let Some((constructor, index)) = self.rng.choice(holes) else { return call };
        let mut fields = self.expressions(&constructor.fields, 6);
        fields[index] = call;
        term![&constructor.name, " (", Term::joined(fields, ", "), ")"]
    }
}
