//! `stilt step` and `stilt derive`

use super::flags::Flags;
use super::input::Input;
use super::terminal::{self, Outcome, Status};
use clap::{Args, ValueEnum};
use stilt::{Compiler, Diagnostic, Rules, Source, Study, StudyOptions, Typing};

#[derive(Args)]
#[command(after_help = "\
Examples:
  stilt step -e '(λx. x + x) (1 + 2)'
  stilt step --untyped --limit 5 -e '(λx. x x) (λx. x x)'")]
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
  stilt derive --rules env -e 'let x = 2 in x * x'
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
pub struct Step {
    /// Stop after so many steps
    #[arg(long, value_name = "N", default_value_t = StudyOptions::default().limit)]
    limit: usize,
}

#[derive(Args)]
pub struct Derive {
    /// The judgement to derive
    #[arg(long, default_value = "typing")]
    rules: RuleSet,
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
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Latex,
    Html,
    Json,
}

pub fn step(StepArguments { input, step, flags }: &StepArguments) -> Outcome {
    step.show(&mut Compiler::new(flags.typing()), &input.read(flags)?, flags, || false)
}

pub fn derive(DeriveArguments { input, derive, flags }: &DeriveArguments) -> Outcome {
    derive.show(&mut Compiler::new(flags.typing()), &input.read(flags)?, flags)
}

impl Step {
    pub fn show(
        &self,
        compiler: &mut Compiler,
        source: &Source,
        flags: &Flags,
        interrupted: impl Fn() -> bool,
    ) -> Outcome {
        let study = study(compiler, source)?;
        require_well_typed(compiler, &study)?;
        for line in study.trace(options(self.limit, flags)).take_while(|_| !interrupted()) {
            terminal::output(line.map_err(|error| failed(compiler, error))? + "\n")?;
        }
        Ok(())
    }
}

impl Derive {
    pub fn show(&self, compiler: &mut Compiler, source: &Source, flags: &Flags) -> Outcome {
        let rules = match self.rules {
            RuleSet::Typing if flags.typing() == Typing::Untyped => {
                return Err(terminal::refuse(
                    "--untyped has no typing rules; add --rules big-step, env or small-step",
                ));
            }
            RuleSet::Typing => Rules::Typing,
            RuleSet::BigStep => Rules::BigStep,
            RuleSet::Env => Rules::Environment,
            RuleSet::SmallStep => Rules::SmallStep,
        };
        let mut study = study(compiler, source)?;
        if rules != Rules::Typing {
            require_well_typed(compiler, &study)?;
        }
        let (tree, error) = study.derive(rules, options(self.limit, flags));
        if let Some(tree) = tree {
            terminal::output(match self.format {
                Format::Text => tree.to_text(terminal::width()),
                Format::Latex => tree.to_latex(),
                Format::Html => tree.to_html(),
                Format::Json => tree.to_json(),
            })?;
        }
        if rules == Rules::Typing {
            terminal::report(compiler, study.diagnostics());
        }
        let status = error.map(|error| failed(compiler, error));
        study.is_ill_typed().then_some(Status::REFUSED).or(status).map_or(Ok(()), Err)
    }
}

fn options(limit: usize, flags: &Flags) -> StudyOptions {
    let mut options = StudyOptions::default();
    (options.limit, options.wrap) = (limit, flags.wraps());
    options.highlight = terminal::output_has_colour();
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

fn failed(compiler: &Compiler, error: Diagnostic) -> Status {
    terminal::report(compiler, &[error]);
    Status::FAILED
}

/// The flags that start a line of the REPL, and the term after them.
pub fn leading_flags<'a, T: Args>(
    command: &'static str,
    mut line: &'a str,
) -> Outcome<(T, &'a str)> {
    let mut words: Vec<&str> = vec![];
    let is_flag = |text: &str| {
        text.strip_prefix("--").is_some_and(|name| name.starts_with(char::is_alphabetic))
    };
    while is_flag(line) || words.last().is_some_and(|last| is_flag(last) && !last.contains('=')) {
        let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        words.push(word);
        line = rest.trim_start();
    }
    let parser = T::augment_args(clap::Command::new(command).no_binary_name(true));
    let flags =
        parser.try_get_matches_from(words).and_then(|matches| T::from_arg_matches(&matches));
    let flags = flags.map_err(|error| {
        terminal::message(error.to_string());
        Status::REFUSED
    })?;
    Ok((flags, line))
}
