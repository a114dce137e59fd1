//! What must hold of a program.
//!
//! An unedited one is accepted, an edited one is accepted or refused with a message, and the engines
//! agree on what is accepted. Under `STILT_ORACLE=1`, OCaml gives the same verdict and output.
//!
//! The oracle is `ocamlc`, which has `ocamlopt`'s type checker and makes an executable in a sixth of
//! the time. The two may evaluate in different orders, so `ocamlopt` settles a difference in output.

use super::Sample;
use super::edit::Edit;
use crate::support::{Engine, Ran, Sandbox, consults_oracle};
use crate::term::Term;
use crate::{FILE, Trial, ending, ocaml, rivals};
use std::fmt;

/// Less than a loop needs if its tail calls take frames.
const STACK: &str = "256K";

/// How the program ends. It is `refused` if it is ill typed, and `skipped` if OCaml has no verdict.
pub type Outcome = Result<&'static str, Fault>;

/// A text is the [`gist`] of a message, so that failures with one cause are mostly equal.
#[derive(PartialEq)]
pub enum Fault {
    /// The generator's own.
    IllTyped(String),
    Refused(String),
    Accepted(String),
    Crashed,
    TooLarge,
    Differs(Engine),
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::IllTyped(gist) => write!(f, "OCaml refuses an unedited program ({gist})"),
            Self::Refused(gist) => write!(f, "Stilt refuses a well-typed program ({gist})"),
            Self::Accepted(gist) => write!(f, "Stilt accepts an ill-typed program ({gist})"),
            Self::Crashed => write!(f, "the checker or the interpreter crashes"),
            Self::TooLarge => write!(f, "an unedited program runs out of time or memory"),
            Self::Differs(engine) => write!(f, "{} differs from the interpreter", engine.name),
        }
    }
}

pub struct Judge<'a> {
    trial: Trial<'a>,
    rivals: Vec<Engine>,
    edit: Option<Edit>,
}

impl<'a> Judge<'a> {
    pub fn new(sandbox: &'a Sandbox, sample: &Sample) -> Self {
        let mut trial = Trial::new(sandbox, &sample.program).sharing(sample.seed);
        trial.job = trial.job.with_variable("STILT_MAX_STACK", STACK);
        Self { trial, rivals: rivals(sample.seed), edit: sample.edit }
    }

    pub fn outcome(&self, term: &Term) -> Outcome {
        let compiled = consults_oracle().then(|| self.ocamlc(term));
        let objection = compiled.as_ref().and_then(gist);
        let is_well_typed = match (&compiled, &objection) {
            (None, _) => self.edit.is_none(),
            (_, Some(gist)) if self.edit.is_none() => return Err(Fault::IllTyped(gist.clone())),
            (Some(ran), None) if ran.status != 0 && !self.passes_typing() => return Ok("skipped"),
            _ => objection.is_none(),
        };
        let expected = self.interpret(term);
        match (ending(&expected), objection) {
            ("crashed", _) => Err(Fault::Crashed),
            ("refused", _) => match gist(&expected) {
                None => Err(Fault::Crashed),
                Some(gist) if is_well_typed => Err(Fault::Refused(gist)),
                Some(_) => Ok("refused"),
            },
            (_, Some(gist)) => Err(Fault::Accepted(gist)),
            // An edit may make a program walk a cycle.
            ("too large", _) => self.edit.map(|_| "too large").ok_or(Fault::TooLarge),
            (ending, _) => {
                let agrees = compiled.map_or(Some(true), |it| {
                    (it.status == 0).then(|| self.bytecode_agrees(&expected))?
                });
                let is_doubtful = agrees == Some(false);
                let mut engines =
                    is_doubtful.then_some(&Engine::OCAMLOPT).into_iter().chain(&self.rivals);
                match engines.find(|&&it| ocaml::differs(&self.trial, it, term, &expected)) {
                    Some(&engine) => Err(Fault::Differs(engine)),
                    None => Ok(agrees.map_or("no output from OCaml", |_| ending)),
                }
            }
        }
    }

    fn interpret(&self, term: &Term) -> Ran {
        self.trial.run(Engine::INTERP, term)
    }

    fn ocamlc(&self, term: &Term) -> Ran {
        let sandbox = self.trial.sandbox;
        sandbox.write(FILE, term.to_string());
        sandbox.finish(sandbox.command("ocamlc").args(["-w", "-a", "-o", "bytecode", FILE]))
    }

    /// OCaml 5.3 crashes on some recursive values, after it has accepted them.
    fn passes_typing(&self) -> bool {
        let sandbox = self.trial.sandbox;
        let arguments = ["-w", "-a", "-stop-after", "typing", "-c", FILE];
        sandbox.finish(sandbox.command("ocamlc").args(arguments)).status == 0
    }

    /// Runs what [`Self::ocamlc`] has left. A comparison of cycles need not end there.
    fn bytecode_agrees(&self, expected: &Ran) -> Option<bool> {
        let sandbox = self.trial.sandbox;
        let found = sandbox.finish(sandbox.command("ocamlrun").arg("./bytecode"));
        (!found.timed_out())
            .then(|| (found.status, &found.stdout) == (expected.status, &expected.stdout))
    }

    /// A refusal must keep its gist, or the fault could turn into another.
    pub fn shrink(&self, fault: &Fault, term: &mut Term) {
        let says = |ran: Ran, words: &String| gist(&ran).as_ref() == Some(words);
        let ocaml_accepts = |term: &Term| !consults_oracle() || self.ocamlc(term).status == 0;
        term.shrink(&mut |term| match fault {
            // Only OCaml can tell whether a shorter program is still well typed.
            Fault::Refused(words) => {
                consults_oracle() && says(self.interpret(term), words) && ocaml_accepts(term)
            }
            Fault::Accepted(words) => {
                ending(&self.interpret(term)) != "refused" && says(self.ocamlc(term), words)
            }
            Fault::Crashed => ending(&self.interpret(term)) == "crashed",
            Fault::IllTyped(_) | Fault::TooLarge => false,
            Fault::Differs(engine) => {
                let expected = self.interpret(term);
                ending(&expected) != "crashed"
                    && ocaml::differs(&self.trial, *engine, term, &expected)
                    && ocaml_accepts(term)
            }
        });
    }

    pub fn report(&self, fault: &Fault, term: &Term) -> String {
        let details = match fault {
            Fault::Differs(engine) => self.trial.report(*engine, term),
            Fault::IllTyped(_) | Fault::Accepted(_) => {
                format!("{term}\n{}", self.ocamlc(term).stderr)
            }
            _ => {
                let ran = self.interpret(term);
                // Warnings come first.
                let start = ran.stderr.find("\nerror").unwrap_or(0);
                format!("{term}\nstatus {}\n{}", ran.status, &ran.stderr[start..])
            }
        };
        format!("{fault}, with edit {:?}\n{details}", self.edit)
    }
}

/// The first words of the first error from either compiler, without the program's names and types.
fn gist(ran: &Ran) -> Option<String> {
    let message = ran
        .stderr
        .lines()
        .find_map(|line| line.strip_prefix("Error: ").or(line.strip_prefix("error: ")))?;
    let prose = message.split(['`', '"']).step_by(2).flat_map(str::split_whitespace);
    let words = prose.map(|word| word.trim_end_matches([',', ':', '.']));
    Some(
        words
            .filter(|word| word.len() > 1 && word.chars().all(char::is_alphabetic))
            .take(8)
            .collect::<Vec<_>>()
            .join(" "),
    )
}
