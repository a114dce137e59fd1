//! Values used as what they are not: called, projected, taken fields from, or thrown away.

use super::Explainer;
use super::sort::Sort;
use super::unbound::closest;
use super::{count, habits, listed, placeholders};
use crate::coverage::Case;
use crate::data::{ConstructorId, DataId};
use crate::primitive::Primitive;
use crate::print::Printer;
use crate::resolve::{Home, Space};
use crate::store::{TypeId, View};
use crate::tree::{Expr, ExprKind, Pattern, PatternKind};
use stilt_syntax::diagnostic::{Diagnostic, Suggestion};
use stilt_syntax::source::Span;
use stilt_syntax::tree::{self as syntax, Name, Path};

pub const MISSING_SEPARATOR: &str =
    "a new line ends nothing: put `;` between statements, and `in` or `;;` after a `let`";
pub const NO_ASSIGNMENT: &str =
    "`=` compares; a reference is changed with `r := value`, and a field or an element with `<-`";

impl Explainer<'_> {
    /// `function` has been given `taken` arguments, which leaves `result`, and then one more.
    pub fn application(
        &self,
        function: (TypeId, Span),
        taken: usize,
        result: (TypeId, Span),
        argument: Span,
    ) -> Diagnostic {
        let (title, label) = if taken == 0 {
            (format!("{} is not a function", self.quote(function.1, "this")), "")
        } else {
            let (name, taken) = (self.quote(function.1, "here"), count(taken, "argument"));
            (
                format!("the function {name} takes {taken}, but is given more"),
                ", which is not a function",
            )
        };
        let mut error = Diagnostic::error(title)
            .label(result.1, format!("this has type {}{label}", self.show(result.0)))
            .label(self.first_line(argument), "but this is passed to it");
        let misread = self.misreading(result.1, argument);
        let advice =
            misread.map(String::from).or_else(|| self.juxtaposition(result, argument, taken));
        let callee =
            || format!("{} has type {}", self.quote(function.1, "it"), self.show(function.0));
        error.hints.extend(advice.or_else(|| (taken > 0).then(callee)));
        error
    }

    /// Why what follows a call may never have been meant as its argument.
    pub fn misreading(&self, call: Span, argument: Span) -> Option<&'static str> {
        let next_line = self.starts_line(argument) && argument.start > call.start;
        habits::infix_word(self.sources.text(argument)).or(next_line.then_some(MISSING_SEPARATOR))
    }

    /// What may have been meant by writing `argument` after a value that is not a function.
    fn juxtaposition(
        &self,
        (ty, span): (TypeId, Span),
        argument: Span,
        taken: usize,
    ) -> Option<String> {
        let whole = self.excerpt(span).unwrap_or("a");
        let index = self
            .excerpt(argument)
            .and_then(|text| text.strip_prefix(['[', '('])?.strip_suffix([']', ')']));
        Some(match (self.sort(ty), index) {
            (Sort::Unit, _) if taken > 0 && argument.start > span.start => {
                "put parentheses around an argument of several words, and `;` between statements"
                    .into()
            }
            _ if taken > 0 => return None,
            (Sort::Array, Some(index)) => format!("an element of an array is `{whole}.({index})`"),
            (Sort::String, Some(index)) => format!("a char of a string is `{whole}.[{index}]`"),
            (Sort::List, Some(index)) => {
                format!("an element of a list is `List.nth {whole} {index}`")
            }
            (Sort::Int | Sort::Float, _) => "an operator is missing; a product needs `*`".into(),
            _ => return None,
        })
    }

    pub fn projection(&self, tuple: &Expr, position: u32, span: Span) -> Diagnostic {
        let label =
            format!("{} has type {}", self.quote(tuple.span, "the left side"), self.show(tuple.ty));
        let error = |title| Diagnostic::error(title).label(span, label);
        match self.sort(tuple.ty) {
            Sort::Tuple(width) => error(format!("this tuple has no component {position}"))
                .hint(format!("its components are `.1` to `.{width}`")),
            Sort::List => error(format!("`.{position}` needs a tuple"))
                .hint("take a list apart with `match`, or use `List.nth`"),
            _ => error(format!("`.{position}` needs a tuple")),
        }
    }

    pub fn arity(&self, id: ConstructorId, given: usize, span: Span) -> Diagnostic {
        let constructor = &self.program.constructors[id];
        let (name, arity) = (&constructor.name, constructor.fields.len());
        let title = format!("the constructor `{name}` takes {}", count(arity, "argument"));
        let declared = Printer::brief().print_constructor(self.program, id);
        let parts = placeholders(arity);
        let hint = match arity {
            0 => format!("write `{name}` alone"),
            1 => format!("write `{name} a`, or `(fun a -> {name} a)` where a function is needed"),
            _ => format!("it is declared as `{declared}`, so write `{name} ({parts})`"),
        };
        Diagnostic::error(title)
            .label(span, format!("given {} here", count(given, "argument")))
            .hint(hint)
    }

    pub fn absent_field(&self, data: DataId, name: &Name) -> Diagnostic {
        let record = &self.program.data[data];
        let fields = if record.opaque { &[] } else { self.program.fields(data) };
        let names = || fields.iter().map(|field| &*field.name);
        let error =
            Diagnostic::error(format!("the type `{}` has no field `{}`", record.name, name.text))
                .label(name.span, "");
        match closest(&name.text, names()) {
            Some(meant) => error.suggest(name.span, Some(Suggestion::meant([meant]))),
            None if fields.is_empty() => {
                error.hint("only the functions of its module can look inside it")
            }
            None => error.hint(format!("it has {}", listed(names()))),
        }
    }

    pub fn missing_fields(&self, data: DataId, missing: &[u32], span: Span) -> Diagnostic {
        let names = missing.iter().map(|&index| &*self.program.fields(data)[index as usize].name);
        let fields = if missing.len() == 1 { "field" } else { "fields" };
        Diagnostic::error(format!("this record lacks the {fields} {}", listed(names)))
            .label(span, format!("a `{}` needs every field", self.program.data[data].name))
            .hint("`{ r with … }` takes the other fields from a record `r`")
    }

    /// If the field is unknown and the value is plainly not a record.
    pub fn no_fields(&self, record: &Expr, field: &Path) -> Option<Diagnostic> {
        let module = match self.sort(record.ty) {
            Sort::String => "String",
            Sort::List => "List",
            Sort::Array => "Array",
            _ => return None,
        };
        let name = &*field.name.text;
        if !field.modules.is_empty() || self.names.has(&Home::Scope, Space::Field, name) {
            return None;
        }
        let value = self.excerpt(record.span).unwrap_or("x");
        let error = Diagnostic::error(format!(
            "a value of type {} has no field `{name}`",
            self.show(record.ty)
        ))
        .label(field.span(), "only a record has fields")
        .hint(format!("there are no methods; call a function, as in `{module}.length {value}`"));
        Some(error)
    }

    /// `{ x = 1, y = 2 }`, which reads as one field that holds a tuple.
    pub fn commas(&self, data: DataId, value: &syntax::Expr) -> Option<Diagnostic> {
        let syntax::ExprKind::Tuple(parts) = &value.kind else { return None };
        let second = parts.get(1).filter(|_| parts[0].span.start == value.span.start)?.span;
        let (name, _) = self.sources.text(second).split_once('=')?;
        let error = Diagnostic::error("the fields of a record are separated by `;`")
            .label(second, "after a comma, this is part of a tuple");
        self.program.fields(data).iter().any(|field| field.name == name.trim()).then_some(error)
    }

    pub(super) fn is_equation(&self, expr: &Expr) -> bool {
        matches!(expr.kind, ExprKind::Primitive(Primitive::Equal, _))
    }

    /// If the statement has a value that is worth something.
    pub fn discarded(&self, expr: &Expr) -> Option<Diagnostic> {
        let hint = match self.sort(expr.ty) {
            Sort::Unit | Sort::Unknown => return None,
            Sort::Function => self.uncurried_call(expr).unwrap_or_else(|| self.still_needed(expr)),
            _ if self.is_equation(expr) => NO_ASSIGNMENT.into(),
            _ => "name it with `let`, or pass it to `ignore` if that is meant".into(),
        };
        let warning = Diagnostic::warning("this value is thrown away").label(
            self.first_line(expr.tail_span()),
            format!("this has type {}, not `unit`", self.show(expr.ty)),
        );
        Some(warning.hint(hint))
    }

    pub fn unreachable(&self, earlier: &[Case], arm: &Pattern) -> Diagnostic {
        let warning = Diagnostic::warning("this arm is unreachable")
            .label(arm.span, "earlier arms match all that this does");
        let catches_all = |it: &&Case| !it.is_guarded && self.program.is_inert(it.pattern);
        let Some(Case { pattern, .. }) = earlier.iter().find(catches_all) else { return warning };
        let warning = warning.label(pattern.span, "this matches every value");
        let nested =
            self.sources.position(arm.span).column < self.sources.position(pattern.span).column;
        match (&pattern.kind, self.program.types.view(pattern.ty)) {
            _ if nested && self.starts_arm_line(arm.span) => {
                warning.hint("an inner `match` takes all the arms after it; put it in parentheses")
            }
            (PatternKind::Variable(variable), View::Variable { .. } | View::Data(..)) => {
                let name = &self.program.variables[*variable].name;
                let instead = format!("to compare, write `v when v = {name}`");
                warning.hint(format!("a name in a pattern binds a new variable; {instead}"))
            }
            _ => warning,
        }
    }

    fn starts_arm_line(&self, pattern: Span) -> bool {
        self.text_before(pattern).trim_end_matches([' ', '\t', '|']).ends_with(['\n', '\r'])
    }
}
