//! `stilt repl`: phrases are checked and interpreted one at a time.

mod commands;
mod editor;
mod phrases;
mod piped;

use super::flags::{Flags, Types};
use super::input::Origin;
use super::run::explain;
use super::semantics::{Derive, Step, Subst};
use super::terminal::{self, Outcome, Status};
use super::verify::Verify;
use super::{check, process};
use clap::Args;
use commands::{COMMANDS, HELP, bare, leading_flags, split_command};
use editor::Editor;
use phrases::{Phrase, Phrases};
use std::cell::RefCell;
use std::mem::take;
use std::ops::ControlFlow::{self, Break, Continue};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use stilt::{Compiler, Ending, Interpreter, InterpreterOptions, Source, Typing};

/// What messages call a phrase.
const NAME: &str = "<repl>";

pub fn repl(flags: &Flags) -> Outcome {
    let compiler = RefCell::new(flags.compiler());
    compiler.borrow_mut().interact(flags.reading(NAME));
    let mut phrases = Phrases::new(Editor::new(&compiler)?, flags.reading(NAME));
    // The editor has a handler of its own, which this one must replace.
    let interrupt = process::catch_interrupts();
    let mut options = InterpreterOptions::default();
    (options.file_name, options.arguments) = (NAME.into(), vec![NAME.into()]);
    options.interactive = true;
    options.interrupt = Arc::clone(&interrupt);
    let interpreter = Interpreter::new(options).map_err(explain)?;
    let mut repl = Repl { flags, compiler: &compiler, interpreter, interrupt, defined: false };
    while let Some(phrase) = phrases.next()? {
        if let Ok(Break(status)) = repl.enter(&phrase) {
            return status.into_outcome();
        }
        if repl.interrupt.load(Ordering::Relaxed) {
            phrases.drop_ready();
        }
    }
    Ok(())
}

struct Repl<'a> {
    flags: &'a Flags,
    /// Shared with the editor, which completes names.
    compiler: &'a RefCell<Compiler>,
    interpreter: Interpreter,
    interrupt: Arc<AtomicBool>,
    /// Whether the last phrase has left its definitions.
    defined: bool,
}

#[derive(Args)]
struct Typed<T: Args> {
    #[command(flatten)]
    own: T,
    #[command(flatten)]
    types: Types,
}

/// Whether the loop goes on.
type Next = ControlFlow<Status>;

