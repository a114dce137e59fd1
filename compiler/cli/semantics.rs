//! `stilt step`, `stilt derive` and `stilt subst`

use super::flags::Flags;
use super::input::Input;
use super::terminal::{self, Outcome, Status};
use clap::{Args, ValueEnum};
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
  stilt subst -e '(x + y)[y/x][2/y]'")]
pub struct SubstArguments {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    flags: Flags,
}

#[derive(Args)]
pub struct Step {
    /// Which redex each step contracts
    #[arg(long, default_value = "value")]
    strategy: Strategy,
    /// Keep the program's functions as their names, until they are called
    #[arg(long)]
    names: bool,
    /// As --names, and show only the terms that are about to make such a call
    #[arg(long)]
    calls: bool,
    /// How to write the trace
    #[arg(long, default_value = "text")]
    format: Format,
    /// Stop after so many steps [default: 10000, a repeated term or a megabyte]
    #[arg(long, value_name = "N")]
    limit: Option<usize>,
}

#[derive(Args)]
pub struct Derive {
    /// The judgement to derive [default: by its arrow, or else typing]
    #[arg(long)]
    rules: Option<RuleSet>,
    /// The order of evaluation, for small steps and big steps
    #[arg(long, default_value = "value")]
    strategy: Strategy,
    /// How to write the tree
    #[arg(long, default_value = "text")]
    format: Format,
    /// Give up on a tree of more nodes
    #[arg(long, value_name = "N", default_value_t = StudyOptions::default().limit)]
    limit: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum RuleSet {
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

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Strategy {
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
    step.show(&mut flags.compiler(), &input.read(flags)?, || false)
}

pub fn derive(DeriveArguments { input, derive, flags }: &DeriveArguments) -> Outcome {
    derive.show(&mut flags.compiler(), &input.read(flags)?, flags)
}

pub fn subst(SubstArguments { input, flags }: &SubstArguments) -> Outcome {
    substitute(&mut flags.compiler(), &input.read(flags)?)
}

pub fn substitute(compiler: &mut Compiler, source: &Source) -> Outcome {
    let lines =
        compiler.substitute(source).map_err(|errors| terminal::report(compiler, &errors))?;
    terminal::output(lines.join("\n") + "\n")
}

impl Step {
    pub fn show(
        &self,
        compiler: &mut Compiler,
        source: &Source,
        interrupted: impl Fn() -> bool,
    ) -> Outcome {
        let study = study(compiler, source)?;
        study.require_term().map_err(|error| terminal::report(compiler, &[error]))?;
        require_well_typed(compiler, &study)?;
        let mut options = options(self.strategy);
        (options.limit, options.guarded) =
            (self.limit.unwrap_or(options.limit), self.limit.is_none());
        (options.names, options.calls) = (self.names, self.calls);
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
    pub fn show(&self, compiler: &mut Compiler, source: &Source, flags: &Flags) -> Outcome {
        let mut study = study(compiler, source)?;
        let rules = self.rules(compiler, &study, flags)?;
        let is_about_types = matches!(rules, Rules::Typing | Rules::Constraints);
        if !is_about_types {
            require_well_typed(compiler, &study)?;
        }
        let mut options = options(self.strategy);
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

    fn rules(&self, compiler: &Compiler, study: &Study, flags: &Flags) -> Outcome<Rules> {
        let asked = self.rules.map(|rules| match rules {
            RuleSet::Typing => Rules::Typing,
            RuleSet::BigStep => Rules::BigStep,
            RuleSet::Env => Rules::Environment,
            RuleSet::SmallStep => Rules::SmallStep,
            RuleSet::Constraints => Rules::Constraints,
        });
        match study.rules(asked).map_err(|error| terminal::report(compiler, &[error]))? {
            Rules::Typing | Rules::Constraints if flags.typing() == Typing::Untyped => {
                Err(terminal::refuse(
                    "--untyped has no typing rules; add --rules big-step, env or small-step",
                ))
            }
            rules @ (Rules::BigStep | Rules::SmallStep) => Ok(rules),
            rules if self.strategy == Strategy::Value => Ok(rules),
            _ => Err(terminal::refuse("--strategy is for --rules big-step and small-step")),
        }
    }
}

fn options(strategy: Strategy) -> StudyOptions {
    let mut options = StudyOptions::default();
    options.highlight = terminal::output_has_colour();
    options.strategy = match strategy {
        Strategy::Value => stilt::Strategy::Value,
        Strategy::Name => stilt::Strategy::Name,
        Strategy::Normal => stilt::Strategy::Normal,
        Strategy::Applicative => stilt::Strategy::Applicative,
    };
    options
}

fn study(compiler: &mut Compiler, source: &Source) -> Outcome<Study> {
    compiler.study(source).map_err(|errors| terminal::report(compiler, &errors))
}

fn require_well_typed(compiler: &Compiler, study: &Study) -> Outcome {
    let refused = terminal::report(compiler, study.diagnostics());
    if !study.is_ill_typed() {
        return Ok(());
    }
    terminal::message("hint: --untyped evaluates the term without checking its types\n");
    Err(refused)
}

fn require_known_identity(compiler: &Compiler, study: &Study, options: StudyOptions) -> Outcome {
    study.require_known_identity(options).map_err(|error| terminal::report(compiler, &[error]))
}

fn failed(compiler: &Compiler, error: Diagnostic) -> Status {
    terminal::report(compiler, &[error]);
    Status::FAILED
}
