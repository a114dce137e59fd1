//! The signs of judgements that a program would read as operators.

use crate::Surroundings;
use crate::token::{Kind, Token, Tokens};

/// These are operators to a program that defines them.
const SPELLINGS: [(&str, Kind); 7] = [
    ("|-", Kind::Turnstile),
    ("~>", Kind::SmallStep),
    ("-->", Kind::SmallStep),
    ("==>", Kind::BigStep),
    ("~>*", Kind::ManySteps),
    ("-->*", Kind::ManySteps),
    ("->*", Kind::ManySteps),
];

/// What may follow `=` or `≡`, with or without a `_`. They are names to a text that uses them so.
const MARKS: [(&str, Kind); 6] = [
    ("α", Kind::Alpha),
    ("alpha", Kind::Alpha),
    ("a", Kind::Alpha),
    ("β", Kind::Beta),
    ("beta", Kind::Beta),
    ("b", Kind::Beta),
];

pub fn classify(tokens: &mut Tokens, around: &dyn Surroundings) {
    if tokens.genre.has_judgements() {
        arrows(tokens, around);
    }
    for (mark, kind) in MARKS {
        for spelling in [mark.to_owned(), format!("_{mark}")] {
            if !around.is_value(&spelling) {
                equivalences(tokens, &spelling, kind);
            }
        }
    }
}

fn arrows(Tokens { list, names, .. }: &mut Tokens, around: &dyn Surroundings) {
    for (spelling, kind) in SPELLINGS {
        let is_spelt = |token: &Token| {
            matches!(token.kind, Kind::Infix(_) | Kind::Prefix)
                && &*names[token.value as usize] == spelling
        };
        let names_it = |pair: &[Token]| is_spelt(&pair[0]) && pair[1].kind == Kind::RightParen;
        if !list.windows(2).any(names_it) && !around.is_value(spelling) {
            list.iter_mut().filter(|token| is_spelt(token)).for_each(|token| token.kind = kind);
        }
    }
}

/// Joins `=` and the `mark` after it. A mark that is also used as a name needs `≡`.
fn equivalences(tokens: &mut Tokens, mark: &str, kind: Kind) {
    let Some(name) = tokens.names.iter().position(|name| &**name == mark) else { return };
    let list = &mut tokens.list;
    let is_mark = |token: &Token| token.kind == Kind::Lower && token.value as usize == name;
    let follows = |run: &[Token], sign| {
        run[0].kind == sign && run[0].touches(run[1]) && run[2].kind.starts_expression()
    };
    let uses = list.iter().filter(|token| is_mark(token)).count();
    let signs = list.windows(3).filter(|run| is_mark(&run[1]) && follows(run, Kind::Equal)).count();
    let joins = |run: &[Token]| {
        is_mark(&run[1])
            && (follows(run, Kind::Alpha) || uses == signs && follows(run, Kind::Equal))
    };
    let joined: Vec<_> =
        list.windows(3).enumerate().filter(|it| joins(it.1)).map(|it| it.0).collect();
    for &at in &joined {
        list[at] = Token { kind, span: list[at].span.to(list[at + 1].span), ..list[at] };
    }
    let mut at = 0_usize..;
    list.retain(|_| at.next().is_some_and(|at| joined.binary_search(&at.wrapping_sub(1)).is_err()));
}
