//! `stilt check`

use super::flags::Flags;
use super::input::Input;
use super::terminal::{self, Outcome};
use stilt::Compiler;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  stilt check tree.ml
  stilt check -e 'x : int |- λy. x < y'")]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    flags: Flags,
}

pub fn check(Arguments { input, flags }: &Arguments) -> Outcome {
    flags.require_types()?;
    terminal::output(types(&flags.check(&input.read(flags)?)?))
}

/// A line for each binding, and last the type of the result alone.
pub fn types(compiler: &Compiler) -> String {
    let bindings = compiler.bindings().into_iter().map(|(name, ty)| format!("{name} : {ty}"));
    bindings.chain(compiler.result_type()).map(|line| line + "\n").collect()
}
