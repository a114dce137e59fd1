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
    among_modules(compiler, bindings.chain(compiler.result_type()).map(|line| line + "\n"))
}

/// The lines for the bindings, with those for functors and signatures in their places.
pub fn among_modules(compiler: &Compiler, bindings: impl Iterator<Item = String>) -> String {
    let modules = compiler.modules().iter().map(|(before, line)| (*before, format!("{line}\n")));
    let mut lines: Vec<_> = modules.chain(bindings.enumerate()).collect();
    lines.sort_by_key(|line| line.0);
    lines.into_iter().map(|line| line.1).collect()
}
