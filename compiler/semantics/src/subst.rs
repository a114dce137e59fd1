//! `stilt subst`: a substitution carried out by itself, with its reasons.

use super::claim::wrong;
use super::convert::{Converted, Converter, within_size};
use super::print::Notation;
use super::term::substitute::{Renaming, substitute, substitute_noting, variables};
use super::term::{Environment, MAX_SIZE, Term, agrees};
use super::{miscopy, misread};
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::question::Substitution;
use stilt_types::is_operator;

pub struct Substituted {
    /// For each bracket the free variables and the renamings, and last the result alone.
    pub lines: Vec<String>,
    /// Why the answer that is given is wrong.
    pub refutation: Option<Diagnostic>,
}

pub fn explain(
    Substitution { program, brackets, claim }: &Substitution,
    de_bruijn: bool,
) -> Converted<Substituted> {
    let mut converter = Converter::new();
    let mut term = converter.program(program)?;
    let brackets = brackets.iter().map(|entries| {
        let bound = converter.entries(entries)?;
        match entries
            .iter()
            .enumerate()
            .find(|(index, (name, _))| bound[..*index].iter().any(|other| other.0 == name.text))
        {
            Some((_, (name, _))) => {
                Err(Diagnostic::error(format!("`{}` is replaced twice in one bracket", name.text))
                    .label(name.span, ""))
            }
            None => Ok(bound),
        }
    });
    let brackets: Vec<_> = brackets.collect::<Converted<_>>()?;
    let notation = Notation { de_bruijn, ..converter.notation(program.reading) };
    let claim = claim.as_ref().map(|claim| converter.term(claim)).transpose()?;
    let mut mistake = None;
    let note = |warning: &Diagnostic| format!("{}; {}", warning.title, warning.hints.concat());
    let mut lines: Vec<_> = misread::in_term(&term).iter().map(note).collect();
    for (index, bound) in brackets.iter().enumerate() {
        let replacements: Vec<_> =
            bound.iter().map(|(name, value)| format!("{}/{name}", notation.term(value))).collect();
        lines.extend((brackets.len() > 1).then(|| format!("with [{}]:", replacements.join(", "))));
        let indent = if brackets.len() > 1 { "  " } else { "" };
        let (result, renamings) = substitute_noting(&term, bound.clone());
        lines.extend(
            reasons(&term, bound, &renamings, notation)
                .iter()
                .map(|line| format!("{indent}{line}")),
        );
        if result.size > MAX_SIZE {
            return Err(Diagnostic::error(format!(
                "the result is larger than the limit of {MAX_SIZE} nodes"
            )));
        }
        if let Some(claim) = claim.as_ref().filter(|_| mistake.is_none()) {
            let fits = |slip: &Term| {
                let rest = |term: Term, bound: &Environment| {
                    within_size(substitute(&term, bound.clone())).ok()
                };
                brackets[index + 1..]
                    .iter()
                    .try_fold(slip.clone(), rest)
                    .is_some_and(|it| agrees(claim, &it))
            };
            mistake = miscopy::explain(&term, bound, &variables([claim]), fits);
        }
        term = result;
    }
    lines.push(notation.term(&term));
    let refutation = claim.filter(|claim| !agrees(claim, &term)).map(|claim| {
        let error = wrong(format!("the result is {}", notation.quote(&term)), claim.span);
        Diagnostic { hints: mistake.into_iter().collect(), ..error }
    });
    Ok(Substituted { lines, refutation })
}

fn reasons(
    term: &Term,
    bound: &Environment,
    renamings: &[Renaming],
    notation: Notation,
) -> Vec<String> {
    let free = |term: &Term| {
        let mut names: Vec<_> =
            variables([term]).into_iter().filter(|name| !is_operator(name)).collect();
        names.sort();
        let names = if names.is_empty() { "none".into() } else { names.join(", ") };
        format!("free variables of {}: {names}", notation.term(term))
    };
    let mut lines: Vec<_> =
        [term].into_iter().chain(bound.iter().map(|entry| &entry.1)).map(free).collect();
    let present = variables([term]);
    let absent = bound.iter().filter(|entry| !present.contains(&entry.0));
    lines.extend(
        absent.map(|(name, _)| format!("{name} is not free in the term, so nothing replaces it")),
    );
    lines.extend(renamings.iter().map(|Renaming { old, new, cause }| {
        format!("rename the bound {old} to {new}: it would capture the free {old} of what replaces {cause}")
    }));
    lines
}
