//! What to do about the slips that people make in this language's own syntax.

use super::habits::{ANONYMOUS, MATCH};
use super::{Expected, Site};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::token::Kind;

const BOTH: &str = "`and` joins definitions; for both of two conditions, write `&&`";
const BAR: &str = "each arm of a `match` starts with `|`";

pub fn add(site: &Site, error: Diagnostic) -> Diagnostic {
    if let Some(hint) = wrong_case(site) {
        return error.hint(hint);
    }
    if let Some(hint) = misplaced(site).or_else(|| left_over(site)).or_else(|| missing(site)) {
        return error.hint(hint);
    }
    match (site.expected, site.opening) {
        (Expected::Token(Kind::In), Some(at))
            if site.kind(at - 1) == Kind::Semicolon && site.column(at) == 1 =>
        {
            error
                .label(site.span(at - 1), "this `;` makes the `let` part of the same expression")
                .hint("to end the definition before it, remove the `;` or write `;;`")
        }
        (Expected::Token(Kind::In), _) => suggest_place(site, Kind::In, error)
            .hint("inside an expression, a definition is written `let x = … in …`"),
        (Expected::Token(closer), _) if closer.is_closer() => suggest_place(site, closer, error),
        _ => error,
    }
}

fn suggest_place(site: &Site, missing: Kind, error: Diagnostic) -> Diagnostic {
    match outdent(site) {
        Some(gap) => {
            error.label(gap, format!("by the indentation, {} belongs here", site.spell(missing)))
        }
        None => error,
    }
}

/// The end of the last line that is indented under the opening token.
fn outdent(site: &Site) -> Option<Span> {
    let opening = site.opening?;
    let margin = site.column(site.line_start(opening));
    let next = (opening + 1..=0).find(|&at| {
        site.token(at).starts_line
            && site.column(at) <= margin
            && site.kind(at - 1).ends_expression()
            && !matches!(
                site.kind(at),
                Kind::Bar | Kind::And | Kind::Else | Kind::Then | Kind::With | Kind::Eof
            )
            && (at == 0 || !site.kind(at).is_closer())
    })?;
    let last = site.span(next - 1);
    Some(Span { start: last.end, ..last })
}

fn wrong_case(site: &Site) -> Option<String> {
    use Expected::*;
    let small = site.text(0).to_lowercase();
    match (site.expected, site.kind(0)) {
        (Parameter | Name | Field | TypeName | Type, Kind::Upper) => {
            Some(format!("only constructors and modules start with a capital: write `{small}`"))
        }
        (Constructor | Module, Kind::Lower) if site.kind(-1) != Kind::Dot => {
            Some("constructors and modules start with a capital letter".into())
        }
        (Item, Kind::Bar | Kind::Of) if site.definition() == Some(Kind::Type) => {
            Some("constructors start with a capital letter: `type t = A | B of int`".into())
        }
        _ => None,
    }
}

/// Advice that follows from the token that was found, in or after an expression.
fn misplaced(site: &Site) -> Option<&'static str> {
    use Kind::*;
    let (previous, starts_line) = (site.kind(-1), site.token(0).starts_line);
    let wants_expression = site.expected == Expected::Expression;
    let after_expression = previous.ends_expression() && site.expected != Expected::Pattern;
    Some(match site.kind(0) {
        _ if matches!(site.expected, Expected::Token(Equal | Arrow | Dot | Colon)) => return None,
        Else if previous == Semicolon => "remove the `;` before `else`",
        Else if after_expression && site.opener() != Some(If) && site.follows(&[Then]) => {
            "a `;` ends an `if`: put a branch of several steps in `begin … end`"
        }
        LeftArrow => {
            "`<-` sets `r.field` or `a.(i)`; for a variable, write `let x = ref 0` and `x := …`"
        }
        MapsTo => "`↦` follows one name; for more, write `λx y. …` or `fun (x, y) -> …`",
        Fun | Function | If | Match | Try if after_expression && !starts_line => {
            "as an argument, this needs parentheses around it: `f (fun x -> …)`, `f (if …)`"
        }
        If | Match | Try | For | While | Assert
            if after_expression && site.column(0) > 1 && site.expected != Expected::Token(In) =>
        {
            "to do one thing after another, put `;` between them"
        }
        Arrow | DoubleArrow
            if after_expression
                && site.opener() != Some(LeftParen)
                && site.follows(&[With, Function]) =>
        {
            BAR
        }
        Arrow | DoubleArrow if after_expression => ANONYMOUS,
        Underscore if after_expression && starts_line => BAR,
        Underscore if wants_expression || after_expression => "`_` can stand only in a pattern",
        Dot if wants_expression && site.kind(1) == Literal => "a float starts with a digit: `0.5`",
        Turnstile if site.kind(1) == Literal && site.follows(&[With, Function]) => {
            "`|-` is for judgements: put a space after the `|`"
        }
        Turnstile if after_expression => {
            "only a context stands before `|-`, as in `x : int |- x + 1`; `;;` ends a phrase"
        }
        And if after_expression => BOTH,
        Colon | Comma(_)
            if site.opener() == Some(LeftBrace) && site.expected != Expected::Token(With) =>
        {
            "fields are parted by `;`: `{ x = 1; y = 2 }`, of the type `{ x : int; y : int }`"
        }
        Colon if matches!(site.expected, Expected::Item | Expected::Token(In)) => {
            "an annotation needs parentheses, `(e : T)`, and a list is built with `::`"
        }
        DoubleSemicolon if site.opening.is_some() && site.opener() != Some(Let) => {
            "`;;` ends a whole definition; between two steps write `;`"
        }
        _ => return None,
    })
}

