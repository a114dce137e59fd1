//! Solving a task, which shows that it can be set.

use super::{Ask, Set, Solution, Task, principal, render_all};
use crate::declarations::is_declaration;
use crate::exercise::{Exercise, add_result};
use crate::fault::{Fault, Stop};
use crate::options::{Options, Rules};
use crate::render::{self, Format};
use crate::study::Study;
use crate::trace::Trace;
use crate::verify::{Settings, Types};
use stilt_syntax as syntax;
use stilt_syntax::answer::Single;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::{FileId, Sources};
use stilt_syntax::tree::{Item, ItemKind};
use stilt_types::{Session, Typing};

/// Gives the definitions of a task too. The settings get the rules of a tree.
pub fn solve(
    sources: &mut Sources,
    file: FileId,
    session: &Session,
    task: Task,
    settings: &mut Settings,
) -> Set<(Vec<Item>, Solution)> {
    let refuse = |sources: &Sources, error| render_all(sources, &[error]);
    let is_about_types = matches!(task.ask, Ask::Type | Ask::Term);
    if is_about_types && task.typing == Typing::Untyped {
        return Err(refuse(sources, Diagnostic::error("an untyped exercise has no types")));
    }
    if task.ask == Ask::Term {
        let read = Single::read(sources, file, session).and_then(|mut single| {
            let ty = single.reader.scheme(sources, &single.phrase)?;
            Types::new(&single.definitions, sources)?.written(&ty)?;
            Ok((single.definitions.items, Solution::Inhabitant(ty)))
        });
        return read.map_err(|error| refuse(sources, error));
    }
    let mut question = syntax::parse_question(sources, file, session)
        .map_err(|errors| render_all(sources, &errors))?;
    if is_about_types {
        add_result(&mut question.program);
    }
    let is_definition =
        |item: &&Item| is_declaration(item) || matches!(item.kind, ItemKind::Let { .. });
    let definitions = question.program.items.iter().filter(is_definition).cloned().collect();
    let exercise = Exercise::new(sources, vec![], question, task.typing)
        .map_err(|error| refuse(sources, error))?;
    if exercise.is_ill_typed() {
        return Err(render_all(sources, &exercise.diagnostics));
    }
    let study = Study::new(exercise, sources.clone(), task.wrap);
    let solution = match task.ask {
        Ask::Steps => trace(study, settings.options),
        Ask::Tree => tree(study, task, settings),
        Ask::Value => value(study, task.rules, settings.options),
        Ask::Type | Ask::Term => principal::solve(study),
    };
    Ok((definitions, solution.map_err(|error| refuse(sources, error))?))
}

fn trace(study: Study, options: Options) -> Result<Solution, Diagnostic> {
    study.require_term()?;
    let start = &study.exercise.start;
    let lines =
        Trace::new(study.machine(options), start.notation, start.term.clone(), options.limit);
    let lines = lines.guarded();
    if let Some(Err(stop @ Stop(Fault::TraceSize(..) | Fault::Identity, _))) = lines.last() {
        return Err(Diagnostic { hints: vec![], ..stop.explain(start.notation) });
    }
    let (format, declarations) = (Format::Text, &*start.declarations);
    let style = render::Style { format, highlight: false, notation: start.notation, declarations };
    let text = render::trace(lines.into_iter(), style, &study.sources).flatten();
    let text = text.map(|line| line + "\n").collect();
    Ok(Solution::Trace(study, text))
}

fn tree(mut study: Study, task: Task, settings: &mut Settings) -> Result<Solution, Diagnostic> {
    let rules = study.fitting_rules(task.rules, &mut settings.options)?;
    settings.rules = Some(rules);
    match study.derive(rules, settings.options) {
        (Some(tree), None) => Ok(Solution::Tree(study, tree)),
        (_, error) => {
            let error = error.unwrap_or_else(|| Diagnostic::error("this has no derivation"));
            Err(Diagnostic { hints: vec![], ..error })
        }
    }
}

fn value(study: Study, rules: Option<Rules>, options: Options) -> Result<Solution, Diagnostic> {
    let start = &study.exercise.start;
    let has_environment = start.environment.as_ref().is_some_and(|it| !it.is_empty());
    let has_closures = has_environment || rules == Some(Rules::Environment);
    let rules = if has_closures { Rules::Environment } else { Rules::BigStep };
    match study.result(rules, Options { limit: 10 * options.limit, ..options }) {
        Ok((value, store)) => Ok(Solution::Value(study, value, store)),
        Err(stop) => Err(Diagnostic { hints: vec![], ..stop.explain(start.notation) }),
    }
}
