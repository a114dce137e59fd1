//! `stilt verify`

use super::flags::Flags;
use super::input::Input;
use super::semantics::{Abridgement, Reduction, RuleSet, ill_typed};
use super::terminal::{self, Outcome, Status};
use clap::{Args, ValueEnum};
use stilt::{Compiler, Refusal, Source, Typing, Verdict, VerifySettings};

#[derive(Args)]
#[command(after_help = "\
Examples:
  stilt verify -e '(1 + 2) * 3 ~> 3 * 3 ~> 9'
  stilt verify --untyped --strategy normal homework.txt
  stilt derive -e 'λx. x < 0' | stilt verify -

Exit status: 0 if the answer is right, 3 if it is wrong, and 1 if it cannot be read.")]
#[command(mut_arg("file", |file| file.help("The answer, or - for standard input")))]
#[command(mut_arg("text", |text| text.help("The text of the answer, in place of a file")))]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    verify: Verify,
    #[command(flatten)]
    flags: Flags,
}

#[derive(Args)]
#[group(id = "answer")]
pub struct Verify {
    /// The rules of a tree [default: by the form of the answer]
    #[arg(long)]
    rules: Option<RuleSet>,
    #[command(flatten)]
    reduction: Reduction,
    #[command(flatten)]
    abridgement: Abridgement,
    /// Say what is wrong, but not what would be right
    #[arg(long)]
    no_answer: bool,
    /// How to write the verdict
    #[arg(long, default_value = "text")]
    format: Format,
    /// The most steps that ~>* stands for, and after which a trace may end [default: 10000]
    #[arg(long, value_name = "N")]
    limit: Option<usize>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
}

pub fn verify(Arguments { input, verify, flags }: &Arguments) -> Outcome {
    verify.show(&mut flags.compiler(), &input.read(flags)?, flags.typing())
}

impl Verify {
    pub fn show(&self, compiler: &mut Compiler, source: &Source, typing: Typing) -> Outcome {
        let mut settings = VerifySettings::default();
        settings.options = self.abridgement.options(&self.reduction, self.limit);
        (settings.rules, settings.typing, settings.hides_answers) =
            (self.rules.map(Into::into), typing, self.no_answer);
        let verdict: Verdict =
            compiler.verify_answer(source, settings).map_err(|refusal| match refusal {
                Refusal::Unreadable(error) => terminal::report(compiler, &[error]),
                Refusal::IllTyped(errors) => ill_typed(compiler, &errors),
            })?;
        terminal::output(match self.format {
            Format::Text => verdict.to_text(compiler.sources(), terminal::output_has_colour()),
            Format::Json => verdict.to_json(),
        })?;
        if verdict.correct { Ok(()) } else { Err(Status::WRONG) }
    }
}
