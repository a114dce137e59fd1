//! The derivations of `e ⇝* e'`, `e =α e'` and `e =β e'`.

use super::claim::wrong;
use super::derivation::{Builder, Node};
use super::exercise::{Claim, Start};
use super::fault::Stop;
use super::print::{Notation, Role, Text};
use super::rules::machine::{Machine, Strategy};
use super::term::{Store, Term, agrees, largest_like};
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;

/// The tree, or why the claim is false.
pub type Decided = Result<Result<Node, Diagnostic>, Stop>;

fn node(rule: &'static str, left: Text, sign: &str, right: Text, premises: Vec<Node>) -> Node {
    let conclusion =
        Text::default().then_as(Role::Term, left).then(sign).then_as(Role::Outcome, right);
    Node { rule: rule.into(), conclusion, premises }
}

/// Each step is a premise, unless that would pass a limit. With no claim, it goes to the last term.
pub fn many_steps(start: &Start, machine: Machine, notation: Notation, limit: usize) -> Decided {
    let (mut ahead, claim) = (machine.clone(), start.claim.as_ref());
    let holds =
        |term: &Term, store: &Store, _| claim.is_some_and(|it| it.0.holds((Some(term), store)));
    let largest = other_side(start).map_or(0, |(term, _)| largest_like(term));
    let arrival = ahead.search(&start.expanded, limit, largest, holds)?;
    let last = notation.state(&arrival.term, &ahead.store);
    if let Some((_, span)) = claim.filter(|_| !arrival.is_wanted) {
        let truth = format!("no step gives that term, and the last one gives `{}`", last.plain);
        return Ok(Err(wrong(truth, *span)));
    }
    let (mut machine, mut term, mut builder) =
        (machine, start.expanded.clone(), Builder::new(limit));
    let steps = (0..arrival.steps).map(|_| {
        let (step, after) =
            machine.derive_step(&machine.focus(&term)?, notation, &mut builder).ok()?;
        term = after;
        Some(step)
    });
    let premises = steps.collect::<Option<_>>().unwrap_or_default();
    Ok(Ok(node("Steps", notation.state(&start.expanded, &start.store), " ⇝* ", last, premises)))
}

fn other_side(start: &Start) -> Result<(&Term, Span), Diagnostic> {
    match &start.claim {
        Some((Claim::Result(term, _), span)) => Ok((term, *span)),
        _ => Err(Diagnostic::error("this needs a term on each side of its sign")
            .label(start.term.span, "")),
    }
}

pub fn alpha(start: &Start, notation: Notation) -> Result<Node, Diagnostic> {
    let (left, (right, span)) = (&start.expanded, other_side(start)?);
    if !agrees(left, right) {
        let nameless = Notation { de_bruijn: true, ..notation };
        let hint = format!(
            "with de Bruijn indices they are {} and {}",
            nameless.quote(left),
            nameless.quote(right)
        );
        return Err(wrong(
            "the terms differ in more than the names of bound variables".into(),
            span,
        )
        .hint(hint));
    }
    Ok(node("Alpha", notation.term(left).into(), " =α ", notation.term(right).into(), vec![]))
}

/// Both sides step to one term, in normal order.
pub fn beta(start: &Start, machine: Machine, notation: Notation, limit: usize) -> Decided {
    let (left, (right, span)) = match other_side(start) {
        Ok(right) => (&start.expanded, right),
        Err(error) => return Ok(Err(error)),
    };
    let ends = Machine { strategy: Strategy::Normal, ..machine }.join([left, right], limit)?;
    if !agrees(&ends[0], &ends[1]) {
        let [a, b] = ends.map(|end| notation.quote(&end));
        return Ok(Err(wrong(format!("the normal forms are {a} and {b}"), span)));
    }
    let text = |term| Text::from(notation.term(term));
    let premises = [left, right].into_iter().zip(&ends);
    let premises = premises.map(|(term, end)| node("Steps", text(term), " ⇝* ", text(end), vec![]));
    Ok(Ok(node("Join", text(left), " =β ", text(right), premises.collect())))
}
