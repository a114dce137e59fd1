//! Guesses at the mistake behind a clash of types, each with what to do about it.

use super::count;
use crate::source::Span;
use crate::types::Typing;
use crate::types::data::DataId;
use crate::types::infer::{Because, COMPARISONS, Checker, Expected};
use crate::types::store::{Clash, TypeId, View};
use crate::types::tree::{Expr, ExprKind, Literal};

pub struct Mistake<'a> {
    pub expr: &'a Expr,
    pub expected: Expected,
    pub clash: Clash,
}

/// As much of a type as advice depends on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sort {
    Int,
    Float,
    Bool,
    Char,
    String,
    Unit,
    List,
    Array,
    Option,
    Ref,
    Function,
    Tuple(usize),
    Unknown,
    Other,
}

impl Checker<'_> {
    pub(super) fn sort(&self, ty: TypeId) -> Sort {
        match self.program.types.view(ty) {
            View::Data(DataId::FLOAT, _) => Sort::Float,
            _ if self.program.types.is_number(ty) => Sort::Int,
            View::Data(DataId::BOOL, _) => Sort::Bool,
            View::Data(DataId::CHAR, _) => Sort::Char,
            View::Data(DataId::STRING, _) => Sort::String,
            View::Data(DataId::LIST, _) => Sort::List,
            View::Data(DataId::ARRAY, _) => Sort::Array,
            View::Data(DataId::OPTION, _) => Sort::Option,
            View::Data(DataId::REF, _) => Sort::Ref,
            View::Arrow(..) => Sort::Function,
            View::Tuple([]) => Sort::Unit,
            View::Tuple(parts) => Sort::Tuple(parts.len()),
            View::Variable { components: [] } => Sort::Unknown,
            View::Variable { .. } | View::Data(..) => Sort::Other,
        }
    }

    /// The first guess that fits.
    pub(super) fn advice(&self, mistake: &Mistake) -> Option<String> {
        let guesses = [
            Self::simple_types,
            Self::negative_argument,
            Self::missing_else,
            Self::missing_separator,
            Self::tuple_for_arguments,
            Self::wrong_operator,
            Self::missing_arguments,
            Self::wrong_separator,
            Self::infinite_type,
            Self::missing_conversion,
            Self::one_type_only,
        ];
        let guess = guesses.iter().find_map(|guess| guess(self, mistake));
        guess.or_else(|| self.namesakes(mistake.clash))
    }

    pub(super) fn pattern_advice(
        &self,
        ty: TypeId,
        span: Span,
        expected: Expected,
        clash: Clash,
    ) -> Option<String> {
        let text = self.sources.text(span);
        match (self.sort(ty), self.sort(expected.ty)) {
            (_, Sort::Function) if matches!(expected.because, Because::Scrutinee(_)) => {
                Some("what is matched is a function; match its argument, or apply it first".into())
            }
            (_, Sort::Ref) => Some("match what the reference holds, as in `match !r with`".into()),
            (_, Sort::List) if text.contains(':') && !text.contains("::") => {
                Some("`::` takes a list apart, while `:` gives a type".into())
            }
            _ => self.namesakes(clash),
        }
    }

    fn sorts(&self, mistake: &Mistake) -> (Sort, Sort) {
        (self.sort(mistake.expr.ty), self.sort(mistake.expected.ty))
    }

    /// The function or operator that the expression is an argument of.
    fn callee(&self, mistake: &Mistake) -> Option<(&str, TypeId)> {
        let Because::Argument(function, ty) = mistake.expected.because else { return None };
        Some((self.excerpt(function).unwrap_or("f"), ty))
    }

    fn simple_types(&self, mistake: &Mistake) -> Option<String> {
        let (name, _) = self.callee(mistake).filter(|_| self.typing == Typing::Simple)?;
        COMPARISONS.contains(&name).then(|| "with `--stlc`, only ints can be compared".into())
    }

    /// `f -1`
    fn negative_argument(&self, mistake: &Mistake) -> Option<String> {
        let after = self.text_after(mistake.expr.span).trim_start_matches([' ', '\t']);
        let operand =
            after.strip_prefix(['-', '−']).filter(|_| self.sorts(mistake).0 == Sort::Function)?;
        let operand = operand.split(|c: char| !c.is_alphanumeric() && !"._'".contains(c)).next()?;
        let function = self.excerpt(mistake.expr.span).unwrap_or("f");
        (!operand.is_empty()).then(|| {
            format!("this reads as a subtraction; a negative argument needs parentheses: `{function} (-{operand})`")
        })
    }

    fn missing_else(&self, mistake: &Mistake) -> Option<String> {
        let whole = matches!(&mistake.expr.kind,
            ExprKind::If(_, otherwise) if otherwise.span == mistake.expr.span);
        let branch = matches!(mistake.expected.because, Because::NoElse(_));
        (whole || branch && self.sorts(mistake).0 != Sort::Function)
            .then(|| "add an `else` with the value for when the condition is false".into())
    }

    /// An argument that starts a line, no further right than its function.
    fn missing_separator(&self, mistake: &Mistake) -> Option<String> {
        let Because::Argument(function, _) = mistake.expected.because else { return None };
        let (span, column) = (mistake.expr.span, |span| self.sources.position(span).column);
        let named = self.sources.text(function).starts_with(char::is_alphabetic);
        (named
            && function.start < span.start
            && self.starts_line(span)
            && column(span) <= column(function))
        .then(|| super::misuse::MISSING_SEPARATOR.into())
    }

    /// `f(1, 2)` for `f 1 2`, or the other way round.
    fn tuple_for_arguments(&self, mistake: &Mistake) -> Option<String> {
        if let ExprKind::Apply(function, arguments) = &mistake.expr.kind
            && let ([argument], Sort::Function) = (&arguments[..], self.sorts(mistake).0)
        {
            return self.uncurried(self.excerpt(function.span)?, function.ty, argument);
        }
        let (name, ty) =
            self.callee(mistake).filter(|callee| callee.0.starts_with(char::is_alphabetic))?;
        match self.sorts(mistake) {
            (Sort::Tuple(_), Sort::Tuple(_)) => None,
            (Sort::Tuple(_), _) => self.uncurried(name, ty, mistake.expr),
            (_, Sort::Tuple(width)) if self.signature(ty).0 == [mistake.expected.ty] => {
                let parts: Vec<_> = ('a'..='h').take(width).map(String::from).collect();
                Some(format!("`{name}` takes one tuple, as in `{name} ({})`", parts.join(", ")))
            }
            _ => None,
        }
    }

    pub(super) fn uncurried(
        &self,
        name: &str,
        function: TypeId,
        argument: &Expr,
    ) -> Option<String> {
        let ExprKind::Tuple(parts) = &argument.kind else { return None };
        if !(2..=self.signature(function).0.len().min(8)).contains(&parts.len()) {
            return None;
        }
        let parts: Vec<_> = parts.iter().map(|part| self.as_argument(part.span)).collect();
        Some(format!(
            "`{name}` takes its arguments one after another, with no commas: `{name} {}`",
            parts.join(" ")
        ))
    }

    /// The source of an expression, in parentheses if an argument needs them.
    fn as_argument(&self, span: Span) -> String {
        let text = self.excerpt(span).unwrap_or("…");
        let simple = text.chars().all(|c| c.is_alphanumeric() || "._'…".contains(c));
        let enclosed =
            text.starts_with(['[', '"', '{', '(']) && text.ends_with([']', '"', '}', ')']);
        if simple || enclosed { text.into() } else { format!("({text})") }
    }

    fn wrong_operator(&self, mistake: &Mistake) -> Option<String> {
        let (operator, _) = self.callee(mistake)?;
        let (found, wanted) = self.sorts(mistake);
        let advice = match (operator, found) {
            ("+" | "@", Sort::String) => "`^` joins two strings",
            ("+" | "^", Sort::List) => "`@` joins two lists",
            ("@", _) if wanted == Sort::List && found != Sort::List => {
                "`@` joins two lists; `x :: list` puts one element in front, and `list @ [x]` at the end"
            }
            ("+" | "-", Sort::Char) => {
                "`Char.code` gives the number of a char, and `Char.chr` the char of a number"
            }
            ("mod", Sort::Float) => "`mod_float` gives the remainder of two floats",
            ("^", Sort::Int)
                if self
                    .text_after(mistake.expr.span)
                    .trim_start_matches([' ', '^'])
                    .starts_with(char::is_numeric) =>
            {
                "`^` joins two strings; `**` raises a float to a power"
            }
            ("!", Sort::Bool) => "`not` negates a bool, while `!` reads a reference",
            ("!" | ":=" | "incr" | "decr", _) if wanted == Sort::Ref && found != Sort::Ref => {
                match mistake.expr.kind {
                    ExprKind::Field(..) => {
                        "a mutable field is read with `r.field` and changed with `r.field <- value`"
                    }
                    ExprKind::Primitive(..) => {
                        "an element of an array is changed with `a.(i) <- value`"
                    }
                    _ => {
                        "a variable never changes; make a reference with `let x = ref 0`, read it with `!x` and change it with `x := 1`"
                    }
                }
            }
            ("+" | "-" | "*" | "/" | "^" | "@" | "+." | "-." | "*." | "/.", Sort::Unit) => {
                let ExprKind::Apply(function, arguments) = &mistake.expr.kind else { return None };
                let (function, last) = (self.excerpt(function.span)?, arguments.last()?);
                let last = self.excerpt(last.span)?;
                return Some(format!(
                    "a call binds tighter than `{operator}`, so its argument needs parentheses: `{function} ({last} {operator} …)`"
                ));
            }
            _ => return None,
        };
        Some(advice.into())
    }

    fn missing_arguments(&self, mistake: &Mistake) -> Option<String> {
        let ((Sort::Function, wanted), Clash::Different(..)) = (self.sorts(mistake), mistake.clash)
        else {
            return None;
        };
        let span = mistake.expr.span;
        let (parameters, _) = self.signature(mistake.expr.ty);
        let followed = self
            .text_after(span)
            .trim_start_matches(' ')
            .starts_with(|c: char| c.is_alphanumeric() || "([\"".contains(c));
        let keyword =
            ["in", "then", "else", "with", "do", "done", "end", "to", "and", "let", "mod"]
                .contains(&self.text_after(span).split_whitespace().next().unwrap_or_default());
        match (&mistake.expr.kind, self.callee(mistake)) {
            _ if wanted == Sort::Function => None,
            (_, Some((outer, _)))
                if followed
                    && !keyword
                    && outer.starts_with(char::is_alphabetic)
                    && self.excerpt(span).is_some_and(|text| !text.starts_with('(')) =>
            {
                let inner = self.excerpt(span)?;
                Some(format!("a call that is an argument needs parentheses: `{outer} ({inner} …)`"))
            }
            (ExprKind::Function(..), _) if self.sources.text(span).contains(['>', '.', '↦']) => {
                None
            }
            _ => Some(self.still_needed(span, &parameters)),
        }
    }

    pub(super) fn still_needed(&self, function: Span, parameters: &[TypeId]) -> String {
        match (parameters, self.excerpt(function)) {
            ([only], Some(text)) if self.sort(*only) == Sort::Unit => {
                format!("call the function: `{text} ()`")
            }
            ([only], _) => format!(
                "it is a function that still needs 1 argument, of type {}",
                self.show(*only)
            ),
            _ => {
                format!("it is a function that still needs {}", count(parameters.len(), "argument"))
            }
        }
    }

    /// `[1, 2]` in OCaml's reading, or `{ x = 1, y = 2 }`.
    fn wrong_separator(&self, mistake: &Mistake) -> Option<String> {
        let (ExprKind::Tuple(parts), span) = (&mistake.expr.kind, mistake.expr.span) else {
            return None;
        };
        let bare = parts.len() > 1 && parts[0].span.start == span.start;
        let enclosed = self.text_after(span).trim_start().starts_with([']', '|', '}']);
        (bare && enclosed)
            .then(|| "a comma makes a tuple here; `;` separates elements and fields".into())
    }

    fn infinite_type(&self, mistake: &Mistake) -> Option<String> {
        let Clash::Infinite(_, ty) = mistake.clash else { return None };
        Some(match self.sort(ty) {
            Sort::List => "a list and its elements are mixed up: `::` takes an element and a list, and `@` two lists",
            Sort::Function if self.callee(mistake).is_some_and(|(name, _)| Some(name) == self.excerpt(mistake.expr.span)) => {
                "no typed function can be applied to itself; `--untyped` lets `interp`, `step` and `derive` try"
            }
            Sort::Function => "check that every call has all its arguments, in the right order",
            _ => "a value that holds others of its own kind needs a declared type, as in `type t = Node of t list`",
        }.into())
    }

    fn missing_conversion(&self, mistake: &Mistake) -> Option<String> {
        let (expr, value) = (mistake.expr, self.as_argument(mistake.expr.span));
        let convert = |function: &str| Some(format!("convert it: `{function} {value}`"));
        let literal = matches!(expr.kind, ExprKind::Literal(_));
        let advice = match self.sorts(mistake) {
            (Sort::Ref, wanted) if wanted != Sort::Ref => {
                return Some(format!("read the reference: `!{value}`"));
            }
            (Sort::Int, Sort::Float) => {
                return Some(format!(
                    "ints and floats do not mix; convert the int: `float_of_int {value}`"
                ));
            }
            (Sort::Float, Sort::Int) => match self.callee(mistake) {
                Some(("+" | "-" | "*" | "/" | "<" | ">" | "<=" | ">=" | "=" | "<>", _)) => {
                    "ints and floats do not mix; convert the int with `float_of_int`, or write it as `2.0` where it is defined"
                }
                Some(("print_int", _)) => "`print_float` prints a float",
                Some(("abs", _)) => "`abs_float` is the same for a float",
                _ => {
                    return Some(format!(
                        "ints and floats do not mix; `int_of_float {value}` drops the fraction"
                    ));
                }
            },
            (Sort::Int, Sort::String) => return convert("string_of_int"),
            (Sort::Float, Sort::String) => return convert("string_of_float"),
            (Sort::Bool, Sort::String) => return convert("string_of_bool"),
            (Sort::Char, Sort::String) if literal => "a string is written in double quotes",
            (Sort::Char, Sort::String) => return convert("String.make 1"),
            (Sort::Char, Sort::Int) => return convert("Char.code"),
            (Sort::String, Sort::Char) if literal => {
                "a char is written in single quotes, as in `'a'`"
            }
            (Sort::String, Sort::Int) if !literal => return convert("int_of_string"),
            (Sort::String, _) if self.is_format(mistake.expected.ty) => {
                return Some(format!(
                    "a format must be a literal; print any string with `\"%s\" {value}`"
                ));
            }
            (Sort::String, Sort::List) => {
                "a string is not a list of chars; see the module `String`"
            }
            (Sort::List, Sort::Array) if literal_list(expr) => "an array is written `[|1; 2|]`",
            (Sort::List, Sort::Array) => return convert("Array.of_list"),
            (Sort::Array, Sort::List) => return convert("Array.to_list"),
            (Sort::Int, Sort::Bool) if matches!(expr.kind, ExprKind::Literal(Literal::Int(_))) => {
                "the truth values are `true` and `false`"
            }
            (Sort::Int, Sort::Bool) => {
                return Some(format!("a number is not a truth value; compare it: `{value} <> 0`"));
            }
            (Sort::Option, wanted)
                if wanted != Sort::Option && !matches!(expr.kind, ExprKind::Construct(..)) =>
            {
                "an option may be empty; take it apart with `match … with Some x -> … | None -> …`"
            }
            (found, Sort::Option) if found != Sort::Option => {
                return Some(format!("wrap it: `Some {value}`"));
            }
            (Sort::Bool, Sort::Unit) if self.is_equation(expr) => super::misuse::NO_ASSIGNMENT,
            (_, Sort::Unit) if self.callee(mistake).is_none() => {
                "to throw a value away, pass it to `ignore`"
            }
            _ => return None,
        };
        Some(advice.into())
    }

    /// A function that would be fine if it were polymorphic.
    fn one_type_only(&self, mistake: &Mistake) -> Option<String> {
        let Clash::Different(_, wanted) = mistake.clash else { return None };
        let Because::Argument(function, _) = mistake.expected.because else { return None };
        let name = self.excerpt(function)?;
        let origin =
            self.program.types.origin(wanted).filter(|origin| origin.file == function.file)?;
        let other_call = self.text_before(origin).trim_end().strip_suffix(name)?;
        if other_call.len() == function.start as usize || !name.starts_with(char::is_alphabetic) {
            return None;
        }
        Some(match self.typing {
            Typing::Simple => format!("with `--stlc`, `{name}` has one type for all its uses"),
            _ => format!(
                "`{name}` has one type for all its uses: only a function that `let` defines with its parameters is polymorphic, and only after its definition"
            ),
        })
    }

    /// Two types that print alike.
    fn namesakes(&self, clash: Clash) -> Option<String> {
        let Clash::Different(found, wanted) = clash else { return None };
        let [found, wanted] = [found, wanted]
            .map(|ty| Some(&self.program.data[self.program.types.as_data(ty)?].name));
        let name = found.filter(|_| found == wanted)?;
        Some(format!("two types are named `{name}`: each declaration makes a new one"))
    }
}

fn literal_list(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::List(..) | ExprKind::Construct(..))
}
