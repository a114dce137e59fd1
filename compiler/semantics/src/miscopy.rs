//! The usual mistakes in a substitution, made on purpose to see whether one explains an answer.

use super::term::substitute::{substitute_noting, variables};
use super::term::{Environment, Kind, Names, Term};

/// What has gone wrong in `term[bound]`, if some mistake gives a result that `fits` the answer.
/// That has the variables `left` free.
pub fn explain(
    term: &Term,
    bound: &Environment,
    left: &Names,
    fits: impl Fn(&Term) -> bool,
) -> Option<String> {
    let (right, renamings) = substitute_noting(term, bound.clone());
    if let Some(renaming) = renamings.first()
        && fits(&blindly(term, bound, false))
    {
        return Some(format!(
            "the free `{0}` is captured: the bound `{0}` must be renamed first",
            renaming.old
        ));
    }
    let binds = |name| {
        term.find(&|part| part.kind.binders().iter().any(|all| all.contains(name))).is_some()
    };
    if let Some((name, _)) = bound.iter().find(|entry| binds(&entry.0))
        && fits(&blindly(term, bound, true))
    {
        return Some(format!(
            "a shadowed `{name}` is replaced: substitution stops where the name is bound again"
        ));
    }
    let rightly = variables([&right]);
    let (name, _) =
        bound.iter().find(|entry| left.contains(&entry.0) && !rightly.contains(&entry.0))?;
    Some(format!("a free `{name}` is left: substitution replaces every one"))
}

/// Renames nothing. It goes `past_binders` of the same name, or stops at them.
fn blindly(term: &Term, bound: &Environment, past_binders: bool) -> Term {
    match &term.kind {
        Kind::Variable(name) => {
            bound.iter().rfind(|entry| entry.0 == *name).map_or(term, |entry| &entry.1).clone()
        }
        _ => term.map_scopes(|part, hidden| {
            let visible = bound.iter().filter(|entry| past_binders || !hidden.contains(&entry.0));
            blindly(part, &visible.cloned().collect(), past_binders)
        }),
    }
}
