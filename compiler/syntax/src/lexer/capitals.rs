//! The names of lecture notes that OCaml would not allow: `let K = …`, `λF. …`, and without types
//! `let true = λ…`. Once a text binds one, its tokens are those of an ordinary name.
//! So are those of a free `M`, in an exercise without types.

use super::judgement::{outermost, partners};
use crate::Surroundings;
use crate::token::{Genre, Kind, Token, Tokens};
use rustc_hash::FxHashSet;

pub fn classify(tokens: &mut Tokens, around: &dyn Surroundings) {
    let needs_no_types = tokens.genre == Genre::Substitution
        || tokens.list.iter().any(|token| matches!(token.kind, Kind::Alpha | Kind::Beta));
    let is_untyped = around.is_untyped() || needs_no_types;
    if is_untyped {
        name_truth(tokens, Kind::True, around);
        name_truth(tokens, Kind::False, around);
    }
    let Tokens { list, names, genre, .. } = tokens;
    let constructors = (is_untyped && genre.is_exercise()).then(|| used_as_constructors(list));
    let (declared, opens) = (declared_constructors(list), opens_a_module(list));
    let mut binders = binders(list);
    binders.retain(|&at| {
        let name = list[at].value;
        !declared.contains(&name) && !around.is_constructor(&names[name as usize], opens)
    });
    let bound: FxHashSet<_> = binders.iter().map(|&at| list[at].value).collect();
    binders.into_iter().for_each(|at| list[at].kind = Kind::Lower);
    for at in 0..list.len() {
        let name = list[at].value;
        let is_free = |used: &FxHashSet<_>| {
            !used.contains(&name) && !around.is_constructor(&names[name as usize], opens)
        };
        if list[at].kind == Kind::Upper
            && (bound.contains(&name)
                || around.is_value(&names[name as usize])
                || constructors.as_ref().is_some_and(is_free))
            && !declared.contains(&name)
            && !is_in_path(list, at)
        {
            list[at].kind = Kind::Lower;
        }
    }
}

/// Beyond the end, the end.
fn kind(tokens: &[Token], at: usize) -> Kind {
    tokens.get(at).map_or(Kind::Eof, |token| token.kind)
}

fn name_truth(tokens: &mut Tokens, truth: Kind, around: &dyn Surroundings) {
    use Kind::*;
    let (list, word) = (&mut tokens.list, truth.spelling().unwrap_or_default());
    let is_function = |at| matches!(kind(list, at), Lambda | Backslash | Fun | Upper);
    let defines = |&at: &usize| {
        matches!(kind(list, at), Let | And)
            && kind(list, at + 1) == truth
            && match kind(list, at + 2) {
                Equal => {
                    is_function(at + 3) || kind(list, at + 3) == LeftParen && is_function(at + 4)
                }
                next => next == Lower,
            }
    };
    let from = if around.is_value(word) { Some(0) } else { (0..list.len()).find(defines) };
    let Some(from) = from else { return };
    for token in list[from..].iter_mut().filter(|token| token.kind == truth) {
        (token.kind, token.value) = (Lower, tokens.names.len() as u32);
    }
    tokens.names.push(word.into());
}

/// Whether a capitalised name is that of a module.
fn is_in_path(tokens: &[Token], at: usize) -> bool {
    use Kind::*;
    let qualifies = kind(tokens, at + 1) == Dot && kind(tokens, at + 2) != Literal;
    qualifies || matches!(kind(tokens, at.wrapping_sub(1)), Module | Open | Include)
}

pub fn opens_a_module(tokens: &[Token]) -> bool {
    tokens.windows(3).any(|run| match run[0].kind {
        Kind::Upper => run[1].kind == Kind::Dot && run[2].kind.closer().is_some(),
        kind => matches!(kind, Kind::Open | Kind::Include),
    })
}

fn declared_constructors(tokens: &[Token]) -> FxHashSet<u32> {
    use Kind::*;
    let (mut declared, mut in_type) = (FxHashSet::default(), false);
    for pair in tokens.windows(2) {
        let before = pair[0].kind;
        if before.starts_definition() || before == DoubleSemicolon {
            in_type = before == Type;
        }
        let declares = before == Exception || in_type && matches!(before, Equal | Bar | Private);
        declared.extend((declares && pair[1].kind == Upper).then_some(pair[1].value));
    }
    declared
}

/// The names that only constructors can be: those in patterns, and those before a tuple.
fn used_as_constructors(tokens: &[Token]) -> FxHashSet<u32> {
    use Kind::*;
    let (partners, mut used) = (partners(tokens), FxHashSet::default());
    let is_tuple = |open: usize| {
        tokens[open].kind == LeftParen
            && outermost(&partners, open + 1..partners[open]).any(|at| tokens[at].kind.is_comma())
    };
    // After a comma, an arm has begun only if its arrow comes.
    let (mut in_pattern, mut after_comma) = (false, vec![]);
    for (at, token) in tokens.iter().enumerate() {
        match token.kind {
            With | Function | Bar => (in_pattern, after_comma) = (true, vec![]),
            LeftParen
                if matches!(kind(tokens, at.wrapping_sub(1)), Let | Fun | Lambda | Backslash) =>
            {
                in_pattern = true
            }
            DoubleArrow | MapsTo => {
                used.extend(after_comma.drain(..));
                in_pattern = false;
            }
            Arrow | When | Equal | Dot => in_pattern = false,
            Comma(_) => after_comma.clear(),
            Upper if in_pattern || is_tuple(at + 1) => _ = used.insert(token.value),
            Upper => after_comma.push(token.value),
            kind if kind.starts_construct() || kind.level().is_some() => after_comma.clear(),
            _ => {}
        }
    }
    used
}

/// The capitalised names that stand as the name of a `let`, or as a parameter.
fn binders(tokens: &[Token]) -> Vec<usize> {
    use Kind::*;
    let (mut found, mut has_recursive_modules) = (vec![], false);
    for (start, opening) in tokens.iter().enumerate() {
        let has_dot = match opening.kind {
            Lambda | Backslash => true,
            Rec if kind(tokens, start.wrapping_sub(1)) == Module => {
                has_recursive_modules = true;
                continue;
            }
            And if has_recursive_modules
                && [1, 2].map(|it| kind(tokens, start + it)) == [Upper, Colon] =>
            {
                continue;
            }
            Rec => kind(tokens, start.wrapping_sub(1)) != Let,
            Let | And | Fun => false,
            _ => continue,
        };
        let (mut depth, mut in_type) = (0, false);
        for at in start + 1.. {
            match (kind(tokens, at), kind(tokens, at + 1)) {
                (Upper, Colon) => found.push(at),
                (Upper, next) if depth == 0 && !in_type && (has_dot || next != Dot) => {
                    found.push(at)
                }
                (LeftParen, _) => depth += 1,
                (RightParen, _) if depth > 0 => depth -= 1,
                (Colon, _) if depth == 0 => in_type = true,
                (Comma(_), _) if depth == 0 => in_type = false,
                (Arrow | Star | Plus | TypeVariable, _) if in_type || depth > 0 => {}
                (Lower | Upper | Underscore | Colon | Comma(_), _) => {}
                _ => break,
            }
        }
    }
    found
}
