//! The expressions that belong to one type: literals, operators and constructors.

use crate::generator::{Generator, INPUTS};
use crate::term::Term;
use crate::types::{BOOL, CHAR, Constructor, Definition, FLOAT, Head, INT, STRING, Type};

const EXTREMES: [i64; 12] = [
    i64::MAX,
    i64::MAX - 1,
    i64::MAX / 2,
    i64::MAX / 2 + 1,
    i64::MIN,
    i64::MIN + 1,
    i64::MIN / 2,
    // Either side of the square root of the largest int.
    3_037_000_499,
    3_037_000_500,
    1 << 31,
    1 << 32,
    -(1 << 31) - 1,
];

const COMPARISONS: [&str; 6] = [" = ", " <> ", " < ", " <= ", " > ", " >= "];

impl Generator {
    /// At size 0, a value with no more parts than its type demands.
    pub fn construct(&mut self, ty: &Type, size: usize) -> Term {
        let length = if size == 0 { self.rng.usize(0..=2) } else { self.count(1, 4, 9) };
        // A recursive type ends at an empty list or `None`.
        let length = if size == 0 && ty.mentions(&|head| matches!(head, Head::Declared(_))) {
            0
        } else {
            length
        };
        match (ty.0, &ty.1[..]) {
            (Head::Int, _) if size > 0 => self.arithmetic(size),
            (Head::Int, _) if self.chance(50) => {
                format!("inputs.({})", self.rng.usize(..INPUTS)).into()
            }
            (Head::Float, _) if size > 0 => self.float_arithmetic(size),
            (Head::Bool, _) if size > 0 => self.condition(size),
            (Head::Char, _) if size > 0 => self.character(size),
            (Head::String, _) if size > 2 => {
                term![self.expression(ty, size - 1), " ^ ", self.literal(Head::String)]
            }
            (Head::Tuple, []) if size > 0 => self.effect(size),
            (Head::Tuple, []) => "()".into(),
            (Head::Tuple, parts) => Term::joined(self.parts(parts, size), ", "),
            (Head::List, [element]) if size > 0 && self.chance(50) => {
                Term::joined(self.parts(&[element.clone(), ty.clone()], size), " :: ")
            }
            (Head::List, [element]) => term!["[", self.elements(element, length, size), "]"],
            (Head::Array, [element]) => term!["[|", self.elements(element, length, size), "|]"],
            (Head::Option, _) if length == 0 => "None".into(),
            (Head::Option, [inner]) => term!["Some ", self.part(inner, size)],
            (Head::Ref, [inner]) => term!["ref ", self.expression(inner, size)],
            (Head::Arrow, _) => self.lambda(ty, size),
            (Head::Declared(_), _) => self.declared(ty, size),
            (Head::Variable(_), _) => self.simplest(ty).into(),
            (head, _) => self.literal(head).into(),
        }
    }

    fn elements(&mut self, element: &Type, length: usize, size: usize) -> Term {
        let elements = self.parts(&vec![element.clone(); length], size).into_iter();
        Term::Sequence(elements.map(|element| term![element, "; "].optional()).collect())
    }

    fn declared(&mut self, ty: &Type, size: usize) -> Term {
        match self.definition(ty).unwrap() {
            Definition::Variant(mut constructors) => {
                constructors.retain(|c| size > 0 || !c.fields.contains(ty));
                let constructor = self.pick(&constructors);
                self.constructor(&constructor, size)
            }
            Definition::Record(mut fields) => {
                self.rng.shuffle(&mut fields);
                let mut original = term![];
                if size > 1 && self.chance(25) {
                    fields.truncate(self.rng.usize(1..=fields.len()));
                    original = term![self.leaf(ty), " with "];
                }
                let size = size / fields.len();
                let fields = fields.iter().map(|f| term![&f.name, " = ", self.part(&f.ty, size)]);
                term!["{ ", original, Term::joined(fields.collect::<Vec<_>>(), "; "), " }"]
            }
        }
    }

    pub fn constructor(&mut self, Constructor { name, fields }: &Constructor, size: usize) -> Term {
        if fields.is_empty() {
            return name.into();
        }
        term![name, " (", Term::joined(self.parts(fields, size), ", "), ")"]
    }

    pub fn literal(&mut self, head: Head) -> String {
        let choices: &[&str] = match head {
            Head::Int => return self.int_literal(),
            Head::Float => {
                &["0.0", "(-0.0)", "1.0", "0.5", "(-2.25)", "0.1", "3.0", "7.5", "1e308", "1e-300"]
            }
            Head::Bool => &["true", "false"],
            Head::Char => &["'a'", "'b'", "'z'", "'0'", "'\\n'", "'\\000'", "'\\200'", "'\\255'"],
            _ => &[
                "\"\"",
                "\"a\"",
                "\"ab\"",
                "\"b\\200\"",
                "\"eight by\"",
                "\"eight bytes and more\"",
            ],
        };
        self.pick(choices).into()
    }

    pub fn int_literal(&mut self) -> String {
        let n = match self.rng.u8(..20) {
            // Halved, they stand at the ends of 63 bits.
            0..4 if self.for_ocaml => self.pick(&EXTREMES) >> 1,
            0..4 if self.extreme => self.pick(&EXTREMES),
            4..7 => self.pick(&[8, 10, 16, 63, 64, 100, 255, 256, 1000, -7, -128]),
            _ => self.rng.i64(-2..=5),
        };
        if n < 0 { format!("({n})") } else { n.to_string() }
    }

