//! Decides what each comma does, outside the `.ml` reading.
//!
//! That depends on the brackets around a comma and on tokens any distance after it. One pass in
//! each direction settles it, and the parser then needs neither context nor backtracking.

use crate::Reading;
use crate::token::{Comma, Kind, Token};

pub fn classify(tokens: &mut [Token], reading: Reading) {
    if reading == Reading::Mml {
        find_pairs(tokens);
    }
    find_separators(tokens);
    find_arms(tokens);
}

/// Calls `visit` with the index of each comma that is inside brackets, and that of their opening.
fn enclosed_commas(tokens: &mut [Token], visit: impl Fn(&mut [Token], usize, usize)) {
    let mut open = vec![];
    for at in 0..tokens.len() {
        match tokens[at].kind {
            kind if kind.closer().is_some() => open.push(at),
            kind if kind.is_closer() => _ = open.pop(),
            Kind::Comma(Comma::Entry) => {}
            Kind::Comma(_) => {
                open.last().into_iter().for_each(|&opening| visit(tokens, at, opening))
            }
            _ => {}
        }
    }
}

/// Braces with a comma directly inside are a pair; others are a record.
fn find_pairs(tokens: &mut [Token]) {
    enclosed_commas(tokens, |tokens, _, opening| {
        if tokens[opening].kind == Kind::LeftBrace {
            tokens[opening].kind = Kind::LeftPair;
        }
    });
}

fn find_separators(tokens: &mut [Token]) {
    enclosed_commas(tokens, |tokens, comma, opening| {
        if matches!(tokens[opening].kind, Kind::LeftParen | Kind::LeftBracket | Kind::LeftPair) {
            tokens[comma].kind = Kind::Comma(Comma::Separator);
        }
    });
}

/// What follows a token, within the same brackets.
#[derive(Clone, Copy, Default)]
struct Ahead {
    /// A pattern with no bare `|`, and then `=>` or a guard.
    arm: bool,
    /// Another arm of the same `match`, so the body that the token is in is not the last.
    bar: bool,
}

fn find_arms(tokens: &mut [Token]) {
    let mut outer = vec![];
    let mut ahead = Ahead::default();
    for token in tokens.iter_mut().rev() {
        match token.kind {
            kind if kind.is_closer() => outer.push(std::mem::take(&mut ahead)),
            kind if kind.closer().is_some() => ahead = outer.pop().unwrap_or_default(),
            Kind::Comma(Comma::Entry) => ahead = Ahead::default(),
            Kind::Comma(_) if ahead.arm => token.kind = Kind::Comma(Comma::Arm),
            Kind::Comma(_) if ahead.bar => token.kind = Kind::Comma(Comma::Operator),
            Kind::DoubleArrow | Kind::When => ahead.arm = true,
            Kind::Bar => ahead = Ahead { arm: false, bar: true },
            Kind::Match | Kind::Function | Kind::Try => ahead = Ahead::default(),
            Kind::Cons | Kind::As | Kind::Dot | Kind::DotDot | Kind::Exception => {}
            kind => ahead.arm &= kind.starts_parameter(),
        }
    }
}
