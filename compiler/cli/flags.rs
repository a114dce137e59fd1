//! The flags that say what a program means. Every command takes them, so a script can change
//! its command and keep the rest.

use super::terminal::{self, Outcome};
use clap::{Args, ValueEnum, ValueHint};
use std::path::{Path, PathBuf};
use stilt::{Compiler, Reading, Source, Typing};

#[derive(Args, Clone)]
#[command(next_help_heading = "Language")]
pub struct Flags {
    /// How to read the program [default: by its extension, or else stilt]
    #[arg(long, value_name = "READING")]
    syntax: Option<Syntax>,
    /// Look for the files of modules here first; may be given several times
    #[arg(short = 'I', value_name = "DIR", value_hint = ValueHint::DirPath, value_parser = folder)]
    folders: Vec<PathBuf>,
    /// Read the program as a .ml file; the same as --syntax ml
    #[arg(long, conflicts_with = "syntax")]
    ocaml: bool,
    #[command(flatten)]
    types: Types,
    /// What an int result that does not fit does [default: wrap for OCaml, or else stop]
    #[arg(long, value_name = "ACTION")]
    overflow: Option<Overflow>,
    /// -O0 turns the optimiser off; every other level turns it on
    #[arg(short = 'O', value_name = "LEVEL", default_value = "1", hide_default_value = true)]
    level: u8,
    /// Switch one pass of the optimiser off
    #[arg(long, value_name = "PASS", hide = true)]
    skip: Vec<String>,
    /// Check Core, and the IR after each pass
    #[arg(long, hide = true)]
    verify: bool,
}

/// The choice of a type system.
#[derive(Args, Clone)]
pub struct Types {
    /// Allow simple types only: no polymorphism, and comparison of ints alone
    #[arg(long)]
    stlc: bool,
    /// Skip type checking (interp, step, derive, verify, grade and repl)
    #[arg(long, conflicts_with = "stlc")]
    untyped: bool,
}

impl Types {
    pub fn or(&self, default: Typing) -> Typing {
        match (self.untyped, self.stlc) {
            (true, _) => Typing::Untyped,
            (_, true) => Typing::Simple,
            _ => default,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum Syntax {
    Stilt,
    Ml,
    #[value(alias = "hml")]
    Mml,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Overflow {
    Stop,
    Wrap,
}

fn folder(text: &str) -> Result<PathBuf, &'static str> {
    Some(PathBuf::from(text)).filter(|path| path.is_dir()).ok_or("there is no such folder")
}

impl Flags {
    pub fn typing(&self) -> Typing {
        self.types.or(Typing::Polymorphic)
    }

    /// For the commands that cannot do without types.
    pub fn require_types(&self) -> Outcome {
        if self.types.untyped {
            return Err(terminal::refuse(
                "--untyped works only with interp, step, derive, verify, grade and repl",
            ));
        }
        Ok(())
    }

    pub fn reading(&self, file_name: &str) -> Reading {
        match self.syntax {
            Some(Syntax::Stilt) => Reading::Stilt,
            Some(Syntax::Ml) => Reading::Ml,
            Some(Syntax::Mml) => Reading::Mml,
            None if self.ocaml => Reading::Ml,
            None => Reading::of_path(Path::new(file_name)),
        }
    }

    pub fn compiler(&self) -> Compiler {
        let mut compiler = Compiler::new(self.typing());
        self.folders.iter().for_each(|folder| compiler.search_in(folder));
        self.wraps().into_iter().for_each(|wraps| compiler.set_wrapping(wraps));
        compiler
    }

    pub fn wraps(&self) -> Option<bool> {
        self.overflow.map(|it| it == Overflow::Wrap)
    }

    /// Checks a program, and reports its errors and warnings.
    pub fn check(&self, source: &Source) -> Outcome<Compiler> {
        let mut compiler = self.compiler();
        self.check_with(&mut compiler, source).map(|()| compiler)
    }

    /// As `check`, for a program that is to be run.
    pub fn load(&self, source: &Source) -> Outcome<Compiler> {
        let compiler = self.check(source)?;
        compiler.require_program().map_err(|error| terminal::report(&compiler, &[error]))?;
        Ok(compiler)
    }

    /// For the interpreter. The native back end checks its own input.
    pub fn verify(&self, compiler: &Compiler) -> Outcome {
        let checked = if self.verify { compiler.verify() } else { Ok(()) };
        checked.map_err(|error| terminal::report(compiler, &[error]))
    }

    /// As `check`, after what the compiler has seen already.
    pub fn check_with(&self, compiler: &mut Compiler, source: &Source) -> Outcome {
        let warnings = compiler.check(source);
        let warnings = warnings.map_err(|errors| terminal::report(compiler, &errors))?;
        terminal::report(compiler, &warnings);
        Ok(())
    }
}

#[cfg(native)]
impl Flags {
    pub fn native(&self) -> Outcome<stilt::NativeOptions> {
        let mut options = stilt::NativeOptions::default();
        options.optimise = self.level > 0;
        (options.skip, options.verify) = (self.skip.clone(), self.verify);
        options.parallel = !super::process::memory_is_short();
        if let Some(budget) = std::env::var_os("STILT_COPY_BUDGET") {
            let number = budget.to_string_lossy().parse();
            let refuse = |_| terminal::refuse("STILT_COPY_BUDGET must be a whole number");
            options.copy_budget = Some(number.map_err(refuse)?);
        }
        Ok(options)
    }

    /// The words that give another `stilt` the same flags.
    pub fn words(&self) -> Vec<String> {
        let syntax = self.syntax.and_then(|syntax| syntax.to_possible_value());
        let switches = [
            (self.types.stlc, "--stlc"),
            (self.ocaml, "--ocaml"),
            (self.overflow == Some(Overflow::Wrap), "--overflow=wrap"),
            (self.overflow == Some(Overflow::Stop), "--overflow=stop"),
            (self.verify, "--verify"),
        ];
        let mut words = vec![format!("-O{}", self.level)];
        words.extend(syntax.map(|syntax| format!("--syntax={}", syntax.get_name())));
        words.extend(switches.iter().filter(|(on, _)| *on).map(|(_, word)| (*word).to_owned()));
        words.extend(self.folders.iter().map(|folder| format!("-I={}", folder.display())));
        words.extend(self.skip.iter().map(|pass| format!("--skip={pass}")));
        words
    }
}
