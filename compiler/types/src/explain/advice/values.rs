//! One kind of value taken for another.

use super::Mistake;
use crate::explain::misuse::NO_ASSIGNMENT;
use crate::explain::sort::Sort;
use crate::tree::ExprKind;

impl Mistake<'_> {
    fn value(&self) -> String {
        self.explainer.as_argument(self.expr.span)
    }

    pub(super) fn wrong_operator(&self) -> Option<String> {
        let exponent =
            self.following().trim_start_matches([' ', '^']).starts_with(char::is_numeric);
        let advice = match (self.callee()?.0, self.found) {
            ("+" | "@", Sort::String) => "`^` joins two strings",
            ("+" | "^", Sort::List) => "`@` joins two lists",
            ("@", found) if self.wanted == Sort::List && found != Sort::List => {
                "`@` joins two lists; add one element with `x :: list` or `list @ [x]`"
            }
            ("mod", Sort::Float) => "`mod_float` gives the remainder of two floats",
            ("^", Sort::Int) if exponent => "`^` joins two strings; `**` raises a float to a power",
            ("!", Sort::Bool) => "`not` negates a bool, while `!` reads a reference",
            _ => return None,
        };
        Some(advice.into())
    }

    pub(super) fn not_a_reference(&self) -> Option<String> {
        let advice = match self.expr.kind {
            _ if self.wanted != Sort::Ref || self.found == Sort::Ref => return None,
            ExprKind::Field(..) => "a mutable field is read with `r.x` and changed with `r.x <- 1`",
            ExprKind::Variable(_) => {
                "a variable never changes; after `let x = ref 0`, use `!x` and `x := 1`"
            }
            _ if self.value().contains(".(") => {
                "an element of an array is changed with `a.(i) <- 1`"
            }
            _ => return None,
        };
        Some(advice.into())
    }

    pub(super) fn mixed_numbers(&self) -> Option<String> {
        let advice = match (self.found, self.wanted, self.callee().map(|callee| callee.0)) {
            (Sort::Int, Sort::Float, _) => {
                format!("convert the int: `float_of_int {}`", self.value())
            }
            (Sort::Float, Sort::Int, Some("print_int")) => "`print_float` prints a float".into(),
            (Sort::Float, Sort::Int, Some("abs")) => "`abs_float` is `abs` for a float".into(),
            (Sort::Float, Sort::Int, Some(operator @ ("+" | "-" | "*" | "/")))
                if !self.explainer.names.as_in_notes =>
            {
                format!(
                    "`{operator}.` is `{operator}` for floats, and `float_of_int` converts an int"
                )
            }
            (
                Sort::Float,
                Sort::Int,
                Some("+" | "-" | "*" | "/" | "<" | ">" | "<=" | ">=" | "="),
            ) => {
                "convert the int with `float_of_int`, or define it as a float, such as `2.0`".into()
            }
            (Sort::Float, Sort::Int, _) => {
                format!("`int_of_float {}` drops the fraction", self.value())
            }
            _ => return None,
        };
        Some(format!("ints and floats do not mix; {advice}"))
    }

    pub(super) fn wrong_kind_of_value(&self) -> Option<String> {
        let literal = matches!(
            self.expr.kind,
            ExprKind::Literal(_) | ExprKind::List(..) | ExprKind::Construct(..)
        );
        let advice = match (self.found, self.wanted) {
            (Sort::Char, Sort::String) if literal => "a string is written in double quotes",
            (Sort::String, Sort::Char) if literal => {
                "a char is written in single quotes, as in `'a'`"
            }
            (Sort::List, Sort::Array) if literal => "an array is written `[|1; 2|]`",
            (Sort::Int, Sort::Bool) if literal => "the truth values are `true` and `false`",
            (Sort::String, Sort::List) => {
                "a string is not a list of chars; see the module `String`"
            }
            (Sort::Option, wanted) if wanted != Sort::Option && !literal => {
                "an option may be empty; take it apart with `match … with Some x -> … | None -> …`"
            }
            (Sort::Bool, Sort::Unit) if self.explainer.is_equation(self.expr) => NO_ASSIGNMENT,
            (_, Sort::Unit) if self.callee().is_none() => {
                "to throw a value away, pass it to `ignore`"
            }
            _ => return None,
        };
        Some(advice.into())
    }

    pub(super) fn missing_conversion(&self) -> Option<String> {
        let value = self.value();
        let conversion = match (self.found, self.wanted) {
            (Sort::Ref, Sort::Ref) | (Sort::Option, Sort::Option) => return None,
            (Sort::Ref, _) => return Some(format!("read the reference: `!{value}`")),
            (Sort::Int, Sort::Bool) => return Some(format!("compare the number: `{value} <> 0`")),
            (Sort::String, _) if self.explainer.is_format(self.expected.ty) => {
                return Some(format!(
                    "a format must be a literal; print any string with `\"%s\" {value}`"
                ));
            }
            (Sort::Int, Sort::String) => "string_of_int",
            (Sort::Float, Sort::String) => "string_of_float",
            (Sort::Bool, Sort::String) => "string_of_bool",
            (Sort::Char, Sort::String) => "String.make 1",
            (Sort::Char, Sort::Int) => "Char.code",
            (Sort::String, Sort::Int) if !value.starts_with('"') => "int_of_string",
            (Sort::List, Sort::Array) => "Array.of_list",
            (Sort::Array, Sort::List) => "Array.to_list",
            (_, Sort::Option) => "Some",
            _ => return None,
        };
        Some(format!("convert it: `{conversion} {value}`"))
    }
}
