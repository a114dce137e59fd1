//! A trace: terms with arrows between them, on one line or many.

use super::lines::Line;
use super::{Link, Note, Phrase, Read, Step, outline};
use crate::diagnostic::Diagnostic;
use crate::lexer::partners;
use crate::token::{Kind, Token, Tokens};

fn is_arrow(kind: Kind) -> bool {
    matches!(kind, Kind::SmallStep | Kind::ManySteps)
}

fn arrows(line: &Line) -> usize {
    line.tokens.iter().filter(|token| is_arrow(token.kind)).count()
}

/// Whether it is `e ⇝ e'`.
fn is_judgement(line: &Line) -> bool {
    arrows(line) == 1
        && !line.has(Kind::Alpha)
        && !is_arrow(line.first())
        && !is_arrow(line.last().kind)
}

/// A tree of small steps has arrows too, but one in the middle of each line, with its premise under
/// it. Alone, one step is a tree only if a rule stands bare beside it.
pub fn is_trace(lines: &[Line]) -> bool {
    let tokens = Vec::from_iter(lines.iter().flat_map(|line| line.tokens.clone()));
    let kinds = outline::outer_kinds(&tokens);
    // Among steps, `=α` joins two terms as `=` does.
    let has_step = lines.iter().any(|line| arrows(line) > 0 || line.first() == Kind::Arrow);
    let joins = |kind| is_arrow(kind) || kind == Kind::Arrow || kind == Kind::Alpha && has_step;
    let is_sign = |kind| outline::is_sign(kind) && !joins(kind);
    if kinds.into_iter().any(is_sign) || lines.iter().any(|line| line.has_branch) {
        return false;
    }
    match lines {
        _ if lines.iter().map(arrows).sum::<usize>() == 1 => !lines[0].has_label,
        [first, second, ..] => {
            !(is_judgement(first) && is_judgement(second) && second.indent > first.indent)
        }
        _ => true,
    }
}

pub fn read(tokens: &Tokens, mut lines: Vec<Line>) -> Read<Vec<Step>> {
    plain_arrows(tokens, &mut lines);
    // Each step may be a judgement of its own, as if `=` stood before all but the first.
    if lines.iter().all(is_judgement) {
        lines
            .iter_mut()
            .skip(1)
            .for_each(|it| it.tokens.insert(0, Token { kind: Kind::Alpha, ..it.tokens[0] }));
    }
    lines.iter().try_for_each(|line| refuse_substitution(tokens, &line.tokens))?;
    steps(tokens, lines, true)
}

/// `(x y)[z/x]` would be read as a function applied to a list.
fn refuse_substitution(all: &Tokens, line: &[Token]) -> Read<()> {
    let partners = partners(line);
    for (open, close) in partners.into_iter().enumerate().filter(|(open, close)| *close > open + 3)
    {
        let (sign, name) = (line[close - 2], line[close - 1]);
        if open > 0
            && line[open].kind == Kind::LeftBracket
            && line[open - 1].kind.ends_expression()
            && line[open - 1].touches(line[open])
            && matches!(sign.kind, Kind::Infix(_))
            && &*all.names[sign.value as usize] == "/"
            && name.kind == Kind::Lower
        {
            return Err(Diagnostic::error("a line of a trace has the result of a substitution")
                .label(line[open].span.to(line[close].span), "carry this out")
                .hint("if it is a list that is an argument, put a space before it"));
        }
    }
    Ok(())
}

/// A `→` joins two terms, and so does a `->` or a `=` that starts a line, unless a function, an arm, a
/// type or a `let` is waiting for it.
fn plain_arrows(tokens: &Tokens, lines: &mut [Line]) {
    use Kind::*;
    let (mut is_awaited, mut in_type, mut in_let, mut depth) = (false, false, false, 0);
    for token in lines.iter_mut().flat_map(|line| &mut line.tokens) {
        match token.kind {
            kind if kind.closer().is_some() => depth += 1,
            kind if kind.is_closer() => depth -= 1,
            _ if depth > 0 => {}
            Fun | Function | With | Bar | Rec | Lambda | Backslash => is_awaited = true,
            Colon => in_type = true,
            Let | And | For => in_let = true,
            Equal if token.starts_line && !in_let => token.kind = Alpha,
            Dot | Equal | Alpha | DoubleArrow | MapsTo | SmallStep | ManySteps => {
                (is_awaited, in_type, in_let) = (false, false, false)
            }
            Arrow if is_awaited || in_type => is_awaited = false,
            Arrow if token.starts_line || &*tokens.names[token.value as usize] == "→" => {
                token.kind = SmallStep
            }
            _ => {}
        }
    }
}

/// Unless the lines have a `first` term, they start with an arrow.
pub fn steps(all: &Tokens, lines: Vec<Line>, has_first: bool) -> Read<Vec<Step>> {
    let step = |link| Step { phrase: Phrase { tokens: vec![], note: Note::default() }, link };
    let is_arrow = |kind| is_arrow(kind) || kind == Kind::Alpha;
    let (mut steps, mut arrows) =
        (Vec::from_iter(has_first.then(|| step(Link::One))), Vec::<Token>::new());
    for line in lines {
        for (at, &token) in line.tokens.iter().enumerate() {
            let is_mark = arrows.last().is_some_and(|arrow| arrow.touches(token))
                && matches!(all.name(token), Some("α" | "_α" | "β" | "_β" | "η" | "_η"))
                && line.tokens.get(at + 1).is_some_and(|next| !is_arrow(next.kind));
            match steps.last_mut() {
                Some(last) if last.phrase.tokens.is_empty() && is_arrow(token.kind) => {
                    return Err(lacks_term(token, "before"));
                }
                // Textbooks write `→α` for a renaming, and `→β` for any step of the pure calculus.
                Some(last) if is_mark && matches!(all.name(token), Some("α" | "_α")) => {
                    last.link = Link::Same
                }
                Some(_) if is_mark => {}
                Some(last) if !is_arrow(token.kind) => last.phrase.tokens.push(token),
                _ => {
                    steps.push(step(match token.kind {
                        Kind::ManySteps => Link::Many,
                        Kind::Alpha => Link::Same,
                        _ => Link::One,
                    }));
                    arrows.push(token);
                }
            }
        }
        // A note is about the last arrow before it.
        for (position, note) in line.notes {
            let count = usize::from(has_first)
                + arrows.partition_point(|arrow| arrow.span.start < position);
            steps[..count]
                .last_mut()
                .into_iter()
                .for_each(|step| step.phrase.note.add(note.clone()));
        }
    }
    match (steps.last(), arrows.last()) {
        (Some(last), Some(&arrow)) if last.phrase.tokens.is_empty() => {
            Err(lacks_term(arrow, "after"))
        }
        _ => Ok(steps),
    }
}

fn lacks_term(arrow: Token, side: &str) -> Diagnostic {
    Diagnostic::error(format!("expected a term {side} this arrow")).label(arrow.span, "")
}
