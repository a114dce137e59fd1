//! Habits from other languages: Haskell, Standard ML, Python, C and their kin.

use super::{Expected, Site};
use crate::diagnostic::Diagnostic;
use crate::reading::CAPITALISED;
use crate::token::Kind;

pub const ANONYMOUS: &str = "an anonymous function is written `fun x -> …` or `λx. …`";
const FUNCTION: &str = "a function is defined as `let f x y = …`";
pub const MATCH: &str = "cases are written `match e with p -> … | q -> …`";
const CONDITIONAL: &str = "a conditional is written `if a then … else if b then … else …`";
const FOR: &str = "a loop is written `for i = 0 to n - 1 do … done`; for a list, use `List.iter`";
const VARIANT: &str = "a variant type is declared as `type 'a t = A | B of 'a * int`";
const ANNOTATION: &str = "a type goes in the definition: `let f (x : int) : int = …`";

/// Another language's comment, on the line of the error.
pub fn foreign_comment(site: &Site) -> Option<Diagnostic> {
    let is_defined = |operator| {
        site.before().any(|at| site.text(at) == operator && site.kind(at + 1) == Kind::RightParen)
    };
    let marks: Vec<_> = ["--", "//", "/*"].into_iter().filter(|&mark| !is_defined(mark)).collect();
    let from = site.line_start(if site.kind(0) == Kind::Eof { -1 } else { 0 });
    let at = (from..=0).find(|&at| match site.text(at) {
        "#" => !site.touches(at, at + 1),
        "{" => {
            site.text(at + 1) == "-"
                && site.touches(at, at + 1)
                && site.kind(at + 2) != Kind::Literal
        }
        // Directly after a name, it is C's decrement.
        text => marks.iter().any(|mark| text.starts_with(mark)) && !site.touches(at - 1, at),
    })?;
    let error = Diagnostic::error(format!("{} does not start a comment", site.quote(at)));
    Some(error.label(site.span(at), "a comment is written `(* like this *)`"))
}

/// A keyword with capitals that the reading does not know. Once a program has declared a type, such
/// a word may well be its constructor.
pub fn capital_keyword(site: &Site) -> Option<Diagnostic> {
    // `True` is a misspelt value, and no cause of a syntax error.
    let is_keyword = |word: &str| {
        let small = word.to_lowercase();
        CAPITALISED.contains(&&*small)
            && Kind::keyword(&small).is_some_and(|kind| !kind.ends_expression())
    };
    let at = (site.line_start(-1).min(0)..=0).find(|&at| {
        site.kind(at) == Kind::Upper && is_keyword(site.text(at)) && site.kind(at + 1) != Kind::Dot
    })?;
    if site.follows(&[Kind::Type, Kind::Exception]) {
        return None;
    }
    let word = site.text(at);
    let meant = site.reading.spell(&word.to_lowercase()).into_owned();
    let error = Diagnostic::error(format!("`{word}` is not a keyword"))
        .label(site.span(at), format!("write `{meant}`"))
        .fix(site.span(at), meant);
    if word.contains(char::is_lowercase) {
        return Some(error);
    }
    Some(error.hint("keywords are in capitals in a `.mml` file, or with `--syntax mml`"))
}

/// How this language says what the text near the error says in another.
pub fn recognise(site: &Site) -> Option<&'static str> {
    by_word(site).or_else(|| by_symbol(site))
}

/// A word that is a keyword elsewhere, shortly before the error, and is no name of the program's.
fn by_word(site: &Site) -> Option<&'static str> {
    let (at, hint) =
        (site.line_start(-1).min(0)..=0).find_map(|at| Some((at, keyword(site, at)?)))?;
    let is_own = site.before().any(|earlier| earlier < at && site.text(earlier) == site.text(at));
    (!is_own).then_some(hint)
}

fn keyword(site: &Site, at: isize) -> Option<&'static str> {
    let first = site.token(at).starts_line;
    Some(match (site.text(at), site.kind(0)) {
        ("def" | "func", _) if first => FUNCTION,
        ("function", Kind::LeftParen) => FUNCTION,
        ("val", Kind::Val) if site.kind(2) == Kind::Colon && site.kind(4) != Kind::Equal => {
            "`val` belongs in a signature: between `sig` and `end`, or in an `.mli` file"
        }
        ("val" | "var" | "const", _) if first && site.kind(at + 2) != Kind::Colon => {
            "a name is defined as `let x = …`"
        }
        ("data" | "datatype" | "enum", _) if first => VARIANT,
        ("import" | "using", _) if first => {
            "a module needs no import: write `List.map`, or `open List`"
        }
        ("case" | "switch", Kind::Of | Kind::LeftBrace | Kind::Colon | Kind::With) => MATCH,
        ("fn" | "lambda", Kind::DoubleArrow | Kind::Arrow | Kind::Colon | Kind::Dot) => ANONYMOUS,
        ("elif" | "elsif" | "elseif", _) => "write `else if`",
        ("where", _) => "there is no `where`: define the name first, with `let x = … in`",
        ("handle" | "except" | "catch", Kind::DoubleArrow | Kind::Arrow | Kind::Colon) => {
            "exceptions are caught with `try … with Not_found -> …`"
        }
        _ => return None,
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
        (Some(LeftParen), _) if site.opening.is_some_and(|at| site.kind(at - 1) == For) => FOR,
        (Some(While), _) if wanted == Some(Do) => "a loop is written `while … do … done`",
        (Some(If), Colon) => CONDITIONAL,
        (Some(Match), Colon | Of) => MATCH,
        (_, Colon) if matches!(site.kind(-1), Else | Try) => "no `:` follows a keyword",
        _ if is_block(site) => {
            "braces hold a record; group with `( … )` or `begin … end`, after `then`, `do` or `=`"
        }
        (Some(LeftBracket), Bar | For) => {
            "there are no comprehensions: use `List.map` and `List.filter`"
        }
        (Some(LeftBracket), DotDot) => {
            "there are no ranges: `List.init 10 (fun i -> i + 1)` is 1 to 10"
        }
        (Some(Let | Rec), Bar) if wanted == Some(Equal) => {
            "there are no guards on a definition: use `if` or `match`"
        }
        (_, Arrow)
            if site.expected == Expected::Item
                && site.kind(site.line_start(0) + 1) == Cons
                && !site.follows(&[With, Function]) =>
        {
            ANNOTATION
        }
        _ if wanted == Some(Turnstile) => ANNOTATION,
        _ if wanted == Some(Of) => VARIANT,
        (_, Backquote) => {
            "a function goes before its arguments: write `f a b`; the remainder is `a mod b`"
        }
        (_, Tilde | Question) if site.kind(1) == Lower && site.touches(0, 1) => {
            "a label goes on an argument, or on a parameter of `fun` or `let`; a type has `l:T -> U`"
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
            ANONYMOUS
        }
        _ if site.expected == Expected::Expression && matches!(site.text(-1), "++" | "--") => {
            "to count, define `let n = ref 0` and write `incr n` or `decr n`"
        }
        _ => return None,
    })
}

/// Whether an open brace holds statements, as in C, and no fields.
fn is_block(site: &Site) -> bool {
    match (site.expected, site.opening) {
        (Expected::Field, _) => site.kind(-1) == Kind::LeftBrace && site.kind(0).starts_construct(),
        (_, Some(at)) if site.kind(at) == Kind::LeftBrace && site.kind(at + 1) != Kind::Mutable => {
            !matches!(site.kind(at + 2), Kind::Equal | Kind::Colon | Kind::With | Kind::Comma(_))
        }
        _ => false,
    }
}