impl Repl<'_> {
    /// A phrase that fails has said why, and does not stop the loop.
    fn enter(&mut self, Phrase { text, replaces }: &Phrase) -> Outcome<Next> {
        self.interrupt.store(false, Ordering::Relaxed);
        if take(&mut self.defined) && *replaces {
            self.compiler.borrow_mut().forget();
        }
        let Some((word, rest)) = split_command(text) else {
            self.point_the_way(bare(text))?;
            return self.evaluate(&source(text, self.flags));
        };
        match COMMANDS.into_iter().find(|command| word.len() > 1 && command.starts_with(word)) {
            Some(":type") => self.types(rest).map(|types| say(&types)),
            Some(":step") => self.step(rest).map(Continue),
            Some(":derive") => self.derive(rest).map(Continue),
            Some(":subst") => self.subst(rest).map(Continue),
            Some(":verify") => self.verify(rest).map(Continue),
            Some(":load") => self.load(rest.trim_matches('"')),
            Some(":help") => Ok(say(HELP)),
            Some(":quit") => Ok(Break(Status(0))),
            _ => Err(terminal::refuse(format!("there is no command {word}; :help lists them"))),
        }
    }

    /// For the words that work in other interactive programs.
    fn point_the_way(&self, phrase: &str) -> Outcome {
        let word = phrase.trim_end_matches([' ', '(', ')']);
        let way = match word {
            "help" | "?" => "for help, enter :help",
            "quit" | "exit" | "bye" => "to leave, enter :quit or press Ctrl-D",
            _ => return Ok(()),
        };
        let is_defined = self.compiler.borrow_mut().completions(word).iter().any(|n| n == word);
        if !is_defined || word == "exit" {
            terminal::message(format!("hint: {way}\n"));
        }
        if is_defined { Ok(()) } else { Err(Status::REFUSED) }
    }

    fn load(&mut self, file: &str) -> Outcome<Next> {
        if file.is_empty() {
            return Err(terminal::refuse(":load needs the name of a file"));
        }
        self.evaluate(&Origin::File(Path::new(file)).read(self.flags)?)
    }

    fn evaluate(&mut self, source: &Source) -> Outcome<Next> {
        let mut compiler = self.compiler.borrow_mut();
        self.flags.check_with(&mut compiler, source)?;
        if compiler.require_program().is_err() {
            return Ok(say(&check::types(&compiler)));
        }
        match compiler.interpret(&mut self.interpreter) {
            Ending::Finished => {
                self.defined = true;
                Ok(say(&self.answers(&compiler)))
            }
            ending @ (Ending::Exited(_) | Ending::ClosedPipe) => Ok(Break(explain(ending))),
            ending @ (Ending::Failed(_) | Ending::Interrupted) => {
                compiler.forget();
                Err(explain(ending))
            }
        }
    }

    /// A line for each binding of the last phrase, and one for its result unless that is `()`.
    fn answers(&self, compiler: &Compiler) -> String {
        let result = compiler.result_type().map(|ty| ("-".to_owned(), ty));
        let answers = compiler.bindings().into_iter().chain(result);
        let line = |((name, ty), value): ((String, String), String)| match self.flags.typing() {
            _ if name == "-" && value == "()" => String::new(),
            Typing::Untyped => format!("{name} = {value}\n"),
            _ => format!("{name} : {ty} = {value}\n"),
        };
        check::among_modules(compiler, answers.zip(compiler.values(&self.interpreter)).map(line))
    }

    /// The flags of a command, among which may be those of another type system, and the rest of its line.
    fn typed_flags<'l, T: Args>(
        &self,
        command: &'static str,
        line: &'l str,
    ) -> Outcome<(T, Typing, &'l str)> {
        let (Typed { own, types }, rest) = leading_flags(command, line)?;
        Ok((own, types.or(self.flags.typing()), rest))
    }

    fn step(&self, line: &str) -> Outcome {
        let (step, typing, term) = self.typed_flags::<Step>(":step", line)?;
        let (term, interrupted) =
            (source(term, self.flags), || self.interrupt.load(Ordering::Relaxed));
        step.show(&mut self.compiler.borrow_mut(), &term, typing, interrupted)
    }

    fn derive(&self, line: &str) -> Outcome {
        let (derive, typing, term) = self.typed_flags::<Derive>(":derive", line)?;
        derive.show(&mut self.compiler.borrow_mut(), &source(term, self.flags), typing)
    }

    fn subst(&self, line: &str) -> Outcome {
        let (subst, term) = leading_flags::<Subst>(":subst", line)?;
        subst.show(&mut self.compiler.borrow_mut(), &source(term, self.flags))
    }

    /// The answer is the rest of the phrase, or the file that it names.
    fn verify(&self, line: &str) -> Outcome {
        let (verify, typing, answer) = self.typed_flags::<Verify>(":verify", line)?;
        let file = Path::new(answer.trim_matches('"'));
        let answer = if file.is_file() {
            Origin::File(file).read(self.flags)?
        } else {
            source(answer, self.flags)
        };
        verify.show(&mut self.compiler.borrow_mut(), &answer, typing)
    }

    fn types(&self, phrase: &str) -> Outcome<String> {
        if self.flags.typing() == Typing::Untyped {
            return Err(terminal::refuse("nothing has a type under --untyped"));
        }
        self.compiler.borrow_mut().tentatively(|compiler| {
            self.flags.check_with(compiler, &source(phrase, self.flags))?;
            Ok(check::types(compiler))
        })
    }
}

fn source(phrase: &str, flags: &Flags) -> Source {
    Source::new(NAME, stilt::original_bytes(phrase), flags.reading(NAME)).in_folder("")
}

fn say(text: &str) -> Next {
    terminal::output(text).map_or_else(Break, Continue)
}
