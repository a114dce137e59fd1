//! What to do about the slips that people make in this language's own syntax.

use super::{Expected, Site};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::Reading;
use crate::syntax::token::Kind;

pub fn add(site: &Site, error: Diagnostic) -> Diagnostic {
    if let Some(hint) = misplaced(site).or_else(|| missing(site)) {
        return error.hint(hint);
    }
    match site.expected {
        Expected::Token(Kind::In) => missing_in(site, error),
        Expected::Token(closer) if closer.is_closer() => match outdent(site) {
            Some(gap) => {
                error.label(gap, format!("by the indentation, {} belongs here", site.spell(closer)))
            }
            None => error,
        },
        _ => error,
    }
}

fn missing_in(site: &Site, error: Diagnostic) -> Diagnostic {
    let Some(opening) = site.opening else { return error };
    if site.kind(opening - 1) == Kind::Semicolon && site.column(opening) == 1 {
        return error
            .label(site.span(opening - 1), "this `;` makes the `let` part of the same expression")
            .hint("to end the definition before it, remove the `;` or write `;;`");
    }
    let error = error.hint("inside an expression, a definition is written `let x = … in …`");
    match outdent(site) {
        Some(gap) => {
            error.label(gap, format!("by the indentation, {} belongs here", site.spell(Kind::In)))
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

/// Advice that follows from the token that was found.
fn misplaced(site: &Site) -> Option<String> {
    use Kind::*;
    let (found, previous) = (site.quote(0), site.kind(-1));
    let after_expression = previous.ends_expression() && site.expected != Expected::Pattern;
    let at_top = site.expected == Expected::Item;
    let in_head = matches!(site.expected, Expected::Token(Equal | Arrow | Dot | Colon));
    let hint = match site.kind(0) {
        _ if in_head => return None,
        Else if previous == Semicolon => "remove the `;` before `else`",
        Else if site.opener() != Some(If)
            && after_expression
            && site.before().any(|at| site.kind(at) == Then) =>
        {
            "a `;` ends an `if`: put a branch of several steps in `begin … end`"
        }
        LeftArrow => {
            "`<-` sets `r.field` or `a.(i)`; for a variable, define `let x = ref 0` and write `x := …`"
        }
        MapsTo => "`↦` follows one name; for more, write `λx y. …` or `fun (x, y) -> …`",
        Fun | Function | If | Match | Try if after_expression && !site.token(0).starts_line => {
            return Some(format!(
                "as an argument, {found} needs parentheses around it: `f ({} …)`",
                site.text(0)
            ));
        }
        If | Match | Try | For | While | Assert
            if after_expression && !at_top && site.expected != Expected::Token(In) =>
        {
            "to do one thing after another, end the line before with `;`"
        }
        Arrow | DoubleArrow
            if after_expression
                && site.before().any(|at| matches!(site.kind(at), With | Function)) =>
        {
            "each arm of a `match` starts with `|`"
        }
        Underscore if after_expression && site.token(0).starts_line => {
            "each arm of a `match` starts with `|`"
        }
        Arrow | DoubleArrow if after_expression => {
            "an anonymous function is written `fun x -> …` or `λx. …`"
        }
        Underscore if site.expected == Expected::Expression => "`_` can stand only in a pattern",
        Turnstile if site.kind(1) == Literal => {
            "`|-` is reserved for judgements: put a space after the `|`"
        }
        Bar if at_top && after_expression => "`|` parts the arms of a `match`; \"or\" is `||`",
        And if !at_top || previous.ends_expression() => {
            "`and` joins definitions; for both of two conditions, write `&&`"
        }
        Colon if at_top || site.expected == Expected::Token(In) => {
            "an annotation needs parentheses, `(e : T)`, and a list is built with `::`"
        }
        Colon | Comma(_) if site.opener() == Some(LeftBrace) => {
            "fields are parted by `;`: `{ x = 1; y = 2 }`, of the type `{ x : int; y : int }`"
        }
        DoubleSemicolon if site.opening.is_some() => {
            "`;;` ends a whole definition; between two steps write `;`"
        }
        In if at_top => "this `in` has no `let`: only `let x = …` can be followed by `in`",
        End if at_top => {
            "only `begin` and `struct` are closed by `end`; `let`, `if` and `match` need nothing"
        }
        Done if at_top => "only the `do` of a loop is closed by `done`",
        kind if at_top && kind.is_closer() => {
            return Some(format!("nothing is open for this {found} to close: remove it"));
        }
        Dot if site.kind(1) == Literal && site.expected == Expected::Expression => {
            "a float starts with a digit: `0.5`"
        }
        Semicolon if at_top => "a definition needs no `;` after it",
        kind if at_top && kind.starts_expression() => {
            "put `;;` before an expression that follows a definition, or write `let () = …`"
        }
        _ => return None,
    };
    Some(hint.into())
}

/// Advice that follows from what was expected.
fn missing(site: &Site) -> Option<String> {
    use Kind::*;
    let (found, text) = (site.kind(0), site.text(0));
    let hint = match site.expected {
        Expected::Token(Arrow) if text == "=>" && site.opening.is_none() => {
            "in a `.ml` file an arm is written `p -> …`"
        }
        Expected::Token(Arrow) if site.opening.is_some() => match found {
            Comma(_) => "parameters are parted by spaces: `fun x y -> …`",
            Cons => "a parameter that is a pattern needs parentheses: `fun (x :: rest) -> …`",
            _ => "an anonymous function is written `fun x -> …`, and a named one `let f x = …`",
        },
        Expected::Token(Arrow) => match found {
            Colon => "a list pattern is written `x :: rest`",
            If => "a guard is written `p when condition -> …`",
            kind if kind.level().is_some() && kind != Equal => {
                "a pattern cannot compute; use a guard: `n when n > 0 -> …`"
            }
            kind if kind.starts_parameter() && site.kind(-1) == Lower => {
                "an arm has one pattern: `x, y` matches a pair, and a constructor starts with a capital"
            }
            _ => "an arm is written `pattern -> result`",
        },
        Expected::Token(Dot) if site.opening.is_some() => "a dot ends the parameters: `λx. x + 1`",
        Expected::Token(Equal) => return missing_equals(site).map(String::from),
        Expected::Token(Then) => "a conditional is written `if a then … else …`",
        Expected::Token(With) if site.opener() == Some(Match) => {
            "cases are written `match e with p -> … | q -> …`"
        }
        Expected::Token(With) if site.opener() == Some(LeftBrace) => {
            "a record is written `{ x = 1; y = 2 }`, and a changed copy `{ r with x = 1 }`"
        }
        Expected::Token(Colon) if found == Equal => "in a type, a field is declared as `x : int`",
        Expected::Parameter | Expected::Name | Expected::Field | Expected::TypeName
            if found == Upper =>
        {
            return Some(format!(
                "only constructors and modules start with a capital: write `{}`",
                text.to_lowercase()
            ));
        }
        Expected::Constructor | Expected::Module if found == Lower && site.kind(-1) != Dot => {
            "constructors and modules start with a capital letter"
        }
        Expected::Type if found == Upper => {
            return Some(format!(
                "types start with a small letter: `{}`, `int list`",
                text.to_lowercase()
            ));
        }
        Expected::Type if found == LeftBracket => "a list type is written `int list`",
        Expected::Type if site.kind(-1) == RightParen => "a tuple type is written `int * bool`",
        Expected::Type if found == RightParen && site.kind(-1) == LeftParen => {
            "the type of `()` is `unit`"
        }
        Expected::Item if found == Bar || found == Of => "constructors start with a capital letter",
        Expected::Parameter if found == Arrow => "a function of nothing takes `()`: `fun () -> …`",
        Expected::Parameter if found == Bar => {
            "for several cases, write `function` in place of `fun`"
        }
        Expected::Expression if site.kind(-1) == In => {
            "`in` needs an expression after it; a definition at the top level has no `in`"
        }
        Expected::Expression if site.kind(-1).is_comma() && found.is_closer() => {
            "remove the last `,`"
        }
        Expected::Expression
            if site.kind(-1) == LeftParen && found.level().is_some()
                || site.kind(-2) == Literal
                    && found == RightParen
                    && site.kind(-3) == LeftParen =>
        {
            "an operator needs both operands; as a function, write `fun x -> x * 2`"
        }
        Expected::Field if site.reading != Reading::Mml && found == RightBrace => {
            "a record has at least one field; nothing is `()`"
        }
        _ => return None,
    };
    Some(hint.into())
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
        (_, Minus | Literal) | (_, Infix(_))
            if site.text(0).starts_with('=') && site.text(0) != "==" =>
        {
            "put a space after the `=`"
        }
        (Some(And), _) => "`and` joins definitions; for both of two conditions, write `&&`",
        _ if site.opening.is_some_and(|at| site.kind(at + 1) == Upper) => {
            "a name starts with a small letter; a capital makes a constructor"
        }
        _ => "a definition is written `let x = …` or `let f x y = …`",
    })
}
