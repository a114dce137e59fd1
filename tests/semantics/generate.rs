//! Well-typed terms as fully parenthesised text, in every notation.
//!
//! The few names clash often, with each other and with predefined ones, to provoke capture.

use fastrand::Rng;
use std::fmt::{self, Display};
use stilt::Reading;

/// The declarations that every term may use.
pub const PRELUDE: &str = "type shape = Box of int * bool | Dot | Ring of shape \
    type 'a point = { east : int; north : 'a } type counter = { mutable hits : int; on : bool } \
    exception Oops of int ;; ";

const NAMES: [&str; 6] = ["x", "y", "x'", "f", "abs", "not"];

#[derive(Clone, PartialEq)]
pub enum Type {
    Int,
    Bool,
    Float,
    Unit,
    Shape,
    Text,
    Point(Box<Type>),
    Counter,
    Ref(Box<Type>),
    Pair(Box<Type>, Box<Type>),
    List(Box<Type>),
    Option(Box<Type>),
    Arrow(Box<Type>, Box<Type>),
    /// That of the parameter `u1`, `u2`, … of a polymorphic function around the term.
    Parameter(u32),
}

impl Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Int => write!(out, "int"),
            Self::Bool => write!(out, "bool"),
            Self::Float => write!(out, "float"),
            Self::Unit => write!(out, "unit"),
            Self::Shape => write!(out, "shape"),
            Self::Text => write!(out, "string"),
            Self::Point(a) => write!(out, "({a} point)"),
            Self::Counter => write!(out, "counter"),
            Self::Ref(a) => write!(out, "({a} ref)"),
            Self::Pair(a, b) => write!(out, "({a} * {b})"),
            Self::List(a) => write!(out, "({a} list)"),
            Self::Option(a) => write!(out, "({a} option)"),
            Self::Arrow(a, b) => write!(out, "({a} -> {b})"),
            Self::Parameter(_) => write!(out, "_"),
        }
    }
}

pub fn arrow(from: &Type, to: &Type) -> Type {
    Type::Arrow(from.clone().into(), to.clone().into())
}

