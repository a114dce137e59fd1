//! Habits from other languages: Haskell, Standard ML, Python, C and their kin.

use super::{Expected, Site};
use crate::diagnostic::Diagnostic;
use crate::syntax::Reading;
use crate::syntax::reading::CAPITALISED;
use crate::syntax::token::Kind;

const FUNCTION: &str = "a function is defined as `let f x y = …`";
const MATCH: &str = "cases are written `match e with p -> … | q -> …`";
const CONDITIONAL: &str = "a conditional is written `if a then … else if b then … else …`";
const FOR: &str = "a loop is written `for i = 0 to n - 1 do … done`; for a list, use `List.iter`";
const VARIANT: &str = "a variant type is declared as `type 'a t = A | B of 'a * int`";
const ANNOTATION: &str = "a type goes in the definition: `let f (x : int) : int = …`";

/// Another language's comment on the line of the error, or at the end of the line before.
pub fn foreign_comment(site: &Site) -> Option<Diagnostic> {
    let from = site.line_start(if site.at > 0 && site.kind(0) == Kind::Eof { -1 } else { 0 });
    let at = (from..=0).find(|&at| match site.text(at) {
        "#" => site.token(at).starts_line || !site.touches(at, at + 1),
        // In the middle of a line these may be the program's own operators.
        "--" | "//" if !site.token(at).starts_line => !is_defined(site, site.text(at)),
        "{" => site.text(at + 1) == "-" && site.touches(at, at + 1),
        text => {
            ["--", "//", "/*"].iter().any(|mark| text.starts_with(mark))
                && site.token(at).starts_line
                || text == "/*"
        }
    })?;
    let error = Diagnostic::error(format!("{} does not start a comment", site.quote(at)));
    Some(error.label(site.span(at), "a comment is written `(* like this *)`"))
}

fn is_defined(site: &Site, operator: &str) -> bool {
    site.before().any(|at| site.text(at) == operator && site.kind(at + 1) == Kind::RightParen)
}

/// How this language says what the text near the error says in another.
pub fn recognise(site: &Site) -> Option<String> {
    by_capitals(site).or_else(|| by_word(site).or_else(|| by_symbol(site)).map(String::from))
}

fn by_capitals(site: &Site) -> Option<String> {
    let from = site.line_start(site.opening.unwrap_or(-1).max(-(site.at as isize)));
    let word = (from..=0).map(|at| site.text(at)).find(|word| {
        word.starts_with(char::is_uppercase)
            && CAPITALISED[..9].iter().any(|keyword| keyword.eq_ignore_ascii_case(word))
            && site.reading.spell(&word.to_lowercase()) != *word
    })?;
    let hint = format!("keywords are in lower case: write `{}`", word.to_lowercase());
    Some(match site.reading {
        Reading::Stilt if !word.contains(char::is_lowercase) => {
            format!("{hint}, or read the program with `--syntax mml`")
        }
        _ => hint,
    })
}

/// A word that is a keyword elsewhere, shortly before the error.
fn by_word(site: &Site) -> Option<&'static str> {
    let last = if site.at == 0 { 0 } else { -1 };
    let from = site.line_start(last);
    (from..=0).find_map(|at| {
        let first = site.token(at).starts_line;
        Some(match (site.text(at), site.kind(0)) {
            ("def" | "func", _) if first => FUNCTION,
            ("fun" | "function", Kind::Equal | Kind::LeftBrace | Kind::LeftParen)
                if first && site.column(at) == 1 =>
            {
                FUNCTION
            }
            ("val" | "var" | "const", _) if first || site.kind(at - 1) == Kind::Let => {
                "a name is defined as `let x = …`"
            }
            ("data" | "datatype" | "enum", _) if first => VARIANT,
            ("import" | "from" | "using", _) if first => {
                "a module needs no import: write `List.map`, or `open List`"
            }
            ("case" | "switch", Kind::Of | Kind::LeftBrace | Kind::Colon | Kind::With) => MATCH,
            ("fn" | "lambda", Kind::DoubleArrow | Kind::Arrow | Kind::Colon | Kind::Dot) => {
                "an anonymous function is written `fun x -> …` or `λx. …`"
            }
            ("elif" | "elsif" | "elseif", _) => "write `else if`",
            ("where", _) => "there is no `where`: define the name first, with `let x = … in`",
            ("handle" | "except" | "catch", _) if site.kind(0) != Kind::Eof => {
                "exceptions are caught with `try … with Not_found -> …`"
            }
            _ => return None,
        })
    })
}

