//! Judgements about evaluation and constraints, and substitutions.

use super::atom::commas;
use super::input::{Input, Parsed, Rule};
use super::sequence::whole;
use super::{item, judgement, name, types};
use crate::diagnostic::Diagnostic;
use crate::question::{Arrow, Claim, Entries, Question, Substitution};
use crate::token::{Comma, Kind};
use crate::tree::{Expr, ExprKind, Item, ItemKind, Name, Type};

const ENTRY: Kind = Kind::Comma(Comma::Entry);

pub fn question(input: &mut Input) -> Parsed<Question> {
    let mut items = item::items(input)?;
    let mut question = if judgement::follows(input, &items) {
        // `x : A ⊢` starts both, and only what comes later tells them apart.
        input.either(typing, in_environment)?
    } else if input.peek() == Kind::LeftState {
        evaluation(input, None)?
    } else {
        let last = items.pop_if(|last| matches!(last.kind, ItemKind::Expr(_)));
        after_subject(input, last)?
    };
    question.program.items.splice(..0, items);
    Ok(question)
}

fn typing(input: &mut Input) -> Parsed<Question> {
    let judgement = judgement::typing(input)?;
    constraints(input, judgement)
}

/// The `| E` that may follow a typing judgement.
fn constraints(input: &mut Input, mut judgement: Item) -> Parsed<Question> {
    let (start, mut arrow, mut claim) = (input.span(), None, None);
    if let ItemKind::Judgement { ty, .. } = &mut judgement.kind
        && input.eat(Kind::Bar)
    {
        let equations = (!input.eat(Kind::Question)).then(|| equations(input)).transpose()?;
        arrow = Some((Arrow::Constraints, start));
        claim = ty.take().zip(equations).map(|(ty, equations)| {
            let span = input.since(ty.span);
            (Claim::Constraints(ty, equations), span)
        });
    }
    Ok(Question { arrow, claim, ..Question::about(input.finish(vec![judgement])?) })
}

/// `∅`, `A = B, …` or the same in braces.
pub fn equations(input: &mut Input) -> Parsed<Vec<(Type, Type)>> {
    let listed: Rule<_> = |input| commas(input, equation);
    match input.peek() {
        _ if judgement::empty(input) => Ok(vec![]),
        Kind::LeftBrace | Kind::LeftPair => input.enclosed(listed, Kind::RightBrace),
        _ => listed(input),
    }
}

fn equation(input: &mut Input) -> Parsed<(Type, Type)> {
    let left = types::ty(input)?;
    if !input.eat(Kind::MapsTo) {
        input.expect(Kind::Equal)?;
    }
    Ok((left, types::ty(input)?))
}

/// `x = 2, y : 7 ⊢ e → v`
fn in_environment(input: &mut Input) -> Parsed<Question> {
    let is_empty = judgement::empty(input) || input.peek() == Kind::Turnstile;
    let environment = if is_empty { vec![] } else { commas(input, entry)? };
    input.expect(Kind::Turnstile)?;
    evaluation(input, Some(environment))
}

fn evaluation(input: &mut Input, environment: Option<Entries>) -> Parsed<Question> {
    let (subject, store) = state(input)?;
    let question = match (&environment, input.peek()) {
        (Some(_), Kind::Arrow | Kind::DoubleArrow) => claim(input, subject, Arrow::Plain)?,
        _ => after_subject(input, Some(item::expression(subject)))?,
    };
    Ok(Question { environment, store, ..question })
}

/// What follows the last item of a program, if that is an expression.
fn after_subject(input: &mut Input, last: Option<Item>) -> Parsed<Question> {
    let Some(Item { kind: ItemKind::Expr(subject), span }) = last else {
        return input.finish(vec![]).map(Question::about);
    };
    Ok(match input.peek() {
        Kind::BigStep => claim(input, subject, Arrow::BigStep)?,
        Kind::WeakStep => claim(input, subject, Arrow::WeakStep)?,
        Kind::SmallStep => claim(input, subject, Arrow::SmallStep)?,
        Kind::ManySteps => claim(input, subject, Arrow::ManySteps)?,
        Kind::Alpha => claim(input, subject, Arrow::Alpha)?,
        Kind::Beta => claim(input, subject, Arrow::Beta)?,
        // `x -> e` is more likely a function that lacks its `fun`.
        Kind::Arrow if &**input.text() == "→" => claim(input, subject, Arrow::Plain)?,
        // So is `x => e`, but not with the longer `⇒`.
        Kind::DoubleArrow if input.span().end - input.span().start > 2 => {
            claim(input, subject, Arrow::BigStep)?
        }
        Kind::IsValue => {
            let span = input.span();
            input.bump();
            let program = input.finish(vec![item::expression(subject)])?;
            let (arrow, claim) = (Some((Arrow::SmallStep, span)), Some((Claim::NoStep, span)));
            Question { arrow, claim, ..Question::about(program) }
        }
        Kind::Colon => {
            let ty = judgement::claimed_type(input)?;
            let kind = ItemKind::Judgement { context: vec![], subject, ty };
            constraints(input, Item { kind, span })?
        }
        _ => Question::about(input.finish(vec![item::expression(subject)])?),
    })
}