    /// A small bound on recursion, which the optimiser may or may not know.
    pub fn counter(&mut self) -> String {
        match self.chance(50) {
            true => self.rng.usize(0..=4).to_string(),
            false => format!("(inputs.({}) land 3)", self.rng.usize(..INPUTS)),
        }
    }

    fn binary(&mut self, ty: &Type, operators: &[&str], size: usize) -> Term {
        let left = self.rng.usize(0..=size);
        term![self.expression(ty, left), self.pick(operators), self.expression(ty, size - left)]
    }

    fn arithmetic(&mut self, size: usize) -> Term {
        match self.rng.u8(..28) {
            24 | 25 if self.uses_library => self.hash(size),
            26 | 27 if self.uses_library && !self.is_pure => self.draw(),
            0..9 => self.binary(&INT, &[" + ", " + ", " - ", " - ", " * "], size),
            9..12 => term![
                self.expression(&INT, size),
                self.pick(&[" + ", " - ", " * "]),
                self.int_literal()
            ],
            12..15 => {
                let divisor =
                    self.pick(&["1", "(-1)", "2", "3", "4", "(-4)", "7", "10", "1000003"]);
                term![self.expression(&INT, size), self.pick(&[" / ", " mod "]), divisor]
            }
            15 => self.binary(&INT, &[" / ", " mod "], size),
            16 => self.binary(&INT, &[" land ", " lor ", " lxor "], size),
            17 if self.extreme => self.binary(&INT, &[" lsl ", " lsr ", " asr "], size),
            17 => term![
                self.expression(&INT, size),
                self.pick(&[" lsl 2", " asr 1", " lsr 60", " land 255"])
            ],
            18 => term![self.pick(&["- ", "abs ", "succ "]), self.expression(&INT, size)],
            19 if !self.is_pure => term![
                "truncate ",
                self.expression(&FLOAT, size),
                if self.extreme { "" } else { " mod 1000" }
            ],
            20 => term!["int_of_char ", self.expression(&CHAR, size)],
            21 => term![self.pick(&["min ", "max "]), self.binary(&INT, &[" "], size)],
            _ => {
                let ty = self.comparable_type();
                term!["compare ", self.binary(&ty, &[" "], size)]
            }
        }
    }

    fn float_arithmetic(&mut self, size: usize) -> Term {
        match self.rng.u8(..14) {
            0..7 => self.binary(&FLOAT, &[" +. ", " -. ", " *. ", " /. "], size),
            7 => term![self.pick(&["-. ", "abs_float "]), self.expression(&FLOAT, size)],
            8..12 if !self.for_ocaml => self.maths(size),
            _ => term!["float ", self.expression(&INT, size)],
        }
    }

    fn condition(&mut self, size: usize) -> Term {
        match self.rng.u8(..19) {
            0..8 => self.binary(&INT, &COMPARISONS, size),
            8 => self.binary(&FLOAT, &COMPARISONS, size),
            9 | 10 => self.binary(&BOOL, &[" && ", " || "], size + 2),
            11 => term!["not ", self.expression(&BOOL, size)],
            16 => term![
                self.pick(&["Bool.( && ) ", "Bool.( || ) "]),
                self.binary(&BOOL, &[" "], size + 2)
            ],
            17.. if !self.for_ocaml => self.self_comparison(size),
            13 | 17.. if self.asks_identity => self.identity(size),
            kind => {
                let ty = self.comparable_type();
                let identity = kind == 12 && !self.for_ocaml && ty != FLOAT;
                self.binary(&ty, if identity { &[" == ", " != "] } else { &COMPARISONS }, size)
            }
        }
    }

    fn character(&mut self, size: usize) -> Term {
        if self.chance(50) {
            return term!["char_of_int (", self.expression(&INT, size), " land 255)"];
        }
        let (string, index) = (self.expression(&STRING, size), self.leaf(&INT));
        term!["try ", string, ".[", index, "] with Invalid_argument _ -> '?'"]
    }

    /// What an expression shrinks to.
    pub fn simplest(&self, ty: &Type) -> String {
        let all = |types: &[Type]| {
            types.iter().map(|ty| self.simplest(ty)).collect::<Vec<_>>().join(", ")
        };
        match ty.0 {
            Head::Int => "0".into(),
            Head::Float => "0.0".into(),
            Head::Bool => "false".into(),
            Head::Char => "'a'".into(),
            Head::String => "\"\"".into(),
            Head::List => "[]".into(),
            Head::Option => "None".into(),
            Head::Array => "[||]".into(),
            Head::Tuple | Head::Label(_) => format!("({})", all(&ty.1)),
            Head::Ref => format!("(ref {})", all(&ty.1)),
            Head::Arrow => format!("(fun _ -> {})", all(&ty.1[1..])),
            Head::Variable(id) => format!("w{id}"),
            Head::Declared(_) => match self.definition(ty).unwrap() {
                Definition::Variant(constructors) => match &constructors[0] {
                    Constructor { name, fields } if fields.is_empty() => name.clone(),
                    Constructor { name, fields } => format!("({name} ({}))", all(fields)),
                },
                Definition::Record(fields) => {
                    let fields =
                        fields.iter().map(|f| format!("{} = {}; ", f.name, self.simplest(&f.ty)));
                    format!("{{ {}}}", fields.collect::<String>())
                }
            },
        }
    }
}