/// A variable with no type hides the outer ones of its name, and is not to be used.
pub type Context = Vec<(&'static str, Option<Type>)>;

pub fn with(context: &Context, name: &'static str, ty: &Type) -> Context {
    [&context[..], &[(name, Some(ty.clone()))]].concat()
}

pub fn hiding(context: &Context, name: &'static str) -> Context {
    [&context[..], &[(name, None)]].concat()
}

pub struct Generator {
    pub rng: Rng,
    pub reading: Reading,
    /// Whether it uses references, exceptions and printing.
    pub has_effects: bool,
    /// How many polymorphic functions are around the term.
    pub parameters: u32,
    /// `+` has been bound to a function on ints.
    pub rebinds_plus: bool,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        let reading =
            [Reading::Stilt, Reading::Stilt, Reading::Ml, Reading::Mml][seed as usize % 4];
        Self {
            rng: Rng::with_seed(seed),
            reading,
            has_effects: !seed.is_multiple_of(3),
            parameters: 0,
            rebinds_plus: false,
        }
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    /// So many different names.
    pub fn names<const N: usize>(&mut self) -> [&'static str; N] {
        let mut names = NAMES;
        self.rng.shuffle(&mut names);
        std::array::from_fn(|index| names[index])
    }

    /// A type without functions.
    pub fn data_type(&mut self, depth: u32) -> Type {
        match self.rng.u32(..if depth == 0 { 7 } else { 11 }) {
            0 | 1 if self.parameters > 0 => Type::Parameter(self.rng.u32(1..=self.parameters)),
            0..3 => Type::Int,
            3..7 => self.pick(&[
                Type::Bool,
                Type::Bool,
                Type::Float,
                Type::Unit,
                Type::Shape,
                Type::Text,
            ]),
            7 => Type::Pair(self.data_type(depth - 1).into(), self.data_type(depth - 1).into()),
            8 => Type::List(self.data_type(depth - 1).into()),
            9 => Type::Point(self.data_type(depth - 1).into()),
            _ => Type::Option(self.data_type(depth - 1).into()),
        }
    }

    pub fn any_type(&mut self) -> Type {
        let ty = self.data_type(1);
        match self.rng.u32(..9) {
            0..3 => arrow(&self.data_type(0), &ty),
            3 if self.has_effects => Type::Ref(ty.into()),
            4 if self.has_effects => Type::Counter,
            _ => ty,
        }
    }

    pub fn term(&mut self, context: &Context, ty: &Type, depth: u32) -> String {
        let visible =
            |name: &&str| context.iter().rfind(|entry| entry.0 == *name).map(|entry| &entry.1);
        let predefined = |name: &&str| match *name {
            "abs" => Some(arrow(&Type::Int, &Type::Int)),
            "not" => Some(arrow(&Type::Bool, &Type::Bool)),
            _ => None,
        };
        let fits =
            |name: &&str| visible(name).cloned().unwrap_or(predefined(name)).as_ref() == Some(ty);
        let variables: Vec<_> = NAMES.into_iter().filter(fits).collect();
        let text = match self.rng.u32(..if self.has_effects { 11 } else { 9 }) {
            choice if !variables.is_empty() && (depth == 0 || choice == 0) => {
                self.pick(&variables).into()
            }
            choice if depth == 0 || choice < 3 => {
                self.introduction(context, ty, depth.saturating_sub(1))
            }
            3..6 => self.elimination(context, ty, depth - 1),
            6 if self.rng.bool() => self.scoping(context, ty, depth - 1),
            6 | 7 => self.definition(context, ty, depth - 1),
            8 => self.library(context, ty, depth - 1),
            _ => self.effect(context, ty, depth - 1),
        };
        format!("({text})")
    }

    fn introduction(&mut self, context: &Context, ty: &Type, depth: u32) -> String {
        let choice = if depth == 0 { self.rng.u32(..2) } else { self.rng.u32(1..5) };
        let operator = self.pick(&["+", "-", "*", "+", "-", "/"]);
        let operator =
            if self.rebinds_plus && *ty == Type::Float && operator == "+" { "-" } else { operator };
        let comparison = self.pick(&["=", "<>", "<", ">", "<=", ">="]);
        let (number, compared, empty) = (self.rng.i64(-3..9), self.data_type(1), self.empty_list());
        let separator = if self.reading == Reading::Ml { ";" } else { self.pick(&[",", ";"]) };
        let is_ocaml = self.reading == Reading::Ml;
        let dot = if is_ocaml && *ty == Type::Float { "." } else { "" };
        let mut term = |ty: &Type| self.term(context, ty, depth);
        match (ty, choice) {
            (Type::Int, 0 | 1) => number.to_string(),
            (Type::Float, 0 | 1) if number == 8 && !is_ocaml => "pi".into(),
            (Type::Float, 0 | 1) => format!("{number}.5"),
            (Type::Int | Type::Float, 2 | 3) => {
                format!("{} {operator}{dot} {}", term(ty), term(ty))
            }
            (Type::Int | Type::Float, _) if number < 3 => format!("-{dot} {}", term(ty)),
            (Type::Int, _) if number < 5 => format!("{} mod {}", term(ty), term(ty)),
            (Type::Int, _) => format!("compare {} {}", term(&compared), term(&compared)),
            (Type::Float, _) => format!("sqrt {}", term(ty)),
            (Type::Bool, 0 | 1) => (number > 2).to_string(),
            (Type::Bool, 2) => {
                format!("{} {} {}", term(ty), if number > 2 { "&&" } else { "||" }, term(ty))
            }
            (Type::Bool, _) => format!("{} {comparison} {}", term(&compared), term(&compared)),
            (Type::Unit, 0 | 1) => String::new(),
            (Type::Unit, _) => format!("if {} then {}", term(&Type::Bool), term(ty)),
            (Type::Shape, 0) => "Dot".into(),
            (Type::Shape, 1 | 2) => format!("Box ({}, {})", term(&Type::Int), term(&Type::Bool)),
            (Type::Shape, _) => format!("Ring {}", term(ty)),
            (Type::Text, 0..3) => {
                format!("\"{}\"", ["", "a", "b c"][number.rem_euclid(3) as usize])
            }
            (Type::Text, 3) => format!("{} ^ {}", term(ty), term(ty)),
            (Type::Text, _) => format!("string_of_int {}", term(&Type::Int)),
            (Type::Point(a), 0..3) => {
                format!("{{ north = {}; east = {} }}", term(a), term(&Type::Int))
            }
            (Type::Point(a), _) => {
                format!("{{ {} with north = {} }}", term(&Type::Point(compared.into())), term(a))
            }
            (Type::Counter, _) => {
                format!("{{ hits = {}; on = {} }}", term(&Type::Int), term(&Type::Bool))
            }
            (Type::Ref(a), _) => format!("ref {}", term(a)),
            (Type::Pair(a, b), _) => format!("{}, {}", term(a), term(b)),
            (Type::List(_), 0) => empty.into(),
            (Type::List(a), 1 | 2) => format!("[{}{separator} {}]", term(a), term(a)),
            (Type::List(a), _) => format!("{} :: {}", term(a), term(ty)),
            (Type::Option(_), 0) => "None".into(),
            (Type::Option(a), _) => format!("Some {}", term(a)),
            (Type::Parameter(number), _) => format!("u{number}"),
            (Type::Arrow(from, to), _) => self.function(context, from, to, depth),
        }
    }

    fn empty_list(&mut self) -> &'static str {
        if self.reading == Reading::Ml { "[]" } else { self.pick(&["nil", "[]"]) }
    }

    fn function(&mut self, context: &Context, from: &Type, to: &Type, depth: u32) -> String {
        let [x, y] = self.names();
        match (self.rng.u32(..8), to) {
            (0, _) => format!("function {}", self.arms(context, from, to, depth)),
            (choice, _) if self.reading == Reading::Ml => match to {
                Type::Arrow(second, result) if choice < 5 => {
                    let inner = with(&with(context, x, from), y, second);
                    format!("fun {x} {y} -> {}", self.term(&inner, result, depth))
                }
                _ => format!(
                    "fun ({x} : {from}) -> {}",
                    self.term(&with(context, x, from), to, depth)
                ),
            },
            (1, _) => format!(
                "rec {y} {x}. {}",
                self.term(&with(&hiding(context, y), x, from), to, depth)
            ),
            (2..5, Type::Arrow(second, result)) => {
                let body = self.term(&with(&with(context, x, from), y, second), result, depth);
                self.pick(&[format!("λ{x}, {y}. {body}"), format!("fun {x} {y} -> {body}")])
            }
            _ => {
                let head = [
                    format!("λ{x}."),
                    format!("\\{x}:{from}."),
                    format!("fun {x} ->"),
                    format!("lambda {x}."),
                    format!("{x} ↦"),
                ];
                format!("{} {}", self.pick(&head), self.term(&with(context, x, from), to, depth))
            }
        }
    }

    fn elimination(&mut self, context: &Context, ty: &Type, depth: u32) -> String {
        let (choice, other, data) = (self.rng.u32(..10), self.any_type(), self.data_type(1));
        let is_ocaml = self.reading == Reading::Ml;
        let mut term = |ty: &Type| self.term(context, ty, depth);
        match choice {
            0 | 1 => format!("{} {}", term(&arrow(&other, ty)), term(&other)),
            2 => format!(
                "{} {} {}",
                term(&arrow(&other, &arrow(&data, ty))),
                term(&other),
                term(&data)
            ),
            3 => format!("if {} then {} else {}", term(&Type::Bool), term(ty), term(ty)),
            4 if is_ocaml => format!("snd {}", term(&Type::Pair(other.into(), ty.clone().into()))),
            4 => format!("{}.2", term(&Type::Pair(other.into(), ty.clone().into()))),
            5 => format!("fst {}", term(&Type::Pair(ty.clone().into(), other.into()))),
            6 => format!("{}; {}", term(&Type::Unit), term(ty)),
            7 => format!("{} : {ty}", term(ty)),
            _ => format!("match {} with {}", term(&data), self.arms(context, &data, ty, depth)),
        }
    }

    fn arms(&mut self, context: &Context, subject: &Type, ty: &Type, depth: u32) -> String {
        let [x, y] = self.names();
        let (pattern, inner) = match subject {
            Type::Int => (format!("(-1 | 2 | 3) as {x}"), with(context, x, subject)),
            Type::Shape => {
                (format!("Ring (Box ({x}, _)) | Box ({x}, true)"), with(context, x, &Type::Int))
            }
            Type::Pair(a, b) => (format!("{x}, {y}"), with(&with(context, x, a), y, b)),
            Type::List(a) => (format!("{x} :: {y}"), with(&with(context, x, a), y, subject)),
            Type::Point(a) => (format!("{{ east = 0 | 1 | 2; north = {x} }}"), with(context, x, a)),
            Type::Option(a) => (format!("Some {x}"), with(context, x, a)),
            _ => (x.into(), with(context, x, subject)),
        };
        let guard =
            self.rng.bool().then(|| format!(" when {}", self.term(&inner, &Type::Bool, depth)));
        let styles = [("->", "|"), ("=>", "|"), ("=>", ","), ("↦", "|"), ("↦", ",")];
        let (arrow, separator) =
            if self.reading == Reading::Ml { styles[0] } else { self.pick(&styles) };
        let first = format!(
            "{pattern}{} {arrow} {}",
            guard.unwrap_or_default(),
            self.term(&inner, ty, depth)
        );
        if self.rng.u32(..20) == 0 {
            return first;
        }
        format!("{first} {separator} _ {arrow} {}", self.term(context, ty, depth))
    }

    fn definition(&mut self, context: &Context, ty: &Type, depth: u32) -> String {
        let ([f, g, x], a, b) = (self.names(), self.any_type(), self.any_type());
        let (choice, sees_itself) = (self.rng.u32(..5), self.reading != Reading::Ml);
        let mut term = |context: &Context, ty: &Type| self.term(context, ty, depth);
        let counting = with(&hiding(&hiding(context, f), g), x, &Type::Int);
        let after_loop = with(&hiding(&hiding(context, f), g), x, &a);
        match choice {
            0 => format!("let {x} = {} in {}", term(context, &a), term(&with(context, x, &a), ty)),
            1 => {
                let inner = with(&with(context, f, &a), g, &b);
                format!(
                    "let {f} = {} and {g} = {} in {}",
                    term(context, &a),
                    term(context, &b),
                    term(&inner, ty)
                )
            }
            2 => {
                let inside =
                    with(&if sees_itself { hiding(context, f) } else { context.clone() }, x, &a);
                format!(
                    "let {f} {x} = {} in {}",
                    term(&inside, &b),
                    term(&with(context, f, &arrow(&a, &b)), ty)
                )
            }
            3 => format!(
                "let rec {f} = function 0 -> {} | {x} -> {f} ({x} - 1) in let {x} = {f} 2 in {}",
                term(&hiding(context, f), &a),
                term(&after_loop, ty),
            ),
            _ => format!(
                "let rec {f} {x} = if {x} < 1 then {} else {g} ({x} - 1) and {g} {x} = {f} {x} in let {x} = {g} 1 in {}",
                term(&counting, &a),
                term(&after_loop, ty),
            ),
        }
    }
}