/// Advice for a token that is left over after a whole phrase.
fn left_over(site: &Site) -> Option<&'static str> {
    use Kind::*;
    Some(match site.kind(0) {
        _ if site.expected != Expected::Item => return None,
        Bar => "`|` parts the arms of a `match`; for either of two conditions, write `||`",
        In => "this `in` has no `let`: only `let x = …` can be followed by `in`",
        End => {
            "only `begin`, `struct` and `sig` have an `end`; `let`, `if` and `match` need nothing"
        }
        Done => "only the `do` of a loop is closed by `done`",
        Semicolon => "a definition needs no `;` after it",
        kind if kind.is_closer() => "nothing is open for it to close: remove it",
        kind if kind.starts_expression() => {
            "put `;;` before an expression that follows a definition, or write `let () = …`"
        }
        _ => return None,
    })
}

/// Advice that follows from what was expected.
fn missing(site: &Site) -> Option<&'static str> {
    use Kind::*;
    Some(match (site.expected, site.kind(-1), site.kind(0)) {
        (Expected::Token(Arrow), ..) => missing_arrow(site),
        (Expected::Token(Equal), ..) => return missing_equals(site),
        (Expected::Token(Dot), ..) if site.opening.is_some() => {
            "a dot ends the parameters: `λx. x + 1`"
        }
        (Expected::Token(Then), ..) => "a conditional is written `if a then … else …`",
        (Expected::Token(With), ..) if site.opener() == Some(Match) => MATCH,
        (Expected::Token(With), ..) if site.opener() == Some(LeftBrace) => {
            "a record is written `{ x = 1; y = 2 }`, and a changed copy `{ r with x = 1 }`"
        }
        (Expected::Token(Colon), _, Equal) => "in a type, a field is declared as `x : int`",
        (Expected::Type, _, LeftBracket) => "a list type is written `int list`",
        (Expected::Type, RightParen, _) => "a tuple type is written `int * bool`",
        (Expected::Type, LeftParen, RightParen) => "the type of `()` is `unit`",
        (Expected::Parameter, _, Arrow) => "a function of nothing takes `()`: `fun () -> …`",
        (Expected::Parameter, _, Bar) => "for several cases, write `function` in place of `fun`",
        (Expected::Expression, In, _) => {
            "`in` needs an expression after it; a definition at the top level has no `in`"
        }
        (Expected::Expression, Comma(_), found) if found.is_closer() => "remove the last `,`",
        (Expected::Expression, LeftParen, operator)
        | (Expected::Expression, operator, RightParen)
            if operator.level().is_some() =>
        {
            "an operator needs both operands; for a function, write `fun x -> x > 0`"
        }
        (Expected::Field, LeftBrace, RightBrace) => "a record has a field or more; nothing is `()`",
        _ => return None,
    })
}

fn missing_arrow(site: &Site) -> &'static str {
    use Kind::*;
    match (site.opener(), site.kind(0)) {
        (Some(_), Comma(_)) => "parameters are parted by spaces: `fun x y -> …`",
        (Some(_), Cons) => {
            "a parameter that is a pattern needs parentheses: `fun (x :: rest) -> …`"
        }
        (Some(_), _) => {
            "an anonymous function is written `fun x -> …`, and a named one `let f x = …`"
        }
        _ if site.text(0) == "=>" => "in a `.ml` file an arm is written `p -> …`",
        (_, Colon) => "a list pattern is written `x :: rest`",
        (_, If) => "a guard is written `p when condition -> …`",
        (_, found) if found.level().is_some() && found != Equal => {
            "a pattern cannot compute; use a guard: `n when n > 0 -> …`"
        }
        (_, found) if found.starts_parameter() && site.kind(-1) == Lower => {
            "an arm has one pattern: `x, y` matches a pair, and a constructor starts with a capital"
        }
        _ => "an arm is written `pattern -> result`",
    }
}

fn missing_equals(site: &Site) -> Option<&'static str> {
    use Kind::*;
    Some(match (site.opener(), site.kind(0)) {
        (None, Lower | TypeVariable) => {
            "the parameters of a type go before its name: `type 'a tree = …`"
        }
        (None, _) => return None,
        (_, Rec) => "`rec` goes directly after `let`",
        (_, Comma(_)) => "parameters are parted by spaces: `let f x y = …`",
        (_, Cons) => "a parameter that is a pattern needs parentheses: `let f (x :: rest) = …`",
        _ if matches!(site.text(0), "=-" | "=!" | "=-." | "=+") => "put a space after the `=`",
        (Some(And), _) => BOTH,
        _ => "a definition is written `let x = …` or `let f x y = …`",
    })
}
