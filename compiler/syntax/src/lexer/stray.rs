//! Characters that start no token, and what their author is likely to have meant.

use crate::diagnostic::Diagnostic;
use crate::source::{Span, stray_byte};

pub fn explain(c: char, span: Span) -> Diagnostic {
    if let Some(byte) = stray_byte(c) {
        return Diagnostic::error(format!("the byte 0x{byte:02X} is not UTF-8"))
            .label(span, "only comments and strings may hold such bytes")
            .hint("save the file as UTF-8");
    }
    let code = format!("U+{:04X}", u32::from(c));
    let title = match c {
        '“' | '”' | '„' | '‘' | '’' | '‚' => format!("`{c}` is a curly quote"),
        _ if c.escape_debug().len() > 1 => format!("unexpected invisible character {code}"),
        _ => format!("unexpected character `{c}` ({code})"),
    };
    let advice = match c {
        '\0' => "binary files have it, and so has UTF-16 without a byte-order mark; save source as UTF-8".into(),
        '·' => "the empty context is `∅`; to multiply, write `*`".into(),
        '⇓' | '⇝' => "`stilt derive` takes a judgement with this arrow".into(),
        '↠' => "`stilt step` shows all the steps from a term".into(),
        '∈' | '∉' => "a side condition goes in a comment, `(* … *)`; for lists there is `List.mem`".into(),
        '²' | '³' => "write a power as `x * x`, or `x ** 2.0` for floats".into(),
        _ => match spelling(c) {
            Some(quote) if quote == "\"" || quote == "'" => {
                format!("write the straight quote `{quote}`")
            }
            Some(ascii) => format!("write `{ascii}`"),
            None => "it can stand only in a comment or a string".into(),
        },
    };
    let mut error = Diagnostic::error(title).label(span, advice);
    error.fixes.extend(spelling(c).map(|ascii| (span, ascii)));
    error
}

fn spelling(c: char) -> Option<String> {
    let ascii = match c {
        '–' | '—' | '‐' | '‑' => "-",
        '∗' | '⋅' => "*",
        '“' | '”' | '„' | '«' | '»' | '″' => "\"",
        '‘' | '’' | '‚' | '′' | '´' => "'",
        '÷' | '∕' => "/",
        '∧' => "&&",
        '∨' => "||",
        '¬' => "not",
        '←' => "<-",
        '⟶' | '➔' => "->",
        '⟹' => "=>",
        '∷' => "::",
        '≔' => ":=",
        '∣' => "|",
        '⩽' => "<=",
        '⩾' => ">=",
        '⟨' => "(",
        '⟩' => ")",
        '\u{37E}' => ";",
        // The full-width forms, which East Asian keyboards type, are ASCII in the same order.
        '！'..='～' => return char::from_u32(u32::from(c) - 0xFEE0).map(String::from),
        _ => return None,
    };
    Some(ascii.into())
}
