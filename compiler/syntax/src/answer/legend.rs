//! The names that are defined under `where`. Each stands for its text: a context, some equations, a
//! store, a type or a term.

use super::Read;
use super::lines::Line;
use crate::MAX_NESTING;
use crate::diagnostic::Diagnostic;
use crate::lexer::{outermost, partners};
use crate::token::{Kind, Token, Tokens};
use rustc_hash::FxHashMap;

/// The most tokens that one phrase may have with its names written out, and that all may have.
const MAX_TOKENS: (usize, usize) = (1_000_000, 30_000_000);

#[derive(Default)]
pub struct Legend {
    /// By the index of each name.
    texts: FxHashMap<u32, Text>,
    written: usize,
}

struct Text {
    tokens: Vec<Token>,
    /// It is some entries or equations, which need no parentheses and could not have them.
    is_list: bool,
}

impl Legend {
    /// Leaves room for only so many more tokens.
    pub fn limit(&mut self, tokens: usize) {
        self.written = self.written.max(MAX_TOKENS.1.saturating_sub(tokens));
    }

    pub fn of(all: &Tokens, lines: Vec<Line>) -> Read<Self> {
        let (mut definitions, mut indent) = (Vec::<Vec<Token>>::new(), 0);
        for line in lines {
            let defines = matches!(&line.tokens[..], [name, sign, ..]
                if all.name(*name).is_some() && matches!(sign.kind, Kind::Equal | Kind::Alpha));
            match definitions.last_mut() {
                Some(last)
                    if !defines || line.indent > indent && is_unfinished(last, &line, indent) =>
                {
                    last.extend(line.tokens)
                }
                _ if defines => {
                    indent = line.indent;
                    definitions.push(line.tokens)
                }
                _ => return Err(malformed(line.tokens[0])),
            }
        }
        let mut legend = Self::default();
        for definition in definitions {
            let (name, tokens) = (definition[0], definition[2..].to_vec());
            if tokens.is_empty() {
                return Err(malformed(name));
            }
            let text = Text { is_list: is_list(&tokens), tokens };
            if legend.texts.insert(name.value, text).is_some() {
                return Err(Diagnostic::error("this name is defined twice").label(name.span, ""));
            }
        }
        Ok(legend)
    }

    /// The tokens of a phrase, with the names written out.
    pub fn expand(&mut self, all: &Tokens, phrase: &[Token]) -> Read<Vec<Token>> {
        let mut out = vec![];
        self.write(all, phrase, &mut vec![], &mut out)?;
        self.written += out.len();
        if self.written > MAX_TOKENS.1 {
            return Err(too_large(phrase[0]));
        }
        if let [first, next, ..] = out[..]
            && let Some(name) = all.name(first).filter(|name| name.starts_with('Γ') && *name != "Γ")
            && matches!(next.kind, Kind::Turnstile | Kind::Comma(_))
        {
            return Err(Diagnostic::error(format!("`{name}` is not defined"))
                .label(first.span, "")
                .hint(format!("after the tree, write a line `where`, and under it `{name} = …`")));
        }
        Ok(out)
    }

    /// The names that are being written out are `open`.
    fn write(
        &self,
        all: &Tokens,
        tokens: &[Token],
        open: &mut Vec<u32>,
        out: &mut Vec<Token>,
    ) -> Read<()> {
        for (at, &token) in tokens.iter().enumerate() {
            let Some(text) = all.name(token).and_then(|_| self.texts.get(&token.value)) else {
                out.push(token);
                continue;
            };
            if open.contains(&token.value) {
                let error =
                    Diagnostic::error("this name is defined by itself").label(token.span, "");
                return Err(error.hint("a closure need not list its own name"));
            }
            if out.len() > MAX_TOKENS.0 || open.len() > MAX_NESTING as usize {
                return Err(too_large(token));
            }
            let (before, after) =
                (out.last().map(|it| it.kind), tokens.get(at + 1).map(|it| it.kind));
            let is_list = self.is_list(all, text);
            let (is_braced, in_angles) = (
                unbraced(&text.tokens).len() < text.tokens.len(),
                before == Some(Kind::LeftAngle) || after == Some(Kind::RightAngle),
            );
            let brackets = match text.tokens[0].kind {
                _ if !is_list => Some([Kind::LeftParen, Kind::RightParen]),
                Kind::Empty => None,
                _ => (in_angles && !is_braced).then_some([Kind::LeftBrace, Kind::RightBrace]),
            };
            let is_extended = is_list
                && matches!(before, None | Some(Kind::Bar | Kind::LeftBrace))
                && after.is_some_and(Kind::is_comma);
            out.extend(brackets.map(|[kind, _]| Token { kind, ..token }));
            open.push(token.value);
            self.write(
                all,
                if is_extended { unbraced(&text.tokens) } else { &text.tokens },
                open,
                out,
            )?;
            open.pop();
            out.extend(brackets.map(|[_, kind]| Token { kind, ..token }));
            // `∅, x : A` is `x : A`.
            if is_extended && out.pop_if(|last| last.kind == Kind::Empty).is_some() {
                return self.write(all, &tokens[at + 2..], open, out);
            }
        }
        Ok(())
    }

    /// One name may be another for a list.
    fn is_list(&self, all: &Tokens, text: &Text) -> bool {
        let other = |only: &Token| all.name(*only).and_then(|_| self.texts.get(&only.value));
        text.is_list
            || matches!(&text.tokens[..], [only] if other(only).is_some_and(|it| it.is_list))
    }
}

/// Whether a line `x = …` goes on with a definition, as when Stilt breaks a long one.
fn is_unfinished(definition: &[Token], line: &Line, indent: usize) -> bool {
    definition.last().is_some_and(|last| last.kind.is_comma()) || line.indent == indent + 4
}

/// Whether the text is `∅`, or has a `:`, `=` or `↦` that no bracket or binder accounts for.
fn is_list(tokens: &[Token]) -> bool {
    let inside = unbraced(tokens);
    let outer =
        outermost(&partners(inside), 0..inside.len()).map(|at| inside[at].kind).collect::<Vec<_>>();
    let mut before_binder = outer.into_iter().take_while(|kind| !kind.starts_construct());
    before_binder.any(|kind| {
        matches!(kind, Kind::Empty | Kind::Colon | Kind::Equal | Kind::MapsTo | Kind::Comma(_))
    })
}

fn unbraced(tokens: &[Token]) -> &[Token] {
    match tokens {
        [open, inside @ .., _]
            if open.kind == Kind::LeftBrace
                && partners(tokens)[0] == tokens.len() - 1
                && !inside.is_empty() =>
        {
            inside
        }
        _ => tokens,
    }
}

fn malformed(token: Token) -> Diagnostic {
    Diagnostic::error("expected a definition under `where`")
        .label(token.span, "")
        .hint("one is written `Γ₁ = x : int, y : bool`")
}

fn too_large(token: Token) -> Diagnostic {
    Diagnostic::error("this is too large to check once its names are written out")
        .label(token.span, "")
}