fn by_symbol(site: &Site) -> Option<&'static str> {
    use Kind::*;
    let wanted = match site.expected {
        Expected::Token(kind) => Some(kind),
        _ => None,
    };
    Some(match (site.opener(), site.kind(0)) {
        (Some(For), _) if matches!(wanted, Some(Equal | To)) => FOR,
        _ if site.kind(-1) == For || site.kind(-1) == LeftParen && site.kind(-2) == For => FOR,
        (Some(While), _) if wanted == Some(Do) => "a loop is written `while … do … done`",
        (Some(If), Colon) => CONDITIONAL,
        (Some(Match), Colon | Of) => MATCH,
        (_, Colon) if matches!(site.kind(-1), Else | Try) => "no `:` follows a keyword",
        (Some(LeftBrace), _) if is_block(site) => {
            "braces hold a record; group with `( … )` or `begin … end`, after `then`, `do` or `=`"
        }
        (Some(LeftBracket), Bar | For) => {
            "there are no comprehensions: use `List.map` and `List.filter`"
        }
        (Some(LeftBracket), DotDot | Dot) => {
            "there are no ranges: `List.init 10 (fun i -> i + 1)` is 1 to 10"
        }
        _ if site.kind(-1) == Dot && site.text(-2).ends_with('.') => {
            "there are no ranges: `List.init 10 (fun i -> i + 1)` is 1 to 10"
        }
        (Some(Let | Rec), Bar) if wanted == Some(Equal) => {
            "there are no guards on a definition: use `if` or `match`"
        }
        (Some(Let), Lower) if site.text(-1) == "mut" => {
            "a variable that changes is `let x = ref 0`"
        }
        (_, Arrow)
            if site.expected == Expected::Item && site.kind(site.line_start(0) + 1) == Cons =>
        {
            ANNOTATION
        }
        _ if wanted == Some(Turnstile) => ANNOTATION,
        _ if wanted == Some(Of) => VARIANT,
        (_, Backquote) => {
            "a function goes before its arguments: write `f a b`; the remainder is `a mod b`"
        }
        (_, Question) => CONDITIONAL,
        (_, Hash) if site.kind(1) == Literal => "the first component of a tuple is `t.1`",
        (_, Tilde) if site.kind(1) == Literal => "a negative number is written `-1`",
        (_, TypeVariable)
            if !matches!(site.expected, Expected::TypeName | Expected::Token(Equal)) =>
        {
            "single quotes hold one character; a string takes double quotes: \"…\""
        }
        (_, Bar)
            if site.expected == Expected::Expression
                && site.kind(1) == Lower
                && site.kind(2) == Bar =>
        {
            "an anonymous function is written `fun x -> …` or `λx. …`"
        }
        _ if site.expected == Expected::Expression && matches!(site.text(-1), "++" | "--") => {
            "to count, define `let n = ref 0` and write `incr n` or `decr n`"
        }
        _ => return None,
    })
}

/// Whether the open brace follows what a block follows in C.
fn is_block(site: &Site) -> bool {
    site.opening.is_some_and(|at| {
        let is_record =
            matches!(site.kind(at + 2), Kind::Equal | Kind::Colon | Kind::With | Kind::Comma(_));
        !is_record && site.kind(at + 1) != Kind::Mutable
    })
}
