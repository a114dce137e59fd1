//! Expressions that show how OCaml stores values: `==`, hashes and the order of tables. And `Random`.

use crate::generator::Generator;
use crate::term::Term;
use crate::types::{FLOAT, Head, INT, Type};

impl Generator {
    /// The parts of a new object. OCaml makes constants of whatever its optimiser can work out.
    pub fn parts(&mut self, types: &[Type], size: usize) -> Vec<Term> {
        let parts = self.expressions(types, size).into_iter();
        let is_hidden = self.for_ocaml && self.asks_identity;
        parts
            .map(|it| if is_hidden { term!["(Sys.opaque_identity ", it, ")"] } else { it })
            .collect()
    }

    pub fn part(&mut self, ty: &Type, size: usize) -> Term {
        self.parts(std::slice::from_ref(ty), size).remove(0)
    }

    /// `==` on two values that are often one, and often only equal.
    pub fn identity(&mut self, size: usize) -> Term {
        let ty = Some(self.comparable_type()).filter(|ty| *ty != FLOAT).unwrap_or(INT);
        let value = self.expression(&ty, size / 2);
        self.scoped(|this| {
            let name = this.bind(&ty);
            let other =
                if this.chance(30) { value.clone() } else { this.expression(&ty, size / 2) };
            let test = match this.rng.u8(..4) {
                0 if this.uses_library => term!["List.memq ", &name, " [", other, "]"],
                kind => term![&name, if kind == 1 { " != " } else { " == " }, other],
            };
            // Each of OCaml's compilation units has its own empty array.
            let test = match this.for_ocaml && ty.0 == Head::Array {
                true => term!["(", test, ") && Array.length ", &name, " > 0"],
                false => test,
            };
            let result = " in print_char (if same then 'y' else 'n'); same";
            term!["let ", &name, " = ", value, " in let same = ", test, result]
        })
    }

    pub fn hash(&mut self, size: usize) -> Term {
        let ty = Some(self.any_type()).filter(|ty| !self.may_hold_functions(ty)).unwrap_or(INT);
        let [leaves, most] = [(); 2].map(|()| self.pick(&[0, 1, 2, 3, 5, 10, 100, 1000]));
        let function = match self.rng.u8(..3) {
            0 => "Hashtbl.hash ".into(),
            1 => format!("Hashtbl.seeded_hash {} ", self.int_literal()),
            _ => format!("Hashtbl.hash_param {leaves} {most} "),
        };
        term![function, self.expression(&ty, size)]
    }

    pub fn draw(&mut self) -> Term {
        let (min, max) = (self.int_literal(), self.int_literal());
        let range = format!("Random.int_in_range ~min:(min {min} {max}) ~max:(max {min} {max})");
        let others = [
            "Random.int 6",
            "Random.bits ()",
            "Random.full_int max_int",
            "truncate (Random.float 1e9)",
        ];
        if self.chance(30) { range.into() } else { self.pick(&others).into() }
    }

    /// Fills a table and prints what it holds. Only a walk makes it the same as OCaml's.
    pub fn table(&mut self, size: usize) -> Term {
        let (key, table) = (self.comparable_type(), self.name("t"));
        let may_change = key.mentions(&|head| matches!(head, Head::Array | Head::Declared(_)));
        let (count, keys) = (self.count(1, 4, 70), self.count(1, 3, 6));
        let changes = self.scoped(|this| {
            this.add("turn", &INT);
            let change = |_| {
                let (before, after) = this.pick(&[
                    ("Hashtbl.add", "turn"),
                    ("Hashtbl.replace", "turn"),
                    ("Hashtbl.replace", "turn"),
                    ("Hashtbl.remove", ""),
                    ("List.iter print_int @@ Hashtbl.find_all", ""),
                ]);
                let (spread, key) =
                    (this.pick(&["turn", "turn / 2", "0"]), this.expression(&key, size / keys));
                term![format!("{before} {table} ({spread}, "), key, format!(") {after}; ")]
                    .optional()
            };
            Term::Sequence((0..keys).map(change).collect())
        });
        let report = match self.rng.u8(..4) {
            0 if !may_change => format!("print_int (Hashtbl.length {table})"),
            1 => format!("Seq.iter print_int (Hashtbl.to_seq_values {table})"),
            2 => format!(
                "print_int (Hashtbl.fold (fun _ n all -> (all * 7 + n) land 0xffff) {table} 0)"
            ),
            _ => format!("Hashtbl.iter (fun (i, _) n -> print_int (i + n)) {table}"),
        };
        let first = self.pick(&[0, 16, 17, 100]);
        let start = format!("let {table} = Hashtbl.create {first} in for turn = 1 to {count} do ");
        term![start, changes, "() done; ", report]
    }
}
