//! `stilt step`, `stilt derive` and `stilt subst`

use super::flags::Flags;
use super::input::Input;
use super::terminal::{self, Outcome, Status};
use clap::{Args, ValueEnum};
use serde::Deserialize;
use stilt::{Compiler, Diagnostic, Rules, Source, Study, StudyOptions, Typing};

#[derive(Args)]
#[command(after_help = "\
Examples:
  stilt step -e '(λx. x + x) (1 + 2)'
  stilt step --untyped --limit 5 -e '(λx. x x) (λx. x x)'
  stilt step --untyped --strategy normal -e '(λn. λf. λx. f (n f x)) (λf. λx. f x)'
  stilt step --names --format html sort.stilt > steps.html")]
pub struct StepArguments {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    step: Step,
    #[command(flatten)]
    flags: Flags,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  stilt derive -e 'x : int |- λy. x < y'
  stilt derive -e 'x = 2 |- let y = x + 5 in x * y -> 14'
  stilt derive -e '(λx. x + x) 2 ⇓ 4'
  stilt derive -e 'λx. λx. x =α λz. λy. y'
  stilt derive --rules constraints -e 'λf. λx. f (f x)'
  stilt derive --format latex exercise.stilt > tree.tex")]
pub struct DeriveArguments {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    derive: Derive,
    #[command(flatten)]
    flags: Flags,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  stilt subst -e '(λx. y + x)[x/y]'
  stilt subst -e '(x + y)[y/x][2/y]'
  stilt subst -e '(λx. y + x)[x/y] = λz. x + z'")]
pub struct SubstArguments {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    subst: Subst,
    #[command(flatten)]
    flags: Flags,
}

/// The rules of reduction, and how their terms are written.
#[derive(Args)]
pub struct Reduction {
    /// Which redex is contracted next, in small steps and big steps
    #[arg(long, default_value = "value")]
    strategy: Strategy,
    /// Add the η rule: λx. f x steps to f
    #[arg(long)]
    eta: bool,
    #[command(flatten)]
    terms: Subst,
}

#[derive(Args)]
pub struct Subst {
    /// Print the variables of λs as de Bruijn indices, from 0
    #[arg(long)]
    de_bruijn: bool,
}

/// What makes a trace shorter.
#[derive(Args)]
pub struct Abridgement {
    /// Keep the program's functions as their names, until they are called
    #[arg(long)]
    names: bool,
    /// As --names, and show only the terms that are about to make such a call
    #[arg(long)]
    calls: bool,
}

#[derive(Args)]
pub struct Step {
    #[command(flatten)]
    reduction: Reduction,
    #[command(flatten)]
    abridgement: Abridgement,
    /// How to write the trace
    #[arg(long, default_value = "text")]
    format: Format,
    /// Stop after so many steps [default: at a repeated term, or after a screenful of a trace that is too long]
    #[arg(long, value_name = "N")]
    limit: Option<usize>,
}

#[derive(Args)]
pub struct Derive {
    /// The judgement to derive [default: by its arrow, or else typing]
    #[arg(long)]
    rules: Option<RuleSet>,
    #[command(flatten)]
    reduction: Reduction,
    /// How to write the tree
    #[arg(long, default_value = "text")]
    format: Format,
    /// Give up on a tree of more nodes
    #[arg(long, value_name = "N", default_value_t = StudyOptions::default().limit)]
    limit: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum RuleSet {
    /// Γ ⊢ e : T
    Typing,
    /// e ⇓ v, by substitution
    BigStep,
    /// Γ ⊢ e → v, with environments and closures
    Env,
    /// e ⇝ e', the next step
    SmallStep,
    /// Γ ⊢ e : T | E, and the solution of E
    Constraints,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Strategy {
    /// Call by value
    Value,
    /// Call by name
    Name,
    /// The leftmost outermost redex, also under λ
    Normal,
    /// The leftmost innermost redex, also under λ
    Applicative,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Latex,
    Html,
    Json,
}

pub fn step(StepArguments { input, step, flags }: &StepArguments) -> Outcome {
    step.show(&mut flags.compiler(), &input.read(flags)?, flags.typing(), || false)
}

pub fn derive(DeriveArguments { input, derive, flags }: &DeriveArguments) -> Outcome {
    derive.show(&mut flags.compiler(), &input.read(flags)?, flags.typing())
}

pub fn subst(SubstArguments { input, subst, flags }: &SubstArguments) -> Outcome {
    subst.show(&mut flags.compiler(), &input.read(flags)?)
}

impl Subst {
    pub fn show(&self, compiler: &mut Compiler, source: &Source) -> Outcome {
        let done = compiler.substitute(source, self.de_bruijn);
        let done = done.map_err(|errors| terminal::report(compiler, &errors))?;
        terminal::output(done.lines.join("\n") + "\n")?;
        done.refutation.map_or(Ok(()), |error| Err(terminal::report(compiler, &[error])))
    }
}

impl Step {
    pub fn show(
        &self,
        compiler: &mut Compiler,
        source: &Source,
        typing: Typing,
        interrupted: impl Fn() -> bool,
    ) -> Outcome {
        let study = study(compiler, source, typing)?;
        study.require_term().map_err(|error| terminal::report(compiler, &[error]))?;
        require_well_typed(compiler, &study)?;
        let mut options = self.abridgement.options(&self.reduction, self.limit);
        options.format = match self.format {
            Format::Text => stilt::Format::Text,
            Format::Latex => stilt::Format::Latex,
            Format::Html => stilt::Format::Html,
            Format::Json => stilt::Format::Json,
        };
        require_known_identity(compiler, &study, options)?;
        for line in study.trace(options).take_while(|_| !interrupted()) {
            terminal::output(line.map_err(|error| failed(compiler, error))? + "\n")?;
        }
        Ok(())
    }
}

impl Derive {
    pub fn show(&self, compiler: &mut Compiler, source: &Source, typing: Typing) -> Outcome {
        let mut study = study(compiler, source, typing)?;
        let rules = self.rules(compiler, &study, typing)?;
        let is_about_types = matches!(rules, Rules::Typing | Rules::Constraints);
        if !is_about_types {
            require_well_typed(compiler, &study)?;
        }
        let mut options = self.reduction.options();
        options.limit = self.limit;
        if !is_about_types {
            require_known_identity(compiler, &study, options)?;
        }
        let (tree, error) = study.derive(rules, options);
        if let Some(tree) = tree {
            terminal::output(match self.format {
                Format::Text => tree.to_text(terminal::width()),
                Format::Latex => tree.to_latex(),
                Format::Html => tree.to_html(),
                Format::Json => tree.to_json(),
            })?;
        }
        if is_about_types {
            terminal::report(compiler, study.diagnostics());
        }
        let status = error.map(|error| failed(compiler, error));
        let is_wrong = study.is_ill_typed() || study.is_refuted();
        is_wrong.then_some(Status::REFUSED).or(status).map_or(Ok(()), Err)
    }

    fn rules(&self, compiler: &Compiler, study: &Study, typing: Typing) -> Outcome<Rules> {
        let Reduction { strategy, eta, .. } = self.reduction;
        match study
            .rules(self.rules.map(Rules::from))
            .map_err(|error| terminal::report(compiler, &[error]))?
        {
            Rules::Typing | Rules::Constraints if typing == Typing::Untyped => {
                // A warning may say that another judgement was meant.
                terminal::report(compiler, study.diagnostics());
                Err(terminal::refuse(
                    "--untyped has no typing rules; add --rules big-step, env or small-step",
                ))
            }
            Rules::SmallStep => Ok(Rules::SmallStep),
            _ if eta && matches!(strategy, Strategy::Value | Strategy::Name) => {
                Err(terminal::refuse(
                    "--eta is for small steps, and for big steps in normal or applicative order",
                ))
            }
            rules if rules == Rules::BigStep || strategy == Strategy::Value => Ok(rules),
            _ => Err(terminal::refuse("--strategy is for --rules big-step and small-step")),
        }
    }
}

impl From<RuleSet> for Rules {
    fn from(rules: RuleSet) -> Self {
        match rules {
            RuleSet::Typing => Self::Typing,
            RuleSet::BigStep => Self::BigStep,
            RuleSet::Env => Self::Environment,
            RuleSet::SmallStep => Self::SmallStep,
            RuleSet::Constraints => Self::Constraints,
        }
    }
}

impl From<Strategy> for stilt::Strategy {
    fn from(strategy: Strategy) -> Self {
        match strategy {
            Strategy::Value => Self::Value,
            Strategy::Name => Self::Name,
            Strategy::Normal => Self::Normal,
            Strategy::Applicative => Self::Applicative,
        }
    }
}

impl Reduction {
    fn options(&self) -> StudyOptions {
        let mut options = StudyOptions::default();
        options.highlight = terminal::output_has_colour();
        (options.eta, options.de_bruijn) = (self.eta, self.terms.de_bruijn);
        options.strategy = self.strategy.into();
        options
    }
}

impl Abridgement {
    /// Those of a trace.
    pub fn options(&self, reduction: &Reduction, limit: Option<usize>) -> StudyOptions {
        let mut options = reduction.options();
        (options.limit, options.guarded) = (limit.unwrap_or(options.limit), limit.is_none());
        (options.names, options.calls) = (self.names, self.calls);
        options
    }
}

fn study(compiler: &mut Compiler, source: &Source, typing: Typing) -> Outcome<Study> {
    compiler.study_as(source, typing).map_err(|errors| terminal::report(compiler, &errors))
}

fn require_well_typed(compiler: &Compiler, study: &Study) -> Outcome {
    if study.is_ill_typed() {
        return Err(ill_typed(compiler, study.diagnostics()));
    }
    terminal::report(compiler, study.diagnostics());
    Ok(())
}

pub fn ill_typed(compiler: &Compiler, errors: &[Diagnostic]) -> Status {
    let status = terminal::report(compiler, errors);
    terminal::message("hint: --untyped evaluates the term without checking its types\n");
    status
}

fn require_known_identity(compiler: &Compiler, study: &Study, options: StudyOptions) -> Outcome {
    study.require_known_identity(options).map_err(|error| terminal::report(compiler, &[error]))
}

fn failed(compiler: &Compiler, error: Diagnostic) -> Status {
    terminal::report(compiler, &[error]);
    Status::FAILED
}
