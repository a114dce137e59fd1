//! Whether a type is the most general one of a term.

use super::{Assignment, Judged, Mistake, Solution};
use crate::constraints::unify::own_variable;
use crate::print::shortened;
use crate::study::Study;
use crate::verify::Types;
use rustc_hash::FxHashMap;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::{File, FileId, Sources};
use stilt_types::shape::{Head, Shape};

pub fn solve(study: Study) -> Result<Solution, Diagnostic> {
    let exercise = &study.exercise;
    let is_open = exercise.arrow.is_none() && exercise.given.ty.is_none();
    match exercise.types.as_ref().and_then(|types| types.result.clone()).filter(|_| is_open) {
        Some(ty) => Ok(Solution::Type(study, ty)),
        None => Err(Diagnostic::error("a type is asked of a term, or of `Γ ⊢ e`")
            .label(exercise.written.span, "")),
    }
}

pub fn check(
    set: &Assignment,
    sources: &mut Sources,
    file: FileId,
    study: &Study,
    truth: &str,
) -> Judged {
    let model = sources.add(File::new("model", truth, set.reading));
    let (mut model, mut answer) = (set.single(sources, model)?, set.single(sources, file)?);
    let mut types = Types::new(&model.definitions, sources)?;
    let written = answer.reader.scheme(sources, &answer.phrase)?;
    let written = types.written(&written)?;
    let general = types.written(&model.reader.scheme(sources, &model.phrase)?)?;
    // The variables of the context keep their names.
    let context = study.exercise.given.context.iter().map(|entry| Ok(types.scheme(&entry.1)?.ty));
    let context: Vec<_> = context.collect::<Result<_, Diagnostic>>()?;
    let [written, general] = [written, general].map(|ty| [&context[..], &[ty]].concat());
    if Types::are_renamings(&written, &general) {
        return Ok(());
    }
    let cause = if are_instances(&written, &general) {
        match written.last().and_then(base_type).filter(|name| !truth.contains(*name)) {
            Some(name) => format!(
                "this is not the most general type: `{name}` is a base type, and a variable is written `'a` or `α`"
            ),
            None => "the term has this type, but it is not the most general one".into(),
        }
    } else if are_instances(&general, &written) {
        "this is more general than any type of the term".into()
    } else {
        "this is not the term's most general type, nor an instance of that".into()
    };
    let error = Diagnostic::error(cause).label(answer.phrase.span(), "");
    Err(Mistake(
        error.into(),
        Some(format!("the most general type is `{}`", shortened(truth.into()))),
    ))
}

/// Whether one substitution makes some types of the general ones.
fn are_instances(special: &[Shape], general: &[Shape]) -> bool {
    fn fit<'a>(
        special: &'a [Shape],
        general: &[Shape],
        found: &mut FxHashMap<usize, &'a Shape>,
    ) -> bool {
        special.len() == general.len()
            && special.iter().zip(general).all(|(special, general)| {
                match (own_variable(general), special, general) {
                    (Some(variable), ..) => *found.entry(variable).or_insert(special) == special,
                    (_, Shape::Compound(head, parts), Shape::Compound(other, others)) => {
                        head == other && fit(parts, others, found)
                    }
                    _ => false,
                }
            })
    }
    fit(special, general, &mut FxHashMap::default())
}

/// The first of a type's names that is like `A`.
fn base_type(ty: &Shape) -> Option<&str> {
    match ty {
        Shape::Compound(Head::Named(_, name), _) if name.starts_with(char::is_uppercase) => {
            Some(name)
        }
        _ => ty.parts().iter().find_map(base_type),
    }
}
