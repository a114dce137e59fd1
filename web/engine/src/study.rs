//! Traces and derivations, as the pages and the documents that `step` and `derive` write, and
//! the verdicts of `verify`.

use crate::work::{Work, render};
use serde::Serialize;
use stilt::{Compiler, Format, Refusal, Rules, Study, StudyOptions, VerifySettings};

/// A browser is slow to lay out more.
const LIMIT: usize = 2000;

/// The width of a tree that is copied as text.
const COLUMNS: usize = 100;

const UNTYPED: &str =
    "hint: with Types set to Untyped, the term is evaluated without checking its types";

/// If it has no page, the message says why.
#[derive(Default, Serialize)]
pub struct Shown {
    page: String,
    latex: String,
    text: String,
    message: String,
}

impl Shown {
    pub fn refusal(message: String) -> Self {
        Self { message, ..Self::default() }
    }
}

fn study(work: &Work) -> Result<(Compiler, Study), String> {
    let mut compiler = work.compiler();
    let study = compiler.study(&work.source()).map_err(|errors| render(&compiler, &errors))?;
    Ok((compiler, study))
}

fn require_well_typed(compiler: &Compiler, study: &Study) -> Result<(), String> {
    if study.is_ill_typed() { Err(render(compiler, study.diagnostics()) + UNTYPED) } else { Ok(()) }
}

fn options(work: &Work) -> StudyOptions {
    let mut options = StudyOptions::default();
    (options.limit, options.strategy) = (LIMIT, work.strategy());
    options
}

pub fn step(work: &Work) -> Result<Shown, String> {
    let (compiler, study) = study(work)?;
    study.require_term().map_err(|error| render(&compiler, &[error]))?;
    require_well_typed(&compiler, &study)?;
    // Each holds the message of a failure itself.
    let [page, latex, text] = [Format::Html, Format::Latex, Format::Text].map(|format| {
        let mut options = options(work);
        (options.format, options.guarded) = (format, true);
        (options.names, options.calls) = work.abridgement();
        study.trace(options).flatten().map(|line| line + "\n").collect()
    });
    Ok(Shown { page, latex, text, message: String::new() })
}

pub fn derive(work: &Work) -> Result<Shown, String> {
    let (compiler, mut study) = study(work)?;
    let mut options = options(work);
    let rules = study.fitting_rules(work.rules(), &mut options);
    let rules = rules.map_err(|error| render(&compiler, &[error]))?;
    if !matches!(rules, Rules::Typing | Rules::Constraints) {
        require_well_typed(&compiler, &study)?;
    }
    let (tree, error) = study.derive(rules, options);
    let tree = tree.ok_or_else(|| render(&compiler, error.as_slice()))?;
    let (page, latex, text) = (tree.to_html(), tree.to_latex(), tree.to_text(COLUMNS));
    Ok(Shown { page, latex, text, message: String::new() })
}

#[derive(Serialize)]
pub struct Verified {
    /// `right`, `wrong` or `unreadable`.
    verdict: &'static str,
    message: String,
}

pub fn verify(work: &Work) -> Verified {
    let (mut compiler, mut settings) = (work.compiler(), VerifySettings::default());
    (settings.options, settings.typing) = (options(work), work.typing());
    (settings.options.names, settings.options.calls) = work.abridgement();
    settings.options.guarded = true;
    let (verdict, message) = match compiler.verify_answer(&work.source(), settings) {
        Ok(verdict) => (
            if verdict.correct { "right" } else { "wrong" },
            verdict.to_text(compiler.sources(), false),
        ),
        Err(Refusal::Unreadable(error)) => ("unreadable", render(&compiler, &[error])),
        Err(Refusal::IllTyped(errors)) => ("unreadable", render(&compiler, &errors) + UNTYPED),
    };
    Verified { verdict, message }
}