/// An arrow, and its right side unless that is left out or `?`.
fn claim(input: &mut Input, subject: Expr, arrow: Arrow) -> Parsed<Question> {
    let arrow = Some((arrow, input.span()));
    let end = input.span().end;
    input.bump();
    let is_mark = input.span().start == end;
    let names_rule =
        is_mark && input.peek() == Kind::Lower && matches!(&**input.text(), "β" | "_β");
    input.at += usize::from(names_rule && input.ahead(1) != Kind::Eof);
    let (start, mut claim) = (input.span(), None);
    if !input.eat(Kind::Question) && !matches!(input.peek(), Kind::Eof | Kind::DoubleSemicolon) {
        let (result, store) = state(input)?;
        claim = Some((Claim::Result(result, store), input.since(start)));
    }
    Ok(Question { arrow, claim, ..Question::about(input.finish(vec![item::expression(subject)])?) })
}

/// `e` or `⟨e, {ℓ1 ↦ v}⟩`
pub fn state(input: &mut Input) -> Parsed<(Expr, Entries)> {
    if input.peek() != Kind::LeftState {
        return Ok((whole(input)?, vec![]));
    }
    let inside = |input: &mut Input| {
        let term = whole(input)?;
        input.expect(ENTRY)?;
        Ok((term, entries(input)?))
    };
    input.enclosed(inside, Kind::RightAngle)
}

/// Between `⟨` and `⟩`: `{x = v}, λy. e`
pub fn closure(input: &mut Input) -> Parsed<ExprKind> {
    if !matches!(input.peek(), Kind::LeftBrace | Kind::Empty) {
        let error = Diagnostic::error("`⟨` opens a closure, or a term with its store")
            .label(input.span(), "expected an environment")
            .hint("they are written `⟨{x = 1}, λy. x⟩` and `⟨e, {ℓ1 ↦ 0}⟩`; a pair is `(a, b)`");
        return input.refuse(error);
    }
    let captured = entries(input)?;
    input.expect(ENTRY)?;
    Ok(ExprKind::Closure(captured, Box::new(whole(input)?)))
}

/// `∅` or `{x = v, …}`
fn entries(input: &mut Input) -> Parsed<Entries> {
    if judgement::empty(input) {
        return Ok(vec![]);
    }
    input.enclosed(|input| commas(input, entry), Kind::RightBrace)
}

fn entry(input: &mut Input) -> Parsed<(Name, Expr)> {
    let name = name::value(input)?;
    if ![Kind::Colon, Kind::MapsTo, Kind::Arrow].into_iter().any(|sign| input.eat(sign)) {
        input.expect(Kind::Equal)?;
    }
    Ok((name, whole(input)?))
}

pub fn substitution(input: &mut Input) -> Parsed<Substitution> {
    let mut before = brackets(input)?;
    before.reverse();
    let items = item::items(input)?;
    let brackets: Vec<_> = brackets(input)?.into_iter().chain(before).collect();
    let is_claimed =
        input.eat(Kind::Alpha) && !input.eat(Kind::Question) && input.peek() != Kind::Eof;
    let claim = is_claimed.then(|| whole(input)).transpose()?;
    let program = input.finish(items)?;
    if brackets.is_empty() {
        let error = Diagnostic::error("there is nothing to substitute")
            .label(input.span(), "expected `[v/x]`")
            .hint("`(x + y)[1/x]` puts `1` for `x`; so do `(x + y)[x := 1]` and `[x ↦ 1](x + y)`")
            .hint("`e[x/x]` changes nothing, and lists the free variables of `e`");
        return input.refuse(error);
    }
    Ok(Substitution { program, brackets, claim })
}

fn brackets(input: &mut Input) -> Parsed<Vec<Entries>> {
    let mut brackets = vec![];
    while input.peek() == Kind::LeftSubstitution {
        let name_first = (input.ahead(1), input.ahead(2)) == (Kind::Lower, Kind::Replaces)
            && !input.text_ahead(2).starts_with('/');
        let inside: Rule<_> = match name_first {
            true => |input| commas(input, name_then_value),
            false => |input| commas(input, value_then_name),
        };
        brackets.push(input.enclosed(inside, Kind::RightBracket)?);
    }
    Ok(brackets)
}

fn name_then_value(input: &mut Input) -> Parsed<(Name, Expr)> {
    let name = name::value(input)?;
    input.expect(Kind::Replaces)?;
    Ok((name, whole(input)?))
}

fn value_then_name(input: &mut Input) -> Parsed<(Name, Expr)> {
    let value = whole(input)?;
    input.expect(Kind::Replaces)?;
    Ok((name::value(input)?, value))
}
