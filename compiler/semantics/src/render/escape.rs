//! Text that stays text, in a page and in a document.

use crate::print::{Piece, Role, Text};
use unicode_normalization::UnicodeNormalization;

pub use html_escape::encode_text as html;

/// With an element around each piece that has a role.
pub fn marked_html(text: &Text) -> String {
    let class = |role| match role {
        Role::Context | Role::Environment => "context",
        Role::Term => "term",
        Role::Outcome => "outcome",
        Role::Closure => "closure",
        Role::Equations => "equations",
        Role::Redex => "redex",
        Role::Contractum => "contractum",
    };
    let pieces = text.pieces().into_iter().map(|piece| match piece {
        Piece::Open(role) => format!("<span class=\"{}\">", class(role)),
        Piece::Plain(plain) => html(plain).into_owned(),
        Piece::Close(_) => "</span>".into(),
    });
    pieces.collect()
}

/// Lines of typewriter text, each a paragraph.
pub fn latex_lines<'a>(lines: impl IntoIterator<Item = &'a str>) -> String {
    lines.into_iter().map(|line| format!("\\textline{{{}}}\n", latex(line))).collect()
}

/// Text that pdflatex shows as it is. A character that its fonts lack is shown by its number.
pub fn latex(text: &str) -> String {
    let mut latex = String::new();
    for c in text.chars() {
        match c {
            ' ' if latex.is_empty() || latex.ends_with(' ') => latex += "\\ ",
            // The typewriter font has the straight quotes in these places.
            '\'' => latex += "\\symbol{13}",
            '`' => latex += "\\symbol{18}",
            '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' => {
                latex += &format!("\\symbol{{{}}}", c as u8)
            }
            _ if c.is_ascii() => latex.push(c),
            _ => {
                let number = || format!("\\codepoint{{{:04X}}}", u32::from(c));
                latex += &symbol(c)
                    .map(|math| format!("${math}$"))
                    .or_else(|| accented(c))
                    .unwrap_or_else(number);
            }
        }
    }
    latex
}

fn symbol(c: char) -> Option<String> {
    const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi \
                         mathit{o} pi rho varsigma sigma tau upsilon varphi chi psi omega";
    let command = match c {
        '⊢' => "vdash",
        '⇓' => "Downarrow",
        '→' => "rightarrow",
        '⇝' => "rightsquigarrow",
        '↦' => "mapsto",
        '⟨' => "langle",
        '⟩' => "rangle",
        '∅' => "emptyset",
        '∀' => "forall",
        '…' => "ldots",
        'Γ' => "Gamma",
        'ℓ' => "ell",
        '✗' => "times",
        '│' => "mid",
        '┌' | '╭' => "ulcorner",
        '╰' => "llcorner",
        '─' => "relbar",
        '·' => "cdot",
        'α'..='ω' => GREEK.split(' ').nth(c as usize - 'α' as usize)?,
        'ₕ' => return Some("_h".into()),
        '₀'..='₉' => return Some(format!("_{}", c as u32 - '₀' as u32)),
        _ => return None,
    };
    Some(format!("\\{command}"))
}

/// A Latin letter with one accent that the typewriter font has.
fn accented(c: char) -> Option<String> {
    let [letter, mark] = [c].into_iter().nfd().collect::<Vec<_>>()[..] else { return None };
    let accent = match mark {
        '\u{300}' => '`',
        '\u{301}' => '\'',
        '\u{302}' => '^',
        '\u{303}' => '~',
        '\u{304}' => '=',
        '\u{306}' => 'u',
        '\u{308}' => '"',
        '\u{30A}' => 'r',
        '\u{30C}' => 'v',
        '\u{327}' => 'c',
        _ => return None,
    };
    letter.is_ascii_alphabetic().then(|| format!("\\{accent}{{{letter}}}"))
}
